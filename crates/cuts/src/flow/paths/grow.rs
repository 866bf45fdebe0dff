//! The search tree of one path, grown by ever dearer means.

use cmpopt_oracle::driver::Halt;
use smallvec::SmallVec;

use super::{Effort, PathSearch, Step};
use crate::flow::learned::{Arc, Learned, Purpose, Want};
use crate::search::NONE;

/// How many arcs a quick search follows before it gives up.
const QUICK_ARCS: usize = 256;

impl PathSearch {
    /// Grows the tree rooted at `reached[start]` until it holds a vertex with a spare core edge.
    pub(super) fn grow(
        &mut self,
        graph: &mut Learned<'_>,
        start: usize,
        effort: Effort,
        bound: u32,
    ) -> Result<Step, Halt> {
        let deep = effort == Effort::Deep;
        self.trees += 1;
        let searches_before = self.searches;
        let root = self.reached[start];
        if self.spare(graph, root) > 0 {
            return Ok(Step::Sink(root));
        }
        let mut allowance = if deep { usize::MAX } else { QUICK_ARCS };
        // Each cursor passes over the tree once; an earlier one is cheaper and goes first.
        let [mut followed, mut asked_for_sink, mut explored, mut stacked] = [start; 4];
        let mut unjoined = Vec::new();
        let mut rejoins = 0;
        loop {
            let end = self.reached.len();
            let (cursor, purpose) = if followed < end && allowance > 0 {
                followed += 1;
                let vertex = self.reached[followed - 1];
                match self.follow(graph, vertex, NONE, &mut allowance) {
                    Step::Stuck => continue,
                    sink => return Ok(sink),
                }
            } else if asked_for_sink < end
                && (deep || effort == Effort::Quick && asked_for_sink == start)
            {
                (&mut asked_for_sink, Purpose::Sink)
            } else if deep && explored < end {
                (&mut explored, Purpose::Explore)
            } else if deep {
                unjoined.extend(std::mem::replace(&mut stacked, end)..end);
                match self.rejoin(graph, &mut unjoined, &mut rejoins)? {
                    None => return Ok(Step::Stuck),
                    Some(Step::Stuck) => continue,
                    Some(sink) => return Ok(sink),
                }
            } else {
                return Ok(Step::Stuck);
            };
            if self.is_done(self.reached[*cursor], purpose) {
                *cursor += 1;
                continue;
            }
            // Edges that this path does not need may serve the next. And the longer a flow has gone
            // on, the more it can afford to overshoot.
            let affordable = (bound - self.paths) as usize + self.searches;
            // In a very long search, several batches' worth keep the lanes busy while the slowest ends.
            let most = ((self.searches - searches_before) / 2).clamp(graph.width, graph.wave());
            let count = if deep { affordable.min(most) } else { 1 };
            let step = self.widen(graph, *cursor, purpose, count)?;
            if let Step::Sink(_) = step {
                return Ok(step);
            }
        }
    }

    /// Seeks edges to earlier trees from the newest of the `unjoined` positions, since the older ones have
    /// had their chance in those trees. `None` if no position is left.
    fn rejoin(
        &mut self,
        graph: &mut Learned<'_>,
        unjoined: &mut Vec<usize>,
        searches: &mut usize,
    ) -> Result<Option<Step>, Halt> {
        while unjoined.pop_if(|&mut at| self.is_done(self.reached[at], Purpose::Rejoin)).is_some() {
        }
        // A wide oracle takes more of them, the longer it has gone on.
        let count = (*searches / 2).clamp(1, graph.width).min(unjoined.len());
        let Some(&newest) = unjoined.last() else { return Ok(None) };
        *searches += count;
        let first = unjoined[unjoined.len() - count].max(newest + 1 - count);
        self.widen(graph, first, Purpose::Rejoin, count).map(Some)
    }

    fn is_done(&mut self, vertex: u32, purpose: Purpose) -> bool {
        match purpose {
            Purpose::Sink => self.marks(vertex).no_sink,
            Purpose::Explore => self.marks(vertex).drained,
            _ => self.marks(vertex).rejoined_in == self.trees,
        }
    }

    /// Learns and follows edges from up to `count` vertices of the tree, from the `first` on. Marks those
    /// that have no more for this purpose.
    fn widen(
        &mut self,
        graph: &mut Learned<'_>,
        first: usize,
        purpose: Purpose,
        count: usize,
    ) -> Result<Step, Halt> {
        let is_for_sink = matches!(purpose, Purpose::Sink);
        if is_for_sink {
            self.withdraw_source(graph)
        } else {
            self.publish(graph)
        }
        // In a long flow, even a small tree should grow by a batch's worth.
        let growth = (self.searches / 4).min(graph.width);
        let share = (growth / (self.reached.len() - first)).max(1);
        let mut wanted = SmallVec::<[Want; 1]>::new();
        let mut before = SmallVec::<[(u32, usize); 1]>::new();
        for at in first..self.reached.len().min(first + 2 * count) {
            let vertex = self.reached[at];
            if wanted.len() < count && !self.is_done(vertex, purpose) {
                // Doubling keeps the cost of setting known neighbours aside linear for a hub.
                let degree = graph.known_degree(vertex) as usize;
                wanted.push(Want::some(vertex, if is_for_sink { 1 } else { degree.max(share) }));
                before.push((graph.first_arc(vertex), degree));
            }
        }
        self.searches += wanted.len();
        graph.learn(&wanted, purpose)?;
        let tree = self.trees;
        for (&Want { vertex, count: limit, .. }, &(_, degree)) in wanted.iter().zip(&before) {
            if (graph.known_degree(vertex) as usize) < degree + limit {
                let marks = self.marks(vertex);
                match purpose {
                    Purpose::Sink => marks.no_sink = true,
                    Purpose::Explore => marks.drained = true,
                    _ => marks.rejoined_in = tree,
                }
            }
        }
        for (&Want { vertex, .. }, (newest, _)) in wanted.iter().zip(before) {
            if self.spare(graph, vertex) > 0 {
                return Ok(Step::Sink(vertex));
            }
            if let sink @ Step::Sink(_) = self.follow(graph, vertex, newest, &mut { usize::MAX }) {
                return Ok(sink);
            }
            self.marks(vertex).no_sink = true;
        }
        Ok(Step::Stuck)
    }

    /// Follows the unsaturated arcs of `vertex` that are newer than `known`.
    fn follow(
        &mut self,
        graph: &Learned<'_>,
        vertex: u32,
        known: u32,
        allowance: &mut usize,
    ) -> Step {
        let mut arc = graph.first_arc(vertex);
        while arc != known && *allowance > 0 {
            let Arc { head, next, flow } = graph.arcs[arc as usize];
            if flow < 1 && !graph.core.contains(head) && !self.marks(head).reached {
                self.reach(head, arc);
                if self.spare(graph, head) > 0 {
                    return Step::Sink(head);
                }
            }
            *allowance -= 1;
            arc = next;
        }
        Step::Stuck
    }
}
