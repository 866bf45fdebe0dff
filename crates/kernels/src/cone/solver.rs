//! Verdicts in floating point, from cached separators and bases or else by the simplex method.
//!
//! All of it works on a vector's *image*, its coordinates in the [`Frame`]'s basis. A solve only proposes a
//! verdict, which counts once the frame's error bound has confirmed it.

use cmpopt_cancel::checkpoint;

use super::frame::Frame;
use super::lanes::Real;
use super::matrices::{identity, invert, magnitude, multiply, multiply_into, select};
use super::nearest::Nearest;
use super::separators::Separators;
use super::tableau::{Outcome, Tableau};
use crate::Backend;
use crate::dense::dot;

/// The rows of all cached inverses together, which bounds the cost of screening against them.
const CACHED_ROWS: usize = 192;
/// A basis is cached only for every so many vectors in the batch, as it takes a factorisation.
const VECTORS_PER_BASIS: usize = 64;
/// A basis whose tableau has a larger entry is too ill-conditioned to start from in `f32`.
const LARGEST_CACHED_ENTRY: f64 = 1e3;

/// Whether the cone is certainly the whole reduced space: it holds the basis's opposite.
pub(super) fn fills_space(frame: &Frame, backend: Backend) -> bool {
    Solver::new(frame, backend, 0).solve_in_f64(&vec![-1.0; frame.size]) == Some(true)
}

/// Settles vectors in floating point.
pub(super) struct Solver<'f> {
    frame: &'f Frame,
    backend: Backend,
    separators: Separators,
    /// Cached bases to start from, the frame's own first.
    bases: Vec<Tableau<f32>>,
    /// Their inverses, row after row.
    inverses: Vec<f64>,
    max_bases: usize,
    /// The tableau of the latest solve in `f32`.
    single: Tableau<f32>,
    /// That of the latest in `f64`.
    double: Tableau<f64>,
    /// The frame's own basis, from which each of those starts.
    double_start: Tableau<f64>,
    checker: Checker<'f>,
    products: Products,
}

/// What is worked out for a whole batch by products of matrices, vector after vector.
#[derive(Default)]
struct Products {
    images: Vec<f64>,
    /// The images, scaled and moved by the [`clearance`]: the right sides of the solves in `f32`.
    right_sides: Vec<f64>,
    /// Each image times each cached separator.
    with_separators: Vec<f64>,
    /// Each right side's coordinates in each cached basis.
    in_bases: Vec<f64>,
}

/// How far a solve moves its vector out of the cone. If that is still inside, the solution for the
/// vector itself has room for the errors of the check.
fn clearance<T: Real>(frame: &Frame) -> f64 {
    T::DRIFT + 64.0 * (frame.skew + frame.error)
}

/// The tableau of the frame's basis, which is its first generators.
fn own_basis<T: Real>(frame: &Frame) -> Tableau<T> {
    let size = frame.size;
    let basic = (0..size).collect();
    let nonbasic = (size..frame.order.len()).collect();
    Tableau::new(basic, nonbasic, |row, column| frame.images[(size + column) * size + row])
}

impl<'f> Solver<'f> {
    /// A solver for about so many `expected` vectors.
    pub fn new(frame: &'f Frame, backend: Backend, expected: usize) -> Self {
        let single = own_basis::<f32>(frame);
        let double = own_basis::<f64>(frame);
        Self {
            frame,
            backend,
            separators: Separators::new(frame.axis.as_ref().map(|axis| &axis.0[..])),
            bases: vec![single.clone()],
            inverses: identity(frame.size),
            max_bases: (CACHED_ROWS / frame.size).min(expected / VECTORS_PER_BASIS),
            single,
            double_start: double.clone(),
            double,
            checker: Checker { frame, direction: vec![0.0; frame.size], scratch: Vec::new() },
            products: Products::default(),
        }
    }

