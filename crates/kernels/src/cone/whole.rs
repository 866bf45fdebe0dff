//! The integers of the exact simplex method: machine words while they last, and else big ones.

use std::cmp::Ordering;

use rug::Integer;
use rug::ops::NegAssign;

/// Words stay below two to this power.
const WORD_BITS: u32 = 62;

/// Exact arithmetic. A result that the type cannot hold gives `None`.
pub(super) trait Whole: Clone + Default + From<bool> {
    fn sign(&self) -> Ordering;

    fn negate(&mut self);

    fn dot(a: &[Self], b: &[Self]) -> Option<Self>;

    /// `row = (pivot * row - factor * above) / divisor`, where the positive divisor goes evenly.
    fn eliminate(row: &mut [Self], above: &[Self], pivot_factor_divisor: [&Self; 3]) -> Option<()>;
}

/// The vector in words, if its entries fit.
pub(super) fn words(vector: &[Integer]) -> Option<Vec<i64>> {
    vector.iter().map(|entry| word(entry.to_i64()?.into())).collect()
}

fn word(value: i128) -> Option<i64> {
    (value.unsigned_abs() < 1 << WORD_BITS).then_some(value as i64)
}

pub(super) fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    let mut sum = Integer::new();
    for (a, b) in a.iter().zip(b).filter(|(a, b)| !a.is_zero() && !b.is_zero()) {
        sum += a * b;
    }
    sum
}

impl Whole for Integer {
    fn sign(&self) -> Ordering {
        self.cmp0()
    }

    fn negate(&mut self) {
        self.neg_assign();
    }

    fn dot(a: &[Self], b: &[Self]) -> Option<Self> {
        Some(dot(a, b))
    }

    fn eliminate(
        row: &mut [Self],
        above: &[Self],
        [pivot, factor, divisor]: [&Self; 3],
    ) -> Option<()> {
        for (entry, above) in row.iter_mut().zip(above) {
            if !entry.is_zero() || !above.is_zero() {
                *entry *= pivot;
                *entry -= factor * above;
                entry.div_exact_mut(divisor);
            }
        }
        Some(())
    }
}

impl Whole for i64 {
    fn sign(&self) -> Ordering {
        self.cmp(&0)
    }

    fn negate(&mut self) {
        *self = -*self;
    }

    fn dot(a: &[Self], b: &[Self]) -> Option<Self> {
        let mut products = a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b));
        word(products.try_fold(0, i128::checked_add)?)
    }

    fn eliminate(
        row: &mut [Self],
        above: &[Self],
        [&pivot, &factor, &divisor]: [&Self; 3],
    ) -> Option<()> {
        // An exact quotient that fits a word is a shift, and a product with the inverse of the
        // divisor's odd part modulo 2^64. Each Newton step doubles that inverse's bits.
        let twos = divisor.trailing_zeros();
        let odd = divisor >> twos;
        let inverse =
            (0..5).fold(odd, |x, _| x.wrapping_mul(2i64.wrapping_sub(odd.wrapping_mul(x))));
        let limit = u128::from(divisor.unsigned_abs()) << WORD_BITS;
        let mut fits = true;
        for (entry, &above) in row.iter_mut().zip(above) {
            let wide =
                i128::from(pivot) * i128::from(*entry) - i128::from(factor) * i128::from(above);
            fits &= wide.unsigned_abs() < limit;
            *entry = ((wide >> twos) as i64).wrapping_mul(inverse);
        }
        fits.then_some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_agree_with_big_integers_or_give_up() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut overflows = 0;
        for _ in 0..20_000 {
            let divisor = (rng.i64(0..1 << 30) >> rng.u32(..30)) + 1;
            let mut draw = |bits: u32| rng.i64(-(1 << bits) + 1..1 << bits) >> rng.u32(..8);
            let entry = draw(40);
            let above = draw(40);
            let scalars = [draw(28) * divisor, draw(28) * divisor, divisor];
            let mut small = [entry];
            let mut big = [Integer::from(entry)];
            Integer::eliminate(&mut big, &[above.into()], scalars.map(Integer::from).each_ref());
            let fits = i64::eliminate(&mut small, &[above], scalars.each_ref());
            assert_eq!(fits.map(|()| small.to_vec()), words(&big));
            overflows += usize::from(fits.is_none());
        }
        assert!((2000..18_000).contains(&overflows), "{overflows} overflows");
    }
}
