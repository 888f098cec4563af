//! What a name means in an expression.

use std::f64::consts::{E, PI};

use super::{Frame, unknown};
use crate::diagnostics::{Code, Diagnostic, nearest};
use crate::ir::*;
use crate::lower::NO_PANIC;
use crate::lower::compatibility::Sorts;
use crate::lower::scopes::{Symbol, VariableRef};
use crate::lower::types::aggregate_of;
use crate::{Span, ast};

const BUILT_IN_CONSTANTS: [(&str, ExprKind, Type); 5] = [
    ("TRUE", ExprKind::Logical(Some(true)), Type::Boolean),
    ("FALSE", ExprKind::Logical(Some(false)), Type::Boolean),
    ("UNKNOWN", ExprKind::Logical(None), Type::Logical),
    ("PI", ExprKind::Real(PI), Type::Real),
    ("CONST_E", ExprKind::Real(E), Type::Real),
];

/// What stands for something that needs an undeclared name. Unless the schema is open, an error has been reported.
pub(super) fn unavailable(name: &ast::Name) -> Expr {
    undeclared(&name.text, name.span)
}

pub(super) fn undeclared(name: &str, span: Span) -> Expr {
    Expr::new(ExprKind::Unavailable(format!("{name}, which the schema does not declare")), Type::Generic, span)
}

