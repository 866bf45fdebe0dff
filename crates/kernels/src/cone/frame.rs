//! Floating-point coordinates for a reduced cone, and the error bounds that make verdicts in them
//! rigorous.
//!
//! Let `R` be any matrix near the inverse of a well-conditioned basis of generators, `M` the
//! reduction's map, and `T = R M` taken exactly. `T` is one-to-one on the reduced space, so it
//! keeps membership. For a vector scaled to entries of at most 1, the computed image is within
//! `error` of the true one in each entry, as [`image_error`] derives. The basis itself maps to
//! `I + E`, with row sums of `|E|` at most `skew`.

use rug::Integer;

use super::matrices::{basis_first, identity, invert, magnitude, multiply, select, transpose};
use super::nearest::Nearest;
use super::reduction::Reduction;
use crate::dense::add_multiple;

/// A basis whose image is further than this from the identity is too ill-conditioned to use.
const MAX_SKEW: f64 = 1e-3;

#[derive(Clone, Debug)]
pub(super) struct Frame {
    /// The reduced dimension.
    pub size: usize,
    /// Powers of two that bring the coordinates to a common scale.
    scales: Vec<f64>,
    /// The rows of `T`.
    pub transform: Vec<f64>,
    /// The position within the reduction's `kept` of each generator here. The basis comes first.
    pub order: Vec<usize>,
    /// The generators' images, one after another.
    pub images: Vec<f64>,
    /// The same, coordinate by coordinate.
    transposed: Vec<f64>,
    pub error: f64,
    pub skew: f64,
    /// A direction that has a clearly positive product with every image, and those products.
    pub axis: Option<(Vec<f64>, Vec<f64>)>,
}

/// The power of two that takes `size` into [½, 1), if both are far from overflow and underflow.
#[inline(always)]
fn normaliser(size: f64) -> Option<f64> {
    (1e-140..1e140).contains(&size).then(|| f64::from_bits((2045 - (size.to_bits() >> 52)) << 52))
}

/// Scales `vector` by the coordinates' scales, then as a whole to entries below 1.
#[inline(always)]
fn normalise(scales: &[f64], vector: &mut [f64]) -> bool {
    for (entry, scale) in vector.iter_mut().zip(scales) {
        *entry *= scale;
    }
    let Some(factor) = normaliser(magnitude(vector)) else { return false };
    for entry in vector.iter_mut() {
        *entry *= factor;
    }
    true
}

/// A row of the map for scaled coordinates, itself scaled by a power of two to entries below 1.
fn rounded_row(row: &[Integer], scales: &[f64]) -> Vec<f64> {
    let split = |(entry, scale): (&Integer, &f64)| {
        let (fraction, exponent) = entry.to_f64_exp();
        (fraction, i64::from(exponent) - (scale.to_bits() >> 52) as i64)
    };
    let parts: Vec<_> = row.iter().zip(scales).map(split).collect();
    let top = parts.iter().filter(|part| part.0 != 0.0).map(|part| part.1).max().unwrap_or(0);
    let power =
        |exponent: i64| f64::from_bits(((1023 + exponent - top).clamp(0, 1023) as u64) << 52);
    parts.into_iter().map(|(fraction, exponent)| fraction * power(exponent)).collect()
}

