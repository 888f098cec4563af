//! A document in memory: its encoding, and which schema it says that it is for.

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use super::cursor::{Cursor, Tag, local};
use super::{Fault, Layout, Origin, Remark, header, reader};
use crate::schema::Tables;
use crate::xml_encoding::declared_encoding;
use crate::{Error, ErrorKind, Header, Result, Schema};

/// The namespace of a schema that is not configured is this and its name.
const DEFAULT_NAMESPACE: &str = "urn:express:";

#[derive(Clone)]
pub(crate) struct Document {
    text: String,
    /// Its schema is a name if the document gives one, and else its namespace.
    header: Header,
    /// What FILE_SCHEMA said in the model that it was written from, if that is known.
    first_schemas: Vec<String>,
    remarks: Vec<Remark>,
}

/// The elements that hold instances.
pub(super) fn is_container(tag: &Tag<'_>) -> bool {
    matches!(tag.name, "iso_10303_28" | "uos")
}

/// The elements that say which schema a document is for.
pub(super) fn is_preamble(tag: &Tag<'_>) -> bool {
    matches!(tag.name, "express" | "schema_population")
}

impl Document {
    /// Whether a file is XML, and no web page.
    pub fn is_xml(bytes: &[u8]) -> bool {
        let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
        let is_page = || {
            let start = String::from_utf8_lossy(&text[..text.len().min(64 << 10)]);
            Cursor::new(&start).next_child().is_some_and(|root| root.name.eq_ignore_ascii_case("html"))
        };
        text.starts_with(b"<") && !is_page()
    }

    /// `is_decoded` if the bytes were UTF-16 and are UTF-8 now, whatever they declare.
    pub fn new(mut bytes: Vec<u8>, is_decoded: bool) -> Result<Self> {
        let has_mark = bytes.starts_with(b"\xEF\xBB\xBF");
        if has_mark {
            bytes[..3].fill(b' ');
        }
        let encoding = if is_decoded || has_mark { UTF_8 } else { declared_encoding(&bytes)? };
        let (text, remark) = decode(bytes, encoding);
        let (header, first_schemas) = read_start(&text);
        Ok(Self { header, first_schemas, text, remarks: remark.into_iter().collect() })
    }

    /// The Part 21 text of a model with this header and no instances.
    pub fn header_text(&self) -> Vec<u8> {
        (reader::start_of_text(&self.header.filled()) + reader::END_OF_TEXT).into_bytes()
    }

    /// The model as Part 21 text. A document in another schema's namespace is refused, unless `any_schema`.
    pub fn translate(self, tables: &Tables, any_schema: bool) -> Result<(Vec<u8>, Origin)> {
        let (Self { text, header, first_schemas, mut remarks }, layout) = (self, Layout::of(tables));
        let namespace = header.schemas.first().filter(|name| name.contains([':', '/']));
        if let Some(other) = namespace.filter(|namespace| !layout.owns(namespace)) {
            let (other, schema): (String, _) = (other.chars().take(200).collect(), &tables.name);
            if !any_schema {
                let message = format!("the file is written for {other}, and these bindings are for {schema}");
                return Err(Error::new(ErrorKind::Schema, message));
            }
            let message = format!("the file's namespace is {other}, and it was read as {schema}");
            remarks.push(Remark { fault: Fault::Header, place: Some(0), instance: None, attribute: None, message });
        }
        let is_named = namespace.is_none() && !header.schemas.is_empty();
        let has_other_namespace = namespace.is_some_and(|it| !it.eq_ignore_ascii_case(layout.namespace));
        let schemas = match is_named {
            true => header.schemas,
            false if names_variant(&first_schemas, &tables.name) => first_schemas,
            false => vec![tables.name.to_ascii_uppercase()],
        };
        let (text, origin) = reader::translate(&text, &layout, schemas, remarks)?;
        Ok((text, Origin { has_other_namespace, ..origin }))
    }
}

fn names_variant(schemas: &[String], schema: &str) -> bool {
    schemas.iter().any(|it| Schema::are_variants(it.split(['{', '.']).next().unwrap_or_default().trim(), schema))
}

