//! Native work that may take long: without the interpreter's lock, open to Ctrl-C, and safe after a fork.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::OnceLock;

use cmpopt::Cancel;
use pyo3::prelude::*;

/// Does `work`, unless a signal's handler raises an exception meanwhile.
pub fn long_call<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    watched_call(py, |_| Ok(()), work)
}

/// The same, and calls `watch` about ten times a second, whose exception stops it too.
pub fn watched_call<T: Send>(
    py: Python<'_>,
    watch: impl Fn(Python<'_>) -> PyResult<()> + Send + 'static,
    work: impl FnOnce() -> T + Send,
) -> PyResult<T> {
    leave_inherited_pool();
    py.detach(|| {
        let cancel = Cancel::new();
        let raised = Rc::new(RefCell::new(None));
        let poll = {
            let cancel = cancel.clone();
            let raised = raised.clone();
            move || {
                let look = |py: Python<'_>| py.check_signals().and_then(|()| watch(py));
                if !cancel.is_cancelled()
                    && let Some(Err(error)) = Python::try_attach(look)
                {
                    raised.replace(Some(error));
                    cancel.cancel();
                }
            }
        };
        let outcome = cancel.run_polling(poll, work);
        raised.take().map_or_else(|| Ok(outcome.expect("only an exception cancels")), Err)
    })
}

/// A fork copies rayon's pool without its threads, so work that is handed to it never returns. In such a
/// child each calling thread becomes a pool of one, which starts no thread and so survives further forks.
fn leave_inherited_pool() {
    static OWNER: OnceLock<u32> = OnceLock::new();
    let is_child = *OWNER.get_or_init(std::process::id) != std::process::id();
    if is_child && rayon::current_thread_index().is_none() {
        // The thread stays in the pool for good.
        std::mem::forget(
            rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build(),
        );
    }
}
