//! The elements that are instances, or refer to one.

use std::ops::Range;

use super::Reader;
use super::records::Link;
use super::repetitions::Repetition;
use crate::schema::{AttributeKind, EntityId, ShapeId, TypeId, TypeKind};
use crate::text::excerpt;
use crate::xml::cursor::{Element, Tag};
use crate::xml::words::{values_at, write_keyword, write_word};
use crate::xml::{Fault, Member, Plan, RANK};

/// The instance that is being read: its name, and where its part of each of the reader's stacks starts.
#[derive(Clone, Copy)]
struct Open {
    name: u64,
    slots: usize,
    repeats: usize,
}

impl<'x, 's> Reader<'x, 's> {
    /// Reads an element whose name says `entity`, or that stands for an attribute of the type `declared`.
    /// Returns the instance's name.
    pub(super) fn instance(&mut self, element: Element<'x>, entity: Option<EntityId>, declared: Option<TypeId>) -> u64 {
        let has_content = !self.cursor.attributes.is_empty() || element.first_child.is_some();
        let target = element.reference.clone().filter(|_| element.id.is_none() || !has_content);
        let target = target.map(|id| self.records.name_of(id, element.offset));
        let (offset, rank) = (element.offset, element.path.and_then(|path| path.strip_prefix(RANK)?.parse().ok()));
        let name = match target {
            Some(name) if !has_content => {
                self.cursor.no_text(&element.text, offset);
                name
            }
            _ => {
                let outer = (self.inverse.take(), self.cursor.subject);
                let name = self.definition(element, entity, declared, target);
                (self.inverse, self.cursor.subject) = outer;
                name
            }
        };
        self.link(name, rank, offset);
        name
    }

    /// Within an inverse's element, has the instance `name` refer to that element's owner.
    pub(super) fn link(&mut self, name: u64, rank: Option<u32>, offset: usize) {
        if let Some((attribute, owner)) = self.inverse {
            self.records.links.push(Link { name, attribute, owner, rank, offset });
        }
    }

    /// `repeated` is the instance that the element refers to, besides having content.
    fn definition(
        &mut self,
        element: Element<'x>,
        entity: Option<EntityId>,
        declared: Option<TypeId>,
        repeated: Option<u64>,
    ) -> u64 {
        let (record, name, is_duplicate) = self.records.start(element.id.clone(), element.offset);
        self.records.repetitions.extend(repeated.map(|target| Repetition { record, target, is_nil: element.nil }));
        self.cursor.subject = (Some(name), None);
        if is_duplicate {
            let id = excerpt(element.id.as_deref().unwrap_or_default());
            let message = format!("an earlier element has the id `{id}` too; references go to that one");
            self.cursor.remark(Fault::Duplicate, element.offset, message);
        }
        for (key, value) in
            [("the reference", element.reference.as_deref().filter(|_| repeated.is_none())), ("the path", element.path)]
        {
            if let Some(value) = value.filter(|value| !value.starts_with(RANK)) {
                let message = format!("{key} `{}` is no part of the model, and was not read", excerpt(value));
                self.cursor.remark(Fault::Irregular, element.offset, message);
            }
        }
        self.cursor.no_text(&element.text, element.offset);
        let start = self.out.len();
        match self.shape_of(&element, entity, declared) {
            Some(shape) if element.part21.is_none() => {
                let plan = self.plans.get(self.layout, shape);
                self.known(&element, &plan, name);
                self.records.finish(record, Some(shape));
            }
            _ => {
                self.unknown(&element);
                self.records.text.push_str(&self.out[start..]);
                self.records.finish(record, None);
            }
        }
        self.out.truncate(start);
        name
    }

    fn shape_of(
        &mut self,
        element: &Element<'x>,
        entity: Option<EntityId>,
        declared: Option<TypeId>,
    ) -> Option<ShapeId> {
        if let Some(parts) = element.entities {
            let parts: Vec<_> = parts.split_ascii_whitespace().map(|part| self.entity(part)).collect::<Option<_>>()?;
            let is_possible = (1..=self.tables.entities.len()).contains(&parts.len());
            return is_possible.then(|| self.plans.shapes.complex(self.tables, &parts));
        }
        let entity = match element.type_name {
            Some(name) => self.entity(name),
            None => entity.or_else(|| self.implied_entity(element, declared?)),
        };
        entity.map(ShapeId::simple)
    }

