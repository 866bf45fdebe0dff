//! Is a vector a non-negative combination of these generators? For large batches, exactly.
//!
//! Ever dearer tests are tried until one settles a vector: cached separating vectors, a SIMD dual
//! simplex in `f32` started from the best cached basis, the same in `f64`, and a simplex in
//! integers. A floating-point verdict counts only if it passes a rigorous error bound, so every
//! back end gives the verdicts of exact arithmetic.
//!
//! ```
//! use cmpopt_kernels::cone::{Cone, Rows};
//!
//! let cone = Cone::new(&Rows::new(2, &[1.0, 0.0, 1.0, 1.0])?);
//! let points = Rows::new(2, &[2.0, 1.0, 3.0, 3.0, 3.0, 3.0000000000000004])?;
//! assert_eq!(cone.contains(&points), [true, true, false]);
//! # Ok::<(), cmpopt_kernels::cone::RowsError>(())
//! ```

mod analysis;
mod exact;
mod frame;
mod lanes;
mod matrices;
mod nearest;
mod reduction;
mod screen;
mod separators;
mod solver;
mod tableau;
mod vectors;
mod whole;

use cmpopt_cancel::{checkpoint, in_pool};
use rayon::prelude::*;
use rug::Rational;

use crate::Backend;
use analysis::Analysis;
use exact::Scaled;
pub use exact::Witness;
use frame::Frame;
use reduction::Reduction;
use screen::Screen;
pub use vectors::{Rationals, Rows, RowsError, Vectors};

/// The fewest vectors that are worth a thread and a cache of their own.
const PARALLEL_GRAIN: usize = 128;

/// The set of non-negative combinations of some generators.
///
/// It may be flat or contain lines, and generators may repeat or be zero. Methods panic on vectors
/// of another dimension.
#[derive(Clone, Debug)]
pub struct Cone {
    dimension: usize,
    generators: Vec<Scaled>,
    /// The generators rounded, one after another.
    rounded: Vec<f64>,
    analysis: Analysis,
    reduction: Reduction,
    /// Absent if the cone is too ill-conditioned for floating point to settle anything.
    frame: Option<Frame>,
    backend: Backend,
}

impl Cone {
    /// The cone that `generators` span.
    pub fn new(generators: &dyn Vectors) -> Self {
        Self::with_backend(generators, Backend::best())
    }

    /// Like [`new`](Self::new), on a back end of the caller's choice.
    pub fn with_backend(generators: &dyn Vectors, backend: Backend) -> Self {
        let mut cone = Self::unanalysed(generators.dimension(), backend);
        cone.extend(generators);
        cone
    }

    /// Adds generators, which are numbered after the earlier ones. That costs far less than a new cone
    /// while they do not span the space.
    pub fn extend(&mut self, generators: &dyn Vectors) {
        assert_eq!(generators.dimension(), self.dimension, "vectors of another dimension");
        for index in 0..generators.len() {
            checkpoint();
            let start = self.rounded.len();
            self.rounded.resize(start + self.dimension, 0.0);
            generators.approximate(index, &mut self.rounded[start..]);
            self.generators.push(Scaled::read(generators, index));
        }
        self.analyse();
    }

    fn unanalysed(dimension: usize, backend: Backend) -> Self {
        let (generators, rounded, analysis, reduction, frame) = Default::default();
        Self { dimension, generators, rounded, analysis, reduction, frame, backend }
    }

    fn analyse(&mut self) {
        let Self { dimension, generators, rounded, backend, .. } = self;
        let earlier = std::mem::take(&mut self.reduction);
        (self.reduction, self.frame) =
            self.analysis.update(*dimension, generators, rounded, *backend, earlier);
    }

    /// The cone of all generators but those at these ascending positions.
    fn without(&self, dropped: &[usize]) -> Self {
        let kept: Vec<usize> =
            (0..self.generators.len()).filter(|at| dropped.binary_search(at).is_err()).collect();
        let generators = kept.iter().map(|&at| self.generators[at].clone()).collect();
        let rounded = matrices::select(self.dimension, &self.rounded, &kept);
        let mut cone =
            Self { generators, rounded, ..Self::unanalysed(self.dimension, self.backend) };
        cone.analyse();
        cone
    }

    /// The dimension of the space that the generators span.
    pub fn rank(&self) -> usize {
        self.dimension - self.reduction.normals.len()
    }

    /// The dimension of the largest subspace in the cone: zero if it contains no line.
    pub fn lineality(&self) -> usize {
        self.rank() - self.reduction.dimension
    }

    /// Whether each vector is in the cone, boundary included. Runs in the caller's rayon pool.
    pub fn contains(&self, vectors: &dyn Vectors) -> Vec<bool> {
        self.in_parallel(vectors, |first, verdicts| {
            Screen::new(self, verdicts.len()).settle(vectors, first, verdicts)
        })
    }

    /// Like [`contains`](Self::contains), but every verdict is reached in integer arithmetic, with
    /// no error bound to trust. Tens to hundreds of times slower.
    pub fn contains_exactly(&self, vectors: &dyn Vectors) -> Vec<bool> {
        self.in_parallel(vectors, |first, verdicts| {
            let mut screen = Screen::new(self, 0);
            for (index, verdict) in (first..).zip(verdicts) {
                *verdict = self
                    .reduction
                    .contains(&Scaled::read(vectors, index).entries, &screen.hint(vectors, index));
            }
        })
    }

    /// The verdict on one of `vectors`, with its proof.
    pub fn witness(&self, vectors: &dyn Vectors, index: usize) -> Witness {
        assert_eq!(vectors.dimension(), self.dimension, "vectors of another dimension");
        let hint = Screen::new(self, 0).hint(vectors, index);
        let hint: Vec<usize> = hint.into_iter().map(|at| self.reduction.kept[at]).collect();
        let target = Scaled::read(vectors, index);
        match exact::witness(&self.generators, &target.entries, &hint) {
            Witness::Inside(mut terms) => {
                for (generator, coefficient) in &mut terms {
                    *coefficient *=
                        Rational::from((&self.generators[*generator].factor, &target.factor));
                }
                Witness::Inside(terms)
            }
            outside => outside,
        }
    }

    /// The Euclidean distance from each vector to the cone, as an upper bound that exceeds it by
    /// rounding error only. The figures are the same on every back end.
    pub fn distances(&self, vectors: &dyn Vectors) -> Vec<f64> {
        self.in_parallel(vectors, |first, distances| {
            let mut nearest = nearest::Nearest::new(self.dimension, &self.rounded);
            let mut vector = vec![0.0; self.dimension];
            for (index, distance) in (first..).zip(distances) {
                vectors.approximate(index, &mut vector);
                *distance = nearest.distance(&vector);
            }
        })
    }

    fn in_parallel<T: Clone + Default + Send>(
        &self,
        vectors: &dyn Vectors,
        work: impl Fn(usize, &mut [T]) + Sync,
    ) -> Vec<T> {
        assert_eq!(vectors.dimension(), self.dimension, "vectors of another dimension");
        let mut results = vec![T::default(); vectors.len()];
        let share = vectors.len().div_ceil(8 * rayon::current_num_threads()).max(PARALLEL_GRAIN);
        if results.len() <= share {
            work(0, &mut results);
            return results;
        }
        let parts = results.par_chunks_mut(share).enumerate();
        in_pool(|relay| parts.for_each(|(at, part)| relay.task(|| work(at * share, part))));
        results
    }
}
