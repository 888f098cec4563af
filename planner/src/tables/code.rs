//! Expressions and statements as the tables have them.

use express_parser::ir::*;
use express_tables::{self as tables, Logical, code as coded};

use super::{aggregate_kind, id, leaf};
use crate::helper::{Graph, Helper, Piece, Shape, Side};
use crate::routine::{Planned, Routine};

pub(crate) fn forms(ir: &Ir, routine: Routine, planned: Option<&Planned>) -> coded::Forms {
    let written = routine.written(ir);
    let name = match routine {
        Routine::Rule(_) | Routine::Formula(_) => "",
        Routine::Algorithm(id) => &ir[id].name,
        Routine::Constant(id) => &ir[id].name,
    };
    // The plans of written queries and the helpers use the planner's variables, so the written code has room for them.
    let variables = planned.map_or(written.variables, |it| &it.variables);
    let code = |trees: Trees<'_>, statements: &[Statement], result: Option<&Expr>| coded::Code {
        name: name.into(),
        variables: variables.values().map(|variable| Box::from(&*variable.name)).collect(),
        written_variables: written.variables.len() as u32,
        statements: trees.block(statements),
        result: trees.optional(result),
    };
    let with_plans = Trees { queries: planned.map_or(&[], |it| &it.queries) };
    coded::Forms {
        written: code(with_plans, written.statements, written.result),
        planned: planned.map(|it| code(PLAIN, &it.statements, it.result.as_ref())),
        helpers: planned.iter().flat_map(|it| &it.helpers).map(|helper| PLAIN.helper(helper)).collect(),
    }
}

/// An expression as the tables have it, which is all that decides its value.
pub(crate) fn words(expr: &Expr) -> String {
    tables::encode(&PLAIN.expr(expr))
}

#[derive(Clone, Copy)]
struct Trees<'a> {
    /// The plans that go beside written queries, by their variables.
    queries: &'a [(VariableId, Expr)],
}

const PLAIN: Trees<'_> = Trees { queries: &[] };

fn attribute(attribute: AttributeRef) -> coded::AttributeRef {
    match attribute {
        AttributeRef::Known(it) => coded::AttributeRef::Known(id(it)),
        AttributeRef::SameName(it) => coded::AttributeRef::SameName(id(it)),
    }
}

