//! The workloads that the criterion suites and the races share.
//!
//! Each is named by a few words, such as `graphs/4elt.graph.gz shuffled`. A word with a slash is a
//! file of the public data, which docs/data.md lists. Numbers that are drawn come from fixed seeds.

pub mod graphs;
pub mod matrices;
pub mod rows;
pub mod tables;
pub mod weights;

use std::fmt::Debug;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use cmpopt::instances::Text;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The top of the checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("a member of the workspace")
}

/// Where a file of the public data belongs.
pub fn public(file: &str) -> PathBuf {
    root().join("../shared/data").join(file)
}

/// Whether `workload` is generated, or else its file is there.
pub fn is_available(workload: &str) -> bool {
    words(workload).iter().all(|word| !word.contains('/') || public(word).exists())
}

fn open(file: &str) -> Text {
    Text::open(public(file)).expect("a file of the public data")
}

fn words(workload: &str) -> Vec<&str> {
    workload.split_whitespace().collect()
}

fn number<T: FromStr<Err: Debug>>(word: &str) -> T {
    word.parse().expect("a number in a workload's name")
}

fn seeded() -> fastrand::Rng {
    fastrand::Rng::with_seed(0)
}
