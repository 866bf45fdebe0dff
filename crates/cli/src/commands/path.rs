use cmpopt::paths::{Route, Walks, shortest_walk};
use serde_json::json;

use crate::exit::Exit;
use crate::graph_input::GraphArgs;
use crate::linear::{LinearArgs, WeightedGraph};
use crate::report::{Solution, Solved, number};

/// Find a shortest path, or a negative cycle on the way, by comparing walks
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    graph: GraphArgs,

    /// The source, by its name in the file
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    from: String,

    /// The target, by its name in the file
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    to: String,

    /// Let edges be walked both ways, as in formats that have no direction. A negative edge is
    /// then a negative cycle: there and back again
    #[arg(long)]
    undirected: bool,

    #[command(flatten)]
    linear: LinearArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = WeightedGraph::load(&args.graph, &args.linear)?;
    let listed = &graph.listed;
    let vertex = |name: &str| {
        listed.vertex(name).ok_or_else(|| Exit::usage(format!("the graph has no vertex {name:?}")))
    };
    let undirected = args.undirected || listed.is_undirected();
    let walks = if undirected { Walks::undirected } else { Walks::directed };
    let (source, target) = (vertex(&args.from)?, vertex(&args.to)?);
    let walks = walks(listed.vertices(), listed.edges(), source, target);
    let judge = args.linear.judge(
        graph.weights.as_ref(),
        walks,
        graph.subject("walk", &args.linear).facts([source, target]).facts([undirected]),
    )?;
    let describe = |walk: &[u32]| {
        let step = |at: &mut u32, &arc: &u32| {
            let [u, v] = listed.edges()[arc as usize];
            let ends = if u == *at { [u, v] } else { [v, u] };
            *at = ends[1];
            Some(json!(ends.map(|end| listed.name(end))))
        };
        Solution { labels: walk.iter().scan(source, step).collect(), ..graph.describe(walk) }
    };
    graph.report("path", &args.linear).run(
        || shortest_walk(&walks, judge),
        |found| match &found.route {
            Route::Path(path) => Solved::new(describe(path), found.comparisons, found.guarantee),
            Route::NegativeCycle(arcs) => {
                let cycle = graph.describe(arcs);
                Solved::new(Solution::default(), found.comparisons, found.guarantee)
                    .with("reason", reason(arcs))
                    .with("negative_cycle", cycle.elements)
                    .with("negative_cycle_labels", cycle.labels)
                    .with("negative_cycle_value", cycle.value.as_deref().map(number))
            }
        },
        describe,
    )
}

fn reason(cycle: &[u32]) -> String {
    let cause = match cycle {
        [there, back] if there == back => {
            "an undirected edge improves the walk each time it is walked there and back"
        }
        _ => "a cycle on the way improves the walk each time round",
    };
    format!("{cause}, so no walk is best")
}
