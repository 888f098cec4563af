use std::fs;

use ifc_releases::{Published, Release};
use serde_json::{Value, json};

use crate::support::{Run, Sandbox, named, shared};

fn on_releases(command: &str, releases: &[Release]) -> Run {
    let files = releases.iter().map(|it| shared("corpus/schemas/ifc").join(it.file_name()));
    Run::of(Sandbox::new().command(command).args(files))
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn ifc2x3_to_ifc4_agrees_with_the_published_changes() {
    let diff = on_releases("diff --format json", &[Release::Ifc2x3, Release::Ifc4]).json();
    let declaration = |name| named(&diff["declarations"], name);
    assert_eq!(declaration("IfcEventType")["change"], "added");
    assert_eq!(declaration("IfcTypeProcess")["change"], "added");
    let change = |name| {
        let it = named(&declaration("IfcTransportElementType")["changes"], name);
        json!([it["property"], it["old"], it["new"], it["inherited_from"]])
    };
    assert_eq!(change("OwnerHistory"), json!(["optional", false, true, "IfcRoot"]));
    assert_eq!(change("ApplicableOccurrence"), json!(["type", "IfcLabel", "IfcIdentifier", "IfcTypeObject"]));
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn no_schema_differs_from_itself() {
    for folder in ["corpus/schemas/ifc", "corpus/schemas/step"] {
        for file in fs::read_dir(shared(folder)).unwrap().map(|entry| entry.unwrap().path()) {
            assert_eq!(Run::of(Sandbox::new().command("diff").args([&file, &file])).ok(), "");
        }
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn each_release_has_its_schema_name_and_its_defective_rules() {
    for &release in Release::ALL {
        let dump: Value = on_releases("dump --format json", &[release]).json();
        let schema = &dump["schemas"][0];
        assert_eq!(schema["name"], release.schema_name());
        for defect in release.known_defects() {
            let (entity, label) = defect.rule.split_once('.').unwrap();
            assert!(named(&named(&schema["entities"], entity)["rules"], label)["expression"].is_string());
        }
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn each_step_edition_has_the_rules_that_are_marked_as_defective() {
    let sandbox = Sandbox::new().with("empty.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;");
    let editions: Vec<_> =
        Published::all().filter(|it| it.name().starts_with("ap") && !it.known_defects().is_empty()).collect();
    assert_eq!(editions.len(), 10);
    for edition in editions {
        let rules: Vec<_> = edition.known_defects().iter().map(|defect| defect.rule).collect();
        let mut command =
            sandbox.command(&format!("validate empty.stp --keep-going --skip {} --schema", rules.join(",")));
        let run = Run::of(command.arg(shared("corpus/mirror").join(edition.file_name())));
        assert!(run.stdout.contains("0 instances checked"), "{}: {}", edition.name(), run.stderr);
    }
}

/// `validate` relies on that when it compiles only some of a published schema's code.
#[test]
#[ignore = "needs the corpus in ../shared"]
fn no_published_schema_has_an_error_and_a_changed_copy_is_checked_whole() {
    let sandbox = Sandbox::new().with("empty.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;");
    let places = |schema: Published| ["corpus/mirror", "corpus/editions"].map(|it| shared(it).join(schema.file_name()));
    let path = |schema| places(schema).into_iter().find(|it| it.exists()).unwrap();
    for schema in Published::all().filter(|it| it.schema_name().is_some()) {
        assert_eq!(Published::with_content(&fs::read(path(schema)).unwrap()), Some(schema));
        Run::of(sandbox.command("check").arg(path(schema))).ok();
    }
    let text = fs::read_to_string(path(Release::Ifc4.published())).unwrap();
    let unused = "FUNCTION unused : INTEGER; RETURN (misspelt); END_FUNCTION; END_SCHEMA";
    let sandbox = sandbox.with("changed.exp", text.replace("END_SCHEMA", unused));
    sandbox.run("validate empty.stp --schema changed.exp").expect(2, "misspelt");
}
