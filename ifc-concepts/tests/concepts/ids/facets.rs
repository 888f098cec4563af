use super::*;

fn attribute(attributes: &str, name: &str, value: &str) -> String {
    format!("<attribute {attributes}><name>[{name}]</name><value>{value}</value></attribute>")
}

fn classified(system: &str, code: &str) -> String {
    format!("<classification><value>[{code}]</value><system>[{system}]</system></classification>")
}

fn part_of(attributes: &str, entity: &str) -> String {
    format!("<partOf {attributes}><entity><name>[{entity}]</name></entity></partOf>")
}

fn kind(predefined_type: &str) -> String {
    format!("<entity><name>[IFCWALL]</name><predefinedType>[{predefined_type}]</predefinedType></entity>")
}

#[test]
fn a_facet_selects_the_walls_that_meet_it_and_fails_the_others() {
    let own = |name: &str, value: &str| property("", "[Own]", &format!("[{name}]"), value);
    let material = |name: &str| format!("<material><value>[{name}]</value></material>");
    let on_deck = "<partOf><entity><name>[IFCBUILDINGSTOREY]</name><predefinedType>[Roof deck]</predefinedType></entity></partOf>";
    for (facet, meeting) in [
        (kind("SOLIDWALL"), &[1, 2][..]),
        (kind("Garden"), &[3]),
        (kind("USERDEFINED"), &[3]),
        (attribute("", "Name", "{<xs:pattern value='N.*'/><xs:pattern value='s'/>}"), &[1]),
        (attribute("", "Name", "{<xs:pattern value='N.*'/><xs:pattern value='s.*'/><xs:length value='5'/>}"), &[1, 2]),
        ("<attribute><name>[Tag]</name></attribute>".to_owned(), &[]),
        (property("dataType='IFCLABEL'", "[Pset_WallCommon]", "[FireRating]", "[REI 60]"), &[1]),
        (property("dataType='IFCTEXT'", "[Pset_WallCommon]", "[FireRating]", ""), &[]),
        (property("", "[Pset_WallCommon]", "[IsExternal]", "[true]"), &[1, 2]),
        (property("", "{<xs:pattern value='.*'/>}", "[FireRating]", ""), &[2]),
        (own("Width", "[0.0023]"), &[1]),
        (own("Width", "[0.002301]"), &[1]),
        (own("Width", "[0.002302]"), &[]),
        (own("Width", "{<xs:minInclusive value='0.0023'/><xs:maxInclusive value='0.0023'/>}"), &[1]),
        (own("Width", "{<xs:minInclusive value='0.00230001'/>}"), &[]),
        (own("Width", "{<xs:fractionDigits value='3'/>}"), &[]),
        (own("Count", "[4]"), &[1]),
        (own("Count", "[4.0]"), &[]),
        (own("Due", "{<xs:maxExclusive value='2026-03-02'/>}"), &[1]),
        (own("Due", "{<xs:maxExclusive value='2026-03-01'/>}"), &[]),
        (own("Uses", "[b]"), &[1]),
        (own("Blank", ""), &[]),
        (classified("Uni", "EF"), &[1]),
        (classified("Other", "21"), &[1, 2]),
        (classified("Other", "XX"), &[]),
        (material("Masonry"), &[1]),
        (material("Solid 240"), &[1]),
        (material("Oak"), &[2]),
        (part_of("", "IFCBUILDINGSTOREY"), &[1, 3]),
        (part_of("relation='IFCRELCONTAINEDINSPATIALSTRUCTURE'", "IFCBUILDINGSTOREY"), &[1]),
        (part_of("relation='IFCRELAGGREGATES'", "IFCWALL"), &[3]),
        (on_deck.to_owned(), &[1, 3]),
    ] {
        let others: Vec<_> = (1..=3).filter(|it| !meeting.contains(it)).collect();
        assert_eq!(failing(&on_walls(&specification(OF_WALLS, &facet))), others, "{facet}");
        let selecting = on_walls(&specification(&format!("{OF_WALLS}{facet}"), ""));
        assert_eq!(selecting.tallies()[0].applied, meeting.len(), "{facet}");
    }
}

