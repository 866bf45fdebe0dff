//! What the searches in one graph remember from each other.

use std::cell::RefCell;
use std::ops::Range;

use cmpopt_kernels::Backend;

/// How many recent tipping points guide the next search.
const HISTORY: usize = 31;
/// Above every position.
const UNUSED: i32 = i32::MAX;

/// What all searches in one graph share.
pub(crate) struct Context {
    pub vertices: u32,
    pub backend: Backend,
    pub(super) history: RefCell<History>,
}

/// Recent tipping points. Vertices of one graph tend to tip in the same region, so bisecting
/// these first saves the top levels of the search.
#[derive(Clone, Debug)]
pub(super) struct History {
    /// Ascending. The last, and any that are not yet recorded, are [`UNUSED`].
    sorted: [i32; HISTORY + 1],
    /// A ring.
    by_age: [i32; HISTORY],
    recorded: usize,
}

/// The places in a history that may lie in the range of a search.
#[derive(Default)]
pub(super) struct Guides {
    places: Range<usize>,
    /// They hold until the history records more than this, which other lanes may bring about.
    recorded: usize,
}

impl Default for History {
    fn default() -> Self {
        Self { sorted: [UNUSED; HISTORY + 1], by_age: [UNUSED; HISTORY], recorded: 0 }
    }
}

impl History {
    /// It goes over whole arrays without a branch, which takes a few vector instructions.
    #[inline(always)]
    pub fn record(&mut self, position: u32) {
        let new = position as i32;
        let old = std::mem::replace(&mut self.by_age[self.recorded % HISTORY], new);
        self.recorded += 1;
        let sorted = self.sorted;
        // The others, between two sentinels.
        let mut kept = [i32::MIN; HISTORY + 2];
        kept[HISTORY + 1] = UNUSED;
        for at in 0..HISTORY {
            kept[at + 1] = if sorted[at] < old { sorted[at] } else { sorted[at + 1] };
        }
        for at in 0..HISTORY + 1 {
            self.sorted[at] = new.max(kept[at]).min(kept[at + 1]);
        }
    }

    /// A position in `range`: the middle one of the `guides`, which are narrowed to it, or else its own middle.
    #[inline(always)]
    pub fn split(&self, range: Range<u32>, guides: &mut Guides) -> u32 {
        if guides.recorded != self.recorded {
            *guides = Guides { places: 0..self.recorded.min(HISTORY), recorded: self.recorded };
        }
        let places = &mut guides.places;
        let position = |place: usize| self.sorted[place] as u32;
        while places.len() >= 2 {
            let middle = (places.start + places.end) / 2;
            if position(middle) < range.start {
                places.start = middle + 1;
            } else if position(middle) >= range.end {
                places.end = middle;
            } else if position(places.start) < range.start {
                places.start += 1;
            } else if position(places.end - 1) >= range.end {
                places.end -= 1;
            } else {
                return position(middle);
            }
        }
        range.start + (range.end - range.start) / 2
    }
}

#[cfg(test)]
mod tests {
    use super::{HISTORY, History};

    #[test]
    fn the_history_is_the_latest_positions_in_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        let positions = Vec::from_iter((0..200).map(|_| rng.i32(0..40)));
        let mut history = History::default();
        for (at, &position) in positions.iter().enumerate() {
            history.record(position as u32);
            let mut latest = positions[(at + 1).saturating_sub(HISTORY)..=at].to_vec();
            latest.sort_unstable();
            assert_eq!(history.sorted[..latest.len()], latest);
        }
    }
}
