//! Work shared between threads. Where none can be started, as in a browser, the calling thread does all of it.

use std::panic::resume_unwind;
use std::sync::{Mutex, OnceLock};
use std::thread::{self, Builder, ScopedJoinHandle};

/// How many threads the machine runs at once.
pub fn cores() -> usize {
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
}

/// Runs `work` on a stack of this many bytes, whatever the caller's is.
pub fn with_stack<R: Send>(bytes: usize, work: impl Fn() -> R + Sync) -> R {
    thread::scope(|scope| Builder::new().stack_size(bytes).spawn_scoped(scope, &work).map_or_else(|_| work(), join))
}

/// The calling thread and its helpers, which last as long as one piece of work.
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    threads: usize,
    stack: Option<usize>,
}

impl Workers {
    /// At most this many threads, the calling one among them.
    pub fn new(threads: usize) -> Self {
        Self { threads, stack: None }
    }

    /// Gives each helper a stack of this many bytes.
    #[must_use]
    pub fn stack(self, bytes: usize) -> Self {
        Self { stack: Some(bytes), ..self }
    }

    /// Hands out `jobs` in order, and returns what each worker made of its share.
    pub fn share<J, R: Send>(
        self,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        worker: impl Fn(&mut dyn Iterator<Item = J>) -> R + Sync,
    ) -> Vec<R> {
        let helpers = self.threads.min(jobs.len()).saturating_sub(1);
        let jobs = Mutex::new(jobs);
        let run = || worker(&mut std::iter::from_fn(|| jobs.lock().ok()?.next()));
        let builder = || self.stack.into_iter().fold(Builder::new(), Builder::stack_size);
        thread::scope(|scope| {
            let started: Vec<_> = (0..helpers).filter_map(|_| builder().spawn_scoped(scope, run).ok()).collect();
            std::iter::once(run()).chain(started.into_iter().map(join)).collect()
        })
    }

    /// The result of each job, in the order of the jobs.
    pub fn map<J, R: Send>(
        self,
        jobs: impl ExactSizeIterator<Item = J> + Send,
        work: impl Fn(J) -> R + Sync,
    ) -> Vec<R> {
        let shares = self.share(jobs.enumerate(), |jobs| jobs.map(|(at, job)| (at, work(job))).collect::<Vec<_>>());
        let mut results: Vec<_> = shares.into_iter().flatten().collect();
        results.sort_by_key(|&(at, _)| at);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

fn join<R>(thread: ScopedJoinHandle<'_, R>) -> R {
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_the_order_of_the_jobs() {
        let doubled: Vec<_> = (0..1000).map(|it| 2 * it).collect();
        for threads in [0, 1, 4] {
            assert_eq!(Workers::new(threads).map(0..1000, |it| 2 * it), doubled);
        }
    }

    #[test]
    fn the_caller_does_the_work_if_no_thread_can_start() {
        let (caller, too_large) = (thread::current().id(), usize::MAX / 4);
        assert_eq!(Workers::new(3).stack(too_large).map(0..9, |_| thread::current().id()), [caller; 9]);
        assert_eq!(with_stack(too_large, || thread::current().id()), caller);
    }
}
