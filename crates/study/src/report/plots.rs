//! Which plots a series gets.

use super::table::fit_in_words;
use crate::figure::{Axis, Bar, Bound, Line, LinePlot, StackPlot, plain, shortened};
use crate::summary::{
    COMPARISONS, COMPARISONS_EACH, Curve, MEGABYTES, Point, Quantity, ROUNDS, SECONDS, Summary,
};

/// A swept number gets a logarithmic axis if it spans at least this factor.
const LOGARITHMIC_SPAN: f64 = 4.0;
/// The most characters of a curve's name that leave room in the legend for its exponent.
const LONGEST_LABEL: usize = 30;

pub(crate) struct Plot {
    /// Its name in the folder `figures`.
    pub file: String,
    pub svg: String,
}

/// Those of the series with this `number`.
pub(super) fn all(summary: &Summary<'_>, number: usize) -> Vec<Plot> {
    let Some(x) = x_axis(summary) else { return Vec::new() };
    let lines = |name: &str, quantity: Quantity, is_fitted: bool, bounds: Vec<Bound>| {
        let line = |curve| Line {
            label: label(summary, curve, is_fitted.then_some(quantity)),
            points: curve.spreads(quantity),
        };
        LinePlot {
            title: &format!("{}: {name}", summary.series.heading),
            x: x.clone(),
            quantity: name,
            lines: summary.curves.iter().map(line).collect(),
            bounds,
            is_continuous: summary.is_continuous(),
        }
        .draw()
    };
    let each = format!("comparisons per {}", summary.units()[0]);
    let rounds = summary.is_batched().then(|| lines("rounds", ROUNDS, true, Vec::new()));
    let mut drawn = vec![
        ("comparisons".into(), lines("comparisons", COMPARISONS, true, bounds(summary))),
        (each.replace(' ', "-"), lines(&each, COMPARISONS_EACH, false, Vec::new())),
        ("rounds".into(), rounds.flatten()),
        ("seconds".into(), lines("seconds, oracle included", SECONDS, true, Vec::new())),
        ("memory".into(), lines("peak memory (MB)", MEGABYTES, false, Vec::new())),
    ];
    for (at, curve) in summary.curves.iter().enumerate() {
        drawn.push((format!("phases-{}", slug(&curve.label, at)), phases(summary, curve, &each)));
    }
    let problem = summary.series.cells[0].problem;
    let plot = |(kind, svg): (String, Option<String>)| {
        Some(Plot { file: format!("{number}-{problem}-{kind}.svg"), svg: svg? })
    };
    drawn.into_iter().filter_map(plot).collect()
}

/// A part of a file's name for the curve `at` this position. Only a plain label is sure to be distinct on any system.
fn slug(label: &str, at: usize) -> String {
    let is_plain = |c: char| c.is_ascii_lowercase() || c == '-';
    if label.len() <= LONGEST_LABEL && label.chars().all(is_plain) {
        label.into()
    } else {
        (at + 1).to_string()
    }
}

fn x_title(summary: &Summary<'_>) -> String {
    match &summary.series.sweep {
        Some(sweep) => sweep.name.clone(),
        None => format!("{} n", summary.units()[1]),
    }
}

fn x_axis(summary: &Summary<'_>) -> Option<Axis> {
    let title = &x_title(summary);
    if let Some(sweep) = summary.series.sweep.as_ref().filter(|_| !summary.is_continuous()) {
        return Some(Axis::words(title, &sweep.values));
    }
    let points = summary.curves.iter().flat_map(|curve| &curve.points);
    let mut values =
        Vec::from_iter(points.filter(|point| !point.runs.is_empty()).map(|point| point.x));
    values.sort_by(f64::total_cmp);
    values.dedup();
    let [low, high] = [*values.first()?, *values.last()?];
    let is_logarithmic =
        low > 0.0 && (summary.series.sweep.is_none() || high >= LOGARITHMIC_SPAN * low);
    let axis = if is_logarithmic {
        Axis::logarithmic(title, [low, high])
    } else {
        Axis::linear(title, [low, high], true)
    };
    Some(if summary.is_continuous() { axis.ticked_at(&values) } else { axis })
}

/// A curve's name, how many of its cells are missing, and its exponent in the `fitted` quantity.
fn label(summary: &Summary<'_>, curve: &Curve<'_>, fitted: Option<Quantity>) -> String {
    let mut label = shortened(&curve.label, LONGEST_LABEL);
    let [checked, cells] = curve.checked();
    if checked < cells {
        label += &format!(" ({checked} of {cells} ok)");
    }
    match fitted.and_then(|quantity| summary.fit(curve, quantity)) {
        Some(fit) => format!("{label}: exponent {}", fit_in_words(fit, summary.variable())),
        None => label,
    }
}

/// Each distinct bound, along the curve that has the most points for it. They are drawn against sizes alone.
fn bounds(summary: &Summary<'_>) -> Vec<Bound> {
    if !summary.is_continuous() || summary.series.sweep.is_some() {
        return Vec::new();
    }
    let mut bounds = Vec::<Bound>::new();
    for curve in &summary.curves {
        let description = curve.cell.problem.description();
        let method = curve.cell.built_in();
        let source = if (description.is_bound_the_papers)(method) {
            "paper's bound"
        } else {
            "no proved bound; for scale"
        };
        let quantities: [(String, Quantity); 2] = [
            (format!("{source}, {}", (description.bound)(method).text), |m| Some(m.paper_bound)),
            ("information bound".into(), |m| Some(m.information_bound)),
        ];
        for (label, quantity) in quantities {
            let points =
                Vec::from_iter(curve.spreads(quantity).into_iter().map(|(x, y)| (x, y.median)));
            match bounds.iter_mut().find(|bound| bound.label == label) {
                Some(known) if known.points.len() < points.len() => known.points = points,
                Some(_) => {}
                None => bounds.push(Bound { label, points }),
            }
        }
    }
    bounds
}

/// The parts of a bar are means over the seeds, since medians would not add up.
fn phases(summary: &Summary<'_>, curve: &Curve<'_>, quantity: &str) -> Option<String> {
    let has_phases = |point: &&Point<'_>| {
        !point.runs.is_empty() && point.runs.iter().all(|run| !run.phases.is_empty())
    };
    let points = Vec::from_iter(curve.points.iter().filter(has_phases));
    let mut parts = Vec::new();
    for (name, _) in points.iter().flat_map(|point| &point.runs).flat_map(|run| &run.phases) {
        parts.extend((!parts.contains(&name.as_str())).then_some(name.as_str()));
    }
    let bar = |point: &&Point<'_>| {
        let mean = |part: &&str| {
            let each = point.runs.iter().filter_map(|run| {
                let (_, comparisons) = run.phases.iter().find(|phase| phase.0 == *part)?;
                Some(*comparisons as f64 / run.size.max(1) as f64)
            });
            each.sum::<f64>() / point.runs.len() as f64
        };
        let label = point.swept.map_or_else(|| plain(point.x.round()), String::from);
        Bar { label, heights: parts.iter().map(mean).collect() }
    };
    let bars = Vec::from_iter(points.iter().map(bar));
    let title = &format!("{}: the phases of {}", summary.series.heading, curve.label);
    let quantity = &format!("{}: {quantity}", shortened(&curve.label, 18));
    (!bars.is_empty())
        .then(|| StackPlot { title, variable: &x_title(summary), quantity, parts, bars }.draw())
}
