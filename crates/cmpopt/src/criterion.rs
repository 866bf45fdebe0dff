//! A criterion measurement of comparisons, or of rounds, in place of time.
//!
//! ```no_run
//! use cmpopt::criterion::Counter;
//!
//! # fn comparisons_of_my_solver() -> u64 { 0 }
//! let mut counter = Counter::from_arguments("comparisons");
//! counter.report("mincut", "mine", || comparisons_of_my_solver() as f64);
//! ```
//!
//! `benches/count.rs` in this crate's folder is a whole benchmark.

use std::time::Duration;

use criterion::measurement::{Measurement, ValueFormatter};
use criterion::{Criterion, SamplingMode, Throughput};

/// Criterion plans its samples by the clock, so each stands still for this long.
const PAUSE: Duration = Duration::from_micros(200);

/// Counts in the unit that it names.
struct Count(&'static str);

/// Reports exact counts, so that any change against a baseline is marked.
pub struct Counter {
    unit: &'static str,
    criterion: Criterion<Count>,
}

impl Counter {
    /// Counts in `unit`, which starts each benchmark's name. It heeds criterion's flags, such as `--baseline`.
    pub fn from_arguments(unit: &'static str) -> Self {
        let criterion = Criterion::default().with_measurement(Count(unit)).nresamples(1001);
        Self { unit, criterion: criterion.configure_from_args() }
    }

    /// Reports what `count` gives, unless the benchmark is filtered out. It is called for each sample.
    /// A solver's count is the same in every run, so `count` may give that of an earlier one.
    pub fn report(&mut self, group: &str, name: &str, count: impl Fn() -> f64) {
        let mut group = self.criterion.benchmark_group(format!("{}/{group}", self.unit));
        group.sampling_mode(SamplingMode::Flat).sample_size(10).noise_threshold(1e-9);
        group.warm_up_time(PAUSE).measurement_time(100 * PAUSE);
        group.bench_function(name, |bencher| {
            let count = count();
            bencher.iter_custom(|iterations| {
                std::thread::sleep(PAUSE * iterations as u32);
                count * iterations as f64
            });
        });
    }
}

impl Measurement for Count {
    type Intermediate = ();
    type Value = f64;

    fn start(&self) {}

    fn end(&self, (): ()) -> f64 {
        unreachable!("counts come through iter_custom")
    }

    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    fn zero(&self) -> f64 {
        0.0
    }

    fn to_f64(&self, count: &f64) -> f64 {
        *count
    }

    fn formatter(&self) -> &dyn ValueFormatter {
        self
    }
}

impl ValueFormatter for Count {
    fn format_value(&self, count: f64) -> String {
        format!("{} {}", (count * 100.0).round() / 100.0, self.0)
    }

    fn scale_values(&self, _: f64, _: &mut [f64]) -> &'static str {
        self.0
    }

    fn scale_throughputs(&self, _: f64, _: &Throughput, _: &mut [f64]) -> &'static str {
        self.0
    }

    fn scale_for_machines(&self, _: &mut [f64]) -> &'static str {
        self.0
    }
}
