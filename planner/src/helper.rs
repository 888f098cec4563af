//! What the planner asks of the runtime beyond EXPRESS's own operators.
//!
//! A helper is evaluated among the variables of the code that it belongs to.

use express_parser::ir::*;

pub(crate) struct Helper {
    /// Tells it from every other helper of the schema.
    pub id: u32,
    /// SELF and the variables that it reads, which native code passes.
    pub captures: Vec<Expr>,
    pub shape: Shape,
}

/// A helper that only keeps a value, so that native code can ask for that value directly.
pub enum Kept<'a> {
    /// The expression's value, for as long as the captures stay the same.
    ByCaptures(&'a Expr),
    /// A value for each entity that the one capture is an instance of.
    ByEntity,
}

pub(crate) enum Shape {
    /// The value, which is kept for as long as the captures stay the same.
    Remembered(Expr),
    /// The value, which depends only on the entities that the one capture is an instance of.
    ByEntity(Expr),
    /// `set` after `set := set + source[i]` for each `i` from 1 to `last`.
    AddEach { set: Expr, kind: AggregateKind, source: Expr, last: Expr, as_member: bool },
    /// The SET of the instances that can be reached from the start without passing a visited one, depth first.
    /// It is `?` if the walk meets anything but instances.
    Walk { graph: Graph, visited: Expr, start_is_visited: bool },
    /// The SET of what `each` gives for the instances that can be reached, depth first; `?` as for a walk.
    Gather { graph: Graph, each: Vec<Piece>, with_start: bool },
    /// Some of the members of `source`, among them all whose key matches the probe.
    Lookup { variable: VariableId, source: Expr, join: Join },
}

impl Shape {
    pub fn purpose(&self) -> &'static str {
        match self {
            Self::Remembered(_) => "a costly value is remembered",
            Self::ByEntity(_) => "a test that asks only for types is evaluated once for each entity",
            Self::AddEach { .. } => "a REPEAT that adds each member becomes one union",
            Self::Walk { .. } => "a recursive walk visits each instance once",
            Self::Gather { .. } => "the set that a walk gathers is made once for each instance",
            Self::Lookup { .. } => "the members of a QUERY are found through an index",
        }
    }
}

pub(crate) struct Graph {
    pub start: Expr,
    /// The variable that takes each instance on the way.
    pub node: VariableId,
    pub next: Vec<Piece>,
}

/// Instances, as statements add them to a set.
#[derive(Clone)]
pub(crate) enum Piece {
    One(Expr),
    /// An instance, or the members of an aggregate.
    All(Expr),
    If(Expr, Vec<Piece>),
    Each(VariableId, Expr, Vec<Piece>),
    /// `RETURN (TRUE)`, in the summary of a search. No helper has it.
    Found,
}

/// A condition that holds only where some key equals some probe.
pub(crate) struct Join {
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

impl Piece {
    pub fn for_each_expr(&mut self, visit: &mut dyn FnMut(&mut Expr)) {
        match self {
            Self::One(expr) | Self::All(expr) => visit(expr),
            Self::If(expr, inner) | Self::Each(_, expr, inner) => {
                visit(expr);
                inner.iter_mut().for_each(|piece| piece.for_each_expr(visit));
            }
            Self::Found => {}
        }
    }
}
