//! The cache of a published schema's tables changes nothing but the time.

use std::fs;

use crate::support::{Run, Sandbox, shared};

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_cache_that_is_empty_filled_damaged_or_unwritable_gives_the_same_report() {
    let sandbox = Sandbox::new().with("site.ifc", include_str!("../../../ifc-generated/examples/site.ifc"));
    let report = || {
        let run = Run::of(sandbox.command("validate site.ifc").env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")));
        (run.status, run.stdout, run.stderr)
    };
    let first = report();
    assert!(first.1.contains("IfcEventType.CorrectPredefinedType is broken"), "{first:?}");
    let file = fs::read_dir(sandbox.path("cache/tables")).unwrap().next().unwrap().unwrap().path();
    let (whole, written) = (fs::read_to_string(&file).unwrap(), file.metadata().unwrap().modified().unwrap());
    assert_eq!(report(), first);
    assert_eq!(file.metadata().unwrap().modified().unwrap(), written);

    for damaged in ["", "\n", &whole[..whole.len() / 2], &whole.replace("IfcEventType", "IfcEventTypo")] {
        fs::write(&file, damaged).unwrap();
        assert_eq!(report(), first);
        assert!(fs::read_to_string(&file).unwrap() == whole);
    }
    fs::remove_dir_all(sandbox.path("cache")).unwrap();
    fs::write(sandbox.path("cache"), "a file in the folder's place").unwrap();
    assert_eq!(report(), first);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn a_changed_copy_of_a_published_schema_is_not_served_from_the_cache() {
    let published = fs::read_to_string(shared("corpus/mirror/IFC4.exp")).unwrap();
    let sandbox = Sandbox::new().with("site.ifc", include_str!("../../../ifc-generated/examples/site.ifc"));
    let sandbox = sandbox.with("cache/IFC4.exp", &published);
    assert!(sandbox.run("validate site.ifc").stdout.contains("IfcEventType.CorrectPredefinedType"));
    let sandbox = sandbox.with("cache/IFC4.exp", published.replace("CorrectPredefinedType", "Relabelled"));
    assert!(sandbox.run("validate site.ifc").stdout.contains("IfcEventType.Relabelled"));
}
