//! Version 1 of the file. Its edges are known, and it has at most one scale, which shares the list of answers.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use smallvec::{SmallVec, smallvec};

use super::super::CutCertificate;
use super::super::proof::{self, Floor, Merge, Pan, Proof, Round, Side, Unknown, Weighings};

#[derive(Serialize, Deserialize)]
pub(super) struct Certificate {
    graph: BTreeMap<String, String>,
    vertices: usize,
    cut: Vec<u32>,
    answers: Vec<[Side; 2]>,
    rounds: Vec<Vec<Merge>>,
    coins: Vec<u32>,
    unknowns: Vec<Unknown>,
    bounds: Vec<Bound>,
    ceiling: Option<Ceiling>,
    floor: u64,
}

#[derive(Serialize, Deserialize)]
struct Bound {
    ends: [u32; 2],
    answers: SmallVec<[u32; 4]>,
    least: u64,
}

#[derive(Serialize, Deserialize)]
struct Ceiling {
    cut: Vec<u32>,
    answer: Option<u32>,
    most: u64,
}

impl From<Certificate> for CutCertificate {
    fn from(old: Certificate) -> Self {
        let mut answers = old.answers;
        let mut scales = Vec::new();
        if let Some(Ceiling { cut, answer, most }) = old.ceiling {
            let mut scale = Weighings {
                coins: old.coins.iter().map(|&coin| smallvec![coin]).collect(),
                answers: Vec::new(),
                unknowns: old.unknowns,
                bounds: (old.bounds.into_iter())
                    .map(|it| proof::Bound(it.ends, it.least, it.answers))
                    .collect(),
                ceiling: proof::Ceiling { cut, answers: Vec::from_iter(answer), most },
            };
            move_weighings(&mut answers, &old.coins, &mut scale);
            scales.push(scale);
        }
        let scale = (!scales.is_empty()).then_some(0);
        let round = |merges| Round { merges, scale, halves: Vec::new() };
        let rounds = old.rounds.into_iter().map(round).collect();
        let floor = Floor { scale, least: old.floor };
        let proof = Proof { edges_hidden: false, cut: old.cut, answers, rounds, scales, floor };
        Self { graph: old.graph, labels: Vec::new(), vertices: old.vertices, proof }
    }
}

/// Moves the answers that the `scale` names into it. Version 1 listed them last.
fn move_weighings(answers: &mut Vec<[Side; 2]>, coins: &[u32], scale: &mut Weighings) {
    let terms = scale.unknowns.iter().flat_map(|unknown| unknown.sums.iter().flatten());
    let others = scale.bounds.iter().flat_map(|bound| &bound.2).chain(&scale.ceiling.answers);
    let named = terms.map(|term| term.0).chain(others.map(|&position| position as usize));
    let first = named.fold(answers.len(), usize::min);

    let pan = |side: Side| {
        let mut pan: Pan = smallvec![0];
        for group in side {
            match coins.iter().take(u32::BITS as usize).position(|&coin| coin == group) {
                Some(coin) => pan[0] ^= 1 << coin,
                None => pan.push(group),
            }
        }
        pan
    };
    scale.answers = answers.drain(first..).map(|sides| sides.map(pan)).collect();
    for term in scale.unknowns.iter_mut().flat_map(|unknown| unknown.sums.iter_mut().flatten()) {
        term.0 -= first;
    }
    let others = scale.bounds.iter_mut().flat_map(|bound| &mut bound.2);
    for position in others.chain(&mut scale.ceiling.answers) {
        *position -= first as u32;
    }
}
