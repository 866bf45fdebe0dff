//! Every back end against plain elimination, and the polynomial against enumeration.

use cmpopt_kernels::Backend;
use cmpopt_kernels::modular::{CauchyBinet, Determinants, Prime};
use fastrand::Rng;

fn largest_prime() -> Prime {
    (0..Prime::LIMIT).rev().find_map(Prime::new).unwrap()
}

#[test]
fn scalar_arithmetic_and_primality() {
    let prime = largest_prime();
    let mut rng = Rng::with_seed(1);
    let p = prime.get();
    for _ in 0..100_000 {
        let [a, b] = [(); 2].map(|()| if rng.bool() { rng.u64(..p) } else { p - rng.u64(1..99) });
        assert_eq!(u128::from(prime.mul(a, b)), u128::from(a) * u128::from(b) % u128::from(p));
        assert_eq!(prime.mul(a, prime.inverse(a)), 1);
    }
    for n in 0..3000 {
        assert_eq!(Prime::new(n).is_some(), n > 1 && (2..n).all(|divisor| n % divisor != 0));
    }
    assert_eq!(
        Prime::new(341_550_071_728_321),
        None,
        "a strong pseudoprime to the first seven bases"
    );
    assert_eq!(prime.determinant(3, &[0, 2, 1, 3, 1, 4, 1, 5, 9]), p - 32);
}

#[test]
fn lanes_match_plain_elimination() {
    let mut rng = Rng::with_seed(2);
    for prime in
        [2, 3, 7, 65_537].map(|p| Prime::new(p).unwrap()).into_iter().chain([largest_prime()])
    {
        let p = prime.get();
        for size in [1, 2, 6, 7, 8, 14, 15, 16, 33] {
            // Residues beside half the prime and beside the prime are the extremes for the lanes.
            let entry = |at: usize| match at / (size * size) % 5 {
                0 => rng.u64(..p),
                1 => p / 2 + rng.u64(..2).min(p - 2),
                2 => p - 1 - rng.u64(..2),
                3 => rng.u64(..2),
                _ if at > 20 * size * size => rng.u64(..),
                _ => rng.u64(..p),
            };
            let entries: Vec<u64> = (0..27 * size * size).map(entry).collect();
            let expected: Vec<u64> =
                entries.chunks(size * size).map(|matrix| prime.determinant(size, matrix)).collect();
            for &backend in Backend::available() {
                assert_eq!(
                    Determinants::new(prime, size).backend(backend).of(&entries),
                    expected,
                    "{backend}, {size} modulo {p}"
                );
            }
        }
    }
}

#[test]
fn the_polynomial_sums_over_all_bases() {
    let mut rng = Rng::with_seed(3);
    for case in 0..400 {
        let n = rng.usize(..10);
        let period = [1, 2, 3, 5, 8, 13, 101][case % 7];
        let rank = rng.usize(..=n);
        let start = if case % 2 == 0 { 0 } else { Prime::LIMIT - (1 << 20) };
        let prime = Prime::with_roots(period as u64, start).unwrap();
        let columns: Vec<Vec<u64>> =
            (0..n).map(|_| (0..rank).map(|_| rng.u64(..3)).collect()).collect();
        let [multipliers, costs] =
            [prime.get(), 1000].map(|end| (0..n).map(|_| rng.u64(..end)).collect::<Vec<_>>());

        let mut expected = vec![0; period];
        for mask in (0..1u32 << n).filter(|mask| mask.count_ones() as usize == rank) {
            let basis = || (0..n).filter(move |at| mask >> at & 1 == 1);
            let minor = prime
                .determinant(rank, &basis().flat_map(|at| columns[at].clone()).collect::<Vec<_>>());
            let sum = &mut expected[basis().map(|at| costs[at] as usize).sum::<usize>() % period];
            *sum = prime.add(
                *sum,
                basis().fold(prime.mul(minor, minor), |term, at| prime.mul(term, multipliers[at])),
            );
        }
        for &backend in Backend::available() {
            let polynomial =
                CauchyBinet::new(prime, period, rank, &columns).unwrap().backend(backend);
            assert_eq!(
                polynomial.coefficients(&multipliers, &costs),
                expected,
                "{backend}, case {case}"
            );
            assert_eq!(
                polynomial.coefficient(&multipliers, &costs, case as u64),
                expected[case % period]
            );
        }
    }
}

/// Too many bases to list, so the polynomial is checked by its value at a root of unity.
#[test]
fn large_polynomials_match_plain_determinants() {
    let mut rng = Rng::with_seed(4);
    // Ranks past one panel and two, periods around a transform's length, and a very long sum.
    for (rank, n, period) in [(8, 20, 1031), (16, 40, 64), (23, 30, 65), (2, 8500, 3), (3, 5, 5000)]
    {
        for start in [0, Prime::LIMIT - (1 << 24)] {
            let prime = Prime::with_roots(period, start).unwrap();
            let mut residues = |count| (0..count).map(|_| rng.u64(..prime.get())).collect();
            let columns: Vec<Vec<u64>> = (0..n).map(|_| residues(rank)).collect();
            let multipliers = residues(n);
            let costs = residues(n);

            let root = prime.root_of_unity(period).unwrap();
            let mut matrix = vec![0; rank * rank];
            for (at, column) in columns.iter().enumerate() {
                let weight = prime.mul(multipliers[at], prime.pow(root, costs[at]));
                for (place, entry) in matrix.iter_mut().enumerate() {
                    let product = prime.mul(column[place / rank], column[place % rank]);
                    *entry = prime.add(*entry, prime.mul(weight, product));
                }
            }

            let polynomial = CauchyBinet::new(prime, period as usize, rank, &columns).unwrap();
            let on =
                |backend| polynomial.clone().backend(backend).coefficients(&multipliers, &costs);
            let portable = on(Backend::PORTABLE);
            let value =
                portable.iter().rfold(0, |sum, &term| prime.add(prime.mul(sum, root), term));
            assert_eq!(value, prime.determinant(rank, &matrix), "rank {rank}, period {period}");
            for &backend in Backend::available() {
                assert!(on(backend) == portable, "{backend}, rank {rank}, period {period}");
            }
        }
    }
}

/// Each basis is the first column and one other, whose terms all add to one entry.
#[test]
fn a_long_sum_of_sparse_columns() {
    let prime = Prime::with_roots(3, Prime::LIMIT - (1 << 20)).unwrap();
    let mut rng = Rng::with_seed(5);
    let mut columns = vec![vec![1, 0]; 9000];
    columns[0] = vec![0, 1];
    let mut multipliers: Vec<u64> = columns.iter().map(|_| rng.u64(..prime.get())).collect();
    multipliers[0] = 1;
    let costs: Vec<u64> = (0..).take(columns.len()).collect();
    let mut expected = vec![0; 3];
    for (at, &multiplier) in multipliers.iter().enumerate().skip(1) {
        expected[at % 3] = prime.add(expected[at % 3], multiplier);
    }
    for &backend in Backend::available() {
        let polynomial = CauchyBinet::new(prime, 3, 2, &columns).unwrap().backend(backend);
        assert_eq!(polynomial.coefficients(&multipliers, &costs), expected, "{backend}");
    }
}
