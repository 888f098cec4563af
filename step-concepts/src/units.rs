//! Units, and measures in SI.

use express_runtime::{Instance, Result, Value, reflect};

use crate::names::*;
use crate::records::{Record, unreadable};

/// The units that one conversion may be made of. Real ones have a handful, so more means a cycle.
const MOST_UNITS: u32 = 100;
const ZERO_CELSIUS: f64 = 273.15;

const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e18),
    ("PETA", 1e15),
    ("TERA", 1e12),
    ("GIGA", 1e9),
    ("MEGA", 1e6),
    ("KILO", 1e3),
    ("HECTO", 1e2),
    ("DECA", 1e1),
    ("DECI", 1e-1),
    ("CENTI", 1e-2),
    ("MILLI", 1e-3),
    ("MICRO", 1e-6),
    ("NANO", 1e-9),
    ("PICO", 1e-12),
    ("FEMTO", 1e-15),
    ("ATTO", 1e-18),
];

/// The units of the numbers in a representation. Each is `None` if the representation's context assigns no such unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Units {
    /// The metres in one unit of length: 0.001 for the millimetre.
    pub length: Option<f64>,
    /// The radians in one unit of plane angle.
    pub plane_angle: Option<f64>,
    /// The steradians in one unit of solid angle.
    pub solid_angle: Option<f64>,
}

impl Units {
    /// The units of a representation, or of a representation context.
    pub fn of(representation: Instance<'_>) -> Result<Self> {
        Ok(Self {
            length: assigned(representation, &LENGTH_UNIT)?,
            plane_angle: assigned(representation, &PLANE_ANGLE_UNIT)?,
            solid_angle: assigned(representation, &SOLID_ANGLE_UNIT)?,
        })
    }
}

/// The size in SI of a representation's unit of one kind.
pub(crate) fn assigned(representation: Instance<'_>, kind: &Name) -> Result<Option<f64>> {
    let is_context = representation.is_of(&REPRESENTATION_CONTEXT);
    let context = if is_context { representation } else { representation.follow(&CONTEXT_OF_ITEMS)? };
    if reflect::is_untyped(context) {
        return Err(unreadable(context));
    }
    let mut found = None;
    for unit in context.members(&CONTEXT_UNITS)?.into_iter().filter(|unit| unit.is_of(kind)) {
        let size = Conversion::default().size(unit)?;
        if found.replace(size).is_some_and(|other| other != size) {
            return Err(context.fault(&format!("it assigns {unit} and another unit of the same kind")));
        }
    }
    Ok(found)
}

/// The value of a `measure_with_unit` in SI: in metres, kilograms, seconds, kelvins, radians and their products.
///
/// A count is given as it is. A unit that has no relation to SI is an error.
pub fn in_si(measure: Instance<'_>) -> Result<f64> {
    let (value, unit) = (number(measure)?, measure.follow(&MEASURE_UNIT)?);
    if is_count(measure)? {
        return Ok(value);
    }
    let offset = if is_celsius(unit)? { ZERO_CELSIUS } else { 0.0 };
    // STEP relates units by a factor alone, which says nothing of where such a scale has its zero.
    if let Some(factor) = unit.try_follow(&CONVERSION_FACTOR)?
        && is_celsius(factor.follow(&MEASURE_UNIT)?)?
    {
        return Err(unit.fault("it is a multiple of the degree Celsius, so its zero is not known"));
    }
    Ok(value * Conversion::default().size(unit)? + offset)
}

pub(crate) fn number(measure: Instance<'_>) -> Result<f64> {
    measure.read::<Value>(&MEASURE_VALUE)?.as_f64().ok_or_else(|| measure.fault("its value is not a number"))
}

/// Whether a measure counts pieces, as against an amount of something such as cable or glue.
pub(crate) fn is_count(measure: Instance<'_>) -> Result<bool> {
    let (ty, unit) = (measure.read::<Value>(&MEASURE_VALUE)?.type_name(), measure.follow(&MEASURE_UNIT)?);
    let is_physical = unit.is_any(&[&SI_NAME, &CONVERSION_FACTOR, &UNIT_ELEMENTS, &LENGTH_UNIT, &MASS_UNIT]);
    Ok(ty == "count_measure" || !is_physical && (ty == "numeric_measure" || ty == "any_number_value"))
}

fn is_celsius(unit: Instance<'_>) -> Result<bool> {
    Ok(unit.is_of(&SI_NAME) && item(unit, &SI_NAME)? == "DEGREE_CELSIUS")
}

/// An enumeration item in upper case, or nothing if it is unset.
pub(crate) fn item(instance: Instance<'_>, name: &Name) -> Result<String> {
    Ok(instance.read::<Value>(name)?.as_str().unwrap_or_default().to_ascii_uppercase())
}

#[derive(Default)]
struct Conversion {
    units_met: u32,
}

impl Conversion {
    fn size(&mut self, unit: Instance<'_>) -> Result<f64> {
        self.units_met += 1;
        if self.units_met > MOST_UNITS {
            return Err(unit.fault(&format!("it is defined by itself, or through more than {MOST_UNITS} units")));
        }
        let size = if unit.is_of(&SI_NAME) {
            si_size(unit)?
        } else if let Some(factor) = unit.try_follow(&CONVERSION_FACTOR)? {
            number(factor)? * self.size(factor.follow(&MEASURE_UNIT)?)?
        } else if unit.is_of(&UNIT_ELEMENTS) {
            let power = |it: Instance<'_>| Ok(self.size(it.follow(&ELEMENT_UNIT)?)?.powf(it.read(&ELEMENT_EXPONENT)?));
            unit.members(&UNIT_ELEMENTS)?.into_iter().map(power).product::<Result<f64>>()?
        } else if unit.is_of(&RATIO_UNIT) {
            1.0
        } else {
            return Err(unit.fault("the file does not relate this unit to SI"));
        };
        if size.is_finite() && size > 0.0 { Ok(size) } else { Err(unit.fault(&format!("it has the size {size}"))) }
    }
}

fn si_size(unit: Instance<'_>) -> Result<f64> {
    let (prefix, name) = (item(unit, &SI_PREFIX)?, item(unit, &SI_NAME)?);
    let factor = match PREFIXES.iter().find(|(known, _)| *known == prefix) {
        Some(&(_, factor)) => factor,
        None if prefix.is_empty() => 1.0,
        None => return Err(unit.fault("its prefix is not one of SI")),
    };
    Ok(if name == "GRAM" { factor / 1e3 } else { factor })
}
