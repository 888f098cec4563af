//! Which concepts apply to which instances, and the findings that they give.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use express_runtime::reflect::{self, Named};
use express_runtime::{Finding, FindingKind, Instance, Logical, Severity, UntypedModel, ValidateOptions};

use super::compile::{Compiled, Concept, Level, Root};
use super::judge::{Reason, occurrences, some_of};
use super::listing::Listed;
use super::walk::Walker;

/// A concept that has something to check.
struct Task<'v> {
    /// The position of its root.
    at: usize,
    root: &'v Root,
    concept: &'v Concept,
    /// The name in findings: `View.Root.Concept`.
    name: String,
    /// Empty for a concept that only lists types.
    levels: Vec<(Level, Vec<String>)>,
}

/// What the concepts of a root override.
struct Overrides<'v> {
    root: &'v Root,
    bases: HashSet<&'v String>,
    /// Of those that name no base concept.
    templates: HashSet<&'v Option<String>>,
}

impl<'v> Overrides<'v> {
    fn new(root: &'v Root) -> Option<Self> {
        let concepts = || root.concepts.iter().filter(|it| it.overrides);
        let templates = concepts().filter(|it| it.base.is_none()).map(|it| &it.template).collect();
        concepts().next().map(|_| Self {
            root,
            bases: concepts().filter_map(|it| it.base.as_ref()).collect(),
            templates,
        })
    }
}

pub(super) struct Checker<'v, 'm> {
    view: &'v Compiled,
    model: &'m UntypedModel,
    /// For each root.
    walkers: Vec<Walker<'m>>,
    /// By name: the first instance on which it had no verdict, and how many there were.
    undecided: BTreeMap<String, (Instance<'m>, usize)>,
    pub findings: Vec<Finding>,
    pub evaluations: u64,
}

impl<'v, 'm> Checker<'v, 'm> {
    pub fn run(view: &'v Compiled, model: &'m UntypedModel, options: &ValidateOptions<'_>) -> Self {
        let mut checker =
            Self { view, model, walkers: Vec::new(), undecided: BTreeMap::new(), findings: Vec::new(), evaluations: 0 };
        let tasks: Vec<Vec<_>> =
            view.roots.iter().enumerate().map(|(at, root)| tasks_of(view, at, root, options)).collect();
        let overrides: Vec<_> = view.roots.iter().map(Overrides::new).collect();
        for (instance, roots) in checker.subjects(&tasks) {
            let own: Vec<_> = roots.iter().flat_map(|&at| &tasks[at]).collect();
            let overrides: Vec<_> = roots.iter().filter_map(|&at| overrides[at].as_ref()).collect();
            let own: Vec<_> = own.into_iter().filter(|task| !checker.is_overridden(task, &overrides)).collect();
            own.iter().filter(|task| !task.levels.is_empty()).for_each(|task| checker.required(task, instance));
            checker.listed(&own.into_iter().filter(|task| task.levels.is_empty()).collect::<Vec<_>>(), instance);
        }
        for (name, (instance, count)) in std::mem::take(&mut checker.undecided) {
            let others = if count > 1 { format!(", here or for {} more", count - 1) } else { String::new() };
            let message = format!(
                "{name} was not evaluated{others}: a rule of it is left out, ran to the step limit, or met a unit that cannot be converted"
            );
            let mut finding = Finding::about(instance, Severity::Warning, FindingKind::NotEvaluated, message);
            finding.rule = Some(name);
            checker.findings.push(finding);
        }
        checker
    }

