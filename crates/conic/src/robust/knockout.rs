//! The search among few options: a knockout, whose shakiest results are then asked again.
//!
//! It takes every ranking to be as likely as any other, so it assumes nothing of the columns.

use super::judge::{Lapse, lapses};
use super::record::{Bracket, Duel, Record};
use super::{Alternatives, Strategy, View};
use cmpopt_core::driver::Halt;

/// The prior probability that the judge answers at random, or always for one side.
const AIMLESS: f64 = 0.01;
/// So many answers are asked again before any claim, since only that shows how steady the judge is.
const LEAST_REPEATS: usize = 4;

pub(super) struct Knockout {
    error_rate: f64,
    confidence: f64,
    most_repeats: usize,
}

impl Knockout {
    pub fn new(options: usize, error_rate: f64, confidence: f64) -> Self {
        let digits = (-libm::log10(1.0 - confidence)).round().max(1.0) as usize;
        Self { error_rate, confidence, most_repeats: digits * (8 + options) }
    }

    /// Each rate of lapses with its probability, given how often repeated answers have agreed.
    fn lapses(&self, record: &Record) -> Vec<(Lapse, f64)> {
        let mut all = Vec::from_iter(lapses(self.error_rate).chain([(Lapse(0.45), AIMLESS)]));
        for duel in record.duels.iter().filter(|duel| duel.askings() > 1) {
            for (lapse, probability) in &mut all {
                let [less, _, greater] = duel.tally;
                let [better, _, worse] = lapse.likelihoods([less, 0, greater]);
                let [once, _, opposed] = lapse.likelihoods([1, 0, 0]);
                // Ties are left out, so each answer is one of two.
                *probability *= (better + worse) / (once + opposed).powi((less + greater) as i32);
            }
            normalise(&mut all);
        }
        normalise(&mut all);
        all
    }

    /// Each option's probability of being the best.
    ///
    /// An option that lost is the best only if that one defeat was false. The odds of that are the odds of the
    /// lapse, times the share of rankings that it leaves, which the hook formula for trees gives.
    fn chances(
        &self,
        record: &Record,
        bracket: &Bracket,
        sizes: &[f64],
        lapses: &[(Lapse, f64)],
    ) -> Vec<f64> {
        let all = sizes.len() as f64;
        let undecided = record.duels.iter().filter(|duel| duel.margin() == 0).count();
        let tie_share = undecided as f64 / record.duels.len().max(1) as f64;
        let rankings = |place: usize| {
            let above = bracket
                .chain(place)
                .skip(1)
                .map(|other| sizes[other] / (sizes[other] - sizes[place]));
            sizes[place] / all * above.product::<f64>()
        };
        let rankings = Vec::from_iter((0..sizes.len()).map(rankings));
        let mut chances = vec![0.0; sizes.len()];
        for &(lapse, probability) in lapses {
            let odds = |place: usize| {
                let duel = bracket.defeats[place].map(|defeat| &record.duels[defeat.duel]);
                rankings[place] * duel.map_or(1.0, |duel| odds_of_error(duel, lapse, tie_share))
            };
            let total: f64 = (0..sizes.len()).map(odds).sum();
            for (place, chance) in chances.iter_mut().enumerate() {
                *chance += probability * odds(place) / total;
            }
        }
        chances
    }

