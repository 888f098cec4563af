//! What a property holds, with the type and the unit of each value.

use express_runtime::{Instance, List, Logical, Result, Text, Value, reflect};

use super::{Bounded, Class, PropertyValue};
use crate::names::{ByName, Name, name, readable};
use crate::units::{Scale, compound_angle, kind_of};

/// One value of a property.
#[derive(Clone, Debug)]
pub struct Datum<'m> {
    pub(crate) holder: Instance<'m>,
    /// Without its type's keyword.
    pub(crate) value: Value<'m>,
    /// In any letter case; empty if it has none.
    pub(crate) type_name: Text<'m>,
    /// The attribute of the holder that may give it a unit of its own.
    unit: Option<&'static Name>,
}

#[allow(clippy::large_enum_variant, reason = "one exists at a time, on the stack")]
pub(crate) enum Content<'m> {
    /// Also a quantity's value, and a reference.
    Single(Datum<'m>),
    /// Also the items of an enumerated value.
    List(Vec<Datum<'m>>),
    Bounded(Bounded<Datum<'m>>),
    Table(Vec<(Datum<'m>, Datum<'m>)>),
    Complex(Vec<Instance<'m>>),
}

static ENUMERATION: &Name = name!(IfcPropertyEnumeratedValue.EnumerationReference);

impl<'m> Content<'m> {
    pub fn of(property: Instance<'m>) -> Result<Self> {
        let class = Class::of(property).ok_or_else(|| property.fault("it is neither a property nor a quantity"))?;
        let one = |attribute, unit| -> Result<_> {
            let value = property.read(attribute)?.unwrap_or(Value::Unset);
            Ok(Datum::new(property, value, class.measure().unwrap_or_default(), unit))
        };
        let many = |attribute, unit| -> Result<Vec<_>> {
            let values = property.read::<List<Value>>(attribute)?.into_iter().flatten();
            values.map(|value| Ok(Datum::new(property, value?, "", Some(unit)))).collect()
        };
        Ok(match class {
            Class::Single => Self::Single(one(class.value(), Some(name!(IfcPropertySingleValue.Unit)))?),
            Class::Reference => Self::Single(one(class.value(), None)?),
            Class::Enumerated => Self::List(many(class.value(), ENUMERATION)?),
            Class::List => Self::List(many(class.value(), name!(IfcPropertyListValue.Unit))?),
            Class::Bounded => {
                let attributes = Bounded {
                    lower: Some(class.value()),
                    upper: Some(name!(IfcPropertyBoundedValue.UpperBoundValue)),
                    set_point: Some(name!(IfcPropertyBoundedValue.SetPointValue)),
                };
                let bound = |attribute| one(attribute, Some(name!(IfcPropertyBoundedValue.Unit)));
                Self::Bounded(attributes.try_map(|it| Ok(Some(bound(it)?).filter(|it| !it.is_unset())))?)
            }
            Class::Table => {
                let defining = many(class.value(), name!(IfcPropertyTableValue.DefiningUnit))?;
                let defined =
                    many(name!(IfcPropertyTableValue.DefinedValues), name!(IfcPropertyTableValue.DefinedUnit))?;
                if defining.len() != defined.len() {
                    return Err(property.fault("its two columns differ in length"));
                }
                Self::Table(defining.into_iter().zip(defined).collect())
            }
            Class::Complex | Class::ComplexQuantity => Self::Complex(readable(property.members(class.value()))?),
            _ => Self::Single(one(class.value(), Some(name!(IfcPhysicalSimpleQuantity.Unit)))?),
        })
    }

    pub fn of_attribute(set: Instance<'m>, slot: reflect::Slot<'m>) -> Result<Self> {
        // The name of an aggregate's type ends with that of its members.
        let type_name = slot.type_name.rsplit(' ').next().unwrap_or_default();
        Ok(Self::Single(Datum::new(set, reflect::get(set, slot.attribute)?, type_name, None)))
    }
}

impl<'m> Datum<'m> {
    fn new(holder: Instance<'m>, value: Value<'m>, type_name: &'m str, unit: Option<&'static Name>) -> Self {
        match value {
            Value::Typed(type_name, value) => Self { holder, value: *value, type_name, unit },
            value => Self { holder, value, type_name: type_name.into(), unit },
        }
    }

    pub(crate) fn is_unset(&self) -> bool {
        matches!(self.value, Value::Unset | Value::Derived)
    }

    fn is_a(&self, type_name: &str) -> bool {
        self.type_name.eq_ignore_ascii_case(type_name)
    }

    /// The scale of its own unit, or else of the project's for its type. Where that has none, `declared` may.
    pub(crate) fn scale(&self, declared: &str) -> Result<Scale> {
        let mut unit = self.unit.map_or(Ok(None), |attribute| self.holder.link(attribute))?;
        if let Some(enumeration) = unit.filter(|_| self.holder.is_of(ENUMERATION)) {
            unit = enumeration.link(name!(IfcPropertyEnumeration.Unit))?;
        }
        let scale = match (unit, kind_of(&self.type_name).or_else(|| kind_of(declared))) {
            (Some(unit), None) if self.counts_in(unit) => Ok(Scale::ONE),
            (Some(unit), _) => Scale::of(unit),
            (None, Some(kind)) => Scale::at(self.holder, kind),
            (None, None) => Ok(Scale::ONE),
        };
        scale.map_err(|error| self.holder.fault(&format!("its value has no form in SI: {error}")))
    }

    /// Money and pieces are counted, so SI has nothing to say of them.
    fn counts_in(&self, unit: Instance<'_>) -> bool {
        let is_count = self.is_a("IfcCountMeasure") || matches!(self.value, Value::Integer(_));
        self.is_a("IfcMonetaryMeasure")
            || unit.is_of(name!(IfcMonetaryUnit))
            || is_count && unit.entity_name().eq_ignore_ascii_case("IfcContextDependentUnit")
    }

    pub(crate) fn as_written(&self) -> Result<PropertyValue<'m>> {
        self.convert(&self.value, &|| Ok(Scale::ONE))
    }

    pub(crate) fn in_si(&self) -> Result<PropertyValue<'m>> {
        match &self.value {
            Value::List(parts) if self.is_a("IfcCompoundPlaneAngleMeasure") => {
                let not_a_number = || self.holder.fault("a part of its angle is no number");
                let parts = parts.iter().map(|part| part?.as_f64().ok_or_else(not_a_number));
                Ok(PropertyValue::Real(compound_angle(parts.collect::<Result<Vec<_>>>()?)))
            }
            value => self.convert(value, &|| self.scale("")),
        }
    }

    fn convert(&self, value: &Value<'m>, scale: &dyn Fn() -> Result<Scale>) -> Result<PropertyValue<'m>> {
        Ok(match value {
            &Value::Integer(number) => match scale()? {
                Scale::ONE if kind_of(&self.type_name).is_none() => PropertyValue::Integer(number),
                scale => PropertyValue::Real(scale.to_si(number as f64)),
            },
            &Value::Real(number) => PropertyValue::Real(scale()?.to_si(number)),
            Value::Logical(Logical::Unknown) => PropertyValue::Unknown,
            Value::Logical(truth) => PropertyValue::Boolean(truth.is_true()),
            Value::String(text) | Value::Enumeration(text) => PropertyValue::Text(text.clone()),
            Value::Binary(bits) => PropertyValue::Binary(bits.clone()),
            &Value::Instance(instance) => PropertyValue::Reference(instance),
            Value::List(list) => {
                PropertyValue::List(list.iter().map(|it| self.convert(&it?, scale)).collect::<Result<_>>()?)
            }
            Value::Typed(_, inner) => self.convert(inner, scale)?,
            _ => PropertyValue::Unset,
        })
    }
}
