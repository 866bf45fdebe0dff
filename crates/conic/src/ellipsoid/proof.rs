//! A certifier's claims, put to the oracle.

use std::cmp::Ordering;

use ahash::AHashMap;
use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Element, Pair};
use cmpopt_kernels::cone::{Cone, Rationals};
use cmpopt_kernels::rug::{Assign, Rational};

use super::geometry::{Normal, Region};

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
        for &element in a.iter() {
            out[element as usize] += 1;
        }
        for &element in b.iter() {
            out[element as usize] -= 1;
        }
    }

    /// How much a coordinate typically varies, which shapes the first ellipsoid.
    fn spread(&self, _coordinate: usize) -> f64 {
        1.0
    }
}

/// The oracle did not confirm a claim. Only [`Proof::claim`] makes one.
#[derive(Debug)]
pub struct Refuted(());

/// An answer of the oracle about two solutions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comparison {
    /// The solution that costs less.
    pub better: Vec<Element>,
    /// The other one.
    pub worse: Vec<Element>,
    /// Whether they cost the same instead.
    pub tie: bool,
}

/// What has become of the claims in one call of [`Certifier::certify`].
enum Round {
    /// All are confirmed so far.
    Open,
    /// The oracle denied one.
    Refuted,
    /// The oracle failed, or a claim was malformed.
    Halted(Halt),
    /// They are taken on trust, since only the solution is wanted.
    Trusted,
}

/// Puts a certifier's claims to the oracle. No difference of solutions is asked about twice.
pub struct Proof<'a> {
    oracle: &'a mut dyn Ask,
    certifier: &'a dyn Certifier,
    pub(super) region: Region,
    answers: Vec<Comparison>,
    /// For each difference asked about, its answer and whether it costs at least zero.
    asked: AHashMap<Normal, (usize, bool)>,
    /// The answers that confirm this round's claims.
    confirmed: Vec<usize>,
    round: Round,
    pub(super) front_runner: Option<Vec<Element>>,
    difference: Vec<Rational>,
}

impl<'a> Proof<'a> {
    /// Claims that `better` costs no more than `worse`.
    pub fn claim(&mut self, better: &[Element], worse: &[Element]) -> Result<(), Refuted> {
        if let Round::Open = self.round {
            self.round = match self.test(better, worse) {
                Ok(true) => Round::Open,
                Ok(false) => Round::Refuted,
                Err(halt) => Round::Halted(halt),
            };
        }
        match self.round {
            Round::Open | Round::Trusted => Ok(()),
            Round::Refuted | Round::Halted(_) => Err(Refuted(())),
        }
    }

    pub(super) fn new(oracle: &'a mut dyn Ask, certifier: &'a dyn Certifier) -> Self {
        let dimension = certifier.dimension();
        Self {
            oracle,
            certifier,
            region: Region::new((0..dimension).map(|at| certifier.spread(at))),
            answers: Vec::new(),
            asked: AHashMap::new(),
            confirmed: Vec::new(),
            round: Round::Open,
            front_runner: None,
            difference: vec![Rational::new(); dimension],
        }
    }

    /// Certifies for the centre of the region until the oracle confirms every claim.
    pub(super) fn solve(&mut self) -> Result<Vec<Element>, Halt> {
        let certifier = self.certifier;
        loop {
            let weights = self.region.centre()?;
            self.confirmed.clear();
            let certified = certifier.certify(&weights, self);
            match std::mem::replace(&mut self.round, Round::Open) {
                Round::Refuted => {}
                Round::Halted(halt) => return Err(halt),
                Round::Open | Round::Trusted => return certified.map_err(gave_up),
            }
        }
    }

    /// The answers that confirmed the last round.
    pub(super) fn certificate(&self) -> impl Iterator<Item = &Comparison> {
        self.confirmed.iter().map(|&at| &self.answers[at])
    }

    /// Whether the certificate shows `winner` to be no worse than a solution at each end of each
    /// coordinate's range. A sound one does, and an empty one only if all solutions are one point.
    pub(super) fn covers_extremes(&mut self, winner: &[Element]) -> Result<bool, Halt> {
        let certifier = self.certifier;
        let dimension = certifier.dimension();
        let push_difference = |all: &mut Vec<Rational>, a: &[Element], b: &[Element]| {
            let start = all.len();
            all.resize(start + dimension, Rational::new());
            certifier.difference(a, b, &mut all[start..]);
        };
        let mut known = Vec::new();
        for Comparison { better, worse, tie } in self.certificate() {
            push_difference(&mut known, worse, better);
            if *tie {
                push_difference(&mut known, better, worse);
            }
        }
        self.round = Round::Trusted;
        let mut rivals = Vec::new();
        for (coordinate, sign) in (0..dimension).flat_map(|at| [(at, 1), (at, -1)]) {
            let mut weights = vec![Rational::new(); dimension];
            weights[coordinate].assign(sign);
            let extreme = certifier.certify(&weights, self).map_err(gave_up)?;
            push_difference(&mut rivals, &extreme, winner);
        }
        let [Ok(known), Ok(rivals)] = [&known, &rivals].map(|all| Rationals::new(dimension, all))
        else {
            // With no coordinate, all solutions tie.
            return Ok(true);
        };
        Ok(Cone::new(&known).contains(&rivals).into_iter().all(|is_implied| is_implied))
    }

    fn test(&mut self, better: &[Element], worse: &[Element]) -> Result<bool, Halt> {
        checkpoint();
        if ![better, worse].iter().all(|solution| solution.is_sorted_by(|a, b| a < b)) {
            return Err(Halt::invalid("the certifier's solutions must be strictly ascending"));
        }
        for entry in self.difference.iter_mut() {
            entry.assign(0);
        }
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
        self.answers.push(Comparison {
            better: winner.to_vec(),
            worse: loser.to_vec(),
            tie: answer.is_eq(),
        });
        self.confirmed.push(index);
        Ok(answer.is_le())
    }
}

fn gave_up(_: Refuted) -> Halt {
    Halt::invalid("the certifier gave up with no claim refuted")
}
