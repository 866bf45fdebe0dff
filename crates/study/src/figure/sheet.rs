//! What all plots have: a frame with two axes, and a legend below it.

use super::axis::Axis;
use super::{OPENING, escape, shortened};

const WIDTH: f64 = 560.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 302.0;
const RIGHT: f64 = WIDTH - 22.0;
/// An upper estimate of a digit's width.
const DIGIT_WIDTH: f64 = 8.0;
const LEGEND_TOP: f64 = BOTTOM + 64.0;
const LEGEND_LINE: f64 = 18.0;
/// About so many characters fit on a line of the legend.
const LEGEND_CHARACTERS: usize = 84;

/// A figure that is being drawn.
pub(super) struct Sheet {
    axes: [Axis; 2],
    left: f64,
    body: String,
    legend_lines: usize,
}

impl Sheet {
    /// The left margin holds the vertical axis's title and, clear of that, its widest label.
    pub fn new(x: Axis, y: Axis) -> Self {
        let widest = y.ticks.iter().map(|tick| tick.width).max().unwrap_or(0);
        let left = 36.0 + DIGIT_WIDTH * widest as f64;
        let mut sheet = Self { axes: [x, y], left, body: String::new(), legend_lines: 0 };
        sheet.body = sheet.grid();
        sheet
    }

    pub fn x(&self, value: f64) -> f64 {
        self.left + self.axes[0].share(value) * (RIGHT - self.left)
    }

    pub fn y(&self, value: f64) -> f64 {
        BOTTOM - self.axes[1].share(value) * (BOTTOM - TOP)
    }

    pub fn draw(&mut self, markup: &str) {
        self.body += markup;
        self.body.push('\n');
    }

    /// Adds a line to the legend. Its `sample` is drawn about the origin, up to 15 to either side.
    pub fn explain(&mut self, sample: &str, text: &str) {
        let y = LEGEND_TOP + LEGEND_LINE * self.legend_lines as f64;
        let text = escape(&shortened(text, LEGEND_CHARACTERS));
        self.draw(&format!(r#"<g transform="translate(28 {y})">{sample}<text x="22" y="4" font-size="12">{text}</text></g>"#));
        self.legend_lines += 1;
    }

    /// The part of the segment between two `ends` that is neither above the frame nor below it.
    pub fn clip([from, to]: [[f64; 2]; 2]) -> Option<[[f64; 2]; 2]> {
        let inside = |[x, y]: [f64; 2]| match y.clamp(TOP, BOTTOM) {
            edge if edge == y => [x, y],
            edge => [from[0] + (to[0] - from[0]) * (edge - from[1]) / (to[1] - from[1]), edge],
        };
        (from[1].max(to[1]) >= TOP && from[1].min(to[1]) <= BOTTOM)
            .then(|| [inside(from), inside(to)])
    }

    fn grid(&self) -> String {
        let left = self.left;
        let mut markup = String::new();
        for tick in &self.axes[0].ticks {
            let [x, label_y] = [self.x(tick.value), BOTTOM + 20.0];
            markup += &format!(
                r##"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="#e4e4e4"/><path d="M{x:.1} {BOTTOM}v4" stroke="#000"/>"##
            );
            markup += &format!(
                "<text x=\"{x:.1}\" y=\"{label_y}\" text-anchor=\"middle\">{}</text>\n",
                tick.markup
            );
        }
        for tick in &self.axes[1].ticks {
            let y = self.y(tick.value);
            let [label_x, label_y] = [left - 7.0, y + 4.5];
            markup += &format!(
                r##"<path d="M{left} {y:.1}H{RIGHT}" stroke="#e4e4e4"/><path d="M{left} {y:.1}h-4" stroke="#000"/>"##
            );
            markup += &format!(
                "<text x=\"{label_x}\" y=\"{label_y:.1}\" text-anchor=\"end\">{}</text>\n",
                tick.markup
            );
        }
        markup
    }

    /// The whole image, with a `title` for whoever cannot see it.
    pub fn finish(self, title: &str) -> String {
        let Self { left, body, .. } = self;
        let height = LEGEND_TOP + LEGEND_LINE * self.legend_lines as f64 - 4.0;
        let [across, up] = self.axes.map(|axis| escape(&shortened(&axis.title, 44)));
        let [middle_x, middle_y, title_y] =
            [left.midpoint(RIGHT), TOP.midpoint(BOTTOM), BOTTOM + 41.0];
        let title = escape(title);
        format!(
            r##"{OPENING} width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13">
<title>{title}</title>
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
{body}<path d="M{left} {TOP}H{RIGHT}V{BOTTOM}H{left}z" fill="none" stroke="#000"/>
<text x="{middle_x}" y="{title_y}" text-anchor="middle" font-size="14">{across}</text>
<text transform="translate(17 {middle_y}) rotate(-90)" text-anchor="middle" font-size="14">{up}</text>
</svg>
"##
        )
    }
}
