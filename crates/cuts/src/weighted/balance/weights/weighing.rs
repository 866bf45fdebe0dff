//! How one edge is weighed.
//!
//! Let F(X) be the cut of the tare with the vertices X moved across. Then F(u) + F(v) − F(u, v) − F() is twice the
//! weight between u and v, or its negative if the tare parts them. Each vertex's *step* F(v) − F() is weighed once.
//! For an edge, F(u, v) − F(u) is weighed with u on both pans, by coins that are not next to u. In a dense
//! graph too few are, and with hidden edges none is known to be. F(u, v) − F() is then weighed instead. A hub has marks of
//! its own, which allow for its edges to the coins.

use std::cmp::Ordering;

use cmpopt_core::NONE;
use smallvec::SmallVec;

use super::super::coins::Purse;
use super::super::level::{Set, toggle};
use super::super::marks::{Guess, Marks, Reading};
use super::super::tuning::MOST_BLOCKED;
use super::Weights;

/// An amount: F(`moved`) − F(`anchor`). Any of the vertices may be [`NONE`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Amount {
    pub moved: [u32; 2],
    pub anchor: u32,
}

impl Amount {
    pub fn step(vertex: u32) -> Self {
        Self { moved: [vertex, NONE], anchor: NONE }
    }

    /// The vertices whose steps make up an edge's bound with this amount.
    pub fn stepping(self) -> impl Iterator<Item = u32> {
        self.moved.into_iter().filter(move |&end| end != self.anchor)
    }
}

/// What is known of an edge.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub amount: Amount,
    reading: Reading,
    /// The marks that gave its bound: that of the amount, and those of the steps.
    pub marks: Option<[Purse; 3]>,
}

impl Weights {
    /// The cuts that compare an `amount` with the mark of a `purse`.
    pub(super) fn sides(&self, amount: Amount, purse: Purse) -> [Set; 2] {
        let mut sides = [self.scale.coins.tare, purse].map(|purse| self.scale.coins.set(purse));
        for (side, vertex) in [(0, amount.moved[0]), (0, amount.moved[1]), (1, amount.anchor)] {
            if vertex != NONE {
                toggle(&mut sides[side], vertex);
            }
        }
        sides
    }

    /// 1 outside the tare, and -1 inside.
    pub(super) fn sign(&self, vertex: u32) -> i64 {
        if self.own_coin[vertex as usize] & self.scale.coins.tare == 0 { 1 } else { -1 }
    }

    pub(super) async fn weigh_step(
        &self,
        vertex: u32,
        ask: &impl AsyncFn(Amount, Purse) -> Ordering,
    ) {
        let degree = self.typical_edge * self.degree(vertex);
        let guess =
            Guess { value: self.sign(vertex) as f64 * degree, step: degree / 4.0, blocked: 0 };
        let neighbours = self.base.neighbours(vertex).len().max(self.usual_degree as usize);
        let share = self.tolerance() / neighbours as f64;
        let is_enough = |reading: &Reading| {
            reading.width() < share * reading.size().max(self.ceiling.value as f64)
        };
        let step = &self.steps[vertex as usize];
        let compare = async |purse| ask(Amount::step(vertex), purse).await;
        step.set(self.marks.weigh(step.get(), guess, is_enough, compare).await);
    }

    /// The lighter end comes first.
    fn amount_for(&self, mut ends: [u32; 2]) -> Amount {
        let key =
            |end: u32| (self.steps[end as usize].get().size(), self.base.neighbours(end).len());
        if key(ends[0]) > key(ends[1]) {
            ends.reverse();
        }
        let anchored = Amount { moved: ends, anchor: ends[1] };
        let has_marks =
            !self.base.is_partial && self.blocked_by(anchored).count_ones() <= MOST_BLOCKED;
        // A hub's step is never weighed, and a heavy vertex's may be off the scale.
        let has_no_step = key(ends[1]).0.is_infinite();
        if has_marks || has_no_step { anchored } else { Amount { anchor: NONE, ..anchored } }
    }

