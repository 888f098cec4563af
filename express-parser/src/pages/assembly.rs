//! Decides which schema each page joins, and lays the inputs over the base.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::words::{is_identifier, is_word_byte};
use super::{Declaring, inherited, page_of, path_of, replacement, word_at};
use crate::ast::{self, Declaration, DeclarationKind};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::source::FileId;
use crate::{Sources, Span, syntax};

/// A schema that declarations can be laid over.
struct Target {
    schema: ast::Schema,
    /// By name in lower case. Made when first needed.
    positions: Option<HashMap<String, usize>>,
    /// The positions that something was laid on.
    laid: HashSet<usize>,
}

impl Target {
    fn new(schema: ast::Schema) -> Self {
        Target { schema, positions: None, laid: HashSet::new() }
    }

    fn positions(&mut self) -> &mut HashMap<String, usize> {
        let names = self.schema.body.declarations.iter().map(|d| d.name.text.as_str().to_ascii_lowercase());
        self.positions.get_or_insert_with(|| names.zip(0..).collect())
    }

    fn position(&mut self, name: &ast::Name) -> Option<usize> {
        self.positions().get(&name.text.as_str().to_ascii_lowercase()).copied()
    }
}

struct Assembly<'a> {
    sources: &'a Sources,
    /// Every file and folder read, a folder before anything in it.
    paths: &'a [PathBuf],
    diagnostics: Vec<Diagnostic>,
    pages: &'a [Declaring],
    targets: Vec<Target>,
    /// The files of the layer being laid: the base's, or the inputs.
    layer: HashSet<FileId>,
}

/// Returns the schemas, the EXPRESS texts that were written from tables, and what is wrong.
pub(super) fn assemble(
    sources: &mut Sources,
    paths: &[PathBuf],
    pages: &[Declaring],
    base: Vec<ast::File>,
    inputs: Vec<ast::File>,
) -> (Vec<ast::Schema>, Vec<FileId>, Vec<Diagnostic>) {
    let mut assembly =
        Assembly { sources, paths, diagnostics: Vec::new(), pages, targets: Vec::new(), layer: HashSet::new() };
    assembly.add_layer(base);
    assembly.add_layer(inputs);
    let Assembly { targets, mut diagnostics, .. } = assembly;
    let mut inferred = Vec::new();
    let finish = |Target { mut schema, laid, .. }| {
        if schema.open {
            inferred = inherited::infer(sources, pages, &mut schema.body, &mut diagnostics);
        }
        replacement::prune_subtypes(&mut schema, &laid, &mut diagnostics);
        schema
    };
    (targets.into_iter().map(finish).collect(), inferred, diagnostics)
}

