//! How a variable or a call came by its value: what was assigned, in which branch, and what was passed over.

use super::facts::{Contrast, Reason};
use super::record::{Branch, Choice, Given, Origin, Scope};
use super::{Explainer, Term};
use crate::eval::Value;
use crate::schema::code::{Expr, Operator, Statement};
use crate::text::counted;

/// How many branches are given as the cause of one value.
const MOST_BRANCHES: usize = 3;

/// One `variable := variable + operand`, or the same with another operator.
pub(super) struct Step<'m> {
    pub operator: Operator,
    pub operand: Term<'m>,
    pub before: Value,
    pub after: Value,
    pub branch: Option<u32>,
}

/// An expression without the conversions that the compiler added.
pub(super) fn bare(mut expr: &Expr) -> &Expr {
    while let Expr::AsMember(value) | Expr::ToAggregate { value, .. } | Expr::ToDefined(value, _) = expr {
        expr = value;
    }
    expr
}

/// The operator and the other operand, if the expression builds on the variable.
fn builds_on(expr: &Expr, variable: u32) -> Option<(Operator, &Expr)> {
    let Expr::Operation(operator, left, right) = bare(expr) else { return None };
    let is_it = |side: &Expr| matches!(bare(side), Expr::Variable(it) if *it == variable);
    if is_it(left) { Some((*operator, right)) } else { is_it(right).then_some((*operator, left)) }
}

/// Whether the statements could give `target`, a variable or else the result, something other than `literal`.
fn could_change(statements: &[Statement], target: Option<u32>, literal: &Expr) -> bool {
    let differs = |value: &Expr| !matches!((bare(value), literal), (Expr::Logical(a), Expr::Logical(b)) if a == b);
    let within = |statements: &[Statement]| could_change(statements, target, literal);
    statements.iter().any(|statement| match statement {
        Statement::Assign(place, value) => target == Some(place.variable) && differs(value),
        Statement::Insert(place, ..) => target == Some(place.variable),
        Statement::Return(Some(value)) => target.is_none() && differs(value) && !matches!(value, Expr::Indeterminate),
        Statement::If(_, then, otherwise) => within(then) || within(otherwise),
        Statement::Case(case) => case.arms.iter().any(|(_, arm)| within(arm)) || within(&case.otherwise),
        Statement::Repeat(repeat) => within(&repeat.body),
        _ => false,
    })
}

