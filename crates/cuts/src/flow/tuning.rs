//! The constants of `flow`, and what each of its mechanisms earns. None affects whether it is exact.
//!
//! `cargo bench -- ablation/flow` turns each mechanism off on the workload that it serves best.
//! Each figure is the cost without it over the cost with it.
//!
//! | mechanism | workload | comparisons | time |
//! |---|---|--:|--:|
//! | `Sweep` | 4elt, as numbered | 2.4 | 3.2 |
//! | `Cliques` | A ring of 30 cliques of 100 | 5.6 | 19 |
//! | `Regions` | A planted cut, 40,000 vertices | 1.9 | 2.2 |
//! | `Scouting` | A power law, 40,000 vertices | 1.6 | 1.9 |
//! | `UnnamedPaths` | G(2048, ½) | 1.7 | 1.6 |
//! | `SinksFirst` | facebook's 50-core | 1.3 | 1.4 |
//! | `Spreading` | 4elt, shuffled | 1.6 | 2.1 |
//! | `Bottlenecks` | A geometric graph of degree 9 | 1.4 | 1.6 |
//! | `Chains` | bcspwr10's 2-core | 1.1 | 1.3 |
//! | `HeavyRoot` | astro-ph's 5-core | 1.9 | 2.4 |
//! | `HalfDegree` | Enron's 5-core | 1.3 | 1.4 |
//! | `Counting` | wiki-Vote's 30-core | 1.3 | 1.3 |

use std::ops::Range;

use cmpopt_kernels::Backend;

/// A part of `flow` that a benchmark may turn off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FlowMechanism {
    /// Growing the core along the numbering.
    Sweep,
    /// Contracting near-cliques.
    Cliques,
    /// Flooding the parts that expand.
    Regions,
    /// Starting flows from neighbours of higher degree.
    Scouting,
    /// Counting paths whose edges are not learned.
    UnnamedPaths,
    /// Asking for an edge to a sink before any other.
    SinksFirst,
    /// Joining a vertex that has half of its edges into the core, for one comparison.
    HalfDegree,
    /// Raising the number of unnamed paths by group tests.
    Counting,
    /// Taking sources next to the core.
    Spreading,
    /// Spreading through a bottleneck, which no vertex faces with half of its edges.
    Bottlenecks,
    /// Following the chains of a sparse graph with no search for sinks, and joining their links without a flow.
    Chains,
    /// Starting the core from a vertex of high degree.
    HeavyRoot,
}

/// Overrides of the rules that say where a mechanism suits, and of the choice of instructions.
#[derive(Clone, Copy, Debug, Default)]
pub struct Switches<'a> {
    /// The mechanisms that are not used.
    pub off: &'a [FlowMechanism],
    /// Tests take shortcuts on graphs that are far too small for them.
    pub is_forced: bool,
    /// The instructions to search with.
    pub backend: Backend,
}

impl Switches<'_> {
    pub(crate) fn takes(self, mechanism: FlowMechanism, suits: bool) -> bool {
        (suits || self.is_forced) && !self.off.contains(&mechanism)
    }
}

// The first sources. They were chosen by comparisons on the real cores.

/// So many vertices meet in a knock-out for the least degree, and the others in passes.
pub(super) const KNOCKED_OUT: u32 = 1 << 12;
/// The root has the highest degree in a sample of one vertex in this many. More cost more than they save.
pub(super) const ROOT_SAMPLED_ONE_IN: usize = 8;
/// In a graph with hubs, a sample of this size holds one.
pub(super) const LARGEST_ROOT_SAMPLE: usize = 4096;
/// In a sparse graph with short paths, a vertex of least degree is the source after so many waves. Sooner, its
/// paths to the small core are long. Later, a small cut around it is found too late.
pub(super) const WAVES_BEFORE_LIGHTEST: u32 = 2;

// Spreading, whose credit is in comparisons. They were chosen so that shuffled meshes never run out.

/// In a smaller graph no path is long enough for spreading to pay.
pub(super) const SPREADING_LEAST_VERTICES: u32 = 256;
/// The first credit is one for this many vertices. A first source at random would search most of a mesh.
pub(super) const FIRST_CREDIT_ONE_IN: u32 = 4;
/// What a random source would spend on each vertex that it dominates, beyond naming it.
pub(super) const CREDIT_PER_DOMINATED: i64 = 12;
/// What each wave of random sources adds, so that spreading is tried again.
pub(super) const CREDIT_PER_WAVE: i64 = 2;
/// What a tipping point and the end of a scan cost.
pub(super) const SOURCE_COST: i64 = 8;
/// What is charged for each vertex that is searched for a bottleneck. Its tipping point may serve again.
pub(super) const BOTTLENECK_COST: i64 = 3;
/// That search is made if at most so many vertices were tried for each that is left. With more, it costs meshes.
pub(super) const TRIED_PER_UNSETTLED: usize = 2;

