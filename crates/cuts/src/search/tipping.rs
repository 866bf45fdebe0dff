//! Finding a set that holds half of a vertex's edges.

use std::cell::RefCell;
use std::cmp::Ordering;

use cmpopt_core::driver::Halt;

use super::context::{Context, Guides, History};
use super::sequence::ProbeSequence;
use super::{Group, NONE, Probe, RankSet};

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
    #[inline(always)]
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

/// A bisection over positions, which count the vertices other than `vertex`.
pub(super) struct TipSearch<'h> {
    vertices: u32,
    history: &'h RefCell<History>,
    vertex: u32,
    /// A known neighbour, or `NONE`.
    pivot: u32,
    /// The answer is in `low..high`.
    low: u32,
    high: u32,
    guides: Guides,
    position: u32,
    /// Whether `position` was under half without the pivot, and is now tried with it.
    has_pivot: bool,
    /// [`TippingPoint::pivot_in`], once `position` is known to balance.
    balance: Option<[bool; 2]>,
}

impl<'h> TipSearch<'h> {
    #[inline(always)]
    pub fn new(context: &'h Context, vertex: u32, known: Option<u32>) -> Self {
        let Context { vertices, ref history, .. } = *context;
        let (low, high) = if known.is_some() { (0, vertices) } else { (1, vertices - 1) };
        let pivot = known.unwrap_or(NONE);
        Self {
            vertices,
            history,
            vertex,
            pivot,
            low,
            high,
            guides: Guides::default(),
            position: 0,
            has_pivot: false,
            balance: None,
        }
    }

    #[inline]
    fn prefix(&self) -> u32 {
        self.position + u32::from(self.position > self.vertex)
    }

    #[inline(always)]
    pub fn conclude(self) -> Result<TippingPoint, Halt> {
        let Self { vertex, pivot, low, .. } = self;
        if let Some(pivot_in) = self.balance {
            self.history.borrow_mut().record(self.position);
            return Ok(TippingPoint { vertex, prefix: self.prefix(), pivot, pivot_in });
        }
        if pivot != NONE {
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

impl<'s> ProbeSequence<'s> for TipSearch<'_> {
    #[inline(always)]
    fn next_probe(&mut self) -> Option<(Probe<'s>, &[u32])> {
        if self.balance.is_some() || self.low >= self.high {
            return None;
        }
        if !self.has_pivot {
            self.position = self.history.borrow().split(self.low..self.high, &mut self.guides);
        }
        let probe = Probe::prefix(self.vertices, self.vertex, self.prefix());
        Some((probe.placing(self.pivot, self.has_pivot), &[]))
    }

    #[inline(always)]
    fn has_lists(&self) -> bool {
        false
    }

    #[inline(always)]
    fn learn(&mut self, answer: Ordering) {
        let had_pivot = std::mem::take(&mut self.has_pivot);
        match (had_pivot, answer) {
            (false, Ordering::Less) if self.pivot != NONE => self.has_pivot = true,
            (_, Ordering::Less) => self.low = self.position + 1,
            (_, Ordering::Equal) => self.balance = Some([had_pivot; 2]),
            (false, Ordering::Greater) => self.high = self.position,
            (true, Ordering::Greater) => self.balance = Some([true, false]),
        }
    }
}
