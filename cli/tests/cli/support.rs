//! A temporary folder to run the binary in.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const WORKSHOP: &str = include_str!("workshop.exp");

pub struct Sandbox(TempDir);

impl Sandbox {
    /// Holds `workshop.exp`.
    pub fn new() -> Self {
        Self(TempDir::new().unwrap()).with("workshop.exp", WORKSHOP)
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    /// Adds `NAME.exp`, with the schema `NAME`.
    pub fn with_schema(self, name: &str, declarations: &str) -> Self {
        self.with(&format!("{name}.exp"), format!("SCHEMA {name};\n{declarations}\nEND_SCHEMA;\n"))
    }

    /// Adds `NAME.stp`, a model of `schema`.
    pub fn with_model(self, name: &str, schema: &str, records: &str) -> Self {
        let header =
            format!("FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{schema}'));");
        self.with(
            &format!("{name}.stp"),
            format!("ISO-10303-21;HEADER;{header}ENDSEC;DATA;\n{records}\nENDSEC;END-ISO-10303-21;"),
        )
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// The binary with these space-separated arguments, and none of the user's proxies or folders.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
        command.args(arguments.split_whitespace()).current_dir(&self.0).env_clear();
        // Windows opens no socket without it.
        command.envs(std::env::var_os("SystemRoot").map(|root| ("SystemRoot", root)));
        command.env("EXPRESSC_CACHE_DIR", self.path("cache"));
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }
}

#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }

    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self.stdout
    }

    #[track_caller]
    pub fn json(self) -> serde_json::Value {
        serde_json::from_str(&self.ok()).unwrap()
    }

    /// Each finding of `validate --format json`, as its instance, kind and rule.
    #[track_caller]
    pub fn findings(self) -> Vec<String> {
        assert!(matches!(self.status, Some(0 | 1)), "{self:#?}");
        let brief = |line| {
            let finding: serde_json::Value = serde_json::from_str(line).unwrap();
            let instance = finding["instance"].as_u64().map(|name| format!("#{name}"));
            let words = [instance.as_deref(), finding["kind"].as_str(), finding["rule"].as_str()];
            words.into_iter().flatten().collect::<Vec<_>>().join(" ")
        };
        self.stdout.lines().map(brief).collect()
    }

    #[track_caller]
    pub fn expect(&self, status: i32, in_stderr: &str) {
        assert!(self.status == Some(status) && self.stderr.contains(in_stderr), "{self:#?}");
    }
}

/// A file or folder in `../shared`, which must exist.
pub fn shared(path: &str) -> PathBuf {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(path);
    assert!(path.exists(), "{} is missing", path.display());
    path
}

/// The member of a JSON array that has this name.
#[track_caller]
pub fn named<'a>(array: &'a serde_json::Value, name: &str) -> &'a serde_json::Value {
    let found = array.as_array().unwrap().iter().find(|it| it["name"] == name);
    found.unwrap_or_else(|| panic!("nothing is named {name}"))
}
