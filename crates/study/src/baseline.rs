//! A run beside an earlier one.

use std::fmt;

use crate::{Measurement, Record, Status};

/// Times vary from run to run, so one counts as changed only past both this factor and this difference.
const NOISE_FACTOR: f64 = 1.25;
const NOISE_SECONDS: f64 = 0.005;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cost {
    Comparisons,
    Rounds,
    Time,
}

impl Cost {
    pub const ALL: [Self; 3] = [Self::Comparisons, Self::Rounds, Self::Time];

    pub fn of(self, measured: &Measurement) -> f64 {
        match self {
            Self::Comparisons => measured.comparisons as f64,
            // A record with no rounds is from a judge of width 1.
            Self::Rounds => measured.rounds.unwrap_or(measured.comparisons) as f64,
            Self::Time => measured.solver_seconds + measured.oracle_seconds,
        }
    }

    fn differs(self, now: f64, before: f64) -> bool {
        let less = now.min(before);
        let more = now.max(before);
        match self {
            Self::Time => more > less * NOISE_FACTOR && more > less + NOISE_SECONDS,
            _ => more > less,
        }
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(["comparisons", "rounds", "time"][*self as usize])
    }
}

/// One way in which a cell differs from the baseline's.
pub(crate) struct Mark {
    pub text: String,
    pub is_worse: bool,
}

/// The two records of one cell.
#[derive(Clone, Copy)]
pub(crate) struct Pairing<'r> {
    pub now: &'r Record,
    pub before: &'r Record,
}

impl Pairing<'_> {
    /// The cost now and before, if both results were checked.
    pub fn costs(self, cost: Cost) -> Option<[f64; 2]> {
        Some([self.now.checked()?, self.before.checked()?].map(|measured| cost.of(measured)))
    }

    pub fn marks(self) -> Vec<Mark> {
        let is_ok = self.now.status == Status::Ok;
        if is_ok != (self.before.status == Status::Ok) {
            let text = if is_ok { "now ok" } else { "no longer ok" };
            return vec![Mark { text: text.into(), is_worse: !is_ok }];
        }
        Cost::ALL.into_iter().filter_map(|cost| self.mark(cost)).collect()
    }

    fn mark(self, cost: Cost) -> Option<Mark> {
        let [now, before] = self.costs(cost)?;
        let text = match 100.0 * (now / before - 1.0) {
            f64::INFINITY => format!("{cost} up from none"),
            percent if percent.abs() < 1.0 => format!("{cost} {:+}", now - before),
            percent => format!("{cost} {percent:+.0}%"),
        };
        cost.differs(now, before).then_some(Mark { text, is_worse: now > before })
    }
}

/// How a study differs from its baseline.
///
/// A ratio is a geometric mean of now to before, over the cells that are `Ok` in both. It is absent if there
/// are none.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Changes {
    /// The cells that have a record in both.
    pub cells: usize,
    /// Those in which some cost fell, or that are newly `Ok`.
    pub better: usize,
    /// Those in which some cost rose, or that are no longer `Ok`. A cell may be both better and worse.
    pub worse: usize,
    /// The ratio of comparisons.
    pub comparisons: Option<f64>,
    /// The ratio of rounds.
    pub rounds: Option<f64>,
    /// The ratio of time, the oracle's included.
    pub time: Option<f64>,
}

impl Changes {
    pub(crate) fn of(pairings: &[Pairing<'_>]) -> Self {
        let marked = |is_worse| {
            let is_marked =
                |cell: &&Pairing<'_>| cell.marks().iter().any(|mark| mark.is_worse == is_worse);
            pairings.iter().filter(is_marked).count()
        };
        let [comparisons, rounds, time] = Cost::ALL.map(|cost| mean_ratio(pairings, cost));
        let better = marked(false);
        let worse = marked(true);
        Self { cells: pairings.len(), better, worse, comparisons, rounds, time }
    }
}

/// To three decimal places.
fn mean_ratio(pairings: &[Pairing<'_>], cost: Cost) -> Option<f64> {
    let costs = pairings.iter().filter_map(|cell| cell.costs(cost));
    let logarithms = costs.map(|[now, before]| (now / before).ln());
    let finite = Vec::from_iter(logarithms.filter(|logarithm| logarithm.is_finite()));
    let mean = finite.iter().sum::<f64>() / finite.len() as f64;
    (!finite.is_empty()).then(|| (mean.exp() * 1e3).round() / 1e3)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Profile;

    fn record(status: Status, comparisons: u64, solver_seconds: f64) -> Record {
        let text = "problem = 'mst'\ngenerator = 'grid:rows={n},columns=2'\nsizes = [2]";
        let profile = Profile::parse(text, "p.toml".as_ref()).unwrap();
        let measured = Measurement { comparisons, solver_seconds, ..Measurement::default() };
        Record::new(profile.cells().next().unwrap(), status, Some(measured), String::new())
    }

    #[test]
    fn counts_are_marked_exactly_and_times_past_the_noise() {
        let marks = |now: Record, before: Record| {
            let marks = Pairing { now: &now, before: &before }.marks();
            Vec::from_iter(marks.into_iter().map(|mark| mark.text)).join(", ")
        };
        let ok = |comparisons, seconds| record(Status::Ok, comparisons, seconds);
        assert_eq!(marks(ok(5, 1.2), ok(5, 1.0)), "");
        assert_eq!(marks(ok(5, 0.004), ok(5, 0.001)), "");
        assert_eq!(marks(ok(5, 0.5), ok(5, 1.0)), "time -50%");
        assert_eq!(marks(ok(1001, 1.0), ok(1000, 1.0)), "comparisons +1, rounds +1");
        assert_eq!(marks(ok(1, 1.0), ok(0, 1.0)), "comparisons up from none, rounds up from none");
        assert_eq!(marks(record(Status::Wrong, 1, 0.1), ok(5, 1.0)), "no longer ok");
    }
}
