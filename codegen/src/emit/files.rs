//! A module as a folder that people can review: a file for each declaration, and the numbering in `tables.rs`.
//!
//! The files are joined by `include!`, so the module has the same paths as when it is one file. Real modules would
//! each have to import thousands of names, which takes rustc long. The macros that number the entities stand together
//! in `tables.rs`. With each in its entity's file, rustc would mix their many items among the others, which spreads
//! its own tables over more memory and takes about 4% longer.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use express_parser::ir::*;
use rustc_hash::FxHashMap;

use super::format::{self, Piece};
use super::{ALLOWED, Plan, Source};
use crate::Error;
use crate::logic::{self, Home};
use crate::names::{Case, Scope};

/// The names that Windows gives no file.
const DEVICES: &[&str] = &[
    "aux", "com1", "com2", "com3", "com4", "com5", "com6", "com7", "com8", "com9", "con", "lpt1", "lpt2", "lpt3",
    "lpt4", "lpt5", "lpt6", "lpt7", "lpt8", "lpt9", "nul", "prn",
];
/// Leaves room in a file name of 255 bytes.
const LONGEST_STEM: usize = 100;

/// What the pieces of a module are sorted into.
pub(super) struct Files<'p> {
    plan: &'p Plan<'p>,
    /// The folder, beside the module's own file.
    folder: &'p str,
    /// What it is generated from.
    from: String,
    stems: FxHashMap<Home, String>,
    /// Each with its file's path within the folder. The module's own file has none.
    pieces: Vec<(Option<String>, Piece<'p>)>,
}

fn subfolder(home: Home) -> &'static str {
    match home {
        Home::Owner(RuleOwner::Entity(_)) => "entities",
        Home::Owner(RuleOwner::Type(_)) => "types",
        Home::Owner(RuleOwner::Global(_)) => "global_rules",
        Home::Algorithm(_) => "functions",
        Home::Constant(_) => "constants",
    }
}

impl<'p> Files<'p> {
    /// Starts with the preamble, the named types and the entities.
    pub fn new(plan: &'p Plan<'p>, folder: &'p str, from: String, preamble: Piece<'p>) -> Self {
        let ir = plan.ir;
        let entities = ir.entities.iter().map(|(id, it)| (Home::Owner(RuleOwner::Entity(id)), &it.name));
        let types = ir.types.iter().map(|(id, it)| (Home::Owner(RuleOwner::Type(id)), &it.name));
        let globals = ir.global_rules.iter().map(|(id, it)| (Home::Owner(RuleOwner::Global(id)), &it.name));
        let algorithms = ir.algorithms.ids().map(|id| (Home::Algorithm(id), &plan.names.algorithms[&id]));
        let constants = ir.constants.iter().map(|(id, it)| (Home::Constant(id), &it.name));
        let all = entities.chain(types).chain(globals).chain(algorithms).chain(constants);
        let short = all.map(|(home, name)| (home, &name[..name.floor_char_boundary(LONGEST_STEM)]));
        let stems = Scope::reserving(DEVICES).names(Case::Snake, short);

        let mut files = Self { plan, folder, from, stems, pieces: vec![(None, preamble)] };
        for &id in &plan.selection.types {
            files.add(Home::Owner(RuleOwner::Type(id)), Piece::items(0, move |emitter| emitter.named_type(id)));
        }
        for &id in &plan.selection.entities {
            files.add(Home::Owner(RuleOwner::Entity(id)), Piece::items(0, move |emitter| emitter.entity(id)));
        }
        plan.entity_traits(0).for_each(|piece| files.add_tables(piece));
        files
    }

    fn path(&self, home: Home) -> String {
        format!("{}/{}.rs", subfolder(home), self.stems[&home])
    }

    fn add(&mut self, home: Home, piece: Piece<'p>) {
        self.pieces.push((Some(self.path(home)), piece));
    }

    /// Adds to the file of the numbering.
    pub fn add_tables(&mut self, piece: Piece<'p>) {
        self.pieces.push((Some("tables.rs".to_owned()), piece));
    }

