//! One vertex's search for neighbours among its drawn partners, a question at a time.
//!
//! A short group of partners is listed. A long one is known only as a stretch of the pool, so that the time
//! for a sparse graph follows the questions and not the pairs of vertices.

use std::cmp::Ordering;
use std::ops::Range;

use cmpopt_core::driver::Pose;
use cmpopt_core::{Comparison, Difference, Question, Side};

use super::thinning::Partners;
use crate::search::{Density, Half, Probe, TippingPoint};

/// The longest group that is listed. A judge reads a list sooner, once it has been written.
const LONGEST_LIST: u32 = 128;

pub(super) struct Scan<'a> {
    tip: TippingPoint,
    partners: Partners<'a>,
    /// Where in the pool the tipping point's prefix ends.
    split: usize,
    /// Partners from one half. Those from `unlisted` on in the pool follow them.
    list: Vec<u32>,
    unlisted: usize,
    /// What is asked about next: a part of the list or, if that is empty, a stretch of the pool.
    group: Range<usize>,
    /// Once a group has a neighbour: the end of the part that has the first.
    first_is_before: Option<usize>,
    /// About how many partners of that group have been cleared.
    cleared: u32,
    density: Density,
}

impl<'a> Scan<'a> {
    /// Adds the pivot to `edges` if it is drawn. `None` if nothing is left to ask.
    pub fn new(
        tip: TippingPoint,
        partners: Partners<'a>,
        density: Density,
        edges: &mut Vec<[u32; 2]>,
    ) -> Option<Self> {
        if partners.has(0..partners.pool.len(), tip.pivot) {
            edges.push([tip.vertex, tip.pivot]);
        }
        let mut scan = Self {
            split: partners.pool.partition_point(|&vertex| vertex < tip.prefix),
            tip,
            partners,
            list: Vec::new(),
            unlisted: 0,
            group: 0..0,
            first_is_before: None,
            cleared: 0,
            density,
        };
        scan.start_group(0).then_some(scan)
    }

    fn half(&self) -> Half {
        self.tip
            .half_of(*self.list.first().unwrap_or_else(|| &self.partners.pool[self.group.start]))
    }

    /// About how many partners a `range` of the list or of the pool has.
    fn count(&self, range: Range<usize>) -> u32 {
        if self.list.is_empty() { self.expected(range.len()) } else { range.len() as u32 }
    }

    fn expected(&self, stretch: usize) -> u32 {
        (stretch as f64 * self.partners.thinning.probability).ceil() as u32
    }

    fn list_up_to(&mut self, end: usize) {
        let drawn = self.partners.within(self.unlisted..end);
        self.list.extend(drawn.filter(|&vertex| vertex != self.tip.pivot));
        self.unlisted = end;
    }

    /// Whether a long `stretch` may go unlisted. It must have a partner and a vertex that is none, or else a
    /// cut could be trivial.
    fn is_mixed(&self, stretch: Range<usize>) -> bool {
        let is_no_pivot = |vertex: &u32| *vertex != self.tip.pivot;
        let all = self.partners.pool[stretch.clone()].iter().copied().filter(is_no_pivot);
        let mut drawn = self.partners.within(stretch).filter(is_no_pivot).peekable();
        drawn.peek().is_some() && drawn.ne(all)
    }

    /// Goes on from a place in the list, and says whether any partner is left.
    fn start_group(&mut self, mut start: usize) -> bool {
        self.first_is_before = None;
        self.cleared = 0;
        let pool = self.partners.pool;
        loop {
            let Some(&first) = self.list.get(start).or(pool.get(self.unlisted)) else {
                return false;
            };
            let end = if first < self.tip.prefix { self.split } else { pool.len() };
            let listed = (self.list.len() - start) as u32;
            let remaining = listed + self.expected(end - self.unlisted);
            let size = self.density.group(remaining);
            if size <= listed {
                self.group = start..start + size as usize;
                return true;
            }
            self.list.drain(..std::mem::take(&mut start));
            let length = self.partners.thinning.stretch(size.max(LONGEST_LIST));
            let end = if size == remaining { end } else { end.min(self.unlisted + length) };
            if size > LONGEST_LIST {
                let from = pool[..=self.unlisted].partition_point(|&vertex| vertex < first);
                if self.is_mixed(from..end) {
                    self.list.clear();
                    self.group = from..end;
                    return true;
                }
            }
            self.list_up_to(end);
        }
    }

