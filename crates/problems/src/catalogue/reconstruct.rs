//! Graph recovery.

use cmpopt::cuts::{NonTrivialCuts, reconstruct};

use super::prelude::*;
use crate::command::hidden_graph::HiddenGraphFlags;

const NAME: &str = "reconstruct";

/// Every edge of a hidden simple graph.
pub struct Reconstruct {
    /// The number of vertices.
    pub vertices: usize,
}

impl Problem for Reconstruct {
    type Solution = Vec<[u32; 2]>;

    fn elements(&self) -> usize {
        self.vertices
    }

    fn family(&self) -> impl Feasible {
        NonTrivialCuts::new(self.vertices)
    }

    fn assumptions(&self) -> Vec<Assumption> {
        Assumption::of_cuts()
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found = reconstruct(self.vertices, judge)?;
        Ok(solved!(found, found.edges))
    }
}

/// Recover every edge of a graph by comparing cuts
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    input: HiddenGraphFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let graph = self.input.load_edges(context)?;
        let problem = Reconstruct { vertices: graph.vertices };
        Ok(runner.solve(&problem, graph.setup(context), |edges| graph.show_edges(&edges).into()))
    }
}

impl Studied for Reconstruct {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    type Truth = SimpleGraph;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, SimpleGraph), Refusal> {
        let graph = recipe.edges()?;
        Ok((Self { vertices: graph.vertices() }, graph))
    }

    fn verify(&self, graph: &SimpleGraph, found: &Solved<Self::Solution>) -> Result<(), String> {
        require(found.solution == graph.edges(), "the edges are not the graph's")
    }

    fn bound(_: &str) -> Bound {
        Bound {
            text: "min(n², (n + m) log n)",
            formula: |s| (s.n * s.n).min((s.n + s.m) * log(s.n)),
        }
    }

    fn scale(&self, graph: &SimpleGraph, _: &Self::Solution) -> Scale {
        Scale::of_pairs(self.vertices, graph.edges().len(), graph.edges().len())
    }

    fn figures(&self, _: &SimpleGraph, edges: &Self::Solution) -> Figures {
        Figures::of_count(edges.len())
    }
}
