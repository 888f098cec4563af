//! Tables whose titles are not the usual ones.

use super::*;

/// An HTML table, from rows whose cells are divided by bars. The first row is the header.
fn table(rows: &[&str]) -> String {
    let row = |(at, row): (usize, &&str)| {
        let cell = if at == 0 { "<th>" } else { "<td>" };
        format!("<tr>{cell}{}\n", row.replace('|', cell))
    };
    format!("<table>{}</table>\n", rows.iter().enumerate().map(row).collect::<String>())
}

fn html(parts: &[&str], declaration: &str) -> Compiler {
    page("page.html", &format!("{}<pre>{declaration} END_ENTITY;</pre>", parts.concat()))
}

/// The entity's attributes, if its layout is known.
fn known<'a>(ir: &'a Ir, name: &str) -> Option<Vec<&'a str>> {
    entity(ir, name).unknown_layout.is_none().then(|| slots(ir, name))
}

const OWNERS: &str = "Merkmal|Art|Herkunft";
const OAR: &str = "ENTITY oar SUBTYPE OF (gear); reach : REAL;";

#[test]
fn columns_are_found_in_any_order() {
    let rows = ["Erklärung|Herkunft|Art|Merkmal", "Das Zeichen.|item|label|mark", "Wie weit.|oar|REAL|reach"];
    let ir = schema(html(&[&table(&rows)], OAR));
    assert_eq!(known(&ir, "oar").unwrap(), ["mark", "reach"]);
    assert_eq!(lineage(&ir, "oar"), ["item", "gear", "oar"]);
    assert_eq!([&member(&ir, "item.mark").text, &member(&ir, "oar.reach").text], ["Das Zeichen.", "Wie weit."]);
}

#[test]
fn owners_are_not_taken_for_supertypes_of_each_other() {
    let rows = [OWNERS, "name|label (STRING)|tool", "name|label (STRING)|asset", "reach|REAL|oar"];
    for declaration in [OAR, "ENTITY oar SUBTYPE OF (gear, stock); reach : REAL;"] {
        let ir = schema(html(&[&table(&rows)], declaration));
        assert_eq!(known(&ir, "oar").unwrap(), ["name", "name", "reach"]);
        assert_eq!((known(&ir, "tool"), known(&ir, "asset")), (Some(vec!["name"]), None));
        assert_eq!(lineage(&ir, "asset"), ["asset"]);
    }
}

#[test]
fn a_redeclared_attribute_keeps_its_position() {
    let declaration = "ENTITY oar SUBTYPE OF (gear); reach : REAL; DERIVE SELF\\gear.mark : STRING := 'o';";
    for row in ["mark*|STRING|oar (Redcl from gear)", "mark|STRING|oar"] {
        let compiler = || html(&[&table(&[OWNERS, row, "mass|REAL|gear", "reach|REAL|oar"])], declaration);
        assert_eq!(known(&schema(compiler()), "oar").unwrap(), ["mark", "mass", "reach"]);
        assert_eq!(report(compiler()), "");
    }
}

#[test]
fn derived_and_inverse_attributes_may_have_tables_of_their_own() {
    let (explicit, derived) = (table(&[OWNERS, "mark|STRING|gear"]), table(&[OWNERS, "id|STRING|gear"]));
    let inverse = table(&[OWNERS, "boats|SET OF boat FOR gear|gear"]);
    let declaration = "ENTITY oar SUBTYPE OF (gear);";
    let parts =
        ["<h2>Explizite Attribute</h2>", &explicit, "<h2>Abgeleitete</h2>", &derived, "<h2>Andere</h2>", &inverse];
    let ir = schema(html(&parts, declaration));
    assert_eq!((known(&ir, "oar").unwrap(), inverses(&ir, "oar")), (vec!["mark"], vec!["boats"]));
    assert_eq!(report(html(&parts, declaration)), "");
    // Nothing says what kind of attribute this table has.
    assert_eq!(known(&schema(html(&[&derived], declaration)), "oar"), None);
}

#[test]
fn a_table_that_is_not_used_gets_a_warning() {
    let scrambled = table(&[OWNERS, "age|REAL|item", "mass|REAL|gear", "name|STRING|item", "reach|REAL|oar"]);
    let foreign = table(&["Merkmal|Art", "mark|STRING", "mass|OPTIONAL REAL"]);
    for table in [scrambled, foreign] {
        assert!(report(html(&[&table], OAR)).contains("Warning[page-table]"), "{table}");
        assert_eq!(known(&schema(html(&[&table], OAR)), "oar"), None);
    }
}

#[test]
fn a_table_of_the_own_attributes_does_not_show_that_none_is_inherited() {
    let (own, inherited) = (table(&[OWNERS, "reach|REAL|oar"]), table(&[OWNERS, "mark|STRING|gear"]));
    let numbered = table(&["Nr|Merkmal|Art|Herkunft", "1|reach|REAL|oar"]);
    let explicit = "<h2>Explicit attributes</h2>";
    for parts in [&[&*own][..], &[&numbered], &[&inherited, &own], &[explicit, &own, explicit, &inherited]] {
        assert_eq!(known(&schema(html(parts, OAR)), "oar"), None, "{parts:?}");
    }
    assert_eq!(known(&schema(html(&[explicit, &own], OAR)), "oar").unwrap(), ["reach"]);
}

