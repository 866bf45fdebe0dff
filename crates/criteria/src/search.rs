//! The search: fill a pool with the optima of likely weights, ask about two of them, and end when the
//! leader is optimal at every extreme ray.
//!
//! A question is asked only if weights that fit the earlier answers could give either answer. So no
//! question repeats, only answers of one batch can contradict each other, and a search of a finite family ends.

use std::collections::BTreeSet;

use cmpopt_conic::model::{WIDEST, fill_batch};
use cmpopt_oracle::driver::{Ask, Detailed, Halt, Run};
use cmpopt_oracle::order::ask_all;
use cmpopt_oracle::{Error, Guarantee, Oracle};

use crate::certificate::MOST_RAYS;
use crate::guide::Guide;
use crate::pool::{BATCH, Pool};
use crate::proof::Proof;
use crate::rays::Rays;
use crate::weighting::Weighting;
use crate::{Answer, Certificate, Found, Leader, Optimizer, Solution, Stopped};

/// Without rays, this many samples stand in for them between questions.
const WITNESSES: usize = 64;
/// The most samples that an option may ask for.
const MOST_SAMPLES: usize = 100_000;

cmpopt_oracle::options! {
    /// Options of [`search`].
    SearchOptions {
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
        /// Stop as soon as the [`gap`](Leader::gap) is at most this.
        epsilon: f64 = 0.0,
        /// Give up the proof once the weights have more extreme rays than this, at most 200,000.
        max_rays: usize = 20_000,
        /// Without a proof, stop when so many sampled weights in a row find no rival.
        samples: usize = 300,
        /// Optimise at up to so many samples before each question, and at the rays if those are no
        /// more. Fewer suit a slow optimiser, and cost a few more questions.
        explore: usize = 64,
    }
}

/// Finds the solution of least cost, where cost is a hidden weighted sum of the criteria's totals.
///
/// Each side of a question is a whole solution that the optimiser returned, with its
/// [`Details`](cmpopt_oracle::Details).
///
/// Comparisons: about 3d to 8d for d criteria in practice; no such bound is proved. Time: a few calls
/// of the optimiser for each question, and one for each ray at the end. Rays number tens for d = 4 and
/// thousands for d = 8.
///
/// # Errors
/// [`NoSolution`](Error::NoSolution) if the family is empty, and [`Optimizer`](Error::Optimizer) if the
/// optimiser fails or contradicts itself. If the oracle stops the run, the error has the leader and
/// its gap.
///
/// # Examples
/// ```
/// use cmpopt_criteria::{Criterion, Integer, Solution, optimizer_from_fn, search};
///
/// // A family may be anything that can be optimised. This one is a list.
/// let offers = [[9, 1], [4, 4], [1, 8]];
/// let criteria = vec![Criterion::lower("price"), Criterion::lower("delay")];
/// let optimizer = optimizer_from_fn(criteria, 0.0, |weights| {
///     let cost = |[price, delay]: [i32; 2]| Integer::from(&weights[0] * price) + &weights[1] * delay;
///     let best = (0..3).min_by_key(|&at| cost(offers[at])).unwrap();
///     Ok(Solution::new(vec![best as u32], offers[best]))
/// });
/// let judge = cmpopt_oracle::from_totals_fn(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
/// assert_eq!(search(optimizer, judge, &Default::default())?.leader.solution.elements, [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn search<O: Oracle>(
    mut optimizer: impl Optimizer,
    oracle: O,
    options: &SearchOptions,
) -> Result<Found, Stopped<O::Error>> {
    let mut run = Run::new(oracle);
    let mut search = Search::new(&mut optimizer, options)
        .map_err(|error| Stopped { failure: run.fail(error.into(), None), leader: None })?;
    if let Err(halt) = search.run(&mut run) {
        let best = search.pool.members[search.leader].solution.elements.clone();
        let failure = run.fail(halt, Some(best));
        // Nothing is to be had from an optimiser that has failed.
        let is_sound = !matches!(failure.cause, Error::Optimizer(_));
        let gap = is_sound.then(|| search.gap()).flatten();
        return Err(Stopped { failure, leader: Some(Box::new(search.standing(gap))) });
    }
    let gap = search.gap();
    Ok(Found {
        leader: search.standing(gap),
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee: search.guarantee(gap),
        certificate: gap.map(|gap| search.certificate(gap)),
    })
}

