//! Stopping a long call from outside.
//!
//! Solvers and kernels pass a checkpoint between questions, and in each loop that can run long. Once its
//! [`Cancel`] is set, the checkpoint unwinds to [`Cancel::run`]. So no function on the way needs an argument or an
//! error for it, and outside such a run a checkpoint only reads one flag.

mod poll;

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

thread_local! {
    /// The switch of the run that this thread is working for.
    static RUN: RefCell<Option<Cancel>> = const { RefCell::new(None) };
    /// Whether there is one.
    static IS_IN_RUN: Cell<bool> = const { Cell::new(false) };
}

/// A switch that stops calls. Its clones are the same switch, and any thread may set it.
///
/// ```
/// use cmpopt_cancel::{Cancel, Cancelled};
///
/// let cancel = Cancel::new();
/// assert_eq!(cancel.run(|| 6 * 7), Ok(42));
/// cancel.clone().cancel();
/// assert_eq!(cancel.run(|| 6 * 7), Err(Cancelled));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

/// A call was stopped by its [`Cancel`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("the call was cancelled")
    }
}

impl std::error::Error for Cancelled {}

impl Cancel {
    /// A switch that is not set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every run of this switch, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether it is set.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }

    /// Does `work`, unless the switch is set before its calls of cmpopt are over.
    ///
    /// They then stop within about a second, or once a judge that is being asked has answered. They stop by
    /// unwinding, though no panic is reported. So a transcript has every answer, but a cone or null space that was being
    /// changed should be dropped, and a mutex that `work` held is poisoned. Under `panic = "abort"` a call that has
    /// begun runs to its end.
    ///
    /// A run inside another heeds only its own switch. A judge that waits for rayon may take up other tasks of
    /// its pool meanwhile, so give any of those that call cmpopt a run of their own.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Cancelled> {
        if self.is_cancelled() {
            return Err(Cancelled);
        }
        match catch_unwind(AssertUnwindSafe(|| working_for(Some(self.clone()), work))) {
            Ok(result) => Ok(result),
            Err(cause) if cause.is::<Cancelled>() && self.is_cancelled() => Err(Cancelled),
            Err(cause) => resume_unwind(cause),
        }
    }

    /// Like [`run`](Self::run), and calls `poll` on this thread about ten times a second. It may set the switch.
    #[doc(hidden)]
    pub fn run_polling<T>(
        &self,
        poll: impl Fn() + 'static,
        work: impl FnOnce() -> T,
    ) -> Result<T, Cancelled> {
        poll::during(poll, || self.run(work))
    }
}

fn working_for<T>(run: Option<Cancel>, work: impl FnOnce() -> T) -> T {
    fn install(run: Option<Cancel>) -> Option<Cancel> {
        IS_IN_RUN.set(run.is_some());
        RUN.replace(run)
    }

    struct Restore(Option<Cancel>);

    impl Drop for Restore {
        fn drop(&mut self) {
            install(self.0.take());
        }
    }

    let _restore = Restore(install(run));
    work()
}

/// Unwinds if this thread works for a run that is cancelled. A judge may call it in a long computation.
#[inline]
pub fn checkpoint() {
    if IS_IN_RUN.get() {
        check();
    }
}

#[inline(never)]
fn check() {
    poll::if_due();
    let is_cancelled = RUN.with_borrow(|run| run.as_ref().is_some_and(Cancel::is_cancelled));
    if is_cancelled && cfg!(panic = "unwind") && !std::thread::panicking() {
        resume_unwind(Box::new(Cancelled));
    }
}

/// Carries a thread's run to the tasks that it shares out.
pub struct Relay(Option<Cancel>);

impl Relay {
    /// Does one task for that run, after a checkpoint.
    #[inline]
    pub fn task<T>(&self, task: impl FnOnce() -> T) -> T {
        if self.0.is_none() {
            return task();
        }
        working_for(self.0.clone(), || {
            checkpoint();
            task()
        })
    }
}

/// Does `work`, which uses rayon. Every use of rayon goes through this or [`share`], since a thread that waits there
/// may take up an unrelated task, which must not see its run.
pub fn in_pool<T: Send>(work: impl FnOnce(&Relay) -> T + Send) -> T {
    let relay = Relay(RUN.with_borrow(Option::clone));
    working_for(None, || poll::while_waiting(|| work(&relay)))
}

/// Does `work` on each of some short `tasks`, on this thread and on others of the caller's rayon pool. This thread starts
/// at once, where a parallel iterator would first wake the pool, and then wait to be woken itself.
pub fn share<T>(tasks: impl ExactSizeIterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    if tasks.len() < 2 || rayon::current_num_threads() == 1 {
        return tasks.for_each(work);
    }
    let helpers = rayon::current_num_threads().min(tasks.len()) - 1;
    let relay = Relay(RUN.with_borrow(Option::clone));
    let tasks = Mutex::new(tasks);
    let next = || tasks.lock().ok()?.next();
    let take_tasks = || std::iter::from_fn(next).for_each(|task| relay.task(|| work(task)));
    working_for(None, || {
        rayon::in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| take_tasks()));
            take_tasks();
        });
    });
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    fn for_ever() {
        loop {
            checkpoint();
        }
    }

    fn for_ever_on_all_cores() {
        in_pool(|relay| (0..8).into_par_iter().for_each(|_| relay.task(for_ever)));
    }

    #[test]
    fn a_poll_stops_work_on_this_thread_and_in_any_pool() {
        let stop = |work: fn()| {
            let cancel = Cancel::new();
            let switch = cancel.clone();
            assert_eq!(cancel.run_polling(move || switch.cancel(), work), Err(Cancelled));
            checkpoint();
        };
        stop(for_ever);
        stop(for_ever_on_all_cores);
        stop(|| share(0..8, |_| for_ever()));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        pool.install(|| stop(for_ever_on_all_cores));
    }

    #[test]
    fn an_inner_run_heeds_only_its_own_switch_and_passes_a_panic_on() {
        let outer = Cancel::new();
        let inner = || {
            outer.cancel();
            assert_eq!(Cancel::new().run(checkpoint), Ok(()));
            for_ever();
        };
        assert_eq!(outer.run(inner), Err(Cancelled));
        let panicked = catch_unwind(|| Cancel::new().run(|| resume_unwind(Box::new(7))));
        assert!(panicked.unwrap_err().is::<i32>());
    }

    #[test]
    fn a_task_that_a_waiting_thread_takes_up_is_not_cancelled() {
        let cancel = Cancel::new();
        let unrelated = || {
            cancel.cancel();
            in_pool(|_| checkpoint());
        };
        assert_eq!(cancel.run(unrelated), Ok(()));
    }
}
