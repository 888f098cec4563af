//! Calls of declared functions, and entity constructors.

use std::sync::Arc;

use super::conversions::is_computed;
use super::{Frame, unknown};
use crate::Span;
use crate::ast::{self, TypeKind};
use crate::caseless::NameMap;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::*;
use crate::lower::scopes::Symbol;

impl<'a> Frame<'_, 'a> {
    pub(super) fn call(&mut self, name: &'a ast::Name, arguments: &'a [ast::Expr], span: Span) -> Expr {
        let cx = self.cx;
        let function = |symbol: Symbol| symbol.algorithm().filter(|id| cx.algorithms[id.index()].is_function());
        let callable = |symbol: Symbol| (function(symbol).is_some() || symbol.entity().is_some()).then_some(symbol);
        let builtin = Builtin::ALL.iter().find(|builtin| name.is(builtin.spelling()));
        match (cx.find(self.scope, &name.text, callable), builtin) {
            (Some(Symbol::Algorithm(id)), _) => self.function_call(id, name, arguments, span),
            (_, Some(&builtin)) => self.builtin(builtin, name, arguments, span),
            _ if let Some(made) = self.foreign_call(name, arguments, span) => made,
            (Some(Symbol::Entity(id)), _) if !cx.ir[id].external => self.constructor(id, name, arguments, span),
            (found, _) => {
                if found.is_none() && !cx.is_external_type(self.scope, name) {
                    let builtins = Builtin::ALL.iter().map(|builtin| builtin.spelling());
                    let mut candidates: Vec<&str> = builtins.collect();
                    candidates.extend(cx.visible(self.scope, callable));
                    cx.not_found(self.scope, name, "a function or an entity", candidates);
                }
                self.check_only(arguments);
                self.missing(name)
            }
        }
    }

    /// Reports the errors in expressions that will not be used.
    pub(super) fn check_only(&mut self, arguments: &'a [ast::Expr]) {
        arguments.iter().for_each(|argument| drop(self.expr(argument)));
    }

    /// Whether a call has the right number of arguments, with an error if not.
    pub(super) fn has_arguments(
        &mut self,
        name: &ast::Name,
        arguments: &'a [ast::Expr],
        wanted: usize,
        declared: Option<Span>,
    ) -> bool {
        if arguments.len() != wanted {
            let plural = if wanted == 1 { "" } else { "s" };
            let message = format!("`{name}` takes {wanted} argument{plural}, not {}", arguments.len());
            let error = Diagnostic::error(Code::ArgumentCount, name.span, message);
            self.cx.report(declared.into_iter().fold(error, |e, span| e.with_related(span, "declared here")));
            self.check_only(arguments);
        }
        arguments.len() == wanted
    }

    /// An argument for a parameter that is passed by value.
    pub(super) fn value_argument(&mut self, callee: AlgorithmId, index: usize, value: &'a ast::Expr) -> Expr {
        let signature = &self.cx.algorithms[callee.index()];
        let ty = &self.cx.scopes[signature.site.scope].variable_types[index];
        if !has_computed_bounds(&signature.parameters[index].ty, ty) {
            return self.argument(value, ty);
        }
        // The callee converts it.
        let value = self.expr_for(value, ty);
        self.check_fit(&value, ty);
        value
    }

    fn function_call(&mut self, id: AlgorithmId, name: &ast::Name, syntax: &'a [ast::Expr], span: Span) -> Expr {
        let (cx, signature) = (self.cx, &self.cx.algorithms[id.index()]);
        cx.mention(name.span, Symbol::Algorithm(id));
        if !self.has_arguments(name, syntax, signature.parameters.len(), Some(signature.site.name.span)) {
            return unknown(span);
        }
        let mut labels = Labels::default();
        let mut arguments = Vec::with_capacity(syntax.len() + signature.captures.len());
        for (index, (value, parameter)) in syntax.iter().zip(signature.parameters).enumerate() {
            let argument = self.value_argument(id, index, value);
            if !matches!(argument.kind, ExprKind::Indeterminate) {
                self.bind_labels(&parameter.ty, &argument.ty, &mut labels);
            }
            arguments.push(argument);
        }
        arguments.extend(signature.captures.keys().map(|&variable| self.declared_variable(variable, name)));
        let ty = match (&signature.site.syntax.result, &cx.ir[id].result) {
            (Some(written), Some(declared)) => labels.apply(written, declared),
            _ => Type::Generic,
        };
        self.make(ExprKind::Call(id, arguments), ty, span)
    }

    fn bind_labels(&self, parameter: &'a ast::Type, argument: &Type, labels: &mut Labels<'a>) {
        match &parameter.kind {
            TypeKind::Generic(Some(label)) | TypeKind::GenericEntity(Some(label)) => {
                let ty = labels.types.entry(label.key()).or_insert_with(|| argument.clone());
                *ty = self.cx.common(ty, argument);
            }
            TypeKind::Aggregate(aggregate) => {
                if let Some(label) = &aggregate.label {
                    let kind = self.kind_of(argument);
                    let agreed = labels.kinds.entry(label.key()).or_insert(kind);
                    if *agreed != kind {
                        *agreed = AggregateKind::Any;
                    }
                }
                self.bind_labels(&aggregate.member, &self.cx.member_of(argument), labels);
            }
            _ => {}
        }
    }

    fn constructor(&mut self, id: EntityId, name: &ast::Name, syntax: &'a [ast::Expr], span: Span) -> Expr {
        let ir = &self.cx.ir;
        self.cx.mention(name.span, Symbol::Entity(id));
        let slots_of = |entity| ir[id].slots.iter().filter(move |slot| ir[slot.origin].entity == entity);
        let own_count = slots_of(id).count();
        let entities = if syntax.len() != own_count && syntax.len() == ir[id].slots.len() {
            let message = format!("this gives `{name}` its inherited attributes too");
            let help = "call the constructor of each supertype, and join them with `||`";
            self.cx.report(Diagnostic::warning(Code::InheritedArguments, name.span, message).with_help(help));
            ir[id].lineage.as_slice()
        } else if self.has_arguments(name, syntax, own_count, Some(ir[id].span)) {
            std::slice::from_ref(&id)
        } else {
            return unknown(span);
        };
        let mut syntax = syntax.iter();
        let parts = entities.iter().map(|&entity| {
            let arguments = slots_of(entity).zip(&mut syntax);
            (entity, arguments.map(|(slot, value)| self.argument(value, &ir[slot.origin].ty)).collect())
        });
        let parts = parts.collect();
        self.construct(parts, span)
    }

    pub(super) fn construct(&mut self, parts: Vec<(EntityId, Vec<Expr>)>, span: Span) -> Expr {
        let mut entities: Vec<_> = parts.iter().map(|part| part.0).collect();
        let ty = Type::Entity(self.most_specific(entities.iter().copied()));
        entities.sort_unstable();
        if let Some(pair) = entities.windows(2).find(|pair| pair[0] == pair[1]) {
            let message = format!("`||` joins `{}` with itself", self.cx.ir[pair[0]].name);
            self.cx.error(Code::OperandType, span, message);
            return unknown(span);
        }
        self.make(ExprKind::Construct(parts), ty, span)
    }

    /// Of the entities that one value is, at least one, that which says most.
    pub(super) fn most_specific(&self, entities: impl IntoIterator<Item = EntityId>) -> EntityId {
        let deepest = entities.into_iter().max_by_key(|&entity| self.cx.ir[entity].lineage.len());
        deepest.expect("a constructed value has a part")
    }
}

