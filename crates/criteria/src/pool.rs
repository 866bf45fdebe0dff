//! The solutions that the optimiser has returned, and the check that it keeps to its word.

use std::cmp::Ordering;

use ahash::AHashMap;
use cmpopt_core::{Candidate, Error};

use crate::family::Memo;
use crate::optimizer::check_count;
use crate::weighting::Weighting;
use crate::{Criterion, Integer, Optimizer, Rational, Solution, decimal};

/// How many weights are optimised before the results are looked at.
pub(crate) const BATCH: usize = 8;
/// Totals must be zero or of this size, so that floating point can bound its errors.
const MAGNITUDES: std::ops::RangeInclusive<f64> = 1e-100..=1e100;

/// A solution in the pool.
#[derive(Clone)]
pub(crate) struct Member {
    pub solution: Solution,
    /// Its totals less those of the first member, each cut to 53 bits.
    pub offsets: Vec<f64>,
    /// The absolute values of its totals, likewise.
    pub magnitudes: Vec<f64>,
}

/// A difference of costs in floating point.
pub(crate) struct Estimate {
    pub value: f64,
    /// The most by which it is off.
    pub error: f64,
}

impl Member {
    /// How much more than `other` it costs under the rough `weights`.
    #[inline]
    pub fn excess(&self, other: &Self, weights: &Weighting) -> Estimate {
        let mut value = 0.0;
        let mut magnitude = 0.0;
        for ((weight, own), other) in weights.rough.iter().zip(&self.offsets).zip(&other.offsets) {
            value += weight * (own - other);
            magnitude += weight.abs() * (own.abs() + other.abs());
        }
        // The cut weight and offsets cost a term 2ε of its magnitude, and the two operations ε. Each
        // addition costs ε/2 of the whole. The last term covers a weight that underflowed.
        let roundings = (self.offsets.len() + 4) as f64;
        Estimate { value, error: roundings * f64::EPSILON * magnitude + 1e-200 }
    }

    /// Compares the costs under `weights`, exactly.
    #[inline]
    pub fn compare(&self, other: &Self, weights: &Weighting) -> Ordering {
        match self.excess(other, weights) {
            Estimate { value, error } if value > error => Ordering::Greater,
            Estimate { value, error } if value < -error => Ordering::Less,
            _ if std::ptr::eq(self, other) => Ordering::Equal,
            _ => weights.cost(&self.solution.totals).cmp(&weights.cost(&other.solution.totals)),
        }
    }

    /// Whether it costs less than `other` under `weights`, and under the sample that they stand in for.
    #[inline]
    pub fn beats(&self, other: &Self, weights: &Weighting) -> bool {
        let Some(blur) = &weights.blur else { return self.compare(other, weights).is_lt() };
        let Estimate { value, error } = other.excess(self, weights);
        let spans = self.offsets.iter().zip(&other.offsets).map(|(own, other)| (own - other).abs());
        value > error
            && value - error > spans.zip(blur).map(|(span, blur)| span * blur).sum::<f64>()
    }

    /// The sum of |weight × total| under the rough `weights`.
    pub fn size(&self, weights: &Weighting) -> f64 {
        weights.rough.iter().zip(&self.magnitudes).map(|(weight, total)| weight.abs() * total).sum()
    }
}

/// An optimiser with a memory. Members have different totals, and are known by their positions.
pub(crate) struct Pool<'p> {
    optimizer: &'p mut dyn Optimizer,
    pub memo: Memo,
    pub tolerance: f64,
    pub members: Vec<Member>,
    by_totals: AHashMap<Vec<Rational>, usize>,
    /// The weights of each call, with the member that it returned.
    calls: Vec<(Weighting, usize)>,
    optima: AHashMap<Vec<Integer>, usize>,
}

impl<'p> Pool<'p> {
    pub fn new(optimizer: &'p mut dyn Optimizer) -> Result<Self, Error> {
        check_count(optimizer.criteria())?;
        let tolerance = optimizer.tolerance();
        if !(0.0..1.0).contains(&tolerance) {
            return Err(Error::Invalid(
                "the optimiser's tolerance must be from 0 to below 1".into(),
            ));
        }
        Ok(Self {
            optimizer,
            memo: Memo::default(),
            tolerance,
            members: Vec::new(),
            by_totals: AHashMap::new(),
            calls: Vec::new(),
            optima: AHashMap::new(),
        })
    }

    pub fn criteria(&self) -> &[Criterion] {
        self.optimizer.criteria()
    }

    pub fn calls(&self) -> u64 {
        self.calls.len() as u64
    }

