//! Sums of a scale's answers: the ranges of the unknowns, the ceiling, and the bounds on edges.
//!
//! An answer says that a sum of weights, each times 1 or -1, is at least zero. No weight is negative, so that sum is
//! at most one in which each unknown has the largest factor of any of its edges, and other edges have none.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use cmpopt_cancel::checkpoint;

use super::super::proof::{Bound, ONE, Weighings};
use super::atoms::{Atoms, Term};
use super::check::{Check, answer, require};
use super::graph::Graph;

/// A scale that is larger would overflow nothing, but no search makes one.
const MOST_UNKNOWNS: usize = 1024;

/// What the edges between two coins belong to. All other vertices count as one more coin here.
#[derive(Clone, Copy)]
enum Edges {
    Absent,
    Unknown(usize),
    Unbounded,
}

struct Algebra<'a> {
    scale: &'a Weighings,
    atoms: Atoms<'a>,
    between: Vec<Vec<Edges>>,
}

/// Checks the ranges, the ceiling and the bounds.
pub(super) fn check(scale: &Weighings, graph: &Graph) -> Check {
    let mut algebra = Algebra::new(scale, graph)?;
    algebra.check_ranges()?;

    let ceiling = &scale.ceiling;
    let mut terms = algebra.sum(&ceiling.answers)?;
    terms.push(Term { is_added: true, coins: 0, groups: &ceiling.cut });
    let is_proved = algebra.most(&terms)?.is_some_and(|most| most <= i128::from(ceiling.most));
    // Such a ceiling is also exact as a double.
    require(is_proved && ceiling.most <= 2 * ONE as u64, || {
        "the answers do not prove the ceiling".into()
    })?;

    require(are_disjoint(&scale.bounds, graph), || "two bounds may be about one edge".into())?;
    for Bound(ends @ [a, b], least, answers) in &scale.bounds {
        checkpoint();
        let mut terms = algebra.sum(answers)?;
        // These three cuts take away twice the weight between the ends.
        for (is_added, groups) in [(true, &ends[..]), (false, &ends[..1]), (false, &ends[1..])] {
            terms.push(Term { is_added, coins: 0, groups });
        }
        let holds = algebra.most(&terms)?.is_some_and(|most| most <= -2 * i128::from(*least));
        require(holds, || {
            format!("the answers do not prove the bound between groups {a} and {b}")
        })?;
    }
    Ok(())
}

/// Whether the bounds are between distinct pairs of groups, none of which is a part of another.
fn are_disjoint(bounds: &[Bound], graph: &Graph) -> bool {
    let mut pairs = Vec::from_iter(bounds.iter().map(|&Bound([a, b], ..)| [a.min(b), a.max(b)]));
    pairs.sort_unstable();
    let last = pairs.iter().map(|pair| pair[1]).max().unwrap_or(0);
    let is_unmerged = |&end: &u32| graph.parents[end as usize].is_none_or(|parent| parent > last);
    pairs.is_sorted_by(|a, b| a < b)
        && pairs.iter().all(|[a, b]| a < b && is_unmerged(a) && is_unmerged(b))
}

impl<'a> Algebra<'a> {
    fn new(scale: &'a Weighings, graph: &'a Graph) -> Check<Self> {
        require((1..=MOST_UNKNOWNS).contains(&scale.unknowns.len()), || {
            "a scale is empty or too large".into()
        })?;
        let mut atoms = Atoms::new(graph, &scale.coins)?;
        let coins = scale.coins.len();
        let numbers: HashMap<_, _> = scale.unknowns.iter().map(|it| it.coins).zip(0..).collect();
        let mut between = vec![vec![Edges::Unbounded; coins + 1]; coins + 1];
        // With no terms, the atoms are the coins and the rest.
        atoms.split(&[])?;
        for pair in pairs(atoms.list.len()) {
            let [a, b] = pair.map(|atom| atoms.list[atom].coin);
            let [low, high] = [a.min(b), a.max(b)];
            let named = [low, if high == coins { low } else { high }].map(|coin| coin as u32);
            between[a][b] = match numbers.get(&named) {
                _ if !atoms.may_be_joined(pair) => Edges::Absent,
                Some(&number) => Edges::Unknown(number),
                None => Edges::Unbounded,
            };
            between[b][a] = between[a][b];
        }
        Ok(Self { scale, atoms, between })
    }

