//! AST to IR: resolves every name, settles every type, and reports what has no meaning.
//!
//! The passes over declarations run in order and fill a [`Context`]. Expressions and statements
//! only read it, so [`code`] lowers them in parallel.

mod attributes;
pub(crate) mod beside;
mod bounds;
mod captures;
mod code;
mod compatibility;
mod declare;
mod graph;
mod inheritance;
mod interfaces;
mod inverses;
mod named_types;
mod reach;
mod redeclarations;
mod salvage;
mod scopes;
mod signatures;
mod types;

use std::sync::{Arc, Mutex};

use attributes::AttributeIndex;
use code::Job;
use compatibility::Sorts;
use named_types::Items;
use scopes::{Scope, ScopeId};
use signatures::Signature;

use crate::caseless::{NameMap, NameSet};
use crate::diagnostics::{Code, Diagnostic, Severity};
use crate::ir::{EntityId, Ir, Mention, TypeId};
use crate::{Sources, Span, ast};

/// How to lower.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Options {
    /// Whether to make an IR in spite of errors.
    pub keep_going: bool,
    /// Whether to record what each name means even where there are no imports.
    pub links: bool,
}

/// Lowers the first of `schemas`, which imports the others. Gives no IR if `diagnostics` holds an
/// error afterwards, unless it is to keep going.
pub(crate) fn lower(
    schemas: &[&ast::Schema],
    sources: &Arc<Sources>,
    options: Options,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Ir> {
    let mentions = (options.links || schemas.len() > 1).then(Mutex::default);
    let mut cx = Context { schemas, keeps_going: options.keep_going, mentions, ..Context::default() };
    cx.ir.sources = Arc::clone(sources);
    cx.ir.named_after = schemas.first().and_then(|root| root.named_after.clone());
    cx.ir.partial = schemas.iter().any(|schema| schema.open || schema.body.partial);

    cx.declare_schemas();
    cx.import();
    let supertypes_first = cx.link_entities();
    cx.define_types();
    for &entity in &supertypes_first {
        cx.define_attributes(entity);
    }
    cx.define_signatures();
    cx.sort_types();
    for &entity in &supertypes_first {
        cx.define_inverses(entity);
        cx.define_unique_rules(entity);
    }
    cx.check_redeclarations();
    cx.define_subtype_constraints();
    cx.find_captures();
    cx.lower_code();

    diagnostics.append(cx.diagnostics.get_mut().expect(NO_PANIC));
    if diagnostics.iter().any(|diagnostic| diagnostic.severity() == Severity::Error) {
        options.keep_going.then(|| cx.salvage(diagnostics))?;
    }
    cx.settle_reach();
    cx.name_for_exchange();
    Some(cx.ir)
}

const NO_PANIC: &str = "no thread panics while it holds a lock";

/// A declaration, and the scope in which its names are looked up.
struct Site<'a, T> {
    name: &'a ast::Name,
    syntax: &'a T,
    scope: ScopeId,
}

// Written out because deriving would ask the same of `T`.
impl<T> Clone for Site<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Site<'_, T> {}

/// The IR so far, and what only lowering needs. The vectors run parallel to the IR's arenas, less
/// the external names at their ends.
#[derive(Default)]
struct Context<'a> {
    ir: Ir,
    /// Only where packs or expressions are lowered onto a finished schema.
    beside: Option<beside::Beside<'a>>,
    schemas: &'a [&'a ast::Schema],
    schema_scopes: NameMap<'a, ScopeId>,
    /// One for each schema, then one for each algorithm and global rule.
    scopes: Vec<Scope<'a>>,
    /// Names that an error elsewhere may have left undefined.
    excused: NameSet<'a>,
    /// Whether an imported schema is missing, so that any attribute may exist.
    lacks_schema: bool,
    /// Whether the IR will be used in spite of errors.
    keeps_going: bool,
    /// The external types that stand for undefined members of selects.
    stand_ins: NameMap<'a, TypeId>,
    /// The entities that the root schema declares or USEs, if it imports anything.
    used: rustc_hash::FxHashSet<EntityId>,
    /// In any order, and none unless they are wanted.
    mentions: Option<Mutex<Vec<Mention>>>,

    entities: Vec<Site<'a, ast::Entity>>,
    types: Vec<Site<'a, ast::TypeDeclaration>>,
    constants: Vec<(Site<'a, ast::Expr>, &'a ast::Type)>,
    algorithms: Vec<Signature<'a>>,
    global_rules: Vec<Site<'a, ast::GlobalRule>>,
    subtype_constraints: Vec<(Site<'a, ast::SubtypeConstraint>, &'a ast::Name, Span)>,

    /// Entities that inherit from one that is external or undefined.
    incomplete: rustc_hash::FxHashSet<EntityId>,
    attributes: AttributeIndex<'a>,
    items: Items<'a>,
    type_sorts: Vec<Sorts>,
    /// The constants that bounds have needed, with their values if those are integers.
    folded: rustc_hash::FxHashMap<Span, Option<i64>>,
    jobs: Vec<Job<'a>>,
    /// In any order, since they are sorted in the end.
    diagnostics: Mutex<Vec<Diagnostic>>,
}

impl Context<'_> {
    fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.lock().expect(NO_PANIC).push(diagnostic);
    }

    fn error(&self, code: Code, span: Span, message: impl AsRef<str>) {
        self.report(Diagnostic::error(code, span, message));
    }

    fn warn(&self, code: Code, span: Span, message: impl AsRef<str>) {
        self.report(Diagnostic::warning(code, span, message));
    }

    /// Reports the second of two names in one scope.
    fn duplicate(&self, severity: Severity, second: &ast::Name, first: Span) {
        let message = format!("`{second}` is declared twice");
        let diagnostic = Diagnostic::new(severity, Code::Duplicate, second.span, message);
        self.report(diagnostic.with_related(first, "first declared here"));
    }

    /// Warns of each name that repeats an earlier one.
    fn warn_of_duplicates<'n>(&self, names: impl IntoIterator<Item = &'n ast::Name>) {
        let mut seen = NameMap::default();
        for name in names {
            let first = *seen.entry(name.key()).or_insert(name.span);
            if first != name.span {
                self.duplicate(Severity::Warning, name, first);
            }
        }
    }
}

/// A rule's label, or else its position in its clause, from 1.
fn label(written: &Option<ast::Name>, index: usize) -> String {
    written.as_ref().map_or_else(|| (index + 1).to_string(), |name| name.text.to_string())
}
