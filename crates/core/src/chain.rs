//! Solutions that share their beginnings from one question to the next: walks, matchings and assignments.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Cost, Difference, Element, NONE};

/// A chain: an earlier one, with one element in the place of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The position of the earlier chain.
    pub previous: u32,
    /// What comes in, or [`NONE`].
    pub added: Element,
    /// What goes out, or [`NONE`].
    pub removed: Element,
}

/// A list of chains that only grows. Position 0 is the empty chain.
#[derive(Debug)]
pub struct Chains {
    /// No other list in this process has had this number.
    series: u64,
    links: Vec<Link>,
    has_removals: bool,
}

impl Default for Chains {
    fn default() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        let empty = Link { previous: 0, added: NONE, removed: NONE };
        Self { series: NEXT.fetch_add(1, Relaxed), links: vec![empty], has_removals: false }
    }
}

impl Chains {
    /// The last link of each chain. Each comes after its previous one.
    #[inline]
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Adds a chain, and gives its position.
    #[inline]
    pub fn push(&mut self, link: Link) -> u32 {
        self.has_removals |= link.removed != NONE;
        self.links.push(link);
        self.links.len() as u32 - 1
    }

    /// The links of one `chain`, last first.
    pub fn backward(&self, chain: u32) -> impl Iterator<Item = Link> {
        let earlier = |&at: &u32| Some(self.links[at as usize].previous);
        let positions = std::iter::successors(Some(chain), earlier).take_while(|&at| at != 0);
        positions.map(|at| self.links[at as usize])
    }

    /// A new list with only the chains that are `needed` and their beginnings, in the same order. Also gives the new
    /// position of each old chain, or [`NONE`].
    pub fn compacted(&self, needed: impl Iterator<Item = u32>) -> (Self, Vec<u32>) {
        let mut positions = vec![NONE; self.links.len()];
        positions[0] = 0;
        for mut chain in needed {
            while positions.get(chain as usize) == Some(&NONE) {
                positions[chain as usize] = 0;
                chain = self.links[chain as usize].previous;
            }
        }
        let mut kept = Self::default();
        for (at, link) in self.links.iter().enumerate().skip(1) {
            if positions[at] != NONE {
                positions[at] =
                    kept.push(Link { previous: positions[link.previous as usize], ..*link });
            }
        }
        (kept, positions)
    }
}

/// Two solutions, apart from what they share, as a chain and one more element each.
///
/// With [`ChainCosts`] it costs a judge two look-ups a side, however large the solutions are.
#[derive(Clone, Copy, Debug)]
pub struct Fork<'a> {
    /// All chains so far.
    pub chains: &'a Chains,
    /// The chain of sides A and B, each with its element or [`NONE`].
    pub sides: [(u32, Element); 2],
}

impl Fork<'_> {
    /// Fills `out`, which arrives empty, in time for the links that the two chains do not share.
    pub fn difference(&self, out: &mut Difference) {
        let mut chains = self.sides.map(|(chain, _)| chain);
        let mut lists = [&mut out.only_a, &mut out.only_b];
        let mut add =
            |side: usize, element| lists[side].extend((element != NONE).then_some(element));
        add(0, self.sides[0].1);
        add(1, self.sides[1].1);
        while chains[0] != chains[1] {
            let later = usize::from(chains[1] > chains[0]);
            let link = self.chains.links[chains[later] as usize];
            add(later, link.added);
            add(1 - later, link.removed);
            chains[later] = link.previous;
        }
        if self.chains.has_removals {
            out.cancel();
        }
    }
}

/// The cost of each chain that a judge has seen.
#[derive(Clone, Debug, Default)]
pub struct ChainCosts<C> {
    series: u64,
    /// The totals of what comes in. Those of what goes out are apart, so that nothing is ever subtracted.
    added: Vec<C>,
    removed: Vec<C>,
}

#[inline(always)]
fn plus<C: Cost>(total: &C, element: Element, cost: impl Fn(Element) -> C) -> C {
    if element == NONE { total.clone() } else { total.clone() + cost(element) }
}

impl<C: Cost> ChainCosts<C> {
    /// Adds up the `chains` that are new to it. `cost` must be the same in every call.
    #[inline(always)]
    pub fn update(&mut self, chains: &Chains, cost: impl Fn(Element) -> C) {
        if self.series != chains.series {
            self.restart(chains.series);
        }
        let new = &chains.links[self.added.len()..];
        if !chains.has_removals {
            new.iter().for_each(|link| {
                self.added.push(plus(&self.added[link.previous as usize], link.added, &cost))
            });
            return;
        }
        self.removed.resize(self.added.len(), C::default());
        for link in new {
            self.added.push(plus(&self.added[link.previous as usize], link.added, &cost));
            self.removed.push(plus(&self.removed[link.previous as usize], link.removed, &cost));
        }
    }

    #[cold]
    fn restart(&mut self, series: u64) {
        self.series = series;
        for totals in [&mut self.added, &mut self.removed] {
            totals.clear();
            totals.push(C::default());
        }
    }

    /// The totals of what comes in and of what goes out, on one side of a fork. It must be up to date.
    #[inline(always)]
    pub fn side(&self, (chain, element): (u32, Element), cost: impl Fn(Element) -> C) -> [C; 2] {
        let removed = self.removed.get(chain as usize).cloned().unwrap_or_default();
        [plus(&self.added[chain as usize], element, cost), removed]
    }

    /// Two totals that compare as sides A and B do.
    #[inline(always)]
    pub fn totals(&mut self, fork: Fork<'_>, cost: impl Fn(Element) -> C) -> [C; 2] {
        self.update(fork.chains, &cost);
        let [into_a, out_of_a] = self.side(fork.sides[0], &cost);
        let [into_b, out_of_b] = self.side(fork.sides[1], &cost);
        [into_a + out_of_b, into_b + out_of_a]
    }

    /// Side A's cost against side B's.
    #[inline(always)]
    pub fn compare(&mut self, fork: Fork<'_>, cost: impl Fn(Element) -> C) -> Ordering {
        let [a, b] = self.totals(fork, cost);
        a.cmp(&b)
    }
}
