//! Weighted matroid intersection by shortest augmenting paths.
//!
//! A path in the exchange graph that ends at a member swaps as many elements in as out, so it
//! stands for a common independent set, and comparing those sets compares the paths.

use cmpopt_oracle::driver::{Ask, Edit, Edited, Halt, Run};
use cmpopt_oracle::order::{knock_out, knock_out_each};
use cmpopt_oracle::{Element, Failure, Guarantee, Oracle, Pair};

use crate::Matroid;
use crate::matroid::not_a_matroid;

/// Which common independent set is wanted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// The lightest of any size, which is empty if all weights are positive.
    #[default]
    Lightest,
    /// The lightest of those of the largest size.
    Largest,
    /// The lightest of each size, and the lightest of those.
    EachSize,
    /// The lightest of each size, and the largest of those.
    LargestAndEachSize,
}

impl Goal {
    /// The goal for a caller who wants the `largest` set, `each_size`, both or neither.
    pub fn new(largest: bool, each_size: bool) -> Self {
        match (largest, each_size) {
            (false, false) => Self::Lightest,
            (true, false) => Self::Largest,
            (false, true) => Self::EachSize,
            (true, true) => Self::LargestAndEachSize,
        }
    }

    pub(crate) fn lists_sizes(self) -> bool {
        matches!(self, Self::EachSize | Self::LargestAndEachSize)
    }
}

cmpopt_oracle::options! {
    /// Options of [`intersect`] and [`bipartite_matching`](crate::bipartite_matching).
    IntersectionOptions {
        /// Which set is wanted.
        goal: Goal = Goal::Lightest,
    }
}

/// A best common independent set.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Intersection {
    /// The set, ascending.
    pub solution: Vec<Element>,
    /// If the goal asks for it, the lightest set of each size from zero up. Otherwise empty.
    pub by_size: Vec<Vec<Element>>,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Always exact.
    pub guarantee: Guarantee,
}

/// Finds a set of least hidden weight that is independent in both matroids, comparing only such
/// sets.
///
/// Comparisons: O(n r³) for n elements and a result of size r, and near n r in practice. Time: two
/// calls of [`Matroid::exchanges`] per augmentation, and two independence tests per candidate path.
///
/// # Errors
/// [`Invalid`](cmpopt_oracle::Error::Invalid) if the ground sets differ in size.
///
/// # Examples
/// ```
/// use cmpopt_matroids::{Goal, IntersectionOptions, Partition, Uniform, intersect};
///
/// let weights = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_oracle::from_fn(|a, b| total(a).cmp(&total(b)));
/// let any_two = Uniform::new(4, 2);
/// let one_of_each_half = Partition::new(vec![0, 0, 1, 1], vec![1, 1])?;
/// let options = IntersectionOptions::default().goal(Goal::Largest);
/// assert_eq!(intersect(&any_two, &one_of_each_half, judge, &options)?.solution, [0, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn intersect<O: Oracle>(
    first: &dyn Matroid,
    second: &dyn Matroid,
    oracle: O,
    options: &IntersectionOptions,
) -> Result<Intersection, Failure<O::Error>> {
    conclude(oracle, |oracle, sets| {
        if first.elements() != second.elements() {
            return Err(Halt::invalid(format!(
                "one matroid has {} elements and the other {}",
                first.elements(),
                second.elements()
            )));
        }
        if !first.is_independent(&[]) || !second.is_independent(&[]) {
            return Err(not_a_matroid("the empty set is dependent"));
        }
        sets.grow(oracle, options.goal, |oracle, set| augment(oracle, [first, second], set))
    })
}

/// The sets that a run has settled on so far.
#[derive(Default)]
pub(crate) struct Sets {
    pub best: Vec<Element>,
    by_size: Vec<Vec<Element>>,
}

pub(crate) fn conclude<O: Oracle>(
    oracle: O,
    solve: impl FnOnce(&mut dyn Ask, &mut Sets) -> Result<(), Halt>,
) -> Result<Intersection, Failure<O::Error>> {
    let (mut run, mut sets) = (Run::new(oracle), Sets::default());
    match solve(&mut run, &mut sets) {
        Ok(()) => Ok(Intersection {
            solution: sets.best,
            by_size: sets.by_size,
            comparisons: run.comparisons(),
            rounds: run.rounds(),
            guarantee: Guarantee::Exact,
        }),
        Err(halt) => Err(run.fail(halt, Some(sets.best))),
    }
}

