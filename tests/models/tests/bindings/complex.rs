use express_runtime::{ErrorKind, Parameter, Result};
use model_tests::ap203::*;
use model_tests::knotted_only;

use crate::{assert_refused, file, records};

const SECOND: &str = "CONFIGURATION_CONTROL_3D_DESIGN_ED2_MIM_LF { 1 0 10303 403 1 1 4}";
const SPLINES: &str = "#1=(SPLINE(2)RATIONAL('r',0.5)KNOTTED('k'));#2=KNOTTED(3,$);#3=EDGE(#1);#4=(SPLINE(1)NOVEL());";

fn splines() -> Model {
    Model::from_bytes(file(SECOND, SPLINES)).unwrap()
}

#[test]
fn the_edition_is_chosen_by_all_the_names_that_the_catalogue_knows() -> Result<()> {
    for names in [SECOND, "CONFIG_CONTROL_DESIGN','SHAPE_APPEARANCE_LAYER_MIM"] {
        assert_eq!(Model::from_bytes(file(names, SPLINES))?.all::<Spline>().count(), 2, "{names}");
        assert_eq!(knotted_only::Model::from_bytes(file(names, SPLINES))?.all::<knotted_only::Knotted>().count(), 2);
    }
    let first = Model::from_bytes(file("CONFIG_CONTROL_DESIGN", "#1=EDGE($);"))?;
    let messages: Vec<_> = first.read_findings().into_iter().map(|it| it.message).collect();
    let second = splines().schema().name().to_owned();
    assert_eq!(messages, [format!("CONFIG_CONTROL_DESIGN has no entity EDGE; it is in {second}")]);
    Ok(())
}

#[test]
fn every_subtype_is_given_or_is_an_error() -> Result<()> {
    let model = splines();
    let subtypes = model.by_id::<Spline>(1).unwrap().subtypes()?;
    assert!(matches!(subtypes[..], [SplineSubtype::Knotted(_), SplineSubtype::Rational(it)] if it.weight()? == 0.5));
    assert_eq!(model.by_id::<Edge>(3).unwrap().along()?.downcast::<Rational>().map(|it| it.id()), Some(1));

    let partial = knotted_only::Model::from_bytes(file(SECOND, SPLINES))?;
    let count = |id| partial.by_id::<knotted_only::Spline>(id).unwrap().subtypes().map(|it| it.len());
    assert_eq!(count(2)?, 1);
    let message =
        "#1 knotted+rational+spline: these bindings were generated without its subtype rational; add that to `only`";
    assert_refused(count(1), ErrorKind::Absent, message);
    Ok(())
}

#[test]
#[deny(deprecated, unfulfilled_lint_expectations)]
fn the_compiler_warns_of_one_subtype_only_where_subtypes_combine() {
    let model = Model::from_bytes(file(SECOND, "#1=INNER();#2=BEZIER(1);")).unwrap();
    assert!(matches!(model.by_id::<Side>(1).unwrap().subtype(), Some(SideSubtype::Inner(_))));
    #[expect(deprecated)]
    let first = model.by_id::<Spline>(2).unwrap().subtype();
    assert!(matches!(first, Some(SplineSubtype::Bezier(_))));
}

#[test]
fn a_complex_instance_has_one_name_and_a_shared_attribute_name_is_an_error() -> Result<()> {
    let mut model = splines();
    let names: Vec<_> = [1, 4].map(|id| model.instance(id).unwrap().entity_name().into_owned()).into();
    assert_eq!(names, ["knotted+rational+spline", "NOVEL+SPLINE"]);
    assert_eq!(model.instances_of("rational+knotted")?.map(|it| it.id()).collect::<Vec<_>>(), [1]);

    let fault = "has 2 attributes named name: write knotted.name or rational.name";
    let spline = model.instance(1).unwrap();
    assert_eq!(spline.attribute("rational.name")?.as_str(), Some("r"));
    assert_refused(spline.attribute("name"), ErrorKind::NotFound, &format!("#1 {} {fault}", names[0]));
    let inserted = model.insert("rational+knotted", [("name", Parameter::Unset)]);
    assert_refused(inserted, ErrorKind::NotFound, &format!("rational+knotted {fault}"));
    Ok(())
}

#[test]
fn typed_parts_combine_where_the_schema_lets_them() -> Result<()> {
    let mut model = Model::new();
    let spline = model.add(Rational::new(2, 0.5).and::<Knotted>().with(Knotted::NAME, "k"))?;
    model.add(Edge::new(spline))?;
    model.add(Spline::new(1).and::<Bezier>())?;
    let written = ["#1=(KNOTTED('k')RATIONAL($,0.5)SPLINE(2));", "#2=EDGE(#1);", "#3=BEZIER(1);"];
    assert_eq!(records(&model), written);
    assert!(model.validate().is_valid());

    let message = "knotted+rational+spline: rational.weight needs a value; give it with `with`";
    assert_refused(model.add(Knotted::new(2).and::<Rational>()), ErrorKind::Value, message);
    let forbidden = model.add(Knotted::new(2).and::<Bezier>()).unwrap_err().to_string();
    assert!(forbidden.contains("spline does not allow the subtypes (bezier, knotted)"), "{forbidden}");
    assert_eq!(model.len(), 3);
    Ok(())
}
