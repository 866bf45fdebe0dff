//! What is known of how far each distance has risen since the last augmentation.
//!
//! The old distances are potentials under which no arc costs less than nothing, unless it is new. So an arc
//! can shorten a path only if its tail has risen less than its head.

use std::hint::select_unpredictable;

use cmpopt_core::NONE;

/// A name for an amount. Nodes that the old forest still joins have the same.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Rise(u32);

impl Rise {
    pub const ZERO: Self = Self(0);
}

/// One link of a chain of rises, each of which is known to be on one side of the next.
#[derive(Clone, Copy)]
struct Bound {
    next: u32,
    /// How many links follow, and one far along them. With these skew-binary jumps, a search along the chain takes
    /// logarithmic time.
    depth: u32,
    jump: u32,
}

/// For each rise, one that it is at most and one that it is at least.
#[derive(Default)]
pub(super) struct Rises(Vec<[Bound; 2]>);

const AT_MOST: usize = 0;
const AT_LEAST: usize = 1;

impl Rises {
    /// Leaves only [`Rise::ZERO`].
    pub fn clear(&mut self) {
        self.0.clear();
        self.add(None, None);
    }

    pub fn add(&mut self, at_least: Option<Rise>, at_most: Option<Rise>) -> Rise {
        let own = self.0.len() as u32;
        let bound = |side: usize, next: Option<Rise>| {
            let Some(Rise(next)) = next else { return Bound { next: NONE, depth: 0, jump: own } };
            let near = self.0[next as usize][side];
            let far = self.0[near.jump as usize][side];
            let are_alike =
                near.depth - far.depth == far.depth - self.0[far.jump as usize][side].depth;
            Bound { next, depth: near.depth + 1, jump: if are_alike { far.jump } else { next } }
        };
        self.0.push([bound(AT_MOST, at_most), bound(AT_LEAST, at_least)]);
        Rise(own)
    }

    /// Whether `lower` is known to be at most `upper`.
    #[inline]
    pub fn is_at_most(&self, Rise(mut lower): Rise, Rise(mut upper): Rise) -> bool {
        // A bound names only earlier rises, so the later of the two has to give way.
        while lower != upper {
            let is_upper = upper > lower;
            let earlier = lower.min(upper);
            let Bound { next, jump, .. } = self.0[lower.max(upper) as usize][usize::from(is_upper)];
            if next == NONE {
                return false;
            }
            let next = select_unpredictable(jump >= earlier, jump, next);
            lower = select_unpredictable(is_upper, lower, next);
            upper = select_unpredictable(is_upper, next, upper);
        }
        true
    }
}
