//! Where the attributes that were read lately are.
//!
//! Rules read the same few attributes of the same few entities over and over. Asking the shape each time is a chain of
//! six loads, each waiting for the last; asking here is one.

use std::cell::Cell;

use super::{Context, Value};
use crate::part21::Row;
use crate::schema::code::{AttributeRef, Builtin, Expr, Routine};
use crate::schema::{Access, AttributeId, FormulaId, Load, ShapeId, TypeId, TypeKind};

const PLACES: usize = 256;

pub(super) struct Recent(Box<[Cell<Place>; PLACES]>);

/// How one shape has one attribute.
#[derive(Clone, Copy)]
struct Place {
    key: u64,
    access: Option<Access>,
    /// The way to a usual value: how the word at `position` in the record is loaded, as a value of `ty`.
    load: Load,
    position: u32,
    ty: TypeId,
    /// How many values the record must have. In any other, that word may be another attribute's.
    count: u16,
}

impl Place {
    /// An unknown instance has no unknown attribute either, so even an empty place tells the truth. Its count is not 0,
    /// since a record of no values has no word at its position.
    const EMPTY: Self =
        Self { key: u64::MAX, access: None, load: Load::Other, position: 0, ty: TypeId(0), count: u16::MAX };
}

impl Default for Recent {
    fn default() -> Self {
        Self(Box::new([const { Cell::new(Place::EMPTY) }; PLACES]))
    }
}

impl Context<'_> {
    #[inline(always)]
    fn place(&self, shape: ShapeId, attribute: AttributeId) -> (&Cell<Place>, u64) {
        let key = (shape.index() as u64) << 32 | u64::from(attribute.0);
        (&self.recent.0[shape.index().wrapping_mul(37).wrapping_add(attribute.0 as usize) % PLACES], key)
    }

    /// Where an instance of this shape gets an attribute's value.
    #[inline(always)]
    pub(super) fn access(&self, shape: ShapeId, attribute: AttributeId) -> Option<Access> {
        let (place, key) = self.place(shape, attribute);
        if place.get().key != key {
            self.note_access(place, key, shape, attribute);
        }
        place.get().access
    }

    /// A stored instance's value, if the attribute was read lately and its value is a usual one of a `wanted` sort.
    /// Native code knows the sort, and all that concerns the others is then compiled away.
    #[inline(always)]
    pub(super) fn usual(&self, row: &Row, attribute: AttributeId, wanted: impl Fn(Load) -> bool) -> Option<Value> {
        let (place, key) = self.place(row.shape, attribute);
        let place = place.get();
        if place.key != key || !wanted(place.load) || row.count != u32::from(place.count) {
            return None;
        }
        self.load_as(place.load, row.first + place.position, place.ty, wanted)
    }

    #[cold]
    fn note_access(&self, place: &Cell<Place>, key: u64, shape: ShapeId, attribute: AttributeId) {
        let access = self.tables.access(self.model.shape(shape), attribute);
        let usual = match access.filter(|_| !self.model.conventions.without_shortcuts) {
            Some(Access::Stored { position, ty }) => Some((self.tables[ty].load, position, ty)),
            Some(Access::Derived(formula)) => self.size_of_stored(shape, formula),
            _ => None,
        };
        let count = u16::try_from(self.model.shape(shape).slots.len()).unwrap_or(0);
        let usual = usual.filter(|it| it.1 < count.into() && self.model.layout.misplaced(shape).is_none());
        place.set(match usual {
            Some((load, position, ty)) => Place { key, access, load, position, ty, count },
            None => Place { key, access, ..Place::EMPTY },
        });
    }

    /// The way to a derived attribute that only counts the members of a stored one, as a dimension often does. Such
    /// an attribute is read for each use of each point, and the count is in the word itself.
    fn size_of_stored(&self, shape: ShapeId, formula: FormulaId) -> Option<(Load, u32, TypeId)> {
        let Some(Expr::ToDefined(size, ty)) = &self.tables.written(Routine::Formula(formula)).result else {
            return None;
        };
        let Expr::Builtin(Builtin::Sizeof | Builtin::Hiindex, arguments) = &**size else { return None };
        let [Expr::Attribute(owner, AttributeRef::Known(counted))] = &arguments[..] else { return None };
        let Some(Access::Stored { position, ty: list }) = self.model.shape(shape).access(*counted) else { return None };
        let is_size = matches!(**owner, Expr::This) && matches!(self.tables[*ty].kind, TypeKind::Integer);
        (is_size && self.tables[list].members.is_some()).then_some((Load::Size, position, *ty))
    }
}
