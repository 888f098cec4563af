//! The value of each part of an expression, for someone who asks why it has its value.

use super::general::Frame;
use super::{Context, Evaluator, Value};
use crate::schema::Access;
use crate::schema::code::{AttributeRef, Code, Expr, Query, Routine};
use crate::text::counted;
use crate::{Instance, Reading, Result};

/// How many members of a QUERY's source are followed into its condition.
const MOST_MEMBERS: u32 = 3;
/// How many derived attributes deep their expressions are followed.
const MOST_FORMULAS: usize = 2;
const MOST_PARTS: usize = 1000;
const LONGEST_EXPRESS: usize = 160;

impl Evaluator<'_> {
    /// The expression and then its parts, each with its depth in the whole.
    pub fn parts(&self, expression: usize, this: Option<Instance<'_>>) -> Result<Vec<(usize, Reading)>> {
        self.run(expression, this, |formula, this| {
            let mut parts = Parts { cx: &self.cx, found: Vec::new(), formulas: 0 };
            parts.formula(self.cx.tables.written(Routine::Formula(formula)), this, 0);
            if parts.found.len() >= MOST_PARTS {
                parts.note(0, "…".to_owned(), format!("at most {MOST_PARTS} parts are shown"));
            }
            parts.found
        })
    }
}

struct Parts<'c, 'm> {
    cx: &'c Context<'m>,
    found: Vec<(usize, Reading)>,
    /// How many derived attributes the walk is inside.
    formulas: usize,
}

impl<'m> Parts<'_, 'm> {
    fn note(&mut self, depth: usize, mut name: String, value: String) {
        if name.len() > LONGEST_EXPRESS {
            name = format!("{}…", &name[..name.floor_char_boundary(LONGEST_EXPRESS)]);
        }
        self.found.push((depth, Reading { name, value }));
    }

    /// Runs one evaluation, whose stop is its own result and ends no other.
    fn apart<T>(&self, evaluation: impl FnMut() -> T) -> std::result::Result<T, String> {
        let result = self.cx.attempt(evaluation, || {});
        let stop = self.cx.budget.stop();
        self.cx.budget.resume_at(self.cx.budget.steps());
        stop.map_or(Ok(result), |stop| Err(format!("not evaluated: {stop}")))
    }

    fn shown(&self, value: std::result::Result<Value, String>) -> String {
        value.and_then(|value| self.apart(|| self.cx.show(value))).unwrap_or_else(|stop| stop)
    }

    fn formula(&mut self, code: &'m Code, this: Value, depth: usize) {
        let Some(result) = &code.result else { return };
        Frame::enter(self.cx, code, this, &[], |frame| self.part(frame, code, result, depth));
    }

    fn part(&mut self, frame: &Frame<'_, 'm>, code: &'m Code, expr: &'m Expr, depth: usize) {
        match expr {
            _ if self.found.len() >= MOST_PARTS => return,
            Expr::AsMember(value) | Expr::ToAggregate { value, .. } | Expr::ToDefined(value, _) => {
                return self.part(frame, code, value, depth);
            }
            _ if depth > 0 && speaks_for_itself(expr) => return,
            _ => {}
        }
        let value = self.shown(self.apart(|| frame.value(expr)));
        self.note(depth, self.cx.tables.express(code, expr), value);
        operands(expr).into_iter().for_each(|operand| self.part(frame, code, operand, depth + 1));
        match expr {
            Expr::Query(query) | Expr::Count(query) => self.members(frame, code, query, depth + 1),
            Expr::Call(function, arguments) => self.variables(frame, *function, arguments, depth + 1),
            Expr::Attribute(owner, attribute) => self.derived(frame, owner, *attribute, depth + 1),
            _ => {}
        }
    }

    fn members(&mut self, frame: &Frame<'_, 'm>, code: &'m Code, query: &'m Query, depth: usize) {
        let cx = self.cx;
        let Ok(Some(source)) = self.apart(|| cx.aggregate(frame.value(&query.source))) else { return };
        for at in 0..source.length.min(MOST_MEMBERS) {
            let member = self.apart(|| cx.member(&source, at));
            self.note(depth, code.variables[query.variable as usize].to_string(), self.shown(member.clone()));
            if let Ok(member) = member {
                frame.variable(query.variable).set(member);
                self.part(frame, code, &query.condition, depth + 1);
            }
        }
        if let rest @ 1.. = source.length.saturating_sub(MOST_MEMBERS) {
            self.note(depth, "…".to_owned(), counted(rest as usize, "more member"));
        }
    }

    /// A function's parameters and local variables, as they are when it returns.
    fn variables(&mut self, frame: &Frame<'_, 'm>, function: u32, arguments: &[Expr], depth: usize) {
        let code = self.cx.tables.written(Routine::Function(function));
        let Ok(arguments) = self.apart(|| arguments.iter().map(|it| frame.value(it)).collect::<Vec<_>>()) else {
            return;
        };
        let mut values = Vec::new();
        // Where the function stops, its variables show how far it came.
        _ = self.apart(|| {
            Frame::enter(self.cx, code, Value::INDETERMINATE, &arguments, |inner| {
                inner.run(&code.statements);
                values = (0..code.written_variables).map(|it| inner.variable(it).get()).collect();
            });
        });
        for (name, value) in code.variables.iter().zip(values) {
            self.note(depth, format!("{name} in {}", code.name), self.shown(Ok(value)));
        }
    }

    fn derived(&mut self, frame: &Frame<'_, 'm>, owner: &Expr, attribute: AttributeRef, depth: usize) {
        let cx = self.cx;
        let found = self.apart(|| {
            let owner = frame.value(owner);
            let id = match attribute {
                AttributeRef::Known(id) => id,
                AttributeRef::SameName(like) => cx.same_name(owner, like)?,
            };
            Some((owner, cx.access(cx.shape_id(owner)?, id)?))
        });
        if let (Ok(Some((owner, Access::Derived(formula)))), ..MOST_FORMULAS) = (found, self.formulas) {
            self.formulas += 1;
            self.formula(cx.tables.written(Routine::Formula(formula)), owner, depth);
            self.formulas -= 1;
        }
    }
}

