//! Options, result and choice of method.

use cmpopt_core::driver::{Ask, Halt, Run};
use cmpopt_core::{Element, Failure, Guarantee, Objective, Oracle};
use serde::{Deserialize, Serialize};

use crate::knowledge::Fact;
use crate::{Answer, Certificate, Estimate, Points, ellipsoid, guided, robust, sieve};

cmpopt_core::methods! {
    /// How [`choose`] works. With k the conic dimension of N points in d dimensions:
    ChooseMethod {
        /// Asks the question that a model of the objective expects most of, and never an implied one.
        /// About 2d to 5d comparisons in practice; no such bound is proved.
        Guided = "guided": "Prove the best row, if the judge is linear and never wrong",
        /// The paper's iterative sieve: O(k log k log N) comparisons in expectation.
        Sieve = "sieve": "The paper's iterative sieve",
        /// The paper's dual ellipsoid algorithm: O(k d³ b) comparisons for coordinates of b bits.
        Ellipsoid = "ellipsoid": "The paper's dual ellipsoid algorithm",
        /// For a judge who may be wrong and need not be linear. It never fails on a contradiction and
        /// proves nothing, but stops once one point is probably the best and has lost to no other.
        Robust = "robust": "Assume neither linear costs nor perfect answers, and stop once one row is probably the best",
    }
    /// The methods that end with a certificate, the default first. That leaves out
    /// [`Robust`](Self::Robust), which proves nothing.
    ALL = &[Self::Guided, Self::Sieve, Self::Ellipsoid];
}

/// What is known of one coordinate in advance. Either way, its weight may still be zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Preference {
    /// All else equal, less of this coordinate is no worse.
    Lower(usize),
    /// All else equal, more of it is no worse.
    Higher(usize),
}

impl Preference {
    /// The coordinate that it is about.
    pub fn coordinate(self) -> usize {
        let (Self::Lower(coordinate) | Self::Higher(coordinate)) = self;
        coordinate
    }

    /// One entry of the unit vector that it says costs at least zero.
    pub(crate) fn entry(self, at: usize) -> i8 {
        i8::from(self == Self::Lower(at)) - i8::from(self == Self::Higher(at))
    }
}

cmpopt_core::options! {
    /// Options of [`choose`].
    ChooseOptions {
        /// The algorithm.
        method: ChooseMethod = ChooseMethod::Guided,
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
        /// What is known in advance. It is trusted, and the certificate lists it.
        preferences: Vec<Preference> = Vec::new(),
        /// For the sieve: accept a point whose cost exceeds the least by at most this times the
        /// Euclidean length of the weight vector.
        epsilon: Option<f64> = None,
        /// For the sieve: a bound on the conic dimension, such as those in
        /// [`envelope`](crate::envelope). Without one, it starts small and doubles as needed.
        conic_dimension: Option<usize> = None,
        /// For `robust`: stop once one point is the best with this probability.
        confidence: f64 = 0.95,
        /// For `robust`: about how often the judge gives a wrong answer at random.
        error_rate: f64 = 0.05,
    }
}

impl ChooseOptions {
    /// The sign of each of so many weights: 1, -1, or 0 for either.
    pub(crate) fn signs(&self, dimension: usize) -> Vec<i8> {
        let sign = |at| self.preferences.iter().map(|preference| preference.entry(at)).sum();
        (0..dimension).map(sign).collect()
    }
}

/// The best point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Choice {
    /// Its number.
    pub best: Element,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Exact, unless an epsilon was given or the method is `robust`.
    pub guarantee: Guarantee,
    /// The answers that prove an exact result.
    pub certificate: Option<Certificate>,
    /// What `robust` makes of the answers, unless none of them set two points apart.
    pub estimate: Option<Estimate<Element, Answer>>,
}

