//! What a parameter of a facet accepts: one value, or a restriction of XML Schema.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::scalar::{Scalar, loose_key};
use crate::patterns::Pattern;

/// Two reals are equal within this much of the wanted one, plus this much.
const TOLERANCE: f64 = 1e-6;
/// What reading and converting decimal numbers may lose, relative to their size.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A value must meet every part that is there.
#[derive(Default)]
pub(super) struct Constraint {
    /// Where it stands in the file.
    pub offset: usize,
    /// What it accepts, to follow "be": `one of REI 60, REI 90`.
    pub words: String,
    pub choices: Option<Choices>,
    /// Alternatives.
    pub patterns: Vec<Pattern>,
    pub bounds: Vec<Bound>,
    pub lengths: Vec<RangeInclusive<usize>>,
    pub total_digits: Option<usize>,
    pub fraction_digits: Option<usize>,
}

/// Values in each way that they can be read, since the model's value decides which is meant.
pub(super) struct Choices {
    pub written: Vec<String>,
    texts: FxHashSet<String>,
    /// Positions in `written`, by [`loose_key`].
    loosely: FxHashMap<u64, usize>,
    integers: FxHashSet<i64>,
    /// In rising order.
    reals: Vec<f64>,
}

pub(super) struct Bound {
    pub limit: Limit,
    /// On which side of the limit a value must be.
    pub side: Ordering,
    pub is_inclusive: bool,
}

pub(super) enum Limit {
    Number(f64),
    /// In seconds.
    Duration(f64),
    /// A date or a time, whose text sorts as it does.
    Moment(String),
}

pub(super) fn number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|it: &f64| it.is_finite())
}

/// `P1DT12H` in seconds, with months and years of average length.
fn duration(text: &str) -> Option<f64> {
    let (sign, text) = text.strip_prefix('-').map_or((1.0, text), |rest| (-1.0, rest));
    let text = text.strip_prefix('P').filter(|it| !it.is_empty())?;
    let (days, hours) = text.split_once('T').unwrap_or((text, ""));
    let sum = |mut rest: &str, units: &[(char, f64)]| {
        let mut seconds = 0.0;
        for &(letter, length) in units {
            if let Some((count, after)) = rest.split_once(letter) {
                (seconds, rest) = (seconds + number(count)? * length, after);
            }
        }
        rest.is_empty().then_some(seconds)
    };
    let days = sum(days, &[('Y', 31_556_952.0), ('M', 2_629_746.0), ('W', 604_800.0), ('D', 86_400.0)])?;
    Some(sign * (days + sum(hours, &[('H', 3600.0), ('M', 60.0), ('S', 1.0)])?))
}

/// `2024-05-01`, `12:30:00` or both, without a time zone.
fn moment(text: &str) -> Option<&str> {
    let shape: String = text.chars().take(19).map(|it| if it.is_ascii_digit() { '0' } else { it }).collect();
    let form = ["0000-00-00T00:00:00", "0000-00-00", "00:00:00"].into_iter().find(|form| shape.starts_with(form))?;
    Some(&text[..form.len()])
}

impl Limit {
    pub fn new(text: &str) -> Option<Self> {
        let moment = || moment(text).map(|it| Self::Moment(it.to_owned()));
        number(text).map(Self::Number).or_else(|| duration(text).map(Self::Duration)).or_else(moment)
    }

    /// Ranges have no tolerance, beyond what converting a unit has lost.
    fn order(&self, value: Scalar<'_>) -> Option<Ordering> {
        match (value, self) {
            (Scalar::Integer(own), Self::Number(limit)) => (own as f64).partial_cmp(limit),
            (Scalar::Real { si, written }, Self::Number(limit)) => {
                let is_same = si != written && (si - limit).abs() <= ROUNDING * limit.abs();
                if is_same { Some(Ordering::Equal) } else { si.partial_cmp(limit) }
            }
            (Scalar::Text(text), Self::Number(limit)) => number(text)?.partial_cmp(limit),
            (Scalar::Text(text), Self::Duration(limit)) => duration(text)?.partial_cmp(limit),
            (Scalar::Text(text), Self::Moment(limit)) => moment(text)?
                .get(..limit.len())
                .filter(|own| own.find(':') == limit.find(':'))
                .map(|own| own.cmp(limit)),
            _ => None,
        }
    }
}

impl Choices {
    pub fn new(written: Vec<String>) -> Self {
        let mut reals: Vec<_> = written.iter().filter_map(|it| number(it)).collect();
        reals.sort_by(f64::total_cmp);
        Self {
            texts: written.iter().cloned().collect(),
            loosely: written.iter().enumerate().map(|(at, it)| (loose_key(it), at)).collect(),
            integers: written.iter().filter_map(|it| it.trim().parse().ok()).collect(),
            reals,
            written,
        }
    }

