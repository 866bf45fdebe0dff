//! Random graphs and tables, written in every dialect, come back as they were or are refused.

use std::fmt::Write as _;
use std::io::Write as _;

use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::table::Table;
use cmpopt::instances::{Decimal, InputError, Text};
use fastrand::Rng;
use rayon::prelude::*;

const SEEDS: u64 = 12_000;

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}

/// How rows of cells are written.
#[derive(Clone, Copy)]
struct Style {
    separator: &'static str,
    has_decimal_comma: bool,
    groups_thousands: bool,
    quotes_text: bool,
}

impl Style {
    fn random(rng: &mut Rng) -> Self {
        let separator = pick(rng, &[" ", "\t", ",", ", ", ";", "|"]);
        Self {
            separator,
            has_decimal_comma: !separator.contains(',') && rng.u8(..3) == 0,
            groups_thousands: separator != " " && rng.u8(..3) == 0,
            quotes_text: rng.u8(..4) == 0,
        }
    }

    fn number(self, number: Decimal) -> String {
        let plain = number.abs().to_string();
        let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
        let [mark, grouping] = if self.has_decimal_comma { [",", "."] } else { [".", ","] };
        let mut text = whole.to_owned();
        if self.groups_thousands && whole.len() > 3 {
            text.insert_str(whole.len() - 3, grouping);
        }
        let sign = if number < Decimal::default() { "-" } else { "" };
        format!("{sign}{text}{}{fraction}", if fraction.is_empty() { "" } else { mark })
    }

    fn row(self, cells: &[String]) -> String {
        let written = |cell: &String| {
            let mark = &self.separator[..1];
            let needs_quotes = cell.contains(mark)
                || cell.is_empty() && mark == " "
                || self.quotes_text && cell.starts_with(char::is_alphabetic);
            if needs_quotes { format!("\"{cell}\"") } else { cell.clone() }
        };
        cells.iter().map(written).collect::<Vec<_>>().join(self.separator) + "\n"
    }
}

fn random_number(rng: &mut Rng, places: i32) -> Decimal {
    let size = pick(rng, &[10, 1000, 100_000]);
    Decimal::new(rng.i128(-size / 5..size), -places)
}

/// With some line end, encoding and compression.
fn as_file(text: &str, rng: &mut Rng) -> Result<Text, InputError> {
    let text = text.replace('\n', pick(rng, &["\n", "\n", "\r\n", "\r"]));
    let mut bytes = match rng.u8(..6) {
        0 => format!("\u{feff}{text}").into_bytes(),
        1 => [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_le_bytes).collect(),
        _ => text.into_bytes(),
    };
    if rng.u8(..20) == 0 {
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(&bytes).unwrap();
        bytes = gzip.finish().unwrap();
    }
    Text::read("file", &bytes[..])
}

/// Whether nothing in a file of these `numbers` need show if their marks group thousands.
fn are_all_thousands(mut numbers: impl Iterator<Item = Decimal>) -> bool {
    numbers.all(|number| number.parts().1 >= 0 && number.abs() >= Decimal::new(1000, 0))
}

struct Graph {
    names: Vec<String>,
    /// A spanning tree comes first, so that every vertex has an edge.
    edges: Vec<([usize; 2], Decimal)>,
}

impl Graph {
    fn random(rng: &mut Rng) -> Self {
        let n = rng.usize(3..12);
        let mut pairs: Vec<[usize; 2]> = (1..n).map(|v| [rng.usize(..v), v]).collect();
        pairs.extend(
            (0..rng.usize(..2 * n))
                .map(|_| rng.usize(1..n))
                .collect::<Vec<_>>()
                .into_iter()
                .map(|v| [rng.usize(..v), v]),
        );
        pairs.sort_unstable();
        pairs.dedup();
        rng.shuffle(&mut pairs);
        let places = rng.i32(0..4);
        let mut weight =
            || Some(random_number(rng, places)).filter(|&weight| weight != Decimal::default());
        let edges =
            pairs.into_iter().map(|ends| (ends, weight().unwrap_or(Decimal::new(7, 0)))).collect();
        Self { names: (1..=n).map(|v| v.to_string()).collect(), edges }
    }

    fn rename(&mut self, rng: &mut Rng) {
        let stem = pick(rng, &["", "", "v", "Zoë", "St Ives ", "#tag", "東京", "a;b"]);
        for name in self.names.iter_mut() {
            name.insert_str(0, stem);
        }
    }

