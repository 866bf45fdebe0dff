//! The quick search for paths, for a wide oracle.

use cmpopt_oracle::driver::Halt;

use super::{Effort, PathSearch, Step};
use crate::flow::learned::{Arc, Learned, Purpose, Want};

/// The questions that a pass over the source's edges has put off.
#[derive(Default)]
struct Postponed {
    /// Neighbours of the source that need an edge to a sink.
    stuck: Vec<u32>,
    /// Sinks that may be neighbours of the source.
    at_risk: Vec<u32>,
}

impl PathSearch {
    /// Takes the paths that learned edges give, asks what the others wait for, and repeats. Says whether
    /// there are enough.
    pub(super) fn try_edges_together(
        &mut self,
        graph: &mut Learned<'_>,
        bound: u32,
    ) -> Result<bool, Halt> {
        let mut failures = 0;
        loop {
            let Postponed { stuck, mut at_risk } =
                self.follow_known_edges(graph, bound, failures)?;
            if self.paths + self.anonymous >= bound {
                return Ok(true);
            } else if stuck.is_empty() && at_risk.is_empty() {
                return Ok(false);
            }
            at_risk.sort_unstable();
            at_risk.dedup();
            let newest = graph.first_arc(self.source);
            let named = graph.test_edges(self.source, &at_risk)?;
            self.anonymous = self.anonymous.saturating_sub(named);
            self.adopt_edges(graph, newest);
            for sink in at_risk {
                self.marks(sink).apart_from_source = true;
            }

            self.withdraw_source(graph);
            let degrees: Vec<u32> = stuck.iter().map(|&head| graph.known_degree(head)).collect();
            graph.learn(
                &Vec::from_iter(stuck.iter().map(|&head| Want::some(head, 1))),
                Purpose::Sink,
            )?;
            for (head, degree) in stuck.into_iter().zip(degrees) {
                if graph.known_degree(head) == degree {
                    self.marks(head).no_sink = true;
                    failures += 1;
                }
            }
        }
    }

    /// Stops once the paths that are put off would be enough, with `spare` more.
    fn follow_known_edges(
        &mut self,
        graph: &mut Learned<'_>,
        bound: u32,
        spare: u32,
    ) -> Result<Postponed, Halt> {
        let mut postponed = Postponed::default();
        let mut arc = graph.first_arc(self.source);
        while let Some(&Arc { head, next, flow }) = graph.arcs.get(arc as usize) {
            let certain = self.paths + self.anonymous;
            let hoped = (postponed.stuck.len() + postponed.at_risk.len()) as u32;
            if certain >= bound || certain + hoped >= bound + spare {
                break;
            }
            if flow < 1 && !graph.core.contains(head) {
                let start = self.reached.len();
                self.reach(head, arc);
                match self.grow(graph, start, Effort::Known, bound)? {
                    Step::Sink(sink) if self.is_at_risk(graph, sink) => {
                        postponed.at_risk.push(sink)
                    }
                    Step::Sink(sink) => self.augment(graph, sink)?,
                    Step::Stuck if self.marks(head).no_sink => {}
                    Step::Stuck => postponed.stuck.push(head),
                }
                self.retreat(graph, start);
            }
            arc = next;
        }
        Ok(postponed)
    }
}
