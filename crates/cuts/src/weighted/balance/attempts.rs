//! Which scale each attempt uses. A search makes another attempt whenever its scale leaves cuts in doubt.

use cmpopt_core::driver::{Ask, Halt};
use fastrand::Rng;

use super::level::Level;
use super::mint::{self, Hubs, Mint};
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
    /// Whether the search gives up if this changes nothing.
    pub is_last: bool,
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
        let hubs = if is_plain { Hubs::default() } else { self.hubs(oracle, level)? };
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
        let is_cramped = best.coins() < mint::most_coins(level, &hubs.all);
        let others = match is_plain {
            true if is_cramped => vec![Mint::Extreme, heaps],
            true => Vec::new(),
            false if hubs.coined.is_empty() => vec![heaps],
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

    fn hubs(&self, oracle: &mut dyn Ask, level: &Level) -> Result<Hubs, Halt> {
        let most = if level.is_partial { MOST_HUBS_IF_HIDDEN } else { MOST_HUBS };
        let all = mint::hubs(oracle, level, most)?;
        // Hidden edges to a hub can be hard to calibrate, and then make all marks coarse. So the attempts take turns.
        let is_coined = |&hub: &u32| match self.number % 4 {
            0 => level.neighbours(hub).len() * HUB_NEIGHBOURS_ONE_IN >= level.len(),
            2 => false,
            _ => true,
        };
        let coined =
            all.iter().copied().filter(|hub| !level.is_partial || is_coined(hub)).collect();
        Ok(Hubs { all, coined })
    }

    fn unknowns(&self, level: &Level) -> usize {
        match (self.number, level.is_partial) {
            (0, false) => (self.size / SIZE_PER_UNKNOWN).clamp(UNKNOWNS[0], UNKNOWNS[1]),
            (0, true) => self.size.clamp(UNKNOWNS_IF_HIDDEN[0], UNKNOWNS_IF_HIDDEN[1]),
            _ => UNKNOWNS_OF_LATER_SCALES[usize::from(self.is_last)],
        }
    }
}
