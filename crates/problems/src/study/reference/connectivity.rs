//! The minimum cut of a simple graph in view.
//!
//! A cut below the least degree splits every dominating set (Matula), so flows within one such set
//! find it. Nagamochi and Ibaraki's orderings would take quadratic time on regular graphs.

use std::cmp::Reverse;

use bitvec::prelude::*;
use cmpopt::Element;
use cmpopt::kernels::graph::Buckets;

use crate::study::SimpleGraph;

/// Past this many vertices a matrix of all pairs is too large to be worth a try.
const MAX_PAIRWISE: usize = 20_000;
/// A hub has more than this many times the mean degree.
const HUB_FACTOR: usize = 2;

/// The least weight of a cut, given one `side` of a cut of `weight` that may save the search.
pub(crate) fn min_cut(graph: &SimpleGraph, side: &[Element], weight: i128) -> i128 {
    let n = graph.vertices();
    let mut is_inside = bitvec![0; n];
    for &vertex in side.iter() {
        is_inside.set(vertex as usize, true);
    }
    if n <= MAX_PAIRWISE
        && [is_inside, bitvec![0; n]]
            .iter()
            .any(|sides| sides_hold_together(graph, sides, weight as usize))
    {
        return weight;
    }
    let mut network = Network::new(graph);
    let dominating = network.dominating_set();
    let degrees = (0..graph.vertices() as u32).map(|vertex| graph.kernel.degree(vertex) as u32);
    let mut least = degrees.min().unwrap_or(0);
    // Each vertex that is well connected to those before it joins them.
    for pair in dominating.windows(2) {
        network.is_sink[pair[0] as usize] = true;
        least = network.disjoint_paths(pair[1], least);
    }
    least.into()
}

/// Whether each side by itself has a diameter of at most two, and degrees of at least `paths`. No cut
/// below its least degree then splits it (Plesník), which settles dense graphs with no flow.
fn sides_hold_together(graph: &SimpleGraph, is_inside: &BitSlice, paths: usize) -> bool {
    let n = graph.vertices();
    // Each row has its own vertex too, so two rows meet if their vertices are within two steps.
    let mut rows = vec![bitvec![0; n]; n];
    let within = graph.edges().iter().map(|ends| ends.map(|end| end as usize));
    for [u, v] in
        within.chain((0..n).map(|v| [v, v])).filter(|&[u, v]| is_inside[u] == is_inside[v])
    {
        rows[u].set(v, true);
        rows[v].set(u, true);
    }
    let meet = |a: &BitVec, b: &BitVec| {
        a.as_raw_slice().iter().zip(b.as_raw_slice()).any(|(a, b)| a & b != 0)
    };
    [is_inside.iter_ones().collect::<Vec<_>>(), is_inside.iter_zeros().collect()].iter().all(
        |side| {
            let is_near_earlier =
                |(at, &u): (usize, &usize)| side[..at].iter().all(|&v| meet(&rows[u], &rows[v]));
            side.len() == 1
                || side.iter().all(|&vertex| rows[vertex].count_ones() > paths)
                    && side.iter().enumerate().all(is_near_earlier)
        },
    )
}

const UNREACHED: u32 = u32::MAX;

/// Edges of capacity one. Arc `2e` runs along edge `e`, and arc `2e + 1` against it.
struct Network<'g> {
    /// The tail of each arc.
    tails: &'g [u32],
    arcs_from: Buckets<u32>,
    flows: Vec<i8>,
    is_sink: Vec<bool>,
    /// The arc by which the present search came to each vertex.
    reached_by: Vec<u32>,
}

impl<'g> Network<'g> {
    fn new(graph: &'g SimpleGraph) -> Self {
        let tails = graph.edges().as_flattened();
        Self {
            tails,
            arcs_from: Buckets::new(graph.vertices(), tails.iter().copied().zip(0..)),
            flows: vec![0; tails.len()],
            is_sink: vec![false; graph.vertices()],
            reached_by: vec![UNREACHED; graph.vertices()],
        }
    }

    fn head(&self, arc: u32) -> u32 {
        self.tails[arc as usize ^ 1]
    }

    /// In an order that keeps searches short. Hubs come first, so that they end a search and do not
    /// flood it. The others are scattered, so that an earlier one is soon near.
    fn dominating_set(&self) -> Vec<u32> {
        let vertices = self.is_sink.len();
        let degree = |vertex: u32| self.arcs_from.get(vertex).len();
        let is_hub = |vertex: u32| degree(vertex) > HUB_FACTOR * self.tails.len() / vertices;
        let mut order = Vec::from_iter(0..vertices as u32);
        order.sort_by_cached_key(|&vertex| {
            (Reverse(is_hub(vertex).then(|| degree(vertex))), vertex.wrapping_mul(0x9e37_79b9))
        });
        let mut is_dominated = vec![false; vertices];
        order.retain(|&vertex| {
            let is_taken = is_hub(vertex) || !is_dominated[vertex as usize];
            if is_taken {
                for &arc in self.arcs_from.get(vertex) {
                    is_dominated[self.head(arc) as usize] = true;
                }
            }
            is_taken
        });
        order
    }

    /// How many paths with no edge in common lead from `source` to sinks, up to `limit`.
    fn disjoint_paths(&mut self, source: u32, limit: u32) -> u32 {
        let mut used = Vec::new();
        let paths = (0..limit).take_while(|_| self.augment(source, &mut used)).count();
        for arc in used {
            self.flows[arc] = 0;
            self.flows[arc ^ 1] = 0;
        }
        paths as u32
    }

    /// Sends one more unit along a shortest path if there is one, and adds its arcs to `used`.
    fn augment(&mut self, source: u32, used: &mut Vec<usize>) -> bool {
        let mut reached = vec![source];
        let mut searched = 0;
        let mut sink = None;
        while let Some(&vertex) = reached.get(searched).filter(|_| sink.is_none()) {
            searched += 1;
            for &arc in self.arcs_from.get(vertex) {
                let head = self.head(arc);
                if self.flows[arc as usize] < 1
                    && head != source
                    && self.reached_by[head as usize] == UNREACHED
                {
                    self.reached_by[head as usize] = arc;
                    reached.push(head);
                    if self.is_sink[head as usize] {
                        sink = Some(head);
                        break;
                    }
                }
            }
        }
        let mut at = sink.unwrap_or(source);
        while at != source {
            let arc = self.reached_by[at as usize] as usize;
            self.flows[arc] += 1;
            self.flows[arc ^ 1] -= 1;
            used.push(arc);
            at = self.tails[arc];
        }
        for vertex in reached {
            self.reached_by[vertex as usize] = UNREACHED;
        }
        sink.is_some()
    }
}

#[cfg(test)]
mod tests {
    use cmpopt::instances::reference::min_cut_weight;

    use crate::study::Recipe;

    #[test]
    fn flows_agree_with_orderings_and_see_through_a_heavier_cut() {
        for generator in [
            "gnp:n=300,degree=7",
            "planted:n=400,degree=14,cut=2",
            "planted:n=60,p=0.9,cut=9",
            "ring:cliques=50,size=7,links=2",
            "powerlaw:n=200,links=4,twice=2",
        ] {
            for seed in 0..10 {
                let graph = Recipe { generator, seed, ..Recipe::default() }.simple_graph().unwrap();
                let around_first = graph.kernel.degree(0) as i128;
                let expected = min_cut_weight(graph.vertices(), graph.edges(), None);
                assert_eq!(
                    Some(super::min_cut(&graph, &[0], around_first)),
                    expected,
                    "{generator}"
                );
            }
        }
    }
}
