//! Finding a set that holds half of a vertex's edges.

use std::cmp::Ordering;
use std::collections::VecDeque;

use cmpopt_oracle::driver::Halt;

use super::{Finder, Group, Line, NONE, Probe, RankSet};

/// How many recent tipping points guide the next search.
const HISTORY: usize = 31;

/// One of the two parts into which a tipping point cuts the vertex order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Half {
    Inside,
    Outside,
}

impl Half {
    /// The answer that shows a neighbour among vertices moved away from this half.
    #[inline]
    pub fn tipped(self) -> Ordering {
        match self {
            Self::Inside => Ordering::Less,
            Self::Outside => Ordering::Greater,
        }
    }
}

/// A prefix of the vertex order that one more, or one fewer, neighbour of a vertex tips over.
///
/// An even degree is balanced exactly. An odd one has a known neighbour as its pivot: with it the
/// set is just over half, and without it just under.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TippingPoint {
    pub vertex: u32,
    pub prefix: u32,
    /// A neighbour that groups must leave out, or `NONE`.
    pub pivot: u32,
    /// Whether the pivot is in the set while each half is tested.
    pivot_in: [bool; 2],
}

impl TippingPoint {
    /// The balanced set from which vertices of `half` are then moved.
    #[inline]
    pub fn probe<'a>(&self, vertices: u32, half: Half) -> Probe<'a> {
        let probe = Probe::prefix(vertices, self.vertex, self.prefix);
        probe.placing(self.pivot, self.pivot_in[half as usize])
    }

    /// How many more neighbours `half` holds than the other, the pivot aside.
    pub fn surplus(&self, half: Half) -> i64 {
        let inside = match self.pivot_in {
            [false, false] if self.pivot != NONE => 1,
            [true, true] => -1,
            _ => 0,
        };
        if half == Half::Inside { inside } else { -inside }
    }

    /// The members of `set` on each side.
    pub fn halves(&self, set: &RankSet, vertices: u32) -> [(Half, Group); 2] {
        let mut outside = Group::all(set, vertices);
        let inside = outside.take_below(set, self.prefix);
        [(Half::Inside, inside), (Half::Outside, outside)]
    }

    pub fn half_of(&self, vertex: u32) -> Half {
        if vertex < self.prefix { Half::Inside } else { Half::Outside }
    }

    pub fn pivot(&self) -> Option<u32> {
        (self.pivot != NONE).then_some(self.pivot)
    }
}

/// Recent tipping points. Vertices of one graph tend to tip in the same region, so bisecting
/// these first saves the top levels of the search.
#[derive(Debug, Default)]
pub(super) struct History {
    sorted: Vec<u32>,
    by_age: VecDeque<u32>,
}

impl History {
    fn record(&mut self, position: u32) {
        if self.by_age.len() == HISTORY {
            let oldest = self.by_age.pop_front().expect("full");
            self.sorted.remove(self.sorted.partition_point(|&p| p < oldest));
        }
        self.by_age.push_back(position);
        self.sorted.insert(self.sorted.partition_point(|&p| p < position), position);
    }

    /// A position in `low..high`.
    fn split(&self, low: u32, high: u32) -> u32 {
        let [first, end] = [low, high].map(|mark| self.sorted.partition_point(|&p| p < mark));
        if end - first < 2 { low + (high - low) / 2 } else { self.sorted[(first + end) / 2] }
    }
}

impl<'s, L: Line<'s>> Finder<'_, L> {
    /// The tipping point of a vertex that is not isolated.
    ///
    /// An even degree usually balances within a few steps. An odd one is narrowed down to its
    /// median neighbour in about log n, unless a `known` neighbour can serve as the pivot: that
    /// takes a second question at half of the steps, but only about log(degree) steps.
    #[inline]
    pub async fn tipping_point(
        &mut self,
        vertex: u32,
        known: Option<u32>,
    ) -> Result<TippingPoint, Halt> {
        let n = self.vertices;
        let pivot = known.unwrap_or(NONE);
        // Positions count the vertices other than `vertex`. The answer is in `low..high`.
        let prefix_at = |position: u32| position + u32::from(position > vertex);
        let (mut low, mut high) = if known.is_some() { (0, n) } else { (1, n - 1) };
        while low < high {
            let position = self.history.borrow().split(low, high);
            let probe = Probe::prefix(n, vertex, prefix_at(position));
            let without = self.line.ask(probe.clone().placing(pivot, false), &[]).await?;
            let with = if known.is_some() && without.is_lt() {
                self.line.ask(probe.placing(pivot, true), &[]).await?
            } else {
                without
            };
            let pivot_in = match (without, with) {
                (Ordering::Greater, _) => {
                    high = position;
                    continue;
                }
                (_, Ordering::Less) => {
                    low = position + 1;
                    continue;
                }
                (Ordering::Equal, _) => [false, false],
                (_, Ordering::Equal) => [true, true],
                (_, Ordering::Greater) => [true, false],
            };
            self.history.borrow_mut().record(position);
            return Ok(TippingPoint { vertex, prefix: prefix_at(position), pivot, pivot_in });
        }
        if known.is_some() {
            return Err(Halt::contradiction(format!(
                "no set holds half of vertex {vertex}'s edges"
            )));
        }
        // The last of the first `low` others takes the prefix from under half to over.
        self.history.borrow_mut().record(low);
        let pivot = low - 1 + u32::from(low > vertex);
        Ok(TippingPoint { vertex, prefix: pivot, pivot, pivot_in: [true, false] })
    }
}
