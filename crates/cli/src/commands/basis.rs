use std::path::PathBuf;

use cmpopt::matroids::{Bases, Linear, min_basis};
use cmpopt::subspace::separators::{BasesOptions, LinearBases};
use cmpopt::subspace::{LearnOptions, learn};
use serde_json::json;

use crate::exit::Exit;
use crate::linear::{ColumnWeights, LinearArgs, describe, read_matrix, with_matrix};
use crate::report::{Report, Solved};

/// Find a lightest basis among a matrix's columns, by comparing bases
#[derive(clap::Args)]
pub struct Args {
    /// Plain rows, CSV, Matrix Market or SMS, gzipped or not; - is standard input
    matrix: PathBuf,

    #[command(flatten)]
    weights: ColumnWeights,

    /// The algorithm [default: greedy, or subspace with --sort]
    #[arg(long)]
    method: Option<Method>,

    /// Add `classes`: one basis of each total weight, best first
    #[arg(long)]
    sort: bool,

    #[command(flatten)]
    linear: LinearArgs,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Exchange one column at a time; any weights
    Greedy,
    /// Sort all bases by subspace learning; small integer weights
    Subspace,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    if args.sort && args.method == Some(Method::Greedy) {
        return Err(Exit::usage("--sort needs --method subspace"));
    }
    let matrix = read_matrix(&args.matrix)?;
    let (weights, integers) = (args.weights.load(&matrix, &args.linear)?, matrix.scaled_rows()?);
    let matroid = Linear::new(&integers);
    let subject = with_matrix(args.linear.run.subject("basis"), &integers)
        .named(|column| matrix.column_name(column as usize));
    let judge = args.linear.judge(weights.as_ref(), Bases::new(&matroid), subject)?;
    let describe = |basis: &[u32]| {
        describe(basis, weights.as_ref(), |column| json!(matrix.column_name(column as usize)))
    };
    let report = Report::new("basis", &args.linear.run)
        .size("rows", matrix.rows())
        .size("columns", matrix.columns());
    if !args.sort && args.method != Some(Method::Subspace) {
        return report.method("greedy").optimise(|| min_basis(&matroid, judge), describe);
    }
    let seed = args.linear.run.seed;
    report.method("subspace").run(
        || {
            learn(
                &mut LinearBases::new(&integers, &BasesOptions::default().seed(seed)),
                judge,
                &LearnOptions::default().seed(seed),
            )
        },
        |ranking| {
            let classes: Vec<&[u32]> = ranking.classes().collect();
            let solved = Solved::new(describe(classes[0]), ranking.comparisons, ranking.guarantee);
            let sets = classes.into_iter().map(describe);
            if args.sort { solved.with_sets(["classes", "classes_labels"], sets) } else { solved }
        },
        describe,
    )
}
