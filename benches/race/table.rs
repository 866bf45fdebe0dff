//! The contents of `races.toml`, which explains them.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::Outcome;

#[derive(Deserialize)]
pub struct Table {
    pub engines: BTreeMap<String, Engine>,
    pub groups: Vec<Group>,
    /// Groups whose peers are cmpopt's own other ways in.
    pub ways: Vec<Group>,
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
    #[serde(default)]
    pub workloads: Vec<Workload>,
    /// The group whose workloads it shares.
    like: Option<String>,
}

#[derive(Clone, Deserialize)]
pub struct Workload {
    pub name: String,
    pub input: String,
    pub answer: String,
}

impl Table {
    pub fn read() -> Outcome<Self> {
        let mut table: Self = toml::from_str(include_str!("../races.toml"))?;
        for way in &mut table.ways {
            let like = table.groups.iter().find(|group| Some(&group.name) == way.like.as_ref());
            way.workloads.clone_from(&like.ok_or("a way in is like no group")?.workloads);
        }
        Ok(table)
    }

    pub fn all_groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.iter().chain(&self.ways)
    }
}
