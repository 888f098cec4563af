//! Writing a model: the file as read, with the edits in their places.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

use super::UntypedModel;
use super::archive::Archive;
use super::source::ByteOrder;
use crate::{Error, Result};

/// What saving needs to know of the file as it was read.
#[derive(Clone)]
pub(super) struct Original {
    pub length: usize,
    pub words: usize,
    pub end_of_data: Option<usize>,
    pub end_of_file: Option<usize>,
    pub utf16: Option<ByteOrder>,
    pub archive: Option<Archive>,
    #[cfg(feature = "xml")]
    pub xml: Option<std::sync::Arc<crate::xml::Origin>>,
}

impl UntypedModel {
    /// Saves the model. The file is replaced in one step, so a failure leaves the old one whole.
    /// A path that ends in `zip` or `.stpz` gets an archive, and with the feature `xml`, one that ends in `xml` gets XML.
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
        let saved = match extension.strip_suffix("zip").or((extension == "stpz").then_some("stp")) {
            Some(inner) => {
                let name = path.with_extension(if inner.is_empty() { "stp" } else { inner });
                let name = name.file_name().unwrap_or_default().to_string_lossy();
                let archive = Archive::pack(self.original.archive.as_ref(), &name, &self.to_bytes())?;
                replace_file(path, |out| out.write_all(&archive))
            }
            None => replace_file(path, |out| self.write_pieces(out)),
        };
        saved.map_err(|error| Error::io(format_args!("save {}", path.display()), error))
    }

    /// Writes the model as Part 21 text.
    pub fn write_to(&self, writer: impl Write) -> Result<()> {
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
                (None, Some(end)) => (end, format!("DATA;{line_end}"), format!("ENDSEC;{line_end}")),
                (None, None) => (self.original.length, line_end.to_owned(), String::new()),
            };
            replacements.push((place..place, Cow::Owned([before.as_bytes(), &added, after.as_bytes()].concat())));
        }
        replacements.sort_by_key(|(old, _)| old.start);
        replacements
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

/// Writes a new file beside `path`, and renames it once it is safely on disk.
pub fn replace_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    static SAVES: AtomicU64 = AtomicU64::new(0);

    // Through a symbolic link, it is the target that is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(&path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    // A rename asks only the folder for leave.
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let (temporary, file) = loop {
        let name = format!(".express-{}-{}.tmp", std::process::id(), SAVES.fetch_add(1, Ordering::Relaxed));
        match File::create_new(path.with_file_name(&name)) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => break (path.with_file_name(&name), created?),
        }
    };
    let finish = || {
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        let mut out = BufWriter::new(file);
        write(&mut out)?;
        out.into_inner()?.sync_all()?;
        fs::rename(&temporary, &path)
    };
    finish().inspect_err(|_| _ = fs::remove_file(&temporary))
}
