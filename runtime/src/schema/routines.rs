//! Finds code in the tables, and reads it when it is first needed. `express-planner` describes its format.

use std::borrow::Cow;
use std::ops::Range;
use std::str::{FromStr, Split};
use std::sync::OnceLock;

use super::code::*;
use super::decode::unescaped;
use super::{AggregateKind, Leaf, Tables};
use crate::Logical;

#[derive(Default)]
pub(crate) struct Routines {
    /// All the tables.
    pub(super) text: Cow<'static, str>,
    /// In the order of [`Routine`]'s variants.
    by_kind: [Vec<Entry>; 5],
    last_kind: usize,
}

struct Entry {
    written: Lazy,
    /// Where the planner changed anything.
    planned: Option<Lazy>,
}

struct Lazy(Range<usize>, OnceLock<Code>);

impl Routines {
    /// Takes note of the code at this place in the text.
    pub(super) fn add(&mut self, kind: &str, place: Range<usize>) -> Option<()> {
        let code = Lazy(place, OnceLock::new());
        if kind == "planned" {
            self.by_kind[self.last_kind].last_mut()?.planned = Some(code);
        } else {
            self.last_kind = ["rule", "formula", "function", "constant", "helper"].iter().position(|it| *it == kind)?;
            self.by_kind[self.last_kind].push(Entry { written: code, planned: None });
        }
        Some(())
    }

    #[inline]
    fn entry(&self, routine: Routine) -> &Entry {
        match routine {
            Routine::Rule(id) => &self.by_kind[0][id.0 as usize],
            Routine::Formula(id) => &self.by_kind[1][id.0 as usize],
            Routine::Function(index) => &self.by_kind[2][index as usize],
            Routine::Constant(index) => &self.by_kind[3][index as usize],
            Routine::Helper(index) => &self.by_kind[4][index as usize],
        }
    }

    #[inline]
    fn read<'a>(&self, Lazy(place, known): &'a Lazy) -> &'a Code {
        known.get_or_init(|| code(&self.text[place.clone()]).expect("schema tables from a matching compiler"))
    }
}

impl Tables {
    /// Code as the schema has it.
    #[inline]
    pub fn written(&self, routine: Routine) -> &Code {
        self.routines.read(&self.routines.entry(routine).written)
    }

    /// The planner's form of the code, if it has one of its own.
    #[inline]
    pub fn planned(&self, routine: Routine) -> Option<&Code> {
        self.routines.entry(routine).planned.as_ref().map(|code| self.routines.read(code))
    }
}

fn code(line: &str) -> Option<Code> {
    let mut fields = line.splitn(4, '|');
    let (name, parameters) = (fields.next()?.into(), fields.next()?.parse().ok()?);
    let variables = fields.next()?.split_ascii_whitespace().map(Box::from).collect();
    let mut words = Words(fields.next()?.split(' '));
    Some(Code { name, variables, parameters, statements: words.block()?, result: words.optional(Words::expr)? })
}

struct Words<'a>(Split<'a, char>);

impl<'a> Words<'a> {
    fn word(&mut self) -> Option<&'a str> {
        self.0.next()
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
        Some(Query { variable: self.id()?, source: self.expr()?, condition: self.expr()? })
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
            "helper" => Planned::Helper(self.id()?, self.exprs()?),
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
