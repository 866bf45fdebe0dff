use std::fmt;

use clap::ValueEnum;
use cmpopt::cuts::weighted::{ConeOptions, by_classes, by_cone, by_marginals, by_subsets};
use cmpopt::cuts::{MinCut, MinCutMethod, MinCutOptions, NonTrivialCuts, min_cut};
use cmpopt::instances::reference::cut_weight;
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Decimal, Weights};
use cmpopt::subspace::separators::Subsets;

use crate::exit::Exit;
use crate::graph_input::{HiddenGraph, HiddenGraphArgs};
use crate::judge::RunArgs;
use crate::report::{Report, Solved};
use crate::sampling::ConstantsArg;
use crate::terminal;

/// `subsets` with no edge list has an element for every pair of vertices.
const MAX_COMPLETE_VERTICES: usize = 2000;

/// Find a minimum cut by comparing cuts
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: HiddenGraphArgs,

    /// The algorithm [default: flow, or marginals with --weighted]
    #[arg(long)]
    method: Option<Method>,

    /// The constants of the sparsifier method
    #[arg(long, default_value = "practical")]
    constants: ConstantsArg,

    /// Use the edges' weights, which must not be negative
    #[arg(long)]
    weighted: bool,

    /// Take the weights' absolute values
    #[arg(long, requires = "weighted")]
    abs: bool,

    /// The greatest weight, for the classes method
    #[arg(long, value_name = "B", required_if_eq("method", "classes"))]
    bound: Option<u32>,

    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Method {
    /// Flows from a dominating set, learning few edges
    Flow,
    /// The paper's near-linear pipeline, by sampling
    Sparsifier,
    /// Learn every edge first
    Reconstruct,
    /// Weighted; the judge compares differences of cuts
    Marginals,
    /// Weighted; the judge compares any two sets of edges
    Subsets,
    /// Weighted, with plain cuts; few distinct degrees, whole weights, up to 32 vertices
    Classes,
    /// Weighted, with plain cuts; any weights, up to 18 vertices
    Cone,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.to_possible_value().expect("none is skipped").get_name())
    }
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let chosen =
        args.method.unwrap_or(if args.weighted { Method::Marginals } else { Method::Flow });
    if args.bound.is_some() && chosen != Method::Classes {
        return Err(Exit::usage("--bound is for --method classes"));
    }
    if matches!(args.constants, ConstantsArg::Proven) && chosen != Method::Sparsifier {
        return Err(Exit::usage("--constants is for --method sparsifier"));
    }
    let method = match (chosen, args.weighted) {
        (Method::Flow, false) => MinCutMethod::Flow,
        (Method::Sparsifier, false) => MinCutMethod::Sparsifier,
        (Method::Reconstruct, false) => MinCutMethod::Reconstruct,
        (Method::Flow | Method::Sparsifier | Method::Reconstruct, true) => {
            return Err(Exit::usage(format!(
                "{chosen} is for unweighted graphs; with --weighted use marginals, subsets, classes or cone"
            )));
        }
        (_, false) => return Err(Exit::usage(format!("{chosen} needs --weighted"))),
        (_, true) => return weighted(args, chosen),
    };
    let graph = args.input.load(&args.run)?;
    let options = MinCutOptions::default()
        .method(method)
        .constants(args.constants.into())
        .seed(args.run.seed);
    let judge = graph.judge(&args.run)?;
    graph.report("mincut", &args.run).method(method).run(
        || min_cut(graph.vertices, judge, &options),
        |found| Solved::new(graph.cut(&found.side), found.comparisons, found.guarantee),
        |side| graph.cut(side),
    )
}

/// The graph, and its weights unless an outside judge has its own.
fn load_weighted(args: &Args) -> Result<(HiddenGraph, Option<Weights>), Exit> {
    if let Some(vertices) = args.input.vertices {
        return Ok((HiddenGraph { vertices, listed: None, simulated: None }, None));
    }
    let listed =
        args.input.graph.load(args.run.seed, true, |graph| Ok(graph.into_weighted(args.abs)?))?;
    let numbers = listed.weights().filter(|_| !args.run.is_outside());
    for (&ends, weight) in listed.edges().iter().zip(numbers.unwrap_or_default()) {
        let fault = match args.bound {
            _ if *weight < Decimal::default() => "is negative; see --abs".to_owned(),
            Some(bound) if weight.parts().1 < 0 || *weight > Decimal::new(bound.into(), 0) => {
                format!("is not a whole number up to {bound}")
            }
            _ => continue,
        };
        let [u, v] = ends.map(|end| listed.name(end));
        return Err(Exit::usage(format!("the weight {weight} between {u:?} and {v:?} {fault}")));
    }
    let weights = numbers.map(Weights::new).transpose()?;
    Ok((
        HiddenGraph { vertices: listed.vertices(), listed: Some(listed), simulated: None },
        weights,
    ))
}

fn weighted(args: &Args, method: Method) -> Result<(), Exit> {
    let (graph, weights) = load_weighted(args)?;
    if args.method.is_none() && args.run.is_outside() && !args.run.is_asking() {
        let notice = "marginals needs a judge that reads `a_minus` and `b_minus`; one of plain cuts needs --method cone or classes";
        terminal::note(&[notice.into()]);
    }
    let n = graph.vertices;
    let edges = match &graph.listed {
        Some(listed) => listed.edges().to_vec(),
        None if method != Method::Subsets => Vec::new(),
        None if n <= MAX_COMPLETE_VERTICES => {
            (0..n as u32).flat_map(|u| (u + 1..n as u32).map(move |v| [u, v])).collect()
        }
        None => {
            return Err(Exit::usage(format!(
                "without an edge list, subsets has a limit of {MAX_COMPLETE_VERTICES} vertices"
            )));
        }
    };
    let describe = |side: &[u32]| {
        let value = weights.as_ref().map(|weights| {
            weights.unscale(cut_weight(n, &edges, Some(weights.scaled()), side)).to_string()
        });
        graph.vertex_set(side, value)
    };
    let oracle = match method {
        Method::Marginals => "differences of cuts",
        Method::Subsets => "any sets of edges",
        _ => "cuts",
    };
    let solved = |found: MinCut| {
        Solved::new(describe(&found.side), found.comparisons, found.guarantee)
            .with("oracle", oracle)
    };
    let report: Report<'_> = graph.report("mincut", &args.run).method(method);
    if method == Method::Subsets {
        let name = |edge: u32| edges[edge as usize].map(|end| graph.name(end)).join(" – ");
        let subject = args
            .run
            .subject("set of edges")
            .facts(edges.as_flattened())
            .weights(weights.as_ref())
            .named(name);
        let judge = args.run.judge(
            weights.as_ref().map(Linear::new),
            Subsets::all(edges.len()),
            subject,
        )?;
        return report.run(|| by_subsets(n, &edges, judge), solved, describe);
    }
    let judge = args.run.judge(
        weights.as_ref().map(|weights| WeightedCuts::new(n, &edges, weights)),
        NonTrivialCuts::new(n),
        graph.subject(&args.run).weights(weights.as_ref()),
    )?;
    let solve = || match method {
        Method::Classes => by_classes(n, args.bound.unwrap_or_default(), judge),
        Method::Cone => by_cone(n, judge, &ConeOptions::default().seed(args.run.seed)),
        _ => by_marginals(n, judge),
    };
    report.run(solve, solved, describe)
}
