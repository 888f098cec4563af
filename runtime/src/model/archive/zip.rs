//! Zip archives: `.ifczip`, and those of ISO 10303-21's third edition.

use std::io::{Cursor, Read, Write};

use zip::read::ZipFile;
use zip::write::{FullFileOptions, SimpleFileOptions};
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::{Archive, keeps_name, names_part21};
use crate::model::bytes::read_at_most;
use crate::text::some_of;
use crate::{Error, ErrorKind, Result};

/// The third edition's name for the file that the others of an archive hang from.
const ROOT: &str = "ISO-10303.p21";

pub(super) fn unpack(bytes: Vec<u8>) -> Result<(Archive, Vec<u8>)> {
    let mut zip = ZipArchive::new(Cursor::new(&bytes)).map_err(damaged)?;
    let (model, name) = find_model(&mut zip)?;
    let file = zip.by_index(model).map_err(damaged)?;
    let size = file.size();
    // An archive that understates the size gets no further than that.
    let text = read_at_most(file.take(size.saturating_add(1)), size, &format!("{name} in the archive"))
        .map_err(|error| if error.kind() == ErrorKind::Io { damaged(error) } else { error })?;
    if text.len() as u64 > size {
        return Err(damaged(format_args!("{name} is larger than it says")));
    }
    Ok((Archive::Zip { bytes, model }, text))
}

/// The position and the name of the member that is read.
fn find_model(zip: &mut ZipArchive<Cursor<&Vec<u8>>>) -> Result<(usize, String)> {
    let mut files = Vec::new();
    for index in 0..zip.len() {
        let file = zip.by_index_raw(index).map_err(damaged)?;
        let name = String::from_utf8_lossy(file.name_raw()).into_owned();
        if file.is_file() && !name.starts_with("__MACOSX/") {
            files.push((index, name));
        }
    }
    let candidates: [fn(&str) -> bool; 5] = [
        |name| name.eq_ignore_ascii_case(ROOT),
        // Zipping the folder puts everything one level down.
        |name| name.split_once('/').is_some_and(|(_, name)| name.eq_ignore_ascii_case(ROOT)),
        |name| names_part21(name.as_ref()) || name.to_ascii_lowercase().ends_with(".ifcxml"),
        // Beside a model of another name, such a file is only about the model.
        |name| name.to_ascii_lowercase().ends_with(".xml"),
        |_| true,
    ];
    let found = candidates.iter().map(|is_model| files.iter().filter(|(_, name)| is_model(name)).collect::<Vec<_>>());
    let models = found.into_iter().find(|models| !models.is_empty()).ok_or_else(|| damaged("it holds no file"))?;
    let [model] = models[..] else {
        let names = some_of(models.iter().map(|(_, name)| name.clone()), models.len());
        let message = format!("the archive should hold one model, or one named {ROOT}, but holds ({names})");
        return Err(Error::new(ErrorKind::Format, message));
    };
    Ok(model.clone())
}

pub(super) fn pack(original: Option<&Archive>, name: &str, text: &[u8]) -> Result<Vec<u8>> {
    let mut out = ZipWriter::new(Cursor::new(Vec::new()));
    let is_large = text.len() >= u32::MAX as usize;
    let Some(Archive::Zip { bytes, model }) = original else {
        out.start_file(name, SimpleFileOptions::default().large_file(is_large)).map_err(damaged)?;
        out.write_all(text).map_err(damaged)?;
        return Ok(out.finish().map_err(damaged)?.into_inner());
    };
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    out.set_raw_comment(zip.comment().into()).map_err(damaged)?;
    let mut kept = None;
    for index in 0..zip.len() {
        let file = zip.by_index_raw(index).map_err(damaged)?;
        if index != *model {
            out.raw_copy_file(file).map_err(damaged)?;
            continue;
        }
        let entry = Entry::of(&file, bytes).ok_or_else(|| damaged("its directory is cut short"))?;
        let options = entry.options(&file)?.large_file(is_large);
        if keeps_name(file.name_raw(), name) {
            out.start_file_with_options(
                options.name(file.name_raw()).with_file_comment("?".repeat(entry.comment.len())),
            )
            .map_err(damaged)?;
            kept = Some(entry);
        } else {
            out.start_file(name, SimpleFileOptions::default().large_file(is_large)).map_err(damaged)?;
        }
        out.write_all(text).map_err(damaged)?;
    }
    let mut packed = out.finish().map_err(damaged)?.into_inner();
    if let Some(entry) = kept {
        entry.restore(&mut packed, *model)?;
    } else if !find_model(&mut ZipArchive::new(Cursor::new(&packed)).map_err(damaged)?).is_ok_and(|it| it.0 == *model) {
        let message =
            format!("as {name}, the model could not be told from the archive's other files; save it unpacked");
        return Err(Error::new(ErrorKind::Format, message));
    }
    Ok(packed)
}

