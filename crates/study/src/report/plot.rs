//! Log-log plots.

use std::io;

use plotters::prelude::*;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const GREYS: [RGBColor; 3] =
    [RGBColor(170, 170, 170), RGBColor(30, 30, 30), RGBColor(110, 110, 110)];

pub(super) struct Curve {
    pub label: String,
    /// By ascending size.
    pub points: Vec<(f64, f64)>,
    pub is_bound: bool,
}

/// The slope of the least-squares line through the logarithms, given two different sizes.
pub(super) fn exponent(points: &[(f64, f64)]) -> Option<f64> {
    let logs: Vec<(f64, f64)> = points
        .iter()
        .filter(|(x, y)| *x > 0.0 && *y > 0.0)
        .map(|(x, y)| (x.ln(), y.ln()))
        .collect();
    let mean = logs.iter().map(|point| point.0).sum::<f64>() / logs.len() as f64;
    let spread: f64 = logs.iter().map(|(x, _)| (x - mean).powi(2)).sum();
    (spread > 1e-9).then(|| logs.iter().map(|(x, y)| (x - mean) * y).sum::<f64>() / spread)
}

fn tick(value: &f64) -> String {
    // Labels on the other multiples of a power of ten would overlap.
    if !["1e", "2e", "5e"].iter().any(|start| format!("{value:.0e}").starts_with(start)) {
        String::new()
    } else if (1e-2..1e6).contains(value) {
        format!("{}", (value * 1e4).round() / 1e4)
    } else {
        format!("{value:.0e}")
    }
}

/// An SVG image, or nothing if there is no point to draw.
pub(super) fn draw(quantity: &str, curves: &[Curve]) -> io::Result<String> {
    let drawable = |curve: &Curve| {
        curve
            .points
            .iter()
            .copied()
            .filter(|(x, y)| *x > 0.0 && y.is_normal() && *y > 0.0)
            .collect::<Vec<_>>()
    };
    let all: Vec<_> = curves.iter().flat_map(drawable).collect();
    let range = |values: &mut dyn Iterator<Item = f64>| {
        values.fold((f64::MAX, 0f64), |(low, high), value| (low.min(value), high.max(value)))
    };
    let (left, right) = range(&mut all.iter().map(|point| point.0));
    let (bottom, top) = range(&mut all.iter().map(|point| point.1));
    let mut svg = String::new();
    if all.is_empty() {
        return Ok(svg);
    }
    // The legend needs clear space above the curves.
    let headroom = (top / bottom).max(10.0).powf(0.09 * curves.len() as f64 + 0.1);
    let mut paint = || -> Result<(), Box<dyn std::error::Error>> {
        let area = SVGBackend::with_string(&mut svg, (560, 420)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut builder = ChartBuilder::on(&area);
        let frame = builder.margin(12).x_label_area_size(42).y_label_area_size(68);
        let mut chart = frame.build_cartesian_2d(
            (left / 1.3..right * 1.3).log_scale(),
            (bottom / 2.0..top * headroom).log_scale(),
        )?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc("size n")
            .y_desc(quantity)
            .label_style(("sans-serif", 16))
            .max_light_lines(0)
            .bold_line_style(RGBColor(228, 228, 228));
        mesh.x_label_formatter(&tick).y_label_formatter(&tick).draw()?;
        let mut colours = COLOURS.into_iter().cycle();
        let mut greys = GREYS.into_iter().cycle();
        for curve in curves {
            let points = drawable(curve);
            let colour =
                if curve.is_bound { greys.next() } else { colours.next() }.unwrap_or(BLACK);
            let drawn = if curve.is_bound {
                chart.draw_series(DashedLineSeries::new(points, 6, 4, colour.stroke_width(2)))?
            } else {
                chart.draw_series(
                    LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3),
                )?
            };
            drawn.label(&curve.label).legend(move |(x, y)| {
                PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2))
            });
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font(("sans-serif", 16))
            .background_style(WHITE.mix(0.8))
            .draw()?;
        Ok(area.present()?)
    };
    paint().map_err(|error| io::Error::other(error.to_string()))?;
    Ok(svg)
}
