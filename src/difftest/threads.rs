//! Spreads work over threads, with results in the order of the work.

use std::sync::atomic::{AtomicUsize, Ordering};

/// The number of threads for `jobs`, where 0 means one per core.
pub(super) fn count(jobs: usize) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    if jobs == 0 { cores() } else { jobs }
}

/// `work(0)` to `work(items - 1)`. The calling thread does all that no other can be started for.
pub(super) fn map<R: Send>(
    items: usize,
    threads: usize,
    work: &(dyn Fn(usize) -> R + Sync),
) -> Vec<R> {
    let results = Vec::from_iter((0..items).map(|_| std::sync::Mutex::new(None)));
    each(items, threads, &|at| {
        *results[at].lock().expect("only this thread has it") = Some(work(at))
    });
    results.into_iter().filter_map(|result| result.into_inner().ok()?).collect()
}

fn each(items: usize, threads: usize, work: &(dyn Fn(usize) + Sync)) {
    let next = AtomicUsize::new(0);
    let share = || {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        taken.take_while(|at| *at < items).for_each(work);
    };
    if cfg!(target_family = "wasm") || threads.min(items) < 2 {
        return share();
    }
    std::thread::scope(|scope| {
        for _ in 1..threads.min(items) {
            let _ = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, share);
        }
        share();
    });
}
