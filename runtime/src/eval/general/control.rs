//! Which statements run, and in what order. The explainer watches the same code that decides a rule.

use crate::Logical;
use crate::eval::aggregates::Counter;
use crate::eval::{Context, Value};
use crate::schema::code::{Case, Expr, Repeat, Statement};

/// How a run of statements ended.
pub(crate) enum Flow<R = Value> {
    Next,
    Skip,
    Escape,
    Return(R),
    /// Whoever was watching has had enough.
    Halted,
}

/// Which way a statement went.
#[derive(Clone, Copy)]
pub(crate) enum Choice<'c> {
    If {
        condition: &'c Expr,
        truth: Logical,
        untaken: &'c [Statement],
    },
    /// No arm stands for OTHERWISE.
    Case {
        case: &'c Case,
        arm: Option<usize>,
    },
    /// A loop that never ran.
    NoTurn(&'c Repeat),
}

/// The variables of one call, which are told of each step that its statements take.
/// `'c` is the life of the code, `'x` that of the context, and `'m` that of the model.
pub(crate) trait State<'c, 'x, 'm: 'x> {
    /// What is kept of a RETURN.
    type Result;
    /// What is kept of the choices that led to a statement.
    type Branch: Copy;

    fn context(&self) -> &'x Context<'m>;
    fn evaluate(&self, expr: &'c Expr) -> Value;
    fn decide(&self, condition: &'c Expr) -> Logical;
    fn is_label(&self, selector: Value, label: Value) -> bool;
    fn assign(&self, variable: u32, value: &'c Expr, branch: Self::Branch);
    /// Carries out a statement that changes a part of a variable, or calls a procedure.
    fn alter(&self, statement: &'c Statement);
    /// Gives a loop's variable its next value, and says whether there was one. None halts the run.
    fn count(&self, variable: u32, values: &mut Counter<'x, 'm>) -> Option<bool>;
    fn give(&self, value: Option<&'c Expr>, branch: Self::Branch) -> Self::Result;
    fn choose(&self, choice: Choice<'c>, outer: Self::Branch) -> Self::Branch;
    /// Asked before each statement and each turn of a loop.
    fn may_go_on(&self) -> bool;
    /// Asked before each turn of a loop that has no counter.
    fn may_turn(&self) -> bool;
}

pub(crate) fn run<'c, 'x, 'm: 'x, S: State<'c, 'x, 'm>>(
    state: &S,
    statements: &'c [Statement],
    branch: S::Branch,
) -> Flow<S::Result> {
    for statement in statements {
        match if state.may_go_on() { step(state, statement, branch) } else { Flow::Halted } {
            Flow::Next => {}
            flow => return flow,
        }
    }
    Flow::Next
}

#[inline]
fn step<'c, 'x, 'm: 'x, S: State<'c, 'x, 'm>>(
    state: &S,
    statement: &'c Statement,
    branch: S::Branch,
) -> Flow<S::Result> {
    match statement {
        Statement::Assign(place, value) if place.path.is_empty() => state.assign(place.variable, value, branch),
        Statement::Assign(..) | Statement::Insert(..) | Statement::Remove(..) | Statement::Call(..) => {
            state.alter(statement)
        }
        Statement::If(condition, then, otherwise) => {
            let truth = state.decide(condition);
            let (taken, untaken) = if truth.is_true() { (then, otherwise) } else { (otherwise, then) };
            return run(state, taken, state.choose(Choice::If { condition, truth, untaken }, branch));
        }
        Statement::Case(case) => {
            let selector = state.evaluate(&case.selector);
            let matches = |label| state.is_label(selector, state.evaluate(label));
            let arm = case.arms.iter().position(|(labels, _)| labels.iter().any(matches));
            let taken = arm.map_or(&case.otherwise, |arm| &case.arms[arm].1);
            return run(state, taken, state.choose(Choice::Case { case, arm }, branch));
        }
        Statement::Repeat(it) => return repeat(state, it, branch),
        Statement::Return(value) => return Flow::Return(state.give(value.as_ref(), branch)),
        Statement::Escape => return Flow::Escape,
        Statement::Skip => return Flow::Skip,
    }
    Flow::Next
}

#[inline(never)]
fn repeat<'c, 'x, 'm: 'x, S: State<'c, 'x, 'm>>(state: &S, repeat: &'c Repeat, branch: S::Branch) -> Flow<S::Result> {
    let holds = |condition| state.decide(condition).is_true();
    let mut counter = repeat.counter.as_ref().map(|it| {
        let (from, to, step) = (state.evaluate(&it.from), state.evaluate(&it.to), state.evaluate(&it.step));
        (it.variable, state.context().counter(from, to, step))
    });
    let mut is_first = true;
    loop {
        let goes_on = match &mut counter {
            _ if !state.may_go_on() => None,
            Some((variable, values)) => state.count(*variable, values),
            None => Some(state.may_turn()),
        };
        let Some(goes_on) = goes_on else { return Flow::Halted };
        if std::mem::take(&mut is_first) && !goes_on {
            state.choose(Choice::NoTurn(repeat), branch);
        }
        if !goes_on || !repeat.while_condition.as_ref().is_none_or(holds) {
            return Flow::Next;
        }
        match run(state, &repeat.body, branch) {
            Flow::Next | Flow::Skip if !repeat.until_condition.as_ref().is_some_and(holds) => {}
            Flow::Next | Flow::Skip | Flow::Escape => return Flow::Next,
            flow => return flow,
        }
    }
}
