//! A lightest basis of a matroid, and all bases of a linear one in order.

use std::path::PathBuf;

use cmpopt::instances::generate;
use cmpopt::kernels::smith::IntMatrix;
use cmpopt::matroids::{Bases, Linear, Matroid, min_basis};
use cmpopt::subspace::separators::{BasesOptions, LinearBases};
use cmpopt::subspace::{LearnOptions, learn};

use super::prelude::*;
use crate::AnyMatroid;
use crate::command::MatrixFlags;
use crate::command::linear::{ColumnWeightsFlag, LinearFlags};
use crate::command::method;
use crate::study::bounds::ln_binomial;

const NAME: &str = "basis";

cmpopt::oracle::methods! {
    /// Which kind of [`Basis`] problem is solved.
    BasisMethod {
        /// [`Basis::Lightest`].
        Greedy = "greedy": "Exchange one column at a time; any weights",
        /// [`Basis::Sorted`].
        Subspace = "subspace": "Sort all bases by subspace learning; small integer weights",
    }
}

/// Bases of a known matroid. The solution lists bases of different weights, the lightest first.
pub enum Basis<'m> {
    /// The lightest alone.
    Lightest {
        /// Any matroid.
        matroid: AnyMatroid<'m>,
    },
    /// One of each weight.
    Sorted {
        /// The matrix whose columns are the elements.
        matrix: IntMatrix,
        /// How they are sorted.
        learning: LearnOptions,
    },
}

impl Basis<'_> {
    fn of_columns(matrix: IntMatrix, method: BasisMethod, seed: u64) -> Self {
        match method {
            BasisMethod::Greedy => Self::Lightest { matroid: Box::new(Linear::new(&matrix)) },
            BasisMethod::Subspace => {
                Self::Sorted { matrix, learning: LearnOptions::default().seed(seed) }
            }
        }
    }

    fn with_matroid<T>(&self, work: impl FnOnce(&dyn Matroid) -> T) -> T {
        match self {
            Self::Lightest { matroid } => work(&**matroid),
            Self::Sorted { matrix, .. } => work(&Linear::new(matrix)),
        }
    }
}

impl Problem for Basis<'_> {
    type Solution = Vec<Vec<Element>>;

    fn elements(&self) -> usize {
        match self {
            Self::Lightest { matroid } => matroid.elements(),
            Self::Sorted { matrix, .. } => matrix.columns(),
        }
    }

    fn method(&self) -> Option<&'static str> {
        Some(match self {
            Self::Lightest { .. } => BasisMethod::Greedy.name(),
            Self::Sorted { .. } => BasisMethod::Subspace.name(),
        })
    }

    fn family(&self) -> impl Feasible {
        |set: &[Element]| self.with_matroid(|matroid| Bases::new(matroid).check(set))
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        match self {
            Self::Lightest { matroid } => {
                let found = min_basis(&**matroid, judge)?;
                Ok(solved!(found, vec![found.solution]))
            }
            Self::Sorted { matrix, learning } => {
                let options = BasesOptions::default().seed(learning.seed);
                let found = learn(&mut LinearBases::new(matrix, &options), judge, learning)?;
                Ok(solved!(found, found.classes().map(<[Element]>::to_vec).collect()))
            }
        }
    }
}

/// Find a lightest basis among a matrix's columns, by comparing bases
#[derive(clap::Args)]
pub struct Flags {
    /// A matrix in any format of --format, compressed or not; - is standard input
    matrix: PathBuf,

    #[command(flatten)]
    weights: ColumnWeightsFlag,

    /// The algorithm [default: greedy, or subspace with --sort]
    #[arg(long, value_parser = method::parser::<BasisMethod>())]
    method: Option<BasisMethod>,

    /// Add `classes`: one basis of each total weight, best first
    #[arg(long)]
    sort: bool,

    #[command(flatten)]
    linear: LinearFlags,

    #[command(flatten)]
    reading: MatrixFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let usual = if self.sort { BasisMethod::Subspace } else { BasisMethod::Greedy };
        let method = self.method.unwrap_or(usual);
        if self.sort && method != usual {
            return Err(format!("--sort needs --method {usual}").into());
        }
        let matrix = self.reading.load(context, &self.matrix, false)?;
        let weights = self.weights.load(context, &matrix, &self.reading, &self.linear)?;
        let integers = matrix.scaled_rows()?;
        let name = |column: Element| matrix.column_name(column as usize);
        let show = |basis: &[Element]| Shown::sum(basis, weights.as_ref(), name);
        let setup = Setup::new(context, "basis")
            .matrix_facts(&integers)
            .size("rows", matrix.rows())
            .size("columns", matrix.columns())
            .named(name)
            .if_stopped(show);
        let setup = self.linear.hide(weights.as_ref(), setup);
        let problem = Basis::of_columns(integers, method, context.seed);
        Ok(runner.solve(&problem, setup, |bases| {
            let outcome = Outcome::from(show(&bases[0]));
            if !self.sort {
                return outcome;
            }
            outcome.with_sets(["classes", "classes_labels"], bases.iter().map(|basis| show(basis)))
        }))
    }
}

impl Studied for Basis<'static> {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Columns;
    type Truth = Weights;

    fn methods() -> Vec<String> {
        names::<BasisMethod>()
    }

    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let columns = generate::columns(recipe.generator, recipe.seed)?;
        let matrix = IntMatrix::from_rows(columns.dimension, columns.vectors)?.transpose();
        Ok((Self::of_columns(matrix, recipe.method.parse()?, recipe.seed), columns.weights))
    }

    fn verify(&self, weights: &Weights, found: &Solved<Self::Solution>) -> Result<(), String> {
        self.with_matroid(|matroid| {
            let bases = Bases::new(matroid);
            found.solution.iter().try_for_each(|basis| bases.check(basis))?;
            let totals: Vec<i128> =
                found.solution.iter().map(|basis| reference::total(weights, basis)).collect();
            require(totals.is_sorted_by(|a, b| a < b), "the bases do not ascend")?;
            agree(totals.first(), Some(&greedy(matroid, weights, 1)))?;
            match self {
                Self::Lightest { .. } => agree(totals.len(), 1),
                Self::Sorted { .. } => agree(totals.last(), Some(&greedy(matroid, weights, -1))),
            }
        })
    }

    fn bound(method: &str) -> Bound {
        match method.parse().unwrap_or_default() {
            BasisMethod::Greedy => Bound { text: "n log n", formula: |s| s.n * log(s.n) },
            BasisMethod::Subspace => bounds::SORTING_SETS,
        }
    }

    fn scale(&self, weights: &Weights, bases: &Self::Solution) -> Scale {
        let scale = Scale::of_weights(weights);
        match self {
            Self::Lightest { .. } => {
                Scale { ln_results: ln_binomial(self.elements(), bases[0].len()), ..scale }
            }
            Self::Sorted { .. } => scale,
        }
    }

    fn figures(&self, weights: &Weights, bases: &Self::Solution) -> Figures {
        Figures::of_sum(weights, &bases[0])
    }
}

/// The weight of a lightest basis, or with a `sign` of −1 that of a heaviest.
fn greedy(matroid: &dyn Matroid, weights: &Weights, sign: i128) -> i128 {
    let mut order: Vec<Element> = (0..matroid.elements() as Element).collect();
    order.sort_by_key(|&element| sign * weights.scaled()[element as usize]);
    let mut basis = Vec::new();
    for element in order {
        let place = basis.partition_point(|&member| member < element);
        basis.insert(place, element);
        if !matroid.is_independent(&basis) {
            basis.remove(place);
        }
    }
    reference::total(weights, &basis)
}
