//! The graph, and the groups that a certificate's merges make of its vertices.

use std::ops::Range;

use cmpopt_cancel::checkpoint;

use super::super::proof::Proof;
use super::check::{Check, require};

pub(super) struct Graph<'e> {
    pub edges: &'e [[u32; 2]],
    /// Each vertex's neighbours, with the edges to them.
    pub rows: Vec<Vec<(u32, usize)>>,
    /// The group that each group is merged into.
    pub parents: Vec<Option<u32>>,
    /// The vertices in an order in which each group is a range, each vertex's place in that, and the ranges.
    order: Vec<u32>,
    places: Vec<usize>,
    ranges: Vec<Range<usize>>,
}

impl<'e> Graph<'e> {
    /// Also checks that every group which the `proof` names exists, and is merged at most once.
    pub fn new(vertices: usize, edges: &'e [[u32; 2]], proof: &Proof) -> Check<Self> {
        let mut rows = vec![Vec::new(); vertices];
        for (edge, &[u, v]) in edges.iter().enumerate() {
            require((u.max(v) as usize) < vertices, || {
                format!("the graph has no vertex {}", u.max(v))
            })?;
            rows[u as usize].push((v, edge));
            rows[v as usize].push((u, edge));
        }
        let mut parents = vec![None; vertices];
        let mut sizes = vec![1; vertices];
        for merge in proof.rounds.iter().flatten() {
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
        let sides = proof.answers.iter().flatten().chain([&proof.cut, &proof.coins]);
        let sides = sides.chain(proof.ceiling.iter().map(|ceiling| &ceiling.cut));
        let mut named = sides.flatten().chain(proof.bounds.iter().flat_map(|bound| &bound.ends));
        require(named.all(|&group| (group as usize) < parents.len()), || {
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
        let places = Vec::from_iter(ranges[..vertices].iter().map(|range| range.start));
        let mut order = Vec::from_iter(0..vertices as u32);
        order.sort_unstable_by_key(|&vertex| places[vertex as usize]);
        Ok(Self { edges, rows, parents, order, places, ranges })
    }

    pub fn members(&self, group: u32) -> &[u32] {
        &self.order[self.ranges[group as usize].clone()]
    }

    /// Whether `vertex` is in an odd number of the groups of `side`.
    pub fn has(&self, side: &[u32], vertex: u32) -> bool {
        let place = self.places[vertex as usize];
        side.iter().filter(|&&group| self.ranges[group as usize].contains(&place)).count() % 2 == 1
    }

    /// Each edge that one of two sides cuts and the other does not, with 1 if that is the second and otherwise -1.
    pub fn difference(&self, [first, second]: [&[u32]; 2]) -> Vec<(usize, i64)> {
        let mut groups = [first, second].concat();
        groups.sort_unstable();
        let odd = groups.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1);
        let changed = Vec::from_iter(odd.map(|run| run[0]));
        let mut moved = Vec::from_iter(changed.iter().flat_map(|&it| self.members(it)).copied());
        moved.sort_unstable();
        moved.dedup();
        let mut terms = Vec::new();
        for vertex in moved.into_iter().filter(|&vertex| self.has(&changed, vertex)) {
            checkpoint();
            let is_inside = self.has(second, vertex);
            for &(other, edge) in &self.rows[vertex as usize] {
                if !self.has(&changed, other) {
                    terms.push((edge, if self.has(second, other) == is_inside { -1 } else { 1 }));
                }
            }
        }
        terms
    }

    /// The edges from one group to the vertices of another that are outside it.
    pub fn between(&self, mut ends: [u32; 2]) -> Vec<usize> {
        ends.sort_by_key(|&group| self.members(group).len());
        let steps = self.members(ends[0]).iter().flat_map(|&vertex| &self.rows[vertex as usize]);
        let across = steps
            .filter(|&&(other, _)| self.has(&ends[1..], other) && !self.has(&ends[..1], other));
        across.map(|&(_, edge)| edge).collect()
    }
}
