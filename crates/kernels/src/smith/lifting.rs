//! Exact solutions of a large square system with few right sides, by Dixon's p-adic lifting.
//!
//! One factorisation modulo p gives each digit of B⁻¹C in base p for quadratic work. The solution's
//! denominator divides det B, and is nearly all of it unless B has many invariant factors. So few
//! further primes are needed for the cofactor (Abbott, Bronstein and Mulders). Both stages run to
//! a proved bound: a small denominator costs time, never the answer.

use cmpopt_cancel::checkpoint;
use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, Par};
use rug::Integer;
use rug::ops::{Pow, RemRounding};

use super::lu::Lu;
use super::modulus::{Modulus, RESIDUE_BITS, primes};
use super::{Int, Row};
use crate::Backend;

/// A step of lifting multiplies each right side by the factorisation and by each limb of B. It pays
/// if plain elimination takes this many operations on a row for each such product.
const OPERATIONS_PER_PRODUCT: usize = 3;
/// Each limb is a dense copy of B, however few entries need it. This many hold a machine word.
const MAX_LIMBS: usize = 4;

/// Whether [`solve`] is the quicker way for this system.
pub(super) fn suits(system: &[Row], width: usize) -> bool {
    let size = system.len();
    let sides = width - size;
    // Elimination fills a row only from its first entry on, so it is cheap on a narrow band.
    let reach = |(index, row): (usize, &Row)| {
        row.0.first().map_or(0, |first| index.saturating_sub(first.0 as usize))
    };
    let operations: usize = system.iter().enumerate().map(reach).sum();
    let pays = |limbs: usize| operations >= OPERATIONS_PER_PRODUCT * size * sides * (limbs + 1);
    if size == 0 || sides == 0 || !pays(1) {
        return false;
    }
    let limbs = limb_count(system);
    limbs <= MAX_LIMBS && pays(limbs)
}

/// A matrix with entries of this many bits has exact products with reduced residues.
fn limb_bits(size: usize) -> usize {
    f64::MANTISSA_DIGITS as usize - RESIDUE_BITS - sum_bits(size)
}

fn limb_count(system: &[Row]) -> usize {
    let bits = system.iter().map(Row::bits).max().unwrap_or(0);
    bits.div_ceil(limb_bits(system.len()))
}

/// The bits that a sum of `terms` numbers has beyond the largest of them.
fn sum_bits(terms: usize) -> usize {
    terms.ilog2() as usize + 1
}

/// As [`inverse::solve`](super::inverse::solve), for a system that [`suits`].
pub(super) fn solve(system: &[Row], width: usize, bits: f64) -> Option<(Int, Vec<Vec<Int>>)> {
    let size = system.len();
    let minor_bits = bits.ceil() as usize;
    // A prime that divides a leading minor is passed over.
    let mut factorisations = primes().map(Modulus::new).filter_map(|modulus| {
        Lu::new(square_part(system, |entry| modulus.of(entry)), modulus, Backend::best())
    });
    let lu = factorisations.next()?;
    let base = lu.modulus().prime.get();

    // By Cramer's rule det B times the solution is minors, which this many digits determine.
    let mut lifting = Lifting::new(&lu, system, width);
    let places = places_for(minor_bits + 1, base);
    let digits: Vec<Mat<f64>> = (0..places).map(|_| lifting.next_digits()).collect();

    // A fraction takes twice the digits. One is enough: a weighted sum of the first column.
    let numerator_bits = minor_bits + 2 * sum_bits(size);
    let mut sum_digits: Vec<i64> = digits.iter().map(weighted_sum).collect();
    lifting.keep_first_side();
    sum_digits.resize_with(places_for(numerator_bits + minor_bits + 1, base), || {
        weighted_sum(&lifting.next_digits())
    });
    let divisor = denominator(&sum_digits, base, numerator_bits);

    let determinant = determinant(divisor, minor_bits, std::iter::once(lu).chain(factorisations))?;
    let power = Integer::from(base).pow(places as u32);
    let minor = |row: usize, side: usize| {
        checkpoint();
        let entry = from_digits(digits.iter().map(|place| place[(row, side)] as i64), base);
        Int::from((entry * &determinant).div_rem_round(power.clone()).1)
    };
    let solution =
        (0..size).map(|row| (0..width - size).map(|side| minor(row, side)).collect()).collect();
    Some((determinant.into(), solution))
}

