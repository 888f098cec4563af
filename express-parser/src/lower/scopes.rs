//! What a name means in a place, and what to say when it means nothing.

use super::Context;
use crate::Span;
use crate::ast;
use crate::caseless::{Caseless, NameMap};
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::ir::{AlgorithmId, ConstantId, Declared, EntityId, Id, Need, SchemaId, Type, TypeId};

/// The position of a scope. A schema's is the schema's own.
pub(super) type ScopeId = usize;

/// A variable as declared: its algorithm's scope, and its position there.
pub(super) type VariableRef = (ScopeId, usize);

#[derive(Default)]
pub(super) struct Scope<'a> {
    pub parent: Option<ScopeId>,
    pub schema: usize,
    /// Each symbol with the place where it got this name.
    pub names: NameMap<'a, (Symbol, Span)>,
    pub variables: &'a [ast::Variable],
    pub variable_types: Vec<Type>,
    /// Whether it imports all of a schema that is missing, so that any name may come from there.
    pub lacks_import: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
    Variable(VariableRef),
    /// A global rule or a subtype constraint, which nothing can refer to.
    Constraint,
}

impl Symbol {
    pub fn entity(self) -> Option<EntityId> {
        if let Self::Entity(id) = self { Some(id) } else { None }
    }

    pub fn named_type(self) -> Option<TypeId> {
        if let Self::Type(id) = self { Some(id) } else { None }
    }

    pub fn algorithm(self) -> Option<AlgorithmId> {
        if let Self::Algorithm(id) = self { Some(id) } else { None }
    }

    pub fn declared(self) -> Option<Declared> {
        self.entity().map(Declared::Entity).or(self.named_type().map(Declared::Type))
    }

    pub fn need(self) -> Option<Need> {
        match self {
            Self::Algorithm(id) => Some(Need::Algorithm(id)),
            Self::Constant(id) => Some(Need::Constant(id)),
            _ => self.declared().map(Need::from),
        }
    }

    /// Itself, if it is a variable or a constant.
    pub fn value(self) -> Option<Self> {
        matches!(self, Self::Variable(_) | Self::Constant(_)).then_some(self)
    }
}

impl<'a> Context<'a> {
    pub(super) fn schema_of(&self, scope: ScopeId) -> SchemaId {
        Id::new(self.scopes[scope].schema)
    }

    /// Whether undeclared names are external here.
    pub(super) fn is_open(&self, scope: ScopeId) -> bool {
        self.schemas[self.scopes[scope].schema].open
    }

