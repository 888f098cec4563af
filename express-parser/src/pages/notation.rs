//! The ways in which tables write an attribute's type.

use std::fmt;

use super::words::Cursor;

const AGGREGATES: [(&str, &str); 4] = [("S", "SET"), ("L", "LIST"), ("A", "ARRAY"), ("B", "BAG")];

/// A type as in `OPTIONAL SET [1:?] OF thing`, or in the short form `thing ? S[1:?]`.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Notation {
    pub optional: bool,
    /// Outermost first.
    pub aggregates: Vec<Aggregate>,
    pub base: String,
    /// For an inverse, the attribute after `FOR` or `@`.
    pub inverse_of: Option<String>,
    /// Whether a cardinality such as `[1:1]` was given. Tables that write those do not say
    /// whether an aggregate is optional.
    pub counted: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Aggregate {
    kind: &'static str,
    /// Absent where they are not plain numbers.
    bounds: Option<String>,
    unique: bool,
}

impl Notation {
    /// Reads a type from the start of `cursor`.
    pub fn read(cursor: &mut Cursor) -> Option<Self> {
        let mut notation = Notation { optional: cursor.keyword("OPTIONAL"), ..Self::default() };
        while let Some(aggregate) = Aggregate::read(cursor) {
            notation.aggregates.push(aggregate);
        }
        notation.base = cursor.identifier()?.to_owned();
        let mut width = *cursor;
        if width.symbol("(") && width.digits().is_some() && width.symbol(")") {
            width.keyword("FIXED");
            *cursor = width;
        }
        let mut inverse = *cursor;
        if inverse.symbol("FOR ") || inverse.symbol("@") {
            let mut name = inverse.identifier();
            if inverse.symbol(".") {
                name = inverse.identifier();
            }
            notation.inverse_of = Some(name?.to_owned());
            *cursor = inverse;
        }
        notation.read_cardinality(cursor);
        Some(notation)
    }

    /// Reads whatever `cursor` starts with of `?`, `[0:1]` and `S[1:?]`.
    pub fn read_cardinality(&mut self, cursor: &mut Cursor) {
        self.optional |= cursor.symbol("?");
        if let Some(bounds) = read_bounds(cursor) {
            self.optional |= bounds.as_deref() == Some("0:1");
            self.counted = true;
        }
        while let Some(aggregate) = Aggregate::read(cursor) {
            self.aggregates.push(aggregate);
        }
    }

    /// Adds a cardinality that has a column of its own.
    pub fn add(&mut self, cardinality: Notation) {
        self.optional |= cardinality.optional;
        self.counted |= cardinality.counted;
        self.aggregates.extend(cardinality.aggregates);
    }

    /// Whether an entity can declare an attribute so. It cannot leave out the bounds of an array.
    pub fn is_declarable(&self) -> bool {
        self.aggregates.iter().all(|aggregate| aggregate.kind != "ARRAY" || aggregate.bounds.is_some())
    }

    /// Whether a table that writes `self` agrees with a schema that declares `declared`.
    /// Tables may leave out UNIQUE, widths and the inner levels of a nested aggregate.
    pub fn agrees_with(&self, declared: &Notation) -> bool {
        let same = |(a, b): (&Aggregate, &Aggregate)| {
            a.kind == b.kind && (a.bounds == b.bounds || a.bounds.is_none() || b.bounds.is_none())
        };
        self.base.eq_ignore_ascii_case(&declared.base)
            && self.aggregates.is_empty() == declared.aggregates.is_empty()
            && self.aggregates.len() <= declared.aggregates.len()
            && self.aggregates.iter().zip(&declared.aggregates).all(same)
    }
}

/// The type in EXPRESS, without OPTIONAL and FOR.
impl fmt::Display for Notation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for aggregate in &self.aggregates {
            write!(f, "{} ", aggregate.kind)?;
            if let Some(bounds) = &aggregate.bounds {
                write!(f, "[{bounds}] ")?;
            }
            f.write_str(if aggregate.unique { "OF UNIQUE " } else { "OF " })?;
        }
        f.write_str(&self.base)
    }
}

impl Aggregate {
    fn read(cursor: &mut Cursor) -> Option<Self> {
        let mut ahead = *cursor;
        let word = ahead.identifier()?;
        let &(short, kind) =
            AGGREGATES.iter().find(|(short, long)| word == *short || word.eq_ignore_ascii_case(long))?;
        let bounds = read_bounds(&mut ahead);
        let mut unique = false;
        if word == short {
            bounds.as_ref()?;
        } else {
            // In lower case, and with no bounds, this is prose: "Set of things".
            ((word == kind || bounds.is_some()) && ahead.keyword("OF")).then_some(())?;
            ahead.keyword("OPTIONAL");
            unique = ahead.keyword("UNIQUE");
        }
        *cursor = ahead;
        Some(Aggregate { kind, bounds: bounds.flatten(), unique })
    }
}

/// Reads `[low:high]`, and gives `low:high` if both are plain.
fn read_bounds(cursor: &mut Cursor) -> Option<Option<String>> {
    const LONGEST: usize = 80;
    let inside = cursor.0.trim_start().strip_prefix('[')?;
    let end = inside.bytes().take(LONGEST).position(|byte| byte == b']')?;
    let (low, high) = inside[..end].split_once(':')?;
    let (low, high) = (low.trim(), high.trim());
    cursor.0 = &inside[end + 1..];
    let plain = low.parse::<i64>().is_ok() && (high == "?" || high.parse::<i64>().is_ok());
    Some(plain.then(|| format!("{low}:{high}")))
}
