use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt::instances::simulated;
use cmpopt::instances::{Decimal, Text, Weights, generate};
use cmpopt::matroids::*;
use cmpopt::oracle::{Budget, Checked, Feasible};
use cmpopt::{Error, Optimum};
use cmpopt_problems::study::reference;
use cmpopt_tests::{answers, family, liar, small_matrix, small_weights, strict, total};
use fastrand::Rng;
use rayon::prelude::*;

/// A matroid with none of its hooks, as a user would write one.
struct Plain<F>(usize, F);

impl<F: Fn(&[u32]) -> bool + Sync> Matroid for Plain<F> {
    fn elements(&self) -> usize {
        self.0
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        self.1(set)
    }
}

fn multigraph(vertices: u32, edges: usize, rng: &mut Rng) -> Vec<[u32; 2]> {
    (0..edges).map(|_| [rng.u32(..vertices), rng.u32(..vertices)]).collect()
}

fn any_matroid<'g>(edges: &'g [[u32; 2]], rng: &mut Rng) -> Box<dyn Matroid + 'g> {
    let n = edges.len();
    let graphic = Graphic::new(6, edges).unwrap();
    match rng.u8(..6) {
        0 => Box::new(Uniform::new(n, rng.usize(..=n))),
        1 => Box::new(
            Partition::new(
                (0..n).map(|_| rng.u32(..5)).collect(),
                (0..5).map(|_| rng.usize(..5).div_ceil(3)).collect(),
            )
            .unwrap(),
        ),
        2 | 3 => Box::new(Linear::new(&small_matrix(n, rng))),
        4 => Box::new(graphic),
        _ => Box::new(Plain(n, move |set: &[u32]| graphic.is_independent(set))),
    }
}

fn assert_optimal(found: &[u32], feasible: &[Vec<u32>], weights: &Weights) {
    assert!(feasible.iter().any(|set| set == found));
    assert_eq!(Some(total(weights, found)), feasible.iter().map(|set| total(weights, set)).min());
}

#[test]
fn bases_and_forests_agree_with_brute_force() {
    cmpopt_tests::at_each_width(|| {
        (0..4000).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let n = rng.usize(..10);
            let edges = multigraph(rng.u32(1..7), n, &mut rng);
            let weights = small_weights(n, &mut rng);
            let matroid = any_matroid(&edges, &mut rng);
            let found = min_basis(
                &*matroid,
                strict(simulated::Linear::new(&weights), n, Bases::new(&*matroid)),
            )
            .unwrap();
            assert_optimal(&found.solution, &family(n, &Bases::new(&*matroid)), &weights);
            assert!(found.comparisons as f64 <= n as f64 * (n.max(1) as f64).log2());

            let graphic = Graphic::new(6, &edges).unwrap();
            let found = spanning_forest(
                6,
                &edges,
                strict(simulated::Linear::new(&weights), n, Bases::new(&graphic)),
            )
            .unwrap();
            assert_optimal(&found.solution, &family(n, &Bases::new(&graphic)), &weights);
        });
    });
}

#[test]
fn larger_forests_agree_with_the_general_algorithm() {
    cmpopt_tests::at_each_width(|| {
        (0..200).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let vertices = rng.usize(10..80);
            let n = rng.usize(..160);
            let edges = multigraph(vertices as u32, n, &mut rng);
            let weights = small_weights(n, &mut rng);
            let graphic = Graphic::new(vertices, &edges).unwrap();
            let judge = || Checked::new(simulated::Linear::new(&weights), Bases::new(&graphic));
            assert_eq!(
                spanning_forest(vertices, &edges, judge()).unwrap().solution,
                min_basis(&graphic, judge()).unwrap().solution
            );
        });
    });
}

fn assert_meets_goals(
    solve: impl Fn(&IntersectionOptions) -> Intersection,
    feasible: &[Vec<u32>],
    weights: &Weights,
) {
    let of_size =
        |size| feasible.iter().filter(|set| set.len() == size).cloned().collect::<Vec<_>>();
    let largest = feasible.iter().map(Vec::len).max().unwrap();
    let [lightest, biggest, each] = [Goal::Lightest, Goal::Largest, Goal::EachSize]
        .map(|goal| solve(&IntersectionOptions::default().goal(goal)));
    assert_optimal(&lightest.solution, feasible, weights);
    assert_optimal(&each.solution, feasible, weights);
    assert_optimal(&biggest.solution, &of_size(largest), weights);
    assert_eq!(each.by_size.len(), largest + 1);
    for (size, set) in each.by_size.iter().enumerate() {
        assert_optimal(set, &of_size(size), weights);
    }
}

