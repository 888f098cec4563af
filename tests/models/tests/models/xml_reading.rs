//! Reading XML, as many producers write it.

use express_runtime::{ErrorKind, OpenOptions, Source, UntypedModel};
use model_tests::yard::Model;

use super::{assert_findings, assert_refused, records, thing};

const YARD_XML: &str = include_str!("../../yard.xml");

/// The instances start on line 2.
fn document(instances: &str) -> String {
    format!("<model xmlns='urn:express:yard_v2'>\n{instances}\n</model>")
}

fn read(instances: &str) -> Model {
    Model::from_bytes(document(instances)).unwrap()
}

#[track_caller]
fn assert_read(instances: &str, expected: &str, is_complete: bool, words: &[&str]) {
    let model = read(instances);
    let found: Vec<_> = model.read_findings().iter().map(ToString::to_string).collect();
    assert_eq!(records(&model).replace('\n', ""), expected, "{found:#?}");
    assert!(found.len() == words.len() && found.iter().zip(words).all(|(it, word)| it.contains(word)), "{found:#?}");
    assert_eq!(model.is_complete(), is_complete);
}

#[test]
fn nested_and_forward_instances_and_inverses_give_the_same_store() {
    let model = Model::from_bytes(YARD_XML).unwrap();
    let expected = r#"#4=CREW((#1,#10),#11);
#1=THING('Cr\X2\00E8\X0\me & ''pot''',1.5);
#11=THING('Crate',$);
#5=NOTE(#11);
#10=TOOL('Saw',$,11);
#6=NOTE(SPAN(0.25));
#8=SAMPLE(-3,2.,.T.,.U.,"15",'',1.,.RED.,(4,5),((1.),(2.)),(1,$,3),('a','a'));
#9=(BASE(*)LEFT(((#10),(#1)))RIGHT());"#;
    assert_eq!(records(&model), expected);
    assert_findings(&model, &[]);
    assert_eq!((thing(&model, 1).line(), thing(&model, 10).line()), (Some(9), Some(16)));
    assert_eq!((&*model.header().name, &*model.header().authors[0]), ("yard.xml", "Surveyor"));
}

#[test]
fn in_the_older_layout_every_value_is_an_element() {
    let older = "<doc:iso_10303_28 xmlns:doc='urn:oid:1.0.10303.28.2.1.3'>
        <doc:iso_10303_28_header><doc:name>old</doc:name></doc:iso_10303_28_header>
        <doc:express schema_name='YARD_V2'/><uos id='uos_1' xmlns='http://example.org/other'>
        <thing id='i1'><name> a b </name><size/></thing>
        <crew id='i2'><members ex:cType='list'><thing ref='i3' ex:pos='1'/><thing ref='i1' ex:pos='0'/></members>
          <spare><tool id='i3'><name/><serial>7</serial></tool></spare></crew>
        <note id='i4'><about><index_run><ex:long-wrapper>1</ex:long-wrapper><ex:long-wrapper>2</ex:long-wrapper></index_run></about></note>
        </uos></doc:iso_10303_28>";
    assert_eq!(Source::from_bytes(older).unwrap().header().schemas, ["YARD_V2"]);
    let model = Model::from_bytes(older).unwrap();
    let expected = "#1=THING(' a b ',$);\n#2=CREW((#1,#3),#3);\n#3=TOOL('',$,7);\n#4=NOTE(INDEX_RUN((1,2)));";
    assert_eq!(records(&model), expected);
    assert_findings(&model, &[&["line 5", "crew.spare_is_no_member"]]);
}

