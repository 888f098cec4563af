//! The options of generation, and its part in a build script.

use std::path::{Path, PathBuf};

use express_parser::ir::{EntityId, Ir};
use express_parser::{Beside, Compiled, Compiler, Diagnostics, Severity};

use crate::earlier::{self, Version};
use crate::emit::{self, Source};
use crate::{Error, module_name, packs};

/// Generates bindings, with options.
///
/// ```no_run
/// express_codegen::Builder::new()
///     .input("pages")
///     .base("schemas/IFC4.exp")
///     .only(["IfcWall", "IfcDoor"])
///     .module("ifc")
///     .compile()?;
/// # Ok::<(), express_codegen::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    pub(crate) compiler: Compiler,
    pub(crate) only: Vec<String>,
    earlier: Vec<Version>,
    /// The options that earlier versions are compiled with too.
    context: Compiler,
    module: Option<String>,
    packs: Vec<PathBuf>,
    rules_only: bool,
    merge: bool,
    split: bool,
    published: bool,
    defects: Vec<(String, String)>,
    alphabets: Vec<[&'static str; 4]>,
    earlier_editions: &'static str,
    pub(crate) xml: Vec<String>,
    out_dir: Option<PathBuf>,
    quiet: bool,
    summarize: bool,
}

/// The result of [`Builder::generate`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Generated {
    /// One module for each schema that no other input imports, or with [`Builder::merge`] one for all.
    pub modules: Vec<Module>,
    /// What the compiler warned of, and the errors that [`Builder::keep_going`] went past.
    pub warnings: Diagnostics,
    /// Every file and folder that was read.
    pub files: Vec<PathBuf>,
    /// What was passed over in the rule packs.
    notes: Vec<String>,
}

/// The bindings of one schema, or of several.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The module's name, and with `.rs` its file's.
    pub name: String,
    /// The schema's name, as declared; of several, the newest's.
    pub schema: String,
    /// The formatted Rust, to be included in a module.
    pub source: String,
    /// With [`Builder::split`], the files that the source includes, each with its path from the source's folder.
    #[doc(hidden)]
    pub files: Vec<(String, String)>,
}

impl Builder {
    /// A builder with no inputs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an `.exp` file, a documentation page, or a folder of either.
    pub fn input(self, path: impl AsRef<Path>) -> Self {
        Self { compiler: self.compiler.input(path), ..self }
    }

    /// Adds an input from memory. The name's extension tells its kind.
    pub fn text(self, name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { compiler: self.compiler.text(name, text), ..self }
    }

    /// Lays the inputs over this schema: their declarations replace those of the same name.
    pub fn base(self, path: impl AsRef<Path>) -> Self {
        Self { compiler: self.compiler.base(path), ..self }
    }

    /// Takes descriptions, and nothing else, from a page, a folder of pages, or a model view (`.mvdxml`).
    pub fn docs(self, path: impl AsRef<Path>) -> Self {
        Self { compiler: self.compiler.docs(path), ..self }
    }

    /// Looks in this folder for the schemas that USE and REFERENCE name.
    pub fn include(self, folder: impl AsRef<Path>) -> Self {
        Self { compiler: self.compiler.include(&folder), context: self.context.include(folder), ..self }
    }

    /// Names the schema that pages make up when there is no `.exp` file and no base. Files then have to name it, and new
    /// ones do.
    pub fn schema_name(self, name: impl Into<String>) -> Self {
        Self { compiler: self.compiler.schema_name(name), ..self }
    }

    /// Goes on past the errors in schemas, and reports them as warnings. A rule with an error, and one that needs a
    /// function with an error, is then not evaluated. Any other declaration is used as far as it goes.
    pub fn keep_going(self, keep_going: bool) -> Self {
        Self { compiler: self.compiler.keep_going(keep_going), context: self.context.keep_going(keep_going), ..self }
    }

    /// Generates types and rules only for these entities and what they need. Models are still read whole.
    pub fn only(mut self, entities: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.only.extend(entities.into_iter().map(Into::into));
        self
    }

