//! Pages that disagree with themselves or with the base.

use insta::assert_snapshot;

use super::*;

/// The reports on a layout after each of some edits.
fn after(name: &str, edits: &[(&str, &str)]) -> String {
    let reports = edits.iter().map(|(old, new)| report(over_shop(name, &edited(name, old, new))));
    reports.collect::<Vec<_>>().join("\n")
}

#[test]
fn a_table_is_compared_with_the_declaration() {
    let edits = [
        ("4 | Coating", "6 | Coating"),
        ("Coating | Finish", "Coating | label"),
        ("INTEGER | ? |", "INTEGER |"),
        ("4 | Coating", "4 | Paint"),
    ];
    assert_snapshot!(after("bars.txt", &edits));
}

#[test]
fn a_table_is_compared_with_the_base() {
    let edits = [
        ("? L[1:?]", "? S[1:?]"),
        ("S[0:?]", "S[0:1]"),
        ("@Parts", "@Spares"),
        ("Hardware | ", "Kit | "),
        ("2 | Notes | label | ? L[1:?] | Set of remarks. | X |\n", ""),
    ];
    assert_snapshot!(after("bars.txt", &edits) + &after("hidden.txt", &[("Item (3)", "Item (4)")]));
}

#[test]
fn xsd_is_compared_with_the_declaration() {
    let edits = [
        ("base=\"shop:Fastener", "base=\"shop:Tool"),
        ("type=\"shop:Finish", "type=\"shop:label"),
        ("name=\"Size", "name=\"Width"),
    ];
    assert_snapshot!(after("bars.txt", &edits));
}

#[test]
fn xsd_is_compared_with_the_mapping() {
    let warnings = after("bars.txt", &[("attribute name=\"Size", "element name=\"Size")]);
    assert!(warnings.contains("`Size` is an element in the XSD, and its type makes it an XML attribute"), "{warnings}");
    let warnings = after("bars.txt", &[("type=\"shop:Finish", "type=\"xs:string")]);
    assert!(warnings.contains("`Coating` is `xs:string` in the XSD, and `Finish` in the schema"), "{warnings}");
}

#[test]
fn a_declaration_is_compared_with_the_one_that_it_replaces() {
    let pages = [
        "ENTITY Tool SUBTYPE OF (Item); END_ENTITY;",
        "ENTITY Bolt SUBTYPE OF (Fastener); Size : INTEGER; Coating : Finish; Length : REAL; END_ENTITY;",
        "ENTITY Bolt SUBTYPE OF (Fastener); Coating : Finish; END_ENTITY;",
        "TYPE Finish = ENUMERATION OF (PLAIN, GOLD, OTHER); END_TYPE;",
        "TYPE label = STRING(80); END_TYPE;",
        "ENTITY Fastener SUPERTYPE OF (ONEOF (Bolt, Rivet, Kit)) SUBTYPE OF (Hardware); END_ENTITY;",
    ];
    assert_snapshot!(pages.map(|text| report(over_shop("page.txt", text))).join("\n"));
}

#[test]
fn pages_alone_are_compared_with_each_other() {
    let nut = fixture("bars.txt").replace("Bolt", "Nut").replace("Maker | label | ?", "Maker | label");
    assert_snapshot!(report(page("bolt.txt", &fixture("bars.txt")).text("nut.txt", nut)));
}

#[test]
fn a_page_that_hides_an_unknown_number_of_attributes_says_so() {
    let text = "# | Attribute | Type | Description |\nItem (3) | |||\nENTITY Gift SUBTYPE OF (Item); END_ENTITY;";
    assert_snapshot!(report(page("gift.txt", text)));
}

#[test]
fn a_warning_shows_the_row_and_the_declaration() {
    let text = edited("page.md", "| 5 | Size", "| 6 | Size");
    assert_snapshot!(diagnostics(over_shop("page.md", &text)));
}

#[test]
fn a_row_that_cannot_be_read_is_not_lost_in_silence() {
    assert_snapshot!(report(page("bars.txt", &edited("bars.txt", "Kit @Parts", "(see Kit)"))));
}

#[test]
fn alone_a_page_may_name_a_missing_subtype_as_a_type_too() {
    let text = "ENTITY Part SUPERTYPE OF (ONEOF (Kit, Nut)); Within : OPTIONAL Kit; END_ENTITY;";
    assert_eq!(schema(page("part.txt", text)).externals(), ["Kit"]);
}

#[test]
fn derived_rows_raise_no_false_warning() {
    let table = "# | Attribute | Type | Description |\nItem (1) | |||\nPart (1) | |||\nArea :=a() || b() | REAL | |\n\
        Gift (2) | |||\n2 | Wrap | BOOLEAN | |\n* | Code | STRING | |\n";
    let text = "ENTITY Gift SUBTYPE OF (Part); Wrap : BOOLEAN; DERIVE SELF\\Item.Code : STRING := 'G'; END_ENTITY;";
    assert_eq!(report(page("gift.txt", &format!("{table}{text}"))), "");
}

#[test]
fn a_page_is_warned_of_all_that_it_takes_from_the_base() {
    let base = "SCHEMA pool; TYPE size = REAL; WHERE positive : SELF > 0; END_TYPE;\n\
        ENTITY lane; metres : size; next : lane; DERIVE laps : REAL := 100 / metres; INVERSE last : lane FOR next;\n\
        UNIQUE once : next; WHERE long : metres > 10; metres < 99; kept : metres <> 13; END_ENTITY; END_SCHEMA;";
    let text =
        "TYPE size = REAL; END_TYPE; ENTITY lane; metres : size; next : lane; WHERE wr1 : metres<>13; END_ENTITY;";
    let report = report(page("lane.txt", text).base(folder("pool", &[("pool.exp", base.as_bytes())])));
    let lost =
        ["`size.positive`", "`lane.laps`", "`lane.last`", "UNIQUE rule `lane.once`", "`lane.long`", "`metres < 99"];
    assert!(report.lines().count() == lost.len() && lost.iter().all(|it| report.contains(it)), "{report}");
}
