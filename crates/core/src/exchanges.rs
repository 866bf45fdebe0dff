//! Chains of swaps that share their beginnings from one question to the next.

use std::sync::OnceLock;

use crate::driver::{Change, NONE};
use crate::{Difference, Element, Question, Side};

/// A chain: an earlier one, and one element in the place of another. Either may be [`NONE`].
#[derive(Clone, Copy, Debug)]
pub struct Swap {
    /// The position of the earlier chain's last swap.
    pub previous: u32,
    /// What comes in.
    pub added: Element,
    /// What goes out.
    pub removed: Element,
}

/// A list of chains that only grows. Position 0 is the empty chain.
#[derive(Debug)]
pub struct Chains {
    series: u64,
    swaps: Vec<Swap>,
}

impl Default for Chains {
    fn default() -> Self {
        let empty = Swap { previous: 0, added: NONE, removed: NONE };
        Self { series: crate::Trail::new_series(), swaps: vec![empty] }
    }
}

impl Chains {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.swaps.len()
    }

    /// Adds a chain, and gives its position.
    #[inline]
    pub fn push(&mut self, swap: Swap) -> u32 {
        self.swaps.push(swap);
        self.swaps.len() as u32 - 1
    }
}

/// Two solutions, up to what they share: each is a chain and one more element, or [`NONE`].
#[derive(Clone, Copy, Debug)]
pub struct Exchanges<'a> {
    /// All chains so far.
    pub chains: &'a Chains,
    /// The chain and the element of sides A and B.
    pub sides: [(u32, Element); 2],
}

impl Exchanges<'_> {
    /// Each element of one side with how often it counts: 1, or -1 if a swap takes it out.
    pub(crate) fn terms(&self, side: Side) -> Vec<(Element, i64)> {
        let (mut chain, element) = self.sides[side as usize];
        let mut terms = vec![(element, 1)];
        while chain != 0 {
            let swap = self.chains.swaps[chain as usize];
            terms.extend([(swap.added, 1), (swap.removed, -1)]);
            chain = swap.previous;
        }
        terms.retain(|&(element, _)| element != NONE);
        terms
    }
}

/// The cost of each chain, with which a judge that adds up costs answers in constant time.
#[derive(Clone, Debug, Default)]
pub struct ChainCosts {
    series: u64,
    costs: Vec<i128>,
}

impl ChainCosts {
    /// Side A's cost less side B's, modulo 2¹²⁸. `weight` must be the same in every call.
    #[inline]
    pub fn excess(&mut self, exchanges: &Exchanges<'_>, weight: impl Fn(Element) -> i128) -> i128 {
        let Chains { series, swaps } = exchanges.chains;
        let weight = |element| if element == NONE { 0 } else { weight(element) };
        if self.series != *series {
            self.series = *series;
            self.costs.clear();
            self.costs.push(0);
        }
        for swap in &swaps[self.costs.len()..] {
            let change = weight(swap.added).wrapping_sub(weight(swap.removed));
            self.costs.push(self.costs[swap.previous as usize].wrapping_add(change));
        }
        let cost = |(chain, element)| self.costs[chain as usize].wrapping_add(weight(element));
        cost(exchanges.sides[0]).wrapping_sub(cost(exchanges.sides[1]))
    }
}

/// A question that is written out only if a judge wants more than its [`Exchanges`].
pub struct Deferred<'a, F> {
    exchanges: Exchanges<'a>,
    write: F,
    written: OnceLock<Box<Change<'a>>>,
}

impl<'a, F: Fn() -> Change<'a>> Deferred<'a, F> {
    /// `write` must give the same two solutions as `exchanges`.
    #[inline]
    pub fn new(exchanges: Exchanges<'a>, write: F) -> Self {
        Self { exchanges, write, written: OnceLock::new() }
    }

    fn written(&self) -> &Change<'a> {
        self.written.get_or_init(|| Box::new((self.write)()))
    }
}

impl<'a, F: Fn() -> Change<'a> + Sync> Question for Deferred<'a, F> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        self.written().write(side, out);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.written().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.written().difference(out);
    }

    fn exchanges(&self) -> Option<&Exchanges<'_>> {
        Some(&self.exchanges)
    }
}
