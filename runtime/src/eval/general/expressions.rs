//! Expressions. Operands are evaluated from left to right, as native code does, so both read the same values.

use super::Frame;
use crate::eval::Value;
use crate::schema::code::{AttributeRef, Builtin, Expr, Operator, Query};
use crate::schema::{EntityId, Leaf};

/// Up to this many arguments or members need no allocation.
const FEW: usize = 4;

impl Frame<'_, '_> {
    /// The commonest leaves are done in the caller, which saves half of all calls.
    #[inline(always)]
    pub fn value(&self, expr: &Expr) -> Value {
        match *expr {
            Expr::This => self.this,
            Expr::Variable(variable) => self.variable(variable).get(),
            Expr::Integer(value) => Value::integer(value),
            _ => self.common(expr),
        }
    }

    /// The forms that most of the time goes to, apart from the rest so that they have a small stack frame.
    fn common(&self, expr: &Expr) -> Value {
        match expr {
            Expr::Attribute(value, AttributeRef::Known(attribute)) => self.cx.get(self.value(value), *attribute),
            Expr::Group(value, entity) => self.cx.group(self.value(value), *entity),
            Expr::Index(value, index) => self.cx.index(self.value(value), self.value(index)),
            Expr::Operation(operator, left, right) => self.operation(*operator, left, right),
            Expr::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Expr::Planned(planned) => self.planned(planned),
            _ => self.evaluate(expr),
        }
    }

    #[inline(never)]
    fn evaluate(&self, expr: &Expr) -> Value {
        let cx = self.cx;
        match expr {
            Expr::This
            | Expr::Variable(_)
            | Expr::Integer(_)
            | Expr::Attribute(_, AttributeRef::Known(_))
            | Expr::Group(..)
            | Expr::Index(..)
            | Expr::Operation(..)
            | Expr::Builtin(..)
            | Expr::Planned(_) => self.value(expr),
            Expr::Not(_) | Expr::Is(..) => self.condition(expr).into(),
            Expr::Indeterminate => Value::INDETERMINATE,
            Expr::Logical(value) => (*value).into(),
            Expr::Real(value) => Value::real(*value),
            Expr::String(text) => cx.string(text),
            Expr::Binary(bits) => cx.binary(bits),
            Expr::Item(ty, item) => Value::item(*ty, *item),
            Expr::Constant(constant) => cx.general_constant(*constant),
            Expr::Population(entity) => cx.population(*entity),
            Expr::Attribute(value, AttributeRef::SameName(like)) => cx.get_named(self.value(value), *like),
            Expr::Range(value, first, last) => cx.range(self.value(value), self.value(first), self.value(last)),
            Expr::Negate(value) => cx.negate(self.value(value)),
            Expr::Interval { operands, inclusive } => {
                cx.interval(operands.each_ref().map(|it| self.value(it)), *inclusive).into()
            }
            Expr::Aggregate(members) => self.initialiser(members),
            Expr::AsMember(value) => cx.as_member(self.value(value)),
            Expr::Query(query) => self.query(query),
            Expr::Count(query) => self.count(query, i64::MAX),
            Expr::Call(function, arguments) => self.with_values(arguments, |it| cx.general_function(*function, it)),
            Expr::Construct(parts) => self.construct(parts),
            Expr::CountTypes(value, names) => self.count_types(value, names),
            Expr::UsedIn(value, entity, attribute) => cx.used_in(self.value(value), *entity, *attribute),
            Expr::ToAggregate { value, kind, bounds } => {
                cx.to_aggregate(self.value(value), *kind, self.value(&bounds[0]), self.value(&bounds[1]))
            }
            Expr::ToDefined(value, ty) => cx.to_defined(self.value(value), *ty),
            Expr::Unavailable(what) => cx.needs(format_args!("{what}")),
        }
    }

    /// The members of a QUERY's source that pass.
    pub fn query(&self, query: &Query) -> Value {
        let (cx, source) = (self.cx, self.value(&query.source));
        let written = || cx.query(source, &|member| self.holds(query, member));
        let Some(planned) = query.planned.as_ref().filter(|_| !cx.mode.as_written.get()) else { return written() };
        // One level down, a trace does not see what the plan reads.
        let planned = || cx.deeper(|| self.value(planned)).map(|result| cx.traced_query(result));
        cx.attempt(
            || if cx.mode.as_written.get() { written() } else { planned().unwrap_or(Value::INDETERMINATE) },
            || {},
        )
    }

    pub(super) fn count(&self, query: &Query, enough: i64) -> Value {
        match query.planned {
            Some(_) => self.cx.sizeof(self.query(query)),
            None => self.cx.count_up_to(self.value(&query.source), enough, &|member| self.holds(query, member)),
        }
    }

