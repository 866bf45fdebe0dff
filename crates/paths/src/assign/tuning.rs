//! The constants of the insertion method, and what each of its mechanisms earns.
//!
//! `cargo bench -- ablation/assign` turns each mechanism off on the workload that it serves best.
//! Each figure is the cost without it over the cost with it.
//!
//! | mechanism | workload | comparisons | time |
//! |---|---|--:|--:|
//! | `Tree` | Random, 30 rows | 3.4 | 9.8 |
//! | `Tournaments` | Random, 500 rows | 1.3 | 1.5 |
//! | `Shortlist` | Random, 100 rows | 2.1 | 1.6 |
//! | `Memory` | A band of ±5, 100 rows | 1.6 | 1.0 |
//! | `DynamicProgramming` | A band of ±2, 40 rows | 2.4 | 220 |

/// A part of the insertion method that a benchmark may turn off. The result stays an assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AssignMechanism {
    /// The network simplex method, which leaves little or nothing to release.
    Tree,
    /// Finding the cheapest arcs into a task by comparing them with each other.
    Tournaments,
    /// Trying again the arcs that were lately in the tree.
    Shortlist,
    /// Remembering answers.
    Memory,
    /// Dynamic programming on narrow patterns.
    DynamicProgramming,
}

/// The shortlist earns a visit to one entry for each other question, and pays this many for a question of its
/// own. More leave more pivots to further passes over all arcs, and fewer ask in vain. These constants were
/// chosen by comparisons on random costs.
pub(super) const VISITS_PER_QUESTION: usize = 4;
/// It earns this many questions for a pivot on an arc that it lacked, which often makes others gain.
pub(super) const RETRIES_PER_NEW_ARC: usize = 10;
/// An arc leaves the shortlist after this many failures in a row. By then it is no likelier to enter
/// than any other.
pub(super) const MOST_FAILURES: u8 = 12;
/// Its wait doubles with each failure, up to this many turns. A lower limit retries hopeless arcs.
pub(super) const LONGEST_WAIT: usize = 256;
/// An arc joins the shortlist if it lost a tournament after so many wins. Fewer fill the list with failures.
pub(super) const PROMISING_WINS: usize = 64;
/// So many are enough if it lost to a winner, as the second best arc always does.
pub(super) const RUNNER_UP_WINS: usize = 4;
/// It joins as if it had failed this often, since it is less likely to gain than an arc that was in the tree.
pub(super) const HANDICAP: u8 = 2;
/// Tournaments that share batches cannot learn from each other, so at most one in this many do.
pub(super) const TOURNAMENTS_ONE_IN: usize = 4;

/// Dynamic programming is used if it has at most this many moves for each usable cell. The tree and the
/// releases ask about as many comparisons on bands of ±5.
pub(super) const MOVES_PER_CELL: usize = 12;
/// It may take more for each cell: the square of the rows, counted in these. The releases ask less, but their
/// time grows far faster. On bands of ±5 they take minutes from 700 rows on.
pub(super) const ROWS_FOR_MORE_MOVES: usize = 64;
/// The most moves in all, and the most words in one layer of states. It keeps memory near 200 MB.
pub(super) const MOST_MOVES: usize = 1 << 24;

/// The most paths that a release keeps at one node. More prove more patterns exact, in time that is
/// quadratic in them. No sparse or triangular pattern of the tests needs so many.
pub(super) const MOST_PATHS: usize = 64;
/// The same once a path has been dropped, when only a good result is left to gain.
pub(super) const MOST_PATHS_UNPROVED: usize = 2;

/// The list of the tree's paths starts afresh at this many for each node. More leave the cache.
pub(super) const CHAINS_PER_NODE: usize = 16;

/// The answers in one generation of the memory, of which two are kept. They fit the cache, and outlast
/// a real judge's patience. Remembering all would save 4% of the comparisons at 1,000 rows, in twice the time.
pub(super) const GENERATION: usize = 7 << 12;
/// The same with forbidden cells, where each sweep repeats most of the last. It fills a table of 71 MB.
pub(super) const LONG_GENERATION: usize = 7 << 19;
