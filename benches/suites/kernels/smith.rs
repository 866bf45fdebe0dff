//! Smith forms and null spaces. Throughput is in rows.

use std::sync::LazyLock;

use cmpopt::kernels::rug::Integer;
use cmpopt::kernels::smith::{
    IntMatrix, NullSpace, decompose, invariant_factors, invariant_factors_of_each,
};
use cmpopt_benches::matrices::{integer_matrix, largest_prime};

use crate::harness::{Suite, thread_counts};

pub fn run(suite: &mut Suite) {
    for (rows, workload) in [
        (25, "random 25 25 9"),
        (100, "random 100 100 9"),
        (400, "random 400 400 9"),
        (100, "composite 100"),
        (256, "hadamard 256"),
    ] {
        let matrix = LazyLock::new(|| integer_matrix(workload));
        suite
            .case("smith/factors", workload, rows)
            .time(|| invariant_factors(&matrix), |factors| check_factors(&matrix, &factors));
    }
    for (rows, workload) in [(100, "random 100 120 1"), (256, "laplacian hypercube:dimension=8")] {
        let matrix = LazyLock::new(|| integer_matrix(workload));
        suite.case("smith/decomposition", workload, rows).time(
            || decompose(&matrix),
            |form| {
                let product = form.left.multiply(&matrix).unwrap().multiply(&form.right).unwrap();
                assert_eq!(product, form.diagonal());
            },
        );
        suite.case("smith/null-space", workload, rows).time(
            || NullSpace::of(&matrix),
            |space| {
                assert_eq!(matrix.multiply(&space.basis().transpose()).unwrap().max_bits(), 0);
                let rank = invariant_factors(&matrix).len();
                assert_eq!(space.basis().rows(), matrix.columns() - rank);
            },
        );
    }
    let many = LazyLock::new(|| vec![integer_matrix("composite 30"); 32]);
    for threads in thread_counts() {
        suite
            .case("smith/each", "composite 30", 32 * 30)
            .threads(threads)
            .time(|| invariant_factors_of_each(&many), |each| check_factors(&many[31], &each[31]));
    }
}

/// Each factor of a regular matrix divides the next, and their product is its determinant.
fn check_factors(matrix: &IntMatrix, factors: &[Integer]) {
    assert_eq!(factors.len(), matrix.rows());
    assert!(factors.windows(2).all(|pair| pair[1].is_divisible(&pair[0])));
    let prime = largest_prime();
    let residue = |number: Integer| number.modulo(&prime.get().into()).to_u64().unwrap();
    let entries = Vec::from_iter((0..matrix.rows()).flat_map(|row| matrix.row(row)).map(residue));
    let determinant = prime.determinant(matrix.rows(), &entries);
    let product = residue(factors.iter().product());
    assert!(product == determinant || product + determinant == prime.get());
}
