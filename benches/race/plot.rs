//! Every race as a dot, on a line for its group.

use plotters::prelude::*;

use crate::Outcome;
use crate::results::Row;
use crate::summary::{mean_speed, races};
use crate::table::Table;

const DOT: RGBColor = RGBColor(0, 114, 178);
const MEAN: RGBColor = RGBColor(213, 94, 0);

pub fn draw(table: &Table, rows: &[Row]) -> Outcome<String> {
    let mut svg = String::new();
    let groups = Vec::from_iter(table.groups.iter().rev());
    let count = groups.len() as i32;
    {
        let area =
            SVGBackend::with_string(&mut svg, (820, 60 + 26 * count as u32)).into_drawing_area();
        area.fill(&WHITE)?;
        let mut chart = ChartBuilder::on(&area)
            .margin(12)
            .x_label_area_size(40)
            .y_label_area_size(280)
            .build_cartesian_2d((1e-3..1e4).log_scale(), -1..count)?;
        let title = |&line: &i32| groups.get(line as usize).map_or("", |it| &it.title).to_owned();
        chart
            .configure_mesh()
            .max_light_lines(1)
            .light_line_style(TRANSPARENT)
            .y_labels(groups.len() + 2)
            .y_label_formatter(&title)
            .x_label_formatter(&|speed: &f64| format!("{}", (speed * 1e3).round() / 1e3))
            .x_desc("cmpopt's speed over the fastest peer's; the orange ring is the geometric mean")
            .label_style(("sans-serif", 15))
            .draw()?;
        chart.draw_series(LineSeries::new([(1.0, -1), (1.0, count)], BLACK))?;
        for (line, group) in (0..).zip(&groups) {
            let races = races(group, rows);
            let dot = |speed: f64| Circle::new((speed, line), 3, DOT.mix(0.7).filled());
            chart.draw_series(races.iter().map(|race| dot(race.speed)))?;
            let mean = (mean_speed(&races), line);
            chart.draw_series([Circle::new(mean, 7, MEAN.stroke_width(2))])?;
        }
    }
    Ok(svg)
}
