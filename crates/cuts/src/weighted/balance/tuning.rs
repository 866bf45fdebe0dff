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
/// With hidden edges it has one for each vertex, within these limits: 8 to 11 coins, since any two may have an edge.
pub(super) const UNKNOWNS_IF_HIDDEN: [usize; 2] = [36, 66];
/// Those of heaps, and of any scale after the first attempt. The larger number, which takes three times as long, is for
/// the last attempt before the search gives up.
pub(super) const UNKNOWNS_OF_LATER_SCALES: [usize; 2] = [78, 105];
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

// The other kinds of coins. They were chosen on complete and regular graphs and on hubs, with like weights.

/// Sampled coins come from so many vertices, and in each attempt from another part of those, from the lightest up.
pub(super) const SAMPLE: usize = 48;
pub(super) const SAMPLED_PARTS: [[f64; 2]; 5] =
    [[0.0, 0.8], [0.2, 1.0], [0.6, 1.0], [0.0, 0.4], [0.3, 0.7]];
/// So many are instead neighbours of the others.
pub(super) const LINKED_COINS: usize = 3;
/// Heaps have so many vertices in all for each edge of a coin, in one attempt after another.
pub(super) const HEAPED_DEGREES: [usize; 3] = [2, 1, 3];
pub(super) const LEAST_HEAPED: usize = 24;
pub(super) const FEWEST_HEAPS: usize = 8;
/// Heaps that reach the middle of the graph pass it by so many vertices, so that a cut can tie with a larger one.
pub(super) const PAST_THE_MIDDLE: usize = 6;
/// So many of them are single vertices, and the tare stays so many vertices below the middle.
pub(super) const SINGLE_HEAPS: usize = 4;
pub(super) const TARE_BELOW_MIDDLE: usize = 3;
/// A hub outweighs so many usual vertices together.
pub(super) const HUB_OUTWEIGHS: usize = 4;
/// With hidden edges, the first attempt takes only hubs with an edge found to one vertex in so many.
pub(super) const HUB_NEIGHBOURS_ONE_IN: usize = 8;
/// Each hub doubles the cuts that calibration picks from, and takes up to an unknown for each coin.
pub(super) const MOST_HUBS: usize = 3;
pub(super) const MOST_HUBS_IF_HIDDEN: usize = 2;

// Finding edges. They were chosen by comparisons on random graphs of every density.

/// How often a search for an edge starts anew before it gives up. Each refinement adds one.
pub(super) const FIRST_TRIES: u32 = 2;
/// So many coins have their edges found before calibration, in at most so many rounds.
pub(super) const EXPLORED_COINS: usize = 3;
pub(super) const MOST_EXPLORATIONS: usize = 16;

// Weighing. They were chosen by comparisons on the planted cuts and the torus.

/// The share of an edge's weight that may stay unknown at first.
pub(super) const FIRST_TOLERANCE: f64 = 0.3;
/// At first a vertex's edges are weighed until they come to so many times the leader.
pub(super) const FIRST_SURPLUS: u64 = 2;
/// How often the tolerance is halved and the surplus doubled, before an attempt ends.
pub(super) const REFINEMENTS: u32 = 5;
/// With hidden edges a refinement costs more, and a new scale helps more often.
pub(super) const REFINEMENTS_IF_HIDDEN: u32 = 2;
/// The search gives up after so many attempts, or once so many in a row have changed nothing.
pub(super) const MOST_ATTEMPTS: usize = 24;
pub(super) const MOST_ATTEMPTS_IN_VAIN: usize = 4;
/// An edge is weighed with its heavier end on both pans, unless that blocks more coins than this.
pub(super) const MOST_BLOCKED: u32 = 3;
/// The same bounds are used again as long as they merge one vertex in this many.
pub(super) const PROGRESS_ONE_IN: usize = 8;

// Work that asks nothing. It is counted in edges read, so that every machine stops at the same point.

/// Rounds of dominance may read each edge so many times, and the flows of one round too. Later flows stay local.
pub(super) const READS_PER_EDGE: usize = 64;
/// What a small graph may read besides.
pub(super) const FREE_READS: usize = 1 << 22;
/// With hidden edges, each vertex counts for so many.
pub(super) const SUPPOSED_EDGES_PER_VERTEX: usize = 4;
/// So many of the heaviest vertices try to join each other's clusters, even with no edge between them.
pub(super) const HEAVIEST_TRIED: usize = 4;
/// The cuts that flows suggest have at most so many vertices in all, besides one for each of the graph's.
pub(super) const BORDER_READS: usize = 1 << 16;
/// What one local search for a path may read.
pub(super) const LOCAL_READS: usize = 2048;

// The cuts that stay in doubt.

/// They are listed only in a graph that has been merged down to this many vertices.
pub(super) const MOST_LISTED_VERTICES: usize = 128;
/// So many are compared sooner than a scale is calibrated.
pub(super) const FEW_CUTS: usize = 512;
/// A graph with more cuts than that has at least so many vertices.
pub(super) const FEWEST_WEIGHED: usize = 11;
/// In the end so many are compared for each vertex and edge, and [`FEW_CUTS`] eight times besides.
pub(super) const LAST_CUTS_PER_SIZE: usize = 16;
