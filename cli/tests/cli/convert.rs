//! `expressc convert` and `expressc xsd`

use std::fs;

use crate::support::Sandbox;

const SHED: &str = "ENTITY owner; id : STRING; END_ENTITY;
    ENTITY named; name : STRING; END_ENTITY;
    ENTITY priced; name : OPTIONAL STRING; price : REAL; END_ENTITY;
    ENTITY tool SUBTYPE OF (named, priced); tags : LIST OF STRING; END_ENTITY;
    ENTITY header; item : priced; END_ENTITY;";
const RECORDS: &str = "#1=OWNER('me');\n#2=TOOL('Saw','Best saw',2.5,('a b'));\n#3=HEADER(#2);\n";

fn sandbox(records: &str) -> Sandbox {
    let start = "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n\
        FILE_SCHEMA(('SHED'));\nENDSEC;\nDATA;\n";
    Sandbox::new().with_schema("shed", SHED).with("a.stp", format!("{start}{records}ENDSEC;\nEND-ISO-10303-21;\n"))
}

fn text(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path(name)).unwrap()
}

#[test]
fn a_model_goes_to_xml_and_back() {
    let sandbox = sandbox(RECORDS);
    sandbox.run("convert a.stp b.xml --schema shed.exp").expect(0, "a.stp:9: warning[syntax]: #2 tool.tags");
    let xml = text(&sandbox, "b.xml");
    assert!(
        xml.contains(r#"<owner id="i1" Id="me"/>"#) && xml.contains(r#"name="Saw" priced.name="Best saw""#),
        "{xml}"
    );
    sandbox.run("validate b.xml --schema shed.exp").ok();
    sandbox.run("convert b.xml c.stp --schema shed.exp").ok();
    assert_eq!(text(&sandbox, "c.stp"), text(&sandbox, "a.stp"));
}

#[test]
fn json_lines_have_one_instance_each() {
    let sandbox = sandbox(RECORDS);
    sandbox.run("convert a.stp a.jsonl --schema shed.exp").ok();
    let lines = text(&sandbox, "a.jsonl");
    assert_eq!(
        (lines.lines().count(), lines.lines().last()),
        (3, Some(r##"{"$id":"#3","$type":"header","item":"#2"}"##))
    );
}

#[test]
fn what_could_not_be_read_needs_force() {
    for (records, output) in [("#2=OWNER('a' 'b');\n", "old.xml"), ("#2=TOOL('a',$,1.#IND,('b'));\n", "old.jsonl")] {
        let sandbox = sandbox(&format!("#1=OWNER('kept');\n{records}")).with(output, "old");
        sandbox.run(&format!("convert a.stp {output} --schema shed.exp")).expect(1, "--force");
        assert_eq!(text(&sandbox, output), "old");
        sandbox.run(&format!("convert a.stp {output} --schema shed.exp --force")).expect(0, "a.stp:9: error");
        assert!(text(&sandbox, output).contains("kept"));
    }
}

#[test]
fn names_that_are_in_doubt_need_force() {
    let twice = sandbox("#1=OWNER('a');\n#1=OWNER('b');\n")
        .with("a.xml", "<uos><owner id='i1' Id='a'/><owner id='i1' Id='b'/></uos>");
    let short = sandbox("#1=OWNR('a');\n");
    for (sandbox, input, output) in [(&twice, "a.stp", "b.xml"), (&twice, "a.xml", "b.stp"), (&short, "a.stp", "b.xml")]
    {
        let command = format!("convert {input} {output} --schema shed.exp");
        sandbox.run(&command).expect(1, "error[entity]");
        assert!(!sandbox.path(output).exists());
        sandbox.run(&format!("{command} --force")).expect(0, "was written in spite of");
        assert!(sandbox.path(output).exists());
    }
    short.with("names.csv", "owner, OWNR").run("convert a.stp c.xml --schema shed.exp --short-names names.csv").ok();
}

#[test]
fn a_fault_that_loses_nothing_is_a_warning() {
    let sandbox = sandbox("#1=OWNER('a')\n#2=OWNER('b');\n");
    let run = sandbox.run("convert a.stp b.xml --schema shed.exp");
    run.expect(0, "warning[syntax]");
    assert!(!run.stderr.contains("error"), "{run:#?}");
    sandbox.run("convert a.stp c.xml --schema shed.exp --strict").expect(1, "error[syntax]");
}

#[test]
fn what_a_strict_reader_refuses_needs_force() {
    let irregular = sandbox("#1=owner('me');\n");
    irregular.run("convert a.stp b.xml --schema shed.exp --strict").expect(1, "a strict reader would refuse");
    assert!(!irregular.path("b.xml").exists());
    irregular.run("convert a.stp b.xml --schema shed.exp --strict --force").expect(0, "a.stp:8: error");
    sandbox(RECORDS).run("convert a.stp b.xml --schema shed.exp --strict").ok();
}

#[test]
fn xml_with_no_namespace_names_no_schema() {
    sandbox("").with("b.xml", "<model/>").run("convert b.xml c.stp").expect(2, "b.xml names no schema");
}

#[test]
fn an_xml_attribute_gives_an_aggregate_whole() {
    for (tool, status) in
        [("tags='a' tags='b'/>", 1), ("tags='a'><tags>b</tags></tool>", 1), ("tags='a' tags='a'/>", 0)]
    {
        let sandbox = sandbox("").with("b.xml", format!("<model><tool {tool}</model>"));
        sandbox
            .run("convert b.xml c.stp --schema shed.exp")
            .expect(status, if status == 0 { "" } else { "given again" });
        sandbox.run("convert b.xml c.stp --schema shed.exp --force").ok();
        assert!(text(&sandbox, "c.stp").contains("#1=TOOL($,$,$,('a'));"), "{tool}");
    }
}

#[test]
fn an_unknown_format_is_refused() {
    for name in ["a.csv", "a.csv.gz", "a.CSV.zip", "a.json", "a.jsonl.gz", "a"] {
        sandbox(RECORDS).run(&format!("convert a.stp {name} --schema shed.exp")).expect(2, "names no format");
    }
}

#[test]
fn the_xsd_has_the_names_that_the_xml_has() {
    let xsd = sandbox("").run("xsd shed.exp").ok();
    roxmltree::Document::parse(&xsd).unwrap();
    for expected in [
        r#"targetNamespace="urn:express:shed""#,
        r#"<xs:attribute name="Id" type="xs:normalizedString" use="optional"/>"#,
        r#"<xs:attribute name="priced.name""#,
        r#"<xs:element name="header-2""#,
        // A tool is priced, but its type extends only its first supertype's.
        r#"<xs:element name="item" type="tns:Entity" nillable="true"/>"#,
    ] {
        assert!(xsd.contains(expected), "{expected} in {xsd}");
    }
    sandbox("").run("xsd shed.exp workshop.exp").expect(2, "of one schema");
}

#[test]
fn the_builder_takes_a_configuration() {
    let builder = express_codegen::Builder::new().text("shed.exp", format!("SCHEMA shed; {SHED} END_SCHEMA;"));
    let xsd = |text: &str| builder.clone().xml_configuration(text).xsd().map(|mut all| all.remove(0).text);
    let configured = xsd("schema SHED\nnamespace urn:x:shed -- ours\ntagged tool.tags").unwrap();
    assert!(configured.contains("\"urn:x:shed\"") && configured.contains("<xs:element name=\"tags\">"), "{configured}");
    assert_eq!(xsd("schema other\ntagged tool.tags").unwrap(), builder.xsd().unwrap()[0].text);
    assert!(xsd("schema shed\nnamespace \"><a").unwrap_err().to_string().contains("line 2"));
}

#[test]
fn a_packed_model_may_have_a_known_inner_extension_or_none() {
    let sandbox = sandbox(RECORDS);
    for name in ["b.stp.gz", "b.xml.gz", "b.gz", "b.2.zip", "b.v2.zip", "b.rev-a.gz"] {
        sandbox.run(&format!("convert a.stp {name} --schema shed.exp")).ok();
        sandbox.run(&format!("convert {name} back.stp --schema shed.exp")).ok();
    }
}

#[test]
fn xml_that_refers_to_nothing_or_has_two_roots_is_warned_of() {
    let owner = r#"<owner id="i1" Id="me"/>"#;
    let convert = |xml: String| sandbox("").with("a.xml", xml).run("convert a.xml b.stp --schema shed.exp");
    for loose in [r#"<owner ref="i9"/>"#, r#"<owner id="i9" ref="i9"/>"#] {
        convert(format!("<uos>{owner}{loose}</uos>")).expect(0, "only refers to `i9`, which no element defines");
    }
    convert(format!("<uos>{owner}</uos><uos/>")).expect(0, "XML has one root element");
    let sound = convert(format!(r#"<uos><owner ref="i1"/>{owner}</uos>"#));
    assert!(sound.status == Some(0) && !sound.stderr.contains("element"), "{sound:#?}");
}

#[test]
fn json_lines_are_written_as_the_release_wrote_them() {
    let sandbox = Sandbox::new()
        .with("yard.exp", include_str!("../../../tests/released/d5d3fb2/yard.exp"))
        .with("yard.stp", include_str!("../../../tests/released/d5d3fb2/yard.stp"));
    sandbox.run("convert yard.stp yard.jsonl --schema yard.exp").ok();
    let written = std::fs::read_to_string(sandbox.path("yard.jsonl")).unwrap();
    assert_eq!(written, include_str!("../../../tests/released/d5d3fb2/saved/yard.jsonl"));
}
