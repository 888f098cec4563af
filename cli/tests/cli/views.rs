//! A model view given with `--docs`.

use crate::support::Sandbox;

const VIEW: &str = r#"<?xml version="1.0"?>
<mvdXML xmlns="http://example.org/mvd"><Views><ModelView><Roots>
  <ConceptRoot applicableRootEntity="ROD">
    <Definitions><Definition><Body>About the root.</Body></Definition></Definitions>
    <Concepts>
      <Concept name="Cut &amp; bend"><Definitions>
        <Definition><Body lang="de">Biegen.</Body></Definition>
        <Definition><Body lang="en"><![CDATA[<p>Cut <em>first</em>.</p><ul><li>a &lt; b</li></ul>]]></Body></Definition>
      </Definitions></Concept>
      <Concept name="Escaped"><Definitions><Definition><Body>&lt;p&gt;[x]&#33;&lt;/p&gt;</Body></Definition></Definitions></Concept>
      <Concept name="Silent"/>
    </Concepts>
  </ConceptRoot>
</Roots></ModelView></Views></mvdXML>"#;

fn sandbox(view: &str) -> Sandbox {
    Sandbox::new().with_schema("rods", "ENTITY rod; END_ENTITY;").with("view.mvdxml", view)
}

#[test]
fn each_concept_has_its_text_in_the_dump_and_in_rustdoc() {
    let sandbox = sandbox(VIEW);
    let dump = sandbox.run("dump rods.exp --docs view.mvdxml --entity rod").ok();
    let texts = "Concept: Cut & bend\n    Cut first.\n\n    - a < b\n\n  Concept: Escaped\n    [x]!\n";
    assert!(dump.contains("Concepts: Cut & bend, Escaped, Silent") && dump.contains(texts), "{dump}");
    assert!(!dump.contains("About the root"));

    sandbox.run("generate rods.exp --docs view.mvdxml --out bindings").ok();
    let source = std::fs::read_to_string(sandbox.path("bindings/rods.rs")).unwrap();
    for line in ["/// - Silent", r"/// # Concept: Cut \& bend", r"/// - a \< b", r"/// \[x\]\!"] {
        assert!(source.contains(line), "{line}");
    }
}

#[test]
fn a_malformed_view_is_a_located_error() {
    let declared = VIEW.replacen("<mvdXML", r#"<!DOCTYPE x [<!ENTITY own SYSTEM "rods.exp">]><mvdXML"#, 1);
    for (view, place) in [
        (VIEW.replace("</Concepts>", "</Concept>"), "view.mvdxml:12:"),
        (VIEW.replace("</mvdXML>", ""), "view.mvdxml:14:"),
        (declared.replace("Biegen.", "&own;"), "view.mvdxml:7:"),
    ] {
        sandbox(&view).run("check rods.exp --docs view.mvdxml").expect(1, place);
    }
}
