use cmpopt::cuts::{MinCutMethod, MinCutOptions, min_cut};

use crate::exit::Exit;
use crate::graph_input::HiddenGraphArgs;
use crate::judge::RunArgs;
use crate::report::Solved;

/// Find a minimum cut by comparing cuts
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: HiddenGraphArgs,

    /// The algorithm
    #[arg(long, default_value = "flow")]
    method: Method,

    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Flows from a dominating set, learning few edges
    Flow,
    /// Learn every edge first
    Reconstruct,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = args.input.load(&args.run)?;
    let method = match args.method {
        Method::Flow => MinCutMethod::Flow,
        Method::Reconstruct => MinCutMethod::Reconstruct,
    };
    let options = MinCutOptions::default().method(method).seed(args.run.seed);
    let judge = graph.judge(&args.run)?;
    graph.report("mincut", &args.run).method(method).run(
        || min_cut(graph.vertices, judge, &options),
        |found| Solved::new(graph.cut(&found.side), found.comparisons, found.guarantee),
        |side| graph.cut(side),
    )
}
