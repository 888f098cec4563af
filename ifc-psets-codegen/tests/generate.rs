//! The generator, on libraries for the embedded subset.

use std::path::{Path, PathBuf};

use ifc_psets_codegen::{Edition, generate};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

fn for_the_subset(library: PathBuf) -> Result<String, ifc_psets_codegen::Error> {
    generate("crate", "ifc_core", &[Edition { schema: in_repository("schemas/ifc_core"), library, is_official: false }])
}

/// They are committed so that a default build need not compile the generator.
#[test]
fn the_embedded_sets_are_up_to_date() {
    let source = for_the_subset(in_repository("ifc-generated/psets/ifc_core.ifc")).unwrap();
    let path = in_repository("ifc-generated/psets/ifc_core.rs");
    if std::env::var_os("UPDATE_PSETS").is_some() {
        std::fs::write(&path, &source).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap().lines().eq(source.lines()), "run this test with UPDATE_PSETS=1");
}

#[test]
fn a_file_that_is_no_library_is_refused() {
    let error = for_the_subset(in_repository("ifc-generated/examples/site.ifc")).unwrap_err().to_string();
    assert!(error.ends_with("site.ifc: it holds no IfcPropertySetTemplate"), "{error}");
    assert!(for_the_subset("no-such.ifc".into()).unwrap_err().to_string().contains("no-such.ifc"));
}
