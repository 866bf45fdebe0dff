//! Products of polynomials over any prime, by number-theoretic transforms over three fixed ones.
//!
//! A register holds L consecutive coefficients, so a polynomial in x is one in z = x^L whose
//! coefficients are registers. The transform is in z and never mixes lanes. It leaves one
//! polynomial modulo x^L − w in each register, and those are multiplied directly.

use std::sync::LazyLock;

use super::Prime;
use super::field::{Field, MAX_LANES, Tile};
use super::job::{Job, run};
use crate::Backend;

/// The transform primes have roots of unity of order 2 to this power.
const ORDER_BITS: usize = 33;
/// Long enough that every back end has a full tile of twiddle factors.
const MIN_LENGTH: usize = 2 * MAX_LANES * MAX_LANES;

/// One of three primes above 2^49. Their product exceeds 2^147, and an exact coefficient is below
/// 2^100 times 2^32 terms.
struct TransformPrime {
    prime: Prime,
    /// Roots of unity of orders 4, 8, 16 and so on, each the square of the next.
    roots: Vec<u64>,
    inverse_roots: Vec<u64>,
    /// The other two primes' product, and its inverse modulo this one.
    cofactor: u128,
    inverse_cofactor: u64,
}

static PRIMES: LazyLock<[TransformPrime; 3]> = LazyLock::new(|| {
    let mut start = Prime::LIMIT / 2;
    let primes = [(); 3].map(|()| {
        let prime = Prime::with_roots(1 << ORDER_BITS, start).expect("there are thousands");
        start = prime.get() + 1;
        prime
    });
    primes.map(|prime| {
        let root = prime.root_of_unity(1 << ORDER_BITS).expect("the prime was chosen for it");
        let tower =
            |top: u64| (2..=ORDER_BITS).map(move |bits| prime.pow(top, 1 << (ORDER_BITS - bits)));
        let others = primes.iter().filter(|&&other| other != prime);
        let cofactor: u128 = others.map(|other| u128::from(other.get())).product();
        TransformPrime {
            prime,
            roots: tower(root).collect(),
            inverse_roots: tower(prime.inverse(root)).collect(),
            cofactor,
            inverse_cofactor: prime.inverse((cofactor % u128::from(prime.get())) as u64),
        }
    })
});

/// The coefficients of `short` times `long` to which every coefficient of `short` adds: those from
/// `short.len() - 1` to `long.len() - 1`.
pub(super) fn middle_product(
    backend: Backend,
    prime: Prime,
    short: &[u64],
    long: &[u64],
) -> Vec<u64> {
    assert!((long.len() as u64) < 1 << ORDER_BITS, "the period is past the limit of 2^32");
    let shares =
        PRIMES.each_ref().map(|over| run(backend, over.prime, Share { over, short, long }));
    let modulus = u128::from(prime.get());
    let cofactors = PRIMES.each_ref().map(|over| (over.cofactor % modulus) as u64);
    let reciprocals = PRIMES.each_ref().map(|over| 1.0 / over.prime.get() as f64);
    let minus_product = prime.sub(0, prime.mul(cofactors[0], PRIMES[0].prime.get() % prime.get()));
    // The shares times their cofactors add up to the exact coefficient and a multiple of the
    // primes' product. The coefficient is tiny beside that product, so rounding finds the multiple.
    let coefficient = |at: usize| {
        let mut sum = 0;
        let mut multiple = 0.5;
        for (index, shares) in shares.iter().enumerate() {
            sum += u128::from(shares[at]) * u128::from(cofactors[index]);
            multiple += shares[at] as i64 as f64 * reciprocals[index];
        }
        sum += u128::from(multiple as u32) * u128::from(minus_product);
        (sum % modulus) as u64
    };
    (short.len() - 1..long.len()).map(coefficient).collect()
}

/// A cyclic product modulo one transform prime, divided by that prime's cofactor. It is at least as
/// long as `long`, so what wraps around misses the middle.
struct Share<'a> {
    over: &'a TransformPrime,
    short: &'a [u64],
    long: &'a [u64],
}

impl Job for Share<'_> {
    type Output = Vec<u64>;

    #[inline(always)]
    fn run<F: Field>(self, field: F) -> Vec<u64> {
        let prime = self.over.prime;
        let length = self.long.len().next_power_of_two().max(MIN_LENGTH) / F::LANES;
        let roots = twiddles(field, &self.over.roots, length / 2);
        let mut product = forward(field, self.long, &roots);
        let other = forward(field, self.short, &roots);
        match F::LANES {
            1 => multiply_leaves::<F, 1>(field, &mut product, &other, &roots),
            2 => multiply_leaves::<F, 2>(field, &mut product, &other, &roots),
            4 => multiply_leaves::<F, 4>(field, &mut product, &other, &roots),
            _ => multiply_leaves::<F, MAX_LANES>(field, &mut product, &other, &roots),
        }
        backward(field, &mut product, &twiddles(field, &self.over.inverse_roots, length / 2));

        // The length divides one less than the prime, which gives its inverse.
        let inverse_length = prime.get() - (prime.get() - 1) / length as u64;
        let scale = field.splat(prime.mul(inverse_length, self.over.inverse_cofactor));
        product.truncate(self.long.len().div_ceil(F::LANES));
        for entry in &mut product {
            *entry = field.mul(*entry, scale);
        }
        field.store_all(&product)
    }
}

