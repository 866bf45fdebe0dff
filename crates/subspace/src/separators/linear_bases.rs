//! The bases of a linear matroid over the rationals.
//!
//! Single exchanges from each class find most classes. The Cauchy-Binet determinant finds those
//! that they miss, and shows when none is left.

use cmpopt_cancel::checkpoint;
use cmpopt_core::{Element, Error};
use cmpopt_kernels::modular::{CauchyBinet, Prime};
use cmpopt_kernels::rug::Integer;
use cmpopt_kernels::rug::ops::RemRounding;
use cmpopt_kernels::smith::{IntMatrix, NullSpace};
use fastrand::Rng;

use crate::{Known, Separator};

/// The period is drawn from the primes between this many times the classes and twice that.
const SPARSITY: usize = 6;
/// After this many determinants in one call, the field is too small to ever be sure.
const MAX_TRIALS: usize = 1000;

cmpopt_core::options! {
    /// Options of [`LinearBases`].
    BasesOptions {
        /// Fixes the hashes and fields that are drawn.
        seed: u64 = 0,
        /// The accepted chance of missing a class: 2^-40.
        failure_probability: f64 = 1.0 / (1u64 << 40) as f64,
        /// A matroid with at most this many sets of full size is searched exhaustively, and exactly.
        exhaustive_up_to: u64 = 5000,
        /// Whether to try exchanges before determinants. Turn it off to study the determinant.
        exchanges: bool = true,
        /// The bits of the primes that are drawn, up to 49. Few bits make zero pivots and vanishing
        /// coefficients common, for testing.
        field_bits: u32 = 49,
    }
}

/// The sets of columns of an integer matrix that form a basis of its column space.
#[derive(Clone, Debug)]
pub struct LinearBases {
    /// Independent rows with the same row space.
    matrix: IntMatrix,
    options: BasesOptions,
    rng: Rng,
    /// The next set of an exhaustive search, if this is one.
    exhaustive: Option<Option<Vec<Element>>>,
    /// Columns modulo a fixed prime: a set that is independent there is a basis.
    screen: (Prime, Vec<Vec<u64>>),
    /// The class whose exchanges are being tried, and those that are left.
    class: usize,
    swaps: Vec<(Element, Element)>,
    doubt: f64,
}

/// One determinant, with everything that was drawn for it.
struct Trial {
    polynomial: CauchyBinet,
    period: u64,
    multipliers: Vec<u64>,
    costs: Vec<u64>,
    /// A bound on the chance that it misses a class that is there.
    miss: f64,
}

fn residues(matrix: &IntMatrix, prime: Prime) -> Vec<Vec<u64>> {
    let columns = matrix.transpose();
    let reduced = |entry: Integer| entry.rem_euc(prime.get()).to_u64_wrapping();
    (0..columns.rows())
        .map(|column| columns.row(column).into_iter().map(reduced).collect())
        .collect()
}

/// The rows of `matrix` that raise its rank.
fn independent_rows(matrix: &IntMatrix) -> Vec<usize> {
    let mut space = NullSpace::full(matrix.columns());
    (0..matrix.rows()).filter(|&row| space.add_row(matrix.entries(row)) == Ok(true)).collect()
}

fn select_rows(matrix: &IntMatrix, rows: impl Iterator<Item = usize>) -> IntMatrix {
    IntMatrix::from_rows(matrix.columns(), rows.map(|row| matrix.row(row)))
        .expect("rows of one matrix")
}

impl LinearBases {
    /// The bases among the columns of `matrix`. Scale a rational matrix's rows to integers first.
    pub fn new(matrix: &IntMatrix, options: &BasesOptions) -> Self {
        let matrix = select_rows(matrix, independent_rows(matrix).into_iter());
        let n = matrix.columns();
        let rank = matrix.rows();
        let sets = (0..rank.min(n - rank))
            .fold(1.0, |count, at| count * (n - at) as f64 / (at + 1) as f64);
        let exhaustive = (sets <= options.exhaustive_up_to.max(1) as f64)
            .then(|| Some((0..rank as Element).collect()));
        let prime = Prime::with_roots(2, Prime::LIMIT / 2).expect("primes abound");
        let screen = (prime, residues(&matrix, prime));
        let rng = Rng::with_seed(options.seed);
        Self {
            matrix,
            options: options.clone(),
            rng,
            exhaustive,
            screen,
            class: 0,
            swaps: Vec::new(),
            doubt: 0.0,
        }
    }

