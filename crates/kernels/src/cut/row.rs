//! One vertex's neighbours, kept at hand for a run of counts over ranges of the vertices.

use std::ops::Range;

use super::bit_matrix::BitRow;

/// How many bytes ahead of a row memory is fetched, and how many cache lines of it.
#[cfg(target_arch = "x86_64")]
const PREFETCH_DISTANCE: usize = 2048;
#[cfg(target_arch = "x86_64")]
const PREFETCHED_LINES: usize = 4;

/// The neighbours of one vertex, as a list or as bits.
#[derive(Clone, Debug)]
pub struct Row<'g>(Neighbours<'g>);

#[derive(Clone, Debug)]
enum Neighbours<'g> {
    Bits(BitRow<'g>),
    List {
        all: &'g [u32],
        /// Those from the start of the latest range on.
        later: &'g [u32],
        start: u32,
        /// How many the graph has.
        vertices: u32,
    },
}

impl<'g> Row<'g> {
    #[inline]
    pub(super) fn of_bits(row: BitRow<'g>) -> Self {
        Self(Neighbours::Bits(row))
    }

    /// The ascending neighbours of a vertex, in a graph of so many `vertices`.
    #[inline]
    pub fn of_list(all: &'g [u32], vertices: u32) -> Self {
        Self(Neighbours::List { all, later: all, start: 0, vertices })
    }

    /// Whether `vertex` is one of them.
    #[inline]
    pub fn contains(&self, vertex: u32) -> bool {
        match self.0 {
            Neighbours::Bits(row) => bit(row.words, vertex) == 1,
            Neighbours::List { all, .. } => all.binary_search(&vertex).is_ok(),
        }
    }

    /// How many are below `end`.
    #[inline(always)]
    pub fn below(&self, end: u32) -> u32 {
        match self.0 {
            Neighbours::Bits(row) => row.shared_within(row.words, 0..end),
            Neighbours::List { all, .. } => all.partition_point(|&vertex| vertex < end) as u32,
        }
    }

    /// How many are both in the bit set `mask` and in a `range` of the vertices. It is quickest for ranges that never move back.
    #[inline(always)]
    pub fn within(&mut self, range: Range<u32>, mask: &[u64]) -> u32 {
        match &mut self.0 {
            Neighbours::Bits(row) => row.shared_within(mask, range),
            _ if range.is_empty() => 0,
            Neighbours::List { all, vertices, .. } if range.len() == *vertices as usize => {
                debug_assert_eq!(range.start, 0, "the range passes the last vertex");
                prefetch_later_rows(all);
                let last = mask.len().checked_sub(1).expect("the mask belongs to another graph");
                // Unlike a check of the bounds, this can be done in vector registers.
                let word = |vertex: u32| mask[(vertex as usize / 64).min(last)];
                all.iter().map(|&vertex| (word(vertex) >> (vertex % 64)) as u32 & 1).sum()
            }
            Neighbours::List { all, later, start, .. } => {
                if range.start < *start {
                    *later = all;
                }
                *start = range.start;
                if later.first().is_some_and(|&next| next < range.start) {
                    *later = &later[1..];
                    if later.first().is_some_and(|&next| next < range.start) {
                        *later = &later[later.partition_point(|&vertex| vertex < range.start)..];
                    }
                }
                let Some((&next, others)) = later.split_first() else { return 0 };
                // Most steps of a bisection turn on this one neighbour, so a branch on it would be a toss.
                let first = u32::from(next < range.end) & bit(mask, next);
                let inside = others.iter().take_while(|&&vertex| vertex < range.end);
                first + inside.map(|&vertex| bit(mask, vertex)).sum::<u32>()
            }
        }
    }

    /// Them all, if they are a list.
    #[inline]
    pub fn list(&self) -> Option<&'g [u32]> {
        let Neighbours::List { all, .. } = self.0 else { return None };
        Some(all)
    }

    /// How many are in the ascending `vertices`.
    pub fn among(&self, vertices: &[u32]) -> u32 {
        let count = match self.0 {
            Neighbours::List { all, .. } if all.len() < vertices.len() => {
                all.iter().filter(|vertex| vertices.binary_search(vertex).is_ok()).count()
            }
            _ => vertices.iter().filter(|&&vertex| self.contains(vertex)).count(),
        };
        count as u32
    }
}

/// A pass over many vertices reads their rows in order, but in too many short steps for the CPU to read ahead.
#[inline]
fn prefetch_later_rows(row: &[u32]) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..PREFETCHED_LINES {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let address = row.as_ptr().cast::<i8>().wrapping_add(PREFETCH_DISTANCE + 64 * line);
        // SAFETY: every x86-64 CPU has SSE, and a prefetch of any address reads nothing and cannot fault.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = row;
}

#[inline]
fn bit(words: &[u64], vertex: u32) -> u32 {
    (words[vertex as usize / 64] >> (vertex % 64)) as u32 & 1
}

#[cfg(test)]
mod tests {
    use crate::Backend;
    use crate::cut::{CutGraph, Layout};

    #[test]
    fn every_layout_and_back_end_counts_as_a_list_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in [2u32, 64, 65, 128, 700, 3000] {
            let one_in = rng.u32(1..20);
            let neighbours = Vec::from_iter((1..n).filter(|_| rng.u32(..one_in) == 0));
            let edges = Vec::from_iter(neighbours.iter().map(|&vertex| [0, vertex]));
            let mask = Vec::from_iter((0..n.div_ceil(64)).map(|_| rng.u64(..)));
            let is_masked = |vertex: u32| super::bit(&mask, vertex) == 1;
            let count = |holds: &dyn Fn(u32) -> bool| {
                neighbours.iter().filter(|&&vertex| holds(vertex)).count() as u32
            };
            for layout in Backend::available()
                .iter()
                .copied()
                .map(Layout::BitMatrix)
                .chain([Layout::CompressedRows])
            {
                let graph = CutGraph::with_layout(n as usize, &edges, layout).unwrap();
                let mut row = graph.row(0);
                for round in 0..200 {
                    let start = rng.u32(..n);
                    let range = if round % 10 == 0 { 0..n } else { start..rng.u32(start..=n) };
                    let inside = count(&|vertex| range.contains(&vertex) && is_masked(vertex));
                    assert_eq!(row.within(range.clone(), &mask), inside);
                    let listed = Vec::from_iter(range.clone().filter(|&vertex| is_masked(vertex)));
                    assert_eq!(row.among(&listed), inside);
                    assert_eq!(row.below(range.end), count(&|vertex| vertex < range.end));
                    assert_eq!(row.contains(start), neighbours.contains(&start));
                }
            }
        }
    }
}
