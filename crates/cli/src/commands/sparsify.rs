use std::io::Write;
use std::path::PathBuf;

use cmpopt::cuts::{Sparsifier, sparsify};
use cmpopt::instances::Decimal;
use cmpopt::instances::graph::{EdgeList, Format};
use serde_json::json;

use crate::destination::Destination;
use crate::exit::Exit;
use crate::graph_input::HiddenGraph;
use crate::report::{Solution, Solved};
use crate::sampling::SamplingArgs;
use crate::terminal::{self, printable};

/// Build a small weighted graph with nearly the same cuts, by comparing cuts
///
/// Without --output or --json it goes to standard output as an edge list, below a summary in
/// comment lines.
#[derive(clap::Args)]
pub struct Args {
    /// Write it here: Matrix Market for .mtx, METIS for .graph, DIMACS for .col, else an edge list
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    sampling: SamplingArgs,
}

fn write(
    graph: &HiddenGraph,
    sparsifier: &Sparsifier,
    format: Format,
    out: &mut dyn Write,
) -> std::io::Result<()> {
    if format != Format::EdgeList {
        let edges =
            sparsifier.edges.iter().map(|&(ends, weight)| (ends, Decimal::new(weight.into(), 0)));
        return EdgeList::weighted(graph.vertices, edges)
            .map_err(std::io::Error::other)?
            .write(format, out);
    }
    for &(ends, weight) in &sparsifier.edges {
        let [u, v] = ends.map(|end| printable(&graph.name(end)));
        writeln!(out, "{u}\t{v}\t{weight}")?;
    }
    Ok(())
}

pub fn run(Args { output, sampling }: &Args) -> Result<(), Exit> {
    let graph = sampling.input.load(&sampling.run)?;
    let destination = output
        .as_deref()
        .map(|path| {
            Destination::new(path, [sampling.input.graph.path(), sampling.run.transcript()])
        })
        .transpose()?;
    let format = match output.as_ref().and_then(|path| path.extension()?.to_str()) {
        Some("mtx") => Format::MatrixMarket,
        Some("graph" | "metis") => Format::Metis,
        Some("col" | "dimacs") => Format::Dimacs,
        _ => Format::EdgeList,
    };
    let (judge, to_stdout) = (graph.judge(&sampling.run)?, output.is_none() && !sampling.run.json);
    let mut unwritten = None;
    graph.report("sparsify", &sampling.run).commented(to_stdout).run(
        || sparsify(graph.vertices, judge, &sampling.options()),
        |found| {
            let elements =
                found.edges.iter().map(|([u, v], weight)| json!([u, v, weight])).collect();
            let solution = Solution {
                elements,
                labels: found.edges.iter().map(|(ends, _)| graph.labels(ends)).collect(),
                value: None,
            };
            let mut solved = Solved::new(solution, found.comparisons, found.guarantee)
                .with("kept_edges", found.edges.len());
            solved.trouble = destination
                .and_then(|file| file.write(|out| write(&graph, &found, format, out)).err());
            unwritten = to_stdout.then_some(found);
            solved
        },
        |_| Solution::default(),
    )?;
    unwritten.map_or(Ok(()), |found| terminal::output(|out| write(&graph, &found, format, out)))
}