    /// The duels that are most worth asking again, of which those that were not just asked come first.
    fn repeats(
        &self,
        record: &Record,
        bracket: &Bracket,
        chances: &[f64],
        width: usize,
    ) -> Vec<[usize; 2]> {
        let is_unproven = record.repeats() < LEAST_REPEATS.min(2 * record.duels.len());
        let leader = bracket.champion(0);
        let excess = self.confidence - chances[leader];
        let losers = (0..chances.len()).filter_map(|place| {
            Some((chances[place], &record.duels[bracket.defeats[place]?.duel]))
        });
        let mut open = Vec::from_iter(losers.filter(|(_, duel)| duel.is_open()));
        let removable: f64 = open.iter().map(|(chance, _)| chance).sum();
        if !is_unproven && (excess <= 0.0 || removable < excess.min(0.1))
            || record.repeats() >= self.most_repeats
        {
            return Vec::new();
        }
        open.sort_by(|a, b| b.0.total_cmp(&a.0));
        let worthwhile = open.first().map_or(0.0, |(greatest, _)| greatest / 30.0);
        // Another pair goes between two askings of one, even if it is worth less.
        let spacer = open.iter().map(|&(_, duel)| duel).find(|duel| !record.is_latest(duel));
        open.retain(|(chance, _)| *chance >= worthwhile);
        open.sort_by_key(|(_, duel)| (record.is_recent(duel), record.is_latest(duel)));
        if let Some(spacer) = spacer.filter(|_| open.len() == 1 && record.is_latest(open[0].1)) {
            return vec![spacer.swapped()];
        }
        open.into_iter().take(width).map(|(_, duel)| duel.swapped()).collect()
    }
}

/// A match for an option whose only one had no verdict, against the likeliest that it has not met.
fn second_chance(record: &Record, chances: &[f64]) -> Option<[usize; 2]> {
    let mut matches = vec![0; chances.len()];
    for member in record.duels.iter().flat_map(|duel| duel.pair) {
        matches[member] += 1;
    }
    let undecided = record.duels.iter().filter(|duel| duel.margin() == 0);
    let untried = undecided.flat_map(|duel| duel.pair).find(|&member| matches[member] == 1)?;
    let is_new = |&other: &usize| other != untried && record.find([untried, other]).is_none();
    let rival =
        (0..chances.len()).filter(is_new).max_by(|&a, &b| chances[a].total_cmp(&chances[b]));
    Some([untried, rival?])
}

/// The odds that the loser of `duel` is in truth the better. A judge that often ties may be one that cannot tell.
fn odds_of_error(duel: &Duel, Lapse(lapse): Lapse, tie_share: f64) -> f64 {
    match duel.margin() {
        0 if duel.tally[0] == 0 => (lapse + tie_share).min(1.0),
        margin => (lapse / (1.0 - lapse)).powi(margin as i32),
    }
}

fn normalise(all: &mut [(Lapse, f64)]) {
    let total: f64 = all.iter().map(|(_, probability)| probability).sum();
    for (_, probability) in all {
        *probability /= total;
    }
}

impl<A: Alternatives> Strategy<A> for Knockout {
    fn view(&mut self, alternatives: &mut A, record: &Record, width: usize) -> Result<View, Halt> {
        // Every option is a member, so its place is its number.
        let members = Vec::from_iter(0..alternatives.members().len());
        let bracket = record.bracket(&members);
        let sizes = bracket.sizes();
        let lapses = self.lapses(record);
        let chances = self.chances(record, &bracket, &sizes, &lapses);

        // The smallest groups meet first, so that the best option has few matches in which to be unlucky.
        let mut unbeaten = Vec::from_iter(bracket.unbeaten());
        unbeaten.sort_by(|&a, &b| sizes[a].total_cmp(&sizes[b]));
        let matches = unbeaten.chunks_exact(2).take(width).map(|pair| [pair[0], pair[1]]);
        let batch = if unbeaten.len() > 1 {
            matches.collect()
        } else if let Some(pair) = second_chance(record, &chances) {
            vec![pair]
        } else {
            self.repeats(record, &bracket, &chances, width)
        };

        let doubts = |duel: &Duel| {
            let of_lapse = |&(lapse, probability): &(Lapse, f64)| {
                let [better, tied, worse] = lapse.likelihoods(duel.tally);
                [better, worse].map(|share| probability * share / (better + tied / 10.0 + worse))
            };
            lapses
                .iter()
                .map(of_lapse)
                .fold([0.0; 2], |sum, next| [sum[0] + next[0], sum[1] + next[1]])
        };
        Ok(View {
            leader: unbeaten[unbeaten.len() - 1],
            chances: members.into_iter().zip(chances).collect(),
            perceived: record.duels.iter().map(doubts).collect(),
            batch,
        })
    }
}
