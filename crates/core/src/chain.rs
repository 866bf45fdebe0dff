//! Solutions that share their beginnings from one question to the next: walks, matchings and assignments.

use std::cmp::Ordering;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Cost, Element, NONE};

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

/// The cost of each chain that a judge has seen.
#[derive(Clone, Debug, Default)]
pub struct ChainCosts<C> {
    series: u64,
    /// The totals of what comes in. Those of what goes out are apart, so that nothing is ever subtracted.
    added: Vec<C>,
    removed: Vec<C>,
}

impl<C: Cost> ChainCosts<C> {
    /// Two totals that compare as sides A and B do. `cost` must be the same in every call.
    #[inline]
    pub fn totals(&mut self, fork: Fork<'_>, cost: impl Fn(Element) -> C) -> [C; 2] {
        let Chains { series, links, has_removals } = fork.chains;
        if self.series != *series {
            self.series = *series;
            for totals in [&mut self.added, &mut self.removed] {
                totals.clear();
                totals.push(C::default());
            }
        }
        let plus = |total: &C, element| {
            if element == NONE { total.clone() } else { total.clone() + cost(element) }
        };
        for link in &links[self.added.len()..] {
            self.added.push(plus(&self.added[link.previous as usize], link.added));
        }
        let [(a, of_a), (b, of_b)] = fork.sides;
        let [total_a, total_b] =
            [plus(&self.added[a as usize], of_a), plus(&self.added[b as usize], of_b)];
        if !has_removals {
            return [total_a, total_b];
        }
        for link in &links[self.removed.len()..] {
            self.removed.push(plus(&self.removed[link.previous as usize], link.removed));
        }
        [total_a + self.removed[b as usize].clone(), total_b + self.removed[a as usize].clone()]
    }

    /// Side A's cost against side B's.
    #[inline]
    pub fn compare(&mut self, fork: Fork<'_>, cost: impl Fn(Element) -> C) -> Ordering {
        let [a, b] = self.totals(fork, cost);
        a.cmp(&b)
    }
}
