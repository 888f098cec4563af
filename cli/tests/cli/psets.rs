//! `validate --psets` and `--pset-library`, with the embedded subset and its library.

use crate::support::Sandbox;

const LIBRARY: &str = include_str!("../../../ifc-generated/psets/ifc_core.ifc");

fn sandbox() -> Sandbox {
    let house = include_str!("../../../ifc-generated/examples/house.ifc").replace(".USERDEFINED.", "$");
    let faulty = house.replace("'FireRating'", "'FireRatnig'").replace("'Pset_Risk'", "'Pset_Rsik'");
    let subset = include_str!("../../../schemas/ifc_core/ifc_core.exp");
    let pages = ["IfcEvent", "IfcEventType", "IfcTypeProcess", "IfcActuatorType", "IfcTransportElementType"];
    let page = |name| std::fs::read(format!("{}/../schemas/ifc_core/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let sandbox = pages.iter().fold(Sandbox::new(), |it, name| it.with(&format!("core/{name}.md"), page(name)));
    sandbox
        .with("core/ifc_core.exp", subset)
        .with("house.ifc", house)
        .with("faulty.ifc", faulty)
        .with("own/a.ifc", LIBRARY)
}

#[test]
fn the_official_library_reserves_its_prefixes_and_ones_own_does_not() {
    let sandbox = sandbox();
    sandbox.run("validate faulty.ifc --schema core").ok();
    sandbox.run("validate house.ifc --schema core --psets").expect(2, "expressc fetch ifc4-psets");
    let own = sandbox.run("validate faulty.ifc --schema core --pset-library own --format json");
    assert_eq!((own.status, own.stdout.lines().count()), (Some(1), 1));
    assert!(own.stdout.contains("of #30 IfcWallType has no property FireRatnig; did you mean `FireRating`?"));

    let sandbox = sandbox.with("schemas/Pset_IFC4.ifc", LIBRARY);
    sandbox.run("validate house.ifc --schema core --psets").ok();
    assert_eq!(sandbox.run("validate faulty.ifc --schema core --psets --format json").stdout.lines().count(), 2);
    sandbox.run("validate faulty.ifc --schema core --psets --allow Pset_Rsik --skip Pset_WallCommon").ok();
}

#[test]
fn a_library_that_is_none_stops_the_check() {
    sandbox()
        .run("validate house.ifc --schema core --pset-library house.ifc")
        .expect(2, "holds no IfcPropertySetTemplate");
}

#[test]
fn a_property_with_no_name_has_one_finding() {
    let house = include_str!("../../../ifc-generated/examples/house.ifc").replace(".USERDEFINED.", "$");
    let sandbox = sandbox().with("unnamed.ifc", house.replace("'FireRating'", "$"));
    let plain = sandbox.run("validate unnamed.ifc --schema core --format json").findings();
    assert!(!plain.is_empty());
    assert_eq!(sandbox.run("validate unnamed.ifc --schema core --pset-library own --format json").findings(), plain);
}
