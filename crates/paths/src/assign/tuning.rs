//! The constants of the insertion method. They were chosen by comparisons and time on random costs, ties,
//! distances and i × j.

/// The fewest cells of each agent in the first stage, and by what factor each stage multiplies them. Larger steps take
/// fewer pivots and more questions.
pub(super) const FIRST_STAGE: usize = 2;
pub(super) const STAGE_GROWTH: f64 = 1.6;
/// How many cells of each kind a task keeps outside the tree: in the early stages, and from the last one on. More
/// lengthen every sweep, and now and then save a pass over all cells, which pays only in a large matrix.
pub(super) fn kept_cells(agents: usize) -> [usize; 2] {
    let late = (agents.ilog2() as usize).saturating_sub(4).max(1);
    [late / 3, late]
}

/// A cell is hot for so many sweeps after it has left the tree.
pub(super) const HOT_SWEEPS: u32 = 6;
/// One sweep in so many also tries the other cells.
pub(super) const FULL_SWEEP_EVERY: u32 = 4;
/// The most cells in one call of the judge, which then takes a few milliseconds.
pub(super) const LONGEST_PASS: usize = 1 << 21;

/// Dynamic programming is used if it has at most this many moves for each usable cell. The tree and the
/// releases ask about as many comparisons on bands of ±5.
pub(super) const MOVES_PER_CELL: usize = 12;
/// It may take more for each cell: the square of the rows, counted in these. The releases ask less, but their
/// time grows far faster. On bands of ±5 they take minutes from 700 rows on.
pub(super) const ROWS_FOR_MORE_MOVES: usize = 64;
/// The most moves in all, and twice the most words in one layer of states. It keeps memory under a gigabyte.
pub(super) const MOST_MOVES: usize = 1 << 24;

/// With forbidden cells, the releases compare paths of so many steps in all before dynamic programming is tried, and so
/// many more if that is out of reach. Up to 360 rows those take about one second and ten. Random sparse patterns need
/// a twentieth of the first.
pub(super) fn release_efforts(nodes: usize) -> [u64; 2] {
    [(128 * (nodes as u64).pow(2)).max(1 << 24), 1 << 28]
}

/// The list of the tree's paths starts afresh at this many for each node. More leave the cache.
pub(super) const CHAINS_PER_NODE: usize = 8;

/// Up to so many cells, and wherever some are forbidden, no question is asked twice. A judge of such a matrix may well be
/// a person, and in a larger one repeats are rare.
pub(super) const MOST_CELLS_REMEMBERED: usize = 1 << 14;
/// The memory then starts afresh at so many answers, which fill a table of 71 MB.
pub(super) const MOST_ANSWERS: usize = 7 << 19;
