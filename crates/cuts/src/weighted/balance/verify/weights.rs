//! Sums of answers: the ranges of the unknowns, the ceiling, and the bounds on edges.
//!
//! An answer says that a sum of weights, each times 1 or -1, is at least zero. No weight is negative, so that sum is
//! at most one in which each unknown has the largest factor of any of its edges, and other edges have none.

use std::collections::HashMap;

use cmpopt_cancel::checkpoint;

use super::super::proof::{Bound, ONE, Proof};
use super::check::{Check, answer, require};
use super::graph::Graph;

/// Edges, each with a factor. One may be listed several times.
type Terms = Vec<(usize, i64)>;

/// A scale that is larger would overflow nothing, but no search makes one.
const MOST_UNKNOWNS: usize = 1024;

struct Algebra<'a> {
    proof: &'a Proof,
    graph: &'a Graph<'a>,
    /// The unknown that each edge is a part of, and each unknown's number of edges.
    unknown_of: Vec<Option<usize>>,
    sizes: Vec<usize>,
}

/// Checks the scale, the ceiling and the bounds, and gives the bounds.
pub(super) fn check<'p>(proof: &'p Proof, graph: &Graph<'_>) -> Check<&'p [Bound]> {
    let Some(ceiling) = &proof.ceiling else { return Ok(&[]) };
    let algebra = Algebra::new(proof, graph)?;
    algebra.check_ranges()?;

    let mut terms = algebra.sum(ceiling.answer.as_slice())?;
    terms.extend(graph.difference([&[], &ceiling.cut]));
    // Such a ceiling is also exact as a double.
    let holds = ceiling.most <= 2 * ONE as u64
        && algebra.most(terms).is_some_and(|most| most <= i128::from(ceiling.most));
    require(holds, || "the answers do not prove the ceiling".into())?;

    let mut is_bounded = vec![false; graph.edges.len()];
    for Bound { ends: ends @ [a, b], answers, least } in &proof.bounds {
        checkpoint();
        let mut terms = algebra.sum(answers)?;
        let between = graph.between(*ends);
        let is_apart =
            !graph.has(&[*a], graph.members(*b)[0]) && !graph.has(&[*b], graph.members(*a)[0]);
        let is_new = between.iter().all(|&edge| !std::mem::replace(&mut is_bounded[edge], true));
        terms.extend(between.iter().map(|&edge| (edge, -2)));
        let holds = algebra.most(terms).is_some_and(|most| most <= -2 * i128::from(*least));
        require(holds && is_apart && is_new && !between.is_empty(), || {
            format!("the answers do not prove the bound between groups {a} and {b}")
        })?;
    }
    Ok(&proof.bounds)
}

impl<'a> Algebra<'a> {
    fn new(proof: &'a Proof, graph: &'a Graph<'a>) -> Check<Self> {
        let is_small = proof.unknowns.len().max(proof.coins.len()) <= MOST_UNKNOWNS;
        require(is_small && !proof.unknowns.is_empty(), || {
            "its scale is empty or too large".into()
        })?;
        let mut coin_of = vec![None; graph.rows.len()];
        for (coin, &group) in (0..).zip(&proof.coins) {
            for &vertex in graph.members(group) {
                coin_of[vertex as usize] = Some(coin);
            }
        }
        let numbers: HashMap<[u32; 2], usize> =
            proof.unknowns.iter().map(|it| it.coins).zip(0..).collect();
        let unknown = |ends: &[u32; 2]| match ends.map(|end| coin_of[end as usize]) {
            [Some(a), Some(b)] if a != b => numbers.get(&[a.min(b), a.max(b)]).copied(),
            [Some(coin), None] | [None, Some(coin)] => numbers.get(&[coin; 2]).copied(),
            _ => None,
        };
        let unknown_of = Vec::from_iter(graph.edges.iter().map(unknown));
        let mut sizes = vec![0; proof.unknowns.len()];
        for &unknown in unknown_of.iter().flatten() {
            sizes[unknown] += 1;
        }
        Ok(Self { proof, graph, unknown_of, sizes })
    }

    fn sum(&self, positions: &[usize]) -> Check<Terms> {
        let mut terms = Vec::new();
        for &position in positions {
            let [lighter, heavier] = answer(self.proof, position)?;
            terms.extend(self.graph.difference([lighter, heavier]));
        }
        Ok(terms)
    }

    /// A factor for each unknown, so that their sum is at least that of the `terms`. There may be none.
    fn cover(&self, mut terms: Terms) -> Option<Vec<i128>> {
        terms.sort_unstable_by_key(|&(edge, _)| edge);
        let mut factors = vec![i128::MIN; self.sizes.len()];
        let mut unlisted = self.sizes.clone();
        for run in terms.chunk_by(|a, b| a.0 == b.0) {
            let factor: i128 = run.iter().map(|&(_, factor)| i128::from(factor)).sum();
            match self.unknown_of[run[0].0] {
                Some(unknown) => {
                    factors[unknown] = factors[unknown].max(factor);
                    unlisted[unknown] -= 1;
                }
                None if factor > 0 => return None,
                None => {}
            }
        }
        for ((factor, unlisted), &size) in factors.iter_mut().zip(unlisted).zip(&self.sizes) {
            if unlisted > 0 || size == 0 {
                *factor = 0.max(*factor);
            }
        }
        Some(factors)
    }

    /// The most that the `terms` can add up to within the unknowns' ranges.
    fn most(&self, terms: Terms) -> Option<i128> {
        let factors = self.cover(terms)?.into_iter().zip(&self.proof.unknowns);
        Some(
            factors
                .map(|(factor, it)| factor * i128::from(it.range[usize::from(factor > 0)]))
                .sum(),
        )
    }

    /// An unknown is at least itself less some answers. That is at least its least factor times the sum of all unknowns.
    fn check_ranges(&self) -> Check {
        let mut rows = HashMap::new();
        for (number, unknown) in self.proof.unknowns.iter().enumerate() {
            checkpoint();
            let fault = || format!("the answers do not prove the range of unknown {number}");
            for ((sum, end), sign) in unknown.sums.iter().zip(unknown.range).zip([1, -1]) {
                let mut rest = vec![0; self.sizes.len()];
                rest[number] = sign * i128::from(ONE);
                for &(position, multiplier) in sum {
                    if let std::collections::hash_map::Entry::Vacant(row) = rows.entry(position) {
                        row.insert(self.cover(self.sum(&[position])?).ok_or_else(fault)?);
                    }
                    for (rest, factor) in rest.iter_mut().zip(&rows[&position]) {
                        *rest -= i128::from(multiplier) * factor;
                    }
                }
                require(rest.into_iter().all(|factor| factor >= sign * i128::from(end)), fault)?;
            }
        }
        Ok(())
    }
}
