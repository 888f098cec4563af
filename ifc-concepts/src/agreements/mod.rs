//! Those of buildingSMART's normative rules that EXPRESS cannot say, or would make slow. `ifc-releases` has the rest.

mod curves;
mod geometry;
mod header;
mod orphans;
mod shells;

use express_runtime::{Finding, FindingKind, Instance, Report, Severity, UntypedModel, ValidateOptions, reflect};

use self::geometry::Precisions;
use crate::names::{ByName, Name, name};

/// An agreement that each instance of an entity must keep.
struct Rule {
    name: &'static str,
    demand: &'static str,
    entity: &'static Name,
    /// Why the instance breaks it. What cannot be read breaks none, since validation has reported it.
    fault: fn(Instance<'_>, &Precisions) -> Option<String>,
}

const INSTANCES_PER_JOB: usize = 512;

fn rules() -> [Rule; 10] {
    let rule = |name, entity, fault, demand| Rule { name, demand, entity, fault };
    let closed = "Each edge of a closed shape is used once in each direction.";
    [
        rule(
            "IfcConnectedFaceSet.BRP002",
            name!(IfcConnectedFaceSet),
            shells::falls_apart as _,
            "The faces of a shell hang together.",
        ),
        rule("IfcFace.BRP003", name!(IfcFace), shells::is_bent, "A face without a surface is planar."),
        rule("IfcFacetedBrep.GEM001", name!(IfcFacetedBrep), shells::has_open_shell, closed),
        rule("IfcTessellatedFaceSet.GEM001", name!(IfcTessellatedFaceSet), shells::is_open_mesh, closed),
        rule("IfcPolyLoop.GEM111", name!(IfcPolyLoop), curves::loop_repeats, "A loop has no point twice."),
        rule(
            "IfcPolyline.GEM111",
            name!(IfcPolyline),
            curves::polyline_repeats,
            "A polyline has no point twice, but for closing with its first instance.",
        ),
        rule(
            "IfcIndexedPolyCurve.GEM112",
            name!(IfcIndexedPolyCurve),
            curves::stands_still,
            "No two consecutive points of a curve coincide.",
        ),
        rule(
            "IfcIndexedPolyCurve.GEM113",
            name!(IfcIndexedPolyCurve),
            curves::has_straight_arc,
            "The three points of an arc are not on one line.",
        ),
        rule(
            "IfcRoot.PJS003",
            name!(IfcRoot),
            has_bad_global_id,
            "A GlobalId is 22 characters of IFC's base 64, and starts with 0 to 3.",
        ),
        rule(
            "IfcBuilding.SPS001",
            name!(IfcBuilding),
            header::is_misplaced,
            "In the Coordination View, a building is a part of the site, or of the project if there is no site.",
        ),
    ]
}

/// The names of the rules that [`check_agreements`] reports.
pub fn names_of_agreements() -> impl Iterator<Item = &'static str> {
    rules().map(|rule| rule.name).into_iter().chain([header::SCHEMA, header::STRUCTURE, orphans::NAME])
}

enum Job<'a, 'm> {
    Orphans,
    Each(&'a Rule, &'a [Instance<'m>]),
}

/// Adds the findings of these rules to a report, and one that says what is not checked. `had_pack` is whether the
/// report has the findings of the whole pack.
pub fn check_agreements(model: &UntypedModel, had_pack: bool, options: &ValidateOptions<'_>, report: &mut Report) {
    let (rules, precisions) = (rules(), Precisions::of(model));
    let wanted = rules.iter().filter(|rule| !options.skips(rule.name));
    let populations: Vec<(_, Vec<_>)> = wanted.map(|rule| (rule, rule.entity.all(model).collect())).collect();
    // The longest job goes first.
    let mut jobs = Vec::from_iter((!options.skips(orphans::NAME)).then_some(Job::Orphans));
    for (rule, instances) in &populations {
        jobs.extend(instances.chunks(INSTANCES_PER_JOB).map(|some| Job::Each(rule, some)));
    }
    let run = |job| match job {
        Job::Orphans => orphans::check(model),
        Job::Each(rule, instances) => {
            let finding =
                |&it| Some(broken(it, Severity::Error, [rule.name, rule.demand], (rule.fault)(it, &precisions)?));
            instances.iter().filter_map(finding).collect()
        }
    };
    let done = reflect::share(model, jobs.into_iter().enumerate(), |jobs| {
        jobs.map(|(at, job)| (at, run(job))).collect::<Vec<_>>()
    });
    let mut done: Vec<_> = done.into_iter().flatten().collect();
    done.sort_unstable_by_key(|(at, _)| *at);

    let mut findings = header::check(model);
    findings.extend(done.into_iter().flat_map(|(_, found)| found));
    findings.push(Finding::about_model(model, Severity::Warning, FindingKind::NotEvaluated, unchecked(had_pack)));
    report.merge(findings, populations.iter().map(|(_, instances)| instances.len() as u64).sum(), options);
}

fn unchecked(had_pack: bool) -> String {
    let rules = match had_pack {
        true => {
            "ALS016, ALS017, LIP002 and SWE001 need a geometry kernel, GRF004 and GRF007 need the EPSG register, and \
             PSE001 and QTY001 are left to the check of property sets"
        }
        false => "they are written for IFC2X3, IFC4 and IFC4X3_ADD2 alone, and only some fit this schema",
    };
    format!(
        "some of buildingSMART's rules were not checked: {rules}. This report is not the verdict of its validation service"
    )
}

/// Gives a finding the form that those of a pack have.
fn of_rule(mut finding: Finding, [name, demand]: [&str; 2], because: String) -> Finding {
    finding.message = format!("{name} is broken: \"{demand}\"");
    (finding.rule, finding.because) = (Some(name.to_owned()), Some(because));
    finding
}

fn broken(instance: Instance<'_>, severity: Severity, rule: [&str; 2], because: String) -> Finding {
    of_rule(Finding::about(instance, severity, FindingKind::Where, String::new()), rule, because)
}

fn has_bad_global_id(root: Instance<'_>, _: &Precisions) -> Option<String> {
    let id = root.text(name!(IfcRoot.GlobalId)).ok()??;
    let stray = id.chars().find(|&it| !it.is_ascii_alphanumeric() && it != '_' && it != '$');
    match (stray, id.len()) {
        (Some(stray), _) => Some(format!("GlobalId has the character {stray:?}")),
        (None, 22) => (!id.starts_with(['0', '1', '2', '3'])).then(|| format!("GlobalId starts with {}", &id[..1])),
        (None, length) => Some(format!("the length of GlobalId is {length}")),
    }
}
