//! The values of derived attributes, against their declared types.

use super::proof;
use crate::eval::{Context, Flaw, Misfit, Stop, Value};
use crate::schema::code::Routine;
use crate::schema::{Access, AttributeId, AttributeKind, Shape, ShapeId, Tables, TypeId, TypeKind};
use crate::validate::checker::{Checker, Place};
use crate::validate::repeats::Repeats;
use crate::{FindingKind, Severity};

/// How often an attribute may run to a limit within one job before the others of the job are left unchecked.
const TRIES: usize = 3;

/// One thread's knowledge of which derived attributes have to be worked out.
#[derive(Default)]
pub(in crate::validate) struct Unproved {
    by_shape: Vec<Option<Box<[AttributeId]>>>,
    /// The attributes that have run to a limit in this job, once for each time.
    pub over_limit: Vec<AttributeId>,
}

impl Unproved {
    /// Whether the shape has been met, and has no such attribute.
    #[inline]
    pub fn is_none_of(&self, shape: ShapeId) -> bool {
        matches!(self.by_shape.get(shape.index()), Some(Some(none)) if none.is_empty())
    }
}

impl<'m> Checker<'m> {
    #[inline]
    pub(in crate::validate) fn derived_values(&mut self, index: u32, id: ShapeId, shape: &Shape) {
        if !self.unproved.is_none_of(id) && !shape.is_untyped() {
            self.unproved_values(index, id, shape);
        }
    }

    fn unproved_values(&mut self, index: u32, id: ShapeId, shape: &Shape) {
        let attributes = self.take_unproved(id, shape);
        attributes.iter().for_each(|&attribute| self.derived_value(index, attribute));
        self.unproved.by_shape[id.index()] = Some(attributes);
    }

    /// Takes from a batch the instances whose derived values are all known to fit, because equal ones have.
    pub(in crate::validate) fn keep_unproved(&mut self, id: ShapeId, batch: &mut Vec<u32>, repeats: &mut Repeats) {
        let (model, tables) = (self.model, self.model.tables());
        let attributes = self.take_unproved(id, model.shape(id));
        let mut unproved = Vec::new();
        for &attribute in &attributes {
            let passed = match tables[attribute].kind {
                AttributeKind::Derived(formula) if asks_only_for_form(tables, tables[attribute].ty) => {
                    repeats.of(model, id, Routine::Formula(formula), batch.len())
                }
                _ => None,
            };
            let fits = |index| self.misfit(index, attribute).map(|it| it.is_none());
            unproved.extend(passed.map_or_else(|| batch.clone(), |passed| passed.others(model, batch, fits)));
        }
        unproved.sort_unstable();
        unproved.dedup();
        *batch = unproved;
        self.unproved.by_shape[id.index()] = Some(attributes);
    }

    /// The caller puts them back.
    fn take_unproved(&mut self, id: ShapeId, shape: &Shape) -> Box<[AttributeId]> {
        let (tables, by_shape) = (self.model.tables(), &mut self.unproved.by_shape);
        by_shape.resize(by_shape.len().max(id.index() + 1), None);
        by_shape[id.index()].take().unwrap_or_else(|| {
            let is_unproved = |&it: &AttributeId| match (tables[it].kind, shape.access(tables[it].origin)) {
                (AttributeKind::Derived(own), Some(Access::Derived(in_force))) if own == in_force => {
                    !proof::always_fits(&self.cx, tables, own, tables[it].ty)
                }
                _ => false,
            };
            shape.entities.iter().flat_map(|&it| &tables[it].attributes).copied().filter(is_unproved).collect()
        })
    }

    fn misfit(&self, index: u32, attribute: AttributeId) -> Result<Option<Misfit>, Stop> {
        let (owner, declared) = (Value::from(self.model.at(index)), &self.model.tables()[attribute]);
        let minds = |rule| !self.skips(rule);
        self.cx.evaluate(|| self.cx.misfit(self.cx.get(owner, declared.origin), declared.ty, owner, &minds))
    }

    fn derived_value(&mut self, index: u32, attribute: AttributeId) {
        let (owner, declared) = (Value::from(self.model.at(index)), &self.model.tables()[attribute]);
        let place = Place { index, attribute: Some(attribute) };
        let misfit = match self.unproved.over_limit.iter().filter(|&&it| it == attribute).count() {
            TRIES.. => Err(Stop::GivenUp),
            _ => self.misfit(index, attribute),
        };
        match misfit {
            Ok(None) => {}
            Ok(Some(Misfit { indices, flaw: Flaw::Form(message), .. })) => {
                let part: String = indices.iter().map(|index| format!("[{index}]")).collect();
                let message = format!("the derived value of {}{part} is not of its type: {message}", declared.name);
                // Some functions of published schemas miss these bounds on sound files, which no user can mend.
                let severity = if self.model.tables().published { Severity::Warning } else { Severity::Error };
                self.fault(severity, FindingKind::Attribute, place, message);
            }
            Ok(Some(Misfit { indices, ty, flaw: Flaw::Rule(rule) })) => {
                self.indices.clone_from(&indices);
                self.where_rule(rule, place, |cx: &Context<'m>| {
                    let part = |value, &index| cx.index(value, Value::integer(index));
                    cx.to_defined(indices.iter().fold(cx.get(owner, declared.origin), part), ty)
                });
                self.indices.clear();
            }
            // Data that cannot be used has a finding of its own, and so has a rule that needs the value.
            Err(stop) if stop.is_repeatable() && stop != Stop::GivenUp => {}
            Err(stop) => {
                self.unproved.over_limit.extend((!stop.is_repeatable()).then_some(attribute));
                let message = format!("the derived value was not checked against its type: {stop}");
                self.fault(Severity::Warning, FindingKind::NotEvaluated, place, message);
            }
        }
    }
}

/// Whether a type is an entity, or an aggregate of instances with fixed bounds, so that checking it runs no code.
fn asks_only_for_form(tables: &Tables, ty: TypeId) -> bool {
    let is_entity = |ty: TypeId| tables[ty].rules.is_empty() && matches!(tables[ty].kind, TypeKind::Entity(_));
    match tables[ty].kind {
        TypeKind::Aggregate(it) => tables[ty].rules.is_empty() && !tables[ty].computed_bounds && is_entity(it.member),
        _ => is_entity(ty),
    }
}
