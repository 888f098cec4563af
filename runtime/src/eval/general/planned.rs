//! What only planned code has.

use rustc_hash::FxHashMap;

use super::Frame;
use super::lookup::Positions;
use super::reach::Reached;
use crate::eval::calls::{Identities, Outcome, identities};
use crate::eval::heap::Members;
use crate::eval::value::Repr;
use crate::eval::{Context, Value};
use crate::schema::code::Expr;
use crate::schema::code::{Helper, Planned, Shape};
use crate::schema::{AggregateKind, ShapeId};

/// What helpers keep from one evaluation to the next, by their identifiers.
#[derive(Default)]
pub(in crate::eval) struct Kept {
    /// Only the last value of each, since a loop does not come back to earlier captures.
    remembered: FxHashMap<u32, (Identities, Outcome)>,
    by_entity: FxHashMap<(u32, ShapeId), Outcome>,
    pub(super) reached: FxHashMap<u32, Reached>,
    pub(super) joined: FxHashMap<(u32, Members, u32), Positions>,
}

impl Frame<'_, '_> {
    pub(super) fn planned(&self, planned: &Planned) -> Value {
        match planned {
            Planned::Let(variable, value, body) => {
                self.variable(*variable).set(self.value(value));
                self.value(body)
            }
            Planned::CountUpTo(query, enough) => self.count(query, *enough),
            Planned::Helper(id) => self.helper(self.cx.tables.helper(*id).0),
        }
    }

    #[inline(never)]
    fn helper(&self, helper: &Helper) -> Value {
        let id = helper.id;
        let result = match &helper.shape {
            Shape::Remembered(value) => {
                Some(self.with_values(&helper.captures, |it| self.cx.remembered(id, it, &|| self.value(value))))
            }
            Shape::ByEntity(value) => Some(self.by_entity(id, self.value(&helper.captures[0]), value)),
            Shape::AddEach { set, kind, source, last, as_member } => {
                Some(self.cx.add_each(self.value(set), *kind, self.value(source), self.value(last), *as_member))
            }
            Shape::Walk { graph, visited, start_is_visited } => {
                self.walk(id, graph, self.value(visited), *start_is_visited)
            }
            Shape::Gather { graph, each, with_start } => self.gather(id, graph, each, *with_start),
            Shape::Lookup(lookup) => Some(self.look_up(id, lookup)),
        };
        result.unwrap_or(Value::INDETERMINATE)
    }

    fn by_entity(&self, id: u32, subject: Value, value: &Expr) -> Value {
        let Some(shape) = self.cx.shape_id(subject) else { return self.value(value) };
        self.cx.known_by_entity(id, shape).unwrap_or_else(|| {
            self.cx.keep(self.value(value), |kept, outcome| _ = kept.by_entity.insert((id, shape), outcome))
        })
    }
}

impl Context<'_> {
    /// What `value` gives, which is asked only if the helper's captures have changed.
    pub(in crate::eval) fn remembered(&self, id: u32, captures: &[Value], value: &dyn Fn() -> Value) -> Value {
        let Some(captures) = identities(captures) else { return value() };
        let known = self.kept.borrow().remembered.get(&id).filter(|it| it.0 == captures).map(|it| it.1.clone());
        match known {
            Some(outcome) => self.revive(outcome),
            None => self.keep(value(), |kept, outcome| _ = kept.remembered.insert(id, (captures, outcome))),
        }
    }

    #[inline]
    pub(in crate::eval) fn known_by_entity(&self, id: u32, shape: ShapeId) -> Option<Value> {
        let known = self.kept.borrow().by_entity.get(&(id, shape)).cloned();
        known.map(|outcome| self.revive(outcome))
    }

    /// The value, which `keep` is given if it can last.
    fn keep(&self, value: Value, keep: impl FnOnce(&mut Kept, Outcome)) -> Value {
        let Some(outcome) = self.lasting_copy(value).filter(|_| !self.budget.has_stopped()) else { return value };
        keep(&mut self.kept.borrow_mut(), outcome.clone());
        self.revive(outcome)
    }

    /// Calls a helper that the planner made.
    pub fn helper(&self, id: u32, arguments: &[Value]) -> Value {
        let (helper, code) = self.tables.helper(id);
        let captured = || helper.captures.iter().zip(arguments);
        let this = captured().find(|(capture, _)| matches!(capture, Expr::This));
        self.mode.used_plan.set(true);
        Frame::enter(self, code, this.map_or(Value::INDETERMINATE, |(_, &this)| this), &[], |frame| {
            for (capture, &value) in captured() {
                if let Expr::Variable(variable) = capture {
                    frame.variable(*variable).set(value);
                }
            }
            frame.helper(helper)
        })
    }

    /// `set`, which is declared to be of this kind, after `set := set + source[i]` for each `i` from 1 to `last`.
    fn add_each(&self, set: Value, kind: AggregateKind, source: Value, last: Value, as_member: bool) -> Value {
        let is_plain =
            |member: Value| member.exists() && !matches!(member.0, Repr::Aggregate(..) | Repr::StoredAggregate(..));
        if let (Some(own), Some(added)) = (self.aggregate(set), self.aggregate(source))
            && own.kind == kind
            && added.kind != AggregateKind::Array
            && added.length > 0
            && self.members(added).all(is_plain)
        {
            return self.union(set, source);
        }
        self.counter(Value::integer(1), last, Value::integer(1)).fold(set, |set, index| {
            let member = self.index(source, index);
            let sum = self.add(set, if as_member { self.as_member(member) } else { member });
            self.to_aggregate(sum, kind, Value::INDETERMINATE, Value::INDETERMINATE)
        })
    }
}
