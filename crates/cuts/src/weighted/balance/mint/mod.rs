//! The ways to choose coins. None affects whether a statement is true, but each graph needs one that gives fine marks.

mod heaps;
mod light;

use std::cmp::Reverse;
use std::f64::consts::PI;

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::{Classes, ask_all};
use fastrand::Rng;

use super::coins::{Coins, Purse};
use super::level::{Level, Set, ascending};
use super::tuning::{
    EXTREME_COINS, FEWEST_WEIGHED, HUB_OUTWEIGHS, LINKED_COINS, MOST_COINS, SAMPLE,
    SAMPLE_FOR_EXTREMES, SAMPLED_PARTS, UNKNOWNS_OF_LATER_SCALES,
};
use heaps::Heaps;

/// A coin is of no use if it outweighs so many of the next lighter ones together.
const BALANCED_BY: usize = 4;
/// With fewer, there are too few marks to be of any use.
const FEWEST_COINS: usize = 6;
/// The coins that a tare may have beside heaps that outweigh hubs. Larger ones would only make questions long.
const LIGHT_HEAPS: Purse = 0xff;

#[derive(Clone, Copy, Debug)]
pub(super) enum Mint {
    /// Vertices with few edges, if those are known.
    Light,
    /// The lightest and the heaviest of a sample. In a nearly complete graph only their differences add up to
    /// a whole degree, which ties the edges' weights to the vertices'.
    Extreme,
    /// Vertices of unlike weights from a sorted sample, and a few of their neighbours. Each `attempt` takes another
    /// part of the sample.
    Sampled { attempt: usize },
    /// Sets of growing sizes, with up to so many `vertices` in all.
    Heaps { vertices: usize },
}

/// Vertices that are too heavy to weigh.
#[derive(Default)]
pub(super) struct Hubs {
    /// No other coin has any of these.
    pub all: Vec<u32>,
    /// Those that are coins themselves.
    pub coined: Vec<u32>,
}

impl Mint {
    /// Coins with at most about so many `unknowns`, unless they are extreme ones.
    pub fn coins(
        self,
        oracle: &mut dyn Ask,
        level: &Level,
        all_hubs: &Hubs,
        unknowns: usize,
        rng: &mut Rng,
    ) -> Result<Coins, Halt> {
        let Hubs { all: hubs, coined } = all_hubs;
        let most = most_coins(level, hubs);
        let vertices = match self {
            Self::Light => {
                sorted(oracle, level, light::spread_out(level, hubs, most, unknowns, rng))?
            }
            Self::Extreme => {
                let mut vertices = sorted_sample(oracle, level, hubs, SAMPLE_FOR_EXTREMES, rng)?;
                let count = EXTREME_COINS.min(most);
                vertices.drain(count.div_ceil(2)..vertices.len() - count / 2);
                vertices
            }
            Self::Sampled { attempt } => {
                let sample = sorted_sample(oracle, level, hubs, SAMPLE, rng)?;
                let classes = magnitudes(oracle, level, &sample)?;
                let class = classes[attempt % classes.len()];
                let part = SAMPLED_PARTS[attempt / classes.len() % SAMPLED_PARTS.len()];
                // Any two may have an edge.
                let fits =
                    |&count: &usize| count * (count + 1) / 2 + count * coined.len() <= unknowns;
                let count =
                    (FEWEST_COINS..=most.min(class.len())).rfind(fits).unwrap_or(FEWEST_COINS);
                sorted(oracle, level, picked(level, hubs, class.to_vec(), part, count, rng))?
            }
            Self::Heaps { vertices } => {
                return heaped(oracle, level, all_hubs, vertices, unknowns, rng);
            }
        };
        // The lightest may be far lighter than the others, and still serves.
        let kept =
            leaps(oracle, level, &vertices[1..])?.first().map_or(vertices.len(), |at| 1 + at);
        let sets = vertices[..kept].chunks(1).map(Set::from_slice).collect();
        Ok(Coins::new(level, sets, coined, false))
    }
}

/// Of the few vertices with the `most` neighbours, those that outweigh several usual ones together.
pub(super) fn hubs(oracle: &mut dyn Ask, level: &Level, most: usize) -> Result<Vec<u32>, Halt> {
    let mut vertices = Vec::from_iter(level.vertices());
    vertices.sort_by_key(|&vertex| Reverse(level.neighbours(vertex).len()));
    let usual = ascending(vertices[vertices.len() / 2..][..HUB_OUTWEIGHS].iter().copied());
    vertices.truncate(most.min(level.len() - FEWEST_WEIGHED));

    let against_usual = |&hub: &u32| level.compare([Set::from_slice(&[hub]), usual.clone()]);
    let mut answers = Vec::new();
    ask_all(oracle, vertices.iter().map(against_usual), &mut answers)?;
    let heavier = vertices.into_iter().zip(answers).filter(|(_, answer)| answer.is_gt());
    Ok(heavier.map(|(hub, _)| hub).collect())
}

