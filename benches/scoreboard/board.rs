//! Timing, peers and rows.

use std::fmt::Display;
use std::hint::black_box;
use std::io::{Seek, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use cmpopt::oracle::Batched;
use cmpopt_problems::Solved;
use cmpopt_problems::study::{Recipe, Studied, Truth};
use serde_json::Value;

/// The interpreter that has the Python peers.
pub const PYTHON: &str = "target/peers/python/bin/python";

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    Report,
}

pub fn row(measure: impl Display, target: Target, value: f64, from: impl Display) {
    let (target, met) = match target {
        Target::AtLeast(bound) => (format!("≥ {bound}"), value >= bound),
        Target::AtMost(bound) => (format!("≤ {bound}"), value <= bound),
        Target::Report => (String::new(), true),
    };
    println!(
        "| {measure} | {target} | {}{} | {from} |",
        figure(value),
        if met { "" } else { " **short**" }
    );
}

/// About three significant digits.
pub fn figure(value: f64) -> String {
    let places =
        if value.fract() == 0.0 { 0.0 } else { (2.0 - value.abs().log10().floor()).max(0.0) };
    format!("{value:.*}", places as usize)
}

pub fn seconds(time: f64) -> String {
    match time {
        1.0.. => format!("{} s", figure(time)),
        1e-3.. => format!("{} ms", figure(time * 1e3)),
        _ => format!("{} µs", figure(time * 1e6)),
    }
}

/// The result of `work` and the least time of `runs` runs.
pub fn time<T>(runs: usize, mut work: impl FnMut() -> T) -> (T, f64) {
    let once = |_| {
        let start = Instant::now();
        (black_box(work()), start.elapsed().as_secs_f64())
    };
    (0..runs).map(once).min_by(|a, b| a.1.total_cmp(&b.1)).expect("at least one run")
}

/// [`time`] in a pool of `threads`.
pub fn time_on<T: Send>(threads: usize, runs: usize, work: impl FnMut() -> T + Send) -> (T, f64) {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
        .install(|| time(runs, work))
}

/// Reports how much faster `work` is on two threads than on one, beside the most that the machine
/// can give: the gain from running two independent copies at once.
pub fn two_cores<T: Send + PartialEq>(
    measure: &str,
    target: f64,
    runs: usize,
    work: impl Fn() -> T + Sync,
) {
    let [mut one, mut two, mut twice] = [f64::MAX; 3];
    for _ in 0..runs {
        let [alone, shared] = [1, 2].map(|threads| time_on(threads, 2, &work));
        assert!(alone.0 == shared.0, "{measure}: threads changed the result");
        let copies = std::thread::scope(|scope| {
            [(); 2]
                .map(|()| scope.spawn(|| time_on(1, 2, &work).1))
                .map(|copy| copy.join().unwrap())
        });
        (one, two, twice) =
            (one.min(alone.1), two.min(shared.1), twice.min(copies[0].max(copies[1])));
    }
    let from = format!(
        "{} against {}; two independent copies gain {}",
        seconds(two),
        seconds(one),
        figure(2.0 * one / twice)
    );
    row(format!("{measure}: gain on two cores"), Target::AtLeast(target), one / two, from);
}

/// Runs a peer on what `input` writes, and reads the JSON that it prints.
pub fn peer(command: &[&str], input: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Value {
    let mut file = std::io::BufWriter::new(tempfile::tempfile().unwrap());
    input(&mut file).unwrap();
    let mut file = file.into_inner().unwrap();
    file.rewind().unwrap();
    let output =
        Command::new(command[0]).args(&command[1..]).stdin(file).stderr(Stdio::inherit()).output();
    serde_json::from_slice(&output.expect("run this through `make peers`").stdout).unwrap()
}

/// The result of `work` and the process's peak resident gigabytes while it ran (Linux only).
pub fn peak_memory<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let reset = std::fs::write("/proc/self/clear_refs", "5");
    let result = work();
    let peak = reset.ok().and(cmpopt_study::peak_bytes());
    (result, peak.map_or(f64::NAN, |bytes| bytes as f64 / 1e9))
}

/// The instance that `spec` generates.
pub fn generated(spec: &str) -> Recipe<'_> {
    Recipe { generator: spec, ..Recipe::default() }
}

/// A solve that its problem's reference has confirmed.
pub struct Checked<P: Studied> {
    pub problem: P,
    pub truth: P::Truth,
    pub found: Solved<P::Solution>,
    pub seconds: f64,
}

/// Solves by the recipe's method, or else by the default one.
pub fn solve<P: Studied>(recipe: Recipe<'_>) -> Checked<P> {
    let default = P::methods().remove(0);
    let method = if recipe.method.is_empty() { &default } else { recipe.method };
    let recipe = Recipe { method, ..recipe };
    let (problem, truth) = P::make(&recipe).unwrap();
    let judge = || Batched::optional(truth.judge(), recipe.batch);
    let (found, seconds) = time(1, || problem.solve(judge()).unwrap());
    problem.verify(&truth, &found).unwrap();
    Checked { problem, truth, found, seconds }
}
