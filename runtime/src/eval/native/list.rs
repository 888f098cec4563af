//! Aggregates.

use std::marker::PhantomData;
use std::ops::{Add, Mul, Range, Sub};

use super::growing::Growing;
use super::{Any, Cx, Integer, Kind, Load, Truth, TypeId, Typed, Value, hand_over, typed};
use crate::eval::heap::Aggregate;
use crate::eval::value::Repr;

/// Up to this size, what a QUERY's condition allocates is left for the enclosing call to free.
const FEW: u32 = 64;

/// An ARRAY, a LIST, a SET or a BAG of `T`s, or `?`. A member of another type hands over when it is read.
#[derive(Clone, Copy)]
pub struct List<'c, T> {
    cx: Cx<'c>,
    value: Value,
    members: PhantomData<T>,
}

impl<'c, T: Typed<'c>> List<'c, T> {
    /// The value if it is an aggregate.
    #[inline]
    pub(super) fn of(cx: Cx<'c>, value: Value) -> Option<Self> {
        let fits = matches!(value.0, Repr::StoredAggregate(..) | Repr::Aggregate(..) | Repr::Indeterminate);
        fits.then_some(Self { cx, value, members: PhantomData })
    }

    #[inline]
    pub(super) fn unset(cx: Cx<'c>) -> Self {
        Self { cx, value: Value::INDETERMINATE, members: PhantomData }
    }

    #[inline(always)]
    fn aggregate(self) -> Option<Aggregate> {
        self.cx.0.aggregate(self.value)
    }

    /// `self[index]`
    #[inline]
    pub fn at(self, index: impl Into<Integer>) -> T {
        self.member(index.into())
    }

    /// The positions of the members, their type and its `load`, if they are on the tape and are indexed from 1.
    #[inline(always)]
    fn stored(self) -> Option<(Range<u32>, TypeId, Load)> {
        let Repr::StoredAggregate(_, position, ty) = self.value.0 else { return None };
        let (member, load) = self.cx.0.tables[ty].members?;
        Some((self.cx.0.model.segment.members(position), member, load))
    }

    #[inline]
    fn member(self, index: Integer) -> T {
        if let (Some((positions, ty, load)), Some(index @ 1..)) = (self.stored(), index.value)
            && index <= i64::from(positions.end - positions.start)
            && let Some(member) = self.cx.0.load_as(load, positions.start + index as u32 - 1, ty, T::holds)
        {
            return T::from_value(self.cx, member);
        }
        self.any_member(index)
    }

    #[inline(never)]
    fn any_member(self, index: Integer) -> T {
        let Some(aggregate) = self.aggregate() else { return self.cx.unset() };
        match aggregate.position(index.into()) {
            Some(position) if position < aggregate.length => {
                self.read(&aggregate, position).unwrap_or_else(|| self.cx.unset())
            }
            _ => self.cx.unset(),
        }
    }

    /// The member at a position below the aggregate's length; none for `?`.
    #[inline(always)]
    fn read(self, aggregate: &Aggregate, position: u32) -> Option<T> {
        self.present(self.cx.0.member(aggregate, position))
    }

    #[inline(always)]
    fn present(self, member: Value) -> Option<T> {
        member.exists().then(|| T::from_value(self.cx, member))
    }

    /// `SIZEOF`
    #[inline]
    pub fn size(self) -> Integer {
        if let Repr::StoredAggregate(_, position, _) = self.value.0 {
            return Integer::of(Some(self.cx.0.model.segment.members(position).len() as i64));
        }
        self.cx.cast(self.cx.0.sizeof(self.value))
    }

    /// `HIINDEX`
    #[inline]
    pub fn hiindex(self) -> Integer {
        match self.stored() {
            Some((positions, ..)) => Integer::of(Some(positions.len() as i64)),
            None => self.cx.cast(self.cx.0.hiindex(self.value)),
        }
    }

    /// `member IN self`
    pub fn contains(self, member: impl Into<Value>) -> Truth {
        Truth::of(self.cx.0.is_in(member.into(), self.value))
    }

    /// `QUERY`
    pub fn query(self, condition: &dyn Fn(T) -> bool) -> Self {
        self.cx.cast(self.cx.0.query(self.value, &|member| condition(self.cx.cast(member))))
    }

    /// `SIZEOF(QUERY(…))`
    #[inline]
    pub fn count(self, condition: &dyn Fn(T) -> bool) -> Integer {
        self.count_up_to(i64::MAX, condition)
    }

    /// The same, but the count may end once it has reached `enough`.
    pub fn count_up_to(self, enough: i64, condition: &dyn Fn(T) -> bool) -> Integer {
        let cx = self.cx.0;
        if let Some((positions, ty, load)) = self.stored().filter(|it| it.0.len() <= FEW as usize) {
            let mut count = 0;
            for position in positions {
                if count >= enough || !cx.tick() {
                    break;
                }
                let member = match cx.load_as(load, position, ty, T::holds) {
                    Some(usual) => self.present(usual),
                    None => self.present(cx.load(cx.model.segment.cell(position), ty)),
                };
                count += i64::from(member.is_some_and(condition));
            }
            return Integer::of(Some(count));
        }
        let Some(aggregate) = self.aggregate().filter(|it| it.length <= FEW && it.kind != Kind::Array) else {
            return self.cx.cast(cx.count_up_to(self.value, enough, &|member| condition(self.cx.cast(member))));
        };
        let (mut count, mut position) = (0, 0);
        while position < aggregate.length && count < enough && cx.tick() {
            count += i64::from(self.read(&aggregate, position).is_some_and(condition));
            position += 1;
        }
        Integer::of(Some(count))
    }

    /// The same members, with the kind and the bounds that a variable or a parameter is declared with.
    #[inline]
    pub fn declared(self, kind: Kind, low: impl Into<Value>, high: impl Into<Value>) -> Self {
        self.cx.cast(self.cx.0.to_aggregate(self.value, kind, low.into(), high.into()))
    }

    /// The same SET, for a loop to add to.
    pub fn growing(self) -> Growing<'c, T> {
        Growing::new(self.cx, self)
    }

    /// The same aggregate, as one of `U`s.
    #[inline]
    pub fn members<U>(self) -> List<'c, U> {
        List { cx: self.cx, value: self.value, members: PhantomData }
    }
}

