//! Ctrl-C.

use std::cell::OnceCell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Instant;

use cmpopt::Cancel;
use signal_hook::consts::{SIGINT, SIGTERM};

/// Set by the first Ctrl-C, which ends the run at its next question. A second one exits at once.
/// The handlers are installed on first use.
pub static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let flag = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal just ends the process, and the transcript is still whole.
        let _ = signal_hook::flag::register_conditional_shutdown(signal, 130, flag.clone());
        let _ = signal_hook::flag::register(signal, flag.clone());
    }
    flag
});

pub fn has_happened() -> bool {
    INTERRUPTED.load(Ordering::Relaxed)
}

/// Fails once it has happened.
#[inline]
pub fn go_on<E>() -> Result<(), cmpopt::Error<E>> {
    if has_happened() { Err(cmpopt::Error::Interrupted) } else { Ok(()) }
}

/// Does `work`, unless that is still going a second after Ctrl-C, in a long step that asks no question.
pub fn abandonable<T>(work: impl FnOnce() -> T) -> Option<T> {
    let cancel = Cancel::new();
    let switch = cancel.clone();
    let noticed = OnceCell::new();
    let poll = move || {
        if has_happened() && noticed.get_or_init(Instant::now).elapsed().as_secs() > 0 {
            switch.cancel();
        }
    };
    cancel.run_polling(poll, work).ok()
}
