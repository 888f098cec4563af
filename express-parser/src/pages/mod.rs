//! Documentation pages as input.
//!
//! `layout` reduces each format to blocks of plain text, and `reader` finds the declarations, tables
//! and descriptions in them. Before lowering, `assembly` puts the declarations into schemas, and
//! `inherited` adds what only the tables tell. After it, `describe` fills in the documentation and
//! `checks` compares each page with the result.

mod assembly;
mod charset;
mod checks;
mod describe;
mod inherited;
mod layout;
mod mapped;
mod notation;
mod reader;
mod replacement;
mod words;
mod xsd_check;

use std::path::{Path, PathBuf};

pub(crate) use charset::decode_declared;
use describe::{Describer, Precedence};
use reader::{Fault, Page};

use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::driver::{Session, Text};
use crate::ir::Ir;
use crate::source::FileId;
use crate::{Error, Sources, Span, ast, parallel};

/// What the pages of one run say.
#[derive(Default)]
pub(crate) struct Pages {
    /// The pages that declare something, by the identifier of their EXPRESS text, ascending.
    declaring: Vec<Declaring>,
    /// The pages that only describe, as they were given: each path, with its files.
    describing: Vec<Describing>,
    /// The EXPRESS text that was written from tables.
    inferred: Vec<FileId>,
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
    /// Reads an input or base file that is a page. Returns what it declares, in `bare`.
    pub fn read(&mut self, session: &mut Session, text: Text) -> ast::File {
        let file = text.file;
        let mut page = read(&session.sources, file, &|_| false);
        let express = std::mem::take(&mut page.express);
        if express.text.is_empty() && page.faults.is_empty() {
            // A folder may hold a README, or descriptions of what its schema declares.
            let severity = if text.in_folder { Severity::Warning } else { Severity::Error };
            let message = "this page holds no EXPRESS declaration";
            let diagnostic = Diagnostic::new(severity, Code::NoDeclaration, Span::new(file, 0..0), message);
            session.diagnostics.push(diagnostic.with_help("to use only its descriptions, give it with `--docs`"));
            self.describing.push(Describing { files: vec![file], is_requested: false });
            return ast::File { id: file, ..ast::File::default() };
        }
        let extract = session.sources.add_extract(file, express.text, express.anchors);
        let mut parsed = session.parse(extract);
        for fault in &page.faults {
            let (at, message) = match fault {
                Fault::Unterminated { keyword, name, at } => {
                    parsed.bare.unparsed.push(name.clone());
                    (*at, format!("`{name}` has no END_{keyword}"))
                }
                Fault::Headless { keyword, at } => (*at, format!("this END_{keyword} has no {keyword} before it")),
            };
            let error = Diagnostic::error(Code::Syntax, word_at(&session.sources, file, at), message);
            session.diagnostics.push(error.with_help("check that the whole declaration was copied"));
        }
        self.declaring.push(Declaring { page, file, extract, is_base: false });
        parsed
    }

    /// Runs between parsing and lowering. Returns the schemas that count as inputs.
    pub fn assemble(
        &mut self,
        session: &mut Session,
        inputs: Vec<ast::File>,
        base: Vec<ast::File>,
        docs: &[PathBuf],
    ) -> Result<Vec<ast::Schema>, Error> {
        let first_base = base.iter().map(|file| file.id).min().unwrap_or(FileId::MAX);
        self.declaring.iter_mut().for_each(|page| page.is_base = page.extract >= first_base);

        let schemas;
        (schemas, self.inferred) = assembly::assemble(session, &self.declaring, base, inputs);
        for path in docs {
            let pages = session.read(path)?.into_iter().filter(|text| !text.is_express);
            let files: Vec<_> = pages.map(|text| text.file).collect();
            if files.is_empty() {
                return Err(Error::unreadable(
                    path,
                    "descriptions come from pages, and this is not one and holds none",
                ));
            }
            self.describing.push(Describing { files, is_requested: true });
        }
        if schemas.is_empty()
            && !session.diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error)
            && let Some(first) = self.describing.first()
        {
            let message = "none of these pages declares anything, so there is no schema";
            session.diagnostics.push(Diagnostic::error(Code::NoSchema, Span::new(first.files[0], 0..0), message));
        }
        Ok(schemas)
    }

    /// Runs on each IR that lowering made without an error.
    pub fn check(&self, ir: &mut Ir, diagnostics: &mut Vec<Diagnostic>) {
        if self.declaring.is_empty() && self.describing.is_empty() {
            return;
        }
        let index = describe::Index::new(ir);
        for page in &self.declaring {
            checks::check(ir, &index, page, &self.inferred, diagnostics);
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
            let pages = parallel::map(files, |&file| read(&sources, file, &|name| index.file_of(name).is_some()));
            let before = described.len();
            for subject in pages.into_iter().flat_map(|page| page.subjects) {
                let Some(file) = index.file_of(&subject.name) else { continue };
                let has_own_page = page_of(&self.declaring, file).is_some_and(|page| !page.is_base);
                describer.describe(&subject, if has_own_page { Precedence::Fill } else { Precedence::Replace });
                described.push(subject);
            }
            if *is_requested && described.len() == before {
                let pages = if files.len() == 1 { "this page describes" } else { "the pages in this folder describe" };
                let message = format!("{pages} nothing in schema `{}`", describer.ir.root().name);
                let warning = Diagnostic::warning(Code::UnusedPage, Span::new(files[0], 0..0), message);
                diagnostics.push(warning.with_help("a page's title or file name says which declaration it describes"));
            }
        }
        // Last, so that an entity's own page comes before what its subtypes' pages repeat.
        declared.into_iter().chain(&described).for_each(|subject| describer.describe_inherited(subject));
    }
}

fn read(sources: &Sources, file: FileId, is_known: &dyn Fn(&str) -> bool) -> Page {
    Page::read(path_of(sources, file), sources.contents(file), is_known)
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
