//! Tables and descriptions in each layout.

use express_parser::ir::{AttributeKind, NamedKind, Type};

use super::*;

fn over_base(name: &str) -> Ir {
    clean(over_shop(name, &fixture(name)))
}

fn items(ir: &Ir) -> Vec<&str> {
    let finish = ir.types.values().find(|ty| ty.name == "Finish").unwrap();
    let NamedKind::Enumeration(enumeration) = &finish.kind else { panic!() };
    enumeration.items.iter().map(|item| item.documentation.text.as_str()).collect()
}

#[test]
fn every_layout_describes_the_entity_its_attributes_and_its_rule() {
    for name in LAYOUTS {
        let ir = over_base(name);
        let text = &entity(&ir, "Bolt").documentation.text;
        assert_eq!(text.split("\n\n- ").next(), Some("A rod with a thread."), "{name}");
        assert_eq!(member(&ir, "Bolt.Coating").text, "What keeps rust off.", "{name}");
        assert_eq!(member(&ir, "Bolt.Size").text.lines().next(), Some("The width."), "{name}");
        assert_eq!(member(&ir, "Bolt.HasMaker").text, "An unusual coating needs a maker.", "{name}");
    }
}

#[test]
fn tables_describe_inherited_attributes() {
    for name in ["bars.txt", "spaced.txt", "tabs.txt", "page.md", "page.html"] {
        let ir = over_base(name);
        assert_eq!(member(&ir, "Item.Notes").text, "Set of remarks.", "{name}");
        assert_eq!(member(&ir, "Item.UsedIn").text, "The kits that hold it.", "{name}");
        assert_eq!(member(&ir, "Hardware.Maker").text, "Who makes it.", "{name}");
    }
}

#[test]
fn an_inherited_attribute_keeps_the_text_that_it_has() {
    let base = edited("shop.exp", "Code : label;", "Code : label; -- Our own words.");
    let ir = clean(page("shop.exp", &base).text("bars.txt", fixture("bars.txt")));
    assert_eq!(member(&ir, "Item.Code").text, "Our own words.");
}

#[test]
fn history_translations_property_sets_and_concepts_are_set_apart() {
    for name in ["bars.txt", "page.html"] {
        let ir = over_base(name);
        let documentation = &entity(&ir, "Bolt").documentation;
        assert_eq!(documentation.history, ["SHOP1 to SHOP2: Size modified. Now optional.", "New in SHOP1."]);
        assert_eq!(documentation.translations[0], "Schraube");
        assert_eq!(member(&ir, "Bolt.Size").text, "The width.\n\nNOTE In millimetres.");
    }
    let ir = over_base("bars.txt");
    assert_eq!(entity(&ir, "Bolt").documentation.property_sets[0].name, "Pset_Thread");
    assert_eq!(member(&ir, "Bolt.Size").history, ["SHOP2 CHANGE Was required."]);
    assert_eq!(entity(&ir, "Bolt").documentation.concepts, ["Stock Keeping"]);
    assert_eq!(entity(&over_base("tabs.txt"), "Bolt").documentation.translations, ["Schraube"]);
    assert_eq!(entity(&over_base("page.md"), "Bolt").documentation.history, ["New in SHOP1."]);
    assert_eq!(entity(&over_base("hidden.txt"), "Bolt").documentation.concepts, ["Stock Keeping"]);
    for name in ["hidden.txt", "page.html"] {
        let ir = over_base(name);
        let [set] = &entity(&ir, "Bolt").documentation.property_sets[..] else { panic!("{name}") };
        assert_eq!((set.name.as_str(), set.properties.join(" ")), ("Pset_Thread", "Pitch Hand".into()));
    }
}

#[test]
fn a_blog_keeps_its_list_and_loses_its_footer() {
    let ir = over_base("spaced.txt");
    let documentation = &entity(&ir, "Bolt").documentation;
    assert_eq!(documentation.text, "A rod with a thread.\n\n- 有螺纹的杆\n- 配螺母使用");
    assert_eq!(documentation.history, ["SHOP1中的新实体"]);
    assert_eq!(member(&ir, "Item.Notes").history, ["SHOP2-CHANGE Added."]);
    assert_eq!(member(&ir, "Bolt.Size").text, "The width.\n\n2 sizes are kept in stock.");
}

#[test]
fn alone_a_page_takes_what_it_inherits_from_its_table() {
    for name in LAYOUTS.into_iter().filter(|&name| name != "hidden.txt") {
        assert_eq!(report(page(name, &fixture(name))), "", "{name}");
        let ir = schema(page(name, &fixture(name)));
        assert_eq!(lineage(&ir, "Bolt"), ["Item", "Hardware", "Fastener", "Bolt"], "{name}");
        assert_eq!(slots(&ir, "Bolt"), ["Code", "Notes", "Maker", "Coating", "Size"], "{name}");
        assert_eq!(inverses(&ir, "Bolt"), ["UsedIn"], "{name}");
        let [code, notes] = [0, 1].map(|at| &ir[entity(&ir, "Bolt").slots[at].current]);
        assert!(matches!(code.kind, AttributeKind::Explicit { optional: false }), "{name}");
        assert!(matches!(notes.kind, AttributeKind::Explicit { optional: true }), "{name}");
        assert_eq!(ir.describe(&notes.ty), "LIST [1:?] OF label", "{name}");
        assert!(ir.partial && ir.externals().contains(&"Finish"), "{name}");
    }
}

