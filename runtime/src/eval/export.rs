//! From the values of expressions to values that outlive the evaluation.

use super::native::Cx;
use super::value::Repr;
use super::{Context, Stop, Value};
use crate::model::{Field, ToParameter};
use crate::part21::NESTING_LIMIT;
use crate::schema::{AttributeId, Leaf, ShapeId, TypeId, TypeKind};
use crate::{Error, ErrorKind, Parameter, Result, UntypedModel};

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self::new(ErrorKind::NotEvaluated, format!("not evaluated: {stop}"))
    }
}

/// What a value is to become, which decides where it has a type's keyword.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    Type(TypeId),
    /// No type is declared, and any value of a named type has its keyword.
    AnyKeyword,
    /// No type is declared, and a value has the keyword with which a SELECT holds it.
    SelectedKeyword,
}

impl Context<'_> {
    /// Ends the evaluation that gave `value`, of type `ty`. Constructed instances are stored with the model.
    pub(crate) fn export(&self, value: Value, ty: TypeId) -> Result<Parameter> {
        self.evaluate(|| self.parameter(value, Wanted::Type(ty), 0))?
    }

    pub(super) fn parameter(&self, value: Value, wanted: Wanted, depth: usize) -> Result<Parameter> {
        if depth > NESTING_LIMIT / 2 || !self.tick() {
            return Err(Error::new(ErrorKind::Limit, "the value is nested too deep to keep"));
        }
        let keyword = self.keyword_type(value, wanted);
        let wanted = keyword.map_or(wanted, Wanted::Type);
        let kind = if let Wanted::Type(ty) = wanted { &self.tables[ty].kind } else { &TypeKind::Any };
        let text = || self.owned_text(value).unwrap_or_default();
        let bare = match value.0 {
            Repr::Indeterminate => Parameter::Unset,
            Repr::Logical(_, value) => Parameter::Logical(value),
            Repr::Integer(_, value) => Parameter::Integer(value),
            Repr::Real(_, real) => match (kind, value.as_integer()) {
                (TypeKind::Integer, Some(whole)) => Parameter::Integer(whole),
                _ => Parameter::Real(real),
            },
            Repr::Item(_, item) => Parameter::Enumeration(self.item_name(item)),
            Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_) => Parameter::String(text()),
            Repr::Binary(..) => Parameter::Binary(text().bytes().map(|digit| digit == b'1').collect()),
            Repr::Instance(index) => self.model.at(index).to_parameter(),
            Repr::Constructed(_) => self.model.at(self.store_instance(value, depth)?).to_parameter(),
            Repr::StoredAggregate(..) | Repr::Aggregate(..) => {
                let member_type = if let TypeKind::Aggregate(it) = kind { Wanted::Type(it.member) } else { wanted };
                let members = self.aggregate(value).into_iter().flat_map(|aggregate| self.members(aggregate));
                Parameter::List(
                    members.map(|member| self.parameter(member, member_type, depth + 1)).collect::<Result<_>>()?,
                )
            }
        };
        let keywords = keyword.into_iter().chain(keyword.and(self.select_keyword(value)));
        Ok(keywords.fold(bare, |inner, ty| Parameter::Typed(self.tables[ty].keyword.to_string(), Box::new(inner))))
    }

    fn store_instance(&self, value: Value, depth: usize) -> Result<u32> {
        let id = self.shape_id(value).unwrap_or(ShapeId::UNKNOWN);
        let shape = self.model.shape(id);
        let values = shape.slots.iter().zip(self.slots(value, shape));
        let values =
            values.map(|(slot, value)| Ok((self.parameter(value, Wanted::Type(slot.ty), depth + 1)?, slot.ty)));
        self.model.store_computed(id, &values.collect::<Result<Vec<_>>>()?)
    }

    /// The type that names a value in a select: its own, or else the only member that could hold it.
    fn keyword_type(&self, value: Value, wanted: Wanted) -> Option<TypeId> {
        let own = value.tag().ty().filter(|&own| !self.tables[own].keyword.is_empty());
        let ty = match wanted {
            Wanted::Type(ty) => ty,
            Wanted::AnyKeyword => return own,
            Wanted::SelectedKeyword => return value.tag().selected_type(),
        };
        let select = match &self.tables[ty].kind {
            TypeKind::Select(select) => select,
            TypeKind::Any => return own.filter(|&own| own != ty),
            _ => return None,
        };
        let could_hold = |&leaf: &TypeId| match (&self.tables[leaf].kind, value.0) {
            (TypeKind::Enumeration(items), Repr::Item(_, item)) => items.contains(&item),
            (TypeKind::Integer | TypeKind::Real | TypeKind::Number, Repr::Integer(..))
            | (TypeKind::Real | TypeKind::Number, Repr::Real(..))
            | (TypeKind::Boolean | TypeKind::Logical, Repr::Logical(..))
            | (TypeKind::String(_), Repr::StoredString(..) | Repr::String(..) | Repr::TypeName(_))
            | (TypeKind::Binary(_), Repr::Binary(..))
            | (TypeKind::Aggregate(_), Repr::StoredAggregate(..) | Repr::Aggregate(..)) => true,
            _ => false,
        };
        let types = select.leaves.iter().filter_map(|leaf| if let Leaf::Type(ty) = leaf { Some(*ty) } else { None });
        let mut candidates = types.filter(could_hold);
        own.or_else(|| candidates.next().filter(|_| candidates.next().is_none()))
    }
}

impl UntypedModel {
    pub(crate) fn call_function(
        &self,
        function: u32,
        arguments: &[&dyn ToParameter],
        body: fn(Cx<'_>, &[Value]) -> Value,
    ) -> Result<Field<'_>> {
        let signature = &self.tables().signatures[function as usize];
        let typed: Vec<_> =
            arguments.iter().zip(signature).map(|(argument, &ty)| (argument.to_parameter(), ty)).collect();
        let call = self.store_computed(ShapeId::UNKNOWN, &typed)?;
        let ((segment, row), ty) = (self.row(call), signature[arguments.len()]);
        let result = Context::resume(self, |cx| {
            let values: Vec<_> =
                segment.cells(row.positions()).zip(signature).map(|(cell, &ty)| cx.load(cell, ty)).collect();
            let result = cx.natively(|cx| body(cx, &values)).unwrap_or_else(|| cx.general_function(function, &values));
            cx.export(result, ty)
        });
        let cell = self.store_value(result?, ty)?;
        Ok(Field { owner: self.at(call), attribute: AttributeId::UNKNOWN, cell, ty: Some(ty) })
    }
}
