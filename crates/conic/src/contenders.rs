//! How many points the answers so far leave a chance.

use crate::knowledge::{Fact, above, drop_where, implied};
use crate::{Answer, Points, Preference};

/// How many recent winners each point is held against.
const WINNERS: usize = 3;

/// The points that are not yet shown to be no better than another, for a progress display. It
/// follows the answers alone, so it works beside any method.
#[derive(Clone, Debug)]
pub struct Contenders<'p> {
    points: &'p Points,
    preferences: Vec<Preference>,
    facts: Vec<Fact>,
    running: Vec<u32>,
}

impl<'p> Contenders<'p> {
    /// All of `points`.
    pub fn new(points: &'p Points, preferences: &[Preference]) -> Self {
        Self {
            points,
            preferences: preferences.to_vec(),
            facts: Vec::new(),
            running: points.positions().collect(),
        }
    }

    /// Takes note of an answer. One about other points is ignored.
    pub fn learn(&mut self, answer: Answer) {
        let positions = self.points.position(answer.better).zip(self.points.position(answer.worse));
        self.facts.extend(positions.map(|(better, worse)| Fact { better, worse, tie: answer.tie }));
    }

    /// Drops the points that a recent winner is now known to match, and counts the rest.
    pub fn count(&mut self) -> usize {
        let cone = implied(self.points, &self.facts, &self.preferences);
        for winner in self.facts.iter().rev().take(WINNERS).map(|fact| fact.better) {
            if self.running.binary_search(&winner).is_ok() {
                let beaten = cone.contains(&above(self.points, &self.running, winner));
                let verdicts: Vec<bool> = beaten
                    .into_iter()
                    .zip(&self.running)
                    .map(|(beaten, &point)| beaten && point != winner)
                    .collect();
                drop_where(&mut self.running, verdicts);
            }
        }
        self.running.len()
    }
}
