//! Perfect matchings of a complete bipartite graph, comparing perfect matchings only.

#[cfg(feature = "gmp")]
mod certifier;
mod insertion;
mod tree;

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Halt, optimise};
use cmpopt_oracle::{Element, Failure, Feasible, Optimum, Oracle};

use tree::Tree;

cmpopt_oracle::methods! {
    /// How [`assign`] works.
    AssignMethod {
        /// Inserts cells into a tree of shortest alternating paths: about 10 n² comparisons in
        /// practice, and O(n⁴) at worst. Up to 10,000 rows.
        Insertion = "insertion": "Insert cells into a tree of shortest alternating paths",
        /// The paper's dual ellipsoid algorithm, with that tree as its certificate. Up to 16 rows.
        #[cfg(feature = "gmp")]
        Ellipsoid = "ellipsoid": "The paper's dual ellipsoid algorithm, up to 16 rows",
    }
}

cmpopt_oracle::options! {
    /// Options of [`assign`].
    AssignOptions {
        /// The algorithm.
        method: AssignMethod = AssignMethod::Insertion,
    }
}

/// The perfect matchings between rows and columns, for [`cmpopt_oracle::Checked`].
#[derive(Clone, Copy, Debug)]
pub struct PerfectMatchings(usize);

impl PerfectMatchings {
    /// For `size` rows and as many columns.
    pub fn new(size: usize) -> Self {
        Self(size)
    }
}

impl Feasible for PerfectMatchings {
    fn check(&self, cells: &[Element]) -> Result<(), String> {
        let mut taken = bitvec![0; self.0];
        let fits = |(row, &cell): (usize, &Element)| {
            cell as usize / self.0 == row && !taken.replace(cell as usize % self.0, true)
        };
        if cells.len() == self.0 && cells.iter().enumerate().all(fits) {
            Ok(())
        } else {
            Err("the cells are not one in each row and column".into())
        }
    }
}

/// Gives each of `size` rows its own column at the least hidden cost. The elements are the cells,
/// numbered `row * size + column`.
///
/// See [`AssignMethod`] for the comparisons and limits. Time: the depth of the tree for each.
///
/// # Examples
/// ```
/// // Two rows, of which the first is 1, 2.
/// let costs = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| costs[element as usize]).sum::<i32>();
/// let judge = cmpopt_oracle::from_fn(|a, b| total(a).cmp(&total(b)));
/// assert_eq!(cmpopt_paths::assign(2, judge, &Default::default())?.solution, [1, 2]);
/// # Ok::<(), cmpopt_oracle::Failure>(())
/// ```
pub fn assign<O: Oracle>(
    size: usize,
    oracle: O,
    options: &AssignOptions,
) -> Result<Optimum, Failure<O::Error>> {
    let limit = if options.method == AssignMethod::Insertion { 10_000 } else { 16 };
    match options.method {
        #[cfg(feature = "gmp")]
        AssignMethod::Ellipsoid if size <= limit => {
            use cmpopt_conic::ellipsoid::{EllipsoidOptions, certified_optimum};
            // Prices of all cells are a dual solution, which proves a matching best.
            let options = EllipsoidOptions::default().trusted(true);
            Ok(certified_optimum(&certifier::Assignments(size), oracle, &options)?.optimum)
        }
        method => optimise(oracle, |oracle, best| {
            if size > limit {
                return Err(Halt::invalid(format!(
                    "{size} rows are past the limit of {limit} for the {method} method"
                )));
            }
            let mut tree = Tree::new(size);
            let outcome = insertion::solve(oracle, &mut tree);
            *best = Some(tree.matching.clone());
            outcome.map(|()| tree.matching)
        }),
    }
}
