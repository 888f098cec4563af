//! Which of the new model's errors the source did not have, and where in the source they belong.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Migration;
use crate::schema::ShapeId;
use crate::{Finding, FindingKind, Severity, UntypedModel};

/// What an error is about, in upper case.
#[derive(PartialEq, Eq, Hash)]
enum Subject {
    /// Empty for the instance as a whole.
    Attribute(String),
    Rule(String),
    /// A rule by what it says, which outlasts a change of its label.
    Condition(String),
}

/// A record of the source. It is small, since there is one for each instance.
#[derive(Clone, Copy)]
struct Origin {
    /// 0 if it has none.
    line: u32,
    shape: ShapeId,
}

pub(super) struct Verdicts {
    /// The errors that the source had, and those that are reported already.
    known: FxHashSet<(Option<u64>, Subject)>,
    file: Option<Arc<str>>,
    /// Those of the instances that keep their names, in the order of the new file.
    kept: Vec<Origin>,
    /// For each further instance, the instance whose MAP made it.
    further: Vec<(u64, Origin)>,
    entities: FxHashMap<ShapeId, Box<str>>,
}

impl Verdicts {
    pub fn of_source(migration: &Migration, model: &UntypedModel) -> Self {
        let (old, new, plan) = (model.tables(), &*migration.to.0, &*migration.plan);
        let successor = |owner: &str| {
            let entity = || Some(&new[(*plan.entities.get(old.entity_named(owner)?.0 as usize)?)?].name);
            let ty = old.type_keywords.get(owner.to_ascii_uppercase().as_bytes());
            entity().or_else(|| Some(&new[(*plan.types.get(ty?.0 as usize)?)?].name))
        };
        let mut known = FxHashSet::default();
        for finding in model.validate().findings().iter().filter(|it| it.severity == Severity::Error) {
            known.extend(subjects(finding, &old.name).into_iter().map(|subject| (finding.instance, subject)));
            let renamed = finding.rule.as_ref().and_then(|it| it.split_once('.'));
            let renamed = renamed.and_then(|(owner, label)| Some(format!("{}.{label}", successor(owner)?)));
            known.extend(renamed.map(|rule| (finding.instance, Subject::Rule(rule.to_ascii_uppercase()))));
        }
        let (kept, further, entities) = (Vec::with_capacity(model.len()), Vec::new(), FxHashMap::default());
        Self { known, file: model.file.clone(), kept, further, entities }
    }

    pub fn was_faulty(&self, instance: u64, attribute: &str) -> bool {
        self.known.contains(&(Some(instance), Subject::Attribute(attribute.to_ascii_uppercase())))
    }

    /// Keeps an error in this attribute of the new model from being reported.
    pub fn excuse(&mut self, instance: u64, attribute: &str) {
        self.known.insert((Some(instance), Subject::Attribute(attribute.to_ascii_uppercase())));
    }

    pub fn note_record(&mut self, model: &UntypedModel, index: u32) {
        let origin = self.origin(model, index);
        self.kept.push(origin);
    }

    pub fn note_further(&mut self, model: &UntypedModel, maker: u32) {
        let origin = self.origin(model, maker);
        self.further.push((model.name_of(maker), origin));
    }

    fn origin(&mut self, model: &UntypedModel, index: u32) -> Origin {
        let shape = model.row(index).1.shape;
        self.entities.entry(shape).or_insert_with(|| model.shape(shape).name.clone());
        Origin { line: model.line_of(index).and_then(|line| line.try_into().ok()).unwrap_or(0), shape }
    }

    /// Validates the new model, and returns the number of verdicts.
    pub fn add_new_errors(self, model: &UntypedModel, findings: &mut Vec<Finding>) -> u64 {
        let report = model.validate();
        let evaluations = report.rules_evaluated();
        for mut finding in report.into_findings().into_iter().filter(|it| it.severity == Severity::Error) {
            let subjects = subjects(&finding, model.schema().name());
            if subjects.into_iter().any(|subject| self.known.contains(&(finding.instance, subject))) {
                continue;
            }
            let mut subject = "after the migration".to_owned();
            (finding.kind, finding.file, finding.line) = (FindingKind::Migration, self.file.clone(), None);
            if let Some(instance) = finding.instance.and_then(|name| model.instance(name)) {
                let origin = self.kept.get(instance.index as usize).copied().unwrap_or_else(|| {
                    let (maker, origin) = self.further[instance.index as usize - self.kept.len()];
                    subject = format!("in the {} that its MAP makes", instance.entity_name());
                    finding.instance = Some(maker);
                    origin
                });
                finding.line = (origin.line > 0).then_some(origin.line.into());
                finding.entity = Some(self.entities[&origin.shape].to_string());
            }
            finding.message = format!("{subject}, {}", finding.message);
            findings.push(finding);
        }
        evaluations
    }
}

fn subjects(finding: &Finding, schema: &str) -> Vec<Subject> {
    let Some(rule) = &finding.rule else {
        return vec![Subject::Attribute(finding.attribute.as_deref().unwrap_or_default().to_ascii_uppercase())];
    };
    let label = rule.rsplit('.').next().unwrap_or_default().to_ascii_uppercase();
    let condition = finding.express.as_deref().map(|text| {
        let text: String = text.split_whitespace().collect::<String>().to_ascii_uppercase();
        let text = text.strip_prefix(&format!("{label}:")).unwrap_or(&text);
        Subject::Condition(text.replace(&format!("'{}.", schema.to_ascii_uppercase()), "'"))
    });
    condition.into_iter().chain([Subject::Rule(rule.to_ascii_uppercase())]).collect()
}
