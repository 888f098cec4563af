//! Partial values: what `value\entity` gives to `||`, and to a comparison with another such (clause 12.7.4).
//!
//! Anywhere else the group reference stands for the whole instance, as published schemas expect.

use super::Frame;
use crate::ast::{self, Qualifier, StatementKind};
use crate::ir::*;
use crate::lower::scopes::Symbol;

/// The entity's name, if the expression ends in a group qualifier.
fn group_of(syntax: &ast::Expr) -> Option<&ast::Name> {
    match &syntax.kind {
        ast::ExprKind::Qualified(_, qualifiers) if let Some(Qualifier::Group(name)) = qualifiers.last() => Some(name),
        _ => None,
    }
}

/// Adds the values that some statements assign to the variable `name`.
fn assigned<'a>(name: &ast::Name, statement: &'a ast::Statement, values: &mut Vec<&'a ast::Expr>) {
    if let StatementKind::Assign(ast::Expr { kind: ast::ExprKind::Name(target), .. }, value) = &statement.kind
        && target.key() == name.key()
    {
        values.push(value);
    }
    statement.parts().1.into_iter().for_each(|inner| assigned(name, inner, values));
}

impl<'a> Frame<'_, 'a> {
    /// The entity whose part an operand is. `value` is what `syntax` was lowered to.
    pub(super) fn part_named(&self, syntax: &ast::Expr, value: &Expr) -> Option<EntityId> {
        match (&value.kind, &value.ty, &syntax.kind) {
            (ExprKind::Group(_, entity), ..) => Some(*entity),
            (ExprKind::This, Type::Entity(entity), _) => group_of(syntax).map(|_| *entity),
            (ExprKind::Variable(id), _, ast::ExprKind::Name(name)) => self.part_held(*id, name),
            _ => None,
        }
    }

    /// The entity, if a local variable is only ever given group references to it.
    fn part_held(&self, id: VariableId, name: &ast::Name) -> Option<EntityId> {
        let cx = self.cx;
        let &(scope, index) =
            self.origins.get(id.index()).filter(|_| self.variables[id].kind == VariableKind::Local)?;
        let body = match self.owner? {
            Parent::Algorithm(id) => &cx.algorithms[id.index()].site.syntax.body,
            Parent::Rule(id) => &cx.global_rules[id.index()].syntax.body,
        };
        let mut values: Vec<_> = cx.scopes[scope].variables[index].initial.iter().collect();
        body.statements.iter().for_each(|statement| assigned(name, statement, &mut values));
        let entity = group_of(values.first()?)?;
        let is_same = |value: &&ast::Expr| group_of(value).is_some_and(|other| other.key() == entity.key());
        cx.find(scope, &entity.text, Symbol::entity).filter(|_| values.iter().all(is_same))
    }

    /// An operand of `||`: only its part, if it names one.
    pub(super) fn joined(&mut self, syntax: &ast::Expr, value: Expr) -> Expr {
        match self.part_named(syntax, &value) {
            Some(entity) => self.part(value, entity),
            None => value,
        }
    }

    /// `[entity(value.a, value.b)][n]`, where `n` is 1 if the value is such an entity, and else 0, which gives `?`.
    pub(super) fn part(&mut self, value: Expr, entity: EntityId) -> Expr {
        let (ir, span) = (&self.cx.ir, value.span);
        let own = ir[entity].slots.iter().map(|slot| slot.origin).filter(|&origin| ir[origin].entity == entity);
        let read = |origin| ExprKind::Attribute(Box::new(value.clone()), AttributeRef::Known(origin));
        let arguments = own.map(|origin| self.make(read(origin), ir[origin].ty.clone(), span)).collect();
        let part = self.construct(vec![(entity, arguments)], span);
        let parts = self.initialiser(vec![(part, None)], span);
        let count = ExprKind::CountTypes(Box::new(value), vec![Declared::Entity(entity)]);
        let count = self.make(count, Type::Integer, span);
        self.make(ExprKind::Index(Box::new(parts), Box::new(count)), Type::Entity(entity), span)
    }
}
