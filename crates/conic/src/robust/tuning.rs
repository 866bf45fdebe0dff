//! The constants of the search by a model.

/// How large a judge's residuals are, in standard deviations of cost.
#[derive(Clone, Copy)]
pub(super) struct Roughness {
    /// Everywhere.
    pub blur: f64,
    /// For each unit of distance from the leader. A cost of the wrong shape can still fit well near one option.
    pub drift: f64,
}

/// Each size of residuals, with its prior probability.
pub(super) const ROUGHNESSES: [(Roughness, f64); 6] = [
    (Roughness { blur: 0.001, drift: 0.0 }, 0.35),
    (Roughness { blur: 0.05, drift: 0.0 }, 0.15),
    (Roughness { blur: 0.2, drift: 0.0 }, 0.2),
    (Roughness { blur: 0.6, drift: 0.0 }, 0.05),
    (Roughness { blur: 0.01, drift: 0.12 }, 0.15),
    (Roughness { blur: 0.03, drift: 0.4 }, 0.1),
];
/// The prior odds of a linear cost, of one with squares, and of one with products of two columns too.
pub(super) const ODDS_OF_SHAPES: [f64; 3] = [1.0, 0.5, 0.25];
/// The prior odds that the columns say nothing of the costs.
pub(super) const ODDS_OF_UNRELATED: f64 = 0.3;
/// The most questions that serve only to tell whether they do, and how many options those are chosen among.
pub(super) const MOST_TESTS: usize = 8;
pub(super) const TESTED: usize = 48;
/// An explanation with less credit takes in new answers, but its earlier ones are not fitted again.
pub(super) const LEAST_CREDIT: f64 = 1e-6;
/// How often each duel is fitted again after a round.
pub(super) const SWEEPS: usize = 2;
/// About how many products those fits may take.
pub(super) const REFIT_PRODUCTS: usize = 60_000_000;

/// How many judges are drawn from the posterior before a question.
pub(super) const SAMPLES: usize = 640;
/// How many of the likeliest winners a question may be about, and how many other options.
pub(super) const FAVOURITES: usize = 16;
pub(super) const OUTSIDERS: usize = 8;
/// A question is worth an answer if it says this many bits about the winner, times the allowed doubt.
pub(super) const LEAST_INFORMATION: f64 = 0.2;
/// How many bits a question is worth more for each match that it spares the play-off.
pub(super) const BITS_A_MATCH: f64 = 0.2;
/// The share of the allowed doubt at which the search stops. To stop at the first estimate that is high enough would
/// favour the lucky ones.
pub(super) const SHARE_OF_DOUBT: f64 = 0.7;
/// The squared distance from the leader beyond which an option's residual is no likelier to make it win.
pub(super) const REACH: f64 = 1.0;

/// The leader must beat so many rivals in a row, and one more for every so many questions that it took to find.
pub(super) const LEAST_RIVALS: usize = 3;
pub(super) const QUESTIONS_A_RIVAL: usize = 4;
