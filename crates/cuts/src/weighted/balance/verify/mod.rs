//! The check of a certificate. It shares no code with the search, and computes in integers alone.
//!
//! Every answer is an inequality in the edges' weights. [`weights`] adds those up into bounds, and [`network`] sends
//! flows through the bounds. This file follows the merges, none of which may lose a cut that beats the proved one.

mod check;
mod graph;
mod network;
mod weights;

use std::collections::{HashMap, HashSet};

use cmpopt_cancel::checkpoint;

use super::proof::{Merge, Proof, ProvedCut};
use check::{Check, answer, require};
use graph::Graph;
use network::Network;

pub(super) fn verify(proof: &Proof, vertices: usize, edges: &[[u32; 2]]) -> Check<ProvedCut> {
    let graph = Graph::new(vertices, edges, proof)?;
    let inside = Vec::from_iter((0..vertices as u32).map(|vertex| graph.has(&proof.cut, vertex)));
    let size = inside.iter().filter(|&&is_inside| is_inside).count();
    require(0 < size && size < vertices, || "its cut has an empty side".into())?;
    let is_smaller = 2 * size <= vertices;
    let side = (0..vertices as u32).filter(|&it| inside[it as usize] == is_smaller).collect();
    if edges.iter().all(|[u, v]| inside[*u as usize] == inside[*v as usize]) {
        return Ok(ProvedCut { side, ratio: 1.0 });
    }

    let beaten = beaten_sides(proof);
    let bounds = weights::check(proof, &graph)?;
    let is_capped = proof.ceiling.as_ref().is_none_or(|it| beaten.contains(&it.cut[..]));
    require(is_capped, || "no answers show that the ceiling holds for its cut".into())?;
    let ceiling = proof.ceiling.as_ref().map_or(1, |ceiling| ceiling.most);

    let mut groups = vertices;
    for round in &proof.rounds {
        let mut network = None;
        for merge in round {
            checkpoint();
            let why = |fault: &str| {
                format!("in the merge that starts with group {}, {fault}", merge.parts[0])
            };
            let is_beaten = |&part: &u32| (part as usize) < groups && beaten.contains(&[part][..]);
            require(merge.parts.iter().all(is_beaten), || {
                why("a part may be lighter than the cut")
            })?;
            if merge.answers.is_empty() {
                let network = network.get_or_insert_with(|| Network::new(&graph, groups, bounds));
                require(network.holds_together(&merge.parts, ceiling), || {
                    why("the bounds carry too little flow")
                })?;
            } else {
                require(is_dominated(proof, merge)?, || why("an answer shows no dominant edge"))?;
            }
        }
        groups += round.len();
    }
    let is_known = |side: &[u32]| beaten.contains(side);
    let is_covered =
        Network::new(&graph, groups, bounds).all_below(proof.floor.min(ceiling), &is_known);
    require(is_covered, || {
        "the answers leave weights under which another cut may be lighter".into()
    })?;
    let ratio = match proof.floor {
        floor if floor >= ceiling => 1.0,
        0 => return Err("it proves no ratio".into()),
        floor => (ceiling as f64 / floor as f64).next_up(),
    };
    Ok(ProvedCut { side, ratio })
}

/// The sides that a chain of answers shows to be no lighter than the proof's cut.
fn beaten_sides(proof: &Proof) -> HashSet<&[u32]> {
    let mut heavier_than = HashMap::<&[u32], Vec<&[u32]>>::new();
    for [lighter, heavier] in &proof.answers {
        heavier_than.entry(lighter).or_default().push(heavier);
    }
    let mut beaten = HashSet::new();
    let mut stack = vec![&proof.cut[..]];
    while let Some(side) = stack.pop() {
        beaten.insert(side);
        stack.extend(heavier_than.remove(side).unwrap_or_default());
    }
    beaten
}

/// Whether each later part makes some earlier one no heavier by joining it.
fn is_dominated(proof: &Proof, merge: &Merge) -> Check<bool> {
    let mut earlier = HashSet::from([merge.parts[0]]);
    for (&part, &position) in merge.parts[1..].iter().zip(&merge.answers) {
        let [with, without] = answer(proof, position)?;
        let &[end] = &without[..] else { return Ok(false) };
        if !earlier.contains(&end) || with[..] != [part.min(end), part.max(end)] {
            return Ok(false);
        }
        earlier.insert(part);
    }
    Ok(merge.answers.len() + 1 == merge.parts.len())
}
