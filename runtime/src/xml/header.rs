//! The header's element, which holds less than Part 21's header does.

use super::cursor::{Cursor, Tag};
use super::{Fault, is_character};
use crate::Header;
use crate::part21::read_header;
use crate::text::excerpt;

/// The processing instruction that has the header as Part 21 text, where the element cannot hold all of it.
pub(crate) const HEADER_INSTRUCTION: &str = "part21-header";

/// The header's elements in the XSD's order, each with its text.
pub(crate) fn header_fields(header: &Header) -> [(&'static str, String); 8] {
    let fields = [
        ("name", header.name.clone()),
        ("time_stamp", if is_date_time(&header.time_stamp) { header.time_stamp.clone() } else { String::new() }),
        ("author", header.authors.join(", ")),
        ("organization", header.organizations.join(", ")),
        ("preprocessor_version", header.preprocessor_version.clone()),
        ("originating_system", header.originating_system.clone()),
        ("authorization", header.authorization.clone()),
        ("documentation", header.description.join(", ")),
    ];
    fields.map(|(name, text)| (name, text.replace(|it| !is_character(it), "\u{fffd}")))
}

/// The text of the instruction, unless the elements and the schema's name give the same header back.
pub(crate) fn exact_header(header: &Header, schema: &str) -> Option<String> {
    let mut plain = Header { schemas: vec![schema.to_ascii_uppercase()], ..blank() };
    header_fields(header).into_iter().for_each(|(name, text)| _ = set(&mut plain, name, text));
    let records = header.records_as_they_are();
    (plain.records() != records).then(|| records.join("\n").replace("?>", r"?\X\3E"))
}

pub(super) fn blank() -> Header {
    Header { implementation_level: "2;1".to_owned(), ..Header::default() }
}

pub(super) fn is_header(tag: &Tag<'_>) -> bool {
    matches!(tag.name, "header" | "iso_10303_28_header")
}

/// Adds what the element says to `header`.
pub(super) fn read<'x>(cursor: &mut Cursor<'x>, tag: Tag<'x>, header: &mut Header) {
    let element = cursor.open(tag);
    cursor.no_text(&element.text, element.offset);
    let mut next = element.first_child;
    while let Some(tag) = next {
        let field = cursor.open(tag);
        cursor.skip(&field);
        if field.first_child.is_some() || !set(header, &field.name.to_ascii_lowercase(), field.text.into_owned()) {
            let message = format!("<{}> is no text that a header holds, and was not read", excerpt(field.name));
            cursor.remark(Fault::Header, field.offset, message);
        }
        next = cursor.next_child();
    }
}

/// The header that the instruction gives, unless the elements have been changed since it was written.
pub(super) fn exact(cursor: &Cursor<'_>, elements: &Header) -> Option<Header> {
    let records = cursor.exact_header.as_ref()?;
    let header = read_header(format!("ISO-10303-21;\nHEADER;\n{records}\nENDSEC;\nDATA;\n").as_bytes()).header;
    (header_fields(&header) == header_fields(elements)).then_some(header)
}

fn set(header: &mut Header, name: &str, text: String) -> bool {
    match name {
        "name" => header.name = text,
        "time_stamp" => header.time_stamp = text,
        "author" => header.authors.push(text),
        "organization" => header.organizations.push(text),
        "preprocessor_version" => header.preprocessor_version = text,
        "originating_system" => header.originating_system = text,
        "authorization" => header.authorization = text,
        "documentation" => header.description.push(text),
        _ => return false,
    }
    true
}

/// Whether it is an `xs:dateTime`. A rare one, such as a leap day, is left to the instruction.
fn is_date_time(text: &str) -> bool {
    let pattern: String = text.chars().map(|it| if it.is_ascii_digit() { '0' } else { it }).collect();
    let Some(rest) = pattern.strip_prefix("0000-00-00T00:00:00") else { return false };
    let zone = rest.strip_prefix(".0").map_or(rest, |fraction| fraction.trim_start_matches('0'));
    let within =
        |start: usize, least: u8, most: u8| text[start..start + 2].parse().is_ok_and(|it| (least..=most).contains(&it));
    let days = match &text[5..7] {
        "02" => 28,
        "04" | "06" | "09" | "11" => 30,
        _ => 31,
    };
    let is_offset =
        matches!(zone, "+00:00" | "-00:00") && within(text.len() - 5, 0, 13) && within(text.len() - 2, 0, 59);
    let fields = [(5, 1, 12), (8, 1, days), (11, 0, 23), (14, 0, 59), (17, 0, 59)];
    (matches!(zone, "" | "Z") || is_offset)
        && !text.starts_with("0000")
        && fields.into_iter().all(|(start, least, most)| within(start, least, most))
}
