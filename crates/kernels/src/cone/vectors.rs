//! Vectors as the cone kernel reads them: rounded for speed, and exactly when it must.

use rug::Rational;

/// A list of rational vectors of one dimension, which need not be stored anywhere.
pub trait Vectors: Sync {
    /// The number of entries in each.
    fn dimension(&self) -> usize;

    /// The number of vectors.
    fn len(&self) -> usize;

    /// Whether there are none.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Writes vector `index` exactly.
    fn exact(&self, index: usize, out: &mut [Rational]);

    /// Writes vector `index` with a relative error of at most 2^-52 in each entry, or NaN for an
    /// entry that `f64` cannot hold that well. Returns true only if there is no error at all.
    fn approximate(&self, index: usize, out: &mut [f64]) -> bool;
}

/// Numbers that do not make a list of vectors.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RowsError {
    /// The dimension is zero, or does not divide the count of numbers.
    #[error("{0} numbers do not make vectors of dimension {1}")]
    Shape(usize, usize),
    /// The number at this position is infinite or NaN.
    #[error("number {0} is not finite")]
    NotFinite(usize),
}

fn check_shape(numbers: usize, dimension: usize) -> Result<(), RowsError> {
    if dimension > 0 && numbers.is_multiple_of(dimension) {
        Ok(())
    } else {
        Err(RowsError::Shape(numbers, dimension))
    }
}

/// Vectors of `f64`, one after another. Each number stands for exactly its binary value.
#[derive(Clone, Copy, Debug)]
pub struct Rows<'a> {
    dimension: usize,
    numbers: &'a [f64],
}

impl<'a> Rows<'a> {
    /// Reads `numbers` as vectors of `dimension` entries.
    pub fn new(dimension: usize, numbers: &'a [f64]) -> Result<Self, RowsError> {
        check_shape(numbers.len(), dimension)?;
        match numbers.iter().position(|number| !number.is_finite()) {
            Some(at) => Err(RowsError::NotFinite(at)),
            None => Ok(Self { dimension, numbers }),
        }
    }
}

impl Vectors for Rows<'_> {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn len(&self) -> usize {
        self.numbers.len() / self.dimension
    }

    fn exact(&self, index: usize, out: &mut [Rational]) {
        for (out, &number) in out.iter_mut().zip(&self.numbers[index * self.dimension..]) {
            out.assign_f64(number).expect("checked to be finite");
        }
    }

    fn approximate(&self, index: usize, out: &mut [f64]) -> bool {
        out.copy_from_slice(&self.numbers[index * self.dimension..][..self.dimension]);
        true
    }
}

/// Vectors of rationals, one after another.
#[derive(Clone, Copy, Debug)]
pub struct Rationals<'a> {
    dimension: usize,
    numbers: &'a [Rational],
}

impl<'a> Rationals<'a> {
    /// Reads `numbers` as vectors of `dimension` entries.
    pub fn new(dimension: usize, numbers: &'a [Rational]) -> Result<Self, RowsError> {
        check_shape(numbers.len(), dimension).map(|()| Self { dimension, numbers })
    }
}

impl Vectors for Rationals<'_> {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn len(&self) -> usize {
        self.numbers.len() / self.dimension
    }

    fn exact(&self, index: usize, out: &mut [Rational]) {
        out.clone_from_slice(&self.numbers[index * self.dimension..][..self.dimension]);
    }

    fn approximate(&self, index: usize, out: &mut [f64]) -> bool {
        let mut exact = true;
        for (out, number) in out.iter_mut().zip(&self.numbers[index * self.dimension..]) {
            let rounded = number.to_f64();
            exact &= *number == rounded;
            *out = if rounded.is_normal() || number.is_zero() { rounded } else { f64::NAN };
        }
        exact
    }
}

/// Some of a list's vectors.
pub(super) struct Selection<'a> {
    pub vectors: &'a dyn Vectors,
    pub indices: &'a [usize],
}

impl Vectors for Selection<'_> {
    fn dimension(&self) -> usize {
        self.vectors.dimension()
    }

    fn len(&self) -> usize {
        self.indices.len()
    }

    fn exact(&self, index: usize, out: &mut [Rational]) {
        self.vectors.exact(self.indices[index], out);
    }

    fn approximate(&self, index: usize, out: &mut [f64]) -> bool {
        self.vectors.approximate(self.indices[index], out)
    }
}