// Waves. They were chosen by rounds at a width of 64, with at most half as many comparisons again.

/// Searches that go out together, for each further lane. More keep lanes busy while the slowest ends,
/// and learn more edges in vain.
pub(super) const SEARCHES_PER_LANE: usize = 4;
/// The same for the sources of one wave, which pay twice for neighbours that they share.
pub(super) const SOURCES_PER_LANE: usize = 8;
/// At any width, a region's wave may have one source for this many vertices. Its scans run side by side.
pub(super) const WAVE_ONE_IN: usize = 1 << 13;
/// A graph is dense if its least degree is over one in this many of its vertices. No neighbour then
/// dominates much more than another, and scouting only adds rounds.
pub(super) const DENSE_ONE_IN: u32 = 8;

// Paths. They were chosen by comparisons on the real cores and the shuffled meshes.

/// About so many edges can be counted for the comparisons of one named path.
pub(super) const COUNTS_PER_PATH: u32 = 4;
/// A search tree expands if one in this many of its vertices is not yet scanned. A stricter rule costs
/// social graphs more, and a laxer one meshes.
pub(super) const FRONTIER_ONE_IN: usize = 4;
/// With more candidates than this to an edge, a known neighbour shortens the search for a tipping point.
pub(super) const SPARSE_GAP: f64 = 16.0;

// The sweep. They were chosen to accept 4elt and grids as numbered, and to refuse them shuffled.

/// One vertex in this many is sampled. A graph that does not suit pays that share of a comparison a vertex.
pub(super) const SWEEP_SAMPLED_ONE_IN: usize = 32;
/// A smaller sample cannot tell, and a larger one tells no more.
pub(super) const SWEEP_SAMPLE: Range<usize> = 24..257;
/// A sweep stops once its flows have reached so many times all vertices, as when each goes round a ring.
pub(super) const SWEEP_REACH: i64 = 8;
/// The measured comparisons of a short path. Too low a figure takes sweeps that lose.
pub(super) const PATH_COST: usize = 15;
/// The comparisons a vertex that flows in a random order need at best, which a sweep must beat.
pub(super) const USUAL_COST: usize = 14;

// Cliques. They were chosen so that a failed attempt costs the real cores little.

/// In a smaller graph a failed attempt costs too large a share.
pub(super) const CLIQUES_LEAST_VERTICES: u32 = 128;
/// How many neighbours of a seed are tried before all are. More refuse fewer cliques by chance.
pub(super) const CLIQUE_SAMPLE: usize = 6;
/// How often the members are tested again without those that failed. A clique settles in two or three.
pub(super) const CLIQUE_RETRIES: usize = 5;
/// With this many times the bound in learned edges, a part mostly merges with a neighbour. Fewer take
/// more passes, and more learn edges in vain.
pub(super) const EDGES_PER_BOUND: u64 = 3;

// Regions. They were chosen on planted cuts and power-law graphs of 10⁴ to 10⁶ vertices.

/// In a smaller graph the reference vertices cost more than floods save.
pub(super) const REGIONS_LEAST_VERTICES: u32 = 1 << 14;
/// The fewest vertices that a source must dominate on average. With fewer, flows cover the graph before
/// a flood sets in.
pub(super) const LEAST_EXPANSION: u32 = 10;
/// A typical degree must be below one in this many of the vertices, or else a few flows cover the graph.
pub(super) const SPARSE_ONE_IN: u32 = 256;
/// A flood is first tried once one vertex in this many is next to the core. An earlier try is wasted.
pub(super) const FIRST_FLOOD_ONE_IN: u32 = 128;
/// It is tried again each time that they have grown by one in this many.
pub(super) const NEXT_FLOOD_ONE_IN: u32 = 6;
/// More reference vertices give sharper tests, and each costs all of its edges.
pub(super) const REFERENCES: u32 = 20;
/// How many candidates are tried before a pass over all is made.
pub(super) const FLOOD_SAMPLE: usize = 1024;
/// The pass is made if one in this many of them passes. A flow costs more comparisons than that.
pub(super) const WORTHWHILE_ONE_IN: usize = 128;
/// Passes go over all loose vertices, so one in this many must be within two steps of the core.
pub(super) const LARGE_ONE_IN: usize = 8;
/// Regions cover the graph once all but one vertex in this many are in them. The others' edges are learned.
pub(super) const LOOSE_ONE_IN: usize = 32;
/// The most passes that draw those into regions first. Each takes in most of what the last one left.
pub(super) const SETTLING_PASSES: usize = 8;
