//! Puts what pages say into the IR's documentation.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::reader::{Declared, Group, Member, Subject};
use super::words::Cursor;
use crate::ir::{
    AlgorithmId, AttributeId, ConstantId, Documentation, EntityId, GlobalRuleId, Ir, NamedKind, RuleId, TypeId,
};
use crate::source::FileId;

/// A declaration that a page can be about.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    Rule(GlobalRuleId),
    Constant(ConstantId),
}

/// An IR's declarations by name, each with the text that declares it.
pub(super) struct Index(HashMap<String, (Target, FileId)>);

impl Index {
    pub fn new(ir: &Ir) -> Self {
        let entities = ir.entities.iter().map(|(id, e)| (&e.name, Target::Entity(id), e.span));
        let types = ir.types.iter().map(|(id, t)| (&t.name, Target::Type(id), t.span));
        let algorithms = ir.algorithms.iter().filter(|(_, algorithm)| algorithm.parent.is_none());
        let algorithms = algorithms.map(|(id, a)| (&a.name, Target::Algorithm(id), a.span));
        let rules = ir.global_rules.iter().map(|(id, r)| (&r.name, Target::Rule(id), r.span));
        let constants = ir.constants.iter().map(|(id, c)| (&c.name, Target::Constant(id), c.span));
        let mut index = HashMap::new();
        for (name, target, span) in entities.chain(types).chain(algorithms).chain(rules).chain(constants) {
            index.entry(name.to_ascii_lowercase()).or_insert((target, span.file));
        }
        Index(index)
    }

    pub fn target(&self, name: &str) -> Option<Target> {
        self.0.get(&name.to_ascii_lowercase()).map(|entry| entry.0)
    }

    pub fn file_of(&self, name: &str) -> Option<FileId> {
        self.0.get(&name.to_ascii_lowercase()).map(|entry| entry.1)
    }

    pub fn declared(&self, ir: &Ir, name: &str) -> Declared {
        match self.target(name) {
            Some(Target::Entity(id)) => Declared::of_entity(ir, &ir[id]),
            Some(Target::Type(id)) => Declared::of_type(ir, &ir[id]),
            _ => Declared::default(),
        }
    }

    pub fn entity(&self, name: &str) -> Option<EntityId> {
        match self.target(name)? {
            Target::Entity(id) => Some(id),
            _ => None,
        }
    }
}

/// What happens to a definition that is there already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Precedence {
    /// It stays, after the new one.
    Add,
    Replace,
    /// It stays alone.
    Fill,
}

pub(super) struct Describer<'a> {
    pub ir: &'a mut Ir,
    pub index: &'a Index,
}

