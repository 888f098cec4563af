//! Where the published files are kept on this machine.

use std::path::{Path, PathBuf};
use std::{env, fmt};

use crate::{Published, Release};

const IFC_DIR: &str = "IFC_SCHEMA_DIR";
const SCHEMA_DIR: &str = "EXPRESS_SCHEMA_DIR";
const CACHE_DIR: &str = "EXPRESSC_CACHE_DIR";
const XDG_CACHE: &str = "XDG_CACHE_HOME";

/// The environment variables that direct [`Published::locate`], for `rerun-if-env-changed`.
pub const SEARCH_VARIABLES: &[&str] = &[IFC_DIR, SCHEMA_DIR, CACHE_DIR, XDG_CACHE];

/// The folder that `expressc fetch` fills: `$EXPRESSC_CACHE_DIR`, or else `expressc` in
/// `$XDG_CACHE_HOME` or the platform's cache folder. None for a user who has no home folder.
pub fn cache_dir() -> Option<PathBuf> {
    cache_dir_given(path_variable)
}

fn cache_dir_given(variable: impl Fn(&str) -> Option<PathBuf>) -> Option<PathBuf> {
    variable(CACHE_DIR).or_else(|| {
        // The XDG specification says to ignore a relative path.
        let xdg = variable(XDG_CACHE).filter(|path| path.is_absolute());
        Some(xdg.or_else(platform_cache)?.join("expressc"))
    })
}

fn platform_cache() -> Option<PathBuf> {
    if cfg!(windows) {
        path_variable("LOCALAPPDATA")
    } else {
        Some(env::home_dir()?.join(if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" }))
    }
}

fn path_variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

/// Where the user ran cargo. A shell says so in `PWD`, but a program that starts cargo elsewhere leaves that as it was.
fn cargos_folder() -> PathBuf {
    #[cfg(target_os = "linux")]
    if let Ok(folder) = std::fs::read_link(format!("/proc/{}/cwd", std::os::unix::process::parent_id())) {
        return folder;
    }
    path_variable("PWD").unwrap_or_default()
}

/// The folders that a user's relative path may start from: where cargo runs, and then the workspace.
fn users_folders(out_dir: &Path) -> Vec<PathBuf> {
    // OUT_DIR is `build/PACKAGE/out` in a profile's folder, within the target folder of the user's workspace.
    let workspace = out_dir.ancestors().skip(5).take(2).find(|it| it.join("Cargo.toml").is_file());
    [cargos_folder()].into_iter().chain(workspace.map(Path::to_path_buf)).collect()
}

impl Published {
    /// The files that [`locate`](Self::locate) tries, in order, whether they exist or not.
    pub fn search_paths(self, extra_dirs: &[&Path]) -> Vec<PathBuf> {
        self.paths_from(&[PathBuf::new()], extra_dirs, path_variable)
    }

    /// A relative folder in a variable is looked for in each of `origins`.
    fn paths_from(
        self,
        origins: &[PathBuf],
        extra_dirs: &[&Path],
        variable: impl Fn(&str) -> Option<PathBuf>,
    ) -> Vec<PathBuf> {
        let in_origins = |dir: PathBuf| origins.iter().map(move |origin| origin.join(&dir));
        let named = [IFC_DIR, SCHEMA_DIR].into_iter().filter_map(&variable).flat_map(in_origins);
        let extra = extra_dirs.iter().map(|dir| dir.to_path_buf());
        let mut dirs: Vec<_> =
            named.chain(extra).chain(cache_dir_given(&variable).into_iter().flat_map(in_origins)).collect();
        dirs.dedup();
        dirs.into_iter().map(|dir| dir.join(self.file_name())).collect()
    }

    /// Finds it from the build script of a dependency. Cargo runs that in the dependency's folder, which is not the
    /// one that the user's relative paths start from.
    #[doc(hidden)]
    pub fn locate_for_dependant(self, extra_dirs: &[&Path], out_dir: &Path) -> Result<PathBuf, NotFetched> {
        self.first_file(self.paths_from(&users_folders(out_dir), extra_dirs, path_variable))
    }

    /// Finds it in `$IFC_SCHEMA_DIR`, `$EXPRESS_SCHEMA_DIR`, `extra_dirs`, then the [cache](cache_dir).
    pub fn locate(self, extra_dirs: &[&Path]) -> Result<PathBuf, NotFetched> {
        self.first_file(self.search_paths(extra_dirs))
    }

    fn first_file(self, searched: Vec<PathBuf>) -> Result<PathBuf, NotFetched> {
        let found = searched.iter().find(|path| path.is_file()).cloned();
        found.ok_or(NotFetched { file: self, searched })
    }
}

impl Release {
    /// The files that [`locate`](Self::locate) tries, in order, whether they exist or not.
    pub fn search_paths(self, extra_dirs: &[&Path]) -> Vec<PathBuf> {
        self.published().search_paths(extra_dirs)
    }

    /// Finds its schema, as [`Published::locate`] does.
    pub fn locate(self, extra_dirs: &[&Path]) -> Result<PathBuf, Missing> {
        self.published().locate(extra_dirs).map_err(|error| Missing { release: self, searched: error.searched })
    }
}

/// A published file that is not on this machine. It prints the command that gets it, also through `Debug`.
#[derive(Clone, PartialEq, Eq)]
pub struct NotFetched {
    file: Published,
    searched: Vec<PathBuf>,
}

impl fmt::Display for NotFetched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file;
        writeln!(f, "{} ({}) was not found. To get it, run:\n", file.file_name(), file.title())?;
        writeln!(f, "    expressc fetch {file}\n")?;
        write!(f, "or set {SCHEMA_DIR} to a folder that holds it.")?;
        self.searched.iter().try_for_each(|path| write!(f, "\n  tried {}", path.display()))
    }
}

