//! The breadth-first search for one augmenting path, which learns edges only when known ones lead nowhere.

use cmpopt_core::driver::Halt;
use smallvec::SmallVec;

use super::PathSearch;
use crate::flow::FlowMechanism;
use crate::flow::learned::{Among, Learned, Want};
use crate::flow::tuning::FRONTIER_ONE_IN;

/// What a vertex of the tree can be scanned for. A later kind is tried only when the earlier ones have
/// nothing left.
#[derive(Clone, Copy, PartialEq)]
enum Goal {
    /// An edge to a sink, which would end the search.
    Sink,
    /// Edges out of the tree.
    Growth,
    /// The same from a vertex that had none in an earlier tree. Its edges can only lead back into that.
    Regrowth,
}

impl PathSearch {
    /// Sends a unit along a path that starts with the source's `arc`. If there is none, all that the
    /// search has reached is cut off from the core, and stays reached: no later path can change that.
    pub(super) fn augment_through(
        &mut self,
        graph: &mut Learned<'_>,
        arc: u32,
    ) -> Result<(), Halt> {
        let first = graph.arcs[arc as usize].head;
        if self.marks(first).parent.is_some() {
            return Ok(());
        }
        let start = self.reached.len();
        self.tree += 1;
        self.reach(first, arc);
        if let Some(sink) = self.grow(graph, start)? {
            let mut path = Vec::new();
            let mut vertex = sink;
            while let Some(arc) = self.marks(vertex).parent.filter(|_| vertex != self.source) {
                path.push(arc);
                vertex = graph.arcs[arc as usize ^ 1].head;
            }
            self.send(graph, path, sink);
            self.retreat(graph, start);
        }
        Ok(())
    }

    /// Grows the tree that begins at `reached[start]` until it holds a sink.
    fn grow(&mut self, graph: &mut Learned<'_>, start: usize) -> Result<Option<u32>, Halt> {
        if self.spare(graph, self.reached[start]) > 0 {
            return Ok(Some(self.reached[start]));
        }
        let scans_before = self.scans;
        let mut followed = start;
        // For each goal, the first position in `reached` that may still have an edge for it.
        let mut cursors = [Goal::Sink, Goal::Growth, Goal::Regrowth].map(|goal| (goal, start));
        loop {
            while let Some(&vertex) = self.reached.get(followed) {
                followed += 1;
                if let Some(sink) = self.follow(graph, vertex, graph.known_degree(vertex)) {
                    return Ok(Some(sink));
                }
            }
            let Some((goal, first)) = self.next_to_scan(graph, start, &mut cursors) else {
                return Ok(None);
            };
            // Edges that this path does not need may serve the next. And the longer a search has gone
            // on, the more it can afford to overshoot.
            let affordable = (graph.bound - self.paths) as usize + self.scans;
            let useful =
                ((self.scans - scans_before) / 2).clamp(graph.width, graph.searches_at_once());
            if let Some(sink) = self.scan(graph, goal, first, affordable.min(useful))? {
                return Ok(Some(sink));
            }
        }
    }

    /// The earliest goal that a vertex is open for, and the first such vertex's position.
    fn next_to_scan(
        &self,
        graph: &Learned<'_>,
        start: usize,
        cursors: &mut [(Goal, usize); 3],
    ) -> Option<(Goal, usize)> {
        // Where the tree expands, its frontier is much of it, and a sink found there spares learning a
        // layer larger still. In a mesh each such scan would be wasted.
        let [_, (_, scanned), _] = *cursors;
        let expands =
            FRONTIER_ONE_IN * (self.reached.len() - scanned) >= self.reached.len() - start;
        // Nor does it pay along chains, which have one way on.
        let suits = expands && !graph.follows_chains();
        let seeks_sinks = graph.switches.takes(FlowMechanism::SinksFirst, suits);
        for (goal, cursor) in &mut cursors[usize::from(!seeks_sinks)..] {
            while let Some(&vertex) = self.reached.get(*cursor) {
                if self.is_open(vertex, *goal) {
                    return Some((*goal, *cursor));
                }
                *cursor += 1;
            }
        }
        None
    }

