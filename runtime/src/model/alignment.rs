//! Which of a record's values can be trusted to be its attributes', when it has too few or too many.

use super::UntypedModel;
use crate::part21::{Cell, Row, Token};
use crate::schema::{Slot, TypeId, TypeKind};
use crate::text::{counted, some_of};

/// What the values' types show of a record that does not merely lack its last values, or have more after them.
struct Shift {
    /// The first position whose value may be another attribute's.
    first: usize,
    /// The attributes that may be missing, or the values that may be surplus, by position.
    suspects: Vec<usize>,
}

impl UntypedModel {
    /// Whether every value of a record is sure to be in its attribute's place.
    #[inline]
    pub(crate) fn is_in_place(&self, row: Row, slots: &[Slot]) -> bool {
        row.count as usize == slots.len() && self.layout.agrees()
    }

    /// Whether the value at a position of an instance's record is known to be another attribute's.
    #[inline]
    pub(crate) fn is_misplaced(&self, index: u32, row: Row, position: u32) -> bool {
        !self.is_in_place(row, &self.shape(row.shape).slots)
            && self.misplaced(index).get(position as usize) == Some(&true)
    }

    /// For each slot of an instance, whether what stands there is known to be another attribute's value.
    #[cold]
    pub(crate) fn misplaced(&self, index: u32) -> Vec<bool> {
        let (row, slots) = (self.row(index).1, self.shape_of(index).slots.len());
        match self.layout.misplaced(row.shape).filter(|_| (index as usize) < self.records.rows.len()) {
            Some(misplaced) => misplaced.to_vec(),
            None => {
                let first = self.shift(index).map_or(slots, |shift| shift.first);
                (0..slots).map(|position| position >= first).collect()
            }
        }
    }

    /// Whether a record has another number of values than the schema is known to give it.
    pub(crate) fn has_wrong_count(&self, index: u32) -> bool {
        let (row, shape) = (self.row(index).1, self.shape_of(index));
        row.count as usize != shape.slots.len()
            && !shape.is_untyped()
            && !self.is_incomplete(index)
            && !self.has_earlier_count(index)
    }

    fn is_incomplete(&self, index: u32) -> bool {
        self.shape_of(index).entities.iter().any(|entity| self.tables().interface.incomplete.contains(entity))
    }

    /// What is wrong with a record whose values are not in place, and what to do about it.
    #[cold]
    pub(crate) fn describe_misplaced(&self, index: u32) -> String {
        let (row, shape) = (self.row(index).1, self.shape_of(index));
        let (found, declared) = (row.count as usize, shape.slots.len());
        let name = |position: usize| self.tables()[shape.slots[position].current].name.to_string();
        let advice = match self.shift(index) {
            _ if found == declared => return self.describe_layout(row.shape),
            _ if self.layout.misplaced(row.shape).is_some() => self.describe_layout(row.shape),
            Some(Shift { suspects, .. }) => {
                let (count, odd) = (suspects.len(), found.abs_diff(declared));
                let some = if count > odd { format!("{odd} of ") } else { String::new() };
                let verb = if odd == 1 { "is" } else { "are" };
                if found < declared {
                    let names = some_of(suspects.into_iter().map(name), count);
                    format!("by the values' types, {some}{names} {verb} missing")
                } else {
                    let noun = if count == 1 { "value" } else { "values" };
                    let numbers = some_of(suspects.into_iter().map(|it| (it + 1).to_string()), count);
                    format!("by the values' types, {some}{noun} {numbers} {verb} surplus")
                }
            }
            None if found < declared => {
                let doubt =
                    if self.could_shift(index) { ", unless it is an earlier value that is missing" } else { "" };
                format!("add {} at the end{doubt}", some_of((found..declared).map(name), declared - found))
            }
            None if found == declared + 1 => "remove the last value".to_owned(),
            None => format!("remove the last {}", counted(found - declared, "value")),
        };
        format!("the record has {}, but {} has {declared}: {advice}", counted(found, "value"), shape.name)
    }

    fn shift(&self, index: u32) -> Option<Shift> {
        let (earliest, latest, length) = self.alignments(index)?;
        let first_moved = |places: &[usize]| places.iter().enumerate().position(|(own, &place)| own != place);
        first_moved(&earliest)?;
        let mut is_sure = vec![false; length];
        earliest.iter().zip(&latest).filter(|(a, b)| a == b).for_each(|(&place, _)| is_sure[place] = true);
        Some(Shift { first: first_moved(&latest)?, suspects: (0..length).filter(|&it| !is_sure[it]).collect() })
    }

    fn could_shift(&self, index: u32) -> bool {
        self.alignments(index).is_some_and(|(earliest, latest, _)| earliest != latest)
    }

    /// The earliest and the latest places that the fewer of the values and the slots can take, in order, among the
    /// others, and how many those are. None if the types allow no such order.
    fn alignments(&self, index: u32) -> Option<(Vec<usize>, Vec<usize>, usize)> {
        self.has_wrong_count(index).then_some(())?;
        let ((segment, row), slots) = (self.row(index), &self.shape_of(index).slots);
        let found = row.count as usize;
        let (fewer, more) = (found.min(slots.len()), found.max(slots.len()));
        let fit = |one: usize, other: usize| {
            let (value, slot) = if found == fewer { (one, other) } else { (other, one) };
            self.suits_slot(segment.cell(row.first + value as u32), &slots[slot])
        };
        let (mut forwards, mut backwards) = (0..more, (0..more).rev());
        let earliest: Option<_> = (0..fewer).map(|one| forwards.find(|&other| fit(one, other))).collect();
        let latest: Option<Vec<_>> = (0..fewer).rev().map(|one| backwards.find(|&other| fit(one, other))).collect();
        Some((earliest?, latest?.into_iter().rev().collect(), more))
    }

    pub(super) fn suits_slot(&self, cell: Cell<'_>, slot: &Slot) -> bool {
        match cell.token() {
            Token::Star => slot.derived,
            Token::Unset => slot.optional,
            _ => !slot.derived && self.suits(cell, self.tables()[slot.origin].ty),
        }
    }

    /// Whether a value has the form of a type. Of an aggregate, the first member tells.
    fn suits(&self, cell: Cell<'_>, ty: TypeId) -> bool {
        use TypeKind::*;

        match (cell.token(), &self.tables()[ty].kind) {
            (_, Any) | (Token::Unset | Token::Bad, _) | (Token::Typed(..), Select(_)) => true,
            (Token::Integer(_), Integer | Real | Number) | (Token::Real, Real | Number) => true,
            (Token::String, String(_)) | (Token::Binary, Binary(_)) => true,
            (Token::Item(item), Enumeration(items)) => items.contains(&item),
            (Token::Item(item), Boolean | Logical) => self.tables().logical(item).is_some(),
            (Token::Reference(target), Entity(_) | Select(_)) if self.shape_of(target).is_untyped() => true,
            (Token::Reference(target), Entity(entity)) => self.shape_of(target).is(*entity),
            (Token::Reference(target), Select(select)) => self.shape_of(target).is_in(select.id),
            (Token::Reference(_), GenericEntity) | (Token::Dangling(_), Entity(_) | Select(_) | GenericEntity) => true,
            (Token::List(members), Aggregate(aggregate)) => {
                cell.segment.cells(members).next().is_none_or(|first| self.suits(first, aggregate.member))
            }
            _ => false,
        }
    }
}
