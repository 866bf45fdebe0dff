//! Cauchy-Binet polynomials, by rank and period. Throughput is in coefficients.

use cmpopt::kernels::Backend;
use cmpopt::kernels::modular::CauchyBinet;
use cmpopt_benches::matrices::Polynomial;

use crate::harness::{Case, Suite, thread_counts};

pub fn run(suite: &mut Suite) {
    for (rank, period) in [(8, 101), (8, 100_003), (32, 1009), (64, 101)] {
        for &backend in Backend::available() {
            let case = suite.case("cauchy-binet", &format!("{backend}/{rank}/{period}"), period);
            coefficients(case, rank, period, backend);
        }
    }
    for threads in thread_counts() {
        let case = suite.case("cauchy-binet", "16/10007", 10_007).threads(threads);
        coefficients(case, 16, 10_007, Backend::best());
    }
}

fn coefficients(case: Case<'_>, rank: usize, period: usize, backend: Backend) {
    let Polynomial { prime, columns, multipliers, costs } = Polynomial::random(rank, period);
    let kernel = || CauchyBinet::new(prime, period, rank, &columns).unwrap();
    let check = |found: Vec<u64>| {
        // At x = 1 the polynomial is det(A diag(y) Aᵀ).
        let p = u128::from(prime.get());
        let entry = |at: usize| {
            let term = |(column, &y): (&Vec<u64>, &u64)| {
                let product = u128::from(column[at / rank]) * u128::from(column[at % rank]);
                product % p * u128::from(y)
            };
            (columns.iter().zip(&multipliers).map(term).sum::<u128>() % p) as u64
        };
        let at_one = prime.determinant(rank, &Vec::from_iter((0..rank * rank).map(entry)));
        assert_eq!(found.iter().copied().map(u128::from).sum::<u128>() % p, u128::from(at_one));
        assert_eq!(found[1], kernel().coefficient(&multipliers, &costs, 1));
    };
    case.time(|| kernel().backend(backend).coefficients(&multipliers, &costs), check);
}
