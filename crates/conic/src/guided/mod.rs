//! Guided search: ask what best tells the front-runner from the points that may still beat it.
//!
//! A point drops out only when the cone kernel shows that the answers make it no better than the
//! front-runner, so the result is exact however poor the guidance is.

mod implications;

use cmpopt_core::Candidate;
use cmpopt_core::driver::{Ask, Halt, Memory};
use fastrand::Rng;

use crate::knowledge::Fact;
use crate::model::{Belief, FEW_RIVALS, Selection, WIDEST};
use crate::scaled::{Scaled, least};
use crate::{ChooseOptions, Points};
use implications::Implications;
pub use implications::{ConeCall, cone_calls};

/// How many surviving points are kept in view.
const RIVALS: usize = 48;
/// How many of the model's favourite points, surviving or not, a question may be about.
const POOL: usize = 200;
/// How many sampled weights are polled for a question, up to a dimension at which each has its own winner.
const POLLED: usize = 640;
const POLLED_DIMENSIONS: usize = 12;
/// A test against the cone grows dearer with the dimension, and one answer changes its verdict less often.
/// So while rivals are plenty, their tests pause for the square of the dimension over this many questions.
const DIMENSIONS_PER_PAUSE: usize = 33;

/// The model needs at least so many questions for each dimension.
const LEAST_QUESTIONS_A_DIMENSION: usize = 2;

pub(crate) fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Vec<Fact>, Halt> {
    if points.dimension() > POLLED_DIMENSIONS
        && points.len() <= LEAST_QUESTIONS_A_DIMENSION * points.dimension()
    {
        return knock_out(oracle, points, leader);
    }
    solve_with(&mut Implications::new(points, &options.preferences), oracle, options, leader)
}

/// One question for each point but the winner, which is the fewest where there are few points for their dimension.
fn knock_out(oracle: &mut dyn Ask, points: &Points, leader: &mut u32) -> Result<Vec<Fact>, Halt> {
    let mut facts = Vec::new();
    let mut unbeaten = Vec::from_iter(points.positions());
    while unbeaten.len() > 1 {
        let (matches, bye) = unbeaten.as_chunks();
        let earlier = facts.len();
        let outcome = Fact::ask_all(oracle, points, matches, &mut facts);
        unbeaten =
            facts[earlier..].iter().map(|fact| fact.better).chain(bye.iter().copied()).collect();
        *leader = facts.last().map_or(0, |fact| fact.better);
        outcome?;
    }
    Ok(facts)
}

fn solve_with(
    cone: &mut Implications<'_>,
    oracle: &mut dyn Ask,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Vec<Fact>, Halt> {
    let points = cone.points;
    let mut search = Search::new(points, options);
    let mut memory = Memory::new(oracle);
    let mut facts = Vec::new();
    let width = oracle.width().min(WIDEST);
    loop {
        *leader = search.rank();
        let rivals = search.rivals(cone, *leader);
        if rivals.is_empty() {
            return Ok(facts);
        }
        let Some(mut batch) = search.next_batch(cone, *leader, &rivals, width) else {
            // The rival was not tested, or else the model has it wrong and the leader is worse.
            let is_rival_beaten = cone.known_orders(rivals[0], *leader)[0];
            search.eliminate(if is_rival_beaten { rivals[0] } else { *leader });
            continue;
        };
        let shown = |pair: &[u32; 2]| pair.map(|point| points.candidate(point));
        if let Some(recorded) = memory.replay_instead(&Vec::from_iter(batch.iter().map(shown))) {
            let located = |[a, b]: &[Candidate; 2]| Some([points.locate(a)?, points.locate(b)?]);
            batch = recorded.iter().filter_map(located).collect();
        }
        let mut answers = Vec::new();
        let outcome = Fact::ask_all(oracle, points, &batch, &mut answers);
        for fact in answers {
            // The earlier answers of a batch may have settled it.
            if cone.is_news(fact)? {
                search.learn(fact);
                facts.push(fact);
                cone.add(fact);
            }
        }
        outcome.inspect_err(|_| *leader = search.rank())?;
    }
}

struct Search<'p> {
    points: &'p Points,
    /// The model takes each coordinate to matter alike over its range.
    scaled: Scaled<'p>,
    /// The points that were best under some sampled weights.
    winners: Vec<u32>,
    belief: Belief,
    scores: Vec<f64>,
    survivors: Vec<u32>,
    eliminated: Vec<bool>,
    /// Questions since a point last dropped out.
    idle: usize,
    /// How many more times rivals go untested.
    pause: usize,
    rng: Rng,
}

