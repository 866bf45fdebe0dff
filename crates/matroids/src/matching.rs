//! Bipartite matching: intersection of two partition matroids, with the exchange graph implicit
//! and no independence test.

use std::collections::VecDeque;

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::driver::{Ask, Edit, Halt, Offers};
use cmpopt_oracle::{Element, Failure, Feasible, Oracle};

use crate::intersection::{conclude, lightest};
use crate::kinds::check_ends;
use crate::{Goal, Intersection, IntersectionOptions};

const NONE: u32 = u32::MAX;

/// The matchings among `[left, right]` edges, for [`cmpopt_oracle::Checked`].
#[derive(Clone, Copy, Debug)]
pub struct Matchings<'g>(&'g [[u32; 2]]);

impl<'g> Matchings<'g> {
    /// Element `e` is `edges[e]`.
    pub fn new(edges: &'g [[u32; 2]]) -> Self {
        Self(edges)
    }
}

impl Feasible for Matchings<'_> {
    fn check(&self, set: &[Element]) -> Result<(), String> {
        for side in 0..2 {
            let ends: Option<Vec<u32>> =
                set.iter().map(|&edge| Some(self.0.get(edge as usize)?[side])).collect();
            let mut ends =
                ends.filter(|_| set.is_sorted()).ok_or("edges out of order or out of range")?;
            ends.sort_unstable();
            if ends.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err("two edges share a vertex".into());
            }
        }
        Ok(())
    }
}

/// Finds a matching of least hidden weight, comparing only matchings. Each edge is
/// `[left, right]`, and `sides` counts the left and the right vertices.
///
/// Comparisons: O(n² m) at worst, and under n m in practice. Time: the length of an alternating
/// path for each.
///
/// # Examples
/// ```
/// use cmpopt_matroids::{Goal, IntersectionOptions, bipartite_matching};
///
/// let edges = [[0, 0], [0, 1], [1, 0], [1, 1]];
/// let weights = [1, 2, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_oracle::from_fn(|a, b| total(a).cmp(&total(b)));
/// let options = IntersectionOptions::default().goal(Goal::Largest);
/// assert_eq!(bipartite_matching([2, 2], &edges, judge, &options)?.solution, [1, 2]);
/// # Ok::<(), cmpopt_oracle::Failure>(())
/// ```
pub fn bipartite_matching<O: Oracle>(
    sides: [usize; 2],
    edges: &[[u32; 2]],
    oracle: O,
    options: &IntersectionOptions,
) -> Result<Intersection, Failure<O::Error>> {
    conclude(oracle, |oracle, sets| {
        check_ends(sides, edges)?;
        let incident = Buckets::new(sides[0], edges.iter().map(|edge| edge[0]).zip(0..));
        let (at_left, at_right) = (vec![NONE; sides[0]], vec![NONE; sides[1]]);
        let mut search = Search {
            edges,
            incident,
            at_left,
            at_right,
            labels: vec![None; sides[0]],
            reached: Vec::new(),
            queue: VecDeque::new(),
        };
        let lefts = 0..sides[0] as u32;
        if options.goal.lists_sizes() {
            return sets.grow(oracle, options.goal, |oracle, set| {
                let free: Vec<u32> =
                    lefts.clone().filter(|&left| search.at_left[left as usize] == NONE).collect();
                let path = search.best_path(oracle, set, &free, Goal::EachSize)?;
                Ok(path.map(|path| search.apply(&path, set)))
            });
        }
        // The optimum with one more left vertex differs by one alternating path from that vertex.
        for left in lefts {
            if let Some(path) = search.best_path(oracle, &sets.best, &[left], options.goal)? {
                sets.best = search.apply(&path, &sets.best);
            }
        }
        Ok(())
    })
}

struct Search<'g> {
    edges: &'g [[u32; 2]],
    incident: Buckets<Element>,
    /// The matched edge at each vertex.
    at_left: Vec<Element>,
    at_right: Vec<Element>,
    labels: Vec<Option<Label>>,
    reached: Vec<u32>,
    /// Vertices to scan, each with its pass.
    queue: VecDeque<(u32, usize)>,
}

/// What is known of an offer before any question.
#[derive(PartialEq)]
enum Worth {
    Nothing,
    Certain,
    Asking,
}

/// A left vertex is reached by the edge that takes its partner, which is `NONE` for a source.
#[derive(Clone, Copy)]
struct Label {
    edge: Element,
    queued: bool,
}

