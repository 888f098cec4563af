//! Expressions and statements in the tables.
//!
//! A tree is words in prefix order: a word that says what a node is, its numbers, then its operands. A list is its
//! length and its members, and whatever is optional is a list of at most one. Operators and built-in functions are
//! spelled as in EXPRESS. Code is a list of statements, then an optional result. A routine is its helpers, the plans
//! of its written queries, its written code, and optionally its planned code.

use std::fmt::Write;

use express_parser::ir::*;

use super::fields::{push_number, text};
use crate::helper::{Graph, Helper, Piece, Shape, Side};
use crate::routine::{Planned, Routine};

pub(crate) fn add_code(ir: &Ir, routine: Routine, planned: Option<&Planned>, tables: &mut String) {
    let kind = ["rule", "formula", "function", "constant"][routine.number() as usize % 4];
    _ = writeln!(tables, "code|{kind}|{}", code_line(ir, routine, planned));
}

pub(crate) fn code_line(ir: &Ir, routine: Routine, planned: Option<&Planned>) -> String {
    let (written, mut line) = (
        routine.written(ir),
        match routine {
            Routine::Rule(_) | Routine::Formula(_) => "|".to_owned(),
            Routine::Algorithm(id) => format!("{}|", ir[id].name),
            Routine::Constant(id) => format!("{}|", ir[id].name),
        },
    );
    let mut writer = Writer(&mut line);
    planned.map_or(written.variables, |it| &it.variables).values().for_each(|variable| _ = writer.word(&variable.name));
    writer.0.push('|');
    writer
        .list(planned.map_or(&[][..], |it| &it.helpers), Writer::helper)
        .list(planned.map_or(&[][..], |it| &it.queries), |it, (variable, query)| it.id(*variable).expr(query))
        .block(written.statements)
        .optional(written.result)
        .list(planned.as_slice(), |it, planned| it.block(&planned.statements).optional(planned.result.as_ref()));
    line.pop();
    line
}

/// An expression as the tables have it, which is all that decides its value.
pub(crate) fn words(expr: &Expr) -> String {
    let mut words = String::new();
    Writer(&mut words).expr(expr);
    words
}

struct Writer<'a>(&'a mut String);

