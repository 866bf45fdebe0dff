//! The direct way to the oracle against the lockstep driver at a width of 1.

use cmpopt_core::driver::Run;
use cmpopt_core::from_fn;
use cmpopt_kernels::Backend;
use fastrand::Rng;

use super::{Density, NONE, RankSet, Scan, Searcher};
use crate::rows::read_all;

/// Holds `search` to the same questions in lockstep and on every back end. It is given the hidden edges.
fn assert_same_questions(search: impl Fn(&mut Searcher<'_>, &[[u32; 2]])) {
    for (n, density) in [(4, 0.5), (40, 0.05), (40, 0.5), (70, 0.95), (140, 0.04)] {
        let mut rng = Rng::with_seed(n.into());
        let pairs = (0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v]));
        let edges = Vec::from_iter(pairs.filter(|_| rng.f64() < density));
        let cut = |s: &[u32]| {
            let holds = |vertex| s.binary_search(vertex).is_ok();
            edges.iter().filter(|[u, v]| holds(u) != holds(v)).count()
        };
        let questions = |backend, in_lockstep| {
            let mut asked = Vec::new();
            let mut run = Run::new(from_fn(|a, b| {
                asked.push([a.to_vec(), b.to_vec()]);
                cut(a).cmp(&cut(b))
            }));
            let mut searcher = Searcher::with_backend(&mut run, n, backend);
            searcher.in_lockstep = in_lockstep;
            search(&mut searcher, &edges);
            drop(run);
            asked
        };
        let in_lockstep = questions(Backend::PORTABLE, true);
        for &backend in Backend::available() {
            assert!(questions(backend, false) == in_lockstep, "{n} vertices, {backend}");
        }
    }
}

#[test]
fn rows_are_read_alike() {
    assert_same_questions(|searcher, edges| {
        assert_eq!(read_all(searcher).unwrap(), edges);
    });
}

#[test]
fn tipping_points_and_scans_are_alike() {
    assert_same_questions(|searcher, edges| {
        let n = searcher.vertices;
        let mut rng = Rng::with_seed(1);
        let neighbours =
            |u: u32| (0..n).filter(move |&v| edges.binary_search(&[u.min(v), u.max(v)]).is_ok());
        let connected = (0..n).filter_map(|vertex| Some((vertex, neighbours(vertex).next()?)));
        let starts = Vec::from_iter(connected.map(|(u, v)| (u, rng.bool().then_some(v))));
        let mut tips = Vec::new();
        starts.chunks(32).for_each(|starts| searcher.tipping_points(starts, &mut tips).unwrap());

        let set = RankSet::empty(n).with((0..n).filter(|_| rng.u8(..4) > 0), true);
        let mut scans = Vec::new();
        let mut counts = Vec::new();
        for tip in tips {
            let within = if rng.bool() { 0..NONE } else { rng.u32(..n / 2)..rng.u32(n / 2..n) };
            let mut scan = Scan::new(tip, within, [1, 3, usize::MAX][rng.usize(..3)]);
            scan.skipped.extend([tip.vertex].into_iter().chain(tip.pivot()));
            scan.skipped.retain(|&mut vertex| set.contains(vertex));
            scan.skipped.sort_unstable();
            let is_open = |&v: &u32| set.contains(v) && scan.within.contains(&v) && v != tip.pivot;
            counts.push(neighbours(tip.vertex).filter(is_open).count().min(scan.wanted.get()));
            scans.push(scan);
        }
        let mut found = Vec::new();
        // More would be cut into tasks, which lanes know nothing of.
        let mut density = Density::new(8.0);
        scans
            .chunks_mut(8)
            .for_each(|scans| searcher.scan(scans, &set, &mut density, &mut found).unwrap());
        assert_eq!(found.len(), counts.iter().sum::<usize>());
        assert!(found.iter().all(|&[u, v]| set.contains(v) && neighbours(u).any(|it| it == v)));
    });
}