struct Search<'a> {
    options: &'a SearchOptions,
    pool: Pool<'a>,
    guide: Guide,
    /// The weights that fit the answers, until they have too many rays.
    cone: Option<Rays>,
    /// Weights that fit the answers: the cone's generators, or else samples.
    witnesses: Vec<Weighting>,
    peak_rays: usize,
    leader: usize,
    /// The members of the pool that are not yet known to be no better than a leader.
    contenders: BTreeSet<usize>,
    answers: Vec<Answer>,
}

impl<'a> Search<'a> {
    fn new(optimizer: &'a mut dyn Optimizer, options: &'a SearchOptions) -> Result<Self, Error> {
        if !(0.0..1.0).contains(&options.epsilon) {
            return Err(Error::Invalid(
                "epsilon is a share from 0 to below 1, such as 0.05".into(),
            ));
        }
        for (name, value, allowed) in [
            ("max_rays", options.max_rays, 0..=MOST_RAYS),
            ("samples", options.samples, 1..=MOST_SAMPLES),
            ("explore", options.explore, 0..=MOST_SAMPLES),
        ] {
            if !allowed.contains(&value) {
                let (least, most) = allowed.into_inner();
                return Err(Error::Invalid(format!("{name} must be from {least} to {most}")));
            }
        }
        let mut pool = Pool::new(optimizer)?;
        let cone = Rays::new(pool.criteria(), options.max_rays);
        let witnesses = cone.generators();
        let contenders = pool.optimize(&witnesses)?.into_iter().collect();
        Ok(Self {
            options,
            guide: Guide::new(&pool, options.seed),
            pool,
            cone: Some(cone),
            peak_rays: witnesses.len(),
            witnesses,
            leader: 0,
            contenders,
            answers: Vec::new(),
        })
    }

    fn run(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let width = oracle.width().min(WIDEST);
        loop {
            self.explore()?;
            let rivals = self.rivals()?;
            if rivals.is_empty() {
                return Ok(());
            }
            let proposals = self.guide.propose(&self.pool, self.leader, &rivals, width);
            let mut batch = Vec::new();
            fill_batch(&mut batch, width, proposals, |&[a, b]| {
                self.may_beat(a, b) && self.may_beat(b, a)
            });
            self.ask(oracle, &batch)?;
        }
    }

    /// Makes the optimum at the model's mean the leader, and adds the optima of samples to the pool.
    fn explore(&mut self) -> Result<(), Error> {
        self.leader = self.pool.optimize(&[self.guide.mean()])?[0];
        let samples = self.guide.sample(self.options.explore.max(WITNESSES));
        // While every sample has an optimum of its own, any question that halves the cone will do. Once
        // optima repeat they are few, and it pays to know them all.
        let mut optima_repeat = false;
        for batch in samples[..self.options.explore.min(samples.len())].chunks(BATCH) {
            let known = self.pool.members.len();
            self.contenders.extend(self.pool.optimize(batch)?);
            let new = self.pool.members.len() - known;
            optima_repeat |= new < batch.len();
            if new == 0 || !optima_repeat || self.cone.is_none() {
                break;
            }
        }
        if self.cone.is_none() {
            self.witnesses = samples;
        } else if optima_repeat && self.witnesses.len() <= self.options.explore {
            self.contenders.extend(self.pool.optimize(&self.witnesses)?);
        }
        Ok(())
    }

