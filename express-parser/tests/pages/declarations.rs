//! Finding declarations among prose and markup.

use insta::assert_snapshot;

use super::*;

#[test]
fn every_kind_of_declaration_is_found() {
    let text = "Types first: TYPE size = INTEGER; END_TYPE; then CONSTANT most : size := 9; END_CONSTANT; and\n\
        ENTITY nut ABSTRACT SUPERTYPE; width : size; END_ENTITY; (it's abstract), with\n\
        SUBTYPE_CONSTRAINT nuts FOR nut; END_SUBTYPE_CONSTRAINT;\n\
        FUNCTION twice(n : size) : size; FUNCTION one : size; RETURN (1); END_FUNCTION; RETURN (2 * one * n); END_FUNCTION;\n\
        PROCEDURE reset(VAR n : size); n := 0; END_PROCEDURE; Last,\n\
        RULE few FOR (nut); WHERE wr1 : SIZEOF(nut) < most; END_RULE; and that is all.";
    for name in ["all.txt", "all.md"] {
        let ir = clean(page(name, text));
        let counts =
            [ir.types.len(), ir.constants.len(), ir.entities.len(), ir.algorithms.len(), ir.global_rules.len()];
        assert_eq!(counts, [1, 1, 1, 3, 1], "{name}");
        assert_eq!(entity(&ir, "nut").constraints.iter().filter(|c| c.name.is_some()).count(), 1);
    }
}

#[test]
fn prose_is_not_a_declaration() {
    let prose = "This entity nut; of the type size = 3, obeys the rule given for (most) nuts.\n\
        Function f(x) : see the TYPE of value, for ENTITY, SELECT or RULE attributes.\n\
        type Nut = { width: number };\nEntity inheritance\nA declaration runs to END_ENTITY, like this:\n";
    let ir = clean(page("nut.txt", &format!("{prose}ENTITY pin; END_ENTITY;\n{prose}")));
    assert_eq!((ir.entities.len(), ir.types.len()), (1, 0));
    assert_snapshot!(report(page("nut.txt", prose)));
}

#[test]
fn a_sentence_may_quote_the_start_and_the_end_of_a_declaration() {
    for prose in [
        "Each starts with `ENTITY name;` and then ends with `END_ENTITY;`.",
        "End each with `END_ENTITY;` and start it with `ENTITY name;`.",
    ] {
        let ir = clean(page("nut.md", &format!("{prose}\n\n```\nENTITY pin; END_ENTITY;\n```\n\n{prose}")));
        assert_eq!(ir.entities.len(), 1);
    }
    let ir = clean(page("nut.txt", "It is declared as ENTITY pin; size : REAL; END_ENTITY; in the schema."));
    assert_eq!(slots(&ir, "pin"), ["size"]);
    assert!(page("nut.txt", "It is declared as ENTITY pin; size : REAL;").compile().is_err());
}

#[test]
fn declarations_may_be_in_lower_case() {
    let ir = clean(page("nut.txt", "The entity nut; see below.\nentity nut; size : integer; end_entity;"));
    assert_eq!(slots(&ir, "nut"), ["size"]);
}

#[test]
fn keywords_in_strings_and_remarks_end_nothing() {
    let text = "ENTITY nut; (* not yet END_ENTITY; *) name : STRING; -- nor ENTITY x;\n\
        WHERE wr1 : name <> 'END_ENTITY;'; END_ENTITY;";
    assert_eq!(rule_names(&clean(page("nut.txt", text)), "nut"), ["wr1"]);
}

#[test]
fn markdown_is_rendered_only_where_it_is_markdown() {
    let pasted = "ENTITY box; a, b, c : REAL;\nWHERE wr1 : a*b*c > 0; END_ENTITY;";
    let converted = "> **ENTITY** box; a, b, c : [REAL](real.md);\n> WHERE wr1 : a\\*b\\*c &gt; 0; END\\_ENTITY;";
    let quoted = "> ```\n> ENTITY box; a, b, c : REAL;\n> WHERE wr1 : a*b*c > 0; END_ENTITY;\n> ```";
    for text in [pasted, converted, quoted] {
        let ir = clean(page("box.md", text));
        assert_eq!(ir.text(ir.rules.values().next().unwrap().condition.span), "a*b*c > 0");
    }
}

