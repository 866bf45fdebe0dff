//! Verdicts in floating point, from cached separators and bases or else by the simplex method.

use cmpopt_cancel::checkpoint;

use super::frame::Frame;
use super::lanes::Real;
use super::matrices::{identity, invert, magnitude, multiply, multiply_into, select};
use super::nearest::Nearest;
use super::tableau::{Outcome, Tableau};
use crate::Backend;
use crate::dense::dot;

const MAX_SEPARATORS: usize = 96;
/// The rows of all cached inverses together, which bounds the cost of screening against them.
const CACHED_ROWS: usize = 192;
/// A basis is cached only for every so many vectors in the batch, as it takes a factorisation.
const VECTORS_PER_BASIS: usize = 64;

/// Whether the cone is certainly the whole reduced space: it holds the basis's opposite.
pub(super) fn fills_space(frame: &Frame, backend: Backend) -> bool {
    Solver::new(frame, backend, 0).solve_in_f64(&vec![-1.0; frame.size]) == Some(true)
}

/// Settles vectors in floating point.
pub(super) struct Solver<'f> {
    frame: &'f Frame,
    backend: Backend,
    /// Checked separating vectors, one after another, and how useful each has been lately.
    separators: Vec<f64>,
    credit: Vec<u32>,
    hand: usize,
    /// Cached bases, the frame's own first, and their inverses row after row.
    starts: Vec<Tableau<f32>>,
    inverses: Vec<f64>,
    max_starts: usize,
    single: Tableau<f32>,
    /// The frame's own basis, and a working copy.
    double: [Tableau<f64>; 2],
    scratch: Scratch,
    products: [Vec<f64>; 4],
}

struct Scratch {
    direction: Vec<f64>,
    rest: Vec<f64>,
}

/// The amount by which a solve aims inside the cone, so that its result survives checking.
fn clearance<T: Real>(frame: &Frame) -> f64 {
    T::DRIFT + 64.0 * (frame.skew + frame.error)
}

fn own_basis<T: Real>(frame: &Frame) -> Tableau<T> {
    let (k, count) = (frame.size, frame.order.len());
    Tableau::new((0..k).collect(), (k..count).collect(), |row, column| {
        frame.images[(k + column) * k + row]
    })
}

impl Scratch {
    /// Checks what a solve, on `image` divided by `scale`, proposes. Leaves a separator in
    /// `direction` if the verdict is false.
    #[inline(always)]
    fn check<T: Real>(
        &mut self,
        frame: &Frame,
        image: &[f64],
        scale: f64,
        tableau: &Tableau<T>,
        outcome: Outcome,
    ) -> Option<bool> {
        match outcome {
            Outcome::Feasible => {
                self.inside(frame, image, &tableau.basic, &tableau.values, scale).then_some(true)
            }
            Outcome::Infeasible(row) => {
                tableau.inverse_row(row, &mut self.direction);
                self.outside(frame, image).then_some(false)
            }
            Outcome::GaveUp => None,
        }
    }

    /// Whether `direction` can be made a separator that certainly cuts off `image`.
    #[inline(always)]
    fn outside(&mut self, frame: &Frame, image: &[f64]) -> bool {
        frame.make_separator(&mut self.direction, &mut self.rest)
            && dot(&self.direction, image) < -frame.margin()
    }

    #[inline(always)]
    fn inside<T: Real>(
        &mut self,
        frame: &Frame,
        image: &[f64],
        basic: &[usize],
        values: &[T],
        scale: f64,
    ) -> bool {
        let terms =
            basic.iter().zip(values).map(|(&generator, &value)| (generator, value.into() * scale));
        frame.proves_inside(image, terms.filter(|term| term.0 >= frame.size), &mut self.rest)
    }
}

impl<'f> Solver<'f> {
    pub fn new(frame: &'f Frame, backend: Backend, expected: usize) -> Self {
        let k = frame.size;
        let separators = frame.axis.as_ref().map_or(Vec::new(), |axis| axis.0.clone());
        let (single, double) = (own_basis(frame), own_basis(frame));
        Self {
            frame,
            backend,
            credit: vec![1; separators.len() / k],
            separators,
            hand: 0,
            starts: vec![Tableau::clone(&single)],
            inverses: identity(k),
            max_starts: (CACHED_ROWS / k).min(expected / VECTORS_PER_BASIS),
            single,
            double: [Tableau::clone(&double), double],
            scratch: Scratch { direction: vec![0.0; k], rest: Vec::new() },
            products: Default::default(),
        }
    }

    /// Appends, for each normalised vector, its verdict or else a hint for the exact solve.
    pub fn settle(
        &mut self,
        dimension: usize,
        vectors: &[f64],
        found: &mut Vec<Result<bool, Vec<usize>>>,
    ) {
        let (frame, k) = (self.frame, self.frame.size);
        let mut products = std::mem::take(&mut self.products);
        let [images, aims, against, values] = &mut products;
        multiply_into(images, dimension, &frame.transform, vectors);
        aims.clear();
        for image in images.chunks_exact(k) {
            let (factor, clearance) = (1.0 / magnitude(image), clearance::<f32>(frame));
            aims.extend(image.iter().map(|entry| entry * factor - clearance));
        }
        let (separators, rows) = (self.credit.len(), self.starts.len() * k);
        multiply_into(against, k, &self.separators, images);
        multiply_into(values, k, &self.inverses, aims);

        self.backend.vectorise(
            #[inline(always)]
            || {
                for (at, image) in images.chunks_exact(k).enumerate() {
                    checkpoint();
                    let margin = frame.margin();
                    let against = &against[at * separators..][..separators];
                    let verdict = if let Some(separator) =
                        against.iter().position(|&product| product < -margin)
                    {
                        self.credit[separator] += 1;
                        Some(false)
                    } else {
                        self.solve_in_f32(image, &values[at * rows..][..rows])
                            .or_else(|| self.solve_in_f64(image))
                    };
                    found.push(verdict.map_or_else(|| self.persist(image), Ok));
                }
            },
        );
        self.products = products;
    }

