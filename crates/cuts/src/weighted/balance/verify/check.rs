//! How a step of the check fails.

/// `Err` says why a certificate is rejected.
pub(super) type Check<T = ()> = Result<T, String>;

pub(super) fn require(holds: bool, why: impl FnOnce() -> String) -> Check {
    if holds { Ok(()) } else { Err(why()) }
}

pub(super) fn answer<T>(answers: &[T], position: usize) -> Check<&T> {
    answers.get(position).ok_or_else(|| format!("it has no answer {position}"))
}
