//! Curves of medians, with the spread over seeds and with bounds.

use super::sheet::Sheet;
use super::{Axis, COLOURS};
use crate::summary::Spread;

/// A circle, a square, a triangle, a diamond and an inverted triangle, each about the origin.
const MARKERS: [&str; 5] = [
    "M-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0",
    "M-3.6-3.6h7.2v7.2h-7.2z",
    "M0-5.2l4.8 8.4h-9.6z",
    "M0-5.2l5.2 5.2l-5.2 5.2l-5.2-5.2z",
    "M0 5.2l4.8-8.4h-9.6z",
];
const BOUND_DASHES: [&str; 4] = ["7 4", "1.5 3", "9 3 1.5 3", "3 3"];
/// To show bounds, the vertical axis grows at each end by at most this share of the data's decades, or by half a decade.
const ROOM_FOR_BOUNDS: f64 = 0.35;

pub(crate) struct Line {
    pub label: String,
    /// From left to right.
    pub points: Vec<(f64, Spread)>,
}

pub(crate) struct Bound {
    pub label: String,
    pub points: Vec<(f64, f64)>,
}

/// A plot with a logarithmic vertical axis, on which a value of zero has no place.
pub(crate) struct LinePlot<'a> {
    pub title: &'a str,
    pub x: Axis,
    pub quantity: &'a str,
    pub lines: Vec<Line>,
    pub bounds: Vec<Bound>,
    /// Whether the points of a line are joined.
    pub is_continuous: bool,
}

fn extremes(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values
        .map(|value| [value; 2])
        .reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}

impl LinePlot<'_> {
    /// Nothing if there is no point to draw.
    pub fn draw(mut self) -> Option<String> {
        self.lines.iter_mut().for_each(|line| line.points.retain(|(_, y)| y.median > 0.0));
        self.bounds.iter_mut().for_each(|bound| bound.points.retain(|(_, y)| y.is_normal()));
        let range = self.range()?;
        let mut sheet = Sheet::new(self.x.clone(), Axis::logarithmic(self.quantity, range));
        for (number, line) in self.lines.iter().enumerate() {
            line.draw(&mut sheet, number, self.is_continuous, range[0]);
        }
        for (bound, dashes) in self.bounds.iter().zip(BOUND_DASHES.iter().cycle()) {
            bound.draw(&mut sheet, dashes, range);
        }
        Some(sheet.finish(self.title))
    }

    /// That of the data, and of as much of the bounds as does not squeeze them.
    fn range(&self) -> Option<[f64; 2]> {
        let spreads = self.lines.iter().flat_map(|line| &line.points).map(|point| point.1);
        let [low, high] =
            extremes(spreads.flat_map(|y| [y.least, y.median, y.most]).filter(|&y| y > 0.0))?;
        let room = (high / low).powf(ROOM_FOR_BOUNDS).max(10f64.sqrt());
        let bounds = self.bounds.iter().flat_map(|bound| &bound.points).map(|point| point.1);
        extremes(bounds.filter(|y| (low / room..=high * room).contains(y)).chain([low, high]))
    }
}

impl Line {
    /// A spread that reaches zero is drawn down to the `lowest` value.
    fn draw(&self, sheet: &mut Sheet, number: usize, is_joined: bool, lowest: f64) {
        let colour = COLOURS[number % COLOURS.len()];
        let shape = MARKERS[number % MARKERS.len()];
        let fill = if number.is_multiple_of(2) { colour } else { "#fff" };
        let stroke = |path: &str, width: f64| {
            format!(r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>"#)
        };
        let marker = |x: f64, y: f64| {
            format!(
                r#"<path transform="translate({x:.1} {y:.1})" d="{shape}" fill="{fill}" stroke="{colour}" stroke-width="1.4"/>"#
            )
        };
        if is_joined && self.points.len() > 1 {
            let corners = self
                .points
                .iter()
                .map(|(x, y)| format!("{:.1} {:.1}", sheet.x(*x), sheet.y(y.median)));
            sheet.draw(&stroke(&format!("M{}", Vec::from_iter(corners).join("L")), 1.6));
        }
        for &(x, y) in &self.points {
            let x = sheet.x(x);
            let [least, median, most] = [y.least.max(lowest), y.median, y.most].map(|y| sheet.y(y));
            if y.least < y.most {
                sheet.draw(&stroke(
                    &format!("M{x:.1} {least:.1}m-3 0h6m-3 0V{most:.1}m-3 0h6"),
                    1.0,
                ));
            }
            sheet.draw(&marker(x, median));
        }
        let sample = if is_joined { stroke("M-15 0H15", 1.6) } else { String::new() };
        sheet.explain(&(sample + &marker(0.0, 0.0)), &self.label);
    }
}

impl Bound {
    /// One that misses the plot is named in the legend, with the side on which it passes.
    fn draw(&self, sheet: &mut Sheet, dashes: &str, [_, highest]: [f64; 2]) {
        let stroke = |path: &str| {
            format!(
                r##"<path d="{path}" fill="none" stroke="#555" stroke-width="1.3" stroke-dasharray="{dashes}"/>"##
            )
        };
        let corners = Vec::from_iter(self.points.iter().map(|&(x, y)| [sheet.x(x), sheet.y(y)]));
        let segments = corners.windows(2).filter_map(|ends| Sheet::clip([ends[0], ends[1]]));
        let path = String::from_iter(
            segments.map(|[[x, y], [to_x, to_y]]| format!("M{x:.1} {y:.1}L{to_x:.1} {to_y:.1}")),
        );
        if !path.is_empty() {
            sheet.draw(&stroke(&path));
            sheet.explain(&stroke("M-15 0H15"), &self.label);
        } else if corners.len() > 1 {
            let side = if self.points[0].1 > highest { "above" } else { "below" };
            sheet.explain("", &format!("{}: {side} the plot", self.label));
        }
    }
}
