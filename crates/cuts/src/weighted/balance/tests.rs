//! Certificates that have been tampered with, and whose checksums cannot give them away.

use std::collections::BTreeSet;

use cmpopt_core::from_fn;
use fastrand::Rng;

use super::proof::Proof;
use super::{BalanceOptions, CutBound, CutCertificate, by_balance_into};

const SIDE: u32 = 6;
const VERTICES: usize = (SIDE * SIDE) as usize;

/// A torus with nearly equal weights but for one vertex that hangs on it, which takes every kind of step to prove.
fn proved(is_hidden: bool) -> (Vec<[u32; 2]>, CutCertificate) {
    let right = |vertex: u32| vertex / SIDE * SIDE + (vertex + 1) % SIDE;
    let down = |vertex: u32| (vertex + SIDE) % (SIDE * SIDE);
    let edges = Vec::from_iter((0..SIDE * SIDE).flat_map(|it| [[it, right(it)], [it, down(it)]]));
    let mut rng = Rng::with_seed(0);
    let mut weights = Vec::from_iter(edges.iter().map(|_| rng.u32(400..600)));
    weights[0] = 5000;
    let cut = |side: &[u32]| -> u32 {
        let is_cut = |[u, v]: &[u32; 2]| side.contains(u) != side.contains(v);
        edges.iter().zip(&weights).filter(|(edge, _)| is_cut(edge)).map(|(_, weight)| weight).sum()
    };
    let judge = from_fn(|a, b| cut(a).cmp(&cut(b)));
    let mut bound = CutBound::default();
    let told = (!is_hidden).then_some(&edges[..]);
    by_balance_into(VERTICES, told, judge, &BalanceOptions::default().certify(true), &mut bound)
        .unwrap();
    let certificate = *bound.certificate.unwrap();
    assert_eq!(certificate.verify(VERTICES, &edges).unwrap().ratio, 1.0);
    let proof = &certificate.proof;
    assert!(!proof.scales[0].bounds.is_empty() && !proof.rounds[0].merges[0].answers.is_empty());
    (edges, certificate)
}

/// An answer reversed, and one that says nothing and keeps the others in their places.
fn spoilt<T: Clone>([lighter, heavier]: [T; 2]) -> [[T; 2]; 2] {
    [[heavier, lighter.clone()], [lighter.clone(), lighter]]
}

#[test]
fn a_comparison_that_is_reversed_or_removed_is_missed() {
    for is_hidden in [false, true] {
        let (edges, whole) = proved(is_hidden);
        let proof = &whole.proof;
        let dominance =
            proof.rounds.iter().flat_map(|round| &round.merges).flat_map(|it| &it.answers);
        let halves = proof.rounds.iter().flat_map(|round| &round.halves);
        let defeats =
            |at: usize| proof.answers.iter().filter(|it| it[1] == proof.answers[at][1]).count();
        let first_knock_out = (0..VERTICES - 1).filter(|&at| defeats(at) == 1);
        for position in dominance.chain(halves).copied().chain(first_knock_out) {
            for changed in spoilt(proof.answers[position].clone()) {
                let mut tampered = whole.clone();
                tampered.proof.answers[position] = changed;
                assert!(tampered.verify(VERTICES, &edges).is_err(), "answer {position}");
            }
        }
    }
}

#[test]
fn a_weighing_that_is_reversed_or_removed_is_missed() {
    for is_hidden in [false, true] {
        let (edges, whole) = proved(is_hidden);
        let scale = &whole.proof.scales[0];
        let sums = scale.unknowns.iter().flat_map(|unknown| unknown.sums.iter().flatten());
        // The perturbation of the linear programs leaves some tiny multipliers, which decide nothing.
        let sums = sums.filter(|(_, multiplier)| *multiplier > 1 << 10).map(|term| term.0);
        // What is said of coins alone, their ranges may say as well.
        let is_of_coins = |&at: &usize| {
            let mut groups = scale.answers[at].iter().flat_map(|pan| &pan[1..]);
            groups.all(|&group| scale.coins.iter().any(|coin| coin.contains(&group)))
        };
        let weighings = scale.bounds.iter().flat_map(|bound| &bound.2).map(|&at| at as usize);
        let needed = BTreeSet::from_iter(weighings.filter(|at| !is_of_coins(at)).chain(sums));
        assert!(needed.len() > 60);
        for position in needed {
            for changed in spoilt(scale.answers[position].clone()) {
                let mut tampered = whole.clone();
                tampered.proof.scales[0].answers[position] = changed;
                assert!(tampered.verify(VERTICES, &edges).is_err(), "answer {position}");
            }
        }
    }
}

#[test]
fn claims_beyond_the_answers_are_refused() {
    let changes: [fn(&mut Proof); 9] = [
        |it| it.cut[0] ^= 1,
        |it| it.scales[0].bounds[0].1 *= 2,
        |it| it.scales[0].bounds.extend_from_within(..1),
        |it| it.scales[0].bounds.clear(),
        |it| it.scales[0].unknowns[0].range[0] += 1,
        |it| it.scales[0].ceiling.most /= 2,
        |it| it.scales[0].coins[0] = it.scales[0].coins[1].clone(),
        |it| it.scales.clear(),
        |it| it.rounds.iter_mut().for_each(|round| round.scale = None),
    ];
    for (edges, whole) in [false, true].map(proved) {
        for (number, change) in changes.into_iter().enumerate() {
            let mut tampered = whole.clone();
            change(&mut tampered.proof);
            assert!(tampered.verify(VERTICES, &edges).is_err(), "change {number}");
        }
        assert!(whole.verify(VERTICES + 1, &edges).is_err());
    }
}

#[test]
fn a_proof_from_known_edges_holds_for_no_others() {
    let (edges, mut whole) = proved(false);
    let more_edges =
        Vec::from_iter(edges.iter().copied().chain((2..20).map(|end| [end, 37 - end])));
    assert!(whole.verify(VERTICES, &more_edges).is_err());
    whole.proof.edges_hidden = true;
    assert!(whole.verify_hidden().is_err());
}

#[test]
fn with_hidden_edges_a_light_vertex_needs_its_half() {
    let (_, mut whole) = proved(true);
    whole.proof.rounds.iter_mut().for_each(|round| round.halves.clear());
    assert!(whole.verify_hidden().unwrap_err().to_string().contains("too little flow"));
    whole.vertices = usize::MAX;
    assert!(whole.verify_hidden().unwrap_err().to_string().contains("too few answers"));
}

#[cfg(feature = "json")]
#[test]
fn any_numbers_in_a_file_give_a_verdict() {
    for (edges, whole) in [false, true].map(proved) {
        assert_changed_digits_give_verdicts(edges, whole);
    }
}

#[cfg(feature = "json")]
fn assert_changed_digits_give_verdicts(edges: Vec<[u32; 2]>, whole: CutCertificate) {
    let text = serde_json::to_string(&whole).unwrap();
    let digits = Vec::from_iter(text.match_indices(|c: char| c.is_ascii_digit()).map(|(at, _)| at));
    let mut rng = Rng::with_seed(0);
    let mut refused = 0;
    for _ in 0..500 {
        let mut changed = text.clone();
        let at = digits[rng.usize(..digits.len())];
        changed.replace_range(
            at..=at,
            ["0", "7", "99", "4294967295", "18446744073709551615"][rng.usize(..5)],
        );
        let Ok(read) = serde_json::from_str::<CutCertificate>(&changed) else { continue };
        match read.verify(VERTICES, &edges) {
            Ok(proved) => assert_eq!(proved.side, whole.verify(VERTICES, &edges).unwrap().side),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > 100);
}