/// How far each entry of a computed image can be from the true one.
///
/// Write u = 2^-53 for the unit roundoff, which is half of `f64::EPSILON`, d for `dimension`, and
/// k ≤ d for the reduced dimension. A hat marks a computed value, and inequalities hold entry by entry.
/// Scaling is by powers of two, and so exact. There are four roundings:
///
/// 1. The input: |x̂ − x| ≤ 2u |x|, as `Vectors::approximate` promises.
/// 2. The map, whose integers are truncated to 53 bits: |M̂ − M| ≤ 2u |M|.
/// 3. The transform, each entry of which is a sum of k products: |T̂ − R M̂| ≤ γ(k) |R| |M̂|.
/// 4. The image, each entry of which is a sum of d products: |ŷ − T̂ x̂| ≤ γ(d) |T̂| |x̂|.
///
/// Here γ(n) = n u / (1 − n u) is the standard bound for an inner product. It holds in any order of
/// summation, and a fused multiply-add only removes a rounding. `R` adds no error, because it is
/// defined as the matrix that was computed. Since |x̂| < 1, every entry of |R| |M̂| |x̂| is at most
/// `growth`, the largest row sum of |R| |M̂|. So to first order
///
/// |ŷ − R M x| ≤ (2 + 2 + k + d) u · growth ≤ (d + 2) · `EPSILON` · growth.
///
/// The result is more than twice that, and the spare half covers what was left out:
///
/// - Terms of second order, and the rounding in `growth` itself, are a share of about d u of the bound.
/// - Underflow costs 2^-1022 an operation, which scaling magnifies by at most 1e140. It is multiplied
///   by row sums of |R|, which are at most twice `growth`, as each row of M̂ has an entry of ½ or more.
///   And `growth` is at least ½ in any frame that is kept, as the basis's image is close to `I`.
///
/// The verdicts combine images once more, in sums of at most k + 1 terms that are each at most `growth`
/// times a coefficient. That rounding is below γ(k + 1) · growth, a quarter of the result, for each
/// unit of the coefficients. [`Frame::proves_inside`] and [`Frame::margin`] allow for both.
fn image_error(dimension: usize, growth: f64) -> f64 {
    (2 * dimension + 8) as f64 * f64::EPSILON * growth
}

impl Frame {
    /// The `support` is a guess at the generators that fix the axis, and is replaced by those that do.
    pub fn new(
        dimension: usize,
        rounded: &[f64],
        reduction: &Reduction,
        support: &mut Vec<usize>,
    ) -> Option<Self> {
        let size = reduction.dimension;
        if size == 0 || reduction.kept.len() < size {
            return None;
        }
        let scale = |coordinate: &[f64]| match magnitude(coordinate) {
            0.0 => Some(1.0),
            most => normaliser(most),
        };
        let coordinates = transpose(dimension, rounded);
        let scales: Vec<f64> =
            coordinates.chunks(rounded.len() / dimension).map(scale).collect::<Option<_>>()?;
        let mut generators = Vec::new();
        for (index, at) in reduction.kept.iter().enumerate() {
            generators.extend_from_slice(&rounded[at * dimension..][..dimension]);
            if !normalise(&scales, &mut generators[index * dimension..]) {
                return None;
            }
        }
        let map = match &reduction.map {
            Some(map) => map.iter().flat_map(|row| rounded_row(row, &scales)).collect(),
            None => identity(size),
        };

        let mapped = multiply(dimension, &map, &generators);
        let order = basis_first(size, &mapped);
        let inverse = invert(size, &select(size, &mapped, &order[..size]));
        let transform = multiply(size, &transpose(dimension, &map), &inverse);
        let images = multiply(dimension, &transform, &select(dimension, &generators, &order));
        let transposed = transpose(size, &images);

        let largest =
            |row_sum: &dyn Fn(usize) -> f64| magnitude(&(0..size).map(row_sum).collect::<Vec<_>>());
        let map_sums: Vec<f64> =
            map.chunks(dimension).map(|row| row.iter().map(|e| e.abs()).sum()).collect();
        let growth =
            largest(&|row| (0..size).map(|at| inverse[row * size + at].abs() * map_sums[at]).sum());
        let error = image_error(dimension, growth);
        let skew = largest(&|row| {
            (0..size).map(|at| (images[at * size + row] - f64::from(at == row)).abs() + error).sum()
        });
        if skew.is_nan() || skew >= MAX_SKEW {
            return None;
        }

        let mut frame =
            Self { size, scales, transform, order, images, transposed, error, skew, axis: None };
        frame.axis = frame.find_axis(support);
        Some(frame)
    }

