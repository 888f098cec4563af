//! Rust expressions that know their Rust type, and the conversions between those types.

use super::layout;
use super::repr::Repr;

/// How tightly an expression binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Precedence {
    Block,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Call,
}

#[derive(Clone, PartialEq)]
pub(super) enum Form {
    /// A number or a string, which this Rust literal can stand for as a second operand.
    Literal(String),
    /// `?`
    Unset,
    /// `[]`, and any calls that follow it.
    Empty(String),
    /// These lines, in braces.
    Lines(Vec<String>),
    /// The result of a logical operator, which is never `?` and of no defined type.
    Condition,
    Other,
}

#[derive(Clone)]
pub(super) struct Code {
    text: String,
    precedence: Precedence,
    pub repr: Repr,
    /// What the IR expects the value to be. It says more than `repr` only where that is [`Repr::Any`].
    pub expected: Repr,
    pub form: Form,
}

impl Code {
    pub fn new(repr: Repr, text: impl Into<String>) -> Self {
        Self { text: text.into(), precedence: Precedence::Call, expected: repr.clone(), repr, form: Form::Other }
    }

    /// `function(arguments)`
    pub fn call(repr: Repr, function: &str, arguments: &[String]) -> Self {
        Self::new(repr, layout::call(function, arguments))
    }

    /// An `if` or a block.
    pub fn block(repr: Repr, text: String) -> Self {
        Self { precedence: Precedence::Block, ..Self::new(repr, text) }
    }

    pub fn literal(repr: Repr, function: &str, literal: String) -> Self {
        Self::new(repr, format!("{function}({literal})")).shaped(Form::Literal(literal))
    }

