//! Decides which schema each page joins, and lays the inputs over the base.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::{Pages, inherited, naming, page_of, path_of, replacement};
use crate::Sources;
use crate::ast::{self, Declaration, DeclarationKind};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::source::FileId;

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
    pages: &'a Pages,
    targets: Vec<Target>,
    /// The files of the layer being laid: the base's, or the inputs.
    layer: HashSet<FileId>,
}

/// Returns the schemas, and what is wrong.
pub(super) fn assemble(
    sources: &mut Sources,
    paths: &[PathBuf],
    pages: &mut Pages,
    base: Vec<ast::File>,
    inputs: Vec<ast::File>,
) -> (Vec<ast::Schema>, Vec<Diagnostic>) {
    let mut assembly =
        Assembly { sources, paths, diagnostics: Vec::new(), pages, targets: Vec::new(), layer: HashSet::new() };
    assembly.add_layer(base);
    assembly.add_layer(inputs);
    let Assembly { targets, mut diagnostics, .. } = assembly;
    let imports: Vec<_> = targets.iter().map(|target| imported_names(&target.schema, &targets)).collect();
    let finish = |(Target { mut schema, laid, .. }, imported)| {
        if schema.open {
            let (body, inferred) = (&mut schema.body, &mut pages.inferred);
            inherited::infer(sources, &pages.declaring, body, &imported, inferred, &mut diagnostics);
        }
        replacement::prune_subtypes(&mut schema, &laid, &mut diagnostics);
        schema
    };
    (targets.into_iter().zip(imports).map(finish).collect(), diagnostics)
}

/// The names, in lower case, that a schema of pages imports one by one, or that a schema which it imports declares.
fn imported_names(schema: &ast::Schema, targets: &[Target]) -> HashSet<String> {
    let mut names = Vec::new();
    for interface in schema.body.interfaces.iter().filter(|_| schema.open) {
        names.extend(interface.items.iter().map(|(name, alias)| alias.as_ref().unwrap_or(name)));
        let whole = targets.iter().filter(|it| interface.items.is_empty() && it.schema.name.is(&interface.schema.text));
        names.extend(whole.flat_map(|it| &it.schema.body.declarations).map(|declaration| &declaration.name));
    }
    names.into_iter().map(|name| name.text.as_str().to_ascii_lowercase()).collect()
}

impl Assembly<'_> {
    fn add_layer(&mut self, mut files: Vec<ast::File>) {
        // Over a base or beside a schema, a page's declarations join that, whatever SCHEMA lines it shows.
        if self.targets.is_empty() && files.iter().all(|file| file.schemas.is_empty()) {
            naming::divide(self.sources, &self.pages.declaring, &mut files);
        }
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
            let files: Vec<_> = loose.iter().map(|(file, _)| *file).collect();
            self.targets.push(Target::new(naming::schema_for(self.sources, self.paths, self.pages, &files)));
        }
        for (file, body) in loose {
            let target = self.target_for(file, &body);
            self.lay(target, body);
        }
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
            let is_page = page_of(&self.pages.declaring, declaration.span.file).is_some();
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
        // One schema that a page shows may import another, and both have now joined this one.
        let shown = |interface: &ast::Interface| page_of(&self.pages.declaring, interface.schema.span.file);
        let is_joined = |interface: &ast::Interface| {
            shown(interface).is_some_and(|page| page.page.schemas.iter().any(|(it, _)| interface.schema.is(&it.name)))
        };
        let whole = &mut target.schema.body;
        whole.interfaces.extend(body.interfaces.into_iter().filter(|interface| !is_joined(interface)));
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
