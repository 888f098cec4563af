//! `--rules`

use crate::support::{Run, Sandbox, shared};

fn sandbox() -> Sandbox {
    Sandbox::new()
        .with_schema("shop", "ENTITY rod; size : REAL; END_ENTITY;")
        .with_model("m", "SHOP", "#1=ROD(1.);\n#2=ROD(9.);")
        .with_schema("short", "ENTITY rod; DERIVE spare : REAL := 6 - size; WHERE fits : spare > 0; END_ENTITY;")
        .with_schema("long", "ENTITY rod; WHERE\n(* warning: Scrap. *)\nuseful : size > 2; END_ENTITY;")
        .with_schema("faulty", "ENTITY rod; WHERE fits : sise > 0; END_ENTITY;")
}

#[test]
fn several_packs_join_one_report() {
    let run = |options: &str| sandbox().run(&format!("validate m.stp --schema shop.exp --format json {options}"));
    let both = "--rules short.exp --rules long.exp";
    assert_eq!(run(both).findings(), ["#1 where rod.useful", "#2 where rod.fits"]);
    run(&format!("{both} --allow rod.fits")).ok();
    run(&format!("{both} --allow rod.fitz")).expect(2, "did you mean `rod.fits`?");
    run("--rules faulty.exp").expect(2, "faulty.exp:2:");
    run("--rules missing.exp").expect(2, "cannot read missing.exp");
}

#[test]
fn each_file_refers_to_its_own_schema_of_a_name() {
    let pack = |limit: u32| {
        format!(
            "SCHEMA common; CONSTANT most : REAL := {limit}; END_CONSTANT; END_SCHEMA; \
             SCHEMA p; REFERENCE FROM common; ENTITY rod; WHERE under_{limit} : size < most; END_ENTITY; END_SCHEMA;"
        )
    };
    let sandbox = sandbox().with("packs/a.exp", pack(10)).with("packs/b.exp", pack(5));
    let run = sandbox.run("validate m.stp --schema shop.exp --rules packs --format json");
    assert_eq!(run.findings(), ["#2 where rod.under_5"]);
}

#[test]
fn check_reports_the_errors_and_the_lints_of_a_pack() {
    let sandbox = sandbox().with_schema("idle", "ENTITY rod; WHERE given : size <> ?; END_ENTITY;");
    sandbox.run("check shop.exp --rules short.exp --deny warnings").expect(0, "0 errors, 0 warnings");
    sandbox.run("check shop.exp --rules idle.exp --deny warnings").expect(1, "idle.exp:2:");
    sandbox.run("check shop.exp --rules faulty.exp").expect(2, "did you mean `size`?");
}

#[test]
fn dump_shows_what_a_pack_adds() {
    let dump = |options: &str| sandbox().run(&format!("dump shop.exp --rules short.exp {options}"));
    for options in ["", "--entity rod", "--format json", "--name rod.fits --stage typed", "--stage plan"] {
        let text = dump(options).ok();
        assert!(text.contains("fits") && text.contains("spare"), "{options}: {text}");
    }
    dump("--format express").expect(2, "--rules goes with neither");
}

#[test]
fn eval_takes_packs() {
    assert_eq!(sandbox().run("eval m.stp spare --self 2 --schema shop.exp --rules short.exp").ok(), "-3.0\n");
    sandbox().run("eval m.stp 1 --schema shop.exp --rules faulty.exp").expect(2, "did you mean `size`?");
}

#[test]
fn a_pack_runs_beside_pages_that_leave_a_layout_unknown() {
    let sandbox = sandbox()
        .with("rod.md", "# rod\n\n```\nENTITY rod SUBTYPE OF (part);\n  size : REAL;\nEND_ENTITY;\n```\n")
        .with_model("longer", "ROD", "#1=ROD('a',1.);\n#2=ROD('b',9.);");
    let found = sandbox.run("validate longer.stp --schema rod.md --rules short.exp --format json").findings();
    assert_eq!(found.iter().filter(|it| it.contains("rod.fits")).collect::<Vec<_>>(), ["#2 where rod.fits"]);
}

#[test]
#[ignore = "needs the corpus"]
fn a_pack_reaches_code_that_the_model_does_not() {
    let rule = "ENTITY IfcActorRole; WHERE flat : IfcNormalise(IfcRepresentationItem() || IfcGeometricRepresentationItem() \
                || IfcDirection([3., 4.])).Dim = 3; END_ENTITY;";
    let sandbox = sandbox().with_schema("acme", rule).with_model("role", "IFC4", "#1=IFCACTORROLE(.OWNER.,$,$);");
    let mut command = sandbox.command("validate role.stp --rules acme.exp --format json");
    let run = Run::of(command.env("EXPRESS_SCHEMA_DIR", shared("corpus/mirror")));
    assert_eq!(run.findings(), ["#1 where IfcActorRole.flat"]);
}
