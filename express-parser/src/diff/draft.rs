//! A first draft of a map: a MAP for each entity whose instances cannot all go by name.

use std::cmp::Reverse;
use std::fmt::Write;

use super::pairing::Pair;
use super::renames::Renamed;
use super::side::Sides;
use super::{attributes, fit};
use crate::ir::{Attribute, AttributeKind, Entity, Ir, Type};
use crate::wording::{self, is_optional};

/// The draft compiles as it is, and then changes nothing: what the author must decide stands in remarks. It has the
/// old schema's entities that are `wanted`.
pub fn draft(old: &Ir, new: &Ir, wanted: &dyn Fn(&str) -> bool) -> String {
    let renamed = Renamed::new(old, new);
    let sides = renamed.sides(new);
    let mut entities: Vec<_> =
        wording::entities(old).filter(|&id| !old[id].is_abstract && wanted(&old[id].name)).collect();
    // The first MAP that fits applies, so a subtype must come before its supertype.
    entities.sort_by_key(|&id| Reverse(old[id].lineage.len()));
    let mut text = format!("SCHEMA_MAP {};\n", new.root().name);
    for id in entities {
        let name = &old[id].name;
        match sides.successor(id).filter(|&it| !new[it].is_abstract) {
            Some(successor) => {
                let needs = needs(&sides, &renamed.ir[id], &new[successor]);
                if !needs.is_empty() {
                    let head = format!("MAP {name}_map AS new : {};\nFROM old : {name};", new[successor].name);
                    _ = writeln!(text, "\n{head}\nSELECT\n{needs}END_MAP;");
                }
            }
            None => {
                let values = wording::list(old[id].slots.iter().map(|slot| &old[slot.current].name));
                _ = writeln!(
                    text,
                    "\n-- {name}({values}) has no place. Name the entity that it becomes, or read all its values in other MAPs."
                );
                _ = writeln!(text, "-- MAP {name}_map AS new : ?;\n-- FROM old : {name};\n-- END_MAP;");
            }
        }
    }
    text + "\nEND_SCHEMA_MAP;\n"
}

/// A remark for each attribute that needs a decision.
fn needs(sides: &Sides, old: &Entity, new: &Entity) -> String {
    let (old_ir, new_ir, mut text) = (sides.old.ir, sides.new.ir, String::new());
    let is_stored = |it: &Attribute| matches!(it.kind, AttributeKind::Explicit { .. });
    for pair in attributes::slot_pairs([old_ir, new_ir], [old, new]) {
        let (before, after) = match pair.map(|held| Some(held.attribute).filter(|it| is_stored(it))) {
            Pair::Removed(before) => (before, None),
            Pair::Added(after) => (None, after),
            Pair::Both(before, after) => (before, after),
        };
        _ = match (before, after) {
            (Some(before), None) => {
                writeln!(
                    text,
                    "  -- old.{} : {} is lost unless it is read here.",
                    before.name,
                    old_ir.describe(&before.ty)
                )
            }
            (None, Some(after)) if !is_optional(after) => {
                writeln!(text, "  -- new.{} := ?; -- a required {}", after.name, new_ir.describe(&after.ty))
            }
            (Some(before), Some(after)) if is_optional(before) && !is_optional(after) => {
                writeln!(text, "  -- new.{} := NVL(old.{}, ?); -- now required", after.name, before.name)
            }
            (Some(before), Some(after)) if !converts(sides, &before.ty, &after.ty, 0) => {
                let (was, is) = (old_ir.describe(&before.ty), new_ir.describe(&after.ty));
                writeln!(text, "  -- new.{} := old.{}; -- not every old {was} is a new {is}", after.name, before.name)
            }
            _ => Ok(()),
        };
    }
    text
}

/// Whether a migration finds a place for every value of the old type, as far as the types tell at a glance.
fn converts(sides: &Sides, old: &Type, new: &Type, depth: usize) -> bool {
    match (sides.old.ir.resolve(old), sides.new.ir.resolve(new)) {
        _ if depth > fit::DEEPEST => true,
        (Type::Integer | Type::Number, Type::Real) => true,
        (Type::Aggregate(before), Type::Aggregate(after)) => converts(sides, &before.member, &after.member, depth + 1),
        (_, Type::Aggregate(after)) => converts(sides, old, &after.member, depth + 1),
        _ => fit::values_fit(sides, old, new, 0),
    }
}