/// Roots of unity r in bit-reversed order: r(2b) and r(2b + 1) square to r(b) and −r(b).
#[inline(always)]
fn twiddles<F: Field>(field: F, roots: &[u64], count: usize) -> Vec<F::Lanes> {
    let mut twiddles = vec![field.splat(1); count];
    for (level, &root) in roots[..count.ilog2() as usize].iter().enumerate() {
        let root = field.splat(root);
        let (known, next) = twiddles.split_at_mut(1 << level);
        for (next, &known) in next.iter_mut().zip(&*known) {
            *next = field.mul(known, root);
        }
    }
    twiddles
}

/// The remainders modulo each z − r(b)². At every level, block b is a remainder modulo
/// z^2h − r(b)², and splits into those modulo z^h − r(b) and z^h + r(b).
#[inline(always)]
fn forward<F: Field>(field: F, coefficients: &[u64], roots: &[F::Lanes]) -> Vec<F::Lanes> {
    let mut values = field.load_all(coefficients);
    values.resize(2 * roots.len(), field.splat(0));
    for level in (0..values.len().ilog2()).rev() {
        for (block, &root) in values.chunks_exact_mut(2 << level).zip(roots) {
            let (lower, upper) = block.split_at_mut(1 << level);
            for (low, high) in lower.iter_mut().zip(upper) {
                let twisted = field.mul(*high, root);
                (*low, *high) = (field.add(*low, twisted), field.sub(*low, twisted));
            }
        }
    }
    values
}

/// Undoes [`forward`], but for a factor of the length.
#[inline(always)]
fn backward<F: Field>(field: F, values: &mut [F::Lanes], inverse_roots: &[F::Lanes]) {
    for level in 0..values.len().ilog2() {
        for (block, &root) in values.chunks_exact_mut(2 << level).zip(inverse_roots) {
            let (lower, upper) = block.split_at_mut(1 << level);
            for (low, high) in lower.iter_mut().zip(upper) {
                let difference = field.sub(*low, *high);
                *low = field.add(*low, *high);
                *high = field.mul(difference, root);
            }
        }
    }
}

/// Multiplies register b of `product` by that of `other`, modulo x^L − r(b)². It takes L registers
/// at a time and transposes them, so that each product has a lane to itself.
#[inline(always)]
fn multiply_leaves<F: Field, const L: usize>(
    field: F,
    product: &mut [F::Lanes],
    other: &[F::Lanes],
    roots: &[F::Lanes],
) {
    assert_eq!(L, F::LANES);
    let mut first_roots = [0; MAX_LANES];
    for (first, &root) in first_roots.iter_mut().zip(roots) {
        *first = field.store(field.mul(root, root))[0];
    }
    let first_squares = field.load(first_roots);
    let tiles = product.as_chunks_mut::<L>().0.iter_mut().zip(other.as_chunks::<L>().0);
    for (tile, (product, other)) in tiles.enumerate() {
        // r(b + l) = r(b) r(l) where b and l share no bits, and r(b)² = r(b / 2) for even b.
        let wrap = field.mul(roots[tile * L / 2], first_squares);
        let factors = transposed(field, other);
        // Row j has the coefficients that meet `factors` at x^j, where x^L is `wrap`.
        let mut rows = [factors; L];
        for (degree, coefficient) in transposed(field, product).into_iter().enumerate() {
            let wrapped = field.mul(coefficient, wrap);
            let (lower, upper) = rows.split_at_mut(degree);
            for (shift, row) in upper.iter_mut().enumerate() {
                row[shift] = coefficient;
            }
            for (shift, row) in (L - degree..).zip(lower) {
                row[shift] = wrapped;
            }
        }
        *product = transposed(field, &field.dots(&factors, &rows));
    }
}

/// Exchanges registers with lanes.
#[inline(always)]
fn transposed<F: Field, const L: usize>(field: F, registers: &[F::Lanes; L]) -> [F::Lanes; L] {
    let mut tile = Tile::default();
    for (row, register) in tile.iter_mut().zip(registers) {
        *row = field.words(*register);
    }
    let mut columns = *registers;
    for (column, row) in columns.iter_mut().zip(&field.transpose(&tile)) {
        *column = field.lanes(*row);
    }
    columns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_matches_the_schoolbook_product() {
        let mut rng = fastrand::Rng::with_seed(0);
        for start in [2, 101, Prime::LIMIT - 999] {
            let prime = Prime::with_roots(1, start).unwrap();
            for (length, least) in [(1, 0), (64, 0), (65, 0), (257, 0), (257, prime.get() - 1)] {
                let [short, long] = [length, 2 * length - 1].map(|count| {
                    (0..count).map(|_| rng.u64(least..prime.get())).collect::<Vec<_>>()
                });
                let coefficient = |window: &[u64]| {
                    let pairs = window.iter().zip(short.iter().rev());
                    pairs.fold(0, |sum, (&a, &b)| prime.add(sum, prime.mul(a, b)))
                };
                let expected: Vec<u64> = long.windows(length).map(coefficient).collect();
                for &backend in Backend::available() {
                    assert_eq!(
                        middle_product(backend, prime, &short, &long),
                        expected,
                        "{backend}"
                    );
                }
            }
        }
    }
}