impl Sets {
    /// Goes up the sizes with `augment`, which gives the lightest set of the next one.
    pub fn grow(
        &mut self,
        oracle: &mut dyn Ask,
        goal: Goal,
        mut augment: impl FnMut(&mut dyn Ask, &[Element]) -> Result<Option<Vec<Element>>, Halt>,
    ) -> Result<(), Halt> {
        let (mut set, mut improving) = (Vec::new(), true);
        loop {
            self.by_size.extend(goal.lists_sizes().then(|| set.clone()));
            let Some(larger) = augment(oracle, &set)? else { return Ok(()) };
            // The least weight is convex in the size, so it never falls again once it stops.
            improving = improving
                && (matches!(goal, Goal::Largest | Goal::LargestAndEachSize)
                    || oracle.ask(&Pair::new(&larger, &set))?.is_lt());
            if improving {
                self.best.clone_from(&larger);
            } else if goal == Goal::Lightest {
                return Ok(());
            }
            set = larger;
        }
    }
}

/// Bellman and Ford's algorithm in rounds. A path replaces another only if it is strictly lighter,
/// so of equally light ones that with the fewest arcs stays, and that one is always feasible.
fn augment(
    oracle: &mut dyn Ask,
    matroids: [&dyn Matroid; 2],
    set: &[Element],
) -> Result<Option<Vec<Element>>, Halt> {
    let [first, second] = matroids.map(|matroid| matroid.exchanges(set));
    let outside: Vec<usize> = (0..first.len())
        .filter(|&element| set.binary_search(&(element as Element)).is_err())
        .collect();
    let is_feasible = |path: &Edit| {
        let edited = path.apply(set);
        matroids.iter().all(|matroid| matroid.is_independent(&edited))
    };

    // For a member, the best path that ends by removing it. For any other element, the best path
    // after which the first matroid has room for it.
    let mut paths: Vec<Option<Edit>> = vec![None; first.len()];
    let mut entered = Vec::new();
    for &element in outside.iter().filter(|&&element| first[element].is_none()) {
        paths[element] = Some(Edit::default());
        entered.push(element);
    }
    for _ in 0..set.len() {
        let mut longer = Vec::new();
        for &element in &entered {
            for &member in second[element].iter().flatten() {
                let Some(mut path) =
                    paths[element].clone().filter(|path| !path.removed.contains(&member))
                else {
                    continue;
                };
                path.added.push(element as Element);
                path.removed.push(member);
                if is_feasible(&path) {
                    longer.push((member, path));
                }
            }
        }
        longer.sort_by_key(|&(member, _)| member);
        let offers = longer.iter().map(|(member, path)| (*member, path));
        let mut is_improved = vec![false; first.len()];
        for (member, path) in improvements(oracle, set, &paths, offers)? {
            paths[member] = Some(path);
            is_improved[member] = true;
        }

        let offers = outside.iter().flat_map(|&element| {
            let members =
                first[element].iter().flatten().filter(|&&member| is_improved[member as usize]);
            let onward = members.filter_map(|&member| paths[member as usize].as_ref());
            let element = element as Element;
            onward
                .filter(move |path| !path.added.contains(&element))
                .map(move |path| (element, path))
        });
        entered.clear();
        for (element, path) in improvements(oracle, set, &paths, offers)? {
            paths[element] = Some(path);
            entered.push(element);
        }
        if entered.is_empty() {
            break;
        }
    }

    let mut ends = Vec::new();
    for element in outside.into_iter().filter(|&element| second[element].is_none()) {
        let Some(mut path) = paths[element].take() else { continue };
        path.added.push(element as Element);
        // A single element that both matroids have room for needs no test.
        if path.removed.is_empty() || is_feasible(&path) {
            ends.push(path);
        }
    }
    Ok(lightest(oracle, set, &ends)?.map(|path| path.apply(set)))
}

/// For each element that is offered a path lighter than its own, the lightest of those. `offers` has each
/// element's paths together.
fn improvements<'p>(
    oracle: &mut dyn Ask,
    set: &[Element],
    paths: &'p [Option<Edit>],
    offers: impl Iterator<Item = (Element, &'p Edit)>,
) -> Result<Vec<(usize, Edit)>, Halt> {
    let own = |element: Element| paths[element as usize].as_ref();
    let mut contest = Vec::<(Element, &Edit)>::new();
    for (element, path) in offers {
        // The path that it has goes first, and so wins a tie.
        if contest.last().is_none_or(|&(latest, _)| latest != element) {
            contest.extend(own(element).map(|own| (element, own)));
        }
        contest.push((element, path));
    }
    knock_out_each(oracle, &mut contest, |a, b| Edited { base: set, edits: [a, b] })?;
    contest.retain(|&(element, winner)| own(element).is_none_or(|own| !std::ptr::eq(own, winner)));
    Ok(contest.into_iter().map(|(element, path)| (element as usize, path.clone())).collect())
}

/// The first lightest of some `changes` to `set`.
pub(crate) fn lightest<'c>(
    oracle: &mut dyn Ask,
    set: &[Element],
    changes: &'c [Edit],
) -> Result<Option<&'c Edit>, Halt> {
    let mut contest: Vec<&Edit> = changes.iter().collect();
    knock_out(oracle, &mut contest, |a, b| Edited { base: set, edits: [a, b] })?;
    Ok(contest.pop())
}
