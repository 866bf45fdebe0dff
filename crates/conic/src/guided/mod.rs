//! Guided search: ask what best tells the front-runner from the points that may still beat it.
//!
//! A point drops out only when the cone kernel shows that the answers make it no better than the
//! front-runner, so the result is exact however poor the guidance is.

use cmpopt_kernels::cone::Cone;
use cmpopt_oracle::driver::{Ask, Halt};
use fastrand::Rng;

use crate::knowledge::{Direction, Fact, above, implied, listed};
use crate::model::{Belief, View, WIDEST, fill_batch, random_pairs, rank_pairs};
use crate::{ChooseOptions, Points};

/// How many surviving points are kept in view.
const RIVALS: usize = 48;
/// How many of the model's favourite points, surviving or not, a question may be about.
const POOL: usize = 200;

pub(crate) fn solve(
    oracle: &mut dyn Ask,
    points: &Points,
    options: &ChooseOptions,
    leader: &mut u32,
) -> Result<Vec<Fact>, Halt> {
    let mut search = Search::new(points, options);
    let mut facts = Vec::new();
    let width = oracle.width().min(WIDEST);
    loop {
        let cone = implied(points, &facts, &options.preferences);
        *leader = search.rank();
        let rivals = search.rivals(&cone, *leader);
        if rivals.is_empty() {
            return Ok(facts);
        }
        let is_open = |&[a, b]: &[u32; 2]| known_orders(&cone, points, a, b) == [false; 2];
        let guided = search.promising_pairs(*leader, &rivals).into_iter().find(is_open);
        let [a, b] = guided.unwrap_or([*leader, rivals[0]]);
        if guided.is_none() && !is_open(&[a, b]) {
            // The rival is not known to be worse, so the model has it wrong and the leader is.
            search.eliminate(*leader);
            continue;
        }
        let mut batch = vec![[a, b]];
        if width > 1 {
            fill_batch(&mut batch, width, search.further_pairs(*leader, &rivals, width), is_open);
        }
        for (nth, fact) in Fact::ask_all(oracle, points, &batch)?.into_iter().enumerate() {
            // The earlier answers of its batch may have settled it.
            if nth == 0 || is_news(&implied(points, &facts, &options.preferences), points, fact)? {
                search.learn(fact);
                facts.push(fact);
            }
        }
    }
}

/// Whether `a` is known to cost at least as much as `b`, and whether `b` as much as `a`.
fn known_orders(cone: &Cone, points: &Points, a: u32, b: u32) -> Vec<bool> {
    cone.contains(&listed(points, &[Direction::Between(a, b), Direction::Between(b, a)]))
}

/// Whether `fact` adds to what is known. Fails if it goes against that.
fn is_news(cone: &Cone, points: &Points, fact: Fact) -> Result<bool, Halt> {
    let known = known_orders(cone, points, fact.better, fact.worse);
    if known[0] && !fact.tie {
        return Err(Halt::contradiction("no weights give all answers of one batch"));
    }
    Ok(known == [false; 2])
}

struct Search<'p> {
    points: &'p Points,
    /// The model sees each coordinate divided by its spread.
    spreads: Vec<f64>,
    belief: Belief,
    scores: Vec<f64>,
    survivors: Vec<u32>,
    eliminated: Vec<bool>,
    /// Questions since a point last dropped out.
    idle: usize,
    rng: Rng,
}

impl<'p> Search<'p> {
    fn new(points: &'p Points, options: &ChooseOptions) -> Self {
        // A slight random lean ranks the points before anything is known.
        let mut rng = Rng::with_seed(options.seed);
        let mut belief =
            Belief::new((0..points.dimension()).map(|_| (rng.f64() - 0.5) * 1e-3).collect());
        for preference in &options.preferences {
            belief.learn(
                &(0..points.dimension()).map(|at| preference.entry(at).into()).collect::<Vec<_>>(),
                false,
            );
        }
        let (survivors, eliminated) = (points.positions().collect(), vec![false; points.len()]);
        Self {
            points,
            spreads: points.spreads(),
            belief,
            scores: Vec::new(),
            survivors,
            eliminated,
            idle: 0,
            rng,
        }
    }

