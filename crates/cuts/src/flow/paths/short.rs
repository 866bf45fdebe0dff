//! Paths of three edges: from the source to a neighbour, on to a sink, and into the core.
//!
//! They are counted beside the unnamed paths. One of those may need the sink's last spare edge, so that is
//! used only once the sink is known to be no neighbour of the source, or has been named as one.

use cmpopt_core::driver::Halt;

use super::PathSearch;
use crate::flow::learned::{Among, Learned, Want};
use crate::flow::tuning::{COUNTS_PER_PATH, FlowMechanism};

/// Gives the neighbours of several `sources` an edge to a sink, in shared batches. The sources then join
/// the core one by one, and mostly find their paths among edges that are known.
pub(in crate::flow) fn prepare(graph: &mut Learned<'_>, sources: &[u32]) -> Result<(), Halt> {
    if sources.len() < 2 || graph.width == 1 {
        return Ok(());
    }
    let at_hand = |graph: &Learned<'_>, source| {
        graph.neighbours(source).filter(|&it| graph.set(Among::Sinks).contains(it)).count() as u32
    };
    let counts = sources.iter().filter_map(|&it| worth_counting(graph, it, at_hand(graph, it)));
    graph.count_edges(counts.collect())?;
    let mut needy = Vec::new();
    for &source in sources {
        let is_sink = |&vertex: &u32| graph.set(Among::Sinks).contains(vertex);
        let missing =
            graph.bound.saturating_sub(at_hand(graph, source) + graph.unnamed_edges(source));
        needy.extend(graph.neighbours(source).filter(|it| !is_sink(it)).take(missing as usize));
    }
    needy.sort_unstable();
    needy.dedup();
    graph.learn(&Vec::from_iter(needy.into_iter().map(|head| Want::new(head, 1))), Among::Sinks)
}

/// The count that would show a `source` with so many named `paths` to have enough, if it is likely to pay.
fn worth_counting(graph: &Learned<'_>, source: u32, paths: u32) -> Option<Want> {
    let needed = graph.bound.checked_sub(paths).filter(|&needed| needed > 0)?;
    let missing = needed.saturating_sub(graph.unnamed_edges(source));
    let suits = missing * COUNTS_PER_PATH > needed;
    let counts = graph.switches.takes(FlowMechanism::Counting, suits);
    counts.then(|| Want::new(source, needed as usize))
}

impl PathSearch {
    /// Whether these paths and the unnamed ones are enough.
    pub(super) fn has_short_paths(&mut self, graph: &mut Learned<'_>) -> Result<bool, Halt> {
        if let Some(want) = worth_counting(graph, self.source, self.paths) {
            graph.count_edges(vec![want])?;
            self.adopt_new_edges(graph);
        }
        let mut waiting = if self.missing(graph) > 0 { self.free_arcs(graph) } else { Vec::new() };
        loop {
            let missing = self.missing(graph);
            let count = graph.searches_at_once().min(missing as usize).min(waiting.len());
            if count == 0 {
                return Ok(missing == 0);
            }
            let arcs = waiting.split_off(waiting.len() - count);
            let heads = Vec::from_iter(arcs.iter().map(|&arc| graph.arcs[arc as usize].head));
            let is_stuck =
                |head| self.spare(graph, head) == 0 && self.arc_to_sink(graph, head).is_none();
            let stuck = heads.iter().filter(|&&head| is_stuck(head));
            graph.learn(&Vec::from_iter(stuck.map(|&head| Want::new(head, 1))), Among::Sinks)?;

            let onward = Vec::from_iter(heads.iter().map(|&head| self.arc_to_sink(graph, head)));
            // This is noted now, since the paths below use sinks up.
            for (&head, _) in heads.iter().zip(&onward).filter(|(_, onward)| onward.is_none()) {
                self.marks_mut(head).lacks_sink |= self.spare(graph, head) == 0;
            }
            self.test_sinks(graph, onward.iter().flatten().map(|&(_, sink)| sink))?;
            for ((arc, head), onward) in arcs.into_iter().zip(heads).zip(onward) {
                match onward {
                    _ if self.spare(graph, head) > 0 => self.send(graph, [arc], head),
                    Some((next, sink)) if self.may_use(graph, sink) => {
                        self.send(graph, [arc, next], sink);
                    }
                    _ if self.marks(head).lacks_sink => {}
                    // Another path has taken its sink.
                    _ => waiting.push(arc),
                }
            }
        }
    }

    fn missing(&self, graph: &Learned<'_>) -> u32 {
        graph.bound.saturating_sub(self.paths + graph.unnamed_edges(self.source))
    }

    /// A learned arc from `vertex` to a sink outside the core, with that sink.
    fn arc_to_sink(&self, graph: &Learned<'_>, vertex: u32) -> Option<(u32, u32)> {
        let is_outside = |head| head != self.source && !graph.core.contains(head);
        let is_sink = |head| is_outside(head) && self.spare(graph, head) > 0;
        let mut open = graph.arcs_from(vertex).filter(|(_, arc)| arc.flow < 1);
        open.find(|(_, arc)| is_sink(arc.head)).map(|(number, arc)| (number, arc.head))
    }

    /// Asks which of `sinks` are neighbours of the source, where that is in the way of using them.
    fn test_sinks(
        &mut self,
        graph: &mut Learned<'_>,
        sinks: impl Iterator<Item = u32>,
    ) -> Result<(), Halt> {
        let mut untested = Vec::new();
        for sink in sinks {
            if !self.marks(sink).is_tested && !self.may_use(graph, sink) {
                self.marks_mut(sink).is_tested = true;
                untested.push(sink);
            }
        }
        graph.test_edges(self.source, &untested)?;
        self.adopt_new_edges(graph);
        Ok(())
    }

    /// Whether `sink` has a spare edge that no unnamed path can need.
    fn may_use(&self, graph: &Learned<'_>, sink: u32) -> bool {
        let is_clear = self.marks(sink).is_tested || graph.unnamed_edges(self.source) == 0;
        let reserved = if is_clear { 0 } else { 1 };
        self.spare(graph, sink) > reserved
    }
}
