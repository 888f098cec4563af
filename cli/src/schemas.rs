//! Which schema a model is read with: one that was given, or the published one that its header names.

use std::collections::HashMap;
use std::path::PathBuf;

use express_interpreter::Interpreter;
use express_parser::Compiler;
use express_runtime::{Schema, Source};
use ifc_releases::{Published, Release};

use crate::catalogue::locate;
use crate::failure::{Failure, Outcome};
use crate::inputs::{self, Context, keep};
use crate::output::Output;
use crate::tables_cache::Entry;

pub struct Schemas<'a> {
    context: &'a Context,
    needs: Needs<'a>,
    given: Vec<Loaded>,
    found: HashMap<Published, Loaded>,
}

/// How much of a schema a run needs.
#[derive(Clone, Copy, Default)]
pub struct Needs<'a> {
    /// Whether a pack, a map or an expression will be compiled beside it.
    pub ir: bool,
    /// The model, if no other will be read.
    pub only_model: Option<&'a Source>,
    /// The words of the packs, any of which may be a function or an entity that the only model does not lead to.
    pub names: &'a [String],
}

impl Needs<'_> {
    pub const ALL: Self = Self { ir: true, only_model: None, names: &[] };
}

#[derive(Clone)]
pub struct Loaded {
    pub schema: Schema,
    /// None if the schema came from the cache.
    interpreter: Option<Interpreter>,
    published: Option<Published>,
}

impl Loaded {
    pub fn interpreter(&self) -> &Interpreter {
        self.interpreter.as_ref().expect("the cache does not serve a run that needs the IR")
    }
}

impl<'a> Schemas<'a> {
    /// Compiles the schemas that were given, if any.
    pub fn new(given: &[PathBuf], context: &'a Context, needs: Needs<'a>) -> Outcome<Self> {
        let given = if given.is_empty() { Vec::new() } else { load(given, context, needs)? };
        Ok(Self { context, needs, given, found: HashMap::new() })
    }

    /// Where the header leaves room for doubt, a note on standard error says which edition was chosen.
    pub fn choose(&mut self, model: &str, source: &Source) -> Outcome<Loaded> {
        let header = source.header();
        let names: Vec<_> = header.schema_names().filter(|name| !name.is_empty()).collect();
        let says = if names.is_empty() { "names no schema".to_owned() } else { format!("names {}", names.join(", ")) };
        let wanted = Published::for_file_schemas(&header.schemas);
        if names.is_empty()
            && self.given.is_empty()
            && let Some(guess) = crate::guess::schema(source, |file| Some(self.find(file).ok()?.schema))
        {
            let (title, advice) = (guess.title(), "--schema chooses another");
            writeln!(Output::stderr(), "warning: {model} {says}, so {title} ({guess}) was guessed; {advice}");
            return self.find(guess);
        }
        let chosen = match (&self.given[..], wanted) {
            ([only], _) => return Ok(only.clone()),
            ([], Some(wanted)) => self.find(wanted)?,
            ([], None) => {
                let advice = "so no published schema is known for it; give one with --schema";
                return Err(Failure::cannot_run(format!("{model} {says}, {advice}")));
            }
            (several, _) => among(several, &names, wanted)
                .map_err(|reason| Failure::cannot_run(format!("{model} {says}, which is {reason}")))?,
        };
        let is_plain = Release::of_schema(chosen.schema.name()).is_some_and(|it| Some(it.published()) == wanted);
        if let Some(used) = chosen.published.filter(|_| !is_plain) {
            let instead = wanted.filter(|&it| it != used).map(|it| format!(", for want of {} ({it})", it.title()));
            writeln!(
                Output::stderr(),
                "note: {model} is read as {} ({used}){}",
                used.title(),
                instead.unwrap_or_default()
            );
        }
        Ok(chosen)
    }

    pub fn published(&mut self, wanted: Published) -> Outcome<Schema> {
        Ok(self.find(wanted)?.schema)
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
        let loaded = load(std::slice::from_ref(&path), self.context, self.needs)?.pop().ok_or_else(empty)?;
        Ok(self.found.entry(wanted).or_insert(loaded).clone())
    }
}

/// The edition that the header names; or else, of the schemas of that name, the next newer edition or the newest.
fn among(given: &[Loaded], names: &[String], wanted: Option<Published>) -> Result<Loaded, &'static str> {
    let with_name =
        |name: &str| -> Vec<_> { given.iter().filter(|it| it.schema.name().eq_ignore_ascii_case(name)).collect() };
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
    match &load(std::slice::from_ref(path), context, Needs::ALL)?[..] {
        [only] => Ok(only.interpreter().clone()),
        all => Err(Failure::cannot_run(format!("{} holds {} schemas, and one is needed", path.display(), all.len()))),
    }
}

fn load(paths: &[PathBuf], context: &Context, needs: Needs<'_>) -> Outcome<Vec<Loaded>> {
    /// Beyond this multiple of the schema's size, finding a model's entities costs more than it saves.
    const LARGEST_MODEL: usize = 3;

    let Some((file, size)) = as_published(paths, context) else { return compile(paths, context, None) };
    let entry = Entry::of(file).filter(|_| !needs.ir);
    if let Some(schema) = entry.as_ref().and_then(Entry::read) {
        return Ok(vec![Loaded { schema: keep(schema).clone(), interpreter: None, published: Some(file) }]);
    }
    if let Some(entry) = entry.filter(Entry::may_be_written) {
        return compile(paths, context, None).inspect(|all| entry.write(all[0].interpreter()));
    }
    // A published schema is known to have no error that would go unseen in the code that is left out.
    let entities = needs.only_model.and_then(|model| model.keywords(LARGEST_MODEL * size));
    compile(paths, context, entities.map(|entities| [&entities, needs.names].concat()))
}

/// The published schema that the inputs are, with nothing added, and its size.
fn as_published(paths: &[PathBuf], context: &Context) -> Option<(Published, usize)> {
    const LARGEST_PUBLISHED: u64 = 4 << 20;

    let ([path], None, [], None) = (paths, &context.base, &context.docs[..], &context.schema_name) else { return None };
    // A pipe could not be read twice.
    path.metadata().ok().filter(|it| it.is_file() && it.len() <= LARGEST_PUBLISHED)?;
    let content = std::fs::read(path).ok()?;
    Published::with_content(&content).filter(|it| it.schema_name().is_some()).map(|file| (file, content.len()))
}

/// Compiles all the code, or what these entities can run. A schema's warnings are its author's concern, so they are not
/// shown here.
fn compile(paths: &[PathBuf], context: &Context, entities: Option<Vec<String>>) -> Outcome<Vec<Loaded>> {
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
        let (published, interpreter) = (inputs::published(&ir), keep(Interpreter::new(ir)));
        Loaded { schema: interpreter.schema().clone(), interpreter: Some(interpreter.clone()), published }
    });
    Ok(loaded.collect())
}
