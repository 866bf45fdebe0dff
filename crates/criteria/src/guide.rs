//! The model of the weights, in the units of the criteria.

use cmpopt_conic::model::{Belief, Poll, View, random_pairs, rank_pairs};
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

    /// Pairs to ask about in a batch of `width`, best first. The last ones are the `leader` with each of its `rivals`.
    pub fn propose(
        &mut self,
        pool: &Pool<'_>,
        leader: usize,
        rivals: &[usize],
        width: usize,
    ) -> Vec<[usize; 2]> {
        if let &[rival] = rivals {
            return vec![[leader, rival]];
        }
        let samples = self.belief.sample(POLLED / self.belief.mean.len().max(8), &mut self.rng);
        let above_leader =
            |member: usize| self.units.difference(&pool.members[member], &pool.members[leader]);
        let gaps: Vec<f64> = (0..pool.members.len())
            .map(|member| dot(&above_leader(member), &self.belief.mean))
            .collect();
        let by_promise = |mut members: Vec<usize>| {
            members.sort_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
            members.truncate(FAVOURITES);
            members
        };
        let contenders = by_promise([&[leader], rivals].concat());
        let rivals = by_promise(rivals.to_vec());

        let poll = Poll::new(&samples, contenders.iter().copied().map(above_leader));
        let telling = poll.telling_pairs().into_iter().map(|pair| pair.map(|at| contenders[at]));
        let mut pairs: Vec<[usize; 2]> = telling.collect();
        let view = |&member: &usize| View {
            point: member as u32,
            gap: gaps[member],
            white: self.belief.whiten(&above_leader(member)),
        };
        let favourites = || Vec::from_iter(by_promise((0..gaps.len()).collect()).iter().map(view));
        let members = |pair: [u32; 2]| pair.map(|member| member as usize);
        // So few rivals are best met one by one.
        if pairs.is_empty() && rivals.len() > 2 {
            pairs.extend(
                rank_pairs(favourites(), rivals.iter().map(view).collect())
                    .into_iter()
                    .map(members),
            );
        }
        if width > 1 {
            // The best few are alike, so one of them is enough.
            pairs.truncate(1);
            let drawn = random_pairs(&favourites(), width / 2, &mut self.rng);
            pairs.extend(drawn.into_iter().map(members));
        }
        pairs.extend(rivals.into_iter().map(|rival| [leader, rival]));
        pairs
    }
}
