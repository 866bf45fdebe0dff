//! Subset sum.

use cmpopt::instances::Decimal;
use cmpopt::subspace::separators::Subsets;
use cmpopt::subspace::{LearnOptions, TargetSum, subset_sum, subset_sum_by_equality};

use super::prelude::*;
use crate::command::sums::{LearnFlags, ListFlags};
use crate::study::TargetedWeights;

const NAME: &str = "subset-sum";

/// A set of items that adds up to the judge's target.
pub struct SubsetSum {
    /// The number of items.
    pub items: usize,
    /// How the sums are sorted.
    pub learning: LearnOptions,
    /// Whether the judge is asked about equality alone.
    pub equality_only: bool,
}

impl Problem for SubsetSum {
    type Solution = TargetSum;

    fn elements(&self) -> usize {
        self.items
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.learning.method.name())
    }

    fn family(&self) -> impl Feasible {
        Subsets::all(self.items)
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<TargetSum>, Failure<E>> {
        let solver = if self.equality_only { subset_sum_by_equality } else { subset_sum };
        let found = solver(self.items, judge, &self.learning)?;
        Ok(solved!(found, found))
    }
}

/// Find a subset that adds up to a target, by comparing subsets
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    list: ListFlags,

    /// The target, for the simulated judge
    #[arg(long, value_name = "T", allow_negative_numbers = true, conflicts_with = "size")]
    target: Option<Decimal>,

    #[command(flatten)]
    learning: LearnFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let items = self.list.load(context)?;
        if self.target.is_some() {
            context.pass_over("--target");
        } else if items.weights.is_some() {
            return Err("give the target with --target".into());
        }
        let problem = SubsetSum {
            items: items.sizes[0],
            learning: self.learning.options(context),
            equality_only: self.learning.equality_only,
        };
        let setup = items.setup(context, Some(self.target.unwrap_or_default()));
        Ok(runner.solve(&problem, setup, |found| items.outcome(&found)))
    }
}

impl Studied for SubsetSum {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Values;
    type Truth = TargetedWeights;

    fn methods() -> Vec<String> {
        Recipe::sum_methods()
    }

    /// The target is the total of every third value.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, TargetedWeights), Refusal> {
        let weights = recipe.values()?;
        let target = weights.unscale(weights.scaled().iter().step_by(3).sum());
        let problem = Self {
            items: weights.scaled().len(),
            learning: recipe.learning()?,
            equality_only: Recipe::is_by_equality(recipe.method),
        };
        Ok((problem, TargetedWeights { weights, target }))
    }

    fn verify(&self, truth: &TargetedWeights, found: &Solved<TargetSum>) -> Result<(), String> {
        reference::hits_target(self.family(), None, truth, &found.solution)
    }

    fn bound(method: &str) -> Bound {
        if Recipe::is_by_equality(method) {
            Bound { text: "n²B²", formula: |s| (s.n * s.heaviest).powi(2) }
        } else {
            bounds::SORTING_SETS
        }
    }

    fn scale(&self, truth: &TargetedWeights, _: &TargetSum) -> Scale {
        Scale::of_weights(&truth.weights)
    }

    fn figures(&self, truth: &TargetedWeights, found: &Self::Solution) -> Figures {
        truth.figures(found)
    }
}
