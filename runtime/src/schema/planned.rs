//! The parts of code that only the planner writes. `express-planner` says what each shape stands for.

use std::sync::Arc;

use super::AggregateKind;
use super::code::{Expr, Query};

pub(crate) enum Planned {
    /// The second expression, with the variable set to the first.
    Let(u32, Expr, Expr),
    /// A count that may end at this number.
    CountUpTo(Query, i64),
    Helper(Arc<Helper>),
}

/// It is evaluated among the variables of the code that it belongs to.
pub(crate) struct Helper {
    pub id: u32,
    /// SELF and the variables that it reads.
    pub captures: Box<[Expr]>,
    pub shape: Shape,
}

pub(crate) enum Shape {
    Remembered(Expr),
    ByEntity(Expr),
    AddEach { set: Expr, kind: AggregateKind, source: Expr, last: Expr, as_member: bool },
    Walk { graph: Graph, visited: Expr, start_is_visited: bool },
    Gather { graph: Graph, each: Box<[Piece]>, with_start: bool },
    Lookup(Lookup),
}

pub(crate) struct Graph {
    pub start: Expr,
    /// The variable that takes each instance on the way.
    pub node: u32,
    pub next: Box<[Piece]>,
}

/// Instances, as statements add them to a set.
pub(crate) enum Piece {
    One(Expr),
    /// An instance, or the members of an aggregate.
    All(Expr),
    If(Expr, Box<[Piece]>),
    Each(u32, Expr, Box<[Piece]>),
}

pub(crate) struct Lookup {
    /// Takes each member of the source, for its key.
    pub variable: u32,
    pub source: Expr,
    pub key: Side,
    pub probe: Side,
    /// `=`, and not `:=:`.
    pub by_value: bool,
}

pub(crate) struct Side {
    pub value: Expr,
    /// Whether its members are meant.
    pub many: bool,
}
