//! An instance's attributes of every kind, those that must be computed among them.

use super::Context;
use crate::model::{Field, Read};
use crate::part21::Cell;
use crate::schema::AttributeId;
use crate::{Instance, Result, Value};

impl<'m> Instance<'m> {
    /// The explicit, derived or inverse attribute of this name, in any letter case.
    /// Where two of its entities use one name, the bare name is an error, and `Entity.name` says which is meant.
    pub fn attribute(self, name: &str) -> Result<Value<'m>> {
        Value::read(self.field(self.attribute_named(name)?)?)
    }

    /// The value of an attribute of any kind, to be read as the type that `attribute` declares.
    #[inline]
    pub(crate) fn field(self, attribute: AttributeId) -> Result<Field<'m>> {
        self.field_or_else(attribute, || self.computed(attribute))
    }

    /// The value of a derived or an inverse attribute.
    fn computed(self, attribute: AttributeId) -> Result<Cell<'m>> {
        self.model.kept_attribute(self.index, attribute, || {
            let declared = &self.model.tables()[attribute];
            let value = Context::resume(self.model, |cx| cx.export(cx.get(self.into(), declared.origin), declared.ty));
            value.map_err(|error| self.error(error.kind(), attribute, &error.to_string()))
        })
    }
}
