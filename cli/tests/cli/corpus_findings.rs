//! What `validate` reports on whole folders of the corpus.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Run, Sandbox, shared};

fn models_below(path: PathBuf) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| models_below(entry.unwrap().path())).collect(),
        Err(_) => path.extension().is_some_and(|it| it == "ifc" || it == "stp").then_some(path).into_iter().collect(),
    }
}

fn findings(options: &str, models: &[PathBuf]) -> Vec<Value> {
    let sandbox = Sandbox::new();
    let mut command = sandbox.command(&format!("validate --format json {options}"));
    let run = Run::of(command.args(models).env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")));
    assert!(matches!(run.status, Some(0 | 1)), "{}", run.stderr);
    run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn every_broken_rule_has_a_short_explanation() {
    let models = ["corpus/models", "corpus/step-exports"].map(shared).map(models_below).concat();
    let mut broken = findings("", &models);
    broken.retain(|it| it["kind"] == "where" || it["kind"] == "global");
    assert!(broken.len() > 1000);
    for finding in broken {
        let because = finding["because"].as_str().unwrap_or_default();
        assert!((1..=700).contains(&because.chars().count()) && !because.contains("whatever the values"), "{finding}");
    }
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn just_the_failing_files_for_property_sets_are_reported() {
    let models = models_below(shared("corpus/psets"));
    let fails = |model: &&PathBuf| model.file_name().unwrap().to_str().unwrap().starts_with("fail-");
    let failing: BTreeSet<_> = models.iter().filter(fails).map(PathBuf::as_path).collect();
    let all = findings("--psets", &models);
    let errors = all.iter().filter(|it| it["kind"] == "property" && it["severity"] == "error");
    assert!(!failing.is_empty());
    assert_eq!(errors.map(|it| Path::new(it["file"].as_str().unwrap())).collect::<BTreeSet<_>>(), failing);
}

#[test]
#[ignore = "needs the corpus in ../shared"]
fn the_buildings_keep_to_general_usage_and_lack_nothing_that_the_reference_view_demands() {
    let buildings = models_below(shared("corpus/models/buildings"));
    let severities = |view: &str| -> BTreeSet<_> {
        let all = findings(&format!("--view {view}"), &buildings);
        all.iter().filter(|it| it["kind"] == "concept").map(|it| it["severity"].as_str().unwrap().to_owned()).collect()
    };
    assert_eq!(severities("ifc4-general-usage"), BTreeSet::new());
    assert_eq!(severities("ifc4-reference-view"), BTreeSet::from(["warning".to_owned()]));
}
