//! k-SUM.

use cmpopt::instances::Decimal;
use cmpopt::subspace::separators::Subsets;
use cmpopt::subspace::{LearnOptions, TargetSum, k_sum, k_sum_by_equality};

use super::prelude::*;
use crate::command::sums::{LearnFlags, ListFlags};
use crate::study::TargetedWeights;

const NAME: &str = "ksum";

/// Exactly `k` items that add up to the judge's target.
pub struct KSum {
    /// The number of items.
    pub items: usize,
    /// How many are taken.
    pub k: usize,
    /// How the sums are sorted.
    pub learning: LearnOptions,
    /// Whether the judge is asked about equality alone.
    pub equality_only: bool,
}

impl Problem for KSum {
    type Solution = TargetSum;

    fn elements(&self) -> usize {
        self.items
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.learning.method.name())
    }

    fn family(&self) -> impl Feasible {
        Subsets::of_size(self.items, self.k)
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<TargetSum>, Failure<E>> {
        let solver = if self.equality_only { k_sum_by_equality } else { k_sum };
        let found = solver(self.items, self.k, judge, &self.learning)?;
        Ok(solved!(found, found))
    }
}

/// Find k items that add up to zero, by comparing sets of k items
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    list: ListFlags,

    /// How many items
    #[arg(long, value_name = "K")]
    k: usize,

    /// Another target than zero, for the simulated judge
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with = "size")]
    target: Option<Decimal>,

    #[command(flatten)]
    learning: LearnFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        if self.target.is_some() {
            context.pass_over("--target");
        }
        let items = self.list.load(context)?;
        let problem = KSum {
            items: items.sizes[0],
            k: self.k,
            learning: self.learning.options(context),
            equality_only: self.learning.equality_only,
        };
        let setup = items.setup(context, Some(self.target.unwrap_or_default()));
        Ok(runner.solve(&problem, setup, |found| items.outcome(&found)))
    }
}

impl Studied for KSum {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Values;
    const SETTINGS: &'static [Setting] = &[Setting::K];
    type Truth = TargetedWeights;

    fn methods() -> Vec<String> {
        Recipe::sum_methods()
    }

    fn make(recipe: &Recipe<'_>) -> Result<(Self, TargetedWeights), Refusal> {
        let weights = recipe.values()?;
        let problem = Self {
            items: weights.scaled().len(),
            k: recipe.k.unwrap_or(3),
            learning: recipe.learning()?,
            equality_only: Recipe::is_by_equality(recipe.method),
        };
        Ok((problem, TargetedWeights { weights, target: Decimal::default() }))
    }

    fn verify(&self, truth: &TargetedWeights, found: &Solved<TargetSum>) -> Result<(), String> {
        reference::hits_target(self.family(), Some(self.k), truth, &found.solution)
    }

    fn bound(method: &str) -> Bound {
        /// kB, which bounds a sum.
        fn range(scale: &Scale) -> f64 {
            scale.m * scale.heaviest
        }
        if Recipe::is_by_equality(method) {
            Bound { text: "kB (n + kB)", formula: |s| range(s) * (s.n + range(s)) }
        } else {
            Bound { text: "(n + kB) log kB", formula: |s| (s.n + range(s)) * log(range(s)) }
        }
    }

    fn scale(&self, truth: &TargetedWeights, _: &TargetSum) -> Scale {
        Scale { m: self.k as f64, ..Scale::of_weights(&truth.weights) }
    }

    fn figures(&self, truth: &TargetedWeights, found: &Self::Solution) -> Figures {
        truth.figures(found)
    }
}
