//! Edge lists: one edge per row, below any title, header and line of sizes.

use super::columns::{self, Weight};
use super::counts::{self, Counts};
use super::edge_rows::{Parser, Rows};
use super::listing::Kind;
use super::names::NameTable;
use super::way_columns::WayColumns;
use super::ways::Meaning;
use super::{EdgeList, ReadOptions};
use crate::choice::Choice;
use crate::sheet::{Sheet, counts_from, looks_numeric, names};
use crate::text::Fault;
use crate::text::words::first_words;
use crate::{Direction, MAX_VERTICES, Reading, Separator, Text};

/// `sheet` has not been searched for a header yet.
pub(super) fn read(mut sheet: Sheet<'_>, options: &ReadOptions) -> Result<EdgeList, Fault> {
    let text = sheet.text;
    let declaration = Declaration::of(text);
    let first_line = Counts::take(&mut sheet, options.header);
    let wanted: Vec<&str> =
        options.ends.iter().flatten().chain(&options.weight).map(String::as_str).collect();
    let wanted = if sheet.splitter.has_dictionaries { &[] } else { &wanted[..] };
    sheet.find_edge_header(if first_line.is_some() { Some(false) } else { options.header }, wanted);
    if sheet.sample.is_empty() && sheet.header.is_none() {
        return Err(Fault::new("there are no edges"));
    }

    let columns = columns::find(&sheet, declaration.is_of_konect, options)?;
    let parser = Parser { sheet: &sheet, columns: &columns, is_undirected: options.undirected };
    let (Rows { mut listing, ways, gap }, mut table) = parser.read()?;
    match first_line.or(declaration.counts) {
        Some(counts) => counts.apply(listing.edges.len(), &mut table, &options.dialect)?,
        None if options.header.is_none() && sheet.header.is_none() && !declaration.is_of_konect => {
            settle_first_row(&sheet, &listing.edges, &table)?;
        }
        None => {}
    }

    let lacks_weights = matches!(columns.weight, Weight::Unfit(_));
    let (used, doubt) = match columns.weight {
        Weight::None => (None, gap),
        Weight::Doubt(why) | Weight::Unfit(why) => (None, Some(why)),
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
    if declaration.is_multigraph && !(declaration.is_bipartite && options.two_sided) {
        listing.kinds = vec![Kind::Edge; listing.edges.len()];
    }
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
        ..sheet.reading("edge list", columns.numbers)
    };
    let mut graph = EdgeList::named(table, listing, reading, &options.dialect)?;
    graph.weights = graph.weights.or(is_weighted.then(Vec::new));
    graph.weight_doubt = doubt.map(|fault| text.locate(fault));
    graph.lacks_weights = lacks_weights;
    graph.notes = sheet.notes;
    graph.has_sides = declaration.is_bipartite;
    if declaration.is_bipartite && !options.two_sided {
        separate_sides(&mut graph, text, options)?;
    }
    Ok(graph)
}

/// What the first comments say, as KONECT and SNAP write them.
struct Declaration<'t> {
    direction: Direction,
    /// Whether the columns are two ends, a weight and a time.
    is_of_konect: bool,
    /// Whether each column of ends numbers its vertices by itself.
    is_bipartite: bool,
    /// Whether each line is an undirected edge of its own.
    is_multigraph: bool,
    counts: Option<Counts<'t>>,
}

impl<'t> Declaration<'t> {
    fn of(text: &'t Text) -> Self {
        let words = first_words(text.lines().next().unwrap_or_default());
        let direction = match words[..] {
            ["%", "sym" | "bip", ..] | ["#", "Undirected", "graph" | "graph:", ..] => {
                Direction::Undirected
            }
            ["%", "asym", ..] | ["#", "Directed", "graph" | "graph:", ..] => Direction::Directed,
            _ => Direction::Unstated,
        };
        let is_of_konect = direction != Direction::Unstated && words[0] == "%";
        let is_bipartite = words.starts_with(&["%", "bip"]);
        let is_multigraph = matches!(words[..], ["%", "sym" | "bip", kind, ..] if kind == "positive" || kind.starts_with("multi"));
        let of_konect = counts::of_konect(text).filter(|_| is_of_konect && !is_bipartite);
        let of_konect = of_konect.map(|(raw, [edges, vertices, _])| Counts {
            raw,
            vertices,
            edges: Some(edges),
        });
        Self {
            direction,
            is_of_konect,
            is_bipartite,
            is_multigraph,
            counts: of_konect.or_else(|| Counts::of_snap(text)),
        }
    }
}

