//! The agreements that depend on a file's header.

use express_runtime::{Finding, FindingKind, Instance, Severity, UntypedModel};

use super::geometry::Precisions;
use super::of_rule;
use crate::names::{ByName, name, relation};

pub(super) const SCHEMA: &str = "Header.IFC101";
pub(super) const STRUCTURE: &str = "CoordinationView.SPS001";

pub(super) fn check(model: &UntypedModel) -> Vec<Finding> {
    let broken =
        |kind, rule, because| of_rule(Finding::about_model(model, Severity::Error, kind, String::new()), rule, because);
    let mut findings = Vec::new();
    let named: Vec<_> = model.header().schema_names().collect();
    if !matches!(&named[..], [one] if ["IFC2X3", "IFC4", "IFC4X3_ADD2"].contains(&one.as_str())) {
        let because =
            format!("the header names {}", if named.is_empty() { "no schema".to_owned() } else { named.join(", ") });
        findings.push(broken(
            FindingKind::Header,
            [SCHEMA, "A file is written for IFC2X3, IFC4 or IFC4X3_ADD2."],
            because,
        ));
    }
    if is_coordination_view(model) {
        let rule = [STRUCTURE, "In the Coordination View, a model has at most one site and at least one building."];
        let sites = name!(IfcSite).all(model).count();
        findings.extend((sites > 1).then(|| broken(FindingKind::Global, rule, format!("there are {sites} sites"))));
        let has_none = name!(IfcBuilding).all(model).next().is_none();
        findings.extend(has_none.then(|| broken(FindingKind::Global, rule, "there is no building".to_owned())));
    }
    findings
}

fn is_coordination_view(model: &UntypedModel) -> bool {
    model.schema().name().eq_ignore_ascii_case("IFC2X3")
        && model.header().description.iter().any(|line| line.contains("CoordinationView_V2.0"))
}

pub(super) fn is_misplaced(building: Instance<'_>, _: &Precisions) -> Option<String> {
    struct HasSite(bool);

    let model = building.model();
    is_coordination_view(model).then_some(())?;
    let HasSite(has_site) =
        express_runtime::reflect::memo(model, || HasSite(name!(IfcSite).all(model).next().is_some()));
    let wanted = if *has_site { name!(IfcSite) } else { name!(IfcProject) };
    match relation!(IfcRelAggregates: RelatingObject => RelatedObjects).up(building).first() {
        Some(whole) => {
            (!whole.is_of(wanted)).then(|| format!("it is a part of {whole}, which is no {}", wanted.entity))
        }
        None => Some(format!("it is not a part of an {}", wanted.entity)),
    }
}
