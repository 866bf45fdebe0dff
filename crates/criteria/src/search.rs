//! Options and choice of method.

use cmpopt_core::driver::Run;
use cmpopt_core::{Error, Oracle};

use crate::certificate::MOST_RAYS;
use crate::guided::Guided;
use crate::robust::Robust;
use crate::{Estimate, Found, Leader, Optimizer, Stopped};

/// The most samples that an option may ask for.
const MOST_SAMPLES: usize = 100_000;

cmpopt_core::methods! {
    /// How [`search`] works.
    SearchMethod {
        /// Takes every answer for true, and ends with a proof.
        Guided = "guided": "Take every answer for true, and end with a proof",
        /// For a judge who may be wrong, at random or near ties. It never fails on a contradiction and
        /// proves nothing, but stops once one solution is probably the best of those that are optimal
        /// under some weights. The optimiser finds no others, so a compromise between those is never shown.
        Robust = "robust": "Allow for wrong answers, and stop once one solution is probably the best",
    }
}

cmpopt_core::options! {
    /// Options of [`search`].
    SearchOptions {
        /// The algorithm.
        method: SearchMethod = SearchMethod::Guided,
        /// Fixes every random choice, and with them the questions and the result.
        seed: u64 = 0,
        /// Stop as soon as the [`gap`](Leader::gap) is at most this.
        epsilon: f64 = 0.0,
        /// Give up the proof once the weights have more extreme rays than this, at most 200,000.
        max_rays: usize = 20_000,
        /// Without a proof, stop when so many sampled weights in a row find no rival.
        samples: usize = 300,
        /// Optimise at up to so many samples before each question, and at the rays if those are no
        /// more. Fewer suit a slow optimiser, and cost a few more questions.
        explore: usize = 64,
        /// For `robust`: stop once one solution is the best, or within `epsilon`, with this probability.
        confidence: f64 = 0.95,
        /// For `robust`: about how often the judge gives a wrong answer at random.
        error_rate: f64 = 0.05,
    }
}

/// Finds the solution of least cost, where cost is a hidden weighted sum of the criteria's totals.
///
/// Each side of a question is a whole solution that the optimiser returned, with its
/// [`Details`](cmpopt_core::Details).
///
/// Comparisons: about 3d to 8d for d criteria in practice; no such bound is proved. Time: a few calls
/// of the optimiser for each question, and one for each ray at the end. Rays number tens for d = 4 and
/// thousands for d = 8.
///
/// # Errors
/// [`NoSolution`](Error::NoSolution) if the family is empty, and [`Optimizer`](Error::Optimizer) if the
/// optimiser fails or contradicts itself. If the oracle stops the run, the error has the leader and
/// its gap.
///
/// # Examples
/// ```
/// use cmpopt_criteria::{Criterion, Integer, Solution, optimizer_from_fn, search};
///
/// // A family may be anything that can be optimised. This one is a list.
/// let offers = [[9, 1], [4, 4], [1, 8]];
/// let criteria = vec![Criterion::lower("price"), Criterion::lower("delay")];
/// let optimizer = optimizer_from_fn(criteria, 0.0, |weights| {
///     let cost = |[price, delay]: [i32; 2]| Integer::from(&weights[0] * price) + &weights[1] * delay;
///     let best = (0..3).min_by_key(|&at| cost(offers[at])).unwrap();
///     Ok(Solution::new(vec![best as u32], offers[best]))
/// });
/// let judge = cmpopt_core::from_totals_fn(|a, b| (a[0] + a[1]).total_cmp(&(b[0] + b[1])));
/// assert_eq!(search(optimizer, judge, &Default::default())?.leader.solution.elements, [1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn search<O: Oracle>(
    mut optimizer: impl Optimizer,
    oracle: O,
    options: &SearchOptions,
) -> Result<Found, Stopped<O::Error>> {
    let mut run = Run::new(oracle);
    let stopped = |run: &mut Run<O, _>, halt, leader: Option<Leader>| {
        let best = leader.as_ref().map(|leader| leader.solution.elements.clone());
        Stopped { failure: run.fail(halt, best), leader: leader.map(Box::new) }
    };
    let unstarted = |run: &mut _, error: Error| stopped(run, error.into(), None);
    check(options).map_err(|error| unstarted(&mut run, error))?;
    let (leader, guarantee, certificate, estimate) = match options.method {
        SearchMethod::Guided => {
            let search = Guided::new(&mut optimizer, options);
            let mut search = search.map_err(|error| unstarted(&mut run, error))?;
            let outcome = search.run(&mut run);
            // Nothing is to be had from an optimiser that has failed.
            let is_sound = outcome.as_ref().err().is_none_or(|halt| !halt.blames_optimizer());
            let gap = is_sound.then(|| search.gap()).flatten();
            let leader = search.standing(gap);
            outcome.map_err(|halt| stopped(&mut run, halt, Some(leader.clone())))?;
            (leader, search.guarantee(gap), gap.map(|gap| search.certificate(gap)), None)
        }
        SearchMethod::Robust => {
            let search = Robust::new(&mut optimizer, options);
            let mut search = search.map_err(|error| unstarted(&mut run, error))?;
            let outcome = search.run(&mut run);
            let estimate =
                outcome.map_err(|halt| stopped(&mut run, halt, Some(search.standing())))?;
            (search.standing(), Estimate::guarantee(estimate.as_ref()), None, estimate)
        }
    };
    let [comparisons, rounds] = [run.comparisons(), run.rounds()];
    Ok(Found { leader, comparisons, rounds, guarantee, certificate, estimate })
}

fn check(options: &SearchOptions) -> Result<(), Error> {
    if !(0.0..1.0).contains(&options.epsilon) {
        return Err(Error::Invalid("epsilon is a share from 0 to below 1, such as 0.05".into()));
    }
    for (name, value, allowed) in [
        ("max_rays", options.max_rays, 0..=MOST_RAYS),
        ("samples", options.samples, 1..=MOST_SAMPLES),
        ("explore", options.explore, 0..=MOST_SAMPLES),
    ] {
        if !allowed.contains(&value) {
            let (least, most) = allowed.into_inner();
            return Err(Error::Invalid(format!("{name} must be from {least} to {most}")));
        }
    }
    Ok(())
}
