//! The XML form of a model (ISO 10303-28).
//!
//! Reading turns it into Part 21 text, which the store takes like any other, and an [`Origin`] that leads back to the
//! document's lines. Writing needs the store, so it is in `model::xml`.

mod cursor;
mod document;
mod header;
mod layout;
mod plan;
mod reader;
mod words;

pub(crate) use document::Document;
pub(crate) use header::{HEADER_INSTRUCTION, exact_header, header_fields};
pub(crate) use layout::{COMPLEX, Form, Layout, RANK, UNTYPED, levels, sizes};
pub(crate) use plan::{Member, Plan, Plans};
pub(crate) use words::is_character;

use crate::schema::AttributeId;

/// What a model keeps of the document that it was read from.
#[derive(Debug)]
pub(crate) struct Origin {
    /// Where each record starts in the Part 21 text, and its line in the document.
    lines: Vec<(usize, u64)>,
    pub remarks: Vec<Remark>,
    /// Whether its namespace is not the one that is written for the schema.
    pub has_other_namespace: bool,
}

impl Origin {
    /// The document's line for an offset in the Part 21 text.
    pub fn line_at(&self, offset: usize) -> u64 {
        let after = self.lines.partition_point(|&(start, _)| start <= offset);
        self.lines[..after].last().map_or(1, |&(_, line)| line)
    }

    pub fn is_complete(&self) -> bool {
        !self.remarks.iter().any(|remark| remark.fault.loses_data())
    }
}

/// What reading or writing a document has to say.
#[derive(Clone, Debug)]
pub(crate) struct Remark {
    pub fault: Fault,
    /// While reading, an offset in the document, and afterwards its line.
    pub place: Option<u64>,
    /// The instance's name.
    pub instance: Option<u64>,
    pub attribute: Option<AttributeId>,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// Read or written all the same.
    Irregular,
    Header,
    /// Two elements have one `id`.
    Duplicate,
    /// Not well-formed, so that some of it is lost.
    Malformed,
    /// The schema has no place for it.
    Unplaced,
}

impl Fault {
    pub fn loses_data(self) -> bool {
        matches!(self, Self::Malformed | Self::Unplaced)
    }
}
