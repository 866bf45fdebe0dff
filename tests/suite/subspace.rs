use std::collections::BTreeSet;

use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Decimal, Weights};
use cmpopt::matroids::{self, Bases};
use cmpopt::oracle::{Checked, Feasible, equality_from_fn, from_fn_with_target};
use cmpopt::subspace::separators::{BasesOptions, LinearBases, Listed, Pairs, Subsets};
use cmpopt::subspace::*;
use cmpopt::{Error, Guarantee};
use cmpopt_tests::{family, liar, small_matrix, small_weights, total, wide, width};
use fastrand::Rng;
use rayon::prelude::*;

const METHODS: [LearnMethod; 2] = [LearnMethod::Inferred, LearnMethod::Paper];

fn papers_bound(elements: usize, classes: usize) -> u64 {
    ((elements + classes) * (classes + 1).next_power_of_two().ilog2() as usize) as u64
}

fn assert_sorts(ranking: &Ranking, sets: &[Vec<u32>], weights: &Weights) {
    let sums = Vec::from_iter(sets.iter().map(|set| total(weights, set)).collect::<BTreeSet<_>>());
    assert_eq!(ranking.classes().map(|set| total(weights, set)).collect::<Vec<_>>(), sums);
    assert!(
        sets.iter().all(|set| ranking.rank(set) == sums.binary_search(&total(weights, set)).ok())
    );
    assert!(ranking.comparisons <= papers_bound(weights.scaled().len(), sums.len()));
}

#[test]
fn subsets_and_lists_are_sorted_and_targets_found() {
    (0..1000).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(..8);
        let weights = small_weights(n, &mut rng);
        let size = rng.bool().then(|| rng.usize(..n + 2));
        let target = rng.i128(-6..7);
        let subsets = size.map_or(Subsets::all(n), |size| Subsets::of_size(n, size));
        let sets = family(n, &subsets);
        let judge = || {
            wide(
                Checked::new(
                    Linear::new(&weights).target(Decimal::new(target, 0)),
                    subsets.clone(),
                ),
                seed,
            )
        };
        let [inferred, paper] = METHODS.map(|method| {
            let options = LearnOptions::default().method(method).seed(seed);
            let ranking = learn(&mut subsets.clone(), judge(), &options).unwrap();
            assert_sorts(&ranking, &sets, &weights);
            let some: Vec<_> = sets.iter().step_by(3).cloned().collect();
            assert_sorts(
                &learn(&mut Listed::new(n, some.clone()), judge(), &options).unwrap(),
                &some,
                &weights,
            );
            let found = match size {
                None => {
                    [subset_sum(n, judge(), &options), subset_sum_by_equality(n, judge(), &options)]
                }
                Some(k) => {
                    [k_sum(n, k, judge(), &options), k_sum_by_equality(n, k, judge(), &options)]
                }
            };
            for found in found.map(Result::unwrap) {
                assert_eq!(
                    (found.classes, found.guarantee),
                    (ranking.classes().len(), Guarantee::Exact)
                );
                assert_eq!(
                    found.witness.is_some(),
                    sets.iter().any(|set| total(&weights, set) == target)
                );
                assert!(found.witness.is_none_or(
                    |set| total(&weights, &set) == target && subsets.check(&set).is_ok()
                ));
            }
            ranking.comparisons
        });
        assert!(inferred <= paper || width(seed) > 1);
    });
}

#[test]
fn sumsets_list_every_pair_in_its_class() {
    (0..400).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let sizes = [rng.usize(..9), rng.usize(..9)];
        let weights = small_weights(sizes[0] + sizes[1], &mut rng);
        let judge =
            || wide(Checked::new(Linear::new(&weights), Pairs::new(sizes[0], sizes[1])), seed);
        let options = LearnOptions::default().method(METHODS[seed as usize % 2]);
        let mut sorted = sumset(sizes, judge(), &options).unwrap().classes;
        assert_eq!(sorted.concat().len(), sizes[0] * sizes[1]);
        assert!(sorted.iter().all(|class| {
            class.iter().all(|pair| total(&weights, pair) == total(&weights, &class[0]))
        }));
        assert!(sorted.is_sorted_by(|a, b| total(&weights, &a[0]) < total(&weights, &b[0])));
        let mut grouped = sumset_by_equality(sizes, judge(), &options).unwrap().classes;
        for classes in [&mut sorted, &mut grouped].into_iter() {
            classes.sort();
        }
        assert_eq!(sorted, grouped);
    });
}

#[test]
fn every_way_of_separating_bases_sorts_them() {
    let by_determinant = BasesOptions::default().exhaustive_up_to(0);
    let ways = [
        BasesOptions::default(),
        by_determinant.clone(),
        by_determinant.clone().exchanges(false),
        by_determinant.exchanges(false).field_bits(1),
    ];
    (0..400).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(..9);
        let matrix = small_matrix(n, &mut rng);
        let weights = small_weights(n, &mut rng);
        let matroid = matroids::Linear::new(&matrix);
        let mut bases = LinearBases::new(&matrix, &ways[seed as usize % 4].clone().seed(seed));
        let judge = wide(Checked::new(Linear::new(&weights), Bases::new(&matroid)), seed);
        assert_sorts(
            &learn(&mut bases, judge, &LearnOptions::default()).unwrap(),
            &family(n, &Bases::new(&matroid)),
            &weights,
        );
    });
}

