//! A matrix's entries as big integers.

use cmpopt_kernels::rug::{Integer, Rational};
use cmpopt_kernels::smith::IntMatrix;

use super::{Entry, Matrix};
use crate::text::quote;
use crate::{Decimal, InputError};

impl Matrix {
    /// The matrix itself, which must hold only whole numbers.
    pub fn integers(&self) -> Result<IntMatrix, InputError> {
        let whole = |entry: &Entry| match self.value(entry)?.into_numer_denom() {
            (numerator, denominator) if denominator == 1 => Ok(numerator),
            _ => Err(InputError::at(
                entry.line,
                format!("{} is not a whole number", quote(&entry.text)),
            )
            .within(&self.origin)),
        };
        Ok(self.assemble(self.entries.iter().map(whole).collect::<Result<_, _>>()?))
    }

    /// The matrix with each row scaled to whole numbers, which leaves its matroid as it is.
    /// Entries may be decimals or fractions such as `2/3`.
    pub fn scaled_rows(&self) -> Result<IntMatrix, InputError> {
        let values =
            self.entries.iter().map(|entry| self.value(entry)).collect::<Result<Vec<_>, _>>()?;
        let mut scales = vec![Integer::from(1); self.rows];
        self.entries
            .iter()
            .zip(&values)
            .for_each(|(entry, value)| scales[entry.place[0] as usize].lcm_mut(value.denom()));
        let scaled = |(entry, value): (&Entry, Rational)| {
            (value * &scales[entry.place[0] as usize]).into_numer_denom().0
        };
        Ok(self.assemble(self.entries.iter().zip(values).map(scaled).collect()))
    }

    fn assemble(&self, values: Vec<Integer>) -> IntMatrix {
        let entries = self
            .entries
            .iter()
            .zip(values)
            .map(|(entry, value)| (entry.place[0] as usize, entry.place[1] as usize, value));
        IntMatrix::from_entries(self.rows, self.columns, entries)
            .expect("places were checked on reading")
    }

    fn value(&self, entry: &Entry) -> Result<Rational, InputError> {
        let is_plain =
            entry.text.bytes().all(|byte| byte.is_ascii_digit() || b"+-/".contains(&byte));
        if let Some(value) = entry.text.parse::<Rational>().ok().filter(|_| is_plain) {
            return Ok(value);
        }
        let decimal = entry
            .text
            .parse::<Decimal>()
            .map_err(|error| InputError::at(entry.line, error.cause).within(&self.origin))?;
        let (digits, exponent) = decimal.parts();
        let power = Integer::from(Integer::u_pow_u(10, exponent.unsigned_abs()));
        Ok(if exponent < 0 {
            Rational::from((digits, power))
        } else {
            Rational::from(power * digits)
        })
    }
}
