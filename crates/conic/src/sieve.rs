//! Iterative sieving: sort a sample, and discard what its envelope shows to be no better.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::Classes;
use cmpopt_kernels::cone::{Cone, Rows, Vectors};
use fastrand::Rng;

use crate::knowledge::{Fact, above, drop_where, generators, implied, listed};
use crate::{ChooseOptions, Points, Preference};

/// How many points have their distances worked out at a time.
const CHUNK: usize = 1 << 16;

pub(crate) fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Vec<Fact>, Halt> {
    let mut rng = Rng::with_seed(options.seed);
    let mut conic_dimension = options.conic_dimension.unwrap_or(points.dimension() + 1).max(1);
    let (mut rest, mut facts): (Vec<u32>, _) = (points.positions().skip(1).collect(), Vec::new());
    while rest.len() > conic_dimension.saturating_mul(2) {
        let before = rest.len();
        let chance = 2.0 * conic_dimension as f64 / rest.len() as f64;
        // The leader is in every sample, so leaders only improve and epsilons do not add up.
        let mut sample = vec![*leader];
        sample.extend(rest.extract_if(.., |_| rng.f64() < chance));
        if sample.len() == 1 {
            continue;
        }
        let chain = sort(oracle, points, &sample, leader)?;
        let verdicts = match options.epsilon {
            None => implied(points, &chain, &options.preferences)
                .contains(&above(points, &rest, *leader)),
            Some(epsilon) => {
                nearly_implied(points, &chain, &options.preferences, &rest, *leader, epsilon)?
            }
        };
        drop_where(&mut rest, verdicts);
        facts.extend(chain);
        if options.conic_dimension.is_none() && 2 * rest.len() > before {
            conic_dimension *= 2;
        }
    }
    for other in rest {
        let fact = Fact::ask(oracle, points, *leader, other)?;
        *leader = fact.better;
        facts.push(fact);
    }
    Ok(facts)
}

/// Sorts `sample`, and returns the answers that span its envelope.
fn sort(
    oracle: &mut dyn Ask,
    points: &Points,
    sample: &[u32],
    leader: &mut u32,
) -> Result<Vec<Fact>, Halt> {
    let mut classes = Classes::default();
    for &point in sample {
        classes.insert(point, |&other| {
            oracle.ask(&cmpopt_core::Pair::new(&[points.number(point)], &[points.number(other)]))
        })?;
        *leader = classes.as_slice()[0][0];
    }
    let classes = classes.as_slice();
    let steps =
        classes.windows(2).map(|pair| Fact { better: pair[0][0], worse: pair[1][0], tie: false });
    let ties = classes.iter().flat_map(|class| {
        class[1..].iter().map(|&worse| Fact { better: class[0], worse, tie: true })
    });
    Ok(steps.chain(ties).collect())
}

/// Whether each of `others` is within `epsilon` of the envelope, in the points' own units.
fn nearly_implied(
    points: &Points,
    chain: &[Fact],
    preferences: &[Preference],
    others: &[u32],
    leader: u32,
    epsilon: f64,
) -> Result<Vec<bool>, Halt> {
    let d = points.dimension();
    let units: Vec<f64> =
        points.exponents().iter().map(|&power| libm::exp10(power.into())).collect();
    let in_units = |vectors: &dyn Vectors| {
        let mut numbers = vec![0.0; vectors.len() * d];
        for (index, vector) in numbers.chunks_mut(d).enumerate() {
            vectors.approximate(index, vector);
            for (entry, unit) in vector.iter_mut().zip(&units) {
                *entry *= unit;
            }
        }
        numbers
    };
    let too_large =
        |_| Halt::invalid("the points are too far apart for distances in floating point");
    let cone = Cone::new(
        &Rows::new(d, &in_units(&listed(points, &generators(chain, preferences))))
            .map_err(too_large)?,
    );
    let mut verdicts = Vec::new();
    for chunk in others.chunks(CHUNK) {
        let distances = cone
            .distances(&Rows::new(d, &in_units(&above(points, chunk, leader))).map_err(too_large)?);
        verdicts.extend(distances.into_iter().map(|distance| distance < epsilon));
    }
    Ok(verdicts)
}
