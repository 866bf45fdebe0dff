//! Scans for neighbours that share the lanes of a lockstep.
//!
//! A scan that has much to find hands parts of its way to lanes that are idle, so that one hub, or one
//! row of a dense graph, fills a batch by itself.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ops::Range;

use cmpopt_oracle::driver::Halt;

use crate::search::{Density, Field, Finder, Group, Half, Line, RankSet, TippingPoint};

/// A search for more neighbours than this is worth splitting.
const MANY: usize = 8;
/// The most pieces of one split.
const PIECES: u32 = 8;

/// One vertex's search.
pub(super) struct Job {
    pub tip: TippingPoint,
    /// The vertex and its known neighbours, where they are in the set. Ascending.
    pub skipped: Vec<u32>,
    pub within: Range<u32>,
    /// How many more neighbours are wanted.
    pub wanted: Cell<usize>,
    /// What all of its lanes have seen.
    pub density: RefCell<Density>,
}

/// The candidates that one lane scans for a job, the last group first.
pub(super) struct Stretch<'j> {
    job: &'j Job,
    groups: Vec<(Half, Group)>,
}

pub(super) struct Scans<'j, 's> {
    pub set: &'s RankSet,
    /// The density that a job starts from, and leaves behind.
    pub habit: RefCell<&'s mut Density>,
    /// The lanes less the stretches that are not finished.
    pub idle_lanes: Cell<isize>,
    pub handed_over: RefCell<VecDeque<Stretch<'j>>>,
    /// Each job's vertex with each neighbour.
    pub found: RefCell<Vec<[u32; 2]>>,
}

impl<'j, 's> Scans<'j, 's> {
    /// The stretch that the `nth` job starts with.
    pub fn start(&self, nth: usize, job: &'j Job, vertices: u32) -> Stretch<'j> {
        let mut habit = self.habit.borrow_mut();
        habit.restart();
        job.density.replace(habit.clone());
        let clipped = |(half, group): (Half, Group)| (half, group.clipped(self.set, &job.within));
        // Searches for one neighbour start at scattered places, lest all find the same.
        let mut groups = job.tip.halves(self.set, vertices).map(clipped).to_vec();
        groups.rotate_left(nth % 2);
        let (half, first) = &mut groups[1];
        if job.wanted.get() == 1 && f64::from(first.len()) > 4.0 * habit.gap() {
            let place = job.tip.vertex.wrapping_mul(0x9e37_79b9) % first.len();
            let passed = (*half, first.take(self.set, place));
            groups.insert(0, passed);
        } else if job.wanted.get() > 1 && self.idle_lanes.get() > 0 {
            self.hand_over(job, groups.remove(0));
        }
        Stretch { job, groups }
    }

    fn hand_over(&self, job: &'j Job, group: (Half, Group)) {
        self.idle_lanes.set(self.idle_lanes.get() - 1);
        self.handed_over.borrow_mut().push_back(Stretch { job, groups: vec![group] });
    }

    pub async fn scan(
        &self,
        mut finder: Finder<'_, impl Line<'s>>,
        stretch: Stretch<'j>,
    ) -> Result<(), Halt> {
        let Stretch { job, groups } = stretch;
        for (half, mut rest) in groups.into_iter().rev() {
            let field = Field { tip: &job.tip, half, set: self.set, skipped: &job.skipped };
            while rest.len() > 0 && job.wanted.get() > 0 {
                let mut density = job.density.borrow().clone();
                if job.wanted.get() > MANY {
                    let worthwhile = rest.len() / (2 * density.group(rest.len()));
                    let pieces =
                        worthwhile.min(PIECES).min(1 + self.idle_lanes.get().max(0) as u32);
                    for left in (2..=pieces).rev() {
                        self.hand_over(job, (half, rest.take(self.set, rest.len() / left)));
                    }
                }
                let before = rest.len();
                let neighbour = finder.advance(field, &mut rest, &mut density).await?;
                job.density.borrow_mut().record(before - rest.len(), neighbour.is_some());
                if let Some(neighbour) = neighbour {
                    job.wanted.set(job.wanted.get().saturating_sub(1));
                    self.found.borrow_mut().push([job.tip.vertex, neighbour]);
                }
            }
        }
        self.habit.borrow_mut().clone_from(&job.density.borrow());
        self.idle_lanes.set(self.idle_lanes.get() + 1);
        Ok(())
    }
}
