use ifc_generated::ifc_core::*;

use crate::{Result, fails, wall, wall_with};

/// The value of a property in SI, in a project whose unit is `#10`.
fn in_si(value: &str, own_unit: &str, units: &str) -> Result<f64> {
    let model = wall_with(&format!(
        "#2=IFCPROPERTYSINGLEVALUE('X',$,{value},{own_unit}); #3=IFCPROJECT(@,'P',$,$,$,$,$,#4); #4=IFCUNITASSIGNMENT((#10)); {units}"
    ));
    Ok(wall(&model, 1).properties()?[0].value_in_si()?.as_f64().unwrap())
}

const KELVIN: &str = "#12=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.KELVIN.);";
const INCH: &str = "#10=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'inch',#11); #11=IFCMEASUREWITHUNIT(IFCREAL(25.4),#12);
    #12=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);";

#[test]
fn every_kind_of_unit_is_converted() {
    let fahrenheit = |factor| {
        format!(
            "#10=IFCCONVERSIONBASEDUNITWITHOFFSET($,.THERMODYNAMICTEMPERATUREUNIT.,'F',#11,-459.67);
             #11=IFCMEASUREWITHUNIT(IFCREAL({factor}),#12); {KELVIN}"
        )
    };
    let density = "#10=IFCDERIVEDUNIT((#11,#12),.MASSDENSITYUNIT.,$); #11=IFCDERIVEDUNITELEMENT(#13,1);
        #12=IFCDERIVEDUNITELEMENT(#14,-3); #13=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.); #14=IFCSIUNIT(*,.LENGTHUNIT.,.CENTI.,.METRE.);";
    let conductivity = "#10=IFCDERIVEDUNIT((#11,#12),.THERMALCONDUCTANCEUNIT.,$); #11=IFCDERIVEDUNITELEMENT(#13,1);
        #12=IFCDERIVEDUNITELEMENT(#14,-1); #13=IFCSIUNIT(*,.POWERUNIT.,.KILO.,.WATT.);
        #14=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);";
    let degree = "#10=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'degree',#11);
        #11=IFCMEASUREWITHUNIT(IFCREAL(0.017453292519943295),#12); #12=IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.);";
    for (value, units, si) in [
        ("IFCPOSITIVELENGTHMEASURE(9.)", "#10=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);", 0.009),
        ("IFCAREAMEASURE(5.)", "#10=IFCSIUNIT(*,.AREAUNIT.,.CENTI.,.SQUARE_METRE.);", 0.0005),
        ("IFCVOLUMEMEASURE(5)", "#10=IFCSIUNIT(*,.VOLUMEUNIT.,.DECI.,.CUBIC_METRE.);", 0.005),
        ("IFCMASSMEASURE(5.)", "#10=IFCSIUNIT(*,.MASSUNIT.,.KILO.,.GRAM.);", 5.0),
        ("IFCMASSMEASURE(5.)", "#10=IFCSIUNIT(*,.MASSUNIT.,$,.GRAM.);", 0.005),
        ("IFCLENGTHMEASURE(10.)", INCH, 0.254),
        ("IFCPLANEANGLEMEASURE(180.)", degree, std::f64::consts::PI),
        ("IFCCOMPOUNDPLANEANGLEMEASURE((-89,-59,-60))", INCH, -std::f64::consts::FRAC_PI_2),
        (
            "IFCTHERMODYNAMICTEMPERATUREMEASURE(20.)",
            "#10=IFCSIUNIT(*,.THERMODYNAMICTEMPERATUREUNIT.,$,.DEGREE_CELSIUS.);",
            293.15,
        ),
        ("IFCTHERMODYNAMICTEMPERATUREMEASURE(68.)", &fahrenheit(1.0 / 1.8), 293.15),
        ("IFCTHERMODYNAMICTEMPERATUREMEASURE(68.)", &fahrenheit(1.8), 293.15),
        ("IFCMASSDENSITYMEASURE(2.4)", density, 2400.0),
        ("IFCTHERMALCONDUCTIVITYMEASURE(2.)", conductivity, 2000.0),
        ("IFCAREAMEASURE(5.)", INCH, 5.0),
        ("IFCRATIOMEASURE(5.)", INCH, 5.0),
    ] {
        let found = in_si(value, "$", units).unwrap();
        assert!((found - si).abs() < 1e-12 * si.abs(), "{value} is {found}, not {si}");
    }
}

#[test]
fn a_unit_of_its_own_comes_first_whatever_the_type() {
    for value in ["IFCLENGTHMEASURE(2.)", "IFCREAL(2.)", "IFCINTEGER(2)"] {
        assert_eq!(in_si(value, "#12", INCH).unwrap(), 0.002);
    }
}

#[test]
fn money_and_pieces_stay_as_they_are() {
    let units = "#10=IFCMONETARYUNIT('EUR'); #11=IFCCONTEXTDEPENDENTUNIT($,.USERDEFINED.,'pieces');";
    assert_eq!(in_si("IFCMONETARYMEASURE(7.)", "#10", units).unwrap(), 7.0);
    assert_eq!(in_si("IFCCOUNTMEASURE(7.)", "#11", units).unwrap(), 7.0);
}

#[test]
fn a_unit_that_cannot_be_converted_is_an_error() {
    let based_on = |measure| {
        format!("#10=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'x',#11); #11=IFCMEASUREWITHUNIT({measure}); {KELVIN}")
    };
    for (units, text) in [
        ("#10=IFCCONTEXTDEPENDENTUNIT($,.LENGTHUNIT.,'brick');", "no unit that can be converted"),
        ("#10=IFCSIUNIT(*,.LENGTHUNIT.,.TINY.,.METRE.);", "no SI prefix"),
        ("#10=IFCSIUNIT(*,.LENGTHUNIT.,$,.FOOT.);", "no SI unit"),
        (&based_on("IFCREAL(2.),#10"), "cycle"),
        (&based_on("IFCREAL(0.),#12"), "zero"),
        (&based_on("IFCLABEL('two'),#12"), "expected a number"),
        ("", "#10, which does not exist"),
    ] {
        fails(in_si("IFCLENGTHMEASURE(1.)", "$", units), text);
        fails(in_si("IFCLENGTHMEASURE(1.)", "#10", units), text);
        assert_eq!(in_si("IFCREAL(1.)", "$", units).unwrap(), 1.0);
    }
}

#[test]
fn two_units_of_one_kind_are_an_error_unless_they_agree() {
    let second = |prefix| {
        format!(
            "#10=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.); #11=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);
             #12=IFCPROJECT(@,'Q',$,$,$,$,$,#13); #13=IFCUNITASSIGNMENT((#11));"
        )
    };
    assert_eq!(in_si("IFCLENGTHMEASURE(1.)", "$", &second(".MILLI.")).unwrap(), 0.001);
    fails(in_si("IFCLENGTHMEASURE(1.)", "$", &second("$")), "differs from an earlier one");
}

#[test]
fn units_follow_edits() {
    let mut model = Model::open("ifc-generated/examples/house.ifc").unwrap();
    assert_eq!(model.in_si(IfcLengthMeasure(240.0)).unwrap(), 0.24);
    model.unset(model.project().unwrap().key(), IfcContext::UNITS_IN_CONTEXT).unwrap();
    assert_eq!(model.in_si(IfcLengthMeasure(240.0)).unwrap(), 240.0);
}
