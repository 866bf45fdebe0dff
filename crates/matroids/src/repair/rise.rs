//! What is known of how far each distance has risen since the last augmentation.
//!
//! The old distances are potentials under which no arc costs less than nothing, unless it is new. So an arc
//! can shorten a path only if its tail has risen less than its head.

/// A name for an amount. Nodes that the old forest still joins have the same.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Rise(u32);

impl Rise {
    pub const ZERO: Self = Self(0);
}

/// What is known of one rise.
#[derive(Default)]
struct Record {
    at_most: Option<Rise>,
    at_least: Option<Rise>,
    /// How many steps of `at_least` follow each other from here, and a rise far along them. With these
    /// skew-binary jumps, a search along them takes logarithmic time.
    depth: u32,
    jump: Rise,
}

pub(super) struct Rises(Vec<Record>);

impl Rises {
    pub fn new() -> Self {
        Self(vec![Record::default()])
    }

    pub fn add(&mut self, at_least: Option<Rise>, at_most: Option<Rise>) -> Rise {
        let rise = Rise(self.0.len() as u32);
        let mut record = Record { at_most, at_least, depth: 0, jump: rise };
        if let Some(floor) = at_least {
            let near = self.record(floor);
            let far = self.record(near.jump);
            let are_alike = near.depth - far.depth == far.depth - self.record(far.jump).depth;
            record.depth = near.depth + 1;
            record.jump = if are_alike { far.jump } else { floor };
        }
        self.0.push(record);
        rise
    }

    /// Whether `lower` is known to be at most `upper`.
    pub fn is_at_most(&self, mut lower: Rise, mut upper: Rise) -> bool {
        // A record names only earlier rises, so the later of the two has to give way.
        while lower != upper {
            let Record { at_least, jump, .. } = *self.record(upper);
            let (next, later) = match lower.0 > upper.0 {
                true => (self.record(lower).at_most, &mut lower),
                false if (lower.0..upper.0).contains(&jump.0) => (Some(jump), &mut upper),
                false => (at_least, &mut upper),
            };
            let Some(next) = next else { return false };
            *later = next;
        }
        true
    }

    fn record(&self, rise: Rise) -> &Record {
        &self.0[rise.0 as usize]
    }
}