    /// `values` are the image's coordinates in each cached basis.
    #[inline(always)]
    fn solve_in_f32(&mut self, image: &[f64], values: &[f64]) -> Option<bool> {
        let (frame, scale) = (self.frame, magnitude(image));
        let (mut fewest, mut start) = (usize::MAX, 0);
        for (at, values) in values.chunks_exact(frame.size).enumerate() {
            let negative = values.iter().map(|value| (value.to_bits() >> 63) as usize).sum();
            if negative == 0
                && self.scratch.inside(frame, image, &self.starts[at].basic, values, scale)
            {
                return Some(true);
            }
            if negative < fewest {
                (fewest, start) = (negative, at);
            }
        }
        self.single.restart(&self.starts[start]);
        for (value, &cached) in self.single.values.iter_mut().zip(&values[start * frame.size..]) {
            *value = cached as f32;
        }
        let outcome = self.single.solve(self.backend);
        let verdict = self.scratch.check(frame, image, scale, &self.single, outcome)?;
        if !verdict {
            self.cache_separator();
        } else if self.starts.len() < self.max_starts {
            self.cache_basis();
        }
        Some(verdict)
    }

    #[inline(always)]
    fn solve_in_f64(&mut self, image: &[f64]) -> Option<bool> {
        let outcome = self.aim(image, -clearance::<f64>(self.frame));
        self.scratch.check(self.frame, image, magnitude(image), &self.double[1], outcome)
    }

    /// Solves in `f64` for the image, moved by `shift` along each generator of the frame's basis.
    #[inline(always)]
    fn aim(&mut self, image: &[f64], shift: f64) -> Outcome {
        let ([start, tableau], scale) = (&mut self.double, magnitude(image));
        tableau.restart(start);
        for (value, entry) in tableau.values.iter_mut().zip(image) {
            *value = entry / scale + shift;
        }
        tableau.solve(self.backend)
    }

    /// Generators with which an exact solve of `vector` had best start.
    pub fn hint_for(&mut self, vector: &mut [f64]) -> Vec<usize> {
        if !self.frame.normalise(vector) {
            return Vec::new();
        }
        let image = multiply(vector.len(), &self.frame.transform, vector);
        let open = self.solve_in_f64(&image).is_none().then(|| self.persist(&image));
        open.and_then(Result::err).unwrap_or_else(|| self.last_basis())
    }

    /// The last try for an image that the simplex method left open: its verdict, or else a hint.
    ///
    /// It mostly lies on a face with few generators. If those come first, the exact solve needs only as
    /// few pivots, where a poor hint can cost it thousands.
    #[cold]
    fn persist(&mut self, image: &[f64]) -> Result<bool, Vec<usize>> {
        let frame = self.frame;
        if let Outcome::Feasible = self.aim(image, clearance::<f64>(frame)) {
            return Err(self.last_basis());
        }
        // The simplex method's pivot rule can cycle, which least squares do not.
        let mut nearest = Nearest::new(frame.size, &frame.images);
        nearest.distance(image);
        for (entry, residual) in self.scratch.direction.iter_mut().zip(&nearest.residual) {
            *entry = -residual;
        }
        if self.scratch.outside(frame, image) {
            return Ok(false);
        }
        let support = nearest.support().into_iter().map(|at| frame.order[at]);
        Err(support.chain(self.last_basis()).collect())
    }

    /// The last `f64` basis, largest value first.
    fn last_basis(&self) -> Vec<usize> {
        let Tableau { basic, values, .. } = &self.double[1];
        let mut rows: Vec<usize> = (0..basic.len()).collect();
        rows.sort_by(|&a, &b| values[b].total_cmp(&values[a]));
        rows.into_iter().map(|row| self.frame.order[basic[row]]).collect()
    }

    /// Once the cache is full, a clock hand evicts separators that have stopped earning.
    fn cache_separator(&mut self) {
        let direction = &self.scratch.direction;
        if self.credit.len() < MAX_SEPARATORS {
            self.separators.extend_from_slice(direction);
            self.credit.push(1);
            return;
        }
        self.hand = (self.hand + 1) % MAX_SEPARATORS;
        if self.credit[self.hand] == 0 {
            self.separators[self.hand * direction.len()..][..direction.len()]
                .copy_from_slice(direction);
            self.credit[self.hand] = 1;
        } else {
            self.credit[self.hand] /= 2;
        }
    }

    /// Factorises the last `f32` basis afresh, so that no drift is passed on.
    #[cold]
    fn cache_basis(&mut self) {
        let (frame, k, basic) = (self.frame, self.frame.size, self.single.basic.clone());
        let inverse = invert(k, &select(k, &frame.images, &basic));
        let entries = multiply(k, &inverse, &frame.images);
        let nonbasic: Vec<usize> =
            (0..frame.order.len()).filter(|generator| !basic.contains(generator)).collect();
        if magnitude(&entries) < 1e3 {
            self.starts.push(Tableau::new(basic, nonbasic.clone(), |row, column| {
                entries[nonbasic[column] * k + row]
            }));
            self.inverses.extend(inverse);
        }
    }
}
