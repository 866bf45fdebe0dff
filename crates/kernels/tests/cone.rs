//! Every back end's verdicts against witnesses that are checked here in rationals.
#![cfg(feature = "gmp")]

use cmpopt_kernels::Backend;
use cmpopt_kernels::cone::{Cone, Rows, RowsError, Witness};
use fastrand::Rng;
use rayon::prelude::*;
use rug::Rational;

fn exact(number: f64) -> Rational {
    Rational::from_f64(number).unwrap()
}

fn is_proved_inside(witness: Witness, generators: &[Vec<f64>], point: &[f64]) -> bool {
    match witness {
        Witness::Inside(terms) => {
            assert!(terms.iter().all(|term| term.1 > 0));
            for (at, &entry) in point.iter().enumerate() {
                assert_eq!(
                    terms.iter().map(|(g, c)| exact(generators[*g][at]) * c).sum::<Rational>(),
                    entry
                );
            }
            true
        }
        Witness::Outside(normal) => {
            let product =
                |v: &[f64]| v.iter().zip(&normal).map(|(&a, b)| exact(a) * b).sum::<Rational>();
            assert!(
                product(point) < 0 && generators.iter().all(|generator| product(generator) >= 0)
            );
            false
        }
    }
}

/// Generators and points with every awkward feature switched on by some seeds.
fn case(d: usize, count: usize, points: usize, rng: &mut Rng) -> [Vec<Vec<f64>>; 2] {
    let whole = rng.bool();
    let flat = rng.u8(..4) == 0;
    let pointed = rng.u8(..5) > 0;
    let draw = |rng: &mut Rng| {
        let mut v: Vec<f64> =
            (0..d).map(|_| if whole { rng.i8(-2..=2).into() } else { rng.f64() - 0.5 }).collect();
        if flat {
            v[d - 1] = 2.0 * v[0];
        }
        let sign = if pointed && v.iter().sum::<f64>() < 0.0 { -1.0 } else { 1.0 };
        v.into_iter().map(|entry| sign * entry).collect::<Vec<_>>()
    };
    let mut generators: Vec<_> = (0..count).map(|_| draw(rng)).collect();
    for _ in 0..rng.usize(..3).min(count) {
        let factor = [-2.0, 0.0, 1.0][rng.usize(..3)];
        generators
            .push(generators[rng.usize(..count)].iter().map(|entry| factor * entry).collect());
    }
    let point = |_| {
        let mut point = if count == 0 || rng.u8(..3) == 0 { draw(rng) } else { vec![0.0; d] };
        for _ in 0..rng.usize(..2 * d).min(count) {
            for (sum, entry) in point.iter_mut().zip(&generators[rng.usize(..count)]) {
                *sum += entry;
            }
        }
        point[rng.usize(..d)] += [0.0, 0.0, 0.0, 1e-12, -1e-12, -1e-6, -1.0][rng.usize(..7)];
        point
    };
    let points: Vec<_> = (0..points).map(point).collect();
    let spread = [0, 0, 20, if d < 4 { 900 } else { 0 }][rng.usize(..4)];
    let scales: Vec<f64> = (0..d).map(|_| 2f64.powi(rng.i32(-spread..=spread))).collect();
    [generators, points].map(|all| {
        all.iter().map(|v| v.iter().zip(&scales).map(|(a, b)| a * b).collect()).collect()
    })
}

fn check(d: usize, [generators, points]: [Vec<Vec<f64>>; 2]) -> usize {
    let flat_generators = generators.concat();
    let flat_points = points.concat();
    let spanning = Rows::new(d, &flat_generators).unwrap();
    let batch = Rows::new(d, &flat_points).unwrap();
    let cone = Cone::new(&spanning);
    let proved = |at: usize| is_proved_inside(cone.witness(&batch, at), &generators, &points[at]);
    let expected: Vec<bool> = (0..points.len()).map(proved).collect();
    assert_eq!(cone.contains_exactly(&batch), expected);
    for &backend in Backend::available() {
        assert_eq!(Cone::with_backend(&spanning, backend).contains(&batch), expected, "{backend}");
    }
    expected.iter().filter(|&&inside| inside).count()
}