    /// Scores every point by the model's mean, and returns the best survivor.
    fn rank(&mut self) -> u32 {
        let weights: Vec<f64> = self
            .belief
            .mean
            .iter()
            .zip(&self.spreads)
            .map(|(weight, spread)| weight / spread)
            .collect();
        self.points.scores(&weights, &mut self.scores);
        self.survivors.retain(|&point| !self.eliminated[point as usize]);
        self.best(self.survivors.iter().copied(), 1)[0]
    }

    /// The best-scoring points that may still beat `leader`: enough of them, or all there are.
    /// Only the points passed on the way are tested, so most wait until the cone is wide enough to
    /// swallow them in one pass.
    fn rivals(&mut self, cone: &Cone, leader: u32) -> Vec<u32> {
        let (mut rivals, mut window) = (Vec::new(), 2 * RIVALS);
        while rivals.len() < RIVALS {
            let untested = |&point: &u32| {
                !self.eliminated[point as usize] && point != leader && !rivals.contains(&point)
            };
            let batch = self.best(self.survivors.iter().copied().filter(untested), window);
            for (&point, beaten) in
                batch.iter().zip(cone.contains(&above(self.points, &batch, leader)))
            {
                if beaten { self.eliminate(point) } else { rivals.push(point) }
            }
            if batch.len() < window {
                break;
            }
            window = (4 * window).min(self.points.len() / 16).max(window);
        }
        rivals.truncate(8 * RIVALS);
        rivals
    }

    fn promising_pairs(&self, leader: u32, rivals: &[u32]) -> Vec<[u32; 2]> {
        // A direct question always removes a point, which bounds the run if the model fails.
        if rivals.len() <= 2 || self.idle > 4 * self.points.dimension() + 8 {
            return Vec::new();
        }
        rank_pairs(self.views(&self.pool(leader, rivals), leader), self.views(rivals, leader))
    }

    /// Pairs to fill a batch: half of them cut the weights, and the rest try the leader on its rivals.
    fn further_pairs(&mut self, leader: u32, rivals: &[u32], width: usize) -> Vec<[u32; 2]> {
        let pool = self.views(&self.pool(leader, rivals), leader);
        let mut pairs = random_pairs(&pool, width / 2, &mut self.rng);
        pairs.extend(rivals.iter().map(|&rival| [leader, rival]));
        pairs
    }

    /// The points that a question may be about.
    fn pool(&self, leader: u32, rivals: &[u32]) -> Vec<u32> {
        let mut pool = self.best(self.points.positions(), POOL);
        pool.extend(rivals.iter().take(RIVALS).chain([&leader]));
        pool.sort_unstable();
        pool.dedup();
        pool
    }

    fn views(&self, points: &[u32], leader: u32) -> Vec<View> {
        let view = |&point: &u32| View {
            point,
            gap: self.scores[point as usize] - self.scores[leader as usize],
            white: self.belief.whiten(&self.scaled_difference(point, leader)),
        };
        points.iter().map(view).collect()
    }

    fn learn(&mut self, fact: Fact) {
        self.idle += 1;
        self.belief.learn(&self.scaled_difference(fact.worse, fact.better), fact.tie);
        // Eliminating in favour of an eliminated point could close a cycle of ties.
        if !self.eliminated[fact.better as usize] && !self.eliminated[fact.worse as usize] {
            self.eliminate(fact.worse);
        }
    }

    fn eliminate(&mut self, point: u32) {
        (self.eliminated[point as usize], self.idle) = (true, 0);
    }

    fn scaled_difference(&self, a: u32, b: u32) -> Vec<f64> {
        let mut difference = vec![0.0; self.spreads.len()];
        self.points.difference(a, b, &mut difference);
        difference.iter_mut().zip(&self.spreads).for_each(|(entry, spread)| *entry /= spread);
        difference
    }

    /// The `count` points of least score, in order.
    fn best(&self, among: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
        // An overflow's NaN has a sign that depends on the CPU.
        let score = |point: u32| self.scores[point as usize].min(f64::MAX);
        let order = |a: &u32, b: &u32| score(*a).total_cmp(&score(*b)).then(a.cmp(b));
        let (mut best, mut bar) = (Vec::new(), f64::INFINITY);
        for point in among {
            if score(point) < bar {
                best.push(point);
                if best.len() > 2 * count + 16 {
                    bar = score(*best.select_nth_unstable_by(count, order).1);
                    best.truncate(count);
                }
            }
        }
        best.sort_unstable_by(order);
        best.truncate(count);
        best
    }
}
