//! Operators: Rust's own where both operands have a known type, and the general evaluator's elsewhere.

use express_parser::ir::*;

use super::Logic;
use super::code::{Code, Form, Precedence};
use super::layout::{braced, closure, list};
use super::repr::Repr;

impl<'a> Logic<'a, '_> {
    /// Whether the expression is TRUE, as a `bool`.
    pub(super) fn holds(&mut self, expr: &'a Expr) -> Code {
        match &expr.kind {
            ExprKind::Operation(Operator::Or, left, right) => {
                let (first, second) = (self.holds(left), self.given(left, false, |logic| logic.holds(right)));
                first.infix("||", Precedence::Or, second)
            }
            ExprKind::Operation(Operator::And, left, right) => match self.code(left) {
                first if first.repr == Repr::Bool => {
                    first.infix("&&", Precedence::And, self.given(left, true, |logic| logic.holds(right)))
                }
                // After UNKNOWN the right operand is still evaluated, as it is everywhere else.
                first => self.connect(Operator::And, first, left, right).holds(),
            },
            ExprKind::Not(inner) => match self.code(inner) {
                inner if inner.repr == Repr::Bool => inner.not(),
                inner => inner.truth().method(Repr::Bool, "is_false", &[]),
            },
            ExprKind::Let(variable, value, body) => self.with_let(*variable, value, |logic| logic.holds(body)),
            _ => self.code(expr).holds(),
        }
    }

    /// Translates what is only reached if a condition has this outcome.
    pub(super) fn given<T>(&mut self, condition: &'a Expr, outcome: bool, then: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.facts.mark();
        self.facts.assume(condition, outcome);
        let result = then(self);
        self.facts.back_to(mark);
        result
    }

    pub(super) fn operation(&mut self, operator: Operator, left: &'a Expr, right: &'a Expr, ty: &Type) -> Code {
        use Operator::*;

        match operator {
            And | Or => {
                let first = self.code(left);
                self.connect(operator, first, left, right)
            }
            Xor => match (self.code(left), self.code(right)) {
                (a, b) if a.repr == Repr::Bool && b.repr == Repr::Bool => a.infix("^", Precedence::BitXor, b),
                (a, b) => a.truth().infix("^", Precedence::BitXor, b.truth()).shaped(Form::Condition),
            },
            Add | Subtract | Multiply | Divide => {
                arithmetic(operator, self.code(left), self.code(right), self.repr(ty))
            }
            IntegerDivide => self.general(Repr::Integer, "integer_divide", [left, right]),
            Modulo => self.general(Repr::Integer, "modulo", [left, right]),
            Power => self.general(Repr::Real, "power", [left, right]),
            Combine => self.general(Repr::Entity, "combine", [left, right]),
            Like => self.general(Repr::Truth, "like", [left, right]).shaped(Form::Condition),
            In => {
                let member = self.code(left).operand();
                self.code(right).aggregate().method(Repr::Truth, "contains", &[member]).shaped(Form::Condition)
            }
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Same | NotSame => {
                if let (ExprKind::Let(variable, value, body), ExprKind::Integer(_)) = (&left.kind, &right.kind) {
                    return self.with_let(*variable, value, |logic| logic.operation(operator, body, right, ty));
                }
                let are_present = self.facts.is_present(left) && self.facts.is_present(right);
                compare(operator, self.code(left), self.code(right), are_present)
            }
        }
    }

    /// AND or OR, given the code of the left operand.
    fn connect(&mut self, operator: Operator, first: Code, left: &'a Expr, right: &'a Expr) -> Code {
        let (is_and, mark) = (operator == Operator::And, self.facts.mark());
        let (is_guarded, second) = self.given(left, is_and, |logic| (logic.facts.mark() > mark, logic.code(right)));
        let code = match (&first.repr, &second.repr) {
            (Repr::Bool, Repr::Bool) if is_and => return first.infix("&&", Precedence::And, second),
            (Repr::Bool, Repr::Bool) => return first.infix("||", Precedence::Or, second),
            (Repr::Bool, _) => {
                let second = second.condition().text();
                let (then, otherwise) = if is_and { (&*second, "FALSE") } else { ("TRUE", &*second) };
                let condition = first.at(Precedence::Or);
                Code::block(Repr::Truth, format!("if {condition} {} else {}", braced(then), braced(otherwise)))
            }
            // Evaluating a simple operand for nothing costs less than a closure does to compile.
            _ if !is_guarded && self.module.is_simple(right) => {
                let second = if second.repr == Repr::Bool { second } else { second.truth() };
                let (operator, precedence) = if is_and { ("&", Precedence::BitAnd) } else { ("|", Precedence::BitOr) };
                first.truth().infix(operator, precedence, second)
            }
            _ => {
                let second = closure("", &second.truth().text());
                first.truth().method(Repr::Truth, if is_and { "and" } else { "or" }, &[second])
            }
        };
        code.shaped(Form::Condition)
    }

    pub(super) fn negate(&mut self, value: &'a Expr) -> Code {
        match value.kind {
            ExprKind::Integer(value @ 0..) => return Code::literal(Repr::Integer, "integer", (-value).to_string()),
            ExprKind::Real(value) => return Code::literal(Repr::Real, "real", format!("{:?}", -value)),
            _ => {}
        }
        let value = self.code(value);
        match value.expected.clone() {
            repr if repr.is_number() => value.to(&repr).prefix('-'),
            _ => Code::call(Repr::Any, "cx.negate", &[value.operand()]),
        }
    }

    pub(super) fn interval(&mut self, operands: &'a [Expr; 3], inclusive: [bool; 2]) -> Code {
        let (operands, inclusive) = (operands.each_ref().map(|it| self.code(it)), format!("{inclusive:?}"));
        let code = if operands.iter().all(|it| it.expected.is_number()) {
            let [low, value, high] = operands.map(|it| it.to(&Repr::Real));
            value.method(Repr::Truth, "between", &[low.second(), high.second(), inclusive])
        } else {
            Code::call(Repr::Truth, "cx.interval", &[list("[", &operands.map(Code::value), "]"), inclusive])
        };
        code.shaped(Form::Condition)
    }
}

