//! Whether a computed value is of the type that is declared for it.

use rustc_hash::FxHashMap;

use super::heap::Aggregate;
use super::value::Repr;
use super::{Context, Value};
use crate::Logical;
use crate::schema::{AggregateKind, AggregateType, Leaf, RuleId, TypeId, TypeKind, Width};
use crate::text::{counted, outside};

/// The first part of a value that is not of its type.
pub(crate) struct Misfit {
    /// The indices that lead to it.
    pub indices: Vec<i64>,
    /// The part's type.
    pub ty: TypeId,
    pub flaw: Flaw,
}

pub(crate) enum Flaw {
    Form(String),
    Rule(RuleId),
}

impl Context<'_> {
    /// `owner` is the instance on which bounds may depend, and `minds` tells which rules count. `?` is of every type.
    pub(crate) fn misfit(
        &self,
        value: Value,
        ty: TypeId,
        owner: Value,
        minds: &dyn Fn(RuleId) -> bool,
    ) -> Option<Misfit> {
        if !value.exists() || !self.tick() {
            return None;
        }
        let (declared, here) = (&self.tables[ty], |flaw| Misfit { indices: Vec::new(), ty, flaw });
        let (name, own) = (&declared.name, value.tag().ty());
        let flaw = match (&declared.kind, value.0) {
            (TypeKind::Aggregate(declared), _) if let Some(aggregate) = self.aggregate(value) => {
                for (member, index) in self.members(aggregate).zip(0..) {
                    if let Some(mut misfit) = self.misfit(member, declared.member, owner, minds) {
                        misfit.indices.insert(0, aggregate.first_index().wrapping_add(index));
                        return Some(misfit);
                    }
                }
                self.flaw_of_aggregate(aggregate, declared, owner)
            }
            (TypeKind::Select(select), _) if let Some(own) = own.filter(|&it| self.is_leaf(it, select.id)) => {
                if let Some(misfit) = self.misfit(value, own, owner, minds) {
                    return Some(misfit);
                }
                None
            }
            (TypeKind::String(width), Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_)) => {
                self.flaw_of_width(self.length(value), *width, "character", owner)
            }
            (TypeKind::Binary(width), Repr::Binary(..)) => {
                self.flaw_of_width(self.blength(value), *width, "bit", owner)
            }
            (kind, _) if self.has_form(value, kind) => None,
            _ => return Some(here(Flaw::Form(format!("expected {name}, found {}", self.show(value))))),
        };
        let is_broken =
            |&rule: &RuleId| minds(rule) && self.general_rule(rule, self.to_defined(value, ty)) == Logical::False;
        let flaw = flaw.map(|flaw| Flaw::Form(format!("{name} takes {flaw}")));
        flaw.or_else(|| declared.rules.iter().copied().find(is_broken).map(Flaw::Rule)).map(here)
    }

    fn is_leaf(&self, ty: TypeId, select: TypeId) -> bool {
        !matches!(self.tables[ty].kind, TypeKind::Select(_)) && self.tables.selects_type(select, ty)
    }

    fn has_form(&self, value: Value, kind: &TypeKind) -> bool {
        match (kind, value.0) {
            (TypeKind::Any, _)
            | (TypeKind::Real | TypeKind::Number, Repr::Integer(..) | Repr::Real(..))
            | (TypeKind::Logical, Repr::Logical(..))
            | (TypeKind::GenericEntity, Repr::Instance(_) | Repr::Constructed(_)) => true,
            (TypeKind::Integer, _) => value.as_integer().is_some(),
            (TypeKind::Boolean, Repr::Logical(_, truth)) => truth != Logical::Unknown,
            (TypeKind::Enumeration(items), Repr::Item(_, item)) => items.contains(&item),
            (TypeKind::Entity(entity), _) => self.is(value, *entity),
            (TypeKind::Select(select), Repr::Instance(_) | Repr::Constructed(_)) => {
                let is_open =
                    |leaf: &Leaf| matches!(leaf, Leaf::Type(it) if matches!(self.tables[*it].kind, TypeKind::Any));
                self.shape(value).is_some_and(|it| it.is_in(select.id)) || select.leaves.iter().any(is_open)
            }
            // A literal or a sum does not say which member it is meant to be.
            (TypeKind::Select(select), _) => select.leaves.iter().any(|leaf| matches!(leaf, Leaf::Type(_))),
            _ => false,
        }
    }

    fn flaw_of_width(&self, length: Value, width: Width, unit: &str, owner: Value) -> Option<String> {
        let (length, limit) = (length.as_integer()? as usize, self.bound(width.limit, owner)?);
        let wanted = outside(length, width.fixed.then_some(limit), Some(limit))?;
        Some(format!("{wanted}, found {}", counted(length, unit)))
    }

    fn flaw_of_aggregate(&self, aggregate: Aggregate, declared: &AggregateType, owner: Value) -> Option<String> {
        let (least, most) = declared.sizes(self.bound(declared.low, owner), self.bound(declared.high, owner));
        // The places of an array that a function leaves out hold `?`.
        let least = least.filter(|_| declared.kind != AggregateKind::Array || most < Some(aggregate.length.into()));
        if let Some(wanted) = outside(aggregate.length as usize, least, most) {
            return Some(format!("{wanted}, found {}", counted(aggregate.length as usize, "member")));
        }
        (declared.unique || declared.kind == AggregateKind::Set).then_some(())?;
        let mut seen = FxHashMap::<_, Vec<_>>::default();
        let (member, position) = self.members(aggregate).zip(1..).find(|&(member, _)| {
            let alike = seen.entry(self.hash(member)).or_default();
            let is_repeat = alike.iter().any(|&other| self.same(other, member).is_true());
            alike.extend(member.exists().then_some(member));
            is_repeat
        })?;
        Some(format!("each member once, but member {position} repeats {}", self.show(member)))
    }
}
