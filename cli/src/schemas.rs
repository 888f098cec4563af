//! Which schema a model is read with: one that was given, or the published one that its header names.

use std::collections::HashMap;
use std::path::PathBuf;

use express_interpreter::Interpreter;
use express_parser::Compiler;
use express_runtime::Source;
use ifc_releases::{Published, Release};

use crate::catalogue::locate;
use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Context, keep};
use crate::output::Output;

pub struct Schemas<'a> {
    context: &'a Context,
    /// The model, if no other will be read.
    only_model: Option<OnlyModel<'a>>,
    given: Vec<Loaded>,
    found: HashMap<Published, Loaded>,
}

/// All that a run can need the schema's code for.
#[derive(Clone, Copy)]
pub struct OnlyModel<'a> {
    pub source: &'a Source,
    /// The words of the packs, any of which may be a function or an entity that the model does not lead to.
    pub names: &'a [String],
}

#[derive(Clone)]
struct Loaded {
    interpreter: Interpreter,
    published: Option<Published>,
}

impl<'a> Schemas<'a> {
    /// Compiles the schemas that were given, if any.
    pub fn new(given: &[PathBuf], context: &'a Context, only_model: Option<OnlyModel<'a>>) -> Outcome<Self> {
        let given = if given.is_empty() { Vec::new() } else { load(given, context, only_model)? };
        Ok(Self { context, only_model, given, found: HashMap::new() })
    }

    /// Where the header leaves room for doubt, a note on standard error says which edition was chosen.
    pub fn choose(&mut self, model: &str, source: &Source) -> Outcome<Interpreter> {
        let header = source.header();
        let names: Vec<_> = header.schema_names().filter(|name| !name.is_empty()).collect();
        let says = if names.is_empty() { "names no schema".to_owned() } else { format!("names {}", names.join(", ")) };
        let wanted = Published::for_file_schemas(&header.schemas);
        if names.is_empty()
            && self.given.is_empty()
            && let Some(guess) =
                crate::guess::schema(source, |file| Some(self.find(file).ok()?.interpreter.schema().clone()))
        {
            let (title, advice) = (guess.title(), "--schema chooses another");
            writeln!(Output::stderr(), "warning: {model} {says}, so {title} ({guess}) was guessed; {advice}");
            return Ok(self.find(guess)?.interpreter);
        }
        let chosen = match (&self.given[..], wanted) {
            ([only], _) => return Ok(only.interpreter.clone()),
            ([], Some(wanted)) => self.find(wanted)?,
            ([], None) => {
                let advice = "so no published schema is known for it; give one with --schema";
                return Err(Failure::cannot_run(format!("{model} {says}, {advice}")));
            }
            (several, _) => among(several, &names, wanted)
                .map_err(|reason| Failure::cannot_run(format!("{model} {says}, which is {reason}")))?,
        };
        let is_plain =
            Release::of_schema(chosen.interpreter.schema().name()).is_some_and(|it| Some(it.published()) == wanted);
        if let Some(used) = chosen.published.filter(|_| !is_plain) {
            let instead = wanted.filter(|&it| it != used).map(|it| format!(", for want of {} ({it})", it.title()));
            writeln!(
                Output::stderr(),
                "note: {model} is read as {} ({used}){}",
                used.title(),
                instead.unwrap_or_default()
            );
        }
        Ok(chosen.interpreter)
    }

    pub fn published(&mut self, wanted: Published) -> Outcome<express_runtime::Schema> {
        Ok(self.find(wanted)?.interpreter.schema().clone())
    }

    fn find(&mut self, wanted: Published) -> Outcome<Loaded> {
        if let Some(loaded) = self.found.get(&wanted) {
            return Ok(loaded.clone());
        }
        // The release that replaced a withdrawn one reads most of its files.
        let successor = wanted.schema_name().and_then(Release::nearest).map(Release::published);
        let path = locate(wanted).or_else(|missing| successor.and_then(|it| locate(it).ok()).ok_or(missing));
        let path = path.map_err(Failure::cannot_run)?;
        let empty = || Failure::cannot_run(format!("{} holds no schema", path.display()));
        let loaded = load(std::slice::from_ref(&path), self.context, self.only_model)?.pop().ok_or_else(empty)?;
        Ok(self.found.entry(wanted).or_insert(loaded).clone())
    }
}

