//! Documentation pages as input.
//!
//! `layout` reduces each format to blocks of plain text, and `reader` finds the declarations, tables
//! and descriptions in them. Before lowering, `assembly` puts the declarations into schemas, and
//! `inherited` adds what only the tables tell. After it, `positions` decides whose layout is known,
//! `describe` fills in the documentation and `checks` compares each page with the result.

mod assembly;
mod charset;
mod checks;
mod describe;
mod hierarchy;
mod inherited;
mod layout;
mod mapped;
mod naming;
mod notation;
mod positions;
mod reader;
mod record;
mod replacement;
#[cfg(feature = "views")]
mod view;
mod words;
mod xsd_check;

use std::path::{Path, PathBuf};

pub(crate) use charset::decode_declared;
use describe::{Describer, Precedence};
pub(crate) use naming::is_schema_name;
use reader::{Described, Fault, Named, Page, Subject};

use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::Ir;
use crate::source::FileId;
use crate::{Sources, Span, ast, parallel, syntax};

/// What the pages of one run say.
#[derive(Default)]
pub(crate) struct Pages {
    /// The pages that declare something, by the identifier of their EXPRESS text, ascending.
    declaring: Vec<Declaring>,
    /// The pages that only describe, as they were given: each path, with its files.
    describing: Vec<Describing>,
    inferred: inherited::Inferred,
    /// The first `SCHEMA` line on an input that declares nothing, such as a table of contents.
    listed_schema: Option<(FileId, Named)>,
    /// What the user calls a schema that only pages make up.
    pub schema_name: Option<String>,
}

/// A page with declarations.
struct Declaring {
    page: Page,
    file: FileId,
    /// The EXPRESS text taken out of it.
    extract: FileId,
    is_base: bool,
}

struct Describing {
    files: Vec<FileId>,
    /// Whether the user asked for these descriptions, and should hear if none applies.
    is_requested: bool,
}

impl Pages {
    /// Reads an input or base file that is a page. Returns what it declares, in `bare`, and what is wrong.
    pub fn read(
        &mut self,
        sources: &mut Sources,
        file: FileId,
        in_folder: bool,
        mends: bool,
    ) -> (ast::File, Vec<Diagnostic>) {
        let mut page = read(sources, file, None);
        let express = std::mem::take(&mut page.express);
        let mut diagnostics = Vec::new();
        page.faults.retain(|fault| {
            let &Fault::Sketch { at } = fault else { return true };
            let message = "this has `...` in it, so it is taken for a sketch and passed over";
            diagnostics.push(Diagnostic::warning(Code::PageSketch, word_at(sources, file, at), message));
            false
        });
        if express.text.is_empty() && page.faults.is_empty() {
            self.listed_schema = self.listed_schema.take().or(page.schemas.pop().map(|(named, _)| (file, named)));
            // A folder may hold a README, or descriptions of what its schema declares.
            let severity = if in_folder { Severity::Warning } else { Severity::Error };
            let message = "this page holds no EXPRESS declaration";
            let diagnostic = Diagnostic::new(severity, Code::NoDeclaration, Span::new(file, 0..0), message);
            diagnostics.push(diagnostic.with_help("to use only its descriptions, give it with `--docs`"));
            self.describing.push(Describing { files: vec![file], is_requested: false });
            return (ast::File { id: file, ..ast::File::default() }, diagnostics);
        }
        let extract = sources.add_extract(file, express.text, express.anchors);
        let mut parsed = syntax::parse(sources, extract, mends, &mut diagnostics);
        for fault in &page.faults {
            let (at, message) = match fault {
                Fault::Unterminated { keyword, name, at } => {
                    parsed.bare.unparsed.push(name.clone());
                    (*at, format!("`{name}` has no END_{keyword}"))
                }
                Fault::Headless { keyword, at } => (*at, format!("this END_{keyword} has no {keyword} before it")),
                Fault::Sketch { .. } => continue,
            };
            let error = Diagnostic::error(Code::Syntax, word_at(sources, file, at), message);
            diagnostics.push(error.with_help("check that the whole declaration was copied"));
        }
        self.declaring.push(Declaring { page, file, extract, is_base: false });
        (parsed, diagnostics)
    }

    /// Runs between parsing and lowering. Returns the schemas that count as inputs, and what is wrong.
    /// `paths` are the files and folders that were read, a folder before anything in it.
    pub fn assemble(
        &mut self,
        sources: &mut Sources,
        paths: &[PathBuf],
        inputs: Vec<ast::File>,
        base: Vec<ast::File>,
    ) -> (Vec<ast::Schema>, Vec<Diagnostic>) {
        let first_base = base.iter().map(|file| file.id).min().unwrap_or(FileId::MAX);
        self.declaring.iter_mut().for_each(|page| page.is_base = page.extract >= first_base);
        assembly::assemble(sources, paths, self, base, inputs)
    }

