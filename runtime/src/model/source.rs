//! From a path, bytes or a reader to Part 21 text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::archive::{Archive, Packing};
use super::bytes::{check_size, read_at_most, read_file};
use crate::part21::{joined, keywords_of_data, read_header};
use crate::text::excerpt_of_bytes;
use crate::{Error, ErrorKind, Header, Result};

/// A Part 21 or XML file in memory, unpacked and decoded but not yet read. Its header tells which schema to read it with.
#[derive(Clone)]
pub struct Source {
    pub(crate) text: Vec<u8>,
    pub(crate) name: Option<String>,
    pub(super) utf16: Option<ByteOrder>,
    pub(super) archive: Option<Archive>,
    /// Until the schema is known, `text` has only the header of an XML file.
    #[cfg(feature = "xml")]
    pub(super) xml: Option<crate::xml::Document>,
}

#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl Source {
    /// Loads a file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let failed = |error| Error::io(format_args!("read {name}"), error);
        let file = File::open(&path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        let source = read_file(file, size, &name).and_then(Self::from_bytes);
        Ok(source.map_err(|error| error.in_file(Some(&name)))?.named(name))
    }

    /// Loads all that a reader gives.
    pub fn from_reader(reader: impl Read) -> Result<Self> {
        Self::from_bytes(read_at_most(reader, 0, "the model")?)
    }

    /// Takes a file's bytes.
    pub fn from_bytes(bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let (mut text, mut archive) = (bytes.into(), None);
        check_size(text.len() as u64)?;
        if let Some(packing) = Packing::of_bytes(&text) {
            let (unpacked, model) = packing.unpack(text)?;
            (archive, text) = (Some(unpacked), model);
        }
        let utf16 = match text[..] {
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => Some(ByteOrder::Little),
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => Some(ByteOrder::Big),
            _ => None,
        };
        if let Some(order) = utf16 {
            text = decode_utf16(&text, order)?;
        }
        #[cfg(feature = "xml")]
        if crate::xml::Document::is_xml(&text) {
            let xml = crate::xml::Document::new(text, utf16.is_some())?;
            return Ok(Self { text: xml.header_text(), name: None, utf16: None, archive, xml: Some(xml) });
        }
        check_format(&text)?;
        Ok(Self {
            text,
            name: None,
            utf16,
            archive,
            #[cfg(feature = "xml")]
            xml: None,
        })
    }

    /// Sets the file name that errors and findings give.
    #[must_use]
    pub fn named(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Reads the header, and none of the data.
    pub fn header(&self) -> Header {
        read_header(&self.text).header
    }

    /// The entities that its records name, as they are spelt. None if that cannot be told without a schema, or if the
    /// text is longer than `size_limit`: finding them takes about as long as reading the model.
    #[doc(hidden)]
    pub fn keywords(&self, size_limit: usize) -> Option<Vec<String>> {
        #[cfg(feature = "xml")]
        self.xml.is_none().then_some(())?;
        (self.text.len() <= size_limit).then(|| keywords_of_data(&self.text, read_header(&self.text).end))?
    }

    /// Enough of a file for any usual header, unless it must be read whole to tell.
    fn start_of(path: &Path) -> Option<Self> {
        let mut start = Vec::new();
        File::open(path).ok()?.take(64 << 10).read_to_end(&mut start).ok()?;
        #[cfg(feature = "xml")]
        if crate::xml::Document::is_xml(&start) {
            return None;
        }
        Self::from_bytes(start).ok()
    }
}

impl Header {
    /// Reads the header of the model in a file, and none of its data.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let start = Source::start_of(path.as_ref()).map(|start| (read_header(&start.text), start.text.len()));
        match start {
            // A fault may come of the cut, if that fell in a string or a comment.
            Some((section, length))
                if section.end < length && !section.notes.iter().any(|note| note.problem.loses_data()) =>
            {
                Ok(section.header)
            }
            _ => Source::open(path).map(|source| source.header()),
        }
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("name", &self.name).field("bytes", &self.text.len()).finish()
    }
}

/// Keeps a byte order mark, so that saving gives it back.
fn decode_utf16(bytes: &[u8], order: ByteOrder) -> Result<Vec<u8>> {
    let encoding = match order {
        ByteOrder::Little => encoding_rs::UTF_16LE,
        ByteOrder::Big => encoding_rs::UTF_16BE,
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let refusal = || Error::new(ErrorKind::Format, "this starts as UTF-16 text, but is not valid UTF-16 throughout");
    text.map(|text| text.into_owned().into_bytes()).ok_or_else(refusal)
}

/// Says what the text is, if it is not Part 21.
fn check_format(text: &[u8]) -> Result<()> {
    let text = text.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(text).trim_ascii_start();
    if text.starts_with(b"ISO-10303-21") {
        return Ok(());
    }
    let start = joined(&text[..text.len().min(64 << 10)]).to_ascii_uppercase();
    let start = start.trim_ascii_start();
    let holds = |needle: &[u8]| memchr::memmem::find(start, needle).is_some();
    let cause = match start[..] {
        [] => "the file is empty".to_owned(),
        [b'<', ..] if holds(b"<HTML") => "this is a web page, not a Part 21 file".to_owned(),
        [b'<', ..] => "this is XML, such as ifcXML, and reading that needs the feature `xml`".to_owned(),
        [b'{' | b'[', ..] => "this is JSON; only Part 21 text (.ifc, .stp) can be read".to_owned(),
        _ if Packing::of_bytes(text).is_some() => "this is an archive within an archive; unpack it first".to_owned(),
        _ if start.starts_with(b"ISO-10303-21") || start.starts_with(b"/*") => return Ok(()),
        _ if holds(b"ISO-10303-21;") || holds(b"FILE_SCHEMA") && holds(b"ENDSEC") => return Ok(()),
        _ if start.starts_with(b"VERSION ") && holds(b"GIT-LFS") => {
            "this is a Git LFS pointer, not the file itself".to_owned()
        }
        _ if holds(b"END_ENTITY") || holds(b"END_TYPE") => "this is an EXPRESS schema, not a model".to_owned(),
        _ => {
            let line = text.split(|&byte| byte == b'\n' || byte == b'\r').next().unwrap_or(text);
            format!("this is not a Part 21 file: it starts with `{}`, not `ISO-10303-21;`", excerpt_of_bytes(line))
        }
    };
    Err(Error::new(ErrorKind::Format, cause))
}
