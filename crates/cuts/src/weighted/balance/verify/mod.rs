//! The check of a certificate. It shares no code with the search, and computes in integers alone.
//!
//! Every answer is an inequality in the edges' weights. [`weights`] adds those up into bounds, and [`network`] sends
//! flows through the bounds. This file follows the merges, none of which may lose a cut that beats the proved one.

mod atoms;
mod check;
mod graph;
mod network;
mod weights;

use std::collections::{HashMap, HashSet};

use cmpopt_cancel::checkpoint;

use super::proof::{Bound, Merge, Proof, ProvedCut, Round};
use check::{Check, answer, require};
use graph::Graph;
use network::Network;

/// Without `edges`, any two vertices may have one.
pub(super) fn verify(
    proof: &Proof,
    vertices: usize,
    edges: Option<&[[u32; 2]]>,
) -> Check<ProvedCut> {
    // Nothing else bounds the size that a file may claim.
    require(edges.is_some() || vertices <= proof.answers.len() + 2, || {
        "it has too few answers for its vertices".into()
    })?;
    let graph = Graph::new(vertices, edges, proof)?;
    let inside = graph.inside(&proof.cut);
    let is_inside = |vertex: u32| inside[graph.ranges[vertex as usize].start];
    let size = inside.iter().filter(|&&is_inside| is_inside).count();
    require(0 < size && size < vertices, || "its cut has an empty side".into())?;
    let is_smaller = 2 * size <= vertices;
    let side = (0..vertices as u32).filter(|&it| is_inside(it) == is_smaller).collect();
    if edges.is_some_and(|edges| edges.iter().all(|&[u, v]| is_inside(u) == is_inside(v))) {
        return Ok(ProvedCut { side, ratio: 1.0 });
    }

    let beaten = beaten_sides(proof);
    for scale in &proof.scales {
        weights::check(scale, &graph)?;
        require(beaten.contains(&scale.ceiling.cut[..]), || {
            "no answers show that the ceiling holds for its cut".into()
        })?;
    }
    let mut groups = vertices;
    for round in &proof.rounds {
        check_round(proof, round, &graph, groups, &beaten)?;
        groups += round.merges.len();
    }
    let (bounds, ceiling) = bounds_and_ceiling(proof, proof.floor.scale)?;
    let is_known = |side: &[u32]| beaten.contains(side);
    let is_covered =
        Network::new(&graph, groups, bounds).all_below(proof.floor.least.min(ceiling), &is_known);
    require(is_covered, || {
        "the answers leave weights under which another cut may be lighter".into()
    })?;
    let ratio = match proof.floor.least {
        floor if floor >= ceiling => 1.0,
        0 => return Err("it proves no ratio".into()),
        floor => (ceiling as f64 / floor as f64).next_up(),
    };
    Ok(ProvedCut { side, ratio })
}

fn bounds_and_ceiling(proof: &Proof, scale: Option<usize>) -> Check<(&[Bound], u64)> {
    let Some(number) = scale else { return Ok((&[], 1)) };
    let scale = proof.scales.get(number).ok_or_else(|| format!("it has no scale {number}"))?;
    Ok((&scale.bounds, scale.ceiling.most))
}

/// Checks the merges of a `round`, before which there are so many `groups`.
fn check_round(
    proof: &Proof,
    round: &Round,
    graph: &Graph,
    groups: usize,
    beaten: &HashSet<&[u32]>,
) -> Check {
    let (bounds, ceiling) = bounds_and_ceiling(proof, round.scale)?;
    let halves: Vec<_> = round.halves.iter().map(|&at| half(proof, at)).collect::<Check<_>>()?;
    let mut network = None;
    for merge in &round.merges {
        checkpoint();
        let why = |fault: &str| {
            format!("in the merge that starts with group {}, {fault}", merge.parts[0])
        };
        let is_beaten = |&part: &u32| (part as usize) < groups && beaten.contains(&[part][..]);
        require(merge.parts.iter().all(is_beaten), || why("a part may be lighter than the cut"))?;
        if merge.answers.is_empty() {
            let network = network.get_or_insert_with(|| {
                Network::new(graph, groups, bounds).with_halves(graph, &halves)
            });
            require(network.holds_together(&merge.parts, ceiling), || {
                why("the bounds carry too little flow")
            })?;
        } else {
            require(is_dominated(proof, merge)?, || why("an answer shows no dominant edge"))?;
        }
    }
    Ok(())
}

/// A group and a set that holds half of its weight, from an answer that the set is no heavier with the group.
fn half(proof: &Proof, position: usize) -> Check<(u32, &[u32])> {
    let [with, without] = answer(&proof.answers, position)?;
    let at = with.iter().zip(without).take_while(|(a, b)| a == b).count();
    let is_one_more = at < with.len() && with[at + 1..] == without[at..];
    require(is_one_more && with.is_sorted_by(|a, b| a < b), || {
        format!("answer {position} is not about one group that joins a set")
    })?;
    Ok((with[at], without))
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
        let (group, &[end]) = half(proof, position)? else { return Ok(false) };
        if group != part || !earlier.contains(&end) {
            return Ok(false);
        }
        earlier.insert(part);
    }
    Ok(merge.answers.len() + 1 == merge.parts.len())
}