impl<'m> Explainer<'_, 'm> {
    /// The expression that a term stands for, through parameters, conversions, and variables that are not built up.
    pub(super) fn resolve(&self, mut term: Term<'m>) -> Term<'m> {
        loop {
            term = self.passed(term);
            term = match (term.expr, self.assignment(term)) {
                (Expr::Variable(it), Some(given)) if builds_on(given.term.expr, *it).is_none() && self.spend(1) => {
                    given.term
                }
                _ => return term,
            };
        }
    }

    /// The same, but only as far as a variable that was assigned.
    pub(super) fn passed(&self, mut term: Term<'m>) -> Term<'m> {
        loop {
            term = term.with(bare(term.expr));
            let next = match term.expr {
                Expr::This => self.owner(term.scope),
                Expr::Group(value, _) => self.value(term).exists().then(|| term.with(value)),
                Expr::Variable(variable) => match self.slot(term.scope, *variable).origin {
                    Origin::Argument(argument) => Some(argument),
                    _ => None,
                },
                _ => None,
            };
            let Some(next) = next else { return term };
            term = next;
        }
    }

    pub(super) fn origin(&self, term: Term<'m>) -> Option<Origin<'m>> {
        if let Expr::Variable(variable) = term.expr { Some(self.slot(term.scope, *variable).origin) } else { None }
    }

    pub(super) fn assignment(&self, term: Term<'m>) -> Option<Given<'m>> {
        if let Origin::Assigned(given) = self.origin(term)? { Some(given) } else { None }
    }

    /// The steps that built a variable up, first to last; none for any other term, or if they are too many.
    pub(super) fn steps(&self, mut term: Term<'m>) -> Vec<Step<'m>> {
        let mut steps = Vec::new();
        while let (Expr::Variable(variable), Some(given)) = (term.expr, self.assignment(term))
            && let Some((operator, operand)) = builds_on(given.term.expr, *variable)
        {
            if !self.spend(1) {
                return Vec::new();
            }
            let earlier = given.term.with(term.expr);
            let (before, after) = (self.value(earlier), self.value(term));
            steps.push(Step { operator, operand: given.term.with(operand), before, after, branch: given.branch });
            term = earlier;
        }
        steps.reverse();
        steps
    }

    /// Whether the value is the schema's own, or a loop's counter, and so nothing that a file could change.
    pub(super) fn is_constant(&self, term: Term<'m>) -> bool {
        let term = self.resolve(term);
        let is_constant = |expr| self.deeper(|| self.spend(1) && self.is_constant(term.with(expr))) == Some(true);
        match term.expr {
            Expr::Indeterminate | Expr::Logical(_) | Expr::Integer(_) | Expr::Real(_) => true,
            Expr::String(_) | Expr::Binary(_) | Expr::Item(..) | Expr::Constant(_) => true,
            Expr::Variable(_) => matches!(self.origin(term), Some(Origin::Counter)),
            Expr::Not(value) | Expr::Negate(value) | Expr::Index(value, _) => is_constant(value),
            Expr::Operation(_, left, right) => is_constant(left) && is_constant(right),
            Expr::Aggregate(members) => members.iter().all(|(member, _)| is_constant(member)),
            Expr::Builtin(_, arguments) => arguments.iter().all(is_constant),
            Expr::Construct(parts) => parts.iter().flat_map(|(_, arguments)| arguments).all(is_constant),
            _ => false,
        }
    }

    /// Why a variable has the value of its last assignment; nothing for any other term.
    pub(super) fn circumstances_of(&self, term: Term<'m>) -> Reason {
        let term = self.passed(term);
        match (term.expr, self.assignment(term)) {
            (Expr::Variable(variable), Some(given)) if builds_on(given.term.expr, *variable).is_none() => {
                self.circumstances(given, Some(*variable), term.scope)
            }
            _ => Reason::default(),
        }
    }

    /// Why `target`, a variable or else the result, got what it was given and still has it in the scope `now`.
    pub(super) fn circumstances(&self, given: Given<'m>, target: Option<u32>, now: Scope) -> Reason {
        let is_literal = !matches!(bare(given.term.expr), Expr::Variable(_)) && self.is_constant(given.term);
        match (target, is_literal) {
            // What a variable starts with is no cause; that nothing changed it is.
            (Some(_), true) => self.passed_over(given, target, now).or_else(|| self.why_within(given.branch)),
            (None, true) => {
                let reason = self.why_within(given.branch);
                // Each of many nested conditions is harmless by itself.
                let note = (reason.len() >= MOST_BRANCHES).then(|| "one of these must change".to_owned());
                reason.noting(note).or_else(|| self.passed_over(given, target, now))
            }
            (_, false) => self.why_within(given.branch).without_suspects(),
        }
    }

    /// Why the innermost branches around a statement were taken.
    pub(super) fn why_within(&self, innermost: Option<u32>) -> Reason {
        let branches = std::iter::successors(innermost.map(|it| self.branch(it)), |it| Some(self.branch(it.outer?)));
        let reasons: Vec<_> = branches.take(MOST_BRANCHES).map(|it| self.why_taken(it)).collect();
        reasons.into_iter().rev().fold(Reason::default(), |outer, inner| outer.without_suspects().and(inner))
    }

    /// Why the branches that could have changed a literal were not taken.
    fn passed_over(&self, given: Given<'m>, target: Option<u32>, now: Scope) -> Reason {
        let literal = bare(given.term.expr);
        let after = if target.is_some() { given.term.scope.position + 1 } else { 0 };
        let mut found: Vec<(*const Statement, Branch<'m>, usize)> = Vec::new();
        for branch in self.branches(now).take_while(|_| self.spend(1)).map(|it| self.branch(it)) {
            if !(after..=now.position).contains(&branch.scope.position) {
                continue;
            }
            let untaken = match branch.choice {
                Choice::If { untaken, .. } => Some(untaken),
                Choice::NoTurn(repeat) => Some(&repeat.body[..]),
                Choice::Case { case, arm } => {
                    let others = case.arms.iter().enumerate().filter(|(at, _)| Some(*at) != arm);
                    others.map(|(_, (_, statements))| &statements[..]).find(|it| could_change(it, target, literal))
                }
            };
            let Some(untaken) = untaken else { continue };
            match found.iter_mut().find(|(known, ..)| !untaken.is_empty() && *known == untaken.as_ptr()) {
                Some((.., again)) => *again += 1,
                None if could_change(untaken, target, literal) => found.push((untaken.as_ptr(), branch, 0)),
                None => {}
            }
        }
        let is_sole = matches!(found[..], [(.., 0)]);
        let reasons = found.into_iter().map(|(_, branch, again)| match again {
            0 => self.why_taken(branch),
            _ => self.why_taken(branch).with_others(phrase!("likewise the {} tried", counted(again, "other"))),
        });
        // A run of tests on one value makes one fact, so more are asked for than are shown.
        let reason: Reason = reasons.take(4 * MOST_BRANCHES).collect();
        if is_sole { reason } else { reason.without_suspects() }
    }

    /// What a branch turned on.
    pub(super) fn tested(&self, branch: u32) -> Option<Term<'m>> {
        let branch = self.branch(branch);
        let expr = match branch.choice {
            Choice::If { condition, .. } => condition,
            Choice::Case { case, .. } => &case.selector,
            Choice::NoTurn(repeat) => &repeat.counter.as_ref()?.to,
        };
        Some(Term { expr, scope: branch.scope })
    }

    fn why_taken(&self, branch: Branch<'m>) -> Reason {
        let term = |expr| Term { expr, scope: branch.scope };
        match branch.choice {
            Choice::If { condition, truth, .. } => self.why(term(condition), truth),
            Choice::Case { case, .. } if self.is_constant(term(&case.selector)) => Reason::default(),
            Choice::Case { case, arm: Some(_) } => self.value_of(term(&case.selector)),
            Choice::Case { case, arm: None } => {
                let labels = case.arms.iter().flat_map(|(labels, _)| labels);
                let labels = labels.map(|label| self.show(self.value(term(label))));
                self.value_of(term(&case.selector)).against(Contrast::Not(labels.collect()))
            }
            Choice::NoTurn(repeat) => {
                let collection = repeat.counter.as_ref().and_then(|it| self.measured(term(&it.to)));
                collection.map(|it| self.size(it)).unwrap_or_default()
            }
        }
    }
}
