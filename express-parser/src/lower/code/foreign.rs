//! The constructors and items of a map's target, which its code makes without being able to look into them.

use express_tables::migration::{FOREIGN, Foreign};

use super::{Frame, unknown};
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::*;
use crate::lower::beside::may_become;
use crate::{Span, ast};

pub(super) fn is_foreign(parts: &[(EntityId, Vec<Expr>)]) -> bool {
    parts.iter().any(|part| part.0.index() == FOREIGN.0 as usize)
}

impl<'a> Frame<'_, 'a> {
    /// `name(arguments)`, if that is an entity or a defined type of the target.
    pub(super) fn foreign_call(&mut self, name: &ast::Name, syntax: &'a [ast::Expr], span: Span) -> Option<Expr> {
        let target = self.cx.target()?;
        let (kind, id, attributes): (_, _, Vec<_>) = match self.cx.in_target(name)? {
            Declared::Type(id) => (Foreign::Defined, id.index(), vec![(&target[id].name, Type::Named(id))]),
            Declared::Entity(id) => {
                let slots = || target[id].slots.iter();
                let named = |attribute: AttributeId| (&target[attribute].name, target[attribute].ty.clone());
                let stored = slots().filter(|it| matches!(target[it.current].kind, AttributeKind::Explicit { .. }));
                let whole: Vec<_> = stored.map(|slot| named(slot.current)).collect();
                let own: Vec<_> =
                    slots().filter(|it| target[it.origin].entity == id).map(|it| named(it.origin)).collect();
                match syntax.len() == own.len() && own.len() != whole.len() {
                    true => (Foreign::Part, id.index(), own),
                    false => (Foreign::Whole, id.index(), whole),
                }
            }
        };
        if syntax.len() != attributes.len() {
            let names: Vec<_> = attributes.iter().map(|(name, _)| name.as_str()).collect();
            let message = format!("`{name}` takes {}, not {}", arguments(attributes.len()), syntax.len());
            let help = format!("in the new schema it is {name}({})", names.join(", "));
            self.cx.report(Diagnostic::error(Code::ArgumentCount, name.span, message).with_help(help));
            self.check_only(syntax);
            return Some(unknown(span));
        }
        let operands: Vec<_> = syntax.iter().map(|value| self.expr(value)).collect();
        for (operand, (_, ty)) in operands.iter().zip(&attributes) {
            may_become(&self.cx.ir, operand, target, ty).unwrap_or_else(|error| self.cx.report(error));
        }
        Some(self.foreign(kind, id, operands, span))
    }

    /// The target's item of this name; given an `enumeration`, only one that it lists.
    pub(super) fn foreign_item(&mut self, enumeration: Option<&ast::Name>, name: &ast::Name) -> Option<Expr> {
        let target = self.cx.target()?;
        let item = match enumeration.map(|it| self.cx.in_target(it)) {
            None => target.items.iter().find(|(_, item)| name.is(&item.name))?.0,
            Some(Some(Declared::Type(id))) => {
                let &Type::Named(id) = target.resolve(&Type::Named(id)) else { return None };
                let NamedKind::Enumeration(listing) = &target[id].kind else { return None };
                listing.items.iter().find(|item| name.is(&item.name))?.item
            }
            Some(_) => return None,
        };
        Some(self.foreign(Foreign::Item, item.index(), Vec::new(), name.span))
    }

    fn foreign(&mut self, kind: Foreign, id: usize, operands: Vec<Expr>, span: Span) -> Expr {
        let head =
            [operands.len(), kind as usize, id].map(|it| Expr::new(ExprKind::Integer(it as i64), Type::Integer, span));
        let ty = if matches!(kind, Foreign::Whole | Foreign::Part) { Type::GenericEntity } else { Type::Generic };
        let part = (Id::new(FOREIGN.0 as usize), head.into_iter().chain(operands).collect());
        self.make(ExprKind::Construct(vec![part]), ty, span)
    }
}

fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
