//! What the end-to-end tests share.

pub mod judges;
mod knapsack;

use std::cell::Cell;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::path::PathBuf;

use cmpopt::instances::Weights;
use cmpopt::instances::matrix::{Costs, Matrix, MatrixOptions};
use cmpopt::instances::{Decimal, InputError, Text};
use cmpopt::kernels::smith::IntMatrix;
use cmpopt::oracle::{Batched, Checked, Feasible, Question, check_views};
use cmpopt::{Error, Oracle};
use serde_json::Value;

pub use knapsack::Knapsack;

/// A file of the public test data, which lies beside the checkout in `shared`.
///
/// A test that needs it is marked as ignored, so that its absence shows in the count. `make test`
/// includes those tests where the folder is present.
pub fn shared(path: &str) -> PathBuf {
    let file = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(path);
    assert!(file.exists(), "{path} is not in ../shared");
    file
}

/// The known answers of one kind, each with the path of its file.
pub fn answers(kind: &str) -> Vec<(PathBuf, Value)> {
    let path = shared("data/answers.json");
    let rows: Vec<Value> = serde_json::from_slice(&std::fs::read(&path).unwrap()).unwrap();
    let rows = rows.into_iter().filter(|row| row["kind"] == kind);
    let rows: Vec<_> =
        rows.map(|row| (path.with_file_name(row["file"].as_str().unwrap()), row)).collect();
    assert!(!rows.is_empty(), "no answers of kind {kind}");
    rows
}

thread_local! {
    static WIDTH: Cell<usize> = const { Cell::new(1) };
}

/// Runs `test` with the judges of [`strict`] and [`liar`] at each of three batch widths.
pub fn at_each_width(test: impl Fn()) {
    for width in [1, 3, 64] {
        WIDTH.set(width);
        test();
    }
    WIDTH.set(1);
}

/// The batch width of a seeded case: 1, 3 or 64. It changes more slowly than most choices by seed.
pub fn width(seed: u64) -> usize {
    [1, 3, 64][seed as usize / 7 % 3]
}

/// `oracle` at the [`width`] of `seed`.
pub fn wide<O>(oracle: O, seed: u64) -> Batched<O> {
    Batched::new(oracle, width(seed))
}

/// Wraps `oracle` so that every question must be feasible, with all of its views in agreement.
pub fn strict<O: Oracle>(
    oracle: O,
    size: usize,
    family: impl Feasible,
) -> impl Oracle<Error = O::Error> {
    Checked::new(Batched::new(Views { oracle, size }, WIDTH.get()), family)
}

struct Views<O> {
    oracle: O,
    size: usize,
}

impl<O: Oracle> Oracle for Views<O> {
    type Error = O::Error;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<O::Error>> {
        assert_eq!(check_views(question, self.size), Ok(()));
        self.oracle.ask(question)
    }
}

/// A judge that ignores the question. Seeds cycle through fair, biased and constant answers.
pub fn liar(seed: u64) -> impl Oracle<Error = Infallible> {
    use Ordering::{Equal, Greater, Less};
    let repertoires: [&[Ordering]; 8] = [
        &[Less, Equal, Greater],
        &[Less, Greater],
        &[Less, Less, Less, Less, Equal, Greater],
        &[Less, Equal, Greater, Greater, Greater, Greater],
        &[Less, Equal, Equal, Equal, Equal, Greater],
        &[Less],
        &[Equal],
        &[Greater],
    ];
    let answers = repertoires[seed as usize % 8];
    let mut rng = fastrand::Rng::with_seed(seed);
    Batched::new(cmpopt::from_fn(move |_, _| answers[rng.usize(..answers.len())]), WIDTH.get())
}

/// The members of a bit mask.
pub fn members(mask: u64) -> Vec<u32> {
    (0..64).filter(|bit| mask >> bit & 1 == 1).collect()
}

/// A random simple graph of a few clusters of different densities, thinly joined.
pub fn clustered_graph(n: u32, rng: &mut fastrand::Rng) -> Vec<[u32; 2]> {
    let densities: Vec<f64> = (0..rng.usize(1..=5)).map(|_| 1.0 - rng.f64() * rng.f64()).collect();
    let cluster: Vec<usize> = (0..n).map(|_| rng.usize(..densities.len())).collect();
    let between = rng.f64().powi(2) * 3.0 / f64::from(n);
    let chance = |u: u32, v: u32| {
        let a = cluster[u as usize];
        let b = cluster[v as usize];
        if a == b { densities[a] } else { between }
    };
    let pairs = (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v]));
    pairs.filter(|&[u, v]| rng.f64() < chance(u, v)).collect()
}

/// Every set of `n` elements that is in `family`.
pub fn family(n: usize, family: &dyn Feasible) -> Vec<Vec<u32>> {
    (0..1 << n).map(members).filter(|set| family.check(set).is_ok()).collect()
}

/// Integer weights of both signs. Depending on the draw they all tie, often tie or never do.
pub fn small_weights(n: usize, rng: &mut fastrand::Rng) -> Weights {
    let bound = [0, 1, 3, 3, 10, 1 << 40][rng.usize(..6)];
    (0..n).map(|_| rng.i64(-bound..=bound)).collect()
}

/// The total of integer weights.
#[inline]
pub fn total(weights: &Weights, elements: &[u32]) -> i128 {
    elements.iter().map(|&element| weights.scaled()[element as usize]).sum()
}

/// A matrix of `columns` columns that tends to have loops, parallel columns and dependent rows.
pub fn small_matrix(columns: usize, rng: &mut fastrand::Rng) -> IntMatrix {
    let rows = (0..rng.usize(..6))
        .map(|_| (0..columns).map(|_| [0, 0, 0, 1, -1, 2][rng.usize(..6)]).collect::<Vec<_>>());
    IntMatrix::from_rows(columns, rows).unwrap()
}

/// Every cost of the matrix in `text`, row by row.
pub fn costs(text: &Text) -> Result<Vec<Decimal>, InputError> {
    let matrix = Matrix::read(text, &MatrixOptions::default().costs(true))?;
    Costs::new(&matrix, &Default::default())?.list()
}
