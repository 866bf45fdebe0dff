//! Assignments of any shape, with forbidden cells.

use std::collections::HashSet;

use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::oracle::{Batched, Checked, Feasible, Reversed, from_difference_fn};
use cmpopt::paths::{AssignMethod, AssignOptions, Assignments, assign, assign_among};
use cmpopt::{Error, Guarantee};
use cmpopt_problems::study::reference;
use cmpopt_tests::{liar, small_weights, strict, total};
use fastrand::Rng;
use rayon::prelude::*;

struct Case {
    rows: usize,
    columns: usize,
    allowed: Vec<bool>,
    weights: Weights,
}

impl Case {
    fn new(
        [rows, columns]: [usize; 2],
        rng: &mut Rng,
        mut allows: impl FnMut(usize, usize, &mut Rng) -> bool,
    ) -> Self {
        let allowed =
            (0..rows * columns).map(|cell| allows(cell / columns, cell % columns, rng)).collect();
        let weights = match rng.bool() {
            true => small_weights(rows * columns, rng),
            false => (0..rows * columns).map(|_| rng.i64(-1000..1000)).collect(),
        };
        Self { rows, columns, allowed, weights }
    }

    fn family(&self) -> Assignments {
        let forbidden = (0..).zip(&self.allowed).filter(|(_, allowed)| !**allowed);
        Assignments::new(self.rows, self.columns).forbid(forbidden.map(|(cell, _)| cell))
    }

    /// Successive shortest paths by Bellman and Ford, with every weight in view.
    fn least(&self) -> Option<i128> {
        let [agents, tasks] = [self.rows.min(self.columns), self.rows.max(self.columns)];
        let cost = |agent: usize, task: usize| {
            let cell = if self.rows <= self.columns {
                agent * tasks + task
            } else {
                task * agents + agent
            };
            self.allowed[cell].then(|| self.weights.scaled()[cell])
        };
        let mut holder: Vec<Option<usize>> = vec![None; tasks];
        let mut total = 0;
        for agent in 0..agents {
            let mut reach: Vec<_> =
                (0..tasks).map(|task| cost(agent, task).map(|length| (length, None))).collect();
            let mut queue: std::collections::VecDeque<usize> = (0..tasks).collect();
            while let Some(from) = queue.pop_front() {
                let (Some(other), Some((length, _))) = (holder[from], reach[from]) else {
                    continue;
                };
                for (to, known) in reach.iter_mut().enumerate() {
                    let longer =
                        cost(other, to).map(|step| length + step - cost(other, from).unwrap());
                    if let Some(longer) =
                        longer.filter(|&longer| known.is_none_or(|known| longer < known.0))
                    {
                        *known = Some((longer, Some(from)));
                        queue.push_back(to);
                    }
                }
            }
            let free = (0..tasks).filter(|&task| holder[task].is_none());
            let (length, mut task) = free.filter_map(|task| Some((reach[task]?.0, task))).min()?;
            total += length;
            while let Some(from) = reach[task].unwrap().1 {
                holder[task] = holder[from];
                task = from;
            }
            holder[task] = Some(agent);
        }
        Some(total)
    }

    fn by_brute_force(&self, row: usize, taken: u32, left: usize) -> Option<i128> {
        if left == 0 || row == self.rows {
            return (left == 0).then_some(0);
        }
        let take = |column: usize| {
            let cell = row * self.columns + column;
            let is_open = self.allowed[cell] && taken >> column & 1 == 0;
            let rest =
                is_open.then(|| self.by_brute_force(row + 1, taken | 1 << column, left - 1))??;
            Some(rest + self.weights.scaled()[cell])
        };
        let skipped = (self.rows - row > left).then(|| self.by_brute_force(row + 1, taken, left));
        (0..self.columns).filter_map(take).chain(skipped.flatten()).min()
    }

    /// Solves it with every question checked, and returns the comparisons.
    fn solve(&self, least: Option<i128>) -> u64 {
        let family = self.family();
        let judge = strict(Linear::new(&self.weights), self.allowed.len(), &family);
        match assign_among(&family, judge, &AssignOptions::default()) {
            Ok(found) => {
                assert_eq!(family.check(&found.solution), Ok(()));
                assert_eq!(found.guarantee, Guarantee::Exact, "{} by {}", self.rows, self.columns);
                let total =
                    found.solution.iter().map(|&cell| self.weights.scaled()[cell as usize]).sum();
                assert_eq!(Some(total), least);
                found.comparisons
            }
            Err(failure) => {
                assert!(matches!(failure.cause, Error::NoSolution(_)), "{}", failure.cause);
                assert_eq!((least, failure.comparisons), (None, 0));
                0
            }
        }
    }
}

#[test]
fn small_ones_agree_with_brute_force() {
    cmpopt_tests::at_each_width(|| {
        (0..6000).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let share = [1.0, 0.8, 0.55, 0.35][seed as usize % 4];
            let rows = rng.usize(..8);
            let shape = [rows, if rng.bool() { rows } else { rng.usize(..8) }];
            let case = Case::new(shape, &mut rng, |_, _, rng| rng.f64() < share);
            let least = case.by_brute_force(0, 0, shape[0].min(shape[1]));
            assert_eq!(case.least(), least);
            case.solve(least);
        });
    });
}