    /// Appends, for each normalised vector, its verdict or else a hint for the exact solve.
    pub fn settle(
        &mut self,
        dimension: usize,
        vectors: &[f64],
        found: &mut Vec<Result<bool, Vec<usize>>>,
    ) {
        let size = self.frame.size;
        let products = self.multiply_batch(dimension, vectors);
        // The caches grow during the batch, and the products know only what they held before it.
        let separators = self.separators.len();
        let basis_rows = self.bases.len() * size;
        self.backend.vectorise(
            #[inline(always)]
            || {
                for (at, image) in products.images.chunks_exact(size).enumerate() {
                    checkpoint();
                    let with_separators =
                        &products.with_separators[at * separators..][..separators];
                    let in_bases = &products.in_bases[at * basis_rows..][..basis_rows];
                    found.push(self.settle_one(image, with_separators, in_bases));
                }
            },
        );
        self.products = products;
    }

    fn multiply_batch(&mut self, dimension: usize, vectors: &[f64]) -> Products {
        let size = self.frame.size;
        let mut products = std::mem::take(&mut self.products);
        let Products { images, right_sides, with_separators, in_bases } = &mut products;
        multiply_into(images, dimension, &self.frame.transform, vectors);
        let clearance = clearance::<f32>(self.frame);
        right_sides.clear();
        for image in images.chunks_exact(size) {
            let factor = 1.0 / magnitude(image);
            right_sides.extend(image.iter().map(|entry| entry * factor - clearance));
        }
        multiply_into(with_separators, size, &self.separators.vectors, images);
        multiply_into(in_bases, size, &self.inverses, right_sides);
        products
    }

    /// Tries ever dearer tests on one image, given its [`Products`].
    #[inline(always)]
    fn settle_one(
        &mut self,
        image: &[f64],
        with_separators: &[f64],
        in_bases: &[f64],
    ) -> Result<bool, Vec<usize>> {
        let margin = self.frame.margin();
        if let Some(separator) = with_separators.iter().position(|&product| product < -margin) {
            self.separators.count_use(separator);
            return Ok(false);
        }
        if let Some(verdict) = self.solve_in_f32(image, in_bases) {
            return Ok(verdict);
        }
        match self.solve_in_f64(image) {
            Some(verdict) => Ok(verdict),
            None => self.settle_near_a_face(image),
        }
    }

    /// Starts from the cached basis in which the image has the fewest negative coordinates.
    #[inline(always)]
    fn solve_in_f32(&mut self, image: &[f64], in_bases: &[f64]) -> Option<bool> {
        let size = self.frame.size;
        let scale = magnitude(image);
        let mut fewest_negative = usize::MAX;
        let mut start = 0;
        for (at, values) in in_bases.chunks_exact(size).enumerate() {
            let negative = values.iter().map(|value| usize::from(value.is_sign_negative())).sum();
            if negative == 0 && self.checker.is_inside(image, &self.bases[at].basic, values, scale)
            {
                return Some(true);
            }
            if negative < fewest_negative {
                fewest_negative = negative;
                start = at;
            }
        }
        self.single.restart(&self.bases[start]);
        for (value, &coordinate) in self.single.values.iter_mut().zip(&in_bases[start * size..]) {
            *value = coordinate as f32;
        }
        let outcome = self.single.solve(self.backend);
        let is_inside = self.checker.confirm(image, scale, &self.single, outcome)?;
        if !is_inside {
            self.separators.offer(&self.checker.direction);
        } else if self.bases.len() < self.max_bases {
            self.cache_basis();
        }
        Some(is_inside)
    }

    #[inline(always)]
    fn solve_in_f64(&mut self, image: &[f64]) -> Option<bool> {
        let outcome = self.solve_shifted(image, -clearance::<f64>(self.frame));
        self.checker.confirm(image, magnitude(image), &self.double, outcome)
    }

    /// Solves in `f64` for the image, moved by `shift` along each generator of the frame's basis.
    #[inline(always)]
    fn solve_shifted(&mut self, image: &[f64], shift: f64) -> Outcome {
        let scale = magnitude(image);
        self.double.restart(&self.double_start);
        for (value, entry) in self.double.values.iter_mut().zip(image) {
            *value = entry / scale + shift;
        }
        self.double.solve(self.backend)
    }

