//! What saving keeps.

use std::fs;
use std::path::Path;

use express_runtime::ErrorKind;
use model_tests::yard::*;

use crate::*;

const UNTIDY: &str = "/* remark */\n#30 = thing( 'a' , /* why */ 1.50E0 ) ;\n#7=STRANGER(#30,X(1));\n\
    #8=THING('it's',$);\n  #9=THING('C:\\a',1.#IND);#2=NOTE(#99);;";

fn files_in(folder: &Path) -> usize {
    fs::read_dir(folder).unwrap().count()
}

#[test]
fn only_the_value_that_changed_has_new_bytes() {
    let mut model = read(UNTIDY);
    assert_eq!(records(&model), UNTIDY);
    model.set(thing_key(&model, 30), Thing::NAME, "b").unwrap();
    assert_eq!(records(&model), UNTIDY.replace("'a'", "'b'"));
}

#[test]
fn removed_records_leave_and_new_ones_go_last() {
    let mut model = read(UNTIDY);
    for id in [7, 8, 9] {
        model.remove(model.instance(id).unwrap().key()).unwrap();
    }
    model.add(Right::new()).unwrap();
    let expected = "/* remark */\n#30 = thing( 'a' , /* why */ 1.50E0 ) ;\n  #2=NOTE(#99);;\n#100=RIGHT(*);";
    assert_eq!(records(&model), expected);
}

#[test]
fn a_record_added_to_a_file_cut_anywhere_can_be_read_back() {
    for end in YARD.find("DATA;").unwrap()..YARD.len() {
        let mut model = Model::from_bytes(&YARD[..end]).unwrap();
        model.add(Thing::new("new")).unwrap();
        let again = Model::from_bytes(model.to_bytes()).unwrap();
        let last = again.all::<Thing>().last().map(|thing| thing.name().unwrap());
        assert_eq!(last.as_deref(), Some("new"), "{}", text(&model));
    }
}

#[test]
fn a_model_is_saved_over_its_own_file() -> Result<()> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("yard.stp");
    fs::write(&path, YARD).unwrap();
    let mut model = Model::open(&path)?;
    model.set(thing_key(&model, 3), Thing::NAME, "Box")?;
    model.save(&path)?;
    let mut written = Vec::new();
    model.write_to(&mut written)?;
    assert_eq!(fs::read_to_string(&path).unwrap(), YARD.replace("Crate", "Box"));
    assert_eq!((fs::read(&path).unwrap(), files_in(folder.path())), (written, 1));
    Ok(())
}

#[test]
fn what_cannot_be_replaced_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (model, path) = (Model::new(), folder.path().join("yard.stp"));
    assert_refused(model.save(folder.path()), ErrorKind::Io, "not a regular file");
    assert_refused(model.save(path.join("below.stp")), ErrorKind::Io, "below.stp");
    assert_refused(model.write_to(&mut [0; 10][..]), ErrorKind::Io, "cannot write");

    fs::write(&path, YARD).unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert_refused(model.save(&path), ErrorKind::Io, "read-only");
    assert_eq!((fs::read_to_string(&path).unwrap(), files_in(folder.path())), (YARD.into(), 1));
}

/// The test runs itself again under a limit on the size of files, which stops a write halfway: with an error
/// as a full disk does if the signal is ignored, and otherwise by killing the process.
#[cfg(unix)]
#[test]
fn a_save_that_stops_halfway_leaves_the_old_file_whole() {
    if let Some(path) = std::env::var_os("SAVE_TO") {
        let large = read(&format!("#1=THING('{}',$);", "x".repeat(100_000)));
        assert_refused(large.save(path), ErrorKind::Io, "cannot save");
        return;
    }
    for (setup, survives) in [("trap '' XFSZ", true), ("ulimit -c 0", false)] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("yard.stp");
        fs::write(&path, YARD).unwrap();
        let run = std::process::Command::new("sh")
            .args(["-c", &format!("{setup}; ulimit -f 16; exec \"$0\" a_save_that_stops_halfway")])
            .arg(std::env::current_exe().unwrap())
            .env("SAVE_TO", &path)
            .output()
            .unwrap();
        assert_eq!(run.status.success(), survives, "{run:?}");
        assert_eq!(String::from_utf8_lossy(&run.stdout).contains("1 passed"), survives);
        assert_eq!(fs::read_to_string(&path).unwrap(), YARD);
        // Only on Linux does the draft of a process that is killed vanish with it.
        assert_eq!(files_in(folder.path()), if survives || cfg!(target_os = "linux") { 1 } else { 2 });
    }
}

#[cfg(unix)]
#[test]
fn saving_keeps_a_link_and_the_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [real, link] = ["real.stp", "link.stp"].map(|name| folder.path().join(name));
    fs::write(&real, "old").unwrap();
    fs::set_permissions(&real, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&real, &link).unwrap();
    Model::from_bytes(YARD).unwrap().save(&link).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read_to_string(&real).unwrap(), YARD);
    assert_eq!(fs::metadata(&real).unwrap().permissions().mode() & 0o777, 0o640);
}
