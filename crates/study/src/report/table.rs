//! The summary of a series as tables of text, for the page and for LaTeX.

use crate::figure::plain;
use crate::summary::{
    COMPARISONS, COMPARISONS_EACH, Curve, EDGES, Fit, MEGABYTES, Point, Quantity, ROUNDS, SECONDS,
    Summary,
};

pub(super) struct Table {
    pub heads: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// How many of the first columns hold words, and not numbers.
    pub text_columns: usize,
}

impl Table {
    /// Leaves out the columns that no row fills.
    fn new(heads: Vec<String>, rows: Vec<Vec<String>>, text_columns: usize) -> Self {
        let is_filled = Vec::from_iter(
            (0..heads.len()).map(|column| rows.iter().any(|row| !row[column].is_empty())),
        );
        let filled = |row: Vec<String>| {
            row.into_iter().zip(&is_filled).filter(|it| *it.1).map(|it| it.0).collect()
        };
        let text_columns = is_filled[..text_columns].iter().filter(|&&is_filled| is_filled).count();
        Self { heads: filled(heads), rows: rows.into_iter().map(filled).collect(), text_columns }
    }
}

/// How much a table holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Width {
    /// What fits a printed page.
    Page,
    Screen,
}

/// Three significant digits, and all before the point.
fn figure(value: f64) -> String {
    if value >= 100.0 || value == 0.0 {
        return plain(value.round());
    }
    format!("{value:.*}", (2.0 - value.log10().floor()).min(6.0) as usize)
}

fn count(value: f64) -> String {
    plain(value.round())
}

/// A row for each point.
pub(super) fn costs(summary: &Summary<'_>, width: Width) -> Table {
    let is_wide = width == Width::Screen;
    let is_batched = summary.is_batched();
    let columns = |curve: &Curve<'_>, point: &Point<'_>| {
        let median = |quantity: Quantity, shown: fn(f64) -> String| {
            point.spread(quantity).map(|it| shown(it.median))
        };
        let range = |quantity: Quantity, shown: fn(f64) -> String| {
            point.spread(quantity).map(|it| match it.least < it.most {
                true => format!("{}–{}", shown(it.least), shown(it.most)),
                false => shown(it.least),
            })
        };
        let wide = |text: Option<String>| text.filter(|_| is_wide);
        let size = summary.size_of(point);
        let is_named = is_wide || point.cell.is_file || size.is_none();
        [
            ("method", Some(curve.cell.method.clone())),
            ("instance", is_named.then(|| point.cell.instance.clone())),
            (summary.variable(), point.swept.map(String::from)),
            ("n", size.map(count)),
            ("m", median(EDGES, count)),
            ("ok", Some(format!("{}/{}", point.runs.len(), point.cells))),
            ("value", wide(range(|m| m.value.as_ref()?.parse().ok(), plain))),
            ("solution size", wide(range(|m| Some(m.solution_size? as f64), count))),
            ("comparisons", median(COMPARISONS, count)),
            ("per n", median(COMPARISONS_EACH, figure)),
            ("over seeds", range(COMPARISONS_EACH, figure).filter(|_| point.runs.len() > 1)),
            ("rounds", median(ROUNDS, count).filter(|_| is_batched)),
            ("seconds", median(SECONDS, figure)),
            ("in oracle", wide(median(|m| Some(m.oracle_seconds), figure))),
            ("processor", wide(median(|m| m.cpu_seconds, figure))),
            ("MB", median(MEGABYTES, count)),
        ]
    };
    let all = summary
        .curves
        .iter()
        .flat_map(|curve| curve.points.iter().map(move |point| (curve, point)));
    let rows = Vec::from_iter(all.map(|(curve, point)| columns(curve, point)));
    let heads =
        columns(&summary.curves[0], &summary.curves[0].points[0]).map(|(head, _)| head.to_owned());
    let texts = rows.into_iter().map(|row| row.map(|(_, text)| text.unwrap_or_default()).into());
    Table::new(heads.into(), texts.collect(), 2)
}

/// A row for each exponent that could be fitted.
pub(super) fn exponents(summary: &Summary<'_>) -> Table {
    let mut rows = Vec::new();
    for curve in &summary.curves {
        for (name, quantity) in [("comparisons", COMPARISONS), ("seconds", SECONDS)] {
            let fit = summary.fit(curve, quantity);
            rows.extend(fit.map(|fit| {
                vec![curve.label.clone(), name.into(), interval(fit), fitted_range(fit)]
            }));
        }
    }
    let range = format!("fitted on {}", summary.variable());
    Table::new(["method", "growth of", "exponent", &range].map(String::from).into(), rows, 2)
}

fn interval(fit: Fit) -> String {
    // Rounded outwards, since no fit is exact.
    let error = (fit.error * 100.0).ceil().max(1.0) / 100.0;
    format!("{:.2} ± {error:.2}", fit.exponent).replace("-0.00", "0.00").replace('-', "−")
}

fn fitted_range(fit: Fit) -> String {
    fit.range.map(plain).join("–")
}

pub(super) fn fit_in_words(fit: Fit, variable: &str) -> String {
    format!("{} for {variable} = {}", interval(fit), fitted_range(fit))
}
