//! Judges who make mistakes, and searches that start from a record.

use std::cell::RefCell;
use std::cmp::Ordering;

use cmpopt::conic::{Choice, ChooseMethod, ChooseOptions, Points, Preference, choose};
use cmpopt::criteria::{Criteria, Criterion, Family, SearchMethod, SearchOptions, search};
use cmpopt::oracle::{
    Batched, Budget, Checked, Counting, Question, Recorded, Side, Transcript, from_totals_fn,
};
use cmpopt::subspace::{LearnOptions, subset_sum};
use cmpopt::{Error, Guarantee, Oracle, from_fn};
use cmpopt_tests::{liar, strict, wide};
use fastrand::Rng;
use rayon::prelude::*;

const COLUMNS: usize = 3;

/// Rows that trade their columns off, with hidden positive weights.
struct Table {
    rows: Vec<[i64; COLUMNS]>,
    weights: [i64; COLUMNS],
    points: Points,
}

impl Table {
    fn new(count: usize, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed).fork();
        let row = |_| {
            let [a, b] = [rng.i64(0..1000), rng.i64(0..1000)];
            [a, b, (2000 - a - b).pow(2) / 4000 + rng.i64(0..200)]
        };
        let rows: Vec<_> = (0..count).map(row).collect();
        let points = Points::integer(COLUMNS, rows.concat()).unwrap();
        Self { rows, weights: [(); COLUMNS].map(|()| rng.i64(1..1000)), points }
    }

    fn cost(&self, row: u32) -> i64 {
        self.rows[row as usize].iter().zip(self.weights).map(|(cell, weight)| cell * weight).sum()
    }

    fn is_best(&self, row: u32) -> bool {
        (0..self.rows.len() as u32).all(|other| self.cost(row) <= self.cost(other))
    }

    fn judge(&self, flips: f64, seed: u64) -> impl Oracle<Error = std::convert::Infallible> {
        let mut rng = Rng::with_seed(!seed);
        from_fn(move |a, b| {
            let truth = self.cost(a[0]).cmp(&self.cost(b[0]));
            if rng.f64() < flips { truth.reverse() } else { truth }
        })
    }

    fn choose(
        &self,
        method: ChooseMethod,
        judge: impl Oracle<Error: std::fmt::Debug>,
        seed: u64,
    ) -> Choice {
        let signs = (0..COLUMNS).map(Preference::Lower).collect();
        let options = ChooseOptions::default().method(method).preferences(signs).seed(seed);
        choose(&self.points, judge, &options).unwrap()
    }

    fn family(&self) -> Family {
        let named = ["a", "b", "c"].map(Criterion::lower).into();
        Family::rows(Criteria::integer(named, self.rows.concat()).unwrap())
    }

    fn by_totals(&self, flips: f64, seed: u64) -> impl Oracle<Error = std::convert::Infallible> {
        let mut rng = Rng::with_seed(!seed);
        from_totals_fn(move |a, b| {
            let cost = |totals: &[f64]| -> f64 {
                totals.iter().zip(self.weights).map(|(x, w)| x * w as f64).sum()
            };
            let truth = cost(a).total_cmp(&cost(b));
            if rng.f64() < flips { truth.reverse() } else { truth }
        })
    }
}

#[test]
fn robust_choices_survive_flipped_answers_at_every_width() {
    let right = (0..84).into_par_iter().filter(|&seed| {
        let table = Table::new(200, seed);
        let judge = wide(strict(table.judge(0.05, seed), 200, &table.points), seed);
        let choice = table.choose(ChooseMethod::Robust, judge, seed);
        let estimate = choice.estimate.unwrap();
        assert_eq!(
            (choice.guarantee, choice.certificate),
            (Guarantee::Probable(estimate.probability), None)
        );
        let others: f64 = estimate.runners_up.iter().map(|(_, probability)| probability).sum();
        assert!(estimate.probability + others <= 1.0 + 1e-9 && choice.rounds <= 150);
        table.is_best(choice.best)
    });
    assert!(right.count() >= 78);
}

#[test]
fn a_robust_search_over_criteria_survives_them_too() {
    let right = (0..42).into_par_iter().filter(|&seed| {
        let table = Table::new(200, seed);
        let options = SearchOptions::default().method(SearchMethod::Robust).seed(seed);
        let found =
            search(&table.family(), wide(table.by_totals(0.05, seed), seed), &options).unwrap();
        assert!(matches!(found.guarantee, Guarantee::Probable(_)) && found.certificate.is_none());
        table.is_best(found.leader.solution.elements[0])
    });
    assert!(right.count() >= 38);

    let table = Table::new(200, 0);
    let [exact, near] = [0.0, 0.2].map(|epsilon| {
        let options = SearchOptions::default().method(SearchMethod::Robust).epsilon(epsilon);
        search(&table.family(), table.by_totals(0.0, 0), &options).unwrap().comparisons
    });
    assert!(near < exact);
}

