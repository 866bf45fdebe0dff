//! Edge lists: one edge per row, below any title, header and line of sizes.

use super::columns::{self, Weight};
use super::edge_rows::{Parser, Rows};
use super::names::{NameTable, Names};
use super::way_columns::WayColumns;
use super::ways::Meaning;
use super::{EdgeList, ReadOptions};
use crate::sheet::{Record, Sheet, looks_numeric, names};
use crate::text::Fault;
use crate::text::words::first_words;
use crate::{Direction, MAX_VERTICES, Reading, Separator, Text};

/// `sheet` has not been searched for a header yet.
pub(super) fn read(mut sheet: Sheet<'_>, options: &ReadOptions) -> Result<EdgeList, Fault> {
    let text = sheet.text;
    let sizes = Sizes::take(&mut sheet, options.header);
    let wanted: Vec<&str> =
        options.ends.iter().flatten().chain(&options.weight).map(String::as_str).collect();
    let wanted = if sheet.splitter.has_dictionaries { &[] } else { &wanted[..] };
    sheet.find_edge_header(if sizes.is_some() { Some(false) } else { options.header }, wanted);
    if sheet.sample.is_empty() && sheet.header.is_none() {
        return Err(Fault::new("there are no edges"));
    }

    let columns = columns::find(&mut sheet, options)?;
    let numbers = match columns.weight {
        Weight::Column(weight) | Weight::Guessed(weight) => {
            sheet.numbers(|column| column == weight || Some(column) == columns.back_weight)
        }
        _ => Default::default(),
    };
    let parser =
        Parser { sheet: &sheet, columns: &columns, numbers, is_undirected: options.undirected };
    let (Rows { mut listing, ways, gap }, mut table) = parser.read()?;
    match sizes {
        Some(sizes) => sizes.apply(&mut sheet, listing.edges.len(), &mut table)?,
        None if options.header.is_none() && sheet.header.is_none() => {
            doubt_first_row(&mut sheet, &listing.edges, &table, columns.width)?;
        }
        None => {}
    }

    let declaration = Declaration::of(text);
    let (used, doubt) = match columns.weight {
        Weight::None => (None, gap),
        Weight::Doubt(why) => (None, Some(Fault::new(why))),
        Weight::Column(column) | Weight::Guessed(column) => (Some(sheet.column_name(column)), gap),
        Weight::Attribute(_, key) => (Some(key), gap),
    };
    if doubt.is_some() {
        listing.weights = Vec::new();
    }
    let way_names = Vec::from_iter(columns.ways.columns().iter().map(|&at| sheet.column_name(at)));
    let direction = match columns.ways {
        WayColumns::None => declaration.direction,
        WayColumns::Marks(_, marks) => {
            let are_priced =
                names::priced_pairs(sheet.header.as_deref().unwrap_or_default()).next();
            ways.apply(&mut listing, Some(marks.meaning), are_priced.is_some(), &mut sheet.notes)
        }
        WayColumns::Costs(_) => ways.apply(&mut listing, None, true, &mut sheet.notes),
    };
    let is_weighted = used.is_some() && doubt.is_none();
    let mut used = Vec::from_iter(used.filter(|_| is_weighted));
    sheet.notes.extend(used.first().and_then(|name| columns.style.note(name)));
    if let Some(back) = columns.back_weight.filter(|_| is_weighted && !way_names.is_empty()) {
        used.push(sheet.column_name(back));
    }
    let is_of_gephi =
        matches!(columns.ways, WayColumns::Marks(_, marks) if marks.meaning == Meaning::Type);
    let reading = Reading {
        ends: Some(columns.ends.map(|column| sheet.column_name(column))),
        columns: used,
        direction: Some(direction),
        direction_columns: if is_of_gephi { Vec::new() } else { way_names },
        ..sheet.reading("edge list", numbers)
    };
    let mut graph = EdgeList::new(table.len(), table.finish(), listing, reading);
    graph.weights = graph.weights.or(is_weighted.then(Vec::new));
    graph.weight_doubt = doubt.map(|fault| text.locate(fault));
    graph.notes = sheet.notes;
    graph.notes.extend(graph.names.note_lookalikes());
    graph.has_sides = declaration.is_bipartite;
    if declaration.is_bipartite && !options.two_sided {
        separate_sides(&mut graph);
    }
    Ok(graph)
}

/// What the first comment says, as KONECT and SNAP write it.
struct Declaration {
    direction: Direction,
    /// Whether each column of ends numbers its vertices by itself.
    is_bipartite: bool,
}

impl Declaration {
    fn of(text: &Text) -> Self {
        let words = first_words(text.lines().next().unwrap_or_default());
        let direction = match words[..] {
            ["%", "sym" | "bip", ..] | ["#", "Undirected", "graph" | "graph:", ..] => {
                Direction::Undirected
            }
            ["%", "asym", ..] | ["#", "Directed", "graph" | "graph:", ..] => Direction::Directed,
            _ => Direction::Unstated,
        };
        Self { direction, is_bipartite: words.starts_with(&["%", "bip"]) }
    }
}

/// Makes a first end and a second end different vertices, even where their names agree.
fn separate_sides(graph: &mut EdgeList) {
    let mut vertices = vec![[None; 2]; graph.vertices];
    let mut names = Vec::new();
    for ends in &mut graph.edges {
        for (side, end) in ends.iter_mut().enumerate() {
            *end = *vertices[*end as usize][side].get_or_insert_with(|| {
                names.push(format!("{} {}", ["left", "right"][side], graph.names.get(*end)));
                names.len() as u32 - 1
            });
        }
    }
    graph.vertices = names.len();
    graph.names = Names::Listed(names);
}

