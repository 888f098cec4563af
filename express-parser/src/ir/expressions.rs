//! Expressions.

pub use express_tables::{Builtin, Operator};

use super::{
    AggregateKind, AlgorithmId, AttributeId, ConstantId, Declared, EntityId, ItemId, Type, TypeId, VariableId,
};
use crate::Span;

/// An expression with its static type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expr {
    /// What it computes.
    pub kind: ExprKind,
    /// Its static type. Any expression may also be `?`.
    pub ty: Type,
    /// Its text.
    pub span: Span,
    /// The levels of expression from here down, which lowering limits.
    pub(crate) depth: u16,
}

/// What an expression computes.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// `?`
    Indeterminate,
    /// `TRUE`, `FALSE`, or none for `UNKNOWN`.
    Logical(Option<bool>),
    /// An integer literal.
    Integer(i64),
    /// A finite real literal, `PI` or `CONST_E`.
    Real(f64),
    /// A decoded string literal, or several joined with `+`.
    String(String),
    /// A binary literal, as the characters `0` and `1`.
    Binary(String),
    /// An enumeration item, with its type unless that is ambiguous.
    Item(Option<TypeId>, ItemId),
    /// `SELF`
    This,
    /// A variable or a parameter.
    Variable(VariableId),
    /// A constant of a schema.
    Constant(ConstantId),
    /// The set of all instances of an entity.
    Population(EntityId),
    /// `value.attribute`; a bare attribute name has [`This`](Self::This) as its value.
    Attribute(Box<Expr>, AttributeRef),
    /// `value\entity`. Left out where the value is SELF and known to be one.
    Group(Box<Expr>, EntityId),
    /// `value[index]`
    Index(Box<Expr>, Box<Expr>),
    /// `value[first:last]`
    Range(Box<Expr>, Box<Expr>, Box<Expr>),
    /// `NOT value`
    Not(Box<Expr>),
    /// `-value`
    Negate(Box<Expr>),
    /// An infix operator.
    Operation(Operator, Box<Expr>, Box<Expr>),
    /// `{low < value <= high}`
    Interval {
        /// The low end, the value and the high end.
        operands: Box<[Expr; 3]>,
        /// Whether each comparison is `<=`.
        inclusive: [bool; 2],
    },
    /// `[member, member : repetitions]`
    Aggregate(Vec<(Expr, Option<Expr>)>),
    /// `[value]`, or `?` if the value is: an operand of `+` or `-` that is one member, though it may be an aggregate.
    AsMember(Box<Expr>),
    /// `QUERY(variable <* source | condition)`
    Query(Box<Query>),
    /// `SIZEOF(QUERY(…))`, which needs no aggregate built.
    Count(Box<Query>),
    /// A call of a declared function.
    Call(AlgorithmId, Vec<Expr>),
    /// A call of a built-in function, with the right number of arguments.
    Builtin(Builtin, Vec<Expr>),
    /// Entity constructors joined by `||`. Each has one argument for each explicit attribute
    /// that its entity declares for the first time.
    Construct(Vec<(EntityId, Vec<Expr>)>),
    /// `'SCHEMA.NAME' IN TYPEOF(value)` for a name that is declared.
    Is(Box<Expr>, Declared),
    /// `SIZEOF(['SCHEMA.A', 'SCHEMA.B'] * TYPEOF(value))`, with each declared name once.
    CountTypes(Box<Expr>, Vec<Declared>),
    /// `USEDIN(value, 'SCHEMA.ENTITY.ATTRIBUTE')`, with the attribute's first declaration.
    UsedIn(Box<Expr>, EntityId, AttributeId),
    /// A value on its way into a declared ARRAY, LIST, SET or BAG, whose kind and bounds it takes.
    ToAggregate {
        /// The value.
        value: Box<Expr>,
        /// The declared kind.
        kind: AggregateKind,
        /// The declared bounds, each [`Indeterminate`](Self::Indeterminate) if open.
        bounds: Box<[Expr; 2]>,
    },
    /// A value on its way into a defined type that is no select, whose name TYPEOF then gives.
    ToDefined(Box<Expr>, TypeId),
    /// Something that is not declared or has an error, in words that follow "it needs". It stops the rule.
    Unavailable(String),
    /// Only in planned code: the second expression, with the variable set to the first.
    Let(VariableId, Box<Expr>, Box<Expr>),
    /// Only in planned code: a [`Count`](Self::Count) that ends once it has reached this number.
    CountUpTo(Box<Query>, i64),
    /// Only in planned code: a call of one of the planner's helpers, which the runtime evaluates.
    Helper(u32, Vec<Expr>),
}

/// Which attribute is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeRef {
    /// This first declaration, in whatever form the instance has it.
    Known(AttributeId),
    /// Whichever attribute of the instance has the same name as this one: the static type allows several.
    SameName(AttributeId),
}

/// A QUERY.
#[derive(Clone, Debug)]
pub struct Query {
    /// The variable that takes each member.
    pub variable: VariableId,
    /// The aggregate.
    pub source: Expr,
    /// What must be TRUE of a member.
    pub condition: Expr,
}