    fn have(&self, value: Scalar<'_>) -> bool {
        match value {
            Scalar::Text(text) => self.texts.contains(text),
            Scalar::Boolean(true) => self.texts.contains("true") || self.texts.contains("1"),
            Scalar::Boolean(false) => self.texts.contains("false") || self.texts.contains("0"),
            Scalar::Integer(number) => self.integers.contains(&number),
            Scalar::Real { si, .. } => {
                let above = self.reals.partition_point(|&it| it < si);
                let is_close = |wanted: &f64| {
                    let reach = (wanted.abs() + 1.0) * TOLERANCE;
                    (si - wanted).abs() <= reach + ROUNDING * (wanted.abs() + reach)
                };
                self.reals[above.saturating_sub(1)..].iter().take(2).any(is_close)
            }
            Scalar::Opaque(_) => false,
        }
    }
}

impl Constraint {
    pub fn accepts(&self, value: Scalar<'_>) -> bool {
        let text = if let Scalar::Text(text) = value { Some(text) } else { None };
        let is_within = |bound: &Bound| {
            bound.limit.order(value).is_some_and(|it| it == bound.side || bound.is_inclusive && it.is_eq())
        };
        !matches!(value, Scalar::Opaque(_))
            && self.choices.as_ref().is_none_or(|it| it.have(value))
            && (self.patterns.is_empty() || text.is_some_and(|text| self.patterns.iter().any(|it| it.is_match(text))))
            && self.bounds.iter().all(is_within)
            && self.lengths.iter().all(|range| text.is_some_and(|it| range.contains(&it.chars().count())))
            && (self.total_digits.or(self.fraction_digits).is_none() || self.accepts_digits(value))
    }

    pub fn accepts_text(&self, text: &str) -> bool {
        self.accepts(Scalar::Text(text))
    }

    fn accepts_digits(&self, value: Scalar<'_>) -> bool {
        let number = match value {
            Scalar::Integer(number) => Some(number as f64),
            Scalar::Real { si, .. } => number(&format!("{si:.14e}")),
            Scalar::Text(text) => number(text),
            _ => None,
        };
        number.map(|it| it.abs().to_string()).is_some_and(|digits| {
            let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
            self.total_digits.is_none_or(|most| whole.trim_start_matches('0').len() + fraction.len() <= most)
                && self.fraction_digits.is_none_or(|most| fraction.len() <= most)
        })
    }

    /// The values that it lists, if it does.
    pub fn written(&self) -> &[String] {
        self.choices.as_ref().map_or(&[], |it| &it.written)
    }

    /// The one text that it accepts, if it lists only one.
    pub fn only(&self) -> Option<&str> {
        if let [only] = self.written() { Some(only) } else { None }
    }

    /// How a text that it refuses differs from one that it would accept, if only slightly.
    pub fn slip(&self, text: &str) -> Option<&'static str> {
        const CASE: &str = "the letter case differs";
        const SPACING: &str = "the spacing differs";
        if let Some(choices) = &self.choices {
            let near = &choices.written[*choices.loosely.get(&loose_key(text))?];
            return (near != text).then(|| if near.to_lowercase() == text.to_lowercase() { CASE } else { SPACING });
        }
        let variants = [(text.to_uppercase(), CASE), (text.to_lowercase(), CASE), (text.trim().to_owned(), SPACING)];
        variants.into_iter().find(|(variant, _)| variant != text && self.accepts_text(variant)).map(|it| it.1)
    }

    /// Why one of these values nearly passes, in brackets; or nothing.
    pub fn near_miss<'a>(&self, values: impl IntoIterator<Item = Scalar<'a>>) -> String {
        let is_written = |wanted: &str| self.written().iter().take(4).any(|it| it.trim().eq_ignore_ascii_case(wanted));
        let reason = |value| match value {
            Scalar::Text(text) => self.slip(text),
            Scalar::Boolean(truth) => is_written(&truth.to_string()).then_some("an IDS writes it in lower case"),
            Scalar::Opaque(_) => Some("an IDS cannot compare such a value"),
            _ if !self.patterns.is_empty() => Some("a pattern matches no number"),
            Scalar::Integer(whole) => {
                let real = Scalar::Real { si: whole as f64, written: whole as f64 };
                self.accepts(real).then_some("an IDS writes an integer without a decimal point")
            }
            Scalar::Real { si, written } => self
                .accepts(Scalar::Real { si: written, written })
                .then_some("that holds in the model's own unit, but an IDS is in SI units")
                .or_else(|| {
                    let scaled = [si * 1000.0, si / 1000.0].map(|si| Scalar::Real { si, written });
                    (self.bounds.len() != 1 && scaled.into_iter().any(|it| self.accepts(it)))
                        .then_some("it is off by a factor of 1000, so perhaps it is in another unit")
                }),
        };
        let refused = values.into_iter().filter(|&it| !self.accepts(it));
        refused.filter_map(reason).map(|it| format!(" ({it})")).next().unwrap_or_default()
    }

    /// For a parameter that names something: the name, or what it must be.
    pub fn as_name(&self) -> String {
        self.only().map_or_else(|| format!("(a name that is {})", self.words), crate::document::excerpt)
    }
}
