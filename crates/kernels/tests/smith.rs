//! The defining properties of the Smith form and the null space.
#![cfg(feature = "gmp")]

use cmpopt_kernels::smith::{
    IntMatrix, NullSpace, decompose, decompose_each, invariant_factors, invariant_factors_of_each,
};
use fastrand::Rng;
use rayon::prelude::*;
use rug::Integer;

/// The absolute determinant, by Bareiss's elimination.
fn volume(matrix: &IntMatrix) -> Integer {
    let (mut rows, mut previous): (Vec<_>, _) =
        ((0..matrix.rows()).map(|row| matrix.row(row)).collect(), Integer::from(1));
    for column in 0..matrix.columns() {
        let Some(found) = rows.iter().position(|row| row[column] != 0) else { return 0.into() };
        let pivot = rows.swap_remove(found);
        for row in &mut rows {
            *row = row
                .iter()
                .zip(&pivot)
                .map(|(own, above)| {
                    (own.clone() * &pivot[column] - above.clone() * &row[column]) / &previous
                })
                .collect();
        }
        previous = pivot[column].clone();
    }
    previous.abs()
}

fn random(rows: usize, columns: usize, mut entry: impl FnMut() -> Integer) -> IntMatrix {
    IntMatrix::from_rows(
        columns,
        (0..rows).map(|_| (0..columns).map(|_| entry()).collect::<Vec<_>>()),
    )
    .unwrap()
}

fn case(seed: u64) -> IntMatrix {
    let mut rng = Rng::with_seed(seed);
    let most = if seed % 50 < 7 { 30 } else { 8 };
    let [rows, columns, inner] = [(); 3].map(|()| rng.usize(..=most));
    match seed % 7 {
        0 => random(rows, columns, || rng.i8(-1..2).into()),
        1 => random(rows, columns, || (rng.i8(-9..9) * i8::from(rng.u8(..5) == 0)).into()),
        2 => random(rows.min(9), columns.min(9), || Integer::from(rng.i128(..)) << rng.u32(..70)),
        3 => random(rows, columns, || [0, i64::MIN, i64::MAX, 1 << 62, -6][rng.usize(..5)].into()),
        // The first prime that the kernel tries sees a lower rank here.
        4 => random(rows, columns, || (8_388_593 * rng.i64(-999..999) + 30).into()),
        _ => {
            let [a, b] = [(rows, inner), (inner, columns)]
                .map(|(m, n)| random(m, n, || rng.i8(-3..4).into()));
            let factors = (0..inner).map(|at| (at, at, [1, 2, 6, 12, 35, 1 << 20][rng.usize(..6)]));
            a.multiply(&IntMatrix::from_entries(inner, inner, factors).unwrap())
                .unwrap()
                .multiply(&b)
                .unwrap()
        }
    }
}

fn assert_is_null_space(space: &NullSpace, matrix: &IntMatrix, rank: usize) {
    assert_eq!(matrix.multiply(&space.basis().transpose()).unwrap().max_bits(), 0);
    // Factors of one say that no null vector lies between the lattice's points.
    assert_eq!(invariant_factors(space.basis()), vec![1; matrix.columns() - rank]);
}

#[test]
fn decompositions_and_null_spaces() {
    (0..2000).into_par_iter().for_each(|seed| {
        let a = case(seed);
        let smith = decompose(&a);
        assert_eq!(
            smith.left.multiply(&a).unwrap().multiply(&smith.right).unwrap(),
            smith.diagonal(),
            "seed {seed}"
        );
        assert!(volume(&smith.left) == 1 && volume(&smith.right) == 1, "seed {seed}");
        assert!(
            smith.factors.iter().all(|factor| *factor > 0)
                && smith.factors.windows(2).all(|pair| pair[1].is_divisible(&pair[0]))
        );
        assert_eq!(invariant_factors(&a), smith.factors, "seed {seed}");

        assert_is_null_space(&NullSpace::of(&a), &a, smith.factors.len());
        let mut grown = NullSpace::full(a.columns());
        assert_eq!(
            (0..a.rows()).filter(|&row| grown.add_row(a.entries(row)).unwrap()).count(),
            smith.factors.len()
        );
        assert_is_null_space(&grown, &a, smith.factors.len());
    });
}