impl<'a> Frame<'_, 'a> {
    /// The entity whose attributes are in scope.
    pub(super) fn entity(&self) -> Option<EntityId> {
        if let Some(Type::Entity(entity)) = self.this { Some(entity) } else { None }
    }

    pub(super) fn name(&mut self, name: &'a ast::Name, context: &Type) -> Expr {
        if let Some(value) = self.value_named(name) {
            return value;
        }
        let cx = self.cx;
        let declared_item = cx.items.declared.get(&name.key());
        if let Some(&(item, _)) = declared_item
            && let Some(enumeration) = cx.contents(context).iter().find_map(|ty| self.listing(ty, item))
        {
            return self.declared_item(Some(enumeration), item, name);
        }
        if let Some((_, kind, ty)) = BUILT_IN_CONSTANTS.into_iter().find(|(text, ..)| name.is(text)) {
            return Expr::new(kind, ty, name.span);
        }
        let entity = cx.find(self.scope, &name.text, Symbol::entity);
        let is_rule_for = |entity| matches!(self.owner, Some(Parent::Rule(r)) if cx.ir[r].entities.contains(&entity));
        if let Some(entity) = entity
            && (declared_item.is_none() || cx.sorts(context) != Sorts::ANY || is_rule_for(entity))
        {
            cx.mention(name.span, Symbol::Entity(entity));
            let ty = aggregate_of(AggregateKind::Set, Type::Entity(entity));
            return Expr::new(ExprKind::Population(entity), ty, name.span);
        }
        let function = cx.find(self.scope, &name.text, Symbol::algorithm);
        let takes_nothing = |id: AlgorithmId| cx.algorithms[id.index()].parameters.is_empty();
        if function.is_some_and(|function| takes_nothing(function) || declared_item.is_none()) {
            return self.call(name, &[], name.span);
        }
        let external = cx.contents(context).iter().find_map(|ty| cx.as_external(ty));
        match (declared_item, external) {
            (_, Some(_)) => item_expr(external, self.external_item(name), name),
            (Some((item, enumerations)), None) => {
                self.declared_item(Some(enumerations[0]).filter(|_| enumerations.len() == 1), *item, name)
            }
            (None, None) => self.foreign_item(None, name).unwrap_or_else(|| self.undefined_value(name, context)),
        }
    }

    fn declared_item(&self, enumeration: Option<TypeId>, item: ItemId, name: &ast::Name) -> Expr {
        let cx = self.cx;
        if cx.mentions.is_some() {
            let (_, listing) = &cx.items.declared[&name.key()];
            let source = enumeration.and_then(|enumeration| cx.source_of_item(listing, enumeration));
            cx.imply(name.span, Need::Type(source.unwrap_or(listing[0])));
        }
        item_expr(enumeration, item, name)
    }

    /// The variable, attribute or constant of this name.
    pub(super) fn value_named(&mut self, name: &'a ast::Name) -> Option<Expr> {
        if let Some((_, value)) = self.bindings.iter().rfind(|(bound, _)| bound.key() == name.key()) {
            return Some(Expr { span: name.span, ..value.clone() });
        }
        if self.entity().is_some_and(|entity| self.cx.lookup_name(entity, &name.text).is_some()) {
            return Some(self.attribute(self.this(name.span), name));
        }
        match self.cx.resolve(self.scope, name, Symbol::value)? {
            Symbol::Constant(id) => Some(Expr::new(ExprKind::Constant(id), self.cx.ir[id].ty.clone(), name.span)),
            Symbol::Variable(variable) => Some(self.declared_variable(variable, name)),
            _ => None,
        }
    }

    pub(super) fn declared_variable(&mut self, variable @ (scope, index): VariableRef, name: &ast::Name) -> Expr {
        if let Some(&id) = self.declared.get(&variable) {
            return self.variable(id, name.span);
        }
        // An entity or a type inside an algorithm is hoisted out of reach of its variables.
        let declaration = &self.cx.scopes[scope].variables[index];
        match &declaration.initial {
            Some(value) if declaration.kind == ast::VariableKind::Constant && is_literal(value) => self.expr(value),
            _ => {
                let message = format!("an entity or a type cannot use `{name}`, which an algorithm computes");
                self.cx.error(Code::Misplaced, name.span, message);
                unknown(name.span)
            }
        }
    }

    /// Whether this is an expression that was given by itself, beside the schema.
    fn is_lone_expression(&self) -> bool {
        self.cx.beside.is_some() && self.owner.is_none() && self.scope >= self.cx.schemas.len()
    }

    fn undefined_value(&self, name: &ast::Name, context: &Type) -> Expr {
        let cx = self.cx;
        let may_be_inherited = self.entity().is_some_and(|entity| cx.incomplete.contains(&entity));
        if (!may_be_inherited || cx.is_open(self.scope)) && !cx.is_external_type(self.scope, name) {
            let is_value = |symbol: Symbol| symbol.value().or(symbol.entity().map(Symbol::Entity));
            let candidates = (self.bindings.iter().map(|(name, _)| name.text.as_str()))
                .chain(self.entity().into_iter().flat_map(|entity| cx.attribute_names(entity)))
                .chain(self.items_of(context).iter().map(|item| item.name.as_str()))
                .chain(BUILT_IN_CONSTANTS.map(|(text, ..)| text))
                .chain(cx.visible(self.scope, is_value));
            match cx.attributes.name(&name.text).filter(|_| self.is_lone_expression() && self.this.is_none()) {
                Some(_) if cx.find(self.scope, &name.text, Some).is_none() => {
                    let message = format!("`{name}` is an attribute, and there is no instance to take it from");
                    let help = "evaluate the expression for an instance, or for each instance of an entity";
                    cx.report(Diagnostic::error(Code::UndefinedName, name.span, message).with_help(help));
                }
                _ => cx.not_found(self.scope, name, "a value", candidates),
            }
        }
        self.missing(name)
    }

    /// What stands for a name that was not found, be it undeclared or lost with a declaration that has an error.
    pub(super) fn missing(&self, name: &ast::Name) -> Expr {
        if !self.cx.excused.contains(&name.key()) {
            return unavailable(name);
        }
        let needed = format!("{name}, whose declaration could not be read");
        Expr::new(ExprKind::Unavailable(needed), Type::Generic, name.span)
    }

    fn items_of<'t>(&'t self, ty: &'t Type) -> &'t [EnumerationItem] {
        match self.cx.ir.resolve(ty) {
            Type::Named(id) if let NamedKind::Enumeration(enumeration) = &self.cx.ir[*id].kind => &enumeration.items,
            _ => &[],
        }
    }

    /// The enumeration that `ty` is or renames, if it has this item.
    fn listing(&self, ty: &Type, item: ItemId) -> Option<TypeId> {
        let Type::Named(id) = *self.cx.ir.resolve(ty) else { return None };
        self.items_of(ty).iter().any(|listed| listed.item == item).then_some(id)
    }

    fn external_item(&self, name: &'a ast::Name) -> ItemId {
        if let Some(&(item, _)) = self.cx.items.declared.get(&name.key()) {
            return item;
        }
        if self.cx.beside.is_some() {
            let known = self.cx.ir.items.iter().find(|(_, item)| name.is(&item.name));
            return known.map(|(id, _)| id).unwrap_or_else(|| {
                let message = format!("`{name}` is no item that the schema knows, since it does not declare the type");
                self.cx.error(Code::UndefinedItem, name.span, message);
                Id::new(0)
            });
        }
        let mut external = self.cx.items.external.lock().expect(NO_PANIC);
        let next = Id::new(self.cx.ir.items.len() + external.len());
        *external.entry(name.key()).or_insert(next)
    }

    /// `enumeration.item`, if that is what the two names are.
    pub(super) fn qualified_item(&mut self, enumeration: &'a ast::Name, name: &'a ast::Name) -> Option<Expr> {
        let cx = self.cx;
        let Some(id) = cx.find(self.scope, &enumeration.text, Symbol::named_type) else {
            if cx.target().is_some() && self.value_named(enumeration).is_none() {
                return self.foreign_item(Some(enumeration), name);
            }
            // With all attributes known, an undeclared name before a dot can only be a type.
            let is_complete = self.entity().is_none_or(|entity| !cx.incomplete.contains(&entity));
            let is_type =
                is_complete && cx.is_external(self.scope, enumeration) && self.value_named(enumeration).is_none();
            return is_type.then(|| {
                cx.warn_of_external(enumeration);
                item_expr(None, self.external_item(name), name)
            });
        };
        // An attribute or a variable often has the name of its type.
        let value = self.value_named(enumeration);
        if value.is_some_and(|value| cx.sorts(&value.ty).meets(Sorts::ENTITY)) {
            return None;
        }
        let ty = Type::Named(id);
        cx.mention(enumeration.span, Symbol::Type(id));
        if let Some(external) = cx.as_external(&ty) {
            return Some(item_expr(Some(external), self.external_item(name), name));
        }
        if let Some(&(item, _)) = cx.items.declared.get(&name.key())
            && let Some(enumeration) = self.listing(&ty, item)
        {
            return Some(self.declared_item(Some(enumeration), item, name));
        }
        if let made @ Some(_) = self.foreign_item(Some(enumeration), name) {
            return made;
        }
        if !cx.is_excused(self.scope, &name.text) && !cx.is_unknown(&ty) {
            let items = self.items_of(&ty).iter().map(|item| item.name.as_str());
            let error =
                Diagnostic::error(Code::UndefinedItem, name.span, format!("`{enumeration}` has no item `{name}`"))
                    .with_related(cx.ir[id].span, "declared here");
            cx.report(error.with_suggestion(nearest(&name.text, items)));
        }
        Some(unavailable(name))
    }
}

fn item_expr(enumeration: Option<TypeId>, item: ItemId, name: &ast::Name) -> Expr {
    Expr::new(ExprKind::Item(enumeration, item), enumeration.map_or(Type::Generic, Type::Named), name.span)
}

/// Whether an expression is made of literals and operators only.
fn is_literal(expr: &ast::Expr) -> bool {
    !matches!(expr.kind, ast::ExprKind::Name(_) | ast::ExprKind::Call(..) | ast::ExprKind::This)
        && expr.parts().into_iter().all(is_literal)
}