/// B, with `convert` applied to its non-zero entries.
fn square_part(system: &[Row], convert: impl Fn(&Int) -> f64) -> Mat<f64> {
    let size = system.len();
    let mut matrix = Mat::zeros(size, size);
    for (index, row) in system.iter().enumerate() {
        for (at, entry) in row.0.iter().take_while(|entry| (entry.0 as usize) < size) {
            matrix[(index, *at as usize)] = convert(entry);
        }
    }
    matrix
}

/// B is the sum of its limbs times their weights.
struct Limb {
    weight: Int,
    matrix: Mat<f64>,
}

impl Limb {
    /// The `bits` bits from `shift` on of each entry's magnitude, with the entry's sign.
    fn new(system: &[Row], shift: usize, bits: usize) -> Self {
        let part = |entry: &Int| {
            let whole = match entry {
                Int::Small(small) => i128::from(*small),
                Int::Big(big) => big.to_i128().expect("a few limbs hold it"),
            };
            let magnitude = (whole.abs() >> shift) as i64 & ((1 << bits) - 1);
            (whole.signum() as i64 * magnitude) as f64
        };
        Self { weight: (Integer::from(1) << shift).into(), matrix: square_part(system, part) }
    }
}

/// After k steps that gave X, the residual is (C − BX) / p^k.
struct Lifting<'a> {
    lu: &'a Lu,
    limbs: Vec<Limb>,
    /// By columns.
    residual: Vec<Vec<Int>>,
}

impl<'a> Lifting<'a> {
    fn new(lu: &'a Lu, system: &[Row], width: usize) -> Self {
        let size = system.len();
        let bits = limb_bits(size);
        let limbs = (0..limb_count(system)).map(|limb| Limb::new(system, limb * bits, bits));
        let column = |at: usize| {
            system.iter().map(|row| row.get(at as u32).cloned().unwrap_or_default()).collect()
        };
        Self { lu, limbs: limbs.collect(), residual: (size..width).map(column).collect() }
    }

    /// The next digit of each entry of the solution, from minus to plus half the prime.
    fn next_digits(&mut self) -> Mat<f64> {
        checkpoint();
        let modulus = self.lu.modulus();
        let size = self.residual[0].len();
        let sides = self.residual.len();
        let mut digits =
            Mat::from_fn(size, sides, |row, side| modulus.of(&self.residual[side][row]));
        self.lu.solve(digits.as_mut());

        let mut product = Mat::zeros(size, sides);
        for limb in &self.limbs {
            matmul(&mut product, Accum::Replace, &limb.matrix, &digits, -1.0, Par::Seq);
            for (side, column) in self.residual.iter_mut().enumerate() {
                for (entry, &term) in column.iter_mut().zip(product.col_as_slice(side)) {
                    entry.add_product(&limb.weight, &Int::Small(term as i64));
                }
            }
        }
        let prime = Int::Small(modulus.prime.get() as i64);
        for entry in self.residual.iter_mut().flatten() {
            *entry = entry.div_exact(&prime);
        }
        digits
    }

    fn keep_first_side(&mut self) {
        self.residual.truncate(1);
    }
}

/// A number of places that makes the power of `base` exceed 2^`bits`.
fn places_for(bits: usize, base: u64) -> usize {
    ((bits + 1) as f64 / (base as f64).log2()).ceil() as usize
}

/// The first column's entries, weighted 1, 2, 3 and so on so that they seldom cancel.
fn weighted_sum(digits: &Mat<f64>) -> i64 {
    (1..).zip(digits.col_as_slice(0)).map(|(weight, &digit)| weight * digit as i64).sum()
}

