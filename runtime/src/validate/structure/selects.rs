//! Values of selects, and the rules of the selects that they lie within.

use crate::Logical;
use crate::part21::{Cell, Token};
use crate::schema::{Leaf, Select, TypeId, TypeKind};
use crate::validate::checker::{Checker, Place};

impl<'m> Checker<'m> {
    pub(super) fn select(&mut self, cell: Cell<'m>, ty: TypeId, select: &Select, narrowed: bool, place: Place) -> bool {
        let tables = self.model.tables();
        let is_open = || {
            select.leaves.iter().any(|leaf| matches!(leaf, Leaf::Type(it) if matches!(tables[*it].kind, TypeKind::Any)))
        };
        // The type on a select whose keyword the value has.
        let mut through = None;
        let well_formed = match cell.token() {
            Token::Typed(Some(written), value) if let TypeKind::Select(named) = &tables[written].kind => {
                let is_defined = named.id != written;
                if is_defined && tables.nests(select, written) {
                    through = Some(written);
                    self.value(value, written, false, place)
                } else if is_defined && !narrowed && !tables[ty].chain.contains(&written) && !is_open() {
                    self.mismatch(cell, ty, place)
                } else {
                    // Part 21 does not ask for the keyword of a select itself, but some writers add it.
                    return self.select(value, ty, select, narrowed, place);
                }
            }
            Token::Reference(_) => self.reference(cell, ty, place, |shape| shape.is_in(select.id) || is_open()),
            Token::Typed(Some(written), value) if tables.selects_type(select.id, written) => {
                // The keyword must be one that the select lists, though a more specific one leaves no doubt.
                if !narrowed && tables.listed_as(select.id, written) != Some(written) {
                    self.mismatch(cell, ty, place);
                }
                self.value(value, written, false, place)
            }
            Token::Typed(None, _) if tables.partial => false,
            _ => is_open() || self.mismatch(cell, ty, place),
        };
        for &nested in select.nested_with_rules.iter().filter(|_| well_formed) {
            let applies = match (through, &tables[nested].kind) {
                (Some(through), TypeKind::Select(around)) => nested != through && tables.nests(around, through),
                (Some(_), _) => false,
                (None, _) => self.holds(Leaf::Type(nested), cell, ty),
            };
            if applies {
                self.nested_rules(cell, ty, select, nested, place);
            }
        }
        well_formed
    }

    /// Whether a member has a place for a value of the select `ty`, its rules aside.
    fn holds(&self, member: Leaf, cell: Cell<'m>, ty: TypeId) -> bool {
        let is = |entity| cell.word.target().is_some_and(|it| self.model.shape_of(it).is(entity));
        match member {
            Leaf::Entity(entity) => is(entity),
            Leaf::Type(member) if let TypeKind::Entity(entity) = self.model.tables()[member].kind => is(entity),
            Leaf::Type(member) => self.cx.evaluate(|| self.cx.is_type(self.cx.load(cell, ty), member)) == Ok(true),
        }
    }

    /// A select's values are those of all its members, so a value may break one member's rules if another takes it.
    fn nested_rules(&mut self, cell: Cell<'m>, ty: TypeId, select: &Select, nested: TypeId, place: Place) {
        let tables = self.model.tables();
        // The selects that a nested one is defined on are listed by themselves.
        let base = tables[nested].chain.get(1).filter(|_| matches!(tables[nested].kind, TypeKind::Select(_)));
        let own = tables[nested].rules.len() - base.map_or(0, |&base| tables[base].rules.len());
        let before = (self.outcome.findings.len(), self.outcome.waived);
        for &rule in &tables[nested].rules[..own] {
            self.where_rule(rule, place, |cx| cx.load(cell, nested));
        }
        if before != (self.outcome.findings.len(), self.outcome.waived)
            && self.takes(select, cell, ty, &mut vec![nested])
        {
            self.outcome.findings.truncate(before.0);
            self.outcome.waived = before.1;
        }
    }

    /// Whether a value gets into a select through members whose rules hold, other than those that were `tried`.
    fn takes(&self, select: &Select, cell: Cell<'m>, ty: TypeId, tried: &mut Vec<TypeId>) -> bool {
        let tables = self.model.tables();
        select.members().iter().filter(|&&member| self.holds(member, cell, ty)).any(|&member| {
            let Leaf::Type(member) = member else { return true };
            let inner = match &tables[member].kind {
                TypeKind::Select(inner) => Some(inner),
                TypeKind::Entity(_) => None,
                // Such a member's own rules are checked whichever way it is reached.
                _ => return true,
            };
            if tables[member].chain.iter().any(|link| tried.contains(link)) {
                return false;
            }
            tried.push(member);
            let is_kept =
                |&rule| self.cx.run_rule(rule, || self.cx.load(cell, member)).is_ok_and(|it| it != Logical::False);
            inner.is_none_or(|inner| self.takes(inner, cell, ty, tried)) && tables[member].rules.iter().all(is_kept)
        })
    }
}