typed!(['c, T: Typed<'c>,] List<'c, T>);

macro_rules! set_operators {
    ($($operator:ident::$method:ident = $general:ident,)*) => {$(
        impl<'c, T: Typed<'c>, Other: Into<Value>> $operator<Other> for List<'c, T> {
            type Output = Self;

            fn $method(self, other: Other) -> Self {
                self.cx.cast(self.cx.0.$general(self.value, other.into()))
            }
        }
    )*};
}

set_operators! {
    Add::add = add,
    Sub::sub = subtract,
    Mul::mul = multiply,
}

impl<'c> Cx<'c> {
    /// `[a, b, c]`
    pub fn list<T: Typed<'c>>(self, members: &[T]) -> List<'c, T> {
        let mut heap = self.0.heap.borrow_mut();
        let start = heap.values.len();
        heap.values.extend(members.iter().map(|&member| member.into()));
        let aggregate = Aggregate::new(Kind::Any, members.len(), heap.buffer_from(start));
        drop(heap);
        self.cast(self.0.aggregate_value(aggregate))
    }

    /// `[a : n, b : m]`
    pub fn repeated(self, members: &[(Value, Value)]) -> List<'c, Any<'c>> {
        self.cast(self.0.repeated(members))
    }
}

impl<T> From<List<'_, T>> for Value {
    #[inline]
    fn from(list: List<'_, T>) -> Self {
        list.value
    }
}

impl<'c, T: Typed<'c>> Typed<'c> for List<'c, T> {
    #[inline(always)]
    fn holds(load: Load) -> bool {
        load == Load::Aggregate
    }

    #[inline]
    fn from_value(cx: Cx<'c>, value: Value) -> Self {
        Self::of(cx, value).unwrap_or_else(|| hand_over(Self::unset(cx)))
    }
}