#[test]
fn no_judge_makes_robust_fail_or_go_on_for_ever() {
    (0..16).into_par_iter().for_each(|seed| {
        let table = Table::new([1, 2, 30][seed as usize % 3], seed);
        let choice =
            table.choose(ChooseMethod::Robust, Checked::new(liar(seed), &table.points), seed);
        assert!(choice.comparisons <= 60 + 30 * COLUMNS as u64);
    });
    let robust = ChooseOptions::default().method(ChooseMethod::Robust);
    for points in [Points::integer(2, [7; 10]), Points::real(1, vec![-1e308, 1e308, 0.0])] {
        assert!(choose(&points.unwrap(), liar(0), &robust).is_ok());
    }
    let points = Table::new(5, 0).points;
    for options in [
        robust.clone().confidence(1.0),
        robust.clone().confidence(f64::NAN),
        robust.error_rate(0.5),
    ] {
        assert!(matches!(choose(&points, liar(0), &options).unwrap_err().cause, Error::Invalid(_)));
    }
}

#[test]
fn a_judge_that_ties_or_favours_one_side_gets_no_claim() {
    for rows in [2, 10, 100] {
        let table = Table::new(rows, 0);
        let tied = table.choose(ChooseMethod::Robust, from_fn(|_, _| Ordering::Equal), 0);
        assert_eq!((tied.guarantee, tied.estimate), (Guarantee::Unproved, None));
        for seed in 0..4 {
            let one_sided =
                table.choose(ChooseMethod::Robust, from_fn(|_, _| Ordering::Less), seed);
            assert!(one_sided.estimate.is_none_or(|estimate| estimate.probability < 0.7), "{rows}");
        }
    }
}

#[test]
fn a_row_that_lost_to_a_steady_judge_never_wins() {
    (0..12).into_par_iter().for_each(|seed| {
        let table = Table::new([8, 40, 150][seed as usize % 3], seed);
        let cost = |row: u32| Rng::with_seed(seed << 32 | u64::from(row)).u64(..);
        let mut asked = Vec::new();
        let judge = from_fn(|a, b| {
            let mut pair = [a[0], b[0]];
            pair.sort_by_key(|&row| cost(row));
            asked.push(pair);
            cost(a[0]).cmp(&cost(b[0]))
        });
        let options = ChooseOptions::default().method(ChooseMethod::Robust).seed(seed);
        let best = choose(&table.points, judge, &options).unwrap().best;
        assert!(asked.iter().all(|&[_, loser]| loser != best));
        assert!(asked.windows(3).all(|run| run[0] != run[1] || run[1] != run[2]));
    });
}

#[test]
fn a_far_off_row_hides_no_column_and_a_stop_within_a_batch_loses_no_answer() {
    let mut table = Table::new(12, 3);
    table.weights = [1000, 1, 1];
    table.rows.push([3_000_000, 2000, 2000]);
    table.points = Points::integer(COLUMNS, table.rows.concat()).unwrap();
    assert!(table.is_best(table.choose(ChooseMethod::Robust, table.judge(0.0, 0), 0).best));

    for method in [ChooseMethod::Robust, ChooseMethod::Guided] {
        let stopped = |budget, seed| {
            let table = Table::new(50, seed);
            let judge = Budget::new(Batched::new(table.judge(0.0, 0), 64), budget);
            let options = ChooseOptions::default().method(method).seed(seed);
            table.cost(choose(&table.points, judge, &options).unwrap_err().best.unwrap()[0])
        };
        let [none, some] =
            [0, 3].map(|budget| (0..8).map(|seed| stopped(budget, seed)).sum::<i64>());
        assert!(some < none, "{method}");
    }
}

/// Says the opposite of the truth in its second answer, and keeps each pair with its remark.
struct Slipping<'a>(&'a Table, &'a RefCell<Vec<([u32; 2], bool)>>);

impl Oracle for Slipping<'_> {
    type Error = std::convert::Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        let mut rows = Vec::new();
        for side in [Side::A, Side::B].into_iter() {
            question.write(side, &mut rows);
        }
        let truth = self.0.cost(rows[0]).cmp(&self.0.cost(rows[1]));
        let asked = &mut *self.1.borrow_mut();
        asked.push((
            [rows[0].min(rows[1]), rows[0].max(rows[1])],
            question.remark().unwrap().is_repeat,
        ));
        Ok(if asked.len() == 2 { truth.reverse() } else { truth })
    }
}

