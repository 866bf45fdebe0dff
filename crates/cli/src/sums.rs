//! What the sum commands share.

use std::path::PathBuf;

use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Decimal, Weights};
use cmpopt::subspace::separators::Subsets;
use cmpopt::subspace::{
    LearnMethod, LearnOptions, k_sum, k_sum_by_equality, subset_sum, subset_sum_by_equality,
};
use serde_json::json;

use crate::exit::Exit;
use crate::judge::{RunArgs, Subject};
use crate::linear::{describe, read_values};
use crate::report::{Report, Solution, Solved};

#[derive(clap::Args)]
pub struct SumArgs {
    /// The algorithm
    #[arg(long, default_value = "inferred")]
    method: Method,

    /// Ask only whether two sums are equal; a judge answers = or !
    #[arg(long)]
    pub equality_only: bool,

    /// Give up past this many different sums
    #[arg(long, value_name = "N", default_value_t = LearnOptions::default().max_classes)]
    max_classes: usize,

    #[command(flatten)]
    pub run: RunArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Skip each question whose answer follows from earlier ones
    Inferred,
    /// Place every sum by asking
    Paper,
}

impl SumArgs {
    pub fn options(&self) -> LearnOptions {
        let method = match self.method {
            Method::Inferred => LearnMethod::Inferred,
            Method::Paper => LearnMethod::Paper,
        };
        LearnOptions::default().method(method).seed(self.run.seed).max_classes(self.max_classes)
    }

    pub fn report(&self, problem: &'static str, items: &Items) -> Report<'_> {
        Report::new(problem, &self.run)
            .method(self.options().method)
            .size("items", items.sizes.iter().fold(0, |sum: usize, size| sum.saturating_add(*size)))
    }

    /// Looks for a subset, of `size` items if that is given, that adds up to `target`.
    pub fn hit_target(
        &self,
        problem: &'static str,
        items: &Items,
        size: Option<usize>,
        target: Decimal,
    ) -> Result<(), Exit> {
        let (n, options) = (items.sizes[0], self.options());
        let family = size.map_or(Subsets::all(n), |size| Subsets::of_size(n, size));
        let simulated = items.weights.as_ref().map(|weights| Linear::new(weights).target(target));
        let judge = self.run.judge(simulated, family, items.subject(&self.run).facts([target]))?;
        self.report(problem, items).run(
            || match (size, self.equality_only) {
                (None, false) => subset_sum(n, judge, &options),
                (None, true) => subset_sum_by_equality(n, judge, &options),
                (Some(k), false) => k_sum(n, k, judge, &options),
                (Some(k), true) => k_sum_by_equality(n, k, judge, &options),
            },
            |found| {
                let solution = found.witness.as_ref().map(|set| {
                    describe(set, items.weights.as_ref(), |item| json!(items.label(item)))
                });
                let solved =
                    Solved::new(solution.unwrap_or_default(), found.comparisons, found.guarantee)
                        .with("distinct_sums", found.classes);
                if found.witness.is_some() {
                    solved
                } else {
                    solved.with("reason", "no subset adds up to the target")
                }
            },
            |_| Solution::default(),
        )
    }
}

/// One or more lists of hidden values, numbered one list after another.
pub struct Items {
    pub sizes: Vec<usize>,
    pub weights: Option<Weights>,
    labels: Vec<String>,
}

impl Items {
    /// From files, or else from the lists' `sizes` alone.
    pub fn load(files: &[PathBuf], sizes: &[usize], run: &RunArgs) -> Result<Self, Exit> {
        let (mut items, mut numbers) =
            (Self { sizes: sizes.to_vec(), weights: None, labels: Vec::new() }, Vec::new());
        for path in files {
            let values = read_values(path)?;
            items.sizes.push(values.numbers.len());
            items.labels.extend(
                values
                    .names
                    .unwrap_or_else(|| values.numbers.iter().map(Decimal::to_string).collect()),
            );
            numbers.extend(values.numbers);
        }
        items.weights =
            (!files.is_empty() && !run.is_outside()).then(|| Weights::new(&numbers)).transpose()?;
        Ok(items)
    }

    pub fn label(&self, item: u32) -> String {
        self.labels.get(item as usize).cloned().unwrap_or_else(|| item.to_string())
    }

    pub fn subject(&self, run: &RunArgs) -> Subject<'_> {
        let subject =
            run.subject("sum").asking("is smaller", false).facts(&self.sizes).facts(&self.labels);
        subject
            .weights(self.weights.as_ref())
            .named(|item| format!("{} (item {item})", self.label(item)))
    }
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct ListArgs {
    /// A list of numbers; - is standard input
    values: Option<PathBuf>,

    /// The number of items, in place of a file, when an outside judge holds them and the target
    #[arg(long, value_name = "N")]
    size: Option<usize>,
}

impl ListArgs {
    pub fn load(&self, run: &RunArgs) -> Result<Items, Exit> {
        Items::load(self.values.as_slice(), self.size.as_slice(), run)
    }
}
