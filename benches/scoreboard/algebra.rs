//! The Smith and determinant kernels.

use cmpopt::instances::matrix::Matrix;
use cmpopt::kernels::Backend;
use cmpopt::kernels::modular::Determinants;
use cmpopt::kernels::rug::Integer;
use cmpopt::kernels::smith::{IntMatrix, NullSpace, decompose, invariant_factors};
use cmpopt_benches::{composite_matrix, residue_matrices, ternary_matrix};
use serde_json::json;

use crate::board::Target::{AtLeast, Report};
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

/// A random matrix's factors, whose product is checked against FLINT's determinant.
fn dense_smith(size: usize) {
    let mut rng = fastrand::Rng::with_seed(0);
    let rows: Vec<Vec<i8>> =
        (0..size).map(|_| (0..size).map(|_| rng.i8(-9..=9)).collect()).collect();
    let flint = peer(&PEERS, |out| write!(out, "{}", json!({ "square": rows })));
    let a = IntMatrix::from_rows(size, rows).unwrap();
    let (factors, ours) = time_on(1, 3, || invariant_factors(&a));
    assert_eq!(factors.len(), size);
    assert_eq!(flint["answer"], factors.iter().product::<Integer>().to_string());
    let theirs = seconds(flint["seconds"].as_f64().unwrap());
    row(
        format!("dense {size} × {size} within ±9, factors: seconds"),
        Report,
        ours,
        format!("their product is FLINT's determinant, which takes {theirs}"),
    );
}

pub fn smith() {
    race_smith("ternary 200 × 240", &ternary_matrix(200, 240));
    race_smith("ternary 150 × 150", &ternary_matrix(150, 150));
    race_smith("many factors, 100 × 100", &composite_matrix(100));
    dense_smith(400);
    dense_smith(800);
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
