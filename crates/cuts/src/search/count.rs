//! Counting neighbours without naming them. Each of some disjoint groups that holds one counts once, for
//! one comparison where a name takes about log n.

use cmpopt_core::driver::Halt;

use super::side_by_side::SCANS_PER_TASK;
use super::{Group, Half, RankSet, Scan, Scope, Searcher};

/// The groups for each neighbour that is wanted. With fewer, neighbours share a group and count as one.
/// More cost comparisons: 2 asked less than 4 on real graphs.
const GROUPS_PER_NEIGHBOUR: usize = 2;

impl Searcher<'_> {
    /// Lowers what each scan wants by a number of neighbours that it has in `set` at least. It looks in
    /// all of `set`, whatever range the scan has.
    pub fn count(&mut self, scans: &mut [Scan], set: &RankSet) -> Result<(), Halt> {
        if !self.in_lockstep && scans.len() > SCANS_PER_TASK {
            let tasks = scans.chunks_mut(SCANS_PER_TASK).collect();
            return self
                .side_by_side(tasks, |searcher, scans| searcher.count(scans, set))
                .map(drop);
        }
        let prober = self.prober();
        let test = async |(scan, half, group): (&Scan, Half, Group)| {
            let scope = Scope { tip: &scan.tip, half, set, skipped: &scan.skipped };
            if prober.holds_neighbour(scope, &group).await? {
                scan.wanted.set(scan.wanted.get().saturating_sub(1));
            }
            Ok(())
        };
        let tests = scans.iter().flat_map(|scan| {
            let needed = groups(scan, set, prober.vertices).take_while(|_| scan.wanted.get() > 0);
            needed.map(move |(half, group)| (scan, half, group))
        });
        prober.run(tests.map(&test))
    }
}

fn groups(scan: &Scan, set: &RankSet, vertices: u32) -> impl Iterator<Item = (Half, Group)> {
    let size = set.len().div_ceil((GROUPS_PER_NEIGHBOUR * scan.wanted.get()) as u32);
    scan.tip.halves(set, vertices).into_iter().flat_map(move |(half, mut rest)| {
        std::iter::from_fn(move || {
            (rest.len() > 0).then(|| (half, rest.take(set, size.min(rest.len()))))
        })
    })
}
