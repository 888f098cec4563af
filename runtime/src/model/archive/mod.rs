//! Models in zip archives and gzip files.

#[cfg(feature = "zip")]
mod gzip;
#[cfg(feature = "zip")]
mod zip;

use std::path::Path;

use crate::Result;

/// Whether a file's extension is one of Part 21's.
pub(super) fn names_part21(path: &Path) -> bool {
    path.extension().is_some_and(|own| ["ifc", "stp", "step", "p21"].iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// A model keeps its name in an archive, unless that tells of another format than the new one does.
#[cfg(feature = "zip")]
fn keeps_name(old: &[u8], new: &str) -> bool {
    let is_xml = |name: &[u8]| name.to_ascii_lowercase().ends_with(b"xml");
    is_xml(old) == is_xml(new.as_bytes())
}

/// What a model came in, kept so that saving loses none of it.
#[derive(Clone)]
#[cfg_attr(not(feature = "zip"), expect(dead_code, reason = "only unpacking makes one"))]
pub(super) enum Archive {
    Zip { bytes: Vec<u8>, model: usize },
    Gzip { name: Option<Vec<u8>>, comment: Option<Vec<u8>>, time: u32 },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Packing {
    Zip,
    Gzip,
}

impl Packing {
    pub fn of_bytes(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            _ => None,
        }
    }

    /// How to pack a model that is saved to `path`, and the name to give it inside.
    pub fn for_saving(path: &Path, original: Option<&Archive>, is_own_file: bool) -> Option<(Self, String)> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase();
        let as_read = original.map(|it| if let Archive::Zip { .. } = it { Self::Zip } else { Self::Gzip });
        let (asked, inner) = match &*extension {
            "gz" => (Some(Self::Gzip), ""),
            "zip" if names_part21(&path.with_extension("")) => (Some(Self::Zip), ""),
            "zip" => (Some(Self::Zip), "stp"),
            // Some programs mean zip by these, and others gzip.
            "stpz" => (as_read.or(Some(Self::Zip)), "stp"),
            "stepz" | "ifcz" | "p21z" => (as_read, &extension[..extension.len() - 1]),
            other => other.strip_suffix("zip").map_or((None, other), |inner| (Some(Self::Zip), inner)),
        };
        let name = path.with_extension(inner).file_name().unwrap_or_default().to_string_lossy().into_owned();
        Some((as_read.filter(|_| is_own_file).or(asked)?, name))
    }
}

#[cfg(feature = "zip")]
impl Packing {
    /// Returns the archive and the model in it.
    pub fn unpack(self, bytes: Vec<u8>) -> Result<(Archive, Vec<u8>)> {
        match self {
            Self::Zip => zip::unpack(bytes),
            Self::Gzip => gzip::unpack(&bytes),
        }
    }

    /// An archive with `text` in place of the original's model, or else under `name`.
    pub fn pack(self, original: Option<&Archive>, name: &str, text: &[u8]) -> Result<Vec<u8>> {
        match self {
            Self::Zip => zip::pack(original, name, text),
            Self::Gzip => gzip::pack(original, name, text),
        }
    }
}

#[cfg(not(feature = "zip"))]
impl Packing {
    pub fn unpack(self, _: Vec<u8>) -> Result<(Archive, Vec<u8>)> {
        Err(self.unsupported())
    }

    pub fn pack(self, _: Option<&Archive>, _: &str, _: &[u8]) -> Result<Vec<u8>> {
        Err(self.unsupported())
    }

    fn unsupported(self) -> crate::Error {
        let model = if self == Self::Zip { "a zipped model" } else { "a model compressed with gzip" };
        crate::Error::new(crate::ErrorKind::Format, format!("{model} needs the `zip` feature of express-runtime"))
    }
}
