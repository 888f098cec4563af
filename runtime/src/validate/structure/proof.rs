//! Tells from a derived attribute's code that its value is always of its type, and so need not be worked out.
//!
//! Most instances of a model are points, directions and placements, whose derived attributes are costly and never at
//! fault. What they read is taken to be of its declared type, since that is checked where it is declared.

use std::cell::Cell;

use crate::eval::{Context, Value};
use crate::schema::code::{Argument, AttributeRef, Builtin, Expr, Routine, Statement};
use crate::schema::{AggregateKind, AttributeId, Bound, FormulaId, Tables, TypeId, TypeKind};

/// How many expressions one proof may look at.
const EFFORT: u32 = 2000;
/// How deep it may follow calls and variables.
const MOST_DEPTH: u32 = 64;
/// How many sizes of an aggregate are tried one by one.
const MOST_SIZES: i64 = 16;

pub(super) fn always_fits(cx: &Context<'_>, tables: &Tables, formula: FormulaId, ty: TypeId) -> bool {
    let proof = Proof { cx, tables, effort: EFFORT.into(), depth: 0.into() };
    tables.written(Routine::Formula(formula)).result.as_ref().is_none_or(|it| proof.fits(it, ty, None))
}

struct Proof<'c, 'm> {
    cx: &'c Context<'m>,
    tables: &'c Tables,
    effort: Cell<u32>,
    depth: Cell<u32>,
}

/// The call that an expression stands in.
#[derive(Clone, Copy)]
struct Call<'a> {
    function: u32,
    arguments: &'a [Expr],
    caller: Option<&'a Call<'a>>,
}

impl Proof<'_, '_> {
    fn fits(&self, expr: &Expr, ty: TypeId, call: Option<&Call<'_>>) -> bool {
        let (effort, depth) = (self.effort.get(), self.depth.get());
        self.effort.set(effort.saturating_sub(1));
        self.depth.set(depth + 1);
        let fits = effort > 0 && depth < MOST_DEPTH && (self.takes_all(ty) || self.expression_fits(expr, ty, call));
        self.depth.set(depth);
        fits
    }

    /// Whether the compiler's check of the expression leaves nothing to check.
    fn takes_all(&self, ty: TypeId) -> bool {
        self.tables[ty].rules.is_empty()
            && match self.tables[ty].kind {
                TypeKind::Real | TypeKind::Number | TypeKind::Logical | TypeKind::Any => true,
                TypeKind::String(width) | TypeKind::Binary(width) => width.limit == Bound::Open,
                _ => false,
            }
    }

    /// Whether an aggregate only names the type of its members, which a function that makes one is trusted with. The
    /// control points of a spline are such an array, and making it takes longer than all the spline's rules.
    fn is_plain_collection(&self, ty: TypeId, levels: u32) -> bool {
        let TypeKind::Aggregate(it) = self.tables[ty].kind else { return false };
        let takes_any_size = match it.kind {
            AggregateKind::Array => matches!(it.high, Bound::Computed(_)),
            _ => matches!((it.low, it.high), (Bound::Constant(0) | Bound::Open, Bound::Open)),
        };
        let member = &self.tables[it.member];
        let is_instance = member.rules.is_empty() && matches!(member.kind, TypeKind::Entity(_) | TypeKind::Select(_));
        takes_any_size
            && !it.unique
            && self.tables[ty].rules.is_empty()
            && (is_instance
                || self.takes_all(it.member)
                || levels > 0 && self.is_plain_collection(it.member, levels - 1))
    }

