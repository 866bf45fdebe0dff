//! Queyranne's pendant pairs, on comparisons of differences.

use std::cmp::Ordering;

use cmpopt_oracle::driver::{Ask, Halt, Run};
use cmpopt_oracle::{Difference, Failure, Guarantee, Marginal, Oracle, Pair, Question, Side};

use crate::MinCut;
use crate::min_cut::conclude;

/// Beyond this, even one ordering takes 10^10 questions.
const MAX_VERTICES: usize = 100_000;

/// Finds a minimum cut of a hidden weighted graph, with an oracle that compares one difference of
/// cuts with another. This is [`minimise_symmetric_submodular`] for the cut function.
pub fn by_marginals<O: Oracle<Marginal>>(
    vertices: usize,
    oracle: O,
) -> Result<MinCut, Failure<O::Error>> {
    minimise_symmetric_submodular(vertices, oracle)
}

/// Minimises a hidden symmetric submodular function over the non-empty proper subsets of
/// `0..elements`, and asks about no other sets.
///
/// Comparisons: about n³/6 at worst, and a few n² on sparse graphs.
pub fn minimise_symmetric_submodular<O: Oracle<Marginal>>(
    elements: usize,
    oracle: O,
) -> Result<MinCut, Failure<O::Error>> {
    let (mut run, mut best) = (Run::new(oracle), Vec::new());
    let outcome = super::within(elements, MAX_VERTICES, "marginals")
        .and_then(|n| solve(&mut run, n, &mut best));
    conclude(run, elements, best, outcome.map(|()| Guarantee::Exact))
}

/// Elements merged into groups, each known by one of its members.
struct Groups {
    of: Vec<u32>,
    members: Vec<Vec<u32>>,
}

/// Two unions of groups: those marked `shared`, and on each side up to one more.
struct Unions<'a> {
    groups: &'a Groups,
    shared: &'a [bool],
    own: [Option<u32>; 2],
}

impl Question for Unions<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        out.extend(
            (0..self.groups.of.len() as u32).filter(|&element| self.contains(side, element)),
        );
    }

    fn contains(&self, side: Side, element: u32) -> bool {
        let group = self.groups.of[element as usize];
        self.own[side as usize] == Some(group) || self.shared.get(group as usize) == Some(&true)
    }

    fn difference(&self, out: &mut Difference) {
        for (own, only) in self.own.iter().zip([&mut out.only_a, &mut out.only_b]) {
            only.extend(own.iter().flat_map(|&group| &self.groups.members[group as usize]));
        }
    }
}

/// A plain comparison: the difference of the two sides, against a difference of zero.
fn compare(oracle: &mut dyn Ask<Marginal>, question: &dyn Question) -> Result<Ordering, Halt> {
    oracle.ask([question, &Pair::new(&[0], &[0])])
}

fn solve(oracle: &mut dyn Ask<Marginal>, n: u32, best: &mut Vec<u32>) -> Result<(), Halt> {
    let mut groups =
        Groups { of: (0..n).collect(), members: (0..n).map(|element| vec![element]).collect() };
    let mut offer = |oracle: &mut dyn Ask<Marginal>, side: &[u32]| {
        if best.is_empty() || compare(oracle, &Pair::new(side, best))?.is_lt() {
            side.clone_into(best);
        }
        Ok::<_, Halt>(())
    };
    groups.members.iter().try_for_each(|single| offer(oracle, single))?;

    // Every group has been offered as a cut, so with three left there is no other.
    let mut order: Vec<u32> = (0..n).collect();
    let mut marked = vec![false; n as usize];
    while order.len() > 3 {
        order.sort_by_key(|&group| std::cmp::Reverse(groups.members[group as usize].len()));
        // Next comes the group with the least f(S + u) − f(u): in a graph, the most tightly attached.
        for placed in 1..order.len() - 1 {
            marked[order[placed - 1] as usize] = true;
            for other in placed + 1..order.len() {
                let own = [Some(order[other]), Some(order[placed])];
                if oracle
                    .ask([
                        &Unions { groups: &groups, shared: &marked, own },
                        &Unions { groups: &groups, shared: &[], own },
                    ])?
                    .is_lt()
                {
                    order.swap(placed, other);
                }
            }
        }
        marked.fill(false);

        // No cut lighter than the last group splits the last two. Nor need a minimum cut split any
        // two whose union is no heavier than one of them (Padberg and Rinaldi).
        let last = order.len() - 1;
        for at in (1..=last).rev() {
            let (kept, gone, count) = (order[at - 1], order[at], order.len());
            let mut absorbs = |host: u32, guest: u32| {
                marked[host as usize] = true;
                let answer = compare(
                    oracle,
                    &Unions { groups: &groups, shared: &marked, own: [Some(guest), None] },
                );
                marked[host as usize] = false;
                answer.map(Ordering::is_le)
            };
            if count > 3 && (at == last || absorbs(kept, gone)? || absorbs(gone, kept)?) {
                let moved = std::mem::take(&mut groups.members[gone as usize]);
                moved.iter().for_each(|&element| groups.of[element as usize] = kept);
                groups.members[kept as usize].extend(moved);
                groups.members[kept as usize].sort();
                order.remove(at);
                offer(oracle, &groups.members[kept as usize])?;
            }
        }
    }
    Ok(())
}
