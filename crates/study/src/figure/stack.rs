//! Bars that are made of parts.

use super::sheet::Sheet;
use super::{Axis, COLOURS};

/// The strokes on a tile of 8 by 8, which tell the parts apart in grey.
const HATCHINGS: [&str; 6] = [
    "",
    "M-2 2l4-4M0 8l8-8M6 10l4-4",
    "M0 4h8",
    "M-2 6l4 4M0 0l8 8M6-2l4 4",
    "M3 4h2",
    "M0 4h8M4 0v8",
];

pub(crate) struct Bar {
    pub label: String,
    /// The height of each part.
    pub heights: Vec<f64>,
}

pub(crate) struct StackPlot<'a> {
    pub title: &'a str,
    pub variable: &'a str,
    pub quantity: &'a str,
    /// The names of the parts, from the bottom up.
    pub parts: Vec<&'a str>,
    pub bars: Vec<Bar>,
}

impl StackPlot<'_> {
    pub fn draw(self) -> String {
        let labels = Vec::from_iter(self.bars.iter().map(|bar| bar.label.clone()));
        let tallest = self.bars.iter().map(|bar| bar.heights.iter().sum()).fold(0.0, f64::max);
        let mut sheet = Sheet::new(
            Axis::words(self.variable, &labels),
            Axis::linear(self.quantity, [0.0, tallest], false),
        );
        let width = (0.7 * (sheet.x(1.0) - sheet.x(0.0))).min(70.0);
        for (at, bar) in self.bars.iter().enumerate() {
            let left = sheet.x(at as f64) - width / 2.0;
            let mut below = 0.0;
            for (part, height) in
                bar.heights.iter().enumerate().filter(|(_, height)| **height > 0.0)
            {
                let [bottom, top] = [below, below + height].map(|y| sheet.y(y));
                sheet.draw(&patch(part, [left, top], [width, bottom - top]));
                below += height;
            }
        }
        for (part, name) in self.parts.iter().enumerate().rev() {
            sheet.draw(&pattern(part));
            sheet.explain(&patch(part, [-15.0, -7.0], [30.0, 14.0]), name);
        }
        sheet.finish(self.title)
    }
}

/// Figures that share a page define each of these alike.
fn pattern(part: usize) -> String {
    let colour = COLOURS[part % COLOURS.len()];
    let hatching = HATCHINGS[part % HATCHINGS.len()];
    let opacity = if part.is_multiple_of(2) { 0.6 } else { 0.25 };
    format!(
        r##"<defs><pattern id="part{part}" width="8" height="8" patternUnits="userSpaceOnUse"><rect width="8" height="8" fill="#fff"/><rect width="8" height="8" fill="{colour}" opacity="{opacity}"/><path d="M0 0{hatching}" stroke="#333"/></pattern></defs>"##
    )
}

fn patch(part: usize, [x, y]: [f64; 2], [width, height]: [f64; 2]) -> String {
    format!(
        r##"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" fill="url(#part{part})" stroke="#000" stroke-width="0.6"/>"##
    )
}
