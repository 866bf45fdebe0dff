//! *Marks*: the known amounts by which the coins' cuts exceed one fixed cut, the *tare*.
//!
//! To weigh a change to the tare, the changed cut is compared with cuts of coins alone, by bisection.

use std::cmp::Ordering;

use fastrand::Rng;

use super::coins::{Coins, Purse};
use super::scale::Scale;
use super::tuning::MARKS;

/// Marks that are closer, in the scale's units, differ by rounding alone.
const RESOLUTION: f64 = 256.0;
/// How many marks around a target are looked at for a usable one, and how many of those for the most exact.
const MOST_SCANNED: usize = 512;
const MOST_COMPARED: usize = 8;
/// So many more exact marks may all be blocked.
const SPARE_MARKS: usize = 1;

#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub purse: Purse,
    /// The middle of its range, which only guides the search, and half of that range's width.
    pub value: f64,
    error: f32,
}

#[derive(Default)]
pub(super) struct Marks {
    tare: Purse,
    /// Ascending.
    table: Vec<Mark>,
}

/// The marks between which an amount is known to lie.
#[derive(Clone, Copy, Default)]
pub(super) struct Reading {
    pub below: Option<Mark>,
    pub above: Option<Mark>,
}

impl Reading {
    pub fn low(&self) -> f64 {
        self.below.map_or(f64::NEG_INFINITY, |mark| mark.value)
    }

    pub fn high(&self) -> f64 {
        self.above.map_or(f64::INFINITY, |mark| mark.value)
    }

    pub fn width(&self) -> f64 {
        self.high() - self.low()
    }

    /// It is infinite for an amount that is off the scale.
    pub fn size(&self) -> f64 {
        self.low().abs().max(self.high().abs())
    }
}

/// Where a search for an amount starts.
pub(super) struct Guess {
    pub value: f64,
    /// The first step away from it. Each further one is three times as long.
    pub step: f64,
    /// The coins that must stay as they are in the tare.
    pub blocked: Purse,
}

/// Whether a mark's range holds far more exact ones on both sides.
fn is_superfluous(table: &[Mark], at: usize) -> bool {
    let Mark { value, error, .. } = table[at];
    let is_within = |other: &&Mark| (other.value - value).abs() < f64::from(error) - RESOLUTION;
    let is_sharper = |other: &&Mark| 1.5 * other.error < error;
    let below = table[..at].iter().rev().take_while(is_within).filter(is_sharper).nth(SPARE_MARKS);
    let above = table[at..].iter().take_while(is_within).filter(is_sharper).nth(SPARE_MARKS);
    below.is_some() && above.is_some()
}

impl Marks {
    /// The marks with this `hub` on both pans. With 0 there is none.
    pub fn new(scale: &Scale, hub: Purse, rng: &mut Rng) -> Self {
        let (coins, tare) = (scale.coins.count, scale.coins.tare);
        let mut purses = Vec::<Purse>::new();
        for moved in 4..=coins {
            let count = if moved == coins { MARKS } else { MARKS / 8 };
            match 1 << moved <= 2 * count {
                true => purses.extend((0..1 << moved).map(|purse| tare ^ purse)),
                false => purses.extend((0..count).map(|_| tare ^ Coins::draw(moved, rng))),
            }
        }
        let single = || (0..coins).map(|coin| 1 << coin).chain([0]);
        let pairs = single().flat_map(|a: Purse| single().map(move |b| a | b));
        purses.extend(pairs.flat_map(|pair| single().map(move |third| tare ^ (pair | third))));
        purses.sort_unstable();
        purses.dedup();
        // One vertex cannot empty these.
        purses.retain(|purse| purse.count_ones() >= 2);
        let mark = |purse: Purse| {
            let least = scale.least(&[(purse | hub, 1), (tare | hub, -1)]) as f64;
            let most = -scale.least(&[(purse | hub, -1), (tare | hub, 1)]) as f64;
            Mark { purse, value: (least + most) / 2.0, error: ((most - least) / 2.0) as f32 }
        };
        let mut table = Vec::from_iter(purses.into_iter().map(mark));
        table.sort_by(|a, b| a.value.total_cmp(&b.value));
        let kept = (0..table.len()).filter(|&at| !is_superfluous(&table, at));
        Self { tare, table: kept.map(|at| table[at]).collect() }
    }

    /// Narrows a `reading` until it `is_enough`, or no mark is left within it. `compare` holds the amount against a mark.
    pub async fn weigh(
        &self,
        mut reading: Reading,
        mut guess: Guess,
        is_enough: impl Fn(&Reading) -> bool,
        compare: impl AsyncFn(Purse) -> Ordering,
    ) -> Reading {
        while !is_enough(&reading) {
            let (target, slack) = match (reading.below, reading.above) {
                (None, None) => (guess.value, guess.step),
                (Some(below), None) => (below.value + guess.step, guess.step),
                (None, Some(above)) => (above.value - guess.step, guess.step),
                (Some(below), Some(above)) => (below.value.midpoint(above.value), reading.width()),
            };
            if reading.below.is_some() != reading.above.is_some() {
                guess.step *= 3.0;
            }
            let Some(mark) = self.near(target, slack / 8.0, &reading, guess.blocked) else { break };
            let answer = compare(mark.purse).await;
            if answer.is_ge() {
                reading.below = Some(mark);
            }
            if answer.is_le() {
                reading.above = Some(mark);
            }
        }
        reading
    }

    /// A mark within the `reading` that is nearest to the `target`, or a more exact one within the `slack`.
    fn near(&self, target: f64, slack: f64, reading: &Reading, blocked: Purse) -> Option<Mark> {
        let [low, high] = [reading.low(), reading.high()];
        let inside = &self.table[self.table.partition_point(|it| it.value <= low + RESOLUTION)..];
        let inside = &inside[..inside.partition_point(|it| it.value < high - RESOLUTION)];
        let (mut lower, mut upper) =
            inside.split_at(inside.partition_point(|it| it.value < target));
        let outward = std::iter::from_fn(|| {
            let down = lower.last().map_or(f64::INFINITY, |mark| target - mark.value);
            let is_up = upper.first().is_some_and(|mark| mark.value - target <= down);
            if is_up { upper.split_off_first() } else { lower.split_off_last() }
        });
        let is_usable = |mark: &&Mark| (mark.purse ^ self.tare) & blocked == 0;
        let mut usable = outward.take(MOST_SCANNED).filter(is_usable);
        let nearest = usable.next()?;
        let others =
            usable.take(MOST_COMPARED).take_while(|mark| (mark.value - target).abs() <= slack);
        Some(*others.fold(nearest, |best, mark| if mark.error < best.error { mark } else { best }))
    }
}
