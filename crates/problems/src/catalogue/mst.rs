//! Minimum spanning forest.

use cmpopt::matroids::{Bases, Graphic, spanning_forest};
use petgraph::algo::min_spanning_tree;

use super::prelude::*;
use crate::command::criteria::{CriteriaFlags, MethodFlag, Sought};
use crate::command::graph::GraphFlags;
use crate::command::linear::{LinearFlags, WeightedGraph};
use crate::command::shape::Shape;

const NAME: &str = "mst";

/// A lightest spanning forest of a known graph. The solution holds positions in `edges`.
pub struct SpanningForest {
    /// The number of vertices.
    pub vertices: usize,
    /// The edges, which may hold loops and repeats.
    pub edges: Vec<[u32; 2]>,
}

impl SpanningForest {
    /// The weight of a lightest forest, by a reference that sees the `weights`.
    pub fn least(&self, weights: &Weights) -> i128 {
        let weighted = self.edges.iter().copied().zip(weights.scaled().iter().copied());
        let graph = reference::digraph(self.vertices, weighted, false);
        let weight = |element| match element {
            petgraph::data::Element::Edge { weight, .. } => weight,
            petgraph::data::Element::Node { .. } => 0,
        };
        min_spanning_tree(&graph).map(weight).sum()
    }
}

impl Problem for SpanningForest {
    type Solution = Vec<Element>;

    fn elements(&self) -> usize {
        self.edges.len()
    }

    fn family(&self) -> impl Feasible {
        |forest: &[Element]| {
            let matroid =
                Graphic::new(self.vertices, &self.edges).map_err(|why| why.to_string())?;
            Bases::new(&matroid).check(forest)
        }
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        Some(Brief::of_sets(
            json!({"problem": NAME, "vertices": self.vertices, "edges": self.edges}),
        ))
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found = spanning_forest(self.vertices, &self.edges, judge)?;
        Ok(solved!(found, found.solution))
    }
}

/// Find a minimum spanning forest, by comparing spanning forests
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    graph: GraphFlags,

    #[command(flatten)]
    linear: LinearFlags,

    #[command(flatten)]
    method: MethodFlag,

    #[command(flatten)]
    criteria: CriteriaFlags,

    #[command(flatten)]
    solver: SolverFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn solver(&self) -> Option<&SolverFlags> {
        Some(&self.solver)
    }

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        if self.criteria.are_given() {
            self.linear.refuse_with_criteria()?;
            return self.criteria.run(
                context,
                runner,
                self.method.method,
                &self.graph,
                &Sought::Forest,
            );
        }
        let graph = WeightedGraph::load(context, &self.graph, &self.linear, Shape::Listed)?;
        let edges = graph.listed.edges().to_vec();
        let problem = SpanningForest { vertices: graph.listed.vertices(), edges };
        let setup =
            self.linear.hide(graph.weights.as_ref(), graph.setup(context, "spanning forest"));
        Ok(runner.solve(&problem, setup, |forest| graph.show(&forest).into()))
    }
}

impl Studied for SpanningForest {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const STAND_IN: Option<&'static str> = Some("default");
    type Truth = Weights;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let (graph, weights) = recipe.weighted_graph(Shape::Listed)?;
        Ok((Self { vertices: graph.vertices(), edges: graph.edges().to_vec() }, weights))
    }

    fn verify(&self, weights: &Weights, found: &Solved<Vec<Element>>) -> Result<(), String> {
        reference::is_optimal(self.family(), weights, &found.solution, self.least(weights))
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "m log m", formula: |s| s.m * log(s.m) }
    }

    fn scale(&self, _: &Weights, forest: &Vec<Element>) -> Scale {
        Scale::of_edges(self.vertices, self.edges.len(), forest.len())
    }

    fn figures(&self, weights: &Weights, forest: &Self::Solution) -> Figures {
        Figures::of_sum(weights, forest)
    }
}
