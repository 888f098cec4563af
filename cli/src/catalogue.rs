//! The catalogue's names as arguments.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};
use ifc_releases::{NotFetched, Published, Release};

/// The file of this name. An IFC release also goes by its schema's name.
pub fn named(name: &str) -> Option<Published> {
    Published::named(name).or_else(|| name.parse().ok().map(Release::published))
}

/// Where a published file is kept on this machine.
pub fn locate(file: Published) -> Result<PathBuf, NotFetched> {
    file.locate(&[Path::new("schemas")])
}

/// The `value_parser` of an argument that names a schema: a path, or else a name such as `ifc4`.
pub fn schema() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| {
        let published = path.to_str().and_then(named).filter(|it| it.schema_name().is_some());
        published.filter(|_| !path.exists()).map_or(Ok(path), locate)
    })
}
