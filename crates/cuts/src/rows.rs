//! The upper triangle of the adjacency matrix, row by row.
//!
//! Each pair is tested from its lower end. So a vertex knows its earlier neighbours, or some of them
//! while earlier rows are still being read: in the lanes of a wide oracle, or side by side in a large graph.

use std::cell::RefCell;
use std::ops::Range;

use cmpopt_core::driver::Halt;

use crate::search::{Density, Group, Half, Prober, RankSet, Scope, Searcher, TippingPoint};

/// With fewer candidates than this to an edge, a search for non-edges is the cheaper one.
const MOSTLY_EDGES: f64 = 1.6;

/// A graph of so many vertices has its rows read side by side, in waves of tasks.
const LEAST_FOR_WAVES: u32 = 1 << 13;
const ROWS_PER_TASK: u32 = 64;
/// A wave has one task for this many vertices, since its tasks cannot learn from each other.
const TASK_ONE_IN: u32 = 1 << 11;
const MOST_TASKS: u32 = 256;

/// Reads a range of rows.
struct RowReader<'s> {
    everything: &'s RankSet,
    /// The earlier rows that others are reading. Its own start at their end.
    elsewhere: Range<u32>,
    shared: RefCell<Shared>,
}

struct Shared {
    estimates: Estimates,
    /// For each of its rows that is still to come, the earlier neighbours so far.
    earlier: Vec<Vec<u32>>,
    edges: Vec<[u32; 2]>,
    /// How many rows are being read.
    open: usize,
}

/// Each edge once, ascending.
pub(crate) fn read_all(searcher: &mut Searcher<'_>) -> Result<Vec<[u32; 2]>, Halt> {
    let n = searcher.vertices;
    let everything = &RankSet::full(n);
    let read = |searcher: &mut Searcher<'_>, reader: RowReader<'_>| {
        let first = reader.elsewhere.end;
        let end = first + reader.shared.borrow().earlier.len() as u32;
        let prober = searcher.prober();
        prober.run((first..end.min(n - 1)).map(|vertex| reader.read(&prober, vertex)))?;
        drop(prober);
        let mut shared = reader.shared.into_inner();
        shared.edges.sort_unstable();
        Ok((shared.edges, shared.estimates))
    };
    let gap = f64::from(n) / 8.0;
    let mut estimates =
        Estimates { edges: Density::new(gap), gaps: Density::new(2.0), found: 1.0, passed: gap };
    let mut earlier = vec![Vec::new(); n as usize];
    if n < LEAST_FOR_WAVES || searcher.oracle.width() > 1 {
        return Ok(read(searcher, RowReader::new(everything, 0..0, earlier, estimates))?.0);
    }
    let wave = ROWS_PER_TASK * (n / TASK_ONE_IN).min(MOST_TASKS);
    let mut edges = Vec::new();
    // Where the numbering follows the graph's shape, a row needs what those just before it have found.
    let mut is_local = false;
    for start in (0..n).step_by(wave as usize) {
        searcher.oracle.count_down((n - start) as usize, "vertices");
        let end = n.min(start + wave);
        let task = |(rows, first): (&mut [Vec<u32>], u32)| {
            RowReader::new(
                everything,
                start..first,
                rows.iter_mut().map(std::mem::take).collect(),
                estimates.clone(),
            )
        };
        let size = if is_local { wave } else { ROWS_PER_TASK } as usize;
        let rows = earlier[start as usize..end as usize].chunks_mut(size);
        let tasks = rows.zip((start..).step_by(size)).map(task).collect();
        let before = edges.len();
        for (found, latest) in searcher.side_by_side(tasks, read)? {
            found
                .iter()
                .filter(|edge| edge[1] >= end)
                .for_each(|&[u, v]| earlier[v as usize].push(u));
            edges.extend(found);
            estimates = latest;
        }
        let found = &edges[before..];
        is_local = 2 * found.iter().filter(|edge| edge[1] < end).count() > found.len();
    }
    Ok(edges)
}

/// What recent rows suggest of the next.
#[derive(Clone)]
struct Estimates {
    edges: Density,
    gaps: Density,
    /// Edges found and candidates passed lately, which decides what to search for.
    found: f64,
    passed: f64,
}

/// One half of a row.
struct Part {
    /// The candidates that are left, before the pivot and after it.
    rest: [Group; 2],
    /// The neighbours so far, ascending and without the pivot.
    found: Vec<u32>,
}

impl Part {
    fn left(&self) -> u32 {
        self.rest[0].len() + self.rest[1].len()
    }
}

