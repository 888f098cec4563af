//! Clears the instances that have nothing to report, a batch of one shape at a time.
//!
//! Neighbouring records are mostly of different entities, so checking them in file order finds each plan and each rule
//! anew. A batch reports nothing. What it cannot clear is checked afterwards in the plain way and in file order, so the
//! findings are the same with and without it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::checker::{Checker, Place};
use super::repeats::Passed;
use crate::eval::Stop;
use crate::schema::code::Routine;
use crate::schema::{RuleId, ShapeId};

/// How many evaluations share a budget and a heap. If one of them stops, none is cleared.
pub(super) const TOGETHER: usize = 16;

#[derive(Default)]
pub(super) struct Batches {
    by_shape: Vec<Vec<u32>>,
    /// The rules that have run to a limit, which would take as long again in each batch.
    costly: FxHashSet<RuleId>,
}

/// Something that is still to be checked of an instance after its batch.
#[derive(Clone, Copy)]
enum Remains {
    Everything,
    Rule(RuleId),
    DerivedValues,
}

impl Checker<'_> {
    pub fn instances(&mut self, indices: Range<u32>) {
        if !self.uses_batches {
            return indices.for_each(|index| {
                self.identities(self.model.records.rows[index as usize].shape, &[index]);
                self.instance(index);
            });
        }
        // Counting the lines reads the records' text in order, which is the quickest way to get it into the cache.
        self.model.line_of(indices.end - 1);
        let (mut batches, mut shapes, mut doubtful) = (std::mem::take(&mut self.batches), Vec::new(), Vec::new());
        let rows = &self.model.records.rows[indices.start as usize..indices.end as usize];
        self.model.segment.words.warm(rows[0].first..rows[rows.len() - 1].first);
        for (row, index) in rows.iter().zip(indices) {
            match batches.by_shape.get_mut(row.shape.index()) {
                Some(batch) if !batch.is_empty() => batch.push(index),
                _ if row.shape.index() >= ShapeId::REMOVED.index() => doubtful.push(index),
                _ => {
                    batches.by_shape.resize_with(batches.by_shape.len().max(row.shape.index() + 1), Vec::new);
                    batches.by_shape[row.shape.index()].push(index);
                    shapes.push(row.shape);
                }
            }
        }
        let (mut repeats, mut remaining) = (std::mem::take(&mut self.repeats), Vec::new());
        for shape in shapes {
            let batch = &mut batches.by_shape[shape.index()];
            self.identities(shape, batch);
            self.plans.keep_sound(self.model, shape, batch, &mut doubtful);
            for &rule in &self.model.shape(shape).rules {
                if !self.skips(rule) {
                    let passed = repeats.of(self.model, shape, Routine::Rule(rule), batch.len());
                    let uncleared = self.uncleared(rule, batch, passed, &mut batches.costly);
                    self.outcome.evaluations += (batch.len() - uncleared.len()) as u64;
                    remaining.extend(uncleared.into_iter().map(|index| (index, Remains::Rule(rule))));
                }
            }
            if self.only.is_none() && !self.unproved.is_none_of(shape) {
                self.keep_unproved(shape, batch, &mut repeats);
                remaining.extend(batch.iter().map(|&index| (index, Remains::DerivedValues)));
            }
            batch.clear();
        }
        (self.batches, self.repeats) = (batches, repeats);
        remaining.extend(doubtful.into_iter().map(|index| (index, Remains::Everything)));
        // Stable, so that an instance's rules keep their order.
        remaining.sort_by_key(|it| it.0);
        remaining.chunk_by(|a, b| a.0 == b.0).for_each(|of_one| self.remains(of_one));
    }

    fn remains(&mut self, of_one_instance: &[(u32, Remains)]) {
        let (model, before) = (self.model, self.outcome.mark());
        for &(index, remains) in of_one_instance {
            let shape = model.records.rows[index as usize].shape;
            match remains {
                Remains::Everything => self.instance(index),
                Remains::Rule(rule) => self.where_rule(rule, Place::instance(index), |_| model.at(index).into()),
                Remains::DerivedValues if self.outcome.has_fault_since(before) => {}
                Remains::DerivedValues => self.derived_values(index, shape, model.shape(shape)),
            }
        }
    }

    /// Whether an instance whose record is sound has the values of one for which the rule has held.
    pub fn repeats_a_pass(&mut self, rule: RuleId, index: u32, shape: ShapeId) -> bool {
        let is_tried = self.uses_batches && !self.skips(rule) && !self.batches.costly.contains(&rule);
        let passed = is_tried.then(|| self.repeats.of(self.model, shape, Routine::Rule(rule), 1)).flatten();
        let holds = |index| {
            let broken = self.cx.broken_among(rule, &[index]);
            self.batches.costly.extend(broken.as_ref().is_err_and(is_a_limit).then_some(rule));
            broken.map(|broken| broken == 0)
        };
        let repeats = passed.is_some_and(|passed| passed.passes(self.model, index, holds));
        self.outcome.evaluations += u64::from(repeats);
        repeats
    }

    /// The instances of which the rule is not seen to be TRUE or UNKNOWN.
    fn uncleared(
        &self,
        rule: RuleId,
        batch: &[u32],
        passed: Option<&mut Passed>,
        costly: &mut FxHashSet<RuleId>,
    ) -> Vec<u32> {
        let (mut doubtful, mut is_costly) = (Vec::new(), costly.contains(&rule));
        let undecided = passed.filter(|_| !is_costly).map(|passed| {
            passed.others(self.model, batch, |index| self.cx.broken_among(rule, &[index]).map(|broken| broken == 0))
        });
        for some in undecided.as_deref().unwrap_or(batch).chunks(TOGETHER) {
            match if is_costly { Ok(u32::MAX) } else { self.cx.broken_among(rule, some) } {
                Ok(0) => {}
                Ok(broken) => {
                    doubtful.extend(some.iter().enumerate().filter(|it| broken >> it.0 & 1 == 1).map(|it| it.1))
                }
                Err(stop) => {
                    doubtful.extend(some);
                    if is_a_limit(&stop) {
                        is_costly = costly.insert(rule);
                    }
                }
            }
        }
        doubtful
    }
}

fn is_a_limit(stop: &Stop) -> bool {
    matches!(stop, Stop::Steps(_) | Stop::Memory | Stop::Depth)
}
