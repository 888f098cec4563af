//! Lowers rule packs and lone expressions onto a copy of a finished schema.
//!
//! They add no entity, type or item, so a model that was read with the plain schema serves them as it is.

mod additions;
mod base;
mod interfaces;
mod target;

use std::sync::Arc;

use self::base::Outline;
pub(crate) use self::interfaces::applicable;
pub(crate) use self::target::may_become;
use super::code::{Job, placeholder};
use super::scopes::{Scope, ScopeId, Symbol};
use super::{Context, NO_PANIC};
use crate::caseless::{Caseless, NameSet};
use crate::diagnostics::{Diagnostic, Severity};
use crate::ir::{Addition, Counts, Declared, EntityId, FormulaId, Ir, Schema};
use crate::{Sources, ast};

/// An expression that belongs to no declaration.
#[derive(Clone, Copy)]
pub(crate) struct Expression<'a> {
    pub syntax: &'a ast::Expr,
    /// What SELF is. Its attributes are in scope.
    pub this: Option<EntityId>,
    /// Another name for SELF.
    pub alias: Option<&'a ast::Name>,
    /// The position of the one pack whose declarations it sees, if it does not see them all.
    pub pack: Option<usize>,
}

/// What lowering beside a schema needs to know.
#[derive(Default)]
pub(super) struct Beside<'a> {
    pub own: Counts,
    /// The first scope of an algorithm or a global rule that is not the schema's.
    pub first_scope: ScopeId,
    /// The scope with every name of the schema, which is around those of the packs.
    everything: ScopeId,
    /// The names by which the packs may call the schema, other than its own.
    aliases: NameSet<'a>,
    /// For maps, the schema that they lead to.
    target: Option<&'a Ir>,
}

/// Gives no IR if `diagnostics` holds an error afterwards. `sources` are those of `base`, and more after them.
pub(crate) fn lower(
    base: &Ir,
    target: Option<&Ir>,
    sources: &Arc<Sources>,
    packs: &[&ast::Schema],
    expressions: &[Expression<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Ir> {
    let outline = Outline::of(base, sources);
    let schemas: Vec<_> = outline.schemas.iter().chain(packs.iter().copied()).collect();
    let mut cx = Context { ir: base.clone(), schemas: &schemas, ..Context::default() };
    cx.ir.sources = Arc::clone(sources);

    let everything = schemas.len();
    for (index, schema) in schemas.iter().enumerate() {
        let parent = (index >= base.schemas.len()).then_some(everything);
        cx.scopes.push(Scope { schema: index, parent, ..Scope::default() });
        cx.schema_scopes.entry(schema.name.key()).or_insert(index);
        cx.excused.extend(schema.body.unparsed.iter().map(|name| Caseless(name)));
    }
    for ast::Schema { name, documentation, .. } in packs {
        let documentation = documentation.clone();
        cx.ir.schemas.push(Schema { name: name.text.to_string(), documentation, span: name.span });
    }
    cx.recall(base, &outline);
    let own = Counts { schemas: base.schemas.len(), ..Counts::of(&cx.ir) };
    let first_scope = cx.scopes.len();
    cx.beside = Some(Beside { own, first_scope, everything, aliases: NameSet::default(), target });

    let entities = cx.declare_packs();
    cx.import_into_packs();
    let unique_rules = cx.add_to_entities(&entities);
    cx.define_signatures();
    cx.find_captures();
    let expressions = cx.declare_expressions(expressions, everything);
    cx.lower_code();

    diagnostics.append(cx.diagnostics.get_mut().expect(NO_PANIC));
    cx.ir.addition = Some(Addition { own, unique_rules, expressions });
    diagnostics.iter().all(|diagnostic| diagnostic.severity() != Severity::Error).then_some(cx.ir)
}

impl<'a> Context<'a> {
    /// The scopes of the packs' schemas.
    fn pack_scopes(&self) -> std::ops::Range<ScopeId> {
        self.own_counts().schemas..self.schemas.len()
    }

    /// How many declarations were there before this lowering began.
    pub(super) fn own_counts(&self) -> Counts {
        self.beside.as_ref().map(|it| it.own).unwrap_or_default()
    }

    /// The expressions see what every pack declares.
    fn declare_expressions(
        &mut self,
        expressions: &[Expression<'a>],
        everything: ScopeId,
    ) -> Vec<(FormulaId, Option<EntityId>)> {
        let names = self.pack_scopes().rev().flat_map(|scope| self.scopes[scope].names.clone());
        let names = names.filter(|(_, (symbol, _))| *symbol != Symbol::Constraint).collect();
        let scope = self.scopes.len();
        self.scopes.push(Scope { parent: Some(everything), names, ..Scope::default() });
        let declared = expressions.iter().map(|&expression| {
            let formula = self.ir.formulas.push(placeholder(expression.syntax.span));
            let scope = expression.pack.map_or(scope, |pack| self.pack_scopes().start + pack);
            self.jobs.push(Job::Expression(formula, scope, expression));
            (formula, expression.this)
        });
        declared.collect()
    }

    /// `PACK.NAME` or `PACK.ENTITY.ATTRIBUTE` as TYPEOF and USEDIN know it, if the schema declares the name.
    pub(super) fn in_own_schema(&self, text: &str) -> Option<String> {
        let beside = self.beside.as_ref()?;
        let (_, rest) = text.split_once('.').filter(|(schema, _)| beside.aliases.contains(&Caseless(schema)))?;
        let (name, attribute) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
        let qualified = match self.find(beside.everything, name, Symbol::declared)? {
            Declared::Entity(id) => &self.ir[id].qualified_names[0],
            Declared::Type(id) => &self.ir[id].qualified_names[0],
        };
        Some(format!("{qualified}{attribute}"))
    }

    /// The same for `PACK.` alone, to which a name is added when the rule runs.
    pub(super) fn own_prefix(&self, text: &str) -> Option<String> {
        let is_alias = self.beside.as_ref()?.aliases.contains(&Caseless(text.strip_suffix('.')?));
        is_alias.then(|| self.qualified(0, ""))
    }
}
