use cmpopt::cuts::{DrawOptions, sample_edges};

use crate::exit::Exit;
use crate::graph_input::HiddenGraphArgs;
use crate::judge::RunArgs;
use crate::report::{Solution, Solved};

/// Draw edges uniformly without replacement, by comparing cuts
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: HiddenGraphArgs,

    /// How many; a graph with fewer gives all that it has
    #[arg(long, value_name = "K")]
    edges: usize,

    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = args.input.load(&args.run)?;
    let judge = graph.judge(&args.run)?;
    graph.report("sample", &args.run).run(
        || {
            sample_edges(
                graph.vertices,
                args.edges,
                judge,
                &DrawOptions::default().seed(args.run.seed),
            )
        },
        |found| Solved::new(graph.edge_set(&found.edges), found.comparisons, found.guarantee),
        |_| Solution::default(),
    )
}
