//! The compiler's entry point: from inputs to IR.

mod beside;
mod imports;
mod maps;
mod parsed;
mod session;

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use beside::{Beside, Extension};
use imports::{Files, Library};
pub use maps::{CompiledMaps, Maps};
pub use parsed::Parsed;
use session::{Session, Text};

use crate::diagnostics::Code;
use crate::ir::Ir;
use crate::pages::Pages;
use crate::parallel::with_deep_stack;
use crate::{Diagnostic, Diagnostics, Error, Severity, Sources, Span, ast, lower};

/// Compiles schemas and documentation pages.
///
/// ```
/// let text = "SCHEMA shop; ENTITY part; name : STRING; END_ENTITY; END_SCHEMA;";
/// let compiled = express_parser::Compiler::new().text("shop.exp", text).compile()?;
/// assert!(compiled.schemas[0].entity_named("PART").is_some());
/// # Ok::<(), express_parser::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Compiler {
    inputs: Vec<Input>,
    base: Vec<Input>,
    docs: Vec<PathBuf>,
    includes: Vec<PathBuf>,
    schema_name: Option<String>,
    options: lower::Options,
    entities: Option<Vec<String>>,
    lints: bool,
    takes_editions: bool,
    leaves_to_exit: bool,
}

#[derive(Clone, Debug)]
enum Input {
    Path(PathBuf),
    Text { name: String, text: String },
}

/// The result of [`Compiler::compile`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// One for each input schema that no other input imports; of a cycle, the first.
    pub schemas: Vec<Ir>,
    /// What is doubtful in the input, and with [`Compiler::keep_going`] what is wrong in it.
    pub warnings: Diagnostics,
    /// Every file and folder that was read.
    pub files: Vec<PathBuf>,
}

