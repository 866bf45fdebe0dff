//! The dual ellipsoid algorithm: optimisation over any family that can certify its own optima.
//!
//! An ellipsoid holds the weight vectors that could still be the hidden one. A [`Certifier`]
//! optimises for the centre and proves its result by comparisons of solutions. If the oracle
//! confirms them all, that result is optimal for the hidden weights too. If not, the refuted
//! comparison cuts the ellipsoid.
//!
//! ```
//! use cmpopt_conic::ellipsoid::{Certifier, Proof, Refuted, dual_ellipsoid};
//! use cmpopt_kernels::rug::Rational;
//!
//! /// All subsets of 20 items: too many to list, but toggling each item proves an optimum.
//! struct Subsets;
//!
//! impl Certifier for Subsets {
//!     fn dimension(&self) -> usize {
//!         20
//!     }
//!
//!     fn certify(&self, weights: &[Rational], proof: &mut Proof<'_>) -> Result<Vec<u32>, Refuted> {
//!         let best = |flip| (0..20).filter(move |&i| (weights[i as usize] < 0) != (i == flip));
//!         let optimum: Vec<u32> = best(20).collect();
//!         for item in 0..20 {
//!             proof.claim(&optimum, &best(item).collect::<Vec<_>>())?;
//!         }
//!         Ok(optimum)
//!     }
//! }
//!
//! let cost = |set: &[u32]| set.iter().map(|&item| item as i32 * 2 - 5).sum::<i32>();
//! let found = dual_ellipsoid(&Subsets, cmpopt_oracle::from_fn(|a, b| cost(a).cmp(&cost(b))))?;
//! assert_eq!(found.solution, [0, 1, 2]);
//! # Ok::<(), cmpopt_oracle::Failure>(())
//! ```

pub(crate) mod explicit;
mod geometry;

use std::cmp::Ordering;

use ahash::AHashMap;
use cmpopt_kernels::rug::{Assign, Rational};
use cmpopt_oracle::driver::{Ask, Halt, optimise};
use cmpopt_oracle::{Element, Failure, Optimum, Oracle, Pair};

use geometry::{Normal, Region};

/// A family of solutions that can optimise for known weights, and prove the result by comparisons
/// alone. The paper calls this a conic-certification oracle.
pub trait Certifier {
    /// The number of weights.
    fn dimension(&self) -> usize;

    /// Returns a solution of least cost under `weights`, and claims on `proof` comparisons that
    /// hold under `weights` and imply its optimality under any weights for which they hold.
    ///
    /// Solutions are strictly ascending lists. A refuted claim ends the call, through `?`.
    fn certify(&self, weights: &[Rational], proof: &mut Proof<'_>)
    -> Result<Vec<Element>, Refuted>;

    /// Writes the coordinates of solution `a` less those of `b` over the zeros in `out`. By
    /// default a solution's coordinates are its indicator vector.
    fn difference(&self, a: &[Element], b: &[Element], out: &mut [Rational]) {
        a.iter().for_each(|&element| out[element as usize] += 1);
        b.iter().for_each(|&element| out[element as usize] -= 1);
    }

    /// How much a coordinate typically varies, which shapes the first ellipsoid.
    fn spread(&self, _coordinate: usize) -> f64 {
        1.0
    }
}

/// The oracle did not confirm a claim. Only [`Proof::claim`] makes one.
#[derive(Debug)]
pub struct Refuted(());

/// An answer: `better` costs less than `worse`, or with `tie` the same.
struct Answered {
    better: Vec<Element>,
    worse: Vec<Element>,
    tie: bool,
}

/// Puts a certifier's claims to the oracle. No difference of solutions is asked about twice.
pub struct Proof<'a> {
    oracle: &'a mut dyn Ask,
    certifier: &'a dyn Certifier,
    region: Region,
    answers: Vec<Answered>,
    /// For each difference asked about, its answer and whether it costs at least zero.
    asked: AHashMap<Normal, (usize, bool)>,
    /// The answers that confirm this round's claims.
    confirmed: Vec<usize>,
    /// Set once this round has failed, to the error if it is one.
    failed: Option<Result<(), Halt>>,
    front_runner: Option<Vec<Element>>,
    difference: Vec<Rational>,
}

