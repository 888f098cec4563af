//! Checking a model: each instance is visited once, and meets only the specifications that its entity can.

use express_runtime::reflect::{self, EntityId};
use express_runtime::{Finding, FindingKind, Instance, Report, Schema, Severity, Tally, UntypedModel, ValidateOptions};
use rustc_hash::FxHashMap;

use super::entities::{Entities, entity_of};
use super::facets::Facet;
use super::scalar::listed;
use super::specification::{Cardinality, Specification};
use super::subject::{Memory, Subject};

const INSTANCES_PER_JOB: usize = 64;
/// How many unmet requirements a finding explains. It names the others.
const EXPLAINED: usize = 4;

/// A specification, with what all its findings share.
struct Task<'s> {
    specification: &'s Specification,
    message: String,
    /// Why an instance breaks it, if it is prohibited.
    prohibition: String,
    /// For each requirement.
    topics: Vec<String>,
}

#[derive(Clone, Default)]
struct Count<'m> {
    applied: usize,
    passed: usize,
    failed: usize,
    undecided: usize,
    /// The first instance with no verdict, and why it has none.
    first_undecided: Option<(Instance<'m>, String)>,
}

pub(super) fn run(all: &[Specification], model: &UntypedModel, options: &ValidateOptions<'_>, report: &mut Report) {
    let entities = Entities::new(model.schema());
    let tasks: Vec<_> = all.iter().filter(|it| !options.skips(&it.name)).map(Task::new).collect();
    let mut by_entity = FxHashMap::<EntityId, Vec<usize>>::default();
    for (at, task) in tasks.iter().enumerate() {
        let candidates = candidates(task.specification, model.schema(), &entities);
        candidates.into_iter().for_each(|entity| by_entity.entry(entity).or_default().push(at));
    }
    let instances = reflect::instances(model, &Vec::from_iter(by_entity.keys().copied()));
    let shares = reflect::share(model, instances.chunks(INSTANCES_PER_JOB).enumerate(), |jobs| {
        let (memory, mut counts) = (Memory::new(&entities), vec![Count::default(); tasks.len()]);
        let mut done = Vec::new();
        for (number, instances) in jobs {
            let mut findings = Vec::new();
            for &instance in instances {
                let (subject, mut located) = (Subject::new(instance, &memory), None);
                for &at in entity_of(instance).and_then(|it| by_entity.get(&it)).into_iter().flatten() {
                    let Some(because) = tasks[at].judge(&subject, &mut counts[at]) else { continue };
                    counts[at].failed += 1;
                    let blank = || Finding::about(instance, Severity::Error, FindingKind::Ids, String::new());
                    findings.push(tasks[at].fill(located.get_or_insert_with(blank).clone(), because));
                }
            }
            done.push((number, findings));
        }
        (done, counts)
    });
    let (mut jobs, mut totals) = (Vec::new(), vec![Count::default(); tasks.len()]);
    for (done, counts) in shares {
        jobs.extend(done);
        totals.iter_mut().zip(counts).for_each(|(total, count)| total.add(count));
    }
    jobs.sort_by_key(|job| job.0);
    let mut findings = Vec::with_capacity(jobs.iter().map(|job| job.1.len()).sum());
    jobs.into_iter().for_each(|job| findings.extend(job.1));
    for (task, count) in tasks.iter().zip(&totals) {
        report.add_tally(task.conclude(count, model, &mut findings));
    }
    report.merge(findings, totals.iter().map(|it| it.applied as u64).sum(), options);
}

/// The entities whose instances a specification may apply to.
pub(super) fn candidates(specification: &Specification, schema: &Schema, entities: &Entities) -> Vec<EntityId> {
    let facets = &specification.applicability;
    let named = facets.iter().find_map(|it| if let Facet::Entity(it) = it { Some(&it.name) } else { None });
    let owners: &[&str] = match (named, facets.first()) {
        (Some(name), _) => return entities.matching(name),
        (None, None) => &[],
        (None, Some(Facet::Attribute(facet))) => {
            let has_it =
                |&entity: &EntityId| reflect::explicit(schema, entity).any(|it| facet.name.accepts_text(it.name));
            return reflect::entities(schema).filter(has_it).collect();
        }
        (None, Some(Facet::Material(_) | Facet::PartOf(_))) => &["IfcObjectDefinition"],
        (None, Some(_)) => &["IfcObjectDefinition", "IfcMaterialDefinition", "IfcMaterial", "IfcProfileDef"],
    };
    let owners: Vec<_> = owners.iter().filter_map(|it| reflect::entity(schema, it)).collect();
    reflect::entities(schema).filter(|&it| reflect::lineage(schema, it).iter().any(|it| owners.contains(it))).collect()
}

