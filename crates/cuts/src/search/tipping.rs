//! Finding a set that holds half of a vertex's edges.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::ops::Range;

use cmpopt_core::driver::Halt;

use super::direct::{Context, ProbeSequence};
use super::{Group, NONE, Probe, Prober, RankSet, Searcher};

/// How many recent tipping points guide the next search.
const HISTORY: usize = 31;
/// Above every position.
const UNUSED: i32 = i32::MAX;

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

/// Recent tipping points. Vertices of one graph tend to tip in the same region, so bisecting
/// these first saves the top levels of the search.
#[derive(Debug)]
pub(super) struct History {
    /// Ascending. The last, and any that are not yet recorded, are [`UNUSED`].
    sorted: [i32; HISTORY + 1],
    /// A ring.
    by_age: [i32; HISTORY],
    recorded: usize,
}

/// The places in a history that may lie in the range of a search.
#[derive(Default)]
struct Guides {
    places: Range<usize>,
    /// They hold until the history records more than this, which other lanes may bring about.
    recorded: usize,
}

impl Default for History {
    fn default() -> Self {
        Self { sorted: [UNUSED; HISTORY + 1], by_age: [UNUSED; HISTORY], recorded: 0 }
    }
}

impl History {
    /// It goes over whole arrays without a branch, which takes a few vector instructions.
    #[inline(always)]
    fn record(&mut self, position: u32) {
        let new = position as i32;
        let old = std::mem::replace(&mut self.by_age[self.recorded % HISTORY], new);
        self.recorded += 1;
        let sorted = self.sorted;
        // The others, between two sentinels.
        let mut kept = [i32::MIN; HISTORY + 2];
        kept[HISTORY + 1] = UNUSED;
        for at in 0..HISTORY {
            kept[at + 1] = if sorted[at] < old { sorted[at] } else { sorted[at + 1] };
        }
        for at in 0..HISTORY + 1 {
            self.sorted[at] = new.max(kept[at]).min(kept[at + 1]);
        }
    }

    /// A position in `range`: the middle one of the `guides`, which are narrowed to it, or else its own middle.
    #[inline(always)]
    fn split(&self, range: Range<u32>, guides: &mut Guides) -> u32 {
        if guides.recorded != self.recorded {
            *guides = Guides { places: 0..self.recorded.min(HISTORY), recorded: self.recorded };
        }
        let places = &mut guides.places;
        let position = |place: usize| self.sorted[place] as u32;
        while places.len() >= 2 {
            let middle = (places.start + places.end) / 2;
            if position(middle) < range.start {
                places.start = middle + 1;
            } else if position(middle) >= range.end {
                places.end = middle;
            } else if position(places.start) < range.start {
                places.start += 1;
            } else if position(places.end - 1) >= range.end {
                places.end -= 1;
            } else {
                return position(middle);
            }
        }
        range.start + (range.end - range.start) / 2
    }
}

impl Searcher<'_> {
    /// Appends [`Prober::tipping_point`] for each vertex and its known neighbour, in any order.
    #[inline]
    pub fn tipping_points(
        &mut self,
        vertices: &[(u32, Option<u32>)],
        tips: &mut Vec<TippingPoint>,
    ) -> Result<(), Halt> {
        if self.in_lockstep {
            let prober = self.prober();
            let find = async |&(vertex, known)| prober.tipping_point(vertex, known).await;
            tips.extend(prober.run_each(vertices, find)?);
            return Ok(());
        }
        for &(vertex, known) in vertices {
            tips.push(self.oracle.tipping_point(&self.context, vertex, known)?);
        }
        Ok(())
    }
}

impl Prober<'_, '_> {
    /// The tipping point of a vertex that is not isolated.
    ///
    /// An even degree usually balances within a few steps. An odd one is narrowed down to its
    /// median neighbour in about log n, unless a `known` neighbour can serve as the pivot: that
    /// takes a second question at half of the steps, but only about log(degree) steps.
    #[inline]
    pub async fn tipping_point(
        &self,
        vertex: u32,
        known: Option<u32>,
    ) -> Result<TippingPoint, Halt> {
        let mut search = TipSearch::new(self.context, vertex, known);
        self.ask_each(&mut search).await?;
        search.conclude()
    }

    /// The same for any vertex. An isolated one has none.
    pub async fn tipping_point_if_any(&self, vertex: u32) -> Result<Option<TippingPoint>, Halt> {
        if self.is_isolated(vertex).await? {
            return Ok(None);
        }
        self.tipping_point(vertex, None).await.map(Some)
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

#[cfg(test)]
mod tests {
    use super::{HISTORY, History};

    #[test]
    fn the_history_is_the_latest_positions_in_order() {
        let mut rng = fastrand::Rng::with_seed(1);
        let positions = Vec::from_iter((0..200).map(|_| rng.i32(0..40)));
        let mut history = History::default();
        for (at, &position) in positions.iter().enumerate() {
            history.record(position as u32);
            let mut latest = positions[(at + 1).saturating_sub(HISTORY)..=at].to_vec();
            latest.sort_unstable();
            assert_eq!(history.sorted[..latest.len()], latest);
        }
    }
}
