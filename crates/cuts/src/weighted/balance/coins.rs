//! The *coins*: a few vertices whose cuts serve as known weights.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::{Classes, ask_all};
use fastrand::Rng;

use super::level::{Level, Set};
use super::tuning::{
    CANDIDATES, EDGES_FOR_ALL_LINKS, EXTREME_COINS, LEAST_LINK_RATE, MOST_COINS,
    SAMPLE_FOR_EXTREMES,
};

/// A set of coins, with a bit for each.
pub(super) type Purse = u32;

/// A coin is of no use if it outweighs so many of the next lighter ones together.
const BALANCED_BY: usize = 4;

pub(super) struct Coins {
    /// From the lightest up.
    pub vertices: Vec<u32>,
    /// The same ascending, each with its bit.
    ascending: Vec<(u32, Purse)>,
    /// The weights that the coins' cuts depend on: that between two coins, or from one coin to all other vertices.
    pub unknowns: Vec<Purse>,
    /// Whether edges among them left room for only few.
    pub is_cramped: bool,
}

impl Coins {
    /// Light coins with at most so many `unknowns`.
    pub fn light(
        oracle: &mut dyn Ask,
        level: &Level,
        unknowns: usize,
        rng: &mut Rng,
    ) -> Result<Self, Halt> {
        let vertices = sorted(oracle, level, spread_out(level, unknowns, rng))?;
        Self::balanced(oracle, level, vertices)
    }

    /// The lightest and the heaviest of a sample. In a nearly complete graph only their differences add up to
    /// a whole degree, which ties the edges' weights to the vertices'.
    pub fn extreme(oracle: &mut dyn Ask, level: &Level, rng: &mut Rng) -> Result<Self, Halt> {
        let sample = rng.choose_multiple(0..level.len() as u32, SAMPLE_FOR_EXTREMES);
        let mut vertices = sorted(oracle, level, sample)?;
        let count = EXTREME_COINS.min(most_coins(level));
        vertices.drain(count.div_ceil(2)..vertices.len() - count / 2);
        Self::balanced(oracle, level, vertices)
    }

    /// Keeps the sorted `vertices` up to the first that is too heavy.
    fn balanced(oracle: &mut dyn Ask, level: &Level, mut vertices: Vec<u32>) -> Result<Self, Halt> {
        let is_cramped = vertices.len() < most_coins(level);
        let against_lighter = |run: &[u32]| {
            let mut lighter = Set::from_slice(&run[..BALANCED_BY]);
            lighter.sort_unstable();
            level.compare([Set::from_slice(&run[BALANCED_BY..]), lighter])
        };
        let mut answers = Vec::new();
        ask_all(oracle, vertices[1..].windows(BALANCED_BY + 1).map(against_lighter), &mut answers)?;
        vertices.truncate(1 + BALANCED_BY + answers.iter().take_while(|it| it.is_le()).count());
        Ok(Self::new(level, vertices, is_cramped))
    }

    fn new(level: &Level, vertices: Vec<u32>, is_cramped: bool) -> Self {
        let mut unknowns = Vec::new();
        for (at, &vertex) in vertices.iter().enumerate() {
            for neighbour in level.neighbours(vertex) {
                let other = vertices.iter().position(|&coin| coin == neighbour).unwrap_or(at);
                unknowns.push(1 << at | 1 << other);
            }
        }
        unknowns.sort_unstable();
        unknowns.dedup();
        let mut ascending = Vec::from_iter((0..).zip(&vertices).map(|(at, &coin)| (coin, 1 << at)));
        ascending.sort_unstable();
        Self { vertices, ascending, unknowns, is_cramped }
    }

    pub fn set(&self, purse: Purse) -> Set {
        self.ascending.iter().filter(|(_, bit)| purse & bit != 0).map(|&(coin, _)| coin).collect()
    }

    /// 1 for each unknown that the cut of `purse` has, and 0 for the others.
    pub fn crossed(&self, purse: Purse) -> impl Iterator<Item = f64> {
        self.unknowns.iter().map(move |ends| f64::from((ends & purse).count_ones() & 1))
    }

    /// Some of the lightest `count`, at random. The chances slope from the lightest to the heaviest, since even ones
    /// would give few sets that are far from the average.
    pub fn draw(count: usize, rng: &mut Rng) -> Purse {
        let [first, last] = [(); 2].map(|()| 1.5 * rng.f64() - 0.25);
        let chance = |at: usize| first + (last - first) * at as f64 / count as f64;
        (0..count).filter(|&at| rng.f64() < chance(at)).map(|at| 1 << at).sum()
    }
}

fn sorted(oracle: &mut dyn Ask, level: &Level, vertices: Vec<u32>) -> Result<Vec<u32>, Halt> {
    let mut classes = Classes::default();
    for vertex in vertices {
        let against = |other: u32| level.compare([vertex, other].map(|it| Set::from_slice(&[it])));
        classes.insert(vertex, |&other| oracle.ask(&against(other)))?;
    }
    Ok(classes.as_slice().concat())
}

/// With three vertices left over, no weighing has all of them on one side.
fn most_coins(level: &Level) -> usize {
    MOST_COINS.min(level.len() - 3)
}

/// Vertices with few edges. Where weights are alike, marks gather at the multiples of a degree. The gaps are closed by
/// coins with up to twice the fewest edges, and by edges between coins.
fn spread_out(level: &Level, most_unknowns: usize, rng: &mut Rng) -> Vec<u32> {
    let bulk = |vertex: u32| level.edges_at(vertex) + level.members(vertex).len() as u64 - 1;
    let mut candidates =
        Vec::from_iter((0..level.len() as u32).map(|vertex| (bulk(vertex), vertex)));
    rng.shuffle(&mut candidates);
    candidates.sort_by_key(|&(bulk, _)| bulk);
    let most_coins = most_coins(level);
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
            let beside = level.neighbours(last).filter(|it| !coins.contains(it));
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
        if coins.len() + 1 + links > most_unknowns {
            break;
        }
        coins.push(next);
    }
    coins
}
