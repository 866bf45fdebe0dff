//! Queyranne's pendant pairs, on comparisons of differences.

mod groups;
mod ordering;
mod support;
mod unions;

use cmpopt_core::driver::{Ask, Halt, Pose, Run};
use cmpopt_core::order::knock_out;
use cmpopt_core::{Failure, Guarantee, Marginal, Objective, Oracle, Pair};

use crate::MinCut;
use crate::min_cut::conclude;
use groups::Groups;
use ordering::Ordering;
use unions::{Shared, plain};

/// Beyond this, one ordering of a dense graph takes 10^10 questions.
pub const MAX_MARGINALS_VERTICES: usize = 100_000;
/// A graph counts as sparse while there are this many pairs of vertices to each edge.
const SPARSE_ONE_IN: usize = 8;

/// Finds a minimum cut of a hidden weighted graph, with an oracle that compares one difference of
/// cuts with another.
///
/// This is [`minimise_symmetric_submodular`], except that it first learns which m pairs of a sparse
/// graph have weight. An ordering then takes O(m log n) comparisons, not n²/2. It also merges
/// more after each ordering, so that a few often do. Up to n are still needed if every vertex has weight
/// to the best cut so far, or if all weighted degrees are near that cut's weight. Time: O(n) for each comparison at most.
///
/// # Examples
/// ```
/// // A path whose first edge is the lightest.
/// let edges = [(0, 1, 2), (1, 2, 5), (2, 3, 3)];
/// let cut = |s: &[u32]| -> i32 {
///     edges.iter().filter(|(u, v, _)| s.contains(u) != s.contains(v)).map(|edge| edge.2).sum()
/// };
/// let judge = cmpopt_core::marginals_from_fn(|[a, a_minus], [b, b_minus]| {
///     (cut(a) - cut(a_minus)).cmp(&(cut(b) - cut(b_minus)))
/// });
/// assert_eq!(cmpopt_cuts::weighted::by_marginals(4, judge)?.side, [0]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn by_marginals<O: Oracle<Marginal>>(
    vertices: usize,
    oracle: O,
) -> Result<MinCut, Failure<O::Error>> {
    minimise(vertices, oracle, true)
}

/// Minimises a hidden symmetric submodular function over the non-empty proper subsets of
/// `0..elements`, and asks about no other sets.
///
/// Comparisons: about n³/6 at worst. Time: O(n) for each at most.
///
/// # Examples
/// ```
/// // The number of a hypergraph's edges that a set splits.
/// let groups: [&[u32]; 3] = [&[0, 1, 2], &[0, 1, 2, 3], &[3, 4]];
/// let splits = |s: &[u32], group: &[u32]| group.iter().any(|v| s.contains(v) != s.contains(&group[0]));
/// let split = |s: &[u32]| groups.iter().filter(|group| splits(s, group)).count() as i32;
/// let judge = cmpopt_core::marginals_from_fn(|[a, a_minus], [b, b_minus]| {
///     (split(a) - split(a_minus)).cmp(&(split(b) - split(b_minus)))
/// });
/// let found = cmpopt_cuts::weighted::minimise_symmetric_submodular(5, judge)?;
/// assert_eq!(split(&found.side), 1);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn minimise_symmetric_submodular<O: Oracle<Marginal>>(
    elements: usize,
    oracle: O,
) -> Result<MinCut, Failure<O::Error>> {
    minimise(elements, oracle, false)
}

fn minimise<O: Oracle<Marginal>>(
    elements: usize,
    oracle: O,
    is_graph: bool,
) -> Result<MinCut, Failure<O::Error>> {
    Objective::weighted_cuts(elements).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut best = Vec::new();
    let outcome = super::within(elements, MAX_MARGINALS_VERTICES, "marginals")
        .and_then(|n| solve(&mut run, n, is_graph, &mut best));
    conclude(run, elements, best, outcome.map(|()| Guarantee::Exact))
}

/// The most edges that a sparse graph of this many vertices has.
fn sparse_limit(vertices: usize) -> usize {
    vertices * vertices / 2 / SPARSE_ONE_IN
}

