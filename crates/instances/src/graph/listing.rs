//! Edges and their weights, as a parser gathers them.

use crate::text::{Fault, chunks};
use crate::{Decimal, Direction, MAX_EDGES, memory};

/// What one listed edge is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// It has a direction, or may be one of the two directions in which an edge is listed.
    Arc,
    /// The file declares it an undirected edge of its own.
    Edge,
    /// The way back along such an edge, which the reader has added.
    Mirror,
}

#[derive(Default)]
pub(super) struct Listing {
    pub edges: Vec<[u32; 2]>,
    /// Empty, or one for each edge.
    pub weights: Vec<Decimal>,
    /// The same, once the direction is settled.
    pub kinds: Vec<Kind>,
}

impl Listing {
    /// With room for `edges` edges, if there is that much memory.
    pub fn with_room(edges: usize, weighted: bool) -> Result<Self, Fault> {
        let edges = edges.min(MAX_EDGES);
        let weights = if weighted { edges } else { 0 };
        let size = size_of::<[u32; 2]>() + usize::from(weighted) * size_of::<Decimal>();
        memory::ensure(edges, size, "edges")?;
        let edges = Vec::with_capacity(edges);
        Ok(Self { edges, weights: Vec::with_capacity(weights), kinds: Vec::new() })
    }

    /// With room for an edge on each line of `text`. No edge takes under four bytes.
    pub fn for_lines(text: &str, weighted: bool) -> Result<Self, Fault> {
        Self::with_room(chunks::count_lines(text).min(text.len() / 4 + 1), weighted)
    }

    #[inline]
    pub fn push(&mut self, ends: [u32; 2], weight: Option<Decimal>) {
        self.edges.push(ends);
        if let Some(weight) = weight {
            self.weights.push(weight);
        }
    }

    pub fn append(&mut self, later: &Self) -> Result<(), Fault> {
        if self.edges.len() + later.edges.len() > MAX_EDGES {
            return Err(Fault::new(format!("the edges are past the limit of {MAX_EDGES}")));
        }
        self.edges.extend_from_slice(&later.edges);
        self.weights.extend_from_slice(&later.weights);
        Ok(())
    }

    /// What it means that the edges at `two_way` have no direction, and the others have. In a mixed
    /// graph each of the former becomes two arcs. A graph with no edge has the direction `otherwise`.
    pub fn settle_direction(&mut self, two_way: Vec<usize>, otherwise: Direction) -> Direction {
        if !two_way.is_empty() {
            self.kinds = vec![Kind::Arc; self.edges.len()];
        }
        for &edge in &two_way {
            self.kinds[edge] = Kind::Edge;
        }
        match two_way.len() {
            _ if self.edges.is_empty() => otherwise,
            0 => Direction::Directed,
            all if all == self.edges.len() => Direction::Undirected,
            _ => {
                self.add_mirrors(two_way, |weight| weight);
                self.kinds.resize(self.edges.len(), Kind::Mirror);
                Direction::Mixed
            }
        }
    }

    /// Lists each of the edges at `positions` once more, turned round and with its weight changed by
    /// `mirror`. A loop is its own mirror image.
    pub fn add_mirrors(
        &mut self,
        positions: impl IntoIterator<Item = usize>,
        mirror: impl Fn(Decimal) -> Decimal,
    ) {
        for at in positions {
            let [u, v] = self.edges[at];
            if u != v {
                self.push([v, u], self.weights.get(at).copied().map(&mirror));
            }
        }
    }
}

/// What an arc adds to a sum that is zero when each arc has its reverse, with the same weight.
/// Otherwise the sum is zero only by an accident of probability 2^-64.
#[inline]
pub(super) fn imbalance([u, v]: [u32; 2], weight: Option<Decimal>) -> u64 {
    // The finaliser of SplitMix64.
    fn mix(mut bits: u64) -> u64 {
        bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        bits ^ (bits >> 31)
    }
    let mut hash = mix(u64::from(u.min(v)) << 32 | u64::from(u.max(v)));
    if let Some((digits, exponent)) = weight.map(Decimal::parts) {
        hash = mix(mix(hash ^ digits as u64)
            ^ (digits >> 64) as u64
            ^ (exponent as u64).rotate_left(32));
    }
    hash.wrapping_mul(v.cmp(&u) as i64 as u64)
}

/// Whether each arc has its reverse, weights aside.
pub(super) fn is_symmetric(arcs: &[[u32; 2]]) -> bool {
    arcs.iter().fold(0u64, |sum, &arc| sum.wrapping_add(imbalance(arc, None))) == 0
}