#[test]
fn a_row_that_stands_for_others_leaves_the_layout_unknown() {
    for aside in ["…", "2 more attributes", "...||"] {
        let table = table(&[OWNERS, "mark|STRING|gear", aside, "reach|REAL|oar"]);
        assert_eq!(known(&schema(html(&[&table], OAR)), "oar"), None, "{aside}");
        assert!(report(html(&[&table], OAR)).contains("Warning[page-table]"), "{aside}");
    }
}

#[test]
fn rows_that_are_no_explicit_attributes_take_no_position() {
    for row in ["area|REAL (derived)|gear", "boats|SET OF boat (INV)|gear", "SELF\\item.mark|STRING(3)|gear", OWNERS] {
        let table = table(&[OWNERS, "mark|STRING;|item", row, "reach|REAL|oar"]);
        assert_eq!(known(&schema(html(&[&table], OAR)), "oar").unwrap(), ["mark", "reach"], "{row}");
    }
}

#[test]
fn a_word_above_the_own_attributes_is_no_supertype() {
    let table = table(&["Nr|Merkmal|Art", "Geerbt", "1|mark|STRING", "Eigene", "2|reach|REAL"]);
    assert_eq!(known(&schema(html(&[&table], OAR)), "oar").unwrap(), ["mark", "reach"]);
}

#[test]
fn titles_and_cells_may_span_rows_and_columns() {
    for titles in [
        "<th colspan=2>Was<th>Wie<tr><th>Herkunft<th>Merkmal<th>Art",
        "<th rowspan=2>Herkunft<th colspan=2>Was<tr><th>Merkmal<th>Art",
    ] {
        let rows = "<tr><td rowspan=2>gear<td>mark<td>STRING<tr><td>mass<td>REAL<tr><td>oar<td>reach<td>REAL";
        let ir = schema(html(&[&format!("<table><tr>{titles}{rows}</table>")], OAR));
        assert_eq!(known(&ir, "oar").unwrap(), ["mark", "mass", "reach"], "{titles}");
    }
}

#[test]
fn numbers_that_only_count_rows_settle_nothing() {
    let own = |number: &str| table(&["#|Attribute|Type|Description", &format!("{number}|reach|REAL|Far.")]);
    assert_eq!(known(&schema(html(&[&own("1")], OAR)), "oar"), None);
    assert_eq!(known(&schema(html(&[&own("3")], OAR)), "oar").unwrap(), ["Hidden1", "Hidden2", "reach"]);
}

#[test]
fn a_row_that_is_left_out_or_has_no_type_keeps_its_position() {
    let rows = ["#|Attribute|Type|Description", "gear", "1|mark|-|Unused.", "3|mass|REAL|", "oar", "5|reach|REAL|"];
    let compiler = || html(&[&table(&rows)], OAR);
    assert_eq!(known(&schema(compiler()), "oar").unwrap(), ["mark", "Hidden2", "mass", "Hidden4", "reach"]);
    assert_eq!(report(compiler()), "");
}

#[test]
fn a_table_that_never_says_optional_makes_nothing_required() {
    let is_optional = |other: &str| {
        let ir = schema(html(&[&table(&[OWNERS, "mark|STRING|gear", other, "reach|REAL|oar"])], OAR));
        let mark = &ir[entity(&ir, "oar").slots[0].current];
        matches!(mark.kind, express_parser::ir::AttributeKind::Explicit { optional: true })
    };
    assert!(is_optional("mass|REAL|gear") && !is_optional("mass|OPTIONAL REAL|gear"));
}

#[test]
fn rules_and_items_are_described_under_any_titles() {
    let rules = table(&["Bedingung|Erklärung|Regel", "reach &gt; 1|Lang genug.|long"]);
    let ir = schema(html(&["<h2>Regeln</h2>", &rules], &format!("{OAR} WHERE long : reach > 1;")));
    assert_eq!(member(&ir, "oar.long").text, "Lang genug.");

    let items = table(&["Bedeutung|Wert", "Blank.|PLAIN", "Verzinkt.|ZINC"]);
    let docs = folder("items", &[("Finish.html", items.as_bytes())]);
    let ir = clean(Compiler::new().input(fixture_path("shop.exp")).docs(docs));
    let finish = ir.types.values().find(|ty| ty.name == "Finish").unwrap();
    let express_parser::ir::NamedKind::Enumeration(enumeration) = &finish.kind else { panic!() };
    assert_eq!(enumeration.items[1].documentation.text, "Verzinkt.");
}

/// At this size, a look-up that scans the attributes for each row would seem to hang.
#[test]
fn a_table_of_many_rows_is_read_in_one_pass() {
    let count = 30_000;
    let rows: String = (1..=count).map(|at| format!("| {at} | a{at} | REAL | Text. |\n")).collect();
    let own: String = (count / 2 + 1..=count).map(|at| format!("a{at} : REAL;\n")).collect();
    let text = format!(
        "| Nr | Feld | Art | Sinn |\n|-|-|-|-|\n{rows}\n```\nENTITY oar SUBTYPE OF (gear);\n{own}END_ENTITY;\n```"
    );
    assert_eq!(known(&schema(page("oar.md", &text)), "oar").unwrap().len(), count);
}
