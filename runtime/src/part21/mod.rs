//! The exchange structure of ISO 10303-21: bytes to flat arrays and back.

// Each module uses only those before it: gaps, numbers, memory, binary, lexer, quotes, word, tape, notes, charset,
// strings, cell, dialect, values, tokens, recovery, keywords, links, header, offsets, rows, sections, plain, records,
// markers, reader.

mod binary;
mod cell;
mod charset;
mod dialect;
mod gaps;
mod header;
mod keywords;
mod lexer;
mod links;
mod markers;
mod memory;
mod notes;
mod numbers;
mod offsets;
mod plain;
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
mod word;

pub(crate) use crate::schema::NESTING_LIMIT;
pub use binary::Binary;
pub(crate) use cell::{Cell, Segment, Token};
pub(crate) use charset::{Charset, LIKELY_ENCODINGS, supposing};
pub(crate) use dialect::{Conventions, Dialect};
pub(crate) use gaps::{joined, without_line_breaks};
pub use header::Header;
pub(crate) use header::{HeaderSection, read_header, read_header_in};
pub(crate) use keywords::{keyword_of_record, keywords_of_data};
pub(crate) use links::Links;
pub(crate) use memory::prefer_huge_pages;
pub(crate) use notes::{Note, Problem};
pub(crate) use numbers::{whole_number, write_real};
pub(crate) use reader::read_data;
pub(crate) use records::{ParsedRecord, parse_record, parse_record_in};
pub(crate) use rows::{Records, Row};
pub(crate) use sections::Data;
pub(crate) use strings::encode as write_string;
pub(crate) use tape::{Short, Tape};
pub(crate) use word::{Tag, Word};
