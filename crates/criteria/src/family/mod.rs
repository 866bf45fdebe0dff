//! Exact optimisers for the common families. They see the criteria, and nothing of the judge.

mod cost;
mod cuts;
mod distances;
mod forests;
mod landmarks;
mod matchings;
mod memo;
mod paths;
mod table;

use cmpopt_cancel::{checkpoint, in_pool};
use cmpopt_core::{Element, Error, Feasible};
use cmpopt_cuts::NonTrivialCuts;
use cmpopt_matroids::{Bases, Graphic, Matchings};
use cmpopt_paths::Walks;
use rayon::prelude::*;

use crate::{Criterion, Integer, Optimizer, Solution};
use cost::Cost;
use matchings::Bipartite;
pub use memo::Memo;
use paths::Network;
pub use table::Criteria;

/// No optimiser forms a number past the ceiling of [`Criteria::ceiling`] times 2 to this power.
const HEADROOM: u32 = 4;

/// A family with an exact optimiser of its own. `&Family` is the [`Optimizer`], whose batches run in
/// the caller's rayon pool, and the [`Feasible`] family for [`Checked`](cmpopt_core::Checked).
///
/// Element `e` is `edges[e]`, with row `e` of the criteria. Loops and parallel edges are fine.
#[derive(Clone, Debug)]
pub struct Family {
    vertices: usize,
    edges: Vec<[u32; 2]>,
    criteria: Criteria,
    shape: Shape,
}

#[derive(Clone, Debug)]
enum Shape {
    Rows,
    Paths(Network),
    Forests,
    Matchings(Bipartite),
    Cuts,
}

impl Family {
    /// The single rows of a table.
    pub fn rows(criteria: Criteria) -> Self {
        Self { vertices: 0, edges: Vec::new(), criteria, shape: Shape::Rows }
    }

    /// The paths from the first of `ends` to the second, with their arcs in the order of travel.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the signs allow weights under which a cycle on the way is negative.
    pub fn paths(
        vertices: usize,
        arcs: &[[u32; 2]],
        ends: [u32; 2],
        criteria: Criteria,
    ) -> Result<Self, Error> {
        Self::new(vertices, arcs, criteria)?.walked(ends, false)
    }

    /// Like [`paths`](Self::paths), where each edge can be walked either way.
    pub fn undirected_paths(
        vertices: usize,
        edges: &[[u32; 2]],
        ends: [u32; 2],
        criteria: Criteria,
    ) -> Result<Self, Error> {
        Self::new(vertices, edges, criteria)?.walked(ends, true)
    }

    /// The spanning forests.
    pub fn forests(vertices: usize, edges: &[[u32; 2]], criteria: Criteria) -> Result<Self, Error> {
        Self::new(vertices, edges, criteria)
    }

    /// The matchings of any size between the edges' first ends and their second ends. Each side has
    /// its own `vertices`.
    pub fn matchings(
        vertices: usize,
        edges: &[[u32; 2]],
        criteria: Criteria,
    ) -> Result<Self, Error> {
        let family = Self::new(vertices, edges, criteria)?;
        Ok(Self { shape: Shape::Matchings(Bipartite::new(vertices, edges)), ..family })
    }

    /// Those of the largest size.
    pub fn largest_matchings(
        vertices: usize,
        edges: &[[u32; 2]],
        criteria: Criteria,
    ) -> Result<Self, Error> {
        Ok(Self::new(vertices, edges, criteria)?.matched(0))
    }

    /// The ways to give each row its own column, or each column its own row if there are more rows.
    /// The elements are the allowed `cells`, and a row or column is one that some cell names.
    pub fn assignments(cells: &[[u32; 2]], criteria: Criteria) -> Result<Self, Error> {
        let count =
            |side: usize| cells.iter().map(|cell| cell[side]).collect::<ahash::AHashSet<_>>().len();
        let vertices = cells.as_flattened().iter().max().map_or(0, |&last| last as usize + 1);
        Ok(Self::new(vertices, cells, criteria)?.matched(count(0).min(count(1))))
    }

    /// The cuts. A solution lists the vertices of its smaller side, and its totals are those of the
    /// edges that leave it.
    ///
    /// # Errors
    /// [`Error::Invalid`] if the signs allow weights under which an edge is negative.
    pub fn cuts(vertices: usize, edges: &[[u32; 2]], criteria: Criteria) -> Result<Self, Error> {
        let family = Self { shape: Shape::Cuts, ..Self::new(vertices, edges, criteria)? };
        cuts::check_signs(edges, &family.criteria)?;
        Ok(family)
    }

    fn new(vertices: usize, edges: &[[u32; 2]], criteria: Criteria) -> Result<Self, Error> {
        if criteria.elements() != edges.len() {
            let counts =
                format!("{} rows of criteria for {} edges", criteria.elements(), edges.len());
            return Err(Error::Invalid(format!("there are {counts}")));
        }
        let limit = cmpopt_cuts::MAX_VERTICES;
        if vertices > limit {
            return Err(Error::Invalid(format!(
                "{vertices} vertices are past the limit of {limit}"
            )));
        }
        check_vertices(vertices, edges.as_flattened())?;
        Ok(Self { vertices, edges: edges.to_vec(), criteria, shape: Shape::Forests })
    }

    fn walked(self, ends: [u32; 2], undirected: bool) -> Result<Self, Error> {
        check_vertices(self.vertices, &ends)?;
        let network = Network::new(self.vertices, &self.edges, ends, undirected, &self.criteria)?;
        Ok(Self { shape: Shape::Paths(network), ..self })
    }