#[test]
fn a_facet_may_be_optional_or_prohibited() {
    let (optional, prohibited) = ("cardinality='optional'", "cardinality='prohibited'");
    for (facet, expected) in [
        (attribute(optional, "Name", "[North]"), &[2][..]),
        (attribute(optional, "Tag", "[x]"), &[1]),
        (attribute(prohibited, "Name", "[North]"), &[1]),
        (property(optional, "[Pset_WallCommon]", "[FireRating]", "[REI 60]"), &[2]),
        (property(optional, "[Own]", "[Blank]", "[x]"), &[]),
        (property(prohibited, "{<xs:pattern value='.*'/>}", "[Width]", ""), &[1]),
        (format!("<material {optional}><value>[Oak]</value></material>"), &[1]),
        (part_of(prohibited, "IFCWALL"), &[3]),
    ] {
        assert_eq!(failing(&on_walls(&specification(OF_WALLS, &facet))), expected, "{facet}");
    }
}

#[test]
fn a_specification_may_be_required_optional_or_prohibited() {
    for (occurs, entity, expected, line) in [
        ("", "IFCWALL", &[][..], "met: \"S\" applied to 3 instances, 3 passed"),
        ("", "IFCSPACE", &[0], "not met: \"S\" applied to nothing"),
        ("minOccurs='0'", "IFCSPACE", &[], "met: \"S\" applied to nothing"),
        ("minOccurs='0' maxOccurs='0'", "IFCSPACE", &[], "met: \"S\" applied to nothing"),
        ("minOccurs='0' maxOccurs='0'", "IFCWALL", &[1, 2, 3], "not met: \"S\" applied to 3 instances, 0 passed"),
    ] {
        let text = specification(&OF_WALLS.replace("IFCWALL", entity), "");
        let report = on_walls(&text.replace("<applicability", &format!("<applicability {occurs}")));
        assert_eq!((&*failing(&report), &*report.tallies()[0].to_string()), (expected, line));
    }
}

#[test]
fn a_finding_says_what_was_asked_and_found_and_what_nearly_passed() {
    let ratings = "{<xs:enumeration value='REI 60'/><xs:enumeration value='REI 90'/>}";
    for (facet, because) in [
        (
            property("", "[Pset_WallCommon]", "[FireRating]", ratings),
            "FireRating in Pset_WallCommon is 'REI 30'; it must be one of REI 60, REI 90",
        ),
        (attribute("", "Name", "[north]"), "Name is 'North'; it must be 'north' (the letter case differs)"),
        (
            property("", "[Own]", "[IsExternal]", ""),
            "Own has no property IsExternal, which must be set (it has IsExternal in 'Pset_WallCommon', but that is another set)",
        ),
        (
            property("", "[own]", "[Width]", ""),
            "it has no set own, in which Width must be set (it has Width in 'Own', but the letter case differs)",
        ),
        (
            property("", "[Own]", "[Width]", "[2.3]"),
            "Width in Own is 0.0023 in SI units (written 2.3); it must be 2.3 (that holds in the model's own unit, but an IDS is in SI units)",
        ),
        (
            property("dataType='IFCREAL'", "[Own]", "[Count]", ""),
            "Count in Own is an IfcInteger, 4; it must be an IFCREAL",
        ),
        (
            "<material cardinality='prohibited' instructions='Leave it out'/>".to_owned(),
            "its material is 'Solid 240', which is prohibited (instructions: \"Leave it out\")",
        ),
    ] {
        let report = on_walls(&specification(OF_WALLS, &facet));
        assert_eq!(report.findings()[0].because.as_deref(), Some(because));
    }
}

#[test]
fn a_value_with_no_form_in_si_gets_no_verdict() {
    let ids = read(&specification(OF_WALLS, &property("cardinality='optional'", "[Own]", "[Width]", "[1]"))).unwrap();
    let report = check(&ids, &model(&SUBSET, &WALLS.replace(".MILLI.", ".TINY.")));
    assert_eq!(report.findings().iter().map(|it| it.kind).collect::<Vec<_>>(), [FindingKind::NotEvaluated]);
    assert_eq!((report.tallies()[0].passed, report.tallies()[0].is_met), (2, None));
}

#[test]
fn wholes_in_a_long_ring_end() {
    let link = |it: u64| {
        format!("#{it}=IFCWALL(@,$,$,$,$,$,$,$);#{}=IFCRELAGGREGATES(@,$,$,#{},(#{it}));", it + 5000, it % 2000 + 1)
    };
    let ring = model(&SUBSET, &(1..=2000).map(link).collect::<String>());
    let ids = read(&specification(OF_WALLS, &part_of("cardinality='prohibited'", "IFCSPACE"))).unwrap();
    assert_eq!(check(&ids, &ring).tallies()[0].passed, 2000);
}

