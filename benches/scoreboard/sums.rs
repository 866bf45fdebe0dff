//! Subspace learning: sums, sumsets and bases.

use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::subspace::separators::{BasesOptions, LinearBases};
use cmpopt::subspace::{LearnMethod, LearnOptions, k_sum, learn, subset_sum, sumset};
use cmpopt_benches::{bounded_weights, ternary_matrix};

use crate::board::Target::{self, AtMost, Report};
use crate::board::{row, seconds, time};

fn is_ascending<'a>(weights: &Weights, sets: impl Iterator<Item = &'a [u32]>) -> bool {
    sets.map(|set| weights.total(set)).is_sorted_by(|a, b| a < b)
}

/// Looks for the sum of the first three items, among all sets or those of `size`.
fn target_sum(name: &str, weights: &Weights, size: Option<usize>, comparisons: Target) {
    let n = weights.scaled().len();
    let target = weights.total(&[0, 1, 2]);
    let options = LearnOptions::default();
    let judge = || Linear::new(weights).target(target);
    let (found, took) = time(1, || match size {
        Some(k) => k_sum(n, k, judge(), &options).unwrap(),
        None => subset_sum(n, judge(), &options).unwrap(),
    });
    let witness = found.witness.unwrap();
    assert!(weights.total(&witness) == target && size.is_none_or(|k| witness.len() == k));
    let each = found.comparisons as f64 / n as f64;
    row(format!("{name}: comparisons / n"), comparisons, each, seconds(took));
}

fn target_sums() {
    for n in [300, 1000] {
        let name = format!("subset sum, n = {n}, B = 1,000");
        target_sum(&name, &bounded_weights(n, 1000, 0), None, Report);
    }
    let mut values = bounded_weights(300, 1000, 0).scaled().to_vec();
    values.sort_unstable();
    let sorted = Weights::from_iter(values.into_iter().map(|value| value as i64));
    target_sum("n = 300, values in ascending order", &sorted, None, Report);
    let limit = (2.0 * 20_001f64.log2() * 10.0).floor() / 10.0;
    target_sum(
        "3-SUM, n = B = 10,000",
        &bounded_weights(10_000, 10_000, 0),
        Some(3),
        AtMost(limit),
    );
}

pub fn subspace() {
    let inferred = LearnOptions::default();
    let asked = |seed, options: &LearnOptions| {
        let weights = bounded_weights(100, 1000, seed);
        let target = weights.total(&[3, 14, 15, 92]);
        let found = subset_sum(100, Linear::new(&weights).target(target), options).unwrap();
        assert_eq!(weights.total(found.witness.as_ref().unwrap()), target);
        found
    };
    let counts: Vec<u64> = (0..9).map(|seed| asked(seed, &inferred).comparisons).collect();
    let from = format!("the most of 9 draws; the fewest is {}", counts.iter().min().unwrap());
    row(
        "subset sum, n = 100, B = 1,000, `inferred`: comparisons",
        AtMost(4386.0),
        *counts.iter().max().unwrap() as f64,
        from,
    );
    let paper = asked(0, &inferred.clone().method(LearnMethod::Paper));
    let bound = (100 + paper.classes) * (paper.classes + 1).next_power_of_two().ilog2() as usize;
    row(
        "`paper`: comparisons / (n + C) ⌈log₂(C + 1)⌉",
        AtMost(1.0),
        paper.comparisons as f64 / bound as f64,
        format!("{} for C = {}", paper.comparisons, paper.classes),
    );
    target_sums();

    for (n, bound) in [(30, 20), (60, 5), (60, 20), (60, 80), (120, 20)] {
        let (matrix, weights) = (ternary_matrix(n / 3, n), bounded_weights(n, bound, 0));
        let (ranking, took) = time(1, || {
            learn(
                &mut LinearBases::new(&matrix, &BasesOptions::default()),
                Linear::new(&weights),
                &inferred,
            )
            .unwrap()
        });
        assert!(is_ascending(&weights, ranking.classes()));
        let from =
            format!("{} classes, {} comparisons", ranking.classes().len(), ranking.comparisons);
        row(
            format!("all bases, rank {} on n = {n}, B = {bound}: seconds", n / 3),
            Report,
            took,
            from,
        );
    }
    for (n, bound) in [(250, 1000), (1000, 250), (1000, 1000), (1000, 4000), (4000, 1000)] {
        let weights = bounded_weights(2 * n, bound, 0);
        let (sorted, took) = time(1, || sumset([n, n], Linear::new(&weights), &inferred).unwrap());
        assert!(is_ascending(&weights, sorted.classes.iter().map(|class| &class[0][..])));
        row(
            format!("sumset, {n} by {n}, B = {bound}: seconds"),
            Report,
            took,
            format!("{} classes, {} comparisons", sorted.classes.len(), sorted.comparisons),
        );
    }
}
