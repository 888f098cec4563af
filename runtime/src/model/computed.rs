//! The results of derived attributes and functions, kept in the form of stored values so that handles can borrow them.

use std::any::Any;
use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::encode::Encoder;
use super::{Field, Read, UntypedModel, Value};
use crate::part21::{Cell, Row, Segment, Word, parse_record};
use crate::schema::{AttributeId, ShapeId, TypeId};
use crate::{Error, ErrorKind, Parameter, Result, UntypedKey};

/// Marks the index of a computed row.
const COMPUTED: u32 = 1 << 31;

/// Grows while the model is borrowed, and is emptied by each edit.
#[derive(Default)]
pub(crate) struct Computed {
    rows: boxcar::Vec<(Segment, Row)>,
    by_attribute: Mutex<FxHashMap<(u32, AttributeId), u32>>,
    /// What evaluations and other crates have worked out from the model, one of each type.
    pub memos: boxcar::Vec<Box<dyn Any + Send + Sync>>,
}

impl Computed {
    #[cold]
    pub fn row(&self, index: u32) -> (&Segment, Row) {
        let (segment, row) = &self.rows[(index & !COMPUTED) as usize];
        (segment, *row)
    }

    /// The one `T`, which is made when first asked for.
    #[inline]
    pub fn memo<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> &T {
        let find = || self.memos.iter().find_map(|(_, memo)| memo.downcast_ref());
        find().unwrap_or_else(|| {
            self.memos.push(Box::new(make()));
            find().expect("it was just added")
        })
    }

    pub fn clear(&mut self) {
        if !self.rows.is_empty() || !self.memos.is_empty() {
            *self = Self::default();
        }
    }

    pub fn holds(&self, index: u32) -> bool {
        index & COMPUTED != 0 && self.rows.get((index & !COMPUTED) as usize).is_some()
    }
}

impl UntypedModel {
    /// Stores values with their types, as an instance of `shape`, and returns its index.
    pub(crate) fn store_computed<T>(&self, shape: ShapeId, values: &[(Parameter, T)]) -> Result<u32>
    where
        T: Into<Option<TypeId>> + Copy,
    {
        let name_of = |key: UntypedKey| match key.model == self.identity && self.computed.holds(key.index) {
            true => Ok(key.index.into()),
            false => self.resolve(key).map(|instance| instance.index.into()),
        };
        let mut encoder = Encoder { tables: self.tables(), name_of: &name_of, out: "#0=VALUES(".to_owned() };
        for (position, (value, ty)) in values.iter().enumerate() {
            encoder.out.push_str(if position == 0 { "" } else { "," });
            encoder.computed(value, (*ty).into())?;
        }
        let text = (encoder.out + ");").into_bytes();
        let mut record = parse_record(&text, 0, self.tables(), &self.shapes);
        if record.row.count as usize != values.len() {
            return Err(Error::new(ErrorKind::Limit, "the value is too large to keep"));
        }
        for word in &mut record.words {
            if let Some(index) = word.unresolved(&text) {
                *word = Word::reference(index as u32);
            }
        }
        let position = self.computed.rows.push((Segment::new(text, record.words), Row { shape, ..record.row }));
        Ok(position as u32 | COMPUTED)
    }

    /// Stores one value, and returns it as a cell.
    pub(crate) fn store_value(&self, value: Parameter, ty: TypeId) -> Result<Cell<'_>> {
        Ok(self.only_value(self.store_computed(ShapeId::UNKNOWN, &[(value, ty)])?))
    }

    /// A computed value of no declared type as one that borrows from the model, which keeps it if it is not simple.
    #[doc(hidden)]
    pub fn hold(&self, value: Parameter) -> Result<Value<'_>> {
        Ok(match value {
            Parameter::Unset => Value::Unset,
            Parameter::Integer(value) => Value::Integer(value),
            Parameter::Real(value) => Value::Real(value),
            Parameter::Logical(value) => Value::Logical(value),
            Parameter::String(text) => Value::String(text.into()),
            Parameter::Enumeration(item) => Value::Enumeration(item.into()),
            _ => {
                let index = self.store_computed(ShapeId::UNKNOWN, &[(value, None)])?;
                let (owner, cell) = (self.at(index), self.only_value(index));
                Value::read(Field { owner, attribute: AttributeId::UNKNOWN, cell, ty: None })?
            }
        })
    }

    fn only_value(&self, index: u32) -> Cell<'_> {
        let (segment, row) = self.computed.row(index);
        segment.cell(row.first)
    }

    /// The value that is kept for an instance's attribute. `compute` gives it the first time.
    pub(crate) fn kept_attribute(
        &self,
        instance: u32,
        attribute: AttributeId,
        compute: impl FnOnce() -> Result<Parameter>,
    ) -> Result<Cell<'_>> {
        let known = || self.computed.by_attribute.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(&index) = known().get(&(instance, attribute)) {
            return Ok(self.only_value(index));
        }
        let index = self.store_computed(ShapeId::UNKNOWN, &[(compute()?, self.tables()[attribute].ty)])?;
        // The first to arrive wins, so that every thread sees the same constructed instances.
        Ok(self.only_value(*known().entry((instance, attribute)).or_insert(index)))
    }
}