    /// Each instance with the positions of the roots that apply to it.
    fn subjects(&mut self, tasks: &[Vec<Task<'v>>]) -> Vec<(Instance<'m>, Vec<usize>)> {
        let roots = &self.view.roots;
        let matters = |at: usize| {
            let is_bounded = roots[at].applicability.as_ref().is_some_and(|it| it.min > 0 || it.max < usize::MAX);
            let changes_others =
                !roots[at].specializations.is_empty() || roots[at].concepts.iter().any(|it| it.overrides);
            !tasks[at].is_empty() || is_bounded || changes_others
        };
        let entities: Vec<_> = (0..roots.len()).filter(|&at| matters(at)).map(|at| roots[at].entity).collect();
        let mut subjects: Vec<_> =
            reflect::instances(self.model, &entities).into_iter().map(|it| (it, Vec::new())).collect();
        for (at, root) in roots.iter().enumerate() {
            let (mut walker, mut population) = (Walker::new(&self.view.units), Vec::new());
            let candidates = if matters(at) { &mut subjects[..] } else { &mut [] };
            for (instance, own) in candidates.iter_mut().filter(|(it, _)| reflect::is(*it, root.entity)) {
                walker.steps = 0;
                match root.applicability.as_ref().map_or(Logical::True, |it| walker.judge(&it.test, *instance)) {
                    Logical::True => {
                        own.push(at);
                        population.push(*instance);
                    }
                    Logical::False => {}
                    Logical::Unknown => self.leave_undecided(&root_name(root), *instance),
                }
            }
            self.count(root, population.len());
            self.walkers.push(Walker { population: population.into(), ..Walker::new(&self.view.units) });
        }
        let positions: HashMap<_, _> =
            roots.iter().enumerate().filter_map(|(at, it)| Some((it.uuid.as_ref()?, at))).collect();
        for (_, own) in &mut subjects {
            for (other, overrides) in own.clone().into_iter().flat_map(|at| &roots[at].specializations) {
                let Some(&other) = positions.get(other) else { continue };
                own.retain(|&at| at != other);
                own.extend((!overrides).then_some(other));
            }
        }
        subjects
    }

    fn count(&mut self, root: &Root, count: usize) {
        let name = root_name(root);
        let Some(bounds) = root.applicability.as_ref().filter(|it| !(it.min..=it.max).contains(&count)) else { return };
        if count < bounds.min && self.undecided.contains_key(&name) {
            return;
        }
        let message =
            format!("the root \"{}\" of the view \"{}\" has the wrong number of instances", root.name, root.view);
        let mut finding =
            Finding::about_model(self.model, Severity::Error, FindingKind::Concept, quoting(message, &bounds.message));
        let entity = Named::Entity(root.entity).name(self.model.schema());
        finding.because = Some(occurrences(bounds, count, &format!("its conditions among the {entity} instances")));
        finding.rule = Some(name);
        self.findings.push(finding);
    }

    fn leave_undecided(&mut self, name: &str, instance: Instance<'m>) {
        self.undecided.entry(name.to_owned()).or_insert((instance, 0)).1 += 1;
    }

    fn is_below(&self, root: &Root, other: &Root) -> bool {
        root.entity != other.entity && reflect::lineage(self.model.schema(), root.entity).contains(&other.entity)
    }

    /// An override that names no base concept means the supertypes' concepts of the same template.
    fn is_overridden(&self, task: &Task<'_>, overrides: &[&Overrides<'_>]) -> bool {
        overrides.iter().any(|it| {
            task.concept.uuid.as_ref().is_some_and(|uuid| it.bases.contains(uuid))
                || it.templates.contains(&task.concept.template) && self.is_below(it.root, task.root)
        })
    }

    fn required(&mut self, task: &Task<'_>, instance: Instance<'m>) {
        self.walkers[task.at].steps = 0;
        let verdict = self.walkers[task.at].judge(&task.concept.test, instance);
        if verdict == Logical::Unknown {
            return self.leave_undecided(&task.name, instance);
        }
        self.evaluations += 1;
        for (level, exchanges) in &task.levels {
            let (severity, words) = match (level, verdict.is_true()) {
                (Level::Mandatory, false) => (Severity::Error, "is mandatory and not met"),
                (Level::Excluded, true) => (Severity::Error, "is excluded and met"),
                (Level::Recommended, false) => (Severity::Warning, "is recommended and not met"),
                (Level::NotRecommended, true) => (Severity::Warning, "is not recommended and met"),
                _ => continue,
            };
            let within =
                if exchanges.is_empty() { String::new() } else { format!(", in {}", some_of(exchanges.clone())) };
            let reason = self.walkers[task.at].reason(&task.concept.test, instance);
            self.report(task, instance, severity, &format!("{words}{within}"), reason);
        }
    }