    /// Generators with which an exact solve of `vector` had best start.
    pub fn hint_for(&mut self, vector: &mut [f64]) -> Vec<usize> {
        if !self.frame.normalise(vector) {
            return Vec::new();
        }
        let image = multiply(vector.len(), &self.frame.transform, vector);
        if self.solve_in_f64(&image).is_none()
            && let Err(hint) = self.settle_near_a_face(&image)
        {
            return hint;
        }
        self.last_basis()
    }

    /// The last try for an image that the simplex method left open: its verdict, or else a hint.
    ///
    /// It mostly lies on a face with few generators. If those come first, the exact solve needs only as
    /// few pivots, where a poor hint can cost it thousands.
    #[cold]
    fn settle_near_a_face(&mut self, image: &[f64]) -> Result<bool, Vec<usize>> {
        let frame = self.frame;
        if let Outcome::Feasible = self.solve_shifted(image, clearance::<f64>(frame)) {
            return Err(self.last_basis());
        }
        // The simplex method's pivot rule can cycle, which least squares do not.
        let mut nearest = Nearest::new(frame.size, &frame.images);
        nearest.distance(image);
        for (entry, residual) in self.checker.direction.iter_mut().zip(&nearest.residual) {
            *entry = -residual;
        }
        if self.checker.is_outside(image) {
            return Ok(false);
        }
        let support = nearest.support().into_iter().map(|at| frame.order[at]);
        Err(support.chain(self.last_basis()).collect())
    }

    /// The last `f64` basis, largest value first.
    fn last_basis(&self) -> Vec<usize> {
        let Tableau { basic, values, .. } = &self.double;
        let mut rows: Vec<usize> = (0..basic.len()).collect();
        rows.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        rows.into_iter().map(|row| self.frame.order[basic[row]]).collect()
    }

    /// Factorises the last `f32` basis afresh, so that no drift is passed on.
    #[cold]
    fn cache_basis(&mut self) {
        let Frame { size, images, order, .. } = self.frame;
        let basic = self.single.basic.clone();
        let inverse = invert(*size, &select(*size, images, &basic));
        let entries = multiply(*size, &inverse, images);
        if magnitude(&entries) < LARGEST_CACHED_ENTRY {
            let nonbasic = Vec::from_iter((0..order.len()).filter(|at| !basic.contains(at)));
            let entry = |row: usize, column: usize| entries[nonbasic[column] * size + row];
            self.bases.push(Tableau::new(basic, nonbasic.clone(), entry));
            self.inverses.extend(inverse);
        }
    }
}

/// Holds proposed verdicts against the frame's error bound.
struct Checker<'f> {
    frame: &'f Frame,
    /// A proposed separator, and after the verdict "outside" a checked one.
    direction: Vec<f64>,
    scratch: Vec<f64>,
}

impl Checker<'_> {
    /// The verdict that a solve for `image` divided by `scale` proposes, if it is certain.
    #[inline(always)]
    fn confirm<T: Real>(
        &mut self,
        image: &[f64],
        scale: f64,
        tableau: &Tableau<T>,
        outcome: Outcome,
    ) -> Option<bool> {
        match outcome {
            Outcome::Feasible => {
                self.is_inside(image, &tableau.basic, &tableau.values, scale).then_some(true)
            }
            Outcome::Infeasible(row) => {
                tableau.inverse_row(row, &mut self.direction);
                self.is_outside(image).then_some(false)
            }
            Outcome::GaveUp => None,
        }
    }

    /// Whether `direction` can be made a separator that certainly cuts off `image`.
    #[inline(always)]
    fn is_outside(&mut self, image: &[f64]) -> bool {
        self.frame.make_separator(&mut self.direction, &mut self.scratch)
            && dot(&self.direction, image) < -self.frame.margin()
    }

    /// Whether `image` is certainly inside, by these `values` of the `basic` generators.
    #[inline(always)]
    fn is_inside<T: Real>(
        &mut self,
        image: &[f64],
        basic: &[usize],
        values: &[T],
        scale: f64,
    ) -> bool {
        let frame = self.frame;
        let coefficients = values.iter().map(|&value| value.into() * scale);
        let terms = basic.iter().copied().zip(coefficients);
        // The frame's own basis takes up whatever the other generators leave.
        let others = terms.filter(|&(generator, _)| generator >= frame.size);
        frame.proves_inside(image, others, &mut self.scratch)
    }
}
