//! Telling graph formats apart.

use super::{Format, metis};
use crate::{InputError, Text};

/// Content decides where it can; the name settles METIS against an edge list.
pub(super) fn format(text: &Text) -> Result<Format, InputError> {
    let mut lines = text.lines().map(|(_, line)| line).filter(|line| !line.is_empty());
    let Some(first) = lines.clone().next() else {
        return Err(InputError::new("the input is empty"));
    };
    if super::matrix_market::is_banner(first) {
        return Ok(Format::MatrixMarket);
    }
    let problem = lines.find(|line| !super::dimacs::is_comment(line)).unwrap_or_default();
    if let ["p" | "P", kind, vertices, _] = problem.split_whitespace().collect::<Vec<_>>()[..]
        && kind.starts_with(char::is_alphabetic)
        && vertices.starts_with(|c: char| c.is_ascii_digit())
    {
        return Ok(Format::Dimacs);
    }
    Ok(match text.extension().as_str() {
        "graph" | "metis" if metis::has_header(text) => Format::Metis,
        "mtx" => Format::MatrixMarket,
        "col" | "clq" | "gr" | "dimacs" => Format::Dimacs,
        "csv" | "tsv" | "edges" | "edgelist" | "el" => Format::EdgeList,
        _ if !metis::has_shape(text) => Format::EdgeList,
        _ => match (metis::read(text), super::edge_list::read(text, None)) {
            (Ok(_), Ok(_)) => {
                let cause = "this is valid both as METIS and as an edge list; choose with --format";
                return Err(InputError::new(cause));
            }
            (Err(_), Ok(_)) => Format::EdgeList,
            (Ok(_), Err(_)) => Format::Metis,
            (Err(metis), Err(list)) => {
                return Err(InputError::new(format!(
                    "this is neither METIS ({metis}) nor an edge list ({list})"
                )));
            }
        },
    })
}