#[test]
fn a_page_may_show_a_schema_and_its_interfaces() {
    let text = "Our extension:\n\n```\nSCHEMA extras;\nUSE FROM shop (Item);\nENTITY Gift SUBTYPE OF (Item); END_ENTITY;\nEND_SCHEMA;\n```";
    let ir = clean(page("page.md", text).include(fixture_path("shop.exp")));
    assert_eq!((ir.root().name.as_str(), slots(&ir, "Gift")), ("extras", vec!["Code", "Notes"]));
}

#[test]
fn positions_refer_to_the_page() {
    for name in LAYOUTS {
        let text = edited(name, "Hardware.Maker)", "Hardware.Maker) $");
        let (line, content) = text.lines().enumerate().find(|(_, line)| line.contains('$')).unwrap();
        let column = content.chars().position(|c| c == '$').unwrap() + 1;
        // In this layout the rule is also shown before the declaration.
        if name != "tabs.txt" {
            let report = report(over_shop(name, &text));
            assert!(report.starts_with(&format!("{name}:{}:{column} Error[syntax]", line + 1)), "{report}");
        }
    }
}

#[test]
fn broken_declarations_are_errors() {
    let pages = [
        ("cut.txt", "A nut.\nENTITY nut;\n  size : INTE"),
        ("next.txt", "ENTITY nut; size : INTEGER;\nENTITY pin; END_ENTITY;"),
        ("tail.txt", "  size : INTEGER;\nEND_ENTITY;"),
        ("head.txt", "ENTITY 3nut; END_ENTITY;"),
        ("end.txt", "ENTITY nut; END_TYPE; Done."),
        ("semicolon.txt", "ENTITY nut; END_ENTITY\nDone."),
        ("remark.md", "```\nFUNCTION f : INTEGER; (* RETURN (1); END_FUNCTION;\n```"),
    ];
    assert_snapshot!(pages.map(|(name, text)| report(page(name, text))).concat());
}

#[test]
fn a_page_that_ends_anywhere_in_a_declaration_is_an_error() {
    let declarations = [
        "ENTITY nut\n  SUBTYPE OF (pin); END_ENTITY",
        "ENTITY nut ABSTRACT SUPERTYPE OF (pin); END_ENTITY",
        "TYPE size = INTEGER; END_TYPE",
        "FUNCTION twice (m, n : INTEGER) : INTEGER; RETURN (2 * n); END_FUNCTION",
        "FUNCTION one : SET OF INTEGER; RETURN ([1]); END_FUNCTION",
        "PROCEDURE reset (VAR n : INTEGER); END_PROCEDURE",
        "RULE few FOR (pin); WHERE TRUE; END_RULE",
        "CONSTANT most : INTEGER := 9; END_CONSTANT",
        "SUBTYPE_CONSTRAINT pins FOR pin; END_SUBTYPE_CONSTRAINT",
    ];
    for declaration in declarations {
        let name = declaration.find(' ').unwrap() + 1;
        for end in name + 1..=declaration.len() {
            let text = format!("ENTITY pin; END_ENTITY;\nAnd another:\n{}", &declaration[..end]);
            assert!(report(page("cut.txt", &text)).contains("Error[syntax]"), "{text}");
        }
    }
    clean(page("prose.txt", "ENTITY pin; END_ENTITY;\nENTITY names are singular"));
}

