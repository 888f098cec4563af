//! A stored value with all that an error about it must name.

use super::{Instance, Read, ToParameter};
use crate::part21::{Cell, Token, Word};
use crate::schema::{Access, AttributeId, TypeId, TypeKind};
use crate::text::counted;
use crate::{Error, ErrorKind, Parameter, Result, Value};

/// A value of an attribute, or a part of one, on its way to a Rust type.
#[derive(Clone, Copy)]
pub struct Field<'m> {
    pub(crate) owner: Instance<'m>,
    pub(crate) attribute: AttributeId,
    pub(crate) cell: Cell<'m>,
    /// What the schema declares here, if anything.
    pub(crate) ty: Option<TypeId>,
}

impl<'m> Instance<'m> {
    /// The value that the record holds for an attribute.
    pub(super) fn stored_field(self, attribute: AttributeId) -> Result<Field<'m>> {
        self.field_or_else(attribute, || Err(self.error(ErrorKind::Value, attribute, "it is computed, not stored")))
    }

    /// The value of an attribute, to be read as the type that it declares. `compute` gives one that is not stored.
    #[inline]
    pub(crate) fn field_or_else(
        self,
        attribute: AttributeId,
        compute: impl FnOnce() -> Result<Cell<'m>>,
    ) -> Result<Field<'m>> {
        let ((segment, row), declared) = (self.model.row(self.index), &self.model.tables()[attribute]);
        let shape = self.model.shape(row.shape);
        let cell = match shape.access(declared.origin) {
            Some(Access::Stored { position: Access::UNPLACED, .. }) => {
                let reason = self.model.tables().why_unplaced(&shape.parts).unwrap_or_default();
                return Err(self.error(ErrorKind::Value, attribute, &reason));
            }
            Some(Access::Stored { position, .. }) => {
                if !self.model.is_in_place(row, &shape.slots) {
                    self.check_place(position, attribute)?;
                }
                segment.cell(row.first + position)
            }
            Some(_) => compute()?,
            None => {
                return Err(self.error(ErrorKind::NotFound, attribute, "the instance has no such attribute"));
            }
        };
        Ok(Field { owner: self, attribute, cell, ty: Some(declared.ty) })
    }

    /// Refuses a position that the record lacks, or that holds another attribute's value.
    #[cold]
    fn check_place(self, position: u32, attribute: AttributeId) -> Result<()> {
        let (found, declared) = (self.model.row(self.index).1.count, self.shape().slots.len());
        let message = match self.model.misplaced(self.index)[position as usize] {
            true => self.model.describe_misplaced(self.index),
            false if position < found => return Ok(()),
            false => format!("the record has {}, not {declared}", counted(found as usize, "value")),
        };
        Err(self.error(ErrorKind::Value, attribute, &message))
    }

    #[cold]
    pub(crate) fn error(self, kind: ErrorKind, attribute: AttributeId, message: &str) -> Error {
        if self.index as usize >= self.model.records.rows.len() && self.shape().is_untyped() {
            return Error::new(kind, format!("the function's result: {message}"));
        }
        let attribute = self.model.tables().attributes.get(attribute.0 as usize).map(|attribute| &*attribute.name);
        let place =
            format!("{self} {}{}", self.entity_name(), attribute.map(|name| format!(".{name}")).unwrap_or_default());
        Error::new(kind, format!("{place}: {message}")).at(self.id(), attribute)
    }
}

impl<'m> Field<'m> {
    #[inline]
    pub(crate) fn kind(&self) -> &'m TypeKind {
        self.ty.map_or(&TypeKind::Any, |ty| &self.owner.model.tables()[ty].kind)
    }

    #[inline]
    pub(crate) fn is_unset(&self) -> bool {
        self.cell.word == Word::UNSET
    }

    /// The value inside any keywords that agree with the declared type. A subtype that narrows a SELECT has them.
    #[inline]
    pub(crate) fn bare(mut self) -> Self {
        let tables = self.owner.model.tables();
        while let (Token::Typed(Some(written), value), Some(declared)) = (self.cell.token(), self.ty) {
            if !tables[declared].keyword.is_empty() && !tables.related(written, declared) {
                break;
            }
            self.cell = value;
        }
        self
    }

    /// The value as one to write, if it can be read.
    pub(super) fn copy(self) -> Option<Parameter> {
        Value::read(self).ok().map(|value| value.to_parameter())
    }

    /// The error for a value that is not what the schema declares.
    #[cold]
    pub(crate) fn mismatch(&self) -> Error {
        self.owner.error(ErrorKind::Value, self.attribute, &self.owner.model.describe_mismatch(self.cell, self.ty))
    }
}