    /// Compiles a rule pack, or a folder of them, to native code. The module then has a function `rule_pack`, which
    /// takes a model's schema and gives what `ValidateOptions::rules` takes.
    pub fn rules(mut self, path: impl AsRef<Path>) -> Self {
        self.packs.push(path.as_ref().to_owned());
        self
    }

    /// Generates only the function `rule_pack`, for models whose bindings come from another crate.
    pub fn rules_only(self, rules_only: bool) -> Self {
        Self { rules_only, ..self }
    }

    /// Adds an earlier version of the schema, after those that are older still. The bindings then open its files by
    /// migrating them from version to version, for which `express-runtime` needs its feature `migrate`.
    pub fn earlier(mut self, path: impl AsRef<Path>) -> Self {
        self.earlier.push(Version { input: path.as_ref().to_owned(), map: None });
        self
    }

    /// The same, with the map that leads from that version to the next.
    pub fn earlier_with_map(mut self, path: impl AsRef<Path>, map: impl AsRef<Path>) -> Self {
        self.earlier.push(Version { input: path.as_ref().to_owned(), map: Some(map.as_ref().to_owned()) });
        self
    }

    /// Names the module, when the inputs make just one.
    pub fn module(self, name: impl Into<String>) -> Self {
        Self { module: Some(name.into()), ..self }
    }

    /// Makes one module for all the inputs' schemas, which are given from the oldest to the newest. It has the entities,
    /// attributes and items of them all, and reads each file with the schema that its header names.
    pub fn merge(self, merge: bool) -> Self {
        Self { merge, ..self }
    }

    /// Gives each declaration a file of its own in a folder of the module's name, as `expressc generate --crate` does.
    #[doc(hidden)]
    pub fn split(self, split: bool) -> Self {
        Self { split, ..self }
    }

    /// Says in the findings of the rule `Owner.Label`, if there is one, that it is known to be wrong, and why.
    /// `Schema.Owner.Label` says it for one of several schemas.
    pub fn known_defect(mut self, rule: impl Into<String>, note: impl Into<String>) -> Self {
        self.defects.push((rule.into(), note.into()));
        self
    }

    /// Limits the strings of a type to some characters, as `Ir::note_alphabet` does.
    #[doc(hidden)]
    pub fn alphabet(mut self, alphabet: [&'static str; 4]) -> Self {
        self.alphabets.push(alphabet);
        self
    }

    /// Says that the schemas are published ones, whose new files need not record their layout.
    #[doc(hidden)]
    pub fn published(self, published: bool) -> Self {
        Self { published, ..self }
    }

    /// Says what a schema's earlier editions allow, as `Ir::note_earlier_editions` does.
    #[doc(hidden)]
    pub fn earlier_editions(self, earlier_editions: &'static str) -> Self {
        Self { earlier_editions, ..self }
    }

    /// Makes [`compile`](Self::compile) write to this folder, not to `OUT_DIR`.
    pub fn out_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { out_dir: Some(folder.into()), ..self }
    }

    /// Keeps [`compile`](Self::compile) from passing the schemas' warnings on to cargo.
    pub fn quiet(self, quiet: bool) -> Self {
        Self { quiet, ..self }
    }

    /// Makes [`compile`](Self::compile) give cargo one line that counts the schemas' warnings, in place of them all.
    pub fn summarize_warnings(self, summarize: bool) -> Self {
        Self { summarize, ..self }
    }

    /// Generates the bindings in a build script: writes `<module>.rs` where `include_schema!` finds it,
    /// and tells cargo to run the script again when an input changes.
    pub fn compile(self) -> Result<(), Error> {
        let folder = self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder =
            folder.ok_or_else(|| Error::new("OUT_DIR is not set: call this from build.rs, or set `out_dir`"))?;
        let mut generated = self.generate()?;
        if !self.quiet && !self.summarize {
            self.fold_base_warnings(&mut generated.warnings);
        }
        generated.tell_cargo(!self.quiet && !self.summarize);
        if let Some(summary) = generated.summary().filter(|_| self.summarize && !self.quiet) {
            println!("cargo::warning={summary}");
        }
        generated.modules.iter().try_for_each(|module| module.write(&folder))
    }