/// Counts of the vertices and the edges, above the edges.
struct Sizes<'t> {
    raw: &'t str,
    vertices: usize,
    edges: usize,
    /// Whether the row could be a header that happens to hold numbers.
    is_optional: bool,
}

impl<'t> Sizes<'t> {
    /// `n m`, or `n n m` as in Matrix Market.
    fn of(row: &Record<'t>) -> Option<Self> {
        let counts: Option<Vec<usize>> =
            row.cells.iter().take(4).map(|cell| cell.parse().ok()).collect();
        match counts?[..] {
            [vertices, edges] => Some(Self { raw: row.raw, vertices, edges, is_optional: false }),
            [rows, columns, edges] if rows == columns => {
                Some(Self { raw: row.raw, vertices: rows, edges, is_optional: false })
            }
            _ => None,
        }
    }

    /// Takes the counts out of the data, if they cannot be an edge or are declared a `header`.
    fn take(sheet: &mut Sheet<'t>, header: Option<bool>) -> Option<Self> {
        let width = sheet.usual_width();
        let [first, second, ..] = &sheet.sample[..] else { return None };
        if header == Some(false) {
            return None;
        }
        if let ([vertices], [edges]) = (&first.cells[..], &second.cells[..]) {
            let both = Record { raw: first.raw, cells: vec![vertices.clone(), edges.clone()] };
            let sizes = Self::of(&both).filter(|_| width > 1)?;
            sheet.take_row();
            sheet.take_row();
            return Some(sizes);
        }
        let is_optional = header == Some(true);
        let sizes = Self::of(first).filter(|_| is_optional || first.cells.len() != width)?;
        let mut later = sheet.clone();
        later.take_row();
        let mut rows = 0;
        later.all_rows(|_, _| {
            rows += 1;
            rows <= 2 * sizes.edges.min(crate::MAX_EDGES)
        });
        sizes.counts(rows).then(|| {
            *sheet = later;
            Self { is_optional, ..sizes }
        })
    }

    /// Some files list each edge from both ends.
    fn counts(&self, rows: usize) -> bool {
        rows == self.edges || rows == self.edges.saturating_mul(2)
    }

    /// The numbers that the vertices have, if the names fit the count.
    fn range(&self, table: &NameTable<'_>) -> Option<std::ops::Range<u32>> {
        let numbers = table.numbers().filter(|_| self.vertices <= MAX_VERTICES)?;
        let first = u32::from(!numbers.contains(&0));
        let range = first..first + self.vertices as u32;
        numbers.iter().all(|number| range.contains(number)).then_some(range)
    }

    /// Holds the graph to the counts, and adds the vertices that no edge names.
    fn apply(
        self,
        sheet: &mut Sheet<'_>,
        edges: usize,
        table: &mut NameTable<'_>,
    ) -> Result<(), Fault> {
        if !self.counts(edges) {
            return Err(Fault::at(
                self.raw,
                format!("{} edges promised, {edges} found", self.edges),
            ));
        }
        match self.range(table) {
            Some(range) => range.for_each(|number| _ = table.of_number(number)),
            None if self.is_optional || self.vertices == table.len() => {}
            None => {
                let cause = format!("{} vertices promised, {} found", self.vertices, table.len());
                return Err(Fault::at(self.raw, cause));
            }
        }
        sheet.note(self.raw, "taken as the counts of vertices and edges");
        Ok(())
    }
}

/// A first row that was read as an edge may have been the sizes, or a header of unusual words.
fn doubt_first_row(
    sheet: &mut Sheet<'_>,
    edges: &[[u32; 2]],
    table: &NameTable<'_>,
    width: usize,
) -> Result<(), Fault> {
    const ADVICE: &str = "it is read as an edge unless you give --header yes";
    let first = sheet.sample[0].clone();
    let rest = &edges[1..];
    if let Some(sizes) =
        Sizes::of(&first).filter(|sizes| sizes.edges == rest.len() && rest.len() > 2)
        && let Some(numbers) = table.numbers()
        && rest.as_flattened().iter().all(|&end| numbers[end as usize] as usize <= sizes.vertices)
    {
        sheet.note(
            first.raw,
            &format!("could count the vertices and edges, or be an edge; {ADVICE}"),
        );
    }
    if width > 2
        && sheet.splitter.separator != Separator::Blanks
        && crate::sheet::counts_from(0, &first.cells)
    {
        sheet.note(first.raw, &format!("could number the columns; {ADVICE}"));
    }
    // Two words that no other edge touches, above edges that do meet. Tables usually have a header,
    // so there the user must say.
    let are_words =
        width == 2 && edges[0] == [0, 1] && !first.cells.iter().any(|cell| looks_numeric(cell));
    if !are_words
        || table.len() == 2 * edges.len()
        || rest.as_flattened().iter().any(|&end| end <= 1)
    {
        return Ok(());
    }
    let doubt = "could be a header, or an edge that no other touches";
    if sheet.splitter.separator != Separator::Blanks {
        return Err(Fault::at(first.raw, format!("this {doubt}; choose with --header yes or no")));
    }
    sheet.note(first.raw, &format!("{doubt}; {ADVICE}"));
    Ok(())
}
