//! States a term's value, and what that value was worked out from.

use super::facts::Reason;
use super::words::{LONGEST_EXPRESS, is_instance, listed};
use super::{Explainer, Term};
use crate::schema::Access;
use crate::schema::code::{Builtin, Expr};
use crate::text::counted;

const MOST_INPUTS: usize = 4;
/// How many calls and attributes are followed to find where a derived value comes from.
const MOST_DERIVATIONS: usize = 24;

impl<'m> Explainer<'_, 'm> {
    /// `Depth is -3.0`, `Location #12 has Dim 2`
    pub(super) fn stated(&self, term: Term<'m>) -> Reason {
        let (term, value) = (self.resolve(term), self.value(term));
        let shown = self.show(value);
        match (term.expr, self.measured(term)) {
            _ if !value.exists() => self.why_absent(term),
            (Expr::Attribute(owner, attribute), _) if !self.is_subject(term.with(owner)) => {
                Reason::of(self.holder(term.with(owner)), phrase!("has {} {shown}", self.attribute_name(*attribute)))
            }
            (_, Some(of)) if matches!(of.expr, Expr::Attribute(..) | Expr::Index(..) | Expr::This) => {
                Reason::of(self.noun(of), phrase!("has {}", counted(self.length(self.value(of)) as usize, "member")))
            }
            (_, Some(of)) => self.size(of),
            _ => Reason::of(self.noun(term), phrase!("is {shown}")),
        }
    }

    /// The same, with where it comes from if the file does not have it.
    pub(super) fn value_of(&self, term: Term<'m>) -> Reason {
        self.stated(term).noting(self.derivation(term))
    }

    /// Where the last derived attribute of a path gets its value.
    pub(super) fn derivation(&self, path: Term<'m>) -> Option<String> {
        self.aside(|| self.derived_from(path))
    }

    fn derived_from(&self, path: Term<'m>) -> Option<String> {
        let inner = |term: &Term<'m>| match term.expr {
            Expr::Attribute(value, _) | Expr::Index(value, _) if !is_instance(self.value(term.with(value))) => {
                Some(self.resolve(term.with(value)))
            }
            _ => None,
        };
        let mut links = std::iter::successors(Some(self.resolve(path)), inner).take(MOST_DERIVATIONS);
        let attribute = links.find(|&it| matches!(self.access(it), Some(Access::Derived(_))))?;
        let steps = std::iter::successors(self.enter(attribute), |given| self.enter(self.resolve(given.term)));
        let mut steps = steps.take(MOST_DERIVATIONS);
        let given = steps.next()?;
        let (first, given) = (self.resolve(given.term), steps.last().unwrap_or(given));
        let last = self.resolve(given.term);
        if self.is_constant(last) {
            let cause = self.why_within(given.branch).clause(false)?;
            return Some(phrase!("{} is {} because {cause}", self.last_name(attribute)?, self.show(self.value(last))));
        }
        let stored = |term: Term<'m>| match term.expr {
            Expr::Attribute(owner, name) if self.is_subject(term.with(owner)) => {
                Some(self.attribute_name(*name).to_owned())
            }
            Expr::Attribute(owner, name) if is_instance(self.value(term.with(owner))) => {
                Some(phrase!("the {} of {}", self.attribute_name(*name), self.briefly(term.with(owner))))
            }
            _ => None,
        };
        let source = (stored(last))
            .or_else(|| Some(phrase!("the size of {}", stored(self.measured(last)?)?)))
            .or_else(|| Some(self.path(first)).filter(|it| it.len() < LONGEST_EXPRESS))?;
        Some(phrase!("{} is derived from {source}", self.last_name(attribute)?))
    }

    /// `Width is 3 and Height is 4`, for the terms that compute something.
    pub(super) fn inputs(&self, terms: &[Term<'m>]) -> Option<String> {
        let (mut found, mut pending) = (Vec::new(), Vec::new());
        let is_computed = |it: &Term<'m>| {
            !matches!(it.expr, Expr::Attribute(..) | Expr::Index(..) | Expr::Variable(_))
                && self.measured(*it).is_none()
        };
        pending.extend(terms.iter().rev().map(|&it| self.resolve(it)).filter(is_computed));
        while let Some(term) = pending.pop().filter(|_| found.len() < MOST_INPUTS && self.spend(1)) {
            let mut visit = |expr| pending.push(self.resolve(term.with(expr)));
            match term.expr {
                Expr::Operation(_, left, right) => [right, left].into_iter().for_each(|it| visit(it)),
                Expr::Not(value) | Expr::Negate(value) | Expr::Range(value, ..) => visit(value),
                Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, _) => found.extend(self.stated(term).clause(false)),
                Expr::Builtin(_, arguments) | Expr::Call(_, arguments) => arguments.iter().rev().for_each(visit),
                Expr::Attribute(..) | Expr::Index(..) | Expr::Variable(_) if !self.is_constant(term) => {
                    let (name, value) = (self.path(term), self.show(self.value(term)));
                    let input = phrase!("{name} is {value}");
                    if name != value && !found.contains(&input) {
                        found.push(input);
                    }
                }
                _ => {}
            }
        }
        let count = found.len();
        (count > 0).then(|| listed(found, count, "and"))
    }
}
