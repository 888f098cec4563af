//! Finds the members that share a value, where a schema tests for that by growing a set and counting it.

use super::facts::Reason;
use super::history::{Step, bare};
use super::words::listed;
use super::{Explainer, Term};
use crate::eval::Value;
use crate::schema::code::{Expr, Operator};

impl<'m> Explainer<'_, 'm> {
    /// The members that share a value, if the term counts a set that a loop grew by that value of each.
    pub(super) fn repeats(&self, term: Term<'m>) -> Reason {
        let term = self.resolve(term);
        let within = |term| self.deeper(|| self.repeats(term)).filter(|_| self.spend(1)).unwrap_or_default();
        match term.expr {
            Expr::Operation(Operator::Add, left, right) => within(term.with(left)).or_else(|| within(term.with(right))),
            Expr::Builtin(..) => self.measured(term).map(within).unwrap_or_default(),
            Expr::Call(..) | Expr::Attribute(..) => self.enter(term).map(|it| within(it.term)).unwrap_or_default(),
            Expr::Variable(_) => self.repeated_steps(&self.steps(term)),
            _ => Reason::default(),
        }
    }

    fn repeated_steps(&self, steps: &[Step<'m>]) -> Reason {
        let adds_nothing = |it: &&Step<'m>| {
            it.operator == Operator::Add && self.length(it.after) > 0 && self.length(it.after) == self.length(it.before)
        };
        let added = |step: &Step<'m>| self.value(step.operand.with(bare(step.operand.expr)));
        let mut repeated: Vec<Value> = Vec::new();
        for value in steps.iter().filter(adds_nothing).map(added) {
            if repeated.len() < 4 && !repeated.iter().any(|&it| self.same(it, value)) {
                repeated.push(value);
            }
        }
        let Some(&value) = repeated.first() else { return Reason::default() };
        let sharing: Vec<_> = steps.iter().filter(|it| self.same(added(it), value)).map(|it| it.operand).collect();
        let Some(&first) = sharing.get(1) else { return Reason::default() };
        let ((member, names), shown) = (self.chain(first), self.show(value));
        let collection =
            if let Expr::Index(collection, _) = member.expr { Some(member.with(collection)) } else { None };
        let place = collection.and_then(|it| self.place_of_members(it));
        let many = if sharing.len() == 2 { "two".to_owned() } else { sharing.len().to_string() };
        let subject = phrase!("{many} members{}", place.unwrap_or_default());
        let reason = if names.is_empty() {
            Reason::of(subject, phrase!("are the same: {shown}"))
        } else {
            let owners = self.some_of(sharing.iter().map(|&it| self.value(self.root(it))), sharing.len());
            Reason::of(subject, phrase!("have the {names} {shown}: {owners}"))
        };
        let others: Vec<_> = repeated[1..].iter().map(|&it| self.show(it)).collect();
        let count = others.len();
        reason.noting((count > 0).then(|| phrase!("others repeat {}", listed(others, count, "and"))))
    }

    /// ` of Units`, or for a collection that a loop made from another, ` reached through IsDefinedBy`.
    fn place_of_members(&self, collection: Term<'m>) -> Option<String> {
        let mut collection = self.resolve(collection);
        if !matches!(collection.expr, Expr::Variable(_)) {
            return Some(phrase!(" of {}", self.noun(collection)));
        }
        collection = self.steps(collection).first()?.operand;
        loop {
            let root = self.root(collection);
            match root.expr {
                Expr::Index(inner, _) => collection = root.with(inner),
                _ => return Some(phrase!(" reached through {}", self.noun(collection))),
            }
        }
    }
}
