//! Rebuilds from a finished IR what lowering knew when it had done the schema's declarations.

use crate::ast::{self, DeclarationKind, ExprKind, TypeKind};
use crate::caseless::{Caseless, NameSet};
use crate::ir::{self, Ir, NamedKind, Need, VariableKind};
use crate::lower::scopes::{Scope, Symbol};
use crate::lower::signatures::Signature;
use crate::lower::{Context, Site};
use crate::{Sources, Span, lexer, syntax};

/// As much syntax of the schema's declarations as code that uses them looks at.
pub(super) struct Outline {
    pub schemas: Vec<ast::Schema>,
    algorithms: Vec<(ast::Name, ast::Algorithm)>,
    constants: Vec<(ast::Name, ast::Expr)>,
    /// These stand for the declarations whose syntax is never read.
    entity: ast::Entity,
    attribute: ast::Attribute,
    global_rule: ast::GlobalRule,
}

fn name(text: &str, span: Span) -> ast::Name {
    ast::Name { text: text.into(), span }
}

fn generic() -> ast::Type {
    ast::Type { kind: TypeKind::Generic(None), span: Span::default() }
}

impl Outline {
    pub fn of(base: &Ir, sources: &Sources) -> Self {
        let added = (base.sources.len()..sources.len()).map(|file| sources.contents(file));
        let words: NameSet = added.flat_map(|text| lexer::tokens_of(text).map(|it| Caseless(&text[it]))).collect();
        let algorithms = base.algorithms.values().map(|algorithm| {
            // A call needs the type labels and the bounds of the parameters, which only the text has.
            let is_called = algorithm.parent.is_none() && words.contains(&Caseless(&algorithm.name));
            match is_called.then(|| syntax::parse_declaration(sources, algorithm.span)).flatten() {
                Some(ast::Declaration { name, kind: DeclarationKind::Algorithm(syntax), .. }) => (name, syntax),
                _ => (name(&algorithm.name, algorithm.span), head(algorithm)),
            }
        });
        let schemas = base.schemas.values().map(|it| ast::Schema::new(name(&it.name, it.span), Default::default()));
        Self {
            schemas: schemas.collect(),
            algorithms: algorithms.collect(),
            constants: base
                .constants
                .values()
                .map(|it| (name(&it.name, it.span), literal(&it.formula.value)))
                .collect(),
            entity: ast::Entity::default(),
            attribute: ast::Attribute {
                name: name("", Span::default()),
                redeclares: None,
                ty: generic(),
                kind: ast::AttributeKind::Explicit { optional: true },
                documentation: Default::default(),
                span: Span::default(),
            },
            global_rule: ast::GlobalRule { entities: Vec::new(), body: ast::Body::default(), rules: Vec::new() },
        }
    }
}

/// An algorithm with the right number of parameters, and nothing else.
fn head(algorithm: &ir::Algorithm) -> ast::Algorithm {
    let parameters = algorithm.body.variables.values().take(algorithm.parameter_count).map(|it| ast::Variable {
        name: name(&it.name, algorithm.span),
        kind: match it.kind {
            VariableKind::VarParameter => ast::VariableKind::VarParameter,
            _ => ast::VariableKind::Parameter,
        },
        ty: generic(),
        initial: None,
    });
    let body = ast::Body { variables: parameters.collect(), ..ast::Body::default() };
    ast::Algorithm { result: algorithm.result.as_ref().map(|_| generic()), body }
}

/// A constant's value if it can serve as a bound or as a type's name, and else `?`.
fn literal(value: &ir::Expr) -> ast::Expr {
    let kind = match &value.kind {
        ir::ExprKind::ToDefined(inner, _) => return literal(inner),
        ir::ExprKind::Integer(number) => ExprKind::Integer(*number),
        ir::ExprKind::String(text) => ExprKind::String(text.clone()),
        _ => ExprKind::Indeterminate,
    };
    ast::Expr { kind, span: value.span }
}

