//! Lower bounds on the edges of one level, which is the *base* of the scale.
//!
//! Let F(X) be the cut of the tare with the vertices X moved across. Then F(u) + F(v) − F(u, v) − F() is twice the
//! weight between u and v, or its negative if the tare parts them. Each vertex's *step* F(v) − F() is weighed once.
//! For an edge, F(u, v) − F(u) is weighed with u on both pans, by coins that are not next to u. In a dense
//! graph too few are, and F(u, v) − F() is weighed instead.

use std::cell::Cell;
use std::cmp::Ordering;

use ahash::AHashMap;
use cmpopt_core::NONE;
use cmpopt_core::driver::{Ask, Halt, Lockstep};
use fastrand::Rng;
use smallvec::SmallVec;

use super::ceiling::Ceiling;
use super::coins::{Coins, Purse};
use super::leader::Leader;
use super::level::{Level, Set, toggle};
use super::marks::{Guess, Marks, Reading};
use super::proof::{Bound, Proof};
use super::scale::Scale;
use super::tuning::{COARSE, ERRORS_PER_MARK, FIRST_SURPLUS, FIRST_TOLERANCE, MOST_BLOCKED};
use crate::offline::Multigraph;

/// An amount: F(`moved`) − F(`anchor`). Any of the vertices may be [`NONE`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Amount {
    moved: [u32; 2],
    anchor: u32,
}

impl Amount {
    fn step(vertex: u32) -> Self {
        Self { moved: [vertex, NONE], anchor: NONE }
    }

    /// The vertices whose steps make up an edge's bound with this amount.
    fn stepping(self) -> impl Iterator<Item = u32> {
        self.moved.into_iter().filter(move |&end| end != self.anchor)
    }
}

/// What is known of an edge.
#[derive(Clone, Copy)]
struct Edge {
    amount: Amount,
    reading: Reading,
    /// The marks that gave its bound: that of the amount, and those of the steps.
    marks: Option<[Purse; 3]>,
}

pub(super) struct Weights {
    base: Level,
    scale: Scale,
    marks: Marks,
    pub ceiling: Ceiling,
    /// Each vertex's bit if it is a coin, and the coins next to it.
    own_coin: Vec<Purse>,
    near_coins: Vec<Purse>,
    steps: Vec<Cell<Reading>>,
    /// In the order of the base's edges.
    edges: Vec<Cell<Option<Edge>>>,
    bounds: Vec<Cell<u64>>,
    typical_edge: f64,
    tolerance: f64,
    surplus: u64,
    rng: Rng,
}

impl Weights {
    /// Picks coins with about so many `unknowns`, and calibrates them.
    pub fn calibrated(
        oracle: &mut dyn Ask,
        level: &Level,
        unknowns: usize,
        seed: u64,
    ) -> Result<Self, Halt> {
        let mut rng = Rng::with_seed(seed);
        let coins = Coins::light(oracle, level, unknowns, &mut rng)?;
        let mut weights = Self::new(level, coins, rng.fork());
        weights.refine(oracle, 0)?;
        if weights.coarseness() < COARSE || !weights.scale.coins.is_cramped {
            return Ok(weights);
        }
        let mut second = Self::new(level, Coins::extreme(oracle, level, &mut rng)?, rng);
        second.refine(oracle, 0)?;
        Ok(if second.coarseness() < COARSE { second } else { weights })
    }

    /// By how many typical edges the lightest coin is uncertain.
    fn coarseness(&self) -> f64 {
        self.scale.lightest_range() / self.typical_edge
    }

    fn new(level: &Level, coins: Coins, mut rng: Rng) -> Self {
        let mut base = level.clone();
        // Where only some edges are weighed, they are then an even sample.
        rng.shuffle(&mut base.graph.edges);
        let scale = Scale::new(coins, &mut rng);
        let mut own_coin = vec![0; base.len()];
        let mut near_coins = own_coin.clone();
        for (at, &coin) in scale.coins.vertices.iter().enumerate() {
            own_coin[coin as usize] = 1 << at;
            for neighbour in base.neighbours(coin) {
                near_coins[neighbour as usize] |= 1 << at;
            }
        }
        Self {
            marks: Marks::default(),
            ceiling: Ceiling::new(&base, &scale),
            steps: vec![Cell::default(); base.len()],
            edges: vec![Cell::new(None); base.graph.edges.len()],
            bounds: vec![Cell::new(0); base.graph.edges.len()],
            typical_edge: 0.0,
            tolerance: FIRST_TOLERANCE,
            surplus: FIRST_SURPLUS,
            own_coin,
            near_coins,
            scale,
            base,
            rng,
        }
    }

