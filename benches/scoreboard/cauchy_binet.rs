//! The Cauchy-Binet polynomial beside the same method in FLINT.

use cmpopt::kernels::Backend;
use cmpopt::kernels::modular::{CauchyBinet, Prime};
use serde_json::json;

use crate::board::Target::{AtLeast, Report};
use crate::board::{PYTHON, peer, row, seconds, time_on};

const COLUMNS_PER_ROW: usize = 3;
/// Each rank with its periods, which the peer needs to be odd primes. They stop where Python would
/// take too long to hand FLINT its matrices.
const CASES: [(usize, &[usize]); 4] = [
    (8, &[101, 1009, 10_007, 100_003]),
    (16, &[101, 1009, 10_007]),
    (32, &[101, 1009, 10_007]),
    (64, &[101, 1009]),
];
/// The period at which slower back ends get rows too.
const COMPARED_PERIOD: usize = 1009;
/// As many timings as FLINT gets of a short stage.
const RUNS: usize = 5;

pub fn polynomials() {
    for (rank, periods) in CASES {
        for &period in periods {
            race(rank, period);
        }
    }
}

fn race(rank: usize, period: usize) {
    let prime = Prime::with_roots(period as u64, Prime::LIMIT / 2).unwrap();
    let mut rng = fastrand::Rng::with_seed(0);
    let mut draw = |count, end| (0..count).map(|_| rng.u64(..end)).collect::<Vec<_>>();
    let count = COLUMNS_PER_ROW * rank;
    let columns: Vec<Vec<u64>> = (0..count).map(|_| draw(rank, prime.get())).collect();
    let multipliers = draw(count, prime.get());
    let costs = draw(count, period as u64);

    let task = json!({
        "prime": prime.get(),
        "period": period,
        "columns": columns,
        "multipliers": multipliers,
        "costs": costs,
    });
    let flint = peer(&[PYTHON, "benches/peers/algebra.py"], |out| write!(out, "{task}"));
    let theirs = flint["seconds"].as_f64().unwrap();

    let shown = |backend: &&Backend| **backend == Backend::best() || period == COMPARED_PERIOD;
    for &backend in Backend::available().iter().rev().filter(shown) {
        let (found, ours) = time_on(1, RUNS, || {
            let polynomial = CauchyBinet::new(prime, period, rank, &columns).unwrap();
            polynomial.backend(backend).coefficients(&multipliers, &costs)
        });
        assert!(flint["answer"] == json!(found), "rank {rank}, p = {period}, {backend}");
        row(
            format!("rank {rank}, p = {period}, {backend}: speed-up over FLINT"),
            if backend == Backend::best() { AtLeast(10.0) } else { Report },
            theirs / ours,
            format!("{} against {}", seconds(ours), seconds(theirs)),
        );
    }
}
