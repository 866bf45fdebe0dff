//! Telling graph formats apart, and handing a file to its format's reader.

use super::{EdgeList, Format, ReadOptions};
use super::{
    adjacency, dimacs, edge_list, gml, graphml, lgl, lookalike, matrix_market, metis, pajek,
    steiner, tgf, tsplib,
};
use crate::market::Market;
use crate::matrix::{Matrix, MatrixOptions};
use crate::sheet::{Sheet, Tabs};
use crate::text::Fault;
use crate::tsplib::Tsplib;
use crate::{InputError, Text};

/// Whether a text starts as some format does.
type Recognise = fn(&Text) -> bool;

pub(super) fn read(text: &Text, options: &ReadOptions) -> Result<EdgeList, InputError> {
    if let Some(format) = options.format.or_else(|| declared(text)) {
        return read_as(format, text, options);
    }
    if text.lines().next().is_none() {
        return Err(InputError::new("the input is empty"));
    }
    let as_rows =
        || lookalike::read(sheet(text, options).map_err(|fault| text.locate(fault))?, options);
    let is_said_to_be_rows = options.ends.is_some()
        || options.weight.is_some()
        || ["csv", "tsv", "edges", "edgelist", "el"].contains(&text.extension().as_str());
    if is_said_to_be_rows || !metis::has_shape(text) {
        return as_rows();
    }
    let without_name = |error: InputError| InputError { origin: None, ..error };
    match (read_as(Format::Metis, text, options), as_rows()) {
        (Ok(_), Ok(_)) => Err(InputError::new(
            "this is valid both as METIS and as an edge list; choose with --format",
        )),
        (Ok(graph), Err(_)) | (Err(_), Ok(graph)) => Ok(graph),
        (Err(metis), Err(list)) => {
            let [metis, list] = [metis, list].map(without_name);
            Err(InputError::new(format!(
                "this is neither METIS ({metis}) nor an edge list ({list})"
            )))
        }
    }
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
        _ if text.lines().next().is_none() => None,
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
        Format::Dimacs => dimacs::read(text),
        Format::Metis => metis::read(text),
        Format::MatrixMarket => matrix_market::read(text, options),
        Format::GraphMl => graphml::read(text, options),
        Format::Gml => gml::read(text, options),
        Format::Pajek => pajek::read(text),
        Format::Tsplib => tsplib::read(text),
        Format::SteinLib => steiner::read(text),
        Format::Lgl => lgl::read(text),
        Format::Tgf => tgf::read(text),
        Format::AdjacencyList => {
            sheet(text, options).and_then(|sheet| adjacency::read_list(sheet, options))
        }
        Format::AdjacencyMatrix => {
            let plain =
                MatrixOptions::default().header(options.header).dialect(options.dialect.clone());
            return adjacency::read_matrix(&Matrix::read(text, &plain)?, options);
        }
    };
    graph.map_err(|fault| text.locate(fault))
}