    /// Solutions that may beat the leader, and that it may beat. If there are none, the search is over.
    fn rivals(&mut self) -> Result<Vec<usize>, Error> {
        let mut is_final_trial = self.cone.is_some();
        loop {
            let mut contenders = std::mem::take(&mut self.contenders);
            contenders.retain(|&other| self.may_beat(other, self.leader));
            let proof = Proof::new(&self.pool, &self.witnesses, self.leader, self.options.epsilon);
            let known =
                contenders.iter().copied().filter(|&other| proof.is_rival(&self.pool, other));
            let mut rivals: Vec<usize> = known.collect();
            if rivals.is_empty() && is_final_trial {
                // One question can settle many rivals, if they are known.
                let enough = if self.cone.is_some() { self.options.explore / 4 } else { 0 };
                rivals = proof.challenge(&mut self.pool, enough.max(1))?;
            }
            contenders.extend(rivals.iter().chain([&self.leader]));
            self.contenders = contenders;

            if let Some(&better) = rivals.iter().find(|&&rival| !self.may_beat(self.leader, rival))
            {
                self.leader = better;
            } else if rivals.is_empty() && !is_final_trial {
                self.witnesses = self.guide.sample(self.options.samples);
                is_final_trial = true;
            } else {
                return Ok(rivals);
            }
        }
    }

    fn may_beat(&self, a: usize, b: usize) -> bool {
        let [a, b] = [&self.pool.members[a], &self.pool.members[b]];
        self.witnesses.iter().any(|weights| a.beats(b, weights))
    }

    fn ask(&mut self, oracle: &mut dyn Ask, batch: &[[usize; 2]]) -> Result<(), Halt> {
        let question = |pair: &[usize; 2]| {
            let sides = pair.map(|member| &self.pool.members[member].solution);
            Detailed::new(sides.map(|side| &side.elements[..]), sides.map(Solution::details))
        };
        let mut orders = Vec::new();
        let outcome = ask_all(oracle, batch.iter().map(question), &mut orders);
        for (nth, (&[a, b], order)) in batch.iter().zip(orders).enumerate() {
            let [better, worse] = if order.is_gt() { [b, a] } else { [a, b] };
            // The earlier answers of its batch may have settled it.
            if self.cone.is_none() && nth > 0 {
                self.witnesses = self.guide.sample(WITNESSES);
            }
            if self.may_beat(better, worse) && self.may_beat(worse, better) {
                self.learn(better, worse, order.is_eq());
            } else if self.cone.is_some() && order.is_ne() && !self.may_beat(better, worse) {
                return Err(Halt::contradiction("no weights give all answers of one batch"));
            }
        }
        outcome
    }

    fn learn(&mut self, better: usize, worse: usize, tie: bool) {
        let [better, worse] = [&self.pool.members[better], &self.pool.members[worse]];
        self.guide.learn(better, worse, tie);
        let answer = Answer { better: better.solution.clone(), worse: worse.solution.clone(), tie };
        self.cone.take_if(|cone| cone.cut(&answer.normal(), tie).is_err());
        self.answers.push(answer);
        if let Some(cone) = &self.cone {
            self.witnesses = cone.generators();
            self.peak_rays = self.peak_rays.max(self.witnesses.len());
        }
    }

    fn guarantee(&self, gap: Option<f64>) -> Guarantee {
        let error = self.options.epsilon.max(2.0 * self.pool.tolerance);
        match gap {
            Some(gap) => Guarantee::within(gap),
            None if self.cone.is_some() => Guarantee::Unproved,
            None if self.options.epsilon > 0.0 => Guarantee::Approximate { error, failure: None },
            None => Guarantee::Sampled(self.witnesses.len()),
        }
    }

    /// The leader's gap, if the rays give one.
    fn gap(&mut self) -> Option<f64> {
        self.cone.as_ref()?;
        let proof = Proof::new(&self.pool, &self.witnesses, self.leader, 0.0);
        proof.gap(&mut self.pool).ok().filter(|gap| gap.is_finite())
    }

    fn standing(&self, gap: Option<f64>) -> Leader {
        let rounded = || self.witnesses.iter().map(|ray| ray.rough.clone()).collect();
        Leader {
            solution: self.pool.members[self.leader].solution.clone(),
            gap,
            optimizer_calls: self.pool.calls(),
            rays: self.cone.is_some().then(rounded),
            peak_rays: self.peak_rays,
        }
    }

    fn certificate(self, gap: f64) -> Certificate {
        Certificate {
            family: Default::default(),
            criteria: self.pool.criteria().to_vec(),
            tolerance: self.pool.tolerance,
            gap,
            winner: self.pool.members[self.leader].solution.clone(),
            answers: self.answers,
        }
    }
}
