//! Widths, bounds and repeated members.

use std::ops::Range;

use crate::part21::{Cell, Tag};
use crate::schema::{AggregateKind, AggregateType, AttributeId, Bound, TypeId, TypeKind, Width};
use crate::text::{counted, outside, some_of};
use crate::validate::checker::{Checker, Place};
use crate::validate::guesses::{GUESS, passes_otherwise};
use crate::{FindingKind, Severity};

impl<'m> Checker<'m> {
    /// A bound's value for this instance; none if it is open or has no value.
    #[inline]
    fn bound(&mut self, bound: Bound, place: Place) -> Option<i64> {
        let Bound::Computed(_) = bound else { return bound.constant() };
        self.cx.evaluate(|| self.cx.bound(bound, self.model.at(place.index).into())).unwrap_or_else(|stop| {
            self.fault(
                Severity::Warning,
                FindingKind::NotEvaluated,
                place,
                format!("a bound was not evaluated: {stop}"),
            );
            None
        })
    }

    pub(super) fn width(
        &mut self,
        width: Width,
        length: impl Fn() -> usize,
        unit: &str,
        ty: TypeId,
        place: Place,
    ) -> bool {
        let Some(limit) = self.bound(width.limit, place) else { return true };
        let fits = || if width.fixed { length() as i64 == limit } else { length() as i64 <= limit };
        if !fits() {
            let (name, extent) = (&self.model.tables()[ty].name, if width.fixed { "exactly" } else { "at most" });
            let message = format!("{name} takes {extent} {limit}, found {}", counted(length(), unit));
            match passes_otherwise(fits) {
                true => self.fault(Severity::Warning, FindingKind::Attribute, place, format!("{message} in {GUESS}")),
                false => self.error(FindingKind::Attribute, place, message),
            }
        }
        true
    }

    pub(super) fn aggregate(
        &mut self,
        cell: Cell<'m>,
        members: Range<u32>,
        ty: TypeId,
        declared: &AggregateType,
        narrowed: bool,
        place: Place,
    ) -> bool {
        let (low, high) = (self.bound(declared.low, place), self.bound(declared.high, place));
        let (least, most) = declared.sizes(low, high);
        if let Some(wanted) = outside(members.len(), least, most) {
            let (name, found) = (&self.model.tables()[ty].name, counted(members.len(), "member"));
            self.error(FindingKind::Attribute, place, format!("{name} takes {wanted}, found {found}"));
        }
        let mut well_formed = true;
        let (level, first) = (self.indices.len(), low.filter(|_| declared.kind == AggregateKind::Array).unwrap_or(1));
        self.indices.push(first);
        for member in cell.segment.cells(members.clone()) {
            well_formed &= declared.optional && member.word.tag() == Tag::Unset
                || self.value(member, declared.member, narrowed, place);
            self.indices[level] = self.indices[level].wrapping_add(1);
        }
        self.indices.pop();
        if (declared.unique || declared.kind == AggregateKind::Set) && members.len() > 1 {
            self.repeated_members(cell, members, ty, place);
        }
        well_formed
    }

    fn repeated_members(&mut self, cell: Cell<'m>, members: Range<u32>, ty: TypeId, place: Place) {
        if self.plans.are_distinct_references(cell.segment, members) {
            return;
        }
        let owner = self.model.at(place.index).into();
        if let Ok(Some((position, member))) = self.cx.evaluate(|| self.cx.first_repeat(cell, ty, owner)) {
            let name = &self.model.tables()[ty].name;
            let message = format!("{name} takes each member once, but member {} repeats {member}", position + 1);
            self.error(FindingKind::Attribute, place, message);
        }
    }

    pub(super) fn inverse(&mut self, index: u32, inverse: AttributeId) {
        let (model, place) = (self.model, Place { index, attribute: Some(inverse) });
        let Some(users) = model.inverse_attribute(index, inverse) else { return };
        let (least, most) = match model.tables()[model.tables()[inverse].ty].kind {
            TypeKind::Aggregate(declared) => (self.bound(declared.low, place), self.bound(declared.high, place)),
            _ => (Some(1), Some(1)),
        };
        let count = users.clone().count();
        // A record that could not be read, or whose entity the schema does not know, may be the one that is missing.
        let in_doubt = || {
            model.unreadable_user(index, Some(users.entity())).is_some()
                || model.unknown_user(index).is_some()
                || model.tables().partial
                    && model.uses(index).any(|(it, _)| it == AttributeId::UNKNOWN || model.tables().is_filler(it))
        };
        if let Some(wanted) =
            outside(count, least, most).filter(|_| outside(count, None, most).is_some() || !in_doubt())
        {
            let (role, names) = (users.role(), some_of(users.map(|user| model.at(user).to_string()), count));
            let found = if count == 0 { "none".to_owned() } else { format!("{count}: {names}") };
            self.error(FindingKind::Inverse, place, format!("{wanted} {role} must refer to it, found {found}"));
        }
    }
}