    /// Calibrates the scale for weighings after so many `refinements`.
    pub fn refine(&mut self, oracle: &mut dyn Ask, refinements: u32) -> Result<(), Halt> {
        self.tolerance = FIRST_TOLERANCE / f64::from(1 << refinements);
        self.surplus = FIRST_SURPLUS << refinements;
        let edges = self.base.edges_at(self.scale.coins.vertices[0]) as f64;
        let tolerance = self.tolerance / ERRORS_PER_MARK / edges;
        self.scale.calibrate(oracle, &self.base, tolerance, &mut self.rng)?;
        self.marks = Marks::new(&self.scale, &mut self.rng);
        self.typical_edge = self.scale.typical_edge(&self.base);
        Ok(())
    }

    /// `edges` are those of the hidden graph.
    pub fn weigh_leader(
        &mut self,
        oracle: &mut dyn Ask,
        leader: &Leader,
        edges: &[[u32; 2]],
    ) -> Result<(), Halt> {
        self.ceiling.lower(oracle, (&self.base, &self.scale, &self.marks), (leader, edges))
    }

    /// The vertex of a later `level` that each vertex of the base is in.
    fn places(&self, level: &Level) -> Vec<u32> {
        let place = |vertex: u32| level.label[self.base.members(vertex)[0] as usize];
        (0..self.base.len() as u32).map(place).collect()
    }

    /// A later `level` with the bounds as its weights, less the edges that have none. No weight is above the ceiling.
    pub fn lower_graph(&self, level: &Level) -> Multigraph {
        let bounded = self.base.graph.edges.iter().zip(&self.bounds).filter(|(_, it)| it.get() > 0);
        let capped = bounded.map(|(&(ends, _), bound)| (ends, bound.get().min(self.ceiling.value)));
        let graph = Multigraph { vertices: self.base.len(), edges: capped.collect() };
        let mut graph = graph.contract(&self.places(level));
        for (_, weight) in &mut graph.edges {
            *weight = self.ceiling.value.min(*weight);
        }
        graph
    }

    /// Weighs edges between the vertices of a later `level`, until each of those has a surplus over the ceiling.
    pub fn weigh(&self, oracle: &mut dyn Ask, level: &Level) -> Result<(), Halt> {
        let places = self.places(level);
        let places_of =
            |edge: usize| self.base.graph.edges[edge].0.map(|end| places[end as usize] as usize);
        let is_between = |&edge: &usize| places_of(edge)[0] != places_of(edge)[1];
        let between = Vec::from_iter((0..self.edges.len()).filter(is_between));
        let totals = vec![Cell::new(0); level.len()];
        let count = |edge: usize, gain: u64| {
            for place in places_of(edge) {
                totals[place].update(|total| total + gain);
            }
        };
        let capped = |edge: usize| self.bounds[edge].get().min(self.ceiling.value);
        for &edge in &between {
            count(edge, capped(edge));
        }
        let is_wanted = |&edge: &usize| {
            places_of(edge).iter().any(|&it| totals[it].get() < self.surplus * self.ceiling.value)
        };

        let lockstep = Lockstep::default();
        let ask = async |amount, purse| match self.sides(amount, purse) {
            // A coin's step is itself a mark.
            [a, b] if a == b => Ordering::Equal,
            sides => lockstep.ask(self.base.compare(sides)).await,
        };
        let mut is_end = vec![false; self.base.len()];
        for edge in between.iter().copied().filter(is_wanted) {
            for end in self.base.graph.edges[edge].0 {
                is_end[end as usize] = true;
            }
        }
        let weigh_step = async |vertex: u32| {
            self.weigh_step(vertex, &ask).await;
            Ok(())
        };
        let ends = (0..self.base.len() as u32).filter(|&vertex| is_end[vertex as usize]);
        lockstep.run(oracle, ends.map(&weigh_step))?;
        let weigh_edge = async |edge: usize| {
            let before = capped(edge);
            self.weigh_edge(edge, &ask).await;
            count(edge, capped(edge) - before);
            Ok(())
        };
        lockstep.run(oracle, between.iter().copied().filter(is_wanted).map(&weigh_edge))
    }

