//! The search among many options: a model picks the questions, and a challenge that needs none ends the run.

use cmpopt_core::driver::Halt;
use fastrand::Rng;

use super::posterior::{Posterior, Prior};
use super::record::{Duel, Record};
use super::standings::Standings;
use super::tuning::{
    LEAST_INFORMATION, LEAST_RIVALS, MOST_TESTS, ODDS_OF_UNRELATED, QUESTIONS_A_RIVAL, SAMPLES,
    SHARE_OF_DOUBT, TESTED,
};
use super::unrelated::Unrelated;
use super::{Alternatives, Strategy, View};
use crate::model::fill_batch;

pub(super) struct Modelled {
    posterior: Posterior,
    unrelated: Unrelated,
    /// The chance that is left to other options when the search may stop.
    allowed_doubt: f64,
    /// How many more rounds the model may plan. The play-off then has as many again.
    rounds_left: isize,
    most_rounds: isize,
    challenge: Option<Challenge>,
    tests_left: usize,
    rng: Rng,
}

impl Modelled {
    pub fn new(prior: Prior, confidence: f64, seed: u64) -> Self {
        let most_rounds = 25 + 15 * prior.shapes[0].0 as isize;
        let mut rng = Rng::with_seed(seed);
        let unrelated = Unrelated::new(prior.error_rate);
        let posterior = Posterior::new(prior, &mut rng);
        Self {
            posterior,
            unrelated,
            allowed_doubt: SHARE_OF_DOUBT * (1.0 - confidence),
            rounds_left: most_rounds,
            most_rounds,
            challenge: None,
            tests_left: MOST_TESTS,
            rng,
        }
    }

    /// Looks for the winners of sampled judges, and harder before the search would end.
    fn standings(
        &mut self,
        alternatives: &mut impl Alternatives,
        record: &Record,
    ) -> Result<Standings, Halt> {
        let samples = self.posterior.sample(SAMPLES, &mut self.rng);
        let weights = Vec::from_iter(samples.iter().map(|sample| &sample.weights[..]));
        let effort = alternatives.effort().clamp(1, weights.len() / 3);
        alternatives.shortlist(&self.posterior.mean());
        alternatives.explore(&weights[..effort])?;
        let standings =
            Standings::new(alternatives, record, &self.posterior, &samples, &mut self.rng);
        if standings.chance(standings.leader()) < 1.0 - self.allowed_doubt {
            return Ok(standings);
        }
        alternatives.explore(&weights[effort..3 * effort])?;
        Ok(Standings::new(alternatives, record, &self.posterior, &samples, &mut self.rng))
    }

    /// The probability that the columns say something of the costs.
    fn trust(&self) -> f64 {
        let log_ratio = self.unrelated.log_evidence() - self.posterior.log_evidence();
        1.0 / (1.0 + ODDS_OF_UNRELATED * libm::exp(log_ratio))
    }