impl Describer<'_> {
    /// Describes a declaration and its own members.
    pub fn describe(&mut self, subject: &Subject, precedence: Precedence) {
        let Some(target) = self.index.target(&subject.name) else { return };
        let ir = &mut *self.ir;
        let (rules, documentation) = match target {
            Target::Entity(id) => (ir.entities[id].rules.clone(), &mut ir.entities[id].documentation),
            Target::Type(id) => (ir.types[id].rules.clone(), &mut ir.types[id].documentation),
            Target::Rule(id) => (ir.global_rules[id].rules.clone(), &mut ir.global_rules[id].documentation),
            Target::Algorithm(id) => (Vec::new(), &mut ir.algorithms[id].documentation),
            Target::Constant(id) => (Vec::new(), &mut ir.constants[id].documentation),
        };
        merge(documentation, &subject.documentation, precedence);

        let mut members = Members::of(subject);
        for rule in rules {
            self.describe_rule(rule, &mut members, precedence);
        }
        match target {
            Target::Entity(id) => self.describe_entity(id, subject, &mut members, precedence),
            Target::Type(id) => self.describe_items(id, subject, &mut members, precedence),
            _ => {}
        }
    }

    /// Gives inherited attributes the text that a subtype's page repeats, if they have none.
    pub fn describe_inherited(&mut self, subject: &Subject) {
        let Some(entity) = self.index.entity(&subject.name) else { return };
        let inherited = attributes_by_name(self.ir, entity);
        for row in subject.groups().flat_map(|group| &group.rows) {
            if let Some(&attribute) = inherited.get(&row.name.name.to_ascii_lowercase()) {
                let documentation = &mut self.ir.attributes[attribute].documentation;
                if documentation.text.is_empty() {
                    merge(documentation, &row.documentation, Precedence::Fill);
                }
            }
        }
    }

    fn describe_rule(&mut self, id: RuleId, members: &mut Members, precedence: Precedence) {
        let Some(found) = members.take(&self.ir[id].label, false) else { return };
        let mut found = found.clone();
        // Copied from some sites, a description runs on into the rule itself.
        let code = self.ir.text(self.ir[id].condition.span);
        if let Some(prose) = strip_code(&found.text, code) {
            found.text.truncate(prose.len());
        }
        merge(&mut self.ir.rules[id].documentation, &found, precedence);
    }

    fn describe_entity(&mut self, id: EntityId, subject: &Subject, members: &mut Members, precedence: Precedence) {
        for rule in &mut self.ir.entities[id].unique_rules {
            if let Some(found) = members.take(&rule.label, false) {
                merge(&mut rule.documentation, found, precedence);
            }
        }
        let own_rows = subject.groups().filter(|group| group.is_of(&subject.name));
        let mut rows = HashMap::new();
        for row in
            own_rows.flat_map(|group: &Group| &group.rows).filter(|row| row.documentation != Documentation::default())
        {
            rows.entry(row.name.name.to_ascii_lowercase()).or_insert(&row.documentation);
        }
        for &attribute in &self.ir.entities[id].attributes {
            let attribute = &mut self.ir.attributes[attribute];
            let in_table = rows.get(&attribute.name.to_ascii_lowercase()).copied();
            let listed = members.take(&attribute.name, true).or_else(|| members.take(&attribute.name, false));
            for found in in_table.into_iter().chain(listed) {
                merge(&mut attribute.documentation, found, precedence);
            }
        }
    }

    fn describe_items(&mut self, id: TypeId, subject: &Subject, members: &mut Members, precedence: Precedence) {
        let NamedKind::Enumeration(enumeration) = &mut self.ir.types[id].kind else { return };
        // Older pages explain the items in a list or a table within the definition.
        let mut in_prose = HashMap::new();
        for line in subject.documentation.text.lines() {
            let mut cursor = Cursor(line.trim_start_matches("- "));
            if let Some(name) =
                cursor.identifier().filter(|_| [":", "|", "-", "–", "="].iter().any(|s| cursor.symbol(s)))
            {
                in_prose.entry(name).or_insert(cursor.0.trim());
            }
        }
        for item in &mut enumeration.items {
            if let Some(found) = members.take(&item.name, false) {
                merge(&mut item.documentation, found, precedence);
            } else if let Some(&text) = in_prose.get(item.name.as_str()) {
                merge(
                    &mut item.documentation,
                    &Documentation { text: text.to_owned(), ..Default::default() },
                    precedence,
                );
            }
        }
    }
}

/// The descriptions of a subject's members that nothing has taken yet.
struct Members<'a>(HashMap<(String, bool), &'a Documentation>);

impl<'a> Members<'a> {
    fn of(subject: &'a Subject) -> Self {
        let entry =
            |member: &'a Member| ((member.name.to_ascii_lowercase(), member.is_attribute), &member.documentation);
        // Of two with one name, the first counts.
        Members(subject.members.iter().rev().map(entry).collect())
    }

    fn take(&mut self, name: &str, is_attribute: bool) -> Option<&'a Documentation> {
        self.0.remove(&(name.to_ascii_lowercase(), is_attribute))
    }
}

/// Every attribute that an entity has, as first declared, by its name in lower case.
pub(super) fn attributes_by_name(ir: &Ir, entity: EntityId) -> HashMap<String, AttributeId> {
    let attributes = ir[entity].lineage.iter().rev().flat_map(|&ancestor| &ir[ancestor].attributes);
    attributes.map(|&id| (ir[id].name.to_ascii_lowercase(), id)).collect()
}

/// `text` without the `code` that it ends with, however the two are spaced.
fn strip_code<'a>(mut text: &'a str, code: &str) -> Option<&'a str> {
    for c in code.chars().rev().filter(|c| !c.is_whitespace()) {
        text = text.trim_end().strip_suffix(c)?;
    }
    (text.is_empty() || text.ends_with('\n')).then(|| text.trim_end())
}

fn merge(into: &mut Documentation, new: &Documentation, precedence: Precedence) {
    if into.text.is_empty() || (precedence == Precedence::Replace && !new.text.is_empty()) {
        into.text.clone_from(&new.text);
    } else if precedence == Precedence::Add && !into.text.contains(&new.text) {
        into.text = format!("{}\n\n{}", new.text, into.text);
    }
    union(&mut into.history, &new.history, Clone::clone);
    union(&mut into.translations, &new.translations, Clone::clone);
    union(&mut into.concepts, &new.concepts, Clone::clone);
    union(&mut into.concept_texts, &new.concept_texts, |concept| (concept.name.clone(), concept.text.clone()));
    union(&mut into.property_sets, &new.property_sets, |set| set.name.clone());
}

fn union<T: Clone, K: Eq + Hash>(into: &mut Vec<T>, new: &[T], key: impl Fn(&T) -> K) {
    if !new.is_empty() {
        let mut seen: HashSet<_> = into.iter().map(&key).collect();
        into.extend(new.iter().filter(|item| seen.insert(key(item))).cloned());
    }
}
