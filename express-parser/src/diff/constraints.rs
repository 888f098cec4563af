//! Compares which subtypes an instance may combine.

use std::collections::{BTreeSet, HashSet};

use crate::ir::{Entity, EntityId, Ir, SubtypeExpr};

use super::change::{Breaks, Declaration, Property};
use super::side::{Side, Sides};
use crate::wording;

/// A constraint in a form that ignores order, letter case and redundant nesting.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Clause<'a> {
    Entity(&'a str),
    OneOf(BTreeSet<Self>),
    And(BTreeSet<Self>),
    AndOr(BTreeSet<Self>),
    TotalOver(BTreeSet<Self>),
}

/// Subtypes that only one schema has are left out: each is reported as a change of its own.
pub fn compare(sides: &Sides, old: &Entity, new: &Entity, found: &mut Declaration) {
    let (old_ir, new_ir) = (sides.old.ir, sides.new.ir);
    let shared: HashSet<_> = (mentioned(old_ir, old).chain(mentioned(new_ir, new)))
        .filter(|name| {
            let is_below = |side: &Side, entity: &Entity| {
                let lineage = side.entity(name).map_or(&[][..], |id| &side.ir[id].lineage);
                lineage.iter().any(|&id| std::ptr::eq(&side.ir[id], entity))
            };
            is_below(&sides.old, old) && is_below(&sides.new, new)
        })
        .collect();
    let (before, after) = (clauses(old_ir, old, &shared), clauses(new_ir, new, &shared));
    if before != after {
        let files = !after.iter().all(|new| before.iter().any(|old| implies(old, new)));
        let texts = (wording::subtype_constraints(old_ir, old), wording::subtype_constraints(new_ir, new));
        found.whole().changed(Property::SubtypeConstraints, texts.0, texts.1, Breaks { files, code: false });
    }
}

/// Whether the entity, or a supertype, leaves room for complex instances.
pub fn allows_complex_instances(ir: &Ir, entity: &Entity) -> bool {
    entity.lineage.iter().map(|&id| &ir[id]).any(|ancestor| {
        let excludes_all = |expression: &SubtypeExpr| match expression {
            SubtypeExpr::OneOf(operands) => {
                ancestor.subtypes.iter().all(|&id| operands.contains(&SubtypeExpr::Entity(id)))
            }
            _ => false,
        };
        ancestor.subtypes.len() > 1 && !ancestor.constraints.iter().flat_map(|it| &it.expression).any(excludes_all)
    })
}

fn implies(old: &Clause, new: &Clause) -> bool {
    match (old, new) {
        (Clause::OneOf(old), Clause::OneOf(new)) => new.is_subset(old),
        (Clause::TotalOver(old), Clause::TotalOver(new)) => new.is_superset(old),
        _ => old == new,
    }
}

fn mentioned<'a>(ir: &'a Ir, entity: &'a Entity) -> impl Iterator<Item = &'a str> {
    let mut pending: Vec<_> = entity.constraints.iter().flat_map(|it| &it.expression).collect();
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                SubtypeExpr::Entity(id) => return Some(ir[*id].exchange_name.as_str()),
                SubtypeExpr::OneOf(it) | SubtypeExpr::And(it) | SubtypeExpr::AndOr(it) => pending.extend(it),
            }
        }
    })
}

fn clauses<'a>(ir: &'a Ir, entity: &Entity, shared: &HashSet<&str>) -> BTreeSet<Clause<'a>> {
    let mut clauses = BTreeSet::new();
    for constraint in &entity.constraints {
        match constraint.expression.as_ref().and_then(|it| clause(ir, it, shared)) {
            // ANDOR is what holds between subtypes when nothing is said.
            Some(Clause::AndOr(operands)) => clauses.extend(operands),
            other => clauses.extend(other),
        }
        if !constraint.total_over.is_empty() {
            let name = |&id: &EntityId| Clause::Entity(&ir[id].exchange_name);
            clauses.insert(Clause::TotalOver(constraint.total_over.iter().map(name).collect()));
        }
    }
    clauses.retain(|clause| !matches!(clause, Clause::Entity(_)));
    clauses
}

fn clause<'a>(ir: &'a Ir, expression: &SubtypeExpr, shared: &HashSet<&str>) -> Option<Clause<'a>> {
    let (combine, operands): (fn(_) -> _, _) = match expression {
        SubtypeExpr::Entity(id) => {
            let name = ir[*id].exchange_name.as_str();
            return shared.contains(name).then_some(Clause::Entity(name));
        }
        SubtypeExpr::OneOf(operands) => (Clause::OneOf, operands),
        SubtypeExpr::And(operands) => (Clause::And, operands),
        SubtypeExpr::AndOr(operands) => (Clause::AndOr, operands),
    };
    let mut kept: BTreeSet<_> = operands.iter().filter_map(|it| clause(ir, it, shared)).collect();
    // A new subtype that must go AND an old one does bind the old one.
    let binds = matches!(expression, SubtypeExpr::And(_)) && !kept.is_empty();
    if kept.len() > 1 || binds { Some(combine(kept)) } else { kept.pop_first() }
}