    fn expression_fits(&self, expr: &Expr, ty: TypeId, call: Option<&Call<'_>>) -> bool {
        let (tables, declared) = (self.tables, &self.tables[ty]);
        match expr {
            Expr::Indeterminate | Expr::Unavailable(_) => true,
            Expr::Integer(value) => self.takes_integer(*value, ty),
            Expr::ToDefined(value, _) | Expr::ToAggregate { value, .. } => self.fits(value, ty, call),
            Expr::Attribute(_, attribute) => self.meant(*attribute).all(|it| self.is_within(tables[it].ty, ty)),
            Expr::Builtin(Builtin::Nvl, choices) => choices.iter().all(|it| self.fits(it, ty, call)),
            Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, arguments) => match &arguments[..] {
                _ if declared.rules.is_empty() && matches!(declared.kind, TypeKind::Integer) => true,
                [Expr::Attribute(_, attribute)] => self.meant(*attribute).all(|it| self.takes_sizes(it, ty)),
                _ => false,
            },
            Expr::Aggregate(members) if let TypeKind::Aggregate(aggregate) = declared.kind => {
                let (least, most) = aggregate.sizes(aggregate.low.constant(), aggregate.high.constant());
                // Within a function, an instance has the entity that the function's result declares.
                let is_declared = call.is_some_and(|call| self.declares_members(call.function, aggregate.member));
                declared.rules.is_empty()
                    && !(declared.computed_bounds || aggregate.unique || aggregate.kind == AggregateKind::Set)
                    && (least.unwrap_or(0)..=most.unwrap_or(i64::MAX)).contains(&(members.len() as i64))
                    && members
                        .iter()
                        .all(|(it, times)| times.is_none() && (is_declared || self.fits(it, aggregate.member, call)))
            }
            Expr::Call(..) if self.is_plain_collection(ty, MOST_DEPTH) => true,
            Expr::Call(function, arguments) => {
                let inner = Call { function: *function, arguments, caller: call };
                // A function that calls itself gives what its other RETURNs give, unless that is a parameter.
                let is_again = std::iter::successors(call, |it| it.caller).any(|it| it.function == *function);
                self.all_statements(*function, &|statement| match statement {
                    Statement::Return(Some(value)) if is_again => {
                        !matches!(value, Expr::Variable(it) if (*it as usize) < arguments.len())
                    }
                    Statement::Return(Some(value)) => self.fits(value, ty, Some(&inner)),
                    _ => true,
                })
            }
            Expr::Variable(variable) if let Some(call) = call => {
                let argument = call.arguments.get(*variable as usize);
                argument.is_none_or(|it| self.fits(it, ty, call.caller)) && self.stays_fit(*variable, ty, call)
            }
            _ => false,
        }
    }

    /// Whether every statement that changes a variable gives it a value that fits.
    fn stays_fit(&self, variable: u32, ty: TypeId, call: &Call<'_>) -> bool {
        self.all_statements(call.function, &|statement| match statement {
            Statement::Assign(place, value) if place.variable == variable => {
                place.path.is_empty() && self.fits(value, ty, Some(call))
            }
            Statement::Insert(place, ..) | Statement::Remove(place, _) => place.variable != variable,
            Statement::Call(_, arguments) => {
                !arguments.iter().any(|it| matches!(it, Argument::Place(place) if place.variable == variable))
            }
            Statement::Repeat(repeat) => repeat.counter.as_ref().is_none_or(|it| it.variable != variable),
            _ => true,
        })
    }

    fn all_statements(&self, function: u32, test: &dyn Fn(&Statement) -> bool) -> bool {
        fn all(statements: &[Statement], test: &dyn Fn(&Statement) -> bool) -> bool {
            let within = |statement: &Statement| match statement {
                Statement::If(_, then, otherwise) => all(then, test) && all(otherwise, test),
                Statement::Case(case) => case.arms.iter().all(|arm| all(&arm.1, test)) && all(&case.otherwise, test),
                Statement::Repeat(repeat) => all(&repeat.body, test),
                _ => true,
            };
            statements.iter().all(|it| test(it) && within(it))
        }
        all(&self.tables.written(Routine::Function(function)).statements, test)
    }

    /// The attributes that a name in an expression may mean.
    fn meant(&self, attribute: AttributeRef) -> impl Iterator<Item = AttributeId> {
        let tables = self.tables;
        let (AttributeRef::Known(id) | AttributeRef::SameName(id)) = attribute;
        let others = matches!(attribute, AttributeRef::SameName(_)).then_some(0..tables.attributes.len() as u32);
        let others = others.into_iter().flatten().map(AttributeId);
        others.filter(move |&it| tables[it].namesake == tables[id].namesake).chain([id])
    }

    /// Whether each value of one type is a value of the other.
    fn is_within(&self, own: TypeId, ty: TypeId) -> bool {
        let (tables, has_rules) = (self.tables, !self.tables[ty].rules.is_empty());
        match (&tables[own].kind, &tables[ty].kind) {
            _ if own == ty || tables[own].chain.contains(&ty) => !tables[ty].computed_bounds,
            (TypeKind::Entity(own), TypeKind::Entity(entity)) => !has_rules && tables[*own].lineage.contains(entity),
            (TypeKind::Integer, TypeKind::Integer) | (TypeKind::Boolean, TypeKind::Boolean) => !has_rules,
            _ => false,
        }
    }

    fn declares_members(&self, function: u32, member: TypeId) -> bool {
        let result = self.tables.signatures[function as usize].last().map(|&it| &self.tables[it].kind);
        matches!(self.tables[member].kind, TypeKind::Entity(_))
            && matches!(result, Some(TypeKind::Aggregate(it)) if self.is_within(it.member, member))
    }

    fn takes_integer(&self, value: i64, ty: TypeId) -> bool {
        let misfit = || self.cx.misfit(Value::integer(value), ty, Value::INDETERMINATE, &|_| true);
        self.cx.evaluate(misfit).is_ok_and(|it| it.is_none())
    }

    /// Whether every size that an attribute's bounds allow is a value of the type.
    fn takes_sizes(&self, attribute: AttributeId, ty: TypeId) -> bool {
        let TypeKind::Aggregate(it) = self.tables[self.tables[attribute].ty].kind else { return false };
        let (Some(low @ 0..), Some(high)) = (it.low.constant(), it.high.constant()) else { return false };
        it.kind != AggregateKind::Array && high <= MOST_SIZES && (low..=high).all(|size| self.takes_integer(size, ty))
    }
}
