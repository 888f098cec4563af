//! Reads one routine's line of the tables. `express-planner` describes its format.

use std::str::{FromStr, SplitAsciiWhitespace};
use std::sync::Arc;

use super::code::*;
use super::fields::unescaped;
use super::planned::*;
use super::routines::Forms;
use super::{AggregateKind, Leaf};
use crate::Logical;

pub(super) fn forms(line: &str) -> Option<Forms> {
    let mut fields = line.splitn(3, '|');
    let (name, variables) = (fields.next()?, fields.next()?);
    let code = |words: &mut Words<'_>| {
        let variables = variables.split_ascii_whitespace().map(Box::from).collect();
        Some(Code { name: name.into(), variables, statements: words.block()?, result: words.optional(Words::expr)? })
    };
    let mut words = Words { rest: fields.next()?.split_ascii_whitespace(), helpers: Vec::new(), queries: Vec::new() };
    for _ in 0..words.number::<usize>()? {
        let helper = words.helper()?;
        words.helpers.push(Arc::new(helper));
    }
    words.queries = words.list(|it| Some((it.id()?, it.expr()?)))?.into();
    let written = code(&mut words)?;
    words.queries.clear();
    Some(Forms { written, planned: words.optional(code)?, helpers: words.helpers })
}

struct Words<'a> {
    rest: SplitAsciiWhitespace<'a>,
    helpers: Vec<Arc<Helper>>,
    /// The plans of the written queries that are still to come, by their variables.
    queries: Vec<(u32, Expr)>,
}

