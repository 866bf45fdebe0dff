//! What a graph must be for its cuts to be those that the solvers find.

use super::EdgeList;
use super::listing::{Kind, imbalance};
use crate::text::quote;
use crate::{Decimal, Direction, InputError};

impl EdgeList {
    /// Fails if the file names a source and a sink, since a cut between those is another problem.
    pub fn refuse_terminals(&self) -> Result<(), InputError> {
        if self.has_terminals {
            return Err(InputError::new(
                "the file names a source and a sink, and cmpopt's cuts need not separate the two; \
                 for a cut of the whole graph, delete those two `n` lines",
            ));
        }
        Ok(())
    }

    /// Fails if the file declares arcs, and one lacks its reverse. If they are `weighed`, the reverse must weigh
    /// the same, rounding aside.
    pub fn refuse_one_way_arcs(&self, weighed: bool) -> Result<(), InputError> {
        if !matches!(self.reading.direction, Some(Direction::Directed | Direction::Mixed)) {
            return Ok(());
        }
        let weight = |edge: usize| self.weights.as_ref().filter(|_| weighed).map(|all| all[edge]);
        let arcs = (0..self.edges.len()).filter(|&edge| self.kind(edge) == Kind::Arc);
        // Most such files list each edge from both ends, which this shows without sorting.
        if arcs.fold(0u64, |sum, arc| sum.wrapping_add(imbalance(self.edges[arc], weight(arc))))
            == 0
        {
            return Ok(());
        }
        for parallel in self.proper_edges().chunk_by(|a, b| a.0 == b.0) {
            let total = |is_backward: bool| {
                let all = parallel.iter().map(|&(_, edge)| edge as usize);
                let arcs = all.filter(|&edge| self.way(edge) == (Kind::Arc, is_backward));
                arcs.map(|arc| weight(arc).unwrap_or_default())
                    .reduce(|a, b| a.checked_add(b).unwrap_or(a.max(b)))
            };
            let [low, high] = parallel[0].0.map(|end| quote(&self.name(end)));
            let fault = match [total(false), total(true)] {
                [Some(_), None] => format!("the arc from {low} to {high} is one-way"),
                [None, Some(_)] => format!("the arc from {high} to {low} is one-way"),
                [Some(there), Some(back)] if !there.is_rounding_of(back) => {
                    format!(
                        "the arcs between {low} and {high} weigh {there} one way and {back} the other"
                    )
                }
                _ => continue,
            };
            return Err(InputError::new(format!(
                "{fault}, and cmpopt's cuts are undirected; --undirected takes each arc as an edge"
            )));
        }
        Ok(())
    }

    /// Whether some edge may count more than another in a cut: the file has numbers, or it declares two undirected
    /// edges between the same vertices.
    pub fn has_weights_or_parallel_edges(&self) -> bool {
        if self.weights.is_some() || self.weight_doubt.is_some() && !self.lacks_weights {
            return true;
        }
        if !self.kinds.contains(&Kind::Edge) {
            return false;
        }
        let is_declared = |&(_, edge): &([u32; 2], u32)| self.kind(edge as usize) == Kind::Edge;
        let are_parallel =
            |pair: &[([u32; 2], u32)]| pair[0].0 == pair[1].0 && pair.iter().any(is_declared);
        self.proper_edges().windows(2).any(are_parallel)
    }

    /// The weight that all edges share, unless it is negative. Without weights it is 1.
    pub fn common_weight(&self) -> Option<Decimal> {
        let Some((first, others)) = self.weights().and_then(<[_]>::split_first) else {
            return Some(Decimal::whole(1));
        };
        (*first >= Decimal::default() && others.iter().all(|other| other == first))
            .then_some(*first)
    }
}
