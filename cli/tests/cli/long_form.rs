//! USE and REFERENCE, and `dump --format express`, which must give the same verdicts.

use crate::support::Sandbox;

const LIBRARY: &str = "
SCHEMA parts;
REFERENCE FROM gauges;
CONSTANT prefix : STRING := 'PARTS.'; END_CONSTANT;
TYPE finish = EXTENSIBLE ENUMERATION OF (bare); END_TYPE;
TYPE coating = ENUMERATION BASED_ON finish WITH (zinc); END_TYPE;
TYPE plating = ENUMERATION BASED_ON finish WITH (gold); END_TYPE;
TYPE metres = REAL; END_TYPE;
TYPE inches = REAL; END_TYPE;
TYPE length = SELECT (metres, inches); END_TYPE;
TYPE item = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
TYPE more_items = SELECT BASED_ON item WITH (bolt, rivet); END_TYPE;
ENTITY fastener SUPERTYPE OF (ONEOF (bolt, rivet) ANDOR (left AND right)); look : finish; END_ENTITY;
-- Holds (* by *) its thread.
ENTITY bolt SUBTYPE OF (fastener); size : length; checked_by : OPTIONAL gauge;
WHERE named : 'PARTS.' + 'BOLT' IN TYPEOF(SELF); typed : prefix + 'FASTENER' IN TYPEOF(SELF); fine : fits(size);
END_ENTITY;
ENTITY rivet SUBTYPE OF (fastener); END_ENTITY;
ENTITY left SUBTYPE OF (fastener); END_ENTITY;
ENTITY right SUBTYPE OF (fastener); END_ENTITY;
ENTITY kit; items : SET OF item; END_ENTITY;
RULE few FOR (bolt); WHERE w : SIZEOF(bolt) < 3; END_RULE;
RULE riveted FOR (bolt, rivet); WHERE w : SIZEOF(rivet) > 0; END_RULE;
END_SCHEMA;
SCHEMA gauges;
ENTITY gauge; next : OPTIONAL gauge; END_ENTITY;
FUNCTION fits (x : GENERIC) : LOGICAL; RETURN (x < 9); END_FUNCTION;
FUNCTION unused : INTEGER; RETURN (1); END_FUNCTION;
END_SCHEMA;";

const SHOP: &str = "USE FROM parts (bolt AS screw, kit, left, coating, metres);
ENTITY gauge; name : STRING; WHERE w : fits(name); END_ENTITY;
FUNCTION fits (x : STRING) : LOGICAL; RETURN (x <> ''); END_FUNCTION;";

fn sandbox() -> Sandbox {
    Sandbox::new().with("lib/parts.exp", LIBRARY).with_schema("shop", SHOP)
}

fn long_form(sandbox: &Sandbox, arguments: &str) -> String {
    sandbox.run(&format!("dump --format express {arguments}")).ok()
}

/// The findings against the short form, and against its long form.
fn findings(library: &str, shop: &str, records: &str) -> [Vec<String>; 2] {
    let sandbox = Sandbox::new().with("lib/parts.exp", library).with_schema("shop", shop);
    let text = long_form(&sandbox, "shop.exp --include lib");
    let sandbox = sandbox.with("long.exp", text).with_model("m", "SHOP", records);
    ["shop.exp --include lib", "long.exp"]
        .map(|schema| sandbox.run(&format!("validate m.stp --format json --schema {schema}")).findings())
}

#[test]
fn only_what_is_interfaced_counts() {
    let cases: [(&str, &[&str]); 8] = [
        ("#1=SCREW(.ZINC.,METRES(1.),$); #2=KIT((#1)); #3=GAUGE('g');", &[]),
        ("#1=SCREW(.BARE.,METRES(10.),$); #2=GAUGE('');", &["#1 where", "#2 where"]),
        ("#1=RIVET(.BARE.);", &["#1 entity"]),
        ("#1=SCREW(.GOLD.,METRES(1.),$);", &["#1 attribute"]),
        ("#1=SCREW(.BARE.,INCHES(1.),$);", &["#1 attribute"]),
        ("#1=LEFT(.BARE.);", &["#1 entity"]),
        ("#1=GAUGE('g'); #2=KIT((#1));", &["#2 reference"]),
        (
            "#1=SCREW(.BARE.,METRES(1.),$); #2=SCREW(.BARE.,METRES(1.),$); #3=SCREW(.BARE.,METRES(1.),$);",
            &["global few.w"],
        ),
    ];
    for (records, expected) in cases {
        for found in findings(LIBRARY, SHOP, records) {
            let errors: Vec<_> = found.iter().filter(|it| !it.contains("not-evaluated")).collect();
            let agrees = errors.len() == expected.len() && errors.iter().zip(expected).all(|(a, b)| a.starts_with(b));
            assert!(agrees, "{records}: {found:?}");
        }
    }
}

