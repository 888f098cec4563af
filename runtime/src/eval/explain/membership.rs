//! Tests of what an aggregate holds.

use super::facts::{Contrast, Reason, alternatives};
use super::sources::Part;
use super::words::{is_instance, with_article};
use super::{Explainer, Term};
use crate::Logical;
use crate::eval::Value;
use crate::schema::code::Expr;

const MOST_ALLOWED: usize = 200;

impl<'m> Explainer<'_, 'm> {
    /// The members of one aggregate that the other lacks.
    pub(super) fn not_within(&self, part: Term<'m>, whole: Term<'m>) -> Reason {
        let (Some(members), Some(_)) = (self.cx.aggregate(self.value(part)), self.cx.aggregate(self.value(whole)))
        else {
            return Reason::default();
        };
        let whole_value = self.value(whole);
        let stray = self.guarded(|| self.cx.difference(members, whole_value)).unwrap_or(Value::INDETERMINATE);
        match (self.length(stray) as usize, self.typed(part)) {
            (0, _) => Reason::default(),
            (_, Some(of)) => self.type_of(of),
            (count, None) => {
                let state =
                    phrase!("has {}, which {} lacks", self.some_of(self.members(stray), count), self.noun(whole));
                Reason::of(self.noun(part), state)
            }
        }
    }

    pub(super) fn membership(&self, member: Term<'m>, collection: Term<'m>, is_in: bool) -> Reason {
        if let Some(of) = self.typed(collection) {
            return self.type_test(of, &[(self.type_named(self.value(member)), is_in)], is_in);
        }
        let members = self.value(collection);
        let (name, count) = (self.noun(collection), self.length(members) as usize);
        let reason = match (self.is_constant(member), self.is_constant(collection)) {
            (true, true) => self.circumstances_of(member).and(self.circumstances_of(collection)),
            (false, true) => {
                let allowed: Vec<_> = self.members(members).take(MOST_ALLOWED).map(|it| self.show(it)).collect();
                let contrast = match is_in {
                    true => {
                        Contrast::words("", phrase!(", but {} not be {}", self.must(member), alternatives(&allowed)))
                    }
                    false => Contrast::Not(allowed),
                };
                self.value_of(member).against(contrast).noting(self.inputs(&[member]))
            }
            (true, false) => {
                let shown = self.show(self.value(member));
                let (state, must) = if is_in { ("has", "must not") } else { ("lacks", "must") };
                Reason::of(name, phrase!("{state} {shown}"))
                    .against(Contrast::words("", phrase!(", but {must} have it")))
            }
            (false, false) => {
                let place = match count {
                    0 => phrase!("{name}, which is empty"),
                    _ => phrase!("{name} ({})", self.some_of(self.members(members), count)),
                };
                let (is, must) = if is_in { ("is", "must not") } else { ("is not", "must") };
                let within = if self.gathered(self.resolve(collection)).is_some() { "among" } else { "in" };
                match self.value(member) {
                    value if is_instance(value) => Reason::of(self.holder(member), phrase!("{is} {within} {place}"))
                        .against(Contrast::words(
                            "",
                            if count > 0 { phrase!(", but {must} be") } else { String::new() },
                        )),
                    _ => self.value_of(member).against(Contrast::words(
                        phrase!(", which {is} {within} {place}"),
                        phrase!(", but {must} be {within} {place}"),
                    )),
                }
            }
        };
        let collection = self.unconverted(collection);
        reason.noting(match collection.expr {
            Expr::Call(..) | Expr::Attribute(..) if count == 0 => self.aside(|| self.why_empty(collection)),
            Expr::Call(..) => self.comes_from(&[collection], Part::Whole),
            _ => self.derivation(collection),
        })
    }

    /// Why VALUE_UNIQUE is FALSE.
    pub(super) fn equal_members(&self, collection: Term<'m>) -> Reason {
        let mut seen = rustc_hash::FxHashMap::<u64, Vec<Value>>::default();
        for member in self.members(self.value(collection)) {
            let Some(hash) = self.guarded(|| self.cx.hash_by_value(member, 3)) else { break };
            let alike = seen.entry(hash).or_default();
            if !self.spend(1 + alike.len() as u64) {
                break;
            }
            if let Some(&first) =
                alike.iter().find(|&&it| self.guarded(|| self.cx.equal(it, member)) == Some(Logical::True))
            {
                let state = match is_instance(member) && !self.same(first, member) {
                    true => {
                        let (first, kind) = (self.show(first), with_article(&self.kind(member)));
                        phrase!("has {first} and {}, each {kind} with the same values", self.show(member))
                    }
                    false => phrase!("has {} more than once", self.show(member)),
                };
                return Reason::of(self.noun(collection), state);
            }
            alike.push(member);
        }
        Reason::default()
    }
}
