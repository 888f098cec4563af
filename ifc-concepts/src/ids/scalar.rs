//! One value of a model, as IDS sees it.

use std::fmt;

use express_runtime::reflect::{self, Underlying};
use express_runtime::{Logical, Result, Value};

use crate::document::excerpt;
use crate::properties::Datum;

#[derive(Clone, Copy)]
pub(super) enum Scalar<'a> {
    /// A string, or an enumeration's item.
    Text(&'a str),
    Boolean(bool),
    Integer(i64),
    Real {
        si: f64,
        written: f64,
    },
    /// An instance, a list or a binary, which equals nothing that an IDS can write.
    Opaque(&'a Value<'a>),
}

impl<'a> Scalar<'a> {
    /// A unit that cannot be converted is an error.
    pub fn of(datum: &'a Datum<'a>) -> Result<Self> {
        let real = |written| Ok(Self::Real { si: datum.scale("")?.to_si(written), written });
        let schema = datum.holder.model().schema();
        Ok(match &datum.value {
            Value::String(text) | Value::Enumeration(text) => Self::Text(text),
            Value::Logical(truth) => Self::Boolean(truth.is_true()),
            &Value::Real(number) => return real(number),
            &Value::Integer(number) if reflect::underlying(schema, &datum.type_name) == Some(Underlying::Real) => {
                return real(number as f64);
            }
            &Value::Integer(number) => Self::Integer(number),
            other => Self::Opaque(other),
        })
    }
}

/// What to call a value that is set, and that IDS takes for none all the same.
pub(super) fn emptiness(value: &Value<'_>) -> Option<&'static str> {
    match value {
        Value::String(text) if text.is_empty() => Some("empty"),
        Value::List(members) if members.is_empty() => Some("an empty list"),
        Value::Logical(Logical::Unknown) => Some("UNKNOWN"),
        _ => None,
    }
}

impl fmt::Display for Scalar<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Text(text) => write!(f, "'{}'", excerpt(text)),
            Self::Boolean(truth) => truth.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Real { si, written } if si == written => si.fmt(f),
            Self::Real { si, written } => {
                // The last digits of a converted number are noise.
                let rounded: f64 = format!("{si:.12e}").parse().unwrap_or(si);
                write!(f, "{rounded} in SI units (written {written})")
            }
            Self::Opaque(Value::Instance(instance)) => write!(f, "{instance:?}"),
            Self::Opaque(Value::List(_)) => f.write_str("a list"),
            Self::Opaque(_) => f.write_str("a binary"),
        }
    }
}

/// Texts that differ only in letter case, spaces, hyphens and underscores have the same.
pub(super) fn loose_key(text: &str) -> u64 {
    let mix = |hash: u64, it: char| (hash ^ u64::from(it)).wrapping_mul(0x0100_0000_01b3);
    let letters = text.chars().filter(|&it| !it.is_whitespace() && it != '_' && it != '-');
    letters.fold(0xcbf2_9ce4_8422_2325, |hash, it| match it.is_ascii() {
        true => mix(hash, it.to_ascii_lowercase()),
        false => it.to_lowercase().fold(hash, mix),
    })
}

/// The first few items, and how many more there are.
pub(super) fn listed<T: fmt::Display>(items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>) -> String {
    const SHOWN: usize = 8;
    let items = items.into_iter();
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).map(|it| it.to_string()).collect::<Vec<_>>().join(", ");
    if more == 0 { shown } else { format!("{shown} and {more} more") }
}
