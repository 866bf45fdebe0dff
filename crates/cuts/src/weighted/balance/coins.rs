//! The *coins*: a few sets of vertices whose cuts serve as known weights. Most are single vertices.
//!
//! A *hub* is a vertex that is too heavy to weigh. It counts as a coin, which in a weighing is on both pans or on neither.

use fastrand::Rng;

use super::level::{Level, Set};

/// A set of coins, with a bit for each.
pub(super) type Purse = u32;

pub(super) struct Coins {
    /// From the lightest up, and then the hubs.
    pub sets: Vec<Set>,
    /// How many there are besides the hubs.
    pub count: usize,
    /// How many may be on one pan alone in calibration. Hubs may, if other coins can outweigh them.
    pub movable: usize,
    /// The coins' vertices ascending, each with its bit.
    ascending: Vec<(u32, Purse)>,
    /// The weights that the coins' cuts depend on: that between two coins, or from one coin to all other vertices.
    pub unknowns: Vec<Purse>,
    /// The cut that marks are counted from.
    pub tare: Purse,
}

impl Coins {
    pub fn new(level: &Level, mut sets: Vec<Set>, hubs: &[u32], hubs_move: bool) -> Self {
        let count = sets.len();
        let movable = if hubs_move { count + hubs.len() } else { count };
        sets.extend(hubs.iter().map(|&hub| Set::from_slice(&[hub])));
        let members =
            (0..).zip(&sets).flat_map(|(at, set)| set.iter().map(move |&it| (it, 1 << at)));
        let mut ascending = Vec::from_iter(members);
        ascending.sort_unstable();
        // Every other one of the lighter coins, so that marks reach further up than down.
        let tare = (0..(count / 2 - 1).max(3)).map(|at| 1 << (2 * at)).sum();
        let mut coins = Self { sets, count, movable, ascending, unknowns: Vec::new(), tare };
        coins.unknowns = (0..movable).flat_map(|coin| coins.unknowns_at(level, coin)).collect();
        coins.unknowns.sort_unstable();
        coins.unknowns.dedup();
        coins
    }

    fn unknowns_at(&self, level: &Level, coin: usize) -> Vec<Purse> {
        let own = 1 << coin;
        if level.is_partial {
            return (0..self.sets.len()).map(|other| own | 1 << other).collect();
        }
        let neighbours = self.sets[coin].iter().flat_map(|&vertex| level.neighbours(vertex));
        let others = neighbours.map(|other| self.holding(other)).filter(|&other| other != own);
        others.map(|other| own | other).collect()
    }

    /// The coin that has `vertex`, or else none.
    pub fn holding(&self, vertex: u32) -> Purse {
        let found = self.ascending.binary_search_by_key(&vertex, |&(vertex, _)| vertex);
        found.map_or(0, |at| self.ascending[at].1)
    }

    /// The coins that are single vertices and no hubs, from the lightest up. There is at least one.
    pub fn singles(&self) -> impl Iterator<Item = (u32, Purse)> {
        let coins = (0..).zip(&self.sets[..self.count]);
        coins.filter(|(_, set)| set.len() == 1).map(|(at, set)| (set[0], 1 << at))
    }

    pub fn hubs(&self) -> impl ExactSizeIterator<Item = Purse> + use<> {
        (self.count..self.sets.len()).map(|at| 1 << at)
    }

    pub fn set(&self, purse: Purse) -> Set {
        self.ascending.iter().filter(|(_, bit)| purse & bit != 0).map(|&(coin, _)| coin).collect()
    }

    /// 1 for each unknown that the cut of `purse` has, and 0 for the others.
    pub fn crossed(&self, purse: Purse) -> impl Iterator<Item = f64> {
        self.unknowns.iter().map(move |ends| f64::from((ends & purse).count_ones() & 1))
    }

    /// Some of the lightest `count`, at random. The chances slope from the lightest to the heaviest, since even ones
    /// would give few sets that are far from the average.
    pub fn draw(count: usize, rng: &mut Rng) -> Purse {
        let [first, last] = [(); 2].map(|()| 1.5 * rng.f64() - 0.25);
        let chance = |at: usize| first + (last - first) * at as f64 / count as f64;
        (0..count).filter(|&at| rng.f64() < chance(at)).map(|at| 1 << at).sum()
    }
}