/// With three vertices left over, no weighing has all of them on one side.
pub(super) fn most_coins(level: &Level, hubs: &[u32]) -> usize {
    MOST_COINS.min(level.len() - hubs.len() - 3)
}

/// The positions of those sorted `vertices` that are too heavy for the ones before them.
fn leaps(oracle: &mut dyn Ask, level: &Level, vertices: &[u32]) -> Result<Vec<usize>, Halt> {
    let against_lighter = |run: &[u32]| {
        let lighter = ascending(run[..BALANCED_BY].iter().copied());
        level.compare([Set::from_slice(&run[BALANCED_BY..]), lighter])
    };
    let mut answers = Vec::new();
    ask_all(oracle, vertices.windows(BALANCED_BY + 1).map(against_lighter), &mut answers)?;
    Ok((BALANCED_BY..)
        .zip(answers)
        .filter(|(_, answer)| answer.is_gt())
        .map(|(at, _)| at)
        .collect())
}

/// The runs of a sorted `sample` that have no leap and enough vertices for a scale, the longest first. If there are none,
/// the whole sample stands in.
fn magnitudes<'s>(
    oracle: &mut dyn Ask,
    level: &Level,
    sample: &'s [u32],
) -> Result<Vec<&'s [u32]>, Halt> {
    let ends = [vec![0], leaps(oracle, level, sample)?, vec![sample.len()]].concat();
    let mut runs = Vec::from_iter(ends.windows(2).map(|ends| &sample[ends[0]..ends[1]]));
    runs.retain(|run| run.len() >= FEWEST_COINS);
    runs.sort_by_key(|run| Reverse(run.len()));
    Ok(if runs.is_empty() { vec![sample] } else { runs })
}

fn sorted(oracle: &mut dyn Ask, level: &Level, vertices: Vec<u32>) -> Result<Vec<u32>, Halt> {
    Ok(sorted_sets(oracle, level, vertices.chunks(1))?.concat())
}

fn sorted_sets<'s>(
    oracle: &mut dyn Ask,
    level: &Level,
    sets: impl Iterator<Item = &'s [u32]>,
) -> Result<Vec<&'s [u32]>, Halt> {
    let mut classes = Classes::default();
    for set in sets {
        classes
            .insert(set, |&other| oracle.ask(&level.compare([set, other].map(Set::from_slice))))?;
    }
    Ok(classes.as_slice().concat())
}

fn sorted_sample(
    oracle: &mut dyn Ask,
    level: &Level,
    hubs: &[u32],
    size: usize,
    rng: &mut Rng,
) -> Result<Vec<u32>, Halt> {
    let sample = rng.choose_multiple(level.vertices().filter(|it| !hubs.contains(it)), size);
    sorted(oracle, level, sample)
}

/// So many coins. Most come from a `part` of the sorted `sample`, and gather at its ends, where weights lie furthest
/// apart. The last few are neighbours of those, if they have any.
fn picked(
    level: &Level,
    hubs: &[u32],
    mut sample: Vec<u32>,
    [from, to]: [f64; 2],
    count: usize,
    rng: &mut Rng,
) -> Vec<u32> {
    let mut take = |share: f64, coins: &mut Vec<u32>| {
        sample.retain(|vertex| !coins.contains(vertex));
        let rank = (sample.len() - 1) as f64 * (from + share * (to - from));
        coins.push(sample[rank as usize]);
    };
    let mut coins = Vec::new();
    let apart = count - LINKED_COINS;
    for at in 0..apart {
        let angle = PI * (at as f64 + 0.5) / apart as f64;
        take(0.5 - 0.5 * libm::cos(angle), &mut coins);
    }
    while coins.len() < count {
        let beside = coins.iter().flat_map(|&coin| level.neighbours(coin));
        let beside = Vec::from_iter(beside.filter(|it| !coins.contains(it) && !hubs.contains(it)));
        match rng.choice(beside) {
            Some(neighbour) => coins.push(neighbour),
            None => take(rng.f64(), &mut coins),
        }
    }
    coins
}

fn heaped(
    oracle: &mut dyn Ask,
    level: &Level,
    Hubs { all: hubs, coined }: &Hubs,
    vertices: usize,
    unknowns: usize,
    rng: &mut Rng,
) -> Result<Coins, Halt> {
    let heaps = Heaps::new(level, hubs, vertices, rng);
    let coins_of = |sets: Vec<Set>| Coins::new(level, sets, coined, heaps.reach_the_middle());
    let fit = |sets: &Vec<Set>| {
        coins_of(sets.clone()).unknowns.len() <= unknowns.max(UNKNOWNS_OF_LATER_SCALES[0])
    };
    let sets = heaps.most(level, hubs, fit);
    let sorted = sorted_sets(oracle, level, sets.iter().map(Set::as_slice))?;
    let mut coins = coins_of(sorted.into_iter().map(Set::from_slice).collect());
    match (heaps.reach_the_middle(), &hubs[..]) {
        (true, []) => coins.tare = heaps.tare_near_the_middle(&coins.sets),
        (true, _) => coins.tare &= LIGHT_HEAPS,
        (false, _) => {}
    }
    Ok(coins)
}
