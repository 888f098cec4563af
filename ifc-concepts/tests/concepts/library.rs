use std::sync::LazyLock;

use express_runtime::{FindingKind, Report, Schema, ValidateOptions};
use ifc_concepts::PropertyLibrary;

use crate::{in_repository, load, model, source};

static SUBSET: LazyLock<Schema> = LazyLock::new(|| load("schemas/ifc_core"));

const OWN: &str = "
#1=IFCPROPERTYSETTEMPLATE(@,'Acme_Parapet',$,.PSET_TYPEDRIVENOVERRIDE.,'IfcWall/PARAPET, IfcWall/Garden',(#2,#3,#4,#5,#6));
#2=IFCSIMPLEPROPERTYTEMPLATE(@,'Height',$,.P_BOUNDEDVALUE.,' IfcLengthMeasure',$,$,$,$,$,$);
#3=IFCSIMPLEPROPERTYTEMPLATE(@,'Anything',$,.P_SINGLEVALUE.,$,$,$,$,$,$,$);
#4=IFCSIMPLEPROPERTYTEMPLATE(@,'Coping',$,.P_REFERENCEVALUE.,'IfcMaterial',$,$,$,$,$,$);
#5=IFCCOMPLEXPROPERTYTEMPLATE(@,'Rail',$,$,.P_COMPLEX.,(#2));
#6=IFCSIMPLEPROPERTYTEMPLATE(@,'Load',$,.P_TABLEVALUE.,'IfcLengthMeasure','IfcForceMeasure',$,$,$,$,$);
#7=IFCPROPERTYSETTEMPLATE(@,'Acme_Anywhere',$,$,$,$);
#8=IFCPROPERTYSETTEMPLATE(@,'Acme_Catalogue',$,.PSET_TYPEDRIVENONLY.,'IfcElement',(#3));
#9=IFCPROPERTYSETTEMPLATE(@,'Pset_WallCommon',$,$,$,(#3));
#10=IFCPROPERTYSETTEMPLATE(@,'Acme_Service',$,.PSET_TYPEDRIVENOVERRIDE.,'IfcWallType',(#3));
#11=IFCPROPERTYSETTEMPLATE(@,'Acme_Stock',$,$,'IfcWallType',(#3));
#12=IFCPROPERTYSETTEMPLATE(@,'Acme_Amounts',$,.QTO_OCCURRENCEDRIVEN.,'IfcWall',(#3));";

const WALL: &str = "IFCWALL(@,$,$,$,$,$,$,$)";
const PARAPET: &str = "IFCWALL(@,$,$,$,$,$,$,.PARAPET.)";
const WALL_TYPE: &str = "IFCWALLTYPE(@,'T',$,$,$,$,$,$,.PARAPET.)";
const EVENT: &str = "IFCEVENT(@,$,$,$,$,$,$,$,$,$)";
const ANYTHING: &str = "IFCPROPERTYSINGLEVALUE('Anything',$,IFCREAL(1.),$)";

fn check(owner: &str, set: &str, property: &str, options: &ValidateOptions<'_>) -> Report {
    static LIBRARY: LazyLock<PropertyLibrary> = LazyLock::new(|| {
        let official = PropertyLibrary::new(&SUBSET).with_official(in_repository("ifc-generated/psets/ifc_core.ifc"));
        official.unwrap().with_source(source(OWN)).unwrap()
    });
    let set = match set.split_once(' ') {
        Some((name, method)) => format!("IFCELEMENTQUANTITY(@,'{name}',$,{method},(#3))"),
        None => format!("IFCPROPERTYSET(@,'{set}',$,(#3))"),
    };
    let records = format!("#1={owner}; #2={set}; #3={property}; #4=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#2);");
    let mut report = Report::default();
    LIBRARY.check(&model(&SUBSET, &records), options, &mut report).unwrap();
    report
}

