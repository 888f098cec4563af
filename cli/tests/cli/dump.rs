use insta::assert_snapshot;
use serde_json::json;

use crate::support::{Sandbox, WORKSHOP, named};

#[test]
fn schema_as_text() {
    assert_snapshot!(Sandbox::new().run("dump workshop.exp").ok());
}

#[test]
fn entity_as_text() {
    assert_snapshot!(Sandbox::new().run("dump workshop.exp --entity ASSEMBLY").ok());
}

#[test]
fn schema_as_json() {
    assert_snapshot!(Sandbox::new().run("dump workshop.exp --format json").ok());
}

#[test]
fn referrers_are_found_through_selects_aggregates_and_supertypes() {
    let dump = Sandbox::new().run("dump workshop.exp --entity part --format json").json();
    let expected = json!([
        {"entity": "assembly", "attribute": "components", "type": "SET [1:?] OF part", "as": "part"},
        {"entity": "shipment", "attribute": "contents", "type": "LIST OF cargo", "as": "part"},
        {"entity": "shipment", "attribute": "sample", "type": "item", "as": "item"},
    ]);
    assert_eq!(named(&dump["schemas"][0]["entities"], "part")["referred_to_by"], expected);
}

#[test]
fn a_select_that_holds_a_list_of_itself_ends() {
    let declarations = "TYPE tree = SELECT (leaf, branch); END_TYPE; TYPE branch = LIST OF tree; END_TYPE;
        ENTITY leaf; END_ENTITY; ENTITY garden; plant : branch; END_ENTITY;";
    let text = Sandbox::new().with_schema("s", declarations).run("dump s.exp --entity leaf").ok();
    assert!(text.ends_with("Referred to by (1)\n    garden.plant  branch\n"), "{text}");
}

#[test]
fn how_a_file_was_saved_does_not_show() {
    let sandbox = Sandbox::new().with("other.exp", format!("\u{feff}{}", WORKSHOP.replace('\n', "\r\n")));
    for format in ["text", "json"] {
        let dump = |file| sandbox.run(&format!("dump {file} --format {format}")).ok();
        assert_eq!(dump("other.exp"), dump("workshop.exp"));
    }
}

#[test]
fn a_wrong_name_gets_help() {
    let sandbox = Sandbox::new().with_schema("other", "ENTITY tool; END_ENTITY;");
    let dump = |name| sandbox.run(&format!("dump workshop.exp other.exp --entity {name}"));
    dump("asembly").expect(2, "did you mean `assembly`?");
    dump("ship").expect(2, "did you mean `shipment`?");
    dump("zzz").expect(2, "nothing is named `zzz`\n");
    dump("tool").expect(2, "write one of other.tool, workshop.tool");
    assert!(dump("other.tool").ok().contains("other.exp:2"));
}

#[test]
fn the_syntax_tree_needs_no_names_resolved() {
    let sandbox = Sandbox::new().with_schema("s", "ENTITY a; b : nowhere; END_ENTITY;");
    assert!(sandbox.run("dump s.exp --stage ast").ok().contains("nowhere"));
    let tree = sandbox.run("dump s.exp --stage ast --format json").json();
    assert_eq!(tree["format"], 1);
    assert!(tree["files"].to_string().contains("nowhere"));
    sandbox.run("dump s.exp --stage ast --entity a").expect(2, "--entity");
}