/// The integer with these digits, lowest first.
fn from_digits(digits: impl DoubleEndedIterator<Item = i64>, base: u64) -> Integer {
    digits.rfold(Integer::new(), |higher, digit| higher * base + digit)
}

/// The denominator of the fraction with these p-adic digits, by Wang's rational reconstruction.
/// Its numerator is at most 2^`numerator_bits`, and the digits must cover twice the product of that
/// bound and the denominator.
fn denominator(digits: &[i64], base: u64, numerator_bits: usize) -> Integer {
    let bound = Integer::from(1) << numerator_bits;
    let mut previous = Integer::from(base).pow(digits.len() as u32);
    let mut remainder = from_digits(digits.iter().copied(), base).rem_euc(&previous);
    // Each remainder is its cofactor times the fraction, modulo the power of the base.
    let mut previous_cofactor = Integer::new();
    let mut cofactor = Integer::from(1);
    while remainder > bound {
        let (quotient, next) = previous.div_rem(remainder.clone());
        previous = std::mem::replace(&mut remainder, next);
        previous_cofactor -= quotient * &cofactor;
        std::mem::swap(&mut previous_cofactor, &mut cofactor);
    }
    cofactor.abs()
}

/// |det B|, which is a multiple of `divisor` and at most 2^`bits`, by Chinese remaindering of the
/// cofactor. `None` if the primes run out.
fn determinant(
    divisor: Integer,
    bits: usize,
    mut factorisations: impl Iterator<Item = Lu>,
) -> Option<Integer> {
    let needed = (Integer::from(2) << bits) / &divisor;
    let mut cofactor = Integer::new();
    let mut product = Integer::from(1);
    while product <= needed {
        let lu = factorisations.next()?;
        let prime = lu.modulus().prime;
        let residue = |value: &Integer| u64::from(value.mod_u(prime.get() as u32));
        // The prime does not divide det B, so it does not divide the divisor.
        let wanted = prime.mul(lu.determinant, prime.inverse(residue(&divisor)));
        let shortfall = prime.sub(wanted, residue(&cofactor));
        cofactor += &product * prime.mul(shortfall, prime.inverse(residue(&product)));
        product *= prime.get();
    }
    Some(cofactor.div_rem_round(product).1.abs() * divisor)
}

#[cfg(test)]
mod tests {
    use super::super::IntMatrix;
    use super::super::inverse::solve_by_remainders;
    use super::*;

    const SIZE: usize = 12;
    const WIDTH: usize = SIZE + 3;

    fn assert_matches_remaindering(mut entry: impl FnMut(usize, usize) -> i128) {
        let rows = (0..SIZE).map(|row| (0..WIDTH).map(|at| entry(row, at)).collect::<Vec<_>>());
        let system = IntMatrix::from_rows(WIDTH, rows).unwrap().rows;
        let bits = system.iter().map(Row::log_length).sum();
        let expected = solve_by_remainders(&system, WIDTH, bits).unwrap();
        assert_eq!(solve(&system, WIDTH, bits), Some(expected));
    }

    #[test]
    fn entries_on_either_side_of_each_limb() {
        let mut rng = fastrand::Rng::with_seed(0);
        for bits in (1..=MAX_LIMBS).map(|limbs| limbs * limb_bits(SIZE)) {
            for largest in [(1 << bits) - 1, 1 << bits] {
                assert_matches_remaindering(|_, _| rng.i128(-largest..=largest));
                assert_matches_remaindering(|_, _| largest - rng.i128(0..999));
            }
        }
    }

    #[test]
    fn primes_that_divide_a_leading_minor_are_passed_over() {
        let mut rng = fastrand::Rng::with_seed(1);
        for unlucky in primes().take(3) {
            assert_matches_remaindering(|row, at| match (row, at) {
                (0, 0) => unlucky.get().into(),
                _ => rng.i128(-999..999),
            });
        }
    }

    #[test]
    fn a_determinant_that_meets_its_bound_and_has_no_denominator_to_help() {
        for diagonal in [1, -1, 3, 1 << 40] {
            assert_matches_remaindering(|row, at| if row == at { diagonal } else { 0 });
        }
    }
}