    /// The cuts that compare an `amount` with the mark of a `purse`.
    fn sides(&self, amount: Amount, purse: Purse) -> [Set; 2] {
        let mut sides = [self.marks.tare, purse].map(|purse| self.scale.coins.set(purse));
        for (side, vertex) in [(0, amount.moved[0]), (0, amount.moved[1]), (1, amount.anchor)] {
            if vertex != NONE {
                toggle(&mut sides[side], vertex);
            }
        }
        sides
    }

    /// 1 outside the tare, and -1 inside.
    fn sign(&self, vertex: u32) -> i64 {
        if self.own_coin[vertex as usize] & self.marks.tare == 0 { 1 } else { -1 }
    }

    async fn weigh_step(&self, vertex: u32, ask: &impl AsyncFn(Amount, Purse) -> Ordering) {
        let degree = self.typical_edge * self.base.edges_at(vertex) as f64;
        let guess =
            Guess { value: self.sign(vertex) as f64 * degree, step: degree / 4.0, blocked: 0 };
        let share = self.tolerance / self.base.neighbours(vertex).len() as f64;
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
        let heavier = ends[1];
        let is_anchored =
            self.blocked_by(heavier).count_ones() <= MOST_BLOCKED || key(heavier).0.is_infinite();
        Amount { moved: ends, anchor: if is_anchored { heavier } else { NONE } }
    }

    fn blocked_by(&self, anchor: u32) -> Purse {
        let near = self.near_coins.get(anchor as usize);
        near.map_or(0, |near| near | self.own_coin[anchor as usize])
    }

    async fn weigh_edge(&self, number: usize, ask: &impl AsyncFn(Amount, Purse) -> Ordering) {
        let (ends, count) = self.base.graph.edges[number];
        let bound = &self.bounds[number];
        if ends.iter().all(|&end| self.own_coin[end as usize] != 0) {
            let coins = ends.iter().map(|&end| self.own_coin[end as usize]).sum();
            return bound.set(self.scale.least_between(coins).unwrap_or(0) as u64);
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
        let share = count as f64 / self.base.edges_at(lighter) as f64;
        let typical = 2.0 * share * steps[0].value.abs().max(self.ceiling.value as f64);
        let guess = Guess {
            value: unjoined - sign as f64 * typical,
            step: typical / 2.0,
            blocked: self.blocked_by(amount.anchor),
        };
        let is_enough = |reading: &Reading| {
            let [a, b] = [reading.low(), reading.high()].map(|end| sign as f64 * (unjoined - end));
            let [least, most] = [a.min(b).max(0.0), a.max(b)];
            least >= 2.0 * self.ceiling.value as f64
                || most - least < self.tolerance * most.max(typical)
        };
        let compare = async |purse| ask(amount, purse).await;
        edge.reading = self.marks.weigh(edge.reading, guess, is_enough, compare).await;

        if let Some(mark) = cautious(edge.reading, -sign) {
            let marks =
                [mark.purse, steps[0].purse, steps.get(1).map_or(self.marks.tare, |it| it.purse)];
            let terms =
                [(marks[0], -sign), (marks[1], sign), (marks[2], sign), (self.marks.tare, -sign)];
            let least = self.scale.least(&terms).max(0) as u64 / 2;
            if least > bound.get() {
                bound.set(least);
                edge.marks = Some(marks);
            }
        }
        self.edges[number].set(Some(edge));
    }

    pub fn certify(&self, proof: &mut Proof) {
        self.scale.certify(&self.base, proof);
        self.ceiling.certify(proof);
        let mut numbers = AHashMap::new();
        for ((&(ends, _), edge), bound) in
            self.base.graph.edges.iter().zip(&self.edges).zip(&self.bounds)
        {
            let mut answers = Vec::new();
            if let Some(Edge { amount, marks: Some(marks), .. }) = edge.get() {
                let is_parted = self.sign(ends[0]) != self.sign(ends[1]);
                let amounts = std::iter::once(amount).chain(amount.stepping().map(Amount::step));
                for (own, purse) in amounts.zip(marks) {
                    let is_at_most = (own == amount) != is_parted;
                    let mut sides = self.sides(own, purse);
                    if sides[0] == sides[1] {
                        continue;
                    }
                    if !is_at_most {
                        sides.reverse();
                    }
                    let record =
                        || proof.record(self.base.named(&sides[0]), self.base.named(&sides[1]));
                    answers.push(*numbers.entry((own, purse, is_at_most)).or_insert_with(record));
                }
            }
            if bound.get() > 0 {
                let ends = ends.map(|end| self.base.groups[end as usize]);
                proof.bounds.push(Bound { ends, answers, least: bound.get() });
            }
        }
    }
}
