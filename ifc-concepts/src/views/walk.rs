//! Walks a rule's part of its template from one instance.
//!
//! Each way of choosing one member of every aggregate on the way is a row, and a rule holds if it holds in any row.
//! So `Set='A' AND Property='B'` asks for B within A.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use express_runtime::reflect::{self, Member};
use express_runtime::{Instance, Logical, Value};

use super::compare::{Binding, Comparison, OWN, Parameter};
use super::query::{Query, Step, Target};
use super::units::Units;

/// For one concept on one instance: members visited and rows made.
pub(super) const STEP_LIMIT: usize = 5_000_000;

#[derive(Clone, Default)]
pub(super) struct Row<'m> {
    pub bindings: Vec<Binding<'m>>,
    /// The member that was chosen at each place of the template.
    pub choices: Vec<(usize, usize)>,
}

/// The walk ran to [`STEP_LIMIT`], or met a constraint that cannot be evaluated or a unit that cannot be converted.
pub(super) struct Stopped;

#[derive(Default)]
pub(super) struct Walker<'m> {
    pub steps: usize,
    pub units: Arc<Units>,
    /// The only members that may be chosen, within a rule that has an Applicability of its own.
    pub pinned: Vec<(usize, usize)>,
    /// The instances that the concept applies to, among which a value is unique or not.
    pub population: Rc<[Instance<'m>]>,
    /// For a rule, by its address, and one of its parameters: in how many places each value stands.
    pub holders: HashMap<(usize, Parameter), HashMap<String, usize>>,
}

impl<'m> Walker<'m> {
    pub fn new(units: &Arc<Units>) -> Self {
        Self { units: Arc::clone(units), ..Self::default() }
    }

    pub fn verdict(&mut self, query: &Query, instance: Instance<'m>) -> Logical {
        self.satisfying(query, instance).map_or(Logical::Unknown, |rows| (!rows.is_empty()).into())
    }

    pub fn satisfying(&mut self, query: &Query, instance: Instance<'m>) -> Result<Vec<Row<'m>>, Stopped> {
        let mut rows = self.rows(query, instance, &query.filters)?;
        rows.retain(|row| query.logic.evaluate(&mut |it| self.holds(query, it, row).into()).is_true());
        if self.steps > STEP_LIMIT { Err(Stopped) } else { Ok(rows) }
    }

    pub fn holds(&mut self, query: &Query, comparison: &Comparison, row: &Row<'m>) -> bool {
        comparison.holds(&row.bindings, &mut |binding| self.is_unique(query, binding))
    }

    /// The rows that `filters` leave, and perhaps some more.
    pub fn rows(
        &mut self,
        query: &Query,
        instance: Instance<'m>,
        filters: &[Comparison],
    ) -> Result<Vec<Row<'m>>, Stopped> {
        let members = Rc::from([instance.into()]);
        let own = Binding { parameter: OWN, owner: instance, members, position: 0, is_aggregate: false };
        self.through(&query.root.steps, instance, vec![Row { bindings: vec![own], choices: Vec::new() }], filters)
    }

    fn is_unique(&mut self, query: &Query, binding: &Binding<'_>) -> bool {
        let key = (std::ptr::from_ref(query).addr(), binding.parameter);
        if !self.holders.contains_key(&key) {
            let (mut counts, mut counter) = (HashMap::new(), Self::new(&self.units));
            for &instance in self.population.iter() {
                counter.steps = 0;
                // Only values reached as the rule asks are compared: those of one property, and not of all.
                let rows = counter.rows(query, instance, &query.filters).unwrap_or_default();
                let meant =
                    rows.iter().filter(|row| query.filters.iter().all(|it| it.holds(&row.bindings, &mut |_| true)));
                let bound = meant.flat_map(|row| &row.bindings).filter(|it| it.parameter == key.1);
                let mut values: Vec<_> =
                    bound.map(|it| (it.owner, it.position, it.member().value.to_string())).collect();
                // Several rows may lead to one place.
                values.sort_unstable();
                values.dedup();
                values.into_iter().for_each(|(.., value)| *counts.entry(value).or_default() += 1);
            }
            self.holders.insert(key, counts);
        }
        self.holders[&key].get(&binding.member().value.to_string()).is_none_or(|&count| count < 2)
    }

