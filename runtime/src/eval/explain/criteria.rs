//! A query's condition in words, for when no member meets it or too many do.

use super::comparisons::{in_words, mirrored, opposite};
use super::conditions::operands;
use super::facts::alternatives;
use super::history::bare;
use super::words::with_article;
use super::{Explainer, Term};
use crate::schema::code::{Builtin, Expr, Operator};

const LONGEST: usize = 220;

/// The member that a condition is about, and the verbs for one or for several.
#[derive(Clone, Copy)]
struct About {
    variable: u32,
    is: &'static str,
    has: &'static str,
}

impl<'m> Explainer<'_, 'm> {
    /// `is a face_outer_bound`, `has name 'part' or 'tool'`; none if the condition is too involved.
    pub(super) fn criterion(&self, condition: Term<'m>, variable: u32, are_several: bool) -> Option<String> {
        let (is, has) = if are_several { ("are each", "have") } else { ("is", "has") };
        self.predicate(condition, About { variable, is, has }, true).filter(|it| it.len() <= LONGEST)
    }

    fn predicate(&self, term: Term<'m>, about: About, holds: bool) -> Option<String> {
        let About { is, has, .. } = about;
        let not = if holds { "" } else { "not " };
        match term.expr {
            Expr::Not(operand) => self.deeper(|| self.predicate(term.with(operand), about, !holds))?,
            Expr::Operation(operator @ (Operator::And | Operator::Or), ..) => {
                let is_and = (*operator == Operator::And) == holds;
                let part = |expr| {
                    let part = self.deeper(|| self.predicate(term.with(expr), about, holds))??;
                    let is_mixed = matches!(expr, Expr::Operation(Operator::And | Operator::Or, ..));
                    Some(if is_mixed { phrase!("({part})") } else { part })
                };
                let parts: Option<Vec<_>> = operands(term.expr, *operator).into_iter().map(part).collect();
                Some(parts?.join(if is_and { " and " } else { " or " }))
            }
            Expr::Is(value, declared) => {
                self.of_types(value, &[with_article(self.declared_name(*declared))], about, holds)
            }
            Expr::Builtin(Builtin::Exists, value) => {
                let names = self.names_from(&value[0], about).filter(|it| !it.is_empty())?;
                Some(if holds { phrase!("{has} {names} set") } else { phrase!("{has} no {names}") })
            }
            Expr::Operation(Operator::In, member, collection) => {
                let (names, allowed) = (self.names_from(member, about)?, term.with(collection));
                let allowed = match self.is_constant(allowed) {
                    true => alternatives(
                        &self.members(self.value(allowed)).take(50).map(|it| self.show(it)).collect::<Vec<_>>(),
                    ),
                    false => self.value(allowed).exists().then(|| phrase!("in {}", self.noun(allowed)))?,
                };
                Some(if names.is_empty() {
                    phrase!("{is} {not}{allowed}")
                } else {
                    phrase!("{has} {names} {not}{allowed}")
                })
            }
            Expr::Operation(operator, left, right) => {
                let relation = opposite(*operator).map(|opposite| if holds { *operator } else { opposite })?;
                (self.compared(relation, term.with(left), term.with(right), about))
                    .or_else(|| self.compared(mirrored(relation), term.with(right), term.with(left), about))
            }
            _ => {
                let names = self.names_from(term.expr, about).filter(|it| !it.is_empty())?;
                Some(phrase!("{has} {names} {}", if holds { "TRUE" } else { "FALSE" }))
            }
        }
    }

    fn compared(&self, relation: Operator, own: Term<'m>, other: Term<'m>, about: About) -> Option<String> {
        // The member has no value here, so neither has a side that depends on it.
        let value = Some(self.value(other)).filter(|it| it.exists())?;
        let is_some = || match (relation, value.as_integer()?) {
            (Operator::Greater | Operator::NotEqual, 0) | (Operator::Equal | Operator::GreaterOrEqual, 1) => Some(true),
            (Operator::Equal, 0) | (Operator::Less, 1) => Some(false),
            _ => None,
        };
        if let Expr::Count(query) = own.expr {
            let names = self.names_from(&query.source, about).filter(|it| !it.is_empty())?;
            let inner =
                |condition, several| self.deeper(|| self.criterion(own.with(condition), query.variable, several))?;
            if let (Some(false), Expr::Not(wanted)) = (is_some(), &query.condition) {
                return Some(phrase!("{} only members of {names} that {}", about.has, inner(wanted, true)?));
            }
            let (how_many, several) = match (is_some(), relation, value.as_integer()?) {
                (Some(false), ..) => ("no".to_owned(), false),
                (Some(true), Operator::Equal, _) => ("one".to_owned(), false),
                (Some(true), ..) => ("a".to_owned(), false),
                (None, Operator::NotEqual, 1) => ("no or several".to_owned(), true),
                (None, _, number) => (phrase!("{}{number}", in_words(relation)), number != 1),
            };
            let members = if several { "members" } else { "member" };
            return Some(phrase!(
                "{} {how_many} {members} of {names} that {}",
                about.has,
                inner(&query.condition, several)?
            ));
        }
        if let Expr::CountTypes(of, names) = own.expr {
            let names: Vec<_> = names.iter().map(|&it| with_article(self.declared_name(it))).collect();
            return self.of_types(of, &names, about, is_some()?);
        }
        let (names, wanted) =
            (self.names_from(own.expr, about)?, phrase!("{}{}", in_words(relation), self.show(value)));
        Some(if names.is_empty() {
            phrase!("{} {wanted}", about.is)
        } else {
            phrase!("{} {names} {wanted}", about.has)
        })
    }

    fn of_types(&self, value: &Expr, types: &[String], about: About, holds: bool) -> Option<String> {
        let (names, types) = (self.names_from(value, about)?, alternatives(types));
        Some(match (names.is_empty(), holds) {
            (true, true) => phrase!("{} {types}", about.is),
            (true, false) => phrase!("{} not {types}", about.is),
            (false, true) => phrase!("{} {types} as {names}", about.has),
            (false, false) => phrase!("{} other than {types} as {names}", about.has),
        })
    }

    /// The attributes that lead from the member to a value, which are none for the member itself.
    fn names_from(&self, expr: &Expr, about: About) -> Option<String> {
        match bare(expr) {
            Expr::Variable(variable) => (*variable == about.variable).then(String::new),
            Expr::Group(value, _) => self.names_from(value, about),
            Expr::Attribute(owner, attribute) => {
                let (start, name) = (self.names_from(owner, about)?, self.attribute_name(*attribute));
                Some(if start.is_empty() { name.to_owned() } else { phrase!("{start}.{name}") })
            }
            Expr::Index(collection, index) if let Expr::Integer(index) = **index => {
                let names = self.names_from(collection, about)?;
                Some(if names.is_empty() {
                    phrase!("at position {index} a value")
                } else {
                    phrase!("{names}[{index}]")
                })
            }
            _ => None,
        }
    }
}
