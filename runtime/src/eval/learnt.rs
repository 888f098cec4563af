//! What evaluations have worked out about a model, kept from one call of the API to the next.
//!
//! Validation has one context for each thread. A program that asks each instance for a derived attribute has one for
//! each call, which would otherwise walk the same graph every time.

use std::sync::{Mutex, PoisonError};

use super::Context;
use super::calls::Memory;
use super::general::Kept;
use super::heap::Lasting;
use crate::UntypedModel;

struct Learnt {
    lasting: Lasting,
    memory: Memory,
    other_memory: Memory,
    kept: Kept,
}

/// One for each thread that has evaluated at the same time. An edit drops them with the model's other memos.
#[derive(Default)]
struct Spare(Mutex<Vec<Learnt>>);

impl<'m> Context<'m> {
    /// Runs `work` in a context that knows what earlier ones found out.
    pub(crate) fn resume<T>(model: &'m UntypedModel, work: impl FnOnce(&Self) -> T) -> T {
        let spare = || model.computed.memo(Spare::default).0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut cx = Self::new(model);
        let learnt = spare().pop();
        if let Some(Learnt { lasting, memory, other_memory, kept }) = learnt {
            cx.heap.get_mut().lasting = lasting;
            (cx.memory, cx.other_memory, cx.kept) = (memory.into(), other_memory.into(), kept.into());
        }
        let result = work(&cx);
        let lasting = std::mem::take(&mut cx.heap.get_mut().lasting);
        spare().push(Learnt {
            lasting,
            memory: cx.memory.take(),
            other_memory: cx.other_memory.take(),
            kept: cx.kept.take(),
        });
        result
    }
}