impl<'a> Words<'a> {
    fn word(&mut self) -> Option<&'a str> {
        self.rest.next()
    }

    fn number<T: FromStr>(&mut self) -> Option<T> {
        self.word()?.parse().ok()
    }

    fn id<T: From<u32>>(&mut self) -> Option<T> {
        self.number::<u32>().map(T::from)
    }

    fn flag(&mut self) -> Option<bool> {
        Some(self.word()? != "0")
    }

    fn text(&mut self) -> Option<Box<str>> {
        unescaped(self.word()?.strip_prefix('\'')?).map(Box::from)
    }

    fn list<T>(&mut self, member: impl Fn(&mut Self) -> Option<T>) -> Option<Box<[T]>> {
        (0..self.number::<usize>()?).map(|_| member(self)).collect()
    }

    fn optional<T>(&mut self, member: impl Fn(&mut Self) -> Option<T>) -> Option<Option<T>> {
        if self.flag()? { member(self).map(Some) } else { Some(None) }
    }

    fn boxed(&mut self) -> Option<Box<Expr>> {
        self.expr().map(Box::new)
    }

    fn exprs(&mut self) -> Option<Box<[Expr]>> {
        self.list(Self::expr)
    }

    fn block(&mut self) -> Option<Box<[Statement]>> {
        self.list(Self::statement)
    }

    fn attribute(&mut self, word: &str) -> Option<AttributeRef> {
        Some(if word == "." { AttributeRef::Known(self.id()?) } else { AttributeRef::SameName(self.id()?) })
    }

    fn leaf(&mut self) -> Option<Leaf> {
        Some(if self.word()? == "e" { Leaf::Entity(self.id()?) } else { Leaf::Type(self.id()?) })
    }

    fn aggregate_kind(&mut self) -> Option<AggregateKind> {
        Some(match self.word()? {
            "ARRAY" => AggregateKind::Array,
            "LIST" => AggregateKind::List,
            "SET" => AggregateKind::Set,
            "BAG" => AggregateKind::Bag,
            _ => AggregateKind::Any,
        })
    }

    fn query(&mut self) -> Option<Query> {
        let variable = self.id()?;
        let planned = self.queries.iter().position(|it| it.0 == variable).map(|at| self.queries.swap_remove(at).1);
        Some(Query { variable, source: self.expr()?, condition: self.expr()?, planned })
    }

    fn expr(&mut self) -> Option<Expr> {
        Some(match self.word()? {
            "?" => Expr::Indeterminate,
            "T" => Expr::Logical(Logical::True),
            "F" => Expr::Logical(Logical::False),
            "U" => Expr::Logical(Logical::Unknown),
            "i" => Expr::Integer(self.number()?),
            "r" => Expr::Real(self.number()?),
            "s" => Expr::String(self.text()?),
            "bits" => Expr::Binary(self.text()?),
            "item" => Expr::Item(self.optional(Self::id)?, self.id()?),
            "@" => Expr::This,
            "v" => Expr::Variable(self.id()?),
            "constant" => Expr::Constant(self.id()?),
            "all" => Expr::Population(self.id()?),
            word @ ("." | ".?") => {
                let attribute = self.attribute(word)?;
                Expr::Attribute(self.boxed()?, attribute)
            }
            "as" => Expr::Group(self.boxed()?, self.id()?),
            "at" => Expr::Index(self.boxed()?, self.boxed()?),
            "range" => Expr::Range(self.boxed()?, self.boxed()?, self.boxed()?),
            "not" => Expr::Not(self.boxed()?),
            "minus" => Expr::Negate(self.boxed()?),
            "{}" => Expr::Interval {
                operands: Box::new([self.expr()?, self.expr()?, self.expr()?]),
                inclusive: [self.flag()?, self.flag()?],
            },
            "[]" => Expr::Aggregate(self.list(|it| Some((it.expr()?, it.optional(Self::expr)?)))?),
            "member" => Expr::AsMember(self.boxed()?),
            "query" => Expr::Query(Box::new(self.query()?)),
            "count" => Expr::Count(Box::new(self.query()?)),
            "call" => Expr::Call(self.id()?, self.exprs()?),
            "new" => Expr::Construct(self.list(|it| Some((it.id()?, it.exprs()?)))?),
            "is" => Expr::Is(self.boxed()?, self.leaf()?),
            "types" => Expr::CountTypes(self.boxed()?, self.list(Self::leaf)?),
            "users" => Expr::UsedIn(self.boxed()?, self.id()?, self.id()?),
            "to" => Expr::ToAggregate {
                value: self.boxed()?,
                kind: self.aggregate_kind()?,
                bounds: Box::new([self.expr()?, self.expr()?]),
            },
            "named" => Expr::ToDefined(self.boxed()?, self.id()?),
            "unavailable" => Expr::Unavailable(self.text()?),
            word => match (Operator::spelled(word), Builtin::spelled(word)) {
                (Some(operator), _) => Expr::Operation(operator, self.boxed()?, self.boxed()?),
                (_, Some(builtin)) => Expr::Builtin(builtin, self.exprs()?),
                (None, None) => Expr::Planned(Box::new(self.planned(word)?)),
            },
        })
    }

    fn planned(&mut self, word: &str) -> Option<Planned> {
        Some(match word {
            "let" => Planned::Let(self.id()?, self.expr()?, self.expr()?),
            "upto" => Planned::CountUpTo(self.query()?, self.number()?),
            "helper" => {
                let id: u32 = self.id()?;
                Planned::Helper(self.helpers.iter().rfind(|helper| helper.id == id)?.clone())
            }
            _ => return None,
        })
    }

    fn helper(&mut self) -> Option<Helper> {
        let (id, captures) = (self.id()?, self.exprs()?);
        let shape = match self.word()? {
            "remembered" => Shape::Remembered(self.expr()?),
            "by-entity" => Shape::ByEntity(self.expr()?),
            "add-each" => Shape::AddEach {
                set: self.expr()?,
                kind: self.aggregate_kind()?,
                source: self.expr()?,
                last: self.expr()?,
                as_member: self.flag()?,
            },
            "walk" => Shape::Walk { graph: self.graph()?, visited: self.expr()?, start_is_visited: self.flag()? },
            "gather" => Shape::Gather { graph: self.graph()?, each: self.list(Self::piece)?, with_start: self.flag()? },
            "lookup" => Shape::Lookup(Lookup {
                variable: self.id()?,
                source: self.expr()?,
                key: self.side()?,
                probe: self.side()?,
                by_value: self.flag()?,
            }),
            _ => return None,
        };
        Some(Helper { id, captures, shape })
    }

    fn graph(&mut self) -> Option<Graph> {
        Some(Graph { start: self.expr()?, node: self.id()?, next: self.list(Self::piece)? })
    }

    fn side(&mut self) -> Option<Side> {
        Some(Side { value: self.expr()?, many: self.flag()? })
    }

    fn piece(&mut self) -> Option<Piece> {
        Some(match self.word()? {
            "one" => Piece::One(self.expr()?),
            "all" => Piece::All(self.expr()?),
            "if" => Piece::If(self.expr()?, self.list(Self::piece)?),
            "each" => Piece::Each(self.id()?, self.expr()?, self.list(Self::piece)?),
            _ => return None,
        })
    }

    fn place(&mut self) -> Option<Place> {
        let step = |it: &mut Self| {
            Some(match it.word()? {
                "at" => Step::Index(it.expr()?),
                "range" => Step::Range(it.expr()?, it.expr()?),
                word => Step::Attribute(it.attribute(word)?),
            })
        };
        Some(Place { variable: self.id()?, path: self.list(step)? })
    }

    fn statement(&mut self) -> Option<Statement> {
        Some(match self.word()? {
            ":=" => Statement::Assign(self.place()?, self.expr()?),
            "if" => Statement::If(self.expr()?, self.block()?, self.block()?),
            "case" => Statement::Case(Box::new(Case {
                selector: self.expr()?,
                arms: self.list(|it| Some((it.exprs()?, it.block()?)))?,
                otherwise: self.block()?,
            })),
            "repeat" => Statement::Repeat(Box::new(Repeat {
                counter: self.optional(|it| {
                    Some(Counter { variable: it.id()?, from: it.expr()?, to: it.expr()?, step: it.expr()? })
                })?,
                while_condition: self.optional(Self::expr)?,
                until_condition: self.optional(Self::expr)?,
                body: self.block()?,
            })),
            "call" => Statement::Call(
                self.id()?,
                self.list(|it| {
                    if it.word()? == "var" { it.place().map(Argument::Place) } else { it.expr().map(Argument::Value) }
                })?,
            ),
            "insert" => Statement::Insert(self.place()?, self.expr()?, self.expr()?),
            "remove" => Statement::Remove(self.place()?, self.expr()?),
            "return" => Statement::Return(self.optional(Self::expr)?),
            "escape" => Statement::Escape,
            "skip" => Statement::Skip,
            _ => return None,
        })
    }
}
