//! Writing a model: the file as read, with the edits in their places.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use express_system::replace_file;

use super::UntypedModel;
use super::archive::{Archive, Packing};
use super::source::ByteOrder;
use crate::{Error, Result};

/// What saving needs to know of the file as it was read.
#[derive(Clone)]
pub(super) struct Original {
    pub length: usize,
    pub words: usize,
    /// Where new records go: before the ENDSEC of the schema's last DATA section.
    pub end_of_data: Option<usize>,
    pub end_of_file: Option<usize>,
    /// The schema that a new DATA section must name, if the file's own name theirs.
    pub section_schema: Option<String>,
    pub utf16: Option<ByteOrder>,
    pub archive: Option<Archive>,
    #[cfg(feature = "xml")]
    pub xml: Option<std::sync::Arc<crate::xml::Origin>>,
    /// The namespace to write, if the user has chosen one.
    #[cfg(feature = "xml")]
    pub xml_namespace: Option<String>,
}

impl UntypedModel {
    /// Saves the model. The file is replaced in one step, so a failure leaves the old one whole.
    /// A path that ends in `zip`, `.stpz` or `.gz` is compressed, and so is the model's own file if it was.
    /// With the feature `xml`, one that ends in `xml` gets XML.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        #[cfg(feature = "xml")]
        if self.save_if_xml(path, false)?.is_some() {
            return Ok(());
        }
        if extension.ends_with("xml") && !cfg!(feature = "xml") {
            return Err(Error::new(crate::ErrorKind::Format, "saving a model as XML needs the feature `xml`"));
        }
        #[cfg(feature = "xml")]
        self.check_positions()?;
        let saved = match self.packing_for(path) {
            Some((packing, name)) => {
                let archive = packing.pack(self.original.archive.as_ref(), &name, &self.to_bytes())?;
                replace_file(path, |out| out.write_all(&archive))
            }
            None => replace_file(path, |out| self.write_pieces(out)),
        };
        saved.map_err(|error| Error::io(format_args!("save {}", path.display()), error))
    }

    /// Whether the model was read from this file.
    pub(super) fn is_own_file(&self, path: &Path) -> bool {
        let own = self.file.as_deref().and_then(|file| Path::new(file).canonicalize().ok());
        own.is_some() && own == path.canonicalize().ok()
    }

    /// How the model is compressed at `path`, if at all, and its name inside.
    pub(super) fn packing_for(&self, path: &Path) -> Option<(Packing, String)> {
        Packing::for_saving(path, self.original.archive.as_ref(), self.is_own_file(path))
    }

    /// Writes the model as Part 21 text.
    pub fn write_to(&self, writer: impl Write) -> Result<()> {
        #[cfg(feature = "xml")]
        self.check_positions()?;
        let mut out = BufWriter::new(writer);
        self.write_pieces(&mut out).and_then(|()| out.flush()).map_err(|error| Error::io("write the model", error))
    }

    /// The model as Part 21 text.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(self.segment.text.len());
        self.write_pieces(&mut bytes).expect("writing to memory cannot fail");
        bytes
    }

    fn write_pieces(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut write = |bytes: &[u8]| match self.original.utf16 {
            None => out.write_all(bytes),
            Some(order) => String::from_utf8_lossy(bytes).encode_utf16().try_for_each(|unit| {
                out.write_all(&if let ByteOrder::Little = order { unit.to_le_bytes() } else { unit.to_be_bytes() })
            }),
        };
        let mut position = 0;
        for (old, new) in self.replacements() {
            write(&self.segment.text[position..old.start.max(position)])?;
            write(&new)?;
            position = old.end.max(position);
        }
        write(&self.segment.text[position..self.original.length])
    }

    /// The text to take out of the file and what goes in its place, in file order.
    fn replacements(&self) -> Vec<(Range<usize>, Cow<'_, [u8]>)> {
        let line_end = self.line_end();
        let header = self.header_changes().map(|(old, new)| {
            let new = if old.is_empty() { new + line_end } else { new };
            (old, Cow::Owned(new.into_bytes()))
        });
        let mut replacements: Vec<(_, Cow<'_, [u8]>)> = header.collect();
        replacements
            .extend(self.layout_change().map(|(old, new)| (old, new.replace('\n', line_end).into_bytes().into())));
        let mut added = Vec::new();
        for (&index, edit) in &self.edits.records {
            match (edit.original.clone(), self.edited_text(index)) {
                (Some(old), new) if new.is_empty() => replacements.push((self.with_own_line(old), new)),
                (Some(old), new) => replacements.push((old, new)),
                (None, new) if new.is_empty() => {}
                (None, new) => added.extend([&new, line_end.as_bytes()].concat()),
            }
        }
        if !added.is_empty() {
            let (place, before, after) = match (self.original.end_of_data, self.original.end_of_file) {
                (Some(end), _) => (end, String::new(), String::new()),
                (None, Some(end)) => (end, self.new_section() + line_end, format!("ENDSEC;{line_end}")),
                (None, None) => (self.original.length, line_end.to_owned(), String::new()),
            };
            replacements.push((place..place, Cow::Owned([before.as_bytes(), &added, after.as_bytes()].concat())));
        }
        replacements.sort_by_key(|(old, _)| old.start);
        replacements
    }

    fn new_section(&self) -> String {
        let schema = self.original.section_schema.as_ref().map(|name| name.replace('\\', "\\\\").replace('\'', "''"));
        schema.map_or("DATA;".to_owned(), |schema| format!("DATA('{schema}',('{schema}'));"))
    }

    pub(super) fn header_changes(&self) -> impl Iterator<Item = (Range<usize>, String)> {
        self.edits.old_header.iter().flat_map(|old| {
            let records = self.header.records.clone().into_iter().zip(old.records()).zip(self.header().records());
            records.filter(|((place, old), new)| old != new || place.is_empty()).map(|((place, _), new)| (place, new))
        })
    }

    /// The line end that the file starts with.
    fn line_end(&self) -> &'static str {
        let text = &self.segment.text;
        match memchr::memchr2(b'\r', b'\n', text).map(|end| &text[end..]) {
            Some([b'\r', b'\n', ..]) => "\r\n",
            Some([b'\r', ..]) => "\r",
            _ => "\n",
        }
    }

    /// A record's text with its line end, if nothing else is on the line.
    fn with_own_line(&self, record: Range<usize>) -> Range<usize> {
        let (text, line_end) = (&self.segment.text[..self.original.length], self.line_end().as_bytes());
        let alone = text[..record.start].ends_with(line_end) && text[record.end..].starts_with(line_end);
        record.start..record.end + if alone { line_end.len() } else { 0 }
    }
}
