use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Text, Weights, generate};
use cmpopt::oracle::{Budget, Checked, Feasible};
use cmpopt::paths::*;
use cmpopt::{Error, from_fn};
use cmpopt_tests::{answers, liar, small_weights, strict, total};
use fastrand::Rng;
use rayon::prelude::*;

/// The least cost of a walk to each vertex with at most `steps` arcs.
fn least_walks(
    n: usize,
    arcs: &[([u32; 2], i128)],
    source: u32,
    steps: usize,
) -> Vec<Option<i128>> {
    let mut least = vec![None; n];
    least[source as usize] = Some(0);
    for _ in 0..steps {
        for &([u, v], length) in arcs {
            least[v as usize] = least[u as usize]
                .map(|so_far| so_far + length)
                .into_iter()
                .chain(least[v as usize])
                .min();
        }
    }
    least
}

#[test]
fn walks_agree_with_exhaustive_relaxation() {
    cmpopt_tests::at_each_width(|| {
        let cycles = (0..6000).into_par_iter().filter(|&seed| {
            let mut rng = Rng::with_seed(seed);
            let n = rng.u32(1..12);
            let undirected = seed % 4 == 0;
            let arcs: Vec<_> =
                (0..rng.u32(..4 * n)).map(|_| [rng.u32(..n), rng.u32(..n)]).collect();
            let least = rng.i64(-2..=0);
            let weights: Weights = arcs.iter().map(|_| rng.i64(least..6)).collect();
            let source = rng.u32(..n);
            let target = rng.u32(..n);
            let kind = if undirected { Walks::undirected } else { Walks::directed };
            let between = |source, target| kind(n as usize, &arcs, source, target);
            let walks = between(source, target);

            let mut listed: Vec<_> =
                arcs.iter().copied().zip(weights.scaled().iter().copied()).collect();
            listed.extend(
                listed
                    .clone()
                    .into_iter()
                    .filter(|_| undirected)
                    .map(|([u, v], length)| ([v, u], length)),
            );
            let [short, long] = [12, 600]
                .map(|steps| least_walks(n as usize, &listed, source, steps)[target as usize]);
            let found = shortest_walk(&walks, strict(Linear::new(&weights), arcs.len(), walks));
            assert_eq!(
                found,
                shortest_walk(&walks, from_fn(|a, b| total(&weights, a).cmp(&total(&weights, b))))
            );
            match found.map(|found| found.route) {
                Ok(Route::Path(path)) => assert!(
                    walks.check(&path).is_ok() && long == Some(total(&weights, &path)),
                    "seed {seed}"
                ),
                Ok(Route::NegativeCycle(cycle)) => {
                    let closes = |&start: &u32| between(start, start).check(&cycle).is_ok();
                    assert!(
                        total(&weights, &cycle) < 0
                            && arcs[cycle[0] as usize].iter().any(closes)
                            && long < short,
                        "seed {seed}"
                    );
                }
                Err(failure) => {
                    assert!(matches!(failure.cause, Error::NoSolution(_)) && long.is_none())
                }
            }
            long < short
        });
        assert!((500..4000).contains(&cycles.count()));
    });
}

#[test]
fn labels_survive_the_compaction_of_their_links() {
    cmpopt_tests::at_each_width(|| {
        // Arc (u, v) costs the square of its span, so every label is improved many times.
        let arcs: Vec<[u32; 2]> =
            (0..60).flat_map(|u| (u + 1..60).rev().map(move |v| [u, v])).collect();
        let weights: Weights = arcs.iter().map(|[u, v]| i64::from(v - u).pow(2)).collect();
        let walks = Walks::directed(60, &arcs, 0, 59);
        let found = shortest_walk(&walks, Checked::new(Linear::new(&weights), walks)).unwrap();
        assert!(matches!(found.route, Route::Path(path) if total(&weights, &path) == 59));

        let grid = generate::graph("grid:rows=30,columns=30,weights=100", 0).unwrap();
        let weights = Weights::new(grid.weights().unwrap()).unwrap();
        let walks = Walks::undirected(900, grid.edges(), 0, 899);
        let failure =
            shortest_walk(&walks, Budget::new(Checked::new(Linear::new(&weights), walks), 500))
                .unwrap_err();
        assert_eq!(walks.check(&failure.best.unwrap()), Ok(()));
    });
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn road_networks_take_at_most_two_comparisons_per_arc() {
    for (path, known) in answers("shortest_paths") {
        let graph = EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default()).unwrap();
        let weights = Weights::new(graph.weights().unwrap()).unwrap();
        for query in known["queries"].as_array().unwrap() {
            let [source, target] =
                ["source", "target"].map(|end| graph.vertex(&query[end].to_string()).unwrap());
            for (walks, key, ways) in [
                (Walks::directed as fn(_, _, _, _) -> _, "distance", 1),
                (Walks::undirected, "undirected_distance", 2),
            ] {
                let walks: Walks<'_> = walks(graph.vertices(), graph.edges(), source, target);
                let found = shortest_walk(&walks, Linear::new(&weights)).unwrap();
                let Route::Path(path) = found.route else { panic!("no road is negative") };
                assert!(walks.check(&path).is_ok() && query[key] == total(&weights, &path) as i64);
                assert!(
                    found.comparisons as usize <= 2 * ways * graph.edges().len(),
                    "{query}: {}",
                    found.comparisons
                );
            }
        }
    }
}

