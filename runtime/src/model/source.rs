//! From a path, bytes or a reader to Part 21 text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::archive::Archive;
use crate::part21::read_header;
use crate::text::excerpt_of_bytes;
use crate::{Error, ErrorKind, Header, Result};

/// The most bytes that a model may have, unpacked.
pub(super) const SIZE_LIMIT: u64 = 16 << 30;

/// A Part 21 or XML file in memory, unpacked and decoded but not yet read. Its header tells which schema to read it with.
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
        if text.starts_with(b"PK\x03\x04") || text.starts_with(b"PK\x05\x06") {
            let (unpacked, model) = Archive::unpack(text)?;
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

    /// Enough of a file for any usual header, unless it must be read whole to tell.
    pub(crate) fn start_of(path: &Path) -> Option<Self> {
        let mut start = Vec::new();
        File::open(path).ok()?.take(64 << 10).read_to_end(&mut start).ok()?;
        #[cfg(feature = "xml")]
        if crate::xml::Document::is_xml(&start) {
            return None;
        }
        Self::from_bytes(start).ok()
    }
}

impl std::fmt::Debug for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("name", &self.name).field("bytes", &self.text.len()).finish()
    }
}

fn check_size(size: u64) -> Result<()> {
    let refusal = || {
        Error::new(ErrorKind::Limit, format!("the model is larger than {} GiB, which is the limit", SIZE_LIMIT >> 30))
    };
    (size <= SIZE_LIMIT).then_some(()).ok_or_else(refusal)
}

/// Copying a large file from the system's cache is a good part of opening it, so the threads share that too.
fn read_file(file: File, size: u64, name: &str) -> Result<Vec<u8>> {
    #[cfg(unix)]
    if size > 1 << 23 {
        use std::os::unix::fs::FileExt;

        const CHUNK_SIZE: usize = 4 << 20;
        // Reserving first turns a lack of memory into an error.
        drop(read_at_most(std::io::empty(), size, name)?);
        let mut bytes = vec![0; size as usize];
        crate::part21::prefer_huge_pages(&mut bytes);
        let results = crate::parallel::share(
            crate::parallel::default_threads(),
            bytes.chunks_mut(CHUNK_SIZE).enumerate(),
            |chunks| {
                chunks
                    .map(|(number, chunk)| file.read_exact_at(chunk, (number * CHUNK_SIZE) as u64))
                    .find(Result::is_err)
            },
        );
        let failure = results.into_iter().flatten().next().unwrap_or(Ok(()));
        return failure.map(|()| bytes).map_err(|error| Error::io(format_args!("read {name}"), error));
    }
    read_at_most(file, size, name)
}

/// Reads to the end, or refuses at once if `expected` is beyond the limit.
pub(super) fn read_at_most(reader: impl Read, expected: u64, what: &str) -> Result<Vec<u8>> {
    check_size(expected)?;
    let failed = |error| Error::io(format_args!("read {what}"), error);
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(expected as usize + 1).map_err(|_| failed(std::io::ErrorKind::OutOfMemory.into()))?;
    reader.take(SIZE_LIMIT + 1).read_to_end(&mut bytes).map_err(failed)?;
    check_size(bytes.len() as u64).map(|()| bytes)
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
    let start = text[..text.len().min(64 << 10)].to_ascii_uppercase();
    let holds = |needle: &[u8]| memchr::memmem::find(&start, needle).is_some();
    let cause = match start[..] {
        [] => "the file is empty".to_owned(),
        [b'<', ..] if holds(b"<HTML") => "this is a web page, not a Part 21 file".to_owned(),
        [b'<', ..] => "this is XML, such as ifcXML, and reading that needs the feature `xml`".to_owned(),
        [b'{' | b'[', ..] => "this is JSON; only Part 21 text (.ifc, .stp) can be read".to_owned(),
        [0x1F, 0x8B, ..] => "this is compressed with gzip; unpack it first".to_owned(),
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
