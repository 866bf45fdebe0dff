//! A sum of a few cuts, each added or taken away, as a factor for every pair of vertices.
//!
//! An *atom* is a largest set of vertices that no cut of the sum parts, and that lies in one coin or in none. All pairs
//! between two atoms have the same factor, so a sum is known without a look at the edges.

use std::ops::Range;

use super::check::{Check, require};
use super::graph::Graph;

/// A sum has a bit for each of its cuts, and a pan one for each coin.
const MOST_CUTS: usize = u32::BITS as usize;
/// No search makes more, and the check takes time for each pair.
const MOST_ATOMS: usize = 256;

/// Some coins and some groups, whose cut is added or taken away.
pub(super) struct Term<'p> {
    pub is_added: bool,
    pub coins: u32,
    pub groups: &'p [u32],
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Atom {
    /// Its coin, or else the number of coins.
    pub coin: usize,
    /// A bit for each term whose side it is in.
    terms: u32,
}

/// The atoms of the latest sum.
pub(super) struct Atoms<'g> {
    graph: &'g Graph,
    coins: usize,
    /// The places at which coins start and end, ascending, each with that coin's bit.
    coin_ends: Vec<(usize, u32)>,
    pub list: Vec<Atom>,
    /// Ranges that cover all places, ascending, each with its atom's position in the list.
    runs: Vec<(Range<usize>, usize)>,
    /// The terms that are added.
    added: u32,
}

impl<'g> Atoms<'g> {
    pub fn new(graph: &'g Graph, coins: &[impl AsRef<[u32]>]) -> Check<Self> {
        require(coins.len() < MOST_CUTS, || "a scale has too many coins".into())?;
        let ends_of = |coin: usize| ends(graph, coins[coin].as_ref(), 1 << coin);
        let mut coin_ends = Vec::from_iter((0..coins.len()).flat_map(ends_of));
        coin_ends.sort_unstable();
        let (list, runs) = Default::default();
        Ok(Self { graph, coins: coins.len(), coin_ends, list, runs, added: 0 })
    }

    pub fn split(&mut self, terms: &[Term<'_>]) -> Check {
        require(terms.len() <= MOST_CUTS, || "a sum has too many answers".into())?;
        // Each place at which the coins or the terms change, with the bits that do.
        let mut changes =
            Vec::from_iter(self.coin_ends.iter().map(|&(place, bit)| (place, bit, 0)));
        let mut terms_of_coin = [0; MOST_CUTS];
        self.added = 0;
        for (at, term) in terms.iter().enumerate() {
            changes
                .extend(ends(self.graph, term.groups, 1 << at).map(|(place, bit)| (place, 0, bit)));
            for (coin, terms) in terms_of_coin[..self.coins].iter_mut().enumerate() {
                *terms |= (term.coins >> coin & 1) << at;
            }
            self.added |= u32::from(term.is_added) << at;
        }
        changes.push((self.graph.vertices, 0, 0));
        changes.sort_by_key(|change| change.0);

        self.list.clear();
        self.runs.clear();
        let (mut start, mut coins, mut terms) = (0, 0u32, 0);
        for (place, changed_coins, changed_terms) in changes {
            if start < place {
                require(coins.count_ones() <= 1, || "two coins share a vertex".into())?;
                let coin = self.coins.min(coins.trailing_zeros() as usize);
                self.add_run(start..place, Atom { coin, terms: terms ^ terms_of_coin[coin] })?;
            }
            start = place;
            coins ^= changed_coins;
            terms ^= changed_terms;
        }
        Ok(())
    }

    fn add_run(&mut self, places: Range<usize>, atom: Atom) -> Check {
        let position = self.list.iter().position(|&known| known == atom);
        self.runs.push((places, position.unwrap_or(self.list.len())));
        self.list.extend(position.is_none().then_some(atom));
        require(self.list.len() <= MOST_ATOMS, || "a sum parts the vertices too finely".into())
    }

    /// The factor of each pair of vertices between two atoms.
    pub fn factor(&self, [a, b]: [Atom; 2]) -> i32 {
        let parting = a.terms ^ b.terms;
        2 * (parting & self.added).count_ones() as i32 - parting.count_ones() as i32
    }

    /// Whether there may be an edge between the atoms at two positions of the list.
    pub fn may_be_joined(&self, mut pair: [usize; 2]) -> bool {
        let Some(rows) = &self.graph.rows else { return true };
        let runs =
            |atom: usize| self.runs.iter().filter(move |run| run.1 == atom).map(|run| &run.0);
        // A hub is one vertex, and has most of the edges.
        let reads = |run: &Range<usize>| run.len() * (1 + rows[run.start].len());
        pair.sort_by_cached_key(|&atom| runs(atom).map(reads).sum::<usize>());
        let atom_at =
            |place: usize| self.runs[self.runs.partition_point(|run| run.0.end <= place)].1;
        let mut neighbours = runs(pair[0]).flat_map(|run| rows[run.clone()].iter().flatten());
        neighbours.any(|&place| atom_at(place) == pair[1])
    }
}

/// Where each of the `groups` starts and ends, with a `bit`.
fn ends(graph: &Graph, groups: &[u32], bit: u32) -> impl Iterator<Item = (usize, u32)> {
    let ranges = groups.iter().map(|&group| &graph.ranges[group as usize]);
    ranges.flat_map(move |range| [(range.start, bit), (range.end, bit)])
}
