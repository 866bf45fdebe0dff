//! Several edges between two vertices: which add up in a cut, and which are one edge listed twice.

use super::EdgeList;
use super::listing::Kind;
use crate::choice::Choice;
use crate::text::{plural, quote};
use crate::{Decimal, Direction, InputError};

/// The sum, without the digits that do not fit. It counts how often there were any.
fn add(a: Decimal, b: Decimal, rounded: &mut usize) -> Decimal {
    a.checked_add(b).unwrap_or_else(|| {
        *rounded += 1;
        let last = a.magnitude().max(b.magnitude()).unwrap_or(0) - 36;
        a.rounded(last).checked_add(b.rounded(last)).expect("37 digits fit")
    })
}

const COUNTED_ONCE: &str = "an edge that is listed in both directions counts once";

impl EdgeList {
    /// The weighted undirected graph, with edges `[u, v]` with `u < v` in ascending order, and with `abs` no negative
    /// weight. Loops are dropped and parallel edges add up. Whether an arc and its reverse are one edge is decided once
    /// for the file. In a file with no weights each edge weighs 1. It fails if that decision is open, and where
    /// [`certain_weights`](Self::certain_weights) does.
    pub fn into_weighted(mut self, abs: bool) -> Result<Self, InputError> {
        self.certain_weights()?;
        let mut listed = self.weights.take().unwrap_or_else(|| {
            self.notes.push("there are no weights, so each listed edge weighs 1".into());
            self.directions_add_up.get_or_insert(false);
            vec![Decimal::whole(1); self.edges.len()]
        });
        if abs {
            listed.iter_mut().for_each(|weight| *weight = weight.abs());
        }
        let proper = self.proper_edges();
        let twins = self.listed_twice(&proper, &[&listed])?;
        for &[a, b] in &twins {
            // Of two spellings the shorter stays.
            let longer = if listed[b].parts().1 > listed[a].parts().1 { a } else { b };
            listed[longer] = Decimal::default();
        }
        let mut rounded = 0;
        let (edges, weights): (Vec<_>, Vec<_>) = (proper.chunk_by(|a, b| a.0 == b.0))
            .map(|parallel| {
                let all = parallel.iter().map(|&(_, edge)| listed[edge as usize]);
                (
                    parallel[0].0,
                    all.fold(Decimal::default(), |sum, next| add(sum, next, &mut rounded)),
                )
            })
            .unzip();
        self.note_dropped(self.edges.iter().filter(|[u, v]| u == v).count(), 0);
        let added = proper.len() - edges.len() - twins.len();
        self.notes.extend((!twins.is_empty()).then(|| COUNTED_ONCE.into()));
        self.notes.extend((added > 0).then(|| {
            format!("{} added to another between the same vertices", plural(added, "edge"))
        }));
        self.notes.extend(
            (rounded > 0).then(|| format!("{} rounded to 36 digits", plural(rounded, "sum"))),
        );
        Ok(Self { edges, weights: Some(weights), kinds: Vec::new(), undirected: true, ..self })
    }

    /// The edges that count in a cut under several `columns` of weights, ascending, and what to tell the user.
    #[doc(hidden)]
    pub fn edges_to_cut(
        &self,
        columns: &[Vec<Decimal>],
    ) -> Result<(Vec<usize>, Option<&'static str>), InputError> {
        let mut counts =
            Vec::from_iter((0..self.edges.len()).map(|edge| self.kind(edge) != Kind::Mirror));
        let twins = self.listed_twice(
            &self.proper_edges(),
            &Vec::from_iter(columns.iter().map(Vec::as_slice)),
        )?;
        for &[a, b] in &twins {
            counts[a.max(b)] = false;
        }
        Ok((
            (0..counts.len()).filter(|&edge| counts[edge]).collect(),
            (!twins.is_empty()).then_some(COUNTED_ONCE),
        ))
    }

    /// Each arc and its reverse that are one edge.
    ///
    /// Two directions that differ in weight, rounding aside, rule that out for the whole file. That they are two edges
    /// needs evidence: an edge that is listed only once, in a file that declares no arcs.
    fn listed_twice(
        &self,
        proper: &[([u32; 2], u32)],
        columns: &[&[Decimal]],
    ) -> Result<Vec<[usize; 2]>, InputError> {
        let amounts = |edge: usize| columns.iter().map(move |column| column[edge]);
        let are_same =
            |&[a, b]: &[usize; 2]| amounts(a).zip(amounts(b)).all(|(a, b)| a.is_rounding_of(b));
        let mut twins = Vec::new();
        let mut have_one_weight = true;
        let mut are_all_paired = true;
        for parallel in proper.chunk_by(|a, b| a.0 == b.0) {
            let [there, back] = [false, true].map(|is_backward| {
                let all = parallel.iter().map(|&(_, edge)| edge as usize);
                let mut arcs =
                    Vec::from_iter(all.filter(|&edge| self.way(edge) == (Kind::Arc, is_backward)));
                arcs.sort_by(|&a, &b| amounts(a).cmp(amounts(b)));
                arcs
            });
            are_all_paired &= there.len() == back.len();
            for pair in there.into_iter().zip(back).map(<[_; 2]>::from) {
                have_one_weight &= are_same(&pair);
                twins.extend(are_same(&pair).then_some(pair));
            }
        }
        let Some(&[first, _]) = twins.first() else { return Ok(twins) };
        let declares_arcs =
            matches!(self.reading.direction, Some(Direction::Directed | Direction::Mixed));
        let [u, v] = self.edges[first].map(|end| quote(&self.name(end)));
        let choice = Choice::of(format!("the two directions between {u} and {v}"))
            .or(
                !have_one_weight || !are_all_paired && !declares_arcs,
                "two edges",
                "--both-directions add",
                true,
            )
            .or(have_one_weight, "one", "--both-directions once", false);
        let add_up = self
            .directions_add_up
            .map_or_else(|| choice.settle(), Ok)
            .map_err(|fault| InputError::new(fault.cause))?;
        Ok(if add_up { Vec::new() } else { twins })
    }

    /// The sorted ends and the position of each edge that is no loop or mirror image, ascending.
    pub(super) fn proper_edges(&self) -> Vec<([u32; 2], u32)> {
        let all = self.edges.iter().zip(0..).map(|(&[u, v], edge)| ([u.min(v), u.max(v)], edge));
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
