//! The *ceiling*: an upper bound on the leader, in the scale's units.
//!
//! Marks are fine only among large purses, so the leader is weighed on top of some coins. That gives its weight less
//! twice its edges at those coins. If the edges are known, the coins are chosen to have none. Otherwise it is weighed on
//! two purses and on their union, and in the sum of the first two less the third those edges cancel.

use std::cmp::Ordering;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::{Difference, Pair, Question, Side};
use smallvec::smallvec;

use super::coins::{Coins, Purse};
use super::leader::Leader;
use super::level::Level;
use super::marks::{Guess, Marks, Reading};
use super::proof::{self, Pan, Weighings};
use super::scale::Scale;

pub(super) struct Ceiling {
    pub value: u64,
    /// The cut that it is proved for, which is no lighter than the leader.
    cut: proof::Side,
    /// The lighter and the heavier pan of each answer that proves it. A coin needs none.
    answers: Vec<[Pan; 2]>,
}

impl Ceiling {
    /// That of the lightest coin that has met the leader.
    pub fn new(level: &Level, scale: &Scale) -> Self {
        let (vertex, coin) = scale.coins.singles().next().expect("some coin is one vertex");
        let value = (-scale.least(&[(coin, -1)])).max(0) as u64;
        Self { value, cut: level.named(&[vertex]), answers: Vec::new() }
    }

    /// Weighs the `leader` in a graph with these `edges`, if they are known. A ceiling is kept only if it is lower.
    pub fn lower(
        &mut self,
        oracle: &mut dyn Ask,
        (level, scale, marks): (&Level, &Scale, &Marks),
        (leader, edges): (&Leader, Option<&[[u32; 2]]>),
    ) -> Result<(), Halt> {
        let coin = Self::new(level, scale);
        if coin.value < self.value {
            *self = coin;
        }
        let loads = match edges {
            Some(edges) => {
                vec![(scale.coins.tare & !touched(level, &scale.coins, leader, edges), 1)]
            }
            None => cancelling_loads(level, &scale.coins, leader),
        };
        let mut terms = Vec::new();
        let mut answers = Vec::new();
        for (beneath, sign) in loads {
            let reading = self.weigh(oracle, (level, scale, marks), leader, beneath)?;
            let Some(mark) = (if sign > 0 { reading.above } else { reading.below }) else {
                return Ok(());
            };
            terms.extend([(mark.purse, -sign), (beneath, sign)]);
            let loaded = std::iter::once(beneath).chain(leader.groups.iter().copied()).collect();
            let marked = smallvec![mark.purse];
            answers.push(if sign > 0 { [loaded, marked] } else { [marked, loaded] });
        }
        let value = (-scale.least(&terms)).max(0) as u64;
        if value < self.value {
            *self = Self { value, cut: leader.groups.clone(), answers };
        }
        Ok(())
    }

    /// The marks around the `leader` with some coins `beneath` it.
    fn weigh(
        &self,
        oracle: &mut dyn Ask,
        (level, scale, marks): (&Level, &Scale, &Marks),
        leader: &Leader,
        beneath: Purse,
    ) -> Result<Reading, Halt> {
        let loaded = symmetric_difference(&leader.side, &level.expanded(&scale.coins.set(beneath)));
        let offset = scale.least(&[(beneath, 1), (scale.coins.tare, -1)]) as f64;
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
        let mut reading = Reading::default();
        if (1..level.label.len()).contains(&loaded.len()) {
            let search = async {
                reading = marks.weigh(reading, guess, is_enough, compare).await;
                Ok(())
            };
            lockstep.run(oracle, std::iter::once(search))?;
        }
        Ok(reading)
    }

    pub fn certify(&self, proof: &mut Weighings) {
        let answers = self.answers.iter().map(|pans| proof.record(pans.clone())).collect();
        proof.ceiling = proof::Ceiling { cut: self.cut.to_vec(), answers, most: self.value };
    }
}

/// The coins that hold an end of an edge across the leader.
fn touched(level: &Level, coins: &Coins, leader: &Leader, edges: &[[u32; 2]]) -> Purse {
    let mut is_inside = vec![false; level.label.len()];
    for &vertex in &leader.side {
        is_inside[vertex as usize] = true;
    }
    let across = edges.iter().filter(|[u, v]| is_inside[*u as usize] != is_inside[*v as usize]);
    across.flatten().fold(0, |purse, &end| purse | coins.holding(level.label[end as usize]))
}

/// Two purses and their union, each with its sign. All their coins lie on one side of the leader, so that it cuts no
/// edge between the two.
fn cancelling_loads(level: &Level, coins: &Coins, leader: &Leader) -> Vec<(Purse, i64)> {
    let mut by_side = [Vec::new(), Vec::new()];
    for (at, coin) in coins.sets[..coins.count].iter().enumerate() {
        let members = level.expanded(coin);
        let inside = members.iter().filter(|it| leader.side.binary_search(it).is_ok()).count();
        if inside == 0 || inside == members.len() {
            by_side[usize::from(inside > 0)].push(1 << at);
        }
    }
    by_side.sort_by_key(Vec::len);
    let used = by_side[1].iter().take(coins.count * 2 / 3);
    let [first, second] = [0, 1].map(|start| used.clone().skip(start).step_by(2).sum::<Purse>());
    vec![(first, 1), (second, 1), (first | second, -1)]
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