impl<'a> Context<'a> {
    /// Fills the context for `base`. The next scope becomes that of all its names.
    pub(super) fn recall(&mut self, base: &'a Ir, outline: &'a Outline) {
        self.recall_names(base);
        self.recall_syntax(base, outline);
        for (id, attribute) in base.attributes.iter() {
            self.attributes.enter(id, attribute.entity, &attribute.name, &outline.attribute);
        }
        // The tables of such a schema have one more attribute, for the values whose attributes are unknown.
        if let Some((entity, _)) = base.entities.iter().find(|(_, it)| it.unknown_layout.is_some()) {
            self.attributes.syntax.push(&outline.attribute);
            self.ir.attributes.push(ir::Attribute {
                name: "Hidden".to_owned(),
                entity,
                redeclares: None,
                ty: ir::Type::Generic,
                kind: ir::AttributeKind::Explicit { optional: true },
                documentation: Default::default(),
                span: base[entity].span,
            });
        }
        for (id, ty) in base.types.iter() {
            let NamedKind::Enumeration(enumeration) = &ty.kind else { continue };
            for item in &enumeration.items {
                self.items.declared.entry(Caseless(&item.name)).or_insert((item.item, Vec::new())).1.push(id);
            }
        }
        let has_gap = |it: &ir::EntityId| base[*it].external || base.links.incomplete.contains(it);
        self.incomplete = base.entities.ids().filter(|&id| base[id].lineage.iter().any(has_gap)).collect();
        self.keeps_going = !base.links.incomplete.is_empty();
        self.sort_types();
    }

    fn recall_names(&mut self, base: &'a Ir) {
        let is_visible = |need| !base.links.nested.contains(&need);
        let entities = base.entities.iter().filter(|(id, _)| is_visible(Need::Entity(*id)));
        let types = base.types.iter().filter(|(id, _)| is_visible(Need::Type(*id)));
        let declared = (entities.map(|(id, it)| (Symbol::Entity(id), &it.name, &it.qualified_names, it.span)))
            .chain(types.map(|(id, it)| (Symbol::Type(id), &it.name, &it.qualified_names, it.span)));
        for (symbol, declared_name, qualified_names, span) in declared {
            for (schema, name) in qualified_names.iter().filter_map(|it| it.split_once('.')) {
                // A suggestion should have the letter case of the declaration.
                let name = if name.eq_ignore_ascii_case(declared_name) { declared_name } else { name };
                if let Some(&scope) = self.schema_scopes.get(&Caseless(schema)) {
                    self.scopes[scope].names.entry(Caseless(name)).or_insert((symbol, span));
                }
            }
        }
        let algorithms = base.algorithms.iter().filter(|(_, it)| it.parent.is_none());
        let code = (algorithms.map(|(id, it)| (Symbol::Algorithm(id), &it.name, it.schema, it.span)))
            .chain(base.constants.iter().map(|(id, it)| (Symbol::Constant(id), &it.name, it.schema, it.span)));
        for (symbol, name, schema, span) in code {
            self.scopes[schema.index()].names.entry(Caseless(name)).or_insert((symbol, span));
        }
        // Of two things with one name, that of the root schema comes last and stays.
        let schemas = self.scopes[..base.schemas.len()].iter().rev();
        let names = schemas.flat_map(|scope| &scope.names).map(|(name, meaning)| (*name, *meaning)).collect();
        self.scopes.push(Scope { names, ..Scope::default() });
    }

    /// Keeps the context's vectors parallel to the IR's arenas.
    fn recall_syntax(&mut self, base: &'a Ir, outline: &'a Outline) {
        let (name, scope) = (&outline.attribute.name, 0);
        self.entities = vec![Site { name, syntax: &outline.entity, scope }; base.entities.len()];
        self.global_rules = vec![Site { name, syntax: &outline.global_rule, scope }; base.global_rules.len()];
        let constants = outline.constants.iter().map(|(name, syntax)| Site { name, syntax, scope });
        self.constants = constants.map(|site| (site, &outline.attribute.ty)).collect();
        for (algorithm, (name, syntax)) in base.algorithms.values().zip(&outline.algorithms) {
            let parameters = algorithm.body.variables.values().take(algorithm.parameter_count);
            self.algorithms.push(Signature::new(Site { name, syntax, scope: self.scopes.len() }));
            self.scopes
                .push(Scope { variable_types: parameters.map(|it| it.ty.clone()).collect(), ..Scope::default() });
        }
    }
}