fn has_computed_bounds(written: &ast::Type, ty: &Type) -> bool {
    let (TypeKind::Aggregate(syntax), Type::Aggregate(aggregate)) = (&written.kind, ty) else {
        return false;
    };
    let mut bounds = syntax.bounds.iter().flatten().zip([aggregate.low, aggregate.high]);
    bounds.any(|(expr, bound)| is_computed(expr, bound))
}

/// What the type labels of a function stand for in one call (clause 9.5.3.4).
#[derive(Default)]
struct Labels<'a> {
    types: NameMap<'a, Type>,
    kinds: NameMap<'a, AggregateKind>,
}

impl Labels<'_> {
    fn apply(&self, written: &ast::Type, declared: &Type) -> Type {
        match (&written.kind, declared) {
            (TypeKind::Generic(Some(label)) | TypeKind::GenericEntity(Some(label)), _) => {
                self.types.get(&label.key()).unwrap_or(declared).clone()
            }
            (TypeKind::Aggregate(syntax), Type::Aggregate(aggregate)) if !self.is_empty() => {
                let kind = syntax.label.as_ref().and_then(|label| self.kinds.get(&label.key()));
                let (kind, member) = (*kind.unwrap_or(&aggregate.kind), self.apply(&syntax.member, &aggregate.member));
                Type::Aggregate(Arc::new(AggregateType { kind, member, ..**aggregate }))
            }
            _ => declared.clone(),
        }
    }

    fn is_empty(&self) -> bool {
        self.types.is_empty() && self.kinds.is_empty()
    }
}
