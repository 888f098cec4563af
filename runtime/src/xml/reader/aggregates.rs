//! Aggregates, whose levels XML flattens into one run of words or elements.

use std::ops::Range;

use super::{Reader, with_stack};
use crate::schema::{AggregateKind, AggregateType, TypeId, TypeKind};
use crate::xml::cursor::Element;
use crate::xml::{Fault, levels, sizes};

/// The largest array whose missing members are filled in.
const LARGEST_SPARSE: i64 = 1 << 12;

/// A member of an innermost aggregate, and its `pos`.
pub(super) struct Item<'x> {
    text: Range<usize>,
    position: Option<&'x str>,
}

fn numbers(text: &str) -> Option<Vec<i64>> {
    text.split_ascii_whitespace().map(|word| word.parse().ok()).collect()
}

impl<'x, 's> Reader<'x, 's> {
    pub(super) fn aggregate_of_words(&mut self, text: &str, ty: TypeId, element: &Element<'x>) {
        let levels = levels(self.tables, ty, true);
        let (depth, leaf) = levels.clone().fold((0, ty), |(depth, _), level| (depth + 1, level.member));
        // A type that is an aggregate of itself has no words.
        let leaf = Some(leaf).filter(|&leaf| !matches!(self.tables[leaf].kind, TypeKind::Aggregate(_)));
        let (start, first) = (self.out.len(), self.items.len());
        self.out.push('(');
        for (index, word) in text.split_ascii_whitespace().enumerate() {
            self.out.push_str(if index == 0 { "" } else { "," });
            let item = self.out.len();
            self.text(word, leaf, element);
            self.items.extend((depth > 1).then_some(Item { text: item..self.out.len(), position: None }));
        }
        self.out.push(')');
        if self.items.len() > first {
            self.arrange(start, first, &levels.collect::<Vec<_>>(), element);
        }
    }

    pub(super) fn aggregate_of_elements(&mut self, element: &Element<'x>, ty: TypeId) {
        let levels = levels(self.tables, ty, false);
        let (Some(outer), Some(inner)) = (levels.clone().next(), levels.clone().last()) else { return };
        let is_flat = std::ptr::eq(outer, inner);
        let (start, first) = (self.out.len(), self.items.len());
        let (mut next, mut has_rows, mut is_ordered, mut last) = (element.first_child, false, true, i64::MIN);
        self.out.push('(');
        while let Some(tag) = next {
            self.out.push_str(if self.items.len() == first { "" } else { "," });
            let (item, child) = (self.out.len(), self.cursor.open(tag));
            let position = child.position;
            let is_number = matches!(self.tables[inner.member].kind, TypeKind::Integer | TypeKind::Real);
            let has_words = || is_number && child.text.split_ascii_whitespace().nth(1).is_some();
            if !is_flat && (tag.name.starts_with("Seq-") || has_words()) {
                has_rows = true;
                with_stack(|| self.content(child, Some(outer.member)));
            } else {
                self.member(child, Some(inner.member));
            }
            if let Some(index) = position.and_then(|text| text.parse().ok()) {
                (is_ordered, last) = (is_ordered && last <= index, index);
            }
            self.items.push(Item { text: item..self.out.len(), position });
            next = self.cursor.next_child();
        }
        self.out.push(')');
        if !is_flat && !has_rows {
            self.arrange(start, first, &levels.collect::<Vec<_>>(), element);
        } else if !is_ordered || outer.optional {
            self.arrange(start, first, &[outer], element);
        }
        self.items.truncate(first);
    }

    /// Writes the aggregate at `start` anew, with the items from `first` on in their order and their inner aggregates.
    fn arrange(&mut self, start: usize, first: usize, levels: &[&AggregateType], element: &Element<'x>) {
        let (items, flat) = (self.items.split_off(first), self.out.split_off(start));
        let text = |item: &Item<'_>| &flat[item.text.start - start..item.text.end - start];
        let depth = levels.len();
        let positioned =
            items.iter().map(|item| Some((numbers(item.position?).filter(|it| it.len() == depth)?, text(item))));
        if let Some(mut positioned) = positioned.collect::<Option<Vec<_>>>() {
            positioned.sort_by(|a, b| a.0.cmp(&b.0));
            fill_gaps(&mut positioned, levels);
            let closed = |index: usize| {
                let (before, now) = (&positioned[index - 1].0, &positioned[index].0);
                (0..depth - 1).position(|level| before[level] != now[level]).map_or(0, |level| depth - 1 - level)
            };
            return write_nested(positioned.iter().map(|(_, text)| *text), depth, closed, &mut self.out);
        }
        let stated = element.array_size.and_then(numbers).filter(|sizes| sizes.len() == depth);
        let size = |level: usize| match (&stated, sizes(levels[level])) {
            (Some(stated), _) if stated[level] > 0 => Some(stated[level] as usize),
            (_, (least @ 1.., Some(most))) if least == most => Some(most as usize),
            _ => None,
        };
        // How many items each inner aggregate holds, from the innermost out.
        let spans: Vec<_> = (1..depth)
            .rev()
            .map_while(size)
            .scan(1_usize, |span, size| {
                *span = span.saturating_mul(size);
                Some(*span)
            })
            .collect();
        if spans.len() < depth - 1 {
            let message = "neither `pos` nor `arraySize` tells the inner aggregates apart, so they were read as one";
            self.cursor.remark(Fault::Irregular, element.offset, message.to_owned());
        }
        let closed = |index: usize| spans.iter().take_while(|&&span| index.is_multiple_of(span)).count();
        write_nested(items.iter().map(text), depth, closed, &mut self.out);
    }
}

/// An ARRAY OF OPTIONAL may leave members out, and give the others their indices.
fn fill_gaps(items: &mut Vec<(Vec<i64>, &str)>, levels: &[&AggregateType]) {
    let [array @ AggregateType { kind: AggregateKind::Array, optional: true, .. }] = levels else { return };
    let (Some(low), (size @ ..=LARGEST_SPARSE, Some(_))) = (array.low.constant(), sizes(array)) else { return };
    let indices = low..low.saturating_add(size);
    if (items.len() as i64) < size && items.iter().all(|(index, _)| indices.contains(&index[0])) {
        let missing: Vec<_> =
            indices.filter(|&index| items.binary_search_by_key(&index, |it| it.0[0]).is_err()).collect();
        items.extend(missing.into_iter().map(|index| (vec![index], "$")));
        items.sort_by_key(|(index, _)| index[0]);
    }
}

/// `closed` says how many inner aggregates end before an item.
fn write_nested<'a>(
    items: impl Iterator<Item = &'a str>,
    depth: usize,
    closed: impl Fn(usize) -> usize,
    out: &mut String,
) {
    out.extend(std::iter::repeat_n('(', depth));
    for (index, item) in items.enumerate() {
        if index > 0 {
            let count = closed(index);
            out.extend(std::iter::repeat_n(')', count).chain([',']).chain(std::iter::repeat_n('(', count)));
        }
        out.push_str(item);
    }
    out.extend(std::iter::repeat_n(')', depth));
}
