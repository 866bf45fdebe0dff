use cmpopt::matroids::{Matchings, bipartite_matching};

use crate::exit::Exit;
use crate::graph_input::GraphArgs;
use crate::linear::{GoalArgs, LinearArgs, WeightedGraph};

/// Find a lightest bipartite matching, by comparing matchings
///
/// Each edge is `left right weight`; the two sides are different vertices even where names repeat.
/// If all weights are positive the lightest matching is empty: see --max-size and --maximize.
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    graph: GraphArgs,

    #[command(flatten)]
    goal: GoalArgs,

    #[command(flatten)]
    linear: LinearArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = WeightedGraph::load(&args.graph, &args.linear)?;
    let edges = graph.listed.edges();
    let judge = args.linear.judge(
        graph.weights.as_ref(),
        Matchings::new(edges),
        graph.subject("matching", &args.linear),
    )?;
    graph.report("matching", &args.linear).run(
        || bipartite_matching([graph.listed.vertices(); 2], edges, judge, &args.goal.options()),
        |found| args.goal.solved(&found, |set| graph.describe(set)),
        |set| graph.describe(set),
    )
}