    fn as_edge_list(&self, rng: &mut Rng) -> String {
        let style = Style::random(rng);
        let header = pick(
            rng,
            &[
                None,
                Some(["source", "target", "weight"]),
                Some(["From", "To", "km"]),
                Some(["u", "v", "w"]),
            ],
        );
        let id = header.and(pick(rng, &[None, None, Some("id"), Some("")]));
        let has_label = header.is_some() && rng.u8(..4) == 0;
        let turn = if header.is_some() && rng.u8(..4) == 0 { 1 } else { 0 };
        let row = |id: Option<String>, mut cells: [String; 3], label: &str| {
            cells.rotate_right(turn);
            style.row(
                &id.into_iter()
                    .chain(cells)
                    .chain(has_label.then(|| label.into()))
                    .collect::<Vec<_>>(),
            )
        };
        let mut text = pick(rng, &["", "", "# made for a test\n", "% a comment\n\n"]).to_owned();
        text.extend(
            header.map(|names| row(id.map(String::from), names.map(String::from), "label")),
        );
        for (at, &([u, v], weight)) in self.edges.iter().enumerate() {
            let cells = [self.names[u].clone(), self.names[v].clone(), style.number(weight)];
            text += &row(id.map(|_| at.to_string()), cells, "road");
        }
        text
    }

    fn as_matrix(&self, rng: &mut Rng) -> String {
        let style = Style {
            separator: pick(rng, &[",", ";", "\t"]),
            has_decimal_comma: false,
            ..Style::random(rng)
        };
        let mut text = style.row(&[&[String::new()], &self.names[..]].concat());
        for (u, name) in self.names.iter().enumerate() {
            let weight = |v| {
                self.edges.iter().find(|edge| edge.0 == [u.min(v), u.max(v)]).map(|edge| edge.1)
            };
            let cells = (0..self.names.len()).map(|v| weight(v).unwrap_or_default().to_string());
            text += &style.row(&[name.clone()].into_iter().chain(cells).collect::<Vec<_>>());
        }
        text
    }

    /// A format with a line for each vertex and one for each edge, between three fixed parts.
    fn as_sections(
        &self,
        [top, middle, end]: [&str; 3],
        vertex: impl Fn(usize, &str) -> String,
        edge: impl Fn(usize, usize, Decimal) -> String,
    ) -> String {
        let mut text = format!("{top}\n");
        for (name, v) in self.names.iter().zip(1..) {
            writeln!(text, "{}", vertex(v, name)).unwrap();
        }
        text += middle;
        for &([u, v], weight) in self.edges.iter() {
            writeln!(text, "{}", edge(u + 1, v + 1, weight)).unwrap();
        }
        text + end
    }

    fn write(&mut self, rng: &mut Rng) -> String {
        let [n, m] = [self.names.len(), self.edges.len()];
        let kind = rng.u8(..16);
        if kind >= 5 {
            self.rename(rng);
        }
        match kind {
            0..3 => {
                let edges = self.edges.iter().map(|&(ends, weight)| (ends.map(|end| end as u32), weight));
                let format = [Format::Dimacs, Format::Metis, Format::MatrixMarket][kind as usize];
                let mut bytes = Vec::new();
                EdgeList::weighted(n, edges).unwrap().write(format, &mut bytes).unwrap();
                String::from_utf8(bytes).unwrap()
            }
            3 => self.as_sections(
                [&format!("SECTION Graph\nNodes {n}\nEdges {m}"), "", "END\nEOF\n"],
                |_, _| String::new(),
                |u, v, weight| format!("E {u} {v} {weight}"),
            ),
            4 => self.as_sections(["", "", ""], |_, _| String::new(), |u, v, weight| format!("{u} {v} {{'weight': {weight}}}")),
            5 => self.as_sections(
                [&format!("*Vertices {n}"), "*Edges\n", ""],
                |v, name| format!("{v} \"{name}\""),
                |u, v, weight| format!("{u} {v} {weight}"),
            ),
            6 => self.as_sections(
                ["graph [", "", "]"],
                |v, name| format!("node [ id {v} label \"{name}\" ]"),
                |u, v, weight| format!("edge [ source {u} target {v} weight {weight} ]"),
            ),
            7 => self.as_sections(
                [
                    "<graphml><key id='d' for='edge' attr.name='weight'/><graph edgedefault='undirected'>",
                    "",
                    "</graph></graphml>",
                ],
                |_, name| format!("<node id='{name}'/>"),
                |u, v, weight| {
                    let [u, v] = [u, v].map(|end| &self.names[end - 1]);
                    format!("<edge source='{u}' target='{v}'><data key='d'>{weight}</data></edge>")
                },
            ),
            8 => self.as_matrix(rng),
            _ => self.as_edge_list(rng),
        }
    }
}

