//! Graphs with few distinct weighted degrees.
//!
//! Between two degree classes, the cut around a pair of vertices falls as the pair's weight rises.
//! So comparisons sort those pairs by weight, and only the scale of each bucket is left to guess.

use std::collections::BTreeSet;

use cmpopt_core::driver::{Ask, BATCH, Halt, Run};
use cmpopt_core::order::{Classes, knock_out};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle, Pair};

use super::guesses::{Guesses, MAX_CLASSES_VERTICES};
use super::members;
use crate::MinCut;
use crate::min_cut::conclude;

/// Up to this many vertices, all cuts are compared if the guesses are too many.
const EXHAUSTIVE_VERTICES: u32 = 20;

/// Finds a minimum cut of a hidden graph whose weights are whole numbers from 0 to `bound`, with
/// plain cut comparisons.
///
/// Comparisons: O(n² log B) to sort the pairs, then one for each cut that some guess puts within
/// twice its minimum. With r distinct weighted degrees there are (n B)^O(r² log B) guesses.
///
/// # Errors
/// [`Invalid`](cmpopt_core::Error::Invalid) at once past [`MAX_CLASSES_VERTICES`], and after
/// the sorting if there are more than 20 vertices and more than 2,000 guesses.
///
/// # Examples
/// ```
/// // A path whose first edge is the lightest.
/// let edges = [(0, 1, 2), (1, 2, 5), (2, 3, 3)];
/// let cut = |s: &[u32]| -> i32 {
///     edges.iter().filter(|(u, v, _)| s.contains(u) != s.contains(v)).map(|edge| edge.2).sum()
/// };
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// assert_eq!(cmpopt_cuts::weighted::by_classes(4, 5, judge)?.side, [0]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn by_classes<O: Oracle>(
    vertices: usize,
    bound: u32,
    oracle: O,
) -> Result<MinCut, Failure<O::Error>> {
    Objective::Cuts { vertices, heaviest: bound.into() }.require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut best = Vec::new();
    let outcome = super::within(vertices, MAX_CLASSES_VERTICES, "classes")
        .and_then(|n| solve(&mut run, n, bound, &mut best));
    conclude(run, vertices, best, outcome.map(|()| Guarantee::Exact))
}

fn sort<const N: usize>(
    oracle: &mut dyn Ask,
    sets: impl IntoIterator<Item = [u32; N]>,
) -> Result<Vec<Vec<[u32; N]>>, Halt> {
    let mut classes = Classes::default();
    sets.into_iter()
        .try_for_each(|set| classes.insert(set, |other| oracle.ask(&Pair::new(&set, other))))?;
    Ok(classes.as_slice().to_vec())
}

fn solve(oracle: &mut dyn Ask, n: u32, bound: u32, best: &mut Vec<u32>) -> Result<(), Halt> {
    *best = vec![0];
    let degrees = sort(oracle, (0..n).map(|vertex| [vertex]))?;
    *best = degrees[0][0].to_vec();
    if n < 4 {
        return Ok(());
    }
    let mut chains = Vec::new();
    for (at, first) in degrees.iter().enumerate() {
        for second in &degrees[at..] {
            let pairs =
                first.iter().flat_map(|&[u]| second.iter().map(move |&[v]| [u.min(v), u.max(v)]));
            let mut buckets = sort(oracle, pairs.filter(|[u, v]| u != v).collect::<BTreeSet<_>>())?;
            buckets.reverse();
            chains.push(buckets);
        }
    }
    let candidates = match Guesses::new(n as usize, bound, &degrees, &chains).candidate_cuts()? {
        Some(cuts) => cuts,
        None if n <= EXHAUSTIVE_VERTICES => (1..1 << (n - 1)).collect(),
        None => {
            return Err(Halt::invalid(format!(
                "{} distinct degrees need more guesses than the limit allows",
                degrees.len()
            )));
        }
    };
    let sides = candidates.into_iter().map(members);
    let mut sides = sides.filter(|side| (2..n as usize - 1).contains(&side.len())).peekable();
    while sides.peek().is_some() {
        let heat = Vec::from_iter([best.clone()].into_iter().chain(sides.by_ref().take(BATCH)));
        let mut contenders = Vec::from_iter(&heat);
        let outcome = knock_out(oracle, &mut contenders, |a, b| Pair::new(a, b));
        best.clone_from(contenders[0]);
        outcome?;
    }
    Ok(())
}
