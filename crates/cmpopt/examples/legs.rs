//! The shortest of the 3 billion tours of 14 cities, when each of the 91 legs is its own criterion.
//!
//! That is too many criteria for a proof, so the search ends when samples find no rival. The cities are
//! made up, unless a TSPLIB file is named. A second argument runs so many seeds.

use cmpopt::criteria::{Criterion, Integer, Optimizer, SearchOptions, Solution, search};
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::{Text, Weights};
use cmpopt::oracle::Budget;
use cmpopt::{Error, from_fn};
use rayon::prelude::*;

/// Held and Karp's algorithm needs memory for each set of cities.
const MOST_CITIES: usize = 18;

/// The number of the leg between two cities.
fn leg(a: usize, b: usize) -> usize {
    a.max(b) * (a.max(b) - 1) / 2 + a.min(b)
}

struct Tours {
    cities: usize,
    legs: Vec<Criterion>,
}

impl Tours {
    /// The legs of a shortest tour, by Held and Karp's algorithm. It starts at the last city.
    fn shortest(&self, lengths: &[i64]) -> Vec<u32> {
        let home = self.cities - 1;
        let between = |a, b| if a == b { 0 } else { lengths[leg(a, b)] };
        let into: Vec<Vec<i64>> =
            (0..=home).map(|to| (0..home).map(|from| between(from, to)).collect()).collect();
        // For a set of cities and one of them, the shortest way from home through all that ends there.
        let mut ways = vec![i64::MAX / 2; home << home];
        let via = |ways: &[i64], through: usize, last: usize, to: usize| {
            ways[through * home + last] + into[to][last]
        };
        for set in 1usize..1 << home {
            for end in (0..home).filter(|end| set >> end & 1 == 1) {
                let rest = set ^ 1 << end;
                let onward = ways[rest * home..][..home].iter().zip(&into[end]);
                let best = onward.fold(i64::MAX, |best, (way, leg)| best.min(way + leg));
                ways[set * home + end] = if rest == 0 { into[home][end] } else { best };
            }
        }
        let mut tour = Vec::new();
        let mut left = (1 << home) - 1;
        let mut at = home;
        while left > 0 {
            let last = (0..home).min_by_key(|&last| via(&ways, left, last, at)).expect("a city");
            tour.push(leg(last, at) as u32);
            left ^= 1 << last;
            at = last;
        }
        tour.push(leg(home, at) as u32);
        tour.sort_unstable();
        tour
    }

    fn best(&self, weights: &[Integer]) -> Result<Solution, Error> {
        let fits = |weight: &Integer| weight.to_i64().filter(|&length| length < 1 << 56);
        let lengths: Option<Vec<i64>> = weights.iter().map(fits).collect();
        let tour = self.shortest(&lengths.ok_or(Error::Optimizer("a weight is too large".into()))?);
        let totals = (0..weights.len() as u32).map(|leg| u8::from(tour.contains(&leg)));
        Ok(Solution::new(tour.clone(), totals))
    }
}

impl Optimizer for &Tours {
    fn criteria(&self) -> &[Criterion] {
        &self.legs
    }

    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        self.best(weights)
    }

    fn optimize_batch(&mut self, batch: &[&[Integer]]) -> Result<Vec<Solution>, Error> {
        batch.par_iter().map(|weights| self.best(weights)).collect()
    }
}

/// The number of cities, and the length of each leg.
fn distances(file: Option<String>) -> Result<(usize, Vec<i64>), Box<dyn std::error::Error>> {
    let Some(file) = file else {
        let mut rng = fastrand::Rng::with_seed(14);
        let places: Vec<[i64; 2]> = (0..14).map(|_| [rng.i64(0..1000), rng.i64(0..1000)]).collect();
        let apart = |[x, y]: [i64; 2], [u, v]: [i64; 2]| ((x - u).pow(2) + (y - v).pow(2)).isqrt();
        let pairs = (0..places.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        return Ok((places.len(), pairs.map(|(a, b)| apart(places[a], places[b])).collect()));
    };
    let graph = EdgeList::read(&Text::open(file)?, &Default::default())?;
    let cities = graph.vertices();
    let is_complete = 2 * graph.edges().len() + cities == cities * cities;
    if !(3..=MOST_CITIES).contains(&cities) || !is_complete {
        return Err(format!("the file must give all distances of 3 to {MOST_CITIES} cities").into());
    }
    let weights = Weights::new(graph.weights().ok_or("the file has no distances")?)?;
    let mut lengths = vec![0; graph.edges().len()];
    for (&[a, b], &length) in graph.edges().iter().zip(weights.scaled()) {
        lengths[leg(a as usize, b as usize)] = i32::try_from(length)?.into();
    }
    Ok((cities, lengths))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1).filter(|word| !word.starts_with('-'));
    let (cities, hidden) = distances(arguments.next())?;
    let seeds = arguments.next().map_or(Ok(1), |count| count.parse())?;
    let legs = (0..hidden.len()).map(|leg| Criterion::lower(format!("leg {leg}"))).collect();
    let tours = Tours { cities, legs };
    let length = |tour: &[u32]| tour.iter().map(|&leg| hidden[leg as usize]).sum::<i64>();
    let least = length(&tours.shortest(&hidden));

    for seed in 0..seeds {
        let judge = from_fn(|a, b| length(a).cmp(&length(b)));
        let judge = Budget::new(judge, 8 * hidden.len() as u64);
        let (leader, comparisons, guarantee) =
            match search(&tours, judge, &SearchOptions::default().seed(seed)) {
                Ok(found) => (found.leader, found.comparisons, found.guarantee.to_string()),
                Err(stopped) => {
                    let reason = stopped.to_string();
                    (*stopped.leader.ok_or(reason.as_str())?, stopped.failure.comparisons, reason)
                }
            };
        let found = length(&leader.solution.elements);
        println!(
            "seed {seed}: {found} against the optimum {least}, after {comparisons} comparisons; {guarantee}"
        );
    }
    Ok(())
}
