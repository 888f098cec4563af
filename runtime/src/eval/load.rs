//! From stored values to the values of expressions.

use super::heap::Aggregate;
use super::value::{Repr, Tag};
use super::{Context, Fault, Value};
use crate::part21::{self, Cell, Token};
use crate::schema::{AggregateKind, Bound, ItemId, Load, TypeId, TypeKind};
use crate::{Binary, Logical};

impl Context<'_> {
    /// A stored value of type `ty`. One that has no meaning as that type stops the evaluation.
    #[inline]
    pub(crate) fn load(&self, cell: Cell<'_>, ty: TypeId) -> Value {
        self.load_in(cell, ty, Value::INDETERMINATE)
    }

    /// The same, for an attribute of `owner`, on which its bounds may depend.
    #[inline]
    pub(crate) fn load_in(&self, cell: Cell<'_>, ty: TypeId, owner: Value) -> Value {
        let usual = self.is_stored(cell).then(|| self.load_as(self.tables[ty].load, cell.position, ty, |_| true));
        usual.flatten().unwrap_or_else(|| self.load_other(cell, ty, owner))
    }

    /// The value at a position of the model's own tape, if it is a usual one that needs no heap.
    #[inline(always)]
    pub(super) fn load_as(
        &self,
        load: Load,
        position: u32,
        ty: TypeId,
        wanted: impl Fn(Load) -> bool,
    ) -> Option<Value> {
        use part21::Tag as Stored;

        let (segment, tag) = (&self.model.segment, Tag::of(ty));
        let short = segment.words.short(position);
        let token = || segment.words.token(short, position);
        let is = |sort: Load, stored: Stored| wanted(sort) && load == sort && short.is(stored);
        Some(Value(match () {
            () if is(Load::Instance, Stored::Reference) => Repr::Instance(short.number()),
            () if is(Load::Aggregate, Stored::List) => Repr::StoredAggregate(tag, position, ty),
            () if is(Load::Size, Stored::List) => Repr::Integer(tag, short.members(position).len() as i64),
            () if is(Load::Real, Stored::Real) => Repr::Real(tag, Cell { segment, position, word: token() }.real()),
            () if is(Load::String, Stored::PlainString) => Repr::StoredString(tag, token()),
            () if is(Load::Integer, Stored::Integer) => Repr::Integer(tag, short.number().into()),
            () if short.is(Stored::Unset) && load != Load::Other => Repr::Indeterminate,
            () if is(Load::Item, Stored::Item) => return self.load_item(ItemId(short.number()), ty),
            () => return None,
        }))
    }

    fn load_item(&self, item: ItemId, ty: TypeId) -> Option<Value> {
        let is_listed = matches!(&self.tables[ty].kind, TypeKind::Enumeration(items) if items.contains(&item));
        is_listed.then(|| Value::item(Some(ty), item))
    }

    /// Whether the cell is the model's own, and not that of a computed value.
    #[inline]
    fn is_stored(&self, cell: Cell<'_>) -> bool {
        std::ptr::eq(cell.segment, &self.model.segment)
    }

    fn load_other(&self, cell: Cell<'_>, ty: TypeId, owner: Value) -> Value {
        use TypeKind as Kind;

        let tag = Tag::of(ty);
        Value(match (cell.token(), &self.tables[ty].kind) {
            (Token::Unset, _) => Repr::Indeterminate,
            (Token::List(_), _) if self.tables[ty].load == Load::Aggregate && self.is_stored(cell) => {
                Repr::StoredAggregate(tag, cell.position, ty)
            }
            (Token::Real, Kind::Real | Kind::Number | Kind::Any) => Repr::Real(tag, cell.real()),
            (Token::Integer(value), Kind::Integer | Kind::Number | Kind::Any) => Repr::Integer(tag, value),
            // A NUMBER or a REAL that a subtype narrows to INTEGER keeps its point.
            (Token::Real, Kind::Integer) if let Some(whole) = Value::real(cell.real()).as_integer() => {
                Repr::Integer(tag, whole)
            }
            (Token::Integer(value), Kind::Real) => Repr::Real(tag, value as f64),
            (Token::String, Kind::String(_) | Kind::Any) => match cell.word.tag() {
                part21::Tag::PlainString if self.is_stored(cell) => Repr::StoredString(tag, cell.word),
                _ => return self.string(&cell.string()).with_tag(tag),
            },
            (Token::Binary, Kind::Binary(_) | Kind::Any) => {
                let bits: String = Binary::bits_of_token(cell.bytes()).map(|bit| if bit { '1' } else { '0' }).collect();
                return self.binary(&bits).with_tag(tag);
            }
            (Token::Item(item), Kind::Enumeration(items)) if items.contains(&item) => Repr::Item(tag, item),
            (Token::Item(item), kind @ (Kind::Boolean | Kind::Logical | Kind::Any)) => {
                match (self.tables.logical(item), kind) {
                    (None, Kind::Any) => Repr::Item(tag, item),
                    (None, _) | (Some(Logical::Unknown), Kind::Boolean) => {
                        return self.unusable(cell, ty);
                    }
                    (Some(value), _) => Repr::Logical(tag, value),
                }
            }
            (Token::UnknownItem, Kind::Any) => Repr::Item(tag, self.foreign_item(cell.spelling().as_bytes())),
            (Token::Reference(index), Kind::Entity(_) | Kind::Select(_) | Kind::GenericEntity | Kind::Any) => {
                Repr::Instance(index)
            }
            (Token::Typed(Some(written), value), _) => {
                let value = self.load_in(value, written, owner);
                let tag = value.tag().selected_type().map_or(Tag::selected(written), |_| value.tag());
                let keyword = self.tables.select_keywords.binary_search(&written);
                return value.with_tag(keyword.map_or(tag, |position| tag.within(position)));
            }
            (Token::Typed(None, value), Kind::Any) => return self.load_in(value, ty, owner),
            (Token::List(members), kind @ (Kind::Aggregate(_) | Kind::Any)) => {
                let (kind, bounds, member) = match kind {
                    Kind::Aggregate(it) => {
                        (it.kind, [it.low, it.high].map(|bound| self.bound(bound, owner)), it.member)
                    }
                    _ => (AggregateKind::List, [None; 2], ty),
                };
                let members: Vec<_> = cell.segment.cells(members).map(|it| self.load_in(it, member, owner)).collect();
                let aggregate = Aggregate { low: bounds[0], high: bounds[1], ..self.buffered(kind, &members) };
                return self.aggregate_value(aggregate).with_tag(tag);
            }
            _ => return self.unusable(cell, ty),
        })
    }

    /// A bound or a width of an attribute of `owner`; none if it is open.
    #[inline]
    pub(crate) fn bound(&self, bound: Bound, owner: Value) -> Option<i64> {
        match bound {
            Bound::Computed(formula) => self.formula(formula, owner).as_integer(),
            _ => bound.constant(),
        }
    }

    fn foreign_item(&self, name: &[u8]) -> ItemId {
        let known = &mut self.heap.borrow_mut().lasting.foreign_items;
        let next = ItemId((self.tables.items.len() + known.len()) as u32);
        *known.entry(name.to_ascii_uppercase().into()).or_insert(next)
    }

    pub(super) fn item_name(&self, item: ItemId) -> String {
        let heap = self.heap.borrow();
        let foreign = || heap.lasting.foreign_items.iter().find(|(_, id)| **id == item).map(|(name, _)| &**name);
        let name = self.tables.items.get(item.0 as usize).map(|name| name.as_bytes()).or_else(foreign);
        String::from_utf8_lossy(name.unwrap_or_default()).into_owned()
    }

    #[cold]
    fn unusable(&self, cell: Cell<'_>, ty: TypeId) -> Value {
        if let Some(what) = self.model.external(cell).or_else(|| self.model.constant(cell)) {
            return self.needs(format_args!("{what}"));
        }
        let is_earlier = self.model.is_earlier_value(cell, ty, None);
        match cell.token() {
            Token::Item(item) if is_earlier => Value::item(Some(ty), item),
            Token::UnknownItem if is_earlier => Value::item(Some(ty), self.foreign_item(cell.spelling().as_bytes())),
            Token::Dangling(name) => self.damaged(Fault::Missing(name), format_args!("#{name}, which does not exist")),
            _ => self.damaged(
                Fault::Value(cell.position),
                format_args!("a value of {}, where the file has {}", self.tables[ty].name, self.model.show(cell)),
            ),
        }
    }
}
