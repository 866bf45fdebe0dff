//! Certificates that have been tampered with, and whose checksums cannot give them away.

use cmpopt_core::from_fn;
use fastrand::Rng;

use super::{BalanceOptions, CutCertificate, by_balance};

const SIDE: u32 = 6;
const VERTICES: usize = (SIDE * SIDE) as usize;

/// A torus with nearly equal weights but for one vertex that hangs on it, which takes every kind of step to prove.
fn proved() -> (Vec<[u32; 2]>, CutCertificate) {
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
    let found =
        by_balance(VERTICES, &edges, judge, &BalanceOptions::default().certify(true)).unwrap();
    let certificate = *found.bound.certificate.unwrap();
    assert_eq!(certificate.verify(VERTICES, &edges).unwrap().ratio, 1.0);
    assert!(
        !certificate.proof.bounds.is_empty() && !certificate.proof.rounds[0][0].answers.is_empty()
    );
    (edges, certificate)
}

#[test]
fn an_answer_that_is_reversed_or_removed_is_missed() {
    let (edges, whole) = proved();
    let proof = &whole.proof;
    let sums = proof.unknowns.iter().flat_map(|unknown| unknown.sums.iter().flatten());
    // The perturbation of the linear programs leaves some tiny multipliers, which decide nothing.
    let sums = sums.filter(|(_, multiplier)| *multiplier > 1 << 10);
    let merges = proof.rounds.iter().flatten().flat_map(|merge| &merge.answers);
    // What is said of coins alone, their ranges may say as well.
    let is_of_coins =
        |&at: &usize| proof.answers[at].iter().flatten().all(|it| proof.coins.contains(it));
    let weighings =
        proof.bounds.iter().flat_map(|bound| &bound.answers).filter(|at| !is_of_coins(at));
    let cited = weighings.chain(merges).copied();
    let defeats = |side: Vec<u32>| proof.answers.iter().filter(|answer| answer[1] == side).count();
    let first_knock_out =
        (0..VERTICES - 1).filter(|&at| defeats(proof.answers[at][1].clone()) == 1);
    let mut needed = Vec::from_iter(cited.chain(sums.map(|term| term.0)).chain(first_knock_out));
    needed.sort_unstable();
    needed.dedup();
    assert!(needed.len() > 100);
    for position in needed {
        let [lighter, heavier] = proof.answers[position].clone();
        // An answer about one side twice says nothing, and keeps the others in their places.
        for changed in [[heavier, lighter.clone()], [lighter.clone(), lighter]] {
            let mut tampered = whole.clone();
            tampered.proof.answers[position] = changed;
            assert!(tampered.verify(VERTICES, &edges).is_err(), "answer {position}");
        }
    }
}

#[test]
fn claims_beyond_the_answers_are_refused() {
    let (edges, whole) = proved();
    let changes: [fn(&mut CutCertificate); 7] = [
        |it| it.proof.cut[0] ^= 1,
        |it| it.proof.bounds[0].least *= 2,
        |it| it.proof.bounds.push(it.proof.bounds[0].clone()),
        |it| it.proof.bounds.clear(),
        |it| it.proof.unknowns[0].range[0] += 1,
        |it| it.proof.ceiling.as_mut().unwrap().most /= 2,
        |it| it.proof.ceiling = None,
    ];
    for (number, change) in changes.into_iter().enumerate() {
        let mut tampered = whole.clone();
        change(&mut tampered);
        assert!(tampered.verify(VERTICES, &edges).is_err(), "change {number}");
    }
    let more_edges =
        Vec::from_iter(edges.iter().copied().chain((2..20).map(|end| [end, 37 - end])));
    assert!(whole.verify(VERTICES, &more_edges).is_err());
    assert!(whole.verify(VERTICES + 1, &edges).is_err());
}

#[cfg(feature = "json")]
#[test]
fn any_numbers_in_a_file_give_a_verdict() {
    let (edges, whole) = proved();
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
