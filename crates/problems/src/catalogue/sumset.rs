//! Sorting a sumset.

use std::collections::BTreeSet;
use std::path::PathBuf;

use cmpopt::subspace::separators::Pairs;
use cmpopt::subspace::{LearnOptions, sumset, sumset_by_equality};
use serde_json::Value;

use super::prelude::*;
use crate::command::input::ValuesFlags;
use crate::command::number;
use crate::command::sums::{Items, LearnFlags};

const NAME: &str = "sumset";

/// All pairs of one item from each of two lists, in classes of equal sum.
pub struct Sumset {
    /// The lists' lengths.
    pub sizes: [usize; 2],
    /// How the sums are sorted.
    pub learning: LearnOptions,
    /// Whether the judge is asked about equality alone, which leaves the classes in no order.
    pub equality_only: bool,
}

impl Problem for Sumset {
    type Solution = Vec<Vec<[Element; 2]>>;

    fn elements(&self) -> usize {
        self.sizes[0].saturating_add(self.sizes[1])
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.learning.method.name())
    }

    fn family(&self) -> impl Feasible {
        Pairs::new(self.sizes[0], self.sizes[1])
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let found = if self.equality_only {
            sumset_by_equality(self.sizes, judge, &self.learning)?
        } else {
            sumset(self.sizes, judge, &self.learning)?
        };
        Ok(solved!(found, found.classes))
    }
}

/// Sort all sums of one item from each of two lists, by comparing such pairs
#[derive(clap::Args)]
pub struct Flags {
    /// Two lists of numbers
    #[arg(value_name = "VALUES", num_args = 2, required_unless_present = "sizes")]
    lists: Vec<PathBuf>,

    /// The lists' lengths, in place of files, when an outside judge holds them
    #[arg(long, value_name = "N,M", value_delimiter = ',', conflicts_with = "lists")]
    sizes: Vec<usize>,

    #[command(flatten)]
    learning: LearnFlags,

    #[command(flatten)]
    reading: ValuesFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let items = Items::load(context, &self.reading, &self.lists, &self.sizes)?;
        let problem = Sumset {
            sizes: items.sizes[..].try_into().map_err(|_| "give two lists, or two sizes")?,
            learning: self.learning.options(context),
            equality_only: self.learning.equality_only,
        };
        Ok(runner.solve(&problem, items.setup(context, None), |classes| {
            // One pair stands for each class, since naming all would double a large output.
            let pairs = || classes.iter().map(|class| class[0]);
            let labels = pairs().map(|pair| json!(pair.map(|item| items.label(item)))).collect();
            let sums = |weights: &crate::Numbers| -> Value {
                pairs().map(|pair| number(weights.total(&pair))).collect()
            };
            Outcome::from(Shown { elements: json!(classes), labels, value: Value::Null })
                .with("sums", items.weights.as_ref().map(sums))
                .with("sorted", !problem.equality_only)
        }))
    }
}

impl Studied for Sumset {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Values;
    type Truth = Weights;

    fn methods() -> Vec<String> {
        Recipe::sum_methods()
    }

    /// The two lists are the halves of the values.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let weights = recipe.values()?;
        let count = weights.scaled().len();
        let problem = Self {
            sizes: [count / 2, count - count / 2],
            learning: recipe.learning()?,
            equality_only: Recipe::is_by_equality(recipe.method),
        };
        Ok((problem, weights))
    }

    fn verify(&self, weights: &Weights, found: &Solved<Self::Solution>) -> Result<(), String> {
        let (first, second) = weights.scaled().split_at(self.sizes[0]);
        let mut sums = Vec::new();
        for class in &found.solution {
            let sum = reference::total(weights, &class[0]);
            let is_uniform = class.iter().all(|pair| reference::total(weights, pair) == sum);
            require(is_uniform, "a class holds two different sums")?;
            sums.push(sum);
        }
        if self.equality_only {
            sums.sort_unstable();
        }
        let expected: BTreeSet<i128> =
            first.iter().flat_map(|a| second.iter().map(move |b| a + b)).collect();
        require(sums.iter().eq(&expected), "the classes are not the sums in order")?;
        agree(found.solution.iter().map(Vec::len).sum(), first.len() * second.len())
    }

    fn bound(method: &str) -> Bound {
        if Recipe::is_by_equality(method) {
            Bound { text: "B (n + B)", formula: |s| s.heaviest * (s.n + s.heaviest) }
        } else {
            Bound { text: "(n + B) log B", formula: |s| (s.n + s.heaviest) * log(s.heaviest) }
        }
    }

    fn scale(&self, weights: &Weights, _: &Self::Solution) -> Scale {
        Scale::of_weights(weights)
    }

    fn figures(&self, _: &Weights, classes: &Self::Solution) -> Figures {
        Figures::of_count(classes.len())
    }
}