    /// A base is as a rule someone else's schema, so its own warnings become one line.
    fn fold_base_warnings(&self, warnings: &mut Diagnostics) {
        let all = std::mem::replace(warnings, self.compiler.beyond_base(warnings));
        let bases: Vec<_> = self.compiler.base_paths().map(|it| it.display().to_string()).collect();
        if let Some(summary) = summary(&bases.join(", ").replace(char::is_control, " "), all.len() - warnings.len()) {
            println!("cargo::warning={summary}");
        }
    }

    /// Generates the bindings in memory.
    pub fn generate(&self) -> Result<Generated, Error> {
        self.generate_from(self.compiler.compile()?)
    }

    /// The same, from schemas that are compiled already. The builder's own inputs are not used.
    pub fn generate_from(&self, compiled: Compiled) -> Result<Generated, Error> {
        let Compiled { mut schemas, warnings, mut files, .. } = compiled;
        self.check_options(&schemas)?;
        self.configure_xml(&mut schemas)?;
        schemas.iter_mut().for_each(|ir| self.annotate(ir));
        let earlier = match &schemas[..] {
            _ if self.earlier.is_empty() => Vec::new(),
            [only] if !self.merge => earlier::tables(&self.earlier, &self.context, only, &mut files)?,
            _ => return Err(Error::new("earlier versions can be given only for a module of one schema")),
        };
        let packs = self.packs.iter().try_fold(Beside::new(), Beside::pack)?;
        if packs.is_empty() && self.rules_only {
            return Err(Error::new("`rules_only` leaves nothing to generate, as `rules` names no pack"));
        }
        // Whoever generated the bindings has seen the schema's warnings.
        let warnings = if self.rules_only { warnings.errors() } else { warnings };
        let files = [&files, packs.files()].concat();
        let mut generated = Generated { modules: Vec::new(), warnings, files, notes: Vec::new() };
        for group in schemas.chunks(if self.merge { schemas.len().max(1) } else { 1 }) {
            let schema = group[group.len() - 1].root().name.clone();
            let name = self.module.clone().unwrap_or_else(|| default_module(&group[group.len() - 1]));
            if generated.modules.iter().any(|module| module.name == name) {
                return Err(Error::new(format!(
                    "two schemas would be the module `{name}`; merge them, or generate them one at a time"
                )));
            }
            let pack = generated.add_packs(&packs, group)?;
            let Source { root, files } = self.bindings(group, &earlier, self.split.then_some(&*name))?;
            generated.modules.push(Module { name, schema, source: root + &pack, files });
        }
        Ok(generated)
    }

    /// The types and rules of one schema, or of all that are merged.
    fn bindings(&self, schemas: &[Ir], earlier: &[[String; 3]], folder: Option<&str>) -> Result<Source, Error> {
        match schemas {
            _ if self.rules_only => {
                Ok(format!("// @generated by expressc {}. Do not edit.\n", env!("CARGO_PKG_VERSION")).into())
            }
            [ir] if !self.merge => {
                let only: Vec<EntityId> = self.only.iter().filter_map(|entity| ir.entity_named(entity)).collect();
                emit::module(ir, (!self.only.is_empty()).then_some(&only), earlier, folder)
            }
            _ => emit::merged::module(schemas, &self.only, folder),
        }
    }

    /// Adds what is known of a schema beyond its text.
    fn annotate(&self, ir: &mut Ir) {
        ir.published |= self.published;
        ir.note_earlier_editions(self.earlier_editions);
        self.alphabets.iter().for_each(|&alphabet| ir.note_alphabet(alphabet));
        if let Some(published) = crate::selection::published(ir) {
            published.known_defects().iter().for_each(|it| ir.note_correction(it.rule, it.note, it.correction));
            ir.note_administrative(published.administrative_rules(), published.administrative_entities());
        }
        for (rule, note) in &self.defects {
            match rule.split_once('.').filter(|(_, rest)| rest.contains('.')) {
                Some((schema, rule)) if schema.eq_ignore_ascii_case(&ir.root().name) => ir.note_defect(rule, note),
                _ => ir.note_defect(rule, note),
            };
        }
    }

