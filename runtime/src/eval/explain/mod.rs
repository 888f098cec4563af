//! Says why a rule is FALSE, from the rule as it is written and the values that it meets.
//!
//! The explainer goes down the condition to the parts that decide it, and has the general evaluator work out any value
//! on the way. Only the functions that it goes into are run again and [recorded](record), to learn where each
//! variable's value came from. Its own work is counted in fuel, not in the evaluator's steps, so that native code
//! cannot change a sentence.

/// `format!` with room for a usual phrase, which then need not grow.
macro_rules! phrase {
    ($($arguments:tt)*) => {{
        let mut phrase = String::with_capacity(88);
        _ = std::fmt::Write::write_fmt(&mut phrase, format_args!($($arguments)*));
        phrase
    }};
}

mod absence;
mod comparisons;
mod conditions;
mod counts;
mod criteria;
mod facts;
mod gathering;
mod history;
mod membership;
mod names;
mod offenders;
mod record;
mod repeats;
mod sizes;
mod sources;
mod types;
mod values;
mod words;

use std::cell::{Cell, RefCell};

use self::facts::Reason;
use self::record::{Record, Scope};
use crate::Logical;
use crate::eval::general::Frame;
use crate::eval::{Context, Value, with_ample_stack};
use crate::schema::code::{Expr, Routine};
use crate::schema::{RuleId, Tables};

/// How deep conditions and calls are followed.
const MOST_DEPTH: u32 = 120;

/// The work that a run of explanations may do together, so that many findings on one huge aggregate stay linear.
const FUEL: u64 = 2_000_000;
/// What each explanation gets, however much the earlier ones took.
const LEAST_FUEL: u64 = 5_000;

/// An expression, with the values that its variables had when it was evaluated.
#[derive(Clone, Copy)]
struct Term<'m> {
    expr: &'m Expr,
    scope: Scope,
}

impl<'m> Term<'m> {
    /// Another expression in the same scope.
    fn with(self, expr: &'m Expr) -> Self {
        Self { expr, ..self }
    }

    fn is(self, other: Self) -> bool {
        std::ptr::eq(self.expr, other.expr) && self.scope == other.scope
    }
}

