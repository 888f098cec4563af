//! Checking a model's sets against their definitions.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use express_runtime::{
    ErrorKind, Finding, FindingKind, Instance, Report, Result, Severity, UntypedModel, ValidateOptions, reflect,
};

use super::hints::{Among, Hints};
use super::read::without_slip;
use super::{Counterparts, PropertyLibrary, PropertyTemplate, SetTemplate};
use crate::names::{ByName, name};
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
                indexes: HashMap::new(),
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
        let (mut hints, mut faulty_templates) = (Hints::default(), HashSet::new());
        let findings = jobs.into_iter().flat_map(|job| job.1).filter_map(|(mut finding, unknown)| {
            finding.message.extend(unknown.map(|(name, among)| hints.get(name, among)));
            (finding.severity == Severity::Error || faulty_templates.insert(finding.rule.clone())).then_some(finding)
        });
        report.merge(findings.collect(), verdicts, options);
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

/// A name that the library lacks, for which the message is to suggest another.
type Unknown<'a> = Option<(String, Among<'a>)>;

/// What is wrong with a property's class or with one of its values. Each text follows the property's name.
struct Fault<'a> {
    wanted: String,
    found: String,
    unknown: Unknown<'a>,
}

struct Checker<'a> {
    library: &'a PropertyLibrary,
    counterparts: &'a Counterparts,
    /// Lists of templates by their address, and then by name.
    indexes: HashMap<usize, HashMap<&'a str, &'a PropertyTemplate>>,
    findings: Vec<(Finding, Unknown<'a>)>,
    verdicts: u64,
}

/// A set under check.
struct Holder<'m> {
    set: Instance<'m>,
    /// What its template says.
    is_for_quantities: Option<bool>,
    owners: OnceCell<String>,
}

impl Holder<'_> {
    /// ` of #12 IfcWall`, with a count of the others.
    fn of_owners(&self) -> &str {
        self.owners.get_or_init(|| match &sets::owners(self.set)[..] {
            [] => String::new(),
            [only] => format!(" of {only:?}"),
            [first, others @ ..] => format!(" of {first:?} and {} more", others.len()),
        })
    }

    /// Whether a template asks for what the set cannot hold, such as a single value among quantities.
    fn refutes(&self, template: &PropertyTemplate) -> bool {
        let holds_quantities = self.set.is_of(sets::QUANTITIES);
        let is_misplaced = match (template.class, &template.types[0]) {
            (Some(class), _) => class.is_quantity() != holds_quantities,
            (None, declared) => holds_quantities && declared.as_ref().is_some_and(|it| Class::of_measure(it).is_none()),
        };
        is_misplaced && self.is_for_quantities == Some(holds_quantities)
    }
}

impl<'a> Checker<'a> {
    /// What cannot be read is passed over, since validation reports it.
    fn set(&mut self, set: Instance<'_>, options: &ValidateOptions<'_>) {
        let (Ok(name), Some(list), library) = (sets::set_name(set), sets::list_of(set), self.library) else { return };
        let template = library.sets.get(&*name);
        let reserved = library.reserved.iter().find(|prefix| name.starts_with(**prefix));
        if template.is_none() && !library.reserves(&name) || options.skips(&name) {
            return;
        }
        self.verdicts += 1;
        let is_for_quantities =
            template.and_then(|it| it.is_for_quantities).or(name.starts_with("Qto_").then_some(true));
        let holder = Holder { set, is_for_quantities, owners: OnceCell::new() };
        let Some(template) = template else {
            let (schema, prefix) = (library.schema.name(), reserved.unwrap_or(&""));
            let because =
                format!("{name} is no set of {schema}, which keeps the names that start with {prefix} for its own");
            let finding = error(set, &name, format!("{name}{} is not defined", holder.of_owners()), because);
            return self.findings.push((finding, Some((name.into_owned(), Among::Sets(library)))));
        };
        for owner in sets::owners(set) {
            self.verdicts += 1;
            if let Some(objection) = library.objection(template, owner, self.counterparts) {
                let message = format!("{name} ({set}) does not apply to {owner:?}");
                self.findings.push((error(owner, &name, message, format!("{name} {objection}")), None));
            }
        }
        if reserved == Some(&"Qto_") && set.is_of(sets::QUANTITIES) {
            self.method_of_measurement(&holder, template);
        }
        self.properties(&holder, &name, set.members(list), &template.properties);
    }

