//! Compares the explicit, derived and inverse attributes of an entity.

use crate::ir::{AggregateKind, Attribute, AttributeId, AttributeKind, Entity, Ir, Type};

use super::change::{Breaks, Declaration, PartKind, Property, Recorder};
use super::pairing::{Pair, Pairing};
use super::side::Sides;
use super::{constraints, fit};
use crate::wording::{self, is_optional};

/// An attribute as one entity has it.
#[derive(Clone, Copy)]
pub struct Held<'a> {
    ir: &'a Ir,
    pub attribute: &'a Attribute,
    /// Among those of its kind, from 1.
    pub position: usize,
}

impl Held<'_> {
    fn is_derived(self) -> bool {
        matches!(self.attribute.kind, AttributeKind::Derived(_))
    }

    /// Whether the generated constructor takes it.
    fn is_required(self) -> bool {
        !self.is_derived() && !is_optional(self.attribute)
    }

    fn recorder<'r>(&'r self, kind: PartKind, found: &'r mut Declaration) -> Recorder<'r> {
        found.part(kind, &self.attribute.name, Some(&self.ir[self.attribute.entity].name))
    }
}

fn paired<'a>(
    irs: [&'a Ir; 2],
    entities: [&Entity; 2],
    attributes: fn(&Entity) -> Vec<AttributeId>,
) -> Pairing<Held<'a>> {
    let [old, new] = [0, 1].map(|side| {
        let held = move |(id, position)| Held { ir: irs[side], attribute: &irs[side][id], position };
        attributes(entities[side]).into_iter().zip(1..).map(held)
    });
    let name = |held: Held| held.attribute.name.to_ascii_uppercase();
    // Two supertypes may each declare the same name.
    let owner = |held: Held| wording::declared_by(held.ir, held.attribute).to_ascii_uppercase();
    Pairing::new(old, new).by(|held| (name(held), owner(held))).by(name)
}

/// Another name in the same place with the same type is a renaming, which no file notices.
pub fn slot_pairs<'a>(irs: [&'a Ir; 2], entities: [&Entity; 2]) -> Vec<Pair<Held<'a>>> {
    paired(irs, entities, |entity| entity.slots.iter().map(|slot| slot.current).collect())
        .by(|held| (held.position, fit::spelling(held.ir, &held.attribute.ty)))
        .finish()
}

pub fn compare(sides: &Sides, old: &Entity, new: &Entity, found: &mut Declaration) {
    let irs = [sides.old.ir, sides.new.ir];
    let paired = |attributes| paired(irs, [old, new], attributes);
    let slots = slot_pairs(irs, [old, new]);
    // A complex instance lists each value under the entity that declares it.
    let owner_matters = constraints::allows_complex_instances(sides.old.ir, old);
    for &pair in &slots {
        let latest = pair.latest();
        slot(sides, pair, &slots, owner_matters, &mut latest.recorder(PartKind::Attribute, found));
    }
    for pair in paired(|entity| entity.derived.clone()).finish() {
        derived(sides, pair, &mut pair.latest().recorder(PartKind::Derived, found));
    }
    let inverses = paired(|entity| entity.inverses.clone())
        .by(|held| wording::inverse_type(held.ir, held.attribute).to_ascii_uppercase());
    for pair in inverses.finish() {
        inverse(sides, pair, &mut pair.latest().recorder(PartKind::Inverse, found));
    }
}

