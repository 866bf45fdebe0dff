//! Maximum cut.

use cmpopt::Guarantee;
use cmpopt::cuts::heavy::{Heavy, max_cut};
use cmpopt::cuts::{NonTrivialCuts, SamplingOptions};
use cmpopt::instances::reference::cut_weight;

use super::prelude::*;
use crate::command::hidden_graph::SamplingFlags;

const NAME: &str = "maxcut";

/// A part for each vertex of a hidden simple graph, with many edges between parts.
pub struct MaxCut {
    /// The number of vertices.
    pub vertices: usize,
    /// The number of parts.
    pub ways: u32,
    /// How large a sample is taken.
    pub sampling: SamplingOptions,
}

impl Problem for MaxCut {
    type Solution = Heavy<Vec<u32>>;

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
        let found = max_cut(self.vertices, self.ways, judge, &self.sampling)?;
        Ok(solved!(found, found))
    }
}

/// The vertices in the second of two parts.
fn second_side(parts: &[u32]) -> Vec<Element> {
    (0..).zip(parts).filter(|(_, part)| **part == 1).map(|(vertex, _)| vertex).collect()
}

/// Find a large cut, on a sample drawn by comparing cuts
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    sampling: SamplingFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let graph = self.sampling.input.load_simple(context, NAME)?;
        let sampling = self.sampling.options(context);
        let problem = MaxCut { vertices: graph.vertices, ways: 2, sampling };
        Ok(runner.solve(&problem, graph.setup(context), |found| {
            let cut = graph.show_cut(&second_side(&found.solution));
            Outcome::from(cut).with("sampled_edges", found.sampled_edges)
        }))
    }
}

/// Up to this many vertices, the reference tries every cut.
const EXHAUSTIVE: usize = 16;

impl Studied for MaxCut {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] =
        &[Setting::Epsilon, Setting::Constants, Setting::Unweighted, Setting::Undirected];
    type Truth = SimpleGraph;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, SimpleGraph), Refusal> {
        let graph = recipe.simple_graph()?;
        Ok((Self { vertices: graph.vertices(), ways: 2, sampling: recipe.sampling() }, graph))
    }

    /// The problem is NP-hard, so on a large graph the greedy cut stands in for the best.
    fn verify(&self, graph: &SimpleGraph, found: &Solved<Self::Solution>) -> Result<(), String> {
        let value = |side: &[Element]| cut_weight(self.vertices, graph.edges(), None, side);
        let rival = if self.vertices <= EXHAUSTIVE {
            let side = |mask: u32| Vec::from_iter((0..32).filter(|bit| mask >> bit & 1 == 1));
            (0..1 << (self.vertices - 1)).map(|mask| value(&side(mask))).max().unwrap_or(0)
        } else {
            value(&greedy_side(graph))
        };
        let error = match found.guarantee {
            Guarantee::Approximate { error, .. } => error,
            _ => 0.0,
        };
        let own = value(&second_side(&found.solution.solution));
        let fault = format!("the solver cut {own} edges, and the reference {rival}");
        require(own as f64 >= (1.0 - error) * rival as f64, &fault)
    }

    fn bound(_: &str) -> Bound {
        bounds::SAMPLING
    }

    fn scale(&self, graph: &SimpleGraph, _: &Self::Solution) -> Scale {
        let scale = Scale::of_cuts(self.vertices, graph.edges().len());
        Scale { epsilon: self.sampling.epsilon, ..scale }
    }

    fn figures(&self, graph: &SimpleGraph, found: &Self::Solution) -> Figures {
        let side = second_side(&found.solution);
        Figures::of_cut(self.vertices, &side, cut_weight(self.vertices, graph.edges(), None, &side))
    }
}

/// From the last vertex to the first, each takes the side that cuts more of its edges so far.
fn greedy_side(graph: &SimpleGraph) -> Vec<Element> {
    let mut parts = vec![0; graph.vertices()];
    for edges in graph.edges().chunk_by(|a, b| a[0] == b[0]).rev() {
        let in_second: u32 = edges.iter().map(|[_, later]| parts[*later as usize]).sum();
        parts[edges[0][0] as usize] = u32::from(2 * in_second as usize <= edges.len());
    }
    second_side(&parts)
}
