//! Determinants over a prime of 50 bits. Throughput is in matrices.

use std::sync::LazyLock;

use cmpopt::kernels::Backend;
use cmpopt::kernels::modular::Determinants;
use cmpopt_benches::matrices::{largest_prime, residues};

use crate::harness::{Case, Suite, thread_counts};

pub fn run(suite: &mut Suite) {
    for (size, count) in [(8, 4096), (32, 256), (256, 8)] {
        for &backend in Backend::available() {
            let case = suite.case("determinants", &format!("{backend}/{size}"), count);
            batch(case, size, count, backend);
        }
    }
    for threads in thread_counts() {
        batch(suite.case("determinants", "64", 256).threads(threads), 64, 256, Backend::best());
    }
}

fn batch(case: Case<'_>, size: usize, count: usize, backend: Backend) {
    let prime = largest_prime();
    let entries = LazyLock::new(|| residues(count * size * size, prime));
    let plain = || entries.chunks(size * size).map(|matrix| prime.determinant(size, matrix));
    case.time(
        || Determinants::new(prime, size).backend(backend).of(&entries),
        |found| assert_eq!(found, Vec::from_iter(plain())),
    );
}
