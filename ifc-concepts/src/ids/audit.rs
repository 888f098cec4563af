//! What in an IDS cannot match, by the schema and the official property sets alone.

use std::collections::BTreeSet;

use express_runtime::reflect::{self, EntityId, Named, Underlying};
use express_runtime::{Schema, Severity};

use super::check::candidates;
use super::constraint::{Constraint, number};
use super::entities::Entities;
use super::facets::{Attribute, Entity, Facet, Property};
use super::scalar::listed;
use super::specification::{Cardinality, Specification, release_of};
use crate::PropertyLibrary;
use crate::document::excerpt;
use crate::library::PropertyTemplate;
use crate::nearest::hint;

/// Each with its offset in the file, in that order.
pub(super) type Remarks = BTreeSet<(usize, Severity, String)>;

/// A search for a near name reads every name, so only so many remarks get one.
const HINTED: usize = 200;

pub(super) fn run(all: &[Specification], schema: &Schema, library: Option<&PropertyLibrary>) -> Remarks {
    let mut auditor = Auditor { schema, library, entities: &Entities::new(schema), remarks: Remarks::new() };
    let release = release_of(schema.name());
    for specification in all.iter().filter(|it| release.is_none_or(|release| it.releases.contains(&release))) {
        let subjects = candidates(specification, schema, auditor.entities);
        let required = specification.requirements.iter().map(|it| (&it.facet, it.cardinality));
        for (facet, cardinality) in
            specification.applicability.iter().map(|it| (it, Cardinality::Required)).chain(required)
        {
            match facet {
                Facet::Entity(facet) => {
                    auditor.entity(facet, Some(&subjects[..]).filter(|_| cardinality == Cardinality::Required))
                }
                Facet::PartOf(facet) => auditor.entity(&facet.entity, None),
                Facet::Attribute(facet) => auditor.attribute(facet, &subjects),
                Facet::Property(facet) => auditor.property(facet),
                Facet::Classification(_) | Facet::Material(_) => {}
            }
        }
    }
    auditor.remarks
}

struct Auditor<'a> {
    schema: &'a Schema,
    library: Option<&'a PropertyLibrary>,
    entities: &'a Entities,
    remarks: Remarks,
}

/// One choice that cannot match is only a warning while another can.
fn severity(is_hopeless: bool) -> Severity {
    if is_hopeless { Severity::Error } else { Severity::Warning }
}

