//! What identifies an instance: its UNIQUE rules, and its strings that have an alphabet.
//!
//! These are checked along with the instance's other rules, because a pass of their own would wait for memory at
//! each record.

use rustc_hash::FxHashMap;

use super::alphabets::Limited;
use super::checker::Checker;
use crate::schema::{RuleId, RuleScope, ShapeId};

/// One thread's knowledge of each shape.
#[derive(Default)]
pub(super) struct Identities<'m>(FxHashMap<ShapeId, (Vec<RuleId>, Vec<Limited<'m>>)>);

impl Checker<'_> {
    /// Checks the alphabets of some instances of one shape, and hashes them for its UNIQUE rules.
    pub fn identities(&mut self, id: ShapeId, instances: &[u32]) {
        let (tables, shape, mut known) = (self.tables, self.model.shape(id), std::mem::take(&mut self.identities));
        let (rules, limited) = known.0.entry(id).or_insert_with(|| {
            let applies = |&rule: &RuleId| matches!(tables[rule].scope, RuleScope::Unique(it, _) if shape.is(it));
            let rules = (0..tables.rules.len() as u32).map(RuleId).filter(applies).filter(|&it| !self.skips(it));
            (rules.collect(), Limited::all_of(tables, shape))
        });
        rules.iter().for_each(|&rule| self.hash_for(rule, instances, None));
        limited.iter().for_each(|limited| instances.iter().for_each(|&index| self.alphabet(limited, index)));
        self.identities = known;
    }
}
