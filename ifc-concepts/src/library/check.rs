//! Checking a model's sets against their definitions.

use std::collections::HashMap;

use express_runtime::{
    ErrorKind, Finding, FindingKind, Instance, Report, Result, Severity, UntypedModel, ValidateOptions, reflect,
};

use super::read::without_slip;
use super::{Counterparts, PropertyLibrary, PropertyTemplate, SetTemplate};
use crate::names::{ByName, name};
use crate::nearest;
use crate::properties::{Class, Content, Datum, sets};

const SETS_PER_JOB: usize = 256;
/// The most values that a message lists.
const LISTED: usize = 12;

impl PropertyLibrary {
    /// Checks the names, owners and values of a model's sets, and adds the findings to `report`. A finding's rule is
    /// `Set` or `Set.Property`, and the options waive or skip it by that name.
    /// A model of another schema than the library was read for is an error.
    pub fn check(&self, model: &UntypedModel, options: &ValidateOptions<'_>, report: &mut Report) -> Result<()> {
        if !reflect::is_same(&self.schema, model.schema()) {
            let message = format!("the library was read for another schema, {}", self.schema.name());
            return Err(reflect::model_error(model, ErrorKind::Schema, &message));
        }
        let all: Vec<_> = sets::LISTS.iter().flat_map(|list| list.all(model)).collect();
        let counterparts = Counterparts::new(&self.schema);
        let shares = reflect::share(model, all.chunks(SETS_PER_JOB).enumerate(), |jobs| {
            let mut checker = Checker {
                library: self,
                counterparts: &counterparts,
                hints: HashMap::new(),
                findings: Vec::new(),
                verdicts: 0,
            };
            let run = |(number, sets): (usize, &[Instance<'_>])| {
                sets.iter().for_each(|&set| checker.set(set, options));
                (number, std::mem::take(&mut checker.findings), std::mem::take(&mut checker.verdicts))
            };
            jobs.map(run).collect::<Vec<_>>()
        });
        let mut jobs: Vec<_> = shares.into_iter().flatten().collect();
        jobs.sort_by_key(|job| job.0);
        let verdicts = jobs.iter().map(|job| job.2).sum();
        report.merge(jobs.into_iter().flat_map(|job| job.1).collect(), verdicts, options);
        Ok(())
    }

    /// Whether a finding could have a rule of this name, in any letter case.
    #[doc(hidden)]
    pub fn may_report(&self, rule: &str) -> bool {
        let set = rule.split('.').next().unwrap_or(rule).to_ascii_lowercase();
        self.reserved.iter().any(|prefix| set.starts_with(&prefix.to_ascii_lowercase()))
            || self.sets.keys().any(|name| name.eq_ignore_ascii_case(&set))
    }
}

struct Checker<'a> {
    library: &'a PropertyLibrary,
    counterparts: &'a Counterparts,
    /// By rule, since an exporter makes the same mistake for every element.
    hints: HashMap<String, String>,
    findings: Vec<Finding>,
    verdicts: u64,
}

