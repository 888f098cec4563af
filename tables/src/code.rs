//! A schema's rules, formulas, functions and constants as trees. They follow the compiler's IR, without its types.

use crate::declarations::Leaf;
use crate::{AggregateKind, AttributeId, EntityId, ItemId, Logical, TypeId};
pub use crate::{Builtin, Operator, Routine};

coded! {
    /// All the code of one routine.
    struct Forms {
        written: Code,
        /// Where the planner changed anything.
        planned: Option<Code>,
        helpers: Vec<Helper>,
    }

    struct Code {
        /// The name of a function or a constant.
        name: Box<str>,
        /// The names of the parameters, then of the other variables, the planner's last.
        variables: Box<[Box<str>]>,
        /// How many of them are not the planner's.
        written_variables: u32,
        /// A function's statements, or those that a global rule runs before its condition.
        statements: Box<[Statement]>,
        /// A rule's condition, or the value of a formula or a constant.
        result: Option<Expr>,
    }

    enum Expr {
        Indeterminate = "?",
        Logical(value: Logical) = "l",
        Integer(value: i64) = "i",
        Real(value: f64) = "r",
        String(text: Box<str>) = "s",
        /// The characters `0` and `1`.
        Binary(bits: Box<str>) = "bits",
        Item(ty: Option<TypeId>, item: ItemId) = "item",
        This = "@",
        Variable(variable: u32) = "v",
        Constant(constant: u32) = "constant",
        Population(entity: EntityId) = "all",
        Attribute(value: Box<Expr>, attribute: AttributeRef) = ".",
        Group(value: Box<Expr>, entity: EntityId) = "as",
        Index(value: Box<Expr>, index: Box<Expr>) = "at",
        Range(value: Box<Expr>, first: Box<Expr>, last: Box<Expr>) = "range",
        Not(value: Box<Expr>) = "not",
        Negate(value: Box<Expr>) = "minus",
        Operation(operator: Operator, left: Box<Expr>, right: Box<Expr>) = "o",
        Interval { operands: Box<[Expr; 3]>, inclusive: [bool; 2] } = "{}",
        /// Members, each with its repetitions.
        Aggregate(members: Box<[(Expr, Option<Expr>)]>) = "[]",
        /// An operand of `+` or `-` that is one member, though it may be an aggregate.
        AsMember(value: Box<Expr>) = "member",
        Query(query: Box<Query>) = "query",
        /// `SIZEOF(QUERY(…))`
        Count(query: Box<Query>) = "count",
        Call(function: u32, arguments: Box<[Expr]>) = "call",
        Builtin(builtin: Builtin, arguments: Box<[Expr]>) = "f",
        Construct(parts: Box<[(EntityId, Box<[Expr]>)]>) = "new",
        /// `'SCHEMA.NAME' IN TYPEOF(value)`
        Is(value: Box<Expr>, name: Leaf) = "is",
        /// `SIZEOF([names] * TYPEOF(value))`
        CountTypes(value: Box<Expr>, names: Box<[Leaf]>) = "types",
        UsedIn(value: Box<Expr>, entity: EntityId, attribute: AttributeId) = "users",
        /// A value on its way into a declared aggregate, whose kind and bounds it takes.
        ToAggregate { value: Box<Expr>, kind: AggregateKind, bounds: Box<[Expr; 2]> } = "to",
        /// A value on its way into a defined type.
        ToDefined(value: Box<Expr>, ty: TypeId) = "named",
        /// Something that the schema does not declare, which stops the rule.
        Unavailable(what: Box<str>) = "unavailable",
        /// Never part of code as written.
        Planned(planned: Box<Planned>) = "!",
    }

    #[derive(Copy)]
    enum AttributeRef {
        /// This first declaration.
        Known(attribute: AttributeId) = "=",
        /// Whichever attribute of the instance has the same name as this one.
        SameName(attribute: AttributeId) = "~",
    }

    struct Query {
        variable: u32,
        source: Expr,
        condition: Expr,
        /// In a global rule as written, what gives the same faster.
        planned: Option<Expr>,
    }

    enum Statement {
        Assign(place: Place, value: Expr) = ":=",
        If(condition: Expr, then: Box<[Statement]>, otherwise: Box<[Statement]>) = "if",
        Case(case: Box<Case>) = "case",
        Repeat(repeat: Box<Repeat>) = "repeat",
        Call(procedure: u32, arguments: Box<[Argument]>) = "call",
        Insert(place: Place, member: Expr, after: Expr) = "insert",
        Remove(place: Place, index: Expr) = "remove",
        Return(value: Option<Expr>) = "return",
        Escape = "escape",
        Skip = "skip",
    }

    /// A variable, or a part of one, that can be assigned.
    struct Place {
        variable: u32,
        path: Box<[Step]>,
    }

    enum Step {
        Attribute(attribute: AttributeRef) = ".",
        Index(index: Expr) = "at",
        Range(first: Expr, last: Expr) = "range",
    }

    enum Argument {
        Value(value: Expr) = "value",
        /// For a VAR parameter: read before the call and written after it.
        Place(place: Place) = "var",
    }

    struct Case {
        selector: Expr,
        arms: Box<[Arm]>,
        otherwise: Box<[Statement]>,
    }

    struct Repeat {
        counter: Option<Counter>,
        while_condition: Option<Expr>,
        until_condition: Option<Expr>,
        body: Box<[Statement]>,
    }

    struct Counter {
        variable: u32,
        from: Expr,
        to: Expr,
        step: Expr,
    }
}

/// The labels of a case, and its statements.
pub type Arm = (Box<[Expr]>, Box<[Statement]>);

coded! {
    /// What only the planner writes.
    enum Planned {
        /// The body, with the variable set to the value.
        Let(variable: u32, value: Expr, body: Expr) = "let",
        /// A count that may end at this number.
        CountUpTo(query: Query, enough: i64) = "upto",
        Helper(id: u32) = "helper",
    }

    /// It is evaluated among the variables of the code that it belongs to.
    struct Helper {
        /// Tells it from every other helper of the schema.
        id: u32,
        /// SELF and the variables that it reads.
        captures: Box<[Expr]>,
        shape: Shape,
    }

    /// `express-planner` says what each shape stands for.
    enum Shape {
        Remembered(value: Expr) = "remembered",
        ByEntity(value: Expr) = "by-entity",
        AddEach { set: Expr, kind: AggregateKind, source: Expr, last: Expr, as_member: bool } = "add-each",
        Walk { graph: Graph, visited: Expr, start_is_visited: bool } = "walk",
        Gather { graph: Graph, each: Box<[Piece]>, with_start: bool } = "gather",
        Lookup(lookup: Lookup) = "lookup",
    }

    struct Graph {
        start: Expr,
        /// The variable that takes each instance on the way.
        node: u32,
        next: Box<[Piece]>,
    }

    /// Instances, as statements add them to a set.
    enum Piece {
        One(instance: Expr) = "one",
        /// An instance, or the members of an aggregate.
        All(instances: Expr) = "all",
        If(condition: Expr, inner: Box<[Piece]>) = "if",
        Each(variable: u32, source: Expr, inner: Box<[Piece]>) = "each",
    }

    struct Lookup {
        /// Takes each member of the source, for its key.
        variable: u32,
        source: Expr,
        key: Side,
        probe: Side,
        /// `=`, and not `:=:`.
        by_value: bool,
    }

    struct Side {
        value: Expr,
        /// Whether its members are meant.
        many: bool,
    }
}