    /// Adds pages, or a model view, that the user has asked to take descriptions from.
    pub fn add_descriptions(&mut self, files: Vec<FileId>) {
        self.describing.push(Describing { files, is_requested: true });
    }

    /// The first page that only describes.
    pub fn first_description(&self) -> Option<FileId> {
        self.describing.first().map(|pages| pages.files[0])
    }

    /// Runs on each IR that lowering made. Returns where the pages disagree with it.
    pub fn check(&self, ir: &mut Ir) -> Vec<Diagnostic> {
        let mut diagnostics = Vec::new();
        positions::settle(ir, &self.inferred.texts, &self.inferred.testimony);
        if self.declaring.is_empty() && self.describing.is_empty() {
            return diagnostics;
        }
        let index = describe::Index::new(ir);
        for page in &self.declaring {
            checks::check(ir, &index, page, &self.inferred.texts, &mut diagnostics);
        }

        let sources = ir.sources.clone();
        let mut describer = Describer { ir, index: &index };
        let mut declared = Vec::new();
        for page in &self.declaring {
            let subjects = page.page.subjects.iter();
            for subject in subjects.filter(|subject| index.file_of(&subject.name) == Some(page.extract)) {
                describer.describe(subject, Precedence::Add);
                declared.push(subject);
            }
        }
        let mut described = Vec::new();
        for Describing { files, is_requested } in &self.describing {
            let (has, declared) =
                (|name: &str| index.file_of(name).is_some(), |name: &str| index.declared(describer.ir, name));
            let pages =
                parallel::map(files, |&file| subjects(&sources, file, Described { has: &has, declared: &declared }));
            let before = (described.len(), diagnostics.len());
            for subject in pages.into_iter().flat_map(|page| page.map_err(|error| diagnostics.push(error))).flatten() {
                let Some(file) = index.file_of(&subject.name) else { continue };
                let has_own_page = page_of(&self.declaring, file).is_some_and(|page| !page.is_base);
                describer.describe(&subject, if has_own_page { Precedence::Fill } else { Precedence::Replace });
                described.push(subject);
            }
            if *is_requested && (described.len(), diagnostics.len()) == before {
                let pages = if files.len() == 1 { "this page describes" } else { "the pages in this folder describe" };
                let message = format!("{pages} nothing in schema `{}`", describer.ir.root().name);
                let warning = Diagnostic::warning(Code::UnusedPage, Span::new(files[0], 0..0), message);
                diagnostics.push(warning.with_help("a page's title or file name says which declaration it describes"));
            }
        }
        // Last, so that an entity's own page comes before what its subtypes' pages repeat.
        declared.into_iter().chain(&described).for_each(|subject| describer.describe_inherited(subject));
        diagnostics
    }
}

/// What a page or a model view says of declarations.
fn subjects(sources: &Sources, file: FileId, schema: Described) -> Result<Vec<Subject>, Diagnostic> {
    let (path, text) = (path_of(sources, file), sources.contents(file));
    let has_extension = |wanted| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted));
    if !(has_extension("mvdxml") || has_extension("xml") && text.contains("<mvdXML")) {
        return Ok(read(sources, file, Some(schema)).subjects);
    }
    #[cfg(feature = "views")]
    let subjects = view::subjects(text);
    #[cfg(not(feature = "views"))]
    let subjects = Err((0, "this build lacks the feature `views`"));
    subjects.map_err(|(at, reason)| {
        Diagnostic::error(Code::Syntax, word_at(sources, file, at), format!("this model view cannot be read: {reason}"))
    })
}

fn read(sources: &Sources, file: FileId, described: Option<Described>) -> Page {
    Page::read(path_of(sources, file), sources.contents(file), described)
}

fn path_of(sources: &Sources, file: FileId) -> &Path {
    Path::new(sources.location(Span::new(file, 0..0)).file)
}

/// The page that the EXPRESS text `extract` was taken from.
fn page_of(pages: &[Declaring], extract: FileId) -> Option<&Declaring> {
    pages.binary_search_by_key(&extract, |page| page.extract).ok().map(|at| &pages[at])
}

/// The word or the XSD tag's name at an offset in a page.
fn word_at(sources: &Sources, file: FileId, at: usize) -> Span {
    let text = sources.contents(file);
    let start = text.floor_char_boundary(at);
    let in_word = |&byte: &u8| words::is_word_byte(byte) || byte == b':';
    let rest = text[start..].strip_prefix('<').unwrap_or(&text[start..]);
    Span::new(file, start..text.len() - rest.len() + rest.bytes().take_while(in_word).count())
}
