//! Whole solves, on the cells of `profiles/smoke.toml` or of the profile that `PROFILE` names.
#![allow(missing_docs)]

use std::path::Path;

use cmpopt_benches as _;
use cmpopt_study::{Profile, Workload};
use criterion::{Criterion, criterion_group, criterion_main};

fn cells(c: &mut Criterion) {
    let name = std::env::var("PROFILE").unwrap_or_else(|_| "profiles/smoke.toml".into());
    let profile =
        Profile::open(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)).unwrap();
    let first_seed = profile.cells().next().unwrap().seed;
    for cell in profile.cells().filter(|cell| cell.seed == first_seed) {
        // The instance is made and its answer checked only if the benchmark is selected.
        let mut checked = None;
        c.benchmark_group(cell.problem.to_string()).sample_size(10).bench_function(
            format!("{}/{}", cell.method, cell.instance),
            |b| {
                let workload = checked.get_or_insert_with(|| {
                    let workload = Workload::new(cell, profile.folder()).unwrap();
                    workload.check(&workload.solve().unwrap().1).unwrap();
                    workload
                });
                b.iter(|| workload.solve().unwrap());
            },
        );
    }
}

criterion_group!(solvers, cells);
criterion_main!(solvers);
