//! Finds edges that are hidden. It may miss some, since an edge that is never found has the bound 0.
//!
//! One comparison tells whether a set holds half of a vertex's weight. Along a growing chain of sets, the vertex that
//! tips the balance is a neighbour. So that it is a new one, the chain leaves out the known neighbours, and starts from
//! as many of them as stay short of half.

use std::cell::RefCell;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::{Difference, Question, Side};
use fastrand::Rng;

use super::dominance::fewest;
use super::level::{Level, Set, ascending, toggle};

/// What a search among some vertices has found.
#[derive(Default)]
pub(super) struct Found {
    pub edges: Vec<[u32; 2]>,
    /// The vertices at which it gave up.
    pub exhausted: Vec<u32>,
}

/// Seeks half as many edges again at each of the `searched` vertices, and at least one. For each edge it makes so many
/// `tries` to start the chain from known neighbours. With none, it finds an edge only while those hold under half. It is
/// then the dominant one, if that is still to be found.
pub(super) fn edges(
    oracle: &mut dyn Ask,
    level: &Level,
    searched: impl Iterator<Item = u32>,
    tries: u32,
    rng: &mut Rng,
) -> Result<Found, Halt> {
    let chain = Chain::new(level, rng);
    let lockstep = Lockstep::default();
    let found = RefCell::new(Found::default());
    let seed = rng.u64(..);
    let search = async |vertex: u32| {
        let known = level.neighbours(vertex).map(|other| chain.places[other as usize]).collect();
        let rng = Rng::with_seed(seed.wrapping_add(vertex.into()));
        let mut seeker = Seeker::new(&chain, &lockstep, vertex, known, rng);
        let wanted = if tries == 0 { 1 } else { level.neighbours(vertex).len().div_ceil(2).max(1) };
        for _ in 0..wanted {
            match seeker.next_neighbour(tries).await {
                Some(other) => found.borrow_mut().edges.push([vertex, other]),
                None => {
                    found.borrow_mut().exhausted.push(vertex);
                    break;
                }
            }
        }
        Ok(())
    };
    lockstep.run(oracle, searched.map(&search))?;
    Ok(found.into_inner())
}

/// The vertices of a level in a random order.
struct Chain<'l> {
    level: &'l Level,
    order: Vec<u32>,
    /// The place in it of each of those, and of each hidden vertex.
    places: Vec<u32>,
    hidden_places: Vec<u32>,
}

impl<'l> Chain<'l> {
    fn new(level: &'l Level, rng: &mut Rng) -> Self {
        let mut order = Vec::from_iter(level.vertices());
        rng.shuffle(&mut order);
        let mut places = vec![0; order.len()];
        for (place, &vertex) in (0..).zip(&order) {
            places[vertex as usize] = place;
        }
        let hidden_places = level.label.iter().map(|&vertex| places[vertex as usize]).collect();
        Self { level, order, places, hidden_places }
    }
}

/// The search for one vertex's neighbours. It goes by places in the chain.
struct Seeker<'s, 'c> {
    chain: &'c Chain<'c>,
    lockstep: &'s Lockstep<Joining<'c>>,
    own: u32,
    known: Set,
    /// The vertex and its known neighbours, ascending. All others are *strangers*.
    skipped: Set,
    /// Whether the strangers alone may hold half.
    may_start_empty: bool,
    rng: Rng,
}

impl<'s, 'c> Seeker<'s, 'c> {
    fn new(
        chain: &'c Chain<'c>,
        lockstep: &'s Lockstep<Joining<'c>>,
        vertex: u32,
        known: Set,
        rng: Rng,
    ) -> Self {
        let own = chain.places[vertex as usize];
        let skipped = ascending(known.iter().copied().chain([own]));
        Self { chain, lockstep, own, known, skipped, may_start_empty: true, rng }
    }

    fn strangers(&self) -> usize {
        self.chain.order.len() - self.skipped.len()
    }

    /// The length of the shortest beginning of the chain that has so many `strangers`.
    fn length_with(&self, strangers: usize) -> u32 {
        let skip = |length: u32, &place: &u32| length + u32::from(place < length);
        self.skipped.iter().fold(strangers as u32, skip)
    }

    async fn next_neighbour(&mut self, tries: u32) -> Option<u32> {
        let start = self.start(tries).await?;
        let tipping = fewest(self.strangers(), async |count| {
            self.holds_half(&self.known[..start], count).await
        });
        let place = self.length_with(tipping.await) - 1;
        self.known.push(place);
        toggle(&mut self.skipped, place);
        Some(self.chain.order[place as usize])
    }

    /// Orders the known neighbours so that the first few hold under half, but half with all strangers. Gives their number.
    async fn start(&mut self, tries: u32) -> Option<usize> {
        if self.strangers() == 0 {
            return None;
        }
        if self.may_start_empty && self.holds_half(&[], self.strangers()).await {
            return Some(0);
        }
        self.may_start_empty = false;
        for _ in 0..tries {
            self.rng.shuffle(&mut self.known);
            let holds = async |count: usize| self.holds_half(&self.known[..count], 0).await;
            let start = fewest(self.known.len(), holds).await - 1;
            if start > 0 && self.holds_half(&self.known[..start], self.strangers()).await {
                return Some(start);
            }
        }
        None
    }

    /// Whether some `neighbours` and the first so many `strangers` hold half of the vertex's weight.
    async fn holds_half(&self, neighbours: &[u32], strangers: usize) -> bool {
        if neighbours.len() + strangers + 1 == self.chain.order.len() {
            return true;
        }
        let length = self.length_with(strangers);
        let mut changed =
            Set::from_slice(&self.skipped[..self.skipped.partition_point(|&it| it < length)]);
        for &place in neighbours {
            toggle(&mut changed, place);
        }
        let question = Joining { chain: self.chain, own: self.own, length, changed };
        self.lockstep.ask(question).await.is_le()
    }
}

/// Compares the cuts of a set with and without one vertex. The set is a beginning of the chain, with a few changes.
struct Joining<'c> {
    chain: &'c Chain<'c>,
    own: u32,
    length: u32,
    /// Ascending.
    changed: Set,
}

impl Joining<'_> {
    fn members(&self, place: u32) -> &[u32] {
        self.chain.level.members(self.chain.order[place as usize])
    }
}

impl Question for Joining<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        let all = 0..self.chain.hidden_places.len() as u32;
        out.extend(all.filter(|&element| self.contains(side, element)));
    }

    #[inline]
    fn contains(&self, side: Side, element: u32) -> bool {
        match self.chain.hidden_places[element as usize] {
            place if place == self.own => side == Side::A,
            place => (place < self.length) != self.changed.binary_search(&place).is_ok(),
        }
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.extend_from_slice(self.members(self.own));
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        words.fill(0);
        for (word, places) in words.iter_mut().zip(self.chain.hidden_places.chunks(64)) {
            let bits = places.iter().enumerate();
            *word = bits.map(|(bit, &place)| u64::from(place < self.length) << bit).sum();
        }
        let own = (side == Side::A).then_some(&self.own);
        for &member in self.changed.iter().chain(own).flat_map(|&place| self.members(place)) {
            words[member as usize / 64] ^= 1 << (member % 64);
        }
    }
}
