//! Goes down a condition to the parts that decide it.

use super::facts::{Contrast, NEEDED, Reason};
use super::words::with_article;
use super::{Explainer, Term};
use crate::Logical;
use crate::schema::code::{Builtin, Expr, Operator};

/// How many operands of one AND or OR are explained.
const MOST_OPERANDS: usize = 24;
/// How many faults are named after the first.
const MOST_FURTHER: usize = 3;
/// They are named while the explanation takes at most this many bytes.
const ROOM_FOR_FURTHER: usize = 520;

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
    /// Why a rule's condition is FALSE, and if `in_full`, what else will keep it so once that is mended.
    pub(super) fn sentence(&self, condition: Term<'m>, in_full: bool) -> Option<String> {
        let mut reason = self.why(condition, Logical::False);
        let mut pending = reason.take_suspects();
        if pending.is_empty() || !in_full {
            return reason.sentence();
        }
        let mut said = reason.statements();
        let (mut sentence, mut named, mut next) = (reason.sentence()?, 0, 0);
        while next < pending.len().min(MOST_OPERANDS) && named < MOST_FURTHER && self.spend(1) {
            let (term, truth) = self.suspects.borrow()[pending[next]];
            next += 1;
            if self.truth(term) != truth {
                continue;
            }
            let mut further = self.why(term, truth);
            pending.extend(further.take_suspects());
            // An operand that the first one guards fails for the same fact.
            let statements = further.statements();
            if statements.last().is_none_or(|last| said.iter().any(|it| last.starts_with(it))) {
                continue;
            }
            said.extend(statements);
            let further = further.sentence()?;
            if sentence.len() + further.len() > ROOM_FOR_FURTHER {
                break;
            }
            sentence.extend([if named == 0 { ". Also, " } else { "; and " }, &further]);
            named += 1;
        }
        Some(sentence)
    }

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
            Expr::Operation(Operator::Xor, ..) => self.parity(term, truth).without_suspects(),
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
            Expr::Builtin(Builtin::Exists, value) => self.why_absent(term.with(&value[0])).demanding(NEEDED),
            Expr::Builtin(Builtin::ValueIn, arguments) => {
                self.relation(Operator::In, term.with(&arguments[1]), term.with(&arguments[0]), truth)
            }
            Expr::Builtin(Builtin::ValueUnique, collection) if truth == Logical::False => {
                self.equal_members(term.with(&collection[0])).or_else(|| self.as_written(term, truth))
            }
            Expr::Builtin(Builtin::Odd, value) if truth != Logical::Unknown => {
                let (is, must) = if truth.is_true() { ("odd", "even") } else { ("even", "odd") };
                let number = term.with(&value[0]);
                let alone = phrase!(", but {} be {must}", self.must(number));
                self.value_of(number).against(Contrast::words(phrase!(", an {is} number"), alone))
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
                let within = self.aside(|| {
                    let formula = self.enter(term)?.term;
                    Some(self.why(formula, truth).clause(true)? + &self.behind(formula))
                });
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
            // Only in `guard OR (a AND b)` is it plain which way of mending it the further faults are about.
            let is_compound = |it: &Term<'m>| matches!(it.expr, Expr::Operation(Operator::And | Operator::Or, ..));
            let (last, guards) = (all[all.len().min(MOST_OPERANDS) - 1], &all[..all.len().min(MOST_OPERANDS) - 1]);
            let before: Reason = guards.iter().map(|&it| self.one_of_several(it, truth).without_suspects()).collect();
            let (known, reason) = (before.len(), before.and(self.one_of_several(last, truth)));
            let is_plain = reason.len() > known && !guards.iter().any(is_compound);
            return if is_plain { reason } else { reason.without_suspects() };
        }
        // If no other operand decides, the last does, and need not be evaluated.
        let last = all.len() - 1;
        let deciding = all[..last].iter().position(|&it| self.truth(it) == truth).unwrap_or(last);
        let reason = self.why(all[deciding], truth);
        let mut suspects = self.suspects.borrow_mut();
        let first = suspects.len();
        let later = all[deciding + 1..].iter().filter(|_| truth != Logical::Unknown);
        suspects.extend(later.take(MOST_OPERANDS).map(|&it| (it, truth)));
        reason.suspecting(first..suspects.len())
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