impl fmt::Debug for NotFetched {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for NotFetched {}

/// A release whose schema is not on this machine. It prints the command that gets it, also
/// through `Debug`, which is what `?` in a build script shows.
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Missing {
    /// The release.
    pub release: Release,
    /// The files that were tried, in order.
    pub searched: Vec<PathBuf>,
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        NotFetched { file: self.release.published(), searched: self.searched.clone() }.fmt(f)
    }
}

impl fmt::Debug for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Missing {}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_override_comes_before_xdg_and_xdg_before_the_platform() {
        let given = |set: &[(&str, &Path)]| {
            cache_dir_given(|name| set.iter().find(|pair| pair.0 == name).map(|pair| pair.1.into()))
        };
        let (xdg, own) = (env::temp_dir(), Path::new("own"));
        assert_eq!(given(&[(XDG_CACHE, &xdg), (CACHE_DIR, own)]), Some(own.into()));
        assert_eq!(given(&[(XDG_CACHE, &xdg)]), Some(xdg.join("expressc")));
        assert_eq!(given(&[(XDG_CACHE, own)]), platform_cache().map(|dir| dir.join("expressc")));
    }

    #[test]
    fn extra_folders_come_before_the_cache() {
        let mut expected = vec![Path::new("a").join("IFC4.exp"), Path::new("b").join("IFC4.exp")];
        expected.extend(cache_dir().map(|dir| dir.join("IFC4.exp")));
        assert!(Release::Ifc4.search_paths(&["a".as_ref(), "b".as_ref()]).ends_with(&expected));
    }

    #[test]
    fn a_build_takes_a_relative_folder_to_start_from_the_users() {
        let workspace = tempfile::tempdir().unwrap();
        fs::write(workspace.path().join("Cargo.toml"), "").unwrap();
        let variable = |name: &str| (name == IFC_DIR).then(|| PathBuf::from("official"));
        for profile in ["debug", "wasm32-unknown-unknown/release"] {
            let origins = users_folders(&workspace.path().join(format!("target/{profile}/build/ifc-generated-1/out")));
            let expected = [&*cargos_folder(), workspace.path()].map(|it| it.join("official/IFC4.exp"));
            assert!(Release::Ifc4.published().paths_from(&origins, &[], variable).starts_with(&expected), "{profile}");
        }
    }

    #[test]
    fn the_first_file_wins_and_none_names_the_command() {
        let dir = tempfile::tempdir().unwrap();
        let paths = ["a", "b", "c"].map(|name| dir.path().join(name)).to_vec();
        fs::create_dir(&paths[0]).unwrap();
        let missing = format!("{:?}", Release::Ifc4.published().first_file(paths.clone()).unwrap_err());
        assert!(missing.contains("\n    expressc fetch ifc4\n"), "{missing}");
        assert!(missing.ends_with(&format!("tried {}", paths[2].display())), "{missing}");

        paths[1..].iter().for_each(|path| fs::write(path, "").unwrap());
        assert_eq!(Release::Ifc4.published().first_file(paths.clone()).as_ref(), Ok(&paths[1]));
    }
}
