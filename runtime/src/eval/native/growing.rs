//! A SET that a loop adds to, and does nothing else with.

use super::{Cx, Kind, List, Typed, Value, hand_over};
use crate::eval::heap::Aggregate;
use crate::eval::value::Repr;

/// The size of the filter, in words. Few bits of it are set by the hundred members that a large SET of names has.
const WORDS: usize = 32;
/// Up to this size, the few looks that the filter leaves cost less than an index would.
const SCANNED: u32 = 256;

/// Nothing can see the SET until the loop has ended, so the sums on the way need not be values.
pub struct Growing<'c, T> {
    cx: Cx<'c>,
    /// The SET as it was, until something is added.
    start: Option<List<'c, T>>,
    /// None for `?`.
    set: Option<Aggregate>,
    /// The bit of each member's sketch is set. A value whose bit is not set is new, and need not be looked for.
    filter: [u64; WORDS],
}

impl<'c, T: Typed<'c>> Growing<'c, T> {
    pub(super) fn new(cx: Cx<'c>, start: List<'c, T>) -> Self {
        let set = cx.0.aggregate(start.into()).filter(|it| it.kind == Kind::Set || hand_over(false));
        // As a further user of its members, it keeps others from assigning to them in place.
        set.inspect(|&set| _ = cx.0.aggregate_value(set));
        // Sketching the members that it has would make a loop around this one quadratic.
        let is_empty = set.is_some_and(|it| it.length == 0);
        Self { cx, start: Some(start), set, filter: [if is_empty { 0 } else { u64::MAX }; WORDS] }
    }

    /// `set := set + member`
    #[inline]
    pub fn add(&mut self, member: impl Into<Value>) {
        self.add_value(member.into());
    }

    #[inline]
    fn add_value(&mut self, member: Value) {
        let cx = self.cx.0;
        self.start = None;
        let Some(set) = &mut self.set else { return };
        let Some(sketch) = self.cx.sketch(member) else {
            self.filter.fill(u64::MAX);
            self.set = cx.aggregate(cx.add(cx.aggregate_value(*set), member));
            return;
        };
        let (word, bit) = (&mut self.filter[sketch / 64 % WORDS], 1 << (sketch % 64));
        let found = if *word & bit == 0 { Some(false) } else { cx.scan(*set, member, SCANNED) };
        *word |= bit;
        match found {
            Some(true) => {}
            Some(false) => cx.push(set, member),
            None => cx.add_to(set, member),
        }
    }

    /// The SET with all that has been added. Like any assignment, an addition gives it these bounds.
    pub fn grown(&self, low: impl Into<Value>, high: impl Into<Value>) -> List<'c, T> {
        let (low, high) = (low.into().as_integer(), high.into().as_integer());
        let value = |set| self.cx.0.aggregate_value(Aggregate { low, high, ..set });
        self.start.unwrap_or_else(|| self.cx.cast(self.set.map_or(Value::INDETERMINATE, value)))
    }
}

impl Cx<'_> {
    /// A hash that equal values share, of a stored instance or of a string. Of a string it takes only the length and
    /// both ends, which needs no loop.
    #[inline]
    fn sketch(self, value: Value) -> Option<usize> {
        const ODD: u64 = 0x9E37_79B9_7F4A_7C15;

        let bits = match value.0 {
            Repr::Instance(index) => index.into(),
            Repr::StoredString(..) | Repr::String(..) => {
                let heap = self.0.heap.borrow();
                let text = self.0.text(&heap, value)?;
                match text.first_chunk().zip(text.last_chunk()) {
                    Some((&first, &last)) => {
                        (u64::from_le_bytes(first) ^ text.len() as u64).wrapping_mul(ODD) ^ u64::from_be_bytes(last)
                    }
                    None => text.iter().fold(0, |bits, &byte| bits << 8 | u64::from(byte)),
                }
            }
            _ => return None,
        };
        Some((bits.wrapping_mul(ODD) >> (u64::BITS - (64 * WORDS).ilog2())) as usize)
    }
}
