//! The assignment problem, comparing whole assignments only. docs/algorithms.md has the argument.
//!
//! Any assignment will do to [`start`]. Then the network simplex method improves it, on a [`tree`] of paths in its
//! [`exchange`] graph. It pivots among a [`shortlist`] for each task, and meets the other cells only in a [`pass`], in
//! the order of [`insertion`]. Forbidden cells can leave an arc with no question, and [`release`] settles those. A narrow
//! pattern, in which most would be left, goes to the dynamic programming of a [`plan`] instead. [`recall`] answers repeats.

mod breadth_first;
mod cells;
#[cfg(feature = "gmp")]
mod certifier;
mod closing;
mod exchange;
mod family;
mod insertion;
mod pass;
mod plan;
mod recall;
mod release;
mod shortlist;
mod start;
mod tree;
mod tuning;

use cmpopt_core::driver::{Ask, Base, Halt, optimise};
use cmpopt_core::{Failure, Guarantee, Objective, Optimum, Oracle};

pub use family::Assignments;
use insertion::insert_cells;
use plan::Plan;
use recall::Recall;
use release::release;
use start::first_assignment;
use tree::Tree;

cmpopt_core::methods! {
    /// How [`assign`] works.
    AssignMethod {
        /// Inserts cells into a tree of shortest alternating paths: 2.5 to 7 n² comparisons in
        /// practice, and O(n⁴) at worst. Up to 10,000 rows.
        Insertion = "insertion": "Insert cells into a tree of shortest alternating paths",
        /// The paper's dual ellipsoid algorithm, with that tree as its certificate. Up to 16 rows,
        /// as many columns, and no forbidden cell.
        #[cfg(feature = "gmp")]
        Ellipsoid = "ellipsoid": "The paper's dual ellipsoid algorithm, up to 16 rows",
    }
}

cmpopt_core::options! {
    /// Options of [`assign`].
    AssignOptions {
        /// The algorithm.
        method: AssignMethod = AssignMethod::Insertion,
    }
}

/// Gives each of `size` rows its own column at the least hidden cost. The elements are the cells,
/// numbered `row * size + column`.
///
/// See [`AssignMethod`] for the comparisons and limits. Time: constant for each, if the judge is a simulated one.
///
/// # Examples
/// ```
/// // Two rows, of which the first is 1, 2.
/// let costs = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| costs[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// assert_eq!(cmpopt_paths::assign(2, judge, &Default::default())?.solution, [1, 2]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn assign<O: Oracle>(
    size: usize,
    oracle: O,
    options: &AssignOptions,
) -> Result<Optimum, Failure<O::Error>> {
    assign_among(&Assignments::new(size, size), oracle, options)
}

/// Like [`assign`], for any shape and with forbidden cells. If those leave no assignment, it fails with
/// [`NoSolution`](cmpopt_core::Error::NoSolution) and asks nothing.
///
/// Forbidden cells can leave two alternating paths with no pair of assignments to compare them by. The
/// search then follows both. If too many pile up, and the pattern is too wide for dynamic programming, the result is [`Guarantee::Unproved`].
///
/// # Examples
/// ```
/// use cmpopt_paths::{Assignments, assign_among};
///
/// // Two rows, of which the first is 1, 2, 5. The 1 may not be used.
/// let costs = [1, 2, 5, 9, 3, 8];
/// let total = |set: &[u32]| set.iter().map(|&element| costs[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// let family = Assignments::new(2, 3).forbid([0]);
/// assert_eq!(assign_among(&family, judge, &Default::default())?.solution, [2, 4]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn assign_among<O: Oracle>(
    family: &Assignments,
    oracle: O,
    options: &AssignOptions,
) -> Result<Optimum, Failure<O::Error>> {
    let admitted = admit(family, options.method);
    if admitted.is_ok() {
        Objective::Sums(family.rows() * family.columns()).require(&oracle)?;
    }
    #[cfg(feature = "gmp")]
    if admitted.is_ok() && options.method == AssignMethod::Ellipsoid {
        use cmpopt_conic::ellipsoid::{EllipsoidOptions, certified_optimum};
        // Prices of all cells are a dual solution, which proves a matching best.
        let options = EllipsoidOptions::default().trusted(true);
        return Ok(certified_optimum(&certifier::Square(family.rows()), oracle, &options)?.optimum);
    }
    let mut is_proved = true;
    let mut found = optimise(oracle, |oracle, best| {
        admitted.map_err(Halt::invalid)?;
        let mut tree = Tree::new(first_assignment(family)?);
        let outcome = improve(oracle, &mut tree);
        *best = Some(tree.exchange.to_vec());
        is_proved = outcome?;
        Ok(tree.exchange.to_vec())
    })?;
    if !is_proved {
        found.guarantee = Guarantee::Unproved;
    }
    Ok(found)
}

impl AssignMethod {
    /// The most rows, and the most columns, that the method takes.
    pub fn max_side(self) -> usize {
        if self == Self::Insertion { 10_000 } else { 16 }
    }
}

fn admit(family: &Assignments, method: AssignMethod) -> Result<(), String> {
    let [rows, columns] = [family.rows(), family.columns()];
    let limit = method.max_side();
    if rows.max(columns) > limit {
        let (side, name) = if rows >= columns { (rows, "rows") } else { (columns, "columns") };
        return Err(format!("{side} {name} are past the limit of {limit} for the {method} method"));
    }
    match family.last_forbidden() {
        Some(cell) if cell >= rows * columns => Err(format!("there is no cell {cell} to forbid")),
        None if rows == columns => Ok(()),
        _ if method == AssignMethod::Insertion => Ok(()),
        _ => Err(format!("the {method} method needs a square matrix with no forbidden cell")),
    }
}

/// Leaves the best assignment in `tree`, and says whether that is proved.
fn improve(oracle: &mut dyn Ask, tree: &mut Tree) -> Result<bool, Halt> {
    let nodes = tree.exchange.nodes();
    let cells = nodes * tree.exchange.tasks;
    // Lies can make the simplex method cycle. After about n passes, releasing every agent ends the run.
    let allowance = (nodes + 16).saturating_mul(cells).min(1 << 31) as u32;
    if tree.exchange.is_complete() {
        let mut solve = |oracle: &mut dyn Ask| {
            let mut doubted = insert_cells(oracle, tree, allowance)?;
            release(oracle, &mut tree.exchange, &tree.component, &mut doubted, u64::MAX)
        };
        let is_small = cells <= tuning::MOST_CELLS_REMEMBERED;
        return if is_small { solve(&mut Recall::new(oracle)) } else { solve(oracle) };
    }
    if let Some(plan) = Plan::new(tree, tuning::MOVES_PER_CELL) {
        return plan.solve(oracle, &mut tree.exchange).map(|()| true);
    }
    let mut recall = Recall::new(oracle);
    let mut doubted = insert_cells(&mut recall, tree, allowance)?;
    let [first_effort, last_effort] = tuning::release_efforts(nodes);
    if release(&mut recall, &mut tree.exchange, &tree.component, &mut doubted, first_effort)? {
        return Ok(true);
    }
    match Plan::new(tree, usize::MAX) {
        Some(plan) => plan.solve(oracle, &mut tree.exchange).map(|()| true),
        None => {
            release(&mut recall, &mut tree.exchange, &tree.component, &mut doubted, last_effort)
        }
    }
}
