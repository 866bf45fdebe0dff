//! The public files. docs/data.md says where each comes from.

use std::path::{Path, PathBuf};

use cmpopt::instances::Text;
use cmpopt_problems::study::Recipe;

/// Each simple graph, with the k of each k-core that is measured too.
pub const GRAPHS: &[(&str, &[usize])] = &[
    ("graphs/facebook_combined.txt.gz", &[20, 50, 70]),
    ("graphs/ca-GrQc.txt.gz", &[9, 13, 20]),
    ("graphs/ca-HepPh.txt.gz", &[15, 25, 31]),
    ("graphs/email-Eu-core.txt", &[20]),
    ("graphs/wiki-Vote.txt.gz", &[30]),
    ("graphs/email-Enron.txt.gz", &[7, 8]),
    ("graphs/C250.9.clq.gz", &[]),
    ("graphs/C500.9.clq.gz", &[]),
    ("graphs/miles1500.col", &[]),
    ("graphs/games120.col", &[]),
    ("graphs/astro-ph.graph.gz", &[20, 35, 42]),
    ("graphs/4elt.graph.gz", &[]),
    ("graphs/bcspwr10.mtx", &[]),
    ("graphs/can_1072.mtx", &[]),
];
pub const WEIGHTED_GRAPHS: &[&str] =
    &["graphs/lesmis.graph", "graphs/494_bus.mtx", "graphs/1138_bus.mtx"];
pub const ROADS: &[&str] = &["paths/rome99.gr", "paths/DE.gr.gz"];
pub const ASSIGNMENTS: &[&str] = &["assignment/assign100.txt", "assignment/assign500.txt.gz"];
/// Each table, with its numeric columns.
pub const TABLES: &[(&str, &[&str])] = &[
    (
        "choices/mpg.csv",
        &["mpg", "cylinders", "displacement", "horsepower", "weight", "acceleration", "model_year"],
    ),
    ("choices/diamonds.csv.gz", &["carat", "depth", "table", "price", "x", "y", "z"]),
];
pub const MATRICES: &[&str] = &[
    "matrices/cis.mk5-5.b3.600x600.sms.gz",
    "matrices/cis.mk9.b3.945x1260.sms.gz",
    "matrices/bibd_12_5_66x792.sms",
    "matrices/30_30_27.sms",
    "matrices/fib25.sms",
];

/// Where `file` is. One that is absent gets a row that says so.
pub fn locate(file: &str) -> Option<PathBuf> {
    let path = Path::new("../shared/data").join(file);
    if !path.exists() {
        println!("| {file} | | **skipped** | it is not in ../shared/data |");
        return None;
    }
    Some(path)
}

pub fn open(file: &str) -> Option<Text> {
    locate(file).map(|path| Text::open(path).unwrap())
}

pub fn recipe(file: &str) -> Option<Recipe<'static>> {
    locate(file).map(|path| Recipe { file: Some(path), ..Recipe::default() })
}
