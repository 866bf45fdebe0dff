//! Which option is best under each sampled judge, and which question says most about that.

use std::cmp::Reverse;

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::dense::dot;
use fastrand::Rng;

use super::Alternatives;
use super::posterior::{Posterior, Sample, roughly_normal};
use super::record::{Bracket, Record};
use super::tuning::{BITS_A_MATCH, FAVOURITES, OUTSIDERS, REACH};

/// It knows the contenders by their places in their list.
pub(super) struct Standings {
    /// The members that may win, ascending.
    pub contenders: Vec<usize>,
    pub bracket: Bracket,
    /// Under each sample, the cost of each contender.
    costs: Vec<Vec<f64>>,
    /// The best under each sample.
    winners: Vec<usize>,
    /// How many samples each wins.
    votes: Vec<usize>,
    /// All contenders by their expected cost.
    pub cheapest: Vec<usize>,
    /// The same, but with the likeliest winners first.
    pub ranking: Vec<usize>,
}

impl Standings {
    pub fn new(
        alternatives: &impl Alternatives,
        record: &Record,
        posterior: &Posterior,
        samples: &[Sample<'_>],
        rng: &mut Rng,
    ) -> Self {
        let members = alternatives.members();
        let contenders = alternatives.contenders();
        let bracket = record.bracket(&contenders);
        let remoteness = Vec::from_iter(
            contenders.iter().map(|&member| posterior.remoteness(member, members).min(REACH)),
        );
        let mut costs = Vec::new();
        let mut winners = Vec::new();
        for Sample { weights, explanation } in samples {
            checkpoint();
            let cost = |(&member, &remoteness): (&usize, &f64)| {
                let residual =
                    explanation.residual_variance(1.0, remoteness).sqrt() * roughly_normal(rng);
                dot(&members[member], weights) + residual
            };
            let mut own = Vec::from_iter(contenders.iter().zip(&remoteness).map(cost));
            let mut winner = (0..own.len())
                .fold(0, |best, next| if own[next] < own[best] { next } else { best });
            // An option that has lost passes its win on, unless the sample is one in which that answer was false.
            while let Some(defeat) = bracket.defeats[winner]
                && rng.f64() >= explanation.upholds_upset(defeat.duel, record, contenders[winner])
            {
                own.swap(winner, defeat.winner);
                winner = defeat.winner;
            }
            costs.push(own);
            winners.push(winner);
        }
        let mean = posterior.mean();
        let expected =
            Vec::from_iter(contenders.iter().map(|&member| dot(&members[member], &mean)));
        let mut cheapest = Vec::from_iter(0..contenders.len());
        cheapest.sort_by(|&a, &b| expected[a].total_cmp(&expected[b]));
        let mut standings = Self {
            contenders,
            bracket,
            costs,
            winners,
            votes: Vec::new(),
            cheapest,
            ranking: Vec::new(),
        };
        standings.count();
        if let Some(slack) = alternatives.slack() {
            standings.allow(samples, slack);
            standings.count();
        }
        standings
    }

    fn count(&mut self) {
        self.votes = vec![0; self.contenders.len()];
        for &winner in &self.winners {
            self.votes[winner] += 1;
        }
        self.ranking.clone_from(&self.cheapest);
        self.ranking.sort_by_key(|&place| Reverse(self.votes[place]));
    }

    /// Gives the favourite that is most often within its `slack` of the best all those samples.
    fn allow(&mut self, samples: &[Sample<'_>], slack: impl Fn(usize, &[f64]) -> f64) {
        let will_do = |place: usize, sample: usize| {
            let costs = &self.costs[sample];
            costs[place] - costs[self.winners[sample]]
                <= slack(self.contenders[place], &samples[sample].weights)
        };
        let reach = |place: usize| {
            Vec::from_iter((0..samples.len()).filter(|&sample| will_do(place, sample)))
        };
        let favourites =
            self.ranking.iter().take(FAVOURITES).rev().map(|&place| (place, reach(place)));
        if let Some((leader, reached)) = favourites.max_by_key(|(_, reached)| reached.len()) {
            for sample in reached {
                self.winners[sample] = leader;
            }
        }
    }

    /// The share of the samples that a contender wins.
    pub fn chance(&self, place: usize) -> f64 {
        self.votes[place] as f64 / self.winners.len() as f64
    }

    /// The share of the samples in which the first of two contenders costs less.
    pub fn favours_first(&self, [first, second]: [usize; 2]) -> f64 {
        let ayes = self.costs.iter().filter(|costs| costs[first] < costs[second]);
        ayes.count() as f64 / self.costs.len() as f64
    }

    /// The likeliest winner, or if that has lost, the one above it that never did.
    pub fn leader(&self) -> usize {
        self.bracket.champion(self.ranking[0])
    }

    /// The pair of members whose answer has the most mutual information with the winner, if that is at least
    /// `least` bits. A pair that was just asked is the last resort.
    pub fn best_question(
        &self,
        record: &Record,
        lapse: f64,
        least: f64,
        rng: &mut Rng,
    ) -> Option<[usize; 2]> {
        let mut pool = Vec::from_iter(self.ranking.iter().copied().take(FAVOURITES));
        // Options far apart are told apart surely, even by a judge with large residuals.
        pool.extend((0..OUTSIDERS).map(|_| rng.u32(..self.contenders.len() as u32) as usize));
        pool.sort_unstable();
        pool.dedup();
        let costs_of = |&place: &usize| Vec::from_iter(self.costs.iter().map(|costs| costs[place]));
        let costs = Vec::from_iter(pool.iter().map(costs_of));
        let mut scale = Information::new(self, lapse);

        let mut questions = Vec::new();
        for (second, &b) in pool.iter().enumerate() {
            for (first, &a) in pool[..second].iter().enumerate() {
                let pair = [a, b].map(|place| self.contenders[place]);
                if record.find(pair).is_none() {
                    let says_first = costs[first].iter().zip(&costs[second]).map(|(a, b)| a < b);
                    let information = scale.of(says_first);
                    let worth = information
                        + BITS_A_MATCH * (self.matches_spared(a, b) + self.matches_spared(b, a))
                            / 2.0;
                    questions.push(Proposal { pair, information, worth, is_recent: false });
                }
            }
        }
        for &loser in pool.iter().filter(|&&place| self.votes[place] > 0) {
            let duel = self.bracket.defeats[loser].map(|defeat| &record.duels[defeat.duel]);
            if let Some(duel) = duel.filter(|duel| duel.is_open()) {
                let is_overturned = self.winners.iter().map(|&winner| winner == loser);
                let information = scale.of(is_overturned);
                questions.push(Proposal {
                    pair: duel.swapped(),
                    information,
                    worth: information,
                    is_recent: record.is_recent(duel),
                });
            }
        }
        let worthwhile = questions.into_iter().filter(|question| question.information >= least);
        let best = worthwhile
            .max_by(|a, b| b.is_recent.cmp(&a.is_recent).then(a.worth.total_cmp(&b.worth)));
        best.map(|question| question.pair)
    }

    /// How many matches fewer the final play-off needs if `winner` beats `loser`. Each option that was shown and
    /// never lost needs one.
    fn matches_spared(&self, winner: usize, loser: usize) -> f64 {
        let Bracket { defeats, was_shown } = &self.bracket;
        f64::from(was_shown[loser] && defeats[loser].is_none()) - f64::from(!was_shown[winner])
    }

    /// Pairs of the winners under two samples, which cut the likely weights in all directions.
    pub fn random_pairs(&self) -> impl Iterator<Item = [usize; 2]> {
        let pairs = self
            .winners
            .chunks_exact(2)
            .map(|pair| [pair[0], pair[1]].map(|place| self.contenders[place]));
        pairs.filter(|[a, b]| a != b)
    }
}

struct Proposal {
    pair: [usize; 2],
    /// How many bits it says about the winner.
    information: f64,
    /// The same with what it spares the play-off.
    worth: f64,
    is_recent: bool,
}

/// Measures how many bits an answer says about the winner.
struct Information<'s> {
    standings: &'s Standings,
    lapse: f64,
    /// For each winner, how many of its samples say yes.
    ayes: Vec<usize>,
}

impl<'s> Information<'s> {
    fn new(standings: &'s Standings, lapse: f64) -> Self {
        Self { standings, lapse, ayes: vec![0; standings.contenders.len()] }
    }

    /// That of a question to which each sample, lapses aside, gives one of `answers`.
    fn of(&mut self, answers: impl Iterator<Item = bool>) -> f64 {
        let Standings { winners, votes, ranking, .. } = self.standings;
        for (&winner, answer) in winners.iter().zip(answers) {
            self.ayes[winner] += usize::from(answer);
        }
        let unanimous = entropy(self.lapse);
        let doubt = |ayes: usize, all: usize| match ayes % all {
            0 => unanimous,
            _ => entropy(self.lapse + (1.0 - 2.0 * self.lapse) * ayes as f64 / all as f64),
        };
        let mut in_all = 0;
        let mut given_winner = 0.0;
        for &winner in ranking.iter().take_while(|&&place| votes[place] > 0) {
            let ayes = std::mem::take(&mut self.ayes[winner]);
            in_all += ayes;
            given_winner += votes[winner] as f64 * doubt(ayes, votes[winner]);
        }
        doubt(in_all, winners.len()) - given_winner / winners.len() as f64
    }
}

/// In bits.
fn entropy(p: f64) -> f64 {
    [p, 1.0 - p].into_iter().filter(|&p| p > 0.0).map(|p| -p * libm::log2(p)).sum()
}
