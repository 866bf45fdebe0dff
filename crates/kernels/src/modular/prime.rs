//! Scalar arithmetic modulo a prime: the plain reference for the lanes.

/// A prime below [`LIMIT`](Self::LIMIT). Arguments of its methods are residues below it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prime {
    value: u64,
    reciprocal: f64,
}

impl Prime {
    /// 2^50, which leaves the back ends room to add products before they reduce.
    pub const LIMIT: u64 = 1 << 50;

    /// `value`, if it is a prime below the limit.
    pub fn new(value: u64) -> Option<Self> {
        // No composite below 3.8 × 10^18 passes the Miller-Rabin test for all of these.
        const BASES: [u64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];
        let candidate = Self { value, reciprocal: 1.0 / value as f64 };
        if !(2..Self::LIMIT).contains(&value)
            || BASES.iter().any(|&base| value.is_multiple_of(base))
        {
            return BASES.contains(&value).then_some(candidate);
        }
        let twos = (value - 1).trailing_zeros();
        let passes = |&base: &u64| {
            let first = candidate.pow(base, (value - 1) >> twos);
            let mut squares = std::iter::successors(Some(first), |&x| Some(candidate.mul(x, x)))
                .take(twos as usize);
            first == 1 || squares.any(|x| x == value - 1)
        };
        BASES.iter().all(passes).then_some(candidate)
    }

    /// The least prime from `start` on that is 1 modulo `order`, and so has roots of unity of that
    /// order.
    pub fn with_roots(order: u64, start: u64) -> Option<Self> {
        let first = start.saturating_sub(1).checked_next_multiple_of(order)?.checked_add(1)?;
        (first..Self::LIMIT).step_by(usize::try_from(order).ok()?).find_map(Self::new)
    }

    /// The prime itself.
    #[inline]
    pub fn get(self) -> u64 {
        self.value
    }

    /// `a + b`.
    #[inline]
    pub fn add(self, a: u64, b: u64) -> u64 {
        (a + b).min((a + b).wrapping_sub(self.value))
    }

    /// `a - b`.
    #[inline]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.add(a, self.value - b)
    }

    /// `a * b`.
    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        // Below 2^50 the floating-point quotient is off by at most one.
        let quotient = (a as i64 as f64 * b as i64 as f64 * self.reciprocal) as i64 as u64;
        let rest = a.wrapping_mul(b).wrapping_sub(quotient.wrapping_mul(self.value));
        rest.min(rest.wrapping_add(self.value)).min(rest.wrapping_sub(self.value))
    }

    /// `base` to the power `exponent`.
    pub fn pow(self, base: u64, exponent: u64) -> u64 {
        let mut power = 1;
        let mut square = base;
        for bit in 0..u64::BITS - exponent.leading_zeros() {
            power = self.mul(power, if exponent >> bit & 1 == 1 { square } else { 1 });
            square = self.mul(square, square);
        }
        power
    }

    /// The inverse of a non-zero residue.
    pub fn inverse(self, a: u64) -> u64 {
        // Euclid's algorithm: each remainder is its cofactor times `a`.
        let mut remainders = [self.value, a];
        let mut cofactors = [0, 1];
        while remainders[1] != 0 {
            let quotient = (remainders[0] / remainders[1]) as i64;
            remainders = [remainders[1], remainders[0] % remainders[1]];
            cofactors = [cofactors[1], cofactors[0] - quotient * cofactors[1]];
        }
        cofactors[0].rem_euclid(self.value as i64) as u64
    }

    /// An element of exactly this order, if there is one.
    pub fn root_of_unity(self, order: u64) -> Option<u64> {
        if !(order > 0 && (self.value - 1).is_multiple_of(order)) {
            return None;
        }
        let divisors = (1..=order.isqrt())
            .filter(|&low| order.is_multiple_of(low))
            .flat_map(|low| [low, order / low]);
        let proper: Vec<u64> = divisors.filter(|&divisor| divisor < order).collect();
        let mut roots = (1..self.value).map(|base| self.pow(base, (self.value - 1) / order));
        roots.find(|&root| proper.iter().all(|&divisor| self.pow(root, divisor) != 1))
    }

    /// The determinant of one matrix, given row by row, by Gaussian elimination.
    pub fn determinant(self, size: usize, entries: &[u64]) -> u64 {
        let reduced = |row: &[u64]| row.iter().map(|entry| entry % self.value).collect();
        let mut rows: Vec<Vec<u64>> = entries.chunks(size.max(1)).map(reduced).collect();
        let mut determinant = 1;
        for column in 0..size {
            let Some(found) = (column..size).find(|&row| rows[row][column] != 0) else { return 0 };
            rows.swap(column, found);
            let (pivot, below) = rows[column..].split_first_mut().expect("found above");
            let signed = if found == column { pivot[column] } else { self.sub(0, pivot[column]) };
            determinant = self.mul(determinant, signed);
            let inverse = self.inverse(pivot[column]);
            for row in below {
                let factor = self.mul(row[column], inverse);
                for (entry, &above) in row.iter_mut().zip(&*pivot).skip(column) {
                    *entry = self.sub(*entry, self.mul(factor, above));
                }
            }
        }
        determinant
    }
}
