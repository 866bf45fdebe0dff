use std::path::PathBuf;

use cmpopt::instances::simulated::Linear;
use cmpopt::subspace::separators::Pairs;
use cmpopt::subspace::{sumset, sumset_by_equality};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::report::{Solution, Solved, number};
use crate::sums::{Items, SumArgs};

/// Sort all sums of one item from each of two lists, by comparing such pairs
#[derive(clap::Args)]
pub struct Args {
    /// Two lists of numbers
    #[arg(value_name = "VALUES", num_args = 2, required_unless_present = "sizes")]
    lists: Vec<PathBuf>,

    /// The lists' lengths, in place of files, when an outside judge holds them
    #[arg(long, value_name = "N,M", value_delimiter = ',', conflicts_with = "lists")]
    sizes: Vec<usize>,

    #[command(flatten)]
    sums: SumArgs,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let items = Items::load(&args.lists, &args.sizes, &args.sums.run)?;
    let sizes: [usize; 2] =
        items.sizes[..].try_into().map_err(|_| Exit::usage("give two lists, or two sizes"))?;
    let judge = args.sums.run.judge(
        items.weights.as_ref().map(Linear::new),
        Pairs::new(sizes[0], sizes[1]),
        items.subject(&args.sums.run),
    )?;
    let options = args.sums.options();
    args.sums.report("sumset", &items).run(
        || {
            if args.sums.equality_only {
                sumset_by_equality(sizes, judge, &options)
            } else {
                sumset(sizes, judge, &options)
            }
        },
        |found| {
            // Labels name one pair of each class; all pairs would double a large output.
            let labels = found
                .classes
                .iter()
                .map(|class| json!(class[0].map(|item| items.label(item))))
                .collect();
            let sums = items.weights.as_ref().map(|weights| {
                found
                    .classes
                    .iter()
                    .map(|class| number(&weights.total(&class[0]).to_string()))
                    .collect::<Value>()
            });
            let solution = Solution { elements: json!(found.classes), labels, value: None };
            Solved::new(solution, found.comparisons, found.guarantee)
                .with("sums", sums)
                .with("sorted", !args.sums.equality_only)
        },
        |_| Solution::default(),
    )
}
