//! Files, folders, encodings, and schemas that import others.

use std::fs;
use std::path::{Path, PathBuf};

use express_parser::Compiler;

use crate::{EVERYTHING, codes, compile, diagnostics_of, entity};

/// A fresh folder with these files in it.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compiler").join(name);
    let _ = fs::remove_dir_all(&root);
    for (path, contents) in files {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }
    root
}

#[test]
fn every_encoding_gives_the_ir_of_the_clean_file() {
    let clean = format!("-- Café\n{EVERYTHING}");
    let latin = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    let variants: [Vec<u8>; 6] = [
        format!("\u{FEFF}{clean}").into(),
        format!("\u{FEFF}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        latin(clean.replace('\n', "\r\n") + "\x1A"),
        latin(clean.replace(' ', "\u{A0}")),
        clean.replace('\n', "\r").into(),
    ];
    let ir_of = |bytes: &[u8]| {
        let root = folder("encodings", &[("a.exp", bytes)]);
        format!("{:?}", Compiler::new().input(root).compile().unwrap().schemas)
    };
    let expected = ir_of(clean.as_bytes());
    for (index, variant) in variants.iter().enumerate() {
        assert!(ir_of(variant) == expected, "variant {index}");
    }
}

#[test]
fn a_file_is_express_by_its_extension_or_its_first_words() {
    for name in ["a.EXP", "a.express", "a.txt", "a"] {
        let compiled = Compiler::new().text(name, "(* Hello. *) schema a; END_SCHEMA;").compile();
        assert_eq!(compiled.unwrap().schemas[0].root().name, "a");
    }
}

#[test]
fn an_unreadable_input_is_no_diagnostic() {
    let error = Compiler::new().input("no/such.exp").compile().unwrap_err();
    assert!(error.diagnostics().is_none());
    assert!(format!("{error:?}").starts_with("cannot read no/such.exp: "), "{error}");
    assert_eq!(Compiler::new().compile().unwrap_err().to_string(), "no input was given");
}

#[test]
fn a_file_that_is_named_twice_counts_once() {
    let root = folder("twice", &[("a.exp", b"SCHEMA a; END_SCHEMA;")]);
    let compiled = Compiler::new().input(&root).input(root.join("a.exp")).compile().unwrap();
    assert_eq!(compiled.schemas.len(), 1);
    assert_eq!(compiled.files, [root.clone(), root.join("a.exp")]);
}

#[test]
fn editions_are_compiled_apart_if_asked() {
    let main = b"SCHEMA main; USE FROM parts; END_SCHEMA;";
    let root = folder(
        "editions",
        &[
            ("1/main.exp", main),
            ("1/parts.exp", b"SCHEMA parts; ENTITY old; END_ENTITY; END_SCHEMA;"),
            ("2/main.exp", main),
            ("2/parts.exp", b"SCHEMA PARTS; ENTITY new; END_ENTITY; END_SCHEMA;"),
        ],
    );
    let both = Compiler::new().input(root.join("1")).input(root.join("2"));
    assert_eq!(codes(&diagnostics_of(both.compile())), ["duplicate"; 2]);
    let schemas = both.with_editions().compile().unwrap().schemas;
    let has: Vec<_> = schemas.iter().map(|ir| ["old", "new"].map(|it| ir.entity_named(it).is_some())).collect();
    assert_eq!(has, [[true, false], [false, true]]);
    // Within one input, nothing tells which edition an import means.
    assert_eq!(codes(&diagnostics_of(Compiler::new().input(&root).with_editions().compile())), ["duplicate"; 2]);
}

#[test]
fn editions_may_import_the_base_but_its_layers_are_none() {
    let root = folder("editions-base", &[("base.exp", b"SCHEMA base; ENTITY e; END_ENTITY; END_SCHEMA;")]);
    let count = |head: &str| {
        let text = |entity| format!("{head} ENTITY {entity}; END_ENTITY; END_SCHEMA;");
        let compiler = Compiler::new().base(&root).text("a.exp", text("a")).text("b.exp", text("b"));
        compiler.with_editions().compile().unwrap().schemas.len()
    };
    assert_eq!(["SCHEMA s; USE FROM base;", "SCHEMA s;", "SCHEMA base;"].map(count), [2, 1, 1]);
}

#[test]
fn each_input_that_no_other_imports_gets_an_ir() {
    let text = "SCHEMA low; END_SCHEMA;
        SCHEMA ring_a; USE FROM ring_b; END_SCHEMA; SCHEMA ring_b; USE FROM ring_a; END_SCHEMA;
        SCHEMA top; USE FROM low; END_SCHEMA;";
    let schemas = compile(text).unwrap().schemas;
    let names = schemas.iter().map(|ir| ir.schemas.values().map(|s| s.name.as_str()).collect());
    assert_eq!(names.collect::<Vec<Vec<_>>>(), [["ring_a", "ring_b"], ["top", "low"]]);
}

#[test]
fn imports_give_names_for_typeof_and_for_exchange() {
    let text = "SCHEMA top; USE FROM mid; ENTITY root; END_ENTITY;
          ENTITY own SUBTYPE OF (piece); WHERE 'TOP.PIECE' IN TYPEOF(SELF); END_ENTITY; END_SCHEMA;
        SCHEMA mid; USE FROM low (part AS piece); END_SCHEMA;
        SCHEMA low; ENTITY root; id : STRING; END_ENTITY;
          ENTITY part SUBTYPE OF (root); END_ENTITY; END_SCHEMA;";
    let compiled = compile(text).unwrap();
    assert!(compiled.warnings.is_empty(), "{}", compiled.warnings);
    let ir = &compiled.schemas[0];
    assert_eq!(entity(ir, "part").qualified_names, ["LOW.PART", "MID.PIECE", "TOP.PIECE"]);
    let exchange_names: Vec<_> = ir.entities.values().map(|e| &e.exchange_name).collect();
    assert_eq!(exchange_names, ["ROOT", "OWN", "LOW.ROOT", "PIECE"]);
    assert_eq!(entity(ir, "own").slots.len(), 1);
}

#[test]
fn what_a_schema_references_is_not_passed_on() {
    let text = "SCHEMA top; USE FROM mid; ENTITY e; p : part; END_ENTITY; END_SCHEMA;
        SCHEMA mid; REFERENCE FROM low; END_SCHEMA; SCHEMA low; ENTITY part; END_ENTITY; END_SCHEMA;";
    assert_eq!(codes(&diagnostics_of(compile(text))), ["undefined-name"]);
}

#[test]
fn includes_are_found_by_declared_name_and_inputs_come_first() {
    let root = folder(
        "includes",
        &[
            ("old/deep/1.exp", b"-- SCHEMA decoy;\nSCHEMA Mid; USE FROM low; END_SCHEMA;"),
            ("old/2.exp", b"SCHEMA low; ENTITY first; END_ENTITY; END_SCHEMA;"),
            ("old/unused.exp", b"SCHEMA unused; not EXPRESS at all"),
            ("new/2.exp", b"SCHEMA low; ENTITY second; END_ENTITY; END_SCHEMA;"),
        ],
    );
    let top = Compiler::new().text("top.exp", "SCHEMA top; USE FROM MID; END_SCHEMA;");
    let only_entity = |compiler: Compiler| {
        let compiled = compiler.compile().unwrap();
        assert!(compiled.files.contains(&root.join("old/deep/1.exp")));
        compiled.schemas[0].entities.values().map(|e| e.name.as_str()).collect::<String>()
    };
    assert_eq!(only_entity(top.clone().include(root.join("old"))), "first");
    assert_eq!(only_entity(top.clone().include(root.join("new")).include(&root)), "second");
    assert_eq!(only_entity(top.clone().input(root.join("old/2.exp")).include(&root)), "first");

    let report = top.include(&root).compile().unwrap_err().to_string();
    let report = report.replace(root.to_str().unwrap(), "").replace('\\', "/");
    insta::assert_snapshot!("ambiguous_schema", report);
}

#[test]
fn the_warnings_that_a_base_has_by_itself_are_told_from_those_that_an_input_causes() {
    let declarations = "ENTITY a; n : REAL; END_ENTITY;
        ENTITY b SUBTYPE OF (a); WHERE r : 'S.TYPO' IN TYPEOF(SELF); q : n = 1.0; END_ENTITY;";
    let base = folder("base_with_warnings", &[("base.exp", crate::schema(declarations).as_bytes())]).join("base.exp");
    let compiler = Compiler::new().text("over.exp", "ENTITY a; n : STRING; END_ENTITY;").base(&base);
    let found = compiler.compile().unwrap().warnings;
    assert_eq!(crate::codes(&found), ["unknown-type-name", "operand-type"]);
    assert_eq!(crate::codes(&compiler.beyond_base(&found)), ["operand-type"]);
}
