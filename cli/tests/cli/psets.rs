//! `validate --psets` and `--pset-library`, with the embedded subset and its library.

use crate::support::Sandbox;

const LIBRARY: &str = include_str!("../../../ifc-generated/psets/ifc_core.ifc");

pub fn sandbox() -> Sandbox {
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

#[test]
fn a_folder_gives_every_library_and_says_what_else_it_holds() {
    let sandbox =
        sandbox().with("mixed/a.STEP", LIBRARY).with("mixed/._a.ifc", [0, 5, 22, 7]).with("mixed/notes.txt", "");
    let run = sandbox.run("validate faulty.ifc --schema core --pset-library mixed");
    run.expect(1, "notes.txt is passed over");
    assert!(run.stdout.contains("FireRatnig"));
}

#[test]
fn one_fault_in_several_sets_is_one_group_that_says_what_was_expected() {
    let house = include_str!("../../../ifc-generated/examples/house.ifc").replace(".USERDEFINED.", "$");
    let house = house.replace("IFCLABEL('REI 60')", "IFCREAL(1.)").replace("IFCLABEL('Falling load')", "IFCREAL(2.)");
    let sandbox = sandbox()
        .with("twice.ifc", house.replace("NatureOfRisk", "FireRating"))
        .with("twice/a.ifc", LIBRARY.replace("NatureOfRisk", "FireRating"));
    let text = sandbox.run("validate twice.ifc --schema core --pset-library twice").stdout;
    assert!(text.starts_with("error[property]: FireRating is an IfcReal; it must be an IfcLabel\n"), "{text}");
    assert!(text.contains("= FireRating must be an IfcLabel (2 times)"), "{text}");
}