#[test]
fn each_departure_is_one_finding_that_names_the_owner() {
    let length = "IFCQUANTITYLENGTH('Length',$,$,1.,$)";
    for (owner, set, property, text) in [
        (WALL, "Pset_WallComon", ANYTHING, "is not defined; did you mean `Pset_WallCommon`?"),
        (EVENT, "Pset_WallCommon", ANYTHING, "Pset_WallCommon is for IfcWall"),
        (WALL, "Acme_Parapet", ANYTHING, "PARAPET or Garden, and this one has none"),
        (WALL, "Acme_Catalogue", ANYTHING, "is for types"),
        (WALL_TYPE, "Qto_WallBaseQuantities 'BaseQuantities'", length, "is for occurrences"),
        (WALL, "Qto_WallBaseQuantities $", length, "MethodOfMeasurement is unset"),
        (WALL, "Qto_WallBaseQuantities 'BaseQuantities'", "IFCQUANTITYAREA('Length',$,$,1.,$)", "an IfcQuantityLength"),
        (WALL, "Pset_WallCommon", "IFCPROPERTYSINGLEVALUE('FireRatnig',$,$,$)", "did you mean `FireRating`?"),
        (WALL, "Pset_WallCommon", "IFCPROPERTYSINGLEVALUE('IsExternal',$,IFCLABEL('no'),$)", "must be an IfcBoolean"),
        (WALL, "Pset_WallCommon", "IFCPROPERTYSINGLEVALUE('Status',$,$,$)", "must be an IfcPropertyEnumeratedValue"),
        (WALL, "Pset_WallCommon", "IFCPROPERTYENUMERATEDVALUE('Status',$,(IFCLABEL('New')),$)", "did you mean `NEW`?"),
        (PARAPET, "Acme_Parapet", "IFCPROPERTYBOUNDEDVALUE('Height',$,IFCREAL(1.),$,$,$)", "an IfcLengthMeasure"),
        (PARAPET, "Acme_Parapet", "IFCPROPERTYREFERENCEVALUE('Coping',$,$,#1)", "must refer to an IfcMaterial"),
        (PARAPET, "Acme_Parapet", "IFCCOMPLEXPROPERTY('Rail',$,'U',(#3))", "Acme_Parapet.Rail of #1 IfcWall has no"),
        (
            PARAPET,
            "Acme_Parapet",
            "IFCPROPERTYTABLEVALUE('Load',$,(IFCLENGTHMEASURE(1.)),(IFCREAL(1.)),$,$,$,$)",
            "IfcForceMeasure",
        ),
    ] {
        let report = check(owner, set, property, &ValidateOptions::new());
        let [finding] = report.findings() else { panic!("{set} with {property}: {:?}", report.findings()) };
        assert_eq!(finding.kind, FindingKind::Property);
        assert!(finding.to_string().contains(text) && finding.message.contains("#1 Ifc"), "{finding}");
    }
}

#[test]
fn what_fits_or_falls_in_a_gap_is_no_finding() {
    for (owner, set, property) in [
        (WALL, "Mine", ANYTHING),
        (WALL, "Pset_WallCommon", ANYTHING),
        (EVENT, "Acme_Anywhere", ANYTHING),
        (WALL_TYPE, "Acme_Parapet", ANYTHING),
        (WALL_TYPE, "Acme_Catalogue", ANYTHING),
        ("IFCWALL(@,$,$,'garden',$,$,$,.USERDEFINED.)", "Acme_Parapet", ANYTHING),
        ("IFCSOMETHINGELSE()", "Pset_WallCommon", ANYTHING),
        (PARAPET, "Acme_Parapet", "IFCPROPERTYBOUNDEDVALUE('Height',$,IFCPOSITIVELENGTHMEASURE(1.),$,$,$)"),
    ] {
        assert_eq!(check(owner, set, property, &ValidateOptions::new()).findings(), [], "{set} on {owner}");
    }
}

