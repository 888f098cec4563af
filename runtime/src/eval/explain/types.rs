//! Tests of a value's type.

use super::facts::{Contrast, Reason};
use super::words::{listed, shortened, with_article};
use super::{Explainer, Term};
use crate::eval::Value;
use crate::schema::code::{Builtin, Expr, Operator};
use crate::schema::{Access, Leaf, SIMPLE_TYPE_NAMES, by_keyword};

/// A type's name with its article, and whether the value is of it.
pub(super) type Tested = (String, bool);

impl<'m> Explainer<'_, 'm> {
    /// `#6 in Items is an IfcSlab`
    pub(super) fn type_of(&self, term: Term<'m>) -> Reason {
        let value = self.value(term);
        if !value.exists() {
            return self.why_absent(term);
        }
        let (holder, kind) = (self.holder(term), self.kind(value));
        let without_kind =
            holder.strip_prefix(&kind).and_then(|rest| rest.strip_prefix(' ')).filter(|it| it.starts_with('#'));
        let is_attribute = matches!(self.resolve(term).expr, Expr::Attribute(..));
        let subject = without_kind.filter(|_| !is_attribute).unwrap_or(&holder).to_owned();
        let derivation = self.is_derived(self.resolve(term)).then(|| self.derivation(term)).flatten();
        Reason::of(subject, phrase!("is {}", with_article(&kind))).noting(derivation)
    }

    /// A value that is of too many of some types, or of too few.
    pub(super) fn type_test(&self, term: Term<'m>, tested: &[Tested], too_many: bool) -> Reason {
        let (value, reason) = (self.value(term), self.type_of(term));
        let names: Vec<_> = tested.iter().filter(|it| it.1 == too_many).map(|it| it.0.clone()).collect();
        match (value.exists(), too_many) {
            (false, false)
                if !names.is_empty() && matches!(self.access(self.resolve(term)), Some(Access::Stored { .. })) =>
            {
                reason.against(Contrast::Wanted(names))
            }
            (false, _) => reason,
            (true, false) => reason.against(Contrast::Not(names)),
            (true, true) => {
                let own = self.kind(value);
                let mut names: Vec<_> = names.iter().filter_map(|it| Some(it.split_once(' ')?.1.to_owned())).collect();
                names.retain(|it| own.split('+').all(|part| part != it));
                let count = names.len();
                let also =
                    if count == 0 { String::new() } else { phrase!(" (a kind of {})", listed(names, count, "and of")) };
                reason.against(Contrast::words(also.clone(), also + ", which is not allowed"))
            }
        }
    }

    /// The argument, if the term is a TYPEOF.
    pub(super) fn typed(&self, term: Term<'m>) -> Option<Term<'m>> {
        let term = self.resolve(term);
        if let Expr::Builtin(Builtin::Typeof, value) = term.expr { Some(term.with(&value[0])) } else { None }
    }

    /// The value and the names, if the term counts how many of some types a value is of.
    pub(super) fn counted_types(&self, term: Term<'m>) -> Option<(Term<'m>, Vec<Tested>)> {
        if let Expr::CountTypes(of, names) = term.expr {
            let value = self.value(term.with(of));
            let is = |name| match name {
                Leaf::Entity(entity) => self.cx.is(value, entity),
                Leaf::Type(ty) => self.cx.is_type(value, ty),
            };
            let test = |&name| (with_article(self.declared_name(name)), self.guarded(|| is(name)) == Some(true));
            return Some((term.with(of), names.iter().map(test).collect()));
        }
        let common = self.measured(term)?;
        let Expr::Operation(Operator::Multiply, left, right) = common.expr else { return None };
        let (left, right) = (common.with(left), common.with(right));
        let (of, names) = self.typed(right).map(|of| (of, left)).or_else(|| Some((self.typed(left)?, right)))?;
        let common = self.value(common);
        let test = |name| (self.type_named(name), self.members(common).any(|it| self.same(it, name)));
        self.is_constant(names).then(|| (of, self.members(self.value(names)).map(test).collect()))
    }

    /// What a string that is compared with TYPEOF's names stands for.
    pub(super) fn type_named(&self, name: Value) -> String {
        let (tables, text) = (self.tables, self.cx.owned_text(name).unwrap_or_default());
        let last = text.rsplit('.').next().unwrap_or_default();
        let is_among = |names: &std::ops::Range<u32>| {
            names.clone().any(|it| tables.type_names[it as usize].eq_ignore_ascii_case(&text))
        };
        let entity = tables.entity_named(last).filter(|&it| is_among(&tables[it].type_names)).map(Leaf::Entity);
        let ty = by_keyword(&tables.type_keywords, last.as_bytes()).filter(|&it| is_among(&tables[it].type_names));
        match entity.or(ty.map(Leaf::Type)) {
            Some(declared) => with_article(self.declared_name(declared)),
            None if SIMPLE_TYPE_NAMES.iter().any(|it| it.eq_ignore_ascii_case(&text)) => with_article(&text),
            None => phrase!("'{}' (a name that the schema does not declare)", shortened(text.clone(), 100)),
        }
    }

    /// `TYPEOF(left) = TYPEOF(right)`, which came out as `are_equal`.
    pub(super) fn same_types(&self, left: Term<'m>, right: Term<'m>, are_equal: bool) -> Reason {
        if !self.value(left).exists() || !self.value(right).exists() {
            return self.type_of(left).and(self.type_of(right));
        }
        if !are_equal {
            let wanted = Contrast::Not(vec![with_article(&self.kind(self.value(right)))]);
            return self.type_of(right).and(self.type_of(left).against(wanted));
        }
        let same = phrase!(", as {} is", self.holder(right));
        self.type_of(left).against(Contrast::words(same.clone(), same + ", but their types must differ"))
    }
}