    /// Gives `then` the values of the expressions.
    #[inline(never)]
    pub(super) fn with_values<'e>(
        &self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        then: impl FnOnce(&[Value]) -> Value,
    ) -> Value {
        let (mut few, mut values) = ([Value::INDETERMINATE; FEW], exprs.into_iter().map(|expr| self.value(expr)));
        let count = few.iter_mut().zip(&mut values).map(|(place, value)| *place = value).count();
        match values.next() {
            None => then(&few[..count]),
            Some(next) => then(&few.into_iter().chain([next]).chain(values).collect::<Vec<_>>()),
        }
    }

    #[inline]
    pub fn holds(&self, query: &Query, member: Value) -> bool {
        self.variable(query.variable).set(member);
        self.condition(&query.condition).is_true()
    }

    #[inline(never)]
    fn initialiser(&self, members: &[(Expr, Option<Expr>)]) -> Value {
        if members.iter().all(|(_, count)| count.is_none()) {
            return self.with_values(members.iter().map(|(member, _)| member), |it| self.cx.initialiser(it));
        }
        let count = |count: &Option<Expr>| count.as_ref().map_or(Value::integer(1), |count| self.value(count));
        self.cx.repeated(&members.iter().map(|(member, times)| (self.value(member), count(times))).collect::<Vec<_>>())
    }

    #[inline(never)]
    fn construct(&self, parts: &[(EntityId, Box<[Expr]>)]) -> Value {
        let entities: Vec<_> = parts.iter().map(|(entity, _)| *entity).collect();
        self.with_values(parts.iter().flat_map(|(_, arguments)| arguments), |it| self.cx.construct(&entities, it))
    }

    fn count_types(&self, value: &Expr, names: &[Leaf]) -> Value {
        let value = self.value(value);
        let shape = self.cx.shape(value);
        let holds = |name: &&Leaf| match **name {
            Leaf::Entity(entity) => shape.is_some_and(|shape| shape.is(entity)),
            Leaf::Type(ty) => self.cx.is_type(value, ty),
        };
        Value::integer(names.iter().filter(holds).count() as i64)
    }

    #[inline(never)]
    fn operation(&self, operator: Operator, left: &Expr, right: &Expr) -> Value {
        match operator {
            Operator::Add
            | Operator::Subtract
            | Operator::Multiply
            | Operator::Divide
            | Operator::IntegerDivide
            | Operator::Modulo
            | Operator::Power
            | Operator::Combine => self.arithmetic(operator, self.value(left), self.value(right)),
            _ => self.relation(operator, left, right).into(),
        }
    }

    pub(super) fn arithmetic(&self, operator: Operator, left: Value, right: Value) -> Value {
        let cx = self.cx;
        match operator {
            Operator::Add => cx.add(left, right),
            Operator::Subtract => cx.subtract(left, right),
            Operator::Multiply => cx.multiply(left, right),
            Operator::Divide => cx.divide(left, right),
            Operator::IntegerDivide => cx.integer_divide(left, right),
            Operator::Modulo => cx.modulo(left, right),
            Operator::Power => cx.power(left, right),
            Operator::Combine => cx.combine(left, right),
            _ => Value::INDETERMINATE,
        }
    }

    #[inline(never)]
    fn builtin(&self, builtin: Builtin, arguments: &[Expr]) -> Value {
        let (cx, first, second) = (self.cx, self.value(&arguments[0]), || self.value(&arguments[1]));
        match builtin {
            Builtin::Abs => cx.abs(first),
            Builtin::Acos => cx.acos(first),
            Builtin::Asin => cx.asin(first),
            Builtin::Atan => cx.atan(first, second()),
            Builtin::Blength => cx.blength(first),
            Builtin::Cos => cx.cos(first),
            Builtin::Exists => first.exists().into(),
            Builtin::Exp => cx.exp(first),
            Builtin::Format => cx.format(first, second()),
            Builtin::Hibound => cx.hibound(first),
            Builtin::Hiindex => cx.hiindex(first),
            Builtin::Length => cx.length(first),
            Builtin::Lobound => cx.lobound(first),
            Builtin::Log => cx.log(first),
            Builtin::Log2 => cx.log2(first),
            Builtin::Log10 => cx.log10(first),
            Builtin::Loindex => cx.loindex(first),
            Builtin::Nvl => first.nvl(second),
            Builtin::Odd => cx.odd(first).into(),
            Builtin::Rolesof => cx.rolesof(first),
            Builtin::Sin => cx.sin(first),
            Builtin::Sizeof => cx.sizeof(first),
            Builtin::Sqrt => cx.sqrt(first),
            Builtin::Tan => cx.tan(first),
            Builtin::Typeof => cx.type_of(first),
            Builtin::Usedin if matches!(&arguments[1], Expr::String(role) if role.is_empty()) => cx.all_users(first),
            Builtin::Usedin => cx.usedin(first, second()),
            Builtin::Value => cx.value(first),
            Builtin::ValueIn => cx.value_in(first, second()).into(),
            Builtin::ValueUnique => cx.value_unique(first).into(),
        }
    }
}
