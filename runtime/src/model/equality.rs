//! When a value that a caller gives is the same as one that a model holds.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::UntypedModel;
use crate::Parameter;

impl Parameter {
    /// A hash on which values agree if they are equal, or [the same](UntypedModel::same_value) to a model.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut state = DefaultHasher::new();
        self.feed(&mut state);
        state.finish()
    }

    fn feed(&self, state: &mut DefaultHasher) {
        match self {
            Self::Unset | Self::Derived | Self::Unreadable(_) => {}
            Self::Integer(value) => (*value as f64).to_bits().hash(state),
            // Adding zero turns -0 into 0.
            Self::Real(value) => (value + 0.0).to_bits().hash(state),
            Self::Logical(value) => value.hash(state),
            Self::String(text) => text.hash(state),
            Self::Binary(bits) => bits.hash(state),
            Self::Enumeration(item) => item.to_ascii_uppercase().hash(state),
            Self::Reference(key) => key.index.hash(state),
            Self::List(members) => members.iter().for_each(|member| member.feed(state)),
            Self::Typed(_, value) => value.feed(state),
        }
    }
}

impl UntypedModel {
    /// Numbers compare by value, and types' names only where both sides have one.
    pub(super) fn same_value(&self, held: &Parameter, given: &Parameter) -> bool {
        use Parameter::*;

        match (held, given) {
            (Typed(a, held), Typed(b, given)) => a.eq_ignore_ascii_case(b) && self.same_value(held, given),
            (Typed(_, held), _) => self.same_value(held, given),
            (_, Typed(_, given)) => self.same_value(held, given),
            (Integer(whole), Real(real)) | (Real(real), Integer(whole)) => *whole as f64 == *real,
            (Enumeration(a), Enumeration(b)) => a.eq_ignore_ascii_case(b),
            (Reference(held), Reference(given)) => held.index == given.index && self.resolve(*given).is_ok(),
            (List(a), List(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.same_value(a, b)),
            _ => held == given,
        }
    }
}
