//! What is known of how far each distance has risen since the last augmentation.
//!
//! The old distances are potentials under which no arc costs less than nothing, unless it is new. So an arc
//! can shorten a path only if its tail has risen less than its head.

use std::iter::successors;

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
}

pub(super) struct Rises(Vec<Record>);

impl Rises {
    pub fn new() -> Self {
        Self(vec![Record::default()])
    }

    pub fn add(&mut self, at_least: Option<Rise>, at_most: Option<Rise>) -> Rise {
        self.0.push(Record { at_most, at_least });
        Rise(self.0.len() as u32 - 1)
    }

    /// Whether `lower` is known to be at most `upper`.
    pub fn is_at_most(&self, lower: Rise, upper: Rise) -> bool {
        let mut floors = successors(Some(upper), |&rise| self.record(rise).at_least);
        let ceilings = successors(Some(lower), |&rise| self.record(rise).at_most);
        floors.any(|floor| ceilings.clone().any(|ceiling| ceiling == floor))
    }

    fn record(&self, rise: Rise) -> &Record {
        &self.0[rise.0 as usize]
    }
}
