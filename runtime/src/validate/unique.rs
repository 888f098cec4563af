//! UNIQUE rules, by sorting hashes.

use super::checker::{Checker, Place};
use crate::eval::Value;
use crate::schema::{AttributeId, RuleId, RuleScope};
use crate::{Logical, Reading};

impl Checker<'_> {
    /// Reports each instance that repeats the values of an earlier one: all of them, or only `of`.
    /// An instance that lacks one of the values repeats nothing.
    pub fn unique_rule(&mut self, rule: RuleId, of: Option<u32>) {
        let model = self.model;
        let RuleScope::Unique(entity, attributes) = &self.tables[rule].scope else { return };
        let concerns = |index| of.is_none_or(|of| of == index);
        let mut hashes = Vec::new();
        for index in model.population(*entity) {
            let hash = self.cx.evaluate(|| {
                let mut values = attributes.iter().map(|&attribute| self.attribute_of(index, attribute));
                values.try_fold(0u64, |hash, value| value.exists().then(|| hash.rotate_left(23) ^ self.cx.hash(value)))
            });
            match hash {
                Ok(Some(hash)) => hashes.push((hash, index)),
                Ok(None) if concerns(index) => self.count(rule, Some(Logical::Unknown)),
                Err(stop) if concerns(index) => self.not_evaluated(rule, Some(Place::instance(index)), &stop),
                Ok(None) | Err(_) => {}
            }
        }
        hashes.sort_unstable();
        let mut distinct = Vec::new();
        for alike in hashes.chunk_by(|a, b| a.0 == b.0) {
            distinct.clear();
            for &(_, index) in alike {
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
