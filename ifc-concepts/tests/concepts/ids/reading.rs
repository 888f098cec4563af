use express_runtime::Severity;
use ifc_concepts::PropertyLibrary;

use super::*;
use crate::in_repository;

#[test]
fn an_undeclared_prefix_is_found_after_a_comment_that_starts_like_its_end() {
    let text = "<!--><a --><ids><specifications><specification name='S' ifcVersion='IFC4'><applicability><entity><name>
        <xs:restriction><xs:pattern value='IFCWALL'/></xs:restriction></name></entity></applicability></specification>
        </specifications></ids>";
    let warnings = format!("{:?}", Ids::from_bytes("t.ids", text.as_bytes()).unwrap().warnings());
    assert!(warnings.contains("1:16: the namespace of the prefix `xs`"), "{warnings}");
}

#[test]
fn slips_of_form_are_located_warnings_and_change_no_verdict() {
    let draft = "\n<?xml version='1.0'?>\n<IDS><info><title>T</title><author>The client</author></info><specifications>
        <specification name='S' ifcVersion='IFC4X3' minOccurs='0' maxOccurs='unbounded'>
        <applicability><Entity><name>IfcWall</name></Entity></applicability>
        <requirements><property measure='IfcLabel' minOccurs='0' maxOccurs='1'>
        <propertyset><simpleValue>Pset_WallCommon</simpleValue></propertyset><name><simpleValue>FireRating</simpleValue></name>
        <value><xs:restriction><xs:pattern value='REI [69]0'/></xs:restriction></value>
        </property></requirements></specification></specifications></IDS>";
    let ids = Ids::from_bytes("t.ids", draft.as_bytes()).unwrap();
    assert_eq!(failing(&check(&ids, &model(&SUBSET, WALLS))), [2]);
    let warnings = format!("{:#?}", ids.warnings());
    for text in [
        "3:1: the namespace of an IDS",
        "3:5: the namespace of the prefix `xs`",
        "3:28: the author",
        "4:9: ifcVersion",
        "5:32: IDS 1.0 writes `IfcWall` as `IFCWALL`",
        "6:23: `measure`",
        "7:78: `name` is an earlier draft's",
    ] {
        assert!(warnings.contains(text), "{text} in {warnings}");
    }
}

#[test]
fn what_is_not_understood_is_never_met_in_silence() {
    for (applicability, requirements, warning) in [
        (
            OF_WALLS,
            "<atribute/>",
            "the element `atribute` of requirements is not understood; did you mean `attribute`?",
        ),
        (OF_WALLS, "<material cardinalty='prohibited'/>", "did you mean `cardinality`?"),
        (OF_WALLS, "<material><value>{<xs:enumerate value='a'/>}</value></material>", "`enumerate`"),
        (OF_WALLS, "<attribute><nmae>[Name]</nmae></attribute>", "did you mean `name`?"),
        ("<material/><entiti/>", "<material cardinality='prohibited'/>", "`entiti`"),
    ] {
        let ids = read(&specification(applicability, requirements)).unwrap();
        let first = ids.warnings()[0].to_string();
        assert!(first.starts_with("t.ids:2:") && first.contains(warning), "{first}");
        let report = check(&ids, &model(&SUBSET, WALLS));
        assert_eq!(report.findings().iter().map(|it| it.kind).collect::<Vec<_>>(), [FindingKind::NotEvaluated]);
        assert_eq!(report.tallies()[0].is_met, None);
    }
}

