//! Why a value is there, or is `?`.

use super::facts::{Contrast, Reason};
use super::words::with_article;
use super::{Explainer, Term};
use crate::schema::code::Expr;
use crate::schema::{Access, AttributeKind};

impl<'m> Explainer<'_, 'm> {
    /// Names the first link of a path that is missing.
    pub(super) fn why_absent(&self, term: Term<'m>) -> Reason {
        let circumstances = self.circumstances_of(term);
        let term = self.resolve(term);
        let operands: Vec<&Expr> = match term.expr {
            Expr::Attribute(value, _) | Expr::Group(value, _) | Expr::Negate(value) => vec![value],
            Expr::UsedIn(value, ..) | Expr::Range(value, ..) => vec![value],
            Expr::Index(left, right) | Expr::Operation(_, left, right) => vec![left, right],
            Expr::Query(query) | Expr::Count(query) => vec![&query.source],
            Expr::Builtin(_, arguments) => arguments.iter().collect(),
            _ => Vec::new(),
        };
        let missing = operands.into_iter().map(|it| term.with(it)).find(|&it| !self.value(it).exists());
        let reason = self.deeper(|| missing.map_or_else(|| self.own_absence(term), |it| self.why_absent(it)));
        circumstances.and(reason.unwrap_or_default())
    }

    fn own_absence(&self, term: Term<'m>) -> Reason {
        let within = || {
            let given = self.enter(term)?;
            Some(self.circumstances(given, None, given.term.scope).and(self.why_absent(given.term)))
        };
        let no_value = || Reason::of(self.noun(term), "has no value".to_owned()).noting(self.inputs(&[term]));
        match term.expr {
            Expr::Indeterminate => Reason::default(),
            Expr::Attribute(owner, attribute) => {
                let (owner, name) = (term.with(owner), self.attribute_name(*attribute));
                match self.access(term) {
                    None => {
                        let kind = with_article(&self.kind(self.value(owner)));
                        Reason::of(self.holder(owner), phrase!("is {kind}, which has no {name}"))
                    }
                    Some(Access::Derived(_)) => within().unwrap_or_default().or_else(no_value),
                    Some(_) if self.is_subject(owner) => {
                        Reason::of(name.to_owned(), phrase!("is not set{}", self.nothing_refers(term)))
                    }
                    Some(_) => Reason::of(self.holder(owner), phrase!("has no {name}{}", self.nothing_refers(term))),
                }
            }
            Expr::Group(value, entity) => {
                self.type_of(term.with(value)).against(Contrast::Not(vec![with_article(&self.tables[*entity].name)]))
            }
            Expr::Index(collection, _) if self.length(self.value(term.with(collection))) == 0 => {
                self.size(term.with(collection))
            }
            Expr::Index(collection, index) => {
                let lack = phrase!(", and so none at position {}", self.show(self.value(term.with(index))));
                self.size(term.with(collection)).against(Contrast::words(lack.clone(), lack))
            }
            _ => within().unwrap_or_default().or_else(no_value),
        }
    }

    /// What it means that an inverse attribute is empty, since the file does not have it; nothing for any other term.
    pub(super) fn nothing_refers(&self, attribute: Term<'m>) -> String {
        match self.access(attribute) {
            Some(Access::Inverse(inverse)) if let AttributeKind::Inverse(entity, role) = self.tables[inverse].kind => {
                phrase!(" (no {} refers to it in {})", self.tables[entity].name, self.tables[role].name)
            }
            _ => String::new(),
        }
    }

    pub(super) fn why_present(&self, term: Term<'m>) -> Reason {
        let term = self.resolve(term);
        let must_not = || Contrast::words("", ", but must not be set");
        match term.expr {
            Expr::Attribute(owner, attribute) => {
                let reason = match self.is_subject(term.with(owner)) {
                    true => Reason::of(self.noun(term), phrase!("is set to {}", self.show(self.value(term))))
                        .noting(self.derivation(term)),
                    false => self.value_of(term),
                };
                reason.against(must_not()).implied_by(Some(self.attribute_name(*attribute).to_owned()))
            }
            Expr::Index(collection, _) => {
                self.size(term.with(collection)).implied_by(self.last_name(term.with(collection)))
            }
            Expr::This | Expr::Variable(_) => Reason::default(),
            _ if self.cx.aggregate(self.value(term)).is_some() => Reason::default(),
            _ if self.is_constant(term) => Reason::default(),
            _ => self.value_of(term).against(must_not()),
        }
    }

    /// The attribute that a term ends in.
    pub(super) fn last_name(&self, term: Term<'m>) -> Option<String> {
        let Expr::Attribute(_, attribute) = self.resolve(term).expr else { return None };
        Some(self.attribute_name(*attribute).to_owned())
    }
}
