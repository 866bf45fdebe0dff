//! The contents of `races.toml`, which explains them.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::Outcome;

#[derive(Deserialize)]
pub struct Table {
    pub engines: BTreeMap<String, Engine>,
    pub groups: Vec<Group>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Engine {
    pub command: String,
    pub version: Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    pub name: String,
    pub title: String,
    pub task: String,
    pub peers: Vec<String>,
    pub turns: usize,
    pub runs: usize,
    pub workloads: Vec<Workload>,
}

#[derive(Deserialize)]
pub struct Workload {
    pub name: String,
    pub input: String,
    pub answer: String,
}

impl Table {
    pub fn read() -> Outcome<Self> {
        Ok(toml::from_str(include_str!("../races.toml"))?)
    }
}
