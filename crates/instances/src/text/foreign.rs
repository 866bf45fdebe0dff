//! Well-known kinds of file that are not read, each refused by name.

use super::{Fault, Text};
use crate::InputError;

const UNPACK: &str = "unpack it, and give the file inside";
const EXPORT: &str = "export the table as CSV";

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), InputError> {
    let holds = |part: &[u8]| memchr::memmem::find(bytes, part).is_some();
    let (kind, advice) = match bytes {
        [b'P', b'K', 3, 4, ..] if holds(b"xl/workbook") => ("an Excel workbook (xlsx)", EXPORT),
        [b'P', b'K', 3, 4, ..] if holds(b"opendocument.spreadsheet") => {
            ("an ods spreadsheet", EXPORT)
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => ("a zip archive", UNPACK),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => ("an old Office file (xls)", EXPORT),
        [b'7', b'z', 0xbc, 0xaf, ..] => ("a 7z archive", UNPACK),
        [b'R', b'a', b'r', b'!', 0x1a, ..] => ("a RAR archive", UNPACK),
        [b'P', b'A', b'R', b'1', .., b'P', b'A', b'R', b'1'] => ("a Parquet file", EXPORT),
        [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => {
            ("a NumPy array", "write it with numpy.savetxt")
        }
        [0x89, b'H', b'D', b'F', ..] => ("an HDF5 file", EXPORT),
        _ if bytes.starts_with(b"ARROW1\0") => ("an Arrow or Feather file", EXPORT),
        _ if bytes.starts_with(b"SQLite format 3\0") => ("an SQLite database", EXPORT),
        _ if bytes.starts_with(b"MATLAB 5.0 MAT") => ("a MATLAB file", "save it as Matrix Market"),
        _ if bytes.starts_with(b"%PDF-") => ("a PDF document", EXPORT),
        _ if bytes.get(257..262) == Some(b"ustar") && bytes[..257].contains(&0) => {
            ("a tar archive", UNPACK)
        }
        _ => return Ok(()),
    };
    Err(InputError::new(refusal(kind, advice)))
}

/// Refuses text that would otherwise be taken for rows of cells.
pub(crate) fn refuse_text(text: &Text) -> Result<(), Fault> {
    let start = opening(text);
    let (kind, advice) = if is_markup(start) && start.contains("<gexf") {
        ("a GEXF graph", "export it as GraphML, or as a CSV edge list")
    } else if is_markup(start) {
        ("XML or HTML", "only GraphML is read, and only as a graph")
    } else if start.starts_with("<NUMBER OF ") {
        ("a TNTP network", "delete its metadata, the `~` of its header and each `;`")
    } else if is_dot(start) {
        ("a DOT graph", "convert it to GML with Graphviz's gv2gml")
    } else if is_json(start) {
        ("JSON", "write it as CSV")
    } else {
        return Ok(());
    };
    Err(Fault::new(refusal(kind, advice)))
}

fn refusal(kind: &str, advice: &str) -> String {
    format!("this is {kind}, which is not read; {advice}")
}

/// The first few kilobytes, from the first character that is not blank.
pub(crate) fn opening(text: &Text) -> &str {
    let body = text.body.trim_start();
    body.char_indices().nth(4096).map_or(body, |(end, _)| &body[..end])
}

pub(crate) fn is_markup(start: &str) -> bool {
    ["<?xml", "<!", "<graphml", "<gexf", "<html"].iter().any(|tag| start.starts_with(tag))
}

/// `strict digraph NAME {`, of which only `graph {` is needed.
fn is_dot(start: &str) -> bool {
    let start = start
        .strip_prefix("/*")
        .and_then(|rest| rest.split_once("*/"))
        .map_or(start, |parts| parts.1);
    let code = start.lines().filter(|line| !line.trim_start().starts_with(['/', '#']));
    let code = code.collect::<Vec<_>>().join(" ").to_lowercase();
    let Some((head, _)) = code.split_once('{') else { return false };
    let unnamed = head.split('"').next().unwrap_or_default();
    let words: Vec<&str> =
        unnamed.split_whitespace().skip_while(|&word| word == "strict").collect();
    matches!(words[..], ["graph" | "digraph"] | ["graph" | "digraph", _])
}

fn is_json(start: &str) -> bool {
    let object = start.strip_prefix('[').unwrap_or(start).trim_start();
    object.strip_prefix('{').is_some_and(|members| members.trim_start().starts_with('"'))
}
