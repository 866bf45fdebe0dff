//! Which vertices of the base have their hidden edges sought.

use std::cell::Cell;

use cmpopt_core::driver::{Ask, Halt};

use super::super::discovery;
use super::super::level::Level;
use super::super::tuning::{EXPLORED_COINS, FIRST_TRIES, MOST_EXPLORATIONS};
use super::Weights;

impl Weights {
    /// Finds the edges of the lightest coins, which tell how fine the marks must be.
    pub(super) fn explore_coins(&mut self, oracle: &mut dyn Ask) -> Result<(), Halt> {
        let explored =
            Vec::from_iter(self.scale.coins.singles().take(EXPLORED_COINS).map(|it| it.0));
        for _ in 0..MOST_EXPLORATIONS {
            if self.discover_at(oracle, &explored)?.is_empty() {
                break;
            }
        }
        let edges: u64 = explored.iter().map(|&vertex| self.base.edges_at(vertex)).sum();
        self.usual_degree = edges.div_ceil(explored.len() as u64).max(1);
        Ok(())
    }

    /// Seeks more edges at the vertices that a later `level` still has, and that lack a surplus. It adds them to that
    /// level too, and says whether there were any.
    pub fn discover(&mut self, oracle: &mut dyn Ask, level: &mut Level) -> Result<bool, Halt> {
        if !level.is_partial {
            return Ok(false);
        }
        let places = self.places(level);
        let totals = self.lower_graph(level).degrees();
        let is_wanted = |&vertex: &u32| {
            let place = places[vertex as usize] as usize;
            let is_unmerged = level.groups[place] == self.base.groups[vertex as usize];
            is_unmerged && totals[place] < self.surplus()
        };
        let wanted = Vec::from_iter(self.base.vertices().filter(is_wanted));
        let found = self.discover_at(oracle, &wanted)?;
        level.add(found.iter().map(|ends| ends.map(|end| places[end as usize])).collect());
        Ok(!found.is_empty())
    }

    fn discover_at(
        &mut self,
        oracle: &mut dyn Ask,
        vertices: &[u32],
    ) -> Result<Vec<[u32; 2]>, Halt> {
        oracle.enter("discovery");
        let searched = vertices.iter().copied().filter(|&it| !self.is_exhausted[it as usize]);
        let tries = FIRST_TRIES + self.refinements;
        let found = discovery::edges(oracle, &self.base, searched, tries, &mut self.rng)?;
        for vertex in found.exhausted {
            self.is_exhausted[vertex as usize] = true;
        }
        self.base.add(found.edges.clone());
        self.edges.resize(self.base.graph.edges.len(), Cell::new(None));
        self.bounds.resize(self.base.graph.edges.len(), Cell::new(0));
        Ok(found.edges)
    }
}
