//! The *ceiling*: an upper bound on the leader, in the scale's units.

use std::cmp::Ordering;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::{Difference, Pair, Question, Side};

use super::coins::Purse;
use super::leader::Leader;
use super::level::Level;
use super::marks::{Guess, Marks, Reading};
use super::proof::{Ceiling as Certified, Proof};
use super::scale::Scale;

pub(super) struct Ceiling {
    pub value: u64,
    /// The cut that it is proved for, which is no lighter than the leader.
    cut: Vec<u32>,
    /// The lighter and the heavier side of the answer that proves it, unless that cut is a coin.
    answer: Option<[Vec<u32>; 2]>,
}

impl Ceiling {
    /// That of the lightest coin.
    pub fn new(level: &Level, scale: &Scale) -> Self {
        let cut = level.named(&scale.coins.vertices[..1]);
        Self { value: (-scale.least(&[(1, -1)])).max(0) as u64, cut, answer: None }
    }

    /// Weighs the `leader` on top of those coins of the tare that none of its `edges` touches. A ceiling is kept only
    /// if it is lower.
    pub fn lower(
        &mut self,
        oracle: &mut dyn Ask,
        (level, scale, marks): (&Level, &Scale, &Marks),
        (leader, edges): (&Leader, &[[u32; 2]]),
    ) -> Result<(), Halt> {
        let coin = Self::new(level, scale);
        if coin.value < self.value {
            *self = coin;
        }
        let untouched = marks.tare & !touched(level, scale, leader, edges);
        let beneath = scale.coins.set(untouched);
        let loaded = symmetric_difference(&leader.side, &level.expanded(&beneath));
        let offset = scale.least(&[(untouched, 1), (marks.tare, -1)]) as f64;
        let step = self.value as f64 / 8.0;
        let guess = Guess { value: offset + 7.0 * step, step, blocked: 0 };
        let is_enough = |reading: &Reading| {
            let is_in_vain = reading.low() - offset >= self.value as f64;
            is_in_vain || reading.width() < (reading.high() - offset) / 256.0
        };

        let lockstep = Lockstep::default();
        let compare = async |purse: Purse| {
            let mark = level.expanded(&scale.coins.set(purse));
            if mark == loaded {
                Ordering::Equal
            } else {
                lockstep.ask(Owned([loaded.clone(), mark])).await
            }
        };
        let mut above = None;
        let search = async {
            above = marks.weigh(Reading::default(), guess, is_enough, compare).await.above;
            Ok(())
        };
        lockstep.run(oracle, std::iter::once(search))?;

        let Some(mark) = above else { return Ok(()) };
        let value = (-scale.least(&[(mark.purse, -1), (untouched, 1)])).max(0) as u64;
        if value < self.value {
            let lighter = symmetric_difference(&leader.groups, &level.named(&beneath));
            let answer = Some([lighter, level.named(&scale.coins.set(mark.purse))]);
            *self = Self { value, cut: leader.groups.clone(), answer };
        }
        Ok(())
    }

    pub fn certify(&self, proof: &mut Proof) {
        let answer = self.answer.clone().map(|[lighter, heavier]| proof.record(lighter, heavier));
        proof.ceiling = Some(Certified { cut: self.cut.clone(), answer, most: self.value });
    }
}

/// The coins that hold an end of an edge across the leader.
fn touched(level: &Level, scale: &Scale, leader: &Leader, edges: &[[u32; 2]]) -> Purse {
    let mut is_inside = vec![false; level.label.len()];
    for &vertex in &leader.side {
        is_inside[vertex as usize] = true;
    }
    let across = edges.iter().filter(|[u, v]| is_inside[*u as usize] != is_inside[*v as usize]);
    let coin =
        |&end: &u32| scale.coins.vertices.iter().position(|&it| it == level.label[end as usize]);
    across.flatten().filter_map(coin).fold(0, |purse, at| purse | 1 << at)
}

fn symmetric_difference(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut all = [a, b].concat();
    all.sort();
    all.chunk_by(|a, b| a == b).filter(|run| run.len() == 1).map(|run| run[0]).collect()
}

/// Two ascending sets, which can wait for a batch.
struct Owned([Vec<u32>; 2]);

impl Question for Owned {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        out.extend(&self.0[side as usize]);
    }

    fn contains(&self, side: Side, element: u32) -> bool {
        self.0[side as usize].binary_search(&element).is_ok()
    }

    fn difference(&self, out: &mut Difference) {
        Pair::new(&self.0[0], &self.0[1]).difference(out);
    }
}
