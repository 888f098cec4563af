//! A map's expressions: the values that they make of another schema, and what they read.

use std::cell::Cell;
use std::rc::Rc;

use express_tables::migration::Foreign;
use rustc_hash::FxHashMap;

use super::value::Repr;
use super::{Context, Stop, Value};
use crate::Logical;
use crate::part21::{self, NESTING_LIMIT};
use crate::schema::{AttributeId, EntityId, ItemId, ShapeId, TypeId};

/// The arguments of a foreign value that come before its operands.
const HEAD: usize = 3;

/// A value on its way from the old schema to the new.
#[derive(Clone)]
pub(crate) enum Datum {
    Unset,
    Integer(i64),
    Real(f64),
    Logical(Logical),
    String(String),
    /// The characters `0` and `1`.
    Binary(String),
    Item(String),
    NewItem(ItemId),
    /// One of the old model's.
    Instance(u32),
    /// A name that the old model refers to and does not have.
    Dangling(u64),
    Further(Rc<Further>),
    List(Vec<Datum>),
    /// A value of a named type of the old schema, and whether a select held it with that name.
    Old(TypeId, bool, Box<Datum>),
    New(TypeId, Box<Datum>),
}

/// An instance of the new schema that a constructor made.
pub(crate) struct Further {
    /// Each entity, whether its values are all its stored ones or only those that it declares, and the values.
    pub parts: Vec<(EntityId, bool, Vec<Datum>)>,
    /// Set when it is written.
    pub name: Cell<Option<u64>>,
}

impl Datum {
    /// The value without the names of its types.
    pub fn bare(&self) -> &Self {
        if let Self::Old(.., inner) | Self::New(_, inner) = self { inner.bare() } else { self }
    }
}

impl Context<'_> {
    /// The value of one of the tables' expressions on an instance, and the stored attributes that it read.
    pub(crate) fn mapped(
        &self,
        expression: u32,
        this: u32,
        reads: &mut Vec<(u32, AttributeId)>,
    ) -> Result<Datum, Stop> {
        let (formula, this) = (self.tables.added.expressions[expression as usize].0, self.model.at(this).into());
        self.evaluate(|| {
            let value = self.trace.recording(reads, || self.attempt(|| self.general_formula(formula, this), || {}));
            self.datum(value, &mut FxHashMap::default(), 0)
        })
    }

    /// A stored value of an instance.
    pub(crate) fn stored_datum(&self, cell: part21::Cell<'_>, ty: TypeId, owner: u32) -> Result<Datum, Stop> {
        self.evaluate(|| self.datum(self.load_in(cell, ty, self.model.at(owner).into()), &mut FxHashMap::default(), 0))
    }

    /// `left || right`, if both are of the new schema.
    pub(super) fn join_foreign(&self, left: Value, right: Value) -> Option<Value> {
        self.foreign(left).and(self.foreign(right))?;
        let head = [2, Foreign::Joined as i64, 0].map(Value::integer);
        Some(self.constructed(ShapeId::UNKNOWN, &[&head[..], &[left, right]].concat()))
    }

    /// The kind, the id and the operands of a value of the new schema.
    fn foreign(&self, value: Value) -> Option<(Foreign, u32, Vec<Value>)> {
        let Repr::Constructed(index) = value.0 else { return None };
        let heap = self.heap.borrow();
        let made = heap.entities.get(index as usize).filter(|it| it.shape == ShapeId::UNKNOWN)?;
        let arguments = &heap.values[made.first as usize..];
        let [count, kind, id] = [0, 1, 2].map(|at| arguments[at].as_integer().unwrap_or(0) as usize);
        Some((Foreign::ALL[kind], id as u32, arguments[HEAD..HEAD + count].to_vec()))
    }

    /// `made` has the instances so far, so that one which is used twice is made once.
    fn datum(&self, value: Value, made: &mut FxHashMap<u32, Rc<Further>>, depth: usize) -> Datum {
        if depth > NESTING_LIMIT / 2 {
            self.needs(format_args!("a value that is nested too deep"));
        }
        if !self.tick() || self.budget.has_stopped() {
            return Datum::Unset;
        }
        let text = || self.owned_text(value).unwrap_or_default();
        let bare = match value.0 {
            Repr::Indeterminate => Datum::Unset,
            Repr::Logical(_, value) => Datum::Logical(value),
            Repr::Integer(_, value) => Datum::Integer(value),
            Repr::Real(_, value) => Datum::Real(value),
            Repr::Item(_, item) => Datum::Item(self.item_name(item)),
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) => Datum::String(text()),
            Repr::Binary(..) => Datum::Binary(text()),
            Repr::Instance(index) if (index as usize) < self.model.records.rows.len() => Datum::Instance(index),
            Repr::Constructed(index) if let Some(known) = made.get(&index) => Datum::Further(known.clone()),
            Repr::Constructed(index) if let Some((kind, id, operands)) = self.foreign(value) => {
                let operands = operands.into_iter().map(|it| self.datum(it, made, depth + 1)).collect();
                let datum = of_new_schema(kind, id, operands);
                if let Datum::Further(further) = &datum {
                    made.insert(index, further.clone());
                }
                datum
            }
            Repr::Instance(_) | Repr::Constructed(_) => {
                self.needs(format_args!("an instance of the new schema, where it has made one of the old"));
                Datum::Unset
            }
            Repr::StoredAggregate(..) | Repr::Aggregate(..) => {
                let members = self.aggregate(value).into_iter().flat_map(|aggregate| self.members(aggregate));
                Datum::List(members.map(|member| self.datum(member, made, depth + 1)).collect())
            }
        };
        match value.tag().ty().filter(|&ty| !self.tables[ty].keyword.is_empty()) {
            Some(ty) => Datum::Old(ty, value.tag().selected_type().is_some(), Box::new(bare)),
            None => bare,
        }
    }
}

fn of_new_schema(kind: Foreign, id: u32, mut operands: Vec<Datum>) -> Datum {
    let further = |parts| Datum::Further(Rc::new(Further { parts, name: Cell::new(None) }));
    match kind {
        Foreign::Whole | Foreign::Part => further(vec![(EntityId(id), kind == Foreign::Whole, operands)]),
        Foreign::Joined => {
            let joined = operands.iter().filter_map(|it| if let Datum::Further(it) = it { Some(it) } else { None });
            further(joined.flat_map(|it| it.parts.clone()).collect())
        }
        Foreign::Defined => match operands.pop() {
            None | Some(Datum::Unset) => Datum::Unset,
            Some(value) => Datum::New(TypeId(id), Box::new(value)),
        },
        Foreign::Item => Datum::NewItem(ItemId(id)),
    }
}