impl Compiler {
    /// A compiler with no inputs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an EXPRESS file, a documentation page, or a folder of either.
    pub fn input(mut self, path: impl AsRef<Path>) -> Self {
        self.inputs.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// Adds an input from memory. The extension of `name` decides its kind, as for a file.
    pub fn text(mut self, name: impl Into<String>, text: impl Into<String>) -> Self {
        self.inputs.push(Input::Text { name: name.into(), text: text.into() });
        self
    }

    /// Lays the inputs over this schema: their declarations replace those of the same name.
    pub fn base(mut self, path: impl AsRef<Path>) -> Self {
        self.base.push(Input::Path(path.as_ref().to_owned()));
        self
    }

    /// Adds a page, or a folder of pages, for its descriptions only. With the feature `views`, an `.mvdxml` file
    /// gives the texts of its concepts.
    pub fn docs(mut self, path: impl AsRef<Path>) -> Self {
        self.docs.push(path.as_ref().to_owned());
        self
    }

    /// Adds a folder in which to find imported schemas, at any depth, by their declared names.
    /// An input comes before any folder, and an earlier folder before a later one.
    pub fn include(mut self, folder: impl AsRef<Path>) -> Self {
        self.includes.push(folder.as_ref().to_owned());
        self
    }

    /// Names the schema that pages make up when there is no `.exp` file and no base. Files then have to name it, and new
    /// ones do.
    pub fn schema_name(self, name: impl Into<String>) -> Self {
        Self { schema_name: Some(name.into()), ..self }
    }

    /// Makes [`compile`](Self::compile) go on past the errors in schemas, which are then among the warnings.
    ///
    /// A rule, function, constant or derived attribute with an error stops the rules that need it, which are then not
    /// evaluated. Any other declaration is used as far as it goes.
    pub fn keep_going(mut self, keep_going: bool) -> Self {
        self.options.keep_going = keep_going;
        self
    }

    /// Also warns of code that is legal but hardly what was meant, such as a variable that is read before it is set.
    pub fn lints(self, lints: bool) -> Self {
        Self { lints, ..self }
    }

    /// The files and folders of the base.
    #[doc(hidden)]
    pub fn base_paths(&self) -> impl Iterator<Item = &Path> {
        self.base.iter().filter_map(|input| if let Input::Path(path) = input { Some(&**path) } else { None })
    }

    /// What this compiler `found`, less the warnings that the base has by itself. One that the inputs cause in the
    /// base stays.
    #[doc(hidden)]
    pub fn beyond_base(&self, found: &Diagnostics) -> Diagnostics {
        let file = |it: &Diagnostic| Path::new(found.sources().location(it.span()).file);
        if !found.iter().any(|it| self.base_paths().any(|base| file(it).starts_with(base))) {
            return found.clone();
        }
        let alone = Self { inputs: self.base.clone(), includes: self.includes.clone(), ..Self::default() };
        alone.lints(self.lints).compile().map_or_else(|_| found.clone(), |base| found.without(&base.warnings))
    }

    /// Records what each name in the text means, which writing a long form needs.
    #[doc(hidden)]
    pub fn with_links(mut self) -> Self {
        self.options.links = true;
        self
    }

    /// Takes schemas of one name in different inputs for editions, not for an error. If there are any, each input is
    /// compiled apart from the others.
    #[doc(hidden)]
    pub fn with_editions(self) -> Self {
        Self { takes_editions: true, ..self }
    }

    /// Compiles only the code that a model of these entities can run. For a schema that is known to have no error,
    /// since the rest is not checked.
    #[doc(hidden)]
    pub fn only_code_for(self, entities: Vec<String>) -> Self {
        Self { entities: Some(entities), ..self }
    }

    /// For a program that is about to end: does not free the syntax trees, which takes a tenth as long as compiling.
    #[doc(hidden)]
    pub fn leave_to_exit(self, leaves_to_exit: bool) -> Self {
        Self { leaves_to_exit, ..self }
    }

    /// Checks the syntax of the inputs, and nothing else.
    pub fn parse(&self) -> Result<Parsed, Error> {
        with_deep_stack(|| {
            let mut session = Session::default();
            let files = self.load_inputs(&mut session, &mut Pages::default())?.into_iter().flatten().collect();
            let sources = Arc::new(session.sources);
            Ok(Parsed { files, warnings: warnings_only(session.diagnostics, sources)? })
        })
    }

    /// Checks the inputs and lowers them to the IR.
    pub fn compile(&self) -> Result<Compiled, Error> {
        with_deep_stack(|| {
            let keep_going = self.options.keep_going;
            let mut session = Session { mends: keep_going, entities: self.entities.clone(), ..Session::default() };
            let mut pages = Pages::default();
            let inputs = self.load_inputs(&mut session, &mut pages)?;
            let groups = self.assemble(inputs, &mut session, &mut pages)?;
            for path in &self.docs {
                pages.add_descriptions(session.read_descriptions(path)?);
            }
            if groups.iter().all(Vec::is_empty)
                && session.diagnostics.iter().all(|diagnostic| diagnostic.severity() != Severity::Error)
                && let Some(first) = pages.first_description()
            {
                let message = "none of these pages declares anything, so there is no schema";
                session.diagnostics.push(Diagnostic::error(Code::NoSchema, Span::new(first, 0..0), message));
            }
            let libraries = groups.into_iter().map(|inputs| Library::gather(&mut session, inputs, &self.includes));
            let libraries = libraries.collect::<Result<Vec<_>, _>>()?;

            let Session { sources, mut diagnostics, mut files, .. } = session;
            let sources = Arc::new(sources);
            let mut schemas = Vec::new();
            let compilations: Vec<_> = libraries.iter().flat_map(Library::compilations).collect();
            let has_schema = !compilations.is_empty();
            for compilation in compilations {
                if let Some(mut ir) = lower::lower(&compilation, &sources, self.options, &mut diagnostics) {
                    diagnostics.extend(pages.check(&mut ir));
                    // What is left of faulty code would mislead the lints.
                    if self.lints && diagnostics.iter().all(|it| it.severity() != Severity::Error) {
                        diagnostics.extend(crate::lints::check(&ir));
                    }
                    schemas.push(ir);
                }
            }
            if self.leaves_to_exit {
                std::mem::forget(libraries)
            } else {
                libraries.into_iter().for_each(Library::discard)
            }
            if let Some((name, ir)) = self.schema_name.as_ref().zip(schemas.first())
                && !schemas.iter().any(|ir| ir.root().name.eq_ignore_ascii_case(name))
            {
                let own = &ir.root().name;
                return Err(Error::could_not_run(format!(
                    "the schema is declared as {own}, so it cannot be named {name}"
                )));
            }
            let mut seen = HashSet::new();
            files.retain(|path| seen.insert(path.clone()));
            // Beyond a limit, a back end might run out of stack.
            let can_go_on = has_schema && diagnostics.iter().all(|it| it.code() != Code::Limit.as_str());
            let warnings = Diagnostics::new(diagnostics, sources);
            if warnings.has_errors() && !(keep_going && can_go_on) {
                return Err(Error::in_input(warnings, can_go_on));
            }
            Ok(Compiled { schemas, warnings, files })
        })
    }

    /// The schemas of each group of inputs that is compiled together, laid over the base.
    fn assemble(
        &self,
        inputs: Vec<Files>,
        session: &mut Session,
        pages: &mut Pages,
    ) -> Result<Vec<Vec<ast::Schema>>, Error> {
        if let Some(name) = self.schema_name.as_ref().filter(|name| !crate::pages::is_schema_name(name)) {
            let rule = "a name starts with a letter, goes on with letters, digits and underscores, and is no keyword";
            return Err(Error::could_not_run(format!("{name:?} cannot name a schema: {rule}")));
        }
        pages.schema_name.clone_from(&self.schema_name);
        let base: Files = load(&self.base, session, pages)?.into_iter().flatten().collect();
        let groups = match self.takes_editions && imports::has_editions(&inputs, &base) {
            true => inputs,
            false => vec![inputs.into_iter().flatten().collect()],
        };
        let bases = std::iter::repeat_n(base, groups.len());
        let assembled = groups.into_iter().zip(bases).map(|(files, base)| {
            let (schemas, found) = pages.assemble(&mut session.sources, &session.files, files, base);
            session.diagnostics.extend(found);
            schemas
        });
        Ok(assembled.collect())
    }

    fn load_inputs(&self, session: &mut Session, pages: &mut Pages) -> Result<Vec<Files>, Error> {
        if self.inputs.is_empty() {
            return Err(Error::could_not_run("no input was given"));
        }
        load(&self.inputs, session, pages)
    }
}

/// The files of each input that brings any.
fn load(inputs: &[Input], session: &mut Session, pages: &mut Pages) -> Result<Vec<Files>, Error> {
    let (mut files, mut seen) = (Vec::new(), HashSet::new());
    for input in inputs {
        let texts = match input {
            Input::Path(path) => {
                let mut texts = session.read(path)?;
                // A file may be named twice, or be named and lie in a named folder.
                texts.retain(|text| {
                    let path = Path::new(session.sources.name(text.file));
                    path.canonicalize().map_or(true, |path| seen.insert(path))
                });
                texts
            }
            Input::Text { name, text } => {
                vec![session.add(name, session::decode_file(name.as_ref(), text.clone().into())?.0)]
            }
        };
        let parsed = texts.into_iter().map(|text: Text| match text.is_express {
            true => session.parse_express(text.file),
            false => {
                let (parsed, found) = pages.read(&mut session.sources, text.file, text.in_folder, session.mends);
                session.diagnostics.extend(found);
                parsed
            }
        });
        files.extend(Some(parsed.collect::<Files>()).filter(|it| !it.is_empty()));
    }
    Ok(files)
}

fn warnings_only(list: Vec<Diagnostic>, sources: Arc<Sources>) -> Result<Diagnostics, Error> {
    let diagnostics = Diagnostics::new(list, sources);
    if diagnostics.has_errors() { Err(Error::in_input(diagnostics, false)) } else { Ok(diagnostics) }
}
