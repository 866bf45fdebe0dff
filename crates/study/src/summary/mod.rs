//! The checked records of a series, as curves of points. Figures and tables are made from these.

mod fit;

use std::collections::BTreeMap;

use cmpopt::instances::generate;
use cmpopt_problems::study::Input;

use crate::baseline::Cost;
use crate::journal::Records;
use crate::profile::Series;
use crate::{Cell, Measurement, Record};
pub(crate) use fit::Fit;

/// A figure of one measurement, if it has it.
pub(crate) type Quantity = fn(&Measurement) -> Option<f64>;

pub(crate) const SIZE: Quantity = |m| Some(m.size as f64);
pub(crate) const EDGES: Quantity = |m| m.edges.map(|edges| edges as f64);
pub(crate) const COMPARISONS: Quantity = |m| Some(m.comparisons as f64);
pub(crate) const COMPARISONS_EACH: Quantity = |m| Some(m.comparisons as f64 / m.size.max(1) as f64);
pub(crate) const ROUNDS: Quantity = |m| Some(Cost::Rounds.of(m));
pub(crate) const SECONDS: Quantity = |m| Some(Cost::Time.of(m));
pub(crate) const MEGABYTES: Quantity = |m| m.peak_bytes.map(|bytes| bytes as f64 / 1e6);

pub(crate) struct Summary<'a> {
    pub series: &'a Series,
    pub curves: Vec<Curve<'a>>,
}

/// One method. In a sweep, it is one method on one size or file.
pub(crate) struct Curve<'a> {
    pub label: String,
    /// The first of its cells.
    pub cell: &'a Cell,
    /// From left to right. A point may have no checked run.
    pub points: Vec<Point<'a>>,
}

/// The cells that differ only in their seeds.
pub(crate) struct Point<'a> {
    /// The first of them.
    pub cell: &'a Cell,
    pub cells: usize,
    /// Those whose answer was checked.
    pub runs: Vec<&'a Measurement>,
    /// The median size, or the swept number, or the position of the swept word.
    pub x: f64,
    /// The sweep's value.
    pub swept: Option<&'a str>,
}

/// A quantity over the seeds.
#[derive(Clone, Copy)]
pub(crate) struct Spread {
    pub least: f64,
    pub median: f64,
    pub most: f64,
}

impl Point<'_> {
    pub fn spread(&self, quantity: Quantity) -> Option<Spread> {
        let mut values = Vec::from_iter(self.runs.iter().filter_map(|&run| quantity(run)));
        values.sort_by(f64::total_cmp);
        let (&least, &most) = values.first().zip(values.last())?;
        let median = values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]);
        Some(Spread { least, median, most })
    }
}

impl Curve<'_> {
    /// Each point that has `quantity`, with its x.
    pub fn spreads(&self, quantity: Quantity) -> Vec<(f64, Spread)> {
        self.points.iter().filter_map(|point| Some((point.x, point.spread(quantity)?))).collect()
    }

    /// How many of its cells have a checked answer, and how many it has.
    pub fn checked(&self) -> [usize; 2] {
        let points = self.points.iter();
        [points.clone().map(|point| point.runs.len()).sum(), points.map(|point| point.cells).sum()]
    }
}