    /// While that is in doubt, a test of the model: the question on which it differs most from the mere record.
    fn test(&mut self, standings: &Standings, record: &Record) -> Option<[usize; 2]> {
        if self.tests_left == 0 || self.trust() >= 1.0 - self.allowed_doubt / 3.0 {
            return None;
        }
        self.tests_left -= 1;
        let members = |places: [usize; 2]| places.map(|place| standings.contenders[place]);
        let divergence = |places: [usize; 2]| {
            let own = standings.favours_first(places).clamp(0.02, 0.98);
            let other = self.unrelated.favours_first(members(places)).clamp(0.02, 0.98);
            own * libm::log(own / other) + (1.0 - own) * libm::log((1.0 - own) / (1.0 - other))
        };
        let shown = Vec::from_iter(
            standings.cheapest.iter().copied().filter(|&place| standings.bracket.was_shown[place]),
        );
        let pool =
            Vec::from_iter(shown.iter().copied().step_by(shown.len().div_ceil(TESTED).max(1)));
        let pairs =
            (0..pool.len()).flat_map(|second| (0..second).map(move |first| [first, second]));
        let new = pairs
            .map(|pair| pair.map(|at| pool[at]))
            .filter(|&places| record.find(members(places)).is_none());
        let best =
            new.map(|places| (divergence(places), places)).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, places)| members(places))
    }

    /// Each contender's probability of being the best of `count` options. If the columns say nothing, that is the
    /// share of them which stand below an unbeaten one.
    fn chances(&self, standings: &Standings, count: Option<usize>) -> Vec<(usize, f64)> {
        let Standings { contenders, bracket, ranking, .. } = standings;
        let trust = self.trust();
        let sizes = bracket.sizes();
        let chance = |&place: &usize| {
            let is_unbeaten = bracket.defeats[place].is_none();
            let by_wins =
                count.filter(|_| is_unbeaten).map_or(0.0, |count| sizes[place] / count as f64);
            (contenders[place], trust * standings.chance(place) + (1.0 - trust) * by_wins)
        };
        ranking.iter().map(chance).collect()
    }

    /// The questions that say most about the winner, unless that is sure enough or none would help.
    fn enquiry(&mut self, standings: &Standings, record: &Record, width: usize) -> Vec<[usize; 2]> {
        if standings.chance(standings.leader()) >= 1.0 - self.allowed_doubt {
            return Vec::new();
        }
        let least = LEAST_INFORMATION * self.allowed_doubt;
        let mut batch = Vec::from_iter(standings.best_question(
            record,
            self.posterior.lapse(),
            least,
            &mut self.rng,
        ));
        if !batch.is_empty() {
            fill_batch(&mut batch, width, standings.random_pairs(), |&pair| {
                record.find(pair).is_none()
            });
        }
        batch
    }

    /// The leader's next matches. If the likeliest winner has lost, that answer is asked again as soon as it is not
    /// fresh in mind.
    fn challenge(
        &mut self,
        standings: &Standings,
        members: &[Vec<f64>],
        record: &Record,
        width: usize,
    ) -> Vec<[usize; 2]> {
        let upset = standings.bracket.defeats[standings.ranking[0]]
            .map(|defeat| &record.duels[defeat.duel]);
        let upset = upset.filter(|duel| duel.is_open());
        if let Some(duel) = upset.filter(|duel| !record.is_recent(duel)) {
            return vec![duel.swapped()];
        }
        let leader = standings.contenders[standings.leader()];
        if self.challenge.as_ref().is_none_or(|challenge| challenge.leader != leader) {
            let rivals =
                LEAST_RIVALS + (self.most_rounds - self.rounds_left) as usize / QUESTIONS_A_RIVAL;
            self.challenge = Some(Challenge {
                leader,
                rivals_left: if self.rounds_left > 0 { rivals } else { LEAST_RIVALS },
            });
        }
        let distance = |member| self.posterior.remoteness(member, members);
        let matches = self
            .challenge
            .as_mut()
            .map_or(Vec::new(), |challenge| challenge.matches(standings, distance, width));
        if matches.is_empty() { Vec::from_iter(upset.map(Duel::swapped)) } else { matches }
    }
}

/// The last test of a leader, which rests on direct questions alone.
struct Challenge {
    leader: usize,
    /// How many more rivals it must beat.
    rivals_left: usize,
}

impl Challenge {
    /// Up to `width` matches of the leader against options that have not lost yet: first any that were shown, and
    /// then its rivals. Those are by turns the cheapest by the model and the nearest.
    fn matches(
        &mut self,
        standings: &Standings,
        distance: impl Fn(usize) -> f64,
        width: usize,
    ) -> Vec<[usize; 2]> {
        let Standings { contenders, bracket, cheapest, .. } = standings;
        let unbeaten = cheapest
            .iter()
            .copied()
            .filter(|&place| contenders[place] != self.leader && bracket.defeats[place].is_none());
        let (mut challengers, mut others): (Vec<_>, Vec<_>) =
            unbeaten.partition(|&place| bracket.was_shown[place]);
        challengers.truncate(width);
        while challengers.len() < width && self.rivals_left > 0 && !others.is_empty() {
            let distance_at = |at: &usize| distance(contenders[others[*at]]);
            let nearest =
                (0..others.len()).min_by(|a, b| distance_at(a).total_cmp(&distance_at(b)));
            challengers.push(
                others.remove(nearest.filter(|_| self.rivals_left.is_multiple_of(2)).unwrap_or(0)),
            );
            self.rivals_left -= 1;
        }
        challengers.into_iter().map(|place| [self.leader, contenders[place]]).collect()
    }
}

impl<A: Alternatives> Strategy<A> for Modelled {
    fn learn(&mut self, duel: usize, alternatives: &A, record: &Record) {
        self.posterior.learn(duel, alternatives.members(), record);
        self.unrelated.learn(duel, record);
    }

    fn view(&mut self, alternatives: &mut A, record: &Record, width: usize) -> Result<View, Halt> {
        self.posterior.settle(record);
        let standings = self.standings(alternatives, record)?;
        let leader = standings.contenders[standings.leader()];
        self.posterior.centre_on(leader, alternatives.members(), record);

        let has_time = self.rounds_left > 0;
        let mut batch = if has_time { self.enquiry(&standings, record, width) } else { Vec::new() };
        // A search that accepts a nearly best option has no need to rule out its rivals.
        if batch.is_empty()
            && alternatives.slack().is_none()
            && self.rounds_left > -self.most_rounds
        {
            batch = self.challenge(&standings, alternatives.members(), record, width);
        }
        if batch.is_empty() {
            batch.extend(self.test(&standings, record).or_else(|| record.test_of_sides()));
        }
        self.rounds_left -= 1;
        Ok(View {
            leader,
            chances: self.chances(&standings, alternatives.count()),
            perceived: self.posterior.perceived(),
            batch,
        })
    }
}
