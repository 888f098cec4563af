//! The exchange structure of ISO 10303-21: bytes to flat arrays and back.

mod binary;
mod charset;
mod dialect;
mod encode;
mod gaps;
mod header;
mod lexer;
mod links;
mod memory;
mod notes;
mod quotes;
mod reader;
mod records;
mod recovery;
mod rows;
mod sections;
mod strings;
mod tape;
mod tokens;
mod values;

pub(crate) use crate::schema::NESTING_LIMIT;
pub use binary::Binary;
pub(crate) use charset::{Charset, LIKELY_ENCODINGS, supposing};
pub(crate) use dialect::{Conventions, Dialect};
pub(crate) use encode::{Encoder, write_real};
pub(crate) use gaps::{joined, without_line_breaks};
pub use header::Header;
pub(crate) use header::{HeaderSection, read_header, read_header_in};
pub(crate) use links::Links;
pub(crate) use memory::prefer_huge_pages;
pub(crate) use notes::{Note, Problem};
pub(crate) use reader::{Data, read_data};
pub(crate) use records::{ParsedRecord, keyword_of_record, parse_record, parse_record_in};
pub(crate) use rows::{Records, Row};
#[cfg(feature = "xml")]
pub(crate) use strings::encode as write_string;
pub(crate) use tape::{Cell, Segment, Tag, Token, Word};