#[test]
fn intersections_and_matchings_agree_with_brute_force() {
    cmpopt_tests::at_each_width(|| {
        (0..3000).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let n = rng.usize(..11);
            let [edges, others] = [(); 2].map(|()| multigraph(6, n, &mut rng));
            let weights = small_weights(n, &mut rng);
            let first = any_matroid(&edges, &mut rng);
            let second = any_matroid(&others, &mut rng);
            let common = CommonIndependentSets::new(&*first, &*second);
            let general = |options: &_| {
                intersect(
                    &*first,
                    &*second,
                    strict(simulated::Linear::new(&weights), n, common),
                    options,
                )
                .unwrap()
            };
            assert_meets_goals(general, &family(n, &common), &weights);
            let bipartite = |options: &_| {
                bipartite_matching(
                    [6, 6],
                    &edges,
                    strict(simulated::Linear::new(&weights), n, Matchings::new(&edges)),
                    options,
                )
                .unwrap()
            };
            assert_meets_goals(bipartite, &family(n, &Matchings::new(&edges)), &weights);
        });
    });
}

#[test]
fn long_augmenting_paths_agree_between_the_two_algorithms() {
    cmpopt_tests::at_each_width(|| {
        (0..100).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let edges = multigraph(25, 90, &mut rng);
            let weights = small_weights(90, &mut rng);
            let [left, right] = [0, 1].map(|side| {
                Partition::new(edges.iter().map(|edge| edge[side]).collect(), vec![1; 25]).unwrap()
            });
            let options = IntersectionOptions::default()
                .goal([Goal::Lightest, Goal::Largest][seed as usize % 2]);
            let judge = || Checked::new(simulated::Linear::new(&weights), Matchings::new(&edges));
            let found = [
                intersect(&left, &right, judge(), &options),
                bipartite_matching([25, 25], &edges, judge(), &options),
            ];
            let [general, fast] = found.map(|found| total(&weights, &found.unwrap().solution));
            assert_eq!(general, fast);
        });
    });
}

#[test]
fn repaired_paths_stay_shortest_in_larger_intersections() {
    cmpopt_tests::at_each_width(|| {
        (0..400).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let vertices = rng.u32(8..30);
            let n = vertices as usize * rng.usize(1..5);
            let graphs = [(); 2].map(|()| multigraph(vertices, n, &mut rng));
            let weights = small_weights(n, &mut rng);
            let [first, second] = graphs.each_ref().map(|edges| -> Box<dyn Matroid> {
                let parts = edges.iter().map(|edge| edge[0] / 2).collect();
                let capacities = (0..vertices).map(|_| rng.usize(1..4)).collect();
                match rng.u8(..3) {
                    0 => Box::new(Partition::new(parts, capacities).unwrap()),
                    _ => Box::new(Graphic::new(vertices as usize, edges).unwrap()),
                }
            });
            let family = CommonIndependentSets::new(&*first, &*second);
            let judge = strict(simulated::Linear::new(&weights), n, family);
            let options = IntersectionOptions::default().goal(Goal::Largest);
            let found = intersect(&*first, &*second, judge, &options).unwrap();
            let both = [&*first, &*second];
            reference::is_best_largest_intersection(both, &weights, &found.solution).unwrap();
        });
    });
}

#[test]
fn largest_matchings_take_tens_of_comparisons_an_edge() {
    let mut rng = Rng::with_seed(0);
    let edges = multigraph(400, 2000, &mut rng);
    let weights: Weights = edges.iter().map(|_| rng.i64(0..1_000_000)).collect();
    let [left, right] = [0, 1].map(|side| {
        Partition::new(edges.iter().map(|edge| edge[side]).collect(), vec![1; 400]).unwrap()
    });
    let options = IntersectionOptions::default().goal(Goal::Largest);
    let judge = || simulated::Linear::new(&weights);
    let least = reference::largest_matching(400, &edges, weights.scaled());
    for found in [
        intersect(&left, &right, judge(), &options).unwrap(),
        bipartite_matching([400, 400], &edges, judge(), &options).unwrap(),
    ] {
        assert_eq!(total(&weights, &found.solution), least);
        assert!(found.comparisons <= 20 * edges.len() as u64, "{}", found.comparisons);
    }
}

#[test]
fn rerouting_every_row_takes_under_a_third_of_a_cube() {
    let edges = Vec::from_iter((0..60 * 60).map(|cell| [cell / 60, cell % 60]));
    let weights: Weights = edges.iter().map(|[row, column]| i64::from(row * column)).collect();
    let options = IntersectionOptions::default().goal(Goal::Largest);
    let found =
        bipartite_matching([60, 60], &edges, simulated::Linear::new(&weights), &options).unwrap();
    assert_eq!(total(&weights, &found.solution), (0..60).map(|row| row * (59 - row)).sum::<i128>());
    assert!(found.comparisons <= 60 * 60 * 60 / 3, "{}", found.comparisons);
}

