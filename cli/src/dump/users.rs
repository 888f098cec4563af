//! What uses a type, a function, a procedure or a constant.

use express_parser::ir::*;
use serde::Serialize;

use super::subject::{self, Subject};
use crate::references::innermost;
use crate::wording;

#[derive(Serialize)]
pub struct User {
    pub name: String,
    /// An attribute's type, or else what kind of declaration it is.
    pub r#as: String,
}

/// The attributes and declarations that have it as a type, then the code that names it.
pub fn of(ir: &Ir, used: Subject) -> Vec<User> {
    let declaration = |it: Subject| User { name: it.name(ir), r#as: it.keyword(ir).to_owned() };
    let mut users = Vec::new();
    let names = |ty: &Type| matches!(used, Subject::Type(id) if innermost(ty) == Some(Declared::Type(id)));
    users.extend(ir.attributes.values().filter(|it| names(&it.ty)).map(|attribute| User {
        name: format!("{}.{}", ir[attribute.entity].name, attribute.name),
        r#as: wording::attribute_type(ir, attribute),
    }));
    let is_user = |subject: &Subject| {
        let has_the_type = match *subject {
            Subject::Type(id) => match &ir[id].kind {
                NamedKind::Defined(underlying) => names(underlying),
                NamedKind::Select(it) => {
                    it.members.iter().any(|it| matches!(it, Declared::Type(id) if names(&Type::Named(*id))))
                }
                NamedKind::Enumeration(it) => it.based_on.is_some_and(|id| names(&Type::Named(id))),
                NamedKind::External => false,
            },
            Subject::Constant(id) => names(&ir[id].ty),
            Subject::Algorithm(id) => {
                ir[id].result.iter().chain(ir[id].body.variables.values().map(|it| &it.ty)).any(names)
            }
            _ => false,
        };
        let has_own_code = !matches!(subject, Subject::Entity(_) | Subject::Type(_) | Subject::GlobalRule(_));
        has_the_type || has_own_code && subject.code(ir, false).iter().any(|(_, it)| mentions(it.written(ir), used))
    };
    users.extend(subject::all(ir).filter(is_user).map(declaration));
    users
}

fn mentions(code: express_planner::Code<'_>, used: Subject) -> bool {
    let (mut exprs, mut found) = (Vec::from_iter(code.result), false);
    walk::statements(code.statements, &mut |part| match (part, used) {
        (walk::Part::Expr(expr), _) => exprs.push(expr),
        (walk::Part::Statement(Statement::Call(called, _)), Subject::Algorithm(id)) => found |= *called == id,
        _ => {}
    });
    for expr in exprs {
        walk::expressions(expr, &mut |expr| {
            found |= match (&expr.kind, used) {
                (ExprKind::Call(called, _), Subject::Algorithm(id)) => *called == id,
                (ExprKind::Constant(read), Subject::Constant(id)) => *read == id,
                (ExprKind::Item(Some(ty), _) | ExprKind::Is(_, Declared::Type(ty)), Subject::Type(id)) => *ty == id,
                (ExprKind::CountTypes(_, types), Subject::Type(id)) => types.contains(&Declared::Type(id)),
                _ => false,
            }
        });
    }
    found
}
