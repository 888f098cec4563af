//! From the units of a file to SI.
//!
//! Units are read by keyword and position, which all releases share, so that a partial schema need not declare them.

mod assigned;
mod conversion;
mod measures;

use express_runtime::reflect;
use express_runtime::{ErrorKind, Instance, Parameter, Result, UntypedModel, Value};

pub(crate) use self::assigned::{assignment_of, kind_of_unit, units_in};
pub(crate) use self::conversion::Conversion;
pub(crate) use self::measures::kind_of;
use crate::names::{ByName, at};

/// A unit is defined on another, and that on a third, this many times at most. More means a cycle.
const DEPTH_LIMIT: u32 = 16;

/// `si = value * times / over + offset`. Dividing keeps 9 mm at 0.009 m, which multiplying by 0.001 would not.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    times: f64,
    over: f64,
    offset: f64,
}

impl Scale {
    pub const ONE: Self = Self { times: 1.0, over: 1.0, offset: 0.0 };

    pub fn to_si(self, value: f64) -> f64 {
        value * self.times / self.over + self.offset
    }

    pub fn to_unit(self, si: f64) -> f64 {
        (si - self.offset) * self.over / self.times
    }

    /// The scale of one unit.
    pub fn of(unit: Instance<'_>) -> Result<Self> {
        Self::within(unit, DEPTH_LIMIT)
    }

    fn within(unit: Instance<'_>, depth: u32) -> Result<Self> {
        let depth = depth.checked_sub(1).ok_or_else(|| unit.fault("the definitions of units form a cycle"))?;
        let scale = match &*keyword(unit) {
            "IFCSIUNIT" => Self::of_si_unit(unit)?,
            "IFCCONVERSIONBASEDUNIT" => Self::of_conversion(unit, 0.0, depth)?,
            "IFCCONVERSIONBASEDUNITWITHOFFSET" => Self::of_conversion(unit, number(unit, 4)?, depth)?,
            "IFCDERIVEDUNIT" => Self::of_derived_unit(unit, depth)?,
            _ => return Err(unit.fault("it is no unit that can be converted to SI")),
        };
        let is_usable = (scale.times / scale.over).is_normal() && scale.offset.is_finite();
        is_usable.then_some(scale).ok_or_else(|| unit.fault("its factor is zero, or beyond the range of a real"))
    }

    fn of_si_unit(unit: Instance<'_>) -> Result<Self> {
        let (name, prefix, unit_type) = (item(unit, 3)?.unwrap_or_default(), item(unit, 2)?, item(unit, 1)?);
        Self::of_si(&name, prefix.as_deref(), unit_type.as_deref()).map_err(|fault| unit.fault(fault))
    }

