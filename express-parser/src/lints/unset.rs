//! Local variables that are read where nothing can have set them.

use rustc_hash::FxHashSet;

use super::unconverted;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::walk::Part;
use crate::ir::*;

/// `after` are the expressions that are evaluated once the statements have run.
pub(super) fn check(ir: &Ir, body: &Body, after: &[&Expr]) -> Vec<Diagnostic> {
    let mut flow = Flow {
        ir,
        variables: &body.variables,
        set: body.variables.values().map(|variable| variable.kind != VariableKind::Local).collect(),
        newly_set: Vec::new(),
        set_in_loop: None,
        is_first_turn: true,
        excused: tested_for_existence(body, after),
        found: Vec::new(),
    };
    flow.block(&body.statements);
    after.iter().for_each(|expr| flow.read(expr));
    flow.found
}

/// An author who asks whether a variable is set knows that it may not be.
fn tested_for_existence(body: &Body, after: &[&Expr]) -> FxHashSet<VariableId> {
    let (mut exprs, mut tested) = (after.to_vec(), FxHashSet::default());
    walk::statements(&body.statements, &mut |part| {
        if let Part::Expr(expr) = part {
            exprs.push(expr);
        }
    });
    for expr in exprs {
        walk::expressions(expr, &mut |expr| {
            if let ExprKind::Builtin(Builtin::Exists | Builtin::Nvl, arguments) = &expr.kind
                && let Some(&ExprKind::Variable(variable)) = arguments.first().map(|it| &unconverted(it).kind)
            {
                tested.insert(variable);
            }
        });
    }
    tested
}

struct Flow<'a> {
    ir: &'a Ir,
    variables: &'a Arena<Variable>,
    /// For each variable, whether some path to here sets it, if no loop has gone round.
    set: Vec<bool>,
    /// The order in which they came to be set, so that one branch can be hidden from the next.
    newly_set: Vec<VariableId>,
    /// What an earlier turn of the loops around here may have set.
    set_in_loop: Option<FxHashSet<VariableId>>,
    /// Whether the first turn of those loops is sure to come here.
    is_first_turn: bool,
    /// Those that are not to be reported, or have been.
    excused: FxHashSet<VariableId>,
    found: Vec<Diagnostic>,
}

