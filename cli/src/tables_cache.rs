//! The tables of published schemas, kept between runs, since compiling its schema is most of the time for a small model.

use std::fs;
use std::path::PathBuf;

use express_interpreter::Interpreter;
use express_runtime::Schema;
use ifc_releases::Published;

/// The place for one schema's tables. Whatever goes wrong with it only means that the schema is compiled.
pub struct Entry {
    path: PathBuf,
    /// Tells apart the builds of one version, whose tables may differ.
    build: String,
}

impl Entry {
    pub fn of(file: Published) -> Option<Self> {
        let name = format!("{}-{}", file.sha256(), env!("CARGO_PKG_VERSION"));
        let program = std::env::current_exe().and_then(fs::metadata).ok()?;
        let built = program.modified().ok()?.duration_since(std::time::UNIX_EPOCH).ok()?;
        let build = format!("{} {}", program.len(), built.as_nanos());
        Some(Self { path: ifc_releases::cache_dir()?.join("tables").join(name), build })
    }

    pub fn read(&self) -> Option<Schema> {
        // Reading a pipe or a device might never end.
        self.path.is_file().then_some(())?;
        let mut text = fs::read_to_string(&self.path).ok()?;
        let seal = text.split_off(text.rfind('\n')?);
        (seal == self.seal(&text)).then(|| Schema::interpreted(text))
    }

    /// Whether it is worth compiling all of the schema for it.
    pub fn may_be_written(&self) -> bool {
        self.path.parent().is_some_and(|folder| fs::create_dir_all(folder).is_ok())
    }

    pub fn write(&self, interpreter: &Interpreter) {
        let tables = interpreter.tables();
        _ = express_system::write_generated(&self.path, [&*tables, &self.seal(&tables)].concat());
    }

    /// The last line of the file, which shows that the rest is whole and was written by this program.
    fn seal(&self, tables: &str) -> String {
        format!("\n{} {} {:08x}", self.build, tables.len(), crc32fast::hash(tables.as_bytes()))
    }
}