fn solve(
    oracle: &mut dyn Ask<Marginal>,
    n: u32,
    is_graph: bool,
    best: &mut Vec<u32>,
) -> Result<(), Halt> {
    let mut search =
        Search { oracle, groups: Groups::new(n), offered: vec![false; n as usize], best };
    let mut order: Vec<u32> = (0..n).collect();
    search.offer(&order)?;
    let limit = sparse_limit(n as usize);
    let worthwhile = is_graph && limit >= n as usize;
    let support = if worthwhile { support::find(search.oracle, n, limit)? } else { None };
    let mut edges = support.clone();
    let mut doubled = Vec::new();
    let mut double = None;

    // Every group has been offered as a cut, so with three left there is no other.
    while order.len() > 3 {
        if is_graph && doubled != *search.best {
            doubled.clone_from(search.best);
            double = search.double(support.as_deref())?;
        }
        let Search { oracle, groups, .. } = &mut search;
        order.sort_by_key(|&group| std::cmp::Reverse(groups.members(group).len()));
        let mut ordering = Ordering::new(groups, double.as_deref());
        match edges.as_ref().filter(|edges| edges.len() <= sparse_limit(order.len())) {
            Some(edges) => ordering.along_edges(*oracle, order, edges)?,
            None => ordering.by_scanning(*oracle, order)?,
        }
        let firm = ordering.firm;
        order = ordering.order;
        for pair in firm.into_iter().rev() {
            search.merge(pair);
        }

        if let Some(edges) = &mut edges {
            search.groups.contract(edges);
            edges.iter().try_for_each(|&pair| search.try_to_absorb(pair))?;
            search.groups.contract(edges);
        } else {
            order.windows(2).rev().try_for_each(|pair| search.try_to_absorb([pair[0], pair[1]]))?;
        }
        order.retain(|&group| search.groups.of(group) == group);
        search.offer(&order)?;
    }
    Ok(())
}

struct Search<'a> {
    oracle: &'a mut dyn Ask<Marginal>,
    groups: Groups,
    /// Whether each group, as it now stands, has been compared with the best cut.
    offered: Vec<bool>,
    best: &'a mut Vec<u32>,
}

impl Search<'_> {
    /// Makes the lightest of `groups` the best cut, if it is lighter.
    fn offer(&mut self, groups: &[u32]) -> Result<(), Halt> {
        let is_new = |&group: &u32| !std::mem::replace(&mut self.offered[group as usize], true);
        let mut lightest = Vec::from_iter(groups.iter().copied().filter(is_new));
        let Some(&first) = lightest.first() else { return Ok(()) };
        let is_first = self.best.is_empty();
        if is_first {
            *self.best = self.groups.sorted(first);
        }
        let alone = |a, b| plain(self.groups.unions(Shared::Nothing, [Some(a), Some(b)]));
        knock_out(self.oracle, &mut lightest, alone)?;
        let side = self.groups.sorted(lightest[0]);
        if is_first || self.oracle.ask(plain(Pair::new(&side, self.best)).pose())?.is_lt() {
            *self.best = side;
        }
        Ok(())
    }

    /// A set that weighs at least twice as much as the best cut, and little more.
    ///
    /// A weight is no difference of cuts, so it cannot be asked about. But the best cut and a vertex that
    /// has no weight to it add up, and that vertex is no lighter.
    fn double(&mut self, support: Option<&[[u32; 2]]>) -> Result<Option<Vec<u32>>, Halt> {
        let n = self.groups.elements();
        let remote = support::remote_from(self.oracle, n, self.best, support)?;
        let mut lightest = Vec::from_iter(remote.chunks(1));
        knock_out(self.oracle, &mut lightest, |a, b| plain(Pair::new(a, b)))?;
        Ok(lightest.first().map(|vertex| support::union(self.best, vertex)))
    }

    /// The groups of two elements, the larger first, if they may still be merged.
    fn apart(&self, pair: [u32; 2]) -> Option<[u32; 2]> {
        let mut groups = pair.map(|element| self.groups.of(element));
        groups.sort_by_key(|&group| std::cmp::Reverse(self.groups.members(group).len()));
        (self.groups.count() > 3 && groups[0] != groups[1]).then_some(groups)
    }

    fn merge(&mut self, pair: [u32; 2]) {
        if let Some([kept, gone]) = self.apart(pair) {
            self.groups.merge(kept, gone);
            self.offered[kept as usize] = false;
        }
    }

    /// If a union is no heavier than its host, then apart from the guest alone some minimum cut
    /// leaves it whole (Padberg and Rinaldi). A guest larger than its host is slow to judge.
    fn try_to_absorb(&mut self, pair: [u32; 2]) -> Result<(), Halt> {
        let Some([a, b]) = self.apart(pair) else { return Ok(()) };
        let alike = self.groups.members(a).len() == self.groups.members(b).len();
        for [host, guest] in [[a, b], [b, a]].into_iter().take(1 + usize::from(alike)) {
            let gain = plain(self.groups.unions(Shared::Group(host), [Some(guest), None]));
            if self.oracle.ask(gain.pose())?.is_le() {
                self.offer(&[guest])?;
                self.merge(pair);
                break;
            }
        }
        Ok(())
    }
}