/// What the central directory says of a member. The library writes a new member's comment only as UTF-8,
/// and would then declare its name to be UTF-8 too, so both are put back afterwards.
struct Entry<'b> {
    is_utf8: bool,
    extra_fields: &'b [u8],
    comment: &'b [u8],
}

impl<'b> Entry<'b> {
    /// Bit 11 of the flags, which are at these places in the local and the central header.
    const UTF8: u8 = 1 << 3;
    const UTF8_AT: [usize; 2] = [7, 9];

    /// Where the extra fields and the comment start in a central header, and where it ends.
    fn layout(header: &[u8]) -> Option<[usize; 3]> {
        let length = |at: usize| Some(usize::from(u16::from_le_bytes(*header.get(at..)?.first_chunk()?)));
        let extra_fields = 46 + length(28)?;
        let comment = extra_fields + length(30)?;
        Some([extra_fields, comment, comment + length(32)?])
    }

    fn of(file: &ZipFile<'_, impl Read>, archive: &'b [u8]) -> Option<Self> {
        let header = archive.get(file.central_header_start() as usize..)?;
        let [extra_fields, comment, end] = Self::layout(header)?;
        Some(Self {
            is_utf8: header[Self::UTF8_AT[1]] & Self::UTF8 != 0,
            extra_fields: header.get(extra_fields..comment)?,
            comment: header.get(comment..end)?,
        })
    }

    /// The member's date, permissions and Unicode name.
    fn options(&self, file: &ZipFile<'_, impl Read>) -> Result<FullFileOptions<'static, 'static>> {
        let mut options = file.options().compression_method(CompressionMethod::Deflated).into_full_options();
        let mut rest = self.extra_fields;
        while let [id_low, id_high, low, high, after @ ..] = rest
            && let Some((data, after)) = after.split_at_checked(u16::from_le_bytes([*low, *high]).into())
        {
            match (u16::from_le_bytes([*id_low, *id_high]), data) {
                (0x5455, &[flags, a, b, c, d, ..]) if flags & 1 == 1 => {
                    let modified = u32::from_le_bytes([a, b, c, d]);
                    options = options.with_extended_timestamp(Some(modified), None, None).map_err(damaged)?;
                }
                // Windows' times, and the name in Unicode. One that is malformed is not worth failing for.
                (id @ (0x000A | 0x7075), _) => _ = options.add_extra_field(id, data, false),
                _ => {}
            }
            rest = after;
        }
        Ok(options)
    }

    fn restore(&self, archive: &mut [u8], index: usize) -> Result<()> {
        let mut zip = ZipArchive::new(Cursor::new(&*archive)).map_err(damaged)?;
        let file = zip.by_index_raw(index).map_err(damaged)?;
        let [local, central] = [file.header_start(), file.central_header_start()].map(|start| start as usize);
        drop(file);
        for flags in [local + Self::UTF8_AT[0], central + Self::UTF8_AT[1]] {
            archive[flags] = archive[flags] & !Self::UTF8 | if self.is_utf8 { Self::UTF8 } else { 0 };
        }
        if let Some([_, comment, _]) = Self::layout(&archive[central..]) {
            archive[central + comment..][..self.comment.len()].copy_from_slice(self.comment);
        }
        Ok(())
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Format, format!("the zip archive cannot be used: {cause}"))
}