#[test]
fn findings_are_waived_by_set_or_by_property() {
    for (rule, waived) in [("Pset_Risk", 1), ("pset_risk.Anything", 1), ("Pset_Risk.RiskType", 0)] {
        let report = check(EVENT, "Pset_Risk", ANYTHING, &ValidateOptions::new().allow(rule));
        assert_eq!((report.waived(), report.findings().len()), (waived, 1 - waived));
    }
}

#[test]
fn a_damaged_library_is_refused() {
    for (records, text) in [
        (
            "#1=IFCPROPERTYSETTEMPLATE(@,'A',$,$,$,(#2)); #2=IFCCOMPLEXPROPERTYTEMPLATE(@,'B',$,$,$,(#2));",
            "cycle, or nest more than 15 deep",
        ),
        ("#1=IFCPROPERTYSETTEMPLATE(@,'A',$,$,$,(#2));", "#2, which does not exist"),
        ("#1=IFCPROPERTYSETTEMPLATE(@,$,$,$,$,$);", "no Name"),
        ("#1=IFCPROPERTYSETTEMPLATE(@,'A');", "too few values"),
        ("#1=IFCPROPERTYSETTEMPLATE(@,'A',(;", "cannot be read whole"),
    ] {
        let error = PropertyLibrary::new(&SUBSET).with_source(source(records)).unwrap_err().to_string();
        assert!(error.contains(text), "{error}");
    }
}

#[test]
fn a_set_for_a_type_is_overridden_only_if_its_template_allows_it() {
    assert_eq!(check(WALL, "Acme_Service", ANYTHING, &ValidateOptions::new()).findings(), []);
    assert!(!check(WALL, "Acme_Stock", ANYTHING, &ValidateOptions::new()).is_valid());
    assert!(!check(EVENT, "Acme_Service", ANYTHING, &ValidateOptions::new()).is_valid());
}

#[test]
fn a_faulty_template_is_not_blamed_on_the_model() {
    let report = check(WALL, "Acme_Amounts $", "IFCQUANTITYLENGTH('Anything',$,$,1.,$)", &ValidateOptions::new());
    assert_eq!(report.findings().iter().map(|it| it.kind).collect::<Vec<_>>(), [FindingKind::NotEvaluated]);
}

#[test]
#[ignore = "needs the corpus"]
fn the_official_libraries_are_mended_and_histories_go_by_their_objects() {
    let histories = "#1=IFCPROPERTYSETTEMPLATE(@,'Running',$,$,'IfcFan[PerformanceHistory]',$);";
    let history_of = |object: &str| {
        format!("IFCPERFORMANCEHISTORY(@,'H',$,$,$,'a',$); #8={object}; #9=IFCRELASSIGNSTOCONTROL(@,$,$,(#8),$,#1)")
    };
    let typed = |owner: &str, its_type: &str| {
        format!("{owner}(@,$,$,$,$,$,$); #8={its_type}; #9=IFCRELDEFINESBYTYPE(@,$,$,(#1),#8)")
    };
    let fan = |kind: &str| format!("IFCFAN(@,$,$,$,$,$,$,.{kind}.)");
    let old_fan = |kind: &str| typed("IFCFLOWMOVINGDEVICE", &format!("IFCFANTYPE(@,'T',$,$,$,$,$,$,.{kind}.)"));
    let phase = |value: &str| format!("#3=IFCPROPERTYENUMERATEDVALUE('LifeCyclePhase',$,(IFCLABEL('{value}')),$);");
    let ifc4 = [
        (fan("CENTRIFUGALRADIAL"), "Pset_FanCentrifugal", String::new(), true),
        (fan("TUBEAXIAL"), "Pset_FanCentrifugal", String::new(), false),
        (WALL.to_owned(), "Pset_EnvironmentalImpactIndicators", phase("Production"), true),
        (WALL.to_owned(), "Pset_EnvironmentalImpactIndicators", phase("production"), false),
        (history_of(&fan("TUBEAXIAL")), "Running", String::new(), true),
        (history_of(WALL), "Running", String::new(), false),
    ];
    let ifc2x3 = [
        (old_fan("CENTRIFUGALRADIAL"), "Pset_FlowMovingDeviceFanCentrifugal", String::new(), true),
        (old_fan("TUBEAXIAL"), "Pset_FlowMovingDeviceFanCentrifugal", String::new(), false),
    ];
    for (release, cases) in [("IFC4", &ifc4[..]), ("IFC2X3", &ifc2x3)] {
        let schema = load(&format!("../shared/corpus/mirror/{release}.exp"));
        let official = PropertyLibrary::new(&schema)
            .with_official(in_repository(&format!("../shared/corpus/mirror/Pset_{release}.ifc")));
        let library = official.unwrap().with_source(source(histories)).unwrap();
        for (owner, set, property, is_valid) in cases {
            let records = format!(
                "#1={owner}; #2=IFCPROPERTYSET(@,'{set}',$,(#3)); {property} #4=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#2);"
            );
            let mut report = Report::default();
            library.check(&model(&schema, &records), &ValidateOptions::new(), &mut report).unwrap();
            assert_eq!(report.is_valid(), *is_valid, "{records}");
        }
    }
}

