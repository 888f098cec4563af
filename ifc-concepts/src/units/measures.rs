//! What the names of measures, SI units and prefixes stand for.

/// The measures whose values are the same in every project.
const WITHOUT_UNIT: [&str; 9] = [
    "CompoundPlaneAngle",
    "ContextDependent",
    "Count",
    "Descriptive",
    "Monetary",
    "NormalisedRatio",
    "Numeric",
    "PH",
    "Ratio",
];

/// The measures whose unit type is spelled otherwise.
const RENAMED: [(&str, &str); 2] =
    [("SectionalAreaIntegral", "SectionAreaIntegral"), ("ThermalConductivity", "ThermalConductance")];

/// The unit type of a measure, without `UNIT` and in any letter case: `Length` for `IfcPositiveLengthMeasure`.
/// None for a type that has no unit.
pub(crate) fn kind_of(type_name: &str) -> Option<&str> {
    let (stem, ending) = type_name.split_at_checked(type_name.len().checked_sub("Measure".len())?)?;
    let stem = without("Ifc", stem).filter(|_| ending.eq_ignore_ascii_case("Measure"))?;
    let stem = without("Positive", stem).or_else(|| without("NonNegative", stem)).unwrap_or(stem);
    let renamed = RENAMED.iter().find(|(measure, _)| measure.eq_ignore_ascii_case(stem));
    (!WITHOUT_UNIT.iter().any(|it| it.eq_ignore_ascii_case(stem))).then(|| renamed.map_or(stem, |(_, kind)| kind))
}

fn without<'a>(prefix: &str, text: &'a str) -> Option<&'a str> {
    text.split_at_checked(prefix.len()).filter(|(start, _)| start.eq_ignore_ascii_case(prefix)).map(|(_, rest)| rest)
}

pub(super) fn is_si_name(name: &str) -> bool {
    "AMPERE BECQUEREL CANDELA COULOMB CUBIC_METRE DEGREE_CELSIUS FARAD GRAM GRAY HENRY HERTZ JOULE KELVIN LUMEN LUX \
     METRE MOLE NEWTON OHM PASCAL RADIAN SECOND SIEMENS SIEVERT SQUARE_METRE STERADIAN TESLA VOLT WATT WEBER"
        .split(' ')
        .any(|known| known == name)
}

/// The power of ten that a prefix stands for.
pub(super) fn exponent_of(prefix: &str) -> Option<i32> {
    const LARGE: [&str; 8] = ["DECA", "HECTO", "KILO", "MEGA", "GIGA", "TERA", "PETA", "EXA"];
    const SMALL: [&str; 8] = ["DECI", "CENTI", "MILLI", "MICRO", "NANO", "PICO", "FEMTO", "ATTO"];
    const EXPONENTS: [i32; 8] = [1, 2, 3, 6, 9, 12, 15, 18];

    let among = |names: [&str; 8]| names.iter().position(|&name| name == prefix).map(|place| EXPONENTS[place]);
    among(LARGE).or_else(|| Some(-among(SMALL)?))
}
