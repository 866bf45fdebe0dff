//! Sums, sumsets and sorted bases. Throughput is in items.

use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::subspace::separators::LinearBases;
use cmpopt::subspace::{LearnOptions, TargetSum, k_sum, learn, subset_sum, sumset};
use cmpopt_benches::matrices::integer_matrix;
use cmpopt_benches::weights::bounded;

use crate::harness::Suite;

fn assert_ascending<'a>(weights: &Weights, sets: impl Iterator<Item = &'a [u32]>) {
    let totals = Vec::from_iter(sets.map(|set| weights.total(set)));
    assert!(totals.len() > 1 && totals.is_sorted_by(|a, b| a < b));
}

pub fn run(suite: &mut Suite) {
    let options = &LearnOptions::default();
    let mut ascending = Vec::from_iter(bounded(300, 1000).scaled().iter().map(|&it| it as i64));
    ascending.sort_unstable();
    for (group, name, weights) in [
        ("subspace/subset-sum", "100", bounded(100, 1000)),
        ("subspace/subset-sum", "1000", bounded(1000, 1000)),
        ("subspace/subset-sum", "300 ascending", Weights::from_iter(ascending)),
        ("subspace/3-sum", "1000", bounded(1000, 1000)),
        ("subspace/3-sum", "10000", bounded(10_000, 10_000)),
    ] {
        let n = weights.scaled().len();
        let target = weights.total(&[0, 1, 2]);
        let judge = || Linear::new(&weights).target(target);
        let solve = || match group {
            "subspace/3-sum" => k_sum(n, 3, judge(), options).unwrap(),
            _ => subset_sum(n, judge(), options).unwrap(),
        };
        suite.case(group, name, n).solve(solve, |found: TargetSum| {
            assert_eq!(weights.total(&found.witness.unwrap()), target);
            found.comparisons
        });
    }
    for n in [100, 1000] {
        let weights = bounded(2 * n, 250);
        suite.case("subspace/sumset", &n.to_string(), 2 * n).solve(
            || sumset([n, n], Linear::new(&weights), options).unwrap(),
            |sorted| {
                assert_ascending(&weights, sorted.classes.iter().map(|class| &class[0][..]));
                assert_eq!(sorted.classes.iter().map(Vec::len).sum::<usize>(), n * n);
                sorted.comparisons
            },
        );
    }
    for n in [30, 45] {
        let matrix = integer_matrix(&format!("random {} {n} 1", n / 3));
        let weights = bounded(n, 20);
        let bases = || LinearBases::new(&matrix, &Default::default());
        suite.case("subspace/bases", &n.to_string(), n).solve(
            || learn(&mut bases(), Linear::new(&weights), options).unwrap(),
            |ranking| {
                assert_ascending(&weights, ranking.classes());
                ranking.comparisons
            },
        );
    }
}
