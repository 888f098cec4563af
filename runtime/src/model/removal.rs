//! Removing an instance, alone or with what only it used.

use rustc_hash::FxHashSet;

use super::{Instance, UntypedModel};
use crate::schema::{AttributeId, ShapeId};
use crate::text::some_of;
use crate::{ErrorKind, Key, Result, UntypedKey};

impl UntypedModel {
    /// Removes an instance, unless another refers to it. An anchor does, and a broken record if the name is in its text.
    pub fn remove<E>(&mut self, key: Key<E>) -> Result<()> {
        self.remove_deep_all([key.untyped()], |_| true).map(drop)
    }

    /// Removes an instance and all that only it refers to, at any depth, and returns how many went.
    /// It is refused if an instance that stays refers to it.
    pub fn remove_deep<E>(&mut self, key: Key<E>) -> Result<usize> {
        self.remove_deep_all([key.untyped()], |_| false)
    }

    /// The same for several instances, which may refer to each other. Of what they use, those that `spare` picks stay.
    pub fn remove_deep_all(
        &mut self,
        keys: impl IntoIterator<Item = UntypedKey>,
        spare: impl Fn(Instance<'_>) -> bool,
    ) -> Result<usize> {
        let roots = keys.into_iter().map(|key| Ok(self.resolve(key)?.index)).collect::<Result<Vec<_>>>()?;
        let is_root: FxHashSet<_> = roots.iter().copied().collect();
        let reached = self.reachable(roots.iter().copied(), |it| is_root.contains(&it.index) || !spare(it));
        let mut going: FxHashSet<_> = reached.iter().copied().collect();

        // What is used from outside stays, and so does all that it refers to. Counting users would keep cycles.
        let is_held =
            |&index: &u32| self.anchor_of(index).is_some() || self.users(index).any(|user| !going.contains(&user));
        let held = reached.iter().copied().filter(is_held);
        for index in self.reachable(held, |it| going.contains(&it.index) && !is_root.contains(&it.index)) {
            going.remove(&index);
        }
        roots.iter().try_for_each(|&root| self.check_unused(root, &going))?;
        reached.into_iter().filter(|index| going.contains(index)).for_each(|index| self.discard(index));
        Ok(going.len())
    }

    fn check_unused(&self, index: u32, going: &FxHashSet<u32>) -> Result<()> {
        let mut users: Vec<_> = self.users(index).filter(|user| !going.contains(user)).collect();
        users.sort_unstable();
        users.dedup();
        let anchor = self.anchor_of(index).map(|anchor| format!("the anchor {anchor}"));
        let count = users.len() + usize::from(anchor.is_some());
        if count == 0 {
            return Ok(());
        }
        let names = users.iter().map(|&user| format!("{:?}", self.at(user)));
        let message = format!("it is still used by {}", some_of(anchor.into_iter().chain(names), count));
        Err(self.at(index).error(ErrorKind::InUse, AttributeId::UNKNOWN, &message))
    }

    /// The instances that refer to one, or seem to, some more than once.
    fn users(&self, index: u32) -> impl Iterator<Item = u32> {
        let mentions = self.names.mentions(self.name_of(index)).iter().copied();
        let broken = mentions.filter(|&user| self.row(user).1.shape == ShapeId::BROKEN);
        self.uses(index).map(|(_, user)| user).chain(broken)
    }

    /// The instances that `roots` are or lead to through instances that `follow` accepts, each once.
    pub(super) fn reachable(
        &self,
        roots: impl IntoIterator<Item = u32>,
        follow: impl Fn(Instance<'_>) -> bool,
    ) -> Vec<u32> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut waiting: Vec<_> = roots.into_iter().collect();
        while let Some(index) = waiting.pop() {
            if seen.insert(index) && follow(self.at(index)) {
                found.push(index);
                self.for_each_reference(index, |_, target| waiting.push(target));
            }
        }
        found
    }
}
