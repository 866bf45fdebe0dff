//! Which pairs of a weighted graph have any weight, by group tests on marginal questions.
//!
//! Adding `u` to a set changes its cut by `u`'s degree less twice the weight between the two. So
//! that change is smaller for an anchor with a group than for the anchor alone exactly when the
//! group holds a neighbour of `u`.

use std::ops::Range;

use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::{Difference, Marginal, Question, Side};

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
}

/// Every pair that has weight, and the pair `[0, 1]` whether it has or not. Gives up with `None`
/// past `limit` pairs. Needs four vertices, and asks O(log n) for each pair and each vertex.
pub(super) fn find(
    oracle: &mut dyn Ask<Marginal>,
    n: u32,
    limit: usize,
) -> Result<Option<Vec<[u32; 2]>>, Halt> {
    let mut pairs = vec![[0, 1]];
    for vertex in 0..n - 1 {
        let (anchor, first) = (u32::from(vertex == 0), vertex.max(1) + 1);
        let mut touches = |group: Range<u32>| {
            let [with, alone] = [group, 0..0].map(|group| Joining { vertex, anchor, group });
            oracle.ask([&with, &alone]).map(|answer| answer.is_lt())
        };
        // In two parts, since all vertices together are no cut. The flag says that a part is sure
        // to hold a neighbour.
        let middle = first.midpoint(n);
        let mut open = vec![(first..middle, false), (middle..n, false)];
        while let Some((group, sure)) = open.pop() {
            if group.is_empty() || !sure && !touches(group.clone())? {
                continue;
            }
            let middle = group.start.midpoint(group.end);
            if group.len() == 1 {
                pairs.push([vertex, group.start]);
            } else if touches(group.start..middle)? {
                open.extend([(group.start..middle, true), (middle..group.end, false)]);
            } else {
                open.push((middle..group.end, true));
            }
        }
        if pairs.len() > limit {
            return Ok(None);
        }
    }
    Ok(Some(pairs))
}
