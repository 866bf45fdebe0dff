//! Several edges between two vertices: which add up in a cut, and which are one edge listed twice.

use super::EdgeList;
use super::listing::Kind;
use crate::text::plural;
use crate::{Decimal, InputError};

/// What the merging of parallel edges has come across.
#[derive(Default)]
struct Findings {
    /// Pairs whose two directions differ by rounding alone.
    nearly_equal: usize,
    /// Pairs whose two directions differ by more.
    unequal: usize,
    /// Pairs with undirected edges that start at either end.
    turned: usize,
    rounded_sums: usize,
}

impl Findings {
    /// The sum, without the digits that do not fit.
    fn add(&mut self, a: Decimal, b: Decimal) -> Decimal {
        a.checked_add(b).unwrap_or_else(|| {
            self.rounded_sums += 1;
            let last = a.magnitude().max(b.magnitude()).unwrap_or(0) - 36;
            a.rounded(last).checked_add(b.rounded(last)).expect("37 digits fit")
        })
    }

    /// The weight between two vertices, from that of the arcs `there` and `back`.
    fn join(&mut self, there: Option<Decimal>, back: Option<Decimal>) -> Decimal {
        let (Some(there), Some(back)) = (there, back) else {
            return there.or(back).unwrap_or_default();
        };
        if !there.is_rounding_of(back) {
            self.unequal += 1;
            return self.add(there, back);
        }
        self.nearly_equal += usize::from(there != back);
        let is_shorter = back.parts().1 > there.parts().1;
        if is_shorter { back } else { there }
    }

    fn notes(self) -> impl Iterator<Item = String> {
        let all = [
            (
                self.nearly_equal,
                "pair",
                "whose two directions differ only by rounding, and count once",
            ),
            (self.unequal, "pair", "whose two directions differ in weight, and add up"),
            (self.turned, "pair", "with an undirected edge from each end, and these add up"),
            (self.rounded_sums, "sum", "of parallel edges rounded to 36 digits"),
        ];
        let found = all.into_iter().filter(|(count, ..)| *count > 0);
        found.map(|(count, noun, remark)| format!("{} {remark}", plural(count, noun)))
    }
}

fn sorted([u, v]: [u32; 2]) -> [u32; 2] {
    [u.min(v), u.max(v)]
}

impl EdgeList {
    /// The weighted undirected graph, with edges `[u, v]` with `u < v` in ascending order, and with
    /// `abs` no negative weight. Loops are dropped and parallel edges add up. But an edge that is listed
    /// in both directions with one weight, rounding aside, counts once, unless the file declares each an
    /// undirected edge of its own. In a file with no weights each is one, which is noted. It fails
    /// where [`certain_weights`](Self::certain_weights) does.
    pub fn into_weighted(mut self, abs: bool) -> Result<Self, InputError> {
        if self.certain_weights()?.is_none() && !self.edges.is_empty() {
            self.notes.push("there are no weights, so each edge weighs 1".into());
        }
        let weight = |edge: usize| match &self.weights {
            Some(all) if abs => all[edge].abs(),
            Some(all) => all[edge],
            None => Decimal::whole(1),
        };
        let proper = self.proper_edges();
        let mut findings = Findings::default();
        let mut edges = Vec::new();
        let mut weights = Vec::new();
        for parallel in proper.chunk_by(|a, b| a.0 == b.0) {
            let mut sum = |kind: Kind, is_backward: bool| {
                let all = parallel.iter().map(|&(_, edge)| edge as usize);
                let those = all.filter(|&edge| self.way(edge) == (kind, is_backward));
                those.map(weight).reduce(|a, b| findings.add(a, b))
            };
            let arcs = [sum(Kind::Arc, false), sum(Kind::Arc, true)];
            let own = [sum(Kind::Edge, false), sum(Kind::Edge, true)];
            findings.turned += usize::from(own.iter().all(Option::is_some));
            let directed = findings.join(arcs[0], arcs[1]);
            edges.push(parallel[0].0);
            weights.push(own.into_iter().flatten().fold(directed, |a, b| findings.add(a, b)));
        }
        let loops = self.edges.iter().filter(|[u, v]| u == v).count();
        self.note_dropped(loops, proper.len() - edges.len());
        self.notes.extend(findings.notes());
        Ok(Self { edges, weights: Some(weights), kinds: Vec::new(), undirected: true, ..self })
    }

    /// The edges that count in a cut under several `columns` of weights, ascending, and what to tell the
    /// user. Only a graph that lists every arc in both directions with the same weights is halved. In any
    /// other each line counts, so that no cut depends on which columns are named.
    #[doc(hidden)]
    pub fn edges_to_cut(&self, columns: &[Vec<Decimal>]) -> (Vec<usize>, Option<&'static str>) {
        let amounts = |edge: usize| columns.iter().map(move |column| column[edge]);
        let are_same = |(&a, &b): (&usize, &usize)| {
            amounts(a).zip(amounts(b)).all(|(a, b)| a.is_rounding_of(b))
        };
        let mut counts =
            Vec::from_iter((0..self.edges.len()).map(|e| self.kind(e) != Kind::Mirror));
        let mut repeats = Vec::new();
        let mut are_all_paired = true;
        for parallel in self.proper_edges().chunk_by(|a, b| a.0 == b.0) {
            let [there, back] = [false, true].map(|is_backward| {
                let all = parallel.iter().map(|&(_, edge)| edge as usize);
                let mut arcs =
                    Vec::from_iter(all.filter(|&e| self.way(e) == (Kind::Arc, is_backward)));
                arcs.sort_by(|&a, &b| amounts(a).cmp(amounts(b)));
                arcs
            });
            are_all_paired &= there.len() == back.len() && there.iter().zip(&back).all(are_same);
            repeats.extend(there.into_iter().zip(back).map(|(a, b)| a.max(b)));
        }
        let note = match are_all_paired {
            _ if repeats.is_empty() => None,
            false => Some("an edge that is listed in both directions counts twice"),
            true => {
                for edge in repeats {
                    counts[edge] = false;
                }
                Some("every edge is listed in both directions, and counts once")
            }
        };
        ((0..counts.len()).filter(|&edge| counts[edge]).collect(), note)
    }

    /// The sorted ends and the position of each edge that is no loop or mirror image, ascending.
    pub(super) fn proper_edges(&self) -> Vec<([u32; 2], u32)> {
        let all = self.edges.iter().zip(0..).map(|(&ends, edge)| (sorted(ends), edge));
        let is_proper =
            |&([u, v], edge): &([u32; 2], u32)| u != v && self.kind(edge as usize) != Kind::Mirror;
        let mut proper = Vec::from_iter(all.filter(is_proper));
        proper.sort_unstable();
        proper
    }

    /// An edge's kind, and whether it is listed from its higher end.
    pub(super) fn way(&self, edge: usize) -> (Kind, bool) {
        let [u, v] = self.edges[edge];
        (self.kind(edge), u > v)
    }
}
