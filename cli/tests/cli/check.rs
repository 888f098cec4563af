use crate::support::Sandbox;

#[test]
fn a_good_schema_gets_only_the_summary() {
    let run = Sandbox::new().run("check workshop.exp");
    let contents = "6 entities, 4 types, 1 function, 1 procedure, 1 global rule, 1 constant";
    assert_eq!(run.stderr, format!("checked workshop ({contents}): 0 errors, 0 warnings\n"));
    assert_eq!(run.ok(), "");
}

#[test]
fn errors_in_the_input_give_status_1_in_every_command() {
    let sandbox = Sandbox::new().with_schema("bad", "ENTITY a;\n  b : nowhere;\n  c : nothing;\nEND_ENTITY;");
    for command in ["check bad.exp", "dump bad.exp", "graph bad.exp --entity a", "diff workshop.exp bad.exp"] {
        let run = sandbox.run(command);
        run.expect(1, "bad.exp:3:7");
        assert_eq!(run.stdout, "");
    }
    assert!(sandbox.run("check bad.exp").stderr.ends_with(": 2 errors, 0 warnings\n"));
}

#[test]
fn warnings_are_shown_by_check_and_counted_elsewhere() {
    let sandbox = Sandbox::new().with_schema("s", "ENTITY a; WHERE r : 'S.TYPO' IN TYPEOF(SELF); END_ENTITY;");
    let run = sandbox.run("check s.exp");
    run.expect(0, "S.TYPO");
    run.expect(0, "0 errors, 1 warning\n");
    assert_eq!(sandbox.run("dump s.exp").stderr, "note: 1 warning in s; see `expressc check`\n");
}

#[test]
fn what_cannot_run_gives_status_2() {
    let sandbox = Sandbox::new();
    sandbox.run("check absent.exp").expect(2, "error: cannot read absent.exp");
    sandbox.run("check workshop.exp --base absent.exp").expect(2, "absent.exp");
    sandbox.run("check").expect(2, "<INPUT>");
    sandbox.run("").expect(2, "Usage");
}

#[test]
fn syntax_only_takes_files_and_folders_and_resolves_nothing() {
    let unresolved = "SCHEMA s; USE FROM absent; END_SCHEMA;";
    let sandbox = Sandbox::new().with("all/a.exp", unresolved).with("all/b.exp", unresolved);
    sandbox.run("check --syntax-only workshop.exp all").expect(0, "checked syntax: 0 errors");

    let broken = "SCHEMA s; ENTITY ; END_ENTITY; END_SCHEMA;";
    let run = sandbox.with("all/c.exp", broken).with("d.exp", broken).run("check --syntax-only all d.exp");
    ["c.exp:1:", "d.exp:1:", "2 errors"].iter().for_each(|part| run.expect(1, part));
}

#[test]
fn imports_are_found_through_include() {
    let sandbox = Sandbox::new()
        .with_schema("top", "USE FROM low;")
        .with("library/any.exp", "SCHEMA low; ENTITY a; END_ENTITY; END_SCHEMA;");
    sandbox.run("check top.exp").expect(1, "low");
    sandbox.run("check top.exp --include library").expect(0, "top (1 entity, 1 imported schema)");
}

#[test]
fn a_page_lists_its_external_names_unless_a_base_declares_them() {
    let page = "# crate\n\n```express\nENTITY crate SUBTYPE OF (item); lid : finish; END_ENTITY;\n```\n";
    let sandbox = Sandbox::new().with("crate.md", page);
    assert_eq!(sandbox.run("check crate.md").ok(), "2 external names, used and not declared:\n  finish\n  item\n");
    assert_eq!(sandbox.run("check crate.md --base workshop.exp").ok(), "");
    sandbox.run("dump crate.md --entity item").expect(2, "do not declare it");
}

#[test]
fn a_name_of_the_catalogue_is_an_input_unless_a_file_has_it() {
    let sandbox = Sandbox::new()
        .with("cache/IFC4.exp", "SCHEMA IFC4; ENTITY cached; END_ENTITY; END_SCHEMA;")
        .with("cache/pdm.exp", "SCHEMA pdm_schema; END_SCHEMA;")
        .with("pdm", "SCHEMA mine; END_SCHEMA;")
        .with("more.exp", "ENTITY more SUBTYPE OF (cached); END_ENTITY;")
        .with_model("m", "IFC4", "#1=CACHED();");
    sandbox.run("check Ifc4").expect(0, "checked IFC4");
    sandbox.run("check more.exp --base ifc4").expect(0, "2 entities");
    assert!(sandbox.run("diff workshop.exp ifc4").ok().contains("cached"));
    assert!(sandbox.run("validate m.stp --schema ifc4 --format json").findings().is_empty());
    sandbox.run("check pdm").expect(0, "checked mine");
    sandbox.run("check ap242e4").expect(2, "expressc fetch ap242e4");
    sandbox.run("check ifc4-psets").expect(2, "cannot read ifc4-psets");
}