/// Whether its value is plain from its text, or from a line above it.
fn speaks_for_itself(expr: &Expr) -> bool {
    match expr {
        Expr::Negate(_) | Expr::Aggregate(_) => operands(expr).into_iter().all(speaks_for_itself),
        Expr::Indeterminate | Expr::Logical(_) | Expr::Integer(_) | Expr::Real(_) | Expr::String(_) => true,
        Expr::Binary(_) | Expr::Item(..) | Expr::This | Expr::Variable(_) => true,
        _ => false,
    }
}

/// The expressions directly inside one, without the condition of a QUERY.
pub(crate) fn operands(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Attribute(value, _) | Expr::Group(value, _) | Expr::Not(value) | Expr::Negate(value) => vec![value],
        Expr::AsMember(value) | Expr::ToAggregate { value, .. } | Expr::ToDefined(value, _) => vec![value],
        Expr::Is(value, _) | Expr::CountTypes(value, _) | Expr::UsedIn(value, ..) => vec![value],
        Expr::Index(left, right) | Expr::Operation(_, left, right) => vec![left, right],
        Expr::Range(value, first, last) => vec![value, first, last],
        Expr::Interval { operands, .. } => operands.iter().collect(),
        Expr::Aggregate(members) => members.iter().flat_map(|(it, times)| [it].into_iter().chain(times)).collect(),
        Expr::Query(query) | Expr::Count(query) => vec![&query.source],
        Expr::Call(_, arguments) | Expr::Builtin(_, arguments) => arguments.iter().collect(),
        Expr::Construct(parts) => parts.iter().flat_map(|(_, arguments)| arguments).collect(),
        _ => Vec::new(),
    }
}