    /// A subtype's list adds to that of its supertype for the same template, unless it narrows it.
    fn listed(&mut self, tasks: &[&Task<'_>], instance: Instance<'m>) {
        let look = |task: &&Task<'_>| {
            self.walkers[task.at].steps = 0;
            self.walkers[task.at].listed(task.concept, instance)
        };
        let results: Vec<_> = tasks.iter().map(look).collect();
        self.evaluations += tasks.len() as u64;
        let is_excused = |task: &Task<'_>| {
            let mut alike =
                tasks.iter().zip(&results).filter(|(other, _)| other.concept.template == task.concept.template);
            alike.any(|(other, result)| match result {
                Listed::Nothing => false,
                Listed::Fitting => {
                    !(self.is_below(task.root, other.root) && task.concept.narrows(other.concept, self.model.schema()))
                }
                Listed::Other(_) => self.is_below(other.root, task.root),
            })
        };
        let excused: Vec<_> =
            tasks.iter().zip(&results).map(|(task, it)| matches!(it, Listed::Other(_)) && is_excused(task)).collect();
        for ((task, result), is_excused) in tasks.iter().zip(results).zip(excused) {
            if let (Listed::Other(reason), false) = (result, is_excused) {
                self.report(task, instance, Severity::Warning, "lists other types than the one used", Some(reason));
            }
        }
    }

    fn report(
        &mut self,
        task: &Task<'_>,
        instance: Instance<'m>,
        severity: Severity,
        words: &str,
        reason: Option<Reason>,
    ) {
        let mut message = format!("the concept \"{}\" of the view \"{}\" {words}", task.concept.name, task.root.view);
        if let Some(reason) = &reason {
            message = quoting(format!("{message} (rule: {})", reason.rule), &reason.message);
        }
        let defect = self.view.defects.get(&task.name);
        message.extend(defect.map(|note| format!(" (this rule is known to be wrong as published: {note})")));
        let mut finding = Finding::about(instance, severity, FindingKind::Concept, message);
        finding.known_defect = defect.cloned();
        finding.because = Some(reason.map_or("there are too many values to show".to_owned(), |it| it.because));
        finding.rule = Some(task.name.clone());
        self.findings.push(finding);
    }
}

fn quoting(message: String, authors: &Option<Arc<str>>) -> String {
    authors.iter().fold(message, |message, authors| format!("{message}: \"{authors}\""))
}

fn root_name(root: &Root) -> String {
    format!("{}.{}", root.view, root.name)
}

pub(super) fn concept_name(root: &Root, concept: &Concept) -> String {
    format!("{}.{}", root_name(root), concept.name)
}

fn tasks_of<'v>(view: &Compiled, at: usize, root: &'v Root, options: &ValidateOptions<'_>) -> Vec<Task<'v>> {
    let tasks = root.concepts.iter().filter(|concept| !concept.test.leaves().is_empty()).filter_map(|concept| {
        let levels = [Level::Mandatory, Level::Excluded, Level::Recommended, Level::NotRecommended].into_iter();
        let levels = levels.filter_map(|level| {
            let is_wanted = |&&(own, exchange): &&(Level, Option<usize>)| {
                own == level
                    && view.chosen.as_ref().is_none_or(|chosen| exchange.is_some_and(|it| chosen.contains(&it)))
            };
            let wanted: Vec<_> = concept.requirements.iter().filter(is_wanted).collect();
            let names =
                wanted.iter().filter_map(|(_, exchange)| Some(format!("\"{}\"", view.exchanges[(*exchange)?].name)));
            (!wanted.is_empty()).then(|| (level, names.collect()))
        });
        let task = Task { at, root, concept, name: concept_name(root, concept), levels: levels.collect() };
        let lists = concept.requirements.is_empty() && view.chosen.is_none() && !concept.listed_types().is_empty();
        ((lists || !task.levels.is_empty()) && !options.skips(&task.name)).then_some(task)
    });
    tasks.collect()
}
