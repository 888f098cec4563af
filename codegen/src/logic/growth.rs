//! The SETs that a loop only adds to, which it can do without making a value of each sum.

use express_parser::ir::walk::{self, Part};
use express_parser::ir::*;

use super::Logic;
use super::layout::call;
use crate::names::Case;

/// `set := set + member`, of a SET whose bounds are literals.
pub(super) struct Addition<'a> {
    pub set: VariableId,
    pub member: &'a Expr,
    bounds: &'a [Expr; 2],
}

impl<'a> Addition<'a> {
    pub fn of(statement: &'a Statement) -> Option<Self> {
        let Statement::Assign(place, assigned) = statement else { return None };
        let ExprKind::ToAggregate { value, kind: AggregateKind::Set, bounds } = &assigned.kind else { return None };
        let ExprKind::Operation(Operator::Add, set, member) = &value.kind else { return None };
        let applies = place.path.is_empty()
            && matches!(set.kind, ExprKind::Variable(it) if it == place.variable)
            && bounds.iter().all(|it| matches!(it.kind, ExprKind::Indeterminate | ExprKind::Integer(_)));
        applies.then_some(Self { set: place.variable, member, bounds })
    }
}

impl<'a> Logic<'a, '_> {
    /// Writes a REPEAT between the lines that start and finish the growth of its SETs.
    pub(super) fn with_growth(&mut self, statement: &'a Statement, repeat: &'a Repeat, lines: &mut Vec<String>) {
        let additions = self.only_added_to(statement);
        for &Addition { set, .. } in &additions {
            let name = self.scope.name(Case::Snake, &format!("growing_{}", self.variables[set].name));
            lines.push(format!("let mut {name} = {}.growing();", self.names[set.index()]));
            self.growing.insert(set, name);
        }
        lines.push(self.repeat(repeat));
        for Addition { set, bounds, .. } in additions {
            let grown = self.growing.remove(&set).unwrap_or_default() + ".grown";
            let value = call(&grown, &bounds.each_ref().map(|it| self.code(it).operand()));
            lines.push(format!("{} = {value};", self.names[set.index()]));
        }
    }

    /// One addition for each local SET that the statement mentions in no other way.
    fn only_added_to(&self, statement: &'a Statement) -> Vec<Addition<'a>> {
        let (mut additions, mut others) = (Vec::new(), vec![0; self.variables.len()]);
        walk::statements(std::slice::from_ref(statement), &mut |part| match part {
            Part::Statement(statement) => additions.extend(Addition::of(statement)),
            Part::Place(place) => others[place.variable.index()] += 1,
            Part::Expr(expr) => walk::expressions(expr, &mut |expr| {
                if let ExprKind::Variable(variable) = expr.kind {
                    others[variable.index()] += 1;
                }
            }),
        });
        // An addition mentions its SET twice.
        additions.iter().for_each(|it| others[it.set.index()] -= 2);
        additions.retain(|it| {
            let is_list = self.is_local(it.set) && self.reprs[it.set.index()].member().is_some();
            std::mem::replace(&mut others[it.set.index()], 1) == 0 && is_list && !self.growing.contains_key(&it.set)
        });
        additions
    }
}