fn forest(graph: &EdgeList) -> (Decimal, f64) {
    let weights = Weights::new(
        &graph.weights().unwrap().iter().map(|weight| weight.abs()).collect::<Vec<_>>(),
    )
    .unwrap();
    let Optimum { solution, comparisons, .. } =
        spanning_forest(graph.vertices(), graph.edges(), simulated::Linear::new(&weights)).unwrap();
    assert_eq!(
        Bases::new(&Graphic::new(graph.vertices(), graph.edges()).unwrap()).check(&solution),
        Ok(())
    );
    (weights.total(&solution), comparisons as f64)
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn real_graphs_take_few_comparisons_per_edge() {
    for (path, known) in [answers("weighted_graph"), answers("shortest_paths")].concat() {
        let (weight, comparisons) =
            forest(&EdgeList::read(&Text::open(path).unwrap(), &ReadOptions::default()).unwrap());
        assert_eq!(weight, known["msf_weight"].to_string().parse().unwrap());
        assert!(
            comparisons
                <= 8.0 * known["undirected_edges"].as_f64().or(known["edges"].as_f64()).unwrap()
        );
    }
}

#[test]
fn complete_graphs_and_grids_take_few_comparisons_per_edge() {
    let grid = generate::graph("grid:rows=60,columns=60,weights=1000", 0).unwrap();
    assert!(forest(&grid).1 <= 8.0 * grid.edges().len() as f64);
    assert!(forest(&generate::graph("gnp:n=500,p=1,weights=1e9", 0).unwrap()).1 <= 4.0 * 124_750.0);
}

#[test]
fn lies_and_budgets_end_in_a_feasible_set() {
    cmpopt_tests::at_each_width(|| {
        (0..1000).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let [edges, others] = [(); 2].map(|()| multigraph(6, seed as usize % 25, &mut rng));
            let first = any_matroid(&edges, &mut rng);
            let second = any_matroid(&others, &mut rng);
            let graphic = Graphic::new(6, &edges).unwrap();
            let options = IntersectionOptions::default()
                .goal([Goal::Lightest, Goal::Largest, Goal::EachSize][seed as usize % 3]);
            let families: [&dyn Feasible; 4] = [
                &Bases::new(&*first),
                &Bases::new(&graphic),
                &CommonIndependentSets::new(&*first, &*second),
                &Matchings::new(&edges),
            ];
            for (solver, family) in families.into_iter().enumerate() {
                let judge = Budget::new(
                    Checked::new(liar(seed), |set: &[u32]| family.check(set)),
                    if seed % 5 == 0 { 7 } else { u64::MAX },
                );
                let outcome = match solver {
                    0 => min_basis(&*first, judge).map(|found| found.solution),
                    1 => spanning_forest(6, &edges, judge).map(|found| found.solution),
                    2 => intersect(&*first, &*second, judge, &options).map(|found| found.solution),
                    _ => bipartite_matching([6, 6], &edges, judge, &options)
                        .map(|found| found.solution),
                };
                assert!(
                    outcome.as_ref().err().is_none_or(|failure| failure.cause == Error::Budget(7))
                );
                assert_eq!(
                    family.check(&outcome.unwrap_or_else(|failure| failure.best.unwrap())),
                    Ok(())
                );
            }
        });
    });
}

#[test]
fn a_test_that_is_no_matroid_gives_an_independent_set_or_a_clear_error() {
    let mut refused = 0;
    for seed in 0..500 {
        let hash = move |set: &[u32]| {
            set.iter().fold(seed, |hash, &element| {
                Rng::with_seed(hash + u64::from(element)).u64(..1 << 60)
            })
        };
        let test = Plain(8, |set: &[u32]| set.is_empty() || hash(set) % 3 > 0);
        let weights = small_weights(8, &mut Rng::with_seed(seed));
        let judge = || simulated::Linear::new(&weights);
        let common = intersect(
            &test,
            &Uniform::new(8, 5),
            judge(),
            &IntersectionOptions::default().goal(Goal::Largest),
        );
        for outcome in [
            min_basis(&test, judge()).map(|found| found.solution),
            common.map(|found| found.solution),
        ] {
            match outcome {
                Ok(set) => assert!(test.is_independent(&set)),
                Err(failure) => {
                    assert!(failure.to_string().contains("not that of a matroid"));
                    refused += 1;
                }
            }
        }
    }
    assert!(refused > 0);
}
