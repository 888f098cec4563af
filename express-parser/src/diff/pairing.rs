//! Finds which old item is which new one.

use std::collections::{HashMap, VecDeque};
use std::hash::Hash;

#[derive(Clone, Copy)]
pub enum Pair<T> {
    Removed(T),
    Added(T),
    Both(T, T),
}

impl<T: Copy> Pair<T> {
    /// The new item, or the old one if there is no new.
    pub fn latest(&self) -> T {
        let (Self::Removed(item) | Self::Added(item) | Self::Both(_, item)) = *self;
        item
    }

    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Pair<U> {
        match self {
            Self::Removed(old) => Pair::Removed(convert(old)),
            Self::Added(new) => Pair::Added(convert(new)),
            Self::Both(old, new) => Pair::Both(convert(old), convert(new)),
        }
    }
}

/// Pairs items in rounds, each by another key, among those that are still single.
pub struct Pairing<T> {
    old: Vec<Option<T>>,
    new: Vec<Pair<T>>,
}

impl<T: Copy> Pairing<T> {
    pub fn new(old: impl IntoIterator<Item = T>, new: impl IntoIterator<Item = T>) -> Self {
        Self { old: old.into_iter().map(Some).collect(), new: new.into_iter().map(Pair::Added).collect() }
    }

    /// Items that share a key are paired in order.
    pub fn by<K: Eq + Hash>(mut self, key: impl Fn(T) -> K) -> Self {
        let mut single: HashMap<K, VecDeque<&mut Option<T>>> = HashMap::new();
        for place in &mut self.old {
            if let Some(item) = *place {
                single.entry(key(item)).or_default().push_back(place);
            }
        }
        for pair in &mut self.new {
            if let Pair::Added(new) = *pair
                && let Some(old) = single.get_mut(&key(new)).and_then(|queue| queue.pop_front()?.take())
            {
                *pair = Pair::Both(old, new);
            }
        }
        drop(single);
        self
    }

    /// What was removed, in its old order, then the rest in its new order.
    pub fn finish(self) -> Vec<Pair<T>> {
        self.old.into_iter().flatten().map(Pair::Removed).chain(self.new).collect()
    }
}

/// Pairs by name, in any letter case.
pub fn by_name<'a, T: Copy, I: IntoIterator<Item = T>>(old: I, new: I, name: impl Fn(T) -> &'a str) -> Vec<Pair<T>> {
    Pairing::new(old, new).by(|item| name(item).to_ascii_uppercase()).finish()
}