    /// From the items of an IfcSIUnit, in upper case.
    pub fn of_si(name: &str, prefix: Option<&str>, unit_type: Option<&str>) -> Result<Self, &'static str> {
        measures::is_si_name(name).then_some(()).ok_or("its Name is no SI unit")?;
        let prefix = prefix.map_or(Some(0), measures::exponent_of).ok_or("its Prefix is no SI prefix")?;
        let exponent = match (name, unit_type) {
            ("SQUARE_METRE", _) | ("METRE", Some("AREAUNIT")) => 2 * prefix,
            ("CUBIC_METRE", _) | ("METRE", Some("VOLUMEUNIT")) => 3 * prefix,
            ("GRAM", _) => prefix - 3,
            _ => prefix,
        };
        let offset = if name == "DEGREE_CELSIUS" { 273.15 } else { 0.0 };
        Ok(Self { times: 10f64.powi(exponent.max(0)), over: 10f64.powi(-exponent.min(0)), offset })
    }

    /// The offset is in the unit itself: what it reads where its base reads zero.
    fn of_conversion(unit: Instance<'_>, offset: f64, depth: u32) -> Result<Self> {
        let measure = reference(unit, 3)?;
        let (factor, base) = (number(measure, 0)?, Self::within(reference(measure, 1)?, depth)?);
        // IFC4's own example of Fahrenheit has the factor upside down. Files copied it, and IFC4X3 corrected it.
        let (times, over) = if (factor, offset) == (1.8, -459.67) { (1.0, factor) } else { (factor, 1.0) };
        Ok(Self { times: times * base.times, over: over * base.over, offset: base.to_si(-offset * times / over) })
    }

    /// This times a multiple of a power of `base`.
    pub fn by(self, base: Self, factor: f64, exponent: f64) -> Self {
        let (times, over) = if exponent < 0.0 { (base.over, base.times) } else { (base.times, base.over) };
        Self {
            times: self.times * factor * times.powf(exponent.abs()),
            over: self.over * over.powf(exponent.abs()),
            ..self
        }
    }

    /// Offsets drop out, since a temperature within a derived unit is a difference.
    fn of_derived_unit(unit: Instance<'_>, depth: u32) -> Result<Self> {
        let no_elements = || unit.fault("its Elements are no list of elements");
        let Value::List(elements) = at(unit, 0)? else { return Err(no_elements()) };
        let mut scale = Self::ONE;
        for element in elements {
            let Value::Instance(element) = element? else { return Err(no_elements()) };
            let (base, exponent) = (Self::within(reference(element, 0)?, depth / 2)?, number(element, 1)?);
            scale = scale.by(base, 1.0, exponent);
        }
        if elements.is_empty() { Err(no_elements()) } else { Ok(scale) }
    }
}

/// Whether a project may give the values of a type a unit.
pub fn has_unit(type_name: &str) -> bool {
    kind_of(type_name).is_some()
}

/// A number with its type's name, from the project's units to SI.
pub fn in_si(model: &UntypedModel, measure: &Parameter) -> Result<f64> {
    let refuse = || reflect::model_error(model, ErrorKind::Value, "only a number of a defined type has a unit");
    let Parameter::Typed(type_name, value) = measure else { return Err(refuse()) };
    let number = |value: &Parameter| match *value {
        Parameter::Real(number) => Ok(number),
        Parameter::Integer(number) => Ok(number as f64),
        _ => Err(refuse()),
    };
    let number = match &**value {
        Parameter::List(parts) if type_name.eq_ignore_ascii_case("IfcCompoundPlaneAngleMeasure") => {
            return parts.iter().map(number).collect::<Result<_>>().map(compound_angle);
        }
        value => number(value)?,
    };
    kind_of(type_name).map_or(Ok(number), |kind| Ok(Scale::of_project(model, kind)?.to_si(number)))
}

/// Degrees, minutes, seconds and millionths of a second, in radians.
pub(crate) fn compound_angle(parts: Vec<f64>) -> f64 {
    parts
        .into_iter()
        .zip([1.0, 60.0, 3600.0, 3600e6])
        .map(|(part, in_a_degree)| part / in_a_degree)
        .sum::<f64>()
        .to_radians()
}

fn keyword(instance: Instance<'_>) -> String {
    instance.entity_name().to_ascii_uppercase()
}

fn item(instance: Instance<'_>, position: usize) -> Result<Option<String>> {
    match at(instance, position)? {
        Value::Unset => Ok(None),
        Value::Enumeration(item) => Ok(Some(item.to_ascii_uppercase())),
        other => Err(instance.fault(&format!("expected an enumeration's item, found {other}"))),
    }
}

fn number(instance: Instance<'_>, position: usize) -> Result<f64> {
    let value = at(instance, position)?;
    value.as_f64().ok_or_else(|| instance.fault(&format!("expected a number, found {value}")))
}

fn reference(instance: Instance<'_>, position: usize) -> Result<Instance<'_>> {
    let value = at(instance, position)?;
    value.as_instance().ok_or_else(|| instance.fault(&format!("expected an instance, found {value}")))
}