    pub(crate) fn check_options(&self, schemas: &[Ir]) -> Result<(), Error> {
        if let Some(name) = self.module.as_deref().filter(|&name| module_name(name) != name) {
            return Err(Error::new(format!("`{name}` cannot name a module; `{}` could", module_name(name))));
        }
        let is_unknown = |name: &&String| schemas.iter().all(|ir| ir.entity_named(name).is_none());
        let Some(unknown) = self.only.iter().find(is_unknown) else { return Ok(()) };
        let names = schemas.iter().flat_map(|ir| ir.entities.values()).map(|entity| entity.name.as_str());
        let nearest = express_parser::nearest_name(unknown, names, |_, _| true);
        let hint = nearest.map(|name| format!("; the nearest name is `{name}`")).unwrap_or_default();
        Err(Error::new(format!("there is no entity `{unknown}` to select{hint}")))
    }
}

impl Generated {
    /// Tells cargo to run the build script again when an input changes, and if asked, shows it the warnings.
    /// Errors that were gone past are always shown.
    pub fn tell_cargo(&self, warnings: bool) {
        // Cargo reads an instruction from each line, so no text of the user's may start one.
        let one_line = |text: String| text.replace(char::is_control, " ");
        for file in &self.files {
            println!("cargo::rerun-if-changed={}", one_line(file.display().to_string()));
        }
        for warning in self.warnings.iter().filter(|it| warnings || it.severity() == Severity::Error) {
            let at = self.warnings.sources().location(warning.span());
            let (message, code) = (warning.message(), warning.code());
            let severity = if warning.severity() == Severity::Error { "error: " } else { "" };
            let text = format!("{}:{}:{}: {severity}{message} [{code}]", at.file, at.line, at.column);
            println!("cargo::warning={}", one_line(text));
        }
        self.notes.iter().filter(|_| warnings).for_each(|note| println!("cargo::warning={}", one_line(note.clone())));
    }

    /// Compiles the packs beside each of a module's schemas, and returns their Rust.
    fn add_packs(&mut self, texts: &Beside, schemas: &[Ir]) -> Result<String, Error> {
        let mut extended = Vec::new();
        for schema in schemas.iter().filter(|_| !texts.is_empty()) {
            let extension = texts.compile(schema)?;
            self.warnings.join(extension.warnings);
            self.notes.extend(extension.notes);
            extended.push(extension.ir);
        }
        Ok(if extended.is_empty() { String::new() } else { packs::items(&extended) })
    }

    fn summary(&self) -> Option<String> {
        let count = self.warnings.iter().filter(|it| it.severity() != Severity::Error).count();
        let schemas: Vec<_> = self.modules.iter().map(|module| &*module.name).collect();
        summary(&schemas.join(", "), count)
    }
}

fn summary(subject: &str, count: usize) -> Option<String> {
    let (plural, them) = if count == 1 { ("", "it") } else { ("s", "them") };
    (count > 0).then(|| format!("{subject}: {count} warning{plural}; `expressc check` shows {them}"))
}

impl Module {
    /// Writes `<name>.rs` into a folder, unless it is there already with the same bytes.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let path = folder.as_ref().join(format!("{}.rs", self.name));
        let written = express_system::write_generated(&path, &self.source);
        written.map_err(|error| Error::new(format!("cannot write {}: {error}", path.display())))
    }
}

/// Pages alone name their module after their folder, even where a rule on them hints at the schema's name.
fn default_module(ir: &Ir) -> String {
    module_name(ir.named_after.as_ref().unwrap_or(&ir.root().name))
}
