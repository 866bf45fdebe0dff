//! The graph, and the groups that a certificate's merges make of its vertices.

use std::ops::Range;

use super::super::proof::Proof;
use super::check::{Check, require};

/// Each vertex has a *place*, in an order in which every group is a range.
pub(super) struct Graph {
    /// For each place, those of its neighbours. Without these, any two vertices may have an edge.
    pub rows: Option<Vec<Vec<usize>>>,
    /// The group that each group is merged into.
    pub parents: Vec<Option<u32>>,
    pub ranges: Vec<Range<usize>>,
    pub vertices: usize,
}

impl Graph {
    /// Also checks that every group which the `proof` names exists, and is merged at most once.
    pub fn new(vertices: usize, edges: Option<&[[u32; 2]]>, proof: &Proof) -> Check<Self> {
        let mut parents = vec![None; vertices];
        let mut sizes = vec![1; vertices];
        for merge in proof.rounds.iter().flat_map(|round| &round.merges) {
            let group = parents.len() as u32;
            require(merge.parts.len() > 1, || format!("group {group} has under two parts"))?;
            for &part in &merge.parts {
                let is_free =
                    parents.get_mut(part as usize).is_some_and(|it| it.replace(group).is_none());
                require(is_free, || format!("group {part} cannot be a part of group {group}"))?;
            }
            parents.push(None);
            sizes.push(merge.parts.iter().map(|&part| sizes[part as usize]).sum());
        }
        require(named_groups(proof).all(|&group| (group as usize) < parents.len()), || {
            "it names a group that no merge makes".into()
        })?;

        // A group comes after its parts, so going backward each finds its parent placed.
        let mut ranges = vec![0..0; parents.len()];
        let mut filled = vec![0; parents.len() + 1];
        for group in (0..parents.len()).rev() {
            let next = &mut filled[parents[group].map_or(parents.len(), |parent| parent as usize)];
            ranges[group] = *next..*next + sizes[group];
            *next += sizes[group];
            filled[group] = ranges[group].start;
        }
        let rows = edges.map(|edges| rows(&ranges[..vertices], edges)).transpose()?;
        Ok(Self { rows, parents, ranges, vertices })
    }

    /// For each place, whether it is in an odd number of the groups of `side`.
    pub fn inside(&self, side: &[u32]) -> Vec<bool> {
        let mut changes = vec![false; self.vertices + 1];
        for range in side.iter().map(|&group| &self.ranges[group as usize]) {
            changes[range.start] ^= true;
            changes[range.end] ^= true;
        }
        let mut is_inside = false;
        let follow = |&changes: &bool| {
            is_inside ^= changes;
            is_inside
        };
        changes[..self.vertices].iter().map(follow).collect()
    }
}

fn named_groups(proof: &Proof) -> impl Iterator<Item = &u32> {
    let of_scales = proof.scales.iter().flat_map(|scale| {
        let on_pans = scale.answers.iter().flatten().flat_map(|pan| pan.iter().skip(1));
        let ends = scale.bounds.iter().flat_map(|bound| &bound.0);
        on_pans.chain(ends).chain(scale.coins.iter().flatten()).chain(&scale.ceiling.cut)
    });
    proof.answers.iter().flatten().flatten().chain(&proof.cut).chain(of_scales)
}

fn rows(of_vertices: &[Range<usize>], edges: &[[u32; 2]]) -> Check<Vec<Vec<usize>>> {
    let place = |vertex: u32| match of_vertices.get(vertex as usize) {
        Some(range) => Ok(range.start),
        None => Err(format!("the graph has no vertex {vertex}")),
    };
    let mut rows = vec![Vec::new(); of_vertices.len()];
    for &[u, v] in edges {
        let [u, v] = [place(u)?, place(v)?];
        rows[u].push(v);
        rows[v].push(u);
    }
    Ok(rows)
}