    fn is_open(&self, vertex: u32, goal: Goal) -> bool {
        let marks = self.marks(vertex);
        match goal {
            Goal::Sink => !marks.lacks_sink,
            Goal::Growth => marks.exhausted_in == 0,
            Goal::Regrowth => marks.exhausted_in != self.tree,
        }
    }

    /// Learns and follows edges of up to `count` vertices of the tree, from the position `first` on.
    fn scan(
        &mut self,
        graph: &mut Learned<'_>,
        goal: Goal,
        first: usize,
        count: usize,
    ) -> Result<Option<u32>, Halt> {
        // In a long flow, even a small tree should grow by a batch's worth.
        let share = (self.scans / 4).min(graph.width) / (self.reached.len() - first);
        let mut wanted = SmallVec::<[Want; 1]>::new();
        let mut old_degrees = SmallVec::<[u32; 1]>::new();
        let nearby = self.reached[first..].iter().take(2 * count);
        for &vertex in nearby.filter(|&&vertex| self.is_open(vertex, goal)).take(count) {
            // Doubling keeps the cost of passing over known neighbours linear for a hub.
            let degree = graph.known_degree(vertex);
            let edges = if goal == Goal::Sink { 1 } else { share.max(degree as usize) };
            wanted.push(Want::new(vertex, edges));
            old_degrees.push(degree);
        }
        self.scans += wanted.len();
        if goal == Goal::Sink {
            graph.learn(&wanted, Among::Sinks)?;
        } else {
            self.hide_reached(graph);
            graph.learn(&wanted, Among::Unreached)?;
        }

        let mut sink = None;
        for (&Want { vertex, count, .. }, old_degree) in wanted.iter().zip(old_degrees) {
            let new = graph.known_degree(vertex) - old_degree;
            if (new as usize) < count && goal != Goal::Sink {
                self.marks_mut(vertex).exhausted_in = self.tree;
            }
            if self.spare(graph, vertex) > 0 {
                sink = sink.or(Some(vertex));
            }
            sink = sink.or_else(|| self.follow(graph, vertex, new));
            self.marks_mut(vertex).lacks_sink |= sink.is_none();
        }
        Ok(sink)
    }

    /// Reaches the heads of the `newest` arcs of `vertex` that are not saturated, up to the first sink.
    fn follow(&mut self, graph: &Learned<'_>, vertex: u32, newest: u32) -> Option<u32> {
        for (number, arc) in graph.arcs_from(vertex).take(newest as usize) {
            let head = arc.head;
            if self.marks[head as usize].parent.is_none()
                && arc.flow < 1
                && !graph.core.contains(head)
            {
                self.reach(head, number);
                if self.spare(graph, head) > 0 {
                    return Some(head);
                }
            }
        }
        None
    }

    pub(super) fn reach(&mut self, vertex: u32, by_arc: u32) {
        self.marks_mut(vertex).parent = Some(by_arc);
        self.reached.push(vertex);
        self.reached_in_all += 1;
    }

    pub(super) fn hide_reached(&mut self, graph: &mut Learned<'_>) {
        for &vertex in &self.reached[self.hidden..] {
            graph.set_mut(Among::Unreached).set(vertex, false);
        }
        self.hidden = self.reached.len();
    }

    /// Forgets all but the first `keep` reached vertices.
    pub(super) fn retreat(&mut self, graph: &mut Learned<'_>, keep: usize) {
        for &vertex in self.reached.get(keep..self.hidden).unwrap_or_default() {
            graph.set_mut(Among::Unreached).set(vertex, true);
        }
        self.hidden = self.hidden.min(keep);
        for vertex in self.reached.drain(keep..) {
            self.marks[vertex as usize].parent = None;
        }
    }
}