    fn is_surely_basis(&self, set: &[Element]) -> bool {
        checkpoint();
        let (prime, columns) = &self.screen;
        prime.determinant(
            set.len(),
            &set.iter().flat_map(|&column| &columns[column as usize]).copied().collect::<Vec<_>>(),
        ) != 0
    }

    fn is_basis(&self, set: &[Element]) -> bool {
        self.is_surely_basis(set)
            || independent_rows(&select_rows(
                &self.matrix.transpose(),
                set.iter().map(|&c| c as usize),
            ))
            .len()
                == set.len()
    }

    fn search_exhaustively(&mut self, known: &Known) -> Option<Vec<Element>> {
        loop {
            let set = self.exhaustive.as_mut()?.take()?;
            let slack = (self.matrix.columns() - set.len()) as Element;
            let next = (0..set.len()).rfind(|&at| set[at] < at as Element + slack);
            self.exhaustive = Some(next.map(|at| {
                set[..at].iter().copied().chain(set[at] + 1..).take(set.len()).collect()
            }));
            if known.class_of(known.key_of(&set)).is_none() && self.is_basis(&set) {
                return Some(set);
            }
        }
    }

    fn exchange(&mut self, known: &Known) -> Option<Vec<Element>> {
        loop {
            while let Some((leaving, entering)) = self.swaps.pop() {
                if known
                    .class_of(
                        known.class_key(self.class - 1) - known.key(leaving) + known.key(entering),
                    )
                    .is_none()
                {
                    let mut set = known.representative(self.class - 1).to_vec();
                    set.retain(|&element| element != leaving);
                    set.insert(set.partition_point(|&element| element < entering), entering);
                    if self.is_surely_basis(&set) {
                        return Some(set);
                    }
                }
            }
            let basis = (self.class < known.classes()).then(|| known.representative(self.class))?;
            let outside = (0..self.matrix.columns() as Element)
                .rev()
                .filter(|element| basis.binary_search(element).is_err());
            self.swaps = outside
                .flat_map(|entering| basis.iter().map(move |&leaving| (leaving, entering)))
                .collect();
            self.class += 1;
        }
    }

    fn search_by_determinants(&mut self, known: &Known) -> Result<Option<Vec<Element>>, Error> {
        self.doubt = 1.0;
        for _ in 0..MAX_TRIALS {
            let Some(trial) = self.draw(known) else { continue };
            let mut coefficients = trial.polynomial.coefficients(&trial.multipliers, &trial.costs);
            for class in 0..known.classes() {
                let cost: u64 = known
                    .representative(class)
                    .iter()
                    .map(|&element| trial.costs[element as usize])
                    .sum();
                coefficients[(cost % trial.period) as usize] = 0;
            }
            let Some(exponent) = coefficients.iter().position(|&coefficient| coefficient != 0)
            else {
                self.doubt *= trial.miss.min(1.0);
                // Any call could be the one that stops too soon. Call number c, one per class or
                // tie, gets 1 / (2c²) of the allowance, and those add up to less than one.
                let calls =
                    (known.classes() + self.matrix.columns() - known.vectors().rows()) as f64;
                if self.doubt * calls * calls * 2.0 <= self.options.failure_probability {
                    self.doubt = self.options.failure_probability;
                    return Ok(None);
                }
                continue;
            };
            if let Some(basis) = self.recover(trial, exponent as u64) {
                return Ok(Some(basis));
            }
        }
        Err(Error::Invalid("the field is too small for this failure probability".into()))
    }

