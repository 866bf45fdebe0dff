//! Which scale each attempt uses. A search makes another attempt whenever its scale leaves cuts in doubt.

use cmpopt_core::driver::{Ask, Halt};
use fastrand::Rng;

use super::level::Level;
use super::mint::{self, Mint};
use super::tuning::{
    COARSE, HEAPED_DEGREES, HUB_NEIGHBOURS_ONE_IN, LEAST_HEAPED, MOST_HUBS, MOST_HUBS_IF_HIDDEN,
    SIZE_PER_UNKNOWN, UNKNOWNS, UNKNOWNS_IF_HIDDEN, UNKNOWNS_OF_LATER_SCALES,
};
use super::weights::Weights;

pub(super) struct Attempt {
    /// From 0.
    pub number: usize,
    /// The vertices and the known edges that the search began with.
    pub size: usize,
}

impl Attempt {
    /// Calibrates one kind of coins after another, until a scale is fine. Failing that, it gives the finest.
    pub fn scale(
        &self,
        oracle: &mut dyn Ask,
        level: &Level,
        rng: &mut Rng,
    ) -> Result<Weights, Halt> {
        oracle.enter("calibration");
        // With known edges most graphs need only a small scale, which has no hubs.
        let is_plain = self.number == 0 && !level.is_partial;
        let most_hubs = if level.is_partial { MOST_HUBS_IF_HIDDEN } else { MOST_HUBS };
        let mut hubs = if is_plain { Vec::new() } else { mint::hubs(oracle, level, most_hubs)? };
        if level.is_partial && self.number.is_multiple_of(2) {
            // Edges to a hub are hard to calibrate where there are none, and then make all marks coarse.
            hubs.retain(|&hub| level.neighbours(hub).len() * HUB_NEIGHBOURS_ONE_IN >= level.len());
        }
        let mut calibrated = |mint: Mint| {
            oracle.enter("calibration");
            let coins = mint.coins(oracle, level, &hubs, self.unknowns(level), rng)?;
            Weights::new(oracle, level, coins, rng.fork())
        };

        let is_sampled = level.is_partial || self.number >= 2;
        let mut best = calibrated(if is_sampled {
            Mint::Sampled { attempt: self.number }
        } else {
            Mint::Light
        })?;

        let degrees = HEAPED_DEGREES[self.number % HEAPED_DEGREES.len()];
        let heaps =
            Mint::Heaps { vertices: LEAST_HEAPED.max(degrees * best.degree_of_coins() as usize) };
        let is_cramped = best.coins() < mint::most_coins(level, &hubs);
        let others = match is_plain {
            true if is_cramped => vec![Mint::Extreme, heaps],
            true => Vec::new(),
            false if hubs.is_empty() => vec![heaps],
            false => vec![heaps, Mint::Heaps { vertices: level.len() }],
        };
        for mint in others {
            if best.coarseness() < COARSE {
                break;
            }
            let other = calibrated(mint)?;
            if other.coarseness() < if is_plain { COARSE } else { best.coarseness() } {
                best = other;
            }
        }
        Ok(best)
    }

    fn unknowns(&self, level: &Level) -> usize {
        match (self.number, level.is_partial) {
            (0, false) => (self.size / SIZE_PER_UNKNOWN).clamp(UNKNOWNS[0], UNKNOWNS[1]),
            (0, true) => self.size.clamp(UNKNOWNS_IF_HIDDEN[0], UNKNOWNS_IF_HIDDEN[1]),
            _ => UNKNOWNS_OF_LATER_SCALES,
        }
    }
}