#[test]
fn what_is_irregular_but_clear_is_read_with_a_warning() {
    assert_read("<THING NAME='a' size='0,25'/>", "#1=THING('a',0.25);", true, &["comma"]);
    assert_read("<thing name='a' size='NaN'/>", "#1=THING('a','NaN');", true, &["kept as a string"]);
    assert_read("<all><thing name='a'/></all>", "#1=THING('a',$);", true, &["wrapper"]);
    assert_read("<thing name='R&D'/>", "#1=THING('R&D',$);", true, &["kept as written"]);
    assert_read("<right rank='7'/>", "#1=RIGHT(*);", true, &["derived"]);
    assert_read("<crew><spare name='a' serial='1'/></crew>", "#1=CREW($,#2);#2=TOOL('a',$,1);", true, &["xsi:type"]);
    assert_read(
        "<route><next href='b.xml#i1'/></route>",
        "#2=ROUTE($,#3);",
        true,
        &["no element has the id `b.xml#i1`"],
    );
    assert_read("<thing id='i1'/><tool id='i1'/>", "#1=THING($,$);#2=TOOL($,$,$);", true, &["error[entity]"]);
}

#[test]
fn a_reference_may_have_content() {
    let crew = |spare: &str| format!("<thing id='i1' name='#3'/><crew id='i2'><spare {spare}/></crew>");
    let before = "#1=THING('#3',$);#2=CREW($,";
    assert_read(&crew("ref='i1' name='#3'"), &format!("{before}#1);"), true, &[]);
    assert_read(&crew("ref='i1' name='b'"), &format!("{before}#1);#3=THING('b',$);"), true, &["is kept as #3"]);
    assert_read(&crew("ref='i2' name='b'"), &format!("{before}#3);#3=THING('b',$);"), true, &["something else"]);
    assert_read(&crew("ref='i7' name='b'"), &format!("{before}#7);#7=THING('b',$);"), true, &["an id that none has"]);
}

#[test]
fn a_value_counts_for_more_than_what_its_element_says() {
    assert_read("<note><about><span nil='true'>2</span></about></note>", "#1=NOTE(SPAN(2.));", true, &[]);
    assert_read("<note><about><place xsi:type='tool'/></about></note>", "#1=NOTE(#2);#2=TOOL($,$,$);", true, &[]);
    let rows = "<sample><grid><double-wrapper>1 2</double-wrapper><Seq-x>3</Seq-x></grid></sample>";
    assert_read(rows, "#1=SAMPLE($,$,$,$,$,$,$,$,$,((1.,2.),(3.)),$,$);", true, &[]);
}

#[test]
fn an_aggregate_may_come_in_pieces() {
    let pieces = "<crew id='i1'><members ref='i2'/><members xsi:type='tool' id='i3'/></crew>\
        <thing id='i2'><crews ref='i1'/></thing><thing id='i4'><crews><crew ref='i1'/></crews></thing>";
    assert_read(pieces, "#1=CREW((#2,#3,#4),$);#3=TOOL($,$,$);#2=THING($,$);#4=THING($,$);", true, &[]);
}

#[test]
fn what_has_no_place_is_a_finding() {
    assert_read(
        "<thing weight='3'/>",
        "#1=THING($,$);",
        false,
        &["line 2: error[attribute]: #1 thing: thing has no attribute weight"],
    );
    assert_read("<thing><tool name='a'/></thing>", "#1=THING($,$);#2=TOOL('a',$,$);", false, &["#2 has no place"]);
    assert_read("<thing name='a'><name>b</name></thing>", "#1=THING('a',$);", false, &["given again"]);
    assert_read("<thing>loose</thing>", "#1=THING($,$);", false, &["`loose`"]);
    assert_read(
        "<gadget name='a'><of><tool/></of></gadget>",
        "#1=GADGET('a',#2);#2=TOOL($,$,$);",
        false,
        &["no entity gadget", "error[entity]"],
    );
    assert_read("<note><about><span>1</span><span>2</span></about></note>", "#1=NOTE(SPAN(1.));", false, &["SPAN(2.)"]);
    assert_read("<thing id='i1'><notes ref='i2'/></thing>", "#1=THING($,$);", false, &["#2 is not in the file"]);
    assert_read(
        "<thing id='i1' name='a'/><thing ref='i1' nil='true' name='b'/>",
        "#1=THING('a',$);",
        false,
        &["'b' has no place"],
    );
    let two_owners = "<note id='i1'/><thing><notes ref='i1'/></thing><thing><notes ref='i1'/></thing>";
    assert_read(two_owners, "#1=NOTE(#2);#2=THING($,$);#3=THING($,$);", false, &["has #2 there"]);
}

