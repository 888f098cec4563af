//! Statements.

use express_parser::ir::*;
use rustc_hash::FxHashSet;

use super::Logic;
use super::code::{Code, Precedence};
use super::growth::Addition;
use super::layout::{block, call, list, slice};
use super::operators::compare;
use super::repr::Repr;
use express_parser::ir::walk;

impl<'a> Logic<'a, '_> {
    /// The local variables, then the statements.
    pub(super) fn body(&mut self, statements: &'a [Statement]) -> Vec<String> {
        let (initialised, rest) = statements.split_at(self.initialisations(statements));
        let (mut with_value, mut lines) = (FxHashSet::default(), Vec::new());
        for statement in initialised {
            if let Statement::Assign(place, value) = statement {
                let value = self.new_value(place.variable, value);
                lines.push(self.declaration(place.variable, 1, &value));
                with_value.insert(place.variable);
            }
        }
        let is_unset = |&id: &VariableId| self.is_local(id) && !with_value.contains(&id);
        let unset = self.variables.ids().filter(is_unset).map(|id| self.declaration(id, 0, "cx.unset()"));
        let mut lines: Vec<_> = unset.chain(lines).collect();
        rest.iter().for_each(|statement| self.statement(statement, None, &mut lines));
        lines
    }

    /// A body that ends in the function's result.
    pub(super) fn function_body(&mut self, statements: &'a [Statement]) -> Vec<String> {
        let (mut lines, result) = match statements {
            [before @ .., Statement::Return(Some(result))] => (self.body(before), Some(self.returned(result))),
            _ => (self.body(statements), (!always_returns(statements)).then(|| "cx.unset()".to_owned())),
        };
        lines.extend(result);
        lines
    }

    fn returned(&mut self, value: &'a Expr) -> String {
        self.code(value).into_known(&self.result)
    }

    fn declaration(&self, id: VariableId, assignments: usize, value: &str) -> String {
        format!("let {}: {} = {value};", self.binding(id, assignments), self.reprs[id.index()].name(""))
    }

    fn new_value(&mut self, variable: VariableId, value: &'a Expr) -> String {
        let (is_present, value) = (self.facts.is_present(value), self.code(value));
        self.facts.assign(variable, is_present);
        value.into_known(&self.reprs[variable.index()])
    }

    /// How many statements at the start give a local variable its first value before anything reads it.
    fn initialisations(&self, statements: &[Statement]) -> usize {
        let mut seen = FxHashSet::default();
        let initialises = |statement: &&Statement| {
            let Statement::Assign(place, value) = statement else { return false };
            walk::expressions(value, &mut |expr| {
                if let ExprKind::Variable(variable) = expr.kind {
                    seen.insert(variable);
                }
            });
            place.path.is_empty() && self.is_local(place.variable) && seen.insert(place.variable)
        };
        statements.iter().take_while(initialises).count()
    }

    /// `until` is the UNTIL of the innermost REPEAT, which a SKIP must still test.
    fn lines(&mut self, statements: &'a [Statement], until: Option<&'a Expr>) -> Vec<String> {
        let (mark, mut lines) = (self.facts.mark(), Vec::new());
        statements.iter().for_each(|statement| self.statement(statement, until, &mut lines));
        self.facts.back_to(mark);
        lines
    }

    fn statement(&mut self, statement: &'a Statement, until: Option<&'a Expr>, lines: &mut Vec<String>) {
        let line = match statement {
            Statement::Assign(_, value)
                if let Some(Addition { set, member, .. }) = Addition::of(statement)
                    && let Some(growing) = self.growing.get(&set).cloned() =>
            {
                let (is_present, member) = (self.facts.is_present(value), self.code(member).operand());
                self.facts.assign(set, is_present);
                call(&format!("{growing}.add"), &[member]) + ";"
            }
            Statement::Assign(place, value) if place.path.is_empty() => {
                let value = self.new_value(place.variable, value);
                format!("{} = {value};", self.names[place.variable.index()])
            }
            Statement::Assign(place, value) => {
                let (path, value) = (self.path(place), self.code(value));
                self.assignment(place, path, value)
            }
            Statement::If(condition, then, otherwise) => {
                let test = self.holds(condition).at(Precedence::Or);
                let first = self.given(condition, true, |logic| block(&logic.lines(then, until)));
                let second = self.given(condition, false, |logic| logic.otherwise(otherwise, until));
                if always_returns(then) {
                    self.facts.assume(condition, false);
                }
                format!("if {test} {first}{second}")
            }
            Statement::Case(case) => return self.case(case, until, lines),
            Statement::Repeat(repeat) => return self.with_growth(statement, repeat, lines),
            Statement::Call(procedure, arguments) => return self.procedure_call(*procedure, arguments, lines),
            Statement::Insert(place, member, after) => self.list_procedure("cx.insert", place, &[member, after], lines),
            Statement::Remove(place, index) => self.list_procedure("cx.remove", place, &[index], lines),
            Statement::Return(Some(value)) => format!("return {};", self.returned(value)),
            Statement::Return(None) => "return;".to_owned(),
            Statement::Escape => "break;".to_owned(),
            Statement::Skip => {
                lines.extend(self.until(until));
                "continue;".to_owned()
            }
        };
        lines.push(line);
    }

    fn otherwise(&mut self, statements: &'a [Statement], until: Option<&'a Expr>) -> String {
        let lines = self.lines(statements, until);
        match statements {
            [] => String::new(),
            [Statement::If(..)] => format!(" else {}", lines.concat()),
            _ => format!(" else {}", block(&lines)),
        }
    }

    fn case(&mut self, case: &'a Case, until: Option<&'a Expr>, lines: &mut Vec<String>) {
        let (is_present, value) = (self.facts.is_present(&case.selector), self.code(&case.selector));
        let mut selector = Code::new(value.repr.clone(), "selector");
        selector.expected = value.expected.clone();
        lines.push(format!("let selector = {};", value.text()));
        let mut arms = Vec::new();
        for (labels, statements) in &case.arms {
            let matches = |label| {
                let are_present = is_present && self.facts.is_present(label);
                compare(Operator::Equal, selector.clone(), self.code(label), are_present).holds()
            };
            let test = labels.iter().map(matches).reduce(|a, b| a.infix("||", Precedence::Or, b));
            let test = test.map_or("false".to_owned(), Code::text);
            arms.push(format!("if {test} {}", block(&self.lines(statements, until))));
        }
        match arms.is_empty() {
            true => lines.extend(self.lines(&case.otherwise, until)),
            false => lines.push(arms.join(" else ") + &self.otherwise(&case.otherwise, until)),
        }
    }

    fn until(&mut self, condition: Option<&'a Expr>) -> Option<String> {
        condition.map(|condition| break_if(self.holds(condition)))
    }

    pub(super) fn repeat(&mut self, repeat: &'a Repeat) -> String {
        let (mark, mut lines) = (self.facts.mark(), Vec::new());
        let counting = repeat.counter.as_ref().map(|counter| self.counter(counter));
        // A later turn sees what this one assigns.
        walk::statements(&repeat.body, &mut |part| {
            if let walk::Part::Statement(Statement::Assign(place, value)) = part
                && place.path.is_empty()
                && matches!(self.reprs[place.variable.index()], Repr::Entity | Repr::Any)
                && !self.facts.is_present(value)
            {
                self.facts.assign(place.variable, false);
            }
        });
        let head = match (counting, repeat.while_condition.as_ref().map(|it| self.holds(it))) {
            (Some(head), condition) => {
                lines.extend(condition.map(|condition| break_if(condition.not())));
                head
            }
            (None, Some(condition)) => format!("while cx.turn() && {}", condition.at(Precedence::And)),
            (None, None) => "while cx.turn()".to_owned(),
        };
        repeat.while_condition.iter().for_each(|condition| self.facts.assume(condition, true));
        lines.extend(self.lines(&repeat.body, repeat.until_condition.as_ref()));
        lines.extend(self.until(repeat.until_condition.as_ref()));
        self.facts.back_to(mark);
        format!("{head} {}", block(&lines))
    }

    fn counter(&mut self, counter: &'a Counter) -> String {
        let range = [&counter.from, &counter.to, &counter.step].map(|it| self.code(it));
        let (repr, values) = if range.iter().all(|it| it.expected == Repr::Integer) {
            let range = range.map(|it| it.to(&Repr::Integer).second());
            let (method, count) = if range[2] == "1" { ("cx.counting", 2) } else { ("cx.counting_by", 3) };
            (Repr::Integer, call(method, &range[..count]))
        } else {
            (Repr::Any, call("cx.counter", &range.map(Code::value)))
        };
        self.reprs[counter.variable.index()] = repr;
        self.facts.assign(counter.variable, true);
        format!("for {} in {values}", self.binding(counter.variable, 0))
    }

    fn path(&mut self, place: &'a Place) -> String {
        let step = |step: &'a Step| match step {
            Step::Attribute(AttributeRef::Known(it)) => self.module.declarations.attribute(*it) + ".step()",
            Step::Attribute(AttributeRef::SameName(it)) => self.module.declarations.attribute(*it) + ".named_step()",
            Step::Index(index) => call("Step::Index", &self.values([index])),
            Step::Range(first, last) => call("Step::Range", &self.values([first, last])),
        };
        slice(&place.path.iter().map(step).collect::<Vec<_>>())
    }

    /// The value at a place, given its path.
    fn part(&self, place: &Place, path: String) -> Code {
        let whole = self.variable(place.variable);
        if place.path.is_empty() { whole } else { Code::call(Repr::Any, "cx.part", &[whole.text(), path]) }
    }

    fn assignment(&self, place: &Place, path: String, value: Code) -> String {
        let (name, repr) = (&self.names[place.variable.index()], &self.reprs[place.variable.index()]);
        match place.path.is_empty() {
            true => format!("{name} = {};", value.into_known(repr)),
            false => format!("{name} = {};", call("cx.with", &[name.clone(), path, value.operand()])),
        }
    }

    /// INSERT or REMOVE.
    fn list_procedure(
        &mut self,
        method: &str,
        at: &'a Place,
        operands: &[&'a Expr],
        lines: &mut Vec<String>,
    ) -> String {
        if !at.path.is_empty() {
            lines.push(format!("let path = {};", self.path(at)));
        }
        let mut arguments = vec![self.part(at, "path".to_owned()).text()];
        arguments.extend(operands.iter().map(|it| self.code(it).operand()));
        self.assignment(at, "path".to_owned(), Code::call(Repr::Any, method, &arguments))
    }

    /// A procedure returns the values of its VAR parameters, which are then assigned to their places.
    fn procedure_call(&mut self, procedure: AlgorithmId, arguments: &'a [Argument], lines: &mut Vec<String>) {
        let (mut paths, mut values, mut assignments, mut results) = (Vec::new(), Vec::new(), Vec::new(), 0);
        for (argument, parameter) in arguments.iter().zip(self.module.ir[procedure].body.variables.values()) {
            match argument {
                Argument::Value(value) => values.push(self.code(value)),
                Argument::Place(place) => {
                    let (path, result) = (format!("paths.{}", paths.len()), format!("results.{results}"));
                    if !place.path.is_empty() {
                        paths.push(self.path(place));
                    }
                    values.push(self.part(place, path.clone()));
                    assignments.push(self.assignment(place, path, Code::new(self.repr(&parameter.ty), result)));
                    self.facts.assign(place.variable, false);
                }
            }
            results += usize::from(parameter.kind == VariableKind::VarParameter);
        }
        if !paths.is_empty() {
            lines.push(format!("let paths = {};", tuple(&paths)));
        }
        let binding = if assignments.is_empty() { "" } else { "let results = " };
        lines.push(format!("{binding}{};", self.call(procedure, values)));
        lines.extend(assignments);
    }
}

pub(super) fn tuple(items: &[String]) -> String {
    if let [only] = items { format!("({only},)") } else { list("(", items, ")") }
}

fn break_if(condition: Code) -> String {
    format!("if {} {}", condition.at(Precedence::Or), block(&["break;".to_owned()]))
}

fn always_returns(statements: &[Statement]) -> bool {
    match statements.last() {
        Some(Statement::Return(_)) => true,
        Some(Statement::If(_, then, otherwise)) => always_returns(then) && always_returns(otherwise),
        Some(Statement::Case(case)) => {
            case.arms.iter().all(|(_, arm)| always_returns(arm)) && always_returns(&case.otherwise)
        }
        _ => false,
    }
}
