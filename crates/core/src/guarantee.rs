//! What a result promises.

use std::fmt;

/// What a result promises, provided that the oracle told the truth.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Guarantee {
    /// The result is right.
    Exact,
    /// The result is right, except with at most this probability over the seed.
    ExactExcept(f64),
    /// The result's cost is within this epsilon of the best, in the sense that its solver states.
    WithinEpsilon {
        /// The additive error.
        epsilon: f64,
        /// The probability that even this fails.
        failure: f64,
    },
    /// The result is right unless sampling was unlucky, at a rate that is measured but not proved.
    Likely,
    /// The result is within a factor 1 ± `error` of the truth.
    Approximate {
        /// The relative error.
        error: f64,
        /// The probability that even this fails, or `None` if it is measured but not proved.
        failure: Option<f64>,
    },
    /// The result is feasible, and nothing shows that it is the best.
    Unproved,
    /// Nothing is proved, but no solution beat the result at this many samples in a row of the
    /// weights that fit the answers.
    Sampled(usize),
    /// Nothing is proved. A model that allows for wrong answers gives the result this probability of
    /// being the best.
    Probable(f64),
}

impl Guarantee {
    /// Exact, except with this probability if it is not zero.
    pub fn failing_with(probability: f64) -> Self {
        if probability == 0.0 { Self::Exact } else { Self::ExactExcept(probability.min(1.0)) }
    }

    /// Exact, or certainly within this relative error if it is not zero.
    pub fn within(error: f64) -> Self {
        if error == 0.0 { Self::Exact } else { Self::Approximate { error, failure: Some(0.0) } }
    }

    /// The same promise, if some answer may have been false with this `probability`.
    #[must_use]
    pub fn doubted(self, probability: f64) -> Self {
        match self {
            Self::Exact => Self::failing_with(probability),
            Self::ExactExcept(failure) => Self::failing_with(failure + probability),
            Self::WithinEpsilon { epsilon, failure } => {
                Self::WithinEpsilon { epsilon, failure: failure + probability }
            }
            Self::Likely | Self::Unproved | Self::Sampled(_) | Self::Probable(_) => self,
            Self::Approximate { error, failure } => {
                Self::Approximate { error, failure: failure.map(|failure| failure + probability) }
            }
        }
    }
}

/// A solution that no other beats.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Optimum {
    /// Its elements, ascending.
    pub solution: Vec<crate::Element>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Where the comparisons went. It is empty for a solver that has no phases.
    pub phases: Vec<crate::Phase>,
    /// What the solver promises.
    pub guarantee: Guarantee,
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact => f.write_str("exact"),
            Self::ExactExcept(probability) => {
                write!(f, "exact except with probability {probability:.1e}")
            }
            Self::Likely => f.write_str("likely exact"),
            Self::Unproved => f.write_str("unproved"),
            Self::Sampled(samples) => {
                write!(f, "unproved, with no rival at {samples} sampled weights")
            }
            // Rounded down, and never to certainty.
            Self::Probable(probability) => {
                let percent = (probability * 100.0).floor().min(99.0);
                write!(f, "unproved, best with estimated probability {:.2}", percent / 100.0)
            }
            // Three decimals would round this to nothing.
            Self::Approximate { error, failure: Some(0.0) } if (1e-300..1e-3).contains(error) => {
                write!(f, "within relative error {error:.1e}")
            }
            Self::Approximate { error, failure: None } => {
                write!(f, "likely within relative error {error:.3}")
            }
            Self::Approximate { error, failure: Some(0.0) } => {
                write!(f, "within relative error {error:.3}")
            }
            Self::Approximate { error, failure: Some(probability) } => write!(
                f,
                "within relative error {error:.3} except with probability {probability:.1e}"
            ),
            Self::WithinEpsilon { epsilon, failure: 0.0 } => write!(f, "within epsilon {epsilon}"),
            Self::WithinEpsilon { epsilon, failure } => {
                write!(f, "within epsilon {epsilon} except with probability {failure:.1e}")
            }
        }
    }
}