#[test]
fn a_false_answer_is_doubted_and_only_a_check_repeats_a_pair() {
    let outcomes = (0..20).into_par_iter().map(|seed| {
        let table = Table::new(100, seed);
        let asked = RefCell::new(Vec::new());
        let mut transcript = Transcript::in_memory();
        let judge = Recorded::new(Slipping(&table, &asked), &mut transcript);
        let choice = table.choose(ChooseMethod::Robust, judge, seed);
        let asked = asked.into_inner();
        // A record answers no check.
        assert_eq!(choice.comparisons, asked.len() as u64);
        for (at, (pair, is_repeat)) in asked.iter().enumerate() {
            assert_eq!(asked[..at].iter().any(|earlier| earlier.0 == *pair), *is_repeat);
        }
        let doubted = choice.estimate.unwrap().doubted;
        let is_caught =
            doubted.iter().any(|(said, _)| table.cost(said.better) > table.cost(said.worse));
        [usize::from(is_caught), asked.iter().filter(|(_, is_repeat)| *is_repeat).count()]
    });
    let [caught, repeats] = outcomes.reduce(|| [0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
    assert!(caught >= 15 && repeats > 0, "{caught} caught, {repeats} repeats");
}

#[test]
fn searches_start_from_the_answers_of_any_other() {
    use ChooseMethod::{Ellipsoid, Guided, Robust, Sieve};
    (0..8).into_par_iter().for_each(|seed| {
        let table = Table::new(100, seed);
        let pairs = [(Sieve, Guided), (Ellipsoid, Guided), (Guided, Guided), (Sieve, Robust)];
        let (first, second) = pairs[seed as usize % 4];
        let mut transcript = Transcript::in_memory();
        let mut fresh = |method, seed| {
            let mut judge = Counting::new(table.judge(0.0, 0));
            let choice = table.choose(method, Recorded::new(&mut judge, &mut transcript), seed);
            assert!(table.is_best(choice.best));
            for proof in choice.certificate.iter() {
                proof.verify(&table.points).unwrap();
            }
            judge.count()
        };
        assert!(fresh(first, 0) > 3);
        assert!(fresh(second, 1) <= if second == Robust { 3 } else { 0 }, "{first} then {second}");

        let family = table.family();
        let mut transcript = Transcript::in_memory();
        let [first, second] = [0, 1].map(|seed| {
            let mut judge = Counting::new(table.by_totals(0.0, 0));
            let options = SearchOptions::default().seed(seed).explore(64 * seed as usize);
            let found =
                search(&family, Recorded::new(&mut judge, &mut transcript), &options).unwrap();
            found.certificate.unwrap().verify(&family).unwrap();
            judge.count()
        });
        assert!(first > 0 && second == 0, "{first}, then {second}");
    });
}

#[test]
fn a_judge_that_adds_tenths_in_floating_point_is_mostly_caught() {
    let misled = (0..300).into_par_iter().filter(|&seed| {
        let mut rng = Rng::with_seed(seed).fork();
        let tenths = Vec::from_iter((0..14).map(|_| rng.i32(1..40)));
        let target = f64::from(tenths.iter().filter(|_| rng.bool()).sum::<i32>()) / 10.0;
        let sum = |set: &[u32]| {
            set.iter().map(|&item| f64::from(tenths[item as usize]) / 10.0).sum::<f64>()
        };
        let judge = cmpopt::oracle::from_fn_with_target(|a, b| {
            sum(a).partial_cmp(&b.map_or(target, sum)).unwrap()
        });
        match subset_sum(14, judge, &LearnOptions::default()) {
            Ok(found) => found.witness.is_none(),
            Err(failure) => !matches!(failure.cause, Error::Contradiction(_)),
        }
    });
    assert!(misled.count() <= 1);
}

#[test]
fn a_judge_who_always_names_one_side_gets_no_estimate() {
    for (rows, seed) in [3, 60].into_iter().flat_map(|rows| (0..10).map(move |seed| (rows, seed))) {
        let side = if seed % 2 == 0 { Ordering::Less } else { Ordering::Greater };
        let choice =
            Table::new(rows, seed).choose(ChooseMethod::Robust, from_fn(|_, _| side), seed);
        assert!(choice.estimate.is_none(), "{rows} rows, seed {seed}");
    }
}

#[test]
fn a_row_on_which_there_is_no_verdict_keeps_no_others_apart() {
    let points = Points::integer(1, vec![0, 1, 2]).unwrap();
    for unknown in 0..3 {
        let judge = from_fn(|a, b| match [a[0], b[0]] {
            pair if pair.contains(&unknown) => Ordering::Equal,
            [a, b] => a.cmp(&b),
        });
        let options = ChooseOptions::default().method(ChooseMethod::Robust);
        assert_eq!(choose(&points, judge, &options).unwrap().best, u32::from(unknown == 0));
    }
}
