//! The paper's building blocks: what comparisons tell about the edges of one vertex.
//!
//! All need a simple graph of at least four vertices. Wrap the oracle in
//! [`Counting`](cmpopt_core::Counting) to see what they ask.
//!
//! ```
//! use cmpopt_cuts::primitives::Neighbourhood;
//! use cmpopt_core::from_fn;
//!
//! let edges = [[0, 2], [0, 4], [1, 3]];
//! let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
//! let mut around = Neighbourhood::new(5, 0, from_fn(|a, b| cut(a).cmp(&cut(b))))?;
//! assert_eq!(around.first_neighbour(&[3, 4, 2])?, Some(4));
//! assert_eq!(around.neighbours_in(&[1, 2, 3])?, [2]);
//! # Ok::<(), cmpopt_core::Failure>(())
//! ```

use std::ops::Range;

use cmpopt_core::driver::{Halt, Run};
use cmpopt_core::order::ask_all;
use cmpopt_core::{Error, Failure, Objective, Oracle};

use crate::search::{Density, Half, Probe, RankSet, Scan, Searcher, TippingPoint};

/// The edges of one vertex of a hidden graph.
///
/// Methods that take candidates refuse a vertex out of range, and pass over the vertex itself. Those that take
/// a list need time to read it, and [`neighbours_among`](Self::neighbours_among) needs none.
pub struct Neighbourhood<O: Oracle> {
    run: Run<O, O::Error>,
    vertices: u32,
    vertex: u32,
    /// `None` for an isolated vertex.
    tip: Option<TippingPoint>,
}

/// Disjoint ranges of vertices that each hold ⌈degree / 2⌉ − 1 neighbours of a vertex, which is
/// as many as can be without reaching half. The vertex itself does not count as a member.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MedianSets {
    /// The longest such range from the first vertex on.
    pub prefix: Range<u32>,
    /// The longest such range up to the last vertex.
    pub suffix: Range<u32>,
}

/// A set of vertices to search among. It is made once, in time for the whole graph, and each search in it then
/// takes time only for its questions.
#[derive(Clone, Debug)]
pub struct Candidates {
    vertices: u32,
    set: RankSet,
}

impl Candidates {
    /// These `members` of a graph of so many `vertices`. It fails if one is out of range.
    pub fn new(vertices: usize, members: &[u32]) -> Result<Self, Error> {
        let vertices =
            u32::try_from(vertices).ok().filter(|&count| count as usize <= crate::MAX_VERTICES);
        let vertices =
            vertices.ok_or_else(|| Error::Invalid("there are too many vertices".into()))?;
        within(vertices, members)?;
        Ok(Self { vertices, set: RankSet::empty(vertices).with(members.iter().copied(), true) })
    }

    /// Adds `vertex` or takes it out, in logarithmic time. It fails if that is out of range.
    pub fn set(&mut self, vertex: u32, is_member: bool) -> Result<(), Error> {
        within(self.vertices, &[vertex])?;
        self.set.set(vertex, is_member);
        Ok(())
    }
}

fn within(vertices: u32, members: &[u32]) -> Result<(), Error> {
    let stray = members.iter().copied().max().filter(|&last| last >= vertices);
    stray.map_or(Ok(()), |stray| Err(Error::Invalid(format!("there is no vertex {stray}"))))
}

impl<O: Oracle> Neighbourhood<O> {
    /// Runs the isolation test and finds where `vertex` tips: at most 3 + ⌈log₂ n⌉ comparisons.
    pub fn new(vertices: usize, vertex: u32, oracle: O) -> Result<Self, Failure<O::Error>> {
        Objective::simple_cuts(vertices).require(&oracle)?;
        let mut run = Run::new(oracle);
        let vertices = crate::vertex_count(vertices).map_err(|halt| run.fail(halt, None))?;
        if vertices < 4 || vertex >= vertices {
            let why = format!("vertex {vertex} of {vertices}: need one of at least four vertices");
            return Err(run.fail(Halt::invalid(why), None));
        }
        let mut searcher = Searcher::new(&mut run, vertices);
        let tip = searcher.run(async |prober| prober.tipping_point_if_any(vertex).await);
        let tip = tip.map_err(|halt| run.fail(halt, None))?;
        Ok(Self { run, vertices, vertex, tip })
    }

    /// Whether the vertex has no edge.
    pub fn is_isolated(&self) -> bool {
        self.tip.is_none()
    }

    /// The two median sets, in 2 log₂ n comparisons. An isolated vertex has none.
    pub fn median_sets(&mut self) -> Result<Option<MedianSets>, Failure<O::Error>> {
        let n = self.vertices;
        let vertex = self.vertex;
        self.search(&[], |searcher, _| {
            let mut shortest = |reached: fn(std::cmp::Ordering) -> bool| {
                bisect(0..n, |end| Ok(reached(searcher.ask(&Probe::prefix(n, vertex, end))?)))
            };
            let prefix = 0..shortest(|answer| answer.is_ge())? - 1;
            Ok(Some(MedianSets { prefix, suffix: shortest(|answer| answer.is_gt())?..n }))
        })
    }

