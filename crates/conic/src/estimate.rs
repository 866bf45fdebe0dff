//! What a search that allows for errors makes of the answers.

use cmpopt_core::Guarantee;

/// The estimates of a `robust` search, for options of type `S` and answers of type `A`.
///
/// They come from a model of the weights and of the judge's errors, and prove nothing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate<S, A> {
    /// The probability that the winner is the best. It is below the wanted confidence if no further
    /// question would help, or the search has reached its limit of questions, and it is at most 0.999.
    pub probability: f64,
    /// The next likeliest options, each with its probability of being the best.
    pub runners_up: Vec<(S, f64)>,
    /// The answers that may well be false, each with the probability that it is.
    pub doubted: Vec<(A, f64)>,
}

impl<S, A> Estimate<S, A> {
    /// What a search that ends with this `estimate` promises.
    pub fn guarantee(estimate: Option<&Self>) -> Guarantee {
        estimate.map_or(Guarantee::Unproved, |estimate| Guarantee::Probable(estimate.probability))
    }

    /// The same with other names for options and answers.
    pub fn map<T, B>(self, option: impl Fn(S) -> T, answer: impl Fn(A) -> B) -> Estimate<T, B> {
        Estimate {
            probability: self.probability,
            runners_up: self.runners_up.into_iter().map(|(each, p)| (option(each), p)).collect(),
            doubted: self.doubted.into_iter().map(|(each, p)| (answer(each), p)).collect(),
        }
    }
}