impl<'p> Search<'p> {
    fn new(points: &'p Points, options: &ChooseOptions) -> Self {
        let mut rng = Rng::with_seed(options.seed);
        Self {
            points,
            scaled: Scaled::new(points, points.ranges(), Vec::new()),
            winners: Vec::new(),
            belief: Belief::new(&options.signs(points.dimension()), &mut rng),
            scores: Vec::new(),
            survivors: points.positions().collect(),
            eliminated: vec![false; points.len()],
            idle: 0,
            pause: 0,
            rng,
        }
    }

    /// Scores every point by the model's mean, and returns the best survivor.
    fn rank(&mut self) -> u32 {
        self.scaled.scores(&self.belief.mean, &mut self.scores);
        self.survivors.retain(|&point| !self.eliminated[point as usize]);
        self.best(self.survivors.iter().copied(), 1)[0]
    }

    /// The best-scoring points that may still beat `leader`: enough of them, or all there are.
    /// Only the points passed on the way are tested, so most wait until the cone is wide enough to
    /// swallow them in one pass.
    fn rivals(&mut self, cone: &Implications<'_>, leader: u32) -> Vec<u32> {
        if self.pause > 0 {
            self.pause -= 1;
            let others = self.survivors.iter().copied().filter(|&point| point != leader);
            return self.best(others, RIVALS);
        }
        let mut rivals = Vec::new();
        let mut window = 2 * RIVALS;
        while rivals.len() < RIVALS {
            let untested = |&point: &u32| {
                !self.eliminated[point as usize] && point != leader && !rivals.contains(&point)
            };
            let batch = self.best(self.survivors.iter().copied().filter(untested), window);
            for (&point, beaten) in batch.iter().zip(cone.are_beaten(&batch, leader)) {
                if beaten { self.eliminate(point) } else { rivals.push(point) }
            }
            if batch.len() < window {
                break;
            }
            window = (4 * window).min(self.points.len() / 16).max(window);
        }
        if rivals.len() >= RIVALS / 4 {
            self.pause = (self.points.dimension() / DIMENSIONS_PER_PAUSE).pow(2);
        }
        rivals.truncate(8 * RIVALS);
        rivals
    }

    /// `None` if the model proposes nothing, and the leader's order with its first rival is known.
    fn next_batch(
        &mut self,
        cone: &Implications<'_>,
        leader: u32,
        rivals: &[u32],
        width: usize,
    ) -> Option<Vec<[u32; 2]>> {
        // A direct question always removes a point, which bounds the run if the model fails.
        let is_guided = rivals.len() > FEW_RIVALS && self.idle <= 4 * self.points.dimension() + 8;
        let samples = if is_guided { self.poll() } else { Vec::new() };
        let mut rng = self.rng.clone();
        let selection = Selection {
            belief: &self.belief,
            leader,
            rivals,
            favourites: &|| self.pool(leader, rivals),
            above_leader: &|point| self.scaled.difference(point, leader),
            gap: &|point| self.scores[point as usize] - self.scores[leader as usize],
            is_open: &|&[a, b]| cone.known_orders(a, b) == [false; 2],
        };
        let guided = if is_guided { selection.best_pair(&samples, &self.winners) } else { None };
        let first = guided.or_else(|| Some([leader, rivals[0]]).filter(selection.is_open))?;
        let mut batch = vec![first];
        selection.fill(&mut batch, width, &mut rng);
        self.rng = rng;
        Some(batch)
    }

    /// Samples weights and notes their winners, in a dimension so low that few points can win at all.
    fn poll(&mut self) -> Vec<Vec<f64>> {
        if self.points.dimension() > POLLED_DIMENSIONS {
            return Vec::new();
        }
        let samples = self.belief.sample(POLLED, &mut self.rng);
        let explored = samples.iter().take(self.scaled.effort() / 2).map(Vec::as_slice);
        self.winners.extend(self.scaled.winners(&Vec::from_iter(explored)));
        self.winners.sort_unstable();
        self.winners.dedup();
        samples
    }

    /// The points that a question may be about.
    fn pool(&self, leader: u32, rivals: &[u32]) -> Vec<u32> {
        let mut pool = self.best(self.points.positions(), POOL);
        pool.extend(rivals.iter().take(RIVALS).chain([&leader]));
        pool.sort_unstable();
        pool.dedup();
        pool
    }

    fn learn(&mut self, fact: Fact) {
        self.idle += 1;
        self.belief.learn(&self.scaled.difference(fact.worse, fact.better), fact.tie);
        // Eliminating in favour of an eliminated point could close a cycle of ties.
        if !self.eliminated[fact.better as usize] && !self.eliminated[fact.worse as usize] {
            self.eliminate(fact.worse);
        }
    }

    fn eliminate(&mut self, point: u32) {
        self.eliminated[point as usize] = true;
        self.idle = 0;
    }

    /// The `count` points of least score, in order.
    fn best(&self, among: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
        least(among, &self.scores, count)
    }
}