#[test]
#[ignore = "needs the corpus"]
fn an_occurrence_of_ifc2x3_is_known_by_its_type() {
    let model = model(
        &load("../shared/corpus/mirror/IFC2X3.exp"),
        "#1=IFCFLOWTERMINAL(@,$,$,$,$,$,$); #2=IFCFLOWTERMINAL(@,$,$,$,$,$,$); #3=IFCFLOWTERMINAL(@,$,$,$,$,$,$);
         #4=IFCAIRTERMINALTYPE(@,'A',$,$,$,$,$,$,.GRILLE.); #5=IFCRELDEFINESBYTYPE(@,$,$,(#1),#4);
         #6=IFCLAMPTYPE(@,'L',$,$,$,$,$,$,.FLUORESCENT.); #7=IFCRELDEFINESBYTYPE(@,$,$,(#2),#6);",
    );
    let grille = kind("GRILLE").replace("IFCWALL", "IFCAIRTERMINAL");
    let all = OF_WALLS.replace("IFCWALL", "IFCFLOWTERMINAL");
    assert_eq!(failing(&check(&read(&specification(&all, &grille)).unwrap(), &model)), [2, 3]);
    assert_eq!(failing(&check(&read(&specification(&grille, "<material/>")).unwrap(), &model)), [1]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_space_heater_of_ifc2x3_is_a_terminal_or_what_its_type_implies() {
    let model = model(
        &load("../shared/corpus/mirror/IFC2X3.exp"),
        "#1=IFCFLOWTERMINAL(@,$,$,$,$,$,$); #2=IFCENERGYCONVERSIONDEVICE(@,$,$,$,$,$,$); #3=IFCFLOWSEGMENT(@,$,$,$,$,$,$);
         #4=IFCSPACEHEATERTYPE(@,'H',$,$,$,$,$,$,.CONVECTOR.); #5=IFCRELDEFINESBYTYPE(@,$,$,(#1,#2,#3),#4);",
    );
    let heaters = read(&specification(&OF_WALLS.replace("IFCWALL", "IFCSPACEHEATER"), "<material/>")).unwrap();
    assert_eq!(failing(&check(&heaters, &model)), [1, 2]);
}

#[test]
fn a_range_holds_all_the_values_of_a_property() {
    let because = |record: &str, range: &str| {
        let records = format!(
            "#1=IFCWALL(@,$,$,$,$,$,$,$); #2={record}; #3=IFCPROPERTYSET(@,'Own',$,(#2));
             #4=IFCRELDEFINESBYPROPERTIES(@,$,$,(#1),#3);"
        );
        let ids = read(&specification(OF_WALLS, &property("", "[Own]", "[Load]", &format!("{{{range}}}")))).unwrap();
        check(&ids, &model(&SUBSET, &records)).findings().iter().filter_map(|it| it.because.clone()).collect::<String>()
    };
    let list = "IFCPROPERTYLISTVALUE('Load',$,(IFCREAL(3.),IFCREAL(6.)),$)";
    let bounded = |lower: &str, upper: &str| format!("IFCPROPERTYBOUNDEDVALUE('Load',$,{upper},{lower},$,$)");
    let (above_2, up_to_5) = ("<xs:minExclusive value='2'/>", "<xs:maxInclusive value='5'/>");
    let (three, five) = ("IFCREAL(3.)", "IFCREAL(5.)");
    for (record, range, expected) in [
        (list, above_2, ""),
        (list, "<xs:enumeration value='6'/>", ""),
        (list, up_to_5, "Load in Own is 3, 6; each must be at most 5"),
        (&bounded(three, five), &format!("{above_2}{up_to_5}"), ""),
        (&bounded("IFCREAL(2.)", five), above_2, "Load in Own is 2, 5; each must be more than 2"),
        (&bounded(three, "$"), above_2, ""),
        (&bounded(three, "$"), up_to_5, "Load in Own is 3, with no upper bound; it must be at most 5"),
        (&bounded("$", five), above_2, "Load in Own is 5, with no lower bound; it must be more than 2"),
    ] {
        assert_eq!(because(record, range), expected, "{record} {range}");
    }
}
