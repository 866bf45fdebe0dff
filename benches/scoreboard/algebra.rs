//! The Smith and determinant kernels, and subspace learning.

use cmpopt::instances::Weights;
use cmpopt::instances::matrix::Matrix;
use cmpopt::instances::simulated::Linear;
use cmpopt::kernels::Backend;
use cmpopt::kernels::modular::Determinants;
use cmpopt::kernels::smith::{IntMatrix, NullSpace, decompose, invariant_factors};
use cmpopt::subspace::separators::{BasesOptions, LinearBases};
use cmpopt::subspace::{LearnMethod, LearnOptions, learn, subset_sum, sumset};
use cmpopt_benches::{bounded_weights, composite_matrix, residue_matrices, ternary_matrix};
use serde_json::json;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{PYTHON, peer, row, seconds, time, time_on, two_cores};
use crate::public;

const PEERS: [&str; 2] = [PYTHON, "benches/peers/algebra.py"];
/// As many timings as FLINT gets of a short task.
const RUNS: usize = 5;

fn race_smith(name: &str, a: &IntMatrix) {
    let (factors, smith, kernel) = (
        time(RUNS, || invariant_factors(a)),
        time(RUNS, || decompose(a)),
        time(RUNS, || NullSpace::of(a)),
    );
    assert_eq!(
        smith.0.left.multiply(a).unwrap().multiply(&smith.0.right).unwrap(),
        smith.0.diagonal()
    );
    assert!(
        smith.0.factors == factors.0 && kernel.0.basis().rows() == a.columns() - factors.0.len()
    );
    let answer: Vec<String> = factors.0.iter().map(ToString::to_string).collect();
    let rows: Vec<Vec<i64>> = (0..a.rows())
        .map(|row| a.row(row).iter().map(|entry| entry.to_i64().unwrap()).collect())
        .collect();
    for (job, ours, target) in
        [("factors", factors.1, 3.0), ("decomposition", smith.1, 2.0), ("kernel", kernel.1, 2.0)]
    {
        let peers = peer(&PEERS, |out| write!(out, "{}", json!({ "job": job, "rows": rows })));
        let [flint, pari] = ["FLINT", "PARI"].map(|name| {
            assert!(peers[name]["answer"].is_null() || peers[name]["answer"] == json!(answer));
            peers[name]["seconds"].as_f64().unwrap()
        });
        let from = format!("{}; FLINT {}, PARI {}", seconds(ours), seconds(flint), seconds(pari));
        row(
            format!("{name}, {job}: speed-up over the faster peer"),
            AtLeast(target),
            flint.min(pari) / ours,
            from,
        );
    }
}

pub fn smith() {
    race_smith("ternary 200 × 240", &ternary_matrix(200, 240));
    race_smith("ternary 150 × 150", &ternary_matrix(150, 150));
    race_smith("many factors, 100 × 100", &composite_matrix(100));
    for file in public::MATRICES {
        let Some(text) = public::open(file) else { continue };
        race_smith(file, &Matrix::read(&text).unwrap().integers().unwrap());
    }
}

pub fn determinants() {
    for size in [16, 32, 64] {
        let count = (1 << 20) / (size * size);
        let (prime, entries) = residue_matrices(size, count);
        let flint = peer(&PEERS, |out| {
            write!(out, "{}", json!({ "prime": prime.get(), "size": size, "entries": entries }))
        });
        let theirs = flint["seconds"].as_f64().unwrap() / count as f64;
        for &backend in Backend::available().iter().rev() {
            let (found, ours) =
                time_on(1, 15, || Determinants::new(prime, size).backend(backend).of(&entries));
            assert_eq!(flint["answer"], json!(found));
            let target = match backend.to_string().as_str() {
                "avx512-ifma" => AtLeast(10.0),
                "avx2" => AtLeast(4.0),
                _ => Report,
            };
            let from = format!("{} against {}", seconds(ours / count as f64), seconds(theirs));
            row(
                format!("k = {size}, {backend}: speed-up over FLINT"),
                target,
                theirs * count as f64 / ours,
                from,
            );
        }
    }
    let (prime, entries) = residue_matrices(32, 8192);
    two_cores("8,192 determinants, k = 32", 1.7, 15, || Determinants::new(prime, 32).of(&entries));
}

fn is_ascending<'a>(weights: &Weights, sets: impl Iterator<Item = &'a [u32]>) -> bool {
    sets.map(|set| weights.total(set)).is_sorted_by(|a, b| a < b)
}

pub fn subspace() {
    let inferred = LearnOptions::default();
    let asked = |seed, options: &LearnOptions| {
        let weights = bounded_weights(100, 1000, seed);
        let target = weights.total(&[3, 14, 15, 92]);
        let found = subset_sum(100, Linear::new(&weights).target(target), options).unwrap();
        assert_eq!(weights.total(found.witness.as_ref().unwrap()), target);
        found
    };
    let counts: Vec<u64> = (0..9).map(|seed| asked(seed, &inferred).comparisons).collect();
    let from = format!("the most of 9 draws; the fewest is {}", counts.iter().min().unwrap());
    row(
        "subset sum, n = 100, B = 1,000, `inferred`: comparisons",
        AtMost(4386.0),
        *counts.iter().max().unwrap() as f64,
        from,
    );
    let paper = asked(0, &inferred.clone().method(LearnMethod::Paper));
    let bound = (100 + paper.classes) * (paper.classes + 1).next_power_of_two().ilog2() as usize;
    row(
        "`paper`: comparisons / (n + C) ⌈log₂(C + 1)⌉",
        AtMost(1.0),
        paper.comparisons as f64 / bound as f64,
        format!("{} for C = {}", paper.comparisons, paper.classes),
    );

    for (n, bound) in [(30, 20), (60, 5), (60, 20), (60, 80), (120, 20)] {
        let (matrix, weights) = (ternary_matrix(n / 3, n), bounded_weights(n, bound, 0));
        let (ranking, took) = time(1, || {
            learn(
                &mut LinearBases::new(&matrix, &BasesOptions::default()),
                Linear::new(&weights),
                &inferred,
            )
            .unwrap()
        });
        assert!(is_ascending(&weights, ranking.classes()));
        let from =
            format!("{} classes, {} comparisons", ranking.classes().len(), ranking.comparisons);
        row(
            format!("all bases, rank {} on n = {n}, B = {bound}: seconds", n / 3),
            Report,
            took,
            from,
        );
    }
    for (n, bound) in [(250, 1000), (1000, 250), (1000, 1000), (1000, 4000), (4000, 1000)] {
        let weights = bounded_weights(2 * n, bound, 0);
        let (sorted, took) = time(1, || sumset([n, n], Linear::new(&weights), &inferred).unwrap());
        assert!(is_ascending(&weights, sorted.classes.iter().map(|class| &class[0][..])));
        row(
            format!("sumset, {n} by {n}, B = {bound}: seconds"),
            Report,
            took,
            format!("{} classes, {} comparisons", sorted.classes.len(), sorted.comparisons),
        );
    }
}
