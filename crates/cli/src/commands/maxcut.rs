use cmpopt::cuts::heavy::max_cut;

use crate::exit::Exit;
use crate::report::{Solution, Solved};
use crate::sampling::SamplingArgs;

/// Find a large cut, on a sample drawn by comparing cuts
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    sampling: SamplingArgs,
}

pub fn run(Args { sampling }: &Args) -> Result<(), Exit> {
    let graph = sampling.input.load(&sampling.run)?;
    let judge = graph.judge(&sampling.run)?;
    graph.report("maxcut", &sampling.run).run(
        || max_cut(graph.vertices, 2, judge, &sampling.options()),
        |found| {
            let side: Vec<u32> = (0..)
                .zip(&found.solution)
                .filter(|(_, part)| **part == 1)
                .map(|(vertex, _)| vertex)
                .collect();
            Solved::new(graph.cut(&side), found.comparisons, found.guarantee)
                .with("sampled_edges", found.sampled_edges)
        },
        |_| Solution::default(),
    )
}