impl Assembly<'_> {
    fn add_layer(&mut self, files: Vec<ast::File>) {
        self.layer = files.iter().map(|file| file.id).collect();
        let below = self.targets.len();
        let interfaces = files.iter().flat_map(|file| &file.schemas).flat_map(|s| &s.body.interfaces);
        let imported: HashSet<_> = interfaces.map(|i| i.schema.text.as_str().to_ascii_lowercase()).collect();
        let mut loose = Vec::new();
        for file in files {
            for schema in file.schemas {
                let namesake = self.targets[..below].iter().position(|t| t.schema.name.is(&schema.name.text));
                // A schema that no interface ties to the base can only be meant to lie over it.
                let is_tied = !schema.body.interfaces.is_empty()
                    || imported.contains(&schema.name.text.as_str().to_ascii_lowercase());
                match namesake.or((below > 0 && !is_tied).then_some(0)) {
                    Some(target) => self.lay(target, schema.body),
                    None => self.targets.push(Target::new(schema)),
                }
            }
            if !file.bare.is_empty() || !file.bare.unparsed.is_empty() {
                loose.push((file.id, file.bare));
            }
        }
        if self.targets.is_empty() && !loose.is_empty() {
            let name = self.name_for(&loose.iter().map(|(file, _)| *file).collect::<Vec<_>>());
            self.targets.push(Target::new(ast::Schema { open: true, ..ast::Schema::new(name, Default::default()) }));
        }
        for (file, body) in loose {
            let target = self.target_for(file, &body);
            self.lay(target, body);
        }
    }

    /// The name of a schema that only pages make up.
    fn name_for(&self, files: &[FileId]) -> ast::Name {
        let sources = self.sources;
        let mut pages = files.iter().filter_map(|&file| page_of(self.pages, file));
        if let Some((file, named)) = pages.find_map(|page| Some((page.file, page.page.schema.as_ref()?))) {
            return ast::Name { text: named.name.as_str().into(), span: word_at(sources, file, named.at) };
        }
        let path = path_of(sources, files[0]);
        let folder = self.paths.iter().find(|read| path.starts_with(read) && *read != path);
        let folder = folder.map(|folder| folder.canonicalize().unwrap_or_else(|_| folder.clone()));
        let stem = folder.as_deref().and_then(Path::file_name).or(path.file_stem()).unwrap_or_default();
        ast::Name { text: identifier(&stem.to_string_lossy()).into(), span: Span::new(files[0], 0..0) }
    }

    /// The schema in the same folder, or else the one that has the same names or their supertypes.
    fn target_for(&mut self, file: FileId, body: &ast::SchemaBody) -> usize {
        let sources = self.sources;
        let folder = path_of(sources, file).parent();
        let supertypes = |declaration| match declaration {
            &Declaration { kind: DeclarationKind::Entity(ref entity), .. } => &entity.supertypes[..],
            _ => &[],
        };
        let affinity = |(at, target): (usize, &mut Target)| {
            let home = path_of(sources, target.schema.name.span.file).parent();
            let replaces = body.declarations.iter().any(|d| target.position(&d.name).is_some());
            let extends = body.declarations.iter().flat_map(supertypes).any(|s| target.position(s).is_some());
            (home == folder, replaces, extends, Reverse(at))
        };
        self.targets.iter_mut().enumerate().map(affinity).max().map_or(0, |(.., Reverse(at))| at)
    }

    fn lay(&mut self, target: usize, body: ast::SchemaBody) {
        let target = &mut self.targets[target];
        for declaration in body.declarations {
            let Some(at) = target.position(&declaration.name) else {
                let at = target.schema.body.declarations.len();
                target.positions().insert(declaration.name.text.as_str().to_ascii_lowercase(), at);
                target.schema.body.declarations.push(declaration);
                target.laid.insert(at);
                continue;
            };
            let old = &mut target.schema.body.declarations[at];
            let is_page = page_of(self.pages, declaration.span.file).is_some();
            // A page also replaces what the schema beside it declares, but not what another page does.
            let is_peer = self.layer.contains(&old.span.file) && (target.laid.contains(&at) || !is_page);
            if is_peer {
                let diagnostic = repeated(self.sources, old, &declaration);
                self.diagnostics.extend(diagnostic);
                continue;
            }
            if is_page {
                let is_partial = target.schema.body.partial;
                let differences = replacement::differences(self.sources, old, &declaration, is_partial);
                self.diagnostics.extend(differences);
            }
            *old = declaration;
            target.laid.insert(at);
        }
        let whole = &mut target.schema.body;
        whole.interfaces.extend(body.interfaces);
        whole.unparsed.extend(body.unparsed);
        whole.lacks_entity |= body.lacks_entity;
        whole.partial |= body.partial;
    }
}

/// What to say of a second declaration of one name. A page may show the same one twice.
fn repeated(sources: &Sources, first: &Declaration, second: &Declaration) -> Option<Diagnostic> {
    let letters = |span| sources.text(span).chars().filter(|c| !c.is_whitespace());
    let is_same = letters(first.span).eq(letters(second.span));
    if is_same && first.span.file == second.span.file {
        return None;
    }
    let (severity, how) =
        if is_same { (Severity::Warning, "in the same way") } else { (Severity::Error, "differently") };
    let message = format!("`{}` is declared twice, {how}", second.name);
    let diagnostic = Diagnostic::new(severity, Code::Duplicate, second.name.span, message);
    Some(diagnostic.with_related(first.name.span, "first declared here"))
}

/// A valid schema name that resembles a file's name.
fn identifier(name: &str) -> String {
    let words = name.split(|c: char| !c.is_ascii() || !is_word_byte(c as u8) || c == '_');
    let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_");
    if is_identifier(&name) && syntax::starts_with_schema(&format!("SCHEMA {name};")) {
        name
    } else {
        format!("pages_{name}").trim_end_matches('_').to_owned()
    }
}
