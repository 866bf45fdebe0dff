use std::path::PathBuf;
use std::time::Instant;

use cmpopt::kernels::rug::Integer;
use cmpopt::kernels::smith::{IntMatrix, NullSpace, decompose, invariant_factors};
use cmpopt_problems::command::{MatrixFlags, account};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::report::{self, Layout};
use crate::terminal;

/// Transforms are printed in full, so their side is limited.
const MAX_PRINTED_SIDE: usize = 5000;

/// Find the Smith normal form of an integer matrix
#[derive(clap::Args)]
pub struct Args {
    /// A matrix in any format of --format, compressed or not; - is standard input
    matrix: PathBuf,

    /// Add the unimodular U and V for which UAV is the Smith form
    #[arg(long)]
    transforms: bool,

    /// Add a basis of the integer null space, one vector to a row
    #[arg(long)]
    kernel: bool,

    /// Print one JSON object instead of a summary
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: MatrixFlags,
}

fn strings(numbers: &[Integer]) -> Value {
    numbers.iter().map(Integer::to_string).collect()
}

fn rows(matrix: &IntMatrix) -> Value {
    (0..matrix.rows()).map(|row| strings(&matrix.row(row))).collect()
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let read = args.reading.read(terminal::open, &args.matrix, false)?;
    terminal::note(read.notes());
    let matrix = read.integers()?;
    if (args.transforms || args.kernel) && matrix.rows().max(matrix.columns()) > MAX_PRINTED_SIDE {
        return Err(Exit::usage(format!(
            "--transforms and --kernel have a limit of {MAX_PRINTED_SIDE} rows and columns"
        )));
    }
    let start = Instant::now();
    let smith = args.transforms.then(|| decompose(&matrix));
    let factors =
        smith.as_ref().map_or_else(|| invariant_factors(&matrix), |smith| smith.factors.clone());
    let kernel = args.kernel.then(|| NullSpace::of(&matrix));
    let mut fields = vec![
        ("problem", json!("smith")),
        ("guarantee", json!("exact")),
        ("seconds", report::seconds(start.elapsed())),
        ("input", json!([account(&args.matrix, read.reading())])),
        ("rows", json!(matrix.rows())),
        ("columns", json!(matrix.columns())),
        ("rank", json!(factors.len())),
    ];
    let run = |run: &[Integer]| {
        if run.len() > 1 { format!("{} ({} times)", run[0], run.len()) } else { run[0].to_string() }
    };
    fields.push((
        "invariant_factors",
        if args.json {
            strings(&factors)
        } else {
            factors.chunk_by(PartialEq::eq).map(run).collect()
        },
    ));
    fields.extend(
        smith.iter().flat_map(|smith| [("u", rows(&smith.left)), ("v", rows(&smith.right))]),
    );
    fields.extend(kernel.map(|kernel| ("kernel", rows(kernel.basis()))));
    report::emit(Layout::json_if(args.json), fields)
}
