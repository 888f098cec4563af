//! BINARY values.

use std::fmt;

/// A sequence of bits. It prints as Part 21 writes it, without the quotes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Binary(Vec<bool>);

impl Binary {
    /// The bits of `bytes`, the most significant of each first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1 == 1)).collect()
    }

    /// The bits as bytes, with zeros in front to fill the first.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.groups(8).collect()
    }

    /// The bits, from the first.
    pub fn bits(&self) -> impl ExactSizeIterator<Item = bool> {
        self.0.iter().copied()
    }

    /// The number of bits.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no bits.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn groups(&self, size: usize) -> impl Iterator<Item = u8> {
        self.0.rchunks(size).rev().map(|bits| bits.iter().fold(0, |value, &bit| value << 1 | u8::from(bit)))
    }

    /// Whether `token` is a count of unused bits, then hexadecimal digits that have at least as many.
    pub(super) fn is_token(token: &[u8]) -> bool {
        matches!(token, [b'0', ..] | [b'1'..=b'3', _, ..]) && token.iter().all(u8::is_ascii_hexdigit)
    }

    /// The bits of a token that [`is_token`](Self::is_token) accepts, once its line breaks are gone.
    pub(crate) fn bits_of_token(token: &[u8]) -> impl Iterator<Item = bool> {
        let mut digits =
            super::joined(token).into_owned().into_iter().filter_map(|digit| char::from(digit).to_digit(16));
        let unused = digits.next().unwrap_or(0) as usize;
        digits.flat_map(|digit| (0..4).rev().map(move |bit| digit >> bit & 1 == 1)).skip(unused)
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        Self(bits.into_iter().collect())
    }
}

impl fmt::Display for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.len().wrapping_neg() % 4)?;
        self.groups(4).try_for_each(|digit| write!(f, "{digit:X}"))
    }
}
