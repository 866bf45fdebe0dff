//! Coins that are sets of growing sizes.
//!
//! Where all vertices weigh nearly alike, so do all purses of as many single coins, and no comparison ties an edge to
//! a whole degree. Heaps differ by the edges within them. In a complete graph that tells only near the middle, where a
//! vertex more changes a cut by as little as an edge.

use std::collections::VecDeque;

use fastrand::Rng;

use super::super::coins::Purse;
use super::super::level::{Level, Set};
use super::super::tuning::{
    FEWEST_HEAPS, MOST_COINS, PAST_THE_MIDDLE, SINGLE_HEAPS, TARE_BELOW_MIDDLE,
};

/// The heaps of one scale.
pub(super) struct Heaps {
    /// In a random order.
    others: Vec<u32>,
    /// How many vertices they are to have in all.
    total: usize,
}

impl Heaps {
    /// With up to so many `vertices`. They never have much over half of those that are no hubs.
    pub fn new(level: &Level, hubs: &[u32], vertices: usize, rng: &mut Rng) -> Self {
        let mut others = Vec::from_iter(level.vertices().filter(|it| !hubs.contains(it)));
        rng.shuffle(&mut others);
        let total = vertices.min(others.len() / 2 + PAST_THE_MIDDLE).min(others.len() - 3);
        Self { others, total }
    }

    pub fn reach_the_middle(&self) -> bool {
        self.total > self.others.len() / 2
    }

    /// As many heaps as still `fit` a scale.
    pub fn most(&self, level: &Level, hubs: &[u32], fit: impl Fn(&Vec<Set>) -> bool) -> Vec<Set> {
        let piled = |count: usize| pile(level, hubs, &self.others, &self.sizes(count));
        (FEWEST_HEAPS..=MOST_COINS)
            .rev()
            .map(piled)
            .find(fit)
            .unwrap_or_else(|| piled(FEWEST_HEAPS))
    }

    /// At most `count` sizes that add up to nearly the total. The first are 1, and the others grow by a fixed factor.
    fn sizes(&self, count: usize) -> Vec<usize> {
        let singles = if self.reach_the_middle() { SINGLE_HEAPS } else { count / 2 };
        let sizes = |percent: u32| {
            let growth = f64::from(percent) / 100.0;
            let powers = std::iter::successors(Some(growth), move |power| Some(power * growth));
            let sizes = std::iter::repeat_n(1, singles).chain(powers.map(|it| it.round() as usize));
            Vec::from_iter(sizes.take(count.min(self.total)))
        };
        let fits = |sizes: &Vec<usize>| sizes.iter().sum::<usize>() <= self.total;
        (100..300).map(sizes).take_while(fits).last().expect("sizes of 1 fit")
    }

    /// A purse of the `sorted` heaps that is a little short of the middle, so that there are marks above it. It has
    /// every other one of the five lightest.
    pub fn tare_near_the_middle(&self, sorted: &[Set]) -> Purse {
        let mut tare = 0b10101;
        let mut room = (self.others.len() / 2).saturating_sub(TARE_BELOW_MIDDLE + 3);
        for (at, heap) in sorted.iter().enumerate().skip(5).rev() {
            if heap.len() <= room {
                room -= heap.len();
                tare |= 1 << at;
            }
        }
        tare
    }
}

/// Disjoint heaps of these `sizes`. Each grows along edges, which set its cut apart from a multiple of a degree. Where
/// it cannot, it takes the next of the `vertices`.
fn pile(level: &Level, hubs: &[u32], vertices: &[u32], sizes: &[usize]) -> Vec<Set> {
    let mut is_taken = vec![false; level.len()];
    for &hub in hubs {
        is_taken[hub as usize] = true;
    }
    let mut scattered = vertices.iter().copied();
    let mut heaps = Vec::new();
    for &size in sizes {
        let mut heap = Set::new();
        let mut beside = VecDeque::new();
        while heap.len() < size {
            let next = beside.pop_front().or_else(|| scattered.next());
            let next = next.expect("the heaps leave vertices over");
            if !std::mem::replace(&mut is_taken[next as usize], true) {
                heap.push(next);
                beside.extend(level.neighbours(next));
            }
        }
        heap.sort_unstable();
        heaps.push(heap);
    }
    heaps
}
