//! Replacing a file in one step.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::draft::Draft;

/// Writes a new file beside `path`, and renames it once it is safely on disk.
pub fn replace_file(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let path = through_links(path)?;
    let draft = write_draft(&path, write)?;
    draft.file.sync_all()?;
    draft.rename(&path)?;
    sync_folder(folder_of(&path))
}

/// Replaces a file that can be generated again, and makes its folder if need be. It does not wait for the disk, since
/// there may be a thousand such files. One that is right already is left alone, so that cargo sees no change.
pub fn write_generated(path: &Path, content: impl AsRef<[u8]>) -> io::Result<()> {
    let (path, content) = (through_links(path)?, content.as_ref());
    if path.is_file() && fs::read(&path).is_ok_and(|old| old == content) {
        return Ok(());
    }
    fs::create_dir_all(folder_of(&path))?;
    write_draft(&path, |out| out.write_all(content))?.rename(&path)
}

fn write_draft(path: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<Draft<'_>> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return Err(io::Error::other("it is not a regular file"));
    }
    // A rename asks only the folder for leave.
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let draft = Draft::new(folder_of(path))?;
    if let Some(old) = old {
        // In this order, since a change of owner clears some permissions.
        keep_owner(&draft.file, &old);
        draft.file.set_permissions(old.permissions())?;
    }
    let mut out = BufWriter::new(&draft.file);
    write(&mut out)?;
    out.into_inner()?;
    Ok(draft)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// It is the target of a symbolic link that is replaced, or created if it is not there yet.
fn through_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;

    let mut path = path.to_owned();
    for _ in 0..=MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) => path = path.parent().unwrap_or(&path).join(target),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Only root may give a file away, but others may still keep its group if they are in it.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) {}

/// Until its folder is on disk too, a power cut could undo the rename.
fn sync_folder(folder: &Path) -> io::Result<()> {
    use io::ErrorKind::{InvalidInput, PermissionDenied, Unsupported};

    match File::open(folder).and_then(|folder| folder.sync_all()) {
        // Windows, some file systems and folders that may not be listed have no way to.
        Err(error) if cfg!(not(unix)) || matches!(error.kind(), InvalidInput | PermissionDenied | Unsupported) => {
            Ok(())
        }
        result => result,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("gen/s.rs");
        write_generated(&path, "old").unwrap();
        let failing = |out: &mut dyn Write| out.write_all(&[0; 1 << 16]).and(Err(io::ErrorKind::StorageFull.into()));
        assert_eq!(replace_file(&path, failing).unwrap_err().kind(), io::ErrorKind::StorageFull);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder_of(&path)).unwrap().count(), 1);
    }

    #[test]
    fn a_generated_file_that_is_right_is_not_touched() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("s.rs");
        write_generated(&path, "same").unwrap();
        File::options().write(true).open(&path).unwrap().set_modified(std::time::UNIX_EPOCH).unwrap();
        write_generated(&path, "same").unwrap();
        assert_eq!(path.metadata().unwrap().modified().unwrap(), std::time::UNIX_EPOCH);
        write_generated(&path, "new").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
    }
}