/// The optimum by dynamic programming over sets of columns.
fn least_assignment(n: usize, weights: &Weights) -> i128 {
    let mut least = vec![0; 1 << n];
    for taken in 1..1usize << n {
        let last = |column: usize| {
            least[taken ^ 1 << column]
                + weights.scaled()[(taken.count_ones() as usize - 1) * n + column]
        };
        least[taken] = (0..n).filter(|column| taken >> column & 1 == 1).map(last).min().unwrap();
    }
    least[(1 << n) - 1]
}

#[test]
fn assignments_agree_with_brute_force() {
    cmpopt_tests::at_each_width(|| {
        (0..2000).into_par_iter().for_each(|seed| {
            let (method, n) = match seed {
                0 | 1 => (AssignMethod::Ellipsoid, 8),
                2..300 => (AssignMethod::Ellipsoid, seed as usize % 5),
                _ => (AssignMethod::Insertion, seed as usize % 11),
            };
            let weights = small_weights(n * n, &mut Rng::with_seed(seed));
            let found = assign(
                n,
                strict(Linear::new(&weights), n * n, Assignments::new(n, n)),
                &AssignOptions::default().method(method),
            )
            .unwrap();
            assert!(
                Assignments::new(n, n).check(&found.solution).is_ok()
                    && total(&weights, &found.solution) == least_assignment(n, &weights)
            );
        });
    });
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn published_assignments_take_under_half_of_n_cubed() {
    answers("assignment").par_iter().for_each(|(path, known)| {
        let costs = cmpopt_tests::costs(&Text::open(path).unwrap()).unwrap();
        let n = costs.len().isqrt();
        let weights = Weights::new(&costs).unwrap();
        let judge =
            Checked::optional(Linear::new(&weights), (n <= 100).then_some(Assignments::new(n, n)));
        let found = assign(n, judge, &AssignOptions::default()).unwrap();
        assert_eq!(weights.total(&found.solution).to_string(), known["optimum"].to_string());
        assert!(2 * found.comparisons as usize <= n.pow(3));
    });
}

#[test]
fn lies_end_in_a_feasible_result_or_a_contradiction() {
    cmpopt_tests::at_each_width(|| {
        (0..1000).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let arcs: Vec<_> = (0..60)
                .map(|_| [rng.u32(..20), rng.u32(..20)])
                .filter(|[u, v]| seed % 3 == 0 || u < v)
                .chain([[0, 19]])
                .collect();
            let walks = Walks::directed(20, &arcs, 0, 19);
            match shortest_walk(&walks, Checked::new(liar(seed), walks)).unwrap().route {
                Route::Path(path) => assert_eq!(walks.check(&path), Ok(())),
                Route::NegativeCycle(cycle) => {
                    assert_eq!(arcs[cycle[0] as usize][0], arcs[cycle[cycle.len() - 1] as usize][1])
                }
            }
            let (method, n) = if seed % 11 == 0 {
                (AssignMethod::Ellipsoid, 3)
            } else {
                (AssignMethod::Insertion, seed as usize % 9)
            };
            match assign(
                n,
                Checked::new(liar(seed), Assignments::new(n, n)),
                &AssignOptions::default().method(method),
            ) {
                Ok(found) => assert_eq!(Assignments::new(n, n).check(&found.solution), Ok(())),
                Err(failure) => assert!(matches!(failure.cause, Error::Contradiction(_))),
            }
        });
    });
}

#[test]
fn with_no_negative_length_fewer_questions_find_as_short_a_walk() {
    for seed in 0..60 {
        let spec = format!("grid:rows={},columns=7", 2 + seed % 5);
        let graph = cmpopt::instances::generate::graph(&spec, seed).unwrap();
        let mut rng = Rng::with_seed(seed);
        let weights: Weights = graph.edges().iter().map(|_| rng.i64(0..4)).collect();
        let [any, stated] = [false, true].map(|non_negative| {
            let walks = Walks::undirected(graph.vertices(), graph.edges(), 0, 13);
            let judge =
                cmpopt_tests::wide(strict(Linear::new(&weights), graph.edges().len(), walks), seed);
            let found = shortest_walk(&walks.non_negative(non_negative), judge).unwrap();
            let Route::Path(path) = found.route else { panic!("no cycle is negative") };
            (total(&weights, &path), found.comparisons)
        });
        assert!(stated.0 == any.0 && stated.1 < any.1, "seed {seed}");
    }
}
