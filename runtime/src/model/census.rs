//! Which shapes a model has, and where, so that finding an entity's instances is a quick pass over part of the rows.

use std::ops::Range;

use super::UntypedModel;
use crate::part21::Row;
use crate::schema::{EntityId, Shape, ShapeId};

#[derive(Clone, Default)]
pub(super) struct Census {
    /// By shape, the rows outside which it does not occur.
    spans: Vec<Range<u32>>,
    /// The shapes with entities that occur, or did.
    shapes: Vec<ShapeId>,
}

impl Census {
    pub fn new(rows: &[Row]) -> Self {
        let mut census = Self::default();
        for (row, index) in rows.iter().zip(0..) {
            match census.spans.get_mut(row.shape.index()) {
                Some(span) if span.end != 0 => span.end = index + 1,
                _ => census.count(index, row.shape),
            }
        }
        census
    }

    pub fn shapes(&self) -> &[ShapeId] {
        &self.shapes
    }

    /// Notes that a row has this shape now.
    pub fn count(&mut self, index: u32, shape: ShapeId) {
        if shape.index() >= ShapeId::REMOVED.index() {
            return;
        }
        self.spans.resize(self.spans.len().max(shape.index() + 1), 0..0);
        let span = &mut self.spans[shape.index()];
        if span.end == 0 {
            self.shapes.push(shape);
            span.start = index;
        }
        *span = span.start.min(index)..span.end.max(index + 1);
    }
}

impl UntypedModel {
    /// The instances of an entity and of its subtypes, in file order.
    pub(crate) fn population(&self, entity: EntityId) -> impl Iterator<Item = u32> {
        self.instances_where(move |shape| shape.is(entity))
    }

    /// The instances whose shape has entities and is `wanted`, in file order.
    pub(crate) fn instances_where<F: Fn(&Shape) -> bool>(&self, wanted: F) -> impl Iterator<Item = u32> + use<'_, F> {
        let shapes = self.shapes_where(wanted);
        let mut rest = &self.records.rows[shapes.span.start as usize..shapes.span.end as usize];
        std::iter::from_fn(move || {
            let skipped = rest.iter().position(|row| shapes.has(row.shape));
            rest = &rest[skipped.map_or(rest.len(), |skipped| skipped + 1)..];
            skipped.map(|_| shapes.span.end - rest.len() as u32 - 1)
        })
    }

    /// The shapes with entities that occur and are `wanted`.
    pub(super) fn shapes_where(&self, wanted: impl Fn(&Shape) -> bool) -> Chosen {
        let (mut is_wanted, mut start, mut end) = (Vec::new(), u32::MAX, 0);
        for shape in self.census.shapes.iter().filter(|&&shape| wanted(self.shape(shape))) {
            is_wanted.resize(self.census.spans.len(), false);
            is_wanted[shape.index()] = true;
            let span = &self.census.spans[shape.index()];
            (start, end) = (start.min(span.start), end.max(span.end));
        }
        Chosen { is_wanted, span: start.min(end)..end }
    }
}

/// Some of a model's shapes.
pub(super) struct Chosen {
    is_wanted: Vec<bool>,
    /// The rows outside which none of them occurs.
    span: Range<u32>,
}

impl Chosen {
    #[inline]
    pub fn has(&self, shape: ShapeId) -> bool {
        self.is_wanted.get(shape.index()) == Some(&true)
    }
}
