//! Searches for the edges of many vertices in lockstep.
//!
//! The sets stand still while the searches run, and the edges are added afterwards.

use std::cell::{Cell, RefCell};

use ahash::AHashSet;
use cmpopt_oracle::driver::{Halt, Lockstep};

use super::scans::{Job, Scans};
use super::{Learned, Purpose, Want};
use crate::search::{Field, parts};

impl Learned<'_> {
    pub(super) fn learn_together(&mut self, wanted: &[Want], purpose: Purpose) -> Result<(), Halt> {
        let mut jobs = self.jobs(wanted, purpose)?;
        if let Purpose::Scout = purpose {
            // Its pivot will do.
            jobs.retain(|job| job.skipped.len() == 1);
        }
        let scans = Scans {
            set: self.sets.get_mut(purpose),
            habit: RefCell::new(&mut self.densities[purpose as usize]),
            idle_lanes: Cell::new(self.width as isize - jobs.len() as isize),
            handed_over: RefCell::default(),
            found: RefCell::default(),
        };
        let lockstep = Lockstep::default();
        let (oracle, finder) = self.searcher.lanes(&lockstep);
        let mut unstarted = jobs.iter().enumerate();
        let next = || {
            let handed_over = scans.handed_over.borrow_mut().pop_front();
            handed_over.or_else(|| {
                unstarted.next().map(|(nth, job)| scans.start(nth, job, finder().vertices))
            })
        };
        lockstep
            .run(oracle, std::iter::from_fn(next).map(|stretch| scans.scan(finder(), stretch)))?;
        let Scans { found, .. } = scans;
        drop(finder);

        // Two of the vertices may have found each other.
        let mut seen = AHashSet::new();
        let mut new =
            found.into_inner().into_iter().filter(|&[u, v]| seen.insert([u.min(v), u.max(v)]));
        new.try_for_each(|[vertex, neighbour]| self.add_edge(vertex, neighbour))
    }

    /// Counts, up to so many, each vertex's unlearned edges to sinks. See
    /// [`unnamed_edges`](Self::unnamed_edges).
    pub fn count_sinks(&mut self, wanted: &[Want]) -> Result<(), Halt> {
        let jobs = self.jobs(wanted, Purpose::Sink)?;
        let n = self.searcher.vertices;
        let set = &self.sets.sinks;
        let untested = |job: &Job| parts(&job.tip, set, n, job.wanted.get() as u32);
        let untested: Vec<RefCell<_>> = jobs.iter().map(untested).map(RefCell::new).collect();
        let lockstep = Lockstep::default();
        let (oracle, finder) = self.searcher.lanes(&lockstep);
        // Each lane tests parts until one holds a neighbour.
        let find_one = async |at: usize| {
            let Job { tip, skipped, wanted, .. } = &jobs[at];
            let next_part = || untested[at].borrow_mut().next();
            while let Some((half, group)) = next_part() {
                if finder().holds_neighbour(Field { tip, half, set, skipped }, &group).await? {
                    wanted.set(wanted.get() - 1);
                    break;
                }
            }
            Ok(())
        };
        let searches =
            wanted.iter().enumerate().flat_map(|(at, want)| std::iter::repeat_n(at, want.count));
        lockstep.run(oracle, searches.map(&find_one))?;
        for (job, want) in jobs.iter().zip(wanted) {
            let state = &mut self.vertices[want.vertex as usize];
            state.counted_degree = state.known_degree + (want.count - job.wanted.get()) as u32;
        }
        Ok(())
    }

    /// Learns which of `others` are neighbours of `vertex`, none of them known to be. Returns how many.
    pub fn test_edges(&mut self, vertex: u32, others: &[u32]) -> Result<u32, Halt> {
        let tip = self.tipping_point(vertex)?;
        let neighbours = RefCell::new(Vec::new());
        {
            let lockstep = Lockstep::default();
            let (oracle, finder) = self.searcher.lanes(&lockstep);
            let test = async |&other| {
                if finder().is_neighbour(&tip, other).await? {
                    neighbours.borrow_mut().push(other);
                }
                Ok(())
            };
            lockstep.run(oracle, others.iter().map(&test))?;
        }
        let neighbours = neighbours.into_inner();
        neighbours.iter().try_for_each(|&other| self.add_edge(vertex, other))?;
        Ok(neighbours.len() as u32)
    }

    fn jobs(&mut self, wanted: &[Want], purpose: Purpose) -> Result<Vec<Job>, Halt> {
        self.find_tipping_points(wanted.iter().map(|want| want.vertex))?;
        let mut jobs = Vec::with_capacity(wanted.len());
        for &Want { vertex, count, ref within } in wanted {
            let tip = self.tipping_point(vertex)?;
            let mut skipped: Vec<u32> = self.neighbours(vertex).chain([vertex]).collect();
            let set = self.sets.get_mut(purpose);
            skipped.retain(|&known| set.contains(known));
            skipped.sort_unstable();
            jobs.push(Job {
                tip,
                skipped,
                within: within.clone(),
                wanted: count.into(),
                density: self.densities[purpose as usize].clone().into(),
            });
        }
        Ok(jobs)
    }

    pub(super) fn find_tipping_points(
        &mut self,
        vertices: impl Iterator<Item = u32>,
    ) -> Result<(), Halt> {
        let lacking = vertices.filter(|&vertex| self.vertices[vertex as usize].tip.is_none());
        let lacking: Vec<_> = lacking.map(|vertex| (vertex, self.pivot_for(vertex))).collect();
        let tips = RefCell::new(Vec::new());
        {
            let lockstep = Lockstep::default();
            let (oracle, finder) = self.searcher.lanes(&lockstep);
            let find = async |(vertex, known)| {
                let tip = finder().tipping_point(vertex, known).await?;
                tips.borrow_mut().push(tip);
                Ok(())
            };
            lockstep.run(oracle, lacking.into_iter().map(&find))?;
        }
        tips.into_inner().into_iter().try_for_each(|tip| self.adopt(tip))
    }
}
