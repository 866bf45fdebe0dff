//! What a description tells studies and benchmarks.

pub(crate) mod bounds;
mod recipe;
pub mod reference;
mod truth;

pub use bounds::{Bound, Scale};
pub use recipe::{Input, Recipe, Setting};
pub use truth::{SimpleGraph, TargetedWeights, Truth};

use cmpopt::Element;
use cmpopt::instances::Weights;

use crate::{Problem, Refusal, Solved};

/// A problem that a profile can name.
pub trait Studied: Problem + Send + Sized + 'static {
    /// Its name in a profile.
    const NAME: &'static str;
    /// What its instances are made from.
    const INPUT: Input;
    /// The keys of a profile that are its own.
    const SETTINGS: &'static [Setting] = &[];
    /// The method whose knowledge and bound an outside solver gets, if one can solve it.
    const STAND_IN: Option<&'static str> = None;

    /// An instance's hidden part.
    type Truth: Truth;

    /// The names of its methods, the default first.
    fn methods() -> Vec<String> {
        vec!["default".into()]
    }

    /// Generates or reads an instance.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, Self::Truth), Refusal>;

    /// Refuses a solution that shows the instance to be of no use to a study.
    fn accept(_: &Self::Solution) -> Result<(), &'static str> {
        Ok(())
    }

    /// Holds a result against a reference that sees the truth, and says what is wrong with it.
    fn verify(&self, truth: &Self::Truth, found: &Solved<Self::Solution>) -> Result<(), String>;

    /// The paper's bound on the comparisons of one of the [`methods`](Self::methods).
    fn bound(method: &str) -> Bound;

    /// False for a method that has no proved bound. Its [`bound`](Self::bound) is then the growth that was measured.
    fn is_bound_the_papers(_method: &str) -> bool {
        true
    }

    /// The figures that go into the bounds.
    fn scale(&self, truth: &Self::Truth, solution: &Self::Solution) -> Scale;

    /// What a study records of a solution.
    fn figures(&self, truth: &Self::Truth, solution: &Self::Solution) -> Figures;
}

/// A solution in two numbers.
pub struct Figures {
    /// Its cost in decimals, if it has one.
    pub value: Option<String>,
    /// How many elements it has. For a cut those are the vertices of the smaller side, and for a sorting the classes.
    pub size: usize,
}

impl Figures {
    pub(crate) fn of_count(size: usize) -> Self {
        Self { value: None, size }
    }

    pub(crate) fn of_sum(weights: &Weights, set: &[Element]) -> Self {
        Self { value: Some(weights.total(set).to_string()), size: set.len() }
    }

    pub(crate) fn of_cut(vertices: usize, side: &[Element], value: impl ToString) -> Self {
        Self { value: Some(value.to_string()), size: side.len().min(vertices - side.len()) }
    }
}

/// The names of `M`'s methods.
pub(crate) fn names<M: cmpopt::oracle::driver::Method>() -> Vec<String> {
    M::all().map(|method| method.name().into()).collect()
}

/// Passes if the solver and the reference agree.
pub(crate) fn agree<T: PartialEq + std::fmt::Debug>(found: T, expected: T) -> Result<(), String> {
    require(
        found == expected,
        &format!("the solver found {found:?}, and the reference {expected:?}"),
    )
}

/// Fails with `fault` unless `holds`.
pub(crate) fn require(holds: bool, fault: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault.into()) }
}
