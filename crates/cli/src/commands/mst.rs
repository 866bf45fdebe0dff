use cmpopt::matroids::{Bases, Graphic, spanning_forest};

use crate::exit::Exit;
use crate::graph_input::GraphArgs;
use crate::linear::{LinearArgs, WeightedGraph};

/// Find a minimum spanning forest, by comparing spanning forests
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    graph: GraphArgs,

    #[command(flatten)]
    linear: LinearArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = WeightedGraph::load(&args.graph, &args.linear)?;
    let (vertices, edges) = (graph.listed.vertices(), graph.listed.edges());
    let matroid = Graphic::new(vertices, edges)?;
    let judge = args.linear.judge(
        graph.weights.as_ref(),
        Bases::new(&matroid),
        graph.subject("spanning forest", &args.linear),
    )?;
    graph
        .report("mst", &args.linear)
        .optimise(|| spanning_forest(vertices, edges, judge), |forest| graph.describe(forest))
}
