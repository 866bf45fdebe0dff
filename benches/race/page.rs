//! The parts of the manual that come from `races.csv`. Each stands between two comments with its name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use cmpopt_benches::root;

use crate::results::{self, Row, Status};
use crate::summary::{self, Race, figure, mean_speed, races, timing};
use crate::table::Table;
use crate::{Outcome, plot};

/// The groups that the README repeats, the typical case first.
const HEADLINES: [&str; 7] =
    ["cut-cores", "cut-meshes", "cut-planted", "cut-dense", "cut-awkward", "forest", "assign"];

/// Each file that has such parts, with its new text.
pub fn regenerated() -> Outcome<Vec<(PathBuf, String)>> {
    let table = Table::read()?;
    let rows = results::read(&root().join("docs/races.csv"))?;
    if let Some(row) = rows.iter().find(|row| !matches!(row.status, Status::Ok | Status::Stopped)) {
        return Err(format!("{} has no result on {}", row.engine, row.workload).into());
    }
    let manual = [
        ("summary", summary::table(&table, &rows)),
        ("cuts", cuts(&table, &rows)),
        ("ways", summary::ways(&table, &rows)),
        ("versions", versions(&table, &rows)),
    ];
    Ok(vec![
        fill("docs/benchmarks.md", &manual)?,
        fill("README.md", &[("headlines", headlines(&table, &rows))])?,
        (root().join("docs/races.svg"), plot::draw(&table, &rows)?),
    ])
}

fn fill(page: &str, parts: &[(&str, String)]) -> Outcome<(PathBuf, String)> {
    let path = root().join(page);
    let mut text = std::fs::read_to_string(&path)?;
    for (name, part) in parts {
        let opening = format!("<!--{name}-->\n");
        let start = text.find(&opening).map(|at| at + opening.len());
        let span = start.zip(text.find(&format!("<!--/{name}-->")));
        let (start, end) = span.ok_or(format!("{page} has no place for {name}"))?;
        text.replace_range(start..end, &format!("\n{part}\n"));
    }
    Ok((path, text))
}

fn per_vertex(race: &Race<'_>) -> Option<f64> {
    Some(race.ours.comparisons? as f64 / race.ours.n? as f64)
}

fn cuts(table: &Table, rows: &[Row]) -> String {
    let mut text = String::from(
        "|graph|n|m|least degree|cut|comparisons/n|cmpopt|LEMON|HaoOrlin|VieCut|speed|\n",
    );
    text += &format!("|---{}|\n", "|--:".repeat(10));
    for group in table.groups.iter().filter(|group| group.task == "mincut") {
        for race in races(group, rows) {
            let Row { workload, n, m, least_degree, answer, .. } = race.ours;
            let mut cells = vec![workload.clone()];
            cells.extend([n, m, least_degree].map(|size| size.unwrap_or(0).to_string()));
            cells.extend([answer.clone(), per_vertex(&race).map(figure).unwrap_or_default()]);
            cells.extend(race.rows.iter().map(timing));
            text += &format!("|{}|{}|\n", cells.join("|"), race.shown_speed());
        }
    }
    text
}

/// A sentence for each processor, with the engines that were raced on it.
fn versions(table: &Table, rows: &[Row]) -> String {
    let is_raced = |row: &&Row| table.groups.iter().any(|group| group.name == row.group);
    let mut engines = BTreeMap::<_, BTreeSet<_>>::new();
    for row in rows.iter().filter(is_raced) {
        engines.entry(&row.cpu).or_default().insert(format!("{} {}", row.engine, row.version));
    }
    let sentence = |(cpu, engines): (_, BTreeSet<_>)| {
        format!("A shared virtual {cpu} raced {}.\n", Vec::from_iter(engines).join(", "))
    };
    engines.into_iter().map(sentence).collect()
}

fn headlines(table: &Table, rows: &[Row]) -> String {
    let mut text =
        String::from("| task | comparisons a vertex | speed against the fastest peer |\n");
    text += "|---|---|---|\n";
    for group in table.groups.iter().filter(|group| HEADLINES.contains(&&*group.name)) {
        let races = races(group, rows);
        let range = |of: fn(&Race<'_>) -> Option<f64>| {
            let least = races.iter().filter_map(of).reduce(f64::min)?;
            let most = races.iter().filter_map(of).reduce(f64::max)?;
            Some(format!("{} to {}", figure(least), figure(most)))
        };
        let counts = range(per_vertex).unwrap_or_default();
        let speeds = range(|race| Some(race.speed)).unwrap_or_default();
        let mean = figure(mean_speed(&races));
        text += &format!("| {} | {counts} | **{mean}** ({speeds}) |\n", group.title);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_shows_the_recorded_results() {
        for (path, text) in regenerated().unwrap() {
            let is_current = std::fs::read_to_string(&path).unwrap() == text;
            assert!(is_current, "{} is out of date: run `make tables`", path.display());
        }
    }

    #[test]
    fn every_race_is_recorded_and_most_cuts_are_below_the_least_degree() {
        let rows = results::read(&root().join("docs/races.csv")).unwrap();
        let mut is_below = Vec::new();
        for group in Table::read().unwrap().all_groups() {
            let races = races(group, &rows);
            let recorded = races.iter().map(|race| (&race.ours.workload, &race.ours.answer));
            assert!(recorded.eq(group.workloads.iter().map(|it| (&it.name, &it.answer))));
            let below = |row: &Row| Some(row.least_degree? > row.answer.parse::<usize>().ok()?);
            is_below.extend(races.iter().filter_map(|race| below(race.ours)));
        }
        assert!(2 * is_below.iter().filter(|&&it| it).count() >= is_below.len());
    }
}
