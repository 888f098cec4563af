//! The values of one model's records in the units of another.

use std::cell::RefCell;
use std::f64::consts::TAU;

use express_runtime::{Instance, Parameter, Result, UntypedModel, Value, reflect};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Scale, kind_of, kind_of_unit, units_in};
use crate::names::{ByName, Name, at, instances_in, name};

const LENGTH: &str = "Length";
const ANGLE: &str = "PlaneAngle";

/// Curves are defined on curves this many times at most. More means a cycle.
const DEPTH_LIMIT: u32 = 16;

/// The records that hold no measure in the project's units, and that a partial schema need not declare.
const WITHOUT_MEASURES: [&str; 8] = [
    "IfcSIUnit",
    "IfcConversionBasedUnit",
    "IfcConversionBasedUnitWithOffset",
    "IfcContextDependentUnit",
    "IfcDerivedUnit",
    "IfcDerivedUnitElement",
    "IfcDimensionalExponents",
    "IfcGeometricRepresentationSubContext",
];

pub(crate) struct Conversion<'s> {
    /// The scales of the target's units. The target itself is not borrowed, since the copies go into it.
    scales: Vec<(String, Result<Scale, String>)>,
    /// The two projects' currencies, if they differ.
    currencies: Option<[String; 2]>,
    is_needed: bool,
    /// The span of the parameter of each composite curve that has been measured, in the source and in the target.
    spans: RefCell<FxHashMap<Instance<'s>, [f64; 2]>>,
}

