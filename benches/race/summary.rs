//! From rows of results to speeds against the fastest peer.

use crate::results::{OURS, Row, Status};
use crate::table::{Group, Table};

/// One workload, on which cmpopt and at least one peer have a time.
pub struct Race<'r> {
    pub ours: &'r Row,
    pub rows: &'r [Row],
    /// The fastest peer's median over ours.
    pub speed: f64,
    /// Whether that peer was stopped.
    pub is_lower_bound: bool,
}

impl Race<'_> {
    pub fn shown_speed(&self) -> String {
        format!("{}{}", if self.is_lower_bound { ">" } else { "" }, figure(self.speed))
    }
}

pub fn races<'r>(group: &Group, rows: &'r [Row]) -> Vec<Race<'r>> {
    let race = |rows: &'r [Row]| {
        let ours = rows.iter().find(|row| row.engine == OURS && row.status == Status::Ok)?;
        let peers = rows.iter().filter(|row| row.engine != OURS);
        let timed = peers.filter_map(|row| Some((row.median?, row.status)));
        let (theirs, status) = timed.min_by(|a, b| a.0.total_cmp(&b.0))?;
        let speed = f64::from(theirs / ours.median?);
        Some(Race { ours, rows, speed, is_lower_bound: status == Status::Stopped })
    };
    let workloads = rows.chunk_by(|a, b| a.group == b.group && a.workload == b.workload);
    workloads.filter(|rows| rows[0].group == group.name).filter_map(race).collect()
}

pub fn mean_speed(races: &[Race<'_>]) -> f64 {
    geometric_mean(races.iter().map(|race| race.speed))
}

fn geometric_mean(ratios: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = ratios.len() as f64;
    (ratios.map(f64::ln).sum::<f64>() / count).exp()
}

/// A Markdown table with a row for each group that has results.
pub fn table(table: &Table, rows: &[Row]) -> String {
    let mut text = String::from("|group|peers|mean|worst|best|\n|---|---|--:|--:|--:|\n");
    for group in table.groups.iter().filter(|group| rows.iter().any(|it| it.group == group.name)) {
        let peer = |name: &String| {
            let is_missing = |row: &Row| row.engine == *name && row.status == Status::Missing;
            if rows.iter().any(is_missing) { format!("{name} (missing)") } else { name.clone() }
        };
        let peers = Vec::from_iter(group.peers.iter().map(peer)).join(", ");
        let mut races = races(group, rows);
        races.sort_by(|a, b| a.speed.total_cmp(&b.speed));
        let figures = match races.first().zip(races.last()) {
            Some((worst, best)) => {
                let mean = figure(mean_speed(&races));
                format!("**{mean}**|{}|{}", worst.shown_speed(), best.shown_speed())
            }
            None => "||".into(),
        };
        text += &format!("|{}|{peers}|{figures}|\n", group.title);
    }
    text
}

/// A Markdown table of the time that each other way in takes, over that of the direct call.
pub fn ways(table: &Table, rows: &[Row]) -> String {
    let mut text = String::from("|workloads|way in|mean|worst|\n|---|---|--:|--:|\n");
    for group in &table.ways {
        let races = races(group, rows);
        for way in group.peers.iter().filter(|_| !races.is_empty()) {
            let ratio = |race: &Race<'_>| {
                let row = race.rows.iter().find(|row| row.engine == *way)?;
                Some(f64::from(row.median? / race.ours.median?))
            };
            let ratios = Vec::from_iter(races.iter().filter_map(ratio));
            let mean = geometric_mean(ratios.iter().copied());
            let worst = ratios.into_iter().fold(f64::NAN, f64::max);
            text += &format!("|{}|{way}|{mean:.2}|{worst:.2}|\n", group.title);
        }
    }
    text
}

/// Two significant digits.
pub fn figure(value: f64) -> String {
    let rounded: f64 = format!("{value:.1e}").parse().expect("a number");
    let places = (1.0 - rounded.log10().floor()).max(0.0);
    format!("{rounded:.*}", places as usize)
}

/// The median in milliseconds, and half of the runs' range as a share of it.
pub fn timing(row: &Row) -> String {
    let (Some(median), Some(least), Some(most)) = (row.median, row.least, row.most) else {
        return format!("{:?}", row.status).to_lowercase();
    };
    let shown = figure(1e3 * f64::from(median));
    match row.status {
        Status::Stopped => format!(">{shown}"),
        _ => format!("{shown} ±{:.0}%", 50.0 * (most - least) / median),
    }
}