impl Trees<'_> {
    fn boxed(self, expr: &Expr) -> Box<coded::Expr> {
        Box::new(self.expr(expr))
    }

    fn optional(self, expr: Option<&Expr>) -> Option<coded::Expr> {
        expr.map(|expr| self.expr(expr))
    }

    fn exprs(self, exprs: &[Expr]) -> Box<[coded::Expr]> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    fn block(self, statements: &[Statement]) -> Box<[coded::Statement]> {
        statements.iter().map(|statement| self.statement(statement)).collect()
    }

    fn query(self, query: &Query) -> coded::Query {
        coded::Query {
            variable: id(query.variable),
            source: self.expr(&query.source),
            condition: self.expr(&query.condition),
            planned: PLAIN.optional(self.queries.iter().find(|it| it.0 == query.variable).map(|it| &it.1)),
        }
    }

    fn expr(self, expr: &Expr) -> coded::Expr {
        use coded::Expr as To;

        let planned = |it| To::Planned(Box::new(it));
        match &expr.kind {
            ExprKind::Indeterminate => To::Indeterminate,
            ExprKind::Logical(value) => To::Logical(value.map_or(Logical::Unknown, Logical::from)),
            ExprKind::Integer(value) => To::Integer(*value),
            ExprKind::Real(value) => To::Real(*value),
            ExprKind::String(literal) => To::String(Box::from(&**literal)),
            ExprKind::Binary(bits) => To::Binary(Box::from(&**bits)),
            ExprKind::Item(ty, item) => To::Item(ty.map(id), id(*item)),
            ExprKind::This => To::This,
            ExprKind::Variable(it) => To::Variable(id(*it)),
            ExprKind::Constant(it) => To::Constant(id(*it)),
            ExprKind::Population(it) => To::Population(id(*it)),
            ExprKind::Attribute(value, it) => To::Attribute(self.boxed(value), attribute(*it)),
            ExprKind::Group(value, entity) => To::Group(self.boxed(value), id(*entity)),
            ExprKind::Index(value, index) => To::Index(self.boxed(value), self.boxed(index)),
            ExprKind::Range(value, first, last) => To::Range(self.boxed(value), self.boxed(first), self.boxed(last)),
            ExprKind::Not(value) => To::Not(self.boxed(value)),
            ExprKind::Negate(value) => To::Negate(self.boxed(value)),
            ExprKind::Operation(operator, left, right) => To::Operation(*operator, self.boxed(left), self.boxed(right)),
            ExprKind::Interval { operands, inclusive } => {
                To::Interval { operands: Box::new(operands.each_ref().map(|it| self.expr(it))), inclusive: *inclusive }
            }
            ExprKind::Aggregate(members) => To::Aggregate(
                members.iter().map(|(member, times)| (self.expr(member), self.optional(times.as_ref()))).collect(),
            ),
            ExprKind::AsMember(value) => To::AsMember(self.boxed(value)),
            ExprKind::Query(query) => To::Query(Box::new(self.query(query))),
            ExprKind::Count(query) => To::Count(Box::new(self.query(query))),
            ExprKind::Call(function, arguments) => To::Call(id(*function), self.exprs(arguments)),
            ExprKind::Builtin(builtin, arguments) => To::Builtin(*builtin, self.exprs(arguments)),
            ExprKind::Construct(parts) => {
                To::Construct(parts.iter().map(|(part, values)| (id(*part), self.exprs(values))).collect())
            }
            ExprKind::Is(value, name) => To::Is(self.boxed(value), leaf(name)),
            ExprKind::CountTypes(value, names) => To::CountTypes(self.boxed(value), names.iter().map(leaf).collect()),
            ExprKind::UsedIn(value, entity, attribute) => To::UsedIn(self.boxed(value), id(*entity), id(*attribute)),
            ExprKind::ToAggregate { value, kind, bounds } => To::ToAggregate {
                value: self.boxed(value),
                kind: aggregate_kind(*kind),
                bounds: Box::new(bounds.each_ref().map(|it| self.expr(it))),
            },
            ExprKind::ToDefined(value, ty) => To::ToDefined(self.boxed(value), id(*ty)),
            ExprKind::Unavailable(name) => To::Unavailable(Box::from(&**name)),
            ExprKind::Let(variable, value, body) => {
                planned(coded::Planned::Let(id(*variable), self.expr(value), self.expr(body)))
            }
            ExprKind::CountUpTo(query, enough) => planned(coded::Planned::CountUpTo(self.query(query), *enough)),
            ExprKind::Helper(helper, _) => planned(coded::Planned::Helper(*helper)),
        }
    }

    fn helper(self, helper: &Helper) -> coded::Helper {
        use coded::Shape as To;

        let side = |side: &Side| coded::Side { value: self.expr(&side.value), many: side.many };
        let shape = match &helper.shape {
            Shape::Remembered(value) => To::Remembered(self.expr(value)),
            Shape::ByEntity(value) => To::ByEntity(self.expr(value)),
            Shape::AddEach { set, kind, source, last, as_member } => To::AddEach {
                set: self.expr(set),
                kind: aggregate_kind(*kind),
                source: self.expr(source),
                last: self.expr(last),
                as_member: *as_member,
            },
            Shape::Walk { graph, visited, start_is_visited } => {
                To::Walk { graph: self.graph(graph), visited: self.expr(visited), start_is_visited: *start_is_visited }
            }
            Shape::Gather { graph, each, with_start } => {
                To::Gather { graph: self.graph(graph), each: self.pieces(each), with_start: *with_start }
            }
            Shape::Lookup { variable, source, join } => To::Lookup(coded::Lookup {
                variable: id(*variable),
                source: self.expr(source),
                key: side(&join.key),
                probe: side(&join.probe),
                by_value: join.by_value,
            }),
        };
        coded::Helper { id: helper.id, captures: self.exprs(&helper.captures), shape }
    }

    fn graph(self, graph: &Graph) -> coded::Graph {
        coded::Graph { start: self.expr(&graph.start), node: id(graph.node), next: self.pieces(&graph.next) }
    }

    fn pieces(self, pieces: &[Piece]) -> Box<[coded::Piece]> {
        let piece = |piece: &Piece| match piece {
            Piece::One(value) => coded::Piece::One(self.expr(value)),
            Piece::All(value) => coded::Piece::All(self.expr(value)),
            Piece::If(condition, inner) => coded::Piece::If(self.expr(condition), self.pieces(inner)),
            Piece::Each(variable, source, inner) => {
                coded::Piece::Each(id(*variable), self.expr(source), self.pieces(inner))
            }
            Piece::Found => unreachable!("only a summary has it"),
        };
        pieces.iter().map(piece).collect()
    }

    fn place(self, place: &Place) -> coded::Place {
        let path = place.path.iter().map(|step| match step {
            Step::Attribute(it) => coded::Step::Attribute(attribute(*it)),
            Step::Index(index) => coded::Step::Index(self.expr(index)),
            Step::Range(first, last) => coded::Step::Range(self.expr(first), self.expr(last)),
        });
        coded::Place { variable: id(place.variable), path: path.collect() }
    }

    fn statement(self, statement: &Statement) -> coded::Statement {
        use coded::Statement as To;

        match statement {
            Statement::Assign(place, value) => To::Assign(self.place(place), self.expr(value)),
            Statement::If(condition, then, otherwise) => {
                To::If(self.expr(condition), self.block(then), self.block(otherwise))
            }
            Statement::Case(case) => To::Case(Box::new(coded::Case {
                selector: self.expr(&case.selector),
                arms: case.arms.iter().map(|(labels, arm)| (self.exprs(labels), self.block(arm))).collect(),
                otherwise: self.block(&case.otherwise),
            })),
            Statement::Repeat(repeat) => To::Repeat(Box::new(coded::Repeat {
                counter: repeat.counter.as_ref().map(|counter| coded::Counter {
                    variable: id(counter.variable),
                    from: self.expr(&counter.from),
                    to: self.expr(&counter.to),
                    step: self.expr(&counter.step),
                }),
                while_condition: self.optional(repeat.while_condition.as_ref()),
                until_condition: self.optional(repeat.until_condition.as_ref()),
                body: self.block(&repeat.body),
            })),
            Statement::Call(procedure, arguments) => {
                let arguments = arguments.iter().map(|argument| match argument {
                    Argument::Value(value) => coded::Argument::Value(self.expr(value)),
                    Argument::Place(place) => coded::Argument::Place(self.place(place)),
                });
                To::Call(id(*procedure), arguments.collect())
            }
            Statement::Insert(place, member, after) => {
                To::Insert(self.place(place), self.expr(member), self.expr(after))
            }
            Statement::Remove(place, index) => To::Remove(self.place(place), self.expr(index)),
            Statement::Return(value) => To::Return(self.optional(value.as_ref())),
            Statement::Escape => To::Escape,
            Statement::Skip => To::Skip,
        }
    }
}