#[test]
fn broken_markup_ends_the_reading_and_keeps_what_came_before() {
    assert_read("<thing name='a'/>\n<tool></thing><thing/>", "#1=THING('a',$);#2=TOOL($,$,$);", false, &["line 3"]);
    let cut = Model::from_bytes(&YARD_XML[..YARD_XML.find("<sample").unwrap()]).unwrap();
    assert!(!cut.is_complete() && cut.len() == 6);
}

#[test]
fn part_21_text_in_an_attribute_stays_one_value() {
    let model = read("<thing><name part21=\"'a');#9=TOOL('b'\"/></thing>");
    assert_eq!((model.len(), thing(&model, 1).name().unwrap().to_string()), (1, "'a');#9=TOOL('b'".to_owned()));
}

#[test]
fn entities_are_neither_fetched_nor_expanded() {
    let folder = tempfile::tempdir().unwrap();
    let secret = folder.path().join("other.txt");
    std::fs::write(&secret, "contents").unwrap();
    let start = format!("<!DOCTYPE model [<!ENTITY a SYSTEM '{}'><!ENTITY b 'bb'>]>", secret.display());
    let model = Model::from_bytes(start + &document("<thing><name>&a;&b;&#x41;<![CDATA[<]]></name></thing>")).unwrap();
    assert_eq!(records(&model), "#1=THING('&a;&b;A<',$);");
    assert_eq!(model.read_findings().len(), 3);
}

#[test]
fn any_declared_encoding_is_read() {
    let declared = |label: &str| format!("<?xml version='1.0' encoding='{label}'?>{}", document("<thing name='@'/>"));
    let with =
        |label: &str, bytes: &[u8]| declared(label).split('@').map(str::as_bytes).collect::<Vec<_>>().join(bytes);
    let utf16: Vec<_> = declared("UTF-16").replace('@', "é").encode_utf16().flat_map(u16::to_be_bytes).collect();
    for (bytes, name, findings) in [
        (with("ISO-8859-1", b"\xE9"), "é", 0),
        (with("windows-1251", b"\xE6"), "ж", 0),
        (with("Shift_JIS", b"\x95\x5C"), "表", 0),
        (with("utf-16", "é".as_bytes()), "é", 0),
        (with("UTF-8", b"\xE9"), "é", 1),
        (utf16, "é", 0),
    ] {
        let model = Model::from_bytes(bytes).unwrap();
        assert_eq!((&*thing(&model, 1).name().unwrap().to_string(), model.read_findings().len()), (name, findings));
    }
    assert_refused(Model::from_bytes(with("klingon", b"\xE9")), ErrorKind::Format, "`klingon` is unknown");
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let chain = |depth: usize| read(&format!("<route>{}{}</route>", "<next>".repeat(depth), "</next>".repeat(depth)));
    let model = chain(20_000);
    assert!(model.is_complete() && model.len() == 20_001);
    assert!(chain(100_000).read_findings()[0].message.contains("more than 100000 deep"));
}

#[test]
fn the_namespace_tells_the_schema() {
    let within = |namespace: &str| format!("<any xmlns='{namespace}'><thing name='a'/></any>");
    assert_findings(&Model::from_bytes(within("http://example.org/yard/final")).unwrap(), &[]);
    for namespace in ["http://example.org/shop", "urn:express:shop"] {
        assert_refused(Model::from_bytes(within(namespace)), ErrorKind::Schema, "is written for");
        let source = Source::from_bytes(within(namespace)).unwrap();
        let model: UntypedModel = Model::read(source, &OpenOptions::new().any_schema(true)).unwrap().into_untyped();
        assert_findings(&model, &[&["warning[header]"]]);
    }
    assert_refused(Model::from_bytes("<svg><rect x='1'/></svg>"), ErrorKind::Format, "<svg> holds no instance");
}