impl Flow<'_> {
    fn block(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Assign(place, value) | Statement::Remove(place, value) => {
                self.read(value);
                self.write(place);
            }
            Statement::Insert(place, member, position) => {
                self.read(member);
                self.read(position);
                self.write(place);
            }
            Statement::If(condition, then, otherwise) => {
                self.read(condition);
                self.branches([then, otherwise]);
            }
            Statement::Case(case) => {
                self.read(&case.selector);
                self.branches(case.arms.iter().map(|(_, arm)| arm).chain([&case.otherwise]));
            }
            Statement::Repeat(repeat) => self.repeat(repeat),
            Statement::Call(_, arguments) => arguments.iter().for_each(|argument| match argument {
                Argument::Value(value) => self.read(value),
                Argument::Place(place) => self.write(place),
            }),
            Statement::Return(value) => value.iter().for_each(|value| self.read(value)),
            Statement::Skip => self.is_first_turn = false,
            Statement::Escape => {}
        }
    }

    fn branches<'s>(&mut self, branches: impl IntoIterator<Item = &'s Vec<Statement>>) {
        let (before, mut set_in_any, mut goes_on) = (self.newly_set.len(), Vec::new(), self.is_first_turn);
        for branch in branches {
            self.is_first_turn = false;
            self.block(branch);
            walk::statements(branch, &mut |part| goes_on &= !matches!(part, Part::Statement(Statement::Skip)));
            for variable in self.newly_set.split_off(before) {
                self.set[variable.index()] = false;
                set_in_any.push(variable);
            }
        }
        self.is_first_turn = goes_on;
        set_in_any.into_iter().for_each(|variable| self.mark(variable));
    }

    fn repeat(&mut self, repeat: &Repeat) {
        repeat.counter.iter().flat_map(|it| [&it.from, &it.to, &it.step]).for_each(|expr| self.read(expr));
        repeat.while_condition.iter().for_each(|condition| self.read(condition));
        let (is_outermost, was_first_turn) = (self.set_in_loop.is_none(), self.is_first_turn);
        self.set_in_loop.get_or_insert_with(|| set_by(&repeat.body));
        // An inner loop may have no turn in the first of the outer one.
        self.is_first_turn = is_outermost;
        self.block(&repeat.body);
        repeat.until_condition.iter().for_each(|condition| self.read(condition));
        self.is_first_turn = was_first_turn;
        if is_outermost {
            self.set_in_loop = None;
        }
    }

    fn write(&mut self, place: &Place) {
        for step in &place.path {
            if let Step::Index(index) = step {
                self.read(index);
            }
        }
        self.mark(place.variable);
    }

    fn mark(&mut self, variable: VariableId) {
        if !std::mem::replace(&mut self.set[variable.index()], true) {
            self.newly_set.push(variable);
        }
    }

    fn read(&mut self, expr: &Expr) {
        let was_first_turn = self.is_first_turn;
        match &expr.kind {
            &ExprKind::Variable(variable) => self.read_variable(variable, expr),
            // One operand may guard the other, as in `(i = 1) OR (x < least)`.
            ExprKind::Operation(Operator::And | Operator::Or, ..) => self.is_first_turn = false,
            _ => {}
        }
        expr.kind.for_each_operand(|operand| self.read(operand));
        self.is_first_turn = was_first_turn;
    }

    fn read_variable(&mut self, variable: VariableId, at: &Expr) {
        let name = &self.variables[variable].name;
        let is_from_earlier_turn = self.set_in_loop.as_ref().is_some_and(|set| set.contains(&variable));
        // A call of a nested function passes the variables around it, though nobody wrote them there.
        let is_written = self.ir.text(at.span).trim_matches(['(', ')', ' ']).eq_ignore_ascii_case(name);
        let may_be_set = self.set[variable.index()] || is_from_earlier_turn && !self.is_first_turn;
        if may_be_set || !is_written || !self.excused.insert(variable) {
            return;
        }
        let ty = &self.variables[variable].ty;
        let example = match self.ir.resolve(ty) {
            Type::Integer | Type::Number => "0",
            Type::Real => "0.0",
            Type::Boolean | Type::Logical => "FALSE",
            Type::String(_) => "''",
            Type::Aggregate(_) => "[]",
            _ => "...",
        };
        let message = format!("`{name}` is read before it is set, so its value is `?`");
        let help = format!("give it a first value, such as `{name} : {} := {example};`", self.ir.describe(ty));
        self.found.push(Diagnostic::warning(Code::UnsetVariable, at.span, message).with_help(help));
    }
}

/// The variables that some statement sets, other than from their own value, as `sum := sum + x` does.
fn set_by(statements: &[Statement]) -> FxHashSet<VariableId> {
    let (mut set, mut from_itself) = (FxHashSet::default(), false);
    // A statement comes just before its places.
    walk::statements(statements, &mut |part| match part {
        Part::Statement(Statement::Assign(place, value)) => from_itself = builds_on(value, place.variable),
        Part::Statement(_) => from_itself = false,
        Part::Place(place) if !from_itself => _ = set.insert(place.variable),
        Part::Place(_) | Part::Expr(_) => {}
    });
    set
}

/// Whether the expression builds on the variable's value, as a running sum or a running AND does.
fn builds_on(expr: &Expr, variable: VariableId) -> bool {
    use Operator::{Add, And, Divide, Multiply, Or, Subtract};

    match &unconverted(expr).kind {
        ExprKind::Variable(read) => *read == variable,
        ExprKind::Operation(Add | Subtract | Multiply | Divide | And | Or, left, right) => {
            builds_on(left, variable) || builds_on(right, variable)
        }
        _ => false,
    }
}
