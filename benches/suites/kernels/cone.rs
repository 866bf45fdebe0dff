//! Cone membership. Throughput is in points, or for a growing cone in the table's rows.

use std::sync::LazyLock;

use cmpopt::instances::generate::normal;
use cmpopt::kernels::Backend;
use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt_benches::tables::ConeCalls;

use crate::harness::{Case, Suite, thread_counts};

pub fn run(suite: &mut Suite) {
    let best = Backend::best();
    for (d, count) in [(8, 100_000), (32, 4000), (64, 500)] {
        for &backend in Backend::available() {
            batch(suite.case("cone/batch", &format!("{backend}/{d}"), count), d, count, backend);
        }
    }
    for threads in thread_counts() {
        batch(suite.case("cone/batch", "16", 50_000).threads(threads), 16, 50_000, best);
    }
    for (rows, rest) in [(500, "8 1000"), (500, "16 2"), (500, "32 2 pairs")] {
        let workload = format!("random {rows} {rest}");
        let calls = LazyLock::new(|| ConeCalls::record(&workload));
        let exact = LazyLock::new(|| calls.replay(best, |cone, rows| cone.contains_exactly(rows)));
        for &backend in Backend::available() {
            suite.case("cone/growing", &format!("{backend}/{workload}"), rows).time(
                || calls.replay(backend, |cone, rows| cone.contains(rows)),
                |verdicts| assert_eq!(verdicts, *exact),
            );
        }
    }
}

fn batch(case: Case<'_>, d: usize, count: usize, backend: Backend) {
    let input = LazyLock::new(|| near_the_border(d, count));
    let cone = || Cone::with_backend(&Rows::new(d, &input.0).unwrap(), backend);
    let points = |count: usize| Rows::new(d, &input.1[..count * d]).unwrap();
    // Exact arithmetic takes about a second for a point of 64 dimensions.
    let checked = 256 / d;
    case.time(
        || cone().contains(&points(count)),
        |inside| assert_eq!(inside[..checked], cone().contains_exactly(&points(checked))),
    );
}

/// 4d generators on one side of a plane, and sparse combinations of them. Every other one has noise
/// added, which puts many just outside.
fn near_the_border(d: usize, count: usize) -> (Vec<f64>, Vec<f64>) {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut generators = Vec::from_iter((0..4 * d * d).map(|_| normal(&mut rng)));
    for generator in generators.chunks_mut(d) {
        generator[0] = generator[0].abs();
    }
    let mut points = Vec::new();
    for noise in [0.0, 1.0].into_iter().cycle().take(count) {
        let mut point = Vec::from_iter((0..d).map(|_| noise * normal(&mut rng)));
        for generator in generators.chunks(d) {
            let coefficient = rng.f64().powi(8) * 8.0 / d as f64;
            for (sum, entry) in point.iter_mut().zip(generator) {
                *sum += coefficient * entry;
            }
        }
        points.extend(point);
    }
    (generators, points)
}
