//! Writing XML, which must lose nothing.

use std::io::Read;

use express_runtime::{ErrorKind, OpenOptions, Schema, Source, UntypedModel};
use model_tests::yard::Model;

use super::{YARD, assert_refused, contents, file, read};

fn configured(configuration: &str) -> Schema {
    let compiler = express_parser::Compiler::new().text("yard.exp", include_str!("../../yard.exp"));
    let mut ir = compiler.compile().unwrap().schemas.remove(0);
    ir.configure_xml(&format!("schema yard_v2\n{configuration}").parse().unwrap());
    express_interpreter::load(ir)
}

fn open(schema: &Schema, bytes: impl Into<Vec<u8>>) -> UntypedModel {
    UntypedModel::read(schema, Source::from_bytes(bytes).unwrap(), &OpenOptions::new()).unwrap()
}

/// Checks that the XML reads back the same, and returns it with the places that were warned of.
#[track_caller]
fn round_trip(model: &UntypedModel) -> (String, Vec<String>) {
    let mut xml = Vec::new();
    let warnings = model.write_xml(&mut xml).unwrap();
    let xml = String::from_utf8(xml).unwrap();
    let again = open(model.schema(), &*xml);
    assert_eq!(contents(model), contents(&again), "{xml}");
    assert_eq!(model.header(), again.header());
    let places =
        warnings.into_iter().map(|it| format!("#{} {}", it.instance.unwrap(), it.attribute.unwrap_or_default()));
    (xml, places.collect())
}

#[test]
fn one_of_everything_comes_back() {
    let (xml, warned) = round_trip(&Model::from_bytes(YARD).unwrap());
    assert_eq!(warned, ["#8 grid", "#8 gaps", "#9 "]);
    for expected in [
        r#"<thing id="i1" name="Crème 'pot'" size="1.5"/>"#,
        r#"<spare xsi:type="thing" ref="i3" xsi:nil="true"/>"#,
        r#"<bits extraBits="5">A0</bits>"#,
        r#"<rows tns:arraySize="1 2">"#,
        "<span-wrapper>0.25</span-wrapper>",
    ] {
        assert!(xml.contains(expected), "{expected} in {xml}");
    }
}