#[test]
fn headings_and_lists_of_names_are_no_declarations() {
    let pages = [
        ("a.html", "<h1>ENTITY peg</h1><p>Note: a clip.<pre>ENTITY peg; END_ENTITY;</pre>"),
        ("b.txt", "ENTITY peg\n(* A clip. *)\nENTITY peg;\nEND_ENTITY;"),
        ("c.md", "# FUNCTION grip (p : peg) : REAL\n\n```\nENTITY peg; END_ENTITY;\n```"),
        ("d.txt", "Contents\nENTITY bed;\nPROCEDURE dig;\nENTITY peg;\n\nENTITY peg; END_ENTITY;"),
        ("e.txt", "ENTITY peg; END_ENTITY;\nIndex\nENTITY bed\nTYPE soil\nENTITY path"),
        ("f.txt", "Start with ENTITY bed; and then go on.\nENTITY peg; END_ENTITY;"),
    ];
    for (name, text) in pages {
        let ir = clean(page(name, text));
        assert!(ir.entities.len() == 1 && ir.entity_named("peg").is_some() && ir.algorithms.is_empty(), "{name}");
    }
}

#[test]
fn a_sketch_is_passed_over_with_a_warning() {
    let sketches = [
        "ENTITY peg;\n  ...\nEND_ENTITY;",
        "ENTITY pin SUBTYPE OF (…); END_ENTITY;",
        "TYPE hue = ENUMERATION OF (RED, ...); END_TYPE;",
        "ENTITY pin;\n  size : REAL;\n  ...",
        "FUNCTION grip (p : peg) : REAL;\n  ...",
        "...\n  size : REAL;\nEND_ENTITY;",
    ];
    for sketch in sketches {
        let text = format!("{sketch}\n\nENTITY peg; (* and so on... *) WHERE wr1 : 'a...' <> ''; END_ENTITY;");
        let report = report(page("peg.txt", &text));
        assert!(report.lines().count() == 1 && report.contains("Warning[page-sketch]"), "{sketch}: {report}");
        assert_eq!(rule_names(&schema(page("peg.txt", &text)), "peg"), ["wr1"]);
    }
    assert!(report(page("cut.txt", "ENTITY pin;\n  size : REAL;\n\nRead more...")).contains("Error[syntax]"));
}

#[test]
fn pages_may_show_several_schemas() {
    let mail = "SCHEMA mail;\nUSE FROM places (address);\nENTITY letter; goes_to : address; END_ENTITY;\nEND_SCHEMA;\n";
    let places = "SCHEMA places;\nENTITY address; town : STRING; END_ENTITY;\nEND_SCHEMA;\n";
    let one_page = format!("First:\n{mail}Then:\n{places}");
    let two_pages = page("a.txt", &format!("First:\n{mail}")).text("b.txt", format!("Then:\n{places}"));
    for compiler in [page("post.txt", &one_page), two_pages] {
        let ir = clean(compiler);
        assert_eq!((ir.root().name.as_str(), ir[entity(&ir, "address").schema].name.as_str()), ("mail", "places"));
    }
    assert_eq!(slots(&clean(over_shop("post.txt", &one_page)), "letter"), ["goes_to"]);
    let twins = format!("Old:\n{places}New:\n{}", places.replace("places", "sites").replace("town", "city"));
    let schemas = page("twins.txt", &twins).compile().unwrap().schemas;
    assert_eq!(schemas.iter().map(|ir| slots(ir, "address")).collect::<Vec<_>>(), [["town"], ["city"]]);
}

#[test]
fn a_declaration_with_a_syntax_error_is_not_called_undeclared() {
    let text = "ENTITY van; load REAL; home : depot; END_ENTITY;\n\
        TYPE fuel = ENUMERATION (diesel); END_TYPE;\n\
        FUNCTION twice(n INTEGER) : INTEGER; RETURN (2 * n); END_FUNCTION;\n\
        ENTITY camper SUBTYPE OF (van); END_ENTITY;\n\
        ENTITY depot; sells : fuel; owner : firm; INVERSE vans : SET OF van FOR home;\n\
        WHERE wr1 : sells <> fuel.diesel; wr2 : twice(1) = SIZEOF(vans); wr3 : 'FLEET.FUEL' IN TYPEOF(sells); END_ENTITY;";
    let diagnostics = diagnostics(page("fleet.txt", text));
    let (errors, others): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|it| it.code() == "syntax");
    let others: Vec<_> = others.iter().map(|it| it.message()).collect();
    assert_eq!((errors.len(), others), (3, vec!["`firm` is not declared, so it is taken as external"]));
}