impl Search<'_> {
    /// The best alternating path from `sources`, if any changes the matching for the better.
    fn best_path(
        &mut self,
        oracle: &mut dyn Ask,
        set: &[Element],
        sources: &[u32],
        goal: Goal,
    ) -> Result<Option<Edit>, Halt> {
        self.label(oracle, set, sources)?;
        let free = |&edge: &Element| self.at_right[self.edges[edge as usize][1] as usize] == NONE;
        let mut ends: Vec<Element> = self
            .reached
            .iter()
            .flat_map(|&left| self.incident.get(left))
            .copied()
            .filter(free)
            .collect();
        // A path may also stop at a left vertex and leave it unmatched, or not start at all.
        let may_keep_size = goal == Goal::Lightest || goal == Goal::Largest && ends.is_empty();
        if may_keep_size {
            ends.extend(
                self.reached[sources.len()..]
                    .iter()
                    .filter_map(|&left| Some(self.labels[left as usize]?.edge)),
            );
        }
        let mut paths = vec![Edit::default(); ends.len() + usize::from(may_keep_size)];
        for (path, &edge) in paths.iter_mut().rev().zip(ends.iter().rev()) {
            self.trace(edge, path);
        }
        Ok(lightest(oracle, set, &paths)?.filter(|path| !path.added.is_empty()).cloned())
    }

    /// Builds a tree of shortest alternating paths, by Bellman and Ford's algorithm on a queue.
    fn label(
        &mut self,
        oracle: &mut dyn Ask,
        set: &[Element],
        sources: &[u32],
    ) -> Result<(), Halt> {
        self.reached.drain(..).for_each(|left| self.labels[left as usize] = None);
        self.reached.extend(sources);
        sources.iter().for_each(|&left| {
            self.labels[left as usize] = Some(Label { edge: NONE, queued: true })
        });
        self.queue = sources.iter().map(|&left| (left, 0)).collect();
        // Edges to offer, each with the pass that it belongs to.
        let mut waiting = VecDeque::new();
        let mut offers = Offers::new(oracle);
        let mut edits = Default::default();
        loop {
            while !offers.is_full() {
                if let Some((edge, pass)) = waiting.pop_front() {
                    match self.price(edge, &mut edits) {
                        Worth::Nothing => {}
                        Worth::Certain => self.accept(edge, pass),
                        Worth::Asking => offers.push((edge, pass), &mut edits),
                    }
                    continue;
                }
                // True answers need fewer passes than there are vertices.
                let next = self.queue.pop_front().filter(|&(_, pass)| pass <= self.reached.len());
                let Some((left, pass)) = next else { break };
                if let Some(label) = &mut self.labels[left as usize] {
                    label.queued = false;
                }
                waiting.extend(self.incident.get(left).iter().map(|&edge| (edge, pass)));
            }
            if offers.is_empty() {
                return Ok(());
            }
            offers.ask(oracle, set)?;
            for ((edge, pass), gain) in offers.drain() {
                match gain
                    .map(|asked| self.price(edge, &mut edits) == Worth::Asking && edits == *asked)
                {
                    Some(true) => self.accept(edge, pass),
                    Some(false) => waiting.push_front((edge, pass)),
                    None => {}
                }
            }
        }
    }

    /// The left vertex whose partner `edge` would take.
    fn robbed_by(&self, edge: Element) -> Option<u32> {
        let taken = self.at_right[self.edges[edge as usize][1] as usize];
        self.edges.get(taken as usize).map(|&[left, _]| left)
    }

    /// Whether `edge` gives a better path. If that takes a question, `edits` become the two paths.
    fn price(&self, edge: Element, edits: &mut [Edit; 2]) -> Worth {
        let Some(next) = self.robbed_by(edge) else { return Worth::Nothing };
        // A child's path improves with its parent's, and needs no question.
        let Some(label) = self.labels[next as usize].filter(|label| label.edge != edge) else {
            return Worth::Certain;
        };
        let [new, old] = edits;
        self.trace(edge, new);
        if new.removed[1..].contains(&new.removed[0]) {
            return Worth::Nothing;
        }
        self.trace(label.edge, old);
        Worth::Asking
    }

    fn accept(&mut self, edge: Element, pass: usize) {
        let Some(next) = self.robbed_by(edge) else { return };
        let label = self.labels[next as usize].replace(Label { edge, queued: true });
        self.reached.extend(label.is_none().then_some(next));
        self.queue.extend(label.is_none_or(|label| !label.queued).then_some((next, pass + 1)));
    }

    /// The tree's path that ends with `edge`, from that end.
    fn trace(&self, mut edge: Element, path: &mut Edit) {
        path.clear();
        while let Some(&[left, right]) = self.edges.get(edge as usize) {
            path.added.push(edge);
            let taken = self.at_right[right as usize];
            if taken != NONE {
                path.removed.push(taken);
            }
            edge = self.labels[left as usize].map_or(NONE, |label| label.edge);
        }
    }

    fn apply(&mut self, path: &Edit, set: &[Element]) -> Vec<Element> {
        for (edges, matched) in [(&path.removed, false), (&path.added, true)] {
            for &edge in edges {
                let ([left, right], mark) =
                    (self.edges[edge as usize], if matched { edge } else { NONE });
                (self.at_left[left as usize], self.at_right[right as usize]) = (mark, mark);
            }
        }
        path.apply(set)
    }
}
