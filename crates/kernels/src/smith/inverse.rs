//! Exact solutions of a square system, from its solutions modulo many primes.

use cmpopt_cancel::checkpoint;
use rug::Integer;

use super::modulus::{Modulus, primes};
use super::{Int, Row, lifting};
use crate::Backend;
use crate::modular::Prime;

/// Past this many bits of determinant, Chinese remaindering one prime at a time is too slow.
const MAX_BITS: f64 = 200_000.0;

/// Rows and columns whose submatrix has no zero leading minor, as many as one prime can find.
pub(super) fn profile(rows: &[Row], columns: usize) -> Vec<(usize, usize)> {
    let attempt = |prime| {
        let modulus = Modulus::new(prime);
        let mut pivots = Vec::<(usize, usize)>::new();
        let mut echelon = Vec::<Vec<f64>>::new();
        Backend::best().vectorise(
            #[inline(always)]
            || {
                for (index, sparse) in rows.iter().enumerate() {
                    let mut row = vec![0.0; columns];
                    for (at, entry) in sparse.0.iter() {
                        row[*at as usize] = modulus.of(entry);
                    }
                    for (count, (&(_, column), other)) in pivots.iter().zip(&echelon).enumerate() {
                        let factor = modulus.reduce(row[column]);
                        modulus.subtract(&mut row, factor, other, count);
                    }
                    if let Some(column) = row.iter().position(|&entry| modulus.reduce(entry) != 0.0)
                    {
                        let pivot = modulus.reduce(row[column]);
                        modulus.normalise(&mut row, pivot);
                        pivots.push((index, column));
                        echelon.push(row);
                    }
                }
            },
        );
        (!pivots.is_empty() || rows.is_empty()).then_some(pivots)
    };
    primes().find_map(attempt).unwrap_or_default()
}

/// For the system `[B | C]` of `width` columns, |det B| and the rows of |det B| B⁻¹C. B has no
/// zero leading minor, and `bits` bounds log₂ of every minor with at most one column of C.
pub(super) fn solve(system: &[Row], width: usize, bits: f64) -> Option<(Int, Vec<Vec<Int>>)> {
    if bits >= MAX_BITS {
        return None;
    }
    if lifting::suits(system, width) {
        lifting::solve(system, width, bits)
    } else {
        solve_by_remainders(system, width, bits)
    }
}

/// [`solve`] by elimination modulo each prime, and Chinese remaindering.
pub(super) fn solve_by_remainders(
    system: &[Row],
    width: usize,
    bits: f64,
) -> Option<(Int, Vec<Vec<Int>>)> {
    let size = system.len();
    let mut primes = primes();
    let mut used = Vec::new();
    let mut residues = Vec::new();
    let mut product = Integer::from(1);
    let mut work = vec![0.0; size * width];
    while f64::from(product.significant_bits()) < bits + 3.0 {
        let prime = primes.next()?;
        let solved = Backend::best().vectorise(
            #[inline(always)]
            || solve_modulo(system, width, Modulus::new(prime), &mut work),
        );
        // A prime that divides a leading minor is passed over.
        if let Some(solved) = solved {
            product *= prime.get();
            used.push(prime);
            residues.push(solved);
        }
    }

    // Primes are combined in pairs first, within a word, which halves the long arithmetic.
    let pairs = used.chunks(2).map(|pair| {
        let modulus: u64 = pair.iter().map(|prime| prime.get()).product();
        let weight = |prime: &Prime| {
            prime.inverse(Integer::from(&product / prime.get()).mod_u(prime.get() as u32).into())
        };
        (
            Integer::from(&product / modulus),
            pair.iter()
                .map(|prime| (*prime, weight(prime), modulus / prime.get()))
                .collect::<Vec<_>>(),
        )
    });
    let pairs: Vec<_> = pairs.collect();
    let half = Integer::from(&product >> 1);
    let mut sum = Integer::new();
    let mut combine = |at: usize| {
        checkpoint();
        rug::Assign::assign(&mut sum, &half);
        for ((cofactor, pair), residues) in pairs.iter().zip(residues.chunks(2)) {
            let terms = pair.iter().zip(residues).map(|(&(prime, weight, other), residues)| {
                prime.mul(residues[at].into(), weight) * other
            });
            sum += cofactor * terms.sum::<u64>();
        }
        sum %= &product;
        Int::from(Integer::from(&sum - &half))
    };
    let determinant = combine(size * (width - size));
    let sides = width - size;
    let signed = |entry: Int| if determinant.is_negative() { entry.neg() } else { entry };
    let solution = (0..size)
        .map(|row| (0..sides).map(|side| signed(combine(row * sides + side))).collect())
        .collect();
    Some((signed(determinant.clone()), solution))
}

/// det B times B⁻¹C row by row, and then det B.
#[inline(always)]
fn solve_modulo(
    system: &[Row],
    width: usize,
    modulus: Modulus,
    work: &mut [f64],
) -> Option<Vec<u32>> {
    let size = system.len();
    let mut determinant = 1.0;
    // An identity on the right fills in from the left, so the zeros past `ends` can be skipped.
    let mut ends = Vec::<usize>::with_capacity(size);
    work.fill(0.0);
    for (index, sparse) in system.iter().enumerate() {
        let (above, rest) = work.split_at_mut(index * width);
        let row = &mut rest[..width];
        for (at, entry) in &sparse.0 {
            row[*at as usize] = modulus.of(entry);
        }
        for (count, other) in above.chunks_exact(width).enumerate() {
            let factor = modulus.reduce(row[count]);
            let from = count & !7;
            modulus.subtract(&mut row[from..], factor, &other[from..ends[count]], count);
        }
        let pivot = modulus.reduce(row[index]);
        if pivot == 0.0 {
            return None;
        }
        modulus.normalise(&mut row[index & !7..], pivot);
        determinant = modulus.reduce(determinant * pivot);
        let end =
            sparse.0.last().map_or(0, |last| last.0 as usize + 1).next_multiple_of(8).min(width);
        ends.push(end.max(ends.last().copied().unwrap_or(0)));
    }
    let mut solved = vec![0; size * (width - size) + 1];
    for index in (0..size).rev() {
        let (upper, below) = work.split_at_mut((index + 1) * width);
        let (factors, sides) = upper[index * width..].split_at_mut(size);
        for (count, (&factor, other)) in
            factors[index + 1..].iter().zip(below.chunks_exact(width)).enumerate()
        {
            modulus.subtract(sides, factor, &other[size..], count);
        }
        modulus.scale(sides, 1.0);
        for (out, &entry) in solved[index * sides.len()..].iter_mut().zip(&*sides) {
            *out = modulus.positive(modulus.reduce(entry * determinant)) as u32;
        }
    }
    solved[size * (width - size)] = modulus.positive(determinant) as u32;
    Some(solved)
}
