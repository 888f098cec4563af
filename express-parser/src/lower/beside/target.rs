//! The schema that a map leads to.

use std::collections::HashSet;

use crate::ast;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::{Declared, Expr, Ir, NamedKind, Type};
use crate::lower::Context;

impl<'a> Context<'a> {
    pub(in crate::lower) fn target(&self) -> Option<&'a Ir> {
        self.beside.as_ref()?.target
    }

    /// The target's entity or type of this name.
    pub(in crate::lower) fn in_target(&self, name: &ast::Name) -> Option<Declared> {
        let target = self.target()?;
        let ty = || target.types.iter().find(|(_, it)| name.is(&it.name)).map(|(id, _)| Declared::Type(id));
        target.entity_named(&name.text).map(Declared::Entity).or_else(ty)
    }
}

/// Refuses a value that could never be written as a type of the target: a string for a number, say.
pub(crate) fn may_become(ir: &Ir, value: &Expr, target: &Ir, ty: &Type) -> Result<(), Diagnostic> {
    if sorts(ir, &value.ty) & sorts(target, ty) != 0 {
        return Ok(());
    }
    let message = format!("expected `{}`, found `{}`", target.describe(ty), ir.describe(&value.ty));
    Err(Diagnostic::error(Code::TypeMismatch, value.span, message))
}

/// A bit for each sort of value that a type holds, within any aggregates and selects.
fn sorts(ir: &Ir, ty: &Type) -> u8 {
    let (mut pending, mut seen, mut sorts) = (vec![ty.clone()], HashSet::new(), 0);
    while let Some(ty) = pending.pop() {
        match ty {
            Type::Integer | Type::Real | Type::Number => sorts |= 1,
            Type::Boolean | Type::Logical => sorts |= 2,
            Type::String(_) => sorts |= 4,
            Type::Binary(_) => sorts |= 8,
            Type::Entity(_) | Type::GenericEntity => sorts |= 16,
            Type::Generic => return u8::MAX,
            Type::Aggregate(aggregate) => pending.push(aggregate.member.clone()),
            Type::Named(id) if !seen.insert(id) => {}
            Type::Named(id) => match &ir[id].kind {
                NamedKind::Defined(underlying) => pending.push(underlying.clone()),
                NamedKind::Select(select) => pending.extend(select.leaves.iter().map(|&leaf| Type::from(leaf))),
                // A map may write an item as its name, and the reverse.
                NamedKind::Enumeration(_) => sorts |= 4,
                NamedKind::External => return u8::MAX,
            },
        }
    }
    if sorts == 0 { u8::MAX } else { sorts }
}