impl Auditor<'_> {
    fn remark(&mut self, offset: usize, severity: Severity, message: String) {
        self.remarks.insert((offset, severity, message));
    }

    fn hint<'n>(&self, name: &str, names: impl Iterator<Item = &'n str>) -> String {
        if self.remarks.len() < HINTED { hint(name, names) } else { String::new() }
    }

    fn names(&self, entities: &[EntityId]) -> String {
        listed(entities.iter().map(|&it| reflect::entity_name(self.schema, it)))
    }

    fn entity(&mut self, facet: &Entity, subjects: Option<&[EntityId]>) {
        let (schema, offset, release) = (self.schema, facet.name.offset, self.schema.name());
        let is_concrete = |entity: &EntityId| !Named::Entity(*entity).is_abstract(schema);
        let mut matching: Vec<_> = self.entities.matching(&facet.name).into_iter().filter(is_concrete).collect();
        for name in facet.name.written() {
            let message = match self.entities.named(name) {
                [] => format!("{release} has no entity `{}`{}", excerpt(name), self.hint(name, self.entities.names())),
                named if named.iter().any(is_concrete) => continue,
                _ => format!("{name} is abstract in {release}, and an entity facet does not match subtypes"),
            };
            self.remark(offset, severity(matching.is_empty()), message);
        }
        if matching.is_empty() {
            if facet.name.written().is_empty() {
                self.remark(offset, Severity::Error, format!("no entity of {release} is {}", facet.name.words));
            }
            return;
        }
        if let Some(subjects) =
            subjects.filter(|all| !all.is_empty() && !matching.iter().any(|it| all.binary_search(it).is_ok()))
        {
            let message =
                format!("the specification applies to {}, which is never {}", self.names(subjects), facet.words());
            self.remark(offset, Severity::Error, message);
        }
        let Some(wanted) = &facet.predefined_type else { return };
        let names = self.names(&matching);
        let type_of = |&it: &EntityId| reflect::entity(schema, &format!("{}Type", reflect::entity_name(schema, it)));
        let types: Vec<_> = matching.iter().filter_map(type_of).collect();
        matching.extend(
            types.into_iter().chain(facet.name.written().iter().filter_map(|it| self.entities.type_behind(it))),
        );
        self.predefined_type(wanted, &matching, &names);
    }

    fn predefined_type(&mut self, wanted: &Constraint, entities: &[EntityId], names: &str) {
        let (schema, release) = (self.schema, self.schema.name());
        let attributes = |name| entities.iter().filter_map(move |&it| reflect::attribute(schema, it, name));
        let items: BTreeSet<_> = attributes("PredefinedType").flat_map(|it| reflect::items(schema, it)).collect();
        let has_text =
            ["ObjectType", "ElementType", "ProcessType", "ResourceType"].into_iter().flat_map(attributes).count() > 0;
        let may_be_own = has_text && (items.is_empty() || items.contains("USERDEFINED"));
        let is_hopeless = !may_be_own && !items.iter().any(|it| wanted.accepts_text(it));
        for name in wanted.written().iter().filter(|it| !items.contains(it.as_str())) {
            let own = if may_be_own { ", so only a user-defined type can match" } else { "" };
            let hint = self.hint(name, items.iter().copied());
            let message = format!("{names} has no predefined type `{}` in {release}{own}{hint}", excerpt(name));
            self.remark(wanted.offset, severity(is_hopeless), message);
        }
        if is_hopeless && wanted.written().is_empty() {
            let message = format!("no predefined type of {names} in {release} is {}", wanted.words);
            self.remark(wanted.offset, Severity::Error, message);
        }
    }

    fn attribute(&mut self, facet: &Attribute, subjects: &[EntityId]) {
        let (schema, release) = (self.schema, self.schema.name());
        // With no subjects, the name is held against the whole schema.
        let owners = if subjects.is_empty() { reflect::entities(schema).collect() } else { subjects.to_vec() };
        let all: Vec<_> = owners.iter().flat_map(|&it| reflect::explicit(schema, it)).collect();
        let matching: BTreeSet<_> =
            all.iter().filter(|it| facet.name.accepts_text(it.name)).map(|it| it.type_name).collect();
        let whose = if subjects.is_empty() { "any entity".to_owned() } else { self.names(subjects) };
        let known: BTreeSet<_> = all.iter().map(|it| it.name).collect();
        for name in facet.name.written().iter().filter(|it| !known.contains(it.as_str())) {
            let hint = self.hint(name, known.iter().copied());
            let message = format!("`{}` is no explicit attribute of {whose} in {release}{hint}", excerpt(name));
            self.remark(facet.name.offset, severity(matching.is_empty()), message);
        }
        if matching.is_empty() && facet.name.written().is_empty() {
            let message = format!("no explicit attribute of {whose} in {release} is {}", facet.name.words);
            self.remark(facet.name.offset, Severity::Error, message);
        }
        let (Some(value), 1, Some(type_name)) = (&facet.value, matching.len(), matching.first()) else { return };
        if reflect::entity(schema, type_name).is_some() || type_name.contains(" OF ") {
            let message = format!("{} holds an instance or a list, which no value can match", facet.name.as_name());
            return self.remark(value.offset, Severity::Error, message);
        }
        let slot = all.iter().find(|it| facet.name.accepts_text(it.name));
        let items = slot.map(|it| reflect::items(schema, it.attribute)).unwrap_or_default();
        if !items.is_empty() && !items.iter().any(|it| value.accepts_text(it)) {
            self.remark(
                value.offset,
                Severity::Error,
                format!("no item of {type_name} in {release} is {}", value.words),
            );
        }
        self.value(value, type_name);
    }

    /// Whether a constraint's values have the form of a type's.
    fn value(&mut self, value: &Constraint, type_name: &str) {
        let (form, is_valid): (_, fn(&str) -> bool) = match reflect::underlying(self.schema, type_name) {
            Some(Underlying::Integer) => ("an integer", |it| it.trim().parse::<i64>().is_ok()),
            Some(Underlying::Real) => ("a number", |it| number(it).is_some()),
            Some(Underlying::Boolean | Underlying::Logical) => {
                ("true or false", |it| ["true", "false", "1", "0"].contains(&it))
            }
            _ => return,
        };
        if !value.patterns.is_empty() || !value.lengths.is_empty() {
            let message = format!("an {type_name} is {form}, and a pattern or a length matches only text");
            self.remark(value.offset, Severity::Error, message);
        }
        let is_hopeless = !value.written().iter().any(|it| is_valid(it));
        for text in value.written().iter().filter(|it| !is_valid(it)) {
            let message = format!("an {type_name} is {form}, so `{}` cannot match", excerpt(text));
            self.remark(value.offset, severity(is_hopeless), message);
        }
    }

    fn property(&mut self, facet: &Property) {
        let (schema, release) = (self.schema, self.schema.name());
        if let Some((name, offset)) = &facet.data_type {
            let is_type = |it: &Named| matches!(it, Named::Type(_)) && !it.is_abstract(schema);
            if Named::find(schema, name).filter(is_type).is_none() {
                let hint =
                    self.hint(name, Named::all(schema).filter(is_type).map(|it| it.name(schema))).to_ascii_uppercase();
                let hint = hint.replace("DID YOU MEAN", "did you mean");
                return self.remark(
                    *offset,
                    Severity::Error,
                    format!("{release} has no data type `{}`{hint}", excerpt(name)),
                );
            }
            facet.value.iter().for_each(|value| self.value(value, name));
        }
        let Some(library) = self.library else { return };
        for set_name in facet.set.written() {
            let Some(set) = library.set(set_name) else {
                if library.reserves(set_name) {
                    let hint = self.hint(set_name, library.sets().map(|it| &*it.name));
                    let message = format!("{release} defines no set `{}`{hint}", excerpt(set_name));
                    self.remark(facet.set.offset, Severity::Warning, message);
                }
                continue;
            };
            let defined: Vec<_> = set.properties.iter().filter(|it| facet.name.accepts_text(&it.name)).collect();
            defined.iter().for_each(|it| self.template(facet, set_name, it));
            if defined.is_empty() && !set.properties.is_empty() {
                let hint = facet.name.only().map(|it| self.hint(it, set.properties.iter().map(|it| &*it.name)));
                let message = format!(
                    "{set_name} has no property {} in {release}{}",
                    facet.name.as_name(),
                    hint.unwrap_or_default()
                );
                self.remark(facet.name.offset, Severity::Warning, message);
            }
        }
    }

    /// A model that follows the official definition cannot meet a facet that departs from it.
    fn template(&mut self, facet: &Property, set: &str, template: &PropertyTemplate) {
        let place = format!("{} in {set} of {}", template.name, self.schema.name());
        if let (Some((wanted, offset)), Some(declared)) = (&facet.data_type, &template.types[0])
            && !template.types.iter().flatten().any(|it| it.eq_ignore_ascii_case(wanted))
            // The items of an enumeration are labels, whatever type its template names.
            && (template.items.is_empty() || wanted != "IFCLABEL")
        {
            self.remark(*offset, Severity::Warning, format!("{place} is an {declared}, not an {wanted}"));
        }
        let is_unlisted =
            |value: &&Constraint| !template.items.is_empty() && !template.all_items().any(|it| value.accepts_text(it));
        if let Some(value) = facet.value.as_ref().filter(is_unlisted) {
            let message = format!("{place} is one of {}, so it is never {}", listed(&template.items), value.words);
            self.remark(value.offset, Severity::Warning, message);
        }
    }
}