struct Explainer<'c, 'm> {
    cx: &'c Context<'m>,
    tables: &'m Tables,
    /// What SELF is called in a type's rule. In an entity's it is "it".
    own_name: Option<&'c str>,
    record: RefCell<Record<'m>>,
    /// The results of the queries evaluated so far.
    queries: RefCell<Vec<(Term<'m>, Value)>>,
    /// The values of the last other terms, since naming a term asks for them many times, and how many there have been.
    recent: [Cell<Option<(Term<'m>, Value)>>; 8],
    evaluated: Cell<usize>,
    fuel: Cell<u64>,
    depth: Cell<u32>,
    in_aside: Cell<bool>,
    /// Conditions that may be at fault too, each if it has this result. A [`Reason`] holds positions in this.
    suspects: RefCell<Vec<(Term<'m>, Logical)>>,
}

impl<'m> Context<'m> {
    /// Why a rule is FALSE of SELF as `this` gives it. `own_name` names the value that a type's rule is about.
    pub(crate) fn explain_rule(
        &self,
        rule: RuleId,
        this: &dyn Fn() -> Value,
        own_name: Option<&str>,
        fuel_spent: &mut u64,
    ) -> String {
        let code = self.tables.written(Routine::Rule(rule));
        let fuel = FUEL.saturating_sub(*fuel_spent).max(LEAST_FUEL);
        let explainer = Explainer::new(self, own_name, fuel);
        let mut sentence = None;
        _ = with_ample_stack(|| {
            self.evaluate(|| {
                let condition = explainer.start(code, this());
                sentence = condition.and_then(|it| explainer.sentence(it, fuel > LEAST_FUEL));
            })
        });
        *fuel_spent += fuel.saturating_sub(explainer.fuel.get());
        sentence.unwrap_or_else(|| {
            let condition = code.result.as_ref().map(|it| self.tables.express(code, it)).unwrap_or_default();
            phrase!("{} is FALSE whatever the values", words::shortened(condition, words::LONGEST_EXPRESS))
        })
    }
}

impl<'c, 'm> Explainer<'c, 'm> {
    fn new(cx: &'c Context<'m>, own_name: Option<&'c str>, fuel: u64) -> Self {
        Self {
            cx,
            tables: cx.tables,
            own_name,
            record: RefCell::new(Record::new()),
            queries: RefCell::default(),
            recent: Default::default(),
            evaluated: Cell::new(0),
            fuel: Cell::new(fuel),
            depth: Cell::new(0),
            in_aside: Cell::new(false),
            suspects: RefCell::default(),
        }
    }

    /// Takes fuel for some work, and returns whether there was enough.
    fn spend(&self, work: u64) -> bool {
        let left = self.fuel.get().checked_sub(work);
        self.fuel.set(left.unwrap_or(0));
        left.is_some()
    }

    /// Runs a search on half the fuel, so that the rest of the sentence does not depend on how far it gets.
    fn sparingly<T>(&self, search: impl FnOnce() -> T) -> T {
        let kept = self.fuel.get() / 2;
        self.fuel.update(|fuel| fuel - kept);
        let result = search();
        self.fuel.update(|fuel| fuel + kept);
        result
    }

    /// Runs `inner` one level down, unless that is too deep.
    fn deeper<T>(&self, inner: impl FnOnce() -> T) -> Option<T> {
        let depth = self.depth.get();
        (depth < MOST_DEPTH).then(|| {
            self.depth.set(depth + 1);
            let result = inner();
            self.depth.set(depth);
            result
        })
    }

    /// Works out a note, unless it would be one on a note, which no sentence has room for.
    fn aside(&self, note: impl FnOnce() -> Option<String>) -> Option<String> {
        if self.in_aside.replace(true) {
            return None;
        }
        let note = note();
        self.in_aside.set(false);
        note
    }

    /// Runs an operation of the evaluator, which may meet damage that the rule itself never came to.
    fn guarded<T>(&self, operation: impl FnOnce() -> T) -> Option<T> {
        self.cx.without_stopping(|| {
            let result = operation();
            if !self.cx.budget.has_stopped() {
                return Some(result);
            }
            // An operand that the rule never came to may run to a limit, which is not to be paid for at each finding.
            if self.cx.budget.stop().is_some_and(|it| !it.is_repeatable()) {
                self.fuel.set(0);
            }
            None
        })
    }

    fn in_frame<T>(&self, scope: Scope, body: impl Fn(&Frame<'_, 'm>) -> T) -> Option<T> {
        let (code, this) = self.routine(scope);
        let run = || {
            Frame::enter(self.cx, code, this, &[], |frame| {
                (0..code.variables.len() as u32).for_each(|it| frame.variable(it).set(self.slot(scope, it).value));
                body(frame)
            })
        };
        self.guarded(|| self.cx.attempt(run, || {}))
    }

    fn value(&self, term: Term<'m>) -> Value {
        match term.expr {
            Expr::Variable(variable) => self.slot(term.scope, *variable).value,
            Expr::This => self.routine(term.scope).1,
            Expr::Integer(value) => Value::integer(*value),
            Expr::Real(value) => Value::real(*value),
            Expr::Count(_) => self.cx.sizeof(self.collection(term)),
            Expr::Query(_) => self.collection(term),
            _ => self.evaluate(term),
        }
    }

    fn evaluate(&self, term: Term<'m>) -> Value {
        if let Some((_, value)) = self.recent.iter().map_while(Cell::get).find(|(known, _)| known.is(term)) {
            return value;
        }
        let value = self.in_frame(term.scope, |frame| frame.value(term.expr)).unwrap_or(Value::INDETERMINATE);
        self.recent[self.evaluated.get() % self.recent.len()].set(Some((term, value)));
        self.evaluated.update(|count| count + 1);
        value
    }

    fn truth(&self, term: Term<'m>) -> Logical {
        self.value(term).logical()
    }

    /// The value of a term, and for a count the members that it counts.
    fn collection(&self, term: Term<'m>) -> Value {
        let (Expr::Query(query) | Expr::Count(query)) = term.expr else { return self.value(term) };
        if let Some(&(_, known)) = self.queries.borrow().iter().rev().take(16).find(|(it, _)| it.is(term)) {
            return known;
        }
        // The rule paid for its own queries, but perhaps not for those of a function whose result was remembered.
        if !term.scope.is_the_rules() {
            self.spend(self.length(self.value(term.with(&query.source))).into());
        }
        let passing = self.in_frame(term.scope, |frame| frame.query(query)).unwrap_or(Value::INDETERMINATE);
        self.queries.borrow_mut().push((term, passing));
        passing
    }

    /// The number of members, which is 0 for what is no aggregate.
    fn length(&self, value: Value) -> u32 {
        self.cx.aggregate(value).map_or(0, |it| it.length)
    }

    /// The members that exist, each loaded when it is asked for.
    fn members(&self, value: Value) -> impl Iterator<Item = Value> {
        let aggregate = self.cx.aggregate(value).into_iter();
        let loaded = move |it| (0..self.length(value)).filter_map(move |at| self.guarded(|| self.cx.member(&it, at)));
        aggregate.flat_map(loaded).filter(|member| member.exists())
    }

    fn same(&self, left: Value, right: Value) -> bool {
        self.guarded(|| self.cx.same(left, right)) == Some(Logical::True)
    }

    /// The last resort: the condition as EXPRESS, with the values that go into it.
    fn as_written(&self, term: Term<'m>, truth: Logical) -> Reason {
        Reason::of(self.path(term), phrase!("is {truth}")).noting(self.inputs(&[term]))
    }
}
