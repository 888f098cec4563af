//! Statements and calls.

use super::Frame;
use crate::eval::{self, Value};
use crate::schema::code::{Argument, AttributeRef, Expr, Place, Repeat, Routine, Statement, Step};

/// How a run of statements ended.
pub(crate) enum Flow {
    Next,
    Skip,
    Escape,
    Return(Value),
}

impl Frame<'_, '_> {
    pub fn run(&self, statements: &[Statement]) -> Flow {
        for statement in statements {
            match self.statement(statement) {
                Flow::Next => {}
                flow => return flow,
            }
        }
        Flow::Next
    }

    #[inline]
    fn statement(&self, statement: &Statement) -> Flow {
        let cx = self.cx;
        match statement {
            Statement::Assign(place, value) if place.path.is_empty() => {
                self.variable(place.variable).set(self.value(value))
            }
            Statement::Assign(place, value) => self.change(place, &|_| self.value(value)),
            Statement::If(condition, then, otherwise) => {
                return self.run(if self.condition(condition).is_true() { then } else { otherwise });
            }
            Statement::Case(case) => {
                let selector = self.value(&case.selector);
                let matches = |label: &Expr| cx.equal(selector, self.value(label)).is_true();
                let arm = case.arms.iter().find(|(labels, _)| labels.iter().any(matches));
                return self.run(arm.map_or(&case.otherwise, |(_, statements)| statements));
            }
            Statement::Repeat(repeat) => return self.repeat(repeat),
            Statement::Call(procedure, arguments) => self.call_procedure(*procedure, arguments),
            Statement::Insert(place, member, after) => {
                self.change(place, &|list| cx.insert(list(), self.value(member), self.value(after)))
            }
            Statement::Remove(place, index) => self.change(place, &|list| cx.remove(list(), self.value(index))),
            Statement::Return(value) => {
                return Flow::Return(value.as_ref().map_or(Value::INDETERMINATE, |it| self.value(it)));
            }
            Statement::Escape => return Flow::Escape,
            Statement::Skip => return Flow::Skip,
        }
        Flow::Next
    }

    fn path(&self, place: &Place) -> Vec<eval::Step> {
        let step = |step: &Step| match step {
            Step::Attribute(AttributeRef::Known(attribute)) => eval::Step::Attribute(*attribute),
            Step::Attribute(AttributeRef::SameName(like)) => eval::Step::Named(*like),
            Step::Index(index) => eval::Step::Index(self.value(index)),
            Step::Range(first, last) => eval::Step::Range(self.value(first), self.value(last)),
        };
        place.path.iter().map(step).collect()
    }

    /// Assigns to a place what `new` gives, which may ask for the old value.
    #[inline(never)]
    fn change(&self, place: &Place, new: &dyn Fn(&dyn Fn() -> Value) -> Value) {
        let (variable, path) = (self.variable(place.variable), self.path(place));
        variable.set(self.cx.assign(variable.get(), &path, new(&|| self.cx.part(variable.get(), &path))));
    }

    #[inline(never)]
    fn repeat(&self, repeat: &Repeat) -> Flow {
        let holds = |condition: &Expr| self.condition(condition).is_true();
        let mut counter = repeat.counter.as_ref().map(|it| {
            (
                self.variable(it.variable),
                self.cx.counter(self.value(&it.from), self.value(&it.to), self.value(&it.step)),
            )
        });
        let mut advance = || match &mut counter {
            Some((variable, values)) => values.next().map(|value| variable.set(value)).is_some(),
            None => self.cx.tick(),
        };
        while advance() && repeat.while_condition.as_ref().is_none_or(holds) {
            match self.run(&repeat.body) {
                Flow::Next | Flow::Skip if !repeat.until_condition.as_ref().is_some_and(holds) => {}
                Flow::Next | Flow::Skip | Flow::Escape => break,
                flow @ Flow::Return(_) => return flow,
            }
        }
        Flow::Next
    }

    #[inline(never)]
    fn call_procedure(&self, procedure: u32, arguments: &[Argument]) {
        let path =
            |argument: &Argument| if let Argument::Place(place) = argument { self.path(place) } else { Vec::new() };
        let paths: Vec<_> = arguments.iter().map(path).collect();
        let values = arguments.iter().zip(&paths).map(|(argument, path)| match argument {
            Argument::Value(value) => self.value(value),
            Argument::Place(place) => self.cx.part(self.variable(place.variable).get(), path),
        });
        let code = self.cx.code(Routine::Function(procedure));
        Frame::enter(self.cx, code, Value::INDETERMINATE, &values.collect::<Vec<_>>(), |frame| {
            self.cx.procedure(&mut || _ = frame.run(&code.statements));
            for ((argument, path), result) in arguments.iter().zip(&paths).zip(frame.variables) {
                if let Argument::Place(place) = argument {
                    let variable = self.variable(place.variable);
                    variable.set(self.cx.assign(variable.get(), path, result.get()));
                }
            }
        });
    }
}
