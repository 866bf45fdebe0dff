use cmpopt::instances::Decimal;

use crate::exit::Exit;
use crate::sums::{ListArgs, SumArgs};

/// Find a subset that adds up to a target, by comparing subsets
#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    list: ListArgs,

    /// The target, for the simulated judge
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with = "size")]
    target: Option<Decimal>,

    #[command(flatten)]
    sums: SumArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let items = args.list.load(&args.sums.run)?;
    if items.weights.is_some() && args.target.is_none() {
        return Err(Exit::usage("give the target with --target"));
    }
    args.sums.run.pass_over("--target", args.target.is_some());
    args.sums.hit_target("subset-sum", &items, None, args.target.unwrap_or_default())
}
