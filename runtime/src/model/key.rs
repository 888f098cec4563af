//! References to instances that do not borrow their model.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use crate::Instance;

/// Stands for an instance of `E` while its model is edited. It means nothing to any other model, but for
/// clones that are made later.
///
/// In a signature, write the entity with `'static`:
///
/// ```text
/// fn add_wall(model: &mut Model) -> Result<Key<IfcWall<'static>>, Error>
/// ```
///
/// An entity's type has a lifetime because its handles borrow a model. A key borrows nothing, but if the lifetime is
/// left out, Rust takes it from `model`, and the model then stays borrowed for as long as the key is in use.
pub struct Key<E> {
    pub(crate) model: u64,
    pub(crate) index: u32,
    entity: PhantomData<fn() -> E>,
}

/// A key to an instance of any entity.
pub type UntypedKey = Key<Instance<'static>>;

impl<E> Key<E> {
    pub(crate) fn new(model: u64, index: u32) -> Self {
        Self { model, index, entity: PhantomData }
    }

    pub(crate) fn cast<T>(self) -> Key<T> {
        Key::new(self.model, self.index)
    }

    /// The same key, without its entity.
    pub fn untyped(self) -> UntypedKey {
        self.cast()
    }
}

// Written out because deriving would ask the same of `E`.
impl<E> Clone for Key<E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Key<E> {}

impl<E> PartialEq for Key<E> {
    fn eq(&self, other: &Self) -> bool {
        (self.model, self.index) == (other.model, other.index)
    }
}

impl<E> Eq for Key<E> {}

impl<E> PartialOrd for Key<E> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<E> Ord for Key<E> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.model, self.index).cmp(&(other.model, other.index))
    }
}

impl<E> Hash for Key<E> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.model, self.index).hash(state);
    }
}

impl<E> fmt::Debug for Key<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Key").field("model", &self.model).field("index", &self.index).finish()
    }
}