/// The edition that the header names; or else, of the schemas of that name, the next newer edition or the newest.
fn among(given: &[Loaded], names: &[String], wanted: Option<Published>) -> Result<Loaded, &'static str> {
    let with_name = |name: &str| -> Vec<_> {
        given.iter().filter(|it| it.interpreter.schema().name().eq_ignore_ascii_case(name)).collect()
    };
    let published = wanted.and_then(Published::schema_name);
    // Several names may together ask for another schema than any of them does.
    let joint = published.filter(|_| names.len() > 1);
    let names = joint.into_iter().chain(names.iter().map(|name| name.trim_end_matches('.'))).chain(published);
    let candidates = names.map(with_name).find(|found| !found.is_empty()).ok_or("none of the schemas given")?;
    if let [only] = candidates[..] {
        return Ok(only.clone());
    }
    let edition = |file: Published| candidates.iter().find(|it| it.published == Some(file));
    let from_wanted = Published::all().skip_while(|&it| Some(it) != wanted).find_map(edition);
    let nearest = from_wanted.or_else(|| Published::all().filter_map(edition).last());
    nearest.map(|&it| it.clone()).ok_or("the name of several schemas given, none of them a published edition")
}

/// The one schema of an input, whole.
pub fn load_one(path: &PathBuf, context: &Context) -> Outcome<Interpreter> {
    match &load(std::slice::from_ref(path), context, None)?[..] {
        [only] => Ok(only.interpreter.clone()),
        all => Err(Failure::cannot_run(format!("{} holds {} schemas, and one is needed", path.display(), all.len()))),
    }
}

/// A schema's warnings are its author's concern, so they are not shown here.
fn load(paths: &[PathBuf], context: &Context, only_model: Option<OnlyModel<'_>>) -> Outcome<Vec<Loaded>> {
    let entities = only_model.and_then(|model| entities_to_compile(paths, context, model));
    // A large model can use the memory of the syntax trees.
    let compiler = context.compiler(paths).with_editions().leave_to_exit(entities.is_some());
    let compiler = entities.into_iter().fold(compiler, Compiler::only_code_for);
    let compiled = compiler.compile().map_err(|error| {
        Failure::of_compiler(&error);
        match error.diagnostics() {
            Some(_) => Failure::cannot_run("the schema has errors, so no model can be checked against it"),
            None => Failure::cannot_run(error),
        }
    })?;
    inputs::report_errors(&compiled);
    let loaded = compiled.schemas.into_iter().map(|mut ir| {
        inputs::note_defects(&mut ir);
        Loaded { published: inputs::published(&ir), interpreter: keep(Interpreter::new(ir)).clone() }
    });
    Ok(loaded.collect())
}

/// The model's entities, where it is safe and worth while to compile only their code. Compiling is most of the time for
/// a small model, and a published schema is known to have no error that would go unseen.
fn entities_to_compile(paths: &[PathBuf], context: &Context, model: OnlyModel<'_>) -> Option<Vec<String>> {
    const LARGEST_PUBLISHED: u64 = 4 << 20;
    /// Beyond this multiple of the schema's size, finding the entities costs more than it saves.
    const LARGEST_MODEL: usize = 3;

    let ([path], None, []) = (paths, &context.base, &context.docs[..]) else { return None };
    // A pipe could not be read twice.
    let size = path.metadata().ok().filter(|it| it.is_file() && it.len() <= LARGEST_PUBLISHED)?.len();
    let mut entities = model.source.keywords(LARGEST_MODEL * size as usize)?;
    entities.extend_from_slice(model.names);
    Published::with_content(&std::fs::read(path).ok()?).map(|_| entities)
}
