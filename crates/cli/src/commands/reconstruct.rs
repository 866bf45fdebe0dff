use cmpopt::cuts::reconstruct;

use crate::exit::Exit;
use crate::graph_input::HiddenGraphArgs;
use crate::judge::RunArgs;
use crate::report::{Solution, Solved};

/// Recover every edge of a graph by comparing cuts
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: HiddenGraphArgs,

    #[command(flatten)]
    run: RunArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = args.input.load(&args.run)?;
    let judge = graph.judge(&args.run)?;
    graph.report("reconstruct", &args.run).run(
        || reconstruct(graph.vertices, judge),
        |found| Solved::new(graph.edge_set(&found.edges), found.comparisons, found.guarantee),
        |_| Solution::default(),
    )
}
