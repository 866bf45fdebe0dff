//! What every benchmark does: one checked run, then the timed ones, in a pool of its own.
//!
//! Inputs are `LazyLock`s. The checked run builds them, and a benchmark that is filtered out builds nothing.

use std::hint::black_box;
use std::sync::{LazyLock, OnceLock};
use std::time::Duration;

use cmpopt::criterion::Counter;
use criterion::{Criterion, SamplingMode, Throughput};
use rayon::{ThreadPool, ThreadPoolBuilder};

/// The batch width at which rounds are counted.
const WIDTH: usize = 64;

pub struct Suite {
    time: Criterion,
    comparisons: Counter,
    rounds: Counter,
}

impl Suite {
    pub fn from_arguments() -> Self {
        // Brief, so that all suites end within ten minutes. Criterion's flags override these.
        let time = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_millis(800))
            .nresamples(10_000);
        Self {
            time: time.configure_from_args(),
            comparisons: Counter::from_arguments("comparisons"),
            rounds: Counter::from_arguments("rounds"),
        }
    }

    /// A benchmark on one thread. Its throughput is in so many `elements`.
    pub fn case<'s>(&'s mut self, group: &'s str, name: &str, elements: usize) -> Case<'s> {
        Case { suite: self, group, name: name.into(), elements, threads: 1 }
    }
}

/// One thread, and all that the machine has.
pub fn thread_counts() -> Vec<usize> {
    let mut counts = vec![1, std::thread::available_parallelism().map_or(1, usize::from)];
    counts.dedup();
    counts
}

/// Whether a workload's file is there. If not, it says so.
pub fn is_present(workload: &str) -> bool {
    let is_present = cmpopt_benches::is_available(workload);
    if !is_present {
        eprintln!("Skipping {workload}: the file is missing (see docs/data.md)");
    }
    is_present
}

pub struct Case<'s> {
    suite: &'s mut Suite,
    group: &'s str,
    name: String,
    elements: usize,
    threads: usize,
}

impl Case<'_> {
    pub fn threads(self, threads: usize) -> Self {
        Self { name: format!("{}/threads={threads}", self.name), threads, ..self }
    }

    /// Times `run`, once `check` has passed its result.
    pub fn time<T>(mut self, run: impl Fn() -> T + Sync, check: impl Fn(T) + Sync) {
        let checked = OnceLock::new();
        self.measure(&|| *checked.get_or_init(|| check(run())), &|| drop(black_box(run())));
    }

    /// Times a solver, and reports the comparisons that `check` gives.
    pub fn solve<T>(mut self, run: impl Fn() -> T + Sync, check: impl Fn(T) -> u64 + Sync) {
        let comparisons = LazyLock::new(|| check(run()));
        self.measure(&|| _ = *comparisons, &|| drop(black_box(run())));
        self.suite.comparisons.report(self.group, &self.name, || *comparisons as f64);
    }

    /// Reports the mean comparisons of a checked run with each of `elements` seeds, and no time.
    pub fn mean_comparisons(self, run: impl Fn(u64) -> u64) {
        let total = LazyLock::new(|| (0..self.elements as u64).map(run).sum::<u64>());
        let mean = || *total as f64 / self.elements as f64;
        self.suite.comparisons.report(self.group, &self.name, mean);
    }

    /// Reports the comparisons and the rounds of a checked run with a wide judge, and no time.
    pub fn batches(self, run: impl Fn(usize) -> [u64; 2]) {
        let counts = LazyLock::new(|| run(WIDTH));
        let name = format!("{}/width={WIDTH}", self.name);
        self.suite.comparisons.report(self.group, &name, || counts[0] as f64);
        self.suite.rounds.report(self.group, &name, || counts[1] as f64);
    }

    fn measure(&mut self, check: &(dyn Fn() + Sync), run: &(dyn Fn() + Sync)) {
        let pool: LazyLock<ThreadPool, _> =
            LazyLock::new(|| ThreadPoolBuilder::new().num_threads(self.threads).build().unwrap());
        let mut group = self.suite.time.benchmark_group(self.group);
        group.sampling_mode(SamplingMode::Flat);
        group.throughput(Throughput::Elements(self.elements as u64));
        group.bench_function(&self.name, |bencher| {
            pool.install(|| {
                check();
                // As a test, the checked run is the only one.
                bencher.iter(if is_test() { check } else { run });
            });
        });
    }
}

/// As criterion decides it.
fn is_test() -> bool {
    let has = |flag| std::env::args().any(|argument| argument == flag);
    has("--test") || !has("--bench")
}