fn sorted(edges: impl Iterator<Item = ([String; 2], Decimal)>) -> Vec<([String; 2], Decimal)> {
    let mut edges: Vec<_> = edges.collect();
    for (ends, _) in edges.iter_mut() {
        ends.sort();
    }
    edges.sort();
    edges
}

#[test]
fn graphs() {
    let is_read = |seed: &u64| {
        let mut rng = Rng::with_seed(*seed);
        let mut graph = Graph::random(&mut rng);
        let text = graph.write(&mut rng);
        let Ok(read) = EdgeList::read(&as_file(&text, &mut rng).unwrap(), &ReadOptions::default())
        else {
            return false;
        };
        let Ok(weights) = read.certain_weights() else { return false };
        let named = read.edges().iter().map(|ends| ends.map(|end| read.name(end).into_owned()));
        let found = sorted(named.zip(weights.unwrap_or_default().iter().copied()));
        let written = sorted(
            graph
                .edges
                .iter()
                .map(|&(ends, weight)| (ends.map(|end| graph.names[end].clone()), weight)),
        );
        let is_open = are_all_thousands(written.iter().map(|edge| edge.1));
        assert!(found == written || is_open, "seed {seed}:\n{text}\n{found:?}");
        found == written
    };
    let read = (0..SEEDS).into_par_iter().filter(is_read).count();
    assert!(read as f64 >= 0.9 * SEEDS as f64, "only {read} were read");
}

#[test]
fn tables() {
    let is_read = |seed: &u64| {
        let mut rng = Rng::with_seed(*seed);
        let style = Style::random(&mut rng);
        let units = [["", ""], ["", ""], ["$", ""], ["", " €"], ["", "%"], ["", " kg"]];
        let columns: Vec<_> =
            (0..rng.usize(1..4)).map(|_| (rng.i32(0..4), pick(&mut rng, &units))).collect();
        let mut text = pick(&mut rng, &["", "", "# made for a test\n"]).to_owned();
        text += &style.row(&["name", "a", "b", "c"].map(String::from)[..=columns.len()]);
        let mut written = Vec::new();
        for row in 0..rng.u32(1..9) {
            let numbers: Vec<Decimal> =
                columns.iter().map(|column| random_number(&mut rng, column.0)).collect();
            let mut cells =
                vec![format!("{}{row}", pick(&mut rng, &["item", "Zoë ", "a;b", "x,y"]))];
            for (&number, (_, [before, after])) in numbers.iter().zip(&columns) {
                cells.push(format!("{before}{}{after}", style.number(number)));
            }
            match rng.u8(..8) {
                0 => cells[1] = pick(&mut rng, &["", "NA", "n/a", "-", "#N/A", "null"]).into(),
                _ => written.push((row, numbers)),
            }
            text += &style.row(&cells);
        }
        let read = Table::read(&as_file(&text, &mut rng).unwrap(), &Default::default()).and_then(
            |table| {
                let wanted: Result<Vec<usize>, _> = ["a", "b", "c"][..columns.len()]
                    .iter()
                    .map(|name| table.column(name))
                    .collect();
                table.numeric(&wanted?)
            },
        );
        let Ok(read) = read else { return false };
        let numbers = |at: usize| read.columns.iter().map(|column| column[at]).collect::<Vec<_>>();
        let found: Vec<_> =
            read.rows.iter().zip(0..).map(|(&row, at)| (row, numbers(at))).collect();
        let is_open = are_all_thousands(written.iter().flat_map(|row| row.1.clone()));
        assert!(found == written || is_open, "seed {seed}:\n{text}\n{found:?}");
        found == written
    };
    let read = (0..SEEDS).into_par_iter().filter(is_read).count();
    assert!(read as f64 >= 0.9 * SEEDS as f64, "only {read} were read");
}
