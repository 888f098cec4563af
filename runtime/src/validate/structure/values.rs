//! Whether a value is of its declared type.

use crate::eval::Fault;
use crate::eval::Value;
use crate::part21::{Cell, Tag, Token};
use crate::schema::{Shape, ShapeId, TypeId, TypeKind};
use crate::validate::checker::{Checker, Place};
use crate::{Binary, FindingKind, Logical, Severity};

impl<'m> Checker<'m> {
    /// Checks a value and the rules of its type, and returns whether it has the form of that type.
    /// A `narrowed` attribute is written as it was first declared, so it may have a select's keyword.
    #[inline]
    pub(super) fn value(&mut self, cell: Cell<'m>, ty: TypeId, narrowed: bool, place: Place) -> bool {
        let declared = &self.model.tables()[ty];
        let well_formed = match (cell.word.tag(), &declared.kind) {
            (Tag::Real, TypeKind::Real | TypeKind::Number) | (Tag::Integer, TypeKind::Integer) => true,
            (Tag::Reference, TypeKind::Entity(entity)) => self.reference(cell, ty, place, |shape| shape.is(*entity)),
            _ => return self.other_value(cell, ty, narrowed, place),
        };
        if well_formed && !declared.rules.is_empty() {
            self.type_rules(cell, ty, place);
        }
        well_formed
    }

    fn other_value(&mut self, cell: Cell<'m>, ty: TypeId, narrowed: bool, place: Place) -> bool {
        let tables = self.model.tables();
        let well_formed = match (cell.token(), &tables[ty].kind) {
            (Token::List(members), TypeKind::Aggregate(aggregate)) => {
                self.aggregate(cell, members, ty, aggregate, narrowed, place)
            }
            (Token::Reference(_) | Token::Typed(..), TypeKind::Select(select)) => {
                self.select(cell, ty, select, narrowed, place)
            }
            (Token::String, TypeKind::String(width)) => {
                let length = || {
                    if cell.word.tag() == Tag::PlainString { cell.bytes().len() } else { cell.string().chars().count() }
                };
                // A string has no more characters than bytes, so few need decoding.
                let surely_fits =
                    !width.fixed && width.limit.constant().is_some_and(|limit| cell.bytes().len() as i64 <= limit);
                surely_fits || self.width(*width, length, "character", ty, place)
            }
            (Token::Binary, TypeKind::Binary(width)) => {
                self.width(*width, || Binary::bits_of_token(cell.bytes()).count(), "bit", ty, place)
            }
            (Token::Item(item), TypeKind::Enumeration(items)) if items.contains(&item) => {
                let is_foreign = tables.is_foreign_item(ty, item);
                if is_foreign {
                    let (name, item) = (&tables[ty].name, &tables[item]);
                    let message = format!("{name} has the item .{item}. only in an extension that is not interfaced");
                    self.error(FindingKind::Attribute, place, message);
                }
                !is_foreign
            }
            (Token::Item(item), TypeKind::Logical) if tables.logical(item).is_some() => true,
            (Token::Item(item), TypeKind::Boolean) if tables.logical(item).is_some_and(|it| it != Logical::Unknown) => {
                true
            }
            (Token::Integer(value), TypeKind::Number) if !narrowed => {
                self.integer_for_number(value, place);
                true
            }
            (Token::Integer(_), TypeKind::Integer | TypeKind::Number)
            | (Token::Reference(_), TypeKind::GenericEntity) => true,
            (Token::Real, TypeKind::Integer) if narrowed && Value::real(cell.real()).as_integer().is_some() => true,
            (Token::Typed(Some(written), value), _)
                if narrowed && tables[ty].keyword.is_empty() && tables.is_wider(written, ty) =>
            {
                return self.value(value, ty, true, place) && self.value(value, written, false, place);
            }
            (Token::Integer(value), TypeKind::Real) => {
                let message = format!("the integer {value} was read as a real; write {value}.");
                self.fault(Severity::of_illegal(self.model.conventions.strict), FindingKind::Attribute, place, message);
                true
            }
            (Token::Typed(Some(written), value), kind)
                if matches!(kind, TypeKind::Any) || narrowed && tables.narrows(written, ty) =>
            {
                // The more specific type has the rules of both.
                let keeps_own = tables[ty].chain.contains(&written) || matches!(kind, TypeKind::Aggregate(_));
                let ty = if keeps_own { ty } else { written };
                return self.value(value, ty, narrowed, place);
            }
            (Token::List(members), TypeKind::Any) => {
                let present = cell.segment.cells(members).filter(|member| member.word.tag() != Tag::Unset);
                present.filter(|&member| !self.value(member, ty, narrowed, place)).count() == 0
            }
            (Token::Unset | Token::Bad | Token::Dangling(_), _) => self.mismatch(cell, ty, place),
            (_, TypeKind::Any) => true,
            _ => self.mismatch(cell, ty, place),
        };
        if well_formed {
            self.type_rules(cell, ty, place);
        }
        well_formed
    }

    fn type_rules(&mut self, cell: Cell<'m>, ty: TypeId, place: Place) {
        let owner = self.model.at(place.index).into();
        for &rule in &self.model.tables()[ty].rules {
            self.where_rule(rule, place, |cx| cx.load_in(cell, ty, owner));
        }
    }

    #[cold]
    pub(super) fn mismatch(&mut self, cell: Cell<'_>, ty: TypeId, place: Place) -> bool {
        if self.model.is_earlier_value(cell, ty, place.attribute) {
            return true;
        } else if self.model.is_known_to_be_unchecked(cell) {
            return false;
        } else if let Some(constant) = self.model.constant(cell) {
            // Only the third edition has such names.
            let is_illegal = self.model.conventions.strict && !self.model.conventions.third_edition;
            self.fault(
                Severity::of_illegal(is_illegal),
                FindingKind::Attribute,
                place,
                format!("refers to {constant}"),
            );
            return false;
        }
        let takes_references = matches!(self.model.tables()[ty].kind, TypeKind::Entity(_) | TypeKind::Select(_));
        let kind = match cell.token() {
            Token::Dangling(_) => FindingKind::Reference,
            Token::Reference(_) if takes_references => FindingKind::Reference,
            _ => FindingKind::Attribute,
        };
        let next = self.outcome.findings.len();
        self.error(kind, place, self.model.describe_mismatch(cell, Some(ty)));
        if let Some(found) = self.outcome.findings.get_mut(next) {
            let background = &mut found.finding.background;
            match cell.token() {
                Token::Dangling(name) => background.reports = Some(Fault::Missing(name)),
                Token::Reference(index) if takes_references => {
                    background.follows = self.model.shape_of(index).is_untyped().then_some(Fault::Record(index));
                }
                _ => background.reports = Some(Fault::Value(cell.position)),
            }
        }
        false
    }

    #[inline]
    pub(super) fn reference(
        &mut self,
        cell: Cell<'_>,
        ty: TypeId,
        place: Place,
        fits: impl FnOnce(&Shape) -> bool,
    ) -> bool {
        let id = cell.word.target().map_or(ShapeId::BROKEN, |target| self.model.row(target).1.shape);
        // A partial schema cannot tell whether an instance that it does not know would do.
        fits(self.model.shape(id))
            || !(id == ShapeId::UNKNOWN && self.model.tables().partial) && self.mismatch(cell, ty, place)
    }
}
