//! Which pairs of a weighted graph have any weight, by group tests on marginal questions.
//!
//! Adding `u` to a set changes its cut by `u`'s degree less twice the weight between the two. So
//! that change is smaller for an anchor with a group than for the anchor alone exactly when the
//! group holds a neighbour of `u`.

use std::cell::RefCell;
use std::ops::Range;

use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::order::ask_all;
use cmpopt_core::{Difference, Marginal, Pair, Question, Side};
use cmpopt_kernels::cut::VertexSet;

use crate::search::Density;

/// The anchor and the group with `vertex` (side A), and without it. The three are disjoint, and
/// the group comes last in the order of vertices.
struct Joining {
    vertex: u32,
    anchor: u32,
    group: Range<u32>,
}

impl Question for Joining {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        let pair = [self.vertex.min(self.anchor), self.vertex.max(self.anchor)];
        out.extend(pair.into_iter().filter(|&vertex| self.contains(side, vertex)));
        out.extend(self.group.clone());
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        vertex == self.anchor
            || self.group.contains(&vertex)
            || vertex == self.vertex && side == Side::A
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.push(self.vertex);
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        words.fill(0);
        let pair = [self.anchor, self.vertex].into_iter().filter(|&end| self.contains(side, end));
        pair.chain(self.group.clone()).for_each(|v| words[v as usize / 64] |= 1 << (v % 64));
    }
}

/// The question whose answer is `Less` if `vertex` has weight to `group`.
fn touching(vertex: u32, anchor: u32, group: Range<u32>) -> (Joining, Joining) {
    (Joining { vertex, anchor, group }, Joining { vertex, anchor, group: 0..0 })
}

/// Every pair that has weight, and the pair `[0, 1]` whether it has or not. Gives up with `None`
/// past `limit` pairs. Needs four vertices, and asks O(log n) for each pair and each vertex.
pub(super) fn find(
    oracle: &mut dyn Ask<Marginal>,
    n: u32,
    limit: usize,
) -> Result<Option<Vec<[u32; 2]>>, Halt> {
    let pairs = RefCell::new(vec![[0, 1]]);
    let is_sparse = || pairs.borrow().len() <= limit;
    let habit = RefCell::new(Density::new(f64::from(n) / 8.0));
    let lockstep = Lockstep::default();
    let read_row = async |vertex: u32| {
        let anchor = u32::from(vertex == 0);
        let touches = async |group| lockstep.ask(touching(vertex, anchor, group)).await.is_lt();
        habit.borrow_mut().restart();
        let mut density = habit.borrow().clone();
        let mut start = vertex.max(1) + 1;
        while start < n && is_sparse() {
            // All vertices together are no cut.
            let mut group = start..start + density.group(n - start).min(n - 3);
            let has_neighbour = touches(group.clone()).await;
            while has_neighbour && group.len() > 1 {
                let middle = group.start.midpoint(group.end);
                let is_early = touches(group.start..middle).await;
                group = if is_early { group.start..middle } else { middle..group.end };
            }
            pairs.borrow_mut().extend(has_neighbour.then_some([vertex, group.start]));
            density.record(group.end - start, has_neighbour);
            start = group.end;
        }
        habit.replace(density);
        Ok(())
    };
    lockstep.run(oracle, (0..n - 1).map(&read_row))?;
    Ok(is_sparse().then(|| pairs.take()))
}

/// The vertices that have no weight to the ascending `side`, and are not in it.
pub(super) fn remote_from(
    oracle: &mut dyn Ask<Marginal>,
    n: u32,
    side: &[u32],
    support: Option<&[[u32; 2]]>,
) -> Result<Vec<u32>, Halt> {
    let inside = VertexSet::from_members(n as usize, side.iter().copied());
    let mut others = Vec::from_iter((0..n).filter(|&vertex| !inside.contains(vertex)));
    if others.len() < 3 {
        return Ok(Vec::new());
    }
    if let Some(support) = support {
        let crossing = support.iter().filter(|ends| ends.iter().any(|&end| inside.contains(end)));
        let near = VertexSet::from_members(n as usize, crossing.flatten().copied());
        others.retain(|&vertex| !near.contains(vertex));
        return Ok(others);
    }
    let sets = |&vertex: &u32| {
        let anchor = others[usize::from(vertex == others[0])];
        [&[vertex, anchor][..], &[anchor]].map(|few| [&[][..], side].map(|rest| union(few, rest)))
    };
    let sets = Vec::from_iter(others.iter().map(sets));
    let questions = sets.iter().map(|[with, without]| {
        (Pair::new(&with[1], &without[1]), Pair::new(&with[0], &without[0]))
    });
    let mut answers = Vec::new();
    ask_all(oracle, questions, &mut answers)?;
    let remote = others.iter().zip(answers).filter(|(_, answer)| answer.is_ge());
    Ok(remote.map(|(&vertex, _)| vertex).collect())
}

pub(super) fn union(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut both = [a, b].concat();
    both.sort();
    both
}
