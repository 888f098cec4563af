//! Numbers to and from their text.

use super::joined;

#[inline]
pub(super) fn parse<T: std::str::FromStr>(bytes: &[u8]) -> Option<T> {
    let parse = |bytes| str::from_utf8(bytes).ok()?.parse().ok();
    parse(bytes).or_else(|| str::from_utf8(&joined(bytes)).ok()?.parse().ok())
}

/// A real of at most 15 digits and no exponent. Its digits and their scale are both exact, so one division rounds right.
#[inline]
pub(super) fn short_real(token: &[u8]) -> Option<f64> {
    let unsigned = token.strip_prefix(b"-").unwrap_or(token);
    if unsigned.len() > 16 {
        return None;
    }
    let (mut digits, mut scale, mut step) = (0i64, 1i64, 1);
    for &byte in unsigned {
        match byte {
            b'0'..=b'9' => (digits, scale) = (digits * 10 + i64::from(byte - b'0'), scale * step),
            b'.' => step = 10,
            _ => return None,
        }
    }
    let value = digits as f64 / scale as f64;
    Some(if unsigned.len() < token.len() { -value } else { value })
}

/// Writes the shortest digits that read back as the same finite value: `4.`, `0.25`, `1.E-7`.
pub(crate) fn write_real(value: f64, out: &mut String) {
    let positional = value == 0.0 || (1e-4..1e15).contains(&value.abs());
    let text = if positional { value.to_string() } else { format!("{value:E}") };
    let (digits, exponent) = text.split_at(text.find('E').unwrap_or(text.len()));
    out.extend([digits, if digits.contains('.') { "" } else { "." }, exponent]);
}

/// The integer that a real is, if it is one.
#[inline]
pub(crate) fn whole_number(value: f64) -> Option<i64> {
    (value.fract() == 0.0 && value.abs() < i64::MAX as f64).then_some(value as i64)
}
