//! Matroid intersection.

use std::path::PathBuf;

use cmpopt::matroids::{
    CommonIndependentSets, Goal, IntersectionOptions, Linear, Partition, intersect,
};

use super::matching::Matching;
use super::prelude::*;
use crate::AnyMatroid;
use crate::command::MatrixFlags;
use crate::command::linear::{ColumnWeightsFlag, GoalFlags, LinearFlags};
use crate::study::Truth;

const NAME: &str = "intersect";

/// A lightest set that is independent in two known matroids.
pub struct Intersect<'m> {
    /// One matroid.
    pub first: AnyMatroid<'m>,
    /// Another, on the same elements.
    pub second: AnyMatroid<'m>,
    /// Which sizes are wanted.
    pub goal: Goal,
}

impl Problem for Intersect<'_> {
    type Solution = BestSets;

    fn elements(&self) -> usize {
        self.first.elements()
    }

    fn family(&self) -> impl Feasible {
        CommonIndependentSets::new(&*self.first, &*self.second)
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<BestSets>, Failure<E>> {
        let options = IntersectionOptions::default().goal(self.goal);
        let found = intersect(&*self.first, &*self.second, judge, &options)?;
        Ok(solved!(found, BestSets { solution: found.solution, by_size: found.by_size }))
    }
}

/// Find a lightest set of columns that is independent in two matrices, by comparing such sets
///
/// If all weights are positive that is the empty set: see --max-size and --maximize.
#[derive(clap::Args)]
pub struct Flags {
    /// A matrix in any format of --format
    first: PathBuf,

    /// Another, with as many columns
    second: PathBuf,

    #[command(flatten)]
    weights: ColumnWeightsFlag,

    #[command(flatten)]
    goal: GoalFlags,

    #[command(flatten)]
    linear: LinearFlags,

    #[command(flatten)]
    reading: MatrixFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let matrix = self.reading.load(context, &self.first, false)?;
        let first = matrix.scaled_rows()?;
        let second = self.reading.load(context, &self.second, false)?.scaled_rows()?;
        let weights = self.weights.load(context, &matrix, &self.reading, &self.linear)?;
        let problem = Intersect {
            first: Box::new(Linear::new(&first)),
            second: Box::new(Linear::new(&second)),
            goal: self.goal.goal(),
        };
        let name = |column: Element| matrix.column_name(column as usize);
        let show = |set: &[Element]| Shown::sum(set, weights.as_ref(), name);
        let setup = Setup::new(context, "set of columns")
            .matrix_facts(&first)
            .matrix_facts(&second)
            .size("columns", matrix.columns())
            .named(name)
            .if_stopped(show);
        let setup = self.linear.hide(weights.as_ref(), setup);
        Ok(runner.solve(&problem, setup, |found| self.goal.outcome(&found, show)))
    }
}

/// A matching problem with its weights.
pub struct AsMatching {
    matching: Matching,
    weights: Weights,
}

impl Truth for AsMatching {
    fn judge(&self) -> Simulated<'_> {
        self.weights.judge()
    }
}

/// A study poses the [`Matching`] problem as two partition matroids, so that the two compare.
impl Studied for Intersect<'static> {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    type Truth = AsMatching;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, AsMatching), Refusal> {
        let (matching, weights) = Matching::make(recipe)?;
        let one_at_each = |side: usize| {
            let ends = matching.edges.iter().map(|edge| edge[side]).collect();
            Partition::new(ends, vec![1; matching.sides[side]]).map(Box::new)
        };
        let problem = Self { first: one_at_each(0)?, second: one_at_each(1)?, goal: matching.goal };
        Ok((problem, AsMatching { matching, weights }))
    }

    fn verify(&self, truth: &AsMatching, found: &Solved<BestSets>) -> Result<(), String> {
        truth.matching.verify(&truth.weights, found)
    }

    fn bound(_: &str) -> Bound {
        bounds::INTERSECTION
    }

    fn scale(&self, truth: &AsMatching, found: &BestSets) -> Scale {
        truth.matching.scale(&truth.weights, found)
    }

    fn figures(&self, truth: &AsMatching, found: &Self::Solution) -> Figures {
        truth.matching.figures(&truth.weights, found)
    }
}
