//! Random weights, points and matrices.

use fastrand::Rng;

use super::spec::Spec;
use crate::{InputError, Weights};

pub(super) const FAMILIES: [(&str, &[&str]); 3] = [
    ("values", &["n", "bound"]),
    ("boolean", &["n", "dimension"]),
    ("columns", &["n", "rank", "bound"]),
];
/// The most numbers that one instance may hold.
const MAX_NUMBERS: u64 = 100_000_000;

/// Vectors with a weight for each.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Weighted<T> {
    /// The length of each vector.
    pub dimension: usize,
    /// The vectors.
    pub vectors: Vec<T>,
    /// Their weights.
    pub weights: Weights,
}

fn with_spec<T>(
    spec: &str,
    seed: u64,
    family: (&str, &[&str]),
    build: impl FnOnce(&Spec<'_>, &mut Rng) -> Result<T, InputError>,
) -> Result<T, InputError> {
    Spec::parse(spec, &[(family.0, family.1.to_vec())])
        .and_then(|spec| build(&spec, &mut spec.rng(seed)?))
        .map_err(|error| error.within(spec))
}

fn bounded(spec: &Spec<'_>, count: u64, rng: &mut Rng) -> Result<Weights, InputError> {
    let bound = spec.whole("bound", 0..=1 << 50)? as i64;
    Ok((0..count).map(|_| rng.i64(-bound..=bound)).collect())
}

/// A standard normal number, by the Box-Muller transform.
///
/// Stored studies name their instances by specification and seed, so this stream can never change.
/// That rules out a crate's sampler.
#[doc(hidden)]
pub fn normal(rng: &mut Rng) -> f64 {
    let radius = libm::sqrt(-2.0 * libm::log1p(-rng.f64()));
    radius * libm::cos(std::f64::consts::TAU * rng.f64())
}

/// `values:n=N,bound=B`: N whole numbers, drawn evenly from −B to B.
pub fn values(spec: &str, seed: u64) -> Result<Weights, InputError> {
    with_spec(spec, seed, FAMILIES[0], |spec, rng| {
        bounded(spec, spec.whole("n", 0..=MAX_NUMBERS)?, rng)
    })
}

/// `boolean:n=N,dimension=D`: N random bit masks of up to 64 bits, each weighing the sum of its
/// bits' hidden weights, which are normal.
pub fn boolean_points(spec: &str, seed: u64) -> Result<Weighted<u64>, InputError> {
    with_spec(spec, seed, FAMILIES[1], |spec, rng| {
        let dimension = spec.whole("dimension", 1..=64)? as usize;
        let hidden: Vec<i64> = (0..dimension).map(|_| (normal(rng) * 1e12) as i64).collect();
        let vectors: Vec<u64> = (0..spec.whole("n", 1..=MAX_NUMBERS)?)
            .map(|_| rng.u64(..) >> (64 - dimension))
            .collect();
        let cost = |mask: &u64| {
            hidden
                .iter()
                .enumerate()
                .filter(|(bit, _)| mask >> bit & 1 == 1)
                .map(|(_, weight)| weight)
                .sum::<i64>()
        };
        Ok(Weighted { dimension, weights: vectors.iter().map(cost).collect(), vectors })
    })
}

/// `columns:n=N,rank=K,bound=B`: N columns of K entries from −1, 0 and 1, with weights from −B
/// to B.
pub fn columns(spec: &str, seed: u64) -> Result<Weighted<Vec<i8>>, InputError> {
    with_spec(spec, seed, FAMILIES[2], |spec, rng| {
        let count = spec.whole("n", 1..=MAX_NUMBERS)?;
        let dimension = spec.whole("rank", 0..=MAX_NUMBERS / count)? as usize;
        let vectors =
            (0..count).map(|_| (0..dimension).map(|_| rng.i8(-1..=1)).collect()).collect();
        Ok(Weighted { dimension, vectors, weights: bounded(spec, count, rng)? })
    })
}
