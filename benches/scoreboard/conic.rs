//! The cone kernel and the choice among points.

use std::time::Instant;

use cmpopt::conic::{ChooseMethod, ChooseOptions, Points, choose};
use cmpopt::instances::generate::normal;
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::table::Table;
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt_benches::{Placement, boolean_points, cone_workload};
use serde_json::json;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{PYTHON, peak_memory, peer, row, seconds, time, time_on, two_cores};
use crate::public;

const POINTS: usize = 100_000;
/// HiGHS solves the first of the points, and exact arithmetic fewer still.
const SAMPLE: usize = 500;

pub fn kernel() {
    for d in [16, 32, 64] {
        for placement in [Placement::Inside, Placement::Border, Placement::Outside] {
            let [generators, points] = cone_workload(d, POINTS, placement);
            let rows = |numbers| Rows::new(d, numbers).unwrap();
            let solve = || Cone::new(&rows(&generators)).contains(&rows(&points));
            let (inside, ours) = time_on(1, 1, solve);
            let task =
                json!({ "dimension": d, "generators": generators, "points": points[..SAMPLE * d] });
            let highs = peer(&[PYTHON, "benches/peers/highs.py"], |out| write!(out, "{task}"));
            assert_eq!(highs["inside"], json!(inside[..SAMPLE]));
            let exact = Cone::new(&rows(&generators)).contains_exactly(&rows(&points[..4096 / d]));
            assert_eq!(exact, inside[..exact.len()]);

            let (ours, highs) =
                (ours / POINTS as f64, highs["seconds"].as_f64().unwrap() / SAMPLE as f64);
            let share = 100 * inside.iter().filter(|&&inside| inside).count() / POINTS;
            let from = format!("{} a point against {}", seconds(ours), seconds(highs));
            row(
                format!("d = {d}, {share}% inside: speed-up over HiGHS"),
                AtLeast(20.0),
                highs / ours,
                from,
            );
            if let (32, Placement::Inside) = (d, placement) {
                two_cores("d = 32", 1.7, 2, solve);
            }
        }
    }
}

/// The comparisons, and the longest wait for a question or for the end.
fn solve(points: &Points, costs: &Weights, rows: &[u32], method: ChooseMethod) -> (f64, f64) {
    let (mut last, mut longest) = (Instant::now(), 0f64);
    let mut simulated = Linear::new(costs);
    let judge = cmpopt::try_from_fn(|a, b| {
        longest = longest.max(std::mem::replace(&mut last, Instant::now()).elapsed().as_secs_f64());
        cmpopt::Oracle::<cmpopt::oracle::Comparison>::ask(
            &mut simulated,
            &cmpopt::oracle::Pair::new(a, b),
        )
    });
    let choice = choose(points, judge, &ChooseOptions::default().method(method)).unwrap();
    let longest = longest.max(last.elapsed().as_secs_f64());
    assert_eq!(
        rows.iter().map(|&row| costs.scaled()[row as usize]).min(),
        Some(costs.scaled()[choice.best as usize])
    );
    (choice.comparisons as f64, longest)
}