    /// The direction to the nearest point of the generators' convex hull, if that is not zero.
    fn find_axis(&self, support: &mut Vec<usize>) -> Option<(Vec<f64>, Vec<f64>)> {
        let lift = |image: &[f64]| {
            let length = magnitude(image).max(f64::MIN_POSITIVE);
            image.iter().map(|entry| entry / length).chain([1.0]).collect::<Vec<_>>()
        };
        let lifted = Vec::from_iter(self.images.chunks(self.size).map(lift)).concat();
        let mut nearest = Nearest::new(self.size + 1, &lifted);
        let place = |generator: &usize| self.order.iter().position(|it| it == generator);
        let guess = Vec::from_iter(support.iter().filter_map(place));
        nearest.distance_from(&guess, &lift(&vec![0.0; self.size]));
        *support = nearest.support().into_iter().map(|at| self.order[at]).collect();
        let mut axis: Vec<f64> = nearest.residual[..self.size].iter().map(|entry| -entry).collect();
        let mut products = Vec::new();
        self.separates(&mut axis, &mut products).then_some((axis, products))
    }

    pub fn is_pointed(&self) -> bool {
        self.axis.is_some()
    }

    /// Scales a vector for [`transform`](Self::transform). Fails if it is zero or too extreme.
    #[inline(always)]
    pub fn normalise(&self, vector: &mut [f64]) -> bool {
        normalise(&self.scales, vector)
    }

    /// Whether `terms` (generators outside the basis, with coefficients) prove `image` inside:
    /// what they leave must be so clearly positive that the basis covers it despite its skew.
    ///
    /// The true remainder r is within `doubt` of the computed one. Its coefficients in the basis are
    /// (I + E)⁻¹ r, which differ from r by at most skew / (1 − skew) < 2 skew times its magnitude.
    #[inline(always)]
    pub fn proves_inside(
        &self,
        image: &[f64],
        terms: impl Iterator<Item = (usize, f64)>,
        rest: &mut Vec<f64>,
    ) -> bool {
        image.clone_into(rest);
        let mut mass = 1.0;
        for (generator, coefficient) in terms.filter(|term| term.1 > 0.0) {
            mass += coefficient;
            add_multiple(rest, -coefficient, &self.images[generator * self.size..]);
        }
        let doubt = 2.0 * self.error * mass;
        let floor = doubt + 2.0 * self.skew * (magnitude(rest) + doubt);
        rest.iter().fold(true, |clear, &entry| clear & (entry > floor))
    }

    /// How far from zero the product of an image and a direction of absolute sum 1 must be for
    /// its sign to be certain: one `error` for the image, a quarter for the sum, and the rest to spare.
    pub fn margin(&self) -> f64 {
        3.0 * self.error
    }

    /// Tilts `direction` toward the axis until its product with every generator is certainly
    /// positive, and scales it to an absolute sum of 1. Says whether that worked.
    #[inline(always)]
    pub fn make_separator(&self, direction: &mut [f64], products: &mut Vec<f64>) -> bool {
        let Some((axis, along_axis)) = &self.axis else { return false };
        self.separates(direction, products);
        let wanted = 4.0 * self.margin();
        for (product, along) in products.iter_mut().zip(along_axis) {
            *product = ((wanted - *product) / along).max(0.0);
        }
        let tilt = magnitude(products);
        add_multiple(direction, tilt, axis);
        self.separates(direction, products)
    }

    #[inline(always)]
    fn separates(&self, direction: &mut [f64], products: &mut Vec<f64>) -> bool {
        let factor = 1.0 / direction.iter().map(|entry| entry.abs()).sum::<f64>();
        products.clear();
        products.resize(self.order.len(), 0.0);
        for (entry, row) in direction.iter_mut().zip(self.transposed.chunks_exact(self.order.len()))
        {
            *entry *= factor;
            add_multiple(products, *entry, row);
        }
        let margin = self.margin();
        products.iter().fold(true, |clear, &product| clear & (product > margin))
    }
}
