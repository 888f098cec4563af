//! An instance's explicit attributes. It inherits none from its type.

use express_runtime::{Result, reflect};

use super::Test;
use crate::ids::constraint::Constraint;
use crate::ids::scalar::{Scalar, emptiness};
use crate::ids::subject::{Subject, Verdict};
use crate::nearest::hint;
use crate::properties::{Content, Datum};

pub(in crate::ids) struct Attribute {
    pub name: Constraint,
    pub value: Option<Constraint>,
}

/// Of several attributes that a facet names, the last in this order decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum State {
    Unset,
    Empty,
    Met,
    Wrong,
}

impl Attribute {
    fn states<'m>(&self, subject: &Subject<'_, 'm>) -> Result<Vec<(State, &'m str, Datum<'m>)>> {
        let mut states = Vec::new();
        for slot in reflect::slots(subject.instance).filter(|it| self.name.accepts_text(it.name)) {
            let Content::Single(datum) = Content::of_attribute(subject.instance, slot)? else { continue };
            let state = match &self.value {
                _ if datum.is_unset() => State::Unset,
                _ if emptiness(&datum.value).is_some() => State::Empty,
                Some(wanted) if !wanted.accepts(Scalar::of(&datum)?) => State::Wrong,
                _ => State::Met,
            };
            states.push((state, slot.name, datum));
        }
        Ok(states)
    }

    fn wanted(&self) -> &str {
        self.value.as_ref().map_or("set", |it| &it.words)
    }
}

impl Test for Attribute {
    fn judge(&self, subject: &Subject<'_, '_>) -> Result<Verdict> {
        let states = self.states(subject)?;
        let is_wrong = matches!(states.iter().map(|it| it.0).max(), Some(State::Empty | State::Wrong));
        Ok(Verdict { is_met: states.iter().any(|it| it.0 == State::Met), is_wrong, is_missing: false })
    }

    fn why_not(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let Some((state, name, datum)) = self.states(subject)?.into_iter().rev().max_by_key(|it| it.0) else {
            let names = reflect::slots(subject.instance).map(|it| it.name);
            let (entity, hint) = (subject.instance.entity_name(), self.name.only().map(|it| hint(it, names)));
            return Ok(format!("an {entity} has no explicit attribute {}{}", self.topic(), hint.unwrap_or_default()));
        };
        Ok(match (state, &self.value) {
            (State::Wrong, Some(wanted)) => {
                let found = Scalar::of(&datum)?;
                format!("{name} is {found}; it must be {}{}", wanted.words, wanted.near_miss([found]))
            }
            _ => format!("{name} is {}; it must be {}", emptiness(&datum.value).unwrap_or("unset"), self.wanted()),
        })
    }

    fn why_so(&self, subject: &Subject<'_, '_>) -> Result<String> {
        let met = self.states(subject)?.into_iter().find(|it| it.0 == State::Met);
        met.map_or(Ok(String::new()), |(_, name, datum)| Ok(format!("{name} is {}", Scalar::of(&datum)?)))
    }

    fn topic(&self) -> String {
        self.name.as_name()
    }

    fn asked(&self) -> String {
        format!("{} is {}", self.topic(), self.wanted())
    }
}