    fn method_of_measurement(&mut self, holder: &Holder<'_>, template: &SetTemplate) {
        let Ok(method) = holder.set.text(name!(IfcElementQuantity.MethodOfMeasurement)) else { return };
        self.verdicts += 1;
        if method.as_deref() != Some("BaseQuantities") {
            let (name, found) = (&template.name, method.map_or("unset".to_owned(), |it| format!("'{it}'")));
            let message = format!("{name}{} must have the MethodOfMeasurement 'BaseQuantities'", holder.of_owners());
            let because = format!("MethodOfMeasurement is {found}; it must be 'BaseQuantities'");
            let finding = error(holder.set, &format!("{name}.MethodOfMeasurement"), message, because);
            self.findings.push((finding.grouped_under("MethodOfMeasurement must be 'BaseQuantities'"), None));
        }
    }

    fn template(&mut self, templates: &'a [PropertyTemplate], name: &str) -> Option<&'a PropertyTemplate> {
        let index = || templates.iter().rev().map(|it| (&*it.name, it)).collect();
        self.indexes.entry(templates.as_ptr().addr()).or_insert_with(index).get(name).copied()
    }

    fn properties(
        &mut self,
        holder: &Holder<'_>,
        path: &str,
        members: Vec<Instance<'_>>,
        templates: &'a [PropertyTemplate],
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
            let Some(template) = self.template(templates, &name) else {
                let message = format!("{path}{} has no property {name}", holder.of_owners());
                let because = format!(
                    "{name} is not a property of {path}, which has {}",
                    listed(templates.iter().map(|it| &it.name))
                );
                let unknown = Some((name.to_string(), Among::Properties(templates)));
                self.findings.push((error(property, &rule(), message, because), unknown));
                continue;
            };
            let fault = match (template.class, Content::of(property)) {
                _ if holder.refutes(template) => {
                    let because =
                        format!("the library's template of {name} does not suit an {}", holder.set.entity_name());
                    let mut finding = error(property, &rule(), format!("{} was not checked", rule()), because);
                    (finding.severity, finding.kind) = (Severity::Warning, FindingKind::NotEvaluated);
                    self.findings.push((finding, None));
                    None
                }
                (Some(declared), _) if declared != class => Some(Fault {
                    wanted: format!("must be an {}", declared.value().entity),
                    found: format!("is an {}", property.entity_name()),
                    unknown: None,
                }),
                (_, Ok(Content::Complex(parts))) => {
                    self.properties(holder, &rule(), parts, &template.parts);
                    None
                }
                (_, Ok(content)) => self.content(content, template),
                (_, Err(_)) => None,
            };
            if let Some(Fault { wanted, found, unknown }) = fault {
                let message = format!("{}{} {wanted}", rule(), holder.of_owners());
                let finding = error(property, &rule(), message, format!("{name} {found}; it {wanted}"));
                // An exporter writes a property alike in every set, so that is one cause.
                self.findings.push((finding.grouped_under(&format!("{name} {wanted}")), unknown));
            }
        }
    }

    /// The first fault among a property's values.
    fn content(&self, content: Content<'_>, template: &'a PropertyTemplate) -> Option<Fault<'a>> {
        let value = |datum: &Datum<'_>, column: usize| self.value(datum, template.types[column].as_deref(), template);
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

    fn value(&self, datum: &Datum<'_>, declared: Option<&str>, template: &'a PropertyTemplate) -> Option<Fault<'a>> {
        let (schema, items) = (&self.library.schema, &template.items);
        if let Some(target) = datum.value.as_instance() {
            let declared = declared.filter(|it| !reflect::is_untyped(target) && !target.is_a(it))?;
            return Some(Fault {
                wanted: format!("must refer to an {declared}"),
                found: format!("refers to {target:?}"),
                unknown: None,
            });
        }
        let names = || reflect::type_names(schema, &datum.type_name);
        let written = names().next()?;
        if let Some(declared) = declared.filter(|&declared| items.is_empty() && names().all(|it| it != declared)) {
            return Some(Fault {
                wanted: format!("must be an {declared}"),
                found: format!("is an {written}"),
                unknown: None,
            });
        }
        let text = Some(&datum.value).filter(|_| !items.is_empty())?.to_string();
        (!template.all_items().any(|item| item == without_slip(&text))).then(|| Fault {
            wanted: format!("must be one of {}", listed(items.iter())),
            found: format!("is '{text}'"),
            unknown: Some((text, Among::Items(items))),
        })
    }
}

fn error(instance: Instance<'_>, rule: &str, message: String, because: String) -> Finding {
    let mut finding = Finding::about(instance, Severity::Error, FindingKind::Property, message);
    (finding.rule, finding.because) = (Some(rule.to_owned()), Some(because));
    finding
}

fn listed<'n>(names: impl ExactSizeIterator<Item = &'n String>) -> String {
    let more = names.len().saturating_sub(LISTED);
    let names = names.take(LISTED).map(String::as_str).collect::<Vec<_>>().join(", ");
    if more == 0 { names } else { format!("{names} and {more} more") }
}
