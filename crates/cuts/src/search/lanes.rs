//! Scans that share a wide oracle.
//!
//! A scan is cut into *stretches*, each of which one lane of the oracle works through. A long one hands
//! parts of itself to lanes that are idle, so that one hub, or one row of a dense graph, fills a batch.

use std::cell::{Cell, RefCell};

use cmpopt_core::driver::Halt;
use smallvec::SmallVec;

use super::{Density, Group, Half, Prober, RankSet, Scan, Searcher};

/// Only a scan for more neighbours than this is split, since its lanes overshoot.
const MANY: usize = 8;
/// The most pieces of one split. More would rest too much on the estimate of the density.
const PIECES: u32 = 8;
/// A stretch earns each piece by finding so many neighbours. Where those lie close together, the estimate promises
/// many more, and pieces would be handed to every idle lane in vain.
const HITS_PER_PIECE: u32 = 2;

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
    /// Like `scan`, for a wide oracle.
    pub(super) fn scan_in_lanes(
        &mut self,
        scans: &[Scan],
        set: &RankSet,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt> {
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
        let mut hits = 0;
        for (half, mut rest) in groups {
            while scan.goes_on(&rest) {
                if self.idle.get() > 0 && scan.wanted.get() > MANY {
                    let worthwhile = rest.len() / (2 * density.group(rest.len()));
                    let pieces = worthwhile
                        .min(PIECES)
                        .min(1 + self.idle.get() as u32)
                        .min(1 + hits / HITS_PER_PIECE);
                    hits -= HITS_PER_PIECE * pieces.saturating_sub(1);
                    for left in (2..=pieces).rev() {
                        let piece = rest.take(self.set, rest.len() / left);
                        self.hand_over(scan, (half, piece), &density);
                    }
                }
                let mut bisection =
                    scan.bisect(self.set, self.prober.vertices, half, &rest, &density);
                self.prober.ask_each(&mut bisection).await?;
                let wanted = scan.wanted.get();
                scan.take_note(bisection, &mut rest, &mut density, &mut self.found.borrow_mut());
                hits += u32::from(scan.wanted.get() < wanted);
            }
        }
        **self.density.borrow_mut() = density;
        self.idle.set(self.idle.get() + 1);
        Ok(())
    }
}