#[test]
fn what_has_no_clear_meaning_is_a_located_error() {
    let valued = |parts: &str| format!("<material><value>{{{parts}}}</value></material>");
    for (requirements, error) in [
        ("<material cardinality='maybe'/>".to_owned(), "none of required"),
        ("<attribute/>".to_owned(), "attribute has no name"),
        ("<material><value>[a]</value><value>[b]</value></material>".to_owned(), "a second value"),
        (format!("<partOf relation='IFCRELNEST'>{OF_WALLS}</partOf>"), "did you mean `IFCRELNESTS`?"),
        (valued("<xs:minInclusive value='1,5'/>"), "is no number"),
        (valued("<xs:pattern value='(a'/>"), "is not closed"),
        (valued("<xs:pattern value='((a{999}){999}){999}'/>"), "more than 32 MiB"),
    ] {
        let refusal = read(&specification(OF_WALLS, &requirements)).unwrap_err().to_string();
        assert!(refusal.starts_with("t.ids:2:") && refusal.contains(error), "{refusal}");
    }
    let refusal = |text: &str| Ids::from_bytes("t.ids", text.as_bytes()).unwrap_err().to_string();
    assert!(refusal("<!DOCTYPE ids [<!ENTITY a 'b'>]><ids>&a;</ids>").contains("DTD"));
    assert!(refusal("<ids/>").contains("nothing to check"));
    let nested =
        |depth: usize| refusal(&format!("<ids>{}text{}</ids>", "<a>".repeat(depth - 1), "</a>".repeat(depth - 1)));
    assert!(!nested(256).contains("deep") && nested(257).contains("more than 256 deep"));
    let crowded =
        |count: usize| refusal(&format!("<ids {}/>", (0..count).map(|at| format!("a{at}='>=' ")).collect::<String>()));
    assert!(
        !crowded(256).contains("attributes") && crowded(257).contains("1:1: an element has more than 256 attributes")
    );
}

#[test]
fn an_audit_finds_what_cannot_match() {
    let library =
        PropertyLibrary::new(&SUBSET).with_official(in_repository("ifc-generated/psets/ifc_core.ifc")).unwrap();
    // The subset goes by IFC4's name.
    let audit = |applicability: &str, facet: &str| {
        read(&specification(applicability, facet)).unwrap().audit(&SUBSET, Some(&library))
    };
    let common = |attributes, name| property(attributes, "[Pset_WallCommon]", name, "");
    let entity = |name| OF_WALLS.replace("IFCWALL", name);
    let walls = || OF_WALLS.to_owned();
    for (applicability, facet, severity, text) in [
        (entity("IFCWAL"), String::new(), Severity::Error, "did you mean `IFCWALL`?"),
        (entity("IFCELEMENT"), String::new(), Severity::Error, "is abstract"),
        (walls(), entity("IFCSPACE"), Severity::Error, "applies to IfcWall, which is never IFCSPACE"),
        (
            OF_WALLS.replace("</name>", "</name><predefinedType>[shear]</predefinedType>"),
            String::new(),
            Severity::Warning,
            "`SHEAR`?",
        ),
        (walls(), "<attribute><name>[Nam]</name></attribute>".to_owned(), Severity::Error, "did you mean `Name`?"),
        (walls(), common("dataType='IFCLABLE'", "[FireRating]"), Severity::Error, "did you mean `IFCLABEL`?"),
        (walls(), property("dataType='IFCBOOLEAN'", "[Own]", "[A]", "[TRUE]"), Severity::Error, "true or false"),
        (walls(), common("dataType='IFCTEXT'", "[FireRating]"), Severity::Warning, "is an IfcLabel, not an IFCTEXT"),
        (walls(), common("", "[FireRatings]"), Severity::Warning, "did you mean `FireRating`?"),
        (walls(), property("", "[Pset_WallComon]", "[A]", ""), Severity::Warning, "did you mean `Pset_WallCommon`?"),
    ] {
        let remarks = audit(&applicability, &facet);
        let [(found, remark)] = &remarks[..] else { panic!("{text}: {remarks:?}") };
        assert!(
            *found == severity && remark.to_string().starts_with("t.ids:2:") && remark.to_string().contains(text),
            "{remark}"
        );
    }
    assert_eq!(audit(OF_WALLS, &common("dataType='IFCLABEL'", "[FireRating]")), []);
}

#[test]
fn text_in_place_of_a_parameter_leaves_the_specification_undecided() {
    for requirement in ["<material>Oak</material>", "<material><value>{Oak}</value></material>", "Oak"] {
        let ids = read(&specification(OF_WALLS, requirement)).unwrap();
        assert!(ids.warnings().iter().any(|it| it.message().contains("the text `Oak`")), "{requirement}");
        assert_eq!(check(&ids, &model(&SUBSET, WALLS)).tallies()[0].is_met, None, "{requirement}");
    }
}