    /// Without `xsi:type`, an element is of the declared entity. If that cannot be, it is of the one most general
    /// subtype that has its attributes, should there be just one.
    fn implied_entity(&mut self, element: &Element<'x>, declared: TypeId) -> Option<EntityId> {
        let (tables, layout) = (self.tables, self.layout);
        let names = self.cursor.attributes.iter().map(|(name, _)| *name).chain(element.first_child.map(|it| it.name));
        let plans = &mut self.plans;
        let mut fits = |entity: EntityId| {
            let plan = plans.get(layout, ShapeId::simple(entity));
            !tables[entity].is_abstract && names.clone().all(|name| plan.member(layout, name).is_some())
        };
        let own = if let TypeKind::Entity(entity) = tables[declared].kind { Some(entity) } else { None };
        if own.is_some_and(&mut fits) {
            return own;
        }
        let key = (declared, names.clone().collect::<Vec<_>>().join(" "));
        let implied = *self.implied.entry(key).or_insert_with(|| {
            let is_declared = |it: &EntityId| Some(*it) == own || tables[*it].selects.contains(&declared);
            let all = (0..tables.entities.len() as u32).map(EntityId);
            let found: Vec<_> = all.filter(|&it| tables[it].lineage.iter().any(is_declared) && fits(it)).collect();
            let is_general = |it: &&EntityId| tables[**it].lineage.iter().rev().skip(1).all(|it| !found.contains(it));
            let mut general = found.iter().filter(is_general).copied();
            general.next().filter(|_| general.next().is_none())
        });
        if let Some(entity) = implied {
            let (element_name, entity) = (excerpt(element.name), &tables[entity].name);
            let message = format!("<{element_name}> has no xsi:type, and was read as {entity}, which its content fits");
            self.cursor.remark(Fault::Irregular, element.offset, message);
        }
        implied.or(own)
    }

    /// Reads the attributes, and writes the record's text.
    fn known(&mut self, element: &Element<'x>, plan: &Plan<'s>, name: u64) {
        let open = Open { name, slots: self.slots.len(), repeats: self.repeats.len() };
        self.slots.resize(open.slots + plan.shape.slots.len(), 0..0);
        let attributes = std::mem::take(&mut self.cursor.attributes);
        for (key, text) in &attributes {
            let member = plan.member(self.layout, key);
            self.attribute(open, plan, member, (key, element.offset), false, |reader, ty| {
                reader.text(text, ty, element)
            });
        }
        self.cursor.attributes = attributes;
        let elements = self.out.len();
        let mut next = element.first_child;
        while let Some(tag) = next {
            self.attribute_element(open, plan, tag);
            next = self.cursor.next_child();
        }
        if self.repeats.len() > open.repeats {
            self.join_repeats(open, plan, elements, element.offset);
        }

        let (text, tables) = (&mut self.records.text, self.tables);
        let mut values = plan.shape.slots.iter().zip(&self.slots[open.slots..]);
        text.push_str(if plan.is_complex { "(" } else { "" });
        for &part in &plan.shape.parts {
            text.extend([&tables[part].keyword, "("]);
            let count = if plan.is_complex { tables.own_slots(part).count() } else { plan.shape.slots.len() };
            for (position, (slot, value)) in values.by_ref().take(count).enumerate() {
                let absent = if slot.derived { "*" } else { "$" };
                text.push_str(if position == 0 { "" } else { "," });
                text.push_str(if value.is_empty() { absent } else { &self.out[value.clone()] });
            }
            text.push(')');
        }
        text.push_str(if plan.is_complex { ")" } else { "" });
        self.slots.truncate(open.slots);
    }

    fn attribute_element(&mut self, open: Open, plan: &Plan<'s>, tag: Tag<'x>) {
        let (member, element) = (plan.member(self.layout, tag.name), self.cursor.open(tag));
        let is_exact = element.part21.is_some();
        // An instance that lacks the element of its attribute is still an instance.
        let is_stray = member.is_none() && self.entity(tag.name).is_some();
        self.attribute(open, plan, member, (tag.name, tag.offset), is_exact, |reader, ty| match is_stray {
            true => reader.member(element, None),
            false => reader.value(element, ty),
        });
    }

