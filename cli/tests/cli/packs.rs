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
