//! Whole lines in pieces, to be parsed on all cores.

use std::sync::atomic::{AtomicUsize, Ordering};

use cmpopt_cancel::in_pool;
use rayon::prelude::*;

use super::Fault;

/// About how many bytes a chunk has. With its output it stays in a core's cache.
const CHUNK: usize = 256 << 10;

/// Splits `text` at line ends.
pub(crate) fn split(mut text: &str) -> Vec<&str> {
    let mut chunks = Vec::new();
    while !text.is_empty() {
        let later = text.as_bytes().get(CHUNK..).unwrap_or_default();
        let end = memchr::memchr(b'\n', later).map_or(text.len(), |at| CHUNK + at + 1);
        let (chunk, rest) = text.split_at(end);
        chunks.push(chunk);
        text = rest;
    }
    chunks
}

/// How many lines start in `chunk`.
pub(crate) fn count_lines(chunk: &str) -> usize {
    let count = |bytes: &[u8]| memchr::memchr_iter(b'\n', bytes).count();
    let ends = match chunk.as_bytes() {
        large if large.len() > 16 * CHUNK => in_pool(|_| large.par_chunks(CHUNK).map(count).sum()),
        small => count(small),
    };
    ends + usize::from(!chunk.ends_with('\n'))
}

/// `work` on each task, in the caller's rayon pool. The fault is that of the first task to have one,
/// however many threads there are.
pub(crate) fn try_map<T: Send, R: Send>(
    tasks: Vec<T>,
    work: impl Fn(T) -> Result<R, Fault> + Sync,
) -> Result<Vec<R>, Fault> {
    // A small file starts no thread.
    if tasks.len() <= 1 {
        return tasks.into_iter().map(work).collect();
    }
    let first_failed = AtomicUsize::new(usize::MAX);
    let attempt = |(at, task): (usize, T)| {
        let result = (at < first_failed.load(Ordering::Relaxed)).then(|| work(task))?;
        if result.is_err() {
            first_failed.fetch_min(at, Ordering::Relaxed);
        }
        Some(result)
    };
    let numbered = tasks.into_par_iter().enumerate();
    let results: Vec<_> =
        in_pool(|relay| numbered.map(|task| relay.task(|| attempt(task))).collect());
    results.into_iter().flatten().collect()
}

/// Parses `tasks` on all cores, while their results are absorbed in order on one. Only a few results
/// exist at a time.
pub(crate) fn stream<T: Copy + Send + Sync, R: Send>(
    tasks: &[T],
    parse: impl Fn(T) -> Result<R, Fault> + Sync,
    mut absorb: impl FnMut(R) -> Result<(), Fault> + Send,
) -> Result<(), Fault> {
    const WAVE: usize = 32;
    let mut waves = tasks.chunks(WAVE);
    let mut parsed = try_map(waves.next().unwrap_or_default().to_vec(), &parse)?;
    for wave in waves {
        let (absorbed, next) = in_pool(|relay| {
            rayon::join(
                || parsed.into_iter().try_for_each(&mut absorb),
                || relay.task(|| try_map(wave.to_vec(), &parse)),
            )
        });
        absorbed?;
        parsed = next?;
    }
    parsed.into_iter().try_for_each(absorb)
}