    /// `Err` has the answer, if that is known without asking.
    pub fn question(&self, vertices: u32) -> Result<GroupTest<'_>, Ordering> {
        let probe = self.tip.probe(vertices, self.half());
        if self.list.is_empty() {
            return Ok(GroupTest::Unlisted(Unlisted { balanced: probe, scan: self }));
        }
        let probe = probe.flipping(&self.list[self.group.clone()]);
        probe.known_answer().map_or(Ok(GroupTest::Listed(probe)), Err)
    }

    /// Takes the answer, and says whether a question follows.
    pub fn advance(
        &mut self,
        answer: Ordering,
        edges: &mut Vec<[u32; 2]>,
        shared: &mut Density,
    ) -> bool {
        let Range { start, end } = self.group;
        let mut rest = start..end;
        if answer != self.half().tipped() {
            let count = self.count(start..end);
            let Some(last) = self.first_is_before else {
                self.density.miss(count);
                shared.miss(count);
                if self.list.is_empty() {
                    self.unlisted = end;
                    return self.start_group(0);
                }
                return self.start_group(end);
            };
            self.cleared += count;
            rest = end..last;
        }
        let first_half = |range: &Range<usize>| range.start..range.start + range.len() / 2;
        if self.list.is_empty()
            && (self.expected(rest.len()) <= LONGEST_LIST / 4 || !self.is_mixed(first_half(&rest)))
        {
            self.unlisted = rest.start;
            self.list_up_to(rest.end);
            rest = 0..self.list.len();
        }
        match rest.len() {
            // Only a lie leads here.
            0 => self.start_group(0),
            1 => {
                edges.push([self.tip.vertex, self.list[rest.start]]);
                self.density.hit(self.cleared + 1);
                shared.hit(self.cleared + 1);
                self.start_group(rest.end)
            }
            _ => {
                self.group = first_half(&rest);
                self.first_is_before = Some(rest.end);
                true
            }
        }
    }
}

/// Whether a scan's group has a neighbour.
pub(super) enum GroupTest<'s> {
    Listed(Probe<'s>),
    Unlisted(Unlisted<'s>),
}

impl Pose for GroupTest<'_> {
    type Kind = Comparison;

    fn pose(&self) -> &dyn Question {
        match self {
            Self::Listed(probe) => probe,
            Self::Unlisted(unlisted) => unlisted,
        }
    }
}

/// A probe in which the partners of a stretch have changed sides.
pub(super) struct Unlisted<'s> {
    balanced: Probe<'s>,
    scan: &'s Scan<'s>,
}

impl Unlisted<'_> {
    fn moved(&self) -> impl Iterator<Item = u32> {
        let Scan { tip, partners, group, .. } = self.scan;
        partners.within(group.clone()).filter(|&vertex| vertex != tip.pivot)
    }
}

impl Question for Unlisted<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        let moved = Vec::from_iter(self.moved());
        self.balanced.clone().flipping(&moved).write(side, out);
    }

    #[inline]
    fn contains(&self, side: Side, vertex: u32) -> bool {
        let Scan { tip, partners, group, .. } = self.scan;
        let is_moved = vertex != tip.pivot && partners.has(group.clone(), vertex);
        self.balanced.contains(side, vertex) != is_moved
    }

    fn difference(&self, out: &mut Difference) {
        self.balanced.difference(out);
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.balanced.write_bits(side, words);
        for vertex in self.moved() {
            words[vertex as usize / 64] ^= 1 << (vertex % 64);
        }
    }
}