impl Checker<'_> {
    /// What cannot be read is passed over, since validation reports it.
    fn set(&mut self, set: Instance<'_>, options: &ValidateOptions<'_>) {
        let (Ok(name), Some(list), library) = (sets::set_name(set), sets::list_of(set), self.library) else { return };
        let template = library.sets.get(&*name);
        let reserved = library.reserved.iter().find(|prefix| name.starts_with(**prefix));
        if template.is_none() && !library.reserves(&name) || options.skips(&name) {
            return;
        }
        self.verdicts += 1;
        let Some(template) = template else {
            let hint = self.hint(&name, &name, library.sets.keys());
            let (schema, prefix) = (library.schema.name(), reserved.unwrap_or(&""));
            let because =
                format!("{name} is no set of {schema}, which keeps the names that start with {prefix} for its own");
            return self.report(set, &name, format!("{name}{} is not defined{hint}", of_owners(set)), because);
        };
        for owner in sets::owners(set) {
            self.verdicts += 1;
            if let Some(objection) = library.objection(template, owner, self.counterparts) {
                self.report(
                    owner,
                    &name,
                    format!("{name} ({set}) does not apply to {owner:?}"),
                    format!("{name} {objection}"),
                );
            }
        }
        if reserved == Some(&"Qto_") && set.is_of(sets::QUANTITIES) {
            self.method_of_measurement(set, template);
        }
        self.properties(set, &name, set.members(list), &template.properties);
    }

    fn method_of_measurement(&mut self, set: Instance<'_>, template: &SetTemplate) {
        let Ok(method) = set.text(name!(IfcElementQuantity.MethodOfMeasurement)) else { return };
        self.verdicts += 1;
        if method.as_deref() != Some("BaseQuantities") {
            let message =
                format!("{}{} must have the MethodOfMeasurement 'BaseQuantities'", template.name, of_owners(set));
            let because =
                method.map_or("MethodOfMeasurement is unset".to_owned(), |it| format!("MethodOfMeasurement is '{it}'"));
            self.report(set, &format!("{}.MethodOfMeasurement", template.name), message, because);
        }
    }

    fn properties(
        &mut self,
        set: Instance<'_>,
        path: &str,
        members: Vec<Instance<'_>>,
        templates: &[PropertyTemplate],
    ) {
        // With no templates at all, the library has a gap.
        for property in members.into_iter().filter(|_| !templates.is_empty()) {
            let (Some(class), Ok(name)) = (Class::of(property), sets::property_name(property)) else { continue };
            // Validation reports a name that is unset.
            if name.is_empty() && matches!(crate::names::at(property, 0), Ok(express_runtime::Value::Unset)) {
                continue;
            }
            self.verdicts += 1;
            let rule = || format!("{path}.{name}");
            let Some(template) = templates.iter().find(|it| it.name == name) else {
                let names = templates.iter().map(|it| &it.name);
                let message =
                    format!("{path}{} has no property {name}{}", of_owners(set), self.hint(&rule(), &name, names));
                self.report(property, &rule(), message, format!("{name} is not a property of {path}"));
                continue;
            };
            let fault = match (template.class, Content::of(property)) {
                (Some(declared), _) if declared != class => Some((
                    format!("must be an {}", declared.value().entity),
                    format!("is an {}", property.entity_name()),
                )),
                (_, Ok(Content::Complex(parts))) => {
                    self.properties(set, &rule(), parts, &template.parts);
                    None
                }
                (_, Ok(content)) => self.content(content, template),
                (_, Err(_)) => None,
            };
            if let Some((fault, found)) = fault {
                self.report(
                    property,
                    &rule(),
                    format!("{}{} {fault}", rule(), of_owners(set)),
                    format!("{name} {found}"),
                );
            }
        }
    }

    /// The first fault among a property's values, as what is wanted and what is found.
    fn content(&self, content: Content<'_>, template: &PropertyTemplate) -> Option<(String, String)> {
        let value =
            |datum: &Datum<'_>, column: usize| self.value(datum, template.types[column].as_deref(), &template.items);
        match content {
            Content::Single(datum) => value(&datum, 0),
            Content::List(data) => data.iter().find_map(|it| value(it, 0)),
            Content::Bounded(range) => {
                [range.lower, range.upper, range.set_point].iter().flatten().find_map(|it| value(it, 0))
            }
            Content::Table(rows) => rows.iter().find_map(|(from, to)| value(from, 0).or_else(|| value(to, 1))),
            Content::Complex(_) => None,
        }
    }

    fn value(&self, datum: &Datum<'_>, declared: Option<&str>, items: &[String]) -> Option<(String, String)> {
        let schema = &self.library.schema;
        if let Some(target) = datum.value.as_instance() {
            let declared = declared.filter(|it| !reflect::is_untyped(target) && !target.is_a(it))?;
            return Some((format!("must refer to an {declared}"), format!("refers to {target:?}")));
        }
        let names = || reflect::type_names(schema, &datum.type_name);
        let written = names().next()?;
        if let Some(declared) = declared.filter(|&declared| items.is_empty() && names().all(|it| it != declared)) {
            return Some((format!("must be an {declared}"), format!("is an {written}")));
        }
        let text = Some(&datum.value).filter(|_| !items.is_empty())?.to_string();
        let wanted = || format!("must be one of {}{}", listed(items.iter()), hint(&text, items.iter()));
        (!items.iter().any(|item| item == without_slip(&text)))
            .then(|| (wanted(), format!("is '{text}', which its enumeration does not list")))
    }

    fn hint<'n>(&mut self, rule: &str, name: &str, names: impl Iterator<Item = &'n String>) -> String {
        self.hints.entry(rule.to_owned()).or_insert_with(|| hint(name, names)).clone()
    }

    fn report(&mut self, instance: Instance<'_>, rule: &str, message: String, because: String) {
        let mut finding = Finding::about(instance, Severity::Error, FindingKind::Property, message);
        (finding.rule, finding.because) = (Some(rule.to_owned()), Some(because));
        self.findings.push(finding);
    }
}

/// ` of #12 IfcWall`, with a count of the others.
fn of_owners(set: Instance<'_>) -> String {
    match &sets::owners(set)[..] {
        [] => String::new(),
        [only] => format!(" of {only:?}"),
        [first, others @ ..] => format!(" of {first:?} and {} more", others.len()),
    }
}

fn listed<'n>(names: impl ExactSizeIterator<Item = &'n String>) -> String {
    let more = names.len().saturating_sub(LISTED);
    let names = names.take(LISTED).map(String::as_str).collect::<Vec<_>>().join(", ");
    if more == 0 { names } else { format!("{names} and {more} more") }
}

fn hint<'n>(name: &str, names: impl Iterator<Item = &'n String>) -> String {
    nearest::hint(name, names.map(String::as_str))
}
