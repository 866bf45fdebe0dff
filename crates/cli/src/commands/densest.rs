use cmpopt::cuts::heavy::densest_subgraph;

use crate::exit::Exit;
use crate::report::{Solution, Solved};
use crate::sampling::SamplingArgs;

/// Find a vertex set with the most edges per vertex, on a sample drawn by comparing cuts
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sampling: SamplingArgs,
}

pub fn run(Args { sampling }: &Args) -> Result<(), Exit> {
    let graph = sampling.input.load(&sampling.run)?;
    let judge = graph.judge(&sampling.run)?;
    graph.report("densest", &sampling.run).run(
        || densest_subgraph(graph.vertices, judge, &sampling.options()),
        |found| {
            let set = &found.solution;
            let is_inside =
                |ends: &&[u32; 2]| ends.iter().all(|end| set.binary_search(end).is_ok());
            let inside = graph
                .simulated
                .as_ref()
                .and(graph.listed.as_ref())
                .map(|listed| listed.edges().iter().filter(is_inside).count());
            let density =
                inside.map(|inside| (inside as f64 / set.len().max(1) as f64).to_string());
            let solved =
                Solved::new(graph.vertex_set(set, density), found.comparisons, found.guarantee);
            solved.with("edges_inside", inside).with("sampled_edges", found.sampled_edges)
        },
        |_| Solution::default(),
    )
}
