//! The search for a judge who may be wrong. The optimiser supplies the options, and
//! [`cmpopt_conic::robust`] the questions.

use cmpopt_conic::robust::{Alternatives, Prior, search};
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, Error};

use crate::pool::Pool;
use crate::rays::Rays;
use crate::units::Units;
use crate::{Answer, Estimate, Leader, Optimizer, SearchOptions, Solution};

pub(crate) struct Robust<'a> {
    options: &'a SearchOptions,
    pool: Pool<'a>,
    units: Units,
    /// Each member of the pool less the first.
    points: Vec<Vec<f64>>,
    leader: usize,
}

impl<'a> Robust<'a> {
    pub fn new(
        optimizer: &'a mut dyn Optimizer,
        options: &'a SearchOptions,
    ) -> Result<Self, Error> {
        let mut pool = Pool::new(optimizer)?;
        pool.optimize(&Rays::new(pool.criteria(), options.max_rays).generators())?;
        Ok(Self { options, units: Units::new(&pool), pool, points: Vec::new(), leader: 0 })
    }

    pub fn run(&mut self, oracle: &mut dyn Ask) -> Result<Estimate<Solution, Answer>, Halt> {
        let &SearchOptions { confidence, error_rate, seed, .. } = self.options;
        let signs = self.units.signs();
        let prior = Prior { deviations: vec![1.0; signs.len()], signs, error_rate };
        let mut leader = 0;
        let outcome = search(oracle, self, prior, confidence, seed, &mut leader);
        self.leader = leader;
        let solution = |side: Candidate| Solution::shown(&side).expect("it was located");
        let answer = |sides: [Candidate; 2]| {
            let [better, worse] = sides.map(solution);
            Answer { better, worse, tie: false }
        };
        Ok(outcome?.map(|member| self.pool.members[member].solution.clone(), answer))
    }

    pub fn standing(&self) -> Leader {
        Leader {
            solution: self.pool.members[self.leader].solution.clone(),
            gap: None,
            optimizer_calls: self.pool.calls(),
            rays: None,
            peak_rays: 0,
        }
    }
}

impl Alternatives for Robust<'_> {
    fn explore(&mut self, weights: &[&[f64]]) -> Result<(), Halt> {
        self.pool.optimize(&Vec::from_iter(weights.iter().map(|each| self.units.round(each))))?;
        let members = &self.pool.members;
        let new = members[self.points.len()..].iter();
        self.points.extend(new.map(|member| self.units.difference(member, &members[0])));
        Ok(())
    }

    fn effort(&self) -> usize {
        self.options.explore
    }

    fn members(&self) -> &[Vec<f64>] {
        &self.points
    }

    fn candidate(&self, member: usize) -> Candidate {
        self.pool.members[member].solution.candidate()
    }

    fn locate(&self, candidate: &Candidate) -> Option<Vec<f64>> {
        Some(self.units.difference(&self.pool.recall(candidate)?, &self.pool.members[0]))
    }

    fn slack(&self) -> Option<impl Fn(usize, &[f64]) -> f64> {
        let share = self.options.epsilon.max(self.pool.tolerance);
        (share > 0.0).then_some(move |member: usize, weights: &[f64]| {
            let totals = self.units.magnitudes(&self.pool.members[member]);
            share * totals.zip(weights).map(|(total, weight)| total * weight.abs()).sum::<f64>()
        })
    }
}
