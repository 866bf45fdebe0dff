//! Bipartite matching: intersection of two partition matroids, with the exchange graph implicit
//! and no independence test.

use std::collections::VecDeque;

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::driver::{Ask, Edit, Edited, Halt};
use cmpopt_oracle::{Element, Failure, Feasible, Oracle};

use crate::intersection::conclude;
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
        let mut is_lighter =
            |a: &Edit, b: &Edit| Ok(oracle.ask(&Edited { base: set, edits: [a, b] })?.is_lt());
        self.label(sources, &mut is_lighter)?;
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
        let (mut best, mut path) = (may_keep_size.then(Edit::default), Edit::default());
        for edge in ends {
            self.trace(edge, &mut path);
            if best.as_ref().map_or(Ok(true), |old| is_lighter(&path, old))? {
                best = Some(path.clone());
            }
        }
        Ok(best.filter(|path| !path.added.is_empty()))
    }

    /// Builds a tree of shortest alternating paths, by Bellman and Ford's algorithm on a queue.
    fn label(
        &mut self,
        sources: &[u32],
        is_lighter: &mut dyn FnMut(&Edit, &Edit) -> Result<bool, Halt>,
    ) -> Result<(), Halt> {
        self.reached.drain(..).for_each(|left| self.labels[left as usize] = None);
        self.reached.extend(sources);
        sources.iter().for_each(|&left| {
            self.labels[left as usize] = Some(Label { edge: NONE, queued: true })
        });
        let mut queue: VecDeque<(u32, usize)> = sources.iter().map(|&left| (left, 0)).collect();
        let (mut new, mut old) = (Edit::default(), Edit::default());
        // True answers need fewer passes than there are vertices.
        while let Some((left, pass)) =
            queue.pop_front().filter(|&(_, pass)| pass <= self.reached.len())
        {
            if let Some(label) = &mut self.labels[left as usize] {
                label.queued = false;
            }
            for &edge in self.incident.get(left) {
                let taken = self.at_right[self.edges[edge as usize][1] as usize];
                let Some(&[next, _]) = self.edges.get(taken as usize) else { continue };
                let label = self.labels[next as usize];
                // A child's path improves with its parent's, and needs no question.
                if let Some(label) = label.filter(|label| label.edge != edge) {
                    self.trace(edge, &mut new);
                    if new.removed[1..].contains(&taken) {
                        continue;
                    }
                    self.trace(label.edge, &mut old);
                    if !is_lighter(&new, &old)? {
                        continue;
                    }
                }
                self.reached.extend(label.is_none().then_some(next));
                queue.extend(label.is_none_or(|label| !label.queued).then_some((next, pass + 1)));
                self.labels[next as usize] = Some(Label { edge, queued: true });
            }
        }
        Ok(())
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
