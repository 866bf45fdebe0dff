//! The part of the page that sets a run beside its baseline.

use crate::baseline::{Changes, Cost, Mark, Pairing};
use crate::figure::escape;

/// A sentence about these cells as a whole.
pub(super) fn summary(pairings: &[Pairing<'_>]) -> String {
    let Changes { cells, better, worse, comparisons, rounds, time } = Changes::of(pairings);
    let [comparisons, rounds, time] = [comparisons, rounds, time]
        .map(|ratio| ratio.map_or("unknown".into(), |ratio| format!("× {ratio}")));
    format!(
        "<p>Of {cells} cells that the baseline has too, {better} are better and {worse} worse. \
         By geometric means, comparisons are {comparisons}, rounds {rounds} and time {time}.</p>\n"
    )
}

/// A row for each cell that has changed.
pub(super) fn table(pairings: &[Pairing<'_>]) -> String {
    let rows: String = pairings.iter().filter_map(|&pairing| row(pairing)).collect();
    if rows.is_empty() {
        return rows;
    }
    let heads = "<th>method<th>instance<th>seed<th>comparisons<th>rounds<th>seconds<th>changes";
    format!("<table><tr>{heads}\n{rows}</table>\n")
}

fn row(pairing: Pairing<'_>) -> Option<String> {
    let coloured = |Mark { text, is_worse }| {
        format!("<span class=\"{}\">{text}</span>", if is_worse { "trouble" } else { "gain" })
    };
    let marks = Vec::from_iter(pairing.marks().into_iter().map(coloured)).join(", ");
    let [comparisons, rounds, seconds] = Cost::ALL.map(|cost| {
        let places = if cost == Cost::Time { 4 } else { 0 };
        let shown = |[now, before]: [f64; 2]| format!("{before:.places$} → {now:.places$}");
        pairing.costs(cost).map(shown).unwrap_or_default()
    });
    let cell = &pairing.now.cell;
    let name = format!("{}<td>{}<td>{}", escape(&cell.method), escape(&cell.instance), cell.seed);
    (!marks.is_empty())
        .then(|| format!("<tr><td>{name}<td>{comparisons}<td>{rounds}<td>{seconds}<td>{marks}\n"))
}
