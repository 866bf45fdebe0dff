//! A matrix's entries as big integers.

use cmpopt_kernels::rug::{Integer, Rational};
use cmpopt_kernels::smith::IntMatrix;

use super::{Entry, Matrix};
use crate::text::quote;
use crate::{Decimal, InputError, memory};

/// The most bits by which clearing denominators may lengthen a matrix: 256 MiB. A row of k coprime
/// denominators grows with k².
const MAX_SCALED_BITS: u64 = 1 << 31;
/// What an entry takes as a fraction, and then as an integer in a matrix.
const ENTRY_BYTES: usize = 128;

impl Matrix {
    /// The matrix itself, which must hold only whole numbers.
    pub fn integers(&self) -> Result<IntMatrix, InputError> {
        let whole = |entry: Entry<'_>| match entry.rational()?.into_numer_denom() {
            (numerator, denominator) if denominator == 1 => Ok(numerator),
            _ => Err(entry.error(format!("{} is not a whole number", quote(entry.text)))),
        };
        self.ensure_memory()?;
        Ok(self.assemble(self.entries().map(whole).collect::<Result<_, _>>()?))
    }

    /// The matrix with each row scaled to whole numbers, which leaves its matroid as it is.
    /// Entries may be decimals or fractions such as `2/3`.
    pub fn scaled_rows(&self) -> Result<IntMatrix, InputError> {
        self.ensure_memory()?;
        let mut entries = self.entries();
        let mut scaled = Vec::new();
        let mut bits_left = MAX_SCALED_BITS;
        for row in self.entries.chunk_by(|a, b| a.place[0] == b.place[0]) {
            let mut values = Vec::new();
            let mut scale = Integer::from(1);
            let growth =
                |scale: &Integer| u64::from(scale.significant_bits() - 1) * row.len() as u64;
            for entry in entries.by_ref().take(row.len()) {
                let value = entry.rational()?;
                scale.lcm_mut(value.denom());
                if growth(&scale) > bits_left {
                    return Err(entry.error(
                        "over a common denominator, the fractions are past the limit of 256 MiB",
                    ));
                }
                values.push(value);
            }
            bits_left -= growth(&scale);
            scaled.extend(values.into_iter().map(|value| (value * &scale).into_numer_denom().0));
        }
        Ok(self.assemble(scaled))
    }

    fn ensure_memory(&self) -> Result<(), InputError> {
        memory::ensure(self.entries.len(), ENTRY_BYTES, "entries")
            .map_err(|error| error.within(&self.origin))
    }

    fn assemble(&self, values: Vec<Integer>) -> IntMatrix {
        let places = self.entries.iter().map(|entry| entry.place);
        let entries =
            places.zip(values).map(|([row, column], value)| (row as usize, column as usize, value));
        IntMatrix::from_entries(self.rows, self.columns, entries)
            .expect("places were checked on reading")
    }
}

impl Entry<'_> {
    fn rational(&self) -> Result<Rational, InputError> {
        let is_plain =
            self.text.bytes().all(|byte| byte.is_ascii_digit() || b"+-/".contains(&byte));
        if let Some(value) = self.text.parse::<Rational>().ok().filter(|_| is_plain) {
            return Ok(value);
        }
        // Here a number counts with every digit that it is written with.
        let written = self.text.parse().map_err(|error: InputError| self.error(error.cause));
        let (digits, exponent) = Decimal::parts(written?);
        let power = Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs()));
        Ok(if exponent < 0 {
            Rational::from((digits, power))
        } else {
            Rational::from(power * digits)
        })
    }
}