/// Makes a first end and a second end different vertices, even where their names agree.
fn separate_sides(graph: &mut EdgeList, text: &Text, options: &ReadOptions) -> Result<(), Fault> {
    const SIDES: [&str; 2] = ["left", "right"];
    let mut table = NameTable::new("");
    let mut vertices = vec![[None; 2]; graph.vertices];
    for ends in &mut graph.edges {
        for (side, end) in ends.iter_mut().enumerate() {
            let new = || table.of_word(format!("{} {}", SIDES[side], graph.names.get(*end)).into());
            *end = *vertices[*end as usize][side].get_or_insert_with(new);
        }
    }
    if let Some((line, [edges, left, right])) =
        counts::of_konect(text).filter(|_| options.dialect.counts)
    {
        counts::check(line, "edges", [edges, graph.edges.len()], &options.dialect)?;
        let promised = left.saturating_add(right);
        if (table.len() + 1..=MAX_VERTICES).contains(&promised) {
            for (side, count) in SIDES.into_iter().zip([left, right]) {
                (1..=count).for_each(|number| _ = table.of_word(format!("{side} {number}").into()));
            }
        }
        counts::check(line, "vertices", [promised, table.len()], &options.dialect)?;
    }
    graph.vertices = table.len();
    graph.names = table.finish();
    Ok(())
}

/// A first row that reads as an edge may also be the sizes, pandas' numbers of columns, or a header of unusual words.
fn settle_first_row(
    sheet: &Sheet<'_>,
    edges: &[[u32; 2]],
    table: &NameTable<'_>,
) -> Result<(), Fault> {
    let (first, rest) = (&sheet.sample[0], &edges[1..]);
    let is_named_again = |vertex: u32| rest.as_flattened().contains(&vertex);
    let counts = Counts::of_row(first, Some(rest.len())).filter(|_| rest.len() > 2);
    let is_of_hypergraph =
        counts.is_some_and(|counts| first.cells[0] != counts.vertices.to_string());
    let are_counts = counts.is_some_and(|counts| {
        let miscount = counts.edges.map_or(usize::MAX, |edges| edges.abs_diff(rest.len()));
        // A count that is one out shows in an edge that touches no other.
        let is_near = miscount == 0 || miscount == 1 && !edges[0].into_iter().any(is_named_again);
        let Some(numbers) = is_near.then(|| table.numbers()).flatten() else { return false };
        let ends = rest.as_flattened().iter().map(|&end| numbers[end as usize] as usize);
        let spare = counts.vertices.checked_sub(ends.max().unwrap_or(0));
        spare.is_some_and(|spare| spare == 0 || !is_of_hypergraph && (miscount == 0 || spare == 1))
    });
    let sizes = if is_of_hypergraph {
        "the counts that a hypergraph starts with"
    } else {
        "the counts of vertices and edges"
    };
    // An edge from 0 to 1 that weighs 2 must be like the others.
    let is_unlike = || {
        !edges[0].into_iter().all(is_named_again)
            || rest.contains(&edges[0])
            || sheet.sampled(2).skip(1).all(|cell| cell.contains('.'))
    };
    let numbers_columns = first.cells.len() > 2
        && sheet.splitter.separator != Separator::Blanks
        && counts_from(0, &first.cells)
        && !rest.is_empty()
        && is_unlike();
    // Two words that no other edge touches, above edges that do meet.
    let are_words = !first.cells.iter().any(|cell| looks_numeric(cell));
    let is_apart = || {
        edges[0] == [0, 1]
            && table.len() < 2 * edges.len()
            && !edges[0].into_iter().any(is_named_again)
    };
    // As `Graph 1` is, above numbered vertices.
    let is_title = !looks_numeric(first.cell(0))
        && rest.len() > 1
        && sheet.sample[1..].iter().all(|row| (0..2).all(|end| looks_numeric(row.cell(end))))
        && first.cells.len() == 2
        && !is_named_again(edges[0][0]);
    Choice::of("this")
        .or(true, "an edge", "--header no", false)
        .or(is_title, "a title", "--header yes", true)
        .or(are_counts, sizes, "--header yes", true)
        .or(numbers_columns || are_words && is_apart(), "a header", "--header yes", true)
        .settle_at(first.raw)
        .map(drop)
}
