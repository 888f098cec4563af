//! One module for several schemas, and handles of one module on a model of another.

use express_runtime::{ErrorKind, OpenOptions, Source};
use model_tests::depot::*;
use model_tests::{depot1, depot2, releases};

use crate::{assert_refused, file, records};

const FIRST: &str = "#1=KEEPER('Ann');\n#2=DAY(40);\n#3=CRATE('c',#1,.POOR.,#2,4,2.5,0.,'dry');\n#4=LOAN(#3);\n\
    #5=SENSOR(COUNT(1.5));\n#6=NAMED_PLACE('Yard');\n#7=FINE_GAUGE(1.,2.,3);";
const SECOND: &str = "#1=KEEPER('Ann');\n#3=CRATE(.BEST.,'c',$,'May',7.,'red',$,2,#1);\n#4=LOAN(#3);\n\
    #5=SENSOR(FLAG(.T.));\n#6=NAMED_PLACE('North','Yard');\n#7=AUDIT(#3);";

fn both() -> [Model; 2] {
    [("DEPOT1", FIRST), ("depot2 { 1 }", SECOND)].map(|(schema, text)| Model::from_bytes(file(schema, text)).unwrap())
}

fn the_crate(model: &Model) -> Crate<'_> {
    model.by_id::<Crate>(3).unwrap()
}

#[test]
fn the_header_chooses_the_schema_and_its_rules() {
    let [first, second] = both();
    assert_eq!(
        [first.schema().name(), second.schema().name(), Model::new().schema().name()],
        ["depot1", "depot2", "depot2"]
    );
    assert_eq!(first.validate().findings()[0].rule.as_deref(), Some("crate.has_weight"));
    assert_eq!(first.validate().findings(), depot1::Model::from_bytes(first.to_bytes()).unwrap().validate().findings());
    assert!(second.validate().is_valid());

    let refusal = "the file is written for OTHER, and these bindings are for depot1, depot2";
    assert_refused(Model::from_bytes(file("OTHER", FIRST)), ErrorKind::Schema, refusal);
    assert_eq!(Model::from_bytes(file("DEPOT1_RC2", FIRST)).unwrap().schema().name(), "depot1");
    let chosen = Model::read_as("DEPOT1", Source::from_bytes(file("OTHER", FIRST)).unwrap(), &OpenOptions::new());
    assert_eq!(the_crate(&chosen.unwrap()).code().unwrap(), "c");
    assert_refused(Model::for_schema("x"), ErrorKind::Schema, "these bindings are for depot1, depot2, not for x");
}

#[test]
fn the_namespace_chooses_the_release_of_xml() {
    let xml = |namespace: &str| format!("<ifcXML xmlns='{namespace}'><IfcWall id='i1' Name='North'/></ifcXML>");
    for (namespace, schema) in [
        ("http://www.iai-tech.org/ifcXML/IFC2x3/FINAL", "IFC2X3"),
        ("http://www.iai-international.org/ifcXML/IFC2x2/FINAL", "IFC2X3"),
        ("http://www.buildingsmart-tech.org/ifcXML/IFC4/final", "IFC4"),
        ("http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1", "IFC4"),
        ("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2", "IFC4X3_ADD2"),
        ("http://www.buildingsmart-tech.org/ifcXML/IFC4x3/final", "IFC4X3_ADD2"),
    ] {
        let model = releases::Model::from_bytes(xml(namespace)).unwrap();
        assert_eq!(model.schema().name(), schema, "{namespace}");
        assert_eq!(model.by_id::<releases::IfcWall>(1).unwrap().name().unwrap(), "North");
    }
    let other = releases::Model::from_bytes(xml("http://example.org/IFC5"));
    assert_eq!(other.unwrap_err().kind(), ErrorKind::Schema);
}

#[test]
fn an_attribute_that_moved_is_found() {
    let models = both();
    for (model, weight) in models.iter().zip([0.0, 7.0]) {
        let (it, loan) = (the_crate(model), model.by_id::<Loan>(4).unwrap());
        assert_eq!(it.code().unwrap(), "c");
        assert_eq!(model.by_id::<Keeper>(1).unwrap().nick_name().unwrap(), "Ann");
        assert_eq!([it.weight().unwrap(), it.upcast::<Item>().weight().unwrap()], [Some(weight); 2]);
        assert_eq!([loan.target().unwrap().id(), loan.upcast::<Link>().target().unwrap().id()], [3, 3]);
        assert_eq!(it.links().collect::<Vec<_>>(), [loan]);
        assert_eq!(model.find(Item::WEIGHT, weight).map(|it| it.id()), Some(3));
    }
}

#[test]
fn a_type_that_changed_holds_the_values_of_both() {
    let [first, second] = both();
    let (old, new) = (the_crate(&first), the_crate(&second));
    assert_eq!([old.pieces().unwrap(), new.pieces().unwrap()], [2.5, 2.0]);
    assert_eq!([old.quality().unwrap(), new.quality().unwrap()], [Grade::Poor, Grade::Best]);
    assert!(matches!(old.note().unwrap(), Some(Remark::Label(text)) if text == "dry"));
    assert!(matches!(new.note().unwrap(), Some(Remark::Keeper(_))));
    assert_eq!(old.bought().unwrap().unwrap().as_instance(), first.instance(2));
    assert_eq!(new.bought().unwrap().unwrap().as_str(), Some("May"));
    let last = [&first, &second].map(|model| model.by_id::<Sensor>(5).unwrap().last().unwrap());
    assert_eq!(last, [Reading::Count(Count(1.5)), Reading::Flag(Flag(true))]);
}