impl<'m> Count<'m> {
    fn add(&mut self, other: Self) {
        self.applied += other.applied;
        self.passed += other.passed;
        self.failed += other.failed;
        self.undecided += other.undecided;
        self.first_undecided = self.first_undecided.take().into_iter().chain(other.first_undecided).min();
    }

    fn leave_undecided(&mut self, instance: Instance<'m>, error: &express_runtime::Error) {
        self.undecided += 1;
        self.first_undecided.get_or_insert_with(|| (instance, error.to_string()));
    }
}

impl<'s> Task<'s> {
    fn new(specification: &'s Specification) -> Self {
        let advice = specification.instructions.as_ref().map(|it| format!(": \"{it}\"")).unwrap_or_default();
        let is_prohibited = specification.cardinality == Cardinality::Prohibited;
        let prohibition =
            is_prohibited.then(|| format!("the model must have no instance {}", specification.selection()));
        Self {
            specification,
            message: format!("the specification \"{}\" is not met{advice}", specification.name),
            prohibition: prohibition.unwrap_or_default(),
            topics: specification.requirements.iter().map(|it| it.facet.test().topic()).collect(),
        }
    }

    /// Counts the subject, and says why it fails, if it does.
    fn judge<'m>(&self, subject: &Subject<'_, 'm>, count: &mut Count<'m>) -> Option<String> {
        let applies = self.specification.applies_to(subject);
        applies.inspect_err(|error| count.leave_undecided(subject.instance, error)).ok().filter(|&it| it)?;
        count.applied += 1;
        if self.specification.cardinality == Cardinality::Prohibited {
            return Some(self.prohibition.clone());
        }
        let (mut reasons, mut others, mut unreadable) = (Vec::new(), Vec::new(), None);
        for (requirement, topic) in self.specification.requirements.iter().zip(&self.topics) {
            match requirement.cardinality.holds(&requirement.facet, subject) {
                Ok(true) => {}
                Ok(false) if reasons.len() == EXPLAINED => others.push(topic),
                Ok(false) => {
                    reasons.push(requirement.explain(subject).unwrap_or_else(|_| format!("{topic} is not as required")))
                }
                Err(error) => unreadable = Some(error),
            }
        }
        match (reasons.is_empty(), unreadable) {
            (true, None) => count.passed += 1,
            (true, Some(error)) => count.leave_undecided(subject.instance, &error),
            (false, _) => {
                reasons.extend(
                    (!others.is_empty()).then(|| format!("these are not as required either: {}", listed(others))),
                );
                return Some(reasons.join(". Also, "));
            }
        }
        None
    }

    fn fill(&self, mut finding: Finding, because: String) -> Finding {
        if finding.kind == FindingKind::Ids {
            finding.message.clone_from(&self.message);
        }
        (finding.rule, finding.because) = (Some(self.specification.name.clone()), Some(because));
        finding
    }

    /// Adds the findings about the specification as a whole.
    fn conclude(&self, count: &Count<'_>, model: &UntypedModel, findings: &mut Vec<Finding>) -> Tally {
        let (specification, name) = (self.specification, &self.specification.name);
        let is_unread = specification.applicability.is_empty();
        let (severity, kind) = (Severity::Warning, FindingKind::NotEvaluated);
        if is_unread || specification.is_partial {
            let part = if is_unread { "was not evaluated" } else { "was evaluated only in part" };
            let finding = Finding::about_model(model, severity, kind, format!("the specification \"{name}\" {part}"));
            findings.push(
                self.fill(finding, "a part of it is not understood, as the warnings about the IDS say".to_owned()),
            );
        }
        if let Some((instance, reason)) = &count.first_undecided {
            let others =
                if count.undecided > 1 { format!(", here or for {} more", count.undecided - 1) } else { String::new() };
            let message = format!("the specification \"{name}\" was not evaluated{others}");
            findings.push(self.fill(Finding::about(*instance, severity, kind, message), reason.clone()));
        }
        let is_needed = specification.cardinality == Cardinality::Required && !is_unread;
        let lacks_instances = is_needed && count.applied + count.undecided == 0;
        if lacks_instances {
            let because = format!("the model has no instance {}; it must have at least one", specification.selection());
            findings.push(
                self.fill(Finding::about_model(model, Severity::Error, FindingKind::Ids, String::new()), because),
            );
        }
        let verdict = match () {
            () if lacks_instances || count.failed > 0 => Some(false),
            () if is_unread || specification.is_partial || count.undecided > 0 => None,
            () => Some(true),
        };
        Tally::new(name, count.applied, count.passed, verdict)
    }
}