#[test]
fn hidden_attributes_become_placeholders() {
    let hidden = page("hidden.txt", &fixture("hidden.txt"));
    let ir = schema(hidden.clone());
    assert_eq!(slots(&ir, "Bolt"), ["Hidden1", "Hidden2", "Hidden3", "Coating", "Size"]);
    let first = &ir[entity(&ir, "Bolt").slots[0].current];
    assert!(first.ty == Type::Generic && matches!(first.kind, AttributeKind::Explicit { optional: true }));

    let kit = "# | Attribute | Type | Description |\nItem (2) | |||\n1 | Code | label | |\n2 | Notes | label | |\n\
        ENTITY Gift SUBTYPE OF (Item); END_ENTITY;";
    for both in [hidden.text("gift.txt", kit), page("gift.txt", kit).text("hidden.txt", fixture("hidden.txt"))] {
        let ir = schema(both);
        assert_eq!(slots(&ir, "Bolt"), ["Code", "Notes", "Hidden3", "Coating", "Size"]);
        assert_eq!(slots(&ir, "Gift"), ["Code", "Notes"]);
    }
}

#[test]
fn items_are_described_in_every_layout() {
    let declaration = "TYPE Finish = ENUMERATION OF (PLAIN, ZINC, OTHER); END_TYPE;";
    let pages = [
        ("a.txt", "Constant | Description |\n---|---|\nPLAIN | Bare. |\nZINC | Dipped. |\nOTHER | |\n"),
        ("b.txt", "1.2.3 Type values\nType | Description |\n---|---|\nPLAIN |\nBare. |\nZINC |\nDipped. |\n"),
        ("c.txt", "TypeDescription\nPLAIN\n\nBare.\n\nZINC Dipped.\n\nOTHER\n\nNo description available.\n"),
        ("d.md", "# Finish\n\n## Items\n\n### PLAIN\nBare.\n\n### ZINC\nDipped.\n\n## EXPRESS\n\n"),
        ("e.html", "<p>Coatings:<ul><li><b>PLAIN</b>: Bare.<li><b>ZINC</b>: Dipped.</ul>"),
        (
            "f.html",
            "<h2>Type values</h2><table><tr><th>Type<th>Description<tr><td>PLAIN<td>Bare.<tr><td>ZINC<td>Dipped.</table>",
        ),
    ];
    for (name, text) in pages {
        assert_eq!(items(&clean(over_shop(name, &format!("{text}{declaration}")))), ["Bare.", "Dipped.", ""], "{name}");
    }
}

#[test]
fn each_declaration_on_a_page_gets_the_prose_that_introduces_it() {
    let titled = "## Nut\n\nFits a bolt.\n\n```\nENTITY Nut; END_ENTITY;\n```\n\n## Pin\n\n```\nENTITY Pin; END_ENTITY;\n```\n\nHas no thread.";
    let untitled = "Fits a bolt.\nENTITY Nut; END_ENTITY;\nHas no thread.\nENTITY Pin; END_ENTITY;";
    for (name, text) in [("parts.md", titled), ("parts.txt", untitled)] {
        let ir = clean(page(name, text));
        assert_eq!(entity(&ir, "Nut").documentation.text, "Fits a bolt.", "{name}");
        assert_eq!(entity(&ir, "Pin").documentation.text, "Has no thread.", "{name}");
    }
}

#[test]
fn a_member_may_have_the_name_of_a_section_or_of_another_member() {
    let text = "# Nut\n\n## Attributes\n\n### Items\nOne.\n\n### Description\nTwo.\n\n## Rules\n\n### Code\nThree.\n\n\
        ```\nENTITY Nut SUBTYPE OF (Item); Items, Description : label; WHERE Code : TRUE; END_ENTITY;\n```";
    let ir = clean(over_shop("nut.md", text));
    let texts = ["Nut.Items", "Nut.Description", "Nut.Code", "Item.Code"].map(|path| &member(&ir, path).text);
    assert_eq!(texts, ["One.", "Two.", "Three.", ""]);
}

#[test]
fn a_page_is_read_in_the_character_set_that_it_declares() {
    let html = b"<meta http-equiv=Content-Type content='text/html; charset=GB2312'><p>\xC2\xDD\xC4\xB8<p>ENTITY Nut; END_ENTITY;";
    let ir = clean(Compiler::new().input(folder("charset", &[("nut.html", html)])));
    assert_eq!(entity(&ir, "Nut").documentation.text, "螺母");
}

#[test]
fn a_character_set_that_is_not_declared_is_detected_with_a_warning() {
    let texts = [
        (encoding_rs::GBK, "这是一种和螺栓一起使用的零件，中间有一个带螺纹的孔。"),
        (encoding_rs::WINDOWS_1251, "Гайка навинчивается на болт."),
        (encoding_rs::WINDOWS_1252, "Un écrou à visser, für Gewinde."),
    ];
    for (encoding, prose) in texts {
        let text = format!("{prose}\nENTITY Nut; END_ENTITY;");
        let compiler = || Compiler::new().input(folder("detected", &[("nut.txt", &encoding.encode(&text).0)]));
        assert_eq!(entity(&schema(compiler()), "Nut").documentation.text, prose);
        let report = report(compiler());
        assert!(report.starts_with("nut.txt:1:") && report.contains("Warning[page-encoding]"), "{report}");
        assert!(report.ends_with(&format!("it was read as {}\n", encoding.name())), "{report}");
    }
}

#[test]
fn a_table_may_have_more_columns() {
    let text = fixture("bars.txt").replace("Description | G |", "Description | Reference View |");
    assert_eq!(slots(&schema(page("bars.txt", &text)), "Bolt")[..3], ["Code", "Notes", "Maker"]);
}
