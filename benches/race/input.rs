//! Writes a workload as whole numbers, in the layout that `races.toml` gives for its task.

use std::fmt::Display;
use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use cmpopt::instances::graph::{EdgeList, Format};
use cmpopt_benches::graphs;
use cmpopt_benches::matrices::{Polynomial, integer_matrix, largest_prime, residues};
use cmpopt_benches::tables::ConeCalls;
use cmpopt_benches::weights::{Bipartite, costs};

use crate::Outcome;
use crate::results::Row;

pub const NUMBERS: &str = "input.txt";
/// A minimum cut's graph is written a second time, for VieCut.
const METIS: &str = "input.graph";
/// A path's race is over so many random pairs of vertices.
const PAIRS: usize = 6;

struct Numbers(BufWriter<File>);

impl Numbers {
    fn line(&mut self, numbers: impl IntoIterator<Item: Display>) -> Outcome {
        for number in numbers {
            write!(self.0, "{number} ")?;
        }
        Ok(writeln!(self.0)?)
    }

    fn edges<W: Display>(&mut self, n: usize, edges: &[[u32; 2]], weights: &[W]) -> Outcome {
        self.line([n, edges.len()])?;
        for ([u, v], weight) in edges.iter().zip(weights.iter().cycle()) {
            writeln!(self.0, "{u} {v} {weight}")?;
        }
        Ok(())
    }
}

/// Writes the files into `folder`. Gives a row that has the sizes, if the workload is a cut's.
pub fn write(task: &str, workload: &str, folder: &Path) -> Outcome<Row> {
    let mut out = Numbers(BufWriter::new(File::create(folder.join(NUMBERS))?));
    let mut row = Row::default();
    let sizes = || workload.split_once(' ').ok_or("two sizes are needed");
    match task {
        "mincut" => {
            let graph = graphs::simple_graph(workload);
            out.edges(graph.vertices(), graph.edges(), &[1])?;
            graph.write(Format::Metis, File::create(folder.join(METIS))?)?;
            row = describe(graph)?;
        }
        "forest" | "path" => {
            let graph = graphs::graph(workload);
            out.edges(graph.vertices(), graph.edges(), graph.weights().ok_or("no weights")?)?;
            if task == "path" {
                let mut rng = fastrand::Rng::with_seed(0);
                out.line([PAIRS])?;
                out.line((0..2 * PAIRS).map(|_| rng.u32(..graph.vertices() as u32)))?;
            }
        }
        "matching" | "intersect" => {
            let graph = Bipartite::new(workload);
            out.edges(graph.side, &graph.edges, graph.weights.scaled())?;
        }
        "assign" => {
            let costs = costs(workload);
            out.line([costs.scaled().len().isqrt()])?;
            out.line(costs.scaled())?;
        }
        "smith" => {
            let matrix = integer_matrix(workload);
            out.line([matrix.rows(), matrix.columns()])?;
            out.line((0..matrix.rows()).flat_map(|at| matrix.row(at)))?;
        }
        "determinants" => {
            let size: usize = sizes()?.0.parse()?;
            let count: usize = sizes()?.1.parse()?;
            let prime = largest_prime();
            out.line([prime.get(), size as u64, count as u64])?;
            out.line(residues(count * size * size, prime))?;
        }
        "cauchy-binet" => {
            let rank = sizes()?.0.parse()?;
            let period = sizes()?.1.parse()?;
            let Polynomial { prime, columns, multipliers, costs } =
                Polynomial::random(rank, period);
            out.line([prime.get(), period as u64, rank as u64, columns.len() as u64])?;
            out.line((0..rank).flat_map(|at| columns.iter().map(move |column| column[at])))?;
            out.line(multipliers.iter().chain(&costs))?;
        }
        "cone" => {
            let ConeCalls { dimension, calls } = ConeCalls::record(workload);
            out.line([dimension, calls.len()])?;
            for call in &calls {
                out.line([usize::from(call.extends), call.vectors.len() / dimension])?;
                out.line(&call.vectors)?;
            }
        }
        _ => return Err(format!("there is no task {task}").into()),
    }
    out.0.flush()?;
    Ok(row)
}

fn describe(graph: EdgeList) -> Outcome<Row> {
    let mut degrees = vec![0; graph.vertices()];
    for &end in graph.edges().as_flattened() {
        degrees[end as usize] += 1;
    }
    let m = graph.edges().len();
    if graph.into_core(0).vertices() < degrees.len() {
        return Err("a graph that is not connected makes no race".into());
    }
    let least_degree = degrees.iter().copied().min();
    Ok(Row { n: Some(degrees.len()), m: Some(m), least_degree, ..Row::default() })
}
