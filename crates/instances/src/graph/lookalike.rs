//! Rows of cells can be an edge list, an adjacency list or matrix, LGL or TGF.

use super::{EdgeList, ReadOptions, adjacency, edge_list, lgl, listing, tgf};
use crate::matrix::{Matrix, MatrixOptions};
use crate::sheet::{Sheet, is_entry, names};
use crate::{Direction, InputError, Text};

/// Another reading than that as an edge list.
struct Rival {
    graph: EdgeList,
    /// Its name in `--format`.
    flag: &'static str,
    evidence: Evidence,
}

#[derive(PartialEq)]
pub(super) enum Evidence {
    /// The shape fits, as that of a small edge list can.
    Weak,
    /// No edge list is like that by chance.
    Strong,
    /// The file says so.
    Declared,
}

/// Reads whichever the whole file supports.
pub(super) fn read(sheet: Sheet<'_>, options: &ReadOptions) -> Result<EdgeList, InputError> {
    let text = sheet.text;
    let has_columns = options.ends.is_some() || options.weight.is_some();
    let rival = if has_columns {
        None
    } else {
        as_sections(text)
            .or_else(|| as_matrix(&sheet, options))
            .or_else(|| as_list(&sheet, options))
    };
    let usual = || edge_list::read(sheet, options).map_err(|fault| text.locate(fault));
    let Some(Rival { graph, flag, evidence }) = rival else { return usual() };
    if evidence == Evidence::Declared {
        return Ok(graph);
    }
    let Ok(mut listed) = usual() else { return Ok(graph) };
    let format = graph.reading().format;
    let article = if format.starts_with("adjacency") { "an " } else { "" };
    let doubt = format!("this could be an edge list or {article}{format}");
    if evidence == Evidence::Strong {
        return Err(InputError::new(format!("{doubt}; choose with --format edgelist or {flag}")));
    }
    listed.notes.push(format!("{doubt}; it is read as the first unless you give --format {flag}"));
    Ok(listed)
}

/// The formats whose sections start with what is otherwise a comment.
fn as_sections(text: &Text) -> Option<Rival> {
    if let Some(evidence) = lgl::evidence(text) {
        return Some(Rival { graph: lgl::read(text).ok()?, flag: "lgl", evidence });
    }
    let evidence = tgf::evidence(text)?;
    Some(Rival { graph: tgf::read(text).ok()?, flag: "tgf", evidence })
}

fn as_matrix(sheet: &Sheet<'_>, options: &ReadOptions) -> Option<Rival> {
    let width = sheet.usual_width();
    let header = sheet.sample.first()?;
    let heads_row = |(name, row): (&std::borrow::Cow<'_, str>, &crate::sheet::Record<'_>)| {
        *name == row.cells[0]
    };
    let is_labelled = header.cells.len() > 2
        && sheet.sample.len() > 2
        && (header.cells[0].is_empty() || !is_entry(&header.cells[0]))
        && header.cells[1..].iter().zip(&sheet.sample[1..]).all(heads_row);
    // The count of rows rules most files out after a few.
    let is_squarish = width > 2 && sheet.all_rows(|at, _| at <= width + 1);
    if !is_labelled && !is_squarish || names::named_ends(&header.cells).is_some() {
        return None;
    }
    let matrix_options =
        MatrixOptions::default().header(options.header).dialect(options.dialect.clone());
    let matrix = Matrix::read(sheet.text, &matrix_options).ok()?;
    let one_sided = adjacency::read_matrix(&matrix, &ReadOptions::default()).ok()?;
    let is_symmetric = one_sided.reading().direction == Some(Direction::Undirected);
    let has_no_loop = one_sided.edges.iter().all(|[u, v]| u != v);
    let evidence = match (is_symmetric, has_no_loop) {
        // pandas numbers the rows and columns of an edge list just so.
        (false, false) if crate::sheet::counts_from(0, &header.cells[1..]) => Evidence::Weak,
        _ if is_labelled && matrix.has_names() == [true; 2] => Evidence::Declared,
        (true, true) if matrix.rows() > 3 => Evidence::Strong,
        (false, false) => return None,
        (true, true) => Evidence::Weak,
        _ if matrix.rows() > 3 => Evidence::Weak,
        _ => return None,
    };
    Some(Rival {
        graph: adjacency::read_matrix(&matrix, options).ok()?,
        flag: "adjacency-matrix",
        evidence,
    })
}

fn as_list(sheet: &Sheet<'_>, options: &ReadOptions) -> Option<Rival> {
    let widest = sheet.sample.iter().map(|row| row.cells.len()).max()?;
    let has_colon = |row: &crate::sheet::Record<'_>| {
        row.cells[0].ends_with(':')
            || row.cells[0].contains(": ") && widest > 1 && row.cells.len() != widest
            || row.cell(1) == ":"
    };
    // NetworkX starts with three comments, of which the second has the time.
    let is_declared = sheet.sample.iter().filter(|row| has_colon(row)).count() * 2
        > sheet.sample.len()
        || sheet.text.lines().nth(1).is_some_and(|line| line.starts_with("# GMT "));
    if !is_declared && (widest < 3 || sheet.splitter.has_dictionaries) {
        return None;
    }
    // A vertex's second line ends this reading, and an edge list soon has one.
    let graph = adjacency::read_list(sheet.clone(), options).ok()?;
    let evidence = match () {
        () if is_declared && !sheet.splitter.has_dictionaries => Evidence::Declared,
        () if !listing::is_symmetric(&graph.edges) || graph.edges.iter().any(|[u, v]| u == v) => {
            return None;
        }
        () if widest > 3 => Evidence::Strong,
        () => Evidence::Weak,
    };
    Some(Rival { graph, flag: "adjacency-list", evidence })
}
