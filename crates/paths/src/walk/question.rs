//! Two walks that meet at a vertex and go on together.

use cmpopt_core::{Difference, Element, Fork, Question, Side};
use cmpopt_kernels::graph::Buckets;

use super::NONE;

/// A way with the fewest arcs to the target from each vertex that has one.
///
/// Those vertices get new numbers, in the order in which a search from the target finds them. Neighbours are then
/// near each other in memory, however the graph is numbered.
pub(super) struct Onward {
    /// The new number of each vertex, or `NONE`.
    pub numbers: Vec<u32>,
    /// The next vertex and the arc to it, in the new numbers.
    next: Vec<(u32, Element)>,
}

impl Onward {
    pub fn new(steps_into: &Buckets<(u32, Element)>, vertices: usize, target: u32) -> Self {
        let mut numbers = vec![NONE; vertices];
        numbers[target as usize] = 0;
        let mut next = vec![(0, NONE)];
        let mut reached = vec![target];
        let mut at = 0;
        while let Some(&head) = reached.get(at) {
            for &(tail, arc) in steps_into.get(head) {
                if numbers[tail as usize] == NONE {
                    numbers[tail as usize] = reached.len() as u32;
                    next.push((at as u32, arc));
                    reached.push(tail);
                }
            }
            at += 1;
        }
        Self { numbers, next }
    }

    /// How many vertices reach the target.
    pub fn count(&self) -> usize {
        self.next.len()
    }

    pub fn from(&self, vertex: u32) -> impl Iterator<Item = Element> {
        let steps = std::iter::successors(Some(self.next[vertex as usize]), |step| {
            Some(self.next[step.0 as usize])
        });
        steps.map(|step| step.1).take_while(|&arc| arc != NONE)
    }
}

pub(super) struct Detour<'a> {
    pub fork: Fork<'a>,
    pub onward: &'a Onward,
    pub meeting: u32,
}

impl Detour<'_> {
    /// One side's arcs up to the meeting, last first.
    fn backward(&self, side: Side) -> impl Iterator<Item = Element> {
        let (chain, last) = self.fork.sides[side as usize];
        let earlier = self.fork.chains.backward(chain).map(|link| link.added);
        (last != NONE).then_some(last).into_iter().chain(earlier)
    }
}

impl Question for Detour<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        let start = out.len();
        out.extend(self.backward(side));
        out[start..].reverse();
        out.extend(self.onward.from(self.meeting));
    }

    fn contains(&self, side: Side, arc: Element) -> bool {
        self.backward(side).chain(self.onward.from(self.meeting)).any(|other| other == arc)
    }

    fn difference(&self, out: &mut Difference) {
        self.fork.difference(out);
    }

    #[inline]
    fn fork(&self) -> Option<Fork<'_>> {
        Some(self.fork)
    }
}
