//! The search for a truthful judge: fill a pool with the optima of likely weights, ask about two of them, and end when the
//! leader is optimal at every extreme ray.
//!
//! A question is asked only if weights that fit the earlier answers could give either answer. So no
//! question repeats, only answers of one batch or from a record can contradict each other, and a search of a
//! finite family ends.

use std::collections::BTreeSet;

use cmpopt_conic::model::WIDEST;
use cmpopt_core::driver::{Ask, Between, Halt, Memory};
use cmpopt_core::order::ask_all;
use cmpopt_core::{Candidate, Error, Guarantee};

use crate::guide::Guide;
use crate::pool::{BATCH, Member, Pool};
use crate::proof::Proof;
use crate::rays::Rays;
use crate::weighting::Weighting;
use crate::{Answer, Certificate, Leader, Optimizer, SearchOptions};

/// Without rays, this many samples stand in for them between questions.
const WITNESSES: usize = 64;

pub(crate) struct Guided<'a> {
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

impl<'a> Guided<'a> {
    pub fn new(
        optimizer: &'a mut dyn Optimizer,
        options: &'a SearchOptions,
    ) -> Result<Self, Error> {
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

    pub fn run(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let width = oracle.width().min(WIDEST);
        let mut memory = Memory::new(oracle);
        loop {
            self.explore()?;
            let rivals = self.rivals()?;
            if rivals.is_empty() {
                return Ok(());
            }
            let is_open = |a: &Member, b: &Member| is_open(&self.witnesses, a, b);
            let batch = self.guide.next_batch(&self.pool, self.leader, &rivals, width, is_open);
            let candidate = |member: u32| self.pool.members[member as usize].solution.candidate();
            let shown = |pair: &[u32; 2]| pair.map(candidate);
            let planned = Vec::from_iter(batch.iter().map(shown));
            self.ask(oracle, memory.replay_instead(&planned).unwrap_or(planned))?;
        }
    }

    /// How many calls of the optimiser a question is worth. Where each is slow, a few more questions cost less.
    fn effort(&self) -> usize {
        let most = if self.pool.memo.is_slow() { BATCH / 2 } else { usize::MAX };
        self.options.explore.min(most)
    }

    /// Makes the optimum at the model's mean the leader, and adds the optima of samples to the pool.
    fn explore(&mut self) -> Result<(), Error> {
        self.leader = self.pool.optimize(&[self.guide.mean()])?[0];
        let samples = self.guide.sample(self.options.explore.max(WITNESSES));
        // While every sample has an optimum of its own, any question that halves the cone will do. Once
        // optima repeat they are few, and it pays to know them all.
        let mut optima_repeat = false;
        let effort = self.effort();
        for batch in samples[..effort.min(samples.len())].chunks(BATCH) {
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
        } else if optima_repeat && self.witnesses.len() <= effort {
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
                let enough = if self.cone.is_some() { self.effort() / 4 } else { 0 };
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
        has_witness(&self.witnesses, &self.pool.members[a], &self.pool.members[b])
    }

    fn ask(&mut self, oracle: &mut dyn Ask, batch: Vec<[Candidate; 2]>) -> Result<(), Halt> {
        let located = |pair: [Candidate; 2]| {
            Some(([self.pool.recall(&pair[0])?, self.pool.recall(&pair[1])?], pair))
        };
        let (members, batch): (Vec<_>, Vec<_>) = batch.into_iter().filter_map(located).unzip();
        let mut orders = Vec::new();
        let outcome = ask_all(oracle, batch.iter().map(Between::new), &mut orders);
        for (nth, ([a, b], order)) in members.iter().zip(orders).enumerate() {
            let [better, worse] = if order.is_gt() { [b, a] } else { [a, b] };
            // The earlier answers of its batch may have settled it.
            if self.cone.is_none() && nth > 0 {
                self.witnesses = self.guide.sample(WITNESSES);
            }
            if is_open(&self.witnesses, better, worse) {
                self.learn(better, worse, order.is_eq());
            } else if self.cone.is_some()
                && order.is_ne()
                && !has_witness(&self.witnesses, better, worse)
            {
                return Err(Halt::contradiction(
                    "no weights give them all; the method robust allows for wrong ones",
                ));
            }
        }
        outcome
    }

    fn learn(&mut self, better: &Member, worse: &Member, tie: bool) {
        self.guide.learn(better, worse, tie);
        let answer = Answer { better: better.solution.clone(), worse: worse.solution.clone(), tie };
        self.cone.take_if(|cone| cone.cut(&answer.normal(), tie).is_err());
        self.answers.push(answer);
        if let Some(cone) = &self.cone {
            self.witnesses = cone.generators();
            self.peak_rays = self.peak_rays.max(self.witnesses.len());
        }
    }

    pub fn guarantee(&self, gap: Option<f64>) -> Guarantee {
        let error = self.options.epsilon.max(2.0 * self.pool.tolerance);
        match gap {
            Some(gap) => Guarantee::within(gap),
            None if self.cone.is_some() => Guarantee::Unproved,
            None if self.options.epsilon > 0.0 => Guarantee::Approximate { error, failure: None },
            None => Guarantee::Sampled(self.witnesses.len()),
        }
    }

    /// The leader's gap, if the rays give one.
    pub fn gap(&mut self) -> Option<f64> {
        self.cone.as_ref()?;
        let proof = Proof::new(&self.pool, &self.witnesses, self.leader, 0.0);
        proof.gap(&mut self.pool).ok().filter(|gap| gap.is_finite())
    }

    pub fn standing(&self, gap: Option<f64>) -> Leader {
        let rounded = || self.witnesses.iter().map(|ray| ray.rough.clone()).collect();
        Leader {
            solution: self.pool.members[self.leader].solution.clone(),
            gap,
            optimizer_calls: self.pool.calls(),
            rays: self.cone.is_some().then(rounded),
            peak_rays: self.peak_rays,
        }
    }

    pub fn certificate(self, gap: f64) -> Certificate {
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

/// Whether `a` beats `b` under some of these weights, which fit the answers.
fn has_witness(witnesses: &[Weighting], a: &Member, b: &Member) -> bool {
    witnesses.iter().any(|weights| a.beats(b, weights))
}

/// Whether they could give either answer.
fn is_open(witnesses: &[Weighting], a: &Member, b: &Member) -> bool {
    has_witness(witnesses, a, b) && has_witness(witnesses, b, a)
}
