//! UNIQUE rules, by sorting hashes.

use std::collections::BTreeMap;

use super::batches::TOGETHER;
use super::checker::{Checker, Place};
use crate::eval::Value;
use crate::schema::{AttributeId, RuleId, RuleScope};
use crate::{Logical, Reading};

/// A hash of an instance's values above its index, so that instances sort by both.
type Hashed = u64;

/// The instances that have been hashed, for each rule.
#[derive(Default)]
pub(super) struct Hashes(BTreeMap<RuleId, Vec<Hashed>>);

impl Hashes {
    pub fn append(&mut self, other: Self) {
        for (rule, mut hashed) in other.0 {
            let own = self.0.entry(rule).or_default();
            own.reserve_exact(hashed.len());
            own.append(&mut hashed);
        }
    }
}

impl Checker<'_> {
    /// Reports each instance that repeats the values of an earlier one: all of them, or only `of`.
    pub fn unique_rule(&mut self, rule: RuleId, of: Option<u32>) {
        let RuleScope::Unique(entity, _) = self.tables[rule].scope else { return };
        self.hash_for(rule, &self.model.population(entity).collect::<Vec<_>>(), of);
        self.compare_hashed(of);
    }

    /// The first half of a rule, for some of its instances. One that lacks one of the values repeats nothing.
    pub fn hash_for(&mut self, rule: RuleId, instances: &[u32], of: Option<u32>) {
        let RuleScope::Unique(_, attributes) = &self.tables[rule].scope else { return };
        let concerns = |index| of.is_none_or(|of| of == index);
        let mut hashes = self.hashes.0.remove(&rule).unwrap_or_default();
        let hashed = |checker: &Self, index: u32| {
            let mut values = attributes.iter().map(|&attribute| checker.attribute_of(index, attribute));
            let mix = |hash: u64, value: Value| value.exists().then(|| hash.rotate_left(23) ^ checker.cx.hash(value));
            values.try_fold(0, mix).map(|hash| (hash ^ hash >> 32) << 32 | u64::from(index))
        };
        for some in instances.chunks(TOGETHER) {
            let known = hashes.len();
            let together = self.cx.evaluate(|| hashes.extend(some.iter().map_while(|&index| hashed(self, index))));
            if together.is_ok() && hashes.len() == known + some.len() {
                continue;
            }
            hashes.truncate(known);
            for &index in some {
                match self.cx.evaluate(|| hashed(self, index)) {
                    Ok(Some(hashed)) => hashes.push(hashed),
                    Ok(None) if concerns(index) => self.count(rule, Some(Logical::Unknown)),
                    Err(stop) if concerns(index) => self.not_evaluated(rule, Some(Place::instance(index)), &stop),
                    Ok(None) | Err(_) => {}
                }
            }
        }
        self.hashes.0.insert(rule, hashes);
    }

    /// The second half of each rule, once all its instances have been hashed.
    pub fn compare_hashed(&mut self, of: Option<u32>) {
        std::mem::take(&mut self.hashes).0.into_iter().for_each(|(rule, hashes)| self.compare(rule, hashes, of));
    }

    fn compare(&mut self, rule: RuleId, mut hashes: Vec<Hashed>, of: Option<u32>) {
        let RuleScope::Unique(_, attributes) = &self.tables[rule].scope else { return };
        let concerns = |index| of.is_none_or(|of| of == index);
        hashes.sort_unstable();
        let mut distinct = Vec::new();
        for alike in hashes.chunk_by(|a, b| a >> 32 == b >> 32) {
            distinct.clear();
            for index in alike.iter().map(|&hashed| hashed as u32) {
                let repeated = distinct.iter().find(|&&first| self.same_values(first, index, attributes));
                if concerns(index) {
                    self.count(rule, Some(repeated.is_none().into()));
                }
                match repeated {
                    Some(&first) if concerns(index) && !self.waives(rule) => {
                        self.repeats(rule, index, first, attributes);
                        self.outcome.pack();
                    }
                    Some(_) => {}
                    None => distinct.push(index),
                }
            }
        }
    }

    fn attribute_of(&self, index: u32, attribute: AttributeId) -> Value {
        self.cx.get(self.model.at(index).into(), attribute)
    }

    fn same_values(&self, a: u32, b: u32, attributes: &[AttributeId]) -> bool {
        let same = |&attribute: &AttributeId| {
            self.cx.same(self.attribute_of(a, attribute), self.attribute_of(b, attribute)).is_true()
        };
        self.cx.evaluate(|| attributes.iter().all(same)) == Ok(true)
    }

    fn repeats(&mut self, rule: RuleId, index: u32, first: u32, attributes: &[AttributeId]) {
        let reading = |&attribute: &AttributeId| Reading {
            name: self.tables[attribute].name.to_string(),
            value: self.cx.show(self.attribute_of(index, attribute)),
        };
        let values: Vec<_> = self.cx.evaluate(|| attributes.iter().map(reading).collect()).unwrap_or_default();
        let first = self.model.at(first);
        let line = first.line().map(|line| format!(" on line {line}")).unwrap_or_default();
        let noun = if attributes.len() == 1 { "value" } else { "values" };
        let facts: Vec<_> = values.iter().map(|it| format!("{} is {}", it.name, it.value)).collect();
        let shared = if attributes.len() == 1 { "it" } else { "them all" };
        let because = format!("{}, as in {first}{line}, but no two instances may share {shared}", facts.join(" and "));
        self.broken(
            rule,
            Some(Place::instance(index)),
            &format!(", as {first}{line} has the same {noun}"),
            values,
            Some(because),
        );
    }
}
