//! From a file to a graph that is ready for questions.

use std::fs::File;
use std::path::{Path, PathBuf};

use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::{Decimal, Text, generate};
use cmpopt::kernels::cut::CutGraph;
use serde_json::json;

use crate::board::Target::{AtMost, Report};
use crate::board::{PYTHON, peer, row, seconds, time};

/// The argument that makes this program read one file, so that its peak memory is that of the read.
pub const READ: &str = "--read";
const RUNS: usize = 5;

pub fn be_reader(path: &str) {
    let ((graph, kernel), took) = time(1, || {
        let graph = EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default())
            .unwrap()
            .into_simple();
        let kernel = CutGraph::new(graph.vertices(), graph.edges()).unwrap();
        (graph, kernel)
    });
    let squares: usize =
        (0..graph.vertices() as u32).map(|vertex| kernel.degree(vertex).pow(2)).sum();
    println!(
        "{}",
        json!({ "seconds": took, "peak": cmpopt_study::peak_bytes(), "squares": squares })
    );
}

/// A graph in a file.
struct Stored {
    path: PathBuf,
    edges: usize,
    /// The sum of the squared degrees, which no numbering of the vertices changes.
    squares: u64,
}

impl Stored {
    fn new(graph: &EdgeList, format: Format, path: PathBuf) -> Self {
        graph.write(format, File::create(&path).unwrap()).unwrap();
        let mut degrees = vec![0u64; graph.vertices()];
        graph.edges().as_flattened().iter().for_each(|&end| degrees[end as usize] += 1);
        Self {
            path,
            edges: graph.edges().len(),
            squares: degrees.iter().map(|degree| degree * degree).sum(),
        }
    }

    /// The least time of a fresh process, and its peak memory over the file's size.
    fn read(&self) -> (f64, f64) {
        let program = std::env::current_exe().unwrap();
        let once = |_| {
            let result = peer(&[name(&program), READ, name(&self.path)], |_| Ok(()));
            assert_eq!(result["squares"], self.squares);
            let peak = result["peak"].as_f64().unwrap_or(f64::NAN);
            (result["seconds"].as_f64().unwrap(), peak / self.path.metadata().unwrap().len() as f64)
        };
        (0..RUNS).map(once).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
    }

    fn parse_with_pandas(&self) -> f64 {
        let result = peer(&[PYTHON, "benches/peers/read_csv.py", name(&self.path)], |_| Ok(()));
        assert_eq!(result["rows"], self.edges);
        result["seconds"].as_f64().unwrap()
    }
}

fn name(path: &Path) -> &str {
    path.to_str().unwrap()
}

pub fn reading() {
    let folder = tempfile::tempdir().unwrap();
    let store =
        |graph: &EdgeList, format, name| Stored::new(graph, format, folder.path().join(name));
    let random = |vertices| generate::graph(&format!("gnp:n={vertices},degree=32"), 0).unwrap();
    let graph = random(1_000_000);
    let list = store(&graph, Format::EdgeList, "graph.txt");
    let (base, peak) = list.read();
    let pandas = list.parse_with_pandas();
    let from = format!("{} against {}", seconds(base), seconds(pandas));
    row(
        "edge list, 10⁶ vertices and 1.6 × 10⁷ edges: time / pandas' parsing",
        AtMost(1.0),
        base / pandas,
        from,
    );
    let size = format!("a file of {} MB", list.path.metadata().unwrap().len() / 1_000_000);
    row("its peak memory / the file's size", AtMost(3.0), peak, size);
    for (title, format, name) in
        [("METIS", Format::Metis, "graph.metis"), ("DIMACS", Format::Dimacs, "graph.col")]
    {
        let (took, peak) = store(&graph, format, name).read();
        row(format!("{title}: time / the edge list's"), AtMost(1.5), took / base, seconds(took));
        row("its peak memory / the file's size", AtMost(3.0), peak, "");
    }
    let (tenth, _) = store(&random(100_000), Format::EdgeList, "tenth.txt").read();
    row("a tenth of the edge list: time / the whole's", AtMost(0.15), tenth / base, seconds(tenth));

    let mut edges = graph.edges().to_vec();
    fastrand::Rng::with_seed(0).shuffle(&mut edges);
    let weighted =
        edges.into_iter().zip(0..).map(|(ends, at)| (ends, Decimal::new(1 + at % 9973, -2)));
    let awkward = store(
        &EdgeList::weighted(graph.vertices(), weighted).unwrap(),
        Format::EdgeList,
        "awkward.txt",
    );
    let (took, peak) = awkward.read();
    let pandas = awkward.parse_with_pandas();
    let from = format!("{} against {}", seconds(took), seconds(pandas));
    row("shuffled, with decimal weights: time / pandas' parsing", Report, took / pandas, from);
    row("its peak memory / the file's size", Report, peak, "");
}
