//! Testing whether a judge is as linear as a certificate assumes.

use ahash::AHashSet;
use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Failure, Objective, Oracle};
use fastrand::Rng;

use crate::knowledge::{Direction, Fact, implied, listed};
use crate::{Answer, Certificate, Points};

/// How many random pairs are tried for each question wanted.
const ATTEMPTS: usize = 50;

/// What an audit found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Audit {
    /// The questions asked: fewer than wanted only if few pairs are implied.
    pub asked: u64,
    /// The answers that no linear objective could give after those in the certificate.
    pub violations: Vec<Answer>,
}

/// Asks up to `questions` new questions whose answers the certificate implies. One violation
/// proves that the judge is not linear, or that a preference is false; none is only evidence.
///
/// # Examples
/// ```
/// use cmpopt_conic::{Points, audit, choose};
///
/// let points = Points::integer(1, 0..20)?;
/// let judge = || cmpopt_core::from_fn(|a, b| a.cmp(b));
/// let certificate = choose(&points, judge(), &Default::default())?.certificate.unwrap();
/// assert!(audit(&points, &certificate, 5, 0, judge())?.violations.is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn audit<O: Oracle>(
    points: &Points,
    certificate: &Certificate,
    questions: usize,
    seed: u64,
    oracle: O,
) -> Result<Audit, Failure<O::Error>> {
    Objective::Sums(points.elements()).require(&oracle)?;
    let mut run = Run::new(oracle);
    let located = certificate.locate(points).map_err(|error| Halt::invalid(error.to_string()));
    let (winner, facts) = located.map_err(|halt| run.fail(halt, None))?;
    let cone = implied(points, &facts, &certificate.preferences);
    let mut seen: AHashSet<_> = facts
        .iter()
        .map(|fact| (fact.better.min(fact.worse), fact.better.max(fact.worse)))
        .collect();
    let mut rng = Rng::with_seed(seed);
    let mut violations = Vec::new();
    let mut draw = || rng.u32(points.positions());
    for attempt in
        0..questions.min(points.len().saturating_mul(points.len())).saturating_mul(ATTEMPTS)
    {
        // The winner's standing is what matters most, so it is in some of the pairs.
        let a = if attempt % 4 == 0 { winner } else { draw() };
        let b = draw();
        if run.comparisons() == questions as u64 {
            break;
        }
        if a == b || !seen.insert((a.min(b), a.max(b))) {
            continue;
        }
        let known =
            cone.contains(&listed(points, &[Direction::Between(a, b), Direction::Between(b, a)]));
        if known == [false; 2] {
            continue;
        }
        let fact = Fact::ask(&mut run, points, a, b)
            .map_err(|halt| run.fail(halt, Some(vec![certificate.winner])))?;
        // A preference allows a zero weight, so with one no implied order is sure to be strict.
        let strict = known[0] != known[1] && certificate.preferences.is_empty();
        if if fact.tie { strict } else { known[usize::from(fact.better == b)] } {
            violations.push(Answer {
                better: points.number(fact.better),
                worse: points.number(fact.worse),
                tie: fact.tie,
            });
        }
    }
    Ok(Audit { asked: run.comparisons(), violations })
}
