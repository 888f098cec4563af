//! Which published schema suits a model whose header names none.

use express_runtime::{FindingKind, OpenOptions, Schema, Severity, Source, UntypedModel};
use ifc_releases::Published;

/// Of those that suit a model equally well, the first is taken.
const OF_IFC: [&str; 3] = ["ifc4", "ifc2x3", "ifc4x3"];
const OF_STEP: [&str; 5] = ["ap214e3", "ap242e4", "ap203e2", "ap203e1", "ap209"];

/// The schema under which the records have the fewest faults of form, of those that `load` finds on this machine.
/// None unless it knows the entities of most records.
pub fn schema(model: &Source, mut load: impl FnMut(Published) -> Option<Schema>) -> Option<Published> {
    let is_ifc = |keyword: &String| keyword.to_ascii_uppercase().starts_with("IFC");
    let names = match model.keywords(usize::MAX) {
        Some(keywords) if keywords.iter().any(is_ifc) => OF_IFC.to_vec(),
        Some(_) => OF_STEP.to_vec(),
        None => [&OF_IFC[..], &OF_STEP].concat(),
    };
    let mut best = None;
    for file in names.into_iter().filter_map(Published::named) {
        match load(file).and_then(|schema| faults(&schema, model)) {
            Some(0) => return Some(file),
            Some(faults) if best.is_none_or(|(_, fewest)| faults < fewest) => best = Some((file, faults)),
            _ => {}
        }
    }
    best.map(|(file, _)| file)
}

fn faults(schema: &Schema, source: &Source) -> Option<usize> {
    let model = UntypedModel::read(schema, source.clone(), &OpenOptions::new().any_schema(true)).ok()?;
    let report = model.validate();
    let errors = || report.findings().iter().filter(|it| it.severity == Severity::Error && it.rule.is_none());
    let unknown = errors().filter(|it| it.kind == FindingKind::Entity).count();
    let known = model.instances().filter(|it| it.entity_name().split('+').any(|name| it.is_a(name))).count();
    (known > unknown).then(|| errors().count())
}