impl<'s> Conversion<'s> {
    pub fn new(source: &'s UntypedModel, target: &UntypedModel) -> Result<Self> {
        let (ours, theirs) = (Self::units_of(target)?, Self::units_of(source)?);
        let kinds: FxHashSet<_> = ours.iter().chain(&theirs).map(|(kind, _)| kind.clone()).collect();
        let scale = |kind: &str| Scale::of_project(target, kind).map_err(|error| error.to_string());
        let is_other =
            |(kind, unit): &(String, Instance<'_>)| kind != "MONETARY" && Scale::of(*unit).ok() != scale(kind).ok();
        let is_needed = theirs.iter().any(is_other)
            || kinds.iter().any(|kind| Scale::of_project(source, kind).ok() != scale(kind).ok());
        let currency = |units: &[(String, Instance<'_>)]| {
            let (_, unit) = units.iter().find(|(kind, _)| kind == "MONETARY")?;
            Some(at(*unit, 0).ok()?.as_str()?.to_ascii_uppercase())
        };
        let currencies = currency(&theirs).zip(currency(&ours)).filter(|(a, b)| a != b).map(|(a, b)| [a, b]);
        let scales = kinds.into_iter().map(|kind| (kind.clone(), scale(&kind))).collect();
        Ok(Self { scales, is_needed: is_needed || currencies.is_some(), currencies, spans: RefCell::default() })
    }

    /// The units of all projects and libraries, each with its kind.
    fn units_of(model: &UntypedModel) -> Result<Vec<(String, Instance<'_>)>> {
        let mut units = Vec::new();
        for context in name!(IfcProject).all(model).chain(name!(IfcProjectLibrary).all(model)) {
            for unit in units_in(context)? {
                units.extend(kind_of_unit(unit)?.map(|kind| (kind, unit)));
            }
        }
        Ok(units)
    }

    /// Whether any unit differs.
    pub fn is_needed(&self) -> bool {
        self.is_needed
    }

    /// A number of a kind that `holder` has, in the target's unit.
    pub fn number(&self, holder: Instance<'s>, kind: &str, number: f64) -> Result<f64> {
        let to = self.scales.iter().find(|(known, _)| known.eq_ignore_ascii_case(kind));
        let to = to.map_or(Ok(Scale::ONE), |(_, scale)| scale.clone());
        match Scale::at(holder, kind).map_err(|error| error.to_string()).and_then(|from| Ok((from, to?))) {
            Ok((from, to)) if from == to => Ok(number),
            Ok((from, to)) => Ok(to.to_unit(from.to_si(number))),
            Err(cause) => Err(holder.fault(&format!("its value cannot be converted: {cause}"))),
        }
    }

    /// Converts the values of a record.
    pub fn apply(&self, record: Instance<'s>, values: &mut [Parameter]) -> Result<()> {
        if !self.is_needed || WITHOUT_MEASURES.iter().any(|it| record.entity_name().eq_ignore_ascii_case(it)) {
            return Ok(());
        }
        if record.entity_name().eq_ignore_ascii_case("IfcGeometricRepresentationContext") {
            return values.get_mut(3).map_or(Ok(()), |it| each_number(it, &mut |it| self.number(record, LENGTH, it)));
        }
        let slots: Vec<_> = reflect::slots(record).collect();
        for ((name, _), value) in record.parameters().zip(values) {
            let Some(name) = name else {
                // Only a number can be a measure.
                let unknown = "the schema in use does not say what its values are, so their units cannot be converted";
                match has_number(value) {
                    true => return Err(record.fault(unknown)),
                    false => continue,
                }
            };
            let Some(slot) = slots.iter().find(|slot| slot.name == name) else { continue };
            if let ("RowCells", Parameter::List(cells)) = (name, &mut *value) {
                let has_unit = columns_with_units(record).into_iter().chain(std::iter::repeat(false));
                let mut without = cells.iter_mut().zip(has_unit).filter(|(_, has_unit)| !has_unit);
                without.try_for_each(|(cell, _)| self.value(record, name, "", cell))?;
            } else if !has_own_unit(record, name) {
                // The name of an aggregate's type ends with that of its members.
                self.value(record, name, slot.type_name.rsplit(' ').next().unwrap_or_default(), value)?;
            }
            self.untyped_measure(record, name, value)?;
        }
        Ok(())
    }

    fn value(&self, record: Instance<'s>, attribute: &str, type_name: &str, value: &mut Parameter) -> Result<()> {
        let is_a = |name: &str| type_name.eq_ignore_ascii_case(name);
        match value {
            Parameter::Typed(own, inner) => self.value(record, attribute, own, inner),
            Parameter::List(members) => {
                members.iter_mut().try_for_each(|it| self.value(record, attribute, type_name, it))
            }
            _ if is_a("IfcParameterValue") => each_number(value, &mut |it| self.parameter(record, attribute, it)),
            _ if is_a("IfcMonetaryMeasure") => each_number(value, &mut |amount| match &self.currencies {
                Some([from, to]) if amount != 0.0 => {
                    Err(record.fault(&format!("its amount cannot be converted from {from} to {to}")))
                }
                _ => Ok(amount),
            }),
            Parameter::Integer(count) if is_a("IfcIntegerCountRateMeasure") => {
                let rate = self.number(record, "IntegerCountRate", *count as f64)?;
                if (rate - rate.round()).abs() > 1e-9 * rate.abs() {
                    return Err(record.fault(&format!("its rate would be {rate}, but must be a whole number")));
                }
                *count = rate.round() as i64;
                Ok(())
            }
            _ => kind_of(type_name).map_or(Ok(()), |kind| each_number(value, &mut |it| self.number(record, kind, it))),
        }
    }

    /// The plain reals that depend on the unit of length.
    fn untyped_measure(&self, record: Instance<'s>, attribute: &str, value: &mut Parameter) -> Result<()> {
        if attribute.starts_with("Coefficients") && record.is_of(name!(IfcPolynomialCurve)) {
            // Both the parameter and the result are lengths.
            let (factor, mut power) = (self.number(record, LENGTH, 1.0)?, -1);
            each_number(value, &mut |coefficient| {
                power += 1;
                Ok(coefficient * factor.powi(1 - power))
            })?;
        } else if attribute == "Scale" && record.is_of(name!(IfcMapConversion)) && has_own_unit(record, "Eastings") {
            let factor = self.number(record, LENGTH, 1.0)?;
            if factor != 1.0 {
                *value = Parameter::Real(record.read(name!(IfcMapConversion.Scale))?.unwrap_or(1.0) / factor);
            }
        }
        Ok(())
    }

    /// The parameter of a curve or a surface is an angle, a length or a plain number, as the curve or surface says.
    fn parameter(&self, record: Instance<'s>, attribute: &str, number: f64) -> Result<f64> {
        let basis = |name: &str| record.attribute(name).ok().and_then(|it| it.as_instance());
        if let Some(curve) = ["BasisCurve", "Directrix", "ParentCurve"].into_iter().find_map(basis) {
            return if attribute == "ParamLength" { Ok(number) } else { self.along(curve, number, DEPTH_LIMIT) };
        }
        let Some(surface) = basis("BasisSurface") else { return Ok(number) };
        let is_u = attribute.starts_with('U') || attribute.ends_with('U');
        let swept = surface.link(name!(IfcSweptSurface.SweptCurve))?;
        let swept = swept.map_or(Ok(None), |it| it.link(name!(IfcArbitraryOpenProfileDef.Curve)))?;
        let is_revolved = surface.is_of(name!(IfcSurfaceOfRevolution));
        match swept {
            _ if surface.is_of(name!(IfcPlane)) || surface.is_of(name!(IfcCylindricalSurface)) && !is_u => {
                self.number(record, LENGTH, number)
            }
            _ if surface.is_of(name!(IfcElementarySurface)) || is_revolved && is_u => {
                self.number(record, ANGLE, number)
            }
            Some(curve) if is_revolved != is_u => self.along(curve, number, DEPTH_LIMIT),
            _ => Ok(number),
        }
    }

    fn along(&self, curve: Instance<'s>, parameter: f64, depth: u32) -> Result<f64> {
        let depth = depth.checked_sub(1).ok_or_else(|| curve.fault("curves form a cycle"))?;
        if curve.is_of(name!(IfcConic)) {
            return self.number(curve, ANGLE, parameter);
        } else if curve.is_of(name!(IfcPolynomialCurve)) {
            return self.number(curve, LENGTH, parameter);
        } else if let Some(basis) = curve.link(name!(IfcTrimmedCurve.BasisCurve))? {
            return self.along(basis, parameter, depth);
        } else if !curve.is_of(name!(IfcCompositeCurve)) || parameter == 0.0 || self.number(curve, ANGLE, 1.0)? == 1.0 {
            return Ok(parameter);
        }
        // A composite curve's parameter runs through the spans of its segments, of which those of arcs are angles.
        let (mut rest, mut done) = (parameter, 0.0);
        for segment in curve.members(name!(IfcCompositeCurve.Segments)) {
            let [from, to] = self.span(segment, depth)?;
            if rest <= from && from > 0.0 {
                return Ok(done + rest * to / from);
            }
            (rest, done) = (rest - from, done + to);
        }
        Ok(done + rest)
    }

    /// How far the parameter of a segment or a bounded curve runs, in the source and in the target.
    fn span(&self, curve: Instance<'s>, depth: u32) -> Result<[f64; 2]> {
        let depth = depth.checked_sub(1).ok_or_else(|| curve.fault("curves form a cycle"))?;
        if let Some(length) = curve.read(name!(IfcReparametrisedCompositeCurveSegment.ParamLength))? {
            return Ok([length; 2]);
        } else if let Some(parent) = curve.link(name!(IfcCompositeCurveSegment.ParentCurve))? {
            return self.span(parent, depth);
        } else if curve.is_of(name!(IfcPolyline)) {
            return Ok([curve.members(name!(IfcPolyline.Points)).len().saturating_sub(1) as f64; 2]);
        } else if let Some(&known) = self.spans.borrow().get(&curve) {
            return Ok(known);
        } else if curve.is_of(name!(IfcCompositeCurve)) {
            let add = |[from, to]: [f64; 2], it| self.span(it, depth).map(|[a, b]| [from + a, to + b]);
            let sum = curve.members(name!(IfcCompositeCurve.Segments)).into_iter().try_fold([0.0; 2], add)?;
            self.spans.borrow_mut().insert(curve, sum);
            return Ok(sum);
        }
        let trim = |attribute| {
            let Ok(Some(Value::List(trims))) = curve.read(attribute) else { return None };
            trims.iter().flatten().find_map(|it| it.as_f64())
        };
        let (start, end) = (trim(name!(IfcTrimmedCurve.Trim1)), trim(name!(IfcTrimmedCurve.Trim2)));
        let (Some(basis), Some(start), Some(end)) = (curve.link(name!(IfcTrimmedCurve.BasisCurve))?, start, end) else {
            return Err(
                curve.fault("the span of its parameter is not written, so a parameter along it cannot be converted")
            );
        };
        let mut span = (end - start).abs();
        let is_forward = curve.read::<bool>(name!(IfcTrimmedCurve.SenseAgreement))? != Some(false);
        if basis.is_of(name!(IfcConic)) && (end < start) == is_forward {
            span = Scale::at(curve, ANGLE)?.to_unit(TAU) - span;
        }
        Ok([span, self.along(basis, span, depth)?])
    }
}

fn has_number(value: &Parameter) -> bool {
    match value {
        Parameter::Real(_) | Parameter::Integer(_) => true,
        Parameter::List(members) => members.iter().any(has_number),
        Parameter::Typed(_, inner) => has_number(inner),
        _ => false,
    }
}

/// Replaces each number in a value.
fn each_number(value: &mut Parameter, convert: &mut dyn FnMut(f64) -> Result<f64>) -> Result<()> {
    match *value {
        Parameter::Real(number) => *value = Parameter::Real(convert(number)?),
        Parameter::Integer(number) => *value = Parameter::Real(convert(number as f64)?),
        Parameter::List(ref mut members) => members.iter_mut().try_for_each(|it| each_number(it, convert))?,
        _ => {}
    }
    Ok(())
}

/// Whether the file gives an attribute's values a unit that is copied with them.
fn has_own_unit(record: Instance<'_>, attribute: &str) -> bool {
    static UNITS: [&Name; 6] = [
        name!(IfcMeasureWithUnit.UnitComponent),
        name!(IfcPropertySingleValue.Unit),
        name!(IfcPropertyListValue.Unit),
        name!(IfcPropertyBoundedValue.Unit),
        name!(IfcPropertyEnumeration.Unit),
        name!(IfcPhysicalSimpleQuantity.Unit),
    ];
    let has = |holder: Instance<'_>, unit: &Name| !holder.members(unit).is_empty();
    let any_has = |holders: Vec<Instance<'_>>, unit| holders.into_iter().any(|it| has(it, unit));
    match attribute {
        "DefiningValues" => has(record, name!(IfcPropertyTableValue.DefiningUnit)),
        "DefinedValues" => has(record, name!(IfcPropertyTableValue.DefinedUnit)),
        "Eastings" | "Northings" | "OrthogonalHeight" | "FirstCoordinate" | "SecondCoordinate" | "Height"
            if record.is_of(name!(IfcCoordinateOperation)) =>
        {
            any_has(record.members(name!(IfcCoordinateOperation.TargetCRS)), name!(IfcProjectedCRS.MapUnit))
        }
        "EnumerationValues" if record.is_of(name!(IfcProperty)) => any_has(
            record.members(name!(IfcPropertyEnumeratedValue.EnumerationReference)),
            name!(IfcPropertyEnumeration.Unit),
        ),
        "ListValues" if !record.is_of(name!(IfcProperty)) => {
            let series = [name!(IfcRegularTimeSeries.Values), name!(IfcIrregularTimeSeries.Values)];
            any_has(series.into_iter().flat_map(|it| record.users(it)).collect(), name!(IfcTimeSeries.Unit))
        }
        _ => UNITS.iter().any(|unit| has(record, unit)),
    }
}

/// For each cell of a table's row, whether its column has a unit.
fn columns_with_units(row: Instance<'_>) -> Vec<bool> {
    let columns = row.users(name!(IfcTable.Rows)).next().and_then(|it| it.attribute("Columns").ok()).map(instances_in);
    columns.into_iter().flatten().map(|it| !it.members(name!(IfcTableColumn.Unit)).is_empty()).collect()
}
