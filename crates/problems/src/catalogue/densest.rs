//! The densest subgraph.

use cmpopt::Guarantee;
use cmpopt::cuts::heavy::{Heavy, densest_subgraph};
use cmpopt::cuts::{NonTrivialCuts, SamplingOptions};
use petgraph::algo::dinics;

use super::prelude::*;
use crate::command::hidden_graph::SamplingFlags;
use crate::command::number;

const NAME: &str = "densest";

/// A vertex set with nearly the most edges per vertex, in a hidden simple graph.
pub struct Densest {
    /// The number of vertices.
    pub vertices: usize,
    /// How nearly.
    pub sampling: SamplingOptions,
}

impl Problem for Densest {
    type Solution = Heavy<Vec<Element>>;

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
        let found = densest_subgraph(self.vertices, judge, &self.sampling)?;
        Ok(solved!(found, found))
    }
}

/// How many of `edges` lie within the ascending `set`.
fn edges_inside(edges: &[[u32; 2]], set: &[Element]) -> usize {
    edges.iter().filter(|ends| ends.iter().all(|end| set.binary_search(end).is_ok())).count()
}

/// Find a vertex set with the most edges per vertex, on a sample drawn by comparing cuts
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    sampling: SamplingFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let graph = self.sampling.input.load_simple(context, NAME)?;
        let problem =
            Densest { vertices: graph.vertices, sampling: self.sampling.options(context) };
        Ok(runner.solve(&problem, graph.setup(context), |found| {
            let set = &found.solution;
            let inside =
                graph.hidden_edges(context).map(|listed| edges_inside(listed.edges(), set));
            let weight =
                inside.and_then(|inside| graph.weight_of(inside as u64).parse::<f64>().ok());
            let density = weight
                .map(|weight| weight / set.len().max(1) as f64)
                .filter(|density| density.is_finite())
                .map(number);
            Outcome::from(graph.show_vertices(set, density))
                .with("edges_inside", inside)
                .with("sampled_edges", found.sampled_edges)
        }))
    }
}

impl Studied for Densest {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] =
        &[Setting::Epsilon, Setting::Constants, Setting::Unweighted, Setting::Undirected];
    type Truth = SimpleGraph;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, SimpleGraph), Refusal> {
        let graph = recipe.simple_graph()?;
        Ok((Self { vertices: graph.vertices(), sampling: recipe.sampling() }, graph))
    }

    fn verify(&self, graph: &SimpleGraph, found: &Solved<Self::Solution>) -> Result<(), String> {
        let set = &found.solution.solution;
        let error = if found.guarantee == Guarantee::Exact { 0.0 } else { self.sampling.epsilon };
        // The density that the guarantee rules out, as a fraction that is exact if there is no error.
        let [above, below] = [
            1024 * edges_inside(graph.edges(), set) as u64,
            ((1024.0 * (1.0 - error)) as u64).max(1) * set.len().max(1) as u64,
        ];
        require(is_no_denser_than(graph, above, below), "another set is denser than promised")
    }

    fn bound(_: &str) -> Bound {
        bounds::SAMPLING
    }

    fn scale(&self, graph: &SimpleGraph, _: &Self::Solution) -> Scale {
        let scale = Scale::of_cuts(self.vertices, graph.edges().len());
        Scale { epsilon: self.sampling.epsilon, ..scale }
    }

    fn figures(&self, graph: &SimpleGraph, found: &Self::Solution) -> Figures {
        let size = found.solution.len();
        let density = edges_inside(graph.edges(), &found.solution) as f64 / size.max(1) as f64;
        Figures { value: Some(density.to_string()), size }
    }
}

/// Whether no set has more than `above / below` edges per vertex. That is so when the edges can be
/// shared out between their ends with no vertex getting more (Hakimi). Each starts at its lower end,
/// and a flow moves the excess along them.
fn is_no_denser_than(graph: &SimpleGraph, above: u64, below: u64) -> bool {
    let source = graph.vertices() as u32;
    let sink = source + 1;
    let mut loads = vec![0; graph.vertices()];
    for [lower, _] in graph.edges() {
        loads[*lower as usize] += below;
    }
    let excess: u64 = loads.iter().map(|load| load.saturating_sub(above)).sum();
    let terminals = (0..).zip(loads).map(|(vertex, load)| match load > above {
        true => ([source, vertex], load - above),
        false => ([vertex, sink], above - load),
    });
    let arcs = graph.edges().iter().map(|&ends| (ends, below)).chain(terminals);
    let network = reference::digraph(graph.vertices() + 2, arcs, false);
    dinics(&network, source.into(), sink.into()).0 == excess
}
