use step_concepts::{Units, in_si};

use crate::{model, product};

#[test]
fn a_representation_has_the_units_of_its_context() {
    let model = model(&[&product(10, "", 2, "")]);
    let units = Units::of(model.instance(11).unwrap()).unwrap();
    assert_eq!((units.length, units.plane_angle), (Some(0.0254), None));
}

#[test]
fn measures_are_converted_or_refused() {
    let model = model(&["
        #10=SI_UNIT(*,$,.GRAM.); #11=SI_UNIT(*,$,.DEGREE_CELSIUS.); #12=DERIVED_UNIT((#13,#14));
        #13=DERIVED_UNIT_ELEMENT(#10,1.); #14=DERIVED_UNIT_ELEMENT(#5,-3.); #15=CONVERSION_BASED_UNIT($,'',#24);
        #20=MEASURE_WITH_UNIT(NUMERIC_MEASURE(2.),#6); #21=MEASURE_WITH_UNIT(NUMERIC_MEASURE(20.),#11);
        #22=MEASURE_WITH_UNIT(NUMERIC_MEASURE(0.0078),#12); #23=MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#9);
        #24=MEASURE_WITH_UNIT(NUMERIC_MEASURE(1.),#15);"]);
    let measure = |id| in_si(model.instance(id).unwrap());
    for (id, expected) in [(4, 4.0), (20, 0.0508), (21, 293.15), (22, 7800.0)] {
        assert!((measure(id).unwrap() / expected - 1.0).abs() < 1e-12, "#{id}");
    }
    assert_eq!(measure(23).unwrap_err().to_string(), "#9 named_unit: the file does not relate this unit to SI");
    assert!(measure(24).unwrap_err().to_string().contains("defined by itself"));
}
