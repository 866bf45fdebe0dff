use cmpopt::instances::Decimal;

use crate::exit::Exit;
use crate::sums::{ListArgs, SumArgs};

/// Find k items that add up to zero, by comparing sets of k items
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    list: ListArgs,

    /// How many items
    #[arg(long, value_name = "K")]
    k: usize,

    /// Another target than zero, for the simulated judge
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with = "size")]
    target: Option<Decimal>,

    #[command(flatten)]
    sums: SumArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    args.sums.run.pass_over("--target", args.target.is_some());
    args.sums.hit_target(
        "ksum",
        &args.list.load(&args.sums.run)?,
        Some(args.k),
        args.target.unwrap_or_default(),
    )
}
