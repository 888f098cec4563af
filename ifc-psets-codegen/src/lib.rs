//! Generates typed property sets from a library of `IfcPropertySetTemplate`s, for a module of `ifc-generated`.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), ifc_psets_codegen::Error> {
//!     ifc_psets_codegen::compile("ifc4", "libraries/acme.ifc")
//! }
//! ```
//!
//! The crate depends on `ifc-generated`, with that module's feature, and includes the result by the library's name:
//!
//! ```text
//! mod acme {
//!     ifc_generated::express_runtime::include_schema!("acme");
//! }
//! ```
#![allow(clippy::needless_doctest_main, reason = "a build script is its main function")]

mod emit;
mod merge;
mod names;

use std::fmt;
use std::path::{Path, PathBuf};

use express_parser::Compiler;
use ifc_concepts::PropertyLibrary;

/// Writes the sets of a library into `OUT_DIR`, under the library's file name, for the handles of one module of
/// `ifc-generated`: `ifc`, `ifc2x3`, `ifc4`, `ifc4x3` or `ifc_core`.
pub fn compile(module: &str, library: impl AsRef<Path>) -> Result<(), Error> {
    let library = library.as_ref();
    let out_dir =
        std::env::var_os("OUT_DIR").ok_or_else(|| Error::new("OUT_DIR is not set: call this from build.rs"))?;
    // The build script of ifc-generated tells those of its dependants which files each module was made from.
    let schemas = std::env::var_os(format!("DEP_IFC_GENERATED_{}", module.to_ascii_uppercase())).ok_or_else(|| {
        Error::new(format!("no IFC module `{module}` is built: depend on ifc-generated, with that module's feature"))
    })?;
    println!("cargo::rerun-if-changed={}", library.display().to_string().replace(char::is_control, " "));
    let edition = |schema| Edition { schema, library: library.to_owned(), is_official: false };
    let source =
        generate("::ifc_generated", module, &std::env::split_paths(&schemas).map(edition).collect::<Vec<_>>())?;
    let name = express_codegen::module_name(&library.file_stem().unwrap_or_default().to_string_lossy());
    let path = Path::new(&out_dir).join(name + ".rs");
    express_system::write_generated(&path, source)
        .map_err(|error| Error::new(format!("cannot write {}: {error}", path.display())))
}

/// A release's schema, and a library for it.
#[doc(hidden)]
#[derive(Debug)]
pub struct Edition {
    pub schema: PathBuf,
    pub library: PathBuf,
    pub is_official: bool,
}

/// The source of the sets for `root::module`, whose releases are given oldest first.
#[doc(hidden)]
pub fn generate(root: &str, module: &str, editions: &[Edition]) -> Result<String, Error> {
    let libraries = express_system::Workers::new(editions.len()).map(editions.iter(), Edition::load);
    let libraries = libraries.into_iter().collect::<Result<Vec<_>, _>>()?;
    Ok(emit::module(root, module, &merge::Sets::new(&libraries)))
}

impl Edition {
    fn load(&self) -> Result<PropertyLibrary, Error> {
        let ir = Compiler::new().input(&self.schema).compile().map_err(Error::new)?.schemas.pop();
        let ir = ir.ok_or_else(|| Error::new(format!("{} holds no schema", self.schema.display())))?;
        let library = PropertyLibrary::new(&express_interpreter::load(ir));
        if self.is_official { library.with_official(&self.library) } else { library.with_file(&self.library) }
            .map_err(Error::new)
    }
}

/// Why no sets were generated. `Debug` prints the same as `Display`, because that is what `?` in `build.rs` shows.
pub struct Error(String);

impl Error {
    fn new(message: impl fmt::Display) -> Self {
        Self(message.to_string())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}
