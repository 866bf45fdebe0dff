//! `robust` with default settings, against judges who are not linear or not always right.
//!
//! With `--nocapture` the tests print the rows of the table in docs/judges.md. `CMPOPT_RUNS` sets the runs of each.

use cmpopt_tests::judges::{Ending, Taste, Trial};
use rayon::prelude::*;

/// Shares of the runs, and means.
#[derive(Debug)]
struct Figures {
    best: f64,
    in_best_hundredth: f64,
    stated: f64,
    /// Wrong, with a stated probability of 0.95 or more.
    overclaimed: f64,
    questions: f64,
}

fn figures(rows: usize, taste: Taste, flips: f64) -> Figures {
    let runs = std::env::var("CMPOPT_RUNS").map_or(20, |runs| runs.parse().unwrap());
    let trial = Trial { rows, columns: 4, taste, flips };
    let endings: Vec<Ending> = (0..runs).into_par_iter().map(|seed| trial.run(seed)).collect();
    let mean = |of: &dyn Fn(&Ending) -> f64| endings.iter().map(of).sum::<f64>() / runs as f64;
    let share = |holds: &dyn Fn(&Ending) -> bool| mean(&|ending| f64::from(holds(ending)));
    let figures = Figures {
        best: share(&|ending| ending.rank == 0),
        in_best_hundredth: share(&|ending| ending.rank < rows.div_ceil(100)),
        stated: mean(&|ending| ending.stated),
        overclaimed: share(&|ending| ending.rank > 0 && ending.stated >= 0.95),
        questions: mean(&|ending| ending.comparisons as f64),
    };
    println!("{trial:?}: {figures:.3?}");
    figures
}

#[test]
fn any_ranking_of_ten_rows_ends_in_the_best() {
    let steady = figures(10, Taste::Arbitrary, 0.0);
    assert!(steady.best == 1.0 && steady.questions <= 14.0);
    let slipping = figures(10, Taste::Arbitrary, 0.05);
    assert!(slipping.best >= 0.9 && slipping.overclaimed <= 0.1);
}

#[test]
fn a_linear_judge_costs_few_questions_even_if_it_slips() {
    let steady = figures(1000, Taste::Linear, 0.0);
    assert!(steady.best >= 0.99 && steady.questions <= 35.0 && steady.stated >= 0.95);
    let slipping = figures(1000, Taste::Linear, 0.05);
    assert!(slipping.best >= 0.9 && slipping.questions <= 60.0 && slipping.overclaimed <= 0.1);
}

#[test]
fn a_compromise_wins_if_the_judge_prefers_one() {
    for taste in [Taste::Squares, Taste::Distances, Taste::DiminishingReturns] {
        let found = figures(1000, taste, 0.0);
        assert!(
            found.in_best_hundredth >= 0.9 && found.questions <= 80.0 && found.overclaimed <= 0.1
        );
    }
}

#[test]
fn a_judge_that_no_model_fits_gets_a_good_row_or_no_claim() {
    for taste in [Taste::Rough, Taste::Skewed] {
        assert!(figures(1000, taste, 0.0).in_best_hundredth >= 0.9);
    }
    assert!(figures(200, Taste::Arbitrary, 0.0).overclaimed <= 0.1);
}
