//! The search for a judge who may be wrong. The optimiser supplies the options, and
//! [`cmpopt_conic::robust`] the questions.

use ahash::AHashMap;
use cmpopt_conic::robust::{Alternatives, Prior, search};
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, Error};

use crate::pool::{Member, Pool};
use crate::rays::Rays;
use crate::units::Units;
use crate::{Answer, Estimate, Leader, Optimizer, Rational, SearchOptions, Solution};

/// How many weights are optimised at a time.
const EXPLORED_AT_ONCE: usize = 16;
/// The range of a criterion, in units in which its totals have about the deviation 1.
const RANGE: f64 = 3.5;

pub(crate) struct Robust<'a> {
    options: &'a SearchOptions,
    pool: Pool<'a>,
    units: Units,
    /// The solutions of the pool, and those of a record.
    known: Vec<Member>,
    by_totals: AHashMap<Vec<Rational>, usize>,
    /// Each of those less the pool's first.
    points: Vec<Vec<f64>>,
    /// Those that are in the pool. A record may be of an optimiser that has since changed.
    contenders: Vec<usize>,
    leader: usize,
}

impl<'a> Robust<'a> {
    pub fn new(
        optimizer: &'a mut dyn Optimizer,
        options: &'a SearchOptions,
    ) -> Result<Self, Error> {
        let mut pool = Pool::new(optimizer)?;
        pool.optimize(&Rays::new(pool.criteria(), options.max_rays).generators())?;
        let (known, by_totals, points, contenders) = Default::default();
        let mut robust = Self {
            options,
            units: Units::new(&pool),
            pool,
            known,
            by_totals,
            points,
            contenders,
            leader: 0,
        };
        robust.enter_pool();
        Ok(robust)
    }

    pub fn run(
        &mut self,
        oracle: &mut dyn Ask,
    ) -> Result<Option<Estimate<Solution, Answer>>, Halt> {
        let &SearchOptions { confidence, error_rate, seed, .. } = self.options;
        let signs = self.units.signs();
        let prior = Prior { shapes: vec![(signs.len(), 1.0)], signs, error_rate };
        let mut leader = 0;
        let outcome = search(oracle, self, prior, confidence, seed, &mut leader);
        self.leader = leader;
        let solution = |member: usize| self.known[member].solution.clone();
        let answer = |[better, worse]: [usize; 2]| Answer {
            better: solution(better),
            worse: solution(worse),
            tie: false,
        };
        Ok(outcome?.map(|estimate| estimate.map(solution, answer)))
    }

    pub fn standing(&self) -> Leader {
        Leader {
            solution: self.known[self.leader].solution.clone(),
            gap: None,
            optimizer_calls: self.pool.calls(),
            rays: None,
            peak_rays: 0,
        }
    }

    /// The position of the known solution with the totals of `member`, which joins if there is none.
    fn know(&mut self, member: &Member) -> usize {
        *self.by_totals.entry(member.solution.totals.clone()).or_insert_with(|| {
            let difference = self.units.difference(member, &self.pool.members[0]);
            self.points.push(difference.into_iter().map(|share| RANGE * share).collect());
            self.known.push(member.clone());
            self.known.len() - 1
        })
    }

    /// Makes the pool's new members contenders, and says whether there were any.
    fn enter_pool(&mut self) -> bool {
        let new = self.pool.members[self.contenders.len()..].to_vec();
        for member in &new {
            let position = self.know(member);
            self.known[position] = member.clone();
            self.contenders.push(position);
        }
        self.contenders.sort_unstable();
        !new.is_empty()
    }
}

impl Alternatives for Robust<'_> {
    /// It stops early once the optima repeat, since an optimiser may be slow.
    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt> {
        let mut repeats = 0;
        for some in weights.chunks(EXPLORED_AT_ONCE) {
            self.pool.optimize(&Vec::from_iter(some.iter().map(|each| self.units.round(each))))?;
            repeats += usize::from(!self.enter_pool());
            if repeats == 2 {
                break;
            }
        }
        Ok(())
    }

    fn effort(&self) -> usize {
        self.options.explore
    }

    fn members(&self) -> &[Vec<f64>] {
        &self.points
    }

    fn contenders(&self) -> Vec<usize> {
        self.contenders.clone()
    }

    fn candidate(&self, member: usize) -> Candidate {
        self.known[member].solution.candidate()
    }

    fn admit(&mut self, candidate: &Candidate) -> Option<usize> {
        let member = self.pool.recall(candidate)?;
        Some(self.know(&member))
    }

    fn slack(&self) -> Option<impl Fn(usize, &[f64]) -> f64> {
        let share = self.options.epsilon.max(self.pool.tolerance);
        (share > 0.0).then_some(move |member: usize, weights: &[f64]| {
            let totals = self.units.magnitudes(&self.known[member]);
            let size: f64 = totals.zip(weights).map(|(total, weight)| total * weight.abs()).sum();
            share * RANGE * size
        })
    }
}
