//! Where models come from, and what is no model.

use std::io::{Cursor, Read, Write};

use express_runtime::ErrorKind;
use model_tests::yard::*;

use crate::*;

pub fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default().large_file(true)).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn unzipped(bytes: Vec<u8>) -> Vec<(String, String)> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let files = (0..zip.len()).map(|index| {
        let mut file = zip.by_index(index).unwrap();
        let name = String::from_utf8_lossy(file.name_raw()).into_owned();
        (name, std::io::read_to_string(&mut file).unwrap())
    });
    files.collect()
}

#[test]
fn a_path_bytes_a_reader_and_an_archive_give_one_model() {
    let folder = tempfile::tempdir().unwrap();
    let expected = Model::from_bytes(YARD).unwrap();
    assert_findings(&expected, &[]);
    let archive = zipped(&[("__MACOSX/._a.ifc", "?"), ("notes.txt", "?"), ("site/A.IFC", YARD)]);
    for bytes in [YARD.as_bytes(), &archive, &zipped(&[("model", YARD)])] {
        let path = folder.path().join("yard");
        std::fs::write(&path, bytes).unwrap();
        for model in [Model::open(&path), Model::from_bytes(bytes), Model::from_reader(bytes)] {
            assert_eq!(contents(&model.unwrap()), contents(&expected));
        }
    }
}

#[test]
fn an_edited_file_keeps_its_encoding_and_line_ends() {
    let encodings: [fn(&str) -> Vec<u8>; 6] = [
        |text| format!("\u{FEFF}{text}").into_bytes(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('\n', "\r\n").into_bytes(),
        |text| text.replace('\n', "\r").into_bytes(),
    ];
    for encode in encodings {
        let bytes = encode(&file("#1=THING('é🏗',$);\n#2=THING('b',$);"));
        let mut model = Model::from_bytes(bytes.clone()).unwrap();
        assert_eq!(thing(&model, 1).name().unwrap(), "é🏗");
        assert_eq!(thing(&model, 2).line(), Some(3));
        assert_findings(&model, &[]);
        assert_eq!(model.to_bytes(), bytes);

        model.remove(thing_key(&model, 2)).unwrap();
        model.add(Thing::new("c")).unwrap();
        assert_eq!(model.to_bytes(), encode(&file("#1=THING('é🏗',$);\n#3=THING('c',$);")));
    }
}

#[test]
fn what_is_no_model_is_named() {
    for (bytes, cause) in [
        (&b" \n"[..], "empty"),
        (b"\xEF\xBB\xBF<?xml version=\"1.0\"?><ifcXML/>", "ifcXML"),
        (b"<!DOCTYPE html><html>", "web page"),
        (b"{\"type\": \"ifcJSON\"}", "JSON"),
        (b"\x1F\x8B\x08\x00", "gzip"),
        (b"version https://git-lfs.example/spec/v1\n", "Git LFS"),
        (include_bytes!("../../yard.exp"), "EXPRESS schema"),
        (b"%PDF-1.7\x1B[2J\n", r"starts with `%PDF-1.7\u{1b}[2J`"),
        (b"\xFF\xFEI\0\0\xD8", "UTF-16"),
        (&zipped(&[]), "holds no file"),
        (&zipped(&[("a.ifc", YARD), ("b.ifc", YARD)]), "a.ifc, b.ifc"),
        (&zipped(&[("a.ifcxml", "<ifcXML/>")]), "ifcXML"),
        (&zipped(&[("a.ifc", YARD)])[..200], "zip archive"),
    ] {
        assert_refused(Model::from_bytes(bytes), ErrorKind::Format, cause);
    }
}

#[test]
fn a_damaged_archive_is_the_files_fault() {
    let mut archive = zipped(&[("a.ifc", YARD)]);
    archive[200] ^= 0x55;
    assert_refused(Model::from_bytes(archive), ErrorKind::Format, "zip archive");
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.ifc");
    assert_refused(Model::open(&path), ErrorKind::Io, "plan.ifc");
    assert_refused(Model::open(folder.path()), ErrorKind::Io, "cannot read");
    std::fs::write(&path, "<ifcXML/>").unwrap();
    assert_refused(Model::open(&path), ErrorKind::Format, "plan.ifc: this is XML");
}

#[test]
fn a_reader_that_fails_gives_no_model() {
    struct Unplugged;
    impl Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> std::io::Result<usize> {
            Err(std::io::Error::other("unplugged"))
        }
    }
    assert_refused(Model::from_reader(YARD.as_bytes().chain(Unplugged)), ErrorKind::Io, "unplugged");
}

#[test]
fn a_saved_archive_keeps_its_other_files() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("copy.IfcZip");
    let saved = |bytes: Vec<u8>| {
        Model::from_bytes(bytes).unwrap().save(&path).unwrap();
        unzipped(std::fs::read(&path).unwrap())
    };
    let archive = zipped(&[("brick.png", "picture"), ("site/a.ifc", YARD)]);
    assert_eq!(saved(archive.clone()), unzipped(archive));
    assert_eq!(saved(YARD.into()), [("copy.ifc".to_owned(), YARD.to_owned())]);
}

#[test]
fn a_source_names_its_entities_or_says_that_it_cannot() {
    let keywords = |records: &str, limit| {
        let text = format!("ISO-10303-21;HEADER;FILE_SCHEMA(('S'));ENDSEC;DATA;{records}ENDSEC;END-ISO-10303-21;");
        let mut keywords = express_runtime::Source::from_bytes(text).unwrap().keywords(limit)?;
        keywords.sort();
        Some(keywords.join(" "))
    };
    let plain = "#1=A('#9=NO();',T(1));\n/* #8=NO(); */ #2 = ( B() /* */ c(1) );#3\n3=WRAP\nPED();#4=A();";
    assert_eq!(keywords(plain, 1000).as_deref(), Some("A B WRAPPED c"));
    assert_eq!(keywords(plain, 10), None);
    for faulty in ["#1=A()#2=B();", "#1=A(;#2=B();", "#1=A(');#2=B();", "junk;#2=B();", "#1=(A()"] {
        assert_eq!(keywords(faulty, 1000), None, "{faulty}");
    }
}
