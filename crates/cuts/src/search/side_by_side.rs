//! Independent searches on several threads, each with its own handle on the judge.
//!
//! The work is cut into tasks of a fixed size, and each task starts from what was known before all of them. So the
//! questions are the same on any number of threads, and with a judge that lends no handles.

use cmpopt_cancel::share;
use cmpopt_core::driver::Halt;

use super::{CutOracle, Density, RankSet, Scan, Searcher, TippingPoint};

/// The searches in one task, which then takes about 50 µs in a large graph.
const TIPS_PER_TASK: usize = 32;
pub(super) const SCANS_PER_TASK: usize = 4;

impl Searcher<'_> {
    /// Appends the tipping point of each vertex, from its known neighbour, in any order.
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
        } else if vertices.len() > TIPS_PER_TASK {
            let found = self.side_by_side(
                vertices.chunks(TIPS_PER_TASK).collect(),
                |searcher, vertices| {
                    let mut tips = Vec::new();
                    searcher.tipping_points(vertices, &mut tips).map(|()| tips)
                },
            )?;
            tips.extend(found.into_iter().flatten());
        } else {
            for &(vertex, known) in vertices {
                tips.push(self.oracle.tipping_point(&self.context, vertex, known)?);
            }
        }
        Ok(())
    }

    /// Appends each scan's vertex with each neighbour that it finds in `set`. A wide oracle may find a few more
    /// than are wanted, and fewer are found only if there are no more.
    #[inline]
    pub fn scan(
        &mut self,
        scans: &mut [Scan],
        set: &RankSet,
        density: &mut Density,
        found: &mut Vec<[u32; 2]>,
    ) -> Result<(), Halt> {
        if self.in_lockstep {
            return self.scan_in_lanes(scans, set, density, found);
        }
        if scans.len() <= 2 * SCANS_PER_TASK {
            return self.oracle.scan(&self.context, scans, set, density, found);
        }
        let tasks =
            self.side_by_side(scans.chunks_mut(SCANS_PER_TASK).collect(), |searcher, scans| {
                let mut density = density.clone();
                let mut found = Vec::new();
                searcher.oracle.scan(&searcher.context, scans, set, &mut density, &mut found)?;
                Ok((found, density))
            })?;
        for (edges, latest) in tasks {
            found.extend(edges);
            *density = latest;
        }
        Ok(())
    }

    /// The results of `search` on each of `tasks`, in order. The oracle must have a width of 1.
    pub fn side_by_side<I: Send, T: Send>(
        &mut self,
        mut tasks: Vec<I>,
        search: impl Fn(&mut Searcher<'_>, I) -> Result<T, Halt> + Sync,
    ) -> Result<Vec<T>, Halt> {
        let vertices = self.vertices;
        let backend = self.context.backend;
        let history = self.context.history.borrow().clone();
        let run = |oracle: &mut dyn CutOracle, task| {
            let mut searcher = Searcher::with_backend(oracle, vertices, backend);
            searcher.context.history.replace(history.clone());
            let result = search(&mut searcher, task)?;
            Ok((result, searcher.context.history))
        };
        let mut outcomes = Vec::new();
        if tasks.len() > 1 && rayon::current_num_threads() > 1 {
            self.oracle.with_handles(&mut |handles| {
                outcomes.resize_with(tasks.len(), || None);
                share(tasks.drain(..).zip(&mut outcomes), |(task, outcome)| {
                    *outcome = Some(handles.with(|handle| run(handle, task)));
                });
            });
        }
        let one_by_one = tasks.into_iter().map(|task| run(self.oracle, task));
        let mut results = Vec::new();
        for outcome in outcomes.into_iter().flatten().chain(one_by_one) {
            let (result, history) = outcome?;
            results.push(result);
            self.context.history = history;
        }
        Ok(results)
    }
}