    fn sum(&self, positions: &[u32]) -> Check<Vec<Term<'a>>> {
        let mut terms = Vec::new();
        for &position in positions {
            let pans = answer(&self.scale.answers, position as usize)?;
            for (pan, is_added) in pans.iter().zip([false, true]) {
                let (&coins, groups) = pan.split_first().ok_or("a pan is empty")?;
                terms.push(Term { is_added, coins, groups });
            }
        }
        Ok(terms)
    }

    /// A factor for each unknown, so that their sum is at least that of the `terms`. There may be none.
    fn cover(&mut self, terms: &[Term<'_>]) -> Check<Option<Vec<i32>>> {
        self.atoms.split(terms)?;
        let atoms = &self.atoms;
        let mut parts = Vec::with_capacity(2 * self.scale.unknowns.len());
        let mut factors = vec![None; self.scale.unknowns.len()];
        for pair in pairs(atoms.list.len()) {
            let ends = pair.map(|atom| atoms.list[atom]);
            match self.between[ends[0].coin][ends[1].coin] {
                Edges::Unbounded if atoms.factor(ends) > 0 && atoms.may_be_joined(pair) => {
                    return Ok(None);
                }
                Edges::Unknown(unknown) => {
                    let factor = atoms.factor(ends);
                    factors[unknown] = Some(factor.min(factors[unknown].unwrap_or(factor)));
                    parts.push((unknown, factor, pair));
                }
                _ => {}
            }
        }
        // Each unknown has its least factor so far. Only one that is larger calls for a look at the edges.
        let mut factors = Vec::from_iter(factors.into_iter().map(|factor| factor.unwrap_or(0)));
        for (unknown, factor, pair) in parts {
            if factor > factors[unknown] && atoms.may_be_joined(pair) {
                factors[unknown] = factor;
            }
        }
        Ok(Some(factors))
    }

    /// The most that the `terms` can add up to within the unknowns' ranges.
    fn most(&mut self, terms: &[Term<'_>]) -> Check<Option<i128>> {
        let Some(factors) = self.cover(terms)? else { return Ok(None) };
        let ranges = self.scale.unknowns.iter().map(|unknown| unknown.range);
        let most = |(factor, range): (i32, [u64; 2])| {
            i128::from(factor) * i128::from(range[usize::from(factor > 0)])
        };
        Ok(Some(factors.into_iter().zip(ranges).map(most).sum()))
    }

    /// An unknown is at least itself less some answers. That is at least its least factor times the sum of all unknowns.
    fn check_ranges(&mut self) -> Check {
        let mut rows = HashMap::new();
        for (number, unknown) in self.scale.unknowns.iter().enumerate() {
            checkpoint();
            let fault = || format!("the answers do not prove the range of unknown {number}");
            for ((sum, end), sign) in unknown.sums.iter().zip(unknown.range).zip([1, -1]) {
                let mut rest = vec![0; self.scale.unknowns.len()];
                rest[number] = sign * i128::from(ONE);
                for &(position, multiplier) in sum {
                    if let Entry::Vacant(row) = rows.entry(position) {
                        let terms = self.sum(&[position.try_into().map_err(|_| fault())?])?;
                        row.insert(self.cover(&terms)?.ok_or_else(fault)?);
                    }
                    for (rest, &factor) in rest.iter_mut().zip(&rows[&position]) {
                        *rest -= i128::from(multiplier) * i128::from(factor);
                    }
                }
                require(rest.into_iter().all(|factor| factor >= sign * i128::from(end)), fault)?;
            }
        }
        Ok(())
    }
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|second| (0..second).map(move |first| [first, second]))
}