fn arithmetic(operator: Operator, left: Code, right: Code, result: Repr) -> Code {
    let (general, precedence) = match operator {
        Operator::Add => ("cx.add", Precedence::Sum),
        Operator::Subtract => ("cx.subtract", Precedence::Sum),
        Operator::Multiply => ("cx.multiply", Precedence::Product),
        _ => ("cx.divide", Precedence::Product),
    };
    let (spelling, divides) = (operator.spelling(), operator == Operator::Divide);
    match (&left.expected, &right.expected) {
        (a, b) if a.is_number() && b.is_number() => {
            let repr = if divides { Repr::Real } else { a.common(b) };
            left.to(&repr).infix(spelling, precedence, right.to(&repr))
        }
        (Repr::Text, Repr::Text) if operator == Operator::Add => {
            left.to(&Repr::Text).infix(spelling, precedence, right.to(&Repr::Text).shaped(Form::Other))
        }
        (Repr::List(_), _) if !divides => {
            let repr = if result.member().is_some() { result } else { Repr::Any.list() };
            let right = if right.repr == Repr::Text { right.shaped(Form::Other) } else { right };
            left.to(&repr).infix(spelling, precedence, right)
        }
        _ => Code::call(if divides { Repr::Real } else { Repr::Any }, general, &[left.operand(), right.operand()]),
    }
}

/// A comparison, which is a `bool` if its operands have a known type and are expected to be present.
pub(super) fn compare(operator: Operator, left: Code, right: Code, are_present: bool) -> Code {
    let (spelling, method, general) = match operator {
        Operator::Equal => ("==", "equals", "cx.equal"),
        Operator::NotEqual => ("!=", "differs", "cx.not_equal"),
        Operator::Same => ("==", "equals", "cx.same"),
        Operator::NotSame => ("!=", "differs", "cx.not_same"),
        Operator::Less => ("<", "less", "cx.less"),
        Operator::LessOrEqual => ("<=", "at_most", "cx.less_or_equal"),
        Operator::Greater => (">", "greater", "cx.greater"),
        _ => (">=", "at_least", "cx.greater_or_equal"),
    };
    let repr = left.expected.common(&right.expected);
    let is_typed = match operator {
        Operator::Same | Operator::NotSame => repr == Repr::Entity,
        Operator::Equal | Operator::NotEqual => {
            repr.is_number() || matches!(repr, Repr::Text | Repr::Item | Repr::Truth)
        }
        _ => repr.is_number(),
    };
    if !is_typed
        && matches!(operator, Operator::Equal | Operator::NotEqual)
        && left.repr == Repr::Any
        && matches!(right.repr, Repr::Item | Repr::Integer | Repr::Real)
    {
        return match are_present {
            true => left.infix(spelling, Precedence::Comparison, right),
            false => left.method(Repr::Truth, method, &[right.second()]).shaped(Form::Condition),
        };
    }
    match is_typed {
        true if are_present => left.to(&repr).infix(spelling, Precedence::Comparison, right.to(&repr)),
        true => left.to(&repr).method(Repr::Truth, method, &[right.to(&repr).second()]).shaped(Form::Condition),
        false => Code::call(Repr::Truth, general, &[left.operand(), right.operand()]).shaped(Form::Condition),
    }
}