    pub fn shaped(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// `self.method(arguments)`
    pub fn method(self, repr: Repr, method: &str, arguments: &[String]) -> Self {
        Self::new(repr, layout::chain(&self.at(Precedence::Call), &layout::call(method, arguments)))
    }

    /// `self operator right`, which has the type of `self`.
    pub fn infix(self, operator: &str, precedence: Precedence, right: Self) -> Self {
        let repr = if precedence == Precedence::Comparison { Repr::Bool } else { self.repr.clone() };
        let is_run = self.precedence == precedence && precedence != Precedence::Comparison;
        let left = if is_run { self.text } else { self.above(precedence) };
        let text = match right.form {
            Form::Literal(literal) => format!("{left} {operator} {literal}"),
            // These give the same however they are grouped.
            _ if right.precedence == precedence && precedence <= Precedence::And => {
                format!("{}{}", layout::infix(&left, operator, ""), right.text)
            }
            _ => layout::infix(&left, operator, &right.above(precedence)),
        };
        Self { precedence, ..Self::new(repr, text) }
    }

    /// `!self` or `-self`.
    pub fn prefix(self, operator: char) -> Self {
        let repr = self.repr.clone();
        Self { precedence: Precedence::Prefix, ..Self::new(repr, format!("{operator}{}", self.at(Precedence::Call))) }
    }

    pub fn text(self) -> String {
        if self.precedence < Precedence::Prefix { layout::group(&self.text) } else { self.text }
    }

    /// The text, in parentheses if it binds less tightly than this.
    pub fn at(self, precedence: Precedence) -> String {
        if self.precedence < precedence { format!("({})", self.text()) } else { self.text() }
    }

    fn above(self, precedence: Precedence) -> String {
        if self.precedence <= precedence { format!("({})", self.text()) } else { self.text() }
    }

    /// As the second operand of a method of its own type.
    pub fn second(self) -> String {
        if let Form::Literal(literal) = self.form { literal } else { self.text() }
    }

    /// As an `impl Into<Value>`.
    pub fn operand(self) -> String {
        match self.form {
            Form::Unset => "UNSET".to_owned(),
            _ if self.repr == Repr::Text => self.text(),
            _ => self.second(),
        }
    }

    /// As a `Value`.
    pub fn value(self) -> String {
        if self.form == Form::Unset { self.operand() } else { self.method(Repr::Any, "into", &[]).text }
    }

    /// As a `target`. A value of another type hands over.
    pub fn to(self, target: &Repr) -> Self {
        let name = || target.name("");
        match (&self.repr, target) {
            (own, _) if own == target => self,
            _ if self.form == Form::Unset => Self::new(target.clone(), format!("cx.unset::<{}>()", name())),
            (Repr::List(_), Repr::List(member)) if let Form::Empty(calls) = &self.form => Self::empty(member, calls),
            (Repr::List(_), Repr::List(member)) => {
                self.method(target.clone(), &format!("members::<{}>", member.name("")), &[])
            }
            (Repr::Bool, Repr::Truth) => self.condition(),
            (Repr::Integer, Repr::Real) => {
                let form = if let Form::Literal(_) = self.form { self.form.clone() } else { Form::Other };
                self.method(Repr::Real, "real", &[]).shaped(form)
            }
            (Repr::Any, _) => self.method(target.clone(), &format!("to::<{}>", name()), &[]),
            (_, Repr::Any) => Self::call(Repr::Any, "cx.any", &[self.operand()]),
            _ => Self::call(target.clone(), &format!("cx.cast::<{}>", name()), &[self.operand()]),
        }
    }

    /// The text of [`to`](Self::to), for a place whose type Rust knows.
    pub fn into_known(self, target: &Repr) -> String {
        if self.form == Form::Unset { "cx.unset()".to_owned() } else { self.to(target).text() }
    }

    pub fn empty(member: &Repr, calls: &str) -> Self {
        let text = format!("cx.list::<{}>(&[]){calls}", member.name(""));
        Self::new(member.clone().list(), text).shaped(Form::Empty(calls.to_owned()))
    }

    /// A block that has this statement first, and then the value.
    pub fn after(self, statement: String) -> Self {
        let (repr, mut lines) = (self.repr.clone(), self.lines());
        lines.insert(0, statement);
        Self::block(repr, layout::block(&lines)).shaped(Form::Lines(lines))
    }

    /// As the last lines of a function.
    pub fn lines(self) -> Vec<String> {
        if let Form::Lines(lines) = self.form { lines } else { vec![self.text()] }
    }

    /// As the instance that it is; `?` if it is none.
    pub fn entity(self) -> Self {
        if self.repr == Repr::Entity { self } else { self.to(&Repr::Any).method(Repr::Entity, "entity", &[]) }
    }

    /// As the aggregate that it is; `?` if it is none.
    pub fn aggregate(self) -> Self {
        if self.repr.member().is_some() {
            return self;
        }
        self.to(&Repr::Any).method(Repr::Any.list(), "aggregate", &[])
    }

    /// As a `Truth` that is never `?`.
    pub fn condition(self) -> Self {
        let code = match self.repr {
            Repr::Bool if matches!(&*self.text, "true" | "false") => Self::new(Repr::Truth, self.text.to_uppercase()),
            Repr::Bool => Self::call(Repr::Truth, "truth", &[self.text()]),
            Repr::Truth if self.form == Form::Condition => self,
            _ if self.form == Form::Unset => Self::new(Repr::Truth, "UNKNOWN"),
            Repr::Truth => self.method(Repr::Truth, "logical", &[]),
            _ => self.to(&Repr::Any).method(Repr::Truth, "logical", &[]),
        };
        code.shaped(Form::Condition)
    }

    /// As a `Truth`, for an operator that takes `?` for UNKNOWN.
    pub fn truth(self) -> Self {
        if self.repr == Repr::Truth { self } else { self.condition() }
    }

    /// Whether it is TRUE.
    pub fn holds(self) -> Self {
        if self.repr == Repr::Bool { self } else { self.truth().method(Repr::Bool, "is_true", &[]) }
    }

    pub fn not(self) -> Self {
        if self.repr == Repr::Bool { self.prefix('!') } else { self.truth().prefix('!').shaped(Form::Condition) }
    }
}
