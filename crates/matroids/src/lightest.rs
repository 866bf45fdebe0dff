//! The lightest edge at each vertex, among edges that come all at once and go one by one.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Element, Pair};
use cmpopt_kernels::graph::Buckets;

use crate::bracket::Bracket;

pub(crate) struct LightestEdges {
    /// It has a group for each vertex.
    bracket: Bracket,
    entrant_of: Vec<u32>,
    edge_of: Vec<Element>,
    /// Each vertex keeps its edge until that goes, even if lies make another one win the bracket.
    lightest: Vec<Option<Element>>,
    /// The vertices that are to get a new one.
    waiting: Vec<u32>,
}

impl LightestEdges {
    /// Each of so many `edges` is `incident` to one vertex. None is present yet.
    pub fn new(vertices: usize, edges: usize, incident: &Buckets<Element>) -> Self {
        let degrees = Vec::from_iter((0..vertices as u32).map(|vertex| incident.get(vertex).len()));
        let (bracket, starts) = Bracket::with_groups(&degrees);
        let mut entrant_of = vec![0; edges];
        let mut edge_of = vec![0; bracket.room()];
        for (vertex, start) in (0..).zip(starts) {
            for (entrant, &edge) in (start..).zip(incident.get(vertex)) {
                entrant_of[edge as usize] = entrant;
                edge_of[entrant as usize] = edge;
            }
        }
        Self { bracket, entrant_of, edge_of, lightest: vec![None; vertices], waiting: Vec::new() }
    }

    pub fn set(&mut self, vertex: u32, edge: Element, is_present: bool) {
        let own = &mut self.lightest[vertex as usize];
        if own.is_none_or(|own| own == edge) {
            *own = None;
            self.waiting.push(vertex);
        }
        self.bracket.update(self.entrant_of[edge as usize], is_present);
    }

    /// Takes in what has been set. An edge by itself is a matching, so two can be compared.
    pub fn refresh(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let alone = |at: u32| std::slice::from_ref(&self.edge_of[at as usize]);
        self.bracket.play(oracle, |a, b| Pair::new(alone(a), alone(b)))?;
        for vertex in self.waiting.drain(..) {
            let winner = self.bracket.winner(vertex);
            self.lightest[vertex as usize] = winner.map(|entrant| self.edge_of[entrant as usize]);
        }
        Ok(())
    }

    /// As of the last refresh.
    pub fn at(&self, vertex: u32) -> Option<Element> {
        self.lightest[vertex as usize]
    }
}