/// Reports the median over `runs` random objectives on each table and each Boolean set.
fn medians(method: ChooseMethod, runs: u64) {
    let guided = method == ChooseMethod::Guided;
    let report = |name: &str, target: f64, results: &mut Vec<(f64, f64)>| {
        results.sort_by(|a, b| a.0.total_cmp(&b.0));
        let from =
            format!("{} to {} in {runs} objectives", results[0].0, results[results.len() - 1].0);
        row(
            format!("`{method}`, {name}: comparisons"),
            if guided { AtMost(target) } else { Report },
            results[results.len() / 2].0,
            from,
        );
    };
    for &(name, columns) in public::TABLES {
        let Some(text) = public::open(name) else { continue };
        let table = Table::read(&text).unwrap();
        let columns: Vec<usize> = columns.iter().map(|name| table.column(name).unwrap()).collect();
        let numeric = table.numeric(&columns).unwrap();
        let (exponents, digits) = numeric.digits();
        let points =
            Points::decimal(exponents, digits).unwrap().numbered(numeric.rows.clone()).unwrap();
        let run = |seed| {
            // Normal weights over each column's deviation, so that every column matters.
            let mut rng = fastrand::Rng::with_seed(seed).fork();
            let weight = |column: &Weights| {
                let moment = |power| {
                    column.scaled().iter().map(|&x| (x as f64).powi(power)).sum::<f64>()
                        / numeric.rows.len() as f64
                };
                let weight = normal(&mut rng) / (moment(2) - moment(1).powi(2)).sqrt();
                Decimal::new((weight * 1e12) as i128, -column.unscale(1).parts().1)
            };
            let costs =
                numeric.costs(&numeric.columns.iter().map(weight).collect::<Vec<_>>()).unwrap();
            solve(&points, &costs, &numeric.rows, method)
        };
        let mut results = (0..runs).map(run).collect();
        report(name, 25.0, &mut results);
        if guided {
            let wait = results.iter().map(|result| result.1).fold(0.0, f64::max);
            row(
                format!("{name}: longest wait, ms"),
                AtMost(100.0),
                wait * 1e3,
                "over all of those runs",
            );
        }
    }
    for d in [16, 24, 32] {
        let run = |seed| {
            let (points, costs) = boolean_points(d, 20_000, seed);
            solve(&points, &costs, &Vec::from_iter(0..20_000), method)
        };
        report(
            &format!("20,000 Boolean points, d = {d}"),
            5.0 * d as f64,
            &mut (0..runs).map(run).collect(),
        );
    }
}

pub fn guided() {
    medians(ChooseMethod::Guided, 15);
}

pub fn paper() {
    medians(ChooseMethod::Sieve, 3);
    medians(ChooseMethod::Ellipsoid, 3);
}

pub fn scale() {
    let run = |count: usize| {
        let (points, costs) = boolean_points(32, count, 0);
        time(1, || solve(&points, &costs, &Vec::from_iter(0..count as u32), ChooseMethod::Guided).0)
    };
    let (tenth, (full, memory)) = (run(100_000), peak_memory(|| run(1_000_000)));
    let from = format!(
        "{} against {}; {} and {} comparisons",
        seconds(full.1),
        seconds(tenth.1),
        full.0,
        tenth.0
    );
    row("10⁶ Boolean points, d = 32: time / that of 10⁵", AtMost(12.0), full.1 / tenth.1, from);
    row("peak memory, GB", AtMost(1.0), memory, "with the hidden costs");

    let [narrow, wide] = [50, 100].map(wide_table);
    let from = format!(
        "{} against {}; {} and {} comparisons",
        seconds(wide.1),
        seconds(narrow.1),
        wide.0,
        narrow.0
    );
    row("2,000 rows of 100 columns: time / that of 50", AtMost(10.0), wide.1 / narrow.1, from);
}

/// The comparisons and the time for random whole numbers below 1,000.
fn wide_table(columns: usize) -> (f64, f64) {
    const ROWS: u32 = 2000;
    let mut rng = fastrand::Rng::with_seed(0);
    let weights = Vec::from_iter((0..columns).map(|_| (normal(&mut rng) * 1e6).round()));
    let cells = Vec::from_iter((0..ROWS as usize * columns).map(|_| f64::from(rng.u32(..1000))));
    let cost = |row: &[f64]| row.iter().zip(&weights).map(|(x, w)| x * w).sum::<f64>() as i64;
    let costs = Weights::from_iter(cells.chunks(columns).map(cost));
    let points = Points::real(columns, cells).unwrap();
    time(1, || solve(&points, &costs, &Vec::from_iter(0..ROWS), ChooseMethod::Guided).0)
}