    /// Draws a period, a field, multipliers, and costs that hash the vector costs into the period.
    fn draw(&mut self, known: &Known) -> Option<Trial> {
        let n = self.matrix.columns();
        let rank = self.matrix.rows();
        let vectors = known.vectors();
        // No two bases differ by more than `span` in a coordinate.
        let span = |row: usize| {
            let mut entries = vectors.row(row);
            entries.sort_unstable();
            entries[n - rank..].iter().sum::<Integer>() - entries[..rank].iter().sum::<Integer>()
        };
        let spans: Vec<Integer> = (0..vectors.rows()).map(span).collect();
        let span_bits = spans.iter().map(Integer::significant_bits).max().unwrap_or(0);
        // There are over floor / (3 log₂ floor) primes to draw from, and few divide a difference.
        let collision_rate = |floor: u64| {
            f64::from(1 + span_bits / floor.ilog2() * 3 * (floor.ilog2() + 1)) / floor as f64
        };
        let mut floor = (SPARSITY * known.classes()).max(64) as u64;
        while known.classes() as f64 * collision_rate(floor) > 0.5 {
            floor *= 2;
        }
        let codes = spans
            .iter()
            .map(|span| Integer::from(span + 1))
            .product::<Integer>()
            .to_u64()
            .filter(|&codes| codes <= 4 * floor);
        let period = match codes {
            Some(codes) => Prime::with_roots(1, codes)?,
            None => {
                std::iter::repeat_with(|| self.rng.u64(floor..2 * floor)).find_map(Prime::new)?
            }
        };
        // Where it fits the period, the scalar encoding replaces the hash and nothing collides.
        let mut costs = vec![0; n];
        let mut place = 1;
        for (row, span) in spans.iter().enumerate() {
            let factor = if codes.is_some() { place } else { self.rng.u64(..period.get()) };
            for (column, entry) in vectors.entries(row) {
                costs[column] = period.add(
                    costs[column],
                    period.mul(factor, entry.rem_euc(period.get()).to_u64_wrapping()),
                );
            }
            place = period.mul(place, (span.mod_u(period.get() as u32) as u64 + 1) % period.get());
        }
        // Otherwise a new cost meets an old one by chance, or as the period divides their difference.
        let collision =
            if codes.is_some() { 0.0 } else { known.classes() as f64 * collision_rate(floor) };

        let low = 1u64 << self.options.field_bits.clamp(1, 49);
        let period = period.get();
        let mut candidates = std::iter::repeat_with(|| {
            self.rng.u64(low / period + 1..=(2 * low / period).max(512)) * period + 1
        });
        let prime = candidates.by_ref().take(4096).find_map(Prime::new)?;
        // A coefficient vanishes if the prime divides the minor, or by Schwartz and Zippel's lemma.
        let minor_bits = rank * (self.matrix.max_bits() + rank.max(1).ilog2() as usize + 1);
        let primes = ((low / period).max(256) as f64 / f64::from(prime.get().ilog2() + 1)).max(1.0);
        let vanishing = (minor_bits / prime.get().ilog2() as usize) as f64 / primes
            + rank as f64 / (prime.get() - 1) as f64;

        let polynomial =
            CauchyBinet::new(prime, period as usize, rank, &residues(&self.matrix, prime))?;
        let multipliers = (0..n).map(|_| self.rng.u64(1..prime.get())).collect();
        Some(Trial { polynomial, period, multipliers, costs, miss: collision + vanishing })
    }

    /// A basis whose cost is `exponent`: deletes columns, a block at a time, while its coefficient
    /// stays non-zero. An unlucky zero can leave too many.
    fn recover(&self, mut trial: Trial, exponent: u64) -> Option<Vec<Element>> {
        let n = self.matrix.columns();
        let rank = self.matrix.rows();
        let mut start = 0;
        let mut left = n;
        let mut block = (n / rank.max(1)).max(1);
        while start < n && left > rank {
            let end = (start + block.min(left - rank)).min(n);
            let mut fewer = trial.multipliers.clone();
            fewer[start..end].fill(0);
            if trial.polynomial.coefficient(&fewer, &trial.costs, exponent) != 0 {
                trial.multipliers = fewer;
                left -= end - start;
                start = end;
                block += 1;
            } else if end - start == 1 {
                start = end;
            } else {
                block = (end - start) / 2;
            }
        }
        (left == rank).then(|| {
            (0..n as Element).filter(|&column| trial.multipliers[column as usize] != 0).collect()
        })
    }
}

impl Separator for LinearBases {
    fn elements(&self) -> usize {
        self.matrix.columns()
    }

    fn separate(&mut self, known: &Known) -> Result<Option<Vec<Element>>, Error> {
        if self.exhaustive.is_some() {
            return Ok(self.search_exhaustively(known));
        }
        if known.classes() == 0 {
            return Ok(Some(
                independent_rows(&self.matrix.transpose())
                    .into_iter()
                    .map(|column| column as Element)
                    .collect(),
            ));
        }
        match self.options.exchanges.then(|| self.exchange(known)).flatten() {
            Some(basis) => Ok(Some(basis)),
            None => self.search_by_determinants(known),
        }
    }

    fn failure_probability(&self) -> f64 {
        self.doubt
    }
}
