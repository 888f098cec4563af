//! What saving keeps of the file that it replaces.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, chown, symlink};

use crate::*;

#[test]
fn the_owner_and_the_group_stay() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("yard.stp");
    fs::write(&path, "old").unwrap();
    // Only root can give the file away. Anyone else can give it to another of their groups, if they have one.
    if chown(&path, Some(1234), Some(5678)).is_err() {
        let groups = std::process::Command::new("id").arg("-G").output().unwrap().stdout;
        let last = String::from_utf8(groups).unwrap().split_whitespace().last().unwrap().parse().unwrap();
        chown(&path, None, Some(last)).unwrap();
    }
    let before = fs::metadata(&path).unwrap();
    Model::new().save(&path).unwrap();
    let after = fs::metadata(&path).unwrap();
    assert_eq!((after.uid(), after.gid()), (before.uid(), before.gid()));
    assert_ne!(after.len(), before.len());
}

#[test]
fn a_link_to_nothing_gets_its_target() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    fs::create_dir(at("models")).unwrap();
    symlink("models/second.stp", at("first.stp")).unwrap();
    symlink("../real.stp", at("models/second.stp")).unwrap();
    Model::from_bytes(YARD).unwrap().save(at("first.stp")).unwrap();
    assert!(at("first.stp").is_symlink() && at("models/second.stp").is_symlink());
    assert_eq!(fs::read_to_string(at("real.stp")).unwrap(), YARD);

    symlink("circle.stp", at("circle.stp")).unwrap();
    assert!(Model::new().save(at("circle.stp")).unwrap_err().to_string().contains("circle"));
    assert!(at("circle.stp").is_symlink());
}

#[test]
fn a_hard_link_keeps_the_old_content() {
    let folder = tempfile::tempdir().unwrap();
    let [path, other] = ["yard.stp", "other.stp"].map(|name| folder.path().join(name));
    fs::write(&path, "old").unwrap();
    fs::hard_link(&path, &other).unwrap();
    Model::from_bytes(YARD).unwrap().save(&path).unwrap();
    assert_eq!([path, other].map(|path| fs::read_to_string(path).unwrap()), [YARD, "old"]);
}

#[test]
fn an_io_error_gives_its_cause_once() {
    let error = Model::open("no/such/yard.stp").unwrap_err();
    let source = std::error::Error::source(&error).unwrap();
    assert_eq!(source.downcast_ref::<std::io::Error>().unwrap().kind(), std::io::ErrorKind::NotFound);
    let cause = fs::read("no/such/yard.stp").unwrap_err().to_string();
    assert_eq!(format!("{error}: {source}").matches(&cause).count(), 1);
}