    /// Finishes a module that has rules and functions. `logic` is where their native code is kept meanwhile.
    pub fn with_rules(mut self, logic: &'p OnceLock<logic::Parts>) -> Result<Source, Error> {
        let (plan, mut exports) = (self.plan, Vec::new());
        for owner in plan.rule_owners() {
            let (home, name) = (Home::Owner(owner), &plan.names.rule_modules[&owner]);
            // No type has such a name, since a type's starts with a capital.
            let module = format!("rules_of_{}", self.stems[&home]);
            self.add(home, Piece::Text(format!("\nmod {module} {{\n    #[cfg(doc)]\n    use super::*;\n")));
            self.add(home, Piece::items(1, move |emitter| emitter.rule_module(owner)));
            self.add(home, Piece::Text("}\n".to_owned()));
            exports.push(format!("pub use super::{module}::{name};\n"));
        }
        exports.sort_unstable();
        self.pieces.push((Some("rules.rs".to_owned()), Piece::Text(format!("\n{}", exports.concat()))));
        for &id in &plan.selection.algorithms {
            self.add(Home::Algorithm(id), Piece::items(0, move |emitter| emitter.function(id)));
        }
        self.add_tables(Piece::Computed(Box::new(move || {
            let planned = express_planner::Plan::new(plan.ir);
            let native = logic::Module::new(plan.ir, &planned, plan.names, &plan.functions);
            let parts = logic.get_or_init(|| native.parts(plan.selection));
            format!("{}{}", parts.shared, super::tables_constant(&planned.tables(), ""))
        })));

        let mut texts = self.texts()?;
        for (&home, native) in logic.get().iter().flat_map(|parts| &parts.by_home) {
            // A block gives the logic a scope of its own. A module would too, but rustc makes an object file of each.
            // A function's file is included in `functions`, which has all that the module has.
            texts.entry(Some(self.path(home))).or_default().push_str(&format!("\nconst _: () = {{\n{native}}};\n"));
        }
        let folder = self.folder;
        texts.entry(Some("functions.rs".to_owned())).or_default();
        let modules = format!(
            "\n    {}\n    pub mod rules {{\n        include!(\"{folder}/rules.rs\");\n    }}\n\
             \n    {}\n    pub mod functions {{\n        use super::*;\n\n        include!(\"{folder}/functions.rs\");\n    }}\n",
            super::RULES_DOC,
            super::FUNCTIONS_DOC
        );
        Ok(self.assemble(texts, &modules))
    }

    /// Finishes a module that has only types.
    pub fn without_rules(mut self) -> Result<Source, Error> {
        let texts = self.texts()?;
        Ok(self.assemble(texts, ""))
    }

    fn texts(&mut self) -> Result<BTreeMap<Option<String>, String>, Error> {
        let (paths, pieces): (Vec<_>, Vec<_>) = std::mem::take(&mut self.pieces).into_iter().unzip();
        let mut texts = BTreeMap::from([(Some("tables.rs".to_owned()), self.plan.numbers.definitions())]);
        for (path, text) in paths.into_iter().zip(format::texts(self.plan, &pieces)?) {
            texts.entry(path).or_default().push_str(&text);
        }
        Ok(texts)
    }

    /// Adds a file for each subfolder that lists its files, and the module's own file, which ends with `modules`.
    fn assemble(&self, mut texts: BTreeMap<Option<String>, String>, modules: &str) -> Source {
        let preamble = texts.remove(&None).unwrap_or_default();
        let mut files: BTreeMap<_, _> = texts.into_iter().filter_map(|(path, text)| Some((path?, text))).collect();
        for path in files.keys().cloned().collect::<Vec<_>>() {
            let Some((subfolder, _)) = path.split_once('/') else { continue };
            let list = files.entry(format!("{subfolder}.rs")).or_default();
            list.push_str(&format!("{}include!(\"{path}\");\n", if list.is_empty() { "\n" } else { "" }));
        }
        let (folder, has_own_module) = (self.folder, |path: &str| matches!(path, "rules.rs" | "functions.rs"));
        let included = files.keys().filter(|path| !path.contains('/') && !has_own_module(path));
        let includes: String = included.map(|path| format!("    include!(\"{folder}/{path}\");\n")).collect();
        let start = super::opening(&self.from, &format!("{ALLOWED}\n{}", logic::ALLOWED));
        Source {
            root: format!("{start}{preamble}\n{includes}{modules}}}\n"),
            // They state no version, so that a new expressc changes only those whose code it changes.
            files: files
                .into_iter()
                .map(|(path, text)| {
                    (format!("{folder}/{path}"), format!("// @generated by expressc. Do not edit.\n{text}"))
                })
                .collect(),
        }
    }
}
