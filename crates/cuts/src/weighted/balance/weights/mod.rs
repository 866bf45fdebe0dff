//! Lower bounds on the edges of one level, which is the *base* of the scale.

mod finding;
mod record;
mod weighing;

use std::cell::Cell;
use std::cmp::Ordering;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use fastrand::Rng;

use super::ceiling::Ceiling;
use super::coins::{Coins, Purse};
use super::leader::Leader;
use super::level::Level;
use super::marks::{Marks, Reading};
use super::scale::Scale;
use super::tuning::{ERRORS_PER_MARK, FIRST_SURPLUS, FIRST_TOLERANCE};
use crate::offline::Multigraph;
use weighing::Edge;

pub(super) struct Weights {
    base: Level,
    scale: Scale,
    marks: Marks,
    marks_of_hubs: Vec<Marks>,
    pub ceiling: Ceiling,
    /// Each vertex's bit if it is a coin, and the coins next to it.
    own_coin: Vec<Purse>,
    near_coins: Vec<Purse>,
    steps: Vec<Cell<Reading>>,
    /// In the order of the base's edges.
    edges: Vec<Cell<Option<Edge>>>,
    bounds: Vec<Cell<u64>>,
    typical_edge: f64,
    /// How many edges a vertex is taken to have, if fewer have been found.
    usual_degree: u64,
    /// The vertices at which no more edges could be found.
    is_exhausted: Vec<bool>,
    refinements: u32,
    rng: Rng,
}

impl Weights {
    /// A calibrated scale with these `coins`.
    pub fn new(
        oracle: &mut dyn Ask,
        level: &Level,
        coins: Coins,
        mut rng: Rng,
    ) -> Result<Self, Halt> {
        let mut base = level.clone();
        // Where only some edges are weighed, they are then an even sample.
        rng.shuffle(&mut base.graph.edges);
        let scale = Scale::new(coins, &mut rng);
        let own_coin = Vec::from_iter(base.vertices().map(|vertex| scale.coins.holding(vertex)));
        let mut near_coins = vec![0; base.len()];
        for &([u, v], _) in &base.graph.edges {
            near_coins[u as usize] |= own_coin[v as usize];
            near_coins[v as usize] |= own_coin[u as usize];
        }
        let mut weights = Self {
            marks: Marks::default(),
            marks_of_hubs: Vec::new(),
            ceiling: Ceiling::new(&base, &scale),
            steps: vec![Cell::default(); base.len()],
            edges: vec![Cell::new(None); base.graph.edges.len()],
            bounds: vec![Cell::new(0); base.graph.edges.len()],
            typical_edge: 0.0,
            usual_degree: 0,
            is_exhausted: vec![false; base.len()],
            refinements: 0,
            own_coin,
            near_coins,
            scale,
            base,
            rng,
        };
        if level.is_partial {
            weights.explore_coins(oracle)?;
        }
        weights.refine(oracle, 0)?;
        Ok(weights)
    }

    /// By how many typical edges the lightest coin is uncertain.
    pub fn coarseness(&self) -> f64 {
        self.scale.lightest_range() / self.typical_edge
    }

    pub fn coins(&self) -> usize {
        self.scale.coins.count
    }

    /// About how many edges the lightest coin has.
    pub fn degree_of_coins(&self) -> f64 {
        self.degree(self.scale.coins.sets[0][0])
    }

    /// How many edges of the hidden graph `vertex` is taken to have.
    fn degree(&self, vertex: u32) -> f64 {
        self.base.edges_at(vertex).max(self.usual_degree) as f64
    }

    /// The share of an edge's weight that may stay unknown.
    fn tolerance(&self) -> f64 {
        FIRST_TOLERANCE / f64::from(1 << self.refinements)
    }

    /// What a vertex's bounds must come to before its other edges are left alone.
    fn surplus(&self) -> u64 {
        (FIRST_SURPLUS << self.refinements) * self.ceiling.value
    }

    /// Calibrates the scale for weighings after so many `refinements`.
    pub fn refine(&mut self, oracle: &mut dyn Ask, refinements: u32) -> Result<(), Halt> {
        oracle.enter("calibration");
        self.refinements = refinements;
        self.is_exhausted.fill(false);
        let tolerance = self.tolerance() / ERRORS_PER_MARK / self.degree_of_coins();
        self.scale.calibrate(oracle, &self.base, tolerance, &mut self.rng)?;
        self.marks = Marks::new(&self.scale, 0, &mut self.rng);
        let marks = |hub: Purse| Marks::new(&self.scale, hub, &mut self.rng);
        self.marks_of_hubs = self.scale.coins.hubs().map(marks).collect();
        self.typical_edge = self.scale.typical_edge(|vertex| self.degree(vertex));
        Ok(())
    }

    /// `edges` are those of the hidden graph, if they are known.
    pub fn weigh_leader(
        &mut self,
        oracle: &mut dyn Ask,
        leader: &Leader,
        edges: Option<&[[u32; 2]]>,
    ) -> Result<(), Halt> {
        self.ceiling.lower(oracle, (&self.base, &self.scale, &self.marks), (leader, edges))
    }

    /// The vertex of a later `level` that each vertex of the base is in.
    fn places(&self, level: &Level) -> Vec<u32> {
        let place = |vertex: u32| level.label[self.base.members(vertex)[0] as usize];
        self.base.vertices().map(place).collect()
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
        oracle.enter("weighing");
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
        let is_wanted =
            |&edge: &usize| places_of(edge).iter().any(|&it| totals[it].get() < self.surplus());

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
        let ends =
            self.base.vertices().filter(|&vertex| is_end[vertex as usize] && self.hub(vertex) == 0);
        lockstep.run(oracle, ends.map(&weigh_step))?;
        let weigh_edge = async |edge: usize| {
            let before = capped(edge);
            self.weigh_edge(edge, &ask).await;
            count(edge, capped(edge) - before);
            Ok(())
        };
        lockstep.run(oracle, between.iter().copied().filter(is_wanted).map(&weigh_edge))
    }
}
