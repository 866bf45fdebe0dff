//! The minimum cut of a simple graph in view.
//!
//! A cut below the least degree splits every dominating set (Matula), so flows within one such set
//! find it. Nagamochi and Ibaraki's orderings would take quadratic time on regular graphs.

use cmpopt::Element;
use cmpopt::kernels::cut::VertexSet;
use cmpopt::kernels::graph::Buckets;
use petgraph::algo::dinics;

use crate::study::SimpleGraph;

/// Where each vertex has this share of all as neighbours, blocking flows beat single paths.
const DENSE: f64 = 0.125;

/// The least weight of a cut, given one `side` of a cut of `weight` that may save the search.
pub(crate) fn min_cut(graph: &SimpleGraph, side: &[Element], weight: i128) -> i128 {
    if sides_hold_together(graph, side, weight as usize) {
        return weight;
    }
    let mut network = Network::new(graph);
    let mut dominating = network.dominating_set();
    let degrees = (0..graph.vertices() as u32).map(|vertex| graph.kernel.degree(vertex) as u32);
    let mut least = degrees.min().unwrap_or(0);
    if f64::from(least) >= DENSE * graph.vertices() as f64 && least > 0 {
        let arcs = graph.edges().iter().map(|&ends| (ends, 1u32));
        let arcs = super::digraph(graph.vertices(), arcs, true);
        let flows =
            dominating[1..].iter().map(|&to| dinics(&arcs, dominating[0].into(), to.into()).0);
        return flows.fold(least, u32::min).into();
    }
    // Each vertex that is well connected to those before it joins them. In a scattered order one of
    // those is soon near, so searches stay short.
    dominating.sort_by_key(|vertex| vertex.wrapping_mul(0x9e37_79b9));
    for pair in dominating.windows(2) {
        network.is_sink[pair[0] as usize] = true;
        least = network.disjoint_paths(pair[1], least);
    }
    least.into()
}

/// Whether, on each side of a cut, every vertex shares `paths` neighbours with the first. No lighter
/// cut can then split either side, which proves a planted cut of that weight to be the least.
fn sides_hold_together(graph: &SimpleGraph, side: &[Element], paths: usize) -> bool {
    let n = graph.vertices();
    let others = (0..n as Element).filter(|vertex| side.binary_search(vertex).is_err());
    [side.to_vec(), others.collect()].iter().all(|members| {
        let first = members[0];
        let at_first = graph.edges().iter().filter(|ends| ends.contains(&first));
        let neighbours = VertexSet::from_members(n, at_first.map(|&[u, v]| u + v - first));
        members[1..].iter().all(|&vertex| graph.kernel.neighbours_in(vertex, &neighbours) >= paths)
    })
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

    fn dominating_set(&self) -> Vec<u32> {
        let mut dominated = vec![false; self.is_sink.len()];
        let mut dominating = Vec::new();
        for vertex in 0..dominated.len() as u32 {
            if !dominated[vertex as usize] {
                dominating.push(vertex);
                for &arc in self.arcs_from.get(vertex) {
                    dominated[self.head(arc) as usize] = true;
                }
            }
        }
        dominating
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
                    sink = sink.or(self.is_sink[head as usize].then_some(head));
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