    /// A scope and those around it, from the inside.
    fn enclosing(&self, scope: ScopeId) -> impl Iterator<Item = &Scope<'a>> {
        let parent = |scope: &&Scope| scope.parent.map(|parent| &self.scopes[parent]);
        std::iter::successors(Some(&self.scopes[scope]), parent)
    }

    /// The innermost symbol of this name that `pick` accepts. Others do not hide it, so that a
    /// parameter may share its type's name.
    pub(super) fn find<T>(&self, scope: ScopeId, name: &str, pick: impl Fn(Symbol) -> Option<T>) -> Option<T> {
        self.enclosing(scope).find_map(|scope| pick(scope.names.get(&Caseless(name))?.0))
    }

    /// As [`find`](Self::find), for a name that is then taken to mean what is found.
    pub(super) fn resolve<T>(&self, scope: ScopeId, name: &ast::Name, pick: impl Fn(Symbol) -> Option<T>) -> Option<T> {
        let (symbol, found) = self.find(scope, &name.text, |symbol| Some((symbol, pick(symbol)?)))?;
        self.mention(name.span, symbol);
        Some(found)
    }

    /// The names of the visible symbols that `pick` accepts.
    pub(super) fn visible<T>(&self, scope: ScopeId, pick: impl Fn(Symbol) -> Option<T>) -> impl Iterator<Item = &str> {
        let names = self.enclosing(scope).flat_map(|scope| &scope.names);
        names.filter(move |(_, (symbol, _))| pick(*symbol).is_some()).map(|(name, _)| name.0)
    }

    /// As [`resolve`](Self::resolve), with a diagnostic if there is none. `wanted` is such as "an entity".
    pub(super) fn require<T>(
        &self,
        scope: ScopeId,
        name: &ast::Name,
        wanted: &str,
        pick: impl Fn(Symbol) -> Option<T> + Copy,
    ) -> Option<T> {
        let found = self.resolve(scope, name, pick);
        if found.is_none() {
            self.not_found(scope, name, wanted, self.visible(scope, pick));
        }
        found
    }

    pub(super) fn require_entity(&self, scope: ScopeId, name: &ast::Name) -> Option<EntityId> {
        self.require(scope, name, "an entity", Symbol::entity)
    }

    /// Whether an error that was already reported may be why this name is undefined.
    pub(super) fn is_excused(&self, scope: ScopeId, name: &str) -> bool {
        self.scopes[self.scopes[scope].schema].lacks_import || self.excused.contains(&Caseless(name))
    }

    /// Reports that `name` is not what is wanted, suggesting one of `candidates`.
    pub(super) fn not_found<'n>(
        &self,
        scope: ScopeId,
        name: &ast::Name,
        wanted: &str,
        candidates: impl IntoIterator<Item = &'n str>,
    ) {
        if self.is_excused(scope, &name.text) {
            return;
        }
        let other = self.enclosing(scope).find_map(|scope| scope.names.get(&name.key()));
        if let Some(&(symbol, declared)) = other {
            let message = format!("`{name}` is {}, not {wanted}", self.what_is(symbol));
            let error = Diagnostic::error(Code::WrongKind, name.span, message);
            return self.report(error.with_related(declared, "declared here"));
        }
        if self.is_open(scope) {
            return self.warn_of_external(name);
        }
        let error = Diagnostic::error(Code::UndefinedName, name.span, format!("`{name}` is not declared"));
        let mut schemas = self.schemas.iter();
        let declares = |schema: &&&ast::Schema| {
            let scope = &self.scopes[self.schema_scopes[&schema.name.key()]];
            scope.names.contains_key(&name.key()) && schema.body.declarations.iter().any(|d| d.name.key() == name.key())
        };
        self.report(match schemas.find(declares) {
            Some(schema) => error
                .with_help(format!("schema `{}` declares it; import it with USE FROM or REFERENCE FROM", schema.name)),
            None => match crate::diagnostics::foreign_name(&name.text) {
                Some(help) => error.with_help(help),
                None => error.with_suggestion(nearest(&name.text, candidates)),
            },
        });
    }

    /// Whether a declaration of this name is there, but has a syntax error.
    pub(super) fn is_unparsed(&self, name: &str) -> bool {
        let mut unparsed = self.schemas.iter().flat_map(|schema| &schema.body.unparsed);
        self.excused.contains(&Caseless(name)) && unparsed.any(|it| it.eq_ignore_ascii_case(name))
    }

    pub(super) fn warn_of_external(&self, name: &ast::Name) {
        if self.is_unparsed(&name.text) {
            return;
        }
        let message = format!("`{name}` is not declared, so it is taken as external");
        self.warn(Code::ExternalName, name.span, message);
    }

    /// Whether an undeclared name is to be declared as external.
    pub(super) fn is_external(&self, scope: ScopeId, name: &ast::Name) -> bool {
        self.is_open(scope) && self.find(scope, &name.text, Some).is_none()
    }

    pub(super) fn what_is(&self, symbol: Symbol) -> &'static str {
        match symbol {
            Symbol::Entity(_) => "an entity",
            Symbol::Type(_) => "a type",
            Symbol::Algorithm(id) if self.algorithms[id.index()].is_function() => "a function",
            Symbol::Algorithm(_) => "a procedure",
            Symbol::Constant(_) => "a constant",
            Symbol::Variable(_) => "a variable",
            Symbol::Constraint => "a rule or a constraint",
        }
    }
}