    /// Has `read` write a value of a member's type, and puts it in its place. An `exact` one is taken as it is.
    fn attribute(
        &mut self,
        open: Open,
        plan: &Plan<'s>,
        member: Option<&Member>,
        (name, offset): (&str, usize),
        is_exact: bool,
        read: impl FnOnce(&mut Self, Option<TypeId>),
    ) {
        let start = self.out.len();
        self.cursor.subject.1 = member.map(|member| member.attribute);
        if let Some(AttributeKind::Inverse(_, attribute)) = member.map(|member| self.tables[member.attribute].kind) {
            self.inverse = Some((attribute, open.name));
        }
        read(self, member.map(|member| member.ty));
        let (value, is_inverse) = (&self.out[start..], self.inverse.take().is_some());
        let is_empty = matches!(value, "$" | "()");
        let fault = match member {
            Some(&Member { slot: Some(slot), derived, empty_is_unset, .. }) if is_exact || !derived => {
                if is_exact || !(value == "$" || is_empty && empty_is_unset) {
                    match &mut self.slots[open.slots + slot] {
                        first if Range::is_empty(first) => *first = start..self.out.len(),
                        _ => self.repeats.push((slot, start..self.out.len())),
                    }
                }
                self.cursor.subject.1 = None;
                return;
            }
            Some(_) if is_empty || is_inverse && value.bytes().all(|byte| b"#0123456789,()".contains(&byte)) => None,
            Some(member) if member.derived => {
                Some((Fault::Irregular, format!("this attribute is derived, so {} was not read", excerpt(value))))
            }
            Some(_) => {
                Some((Fault::Unplaced, format!("an inverse holds instances, so {} was not read", excerpt(value))))
            }
            None if is_empty || value == "''" => {
                Some((Fault::Irregular, format!("{} has no attribute {}", plan.shape.name, excerpt(name))))
            }
            None => {
                let (entity, name, value) = (&plan.shape.name, excerpt(name), excerpt(value));
                Some((Fault::Unplaced, format!("{entity} has no attribute {name}, so its value {value} has no place")))
            }
        };
        if let Some((fault, message)) = fault {
            self.cursor.remark(fault, offset, message);
        }
        self.out.truncate(start);
        self.cursor.subject.1 = None;
    }

    /// An aggregate may be given in several elements, whose values start at `elements`. Of any other attribute, and
    /// of one that an XML attribute has given whole, the first value holds.
    #[cold]
    fn join_repeats(&mut self, open: Open, plan: &Plan<'s>, elements: usize, offset: usize) {
        let mut repeats = self.repeats.split_off(open.repeats);
        repeats.sort_by_key(|(slot, _)| *slot);
        for group in repeats.chunk_by(|a, b| a.0 == b.0) {
            let (slot, start) = (group[0].0, self.out.len());
            self.cursor.subject.1 = Some(plan.shape.slots[slot].origin);
            let first = self.slots[open.slots + slot].clone();
            let (is_whole, mut joined) = (first.start < elements, self.out[first].to_owned());
            for value in group.iter().map(|(_, value)| &self.out[value.clone()]) {
                if !is_whole && joined.starts_with('(') && value.starts_with('(') {
                    joined.pop();
                    joined.extend([if joined.len() == 1 || value == "()" { "" } else { "," }, &value[1..]]);
                } else if joined != value {
                    let message =
                        format!("this attribute is given again, as {}; the first value holds", excerpt(value));
                    self.cursor.remark(Fault::Unplaced, offset, message);
                }
            }
            self.out.push_str(&joined);
            self.slots[open.slots + slot] = start..self.out.len();
        }
    }

    /// Writes the record of an entity that the schema lacks, with the values that there are, or one given as text.
    #[cold]
    fn unknown(&mut self, element: &Element<'x>) {
        if let Some(record) =
            element.part21.as_deref().filter(|text| values_at(text, 0).is_some_and(|it| it.len() == 1))
        {
            self.out.push_str(record);
            return self.nothing_else(element);
        }
        let entity = element.entities.or(element.type_name).unwrap_or(element.name);
        let message = format!(
            "{} has no entity {}, so its values are kept in the order written and without their names",
            self.tables.name,
            excerpt(entity)
        );
        self.cursor.remark(Fault::Unplaced, element.offset, message);
        write_keyword(entity, &mut self.out);
        self.out.push('(');
        for text in self.cursor.attributes.iter().map(|(_, text)| text).chain(&element.part21) {
            write_word(text, &TypeKind::Any, None, &mut self.out);
            self.out.push(',');
        }
        let mut next = element.first_child;
        while let Some(tag) = next {
            let child = self.cursor.open(tag);
            if self.entity(tag.name).is_some() {
                self.member(child, None)
            } else {
                self.value(child, None)
            }
            self.out.push(',');
            next = self.cursor.next_child();
        }
        self.out.truncate(self.out.trim_end_matches(',').len());
        self.out.push(')');
    }
}
