use std::path::PathBuf;

use cmpopt::matroids::{CommonIndependentSets, Linear, intersect};
use serde_json::json;

use crate::exit::Exit;
use crate::linear::{ColumnWeights, GoalArgs, LinearArgs, describe, read_matrix, with_matrix};
use crate::report::Report;

/// Find a lightest set of columns that is independent in two matrices, by comparing such sets
///
/// If all weights are positive that is the empty set: see --max-size and --maximize.
#[derive(clap::Args)]
pub struct Args {
    /// A matrix: plain rows, CSV, Matrix Market or SMS
    first: PathBuf,

    /// Another, with as many columns
    second: PathBuf,

    #[command(flatten)]
    weights: ColumnWeights,

    #[command(flatten)]
    goal: GoalArgs,

    #[command(flatten)]
    linear: LinearArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let matrix = read_matrix(&args.first)?;
    let integers = [matrix.scaled_rows()?, read_matrix(&args.second)?.scaled_rows()?];
    let [first, second] = integers.each_ref().map(Linear::new);
    let subject = integers
        .iter()
        .fold(args.linear.run.subject("set of columns"), with_matrix)
        .named(|column| matrix.column_name(column as usize));
    let weights = args.weights.load(&matrix, &args.linear)?;
    let judge = args.linear.judge(
        weights.as_ref(),
        CommonIndependentSets::new(&first, &second),
        subject,
    )?;
    let describe = |set: &[u32]| {
        describe(set, weights.as_ref(), |column| json!(matrix.column_name(column as usize)))
    };
    Report::new("intersect", &args.linear.run).size("columns", matrix.columns()).run(
        || intersect(&first, &second, judge, &args.goal.options()),
        |found| args.goal.solved(&found, describe),
        describe,
    )
}
