//! What a migration asks of a model, and how well a model fits the version of the schema that it was read with.

use std::ops::RangeInclusive;

use super::UntypedModel;
use crate::part21::Row;
use crate::schema::ShapeId;

impl UntypedModel {
    /// The names above every one that the model has or refers to.
    pub(crate) fn unused_names(&self) -> RangeInclusive<u64> {
        self.names.largest.saturating_add(1)..=u64::MAX - 1
    }

    /// Whether the header's three entities are followed by others, or by anchors or references.
    pub(crate) fn has_more_than_a_header(&self) -> bool {
        let start = self.header.records.iter().map(|record| record.end).max().unwrap_or(0);
        let rest = String::from_utf8_lossy(self.segment.text.get(start..self.header.end).unwrap_or_default());
        let outside_comments = rest.split("*/").map(|piece| piece.split("/*").next().unwrap_or(piece));
        outside_comments.map(|piece| piece.matches(';').count()).sum::<usize>() > 1
    }

    /// How many records are of an unknown entity, or have values that are not of their attributes' form.
    pub(crate) fn misfits(&self) -> usize {
        let is_misfit = |&index: &u32| {
            let ((segment, row), shape) = (self.row(index), self.shape_of(index));
            let mut values = shape.slots.iter().zip(segment.cells(row.positions()));
            row.shape == ShapeId::UNKNOWN
                || !shape.faults.is_empty()
                || self.has_wrong_count(index)
                || self.layout.differs(row.shape)
                || !values.all(|(slot, cell)| self.suits_slot(cell, slot))
        };
        let lost_in_xml = if self.is_complete() { 0 } else { self.read_findings().len() };
        lost_in_xml + (0..self.records.rows.len() as u32).filter(is_misfit).count()
    }

    /// Whether the file records a layout, and each record has the schema's.
    pub(crate) fn has_own_layout(&self) -> bool {
        let is_in_place =
            |row: &Row| row.shape != ShapeId::UNKNOWN && self.is_in_place(*row, &self.shape(row.shape).slots);
        self.layout.is_recorded() && self.records.rows.iter().all(is_in_place)
    }

    /// Whether another reading of the same Part 21 file takes some value for another attribute's.
    pub(crate) fn reads_otherwise_than(&self, other: &Self) -> bool {
        #[cfg(feature = "xml")]
        if self.xml_origin().is_some() {
            return false;
        }
        let lines: super::layout::Lines =
            other.census.shapes().iter().map(|&id| other.tables().layout_line(other.shape(id))).collect();
        self.census.shapes().iter().any(|&id| {
            let (keywords, own) = self.tables().layout_line(self.shape(id));
            lines
                .get(&keywords)
                .and_then(|theirs| super::layout::compare(theirs, &own))
                .is_some_and(|it| it.contains(&true))
        })
    }
}