#[test]
fn an_attribute_that_became_optional_is_an_option() {
    let owners = both().map(|model| the_crate(&model).owner().unwrap().map(|it| it.id()));
    assert_eq!(owners, [Some(1), None]);
}

#[test]
fn what_a_schema_lacks_is_absent() {
    let [first, second] = both();
    assert!(the_crate(&first).helpers().unwrap().is_none());
    assert_eq!([&first, &second].map(|model| the_crate(model).audits().count()), [0, 1]);
    assert_refused(the_crate(&first).colour(), ErrorKind::Absent, "#3: depot1 has no attribute crate.colour");
    assert_eq!([&first, &second].map(|model| the_crate(model).shelf().unwrap()), [Some(4), None]);
    assert_eq!([&first, &second].map(|it| [it.all::<Stock>().count(), it.all::<Goods>().count()]), [[1, 1], [1, 0]]);
}

#[test]
fn a_namesake_is_not_taken_for_an_absent_attribute() {
    let names = both().map(|model| {
        let place = model.by_id::<NamedPlace>(6).unwrap();
        (place.name().unwrap().map(String::from), String::from(place.upcast::<Named>().name().unwrap()))
    });
    assert_eq!(names, [(None, "Yard".to_owned()), (Some("North".to_owned()), "Yard".to_owned())]);
}

#[test]
fn one_program_writes_each_schema() {
    let written = ["depot1", "depot2"].map(|schema| {
        let mut model = Model::for_schema(schema).unwrap();
        let it = model.add(Crate::new(Grade::Good, "c", 2.0).with(Item::WEIGHT, 1.0)).unwrap();
        model.set(it, Crate::NOTE, Label::new("dry")).unwrap();
        model.add(Loan::new(it)).unwrap();
        records(&model).concat()
    });
    assert_eq!(written[0], "#1=CRATE('c',$,.GOOD.,$,$,2.,1.,'dry');#2=LOAN(#1);");
    assert_eq!(written[1], "#1=CRATE(.GOOD.,'c',$,$,1.,$,$,2,LABEL('dry'));#2=LOAN(#1);");
}

#[test]
fn writing_what_a_schema_lacks_is_refused() {
    let [mut model, mut second] = both();
    let (it, ann, before) = (the_crate(&model).key(), model.by_id::<Keeper>(1).unwrap().key(), model.to_bytes());
    let refusals = [
        (model.add(Audit::new(it)).map(drop), "depot1 has no entity audit"),
        (model.set(it, Item::COLOUR, "red"), "#3: depot1 has no attribute crate.colour"),
        (model.push(it, Item::HELPERS, ann), "#3: depot1 has no attribute crate.helpers"),
        (model.unset(it, Item::OWNER), "#3: crate.owner: depot1 requires a value"),
        (
            model.set(it, Item::QUALITY, Grade::Best),
            "#3: crate.quality: depot1 declares grade, which cannot hold .BEST.",
        ),
        (model.set(it, Item::BOUGHT, "May"), "#3: crate.bought: depot1 declares day, which cannot hold a string"),
        (model.set(it, Crate::NOTE, ann), "#3: crate.note: depot1 declares label, which cannot hold #1 keeper"),
        (
            model.add(Sensor::new(Flag(true))).map(drop),
            "sensor.last: depot1 declares reading, which cannot hold a value of FLAG",
        ),
    ];
    refusals.into_iter().for_each(|(result, message)| assert_refused(result, ErrorKind::Absent, message));
    assert_eq!(model.to_bytes(), before);

    let refusal = "#3: crate.pieces: depot2 declares count, which cannot hold 2.5";
    assert_refused(second.set(the_crate(&second).key(), Crate::PIECES, 2.5), ErrorKind::Absent, refusal);
    let refusal = "#3 crate is in a model of depot1, and cannot be imported into one of depot2";
    assert_refused(second.import(the_crate(&model)), ErrorKind::Schema, refusal);
}

#[test]
fn an_optional_set_starts_and_ends_unset() {
    let [_, mut model] = both();
    let (it, ann, before) = (the_crate(&model).key(), model.by_id::<Keeper>(1).unwrap().key(), model.to_bytes());
    model.push(it, Item::HELPERS, ann).unwrap();
    assert!(records(&model)[1].contains("'red',(#1),2"));
    assert!(model.take(it, Item::HELPERS, ann).unwrap() && the_crate(&model).helpers().unwrap().is_none());
    assert_eq!(model.to_bytes(), before);
}

#[test]
fn an_untyped_instance_binds_to_any_module_by_name() {
    let model = depot1::Model::from_bytes(file("DEPOT1", FIRST)).unwrap();
    let instance = model.instance(3).unwrap();
    assert!(instance.is::<depot2::Crate>() && instance.is::<Stock>() && !instance.is::<depot2::Keeper>());
    let it = instance.downcast::<depot2::Crate>().unwrap();
    assert_eq!((it.code().unwrap().as_str(), it.weight().unwrap()), ("c", Some(0.0)));
    assert_eq!(
        [it.colour().unwrap_err().kind(), it.quality().unwrap_err().kind()],
        [ErrorKind::Absent, ErrorKind::Value]
    );

    let [_, second] = both();
    let foreign = second.instance(3).unwrap().downcast::<depot1::Crate>().unwrap();
    assert_eq!(depot1::rules::crate_::has_weight(foreign).unwrap_err().kind(), ErrorKind::Schema);
}

#[test]
fn ordering_and_printing_hide_no_accessor() {
    let [first, _] = both();
    let gauge = first.by_id::<FineGauge>(7).unwrap();
    assert_eq!([gauge.min().unwrap(), gauge.max().unwrap()], [1.0, 2.0]);
    assert_eq!(gauge.to_string().unwrap(), Some(3));
}
