//! Work on all cores, with results in a fixed order and a stack of known size.

use std::thread::Builder;

use express_system::{Workers, cores, with_stack};

/// Enough for input at every limit in an unoptimised build. Only what is used is ever mapped in.
const STACK_SIZE: usize = 16 << 20;
const MOST_THREADS: usize = 8;
/// Fewer items than this do not pay for a thread.
const ITEMS_PER_THREAD: usize = 64;
const BATCH: usize = 8;

/// Runs `work` on a stack that is deep enough, whatever the caller's is.
pub(crate) fn with_deep_stack<R: Send>(work: impl Fn() -> R + Sync) -> R {
    with_stack(STACK_SIZE, work)
}

/// Applies `work` to each item.
pub(crate) fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let wanted = (items.len() / ITEMS_PER_THREAD).min(MOST_THREADS);
    if wanted < 2 {
        return items.iter().map(work).collect();
    }
    let workers = Workers::new(wanted.min(cores())).stack(STACK_SIZE);
    let batches = workers.map(items.chunks(BATCH), |batch| batch.iter().map(&work).collect::<Vec<_>>());
    let mut results = Vec::with_capacity(items.len());
    results.extend(batches.into_iter().flatten());
    results
}

/// Frees a large value on another thread, so that the caller need not wait for it.
pub(crate) fn drop_later<T: Send + 'static>(value: T, items: usize) {
    if items >= 2 * ITEMS_PER_THREAD {
        // If the thread cannot start, the value is dropped here.
        let _ = Builder::new().stack_size(STACK_SIZE).spawn(move || drop(value));
    }
}
