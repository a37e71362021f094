//! Work on several threads whose results are taken in order, so that the thread count changes no output.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Condvar, LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

/// How many threads to use. `None` is one for each core, with the `threads` feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Threads(pub(crate) Option<NonZeroUsize>);

impl Threads {
    pub(crate) const ONE: Self = Self(Some(NonZeroUsize::MIN));
    /// More would find no work, because the work in flight is bounded.
    const MOST: usize = 32;
    /// Results that may wait to be taken, for each thread.
    const LOOKAHEAD: usize = 4;
    /// Enough for [`Limits::DEPTH_CEILING`](crate::Limits::DEPTH_CEILING) in an unoptimized build.
    const STACK_BYTES: usize = 8 << 20;

    pub(crate) fn count(self) -> usize {
        static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
        if cfg!(feature = "threads") { self.0.map_or_else(|| *CORES, usize::from).min(Self::MOST) } else { 1 }
    }

    /// Gives `take` the results of `work(0)` to `work(tasks - 1)`, on this thread, until it breaks.
    pub(crate) fn in_order<T: Send, B>(
        self,
        tasks: usize,
        work: impl Fn(usize) -> T + Sync,
        mut take: impl FnMut(T) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let threads = if tasks > 1 { self.count().min(tasks) } else { 1 };
        if threads == 1 {
            return (0..tasks).map(work).try_for_each(take);
        }
        let state = State { claimed: 0, taken: 0, tasks, results: BTreeMap::new() };
        let queue =
            TaskQueue { state: Mutex::new(state), changed: Condvar::new(), lookahead: Self::LOOKAHEAD * threads };
        thread::scope(|scope| {
            let _stop = StopOnDrop(&queue);
            for _ in 1..threads {
                let help = || drop(queue.work_until(&work, |state| state.claimed >= state.tasks));
                // If no thread can be started, this one does all the work.
                drop(thread::Builder::new().stack_size(Self::STACK_BYTES).spawn_scoped(scope, help));
            }
            (0..tasks).try_for_each(|task| {
                let mut state = queue.work_until(&work, |state| state.results.contains_key(&task));
                let result = state.results.remove(&task);
                state.taken = task + 1;
                drop(state);
                queue.changed.notify_all();
                result
                    .into_iter()
                    .try_for_each(|result| take(result.unwrap_or_else(|cause| panic::resume_unwind(cause))))
            })
        })
    }
}

struct TaskQueue<T> {
    state: Mutex<State<T>>,
    changed: Condvar,
    lookahead: usize,
}

struct State<T> {
    claimed: usize,
    taken: usize,
    tasks: usize,
    results: BTreeMap<usize, thread::Result<T>>,
}

impl<T> TaskQueue<T> {
    fn lock(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work_until(&self, work: &impl Fn(usize) -> T, is_done: impl Fn(&State<T>) -> bool) -> MutexGuard<'_, State<T>> {
        let mut state = self.lock();
        while !is_done(&state) {
            let task = state.claimed;
            if task >= state.tasks.min(state.taken + self.lookahead) {
                state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            }
            state.claimed += 1;
            drop(state);
            let result = panic::catch_unwind(AssertUnwindSafe(|| work(task)));
            state = self.lock();
            state.results.insert(task, result);
            self.changed.notify_all();
        }
        state
    }
}

/// Stops the other threads, however the calling one returns.
struct StopOnDrop<'a, T>(&'a TaskQueue<T>);

impl<T> Drop for StopOnDrop<'_, T> {
    fn drop(&mut self) {
        self.0.lock().tasks = 0;
        self.0.changed.notify_all();
    }
}