#[test]
fn sparse_banded_and_triangular_ones_are_solved_exactly() {
    cmpopt_tests::at_each_width(|| {
        (0..120).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let rows = rng.usize(10..40);
            let shape = [rows, rows + [0, 0, 1, 7][rng.usize(..4)]];
            let width = rng.usize(1..5);
            let case = Case::new(shape, &mut rng, |row, column, rng| match seed % 4 {
                0 => row == column || rng.usize(..rows) <= width,
                1 => row.abs_diff(column) <= width,
                2 => column + width >= row,
                _ => (column + shape[1] - row) % shape[1] <= width,
            });
            case.solve(case.least());
        });
    });
}

#[test]
fn comparisons_follow_the_cells_and_not_the_longer_side_squared() {
    for shape in [[4, 600], [600, 4], [40, 80]] {
        let case = Case::new(shape, &mut Rng::with_seed(1), |_, _, _| true);
        assert!(case.solve(case.least()) <= 8 * case.allowed.len() as u64);
    }
}

#[test]
fn small_squares_take_few_comparisons_and_none_twice() {
    let n = 60;
    let mut rng = Rng::with_seed(0);
    let random: Weights = (0..n * n).map(|_| rng.i64(..)).collect();
    let products: Weights = (0..n * n).map(|cell| (cell / n * (cell % n)) as i64).collect();
    for (weights, width, most) in [(&random, 1, 6.5), (&products, 1, 6.0), (&random, 64, 9.0)] {
        let mut asked = HashSet::new();
        let judge = from_difference_fn(|a, b| {
            let mut sides = [a.to_vec(), b.to_vec()];
            for side in sides.iter_mut() {
                side.sort_unstable();
            }
            sides.sort();
            assert!(asked.insert(sides));
            total(weights, a).cmp(&total(weights, b))
        });
        let found = assign(n, Batched::new(judge, width), &AssignOptions::default()).unwrap();
        let least = reference::assignment(n, |row, column| weights.scaled()[row * n + column]);
        assert_eq!(total(weights, &found.solution), least);
        assert!(found.comparisons as f64 <= most * (n * n) as f64, "{}", found.comparisons);
    }
}

#[test]
fn passes_give_what_single_questions_do_in_any_shape_and_either_sense() {
    let shapes = [[129, 129], [90, 192], [192, 90], [3, 6000], [400, 400]];
    (0..3 * shapes.len()).into_par_iter().for_each(|seed| {
        let case = Case::new(shapes[seed / 3], &mut Rng::with_seed(seed as u64), |_, _, _| true);
        let family = case.family();
        let judge =
            || Batched::optional(Reversed::when(seed % 3 == 1, Linear::new(&case.weights)), None);
        let by_passes = Reversed::when(seed % 3 == 1, Linear::new(&case.weights));
        let found = assign_among(&family, by_passes, &Default::default()).unwrap();
        assert_eq!(assign_among(&family, judge(), &Default::default()).unwrap(), found);
        assert!(found.comparisons < 7 * case.allowed.len() as u64, "{}", found.comparisons);
        if seed % 3 == 0 && case.rows < 200 {
            assert_eq!(Some(total(&case.weights, &found.solution)), case.least());
        }
        if seed % 3 == 2 && case.rows < 200 {
            let checked = Checked::new(Linear::new(&case.weights), &family);
            assert_eq!(assign_among(&family, checked, &Default::default()).unwrap(), found);
        }
    });
}

#[test]
fn a_nearly_triangular_pattern_that_exhausts_the_releases_is_still_exact() {
    let mut case =
        Case::new([120, 120], &mut Rng::with_seed(0), |row, column, _| column + 2 >= row);
    let mut rng = Rng::with_seed(1);
    case.weights = (0..120 * 120).map(|_| rng.i64(-1_000_000..1_000_000)).collect();
    let found =
        assign_among(&case.family(), Linear::new(&case.weights), &Default::default()).unwrap();
    assert_eq!(case.family().check(&found.solution), Ok(()));
    assert_eq!(
        (Some(total(&case.weights, &found.solution)), found.guarantee),
        (case.least(), Guarantee::Exact)
    );
}

#[test]
fn lies_end_in_a_feasible_assignment() {
    cmpopt_tests::at_each_width(|| {
        (0..300).into_par_iter().for_each(|seed| {
            let mut rng = Rng::with_seed(seed);
            let shape = [rng.usize(1..9), rng.usize(1..9)];
            let family = Case::new(shape, &mut rng, |row, column, rng| {
                seed % 2 == 0 || row == column || rng.bool()
            })
            .family();
            let found =
                assign_among(&family, Checked::new(liar(seed), &family), &AssignOptions::default());
            assert_eq!(family.check(&found.unwrap().solution), Ok(()));
        });
    });
    // This one is too large for answers to be remembered.
    let family = Assignments::new(6, 2800);
    (0..8).into_par_iter().for_each(|seed| {
        let found = assign_among(&family, liar(seed), &AssignOptions::default());
        assert_eq!(family.check(&found.unwrap().solution), Ok(()));
    });
}

#[test]
fn what_a_method_cannot_take_is_refused() {
    for (family, method, cause) in [
        (Assignments::new(2, 3), AssignMethod::Ellipsoid, "square"),
        (Assignments::new(2, 2).forbid([1]), AssignMethod::Ellipsoid, "forbidden"),
        (Assignments::new(2, 2).forbid([4]), AssignMethod::Insertion, "no cell 4"),
        (Assignments::new(2, usize::MAX), AssignMethod::Insertion, "limit"),
    ] {
        let failure =
            assign_among(&family, liar(0), &AssignOptions::default().method(method)).unwrap_err();
        assert!(failure.cause.to_string().contains(cause), "{}", failure.cause);
    }
}