impl Writer<'_> {
    fn word(&mut self, word: &str) -> &mut Self {
        self.0.push_str(word);
        self.0.push(' ');
        self
    }

    fn number(&mut self, number: usize) -> &mut Self {
        push_number(self.0, number).push(' ');
        self
    }

    fn id<T>(&mut self, id: Id<T>) -> &mut Self {
        self.number(id.index())
    }

    fn text(&mut self, literal: &str) -> &mut Self {
        self.0.push('\'');
        self.word(&text(literal).replace(' ', "%000020"))
    }

    fn list<T>(&mut self, members: &[T], write: impl for<'w> Fn(&'w mut Self, &T) -> &'w mut Self) -> &mut Self {
        members.iter().fold(self.number(members.len()), write)
    }

    fn optional(&mut self, expr: Option<&Expr>) -> &mut Self {
        self.list(expr.as_slice(), |it, expr| it.expr(expr))
    }

    fn exprs(&mut self, exprs: &[Expr]) -> &mut Self {
        self.list(exprs, Self::expr)
    }

    fn block(&mut self, statements: &[Statement]) -> &mut Self {
        self.list(statements, Self::statement)
    }

    fn attribute(&mut self, attribute: AttributeRef) -> &mut Self {
        match attribute {
            AttributeRef::Known(id) => self.word(".").id(id),
            AttributeRef::SameName(id) => self.word(".?").id(id),
        }
    }

    fn declared(&mut self, declared: &Declared) -> &mut Self {
        match *declared {
            Declared::Entity(id) => self.word("e").id(id),
            Declared::Type(id) => self.word("t").id(id),
        }
    }

    fn query(&mut self, query: &Query) -> &mut Self {
        self.id(query.variable).expr(&query.source).expr(&query.condition)
    }

    fn expr(&mut self, expr: &Expr) -> &mut Self {
        match &expr.kind {
            ExprKind::Indeterminate => self.word("?"),
            ExprKind::Logical(value) => self.word(value.map_or("U", |it| if it { "T" } else { "F" })),
            ExprKind::Integer(value) => self.word("i").word(&value.to_string()),
            ExprKind::Real(value) => self.word("r").word(&format!("{value:?}")),
            ExprKind::String(literal) => self.word("s").text(literal),
            ExprKind::Binary(bits) => self.word("bits").text(bits),
            ExprKind::Item(ty, item) => self.word("item").list(ty.as_slice(), |it, ty| it.id(*ty)).id(*item),
            ExprKind::This => self.word("@"),
            ExprKind::Variable(id) => self.word("v").id(*id),
            ExprKind::Constant(id) => self.word("constant").id(*id),
            ExprKind::Population(id) => self.word("all").id(*id),
            ExprKind::Attribute(value, attribute) => self.attribute(*attribute).expr(value),
            ExprKind::Group(value, entity) => self.word("as").expr(value).id(*entity),
            ExprKind::Index(value, index) => self.word("at").expr(value).expr(index),
            ExprKind::Range(value, first, last) => self.word("range").expr(value).expr(first).expr(last),
            ExprKind::Not(value) => self.word("not").expr(value),
            ExprKind::Negate(value) => self.word("minus").expr(value),
            ExprKind::Operation(operator, left, right) => self.word(operator.spelling()).expr(left).expr(right),
            ExprKind::Interval { operands, inclusive } => operands
                .iter()
                .fold(self.word("{}"), Self::expr)
                .number(inclusive[0].into())
                .number(inclusive[1].into()),
            ExprKind::Aggregate(members) => {
                self.word("[]").list(members, |it, (member, times)| it.expr(member).optional(times.as_ref()))
            }
            ExprKind::AsMember(value) => self.word("member").expr(value),
            ExprKind::Query(query) => self.word("query").query(query),
            ExprKind::Count(query) => self.word("count").query(query),
            ExprKind::Call(function, arguments) => self.word("call").id(*function).exprs(arguments),
            ExprKind::Builtin(builtin, arguments) => self.word(builtin.spelling()).exprs(arguments),
            ExprKind::Construct(parts) => self.word("new").list(parts, |it, (part, values)| it.id(*part).exprs(values)),
            ExprKind::Is(value, name) => self.word("is").expr(value).declared(name),
            ExprKind::CountTypes(value, names) => self.word("types").expr(value).list(names, Self::declared),
            ExprKind::UsedIn(value, entity, attribute) => self.word("users").expr(value).id(*entity).id(*attribute),
            ExprKind::ToAggregate { value, kind, bounds } => {
                self.word("to").expr(value).word(kind.spelling()).expr(&bounds[0]).expr(&bounds[1])
            }
            ExprKind::ToDefined(value, ty) => self.word("named").expr(value).id(*ty),
            ExprKind::Unavailable(name) => self.word("unavailable").text(name),
            ExprKind::Let(variable, value, body) => self.word("let").id(*variable).expr(value).expr(body),
            ExprKind::CountUpTo(query, enough) => self.word("upto").query(query).word(&enough.to_string()),
            ExprKind::Helper(helper, _) => self.word("helper").number(*helper as usize),
        }
    }

    fn helper(&mut self, helper: &Helper) -> &mut Self {
        self.number(helper.id as usize).exprs(&helper.captures);
        match &helper.shape {
            Shape::Remembered(value) => self.word("remembered").expr(value),
            Shape::ByEntity(value) => self.word("by-entity").expr(value),
            Shape::AddEach { set, kind, source, last, as_member } => self
                .word("add-each")
                .expr(set)
                .word(kind.spelling())
                .expr(source)
                .expr(last)
                .number((*as_member).into()),
            Shape::Walk { graph, visited, start_is_visited } => {
                self.word("walk").graph(graph).expr(visited).number((*start_is_visited).into())
            }
            Shape::Gather { graph, each, with_start } => {
                self.word("gather").graph(graph).list(each, Self::piece).number((*with_start).into())
            }
            Shape::Lookup { variable, source, join } => self
                .word("lookup")
                .id(*variable)
                .expr(source)
                .side(&join.key)
                .side(&join.probe)
                .number(join.by_value.into()),
        }
    }

    fn graph(&mut self, graph: &Graph) -> &mut Self {
        self.expr(&graph.start).id(graph.node).list(&graph.next, Self::piece)
    }

    fn side(&mut self, side: &Side) -> &mut Self {
        self.expr(&side.value).number(side.many.into())
    }

    fn piece(&mut self, piece: &Piece) -> &mut Self {
        match piece {
            Piece::One(value) => self.word("one").expr(value),
            Piece::All(value) => self.word("all").expr(value),
            Piece::If(condition, inner) => self.word("if").expr(condition).list(inner, Self::piece),
            Piece::Each(variable, source, inner) => {
                self.word("each").id(*variable).expr(source).list(inner, Self::piece)
            }
            Piece::Found => unreachable!("only a summary has it"),
        }
    }

    fn place(&mut self, place: &Place) -> &mut Self {
        self.id(place.variable).list(&place.path, |it, step| match step {
            Step::Attribute(attribute) => it.attribute(*attribute),
            Step::Index(index) => it.word("at").expr(index),
            Step::Range(first, last) => it.word("range").expr(first).expr(last),
        })
    }

    fn statement(&mut self, statement: &Statement) -> &mut Self {
        match statement {
            Statement::Assign(place, value) => self.word(":=").place(place).expr(value),
            Statement::If(condition, then, otherwise) => self.word("if").expr(condition).block(then).block(otherwise),
            Statement::Case(case) => self
                .word("case")
                .expr(&case.selector)
                .list(&case.arms, |it, (labels, arm)| it.exprs(labels).block(arm))
                .block(&case.otherwise),
            Statement::Repeat(repeat) => self
                .word("repeat")
                .list(repeat.counter.as_slice(), |it, counter| {
                    it.id(counter.variable).expr(&counter.from).expr(&counter.to).expr(&counter.step)
                })
                .optional(repeat.while_condition.as_ref())
                .optional(repeat.until_condition.as_ref())
                .block(&repeat.body),
            Statement::Call(procedure, arguments) => {
                self.word("call").id(*procedure).list(arguments, |it, argument| match argument {
                    Argument::Value(value) => it.word("value").expr(value),
                    Argument::Place(place) => it.word("var").place(place),
                })
            }
            Statement::Insert(place, member, after) => self.word("insert").place(place).expr(member).expr(after),
            Statement::Remove(place, index) => self.word("remove").place(place).expr(index),
            Statement::Return(value) => self.word("return").optional(value.as_ref()),
            Statement::Escape => self.word("escape"),
            Statement::Skip => self.word("skip"),
        }
    }
}