fn decode(bytes: Vec<u8>, encoding: &'static Encoding) -> (String, Option<Remark>) {
    let remark = |fault, offset: usize, message| Remark {
        fault,
        place: Some(offset as u64),
        instance: None,
        attribute: None,
        message,
    };
    if encoding != UTF_8 {
        let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes);
        let message = format!("bytes that are not {}, as the file declares, were read as U+FFFD", encoding.name());
        let first = is_damaged.then(|| text.find('\u{fffd}')).flatten();
        return (text.into_owned(), first.map(|offset| remark(Fault::Malformed, offset, message)));
    }
    let error = match String::from_utf8(bytes) {
        Ok(text) => return (text, None),
        Err(error) => error,
    };
    let mut text = String::with_capacity(error.as_bytes().len());
    for chunk in error.as_bytes().utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    let message = "bytes that are not UTF-8 were read as Latin-1; declare the encoding in <?xml …?>".to_owned();
    (text, Some(remark(Fault::Irregular, error.utf8_error().valid_up_to(), message)))
}

/// Reads what comes before the first instance: the header, and the schemas of the model that it was written from.
fn read_start(text: &str) -> (Header, Vec<String>) {
    let (mut cursor, mut header) = (Cursor::new(text), header::blank());
    let (mut name, mut namespace) = (None, None);
    let mut next = cursor.next_child();
    let root = next.map(|tag| tag.offset);
    while let Some(tag) = next {
        if header::is_header(&tag) {
            header::read(&mut cursor, tag, &mut header);
        } else if is_preamble(&tag) {
            let element = cursor.open(tag);
            let named = cursor.attributes.iter().find(|(key, value)| *key == "schema_name" && !value.is_empty());
            name = name.or(named.map(|(_, value)| value.to_string()));
            cursor.skip(&element);
        } else if is_container(&tag) || root == Some(tag.offset) {
            namespace = namespace_of(&tag).or(namespace);
            next = cursor.open(tag).first_child;
            continue;
        } else {
            namespace = namespace.or_else(|| namespace_of(&tag));
            break;
        }
        next = cursor.next_child();
    }
    let namespace = namespace.map(|it| it.strip_prefix(DEFAULT_NAMESPACE).map_or(it.clone(), str::to_ascii_uppercase));
    let mut header = header::exact(&cursor, &header).unwrap_or(header);
    let mut first_schemas = std::mem::take(&mut header.schemas);
    first_schemas.retain(|schema| !schema.is_empty());
    // The document follows the schema that it was written with, whatever its model's header said.
    header.schemas = match name.or(namespace) {
        Some(own) if own.contains([':', '/']) || !names_variant(&first_schemas, &own) => vec![own],
        _ => first_schemas.clone(),
    };
    (header, first_schemas)
}

/// The namespace of a schema that a tag declares: its own, or the default one, or any, or that of its XSD.
fn namespace_of(tag: &Tag<'_>) -> Option<String> {
    let ranked = tag.attributes().flatten().filter_map(|attribute| {
        let key = attribute.key.0;
        let rank = match key.strip_prefix("xmlns").map(|prefix| prefix.trim_start_matches(':')) {
            Some(prefix) if prefix == tag.prefix() => 0,
            Some("") => 1,
            Some(_) => 2,
            None if local(key).ends_with("chemaLocation") => 3,
            None => return None,
        };
        let is_general = |it: &&str| {
            it.contains("www.w3.org")
                || it.contains("10303") && it.ends_with("common")
                || it.starts_with("urn:oid:1.0.10303.28")
        };
        let namespace = attribute.value.split_ascii_whitespace().next().filter(|it| !is_general(it))?;
        Some((rank, if rank == 3 { as_address(namespace) } else { namespace.to_owned() }))
    });
    ranked.min_by_key(|(rank, _)| *rank).map(|(_, namespace)| namespace)
}

/// The location of an XSD, in a form that cannot be taken for a schema's name.
fn as_address(location: &str) -> String {
    let path = location.replace('\\', "/");
    let stem = path.rsplit_once('.').filter(|(_, end)| end.eq_ignore_ascii_case("xsd")).map_or(&*path, |it| it.0);
    if stem.contains([':', '/']) { stem.to_owned() } else { format!("./{stem}") }
}