#[test]
fn inference_stays_within_four_times_the_information_bound() {
    [-1000, 1].par_iter().for_each(|&least| {
        let mut rng = Rng::with_seed(1);
        let weights: Weights = (0..100).map(|_| rng.i64(least..=1000)).collect();
        let found = subset_sum(
            100,
            Linear::new(&weights).target(Decimal::new(7777, 0)),
            &LearnOptions::default(),
        )
        .unwrap();
        assert_eq!(total(&weights, &found.witness.unwrap()), 7777);
        assert!(found.comparisons as f64 <= 400.0 * 2001f64.log2(), "{}", found.comparisons);
    });
}

#[test]
fn values_in_any_order_take_at_most_15_comparisons_each() {
    let n = 300;
    let mut rng = Rng::with_seed(0);
    let drawn = Vec::from_iter((0..n).map(|_| rng.i64(-1000..=1000)));
    let orders: [fn(&i64) -> i64; 4] = [|_| 0, |&it| it, |it| -it, |it| it.abs()];
    for order in orders {
        let mut values = drawn.clone();
        values.sort_by_key(order);
        let weights = Weights::from_iter(values);
        let found = subset_sum(n, Linear::new(&weights), &LearnOptions::default()).unwrap();
        assert!(found.comparisons <= 15 * n as u64, "{}", found.comparisons);
    }
}

#[test]
fn measured_items_give_the_sums_that_learning_does() {
    (0..300).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let n = rng.usize(10..40);
        let size = rng.bool().then(|| rng.usize(1..5));
        // A coarse unit at first, an outlier or an offset may each stop the measuring.
        let weight = |item: usize| match (seed % 5, rng.i64(-12..=12)) {
            (0, value) if item < n / 2 => 6 * value,
            (1, _) if item == n / 2 => 100_000,
            (2, value) => 100 + value,
            (3, value) => value / 8,
            (_, value) => value,
        };
        let weights: Weights = (0..n).map(weight).collect();
        let subsets = size.map_or(Subsets::all(n), |size| Subsets::of_size(n, size));
        let options = LearnOptions::default();
        let ranking = learn(&mut subsets.clone(), Linear::new(&weights), &options).unwrap();
        let sums = Vec::from_iter(ranking.classes().map(|set| total(&weights, set)));

        let target = sums[rng.usize(..sums.len())] + rng.i128(0..2);
        let judge = Linear::new(&weights).target(Decimal::new(target, 0));
        let judge = wide(Checked::new(judge, subsets.clone()), seed);
        let found = match size {
            None => subset_sum(n, judge, &options),
            Some(k) => k_sum(n, k, judge, &options),
        };
        let TargetSum { classes, witness, .. } = found.unwrap();
        assert_eq!((classes, witness.is_some()), (sums.len(), sums.contains(&target)));
        assert!(witness.is_none_or(|set| total(&weights, &set) == target));
    });
}

#[test]
fn k_sum_asks_about_the_logarithm_of_the_range_for_each_item() {
    let mut rng = Rng::with_seed(0);
    let weights: Weights = (0..3000).map(|_| rng.i64(-3000..=3000)).collect();
    let found = k_sum(3000, 3, Linear::new(&weights), &LearnOptions::default()).unwrap();
    assert_eq!(total(&weights, &found.witness.unwrap()), 0);
    assert!(found.comparisons as f64 <= 1.5 * 3000.0 * 6001f64.log2(), "{}", found.comparisons);
}

#[test]
fn too_many_classes_are_refused() {
    let weights: Weights = (0..60).map(|bit| 1 << bit).collect();
    let failure = subset_sum(60, Linear::new(&weights), &LearnOptions::default().max_classes(5000))
        .unwrap_err();
    let Error::Invalid(why) = failure.cause else { panic!("{failure:?}") };
    assert!(why.contains("more than 5000 different sums"), "{why}");
    assert!(why.contains("raise --max-classes"), "{why}");
}

#[test]
fn lies_end_in_a_result_or_a_contradiction() {
    (0..400).into_par_iter().for_each(|seed| {
        let n = seed as usize % 9;
        let mut rng = Rng::with_seed(seed);
        let options = LearnOptions::default().method(METHODS[seed as usize % 2]);
        let ordered =
            subset_sum(n, from_fn_with_target(|_, _| rng.i8(-2..3).cmp(&0)), &options).err();
        let unordered =
            k_sum_by_equality(n, 3, equality_from_fn(|_, _| rng.u8(..9) == 0), &options).err();
        let pairs =
            sumset([n, 4], wide(Checked::new(liar(seed), Pairs::new(n, 4)), seed), &options).err();
        assert!(
            [ordered, unordered, pairs]
                .into_iter()
                .flatten()
                .all(|failure| matches!(failure.cause, Error::Contradiction(_)))
        );
    });
}
