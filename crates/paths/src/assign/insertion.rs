//! Which cells are offered to the tree, and in what order.

use std::collections::VecDeque;

use bitvec::prelude::*;
use cmpopt_oracle::driver::{Ask, Edited, Halt};

use super::Tree;

/// How many recent entrants per row are offered again.
const SHORTLIST: usize = 8;
/// How many offers go to the shortlist for each one that enters.
const RETRIES_PER_ENTRY: usize = 12;

/// Leaves an optimal matching in `tree`.
pub(super) fn solve(oracle: &mut dyn Ask, tree: &mut Tree) -> Result<(), Halt> {
    let n = tree.size();
    if insert_cells(oracle, tree, (n + 16) * n * n)? { Ok(()) } else { insert_rows(oracle, tree) }
}

/// Sweeps over all cells until none enters, or `allowance` offers are spent. Cells that entered
/// once are the likeliest to enter again, so each entry earns some offers to a shortlist of them.
pub(super) fn insert_cells(
    oracle: &mut dyn Ask,
    tree: &mut Tree,
    mut allowance: usize,
) -> Result<bool, Halt> {
    let n = tree.size();
    let mut shortlist = VecDeque::new();
    let mut is_listed = bitvec![0; n * n];
    // Diagonal by diagonal, so that consecutive offers share no row or column.
    let mut sweep = (0..n * n).cycle().map(|at| (at % n, (at % n + at / n) % n));
    let mut swept_in_vain = 0;
    let mut retries_owed = 0;
    while swept_in_vain < n * n {
        let Some(left) = allowance.checked_sub(1) else { return Ok(false) };
        allowance = left;
        let retry = if retries_owed > 0 { shortlist.pop_front() } else { None };
        let Some((row, column)) = retry.or_else(|| sweep.next()) else { break };
        let entered = tree.offer(oracle, row, column, true)?;
        if entered {
            swept_in_vain = 0;
            retries_owed += RETRIES_PER_ENTRY;
        } else if retry.is_none() {
            swept_in_vain += 1;
        }
        retries_owed = retries_owed.saturating_sub(1).min(shortlist.len());

        let cell = row * n + column;
        if retry.is_some() {
            let keeps_its_place = entered || shortlist.len() < SHORTLIST * n;
            is_listed.set(cell, keeps_its_place);
            if keeps_its_place {
                shortlist.push_back((row, column));
            }
        } else if entered && !is_listed.replace(cell, true) {
            shortlist.push_back((row, column));
        }
    }
    Ok(true)
}

/// Given the optimum on the first rows and their columns, that with one more differs by one
/// shortest cycle through the new row. This takes O(n⁴) comparisons whatever the answers are.
fn insert_rows(oracle: &mut dyn Ask, tree: &mut Tree) -> Result<(), Halt> {
    let n = tree.size();
    for root in 1..n {
        tree.replant(root);
        let columns: Vec<usize> =
            tree.matching[..root].iter().map(|&cell| cell as usize % n).collect();
        for _ in 0..root {
            let mut offers =
                (0..=root).flat_map(|row| columns.iter().map(move |&column| (row, column)));
            if !offers.try_fold(false, |changed, (row, column)| {
                Ok::<_, Halt>(tree.offer(oracle, row, column, false)? || changed)
            })? {
                break;
            }
        }
        let mut best = (root, tree.closed(root, root));
        for row in 0..root {
            let cycle = tree.closed(row, root);
            if oracle.ask(&Edited { base: &tree.matching, edits: [&cycle, &best.1] })?.is_lt() {
                best = (row, cycle);
            }
        }
        tree.rotate(best.0, root);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use cmpopt_oracle::driver::Run;
    use cmpopt_oracle::{Checked, from_fn};

    use super::*;
    use crate::PerfectMatchings;

    #[test]
    fn inserting_rows_finishes_what_inserting_cells_began() {
        for (n, modulus) in (0..12).flat_map(|n| [3, 7, 101].map(|modulus| (n, modulus))) {
            let cost = |cells: &[u32]| {
                cells.iter().map(|cell| cell * cell * 31 / 5 % modulus).sum::<u32>()
            };
            let mut judge = Run::new(Checked::new(
                from_fn(|a, b| cost(a).cmp(&cost(b))),
                PerfectMatchings::new(n),
            ));
            let (mut whole, mut mixed) = (Tree::new(n), Tree::new(n));
            assert!(insert_cells(&mut judge, &mut whole, usize::MAX).unwrap());
            insert_cells(&mut judge, &mut mixed, 2 * n).unwrap();
            insert_rows(&mut judge, &mut mixed).unwrap();
            assert_eq!(cost(&mixed.matching), cost(&whole.matching));
        }
    }
}
