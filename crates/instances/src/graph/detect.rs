//! Telling graph formats apart, and handing a file to its format's reader.

use super::evidence::{self, Evidence};
use super::{EdgeList, FLAGS, Format, ReadOptions};
use super::{
    adjacency, dimacs, edge_list, gml, graphml, lgl, matrix_market, metis, pajek, steiner, tgf,
    tsplib,
};
use crate::choice::Choice;
use crate::market::Market;
use crate::matrix::{Matrix, MatrixOptions};
use crate::sheet::{Sheet, Tabs};
use crate::text::Fault;
use crate::tsplib::Tsplib;
use crate::{InputError, Text};

/// Whether a text starts as some format does.
type Recognise = fn(&Text) -> bool;

pub(super) fn read(text: &Text, options: &ReadOptions) -> Result<EdgeList, InputError> {
    let has_columns = options.ends.is_some() || options.weight.is_some();
    if text.lines().next().is_none() && options.format.is_none() {
        return Err(InputError::new("the input is empty"));
    }
    match options.format.or_else(|| declared(text)).or(has_columns.then_some(Format::EdgeList)) {
        Some(format) => read_as(format, text, options),
        None => choose(text, options),
    }
}

/// An edge list is the usual candidate. Another format survives if the file reads in it and speaks for it.
fn choose(text: &Text, options: &ReadOptions) -> Result<EdgeList, InputError> {
    let sheet = sheet(text, options);
    let is_called_rows =
        ["csv", "tsv", "edges", "edgelist", "el"].contains(&text.extension().as_str());
    let mut rivals = Vec::new();
    for format in evidence::worth_trying(text, sheet.as_ref().ok()) {
        if let Some(graph) = read_as(format, text, options)
            .ok()
            .filter(|_| format != Format::Metis || !is_called_rows)
        {
            rivals.push((
                evidence::weigh(format, &graph, text, sheet.as_ref().ok(), options),
                format,
                graph,
            ));
        }
    }
    let is_declared = rivals.iter().any(|(evidence, ..)| *evidence == Evidence::Declared);
    let needed = if is_declared { Evidence::Declared } else { Evidence::Shape };
    let listed = sheet.and_then(|sheet| edge_list::read(sheet, options));
    let may_be_listed =
        !is_declared && listed.as_ref().err().is_none_or(|fault| fault.is_ambiguous);
    let listed = listed.map(|graph| with_flag(graph, Format::EdgeList));
    let mut choice =
        Choice::of("this").or(may_be_listed, "an edge list", "--format edgelist", listed);
    for (evidence, format, graph) in rivals {
        let meaning = format!("in the format {}", graph.reading.format);
        choice = choice.or(
            evidence == needed,
            meaning,
            format!("--format {}", format.flag()),
            Ok(graph),
        );
    }
    let chosen = choice.settle_by(|_, _| false).flatten();
    chosen.map_err(|fault| text.locate_undeclared(fault, "an edge list", FLAGS))
}

fn with_flag(mut graph: EdgeList, format: Format) -> EdgeList {
    graph.reading.format_flag = Some(format.flag());
    graph
}

/// The format that the file's first lines name, or else its extension.
fn declared(text: &Text) -> Option<Format> {
    let headers: [(Recognise, Format); 8] = [
        (Market::has_banner, Format::MatrixMarket),
        (dimacs::has_header, Format::Dimacs),
        (graphml::has_header, Format::GraphMl),
        (gml::has_header, Format::Gml),
        (pajek::has_header, Format::Pajek),
        (Tsplib::has_header, Format::Tsplib),
        (steiner::has_header, Format::SteinLib),
        (Matrix::is_printed_by_r, Format::AdjacencyMatrix),
    ];
    if let Some((_, format)) = headers.into_iter().find(|(has_header, _)| has_header(text)) {
        return Some(format);
    }
    match text.extension().as_str() {
        "graph" | "metis" if metis::has_header(text) => Some(Format::Metis),
        "mtx" => Some(Format::MatrixMarket),
        "col" | "clq" | "gr" | "dimacs" => Some(Format::Dimacs),
        "adjlist" => Some(Format::AdjacencyList),
        "lgl" => Some(Format::Lgl),
        "tgf" => Some(Format::Tgf),
        _ => None,
    }
}

fn sheet<'t>(text: &'t Text, options: &ReadOptions) -> Result<Sheet<'t>, Fault> {
    Sheet::open(text, &options.dialect, Tabs::Loose)
}

fn read_as(format: Format, text: &Text, options: &ReadOptions) -> Result<EdgeList, InputError> {
    let has_attributes = matches!(format, Format::EdgeList | Format::GraphMl | Format::Gml);
    if options.ends.is_some() && format != Format::EdgeList
        || options.weight.is_some() && !has_attributes
    {
        return Err(InputError::new("this format has no columns for --ends or --weight to name"));
    }
    if options.direction.as_ref().is_some_and(|name| !name.is_empty()) && !has_attributes {
        return Err(InputError::new("this format has no column for --direction to name"));
    }
    let graph = match format {
        Format::EdgeList => sheet(text, options).and_then(|sheet| edge_list::read(sheet, options)),
        Format::Dimacs => dimacs::read(text, &options.dialect),
        Format::Metis => metis::read(text, &options.dialect),
        Format::MatrixMarket => matrix_market::read(text, options),
        Format::GraphMl => graphml::read(text, options),
        Format::Gml => gml::read(text, options),
        Format::Pajek => pajek::read(text),
        Format::Tsplib => tsplib::read(text),
        Format::SteinLib => steiner::read(text),
        Format::Lgl => lgl::read(text, &options.dialect),
        Format::Tgf => tgf::read(text),
        Format::AdjacencyList => {
            sheet(text, options).and_then(|sheet| adjacency::read_list(sheet, options))
        }
        Format::AdjacencyMatrix => {
            let plain =
                MatrixOptions::default().header(options.header).dialect(options.dialect.clone());
            let graph = adjacency::read_matrix(&Matrix::read(text, &plain)?, options)?;
            Ok(graph)
        }
    };
    graph.map(|graph| with_flag(graph, format)).map_err(|fault| text.locate(fault))
}
