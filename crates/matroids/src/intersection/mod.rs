//! Weighted matroid intersection by shortest augmenting paths.
//!
//! A path in the exchange graph that ends at a member swaps as many elements in as out, so it
//! stands for a common independent set, and comparing those sets compares the paths.

mod circuits;
mod exchange;
mod search;
mod ties;

use cmpopt_core::{Failure, Objective, Oracle};

use crate::growth::grow;
use crate::{Intersection, IntersectionOptions, Matroid};

/// Finds a set of least hidden weight that is independent in both matroids, comparing only such
/// sets.
///
/// Comparisons: O(n r³) for n elements and a result of size r. In practice they follow the circuits that
/// each augmentation disturbs: tens for each element of two partitions. Time: an independence
/// test for each augmentation and each path whose circuits cross. Any matroid but a [`Partition`](crate::Partition)
/// also lists all its [`exchanges`](Matroid::exchanges) for each augmentation.
///
/// # Errors
/// [`Invalid`](cmpopt_core::Error::Invalid) if the ground sets differ in size.
///
/// # Examples
/// ```
/// use cmpopt_matroids::{Goal, IntersectionOptions, Partition, Uniform, intersect};
///
/// let weights = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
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
    Objective::Sums(first.elements().min(second.elements())).require(&oracle)?;
    grow(oracle, options.goal, search::Search::new([first, second]))
}
