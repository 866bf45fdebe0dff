//! Minimum cut under hidden weights from plain comparisons, with the edges known or hidden too.
//! docs/algorithms.md has the argument.
//!
//! The [`search`] keeps a [`leader`], and merges vertices wherever that loses no lighter cut. [`dominance`] needs
//! only comparisons. For the rest, a few [`coins`] are calibrated into a [`scale`], whose [`marks`] give a [`ceiling`]
//! on the leader and lower bounds on the [`weights`]. [`flows`] through those bounds prove [`clusters`]. If that
//! stalls, further [`attempts`] have other coins from the [`mint`]. Hidden edges come from [`discovery`].
//! [`verify`] checks a [`certificate`] of all this, and uses none of it.

mod attempts;
mod ceiling;
mod certificate;
mod clusters;
mod coins;
mod discovery;
mod dominance;
#[cfg(feature = "json")]
mod file;
mod flows;
mod halves;
mod leader;
mod level;
mod marks;
mod mint;
mod polytope;
mod proof;
mod scale;
mod search;
mod simplex;
#[cfg(test)]
mod tests;
mod tuning;
mod verify;
mod weights;

use std::ops::Deref;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Guarantee, Objective, Oracle};

use crate::MinCut;
use crate::min_cut::{conclude, cuttable};
pub use certificate::CutCertificate;
pub use proof::ProvedCut;
use search::Search;

/// With more, a sum of bounds could overflow.
const MAX_EDGES: usize = 1 << 28;

cmpopt_core::options! {
    /// Options of [`by_balance`].
    BalanceOptions {
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
        /// Whether to give a certificate.
        certify: bool = false,
    }
}

/// What the answers prove of a cut.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CutBound {
    /// It weighs at most this many times the minimum: 1 if it is exact, and `None` if no bound is known.
    pub ratio: Option<f64>,
    /// The proof of that ratio, if it was asked for.
    pub certificate: Option<Box<CutCertificate>>,
}

impl CutBound {
    /// The ratio as a guarantee.
    pub fn guarantee(&self) -> Guarantee {
        self.ratio.map_or(Guarantee::Unproved, proof::within_ratio)
    }
}

/// The result of [`by_balance`]. It has the fields of a [`MinCut`] too, such as `side`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Balanced {
    /// The lightest cut that was found.
    pub cut: MinCut,
    /// What is proved of it.
    pub bound: CutBound,
}

impl Deref for Balanced {
    type Target = MinCut;

    fn deref(&self) -> &MinCut {
        &self.cut
    }
}

/// Finds a minimum cut under hidden non-negative real weights on known `edges`, with plain cut comparisons.
/// An edge may weigh zero. Loops and parallel edges are fine.
///
/// The result is exact, or within a proved ratio, or unproved, and says which. No polynomial bound is known for an
/// exact one. Comparisons: a few for each vertex and edge in practice. Time: that of reading the edges of up to
/// twenty vertices for each.
///
/// # Examples
/// ```
/// use cmpopt_cuts::weighted::{BalanceOptions, by_balance};
///
/// // A square, in which the edges 1–2 and 3–0 are the lightest.
/// let edges = [[0, 1], [1, 2], [2, 3], [3, 0]];
/// let weights = [5, 1, 7, 2];
/// let cut = |s: &[u32]| -> i32 {
///     let is_cut = |[u, v]: &[u32; 2]| s.contains(u) != s.contains(v);
///     edges.iter().zip(weights).filter(|(edge, _)| is_cut(edge)).map(|(_, weight)| weight).sum()
/// };
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let found = by_balance(4, &edges, judge, &BalanceOptions::default().certify(true))?;
/// assert_eq!(cut(&found.side), 3);
/// assert_eq!(found.bound.certificate.unwrap().verify(4, &edges)?.ratio, 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn by_balance<O: Oracle>(
    vertices: usize,
    edges: &[[u32; 2]],
    oracle: O,
    options: &BalanceOptions,
) -> Result<Balanced, Failure<O::Error>> {
    let mut bound = CutBound::default();
    let cut = by_balance_into(vertices, Some(edges), oracle, options, &mut bound)?;
    Ok(Balanced { cut, bound })
}

/// Like [`by_balance`], but it knows only the number of `vertices`, and finds the edges that it needs. Its certificate
/// needs no graph.
///
/// Comparisons: in practice about ten for each vertex and edge, with no polynomial bound proved.
///
/// # Examples
/// ```
/// use cmpopt_cuts::weighted::{BalanceOptions, by_balance_hidden};
///
/// // Only the judge knows this ring, whose lightest edges end at 0 and at 20.
/// let weight = |v: u32| if v % 20 == 0 { 2 } else { 10 + v };
/// let cut = |s: &[u32]| -> u32 {
///     (0..40).filter(|v| s.contains(v) != s.contains(&((v + 39) % 40))).map(weight).sum()
/// };
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// let found = by_balance_hidden(40, judge, &BalanceOptions::default().certify(true))?;
/// assert_eq!(cut(&found.side), 4);
/// assert_eq!(found.bound.certificate.unwrap().verify_hidden()?.ratio, 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn by_balance_hidden<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &BalanceOptions,
) -> Result<Balanced, Failure<O::Error>> {
    let mut bound = CutBound::default();
    let cut = by_balance_into(vertices, None, oracle, options, &mut bound)?;
    Ok(Balanced { cut, bound })
}

/// Like [`by_balance`], or without `edges` like [`by_balance_hidden`]. It leaves what is proved in `bound`, even if the
/// run stops early. That is then about the failure's best cut.
pub fn by_balance_into<O: Oracle>(
    vertices: usize,
    edges: Option<&[[u32; 2]]>,
    oracle: O,
    options: &BalanceOptions,
    bound: &mut CutBound,
) -> Result<MinCut, Failure<O::Error>> {
    *bound = CutBound::default();
    Objective::weighted_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    admit(vertices, edges.unwrap_or_default()).map_err(|halt| run.fail(halt, None))?;

    let mut search = Search::new(vertices, edges, options.seed, options.certify);
    let outcome = search.run(&mut run);
    let side = search.leader.side.clone();
    let proof = search.into_proof();
    let ratio = proof.ratio(proof.floor);
    let is_certified = options.certify && ratio.is_some();
    let (graph, labels) = Default::default();
    let certificate =
        is_certified.then(|| CutCertificate { graph, labels, vertices, proof }.into());
    *bound = CutBound { ratio, certificate };
    conclude(run, vertices, side, outcome.map(|()| bound.guarantee()))
}

fn admit(vertices: usize, edges: &[[u32; 2]]) -> Result<(), Halt> {
    let count = cuttable(vertices)?;
    if edges.len() > MAX_EDGES {
        return Err(Halt::invalid(format!(
            "{} edges are past the limit of {MAX_EDGES}",
            edges.len()
        )));
    }
    match edges.as_flattened().iter().find(|&&end| end >= count) {
        Some(stray) => Err(Halt::invalid(format!("the graph has no vertex {stray}"))),
        None => Ok(()),
    }
}
