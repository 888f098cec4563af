//! A model's identity, and copies of a model.

use std::sync::atomic::{AtomicU64, Ordering};

use super::UntypedModel;
use crate::Key;

/// A number that no other model has.
pub(super) fn new_identity() -> u64 {
    static MODELS: AtomicU64 = AtomicU64::new(0);

    MODELS.fetch_add(1, Ordering::Relaxed)
}

/// An independent model with the same instances and edits. The keys that the original has so far work in both.
impl Clone for UntypedModel {
    fn clone(&self) -> Self {
        Self {
            schema: self.schema.clone(),
            identity: new_identity(),
            ancestors: [&self.ancestors[..], &[(self.identity, self.records.rows.len() as u32)]].concat(),
            file: self.file.clone(),
            segment: self.segment.clone(),
            records: self.records.clone(),
            shapes: self.shapes.copy(self.tables()),
            inverse: self.inverse.clone(),
            census: self.census.clone(),
            names: self.names.clone(),
            header: self.header.clone(),
            layout: self.layout.clone(),
            earlier: self.earlier.clone(),
            conventions: self.conventions.clone(),
            unfollowed: self.unfollowed.clone(),
            notes: self.notes.clone(),
            original: self.original.clone(),
            edits: self.edits.clone(),
            computed: Default::default(),
            lookups: Default::default(),
            lines: Default::default(),
            threads: self.threads,
        }
    }
}

impl UntypedModel {
    /// Whether a key is this model's, or to an instance that it was cloned with.
    pub(super) fn knows<E>(&self, key: Key<E>) -> bool {
        key.model == self.identity
            || self.ancestors.iter().any(|&(model, count)| key.model == model && key.index < count)
    }
}
