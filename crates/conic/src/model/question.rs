//! Which pair to ask about.

use cmpopt_kernels::dense::{dot, squared_distance};
use fastrand::Rng;

/// How many pairs are proposed, in case the first are implied already.
const PROPOSALS: usize = 12;
/// How many of the rivals likeliest to win a question is aimed at.
const TARGETS: usize = 4;

/// A point as the model sees it, relative to the front-runner.
pub struct View {
    /// The caller's number for it.
    pub point: u32,
    /// How much more it is expected to cost.
    pub gap: f64,
    /// The uncertainty of that, as a vector.
    pub white: Vec<f64>,
}

/// The pairs of `pool` whose answer is most in doubt while it says most about whether the `rivals`
/// beat the front-runner, best first.
#[inline(always)]
pub fn rank_pairs(pool: Vec<View>, rivals: Vec<View>) -> Vec<[u32; 2]> {
    let mut targets: Vec<(f64, Vec<f64>)> = Vec::new();
    for View { gap, white, .. } in rivals {
        let deviation = dot(&white, &white).sqrt();
        if deviation.is_normal() && gap.is_finite() {
            targets.push((gap / deviation, white.iter().map(|entry| entry / deviation).collect()));
        }
    }
    targets.sort_by(|a, b| a.0.total_cmp(&b.0));
    targets.truncate(TARGETS);
    let bearing = |view: &View| {
        std::array::from_fn(|at| targets.get(at).map_or(0.0, |target| dot(&view.white, &target.1)))
    };
    let bearings: Vec<[f64; TARGETS]> = pool.iter().map(bearing).collect();

    let mut best: Vec<(f64, [u32; 2])> = Vec::new();
    for (i, a) in pool.iter().enumerate() {
        for (j, b) in pool[..i].iter().enumerate() {
            let variance = squared_distance(&a.white, &b.white);
            let spread = squared_distance(&bearings[i], &bearings[j]);
            let gap = (a.gap - b.gap) * (a.gap - b.gap);
            // e^x is at least 1 + x, which rules out most pairs without a division or a power.
            let bar = best.get(PROPOSALS - 1).map_or(0.0, |last| last.0);
            if spread > bar * (variance + gap / 2.0) && gap < 9.0 * variance && variance > 1e-24 {
                let worth = spread / variance * libm::exp(-gap / variance / 2.0);
                best.insert(
                    best.partition_point(|other| other.0 >= worth),
                    (worth, [b.point, a.point]),
                );
                best.truncate(PROPOSALS);
            }
        }
    }
    best.into_iter().map(|(_, pair)| pair).collect()
}

/// Up to `count` different pairs for one batch, each of the winners of `pool` under two draws from the
/// model. Such pairs cut the likely weights in all directions, where the best-ranked ones are alike.
pub fn random_pairs(pool: &[View], count: usize, rng: &mut Rng) -> Vec<[u32; 2]> {
    let dimension = pool.first().map_or(0, |view| view.white.len());
    let mut draw_winner = || {
        // Near enough to normal, with a variance of 1.
        let mut normal = |_| 2.0 * (rng.f64() + rng.f64() + rng.f64()) - 3.0;
        let draw: Vec<f64> = (0..dimension).map(&mut normal).collect();
        let costs = pool
            .iter()
            .map(|view| ((view.gap + dot(&view.white, &draw)).min(f64::MAX), view.point));
        costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
    };
    let mut pairs = Vec::new();
    for _ in 0..4 * count {
        let (Some(a), Some(b)) = (draw_winner(), draw_winner()) else { break };
        let pair = [a.min(b), a.max(b)];
        if a != b && pairs.len() < count && !pairs.contains(&pair) {
            pairs.push(pair);
        }
    }
    pairs
}

/// Adds `more` pairs to a batch of at most `width`, those that are new and `is_open`.
pub fn fill_batch<T: Copy + PartialEq>(
    batch: &mut Vec<[T; 2]>,
    width: usize,
    more: impl IntoIterator<Item = [T; 2]>,
    is_open: impl Fn(&[T; 2]) -> bool,
) {
    for [a, b] in more {
        if batch.len() >= width {
            return;
        }
        if !batch.contains(&[a, b]) && !batch.contains(&[b, a]) && is_open(&[a, b]) {
            batch.push([a, b]);
        }
    }
}
