//! Cut sparsifiers.

use std::path::{Path, PathBuf};

use cmpopt::Error;
use cmpopt::cuts::{NonTrivialCuts, SamplingOptions, sparsify};
use cmpopt::instances::InputError;
use cmpopt::instances::graph::{EdgeList, Format};
use cmpopt::instances::reference::cut_weight;
use cmpopt::kernels::cut::VertexSet;

use super::prelude::*;
use crate::OutputKind;
use crate::command::hidden_graph::{HiddenGraph, SamplingFlags};
use crate::command::{Output, number, printable};

const NAME: &str = "sparsify";

/// Weighted edges whose cuts are all close to those of a hidden simple graph.
pub struct Sparsify {
    /// The number of vertices.
    pub vertices: usize,
    /// How close.
    pub sampling: SamplingOptions,
}

impl Problem for Sparsify {
    type Solution = Vec<([u32; 2], u64)>;

    fn elements(&self) -> usize {
        self.vertices
    }

    fn family(&self) -> impl Feasible {
        NonTrivialCuts::new(self.vertices)
    }

    fn assumptions(&self) -> Vec<Assumption> {
        Assumption::of_cuts()
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found = sparsify(self.vertices, judge, &self.sampling)?;
        Ok(solved!(found, found.edges))
    }
}

/// Build a small weighted graph with nearly the same cuts, by comparing cuts
///
/// Without --output or --json it goes to standard output as an edge list, below a summary in
/// comment lines.
#[derive(clap::Args)]
pub struct Flags {
    /// Write it here: Matrix Market for .mtx, METIS for .graph, DIMACS for .col, else an edge list
    #[arg(long, value_name = "FILE")]
    output: Option<PathBuf>,

    /// Replace that file even if it is no earlier sparsifier
    #[arg(long, requires = "output")]
    force: bool,

    #[command(flatten)]
    sampling: SamplingFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let graph = self.sampling.input.load_simple(context, NAME)?;
        let sampling = self.sampling.options(context);
        let problem = Sparsify { vertices: graph.vertices, sampling };
        let output = match &self.output {
            Some(path) => Output::File {
                path,
                input: self.sampling.input.graph.source.graph.as_deref(),
                kind: SPARSIFIER,
                force: self.force,
            },
            None => Output::BelowSummary,
        };
        let setup = Setup { output: Some(output), ..graph.setup(context) };
        Ok(runner.solve(&problem, setup, |edges| {
            let solution = Shown {
                elements: edges
                    .iter()
                    .map(|([u, v], weight)| json!([u, v, number(graph.weight_of(*weight))]))
                    .collect(),
                labels: edges.iter().map(|(ends, _)| graph.labels(ends)).collect(),
                ..Shown::default()
            };
            let written = write(&graph, &edges, self.output.as_deref());
            let trouble = written.as_ref().err().map(|error| Error::Invalid(error.to_string()));
            Outcome { file: written.ok(), trouble, ..solution.into() }
                .with("kept_edges", edges.len())
        }))
    }
}

/// The comment by which a later run knows the file for one that it may replace.
const MARK: &str = "A cut sparsifier, written by cmpopt";

const SPARSIFIER: OutputKind = OutputKind {
    noun: "sparsifier of cmpopt's",
    starts: |head| head.lines().take(2).any(|line| line.get(2..) == Some(MARK)),
};

/// The sparsifier in the format that `path` asks for. Only an edge list keeps the vertices' names.
fn write(
    graph: &HiddenGraph,
    edges: &[([u32; 2], u64)],
    path: Option<&Path>,
) -> Result<Vec<u8>, InputError> {
    let extension = path.and_then(Path::extension).unwrap_or_default().to_ascii_lowercase();
    let (format, comment_sign) = match extension.to_str() {
        Some("mtx") => (Format::MatrixMarket, '%'),
        Some("graph" | "metis") => (Format::Metis, '%'),
        Some("col" | "dimacs") => (Format::Dimacs, 'c'),
        _ => return Ok(format!("# {MARK}\n{}", edge_list(graph, edges)).into()),
    };
    let weighted = |&(ends, count): &([u32; 2], u64)| Ok((ends, graph.weight_of(count).parse()?));
    let weighted: Result<Vec<_>, InputError> = edges.iter().map(weighted).collect();
    let mut bytes = Vec::new();
    EdgeList::weighted(graph.vertices, weighted?)?
        .write(format, &mut bytes)
        .expect("memory takes any bytes");
    // Matrix Market's banner must stay first.
    let banner =
        bytes.split_inclusive(|&byte| byte == b'\n').next().filter(|line| line.starts_with(b"%%"));
    let start = banner.map_or(0, <[u8]>::len);
    bytes.splice(start..start, format!("{comment_sign} {MARK}\n").bytes());
    Ok(bytes)
}

