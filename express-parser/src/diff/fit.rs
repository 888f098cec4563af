//! Whether the values of an old type, in files and in Rust, fit a new one.

use std::collections::HashSet;
use std::iter;

use crate::ir::{AggregateKind, AggregateType, Bound, Declared, EntityId, Ir, NamedKind, Type, TypeId, Width};

use super::change::{Breaks, Property, Recorder};
use super::side::Sides;
use crate::wording::tokens::tokens;

/// A type may be a list of itself.
pub const DEEPEST: usize = 64;

/// Records a change of type, if there is one.
pub fn compare(sides: &Sides, old: &Type, new: &Type, part: &mut Recorder, breaks_files: impl FnOnce() -> bool) {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    if spelling(old_ir, old) != spelling(new_ir, new) {
        let breaks = Breaks { files: breaks_files(), code: rust_shape(old_ir, old) != rust_shape(new_ir, new) };
        part.changed(Property::Type, old_ir.describe(old), new_ir.describe(new), breaks);
    }
}

/// Equal for two ways to write one type.
pub fn spelling(ir: &Ir, ty: &Type) -> String {
    let text: String = tokens(&ir.describe(ty)).flat_map(|(_, token)| [token, " "]).collect();
    text.to_ascii_uppercase().replace("[ 0 : ? ] ", "")
}

/// Equal for types that the bindings do not tell apart: bounds and widths are only validated.
pub fn rust_shape(ir: &Ir, ty: &Type) -> String {
    match ty {
        Type::Aggregate(it) => {
            format!("[{}{}]", if it.optional { "?" } else { "" }, rust_shape(ir, &it.member))
        }
        Type::String(_) => "STRING".to_owned(),
        Type::Binary(_) => "BINARY".to_owned(),
        _ => spelling(ir, ty),
    }
}

/// Whether all that a file may write for `old` is valid for `new`. What changed inside a
/// declaration that both name is reported there, and does not count here.
pub fn accepts(sides: &Sides, old: &Type, new: &Type) -> bool {
    accepts_at(sides, old, new, 0)
}

fn accepts_at(sides: &Sides, old: &Type, new: &Type, depth: usize) -> bool {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let old_chain: Vec<_> = chain(old_ir, old).map(|id| &old_ir[id]).collect();
    for named in chain(new_ir, new).map(|id| &new_ir[id]) {
        if old_chain.iter().any(|old| old.exchange_name == named.exchange_name) {
            return true;
        }
        let held_before = |&rule| {
            let mut old_rules = old_chain.iter().flat_map(|old| &old.rules);
            old_rules.any(|&old| sides.old.condition(old).essence == sides.new.condition(rule).essence)
        };
        if !named.rules.iter().all(held_before) {
            return false;
        }
    }
    depth < DEEPEST && values_fit(sides, old, new, depth)
}

/// `ty` and the named types that it is defined as, in turn.
fn chain<'a>(ir: &'a Ir, ty: &Type) -> impl Iterator<Item = TypeId> + use<'a> {
    let named = |ty: &Type| if let Type::Named(id) = *ty { Some(id) } else { None };
    iter::successors(named(ty), move |&id| match &ir[id].kind {
        NamedKind::Defined(underlying) => named(underlying),
        _ => None,
    })
}

