//! Two walks that meet at a vertex and go on together.

use cmpopt_core::{Difference, Element, Fork, Question, Side};
use cmpopt_kernels::graph::Buckets;

use super::NONE;

/// A way with the fewest arcs from each vertex to the target.
pub(super) struct Onward {
    /// The next vertex and the arc to it.
    next: Vec<(u32, Element)>,
}

impl Onward {
    pub fn new(steps_into: &Buckets<(u32, Element)>, vertices: usize, target: u32) -> Self {
        let mut next = vec![(NONE, NONE); vertices];
        next[target as usize].0 = target;
        let mut reached = vec![target];
        let mut at = 0;
        while let Some(&head) = reached.get(at) {
            for &(tail, arc) in steps_into.get(head) {
                if next[tail as usize].0 == NONE {
                    next[tail as usize] = (head, arc);
                    reached.push(tail);
                }
            }
            at += 1;
        }
        Self { next }
    }

    pub fn reaches(&self, vertex: u32) -> bool {
        self.next[vertex as usize].0 != NONE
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
        let [(mut a, extra), (mut b, _)] = self.fork.sides;
        let links = self.fork.chains.links();
        out.only_a.push(extra);
        while a != b {
            let (later, only) =
                if a > b { (&mut a, &mut out.only_a) } else { (&mut b, &mut out.only_b) };
            only.push(links[*later as usize].added);
            *later = links[*later as usize].previous;
        }
    }

    #[inline]
    fn fork(&self) -> Option<Fork<'_>> {
        Some(self.fork)
    }
}