impl<'s> RowReader<'s> {
    fn new(
        everything: &'s RankSet,
        elsewhere: Range<u32>,
        earlier: Vec<Vec<u32>>,
        estimates: Estimates,
    ) -> Self {
        Self {
            everything,
            elsewhere,
            shared: Shared { estimates, earlier, edges: Vec::new(), open: 0 }.into(),
        }
    }

    /// Finds the later neighbours of `vertex`. Rows must be begun in order.
    async fn read(&self, prober: &Prober<'_, 's>, vertex: u32) -> Result<(), Halt> {
        let (mut earlier, mut estimates, knows_all) = {
            let shared = &mut *self.shared.borrow_mut();
            shared.open += 1;
            (
                std::mem::take(&mut shared.earlier[(vertex - self.elsewhere.end) as usize]),
                shared.estimates.clone(),
                shared.open == 1,
            )
        };
        earlier.sort_unstable();
        let mut row = Vec::new();
        if !earlier.is_empty() || !prober.is_isolated(vertex).await? {
            let is_sparse = estimates.passed > 16.0 * estimates.found;
            let tip =
                prober.tipping_point(vertex, earlier.last().copied().filter(|_| is_sparse)).await?;
            row = self.read_halves(prober, &tip, &earlier, knows_all, &mut estimates).await?;
            if let Some(pivot) = tip.pivot() {
                row.insert(row.partition_point(|&v| v < pivot), pivot);
            }
        }
        let shared = &mut *self.shared.borrow_mut();
        for later in row.into_iter().filter(|&other| other > vertex) {
            if let Some(earlier) = shared.earlier.get_mut((later - self.elsewhere.end) as usize) {
                earlier.push(vertex);
            }
            shared.edges.push([vertex, later]);
        }
        shared.estimates = estimates;
        shared.open -= 1;
        Ok(())
    }

    /// The `earlier` neighbours and all later ones, but not the pivot.
    async fn read_halves(
        &self,
        prober: &Prober<'_, 's>,
        tip: &TippingPoint,
        earlier: &[u32],
        knows_all_earlier: bool,
        estimates: &mut Estimates,
    ) -> Result<Vec<u32>, Halt> {
        let set = self.everything;
        let [mut inside, mut outside] = tip.halves(set, prober.vertices).map(|(half, mut rest)| {
            rest.take_below(set, tip.vertex + 1);
            let before_pivot = rest.take_below(set, tip.pivot);
            rest.take_below(set, tip.pivot.saturating_add(1));
            let known =
                earlier.iter().copied().filter(|&v| v != tip.pivot && tip.half_of(v) == half);
            Part { rest: [before_pivot, rest], found: known.collect() }
        });
        estimates.edges.restart();
        estimates.gaps.restart();
        while inside.left() + outside.left() > 0 {
            // A test for non-edges spends known neighbours of the other half, so take the half
            // that has more of those to draw on.
            let outward = inside.left() == 0
                || (outside.left() > 0 && inside.found.len() >= outside.found.len().min(1024));
            let (half, own, other) = match outward {
                true => (Half::Outside, &mut outside, &inside),
                false => (Half::Inside, &mut inside, &outside),
            };
            // Once one half is read, the balance says how many neighbours the other holds.
            let is_balanced =
                own.found.len() as i64 >= other.found.len() as i64 + tip.surplus(half);
            let Range { start, end } = self.elsewhere;
            let is_other_known =
                start == end || [start, end - 1].map(|it| tip.half_of(it)) == [half; 2];
            if knows_all_earlier && is_other_known && other.left() == 0 && is_balanced {
                break;
            }
            let found_before = own.found.len();
            let left_before = own.left();
            let scope = Scope { tip, half, set, skipped: &[] };
            let rest = &mut own.rest[usize::from(own.rest[0].len() == 0)];
            let before = rest.clone();
            let seeks_gap = estimates.passed < MOSTLY_EDGES * estimates.found;
            let density = if seeks_gap { &mut estimates.gaps } else { &mut estimates.edges };
            let size = density.group(rest.len());
            let hit = if seeks_gap {
                let size = size.min(other.found.len() as u32 + 1);
                prober.first_gap(scope, rest, size, &other.found).await?
            } else {
                prober.first_neighbour(scope, rest, size).await?
            };
            let passed = before.len() - rest.len();
            density.record(passed, hit.is_some());
            if seeks_gap {
                let neighbours = passed as usize - usize::from(hit.is_some());
                own.found.extend(before.members(set).take(neighbours));
            } else {
                own.found.extend(hit);
            }
            estimates.found = estimates.found * 0.97 + (own.found.len() - found_before) as f64;
            estimates.passed = estimates.passed * 0.97 + f64::from(left_before - own.left());
        }
        inside.found.append(&mut outside.found);
        Ok(inside.found)
    }
}
