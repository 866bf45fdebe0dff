//! The model of the weights, in the units of the criteria.

use cmpopt_conic::model::{Belief, Selection};
use cmpopt_kernels::dense::dot;
use fastrand::Rng;

use crate::pool::{Member, Pool};
use crate::units::Units;
use crate::weighting::Weighting;

/// How many samples are polled for a question, times the criteria if those are over eight.
const POLLED: usize = 640 * 8;
/// How many of the model's favourite solutions a question may be about.
const FAVOURITES: usize = 200;

pub(crate) struct Guide {
    belief: Belief,
    units: Units,
    rng: Rng,
}

impl Guide {
    /// A model for which each criterion matters alike over its range in `pool`.
    pub fn new(pool: &Pool<'_>, seed: u64) -> Self {
        let units = Units::new(pool);
        let mut rng = Rng::with_seed(seed);
        Self { belief: Belief::new(&units.signs(), &mut rng), units, rng }
    }

    pub fn learn(&mut self, better: &Member, worse: &Member, tie: bool) {
        self.belief.learn(&self.units.difference(worse, better), tie);
    }

    /// The expected weights.
    pub fn mean(&self) -> Weighting {
        self.units.round(&self.belief.mean)
    }

    /// Up to `count` random weights that fit the answers.
    pub fn sample(&mut self, count: usize) -> Vec<Weighting> {
        let samples = self.belief.sample(count, &mut self.rng);
        samples.iter().map(|sample| self.units.round(sample)).collect()
    }

    /// At most `width` pairs of members to ask about, each of which `is_open`.
    pub fn next_batch(
        &mut self,
        pool: &Pool<'_>,
        leader: usize,
        rivals: &[usize],
        width: usize,
        is_open: impl Fn(&Member, &Member) -> bool,
    ) -> Vec<[u32; 2]> {
        let member = |number: u32| &pool.members[number as usize];
        let all = 0..pool.members.len() as u32;
        let above_leader = |number| self.units.difference(member(number), &pool.members[leader]);
        let gaps = Vec::from_iter(all.clone().map(|at| dot(&above_leader(at), &self.belief.mean)));
        let by_promise = |mut numbers: Vec<u32>| {
            numbers.sort_by(|&a, &b| gaps[a as usize].total_cmp(&gaps[b as usize]));
            numbers.truncate(FAVOURITES);
            numbers
        };
        let rivals = Vec::from_iter(rivals.iter().map(|&rival| rival as u32));
        let contenders = by_promise([&[leader as u32], &rivals[..]].concat());
        let selection = Selection {
            belief: &self.belief,
            leader: leader as u32,
            rivals: &by_promise(rivals),
            favourites: &|| by_promise(all.clone().collect()),
            above_leader: &above_leader,
            gap: &|number| gaps[number as usize],
            is_open: &|&[a, b]| is_open(member(a), member(b)),
        };
        let mut batch = Vec::new();
        if selection.rivals.len() > 1 {
            let samples = self.belief.sample(POLLED / self.belief.mean.len().max(8), &mut self.rng);
            batch.extend(selection.best_pair(&samples, &contenders));
        }
        selection.fill(&mut batch, width, &mut self.rng);
        batch
    }
}