    /// The bit of `vertex` if it is a hub, and otherwise 0.
    pub(super) fn hub(&self, vertex: u32) -> Purse {
        let coins = self.scale.coins.count;
        self.own_coin.get(vertex as usize).map_or(0, |own| own >> coins << coins)
    }

    fn marks_for(&self, anchor: u32) -> &Marks {
        let at = self.scale.coins.hubs().position(|hub| hub == self.hub(anchor));
        at.map_or(&self.marks, |at| &self.marks_of_hubs[at])
    }

    /// The coins that must stay as they are in the tare, with the `anchor` on both pans.
    fn blocked_by(&self, Amount { moved, anchor }: Amount) -> Purse {
        if anchor == NONE || self.hub(anchor) != 0 {
            return 0;
        }
        let own = self.own_coin[anchor as usize];
        if !self.base.is_partial {
            let all_but_hubs = (1 << self.scale.coins.count) - 1;
            return own | (self.near_coins[anchor as usize] & all_but_hubs);
        }
        // A coin that joins the anchor's side weighs no more than its mark says, which errs on the safe side.
        let may_join = own == 0 && self.sign(moved[0]) > 0;
        if may_join { self.scale.coins.tare } else { Purse::MAX }
    }

    pub(super) async fn weigh_edge(
        &self,
        number: usize,
        ask: &impl AsyncFn(Amount, Purse) -> Ordering,
    ) {
        let (ends, count) = self.base.graph.edges[number];
        let bound = &self.bounds[number];
        let coins = ends.map(|end| self.own_coin[end as usize]);
        let is_single =
            |coin: &Purse| *coin != 0 && self.scale.coins.sets[coin.ilog2() as usize].len() == 1;
        if coins.iter().all(is_single) {
            return bound.set(self.scale.least_between(coins[0] | coins[1]).unwrap_or(0) as u64);
        }
        let fresh =
            || Edge { amount: self.amount_for(ends), reading: Reading::default(), marks: None };
        let mut edge = self.edges[number].get().unwrap_or_else(fresh);
        let amount = edge.amount;
        // Twice the weight is `sign` times the steps less the amount.
        let sign = self.sign(ends[0]) * self.sign(ends[1]);
        let cautious =
            |reading: Reading, sign: i64| if sign > 0 { reading.below } else { reading.above };
        let step = |end: u32| cautious(self.steps[end as usize].get(), sign);
        let Some(steps) = amount.stepping().map(step).collect::<Option<SmallVec<[_; 2]>>>() else {
            return;
        };
        // What the amount would be if the edge weighed nothing.
        let unjoined: f64 = steps.iter().map(|mark| mark.value).sum();
        let lighter = amount.moved[0];
        let share = count as f64 / self.degree(lighter);
        let typical = 2.0 * share * steps[0].value.abs().max(self.ceiling.value as f64);
        let guess = Guess {
            value: unjoined - sign as f64 * typical,
            step: typical / 2.0,
            blocked: self.blocked_by(amount),
        };
        let is_enough = |reading: &Reading| {
            let [a, b] = [reading.low(), reading.high()].map(|end| sign as f64 * (unjoined - end));
            let [least, most] = [a.min(b).max(0.0), a.max(b)];
            least >= 2.0 * self.ceiling.value as f64
                || most - least < self.tolerance() * most.max(typical)
        };
        let compare = async |purse| ask(amount, purse).await;
        edge.reading =
            self.marks_for(amount.anchor).weigh(edge.reading, guess, is_enough, compare).await;

        if let Some(mark) = cautious(edge.reading, -sign) {
            let marks = [
                mark.purse,
                steps[0].purse,
                steps.get(1).map_or(self.scale.coins.tare, |it| it.purse),
            ];
            let hub = self.hub(amount.anchor);
            let terms = [
                (marks[0] | hub, -sign),
                (marks[1], sign),
                (marks[2] | hub, sign),
                (self.scale.coins.tare, -sign),
            ];
            let least = self.scale.least(&terms).max(0) as u64 / 2;
            if least > bound.get() {
                bound.set(least);
                edge.marks = Some(marks);
            }
        }
        self.edges[number].set(Some(edge));
    }
}
