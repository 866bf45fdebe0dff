//! The answers so far, and what they show without any model: who has lost to whom.

use std::cmp::{Ordering, Reverse};
use std::collections::BTreeMap;

use super::judge::Tally;

/// How often one pair may be asked in all. It is even, so that a judge who favours one side makes no winner.
const MOST_ASKINGS: u32 = 8;
/// The lead in answers that settles a duel.
const FIRM_MARGIN: u32 = 4;
/// How many other questions should come between two askings of a pair, where there are any worth asking.
const SPACING: usize = 2;

/// All answers about one pair of members.
pub(super) struct Duel {
    pub pair: [usize; 2],
    pub tally: Tally,
    /// The member that was side A when the pair was last asked, and the number of answers by then.
    latest: (usize, usize),
}

impl Duel {
    /// The member that was called better more often, and then the other.
    pub fn ranked(&self) -> [usize; 2] {
        let [first, second] = self.pair;
        if self.tally[2] > self.tally[0] { [second, first] } else { [first, second] }
    }

    /// By how many answers the better one leads.
    pub fn margin(&self) -> u32 {
        self.tally[0].abs_diff(self.tally[2])
    }

    pub fn askings(&self) -> u32 {
        self.tally.iter().sum()
    }

    /// Whether another answer could tell more. Two ties are the judge's last word, if they are most of its answers.
    pub fn is_open(&self) -> bool {
        let ties = self.tally[1];
        let is_tied = ties >= 2 && 2 * ties > self.askings();
        self.askings() < MOST_ASKINGS && self.margin() < FIRM_MARGIN && !is_tied
    }

    /// The pair with its sides swapped since the last time, which shows up a judge who favours one side.
    pub fn swapped(&self) -> [usize; 2] {
        let [first, second] = self.pair;
        if self.latest.0 == first { [second, first] } else { [first, second] }
    }
}

#[derive(Default)]
pub(super) struct Record {
    pub duels: Vec<Duel>,
    /// The position of each pair's duel, by its members in ascending order.
    positions: BTreeMap<[usize; 2], usize>,
    answers: usize,
    /// Whether any answer has named side A, and side B.
    has_named: [bool; 2],
}

impl Record {
    /// The position of the duel between two members.
    pub fn find(&self, [a, b]: [usize; 2]) -> Option<usize> {
        self.positions.get(&[a.min(b), a.max(b)]).copied()
    }

    /// Adds an answer, and gives the position of its duel.
    pub fn add(&mut self, [a, b]: [usize; 2], answer: Ordering) -> usize {
        let position = *self.positions.entry([a.min(b), a.max(b)]).or_insert(self.duels.len());
        if position == self.duels.len() {
            self.duels.push(Duel { pair: [a, b], tally: [0; 3], latest: (a, 0) });
        }
        self.answers += 1;
        self.has_named[0] |= answer.is_lt();
        self.has_named[1] |= answer.is_gt();
        let duel = &mut self.duels[position];
        let answer = if duel.pair[0] == a { answer } else { answer.reverse() };
        duel.tally[(answer as i8 + 1) as usize] += 1;
        duel.latest = (a, self.answers);
        position
    }

    /// How many answers were to a question that had been asked before.
    pub fn repeats(&self) -> usize {
        self.answers - self.duels.len()
    }

    /// Whether a person would still have `duel` in mind.
    pub fn is_recent(&self, duel: &Duel) -> bool {
        self.answers - duel.latest.1 < SPACING
    }

    /// Whether the last answer was about `duel`.
    pub fn is_latest(&self, duel: &Duel) -> bool {
        self.answers == duel.latest.1
    }

    fn is_one_sided(&self) -> bool {
        self.has_named[0] != self.has_named[1]
    }

    /// If all answers have named one side and none was asked again, the pair that shows whether the side decides.
    pub fn test_of_sides(&self) -> Option<[usize; 2]> {
        let decided = self.duels.iter().find(|duel| duel.margin() > 0);
        decided.filter(|_| self.is_one_sided() && self.repeats() == 0).map(Duel::swapped)
    }

    /// Whether there are answers, and they set no two options apart, or name one side whichever option is there.
    pub fn shows_no_preference(&self) -> bool {
        let is_contradicted = |duel: &Duel| duel.tally[0] > 0 && duel.tally[2] > 0;
        !self.duels.is_empty() && self.duels.iter().all(|duel| duel.margin() == 0)
            || self.is_one_sided() && self.duels.iter().any(is_contradicted)
    }

    /// Who has lost to whom among `contenders`, which are ascending members. Each loser keeps its firmest defeat
    /// that closes no circle. In a duel that nobody leads, one stands behind the other as if it had lost.
    pub fn bracket(&self, contenders: &[usize]) -> Bracket {
        let mut bracket = Bracket {
            defeats: vec![None; contenders.len()],
            was_shown: vec![false; contenders.len()],
        };
        let mut has_won = vec![false; contenders.len()];
        let mut firmest_first = Vec::from_iter(0..self.duels.len());
        firmest_first.sort_by_key(|&duel| Reverse(self.duels[duel].margin()));
        for duel in firmest_first {
            let places = self.duels[duel].ranked().map(|member| contenders.binary_search(&member));
            let [Ok(mut winner), Ok(mut loser)] = places else { continue };
            bracket.was_shown[winner] = true;
            bracket.was_shown[loser] = true;
            let is_ahead = has_won[loser] && !has_won[winner] && bracket.defeats[winner].is_none();
            if self.duels[duel].margin() > 0 {
                has_won[winner] = true;
            } else if is_ahead || bracket.defeats[loser].is_some() {
                std::mem::swap(&mut winner, &mut loser);
            }
            if bracket.defeats[loser].is_none() && bracket.champion(winner) != loser {
                bracket.defeats[loser] = Some(Defeat { winner, duel });
            }
        }
        bracket
    }
}

#[derive(Clone, Copy)]
pub(super) struct Defeat {
    pub winner: usize,
    pub duel: usize,
}

/// A forest in which each loser hangs below its winner. It knows contenders by their places in their list.
pub(super) struct Bracket {
    pub defeats: Vec<Option<Defeat>>,
    pub was_shown: Vec<bool>,
}

impl Bracket {
    /// `place`, the one that beat it, and so on up to one that never lost.
    pub fn chain(&self, place: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(place), |&place| Some(self.defeats[place]?.winner))
    }

    /// The unbeaten contender that stands above `place`, or is it.
    pub fn champion(&self, place: usize) -> usize {
        self.chain(place).last().unwrap_or(place)
    }

    /// How many options each stands for: itself, and all below it.
    pub fn sizes(&self) -> Vec<f64> {
        let mut sizes = vec![0.0; self.defeats.len()];
        for place in 0..sizes.len() {
            for above in self.chain(place) {
                sizes[above] += 1.0;
            }
        }
        sizes
    }

    pub fn unbeaten(&self) -> impl Iterator<Item = usize> {
        (0..self.defeats.len()).filter(|&place| self.defeats[place].is_none())
    }
}
