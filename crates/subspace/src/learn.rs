//! The learning loop: separate, place, and on a tie shrink the null space.

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::{Element, Equality, Failure, Guarantee, Objective, Oracle};

use crate::learner::{Judge, Learner};
use crate::{Known, MAX_ELEMENTS, Separator};

cmpopt_core::methods! {
    /// How a new set is placed among the C classes, for n elements.
    LearnMethod {
        /// The paper's searches, less every question whose answer follows from earlier ones. With
        /// weights that tie often it asks O(n log C) comparisons.
        Inferred = "inferred": "Skip each question whose answer follows from earlier ones",
        /// Binary search by asking: at most (n + C) ⌈log₂(C + 1)⌉ comparisons, or (n + C) C equality
        /// tests.
        Paper = "paper": "Place every sum by asking",
    }
}

cmpopt_core::options! {
    /// Options of [`learn`] and of the sum problems.
    LearnOptions {
        /// The algorithm.
        method: LearnMethod = LearnMethod::Inferred,
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
        /// The run is refused once it must store more classes than this, which by default take about a
        /// gigabyte. Weights that are not small integers can have as many classes as there are sets.
        /// Once a sum problem has measured its items, their sums go in a table and no longer count.
        max_classes: usize = 4_000_000,
    }
}

/// Every feasible set's class of equal weight.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ranking {
    /// The questions asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Exact, unless hashing was needed to conclude that no class is missing.
    pub guarantee: Guarantee,
    known: Known,
    order: Vec<u32>,
    ranks: Vec<u32>,
}

impl Ranking {
    /// One set of each class, by ascending weight. After equality tests alone the order is that of
    /// discovery, and says nothing about weight.
    pub fn classes(&self) -> impl ExactSizeIterator<Item = &[Element]> + DoubleEndedIterator {
        self.order.iter().map(|&class| self.known.representative(class as usize))
    }

    /// The position in [`classes`](Self::classes) of a feasible set, with no further question.
    /// Other sets may give `None`.
    pub fn rank(&self, set: &[Element]) -> Option<usize> {
        if !set.iter().all(|&element| (element as usize) < self.known.vectors().columns()) {
            return None;
        }
        self.known.class_of(self.known.key_of(set)).map(|class| self.ranks[class] as usize)
    }

    pub(crate) fn class(&self, rank: usize) -> &[Element] {
        self.known.representative(self.order[rank] as usize)
    }
}

/// Sorts all sets of the separator's family into ascending classes of equal hidden weight.
///
/// See [`LearnMethod`] for the comparisons. Time: the separator's, plus one null-space update for
/// each of at most n ties. If the run stops, the failure carries the lightest set so far.
///
/// # Examples
/// ```
/// use cmpopt_subspace::separators::Subsets;
///
/// let weights = [1, 2, 3];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// let ranking = cmpopt_subspace::learn(&mut Subsets::all(3), judge, &Default::default())?;
/// assert!(ranking.classes().map(total).eq(0..=6));
/// assert_eq!(ranking.rank(&[0, 1]), ranking.rank(&[2]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn learn<O: Oracle>(
    separator: &mut dyn Separator,
    oracle: O,
    options: &LearnOptions,
) -> Result<Ranking, Failure<O::Error>> {
    Objective::Sums(separator.elements()).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut lightest = None;
    let ranking = rank_all(Judge::Order(&mut run), separator, options, &mut lightest);
    Ok(Ranking {
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        ..ranking.map_err(|halt| run.fail(halt, lightest))?
    })
}

/// Like [`learn`] for a judge that can only say whether two sets weigh the same.
///
/// # Examples
/// ```
/// use cmpopt_subspace::separators::Subsets;
///
/// let weights = [1, 2, 3];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::equality_from_fn(|a, b| total(a) == b.map_or(0, total));
/// let mut pairs = Subsets::of_size(3, 2);
/// let ranking = cmpopt_subspace::learn_by_equality(&mut pairs, judge, &Default::default())?;
/// assert_eq!(ranking.classes().len(), 3);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn learn_by_equality<O: Oracle<Equality>>(
    separator: &mut dyn Separator,
    oracle: O,
    options: &LearnOptions,
) -> Result<Ranking, Failure<O::Error>> {
    Objective::Sums(separator.elements()).require(&oracle)?;
    let mut run = Run::new(oracle);
    let ranking = rank_all(Judge::Equality(&mut run), separator, options, &mut None);
    Ok(Ranking {
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        ..ranking.map_err(|halt| run.fail(halt, None))?
    })
}

/// Leaves the count of comparisons to the caller.
pub(crate) fn rank_all(
    judge: Judge<'_>,
    separator: &mut dyn Separator,
    options: &LearnOptions,
    lightest: &mut Option<Vec<Element>>,
) -> Result<Ranking, Halt> {
    let mut learner = start(judge, separator, options)?;
    while learn_until_tie(&mut learner, separator, lightest)? {}
    Ok(finish(learner, separator))
}

pub(crate) fn start<'a>(
    judge: Judge<'a>,
    separator: &dyn Separator,
    options: &LearnOptions,
) -> Result<Learner<'a>, Halt> {
    let elements = separator.elements();
    if elements > MAX_ELEMENTS {
        return Err(Halt::invalid(format!(
            "{elements} elements are past the limit of {MAX_ELEMENTS}"
        )));
    }
    Ok(Learner::new(judge, elements, options))
}

/// Places sets until one ties. False if there is none left to place.
pub(crate) fn learn_until_tie(
    learner: &mut Learner<'_>,
    separator: &mut dyn Separator,
    lightest: &mut Option<Vec<Element>>,
) -> Result<bool, Halt> {
    let elements = separator.elements();
    while let Some(set) = separator.separate(&learner.known)? {
        checkpoint();
        if !is_set(&set, elements) || learner.knows(&set) {
            return Err(Halt::invalid(
                "the separator must return an ascending set whose class is not known",
            ));
        }
        let mut sets = vec![set];
        if let Some(typical) = learner.typical() {
            let ahead = std::iter::from_fn(|| separator.look_ahead(typical));
            let new = ahead.filter(|set| is_set(set, elements) && !learner.knows(set));
            sets.extend(new.take(learner.spare_lanes()));
        }
        if learner.learn(sets, lightest)? {
            return Ok(true);
        }
    }
    Ok(false)
}

pub(crate) fn finish(learner: Learner<'_>, separator: &dyn Separator) -> Ranking {
    let order = learner.by_weight.to_vec();
    let known = learner.known;
    let mut ranks = vec![0; order.len()];
    for (rank, &class) in (0..).zip(&order) {
        ranks[class as usize] = rank;
    }
    let guarantee =
        Guarantee::failing_with(known.collision_probability() + separator.failure_probability());
    Ranking { comparisons: 0, rounds: 0, guarantee, known, order, ranks }
}

fn is_set(set: &[Element], elements: usize) -> bool {
    set.is_sorted_by(|a, b| a < b) && set.last().is_none_or(|&last| (last as usize) < elements)
}
