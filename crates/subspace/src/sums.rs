//! Subset sum, k-SUM and sorting sumsets.

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Ask, Halt, Run};
use cmpopt_core::order::{ask_all, find_first, search};
use cmpopt_core::{
    Comparison, Element, Equality, Failure, Guarantee, Objective, Oracle, Question, Target,
    TargetEquality,
};

use crate::learn::rank_all;
use crate::learner::Judge;
use crate::separators::{Pairs, Subsets};
use crate::sorted::Sorted;
use crate::spot_check::spot_check;
use crate::{LearnOptions, Ranking, Separator, learn, learn_by_equality};

/// The most pairs that a sumset may have, since all are listed.
const MAX_PAIRS: usize = 100_000_000;

/// Whether some set hits the target.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TargetSum {
    /// A set that does, if there is one.
    pub witness: Option<Vec<Element>>,
    /// The number of distinct sums.
    pub classes: usize,
    /// The questions asked, those about the target included.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// A witness is always exact; its absence has the ranking's guarantee.
    pub guarantee: Guarantee,
}

/// All sums of one item from each of two lists.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sumset {
    /// The pairs of equal sum, class by class. The second list's items follow the first's.
    pub classes: Vec<Vec<[Element; 2]>>,
    /// The questions asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// As for [`Ranking`].
    pub guarantee: Guarantee,
}

/// Finds a subset of `items` hidden values, the empty one included, that adds up to the oracle's
/// target. It sorts subsets as [`learn`] does, until their ties fix the ratios of the first items. Each other
/// item is then measured in about log₂(2B + 1) comparisons, for whole numbers within ±B. Last it searches
/// the sums for the target. Comparisons: O(nB log nB) at worst. Time: as for [`learn`].
///
/// The judge's sums must be exact. Before it reports that there is no subset, it asks about up to 12 ties
/// that the answers imply, and fails with a contradiction if one does not hold.
///
/// # Examples
/// ```
/// let values = [12, -7, 30, 5];
/// let total = |set: &[u32]| set.iter().map(|&element| values[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn_with_target(|a, b| total(a).cmp(&b.map_or(28, total)));
/// let found = cmpopt_subspace::subset_sum(4, judge, &Default::default())?;
/// assert_eq!(found.witness, Some(vec![1, 2, 3]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn subset_sum<E, O>(
    items: usize,
    oracle: O,
    options: &LearnOptions,
) -> Result<TargetSum, Failure<E>>
where
    O: Oracle<Comparison, Error = E> + Oracle<Target, Error = E>,
{
    by_order(Subsets::all(items), oracle, options)
}

/// Like [`subset_sum`] for exactly `k` distinct items. In k-SUM proper the target is zero.
///
/// # Examples
/// ```
/// let values = [12, -7, 30, 5];
/// let total = |set: &[u32]| set.iter().map(|&element| values[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn_with_target(|a, b| total(a).cmp(&b.map_or(5, total)));
/// let found = cmpopt_subspace::k_sum(4, 2, judge, &Default::default())?;
/// assert_eq!(found.witness, Some(vec![0, 1]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn k_sum<E, O>(
    items: usize,
    k: usize,
    oracle: O,
    options: &LearnOptions,
) -> Result<TargetSum, Failure<E>>
where
    O: Oracle<Comparison, Error = E> + Oracle<Target, Error = E>,
{
    by_order(Subsets::of_size(items, k), oracle, options)
}

/// [`subset_sum`] by equality tests alone.
///
/// # Examples
/// ```
/// let values = [12, -7, 30, 5];
/// let total = |set: &[u32]| set.iter().map(|&element| values[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::equality_from_fn(|a, b| total(a) == b.map_or(28, total));
/// let found = cmpopt_subspace::subset_sum_by_equality(4, judge, &Default::default())?;
/// assert_eq!(found.witness, Some(vec![1, 2, 3]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn subset_sum_by_equality<E, O>(
    items: usize,
    oracle: O,
    options: &LearnOptions,
) -> Result<TargetSum, Failure<E>>
where
    O: Oracle<Equality, Error = E> + Oracle<TargetEquality, Error = E>,
{
    by_equality(Subsets::all(items), oracle, options)
}

/// [`k_sum`] by equality tests alone.
///
/// # Examples
/// ```
/// let values = [12, -7, 30, 5];
/// let total = |set: &[u32]| set.iter().map(|&element| values[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::equality_from_fn(|a, b| total(a) == b.map_or(5, total));
/// let found = cmpopt_subspace::k_sum_by_equality(4, 2, judge, &Default::default())?;
/// assert_eq!(found.witness, Some(vec![0, 1]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn k_sum_by_equality<E, O>(
    items: usize,
    k: usize,
    oracle: O,
    options: &LearnOptions,
) -> Result<TargetSum, Failure<E>>
where
    O: Oracle<Equality, Error = E> + Oracle<TargetEquality, Error = E>,
{
    by_equality(Subsets::of_size(items, k), oracle, options)
}

