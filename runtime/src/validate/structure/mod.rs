//! The constraints that an entity's declaration puts on each instance.

mod counts;
mod derived;
mod interface;
mod plan;
mod proof;
mod selects;
mod values;

pub(super) use derived::Unproved;
pub(super) use plan::Plans;

use super::checker::{Checker, Place};
use crate::FindingKind;
use crate::part21::{Cell, Tag, Token};
use crate::schema::{ShapeId, Slot, TypeId, TypeKind};

impl<'m> Checker<'m> {
    pub fn instance(&mut self, index: u32) {
        let (model, place) = (self.model, Place::instance(index));
        let (segment, row) = model.row(index);
        let shape = model.shape(row.shape);
        let doubts = self.plans.doubts(model, index, shape);
        let before = self.outcome.mark();
        if doubts.any() {
            if row.shape == ShapeId::UNKNOWN && !model.tables().partial {
                return self.unknown_entity(place);
            }
            for fault in &shape.faults {
                self.error(FindingKind::Entity, place, fault.clone());
            }
            if row.count as usize != shape.slots.len() && !shape.is_untyped() && !model.has_earlier_count(index) {
                if self.has_unknown_layout(shape, place) {
                    return;
                }
                self.wrong_count(index);
            }
            // What is wrong with a value in another's place only follows from that.
            let misplaced = if model.is_in_place(row, &shape.slots) { Vec::new() } else { model.misplaced(index) };
            let values = shape.slots.iter().zip(segment.cells(row.positions())).enumerate();
            for (position, (slot, cell)) in doubts.slots.among(values) {
                if misplaced.get(position) != Some(&true) {
                    self.slot(slot, cell, Place { index, attribute: Some(slot.current) });
                }
            }
            for &inverse in doubts.inverses.among(shape.bounded_inverses.iter()) {
                self.inverse(index, inverse);
            }
        }
        if !model.tables().interface.dependent.is_empty() {
            self.dependence(shape, place);
        }
        let is_sound = before == self.outcome.mark() && model.is_in_place(row, &shape.slots);
        for &rule in &shape.rules {
            if !(is_sound && self.repeats_a_pass(rule, index, row.shape)) {
                self.where_rule(rule, place, |_| model.at(index).into());
            }
        }
        if self.only.is_none() && !self.outcome.has_fault_since(before) {
            self.derived_values(index, row.shape, shape);
        }
    }

    #[cold]
    pub fn unknown_entity(&mut self, place: Place) {
        if self.model.is_foreign(place.index) {
            return;
        }
        let (name, tables) = (self.model.at(place.index).entity_name(), self.model.tables());
        let unknown: Vec<_> = name.split('+').filter(|part| tables.entity_named(part).is_none()).collect();
        let message = match unknown.first() {
            Some(first) => {
                let others = self.model.unfollowed.relatives.as_ref().map(|it| it.0(first)).unwrap_or_default();
                let elsewhere =
                    if others.is_empty() { String::new() } else { format!("; it is in {}", others.join(", ")) };
                format!("{} has no entity {}{elsewhere}", tables.name, crate::text::excerpt(first))
            }
            None => "the instance has more parts than the schema has entities".to_owned(),
        };
        self.error(FindingKind::Entity, place, message);
    }

    #[cold]
    pub fn wrong_count(&mut self, index: u32) {
        self.error(FindingKind::Attribute, Place::instance(index), self.model.describe_misplaced(index));
    }

    #[inline]
    fn slot(&mut self, slot: &Slot, cell: Cell<'m>, place: Place) {
        match cell.word.tag() {
            Tag::Star if slot.derived => {}
            Tag::Unset if slot.optional => {}
            Tag::Star if self.may_be_derived(slot) => {}
            _ if slot.derived => {
                let message =
                    format!("this attribute is derived here, so write * in place of {}", self.model.show(cell));
                self.error(FindingKind::Attribute, place, message);
            }
            _ => {
                let narrowed = slot.current != slot.origin;
                if self.value(cell, slot.ty, narrowed, place) && narrowed {
                    self.form_of_first_declaration(cell, self.model.tables()[slot.origin].ty, place);
                }
                for &other in &slot.also {
                    let ty = self.model.tables()[other].ty;
                    if ty != slot.ty && cell.word.tag() != Tag::Unset {
                        self.value(cell, ty, narrowed, place);
                    }
                }
            }
        }
    }

    /// A NUMBER is written as a real. So many files have integers that only a strict reading speaks of it.
    fn integer_for_number(&mut self, value: i64, place: Place) {
        if self.model.conventions.strict {
            self.error(FindingKind::Attribute, place, format!("a NUMBER is written as a real; write {value}."));
        }
    }

    /// A value is written as its first declaration has it: with its type's keyword if that is a select, and with a
    /// point only if that allows one.
    fn form_of_first_declaration(&mut self, cell: Cell<'m>, ty: TypeId, place: Place) {
        match (cell.token(), &self.model.tables()[ty].kind) {
            (Token::List(members), TypeKind::Aggregate(aggregate)) => {
                cell.segment
                    .cells(members)
                    .for_each(|member| self.form_of_first_declaration(member, aggregate.member, place));
            }
            (Token::Typed(Some(written), value), _) => self.form_of_first_declaration(value, written, place),
            (Token::Reference(_) | Token::Typed(..) | Token::Unset, _) => {}
            (Token::Integer(value), TypeKind::Number) => self.integer_for_number(value, place),
            (_, TypeKind::Select(_)) | (Token::Real, TypeKind::Integer) => _ = self.mismatch(cell, ty, place),
            _ => {}
        }
    }
}
