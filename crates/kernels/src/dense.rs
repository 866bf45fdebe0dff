//! Sums over `f64` vectors that come out alike on every CPU.
//!
//! Each keeps eight partial sums and joins them in a fixed order. That vectorises, yet nothing is
//! fused or reordered, so code that chooses questions by these figures stays reproducible.

/// The sum of `term` over the pairs of entries. `b` must be at least as long as `a`.
#[inline(always)]
fn sum(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let (b, b_tail) = b[..a.len()].as_chunks::<8>();
    let (a, a_tail) = a.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] += term(a[lane], b[lane]);
        }
    }
    let tail: f64 = a_tail.iter().zip(b_tail).map(|(&a, &b)| term(a, b)).sum();
    ((sums[0] + sums[4]) + (sums[2] + sums[6])) + ((sums[1] + sums[5]) + (sums[3] + sums[7])) + tail
}

/// The dot product.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum(a, b, |a, b| a * b)
}

/// The square of the Euclidean distance.
#[inline(always)]
pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    sum(a, b, |a, b| (a - b) * (a - b))
}

/// `sum += factor * vector`, as far as both reach.
#[inline(always)]
pub fn add_multiple(sum: &mut [f64], factor: f64, vector: &[f64]) {
    for (sum, entry) in sum.iter_mut().zip(vector) {
        *sum += factor * entry;
    }
}

/// The least product of a `factor` with a `margin`, where a margin counts as at least a tiny positive
/// number. Factors must be positive, and may be infinite.
#[inline]
pub fn least_product(factors: &[f64], margins: &[f64]) -> f64 {
    // Plain comparisons vectorise, which `f64::min` with its care for NaN does not.
    let lower = |least: f64, factor: f64, margin: f64| {
        let product = factor * if margin > 1e-200 { margin } else { 1e-200 };
        if product < least { product } else { least }
    };
    let (factors, last_factors) = factors.as_chunks::<8>();
    let (margins, last_margins) = margins.as_chunks::<8>();
    let mut lanes = [f64::INFINITY; 8];
    for (factors, margins) in factors.iter().zip(margins) {
        for lane in 0..8 {
            lanes[lane] = lower(lanes[lane], factors[lane], margins[lane]);
        }
    }
    let least = lanes.into_iter().fold(f64::INFINITY, f64::min);
    last_factors.iter().zip(last_margins).fold(least, |least, (&a, &b)| lower(least, a, b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_take_in_every_entry_at_every_length() {
        let b = Vec::from_iter((0..50).map(|at| f64::from(3 * at + 1)));
        for length in 0..40 {
            let a = Vec::from_iter((0..length).map(f64::from));
            let pairs = || a.iter().zip(&b);
            assert_eq!(dot(&a, &b), pairs().map(|(a, b)| a * b).sum::<f64>());
            assert_eq!(
                squared_distance(&a, &b),
                pairs().map(|(a, b)| (a - b).powi(2)).sum::<f64>()
            );
        }
    }
}