fn slot(sides: &Sides, pair: Pair<Held>, all: &[Pair<Held>], owner_matters: bool, part: &mut Recorder) {
    let described = |held: Held| {
        Some(format!("{} at position {}", wording::attribute_type(held.ir, held.attribute), held.position))
    };
    let (old, new) = match pair {
        Pair::Removed(old) => return part.removed(described(old), Breaks::BOTH),
        // Even an optional attribute changes how many values an instance has.
        Pair::Added(new) => {
            return part.added(described(new), Breaks { files: true, code: new.is_required() });
        }
        Pair::Both(old, new) => (old, new),
    };
    identity(old, new, Breaks { files: owner_matters, code: false }, part);
    if old.position != new.position {
        let swapped = |other: &Pair<Held>| {
            matches!(*other, Pair::Both(before, after) if before.is_required()
                && after.is_required()
                && (before.position < old.position) != (after.position < new.position))
        };
        let code = old.is_required() && new.is_required() && all.iter().any(swapped);
        part.changed(Property::Position, old.position, new.position, Breaks { files: true, code });
    }
    let (old_type, new_type) = (&old.attribute.ty, &new.attribute.ty);
    fit::compare(sides, old_type, new_type, part, || !new.is_derived() && !fit::accepts(sides, old_type, new_type));
    if old.is_derived() != new.is_derived() {
        part.changed(Property::Derived, old.is_derived(), new.is_derived(), Breaks::BOTH);
    } else if is_optional(old.attribute) != is_optional(new.attribute) {
        let optional = is_optional(new.attribute);
        part.changed(Property::Optional, !optional, optional, Breaks { files: !optional, code: true });
    }
    derivation(sides, old, new, part);
}

fn derived(sides: &Sides, pair: Pair<Held>, part: &mut Recorder) {
    let described = |held: Held| Some(held.ir.describe(&held.attribute.ty));
    match pair {
        Pair::Removed(old) => part.removed(described(old), Breaks::CODE),
        Pair::Added(new) => part.added(described(new), Breaks::NOTHING),
        Pair::Both(old, new) => {
            identity(old, new, Breaks::NOTHING, part);
            fit::compare(sides, &old.attribute.ty, &new.attribute.ty, part, || false);
            derivation(sides, old, new, part);
        }
    }
}

fn inverse(sides: &Sides, pair: Pair<Held>, part: &mut Recorder) {
    let described = |held: Held| wording::inverse_type(held.ir, held.attribute);
    // Whether the cardinality can fail for a file that was written with no regard to it.
    let constrains = |new: Held| {
        let referrer = wording::inverted(new.ir, new.attribute).map(|(entity, _)| entity.to_ascii_uppercase());
        let had_referrers = referrer.is_some_and(|name| sides.old.entity(&name).is_some());
        fit::cardinality(&new.attribute.ty).is_none_or(|(least, most)| least > 0 || (most < i64::MAX && had_referrers))
    };
    match pair {
        Pair::Removed(old) => part.removed(Some(described(old)), Breaks::CODE),
        Pair::Added(new) => part.added(Some(described(new)), Breaks { files: constrains(new), code: false }),
        Pair::Both(old, new) => {
            identity(old, new, Breaks::NOTHING, part);
            let (old_type, new_type) = (&old.attribute.ty, &new.attribute.ty);
            let [old_link, new_link] = [old, new].map(|held| {
                let link = wording::inverted(held.ir, held.attribute);
                let is_bag = matches!(&held.attribute.ty, Type::Aggregate(it) if it.kind == AggregateKind::Bag);
                link.map(|(entity, attribute)| (entity.to_ascii_uppercase(), attribute.to_ascii_uppercase(), is_bag))
            });
            if old_link != new_link || fit::spelling(old.ir, old_type) != fit::spelling(new.ir, new_type) {
                let widened = old_link == new_link && fit::count_fits(old_type, new_type);
                let code = fit::rust_shape(old.ir, old_type) != fit::rust_shape(new.ir, new_type);
                let breaks = Breaks { files: !widened && constrains(new), code };
                part.changed(Property::Type, described(old), described(new), breaks);
            }
        }
    }
}

fn identity(old: Held, new: Held, moving: Breaks, part: &mut Recorder) {
    part.compare_names(Property::Name, &old.attribute.name, &new.attribute.name, Breaks::CODE);
    let [before, after] = [old, new].map(|held| wording::declared_by(held.ir, held.attribute));
    part.compare_names(Property::DeclaredBy, before, after, moving);
}

fn derivation(sides: &Sides, old: Held, new: Held, part: &mut Recorder) {
    if let [Some(before), Some(after)] = [old, new].map(|held| wording::derivation(held.ir, held.attribute)) {
        let files = sides.new.is_checked(&new.attribute.name);
        sides.compare_text(part, Property::Expression, [&before, &after], Breaks { files, code: false });
    }
}
