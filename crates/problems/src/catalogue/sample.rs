//! A uniform sample of the edges.

use cmpopt::cuts::{DrawOptions, NonTrivialCuts, sample_edges};

use super::prelude::*;
use crate::command::hidden_graph::HiddenGraphFlags;

const NAME: &str = "sample";

/// Edges of a hidden simple graph, drawn without replacement.
pub struct Sample {
    /// The number of vertices.
    pub vertices: usize,
    /// How many edges are wanted.
    pub count: usize,
    /// Fixes every random choice.
    pub seed: u64,
}

impl Problem for Sample {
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
        let options = DrawOptions::default().seed(self.seed);
        let found = sample_edges(self.vertices, self.count, judge, &options)?;
        Ok(solved!(found, found.edges))
    }
}

/// Draw edges uniformly without replacement, by comparing cuts
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    input: HiddenGraphFlags,

    /// How many; a graph with fewer gives all that it has
    #[arg(long, value_name = "K")]
    edges: usize,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let graph = self.input.load_edges(context)?;
        let problem = Sample { vertices: graph.vertices, count: self.edges, seed: context.seed };
        Ok(runner.solve(&problem, graph.setup(context), |edges| graph.show_edges(&edges).into()))
    }
}

impl Studied for Sample {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] = &[Setting::K];
    type Truth = SimpleGraph;

    /// Without a `k`, as many edges as there are vertices.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, SimpleGraph), Refusal> {
        let graph = recipe.edges()?;
        let vertices = graph.vertices();
        Ok((Self { vertices, count: recipe.k.unwrap_or(vertices), seed: recipe.seed }, graph))
    }

    fn verify(&self, graph: &SimpleGraph, found: &Solved<Self::Solution>) -> Result<(), String> {
        graph.has_all(&found.solution)?;
        agree(found.solution.len(), self.count.min(graph.edges().len()))
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "(n + k) log n", formula: |s| (s.n + s.m) * log(s.n) }
    }

    fn scale(&self, _: &SimpleGraph, edges: &Self::Solution) -> Scale {
        Scale::of_pairs(self.vertices, edges.len(), edges.len())
    }

    fn figures(&self, _: &SimpleGraph, edges: &Self::Solution) -> Figures {
        Figures::of_count(edges.len())
    }
}
