use cmpopt::cuts::primitives::Neighbourhood;
use cmpopt::cuts::{KnownGraph, NonTrivialCuts};
use cmpopt::kernels::cut::CutGraph;
use cmpopt::oracle::Counting;
use cmpopt_tests::{clustered_graph, liar, strict};
use fastrand::Rng;

#[test]
fn primitives_match_the_adjacency_lists() {
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let n = rng.u32(4..if seed % 2 == 0 { 8 } else { 70 });
        let mut edges = clustered_graph(n, &mut rng);
        edges.retain(|_| seed % 3 > 0 || rng.u8(..4) == 0);
        let graph = CutGraph::new(n as usize, &edges).unwrap();
        let vertex = rng.u32(..n);
        let adjacent = |&v: &u32| edges.contains(&[v.min(vertex), v.max(vertex)]);
        let degree = graph.degree(vertex);
        let candidates: Vec<u32> = (0..rng.u32(..2 * n)).map(|_| rng.u32(..n)).collect();
        let mut expected: Vec<u32> = candidates.iter().copied().filter(adjacent).collect();

        let judge = strict(KnownGraph::new(&graph), n as usize, NonTrivialCuts::new(n as usize));
        let mut judge = Counting::new(judge);
        let mut around = Neighbourhood::new(n as usize, vertex, &mut judge).unwrap();
        assert_eq!(around.is_isolated(), degree == 0);
        assert_eq!(around.neighbours_in(&candidates).unwrap(), expected);
        assert_eq!(around.first_neighbour(&candidates).unwrap(), expected.first().copied());
        match around.median_sets().unwrap() {
            Some(sets) => {
                assert!(sets.prefix.end <= sets.suffix.start);
                for set in [sets.prefix, sets.suffix] {
                    assert_eq!(set.filter(adjacent).count(), degree.div_ceil(2) - 1);
                }
            }
            None => assert_eq!(degree, 0),
        }
        expected.sort_unstable();
        expected.dedup();
        let limit = rng.usize(..4);
        let some = around.extract_edges(&candidates, limit).unwrap();
        assert!(
            some.len() == limit.min(expected.len()) && some.iter().all(|v| expected.contains(v))
        );
        let log = u64::from(n.ilog2()) + 2;
        assert_eq!(around.extract_edges(&candidates, usize::MAX).unwrap(), expected);
        assert!(
            judge.count() <= candidates.len() as u64 + (expected.len() + limit + 8) as u64 * log
        );
    }
}

#[test]
fn bad_arguments_are_refused() {
    assert!(
        Neighbourhood::new(3, 0, liar(0)).is_err() && Neighbourhood::new(4, 4, liar(0)).is_err()
    );
    assert!(Neighbourhood::new(4, 0, liar(0)).unwrap().neighbours_in(&[4]).is_err());
}