#[test]
fn a_referenced_entity_exists_only_for_a_used_one() {
    let library = "SCHEMA parts; ENTITY link; next : OPTIONAL link; END_ENTITY;
        ENTITY end_link SUBTYPE OF (link); END_ENTITY; END_SCHEMA;";
    let shop = "REFERENCE FROM parts (link); USE FROM parts (end_link); ENTITY chain; first : link; END_ENTITY;";
    let held = "#1=LINK($); #2=LINK(#1); #3=CHAIN(#2); #4=END_LINK(#5); #5=LINK($);";
    assert_eq!(findings(library, shop, held), [[""; 0]; 2]);
    let [short, long] = findings(library, shop, &format!("{held} #6=LINK(#7); #7=LINK(#6); #8=LINK(#1);"));
    assert_eq!(short, ["#6 entity", "#7 entity", "#8 entity"]);
    assert_eq!(long, ["global validate_dependently_instantiable_entity_data_types.wr1"]);
}

#[test]
fn generated_names_stay_for_what_is_not_interfaced() {
    let sandbox = sandbox();
    sandbox.run("generate shop.exp --include lib --out bindings").ok();
    let source = std::fs::read_to_string(sandbox.path("bindings/shop.rs")).unwrap();
    assert!(["struct Rivet", "Inches(", "Gold,", "riveted"].iter().all(|name| source.contains(name)));
}

#[test]
fn the_long_form_of_a_long_form_is_the_same() {
    let sandbox = sandbox();
    let text = long_form(&sandbox, "shop.exp --include lib");
    insta::assert_snapshot!(text);
    let sandbox = sandbox.with("long.exp", &text);
    assert_eq!(long_form(&sandbox, "long.exp"), text);

    let again = long_form(&sandbox, "workshop.exp");
    assert_eq!(sandbox.with("again.exp", again).run("diff workshop.exp again.exp").ok(), "");
}

#[test]
fn only_gives_the_entities_and_what_they_need() {
    let declarations = "TYPE held = SELECT (cup, plate); END_TYPE;
        ENTITY thing SUPERTYPE OF (ONEOF (tray, table)); INVERSE notes : SET OF note FOR about;
          labels : SET OF label FOR about; WHERE w : SIZEOF(labels) < limit(2); END_ENTITY;
        ENTITY tray SUBTYPE OF (thing); holds : held; END_ENTITY;
        ENTITY table SUBTYPE OF (thing); END_ENTITY;
        ENTITY cup; END_ENTITY; ENTITY plate; END_ENTITY;
        ENTITY note; about : thing; END_ENTITY; ENTITY label; about : thing; END_ENTITY;
        FUNCTION limit (x : INTEGER) : INTEGER; RETURN (x); END_FUNCTION;
        FUNCTION idle : INTEGER; RETURN (0); END_FUNCTION;
        RULE cups FOR (cup); WHERE w : SIZEOF(cup) < 9; END_RULE;
        RULE tables FOR (cup, table); WHERE w : TRUE; END_RULE;";
    let sandbox = sandbox().with_schema("cafe", declarations);
    let text = long_form(&sandbox, "cafe.exp --only TRAY");
    let heads = text.lines().filter_map(|line| {
        let (keyword, rest) = line.split_once(' ')?;
        ["TYPE", "ENTITY", "FUNCTION", "RULE"].contains(&keyword).then(|| rest.split([' ', ';']).next())?
    });
    assert_eq!(heads.collect::<Vec<_>>(), ["held", "thing", "tray", "cup", "plate", "label", "limit", "cups"]);
    let sandbox = sandbox.with("small.exp", text);
    sandbox.run("check small.exp").expect(0, "0 errors, 0 warnings");

    sandbox.run("dump cafe.exp --format express --only trey").expect(2, "the nearest name is `tray`");
    sandbox.run("dump shop.exp --include lib --format express --only rivet").expect(2, "not interfaced");
    sandbox.run("dump cafe.exp --only tray").expect(2, "--format express");
    assert!(long_form(&sandbox, "shop.exp --include lib --only screw").contains("ENTITY screw"));
}