impl<'a> Summary<'a> {
    pub fn new(series: &'a Series, records: &'a Records) -> Self {
        let sweep = series.sweep.as_ref();
        let mut methods = Vec::new();
        let mut grouped = BTreeMap::<_, BTreeMap<_, Point<'_>>>::new();
        for (cell, place) in series.cells.iter().zip(&series.places) {
            let method =
                methods.iter().position(|&known| known == &cell.method).unwrap_or_else(|| {
                    methods.push(&cell.method);
                    methods.len() - 1
                });
            let (source, along) =
                if sweep.is_some() { (place.source, place.step) } else { (0, place.source) };
            let swept = sweep.map(|sweep| sweep.values[place.step].as_str());
            let new = Point { cell, cells: 0, runs: Vec::new(), x: along as f64, swept };
            let point = grouped.entry((method, source)).or_default().entry(along).or_insert(new);
            point.cells += 1;
            point.runs.extend(records.get(cell).and_then(Record::checked));
        }

        let numbers = sweep.and_then(|sweep| sweep.numbers());
        let curve = |((_, source), points): ((usize, usize), BTreeMap<usize, Point<'a>>)| {
            let mut points = Vec::from_iter(points.into_values());
            for (step, point) in points.iter_mut().enumerate() {
                match (sweep, &numbers) {
                    (None, _) => {
                        point.x = point.spread(SIZE).map_or(f64::INFINITY, |size| size.median)
                    }
                    (Some(_), Some(numbers)) => point.x = numbers[step],
                    (Some(_), None) => {}
                }
            }
            points.sort_by(|a, b| a.x.total_cmp(&b.x));
            let cell = points[0].cell;
            let label = match sweep.is_some() && series.sources.len() > 1 {
                true => format!("{}, {}", cell.method, series.sources[source]),
                false => cell.method.clone(),
            };
            Curve { label, cell, points }
        };
        Self { series, curves: grouped.into_iter().map(curve).collect() }
    }

    /// The median size of a point's instances. If it has no checked run, another method's may tell.
    pub fn size_of(&self, point: &Point<'_>) -> Option<f64> {
        let all = self.curves.iter().flat_map(|curve| &curve.points);
        let alike = all.filter(|other| {
            (&other.cell.instance, other.swept) == (&point.cell.instance, point.swept)
        });
        [point].into_iter().chain(alike).find_map(|it| it.spread(SIZE)).map(|size| size.median)
    }

    /// Whether some judge takes several questions at once, so that rounds differ from comparisons.
    pub fn is_batched(&self) -> bool {
        self.series.cells.iter().any(|cell| cell.batch > Some(1))
    }

    /// What varies along a curve.
    pub fn variable(&self) -> &str {
        self.series.sweep.as_ref().map_or("n", |sweep| &sweep.name)
    }

    /// What n counts: one of them, and several.
    pub fn units(&self) -> [&'static str; 2] {
        match self.series.cells[0].problem.description() {
            description if description.input == Input::Graph => ["vertex", "vertices"],
            description if description.name == "assign" => ["row", "rows"],
            description if description.input == Input::Boolean => ["point", "points"],
            _ => ["element", "elements"],
        }
    }

    /// Whether the points of a curve are one family along a number. Unrelated files are not, nor are words.
    pub fn is_continuous(&self) -> bool {
        self.series
            .sweep
            .as_ref()
            .map_or(!self.series.cells[0].is_file, |sweep| sweep.numbers().is_some())
    }

    pub fn fit(&self, curve: &Curve<'_>, quantity: Quantity) -> Option<Fit> {
        Fit::of(&curve.spreads(quantity)).filter(|_| self.is_continuous())
    }

    /// A sentence on how its graphs are numbered, if all are alike in that.
    pub fn numbering(&self) -> Option<&'static str> {
        let mut all =
            self.curves.iter().flat_map(|curve| &curve.points).map(|point| numbering(point.cell));
        let first = all.next()??;
        all.all(|other| other == Some(first)).then_some(match first {
            Numbering::Random => "The vertices are numbered at random.",
            Numbering::Generator => {
                "The vertices keep the generator's own numbering, which may help a solver."
            }
            Numbering::File => {
                "The vertices keep each file's own numbering, which may help a solver."
            }
        })
    }
}

/// Where the numbers of a graph's vertices come from.
#[derive(Clone, Copy, PartialEq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Numbering {
    Random,
    Generator,
    File,
}

/// `None` unless the instance is a graph.
pub(crate) fn numbering(cell: &Cell) -> Option<Numbering> {
    if cell.is_file {
        return (cell.problem.description().input == Input::Graph).then_some(Numbering::File);
    }
    let is_random = generate::is_numbered_at_random(&cell.instance)?;
    Some(if is_random { Numbering::Random } else { Numbering::Generator })
}
