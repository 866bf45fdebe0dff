//! Plots as SVG, made to be printed. No two curves differ by colour alone, and the legend stands clear of the data.

mod axis;
mod lines;
mod sheet;
mod stack;

use cmpopt_problems::OutputKind;
use cmpopt_problems::command::printable;

pub(crate) use axis::{Axis, plain};
pub(crate) use lines::{Bound, Line, LinePlot};
pub(crate) use stack::{Bar, StackPlot};

/// The start of every figure.
const OPENING: &str = "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"cmpopt\"";

pub(crate) const FIGURE: OutputKind =
    OutputKind { noun: "study's figure", starts: |head| head.starts_with(OPENING) };

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// `text` for SVG or HTML, in which it stays text.
pub(crate) fn escape(text: &str) -> String {
    // XML has no place for the last two code points of the basic plane.
    let text = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// At most so many characters of `text`.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        text.into()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}
