//! From a file's header to the bindings for it.

use std::fmt;
use std::path::Path;

use express_runtime::{Error, Header, Schema};

use crate::{MODULES, Release};

/// A module's name, its schema's name, and its schema.
pub(crate) type Module = (&'static str, &'static str, fn() -> &'static Schema);

/// The official release nearest to the one that a file's header names; none if that is no IFC release.
/// Only the start of the file is read, unless it is zipped or XML.
pub fn release_of(path: impl AsRef<Path>) -> Result<Option<Release>, Error> {
    Ok(nearest(&Header::open(path)?))
}

fn nearest(header: &Header) -> Option<Release> {
    header.schema_names().find_map(|name| Release::nearest(&name))
}

/// The built-in schema to read a file with: the one that its header names, or else the nearest release.
/// [`ifc_core`](crate::ifc_core) is the last resort for IFC4.
pub fn schema_for(header: &Header) -> Result<&'static Schema, NoBindings> {
    let release = nearest(header);
    let mut wanted = header.schema_names().chain(release.map(|release| release.schema_name().to_owned()));
    let module = wanted.find_map(|wanted| {
        let named = MODULES.iter().filter(|(_, schema, _)| schema.eq_ignore_ascii_case(&wanted));
        named.min_by_key(|(module, ..)| *module == "ifc_core")
    });
    #[cfg(feature = "ifc")]
    if let Some(release) = release.filter(|_| module.is_none_or(|(module, ..)| *module == "ifc_core"))
        && let Ok(schema) = crate::ifc::Model::schema_named(release.schema_name())
    {
        return Ok(schema);
    }
    module.map(|(.., schema)| schema()).ok_or_else(|| NoBindings { named: header.schema_names().collect(), release })
}

/// No module of this build is for a file's schema.
#[derive(Clone, PartialEq, Eq)]
pub struct NoBindings {
    named: Vec<String>,
    release: Option<Release>,
}

impl fmt::Display for NoBindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = self.named.join(", ");
        match self.release {
            _ if named.is_empty() => write!(f, "the file's header names no schema"),
            Some(release) => write!(
                f,
                "the file is written for {}; build with the feature `{}`",
                named.escape_debug(),
                release.name()
            ),
            None => {
                write!(f, "the file is written for {}, and ifc-generated has no module for it", named.escape_debug())
            }
        }
    }
}

impl fmt::Debug for NoBindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for NoBindings {}

#[cfg(test)]
mod tests {
    use express_runtime::ErrorKind;

    use super::*;

    fn naming(schemas: &[&str]) -> Header {
        let mut header = Header::default();
        header.schemas = schemas.iter().map(|&name| name.to_owned()).collect();
        header
    }

    #[test]
    fn a_file_tells_its_release() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("site.ifc");
        assert_eq!(release_of(&path).unwrap_err().kind(), ErrorKind::Io);
        for (name, release) in [
            ("IFC2X3", Some(Release::Ifc2x3)),
            ("IFC4", Some(Release::Ifc4)),
            ("Ifc4x3", Some(Release::Ifc4x3)),
            ("MY_AP { 1 0 9 }", None),
        ] {
            std::fs::write(&path, include_str!("../examples/site.ifc").replace("IFC4", name)).unwrap();
            assert_eq!(release_of(&path).unwrap(), release);
        }
        std::fs::write(&path, "{}").unwrap();
        assert_eq!(release_of(&path).unwrap_err().kind(), ErrorKind::Format);
    }

    #[test]
    fn the_full_release_comes_before_the_subset() {
        #[cfg(not(any(feature = "ifc4", feature = "ifc")))]
        let best = crate::ifc_core::Model::schema_named("IFC4");
        #[cfg(all(not(feature = "ifc4"), feature = "ifc"))]
        let best = crate::ifc::Model::schema_named("IFC4");
        #[cfg(feature = "ifc4")]
        let best = crate::ifc4::Model::schema_named("IFC4");
        let best = best.unwrap();

        for names in [&["IFC4"][..], &["ifc4 { 1 }"], &["IFC4_ADD2"], &["MY_AP", "IFC4"]] {
            assert!(std::ptr::eq(schema_for(&naming(names)).unwrap(), best), "{names:?}");
        }
    }

    #[test]
    fn a_release_needs_its_feature() {
        let found = schema_for(&naming(&["IFC4X3_ADD1"])).map(Schema::name).map_err(|it| it.to_string());
        let advice = "the file is written for IFC4X3_ADD1; build with the feature `ifc4x3`";
        assert_eq!(
            found,
            if cfg!(any(feature = "ifc4x3", feature = "ifc")) { Ok("IFC4X3_ADD2") } else { Err(advice.to_owned()) }
        );
    }

    #[test]
    fn other_schemas_have_no_bindings() {
        let refusal = |names| schema_for(&naming(names)).unwrap_err().to_string();
        assert_eq!(refusal(&[]), "the file's header names no schema");
        assert_eq!(refusal(&["my_ap"]), "the file is written for MY_AP, and ifc-generated has no module for it");
    }
}
