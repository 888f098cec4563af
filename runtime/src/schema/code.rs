//! A schema's rules, formulas, functions and constants as trees. They follow the compiler's IR, without its types.

use super::planned::Planned;
use super::{AggregateKind, AttributeId, EntityId, FormulaId, ItemId, Leaf, RuleId, TypeId};
use crate::Logical;

/// Whatever has [`Code`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Routine {
    Rule(RuleId),
    Formula(FormulaId),
    /// A function or a procedure.
    Function(u32),
    Constant(u32),
}

pub(crate) struct Code {
    /// The name of a function or a constant.
    pub name: Box<str>,
    /// The names of the parameters, then of the other variables.
    pub variables: Box<[Box<str>]>,
    /// A function's statements, or those that a global rule runs before its condition.
    pub statements: Box<[Statement]>,
    /// A rule's condition, or the value of a formula or a constant.
    pub result: Option<Expr>,
}

pub(crate) enum Expr {
    Indeterminate,
    Logical(Logical),
    Integer(i64),
    Real(f64),
    String(Box<str>),
    /// The characters `0` and `1`.
    Binary(Box<str>),
    Item(Option<TypeId>, ItemId),
    This,
    Variable(u32),
    Constant(u32),
    Population(EntityId),
    Attribute(Box<Expr>, AttributeRef),
    Group(Box<Expr>, EntityId),
    Index(Box<Expr>, Box<Expr>),
    Range(Box<Expr>, Box<Expr>, Box<Expr>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Operation(Operator, Box<Expr>, Box<Expr>),
    Interval {
        operands: Box<[Expr; 3]>,
        inclusive: [bool; 2],
    },
    /// Members, each with its repetitions.
    Aggregate(Box<[(Expr, Option<Expr>)]>),
    /// An operand of `+` or `-` that is one member, though it may be an aggregate.
    AsMember(Box<Expr>),
    Query(Box<Query>),
    /// `SIZEOF(QUERY(…))`
    Count(Box<Query>),
    Call(u32, Box<[Expr]>),
    Builtin(Builtin, Box<[Expr]>),
    Construct(Box<[(EntityId, Box<[Expr]>)]>),
    /// `'SCHEMA.NAME' IN TYPEOF(value)`
    Is(Box<Expr>, Leaf),
    /// `SIZEOF([names] * TYPEOF(value))`
    CountTypes(Box<Expr>, Box<[Leaf]>),
    UsedIn(Box<Expr>, EntityId, AttributeId),
    /// A value on its way into a declared aggregate, whose kind and bounds it takes.
    ToAggregate {
        value: Box<Expr>,
        kind: AggregateKind,
        bounds: Box<[Expr; 2]>,
    },
    /// A value on its way into a defined type.
    ToDefined(Box<Expr>, TypeId),
    /// Something that the schema does not declare, which stops the rule.
    Unavailable(Box<str>),
    /// Never part of code as written.
    Planned(Box<Planned>),
}

#[derive(Clone, Copy)]
pub(crate) enum AttributeRef {
    /// This first declaration.
    Known(AttributeId),
    /// Whichever attribute of the instance has the same name as this one.
    SameName(AttributeId),
}

pub(crate) struct Query {
    pub variable: u32,
    pub source: Expr,
    pub condition: Expr,
    /// In a global rule as written, what gives the same faster.
    pub planned: Option<Expr>,
}

pub(crate) enum Statement {
    Assign(Place, Expr),
    If(Expr, Box<[Statement]>, Box<[Statement]>),
    Case(Box<Case>),
    Repeat(Box<Repeat>),
    Call(u32, Box<[Argument]>),
    Insert(Place, Expr, Expr),
    Remove(Place, Expr),
    Return(Option<Expr>),
    Escape,
    Skip,
}

/// A variable, or a part of one, that can be assigned.
pub(crate) struct Place {
    pub variable: u32,
    pub path: Box<[Step]>,
}

pub(crate) enum Step {
    Attribute(AttributeRef),
    Index(Expr),
    Range(Expr, Expr),
}

pub(crate) enum Argument {
    Value(Expr),
    /// For a VAR parameter: read before the call and written after it.
    Place(Place),
}

/// The labels of a case, and its statements.
pub(crate) type Arm = (Box<[Expr]>, Box<[Statement]>);

pub(crate) struct Case {
    pub selector: Expr,
    pub arms: Box<[Arm]>,
    pub otherwise: Box<[Statement]>,
}

pub(crate) struct Repeat {
    pub counter: Option<Counter>,
    pub while_condition: Option<Expr>,
    pub until_condition: Option<Expr>,
    pub body: Box<[Statement]>,
}

pub(crate) struct Counter {
    pub variable: u32,
    pub from: Expr,
    pub to: Expr,
    pub step: Expr,
}

macro_rules! spelled {
    ($name:ident { $($variant:ident = $text:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name {
            $($variant,)*
        }

        impl $name {
            /// How EXPRESS writes it.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            pub(super) fn spelled(text: &str) -> Option<Self> {
                match text {
                    $($text => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    };
}

spelled! {
    Operator {
        Add = "+",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        IntegerDivide = "DIV",
        Modulo = "MOD",
        Power = "**",
        Combine = "||",
        And = "AND",
        Or = "OR",
        Xor = "XOR",
        Equal = "=",
        NotEqual = "<>",
        Less = "<",
        LessOrEqual = "<=",
        Greater = ">",
        GreaterOrEqual = ">=",
        Same = ":=:",
        NotSame = ":<>:",
        In = "IN",
        Like = "LIKE",
    }
}

spelled! {
    Builtin {
        Abs = "ABS",
        Acos = "ACOS",
        Asin = "ASIN",
        Atan = "ATAN",
        Blength = "BLENGTH",
        Cos = "COS",
        Exists = "EXISTS",
        Exp = "EXP",
        Format = "FORMAT",
        Hibound = "HIBOUND",
        Hiindex = "HIINDEX",
        Length = "LENGTH",
        Lobound = "LOBOUND",
        Log = "LOG",
        Log2 = "LOG2",
        Log10 = "LOG10",
        Loindex = "LOINDEX",
        Nvl = "NVL",
        Odd = "ODD",
        Rolesof = "ROLESOF",
        Sin = "SIN",
        Sizeof = "SIZEOF",
        Sqrt = "SQRT",
        Tan = "TAN",
        Typeof = "TYPEOF",
        Usedin = "USEDIN",
        Value = "VALUE",
        ValueIn = "VALUE_IN",
        ValueUnique = "VALUE_UNIQUE",
    }
}