#[test]
fn templates_may_nest_as_deep_as_the_message_says() {
    let nested = |depth: usize| {
        let complex = |id| format!("#{id}=IFCCOMPLEXPROPERTYTEMPLATE(@,'C',$,$,.P_COMPLEX.,(#{}));", id + 1);
        let records = format!(
            "#1=IFCPROPERTYSETTEMPLATE(@,'Deep',$,$,$,(#2));{}#{}=IFCSIMPLEPROPERTYTEMPLATE(@,'S',$,$,$,$,$,$,$,$,$);",
            (2..depth + 2).map(complex).collect::<String>(),
            depth + 2
        );
        PropertyLibrary::new(&SUBSET).with_source(source(&records)).err().map(|error| error.to_string())
    };
    assert_eq!(nested(15), None);
    assert!(nested(16).unwrap().contains("nest more than 15 deep, which is the limit"));
}

/// At these sizes, work for each pair of names, or of an owner and a property, would seem to hang.
#[test]
fn many_undefined_names_are_each_one_finding() {
    let each = |count: usize, record: &dyn Fn(usize) -> String| (1..=count).map(record).collect::<String>();
    let count = |library: PropertyLibrary, records: &str| {
        let mut report = Report::default();
        library.check(&model(&SUBSET, records), &ValidateOptions::new(), &mut report).unwrap();
        report.findings().len()
    };
    let official =
        || PropertyLibrary::new(&SUBSET).with_official(in_repository("ifc-generated/psets/ifc_core.ifc")).unwrap();

    let templates = each(4000, &|at| format!("#{at}=IFCPROPERTYSETTEMPLATE(@,'Pset_Known{at}',$,$,$,$);"));
    let sets = each(4000, &|at| format!("#{at}=IFCPROPERTYSET(@,'Pset_Unknown{at}',$,(#9000));"));
    assert_eq!(count(official().with_source(source(&templates)).unwrap(), &format!("{sets}#9000={ANYTHING};")), 4000);

    let pairs = each(20_000, &|at| format!("#{at}0={WALL};#{at}1=IFCPROPERTYSINGLEVALUE('P{at}',$,$,$);"));
    let all = |digit: u8| each(20_000, &|at| format!(",#{at}{digit}")).split_off(1);
    let (walls, properties) = (all(0), all(1));
    let shared = format!(
        "{pairs}#1=IFCPROPERTYSET(@,'Pset_WallCommon',$,({properties}));#2=IFCRELDEFINESBYPROPERTIES(@,$,$,({walls}),#1);"
    );
    assert_eq!(count(official(), &shared), 20_000);
}
