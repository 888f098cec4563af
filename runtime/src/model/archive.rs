//! Zipped models.

use crate::{Error, ErrorKind, Result};

/// The archive that a model came from, kept so that saving loses none of its other files.
#[cfg_attr(not(feature = "zip"), expect(dead_code, reason = "only unpacking makes one"))]
#[derive(Clone)]
pub(super) struct Archive {
    bytes: Vec<u8>,
    model: usize,
}

#[cfg(not(feature = "zip"))]
impl Archive {
    pub fn unpack(_: Vec<u8>) -> Result<(Self, Vec<u8>)> {
        Err(Self::unsupported())
    }

    pub fn pack(_: Option<&Self>, _: &str, _: &[u8]) -> Result<Vec<u8>> {
        Err(Self::unsupported())
    }

    fn unsupported() -> Error {
        Error::new(ErrorKind::Format, "a zipped model needs the `zip` feature of express-runtime")
    }
}

#[cfg(feature = "zip")]
impl Archive {
    /// Returns the archive and the one model in it.
    pub fn unpack(bytes: Vec<u8>) -> Result<(Self, Vec<u8>)> {
        use std::io::Read;

        let mut zip = zip::ZipArchive::new(std::io::Cursor::new(&bytes)).map_err(damaged)?;
        let mut files = Vec::new();
        for index in 0..zip.len() {
            let file = zip.by_index_raw(index).map_err(damaged)?;
            let name = String::from_utf8_lossy(file.name_raw()).into_owned();
            if file.is_file() && !name.starts_with("__MACOSX/") {
                files.push((index, name));
            }
        }
        let is_model =
            |name: &str| [".ifc", ".stp", ".step", ".p21", ".ifcxml"].iter().any(|it| name.to_ascii_lowercase().ends_with(it));
        let mut models: Vec<_> = files.iter().filter(|(_, name)| is_model(name)).collect();
        if models.is_empty() {
            models = files.iter().collect();
        }
        let [&(model, ref name)] = models[..] else {
            if models.is_empty() {
                return Err(damaged("it holds no file"));
            }
            let names = crate::text::some_of(models.iter().map(|(_, name)| name.clone()), models.len());
            return Err(Error::new(
                ErrorKind::Format,
                format!("the archive should hold one model, but holds ({names})"),
            ));
        };
        let file = zip.by_index(model).map_err(damaged)?;
        let size = file.size();
        // An archive that understates the size gets no further than that.
        let text =
            super::source::read_at_most(file.take(size.saturating_add(1)), size, &format!("{name} in the archive"))
                .map_err(|error| if error.kind() == ErrorKind::Io { damaged(error) } else { error })?;
        if text.len() as u64 > size {
            return Err(damaged(format_args!("{name} is larger than it says")));
        }
        Ok((Self { bytes, model }, text))
    }

    /// An archive with `text` in place of the original's model, or else under `name`.
    pub fn pack(original: Option<&Self>, name: &str, text: &[u8]) -> Result<Vec<u8>> {
        use std::io::{Cursor, Write};

        let mut out = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default().large_file(text.len() >= u32::MAX as usize);
        let mut name = name.to_owned();
        // The model keeps its name in the archive, unless that tells of another format.
        let is_xml = |name: &[u8]| name.to_ascii_lowercase().ends_with(b"xml");
        if let Some(original) = original {
            let mut zip = zip::ZipArchive::new(Cursor::new(&original.bytes)).map_err(damaged)?;
            for index in 0..zip.len() {
                let file = zip.by_index_raw(index).map_err(damaged)?;
                match index == original.model {
                    true if is_xml(file.name_raw()) != is_xml(name.as_bytes()) => {}
                    true => name = String::from_utf8_lossy(file.name_raw()).into_owned(),
                    false => out.raw_copy_file(file).map_err(damaged)?,
                }
            }
        }
        out.start_file(name, options).map_err(damaged)?;
        out.write_all(text).map_err(damaged)?;
        Ok(out.finish().map_err(damaged)?.into_inner())
    }
}

#[cfg(feature = "zip")]
fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Format, format!("the zip archive cannot be used: {cause}"))
}
