//! Finding neighbours of many vertices in one set, by group tests.
//!
//! A scan is cut into *stretches*, each of which one lane of the oracle works through. A long one hands
//! parts of itself to lanes that are idle, so that one hub, or one row of a dense graph, fills a batch.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use cmpopt_core::driver::Halt;
use smallvec::SmallVec;

use super::bisection::{Bisection, Sought};
use super::{Density, Group, Half, NONE, Prober, RankSet, Scope, Searcher, TippingPoint};

/// Only a scan for more neighbours than this is split, since its lanes overshoot.
const MANY: usize = 8;
/// The most pieces of one split. More would rest too much on the estimate of the density.
const PIECES: u32 = 8;

/// A search for the neighbours of one vertex.
pub(crate) struct Scan {
    pub tip: TippingPoint,
    /// Members of the set to pass over, ascending. The vertex and its pivot are here, or not in the set.
    pub skipped: SmallVec<[u32; 8]>,
    /// The vertex numbers to look among.
    pub within: Range<u32>,
    /// How many more neighbours are wanted.
    pub wanted: Cell<usize>,
}

impl Scan {
    /// It skips nothing yet.
    #[inline]
    pub fn new(tip: TippingPoint, within: Range<u32>, wanted: usize) -> Self {
        Self { tip, skipped: SmallVec::new(), within, wanted: wanted.into() }
    }

    /// The candidates of the `nth` scan of a batch, in the order of search, with the half that each group is in.
    #[inline(always)]
    pub(super) fn start(
        &self,
        nth: usize,
        set: &RankSet,
        vertices: u32,
        density: &mut Density,
    ) -> [(Half, Group); 3] {
        density.restart();
        let [mut first, mut second] = self.tip.halves(set, vertices);
        first.1 = first.1.clipped(set, &self.within);
        second.1 = second.1.clipped(set, &self.within);
        // Later scans for one neighbour start at scattered places, lest all find the same. One with a range
        // of its own does not, since its caller expects the numbering to mean something.
        let nth = if self.within == (0..NONE) { nth } else { 0 };
        if nth % 2 == 1 {
            std::mem::swap(&mut first, &mut second);
        }
        let (half, group) = &mut first;
        let is_scattered =
            nth > 0 && self.wanted.get() == 1 && f64::from(group.len()) > 4.0 * density.gap();
        let put_off = match is_scattered {
            true => group.take(set, self.tip.vertex.wrapping_mul(0x9e37_79b9) % group.len()),
            false => group.take_none(),
        };
        let put_off = (*half, put_off);
        [first, second, put_off]
    }

    #[inline]
    pub(super) fn goes_on(&self, rest: &Group) -> bool {
        rest.len() > 0 && self.wanted.get() > 0
    }

    /// The search for the next neighbour in `rest`.
    #[inline(always)]
    pub(super) fn bisect<'s>(
        &self,
        set: &'s RankSet,
        vertices: u32,
        half: Half,
        rest: &Group,
        density: &Density,
    ) -> Bisection<'_, 's> {
        let scope = Scope { tip: &self.tip, half, set, skipped: &self.skipped };
        Bisection::new(vertices, scope, Sought::Neighbour, rest, density.group(rest.len()))
    }

    /// Takes note of what that search has found.
    #[inline(always)]
    pub(super) fn take_note(
        &self,
        bisection: Bisection<'_, '_>,
        rest: &mut Group,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) {
        let before = rest.len();
        let neighbour = bisection.conclude(rest);
        density.record(before - rest.len(), neighbour.is_some());
        if let Some(neighbour) = neighbour {
            self.wanted.set(self.wanted.get().saturating_sub(1));
            found.push([self.tip.vertex, neighbour]);
        }
    }
}

/// Candidates of one scan, with the half that each group is in.
struct Stretch<'a> {
    scan: &'a Scan,
    groups: SmallVec<[(Half, Group); 3]>,
    density: Density,
}

struct Lanes<'a, 's> {
    prober: &'a Prober<'a, 's>,
    set: &'s RankSet,
    /// What the latest stretch has seen, and the next scan starts from.
    density: RefCell<&'a mut Density>,
    /// The oracle's width less the stretches that are not finished.
    idle: Cell<isize>,
    handed_over: RefCell<Vec<Stretch<'a>>>,
    found: RefCell<&'a mut Vec<[u32; 2]>>,
}

impl Searcher<'_> {
    /// Appends each scan's vertex with each neighbour that it finds in `set`. Lanes may find a few more
    /// than are wanted, and find fewer only if there are no more.
    pub fn scan(
        &mut self,
        scans: &[Scan],
        set: &RankSet,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt> {
        if !self.in_lockstep {
            return self.oracle.scan(&self.context, scans, set, density, found);
        }
        let prober = self.prober();
        let lanes = Lanes {
            prober: &prober,
            set,
            density: density.into(),
            idle: Cell::new(prober.width as isize - scans.len() as isize),
            handed_over: RefCell::default(),
            found: found.into(),
        };
        let mut unstarted = scans.iter().enumerate();
        let next = || {
            let handed_over = lanes.handed_over.borrow_mut().pop();
            handed_over.or_else(|| unstarted.next().map(|(nth, scan)| lanes.start(nth, scan)))
        };
        prober.run(std::iter::from_fn(next).map(|stretch| lanes.work_through(stretch)))
    }
}

impl<'a> Lanes<'a, '_> {
    /// The first stretch of the `nth` scan.
    fn start(&self, nth: usize, scan: &'a Scan) -> Stretch<'a> {
        let mut density = self.density.borrow_mut();
        let mut groups =
            SmallVec::from(scan.start(nth, self.set, self.prober.vertices, &mut density));
        if scan.wanted.get() > 1 && self.idle.get() > 0 {
            self.hand_over(scan, groups.remove(1), &density);
        }
        Stretch { scan, groups, density: density.clone() }
    }

    fn hand_over(&self, scan: &'a Scan, group: (Half, Group), density: &Density) {
        self.idle.set(self.idle.get() - 1);
        let groups = SmallVec::from_iter([group]);
        self.handed_over.borrow_mut().push(Stretch { scan, groups, density: density.clone() });
    }

    async fn work_through(&self, stretch: Stretch<'a>) -> Result<(), Halt> {
        let Stretch { scan, groups, mut density } = stretch;
        for (half, mut rest) in groups {
            while scan.goes_on(&rest) {
                if self.idle.get() > 0 && scan.wanted.get() > MANY {
                    let worthwhile = rest.len() / (2 * density.group(rest.len()));
                    let pieces = worthwhile.min(PIECES).min(1 + self.idle.get() as u32);
                    for left in (2..=pieces).rev() {
                        let piece = rest.take(self.set, rest.len() / left);
                        self.hand_over(scan, (half, piece), &density);
                    }
                }
                let mut bisection =
                    scan.bisect(self.set, self.prober.vertices, half, &rest, &density);
                self.prober.ask_each(&mut bisection).await?;
                scan.take_note(bisection, &mut rest, &mut density, &mut self.found.borrow_mut());
            }
        }
        **self.density.borrow_mut() = density;
        self.idle.set(self.idle.get() + 1);
        Ok(())
    }
}