#[test]
fn small_cones_of_every_shape() {
    let inside: usize = (0..1500)
        .into_par_iter()
        .map(|seed| {
            let mut rng = Rng::with_seed(seed);
            let d = rng.usize(1..7);
            check(d, case(d, rng.usize(..5 * d), 20, &mut rng))
        })
        .sum();
    assert!(
        (10_000..27_000).contains(&inside),
        "{inside} of 30,000 inside: the cases are lopsided"
    );
}

#[test]
fn batches_that_fill_the_caches_and_cross_register_widths() {
    (0..8).into_par_iter().for_each(|seed| {
        let (d, points) = [(4, 3000), (8, 200), (16, 8), (17, 8)][seed % 4];
        check(d, case(d, 4 * d, points, &mut Rng::with_seed(seed as u64)));
    });
}

#[test]
fn batches_that_crowd_onto_a_few_facets() {
    (0..4).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        // No generator is negative in the first three coordinates, and most vectors are zero there.
        let mut draw = |_| {
            let entry = |at| if at < 3 { i8::from(rng.u8(..4) == 0) } else { rng.i8(-1..=2) };
            (0..6).map(entry).map(f64::from).collect::<Vec<_>>()
        };
        let mut generators: Vec<_> = (0..16).map(&mut draw).collect();
        for generator in generators.iter_mut() {
            generator[5] = generator[5].abs();
        }
        if seed % 2 == 1 {
            generators.extend([1.0, -1.0].map(|sign| vec![0.0, 0.0, 0.0, sign, -sign, 0.0]));
        }
        let inside = check(6, [generators, (0..6000).map(draw).collect()]);
        assert!((600..5900).contains(&inside), "{inside} inside");
    });
}

#[test]
fn rank_and_lineality() {
    let shape = |numbers: &[f64]| {
        let cone = Cone::new(&Rows::new(3, numbers).unwrap());
        (cone.rank(), cone.lineality())
    };
    assert_eq!(shape(&[]), (0, 0));
    assert_eq!(shape(&[1., 0., 0., 0., 1., 0., 1., 1., 0.]), (2, 0));
    assert_eq!(shape(&[1., 0., 0., 0., 1., 0., -1., -1., 0., 0., 0., 1.]), (3, 2));
    assert_eq!(shape(&[1., 0., 0., 0., 1., 0., 0., 0., 1., -1., -1., -1.]), (3, 3));
}

#[test]
fn the_distance_to_a_padded_orthant_is_that_of_the_negative_part() {
    let mut rng = Rng::with_seed(1);
    for d in 1..12 {
        let mut generators: Vec<f64> = (0..3 * d * d).map(|_| rng.f64()).collect();
        generators.extend(
            (0..d * d).map(|at| if at / d == at % d { 10f64.powi(rng.i32(-9..9)) } else { 0.0 }),
        );
        let points: Vec<f64> = (0..50 * d).map(|_| rng.f64() - 0.3).collect();
        let distances = Cone::new(&Rows::new(d, &generators).unwrap())
            .distances(&Rows::new(d, &points).unwrap());
        for (point, distance) in points.chunks(d).zip(distances) {
            let expected = point.iter().map(|entry| entry.min(0.0).powi(2)).sum::<f64>().sqrt();
            assert!((0.0..1e-10).contains(&(distance - expected)), "{distance} for {expected}");
        }
    }
}

#[test]
fn malformed_rows_are_refused() {
    assert_eq!(Rows::new(2, &[1.0]).unwrap_err(), RowsError::Shape(1, 2));
    assert_eq!(Rows::new(2, &[1.0, f64::NAN]).unwrap_err(), RowsError::NotFinite(1));
}

#[test]
fn a_cone_that_gains_generators_equals_a_new_one() {
    let mut rng = Rng::with_seed(11);
    for round in 0..150 {
        let d = 1 + round % 6;
        let [generators, points] = case(d, 3 * d, 12, &mut rng);
        let generators = generators.concat();
        let points = points.concat();
        let rows = |numbers| Rows::new(d, numbers).unwrap();
        let mut grown = Cone::new(&rows(&[]));
        let mut taken = 0;
        while taken < generators.len() {
            let end = generators.len().min(taken + d * rng.usize(..3));
            grown.extend(&rows(&generators[taken..end]));
            taken = end;
            let fresh = Cone::new(&rows(&generators[..end]));
            assert_eq!([grown.rank(), grown.lineality()], [fresh.rank(), fresh.lineality()]);
            assert_eq!(grown.contains(&rows(&points)), fresh.contains_exactly(&rows(&points)));
        }
    }
}