impl<'a> Proof<'a> {
    /// Claims that `better` costs no more than `worse`.
    pub fn claim(&mut self, better: &[Element], worse: &[Element]) -> Result<(), Refuted> {
        if self.failed.is_none() {
            self.failed = match self.test(better, worse) {
                Ok(true) => None,
                outcome => Some(outcome.map(drop)),
            };
        }
        if self.failed.is_none() { Ok(()) } else { Err(Refuted(())) }
    }

    fn new(oracle: &'a mut dyn Ask, certifier: &'a dyn Certifier) -> Self {
        let dimension = certifier.dimension();
        let region = Region::new((0..dimension).map(|at| certifier.spread(at)));
        let (answers, asked, confirmed, failed, front_runner) = Default::default();
        let difference = vec![Rational::new(); dimension];
        Self {
            oracle,
            certifier,
            region,
            answers,
            asked,
            confirmed,
            failed,
            front_runner,
            difference,
        }
    }

    fn solve(&mut self) -> Result<Vec<Element>, Halt> {
        loop {
            let weights = self.region.centre()?;
            self.confirmed.clear();
            match ({ self.certifier }.certify(&weights, self), self.failed.take()) {
                (_, Some(outcome)) => outcome?,
                (Ok(solution), None) => return Ok(solution),
                (Err(_), None) => {
                    return Err(Halt::invalid("the certifier gave up with no claim refuted"));
                }
            }
        }
    }

    fn test(&mut self, better: &[Element], worse: &[Element]) -> Result<bool, Halt> {
        if ![better, worse].iter().all(|solution| solution.is_sorted_by(|a, b| a < b)) {
            return Err(Halt::invalid("the certifier's solutions must be strictly ascending"));
        }
        self.difference.iter_mut().for_each(|entry| entry.assign(0));
        self.certifier.difference(worse, better, &mut self.difference);
        let normal: Normal = self
            .difference
            .iter()
            .enumerate()
            .filter(|(_, e)| !e.is_zero())
            .map(|(at, e)| (at, e.clone()))
            .collect();
        if normal.is_empty() {
            return Ok(true);
        }
        match self.asked.get(&normal) {
            Some(&(answer, true)) => {
                self.confirmed.push(answer);
                return Ok(true);
            }
            // The centre agrees with every answer so far.
            Some(_) => {
                return Err(Halt::invalid(
                    "the certifier made a claim that is false for the weights it was given",
                ));
            }
            None => {}
        }
        let answer = self.oracle.ask(&Pair::new(better, worse))?;
        let opposite: Normal = normal.iter().map(|(at, entry)| (*at, -entry.clone())).collect();
        match answer {
            Ordering::Less => self.region.cut(normal.clone()),
            Ordering::Greater => self.region.cut(opposite.clone()),
            Ordering::Equal => {}
        }
        let index = self.answers.len();
        self.asked.extend([(normal, (index, answer.is_le())), (opposite, (index, answer.is_ge()))]);
        let (winner, loser) = if answer.is_le() { (better, worse) } else { (worse, better) };
        if self.confirmed.is_empty() {
            self.front_runner = Some(winner.to_vec());
        }
        self.answers.push(Answered {
            better: winner.to_vec(),
            worse: loser.to_vec(),
            tie: answer.is_eq(),
        });
        self.confirmed.push(index);
        Ok(answer.is_le())
    }
}

/// Finds a solution of least hidden cost in the certifier's family.
///
/// With d weights and coordinates of b bits there are O(d³ b) rounds, each of which asks at most
/// the claims of one proof. The geometry runs in `f64` and moves to wider numbers when the
/// ellipsoid gets too thin; only a proof that the oracle confirms ends the run.
pub fn dual_ellipsoid<O: Oracle>(
    certifier: &dyn Certifier,
    oracle: O,
) -> Result<Optimum, Failure<O::Error>> {
    optimise(oracle, |oracle, best| {
        let mut proof = Proof::new(oracle, certifier);
        let outcome = proof.solve();
        *best = proof.front_runner;
        outcome
    })
}
