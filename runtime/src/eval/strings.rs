//! Strings and binaries. Indices and lengths count characters or bits.

use super::heap::Heap;
use super::value::{Extent, Repr, Tag};
use super::{Context, Value, format, like};
use crate::Logical;

impl Context<'_> {
    /// A STRING.
    pub fn string(&self, text: &str) -> Value {
        self.new_text(text).map_or(Value::INDETERMINATE, |extent| Value(Repr::String(Tag::NONE, extent)))
    }

    /// A BINARY, from the characters `0` and `1`.
    pub fn binary(&self, bits: &str) -> Value {
        self.new_text(bits).map_or(Value::INDETERMINATE, |extent| Value(Repr::Binary(Tag::NONE, extent)))
    }

    #[inline]
    fn new_text(&self, text: &str) -> Option<Extent> {
        self.spend(text.len() / size_of::<Value>()).then(|| self.heap.borrow_mut().add_text(text))
    }

    /// A new value of the same kind as `like`.
    fn text_like(&self, like: Value, text: &str) -> Value {
        if let Repr::Binary(..) = like.0 { self.binary(text) } else { self.string(text) }
    }

    /// The UTF-8 of a string, or the digits of a binary.
    #[inline]
    pub(super) fn text<'a>(&'a self, heap: &'a Heap, value: Value) -> Option<&'a [u8]> {
        match value.0 {
            Repr::StoredString(_, word) => Some(word.bytes(&self.model.segment.text)),
            Repr::String(_, extent) | Repr::Binary(_, extent) => {
                Some(&heap.text.as_bytes()[extent.start as usize..extent.end as usize])
            }
            Repr::TypeName(index) => Some(self.tables.type_names[index as usize].as_bytes()),
            _ => None,
        }
    }

    pub(super) fn owned_text(&self, value: Value) -> Option<String> {
        let text = String::from_utf8_lossy(self.text(&self.heap.borrow(), value)?).into_owned();
        self.spend(text.len() / size_of::<Value>()).then_some(text)
    }

    pub(super) fn concatenate(&self, left: Value, right: Value) -> Value {
        let joined = self.owned_text(left).zip(self.owned_text(right)).map(|(a, b)| a + &b);
        joined.map_or(Value::INDETERMINATE, |text| self.text_like(left, &text))
    }

    /// The text before `value[first:last]`, that part, and the text after it.
    fn split(&self, value: Value, first: Value, last: Value) -> Option<[String; 3]> {
        let mut text = self.owned_text(value)?;
        let [first, last] = [first, last].map(|index| usize::try_from(index.as_integer()?).ok());
        let offset = |count: usize| text.char_indices().map(|(offset, _)| offset).chain([text.len()]).nth(count);
        let (start, end) = (offset(first?.checked_sub(1)?)?, offset(last?).filter(|_| first <= last)?);
        let after = text.split_off(end);
        let part = text.split_off(start);
        Some([text, part, after])
    }

    /// `value[first:last]`
    pub fn range(&self, value: Value, first: Value, last: Value) -> Value {
        self.split(value, first, last).map_or(Value::INDETERMINATE, |[_, part, _]| self.text_like(value, &part))
    }

    /// `value` with `new` in place of `value[first:last]`.
    pub(super) fn with_range(&self, value: Value, first: Value, last: Value, new: Value) -> Value {
        let text = self
            .split(value, first, last)
            .zip(self.owned_text(new))
            .map(|([before, _, after], new)| before + &new + &after);
        text.map_or(Value::INDETERMINATE, |text| self.text_like(value, &text))
    }

    /// `LENGTH`
    pub fn length(&self, value: Value) -> Value {
        let is_first_byte = |byte: &&u8| **byte & 0xC0 != 0x80;
        Value::optional_integer(
            self.text(&self.heap.borrow(), value).map(|text| text.iter().filter(is_first_byte).count() as i64),
        )
    }

    /// `BLENGTH`
    pub fn blength(&self, value: Value) -> Value {
        self.length(value)
    }

    /// `text LIKE pattern`
    pub fn like(&self, text: Value, pattern: Value) -> Logical {
        match (self.owned_text(text), self.owned_text(pattern)) {
            (Some(text), Some(pattern)) if self.spend(text.len().saturating_mul(pattern.len()) / 64) => {
                like::matches(&text, &pattern).into()
            }
            _ => Logical::Unknown,
        }
    }

    /// `FORMAT`
    pub fn format(&self, number: Value, command: Value) -> Value {
        let integer = number.as_integer().filter(|_| matches!(number.0, Repr::Integer(..)));
        let text = number
            .as_real()
            .zip(self.owned_text(command))
            .and_then(|(number, it)| format::format(number, integer, &it));
        text.map_or(Value::INDETERMINATE, |text| self.string(&text))
    }

    /// `VALUE`: the number that a string spells as an EXPRESS literal with or without a sign, or `?`.
    pub fn value(&self, text: Value) -> Value {
        let text = self.owned_text(text).unwrap_or_default();
        let text = text.trim_matches(' ');
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        // A literal has digits before its point, and a point before its exponent.
        let whole = unsigned.split('.').next().unwrap_or_default();
        let is_literal = !whole.is_empty() && whole.bytes().all(|byte| byte.is_ascii_digit());
        let real = || text.parse().ok().filter(|_| is_literal).map(Value::real);
        text.parse().ok().map(Value::integer).or_else(real).unwrap_or(Value::INDETERMINATE)
    }
}
