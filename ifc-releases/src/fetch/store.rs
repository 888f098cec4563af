//! Saves a file so that nobody sees half of it and nothing is lost.

use std::path::{Path, PathBuf};
use std::{fs, io};

use express_system::replace_file;

/// Puts `content` at `path` in one step. Returns where a different file that was there is now.
pub(super) fn save(path: &Path, content: &[u8]) -> io::Result<Option<PathBuf>> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let old = path.is_file().then(|| fs::read(path)).transpose()?;
    let set_aside = old.filter(|old| old != content).map(|old| set_aside(path, &old)).transpose()?;
    // It is the link that gives way, since its target may be somebody's own file. A read-only file gives way too.
    if path.symlink_metadata().is_ok_and(|it| it.is_symlink() || it.permissions().readonly()) {
        fs::remove_file(path)?;
    }
    replace_file(path, |out| out.write_all(content))?;
    Ok(set_aside)
}

/// The file may be somebody's edited copy.
fn set_aside(path: &Path, content: &[u8]) -> io::Result<PathBuf> {
    let mut copy = path.with_added_extension("old");
    while copy.symlink_metadata().is_ok() {
        copy.add_extension("old");
    }
    replace_file(&copy, |out| out.write_all(content))?;
    Ok(copy)
}