    /// The largest matchings, which must have at least `needed` edges.
    fn matched(self, needed: usize) -> Self {
        let graph = Bipartite::new(self.vertices, &self.edges).largest(needed);
        Self { shape: Shape::Matchings(graph), ..self }
    }

    /// The size of the ground set that solutions are drawn from.
    pub fn elements(&self) -> usize {
        if let Shape::Cuts = self.shape { self.vertices } else { self.criteria.elements() }
    }

    fn best(&self, weights: &[Integer], memo: &Memo) -> Result<Solution, Error> {
        checkpoint();
        let keeps_sign = |(weight, criterion): (&Integer, &Criterion)| {
            *weight == 0 || criterion.sign.directions().contains(&(weight.cmp0() as i8))
        };
        let named = &self.criteria.named;
        if weights.len() != named.len() || !weights.iter().zip(named).all(keeps_sign) {
            return Err(Error::Invalid("each criterion needs one weight, of its sign".into()));
        }
        let weights = self.criteria.on_digits(weights);
        let ceiling = self.criteria.ceiling(&weights);
        let elements = match ceiling.significant_bits() + HEADROOM {
            ..64 => self.best_in::<i64>(&weights, &ceiling, memo),
            64..128 => self.best_in::<i128>(&weights, &ceiling, memo),
            _ => self.best_in::<Integer>(&weights, &ceiling, memo),
        };
        let elements = elements.map_err(|why| Error::NoSolution(why.into()))?;
        let totals = self.totals(&elements);
        Ok(Solution::new(elements, totals))
    }

    fn best_in<C: Cost>(
        &self,
        exact: &[Integer],
        ceiling: &Integer,
        memo: &Memo,
    ) -> Result<Vec<Element>, &str> {
        let weights: Vec<C> = exact.iter().map(C::from_integer).collect();
        let costs = || Vec::from_iter(self.criteria.rows().map(|row| C::weigh(&weights, row)));
        match &self.shape {
            Shape::Rows => {
                let best = costs().into_iter().zip(0..).min();
                best.map(|(_, row)| vec![row]).ok_or("there is nothing to choose from")
            }
            Shape::Paths(network) => network
                .shortest(&self.criteria, exact, &weights, memo)
                .ok_or("the target cannot be reached"),
            Shape::Forests => Ok(forests::lightest(self.vertices, &self.edges, costs())),
            Shape::Matchings(graph) => graph
                .lightest(&costs(), &C::from_integer(ceiling))
                .ok_or("the listed cells allow no assignment"),
            Shape::Cuts => cuts::lightest(self.vertices, &self.edges, costs())
                .ok_or("a cut needs at least two vertices"),
        }
    }

    fn totals(&self, elements: &[Element]) -> Vec<crate::Rational> {
        match self.shape {
            Shape::Cuts => {
                self.criteria.totals(&cuts::leaving(self.vertices, &self.edges, elements))
            }
            _ => self.criteria.totals(elements),
        }
    }
}

fn check_vertices(vertices: usize, named: &[u32]) -> Result<(), Error> {
    match named.iter().find(|&&vertex| vertex as usize >= vertices) {
        Some(stray) => Err(Error::Invalid(format!("the graph has no vertex {stray}"))),
        None => Ok(()),
    }
}

impl Optimizer for &Family {
    fn criteria(&self) -> &[Criterion] {
        &self.criteria.named
    }

    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        self.best(weights, &Memo::default())
    }

    fn optimize_batch(&mut self, batch: &[&[Integer]]) -> Result<Vec<Solution>, Error> {
        self.optimize_next(batch, &mut Memo::default())
    }

    fn optimize_next(
        &mut self,
        batch: &[&[Integer]],
        memo: &mut Memo,
    ) -> Result<Vec<Solution>, Error> {
        if let Shape::Paths(network) = &self.shape {
            network.prepare(&self.criteria, batch, memo);
        }
        memo.start_batch(batch.len());
        in_pool(|relay| batch.par_iter().map(|it| relay.task(|| self.best(it, memo))).collect())
    }

    fn check_solution(&self, solution: &Solution) -> Result<(), String> {
        self.check(&solution.elements)?;
        if self.totals(&solution.elements) != solution.totals {
            return Err("its elements have other totals".into());
        }
        Ok(())
    }
}

impl Feasible for &Family {
    fn check(&self, elements: &[Element]) -> Result<(), String> {
        if let Some(stray) = elements.iter().find(|&&element| element as usize >= self.elements()) {
            return Err(format!("there is no element {stray}"));
        }
        match &self.shape {
            Shape::Rows if elements.len() == 1 => Ok(()),
            Shape::Rows => Err("a solution is one row".into()),
            &Shape::Paths(Network { ends: [source, target], undirected, .. }) => {
                let walks = if undirected { Walks::undirected } else { Walks::directed };
                walks(self.vertices, &self.edges, source, target).check(elements)
            }
            Shape::Forests => {
                let matroid = Graphic::new(self.vertices, &self.edges);
                Bases::new(&matroid.map_err(|why| why.to_string())?).check(elements)
            }
            Shape::Matchings(graph) if graph.size.is_some_and(|size| size != elements.len()) => {
                Err("the matching is not of the largest size".into())
            }
            Shape::Matchings(_) => Matchings::new(&self.edges).check(elements),
            Shape::Cuts => NonTrivialCuts::new(self.vertices).check(elements),
        }
    }
}
