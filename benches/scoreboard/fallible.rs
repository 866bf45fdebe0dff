//! `choose` with known signs, under judges that are truthful, noisy, blurred and curved.

use std::time::Instant;

use cmpopt::conic::{ChooseMethod, ChooseOptions, Points, Preference, choose};
use cmpopt::from_fn;
use cmpopt::instances::generate::normal;
use cmpopt::instances::table::Table;
use fastrand::Rng;
use rayon::prelude::*;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{figure, row};

use crate::public;

const RUNS: u64 = 200;
/// The columns of the public tables in which more is better.
const HIGHER: &[&str] =
    &["mpg", "displacement", "horsepower", "model_year", "carat", "x", "y", "z"];

/// Rows in the unit cube, where less is better.
struct Scaled {
    name: String,
    rows: Vec<Vec<f64>>,
    points: Points,
}

impl Scaled {
    fn new(name: String, mut rows: Vec<Vec<f64>>) -> Self {
        for column in 0..rows[0].len() {
            let low = rows.iter().map(|row| row[column]).fold(f64::MAX, f64::min);
            let high = rows.iter().map(|row| row[column]).fold(f64::MIN, f64::max);
            rows.iter_mut().for_each(|row| row[column] = (row[column] - low) / (high - low));
        }
        Self { name, points: Points::real(rows[0].len(), rows.concat()).unwrap(), rows }
    }

    fn public(&(file, names): &(&str, &[&str])) -> Option<Self> {
        let text = public::open(file)?;
        let table = Table::read(&text).unwrap();
        let columns = Vec::from_iter(names.iter().map(|name| table.column(name).unwrap()));
        let numeric = table.numeric(&columns).unwrap();
        let cell = |row: usize, at: usize| {
            numeric.columns[at].scaled()[row] as f64
                * if HIGHER.contains(&names[at]) { -1.0 } else { 1.0 }
        };
        let rows =
            (0..numeric.rows.len()).map(|row| (0..names.len()).map(|at| cell(row, at)).collect());
        Some(Self::new(file.trim_start_matches("choices/").into(), rows.collect()))
    }

