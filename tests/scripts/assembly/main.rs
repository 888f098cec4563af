//! Reads real exports through one module for several protocols, and writes a rational curve in each: `assembly FOLDER`

use express_runtime::{Result, ValidateOptions};
use step::*;
use step_concepts::Assembly;

mod step {
    express_runtime::include_schema!("step");
}

fn read(folder: &str) -> Result<()> {
    let open = |name: &str| Model::open(format!("{folder}/{name}.stp"));
    let coloured = open("freecad-203")?;
    assert_eq!(coloured.instances_of("styled_item")?.count(), 1);
    assert!(open("theorem-as1-203e2")?.schema().name().to_ascii_uppercase().starts_with("AP203_"));

    let mapped = open("psstep")?;
    let assembly = Assembly::of(&mapped)?;
    let tree = assembly.occurrences().map(|it| Ok(format!("{} {}", it.depth(), it.product().name()?)));
    assert_eq!(tree.collect::<Result<Vec<_>>>()?, ["0 Assem1", "1 pin", "1 base"]);
    Ok(())
}

fn write(schema: &str) -> Result<()> {
    let mut model = Model::for_schema(schema)?;
    let millimetre = SiUnit::new(SiUnitName::Metre).with(SiUnit::PREFIX, SiPrefix::Milli).and::<LengthUnit>();
    let radian = SiUnit::new(SiUnitName::Radian).and::<PlaneAngleUnit>();
    let units = [model.add(millimetre)?.upcast::<NamedUnit>(), model.add(radian)?.upcast()];
    let context = GeometricRepresentationContext::new("", "", 2).and::<GlobalUnitAssignedContext>();
    let context = model.add(context.with(GlobalUnitAssignedContext::UNITS, units))?;

    let points = [[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(|it| model.add(CartesianPoint::new("", it)));
    let points = points.into_iter().collect::<Result<Vec<_>>>()?;
    let (form, knots) = (BSplineCurveForm::CircularArc, KnotType::PiecewiseBezierKnots);
    let arc = BSplineCurveWithKnots::new("", 2, points, form, false, false, [3, 3], [0.0, 1.0], knots);
    let arc = arc.and::<RationalBSplineCurve>().with(RationalBSplineCurve::WEIGHTS_DATA, [1.0, 0.5f64.sqrt(), 1.0]);
    let arc = model.add(arc)?;
    model.add(Representation::new("", [arc], context))?;

    // The model has no product, and so no record that names its protocol.
    let report = model.validate_with(&ValidateOptions::new().product_data(true));
    assert!(report.findings().is_empty() && report.rules_evaluated() > 20, "{schema}: {:#?}", report.findings());
    assert_eq!(step_concepts::Units::of(model.resolve(context)?)?.length, Some(0.001));
    Ok(())
}

fn main() -> Result<()> {
    read(&std::env::args().nth(1).expect("usage: assembly FOLDER"))?;
    ["AP203_", "AUTOMOTIVE_DESIGN", "AP242_"].into_iter().try_for_each(write)
}
