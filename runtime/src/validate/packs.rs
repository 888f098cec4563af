//! The rules of packs, which are checked in a pass of their own over the model.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::checker::{Checker, Outcome, Place};
use super::{INSTANCES_PER_JOB, Job};
use crate::eval::with_ample_stack;
use crate::schema::{RuleId, RuleScope, ShapeId};
use crate::{Finding, FindingKind, Logical, Pack, Severity, UntypedModel, ValidateOptions, parallel};

impl UntypedModel {
    /// The findings of each pack in the options.
    pub(super) fn run_packs(&self, options: &ValidateOptions<'_>) -> Vec<Outcome> {
        options.packs.iter().zip(1..).flat_map(|(pack, number)| self.run_pack(pack, number, options)).collect()
    }

    fn run_pack(&self, pack: &Pack, number: u32, options: &ValidateOptions<'_>) -> Vec<Outcome> {
        if let Some(misfit) = pack.misfit(self.schema()) {
            let message = format!("a rule pack was not checked: {misfit}");
            return vec![Outcome::of(Finding::about_model(self, Severity::Error, FindingKind::NotEvaluated, message))];
        }
        let tables = &*pack.tables;
        let rules = (tables.added.first_rule..tables.rules.len() as u32).map(RuleId);
        let is_whole = |&id: &RuleId| matches!(tables[id].scope, RuleScope::Unique(..) | RuleScope::Global);
        let whole = rules.filter(is_whole).filter(|&id| !options.skips(&tables[id].name)).map(Job::Whole);
        let count = if tables.added.entity_rules.is_empty() { 0 } else { self.records.rows.len() as u32 };
        let starts = (0..count).step_by(INSTANCES_PER_JOB as usize);
        let jobs: Vec<_> =
            whole.chain(starts.map(|start| Job::Instances(start..count.min(start + INSTANCES_PER_JOB)))).collect();
        parallel::share(self.threads, jobs.into_iter(), |jobs| {
            let (mut checker, mut by_shape) = (Checker::of_pack(self, tables, number, options), FxHashMap::default());
            with_ample_stack(|| {
                for job in jobs {
                    checker.over_limit.clear();
                    checker.fuel_spent = 0;
                    match job {
                        Job::Whole(rule) => checker.whole_rule(rule),
                        Job::Instances(indices) => checker.added_rules(indices, &mut by_shape),
                    }
                    checker.outcome.pack();
                }
            });
            checker.finish()
        })
    }
}

impl Checker<'_> {
    fn added_rules(&mut self, indices: Range<u32>, by_shape: &mut FxHashMap<ShapeId, Vec<RuleId>>) {
        let (model, tables) = (self.model, self.tables);
        for index in indices {
            let id = model.records.rows[index as usize].shape;
            let rules = by_shape.entry(id).or_insert_with(|| {
                let shape = model.shape(id);
                tables.added.entity_rules.iter().filter(|(entity, _)| shape.is(*entity)).map(|it| it.1).collect()
            });
            // The schema's pass has said so of a record whose values are in no known places.
            if !rules.is_empty() && !model.has_unknown_layout(index) {
                rules.iter().for_each(|&it| self.where_rule(it, Place::instance(index), |_| model.at(index).into()));
            }
        }
    }

    /// Reports a pack's global rule, which is broken or `has_stopped`, on each instance that is the cause. Returns
    /// whether there is any.
    pub(super) fn on_each_offender(&mut self, rule: RuleId, has_stopped: bool) -> bool {
        let offenders = self.cx.over_populations(|| self.cx.offenders(rule, has_stopped)).unwrap_or_default();
        if has_stopped && offenders.iter().any(|(_, stop)| stop.is_none()) {
            self.count(rule, Some(Logical::False));
        }
        let mut explanations = self.cx.explanations(rule);
        for (index, stop) in &offenders {
            let place = Some(Place::instance(*index));
            if let Some(stop) = stop {
                self.not_evaluated(rule, place, stop);
            } else if !self.waives(rule) {
                self.broken(rule, place, "", Vec::new(), explanations.of(*index));
                self.outcome.pack();
            }
        }
        !offenders.is_empty()
    }
}