    /// 10,000 rows whose columns have nearly one sum, as Börzsönyi, Kossmann and Stocker draw them.
    fn anti_correlated(dimension: usize) -> Self {
        let mut rng = Rng::with_seed(5);
        let draw = || {
            let point = Vec::from_iter((0..dimension).map(|_| rng.f64()));
            let shift =
                0.5 + 0.05 * normal(&mut rng) - point.iter().sum::<f64>() / dimension as f64;
            Vec::from_iter(point.iter().map(|x| x + shift))
        };
        let inside =
            std::iter::repeat_with(draw).filter(|row| row.iter().all(|x| (0.0..=1.0).contains(x)));
        Self::new(format!("anti-correlated, d = {dimension}"), inside.take(10_000).collect())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Judge {
    Truthful,
    /// Flips one answer in twenty.
    Flipping,
    /// Sees each pair through a fixed error of a tenth of the costs' deviation.
    Blurred,
    /// Values each column by its square root.
    Curved,
}

struct Run {
    answers: f64,
    stated: f64,
    rank: f64,
    /// In deviations of cost.
    regret: f64,
    wait: f64,
}

fn run(table: &Scaled, method: ChooseMethod, judge: Judge, seed: u64) -> Run {
    let mut rng = Rng::with_seed(seed).fork();
    let weights = Vec::from_iter(table.rows[0].iter().map(|_| rng.f64()));
    let term = |(x, weight): (&f64, &f64)| {
        weight * if judge == Judge::Curved { -(1.0 - x).sqrt() } else { *x }
    };
    let costs: Vec<f64> =
        table.rows.iter().map(|row| row.iter().zip(&weights).map(term).sum()).collect();
    let centre = mean(costs.iter().copied());
    let deviation = mean(costs.iter().map(|cost| (cost - centre).powi(2))).sqrt();

    let mut last = Instant::now();
    let mut wait = 0f64;
    let oracle = from_fn(|a, b| {
        wait = wait.max(std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64());
        let [low, high] = [a[0].min(b[0]), a[0].max(b[0])];
        let mut excess = costs[low as usize] - costs[high as usize];
        if judge == Judge::Blurred {
            let mut own =
                Rng::with_seed(seed << 40 | u64::from(low) << 20 | u64::from(high)).fork();
            excess += 0.1 * deviation * normal(&mut own);
        }
        let is_turned = (a[0] != low) != (judge == Judge::Flipping && rng.f64() < 0.05);
        (if is_turned { -excess } else { excess }).partial_cmp(&0.0).unwrap()
    });
    let signs = (0..weights.len()).map(Preference::Lower).collect();
    let options = ChooseOptions::default().method(method).preferences(signs).seed(seed);
    let choice = choose(&table.points, oracle, &options).unwrap();
    let chosen = costs[choice.best as usize];
    let better = || costs.iter().filter(|&&cost| cost < chosen);
    assert!(judge != Judge::Truthful || choice.certificate.is_some() && better().count() == 0);
    Run {
        answers: choice.comparisons as f64,
        stated: choice.estimate.map_or(1.0, |estimate| estimate.probability),
        rank: 1.0 + better().count() as f64,
        regret: better().map(|cost| chosen - cost).fold(0.0, f64::max) / deviation,
        wait: wait.max(last.elapsed().as_secs_f64()),
    }
}

fn mean(numbers: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = numbers.len() as f64;
    numbers.sum::<f64>() / count
}

fn runs(table: &Scaled, method: ChooseMethod, judge: Judge) -> Vec<Run> {
    (0..RUNS).into_par_iter().map(|seed| run(table, method, judge, seed)).collect()
}

fn average(runs: &[Run], measure: fn(&Run) -> f64) -> f64 {
    mean(runs.iter().map(measure))
}

fn share_right(runs: &[Run]) -> f64 {
    average(runs, |run| f64::from(run.rank == 1.0))
}

pub fn fallible() {
    use ChooseMethod::{Guided, Robust};
    let public = public::TABLES.iter().filter_map(Scaled::public).map(|table| (table, 15.0));
    let mut flipped = Vec::new();
    for (table, most) in public.chain([4, 5].map(|d| (Scaled::anti_correlated(d), 20.0))) {
        let name = &table.name;
        let target = if name.starts_with("diamonds") { AtMost(11.0) } else { Report };
        let answers = average(&runs(&table, Guided, Judge::Truthful), |run| run.answers);
        row(format!("{name}, truthful: `guided`'s answers"), target, answers, "");

        let [guided, robust] = [Guided, Robust].map(|method| runs(&table, method, Judge::Flipping));
        let from = format!("`guided` {}", figure(share_right(&guided)));
        row(
            "5% flipped: share that `robust` gets right",
            AtLeast(0.95),
            share_right(&robust),
            from,
        );
        let from = format!("at most {}", robust.iter().map(|run| run.answers).fold(0.0, f64::max));
        row("its answers", AtMost(most), average(&robust, |run| run.answers), from);
        flipped.extend(robust);

        for (judge, word) in [(Judge::Blurred, "errs near ties"), (Judge::Curved, "square roots")] {
            let both = [Robust, Guided].map(|method| runs(&table, method, judge));
            let [ranks, regrets] = [|run: &Run| run.rank, |run: &Run| run.regret]
                .map(|of| both.each_ref().map(|runs| average(runs, of)));
            for (measure, [own, other]) in [("rank", ranks), ("regret", regrets)] {
                let from = format!("{} against {}", figure(own), figure(other));
                row(format!("{word}: mean {measure} / `guided`'s"), AtMost(1.0), own / other, from);
            }
        }
        let alone = (0..10).flat_map(|seed| {
            [Guided, Robust].map(|method| run(&table, method, Judge::Flipping, seed).wait)
        });
        row(
            "longest wait, ms",
            AtMost(100.0),
            1e3 * alone.fold(0.0, f64::max),
            "10 runs of each method, alone",
        );
    }
    for bin in [0.0..0.95, 0.95..0.975, 0.975..0.985, 0.985..1.01] {
        let runs = Vec::from_iter(flipped.extract_if(.., |run| bin.contains(&run.stated)));
        if !runs.is_empty() {
            let stated = figure(average(&runs, |run| run.stated));
            row(
                format!("5% flipped, stated {stated} on average: share right"),
                Report,
                share_right(&runs),
                format!("{} runs", runs.len()),
            );
        }
    }
}
