//! What a family remembers from one batch of a search to the next.

use std::collections::VecDeque;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::landmarks::{Bound, Landmarks};

/// The fewest weights that show where later ones will lie.
const LEAST_BATCH: usize = 4;
/// The older, wider ones serve weights that are outside the latest.
const MOST_KEPT: usize = 4;
/// A call that labels so many vertices takes about 10 ms.
const SLOW_CALL: usize = 1 << 16;

/// The landmarks of a search over paths, and the work that says when to place more.
#[derive(Default)]
pub struct Memo {
    kept: VecDeque<Landmarks>,
    /// How many vertices have been labelled since landmarks were last placed.
    work: AtomicUsize,
    /// That number before the latest batch, and the batch's size.
    latest: (usize, usize),
}

impl Memo {
    /// Whether the latest calls were slow, by a count that every machine agrees on.
    pub(crate) fn is_slow(&self) -> bool {
        let (before, calls) = self.latest;
        self.work.load(Relaxed) - before > calls * SLOW_CALL
    }

    pub(super) fn start_batch(&mut self, calls: usize) {
        if calls > 0 {
            self.latest = (self.work.load(Relaxed), calls);
        }
    }

    pub(super) fn count_work(&self, labels: usize) {
        self.work.fetch_add(labels, Relaxed);
    }

    /// Whether to place landmarks that `cost` so many labels. They then never take over a third of the time.
    pub(super) fn is_due(&self, batch: usize, cost: usize) -> bool {
        batch >= LEAST_BATCH && self.work.load(Relaxed) > 2 * cost
    }

    pub(super) fn keep(&mut self, landmarks: Landmarks) {
        self.kept.truncate(MOST_KEPT - 1);
        self.kept.push_front(landmarks);
        self.work = AtomicUsize::new(0);
    }

    /// The bound under `weights` that is highest at the `source`.
    pub(super) fn best_bound(&self, weights: &[f64], source: u32) -> Option<Bound<'_>> {
        let bounds = self.kept.iter().filter_map(|landmarks| landmarks.bound(weights));
        bounds.max_by(|a, b| a.at(source).total_cmp(&b.at(source)))
    }
}
