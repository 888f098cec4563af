//! gzip files and zip archives, and what saving keeps of them.

use std::fs;
use std::io::{Cursor, Write};

use express_runtime::ErrorKind;
use zip::write::FullFileOptions;
use zip::{DateTime, ZipArchive, ZipWriter};

use crate::*;

/// One member with a date and a name, and its data stored.
fn gzipped(data: &[u8]) -> Vec<u8> {
    let crc = !data
        .iter()
        .fold(!0u32, |crc, &byte| (0..8).fold(crc ^ u32::from(byte), |crc, _| (crc >> 1) ^ ((crc & 1) * 0xEDB8_8320)));
    let length = u16::try_from(data.len()).unwrap();
    let start = b"\x1F\x8B\x08\x08DATE\0\x03yard.stp\0\x01";
    [
        start,
        &length.to_le_bytes()[..],
        &(!length).to_le_bytes(),
        data,
        &crc.to_le_bytes(),
        &u32::from(length).to_le_bytes(),
    ]
    .concat()
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.set_comment("of the archive").unwrap();
    for (name, text) in files {
        let date = DateTime::from_date_and_time(2019, 5, 4, 3, 2, 10).unwrap();
        let options = FullFileOptions::default().last_modified_time(date).unix_permissions(0o640);
        zip.start_file(*name, options.with_file_comment("f~r all")).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn gzip_is_read_whole_or_refused() {
    let (whole, (start, rest)) = (gzipped(YARD.as_bytes()), YARD.as_bytes().split_at(300));
    for bytes in [whole.clone(), [gzipped(start), gzipped(rest)].concat(), [&whole[..], &[0; 512]].concat()] {
        assert_eq!(text(&Model::from_bytes(bytes).unwrap()), YARD);
    }
    let mut flipped = whole.clone();
    flipped[100] ^= 1;
    for bytes in [&whole[..200], &flipped, &[&whole[..], b"more"].concat()] {
        let error = Model::from_bytes(bytes).unwrap_err();
        assert!(error.kind() == ErrorKind::Format && error.to_string().contains("gzip"), "{error}");
    }
}

#[test]
fn a_model_that_shrinks_very_much_is_read_whole() {
    let folder = tempfile::tempdir().unwrap();
    let (model, path) = (read(format!("#1=THING('{}',$);", "x".repeat(1 << 20))), folder.path().join("a.step.gz"));
    model.save(&path).unwrap();
    assert!(fs::metadata(&path).unwrap().len() < 1 << 13);
    assert_eq!(Model::open(&path).unwrap().to_bytes(), model.to_bytes());
}

#[test]
fn a_file_saved_as_it_was_read_stays_as_it_was_packed() {
    let folder = tempfile::tempdir().unwrap();
    let (gzip, zip) = (gzipped(YARD.as_bytes()), zipped(&[("a.stp", YARD)]));
    let (as_gzip, as_zip, plain) = (&b"\x1F\x8B\x08\x08DATE"[..], &b"PK"[..], &b"ISO"[..]);
    for (bytes, from, to, start) in [
        (&gzip, "a.stpZ", "a.stpZ", as_gzip),
        (&gzip, "a.stpZ", "b.stpZ", as_gzip),
        (&gzip, "a.stp", "a.stp", as_gzip),
        (&gzip, "a.step.gz", "b.step.gz", as_gzip),
        (&gzip, "a.stpZ", "b.stp", plain),
        (&gzip, "a.stpZ", "b.zip", as_zip),
        (&zip, "a.stpZ", "b.stpZ", as_zip),
        (&zip, "a.ifc", "a.ifc", as_zip),
        (&YARD.into(), "a.stp", "b.stpZ", as_zip),
    ] {
        let [from, to] = [from, to].map(|name| folder.path().join(name));
        fs::write(&from, bytes).unwrap();
        Model::open(&from).unwrap().save(&to).unwrap();
        assert!(fs::read(&to).unwrap().starts_with(start), "{from:?} to {to:?}");
        assert_eq!(text(&Model::open(&to).unwrap()), YARD);
    }
}

#[test]
fn an_archive_of_the_third_edition_is_read_by_its_root_file() {
    for root in ["ISO-10303.p21", "yard/iso-10303.P21"] {
        let archive = zipped(&[("parts/bolt.stp", "?"), (root, YARD), ("parts/nut/ISO-10303.p21", "?")]);
        assert_eq!(text(&Model::from_bytes(archive).unwrap()), YARD);
    }
}

#[test]
fn a_saved_archive_keeps_names_in_cp437_dates_comments_and_order() {
    let mut archive = zipped(&[("Geb~ude.ifc", YARD), ("T~r.png", "picture")]);
    for (old, new) in [(&b"Geb~"[..], 0x84), (b"T~", 0x81), (b"f~", 0x81)] {
        while let Some(at) =
            archive.windows(old.len() + 1).position(|it| it.starts_with(old) && b"ur".contains(&it[old.len()]))
        {
            archive[at + old.len() - 1] = new;
        }
    }
    let listing = |bytes: &[u8]| {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).unwrap();
        let mut lines = vec![format!("{:?}", zip.comment())];
        for index in 0..zip.len() {
            let file = zip.by_index(index).unwrap();
            lines.push(format!(
                "{:?} {} {:?} {:?}",
                file.name(),
                file.comment(),
                file.last_modified(),
                file.unix_mode()
            ));
        }
        lines
    };
    assert!(listing(&archive)[1].contains("Gebäude.ifc") && listing(&archive)[1].contains("für all"));

    let folder = tempfile::tempdir().unwrap();
    let (mut model, path) = (Model::from_bytes(archive.clone()).unwrap(), folder.path().join("copy.ifczip"));
    model.add(Thing::new("new")).unwrap();
    model.save(&path).unwrap();
    assert_eq!(listing(&fs::read(&path).unwrap()), listing(&archive));
    assert_eq!(Model::open(&path).unwrap().to_bytes(), model.to_bytes());
}

#[test]
fn deflate64_is_read() {
    // One stored block is the same in Deflate and in Deflate64, so the archive need only say which it is.
    let stream = gzipped(YARD.as_bytes())[19..].to_vec();
    let (data, sums) = stream.split_at(stream.len() - 8);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("yard.stp", FullFileOptions::default().compression_method(zip::CompressionMethod::Stored)).unwrap();
    zip.write_all(data).unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    let central = bytes.windows(4).rposition(|it| it == b"PK\x01\x02").unwrap();
    for method in [8, central + 10] {
        bytes[method] = 9;
        bytes[method + 6..][..4].copy_from_slice(&sums[..4]);
        bytes[method + 14..][..4].copy_from_slice(&sums[4..]);
    }
    let (model, folder) = (Model::from_bytes(bytes).unwrap(), tempfile::tempdir().unwrap());
    assert_eq!(text(&model), YARD);
    model.save(folder.path().join("yard.stpZ")).unwrap();
    assert_eq!(text(&Model::open(folder.path().join("yard.stpZ")).unwrap()), YARD);
}
