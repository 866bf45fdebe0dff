//! Which pair to ask about.

use crate::points::dot;

/// How many pairs are proposed, in case the first are implied already.
const PROPOSALS: usize = 12;
/// How many of the rivals likeliest to win a question is aimed at.
const TARGETS: usize = 4;

/// A point as the model sees it, relative to the front-runner.
pub(super) struct View {
    pub point: u32,
    /// How much more it is expected to cost.
    pub gap: f64,
    /// The uncertainty of that, as a vector.
    pub white: Vec<f64>,
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The pairs of `pool` whose answer is most in doubt while it says most about whether the `rivals`
/// beat the front-runner, best first.
pub(super) fn rank_pairs(pool: Vec<View>, rivals: Vec<View>) -> Vec<[u32; 2]> {
    let mut targets: Vec<(f64, Vec<f64>)> = Vec::new();
    for View { gap, white, .. } in rivals {
        let deviation = dot(&white, &white).sqrt();
        if deviation.is_normal() && gap.is_finite() {
            targets.push((gap / deviation, white.iter().map(|entry| entry / deviation).collect()));
        }
    }
    targets.sort_by(|a, b| a.0.total_cmp(&b.0));
    targets.truncate(TARGETS);
    let bearing =
        |view: &View| targets.iter().map(|(_, target)| dot(&view.white, target)).collect();
    let bearings: Vec<Vec<f64>> = pool.iter().map(bearing).collect();

    let mut best: Vec<(f64, [u32; 2])> = Vec::new();
    for (i, a) in pool.iter().enumerate() {
        for (j, b) in pool[..i].iter().enumerate() {
            let variance = squared_distance(&a.white, &b.white);
            let surprise = (a.gap - b.gap) * (a.gap - b.gap) / variance;
            if surprise < 9.0 && variance > 1e-24 {
                let worth = squared_distance(&bearings[i], &bearings[j]) / variance
                    * libm::exp(-surprise / 2.0);
                let place = best.partition_point(|other| other.0 >= worth);
                if place < PROPOSALS && worth > 0.0 {
                    best.insert(place, (worth, [b.point, a.point]));
                    best.truncate(PROPOSALS);
                }
            }
        }
    }
    best.into_iter().map(|(_, pair)| pair).collect()
}