#[test]
fn text_stays_text() {
    let (xml, warned) = round_trip(&read(
        r#"#1=THING(' <a>&"]]>\X\0A\X\0D\X\09 ',$);#2=NOTE(LABEL(' \X\0D\X\0A'));#3=THING('\X\01',$);#4=NOTE(LABEL(''));"#,
    ));
    assert_eq!(warned, ["#3 name"]);
    assert!(xml.contains(r#"name=" &lt;a&gt;&amp;&quot;]]&gt;&#10;&#13;&#9; ""#), "{xml}");
    round_trip(&Model::from_bytes(YARD.replace("library", r"?><a>\X\01").replace("01-01T", "13-01T")).unwrap());
}

#[test]
fn a_changed_header_element_wins_over_the_instruction() {
    let (xml, _) = round_trip(&Model::from_bytes(YARD).unwrap());
    assert_eq!(Model::from_bytes(xml.replace("<name>yard.stp", "<name>new")).unwrap().header().name, "new");
}

#[test]
fn what_breaks_the_schema_comes_back_too() {
    let records = "#1=THING(3,'a');#2=THING('a');#3=GADGET(#1,X(.Y.));#4=CREW((#99,#1),#4);#5=RIGHT($);#6=THING(*,-2);\
        #7=NOTE(COLOUR(.BLUE.));#8=SAMPLE(1.,2,.U.,$,\"0\",$,1.#IND,$,(),((1.),(2.,3.)),$,('a b',''));";
    let (xml, warned) = round_trip(&read(records));
    let expected =
        "#1 name|#1 size|#2 |#3 |#4 members|#4 spare|#5 rank|#6 name|#7 about|#8 whole|#8 flag|#8 reach|#8 run|#8 tags";
    assert_eq!(warned.join("|"), expected);
    assert!(xml.contains("<label-wrapper>a b</label-wrapper>"), "{xml}");
}

#[test]
fn an_omitted_reference_is_written_at_its_other_end() {
    let schema = configured("omitted crew.members crew.spare note.about\nsingle thing.crews\ntagged thing.notes");
    let records = "#1=THING('a',$);#2=THING('b',$);#3=CREW((#2,#1),$);#4=NOTE(#1);#5=NOTE(#3);#6=CREW((#1),#2);";
    let (xml, warned) = round_trip(&open(&schema, file(records)));
    assert_eq!(warned, ["#1 crews", "#5 about", "#6 spare"]);
    assert!(xml.contains(r#"<crew id="i3"/>"#) && xml.contains(r#"<note id="i4"/>"#), "{xml}");
}

#[test]
fn a_layout_that_is_only_read_is_refused() {
    let model = open(&configured("read-only"), YARD);
    assert_refused(model.write_xml(Vec::new()), ErrorKind::Format, "read but not written");
}

#[test]
fn the_extension_chooses_the_format() {
    let (folder, model) = (tempfile::tempdir().unwrap(), Model::from_bytes(YARD).unwrap());
    let member = |name: &str| {
        let mut zip = zip::ZipArchive::new(std::fs::File::open(folder.path().join(name)).unwrap()).unwrap();
        let (mut file, mut text) = (zip.by_index(0).unwrap(), String::new());
        file.read_to_string(&mut text).unwrap();
        (String::from_utf8_lossy(file.name_raw()).into_owned(), text.starts_with("<?xml"))
    };
    for name in ["a.IFCXML", "a.xml", "a.ifcxml.zip"] {
        model.save(folder.path().join(name)).unwrap();
        assert_eq!(contents(&model), contents(&Model::open(folder.path().join(name)).unwrap()));
    }
    assert!(std::fs::read(folder.path().join("a.IFCXML")).unwrap().starts_with(b"<?xml"));
    Model::open(folder.path().join("a.ifcxml.zip")).unwrap().save(folder.path().join("b.ifczip")).unwrap();
    Model::open(folder.path().join("a.xml")).unwrap().save(folder.path().join("c.ifczip")).unwrap();
    let members = ["a.ifcxml.zip", "b.ifczip", "c.ifczip"].map(member);
    assert_eq!(members, [("a.ifcxml".to_owned(), true), ("a.ifcxml".to_owned(), true), ("c.ifc".to_owned(), false)]);
    for (name, inside) in [("d.ifc.zip", "d.ifc"), ("d.STEP.zip", "d.STEP"), ("d.stpZ", "d.stp")] {
        Model::open(folder.path().join("a.ifcxml.zip")).unwrap().save(folder.path().join(name)).unwrap();
        assert_eq!(member(name), (inside.to_owned(), false));
    }
}

#[test]
fn a_gzip_file_loses_a_name_that_tells_of_the_other_format() {
    let folder = tempfile::tempdir().unwrap();
    let saved = |model: &Model, name: &str| {
        model.save(folder.path().join(name)).unwrap();
        std::fs::read(folder.path().join(name)).unwrap()
    };
    let mut named = saved(&Model::from_bytes(YARD).unwrap(), "a.xml.gz");
    named[3] = 8; // A name follows the header's ten bytes.
    named.splice(10..10, *b"a.xml\0");
    let model = Model::from_bytes(named.clone()).unwrap();
    assert_eq!(saved(&model, "b.xml.gz")[..16], named[..16]);
    assert_eq!(saved(&model, "b.stp.gz")[3], 0);
}

#[test]
fn an_archive_that_changes_format_opens_again_or_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let beside = |name: &str, other: &str| {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        for name in [other, name] {
            zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
            std::io::Write::write_all(&mut zip, YARD.as_ref()).unwrap();
        }
        Model::from_bytes(zip.finish().unwrap().into_inner()).unwrap()
    };
    let (model, path) = (beside("a.stp", "texture.png"), folder.path().join("b.xml.zip"));
    model.save(&path).unwrap();
    assert_eq!(contents(&model), contents(&Model::open(&path).unwrap()));
    for (name, other) in [("ISO-10303.p21", "part.stp"), ("a.stp", "about.xml")] {
        assert_refused(beside(name, other).save(&path), ErrorKind::Format, "save it unpacked");
    }
}

#[test]
fn saving_does_not_lose_what_could_not_be_read() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.xml");
    let broken = read("#1=THING('a',$);\n#2=THING('b' 'c');");
    assert_refused(broken.save(&path), ErrorKind::Io, "#2: this record could not be read");
    assert!(!path.exists());
    assert_eq!(broken.save_with_findings(&path).unwrap()[0].instance, Some(2));

    std::fs::write(&path, "<model><thing name='a' weight='3'/></model>").unwrap();
    let model = Model::open(&path).unwrap();
    assert_refused(model.save(&path), ErrorKind::Io, "save a copy");
    model.save(folder.path().join("b.xml")).unwrap();
}
