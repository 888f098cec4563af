//! The exchange structure of ISO 10303-21: bytes to flat arrays and back.

mod binary;
mod encode;
mod header;
mod lexer;
mod memory;
mod notes;
mod reader;
mod records;
mod recovery;
mod rows;
mod strings;
mod tape;
mod values;

pub use binary::Binary;
pub(crate) use encode::{Encoder, write_real};
pub use header::Header;
pub(crate) use header::{HeaderSection, read_header};
pub(crate) use memory::prefer_huge_pages;
pub(crate) use notes::{Note, Problem};
pub(crate) use reader::read_data;
pub(crate) use records::{ParsedRecord, keyword_of_record, parse_record};
pub(crate) use rows::{Records, Row};
pub(crate) use tape::{Cell, Segment, Tag, Token, Word};

/// How deep lists and typed values may nest in one record.
pub(crate) const NESTING_LIMIT: usize = 128;

pub(crate) fn without_line_breaks(token: &[u8]) -> Vec<u8> {
    token.iter().copied().filter(|byte| !matches!(byte, b'\r' | b'\n')).collect()
}