/// Finds the point of least cost, where cost is a hidden linear function of the coordinates.
///
/// Each side of a question holds the number of one point. See [`ChooseMethod`] for the comparisons.
/// Time: about one small linear program per point, and for the default method a pass over the points per question.
///
/// # Errors
/// [`NoSolution`](cmpopt_core::Error::NoSolution) if there are no points. If the oracle stops
/// the run, the failure carries the front-runner.
///
/// # Examples
/// ```
/// use cmpopt_conic::{ChooseOptions, Points, Preference, choose};
///
/// // A price and a delay for each offer.
/// let offers = [[9, 1], [4, 4], [1, 8]];
/// let cost = |row: &[u32]| offers[row[0] as usize][0] + offers[row[0] as usize][1];
/// let judge = cmpopt_core::from_fn(|a, b| cost(a).cmp(&cost(b)));
/// let options = ChooseOptions::default().preferences(vec![Preference::Lower(0)]);
/// assert_eq!(choose(&Points::integer(2, offers.concat())?, judge, &options)?.best, 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn choose<O: Oracle>(
    points: &Points,
    oracle: O,
    options: &ChooseOptions,
) -> Result<Choice, Failure<O::Error>> {
    Objective::Sums(points.elements()).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut leader = 0;
    let outcome =
        check(points, options).and_then(|()| solve(&mut run, points, options, &mut leader));
    let basis = outcome.map_err(|halt| {
        run.fail(halt, (!points.is_empty()).then(|| vec![points.number(leader)]))
    })?;
    let mut choice = Choice {
        best: points.number(leader),
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee: Guarantee::Exact,
        certificate: None,
        estimate: None,
    };
    match (basis, options.epsilon) {
        (Basis::Estimate(estimate), _) => {
            choice.guarantee = Estimate::guarantee(estimate.as_ref());
            choice.estimate = estimate;
        }
        (Basis::Facts(_), Some(epsilon)) => {
            choice.guarantee = Guarantee::WithinEpsilon { epsilon, failure: 0.0 };
        }
        (Basis::Facts(facts), None) => {
            choice.certificate =
                Some(Certificate::new(points, leader, &facts, &options.preferences));
        }
    }
    Ok(choice)
}

/// What a choice rests on.
enum Basis {
    Facts(Vec<Fact>),
    Estimate(Option<Estimate<Element, Answer>>),
}

fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Basis, Halt> {
    let prove = match options.method {
        ChooseMethod::Guided => guided::solve,
        ChooseMethod::Sieve => sieve::solve,
        ChooseMethod::Ellipsoid => ellipsoid::explicit::solve,
        ChooseMethod::Robust => {
            return robust::rows::solve(oracle, points, options, leader).map(Basis::Estimate);
        }
    };
    prove(oracle, points, options, leader).map(Basis::Facts)
}

fn check(points: &Points, options: &ChooseOptions) -> Result<(), Halt> {
    for (at, preference) in options.preferences.iter().enumerate() {
        let coordinate = preference.coordinate();
        if coordinate >= points.dimension() {
            return Err(Halt::invalid(format!(
                "a preference names coordinate {coordinate}, which the points lack"
            )));
        }
        if options.preferences[..at].iter().any(|other| other.coordinate() == coordinate) {
            return Err(Halt::invalid(format!("coordinate {coordinate} has two preferences")));
        }
    }
    if options.epsilon.is_some_and(|epsilon| !(epsilon > 0.0 && epsilon.is_finite())) {
        return Err(Halt::invalid("epsilon must be a positive number"));
    }
    if options.method != ChooseMethod::Sieve
        && (options.epsilon.is_some() || options.conic_dimension.is_some())
    {
        return Err(Halt::invalid(if options.epsilon.is_some() {
            "only the sieve takes an epsilon"
        } else {
            "only the sieve takes a conic dimension"
        }));
    }
    if points.is_empty() {
        return Err(Halt::no_solution("there is nothing to choose from"));
    }
    Ok(())
}
