use std::path::PathBuf;

use cmpopt::instances::matrix::Matrix;
use cmpopt::paths::{AssignMethod, AssignOptions, PerfectMatchings, assign};
use serde_json::json;

use crate::exit::Exit;
use crate::linear::{LinearArgs, describe};
use crate::report::Report;
use crate::terminal;

/// Give each row its own column at the least cost, by comparing perfect matchings
#[derive(clap::Args)]
pub struct Args {
    /// A square matrix: plain rows, CSV, Matrix Market, SMS or OR-Library; - is standard input
    #[arg(required_unless_present = "size")]
    costs: Option<PathBuf>,

    /// The number of rows, in place of a file, when an outside judge holds the costs
    #[arg(long, value_name = "N", conflicts_with = "costs")]
    size: Option<usize>,

    /// The algorithm
    #[arg(long, default_value = "insertion")]
    method: Method,

    #[command(flatten)]
    linear: LinearArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Insert cells into a tree of shortest alternating paths
    Insertion,
    /// The paper's dual ellipsoid algorithm, up to 16 rows
    Ellipsoid,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let matrix = args
        .costs
        .as_ref()
        .map(|path| Matrix::read_costs(&*crate::terminal::open(path)?))
        .transpose()?;
    matrix.iter().for_each(|matrix| terminal::note(matrix.notes()));
    let costs = matrix.as_ref().map(Matrix::costs).transpose()?;
    let weights = args.linear.weights(costs.as_deref())?;
    let size = matrix.as_ref().map(Matrix::rows).or(args.size).unwrap_or_default();
    let method = match args.method {
        Method::Insertion => AssignMethod::Insertion,
        Method::Ellipsoid => AssignMethod::Ellipsoid,
    };
    let label = |cell: u32| {
        let (row, column) = (cell as usize / size, cell as usize % size);
        matrix.as_ref().map_or_else(
            || [row, column].map(|at| at.to_string()),
            |matrix| [matrix.row_name(row), matrix.column_name(column)],
        )
    };
    let subject = args
        .linear
        .run
        .subject("assignment")
        .facts([size])
        .facts(costs.iter().flatten())
        .named(|cell| label(cell).join(" → "));
    let judge = args.linear.judge(weights.as_ref(), PerfectMatchings::new(size), subject)?;
    let report = Report::new("assign", &args.linear.run).method(method).size("size", size);
    report.optimise(
        || assign(size, judge, &AssignOptions::default().method(method)),
        |cells| describe(cells, weights.as_ref(), |cell| json!(label(cell))),
    )
}
