//! Work shared between threads.

use std::num::NonZeroUsize;

use express_system::{Workers, cores};

/// The number of threads to use unless told: `EXPRESS_THREADS`, or else one for each core.
pub(crate) fn default_threads() -> usize {
    let asked = std::env::var("EXPRESS_THREADS").ok().and_then(|text| text.parse().ok());
    asked.map_or_else(cores, NonZeroUsize::get)
}

/// Hands out `jobs` in order to at most `threads` workers, the calling thread among them,
/// and returns what each worker made of its share.
pub(crate) fn share<J, R: Send>(
    threads: usize,
    jobs: impl ExactSizeIterator<Item = J> + Send,
    worker: impl Fn(&mut dyn Iterator<Item = J>) -> R + Sync,
) -> Vec<R> {
    Workers::new(threads).share(jobs, worker)
}