    fn spend(&mut self, steps: usize) -> Result<(), Stopped> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > STEP_LIMIT { Err(Stopped) } else { Ok(()) }
    }

    /// Extends each of `rows` by each row of each step.
    fn through(
        &mut self,
        steps: &[Step],
        instance: Instance<'m>,
        mut rows: Vec<Row<'m>>,
        filters: &[Comparison],
    ) -> Result<Vec<Row<'m>>, Stopped> {
        for step in steps {
            let more = self.step(step, instance, filters)?;
            if more.is_empty() && filters.iter().any(|filter| step.owns.contains(&filter.parameter)) {
                return Ok(Vec::new());
            }
            if !more.is_empty() {
                self.spend(rows.len().saturating_mul(more.len()))?;
                rows = rows.iter().flat_map(|row| more.iter().map(move |other| joined(row, other))).collect();
            }
        }
        Ok(rows)
    }

    /// Only rows that bind something: a parameter has no value where no member gives it one.
    fn step(&mut self, step: &Step, owner: Instance<'m>, filters: &[Comparison]) -> Result<Vec<Row<'m>>, Stopped> {
        let (all, is_aggregate) = reflect::members(owner, step.attribute);
        self.spend(all.len() + 1)?;
        let (mut members, mut found) = (Vec::new(), Vec::new());
        for (index, mut member) in all.into_iter().enumerate() {
            if !step.binds.is_empty() || step.targets.iter().any(|it| it.binds.is_some()) {
                self.units.convert(&mut member, owner).map_err(|_| Stopped)?;
            }
            let targets = self.targets_of(step, &member, owner)?;
            // Templates are loose about the names of defined types, so only what the file chose is held against them.
            if !targets.is_empty() || step.targets.is_empty() || !member.is_chosen {
                members.push(member);
                found.push((index, targets));
            }
        }
        let (members, mut rows) = (Rc::from(members), Vec::new());
        for (position, (index, targets)) in found.into_iter().enumerate() {
            if self.pinned.iter().any(|&(place, chosen)| place == step.place && chosen != index) {
                continue;
            }
            let parameters = step.binds.iter().copied().chain(targets.iter().filter_map(|target| target.binds));
            let bind = |parameter| Binding { parameter, owner, members: Rc::clone(&members), position, is_aggregate };
            let bindings: Vec<_> = parameters.map(bind).collect();
            if bindings.iter().any(|binding| is_refused(step, binding, filters)) {
                continue;
            }
            let mut own = vec![Row { bindings, choices: vec![(step.place, index)] }];
            if let Value::Instance(instance) = members[position].value {
                for target in targets {
                    own = self.through(&target.steps, instance, own, filters)?;
                }
            }
            rows.extend(own.into_iter().filter(|row| !row.bindings.is_empty()));
        }
        Ok(rows)
    }

    fn targets_of<'s>(
        &mut self,
        step: &'s Step,
        member: &Member<'m>,
        owner: Instance<'m>,
    ) -> Result<Vec<&'s Target>, Stopped> {
        let mut targets = Vec::new();
        for target in &step.targets {
            let fits =
                member.named.zip(target.named).is_some_and(|(own, it)| own.is_within(owner.model().schema(), it));
            let is_meant = match member.value {
                Value::Instance(instance) => fits && self.meets(target, instance)?,
                _ => fits || !member.is_chosen,
            };
            targets.extend(is_meant.then_some(target));
        }
        Ok(targets)
    }

    /// Whether an instance meets the constraints of a scope.
    pub fn meets(&mut self, target: &Target, instance: Instance<'m>) -> Result<bool, Stopped> {
        // A constraint numbers its places from its own scope.
        let pinned = std::mem::take(&mut self.pinned);
        let verdict = target.constraints.iter().fold(Logical::True, |so_far, constraint| {
            let mut leaf = |it: &Option<Query>| it.as_ref().map_or(Logical::Unknown, |it| self.verdict(it, instance));
            so_far.and(|| constraint.evaluate(&mut leaf))
        });
        self.pinned = pinned;
        if verdict == Logical::Unknown { Err(Stopped) } else { Ok(verdict.is_true()) }
    }
}

/// A value may be passed over only if no other rule of the template could give its parameter a better one.
fn is_refused(step: &Step, binding: &Binding<'_>, filters: &[Comparison]) -> bool {
    step.owns.iter().filter(|&&it| it == binding.parameter).count() == 1
        && filters.iter().any(|filter| filter.parameter == binding.parameter && !filter.holds_of(binding))
}

fn joined<'m>(a: &Row<'m>, b: &Row<'m>) -> Row<'m> {
    Row { bindings: [&a.bindings[..], &b.bindings].concat(), choices: [&a.choices[..], &b.choices].concat() }
}