/// A vertex with no edge gets a loop of weight 0, which names it and is in no cut.
fn edge_list(graph: &HiddenGraph, edges: &[([u32; 2], u64)]) -> String {
    let touched = VertexSet::from_members(graph.vertices, edges.iter().flat_map(|(ends, _)| *ends));
    let isolated = (0..graph.vertices as u32).filter(|&vertex| !touched.contains(vertex));
    let cell = |vertex: u32| {
        let name = printable(&graph.name(vertex));
        // A reader would take these for the start of a comment or of a quoted name.
        let needs_quotes = name.starts_with(['#', '%', '/', '"']);
        if needs_quotes { format!("\"{}\"", name.replace('"', "\"\"")) } else { name }
    };
    let line = |([u, v], count): ([u32; 2], u64)| {
        format!("{}\t{}\t{}\n", cell(u), cell(v), graph.weight_of(count))
    };
    edges.iter().copied().chain(isolated.map(|vertex| ([vertex; 2], 0))).map(line).collect()
}

/// How many random cuts the reference tries.
const TRIED_CUTS: usize = 64;

impl Studied for Sparsify {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] =
        &[Setting::Epsilon, Setting::Constants, Setting::Unweighted, Setting::Undirected];
    type Truth = SimpleGraph;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, SimpleGraph), Refusal> {
        let graph = recipe.simple_graph()?;
        Ok((Self { vertices: graph.vertices(), sampling: recipe.sampling() }, graph))
    }

    /// All cuts are too many, so this tries each single vertex, and random sets of many sizes.
    fn verify(&self, graph: &SimpleGraph, found: &Solved<Self::Solution>) -> Result<(), String> {
        let n = self.vertices;
        let (edges, weights): (Vec<[u32; 2]>, Vec<i128>) =
            found.solution.iter().map(|&(ends, weight)| (ends, i128::from(weight))).unzip();
        graph.has_all(&edges)?;
        let is_close = |kept: i128, whole: f64| {
            let holds = (kept as f64 - whole).abs() <= self.sampling.epsilon * whole;
            require(holds, &format!("a cut of {whole} edges weighs {kept} in the sparsifier"))
        };

        let mut degrees = vec![0; n];
        for (&[u, v], weight) in edges.iter().zip(&weights) {
            degrees[u as usize] += weight;
            degrees[v as usize] += weight;
        }
        for (vertex, degree) in (0..).zip(degrees) {
            is_close(degree, graph.kernel.degree(vertex) as f64)?;
        }
        let mut rng = fastrand::Rng::with_seed(self.sampling.seed);
        for _ in 0..TRIED_CUTS {
            let share = rng.f64().powi(3);
            let side: Vec<u32> = (0..n as u32).filter(|_| rng.f64() < share).collect();
            let whole = graph.kernel.cut_value(&VertexSet::from_members(n, side.iter().copied()));
            is_close(cut_weight(n, &edges, Some(&weights), &side), whole as f64)?;
        }
        Ok(())
    }

    fn bound(_: &str) -> Bound {
        bounds::SAMPLING
    }

    fn scale(&self, graph: &SimpleGraph, kept: &Self::Solution) -> Scale {
        let scale = Scale::of_pairs(self.vertices, graph.edges().len(), kept.len());
        Scale { epsilon: self.sampling.epsilon, ..scale }
    }

    fn figures(&self, _: &SimpleGraph, edges: &Self::Solution) -> Figures {
        Figures::of_count(edges.len())
    }
}
