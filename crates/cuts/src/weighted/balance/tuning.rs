//! The constants of `balance`. None affects whether its statement is true.

// The scale. They were chosen by comparisons on small, dense and regular graphs.

/// More coins give finer marks, and each question moves more of them.
pub(super) const MOST_COINS: usize = 20;
/// The edges between coins, for each coin. They give marks between the multiples of a degree.
pub(super) const LEAST_LINK_RATE: f64 = 0.3;
/// At this degree, each coin needs one such edge to close those gaps.
pub(super) const EDGES_FOR_ALL_LINKS: f64 = 16.0;
/// Any other coin is the one with the fewest such edges among so many.
pub(super) const CANDIDATES: usize = 32;
/// A scale has one unknown for so many vertices and edges, since each takes over ten comparisons.
pub(super) const SIZE_PER_UNKNOWN: usize = 8;
/// Fewer unknowns give too few marks. With more, the linear programs take seconds.
pub(super) const UNKNOWNS: [usize; 2] = [24, 64];
/// A scale is coarse if a coin is uncertain by this share of an edge.
pub(super) const COARSE: f64 = 0.25;
/// If the first scale stays coarse, so many coins are taken from both ends of a sorted sample. They have up to 91 unknowns.
pub(super) const EXTREME_COINS: usize = 13;
pub(super) const SAMPLE_FOR_EXTREMES: usize = 128;
/// How many cuts of coins a round of calibration picks its questions from.
pub(super) const SAMPLED_CUTS: usize = 2048;
/// True answers need about one round for each bit.
pub(super) const MOST_ROUNDS: usize = 64;
/// A mark adds up the errors of about so many unknowns.
pub(super) const ERRORS_PER_MARK: f64 = 16.0;
/// The table of marks draws so many among all coins, and an eighth of that among each number of the lightest.
pub(super) const MARKS: usize = 4096;

// Weighing. They were chosen by comparisons on the planted cuts and the torus.

/// The share of an edge's weight that may stay unknown at first.
pub(super) const FIRST_TOLERANCE: f64 = 0.3;
/// At first a vertex's edges are weighed until they come to so many times the leader.
pub(super) const FIRST_SURPLUS: u64 = 2;
/// How often the tolerance is halved and the surplus doubled, before the search gives up.
pub(super) const REFINEMENTS: u32 = 5;
/// An edge is weighed with its heavier end on both pans, unless that blocks more coins than this.
pub(super) const MOST_BLOCKED: u32 = 3;
/// The same bounds are used again as long as they merge one vertex in this many.
pub(super) const PROGRESS_ONE_IN: usize = 8;

// Work that asks nothing. It is counted in edges read, so that every machine stops at the same point.

/// Rounds of dominance may read each edge so many times, and the flows of one round too. Later flows stay local.
pub(super) const READS_PER_EDGE: usize = 64;
/// What a small graph may read besides.
pub(super) const FREE_READS: usize = 1 << 22;
/// What one local search for a path may read.
pub(super) const LOCAL_READS: usize = 2048;

// The cuts that stay in doubt.

/// They are listed only in a graph that has been merged down to this many vertices.
pub(super) const MOST_LISTED_VERTICES: usize = 128;
/// So many are compared sooner than a scale is calibrated. It leaves a scale at least 11 vertices.
pub(super) const FEW_CUTS: usize = 512;
/// In the end so many are compared for each vertex and edge, and [`FEW_CUTS`] eight times besides.
pub(super) const LAST_CUTS_PER_SIZE: usize = 16;
