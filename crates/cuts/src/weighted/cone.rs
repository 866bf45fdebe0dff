//! Guided search over all cuts, as points whose coordinates are the pairs that they separate.

use std::cmp::Ordering;

use cmpopt_conic::{ChooseOptions, Points, Preference, choose};
use cmpopt_core::driver::{Ask, Halt, Run};
use cmpopt_core::order::ask_all;
use cmpopt_core::{Error, Failure, Guarantee, Objective, Oracle, Pair, Question, Side};

use super::members;
use crate::MinCut;
use crate::min_cut::conclude;

/// The most vertices that [`by_cone`] accepts.
pub const MAX_CONE_VERTICES: usize = 18;

cmpopt_core::options! {
    /// Options of [`by_cone`].
    ConeOptions {
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
    }
}

/// Finds a minimum cut under any hidden non-negative real weights, with plain cut comparisons.
///
/// Comparisons: two or three for each pair of vertices in practice. Time: a linear program for each
/// of the 2^(n − 1) cuts, which takes minutes at 16 vertices.
///
/// # Errors
/// [`Invalid`](cmpopt_core::Error::Invalid) at once past [`MAX_CONE_VERTICES`].
///
/// # Examples
/// ```
/// // A path whose first edge is the lightest.
/// let edges = [(0, 1, 2), (1, 2, 5), (2, 3, 3)];
/// let cut = |s: &[u32]| -> i32 {
///     edges.iter().filter(|(u, v, _)| s.contains(u) != s.contains(v)).map(|edge| edge.2).sum()
/// };
/// let judge = cmpopt_core::from_fn(|a, b| cut(a).cmp(&cut(b)));
/// assert_eq!(cmpopt_cuts::weighted::by_cone(4, judge, &Default::default())?.side, [0]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn by_cone<O: Oracle>(
    vertices: usize,
    oracle: O,
    options: &ConeOptions,
) -> Result<MinCut, Failure<O::Error>> {
    Objective::weighted_cuts(vertices).require(&oracle)?;
    let mut run = Run::new(oracle);
    let mut best = Vec::new();
    let outcome = super::within(vertices, MAX_CONE_VERTICES, "cone")
        .and_then(|n| solve(&mut run, n, options.seed, &mut best));
    conclude(run, vertices, best, outcome.map(|()| Guarantee::Exact))
}

fn solve(oracle: &mut dyn Ask, n: u32, seed: u64, best: &mut Vec<u32>) -> Result<(), Halt> {
    let pairs: Vec<[u32; 2]> = (0..n).flat_map(|v| (0..v).map(move |u| [u, v])).collect();
    let separated = |mask: u32| {
        (0..)
            .zip(&pairs)
            .filter(move |(_, [u, v])| (mask >> u ^ mask >> v) & 1 == 1)
            .map(|(at, _)| at)
    };
    let masks = 1..1 << (n - 1);
    let points =
        Points::boolean(pairs.len(), masks.clone().map(separated))?.numbered(masks.collect())?;
    let options = ChooseOptions::default()
        .seed(seed)
        .preferences((0..pairs.len()).map(Preference::Lower).collect());
    let judge = ByMask(oracle);
    match choose(&points, judge, &options) {
        Ok(choice) => *best = members(choice.best),
        Err(failure) => {
            *best = failure.best.map_or(vec![0], |mask| members(mask[0]));
            return Err(match failure.cause {
                Error::Judge(halt) => halt,
                cause => cause.map_judge(|_| unreachable!("matched above")).into(),
            });
        }
    }
    Ok(())
}

/// Turns questions about two points into questions about the cuts whose masks they are.
struct ByMask<'a>(&'a mut dyn Ask);

fn sides(question: &dyn Question) -> [Vec<u32>; 2] {
    [Side::A, Side::B].map(|side| {
        let mut point = Vec::new();
        question.write(side, &mut point);
        members(point[0])
    })
}

impl Oracle for ByMask<'_> {
    type Error = Halt;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<Halt>> {
        let [a, b] = sides(question);
        self.0.ask(&Pair::new(&a, &b)).map_err(Error::Judge)
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(Ordering),
    ) -> Result<(), Error<Halt>> {
        let sides = Vec::from_iter(questions.iter().map(|&question| sides(question)));
        let mut answers = Vec::new();
        let outcome = ask_all(self.0, sides.iter().map(|[a, b]| Pair::new(a, b)), &mut answers);
        answers.into_iter().for_each(deliver);
        outcome.map_err(Error::Judge)
    }

    fn batch_width(&self) -> usize {
        self.0.width()
    }
}
