//! Shortest s-t walks by label correcting.
//!
//! A label is a walk from the source. Two labels of one vertex are compared by giving both the same
//! way on to the target.

mod correct;
mod labels;
mod question;

use cmpopt_core::driver::{Ask, Halt, Run};
use cmpopt_core::{Element, Failure, Feasible, Guarantee, NONE, Objective, Oracle};
use cmpopt_kernels::graph::Buckets;

use correct::correct;
use labels::Labels;
use question::Onward;

/// The walks between two vertices of a graph: the problem, and its feasible family.
#[derive(Clone, Copy, Debug)]
pub struct Walks<'g> {
    vertices: usize,
    arcs: &'g [[u32; 2]],
    source: u32,
    target: u32,
    undirected: bool,
    non_negative: bool,
}

impl<'g> Walks<'g> {
    /// Element `a` is the arc from `arcs[a][0]` to `arcs[a][1]`. Loops and parallel arcs are fine.
    pub fn directed(vertices: usize, arcs: &'g [[u32; 2]], source: u32, target: u32) -> Self {
        Self { vertices, arcs, source, target, undirected: false, non_negative: false }
    }

    /// Each edge can be walked either way at the same cost. So a negative edge is a negative
    /// cycle: there and back again.
    pub fn undirected(vertices: usize, edges: &'g [[u32; 2]], source: u32, target: u32) -> Self {
        Self { undirected: true, ..Self::directed(vertices, edges, source, target) }
    }

    /// States that no length is negative, which is trusted. No question is then about whether a step there
    /// and back, or a loop of up to 32 steps, improves a walk.
    #[must_use]
    pub fn non_negative(self, non_negative: bool) -> Self {
        Self { non_negative, ..self }
    }

    /// The steps out of each of so many `vertices`, or with `backward` into it, along those `arcs` that have ends.
    fn steps(&self, vertices: usize, arcs: &[[u32; 2]], backward: bool) -> Buckets<(u32, Element)> {
        let ways = if self.undirected { 2 } else { 1 };
        let arcs = arcs.iter().zip(0..).filter(|(ends, _)| !ends.contains(&NONE));
        let steps = arcs.flat_map(|(ends, arc)| {
            let from = usize::from(backward);
            (from..from + ways).map(move |from| (ends[from % 2], (ends[1 - from % 2], arc)))
        });
        Buckets::new(vertices, steps)
    }
}

impl Feasible for Walks<'_> {
    fn check(&self, walk: &[Element]) -> Result<(), String> {
        let step = |at: u32, &arc: &Element| match self.arcs.get(arc as usize) {
            Some(&[tail, head]) if tail == at => Ok(head),
            Some(&[tail, head]) if head == at && self.undirected => Ok(tail),
            _ => Err(format!("arc {arc} does not leave vertex {at}")),
        };
        if walk.iter().try_fold(self.source, step)? == self.target {
            Ok(())
        } else {
            Err("the walk does not end at the target".into())
        }
    }
}

/// What the search found. Arcs are in the order of travel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    /// A shortest walk, which repeats no vertex.
    Path(Vec<Element>),
    /// A cycle of negative length on some walk from source to target, so that none is shortest.
    NegativeCycle(Vec<Element>),
}

/// The result of [`shortest_walk`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ShortestWalk {
    /// The path, or the reason that there is no shortest one.
    pub route: Route,
    /// The comparisons asked.
    pub comparisons: u64,
    /// How many times the solver waited for answers.
    pub rounds: u64,
    /// Always exact.
    pub guarantee: Guarantee,
}

/// Finds a shortest walk under hidden lengths of any sign, comparing only source-target walks.
///
/// Comparisons: O(n m) at worst, and under 2m on road networks. Time: constant for each, unless
/// the oracle writes the walks out.
///
/// # Errors
/// [`NoSolution`](cmpopt_core::Error::NoSolution) if the target cannot be reached.
///
/// # Examples
/// ```
/// use cmpopt_paths::{Route, Walks, shortest_walk};
///
/// let arcs = [[0, 1], [1, 2], [0, 2]];
/// let lengths = [4, 1, 7];
/// let total = |set: &[u32]| set.iter().map(|&element| lengths[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// let found = shortest_walk(&Walks::directed(3, &arcs, 0, 2), judge)?;
/// assert_eq!(found.route, Route::Path(vec![0, 1]));
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn shortest_walk<O: Oracle>(
    walks: &Walks<'_>,
    oracle: O,
) -> Result<ShortestWalk, Failure<O::Error>> {
    Objective::sums(walks.arcs.len(), walks.non_negative).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut best = None;
    let route = solve(&mut run, walks, &mut best).map_err(|halt| run.fail(halt, best))?;
    Ok(ShortestWalk {
        route,
        comparisons: run.comparisons(),
        rounds: run.rounds(),
        guarantee: Guarantee::Exact,
    })
}

fn solve(
    oracle: &mut dyn Ask,
    walks: &Walks<'_>,
    best: &mut Option<Vec<Element>>,
) -> Result<Route, Halt> {
    let &Walks { vertices, arcs, source, target, .. } = walks;
    if vertices.max(arcs.len()) > 1 << 28 {
        return Err(Halt::invalid("the graph is past the limit of 2^28 vertices or arcs"));
    }
    if let Some(stray) =
        arcs.as_flattened().iter().chain([&source, &target]).find(|&&v| v as usize >= vertices)
    {
        return Err(Halt::invalid(format!("there is no vertex {stray}")));
    }
    let onward = Onward::new(&walks.steps(vertices, arcs, !walks.undirected), vertices, target);
    let renumbered = |ends: &[u32; 2]| ends.map(|end| onward.numbers[end as usize]);
    let [source, target] = renumbered(&[source, target]);
    if source == NONE {
        return Err(Halt::no_solution("no walk leads from the source to the target"));
    }
    let steps = walks.steps(onward.count(), &Vec::from_iter(arcs.iter().map(renumbered)), false);
    let mut labels = Labels::new(onward.count(), source);
    let outcome = correct(oracle, &steps, &onward, walks, &mut labels);
    let path = labels.walk_to(target).unwrap_or_else(|| onward.from(source).collect());
    *best = Some(path.clone());
    Ok(outcome?.map_or(Route::Path(path), Route::NegativeCycle))
}
