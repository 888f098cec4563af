//! The direct parts of one assembly.
//!
//! A file may state a part by a usage, by a mapped item, or by both. Here the two are paired, so that it counts once.

use std::collections::VecDeque;

use express_runtime::{Instance, Result};
use rustc_hash::FxHashMap;

use crate::names::*;
use crate::records::Record;
use crate::transform::Transform;
use crate::units;

/// One part of an assembly.
pub(crate) struct Link<'m> {
    /// The part's node.
    pub part: usize,
    /// The usage, or else what places the part.
    pub source: Instance<'m>,
    pub quantity: f64,
    /// None if the file does not say where the part is. A fault harms only those who ask.
    pub placement: Option<Result<Transform>>,
    /// The instances by which a style may name this place.
    pub marks: Vec<Instance<'m>>,
}

/// A usage, with each placement that the file gives it.
pub(crate) struct Usage<'m> {
    /// It has no placement yet.
    pub link: Link<'m>,
    pub placements: Vec<Link<'m>>,
    /// The items of the usage's own shape, among which is the mapped item that places it, if one does.
    pub items: Vec<Instance<'m>>,
}

impl<'m> Link<'m> {
    pub fn placed(part: usize, source: Instance<'m>, placement: Result<Transform>) -> Self {
        Self { part, source, quantity: 1.0, placement: Some(placement), marks: vec![source] }
    }

    fn spot(&self) -> Option<(usize, [[i64; 4]; 4])> {
        Some((self.part, self.placement.as_ref()?.as_ref().ok()?.rounded()))
    }
}

/// Whether a usage puts a part directly into an assembly. The others name a part further down, or one that is planned.
pub(crate) fn is_direct(usage: Instance<'_>) -> bool {
    !usage.is_any(&[&HIGHER_USAGE, &PROMISSORY_USAGE, &MULTI_LEVEL_USAGE])
}

/// The number of pieces in a usage. An amount of something, such as two metres of cable, is one piece.
pub(crate) fn quantity(usage: Instance<'_>) -> Result<f64> {
    let of_occurrence = usage.follow(&USAGE_PART)?.try_follow(&OCCURRENCE_QUANTITY)?;
    match usage.try_follow(&USAGE_QUANTITY)?.or(of_occurrence) {
        Some(measure) if units::is_count(measure)? => units::number(measure),
        _ => Ok(1.0),
    }
}

/// The links of the usages, and then those of the mapped items that belong to no usage.
pub(crate) fn paired<'m>(mut usages: Vec<Usage<'m>>, mapped: Vec<Link<'m>>) -> Vec<Link<'m>> {
    let (mut by_item, mut by_spot, mut by_part) = (FxHashMap::default(), Queues::default(), Queues::default());
    for (position, link) in mapped.iter().enumerate() {
        by_item.insert(link.source, position);
        by_spot.entry(link.spot()).or_default().push_back(position);
        by_part.entry(link.part).or_default().push_back(position);
    }
    let mut free: Vec<_> = mapped.into_iter().map(Some).collect();
    for usage in &mut usages {
        // A mapped item that puts the same part in the same spot only says it again.
        for placement in &mut usage.placements {
            let again = placement.spot().and_then(|spot| take(&mut free, by_spot.get_mut(&Some(spot))?));
            placement.marks.extend(again.map(|it| it.source));
        }
        let own = usage.items.iter().filter_map(|item| free[*by_item.get(item)?].take());
        usage.placements.extend(own);
    }
    for usage in usages.iter_mut().filter(|usage| usage.placements.is_empty()) {
        let next = || take(&mut free, by_part.get_mut(&usage.link.part)?);
        usage.placements.extend(std::iter::from_fn(next).take(pieces(usage.link.quantity)));
    }
    usages.into_iter().flat_map(Usage::into_links).chain(free.into_iter().flatten()).collect()
}

type Queues<K> = FxHashMap<K, VecDeque<usize>>;

/// The first of a queue that is still free.
fn take<'m>(free: &mut [Option<Link<'m>>], queue: &mut VecDeque<usize>) -> Option<Link<'m>> {
    std::iter::from_fn(|| queue.pop_front()).find_map(|position| free[position].take())
}

fn pieces(quantity: f64) -> usize {
    (quantity as usize).max(1)
}

impl<'m> Usage<'m> {
    /// Several placements of a usage of several pieces are one for each piece. Any further ones place further
    /// representations of the same piece.
    fn into_links(mut self) -> Vec<Link<'m>> {
        let Link { part, source, quantity, .. } = self.link;
        self.placements.truncate(pieces(quantity));
        let each = if self.placements.len() == 1 { quantity } else { 1.0 };
        let rest = quantity - each * self.placements.len() as f64;
        let placed = |it: Link<'m>| {
            let marks = [&it.marks[..], &self.link.marks].concat();
            Link { part, source, quantity: each, placement: it.placement, marks }
        };
        let mut links: Vec<_> = self.placements.into_iter().map(placed).collect();
        if links.is_empty() || rest > 0.0 {
            links.push(Link { quantity: rest, ..self.link });
        }
        links
    }
}
