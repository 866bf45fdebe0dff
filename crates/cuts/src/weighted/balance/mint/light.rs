//! Coins that known edges suggest.

use fastrand::Rng;

use super::super::level::Level;
use super::super::tuning::{CANDIDATES, EDGES_FOR_ALL_LINKS, LEAST_LINK_RATE};

/// Vertices with few edges. Where weights are alike, marks gather at the multiples of a degree. The gaps are closed by
/// coins with up to twice the fewest edges, and by edges between coins.
pub(super) fn spread_out(
    level: &Level,
    hubs: &[u32],
    most_coins: usize,
    most_unknowns: usize,
    rng: &mut Rng,
) -> Vec<u32> {
    let bulk = |vertex: u32| level.edges_at(vertex) + level.members(vertex).len() as u64 - 1;
    let others = level.vertices().filter(|vertex| !hubs.contains(vertex));
    let mut candidates = Vec::from_iter(others.map(|vertex| (bulk(vertex), vertex)));
    rng.shuffle(&mut candidates);
    candidates.sort_by_key(|&(bulk, _)| bulk);
    let least = candidates[most_coins / 2].0;
    let light =
        &candidates[..candidates.partition_point(|&(bulk, _)| bulk <= 2 * least).max(most_coins)];
    let range = light[light.len() - 1].0 - light[0].0;
    let link_rate = (least as f64 / EDGES_FOR_ALL_LINKS).clamp(LEAST_LINK_RATE, 1.0);

    let mut coins: Vec<u32> = Vec::new();
    let mut links = 0;
    while coins.len() < most_coins {
        let links_of =
            |vertex: u32| level.neighbours(vertex).filter(|it| coins.contains(it)).count();
        let wants_link = (links + 1) as f64 <= link_rate * coins.len() as f64;
        let linked = coins.last().filter(|_| wants_link).and_then(|&last| {
            let beside =
                level.neighbours(last).filter(|it| !coins.contains(it) && !hubs.contains(it));
            let light = beside.map(|it| (bulk(it), it)).filter(|it| it.0 <= 2 * least);
            light.take(CANDIDATES).min_by_key(|&(_, it)| links_of(it))
        });
        let wanted = light[0].0 + rng.u64(..=range);
        let start = light
            .partition_point(|&(bulk, _)| bulk < wanted)
            .min(light.len().saturating_sub(CANDIDATES));
        let others = light[start..].iter().copied().filter(|(_, it)| !coins.contains(it));
        let apart = || others.take(CANDIDATES).min_by_key(|&(_, it)| links_of(it));
        let (_, next) = linked.or_else(apart).expect("there are more candidates than coins");
        links += links_of(next);
        if (coins.len() + 1) * (1 + hubs.len()) + links > most_unknowns {
            break;
        }
        coins.push(next);
    }
    coins
}
