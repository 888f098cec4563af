//! Statements and calls.

use super::control::{self, Choice, State};
use super::{Flow, Frame};
use crate::Logical;
use crate::eval::aggregates::Counter;
use crate::eval::{self, Context, Value};
use crate::schema::code::{Argument, AttributeRef, Expr, Place, Routine, Statement, Step};

/// A frame keeps the variables' present values, and nothing of how they came about.
impl<'c, 'x, 'm> State<'c, 'x, 'm> for Frame<'x, 'm> {
    type Result = Value;
    type Branch = ();

    fn context(&self) -> &'x Context<'m> {
        self.cx
    }

    #[inline]
    fn evaluate(&self, expr: &Expr) -> Value {
        self.value(expr)
    }

    #[inline]
    fn decide(&self, condition: &Expr) -> Logical {
        self.condition(condition)
    }

    #[inline]
    fn is_label(&self, selector: Value, label: Value) -> bool {
        self.cx.equal(selector, label).is_true()
    }

    #[inline]
    fn assign(&self, variable: u32, value: &Expr, (): ()) {
        self.variable(variable).set(self.value(value));
    }

    fn alter(&self, statement: &Statement) {
        let cx = self.cx;
        match statement {
            Statement::Assign(place, value) => self.change(place, &|_| self.value(value)),
            Statement::Call(procedure, arguments) => self.call_procedure(*procedure, arguments),
            Statement::Insert(place, member, after) => {
                self.change(place, &|list| cx.insert(list(), self.value(member), self.value(after)))
            }
            Statement::Remove(place, index) => self.change(place, &|list| cx.remove(list(), self.value(index))),
            _ => {}
        }
    }

    #[inline]
    fn count(&self, variable: u32, values: &mut Counter<'x, 'm>) -> Option<bool> {
        Some(values.next().map(|value| self.variable(variable).set(value)).is_some())
    }

    #[inline]
    fn give(&self, value: Option<&Expr>, (): ()) -> Value {
        value.map_or(Value::INDETERMINATE, |it| self.value(it))
    }

    #[inline]
    fn choose(&self, _: Choice<'c>, (): ()) {}

    #[inline]
    fn may_go_on(&self) -> bool {
        true
    }

    #[inline]
    fn may_turn(&self) -> bool {
        self.cx.tick()
    }
}

impl Frame<'_, '_> {
    #[inline]
    pub fn run(&self, statements: &[Statement]) -> Flow {
        control::run(self, statements, ())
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
