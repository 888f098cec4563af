//! The variables that direct a download, read once so that tests can give their own.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::Path;

pub(super) struct Environment(HashMap<OsString, OsString>);

impl Environment {
    pub(super) fn of_process() -> Self {
        // Windows ignores the case of a variable's name.
        Self(std::env::vars_os().map(|(name, value)| (folded(name), value)).collect())
    }

    #[cfg(test)]
    pub(super) fn of(variables: &[(&str, &str)]) -> Self {
        Self(variables.iter().map(|&(name, value)| (folded(name.into()), value.into())).collect())
    }

    /// None if it is unset or empty.
    pub(super) fn path(&self, name: &str) -> Option<&Path> {
        self.0.get(&folded(name.into())).filter(|value| !value.is_empty()).map(Path::new)
    }

    pub(super) fn text(&self, name: &str) -> Option<String> {
        self.path(name).map(|value| value.to_string_lossy().into_owned())
    }
}

fn folded(name: OsString) -> OsString {
    if cfg!(windows) { name.to_ascii_uppercase() } else { name }
}
