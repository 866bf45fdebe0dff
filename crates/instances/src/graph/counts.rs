//! The counts of vertices and edges that an edge list states, in its first line or in a comment.

use super::names::NameTable;
use crate::sheet::{Record, Sheet};
use crate::text::Fault;
use crate::text::words::first_words;
use crate::{Dialect, MAX_EDGES, MAX_VERTICES, Text};

#[derive(Clone, Copy)]
pub(super) struct Counts<'t> {
    pub raw: &'t str,
    pub vertices: usize,
    pub edges: Option<usize>,
}

/// Fails if a count is not what was `found`, unless counts are to be passed over.
pub(super) fn check(
    line: &str,
    what: &str,
    [promised, found]: [usize; 2],
    dialect: &Dialect,
) -> Result<(), Fault> {
    if promised == found || !dialect.counts {
        return Ok(());
    }
    let cause =
        format!("{promised} {what} promised, {found} found; --counts no passes over the count");
    Err(Fault::ambiguous(cause).placed(line))
}

/// KONECT's second line, with its counts of edges, of first ends and of second ends.
pub(super) fn of_konect(text: &Text) -> Option<(&str, [usize; 3])> {
    let line = text.lines().nth(1)?;
    let ["%", edges, first, second] = first_words(line)[..] else { return None };
    Some((line, [edges.parse().ok()?, first.parse().ok()?, second.parse().ok()?]))
}

impl<'t> Counts<'t> {
    /// SNAP's `# Nodes: 5 Edges: 4`.
    pub fn of_snap(text: &'t Text) -> Option<Self> {
        text.lines().take_while(|line| line.starts_with('#')).find_map(|raw| {
            let ["#", "Nodes:", vertices, "Edges:", edges] = first_words(raw)[..] else {
                return None;
            };
            Some(Self { raw, vertices: vertices.parse().ok()?, edges: Some(edges.parse().ok()?) })
        })
    }

    /// `n`, `n m`, or `n n m` as in Matrix Market. It is `m n` if only that fits the known `edges`.
    pub fn of_row(row: &Record<'t>, edges: Option<usize>) -> Option<Self> {
        let numbers: Option<Vec<usize>> =
            row.cells.iter().take(4).map(|cell| cell.parse().ok()).collect();
        let (vertices, edges) = match numbers?[..] {
            [vertices] => (vertices, None),
            [first, second] if Some(first) == edges && Some(second) != edges => {
                (second, Some(first))
            }
            [vertices, edges] => (vertices, Some(edges)),
            [rows, columns, edges] if rows == columns => (rows, Some(edges)),
            _ => return None,
        };
        Some(Self { raw: row.raw, vertices, edges })
    }

    /// Takes the counts out of the data, if they cannot be an edge or are declared a `header`.
    pub fn take(sheet: &mut Sheet<'t>, header: Option<bool>) -> Option<Self> {
        let width = sheet.usual_width();
        let [first, second, ..] = &sheet.sample[..] else { return None };
        let is_no_edge = header.unwrap_or(first.cells.len() != width);
        Self::of_row(first, None).filter(|_| is_no_edge && width > 1)?;
        let mut below = 0;
        sheet.all_rows(|at, _| {
            below = at;
            at <= 2 * MAX_EDGES
        });
        let mut counts = Self::of_row(first, header.map(|_| below))?;
        if let (None, [edges]) = (counts.edges, &second.cells[..]) {
            counts.edges = Some(edges.parse().ok()?);
            sheet.take_row();
        } else if header == Some(true) && first.cells.len() == width && !counts.agree_with(below) {
            // It is a header that happens to hold numbers.
            return None;
        }
        sheet.take_row();
        sheet.note(counts.raw, "taken as the graph's size");
        Some(counts)
    }

    /// Some files list each edge from both ends.
    pub fn agree_with(&self, rows: usize) -> bool {
        self.edges.is_none_or(|edges| rows == edges || rows == edges.saturating_mul(2))
    }

    /// Holds a graph of so many `edges` to the counts, and adds the vertices that no edge names.
    pub fn apply(
        self,
        edges: usize,
        table: &mut NameTable<'_>,
        dialect: &Dialect,
    ) -> Result<(), Fault> {
        if let Some(promised) = self.edges.filter(|_| !self.agree_with(edges)) {
            check(self.raw, "edges", [promised, edges], dialect)?;
        }
        let is_short = dialect.counts && (table.len() + 1..=MAX_VERTICES).contains(&self.vertices);
        if let Some(numbers) = is_short.then(|| table.numbers()).flatten() {
            let first = u32::from(!numbers.contains(&0));
            let range = first..first + self.vertices as u32;
            if numbers.iter().all(|number| range.contains(number)) {
                range.for_each(|number| _ = table.of_number(number));
            }
        }
        check(self.raw, "vertices", [self.vertices, table.len()], dialect)
    }
}