/// Sorts all sums of one item from each of two hidden lists, comparing only such pairs.
/// Comparisons and time: as for [`learn`].
///
/// # Examples
/// ```
/// // The lists 0, 1 and 10, 11.
/// let values = [0, 1, 10, 11];
/// let total = |set: &[u32]| set.iter().map(|&element| values[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// let classes = cmpopt_subspace::sumset([2, 2], judge, &Default::default())?.classes;
/// assert_eq!(classes, [vec![[0, 2]], vec![[0, 3], [1, 2]], vec![[1, 3]]]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn sumset<O: Oracle>(
    sizes: [usize; 2],
    oracle: O,
    options: &LearnOptions,
) -> Result<Sumset, Failure<O::Error>> {
    list_pairs(sizes, |pairs| learn(pairs, oracle, options))
}

/// [`sumset`] by equality tests alone, which groups the pairs but cannot order the groups.
///
/// # Examples
/// ```
/// // The lists 0, 1 and 10, 11.
/// let values = [0, 1, 10, 11];
/// let total = |set: &[u32]| set.iter().map(|&element| values[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::equality_from_fn(|a, b| total(a) == b.map_or(0, total));
/// let found = cmpopt_subspace::sumset_by_equality([2, 2], judge, &Default::default())?;
/// assert!(found.classes.contains(&vec![[0, 3], [1, 2]]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn sumset_by_equality<O: Oracle<Equality>>(
    sizes: [usize; 2],
    oracle: O,
    options: &LearnOptions,
) -> Result<Sumset, Failure<O::Error>> {
    list_pairs(sizes, |pairs| learn_by_equality(pairs, oracle, options))
}

fn by_order<E, O>(
    mut family: Subsets,
    oracle: O,
    options: &LearnOptions,
) -> Result<TargetSum, Failure<E>>
where
    O: Oracle<Comparison, Error = E> + Oracle<Target, Error = E>,
{
    Objective::Sums(family.elements()).require::<Comparison, _>(&oracle)?;
    let mut run = Run::new(oracle);
    let sorted = Sorted::new(&mut run, &mut family, options);
    conclude(run, sorted, |run, sorted| {
        let compare = |rank: usize| Ok(Ask::<Target>::ask(run, &sorted.set(rank))?.reverse());
        let found = search(0..sorted.len(), compare)?.ok();
        if found.is_none() {
            spot_check(&family, sorted, options.seed, |pairs| {
                let mut answers = Vec::new();
                ask_all(run, pairs.iter().copied(), &mut answers)?;
                Ok(answers.iter().all(|answer| answer.is_eq()))
            })?;
        }
        Ok(found)
    })
}

fn by_equality<E, O>(
    mut family: Subsets,
    oracle: O,
    options: &LearnOptions,
) -> Result<TargetSum, Failure<E>>
where
    O: Oracle<Equality, Error = E> + Oracle<TargetEquality, Error = E>,
{
    Objective::Sums(family.elements()).require::<Equality, _>(&oracle)?;
    let mut run = Run::new(oracle);
    let ranking = rank_all(Judge::Equality(&mut run), &mut family, options, &mut None);
    let sorted = ranking.map(|ranking| Sorted::Learnt(Box::new(ranking)));
    conclude(run, sorted, |run, sorted| {
        let sets = Vec::from_iter((0..sorted.len()).map(|rank| sorted.set(rank)));
        let found = find_first::<TargetEquality>(run, sets.iter().map(Vec::as_slice))?;
        if found.is_none() {
            spot_check(&family, sorted, options.seed, |pairs| {
                let batch = Vec::from_iter(pairs.iter().map(|pair| pair as &dyn Question));
                let mut answers = Vec::new();
                Ask::<Equality>::ask_batch(run, &batch, &mut answers)?;
                Ok(!answers.contains(&false))
            })?;
        }
        Ok(found)
    })
}

fn conclude<O, E>(
    mut run: Run<O, E>,
    sorted: Result<Sorted, Halt>,
    find_target: impl FnOnce(&mut Run<O, E>, &Sorted) -> Result<Option<usize>, Halt>,
) -> Result<TargetSum, Failure<E>> {
    let sorted = sorted.map_err(|halt| run.fail(halt, None))?;
    let rank = find_target(&mut run, &sorted).map_err(|halt| run.fail(halt, None))?;
    let witness = rank.map(|rank| sorted.set(rank));
    let guarantee = if witness.is_some() { Guarantee::Exact } else { sorted.guarantee() };
    Ok(TargetSum {
        witness,
        classes: sorted.len(),
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee,
    })
}

fn list_pairs<E>(
    [first, second]: [usize; 2],
    rank: impl FnOnce(&mut Pairs) -> Result<Ranking, Failure<E>>,
) -> Result<Sumset, Failure<E>> {
    if first.saturating_mul(second) > MAX_PAIRS {
        let why = format!("{first} by {second} pairs are past the limit of {MAX_PAIRS}");
        return Err(Run::new(()).fail(Halt::invalid(why), None));
    }
    let ranking = rank(&mut Pairs::new(first, second)).map_err(|mut failure| {
        // One pair is no part of a sorted sumset.
        failure.best = None;
        failure
    })?;
    let mut classes = vec![Vec::new(); ranking.classes().len()];
    for pair in
        (0..first).flat_map(|a| (first..first + second).map(move |b| [a as Element, b as Element]))
    {
        checkpoint();
        if let Some(rank) = ranking.rank(&pair) {
            classes[rank].push(pair);
        }
    }
    Ok(Sumset {
        classes,
        comparisons: ranking.comparisons,
        rounds: ranking.rounds,
        guarantee: ranking.guarantee,
    })
}