    /// The member that the optimiser returned for `weights`, if it has been asked.
    fn optimum(&self, weights: &Weighting) -> Option<usize> {
        self.optima.get(&weights.exact).copied()
    }

    /// The optimum for each of `batch`. The optimiser is never given the same weights twice.
    pub fn optimize(&mut self, batch: &[Weighting]) -> Result<Vec<usize>, Error> {
        let mut seen = ahash::AHashSet::new();
        let is_new = |weights: &&Weighting| {
            self.optimum(weights).is_none() && seen.insert(weights.exact.clone())
        };
        let new: Vec<&Weighting> = batch.iter().filter(is_new).collect();
        let exact: Vec<&[Integer]> = new.iter().map(|weights| &weights.exact[..]).collect();
        let solutions = self.optimizer.optimize_next(&exact, &mut self.memo)?;
        if solutions.len() != new.len() {
            let counts = format!("{} solutions for {} weights", solutions.len(), new.len());
            return Err(Error::Optimizer(format!("the optimiser returned {counts}")));
        }
        for (weights, solution) in new.into_iter().zip(solutions) {
            let optimum = self.admit(solution)?;
            for other in 0..self.members.len() {
                self.hold_to_account(weights, optimum, other)?;
            }
            self.optima.insert(weights.exact.clone(), optimum);
            self.calls.push((weights.clone(), optimum));
        }
        Ok(batch.iter().filter_map(|weights| self.optimum(weights)).collect())
    }

    /// The position of the member with the totals of `solution`, which joins if there is none.
    pub fn admit(&mut self, solution: Solution) -> Result<usize, Error> {
        if let Some(&known) = self.by_totals.get(&solution.totals) {
            return Ok(known);
        }
        let member = self.measure(solution)?;
        let position = self.members.len();
        self.by_totals.insert(member.solution.totals.clone(), position);
        self.members.push(member);
        for (weights, optimum) in &self.calls {
            self.hold_to_account(weights, *optimum, position)?;
        }
        Ok(position)
    }

    /// `solution` as a member would be, though it does not join.
    fn measure(&self, solution: Solution) -> Result<Member, Error> {
        let refuse = |what: String| Err(Error::Optimizer(format!("the optimiser returned {what}")));
        let [given, wanted] = [solution.totals.len(), self.criteria().len()];
        if given != wanted {
            return refuse(format!("{given} totals for {wanted} criteria"));
        }
        let magnitudes: Vec<f64> =
            solution.totals.iter().map(|total| total.to_f64().abs()).collect();
        let mut totals = solution.totals.iter().zip(&magnitudes);
        if totals.any(|(total, magnitude)| !total.is_zero() && !MAGNITUDES.contains(magnitude)) {
            return refuse("a total whose size is past the limits of 1e-100 and 1e100".into());
        }
        let first = self.members.first().map_or(&solution, |first| &first.solution);
        let offset = |(own, first)| Rational::from(own - first).to_f64();
        let pairs = solution.totals.iter().zip(&first.totals);
        let offsets = pairs.map(|pair: (&Rational, &Rational)| offset(pair)).collect();
        Ok(Member { solution, offsets, magnitudes })
    }

    /// The same for a solution from a record, if it has exact totals of these criteria.
    pub fn recall(&self, candidate: &Candidate) -> Option<Member> {
        let known = self.members.iter().map(|member| &member.solution);
        let mut known = known.filter(|known| known.elements == candidate.elements);
        let solution = match known.find(|known| known.candidate().is_same(candidate)) {
            Some(known) => known.clone(),
            None => Solution::shown(candidate).filter(|_| !Solution::may_be_rounded(candidate))?,
        };
        self.measure(solution).ok()
    }

    /// Fails if `other` beats what was called the `optimum` for `weights`, by more than the tolerance.
    #[inline]
    fn hold_to_account(
        &self,
        weights: &Weighting,
        optimum: usize,
        other: usize,
    ) -> Result<(), Error> {
        let [optimum, other] = [&self.members[optimum], &self.members[other]];
        if optimum.compare(other, weights).is_le() {
            return Ok(());
        }
        let Estimate { value, error } = optimum.excess(other, weights);
        if self.tolerance > 0.0 && value - error <= self.tolerance * optimum.size(weights) {
            return Ok(());
        }
        let totals = |member: &Member| Vec::from_iter(member.solution.totals.iter().map(decimal));
        Err(Error::Optimizer(format!(
            "the optimiser contradicts itself: for the weights {:?} it returned the totals [{}], \
             but [{}] cost less. Either its sums overflow, or it needs a larger tolerance",
            weights.exact,
            totals(optimum).join(", "),
            totals(other).join(", "),
        )))
    }
}
