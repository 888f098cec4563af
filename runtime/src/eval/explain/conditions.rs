//! Goes down a condition to the parts that decide it.

use super::facts::{Contrast, Reason};
use super::words::with_article;
use super::{Explainer, Term};
use crate::Logical;
use crate::schema::code::{Builtin, Expr, Operator};

/// How many operands of one AND or OR are explained.
const MOST_OPERANDS: usize = 24;

/// The operands of a run of one operator, from left to right.
pub(super) fn operands(expr: &Expr, of: Operator) -> Vec<&Expr> {
    let (mut found, mut pending) = (Vec::new(), vec![expr]);
    while let Some(expr) = pending.pop() {
        match expr {
            Expr::Operation(operator, left, right) if *operator == of => pending.extend([&**right, &**left]),
            _ => found.push(expr),
        }
    }
    found
}

impl<'m> Explainer<'_, 'm> {
    /// The facts that make a condition come out as `truth`. There are none if it does not depend on the model.
    pub(super) fn why(&self, term: Term<'m>, truth: Logical) -> Reason {
        let explained = if self.spend(1) { self.deeper(|| self.condition(self.passed(term), truth)) } else { None };
        explained.unwrap_or_else(|| Reason::of(self.path(term), phrase!("is {truth}")))
    }

    fn condition(&self, term: Term<'m>, truth: Logical) -> Reason {
        match term.expr {
            Expr::Logical(_) | Expr::Indeterminate | Expr::Constant(_) => Reason::default(),
            Expr::Not(operand) => self.why(term.with(operand), !truth),
            Expr::Operation(Operator::And, ..) => self.junction(term, Operator::And, truth),
            Expr::Operation(Operator::Or, ..) => self.junction(term, Operator::Or, truth),
            Expr::Operation(Operator::Xor, ..) => self.parity(term, truth),
            Expr::Operation(operator, left, right) => {
                self.relation(*operator, term.with(left), term.with(right), truth)
            }
            Expr::Interval { operands, inclusive } => {
                self.interval(operands.each_ref().map(|it| term.with(it)), *inclusive, truth)
            }
            Expr::Is(value, declared) => self.type_test(
                term.with(value),
                &[(with_article(self.declared_name(*declared)), truth.is_true())],
                truth.is_true(),
            ),
            Expr::Builtin(Builtin::Exists, value) if truth.is_true() => self.why_present(term.with(&value[0])),
            Expr::Builtin(Builtin::Exists, value) => {
                self.why_absent(term.with(&value[0])).demanding(", but a value is needed")
            }
            Expr::Builtin(Builtin::ValueIn, arguments) => {
                self.relation(Operator::In, term.with(&arguments[1]), term.with(&arguments[0]), truth)
            }
            Expr::Builtin(Builtin::ValueUnique, collection) if truth == Logical::False => {
                self.equal_members(term.with(&collection[0])).or_else(|| self.as_written(term, truth))
            }
            Expr::Builtin(Builtin::Odd, value) if truth != Logical::Unknown => {
                let (is, must) = if truth.is_true() { ("odd", "even") } else { ("even", "odd") };
                let contrast = Contrast::words(phrase!(", which is {is}"), phrase!(", but must be {must}"));
                self.value_of(term.with(&value[0])).against(contrast)
            }
            Expr::Builtin(Builtin::Nvl, arguments) => {
                let [first, second] = [0, 1].map(|at| term.with(&arguments[at]));
                match self.value(first).exists() {
                    true => self.why(first, truth),
                    false => self.why_absent(first).and(self.why(second, truth)),
                }
            }
            Expr::Variable(_) if self.assignment(term).is_some() => self.flag(term, truth),
            Expr::Call(..) if let Some(given) = self.enter(term) => {
                let within = self.circumstances(given, None, given.term.scope).and(self.why(given.term, truth));
                within.or_else(|| self.as_written(term, truth))
            }
            Expr::Attribute(..) | Expr::Index(..) | Expr::This | Expr::Variable(_) => {
                let within = self.aside(|| self.why(self.enter(term)?.term, truth).clause(true));
                let note = within.map(|clause| phrase!("{} is {truth} because {clause}", self.path(term)));
                let reason = if note.is_some() { self.stated(term).noting(note) } else { self.value_of(term) };
                reason.demanding(&phrase!(", but must be {}", !truth))
            }
            _ => self.as_written(term, truth),
        }
    }

    /// A variable that holds a condition. If a loop joined many into it, the first to decide it is the cause.
    fn flag(&self, variable: Term<'m>, truth: Logical) -> Reason {
        let steps = self.steps(variable);
        let is_junction = steps.iter().all(|it| matches!(it.operator, Operator::And | Operator::Or));
        let deciding = steps.iter().rfind(|it| it.before.logical() != truth).or(steps.first()).filter(|_| is_junction);
        match (deciding, self.assignment(variable)) {
            (Some(step), _) => self.why_within(step.branch).and(self.why(step.operand, self.truth(step.operand))),
            (None, Some(given)) => self.circumstances_of(variable).and(self.why(given.term, truth)),
            (None, None) => Reason::default(),
        }
    }

    fn junction(&self, term: Term<'m>, operator: Operator, truth: Logical) -> Reason {
        let all: Vec<_> = operands(term.expr, operator).into_iter().map(|it| term.with(it)).collect();
        let takes_all = Logical::from(operator == Operator::And);
        if truth == takes_all {
            return all.into_iter().take(MOST_OPERANDS).map(|it| self.one_of_several(it, truth)).collect();
        }
        // If no other operand decides, the last does, and need not be evaluated.
        let deciding = all[..all.len() - 1].iter().find(|&&it| self.truth(it) == truth).or(all.last());
        deciding.map(|&it| self.why(it, truth)).unwrap_or_default()
    }

    /// A call that holds and is only one of several conditions is named, unless there is little to say of it.
    fn one_of_several(&self, term: Term<'m>, truth: Logical) -> Reason {
        let calls = self.calls_made();
        let reason = self.why(term, truth);
        let is_involved = reason.len() > 2 || self.calls_made() > calls + 1;
        match term.expr {
            Expr::Call(..) if truth.is_true() && is_involved => Reason::of(self.path(term), "holds".to_owned()),
            _ => reason,
        }
    }

    fn parity(&self, term: Term<'m>, truth: Logical) -> Reason {
        let all = operands(term.expr, Operator::Xor).into_iter().take(MOST_OPERANDS).map(|it| term.with(it));
        let all: Vec<_> = all.map(|it| (it, self.truth(it))).collect();
        let those =
            |wanted: Logical| all.iter().filter(move |it| it.1 == wanted).map(|it| self.why(it.0, it.1).in_full());
        let remark = |reason: Reason, note: &str| match reason.len() {
            0 | 1 => reason,
            _ => reason.noting(Some(note.to_owned())),
        };
        match (truth, all.iter().filter(|it| it.1.is_true()).count()) {
            (Logical::Unknown, _) => those(Logical::Unknown).collect(),
            (Logical::False, 0) => remark(those(Logical::False).collect(), "exactly one of these must change"),
            (Logical::False, _) => remark(those(Logical::True).collect(), "only one of these may be so"),
            (Logical::True, _) => {
                remark(all.iter().map(|it| self.why(it.0, it.1)).collect(), "one of these must change")
            }
        }
    }
}