    /// The neighbours among `candidates`, in their order: one batch of one comparison each.
    pub fn neighbours_in(&mut self, candidates: &[u32]) -> Result<Vec<u32>, Failure<O::Error>> {
        self.search(candidates, |searcher, tip| {
            let n = searcher.vertices;
            let half = |&v: &u32| tip.half_of(v);
            let probe = |v| tip.probe(n, half(v)).flipping(std::slice::from_ref(v));
            let open = candidates.iter().filter(|&&v| v != tip.vertex && v != tip.pivot);
            let mut answers = Vec::new();
            let asked = open.map(probe).filter(|probe| probe.known_answer().is_none());
            ask_all(searcher.oracle, asked, &mut answers)?;
            let mut answers = answers.into_iter();
            let mut tips =
                |v| probe(v).known_answer().or_else(|| answers.next()) == Some(half(v).tipped());
            let others = candidates.iter().filter(|&&v| v != tip.vertex);
            Ok(others.filter(|&v| *v == tip.pivot || tips(v)).copied().collect())
        })
    }

    /// The earliest neighbour in the sequence `candidates`, in about 2 log₂ of its length
    /// comparisons.
    pub fn first_neighbour(
        &mut self,
        candidates: &[u32],
    ) -> Result<Option<u32>, Failure<O::Error>> {
        self.search(candidates, |searcher, tip| {
            let end = candidates.iter().position(|&v| v == tip.pivot).unwrap_or(candidates.len());
            let mut cleared = 0;
            let first = bisect(0..end as u32, |last| {
                let mut part = candidates[cleared..=last as usize].to_vec();
                part.retain(|&v| v != tip.vertex);
                part.sort();
                part.dedup();
                let (inside, outside) = part.split_at(part.partition_point(|&v| v < tip.prefix));
                for (half, list) in [(Half::Inside, inside), (Half::Outside, outside)] {
                    let probe = tip.probe(searcher.vertices, half).flipping(list);
                    if !list.is_empty() && searcher.ask(&probe)? == half.tipped() {
                        return Ok(true);
                    }
                }
                cleared = last as usize + 1;
                Ok(false)
            })?;
            Ok(candidates.get(first as usize).copied())
        })
    }

    /// Up to `limit` neighbours among `candidates`, ascending, in O(log n) comparisons each. For many searches in one
    /// set, [`neighbours_among`](Self::neighbours_among) is far quicker.
    pub fn extract_edges(
        &mut self,
        candidates: &[u32],
        limit: usize,
    ) -> Result<Vec<u32>, Failure<O::Error>> {
        let candidates = Candidates::new(self.vertices as usize, candidates);
        let candidates = candidates.map_err(|error| self.run.fail(error.into(), None))?;
        self.neighbours_among(&candidates, limit)
    }

    /// The same among prepared `candidates`, in O(log n) time for each comparison.
    pub fn neighbours_among(
        &mut self,
        candidates: &Candidates,
        limit: usize,
    ) -> Result<Vec<u32>, Failure<O::Error>> {
        if candidates.vertices != self.vertices {
            return Err(self
                .run
                .fail(Halt::invalid("the candidates belong to another graph"), None));
        }
        self.search(&[], |searcher, tip| {
            let set = &candidates.set;
            let mut found = Vec::from_iter(tip.pivot().filter(|&v| set.contains(v) && limit > 0));
            let mut scan = Scan::new(*tip, 0..u32::MAX, limit - found.len());
            scan.skipped
                .extend(tip.pivot().into_iter().chain([tip.vertex]).filter(|&v| set.contains(v)));
            scan.skipped.sort_unstable();
            let mut density = Density::new(set.len().into());
            let mut edges = Vec::new();
            searcher.scan(&mut [scan], set, &mut density, &mut edges)?;
            found.extend(edges.into_iter().map(|[_, neighbour]| neighbour));
            found.truncate(limit);
            found.sort_unstable();
            Ok(found)
        })
    }

    /// Runs `body`, unless the vertex is isolated and there is nothing to find.
    fn search<T: Default>(
        &mut self,
        candidates: &[u32],
        body: impl FnOnce(&mut Searcher<'_>, &TippingPoint) -> Result<T, Halt>,
    ) -> Result<T, Failure<O::Error>> {
        let result =
            within(self.vertices, candidates).map_err(Halt::from).and_then(|()| match &self.tip {
                Some(tip) => body(&mut Searcher::new(&mut self.run, self.vertices), tip),
                None => Ok(T::default()),
            });
        result.map_err(|halt| self.run.fail(halt, None))
    }
}

/// The first number in `range` at which a monotone test holds, or its end.
fn bisect(
    mut range: Range<u32>,
    mut holds: impl FnMut(u32) -> Result<bool, Halt>,
) -> Result<u32, Halt> {
    while !range.is_empty() {
        let middle = range.start + (range.end - range.start) / 2;
        if holds(middle)? { range.end = middle } else { range.start = middle + 1 }
    }
    Ok(range.start)
}