#[test]
fn entries_stay_near_the_size_of_a_minor_and_null_vectors_far_below() {
    let mut rng = Rng::with_seed(1);
    for (rows, columns) in [(60, 80), (40, 140)] {
        let a = random(rows, columns, || rng.i8(-1..2).into());
        let smith = decompose(&a);
        let space = NullSpace::of(&a);
        assert_eq!(
            smith.left.multiply(&a).unwrap().multiply(&smith.right).unwrap(),
            smith.diagonal()
        );
        assert!(smith.left.max_bits().max(smith.right.max_bits()) < 300);
        assert_is_null_space(&space, &a, rows);
        assert!(space.basis().max_bits() <= 10, "{} bits", space.basis().max_bits());
    }
}

#[test]
fn batches_and_shapes() {
    let all: Vec<_> = (10..30).map(case).collect();
    let factors: Vec<_> = decompose_each(&all).into_iter().map(|smith| smith.factors).collect();
    assert_eq!(invariant_factors_of_each(&all), factors);
    assert!(
        IntMatrix::from_rows(2, [[1]]).is_err()
            && IntMatrix::from_entries(1, 1, [(0, 1, 5)]).is_err()
    );
    assert!(NullSpace::full(2).add_row([(2, 1)]).is_err());
}

/// The first two primes that the kernel tries.
const FIRST_PRIMES: [i64; 2] = [8_388_593, 8_388_587];

/// Rows of random entries. None is small, so that sparse elimination leaves them all.
fn dense_rows(rows: usize, columns: usize) -> Vec<Vec<i64>> {
    let mut rng = Rng::with_seed(4);
    let mut entry = || rng.i64(2..10) * if rng.bool() { 1 } else { -1 };
    (0..rows).map(|_| (0..columns).map(|_| entry()).collect()).collect()
}

/// Factors alone come from lifting at these sizes. A decomposition never does, and its product
/// is checked.
fn assert_factors_match_decomposition(name: &str, rows: Vec<Vec<i64>>) {
    let a = IntMatrix::from_rows(rows[0].len(), rows).unwrap();
    let smith = decompose(&a);
    let product = smith.left.multiply(&a).unwrap().multiply(&smith.right).unwrap();
    assert!(product == smith.diagonal(), "{name}");
    assert_eq!(invariant_factors(&a), smith.factors, "{name}");
}

#[test]
fn factors_of_large_dense_matrices() {
    let mut singular = dense_rows(120, 120);
    singular[7] = singular[3].iter().zip(&singular[5]).map(|(a, b)| 2 * a - 3 * b).collect();
    // More factors than samples leave the solution's denominator far below the determinant.
    let mut many_factors = dense_rows(104, 104);
    many_factors[..20].iter_mut().flatten().for_each(|entry| *entry *= 6);
    for (name, rows) in [
        ("square", dense_rows(104, 104)),
        ("tall", dense_rows(108, 104)),
        ("singular", singular),
        ("many factors", many_factors),
    ] {
        assert_factors_match_decomposition(name, rows);
    }
}

#[test]
fn factors_when_a_prime_hides_a_row() {
    let mut rows = dense_rows(40, 40);
    for entry in rows[9].iter_mut() {
        *entry *= FIRST_PRIMES[0];
    }
    for entry in rows[20].iter_mut() {
        *entry *= FIRST_PRIMES[1];
    }
    assert_factors_match_decomposition("unlucky primes", rows);
}

#[test]
fn a_null_vector_of_a_large_dense_matrix() {
    let a = IntMatrix::from_rows(51, dense_rows(50, 51)).unwrap();
    assert_is_null_space(&NullSpace::of(&a), &a, 50);
}
