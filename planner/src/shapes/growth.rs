//! A set grown one member at a time.

use express_parser::ir::*;

use super::Rewriter;
use crate::helper::Shape;
use crate::tree::{self, Free};

impl Rewriter<'_> {
    /// Turns `REPEAT i := 1 TO HIINDEX(source); set := set + source[i]; END_REPEAT;` into one assignment.
    pub(super) fn add_each(&mut self, statement: &mut Statement) -> Option<()> {
        let Statement::Repeat(repeat) = &*statement else { return None };
        let (counter, source) = tree::counted_through(repeat)?;
        let [Statement::Assign(place, assigned)] = &repeat.body[..] else { return None };
        let ExprKind::ToAggregate { value: sum, kind, bounds } = &assigned.kind else { return None };
        let ExprKind::Operation(Operator::Add, set, member) = &sum.kind else { return None };
        let (member, as_member) = if let ExprKind::AsMember(it) = &member.kind { (it, true) } else { (member, false) };
        let ExprKind::Index(indexed, index) = &member.kind else { return None };
        let applies = place.path.is_empty()
            && self.variables[place.variable].kind == VariableKind::Local
            && *kind != AggregateKind::Array
            && matches!(counter.from.kind, ExprKind::Integer(1))
            && tree::as_variable(set) == Some(place.variable)
            && tree::as_variable(index) == Some(counter.variable)
            && tree::same(indexed, source)
            && !Free::of([source]).has(place.variable)
            && Free::of(&**bounds).0.is_empty()
            && !super::hoist::constructs(source)
            && matches!(source.kind, ExprKind::Variable(_) | ExprKind::Attribute(..));
        applies.then_some(())?;
        let shape = Shape::AddEach {
            set: (**set).clone(),
            kind: *kind,
            source: source.clone(),
            last: counter.to.clone(),
            as_member,
        };
        let value = Box::new(self.helper(sum, Free::of([&**set, source]), shape));
        let converted = tree::like(assigned, ExprKind::ToAggregate { value, kind: *kind, bounds: bounds.clone() });
        *statement = Statement::Assign(place.clone(), converted);
        Some(())
    }
}
