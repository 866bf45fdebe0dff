//! Calling back the thread that started a run, which in Python is the only one that hears of Ctrl-C.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(100);
/// Reading the clock costs as much as some questions. So while checkpoints come within `BRIEF` of each
/// other, this many go by without it.
const SKIPPED: u32 = 15;
const BRIEF: Duration = Duration::from_millis(1);

struct Poller {
    poll: Box<dyn Fn()>,
    polled: Cell<Instant>,
    looked: Cell<Instant>,
}

thread_local! {
    static POLLER: RefCell<Option<Rc<Poller>>> = const { RefCell::new(None) };
    static TO_SKIP: Cell<u32> = const { Cell::new(0) };
}

pub(crate) fn during<T>(poll: impl Fn() + 'static, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Rc<Poller>>);

    impl Drop for Restore {
        fn drop(&mut self) {
            POLLER.set(self.0.take());
        }
    }

    let now = Cell::new(Instant::now());
    let poller = Poller { poll: Box::new(poll), polled: now.clone(), looked: now };
    let _restore = Restore(POLLER.replace(Some(Rc::new(poller))));
    TO_SKIP.set(0);
    work()
}

#[inline]
pub(crate) fn if_due() {
    match TO_SKIP.get() {
        0 => look_at_clock(),
        left => TO_SKIP.set(left - 1),
    }
}

fn look_at_clock() {
    let Some(poller) = POLLER.with_borrow(Clone::clone) else { return TO_SKIP.set(SKIPPED) };
    let now = Instant::now();
    if now - poller.looked.replace(now) < BRIEF {
        TO_SKIP.set(SKIPPED);
    }
    if now - poller.polled.get() >= INTERVAL {
        poller.polled.set(now);
        (poller.poll)();
    }
}

/// A thread outside the pool would sleep through rayon's work. One with a poller hands it over, and stays awake.
pub(crate) fn while_waiting<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if POLLER.with_borrow(Option::is_none) || rayon::current_thread_index().is_some() {
        return work();
    }
    let mut result = None;
    rayon::in_place_scope(|scope| {
        let (working, ended) = channel::<()>();
        let result = &mut result;
        scope.spawn(move |_| {
            let _working = working;
            *result = Some(work());
        });
        while ended.recv_timeout(INTERVAL / 2) == Err(RecvTimeoutError::Timeout) {
            look_at_clock();
        }
    });
    result.expect("the scope passes a panic on")
}
