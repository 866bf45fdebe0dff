//! Asking whether memory is there before taking it. A failed allocation would abort the process.

use std::fs;

use crate::InputError;

/// Requests below this many bytes are not worth a look at the system.
const SMALL: usize = 64 << 20;

/// Fails unless there is room for `count` things of `size` bytes each, which are called `what`.
pub(crate) fn ensure(count: usize, size: usize, what: &str) -> Result<(), InputError> {
    let bytes = count.saturating_mul(size);
    if bytes < SMALL || is_granted(bytes) && available().is_none_or(|free| bytes <= free) {
        return Ok(());
    }
    let gigabytes = bytes as f64 / 1e9;
    Err(InputError::new(format!(
        "there is not enough memory for {count} {what}, which take {gigabytes:.1} GB"
    )))
}

/// Whether the allocator would grant it. This finds a limit on the address space, and touches no page.
fn is_granted(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(&mut trial);
    granted
}

/// What Linux could give without killing something. It grants more than that on trust.
fn available() -> Option<usize> {
    let summary = fs::read_to_string("/proc/meminfo").ok()?;
    let kilobytes =
        |key| summary.split(key).nth(1)?.split_whitespace().next()?.parse::<usize>().ok();
    let machine = (kilobytes("MemAvailable:")? + kilobytes("SwapFree:")?).saturating_mul(1024);
    let container = fs::read_to_string("/sys/fs/cgroup/memory.max").ok();
    Some(machine.min(container.and_then(|limit| limit.trim().parse().ok()).unwrap_or(usize::MAX)))
}

/// Makes room for `more` items, as `Vec::reserve` does, or says that there is none.
#[inline]
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize, what: &str) -> Result<(), InputError> {
    if items.capacity() - items.len() < more {
        ensure((items.len() + more).max(2 * items.capacity()), size_of::<T>(), what)?;
        items.reserve(more);
    }
    Ok(())
}