/// Like [`accepts`], by what the types stand for alone: their names and rules are left aside.
pub fn values_fit(sides: &Sides, old: &Type, new: &Type, depth: usize) -> bool {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let (old, new) = (old_ir.resolve(old), new_ir.resolve(new));
    if let (Some(before), Some(after)) = (choices(old_ir, old), choices(new_ir, new)) {
        return leaves_fit(sides, &before, &after);
    }
    match (old, new) {
        (_, Type::Generic)
        | (Type::Entity(_) | Type::GenericEntity, Type::GenericEntity)
        | (Type::Integer, Type::Integer | Type::Number)
        | (Type::Real, Type::Real | Type::Number)
        | (Type::Number, Type::Number)
        | (Type::Boolean, Type::Boolean | Type::Logical)
        | (Type::Logical, Type::Logical) => true,
        (Type::String(before), Type::String(after)) | (Type::Binary(before), Type::Binary(after)) => {
            within(lengths(*before), lengths(*after))
        }
        (Type::Aggregate(before), Type::Aggregate(after)) => {
            let distinct = |it: &AggregateType| it.unique || it.kind == AggregateKind::Set;
            count_fits(old, new)
                && distinct(before) >= distinct(after)
                && before.optional <= after.optional
                && accepts_at(sides, &before.member, &after.member, depth + 1)
        }
        (_, Type::Named(id)) if matches!(new_ir[*id].kind, NamedKind::External) => true,
        (Type::Named(before), Type::Named(after)) => match (&old_ir[*before].kind, &new_ir[*after].kind) {
            (NamedKind::Enumeration(before), NamedKind::Enumeration(after)) => {
                let names: HashSet<_> = after.items.iter().map(|it| &new_ir[it.item].name).collect();
                before.items.iter().all(|it| names.contains(&old_ir[it.item].name))
            }
            _ => false,
        },
        _ => false,
    }
}

/// A reference is written the same way whether its type is an entity or a select.
fn choices(ir: &Ir, ty: &Type) -> Option<Vec<Declared>> {
    match ty {
        Type::Entity(id) => Some(vec![Declared::Entity(*id)]),
        Type::Named(id) => match &ir[*id].kind {
            NamedKind::Select(select) => Some(select.leaves.clone()),
            _ => None,
        },
        _ => None,
    }
}

/// Whether a select with the leaves `new` takes all that one with the leaves `old` took.
pub fn leaves_fit(sides: &Sides, old: &[Declared], new: &[Declared]) -> bool {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    old.iter().all(|&leaf| match leaf {
        Declared::Entity(entity) => instances_fit(sides, entity, new),
        Declared::Type(id) => new
            .iter()
            .any(|&other| matches!(other, Declared::Type(it) if new_ir[it].exchange_name == old_ir[id].exchange_name)),
    })
}

fn instances_fit(sides: &Sides, entity: EntityId, new: &[Declared]) -> bool {
    let fits = |old| {
        let lineage = sides.successor(old).map_or(&[][..], |id| &sides.new.ir[id].lineage);
        lineage.iter().any(|&ancestor| new.contains(&Declared::Entity(ancestor)))
    };
    let (mut pending, mut seen) = (vec![entity], HashSet::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) && !fits(id) {
            // An abstract entity has no instances but its subtypes'.
            if !sides.old.ir[id].is_abstract {
                return false;
            }
            pending.extend(&sides.old.ir[id].subtypes);
        }
    }
    true
}

/// The least and the most of something; none if only an instance can tell.
type Range = Option<(i64, i64)>;

fn within(old: Range, new: Range) -> bool {
    let (least, most) = old.unwrap_or((0, i64::MAX));
    new.is_some_and(|new| new.0 <= least && most <= new.1)
}

fn value(bound: Bound, open: i64) -> Option<i64> {
    match bound {
        Bound::Constant(value) => Some(value),
        Bound::Open => Some(open),
        Bound::Computed(_) => None,
    }
}

fn lengths(width: Option<Width>) -> Range {
    let Some(width) = width else { return Some((0, i64::MAX)) };
    value(width.limit, i64::MAX).map(|most| (if width.fixed { most } else { 0 }, most))
}

/// How many members a value has. What is no aggregate counts as one.
pub fn cardinality(ty: &Type) -> Range {
    let Type::Aggregate(aggregate) = ty else { return Some((1, 1)) };
    let (low, high) = (value(aggregate.low, 0)?, value(aggregate.high, i64::MAX)?);
    let size = high.saturating_sub(low).saturating_add(1);
    Some(if aggregate.kind == AggregateKind::Array { (size, size) } else { (low, high) })
}

pub fn count_fits(old: &Type, new: &Type) -> bool {
    within(cardinality(old), cardinality(new))
}
