//! The new file while it is being written, which must not outlive a process that is stopped.
//!
//! On Linux it has no name until it is whole, so the system takes it away. Elsewhere it has a hidden name and a lock,
//! and the next process that saves in the folder removes the drafts that nobody has locked.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

const PREFIX: &str = ".expressc-";
const SUFFIX: &str = ".part";

pub(crate) struct Draft<'a> {
    pub file: File,
    folder: &'a Path,
    name: Option<PathBuf>,
}

impl<'a> Draft<'a> {
    pub fn new(folder: &'a Path) -> io::Result<Self> {
        let draft = match unnamed::create(folder) {
            Some(file) => Self { file, folder, name: None },
            None => Self::named(folder)?,
        };
        // Where a file system has no locks, nobody can take one to remove the draft either.
        _ = draft.file.try_lock();
        Ok(draft)
    }

    fn named(folder: &'a Path) -> io::Result<Self> {
        remove_abandoned(folder);
        let (name, file) = with_free_name(folder, |name| File::create_new(name))?;
        Ok(Self { file, folder, name: Some(name) })
    }

    /// Puts the draft in the place of the file at `path`.
    pub fn rename(mut self, path: &Path) -> io::Result<()> {
        let name = match self.name.take() {
            Some(name) => name,
            None => with_free_name(self.folder, |name| unnamed::link(&self.file, name))?.0,
        };
        fs::rename(&name, path).inspect_err(|_| self.name = Some(name.clone()))
    }
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        if let Some(name) = &self.name {
            _ = fs::remove_file(name);
        }
    }
}

fn with_free_name<T>(folder: &Path, create: impl Fn(&Path) -> io::Result<T>) -> io::Result<(PathBuf, T)> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);

    // WebAssembly has no processes, and panics when it is asked for one's number.
    let process = if cfg!(target_family = "wasm") { 0 } else { std::process::id() };
    loop {
        let name = folder.join(format!("{PREFIX}{process}-{}{SUFFIX}", DRAFTS.fetch_add(1, Ordering::Relaxed)));
        match create(&name) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            created => return Ok((name, created?)),
        }
    }
}

/// Each folder is listed once, so that saving many files in it stays linear.
fn remove_abandoned(folder: &Path) {
    static CLEARED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

    if CLEARED.lock().is_ok_and(|mut cleared| cleared.insert(folder.to_owned())) {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().filter(is_abandoned) {
            _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(entry: &fs::DirEntry) -> bool {
    let is_draft = entry.file_name().to_str().is_some_and(|it| it.starts_with(PREFIX) && it.ends_with(SUFFIX));
    // An empty draft may be so new that its writer has yet to lock it.
    let was_locked = |file: fs::Metadata| {
        let age = file.modified().ok().and_then(|it| it.elapsed().ok()).unwrap_or_default();
        file.is_file() && (file.len() > 0 || age > Duration::from_secs(60))
    };
    is_draft && entry.metadata().is_ok_and(was_locked) && File::open(entry.path()).is_ok_and(|it| it.try_lock().is_ok())
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, OFlags, linkat};

    /// None if the file system has no such files, or `/proc` is not there to name one through.
    pub fn create(folder: &Path) -> Option<File> {
        let file = File::options().write(true).custom_flags(OFlags::TMPFILE.bits().cast_signed()).open(folder).ok()?;
        Path::new(&in_proc(&file)).exists().then_some(file)
    }

    /// `fs::hard_link` would not follow the link in `/proc`.
    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        Ok(linkat(CWD, in_proc(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }

    fn in_proc(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_abandoned_drafts_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let names = [".expressc-0-1.part", ".expressc-0-2.part", ".expressc-0-3.part", "model.part"];
        let [abandoned, in_use, just_made, other] = names.map(|name| folder.path().join(name));
        for (path, text) in [(&abandoned, "half"), (&in_use, "half"), (&just_made, ""), (&other, "mine")] {
            fs::write(path, text).unwrap();
        }
        let writer = File::open(&in_use).unwrap();
        writer.lock().unwrap();
        drop(Draft::named(folder.path()).unwrap());
        let left: BTreeSet<_> = fs::read_dir(folder.path()).unwrap().map(|it| it.unwrap().path()).collect();
        assert_eq!(left, [in_use, just_made, other].into());
    }
}
