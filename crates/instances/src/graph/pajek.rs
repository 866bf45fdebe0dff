//! Pajek: `*Vertices`, then sections of edges or arcs. The format gives an edge the weight 1 by default.

use super::EdgeList;
use super::listing::Listing;
use super::names::Names;
use crate::sheet::{self, is_infinite, looks_numeric};
use crate::text::words::{count, first_words, index};
use crate::text::{Fault, quote};
use crate::{Decimal, Direction, MAX_VERTICES, Reading, Text};

fn content(text: &Text) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with(['%', '#']))
}

fn keyword(line: &str) -> Option<String> {
    Some(line.strip_prefix('*')?.split_whitespace().next()?.to_lowercase())
}

pub(super) fn has_header(text: &Text) -> bool {
    content(text)
        .next()
        .and_then(keyword)
        .is_some_and(|word| word == "vertices" || word == "network" || is_about_vertices(&word))
}

/// The parts of a project that are no network. Each has a line `*Vertices` of its own.
fn is_about_vertices(keyword: &str) -> bool {
    ["partition", "vector", "permutation", "cluster", "hierarchy"].contains(&keyword)
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Preamble,
    Vertices,
    Pairs { two_way: bool },
    Lists { two_way: bool },
    Matrix { row: usize },
}

#[derive(Default)]
struct Network {
    vertices: usize,
    /// In a two-mode network, how many vertices the first mode has.
    first_mode: Option<usize>,
    labels: Vec<(u32, String)>,
    listing: Listing,
    two_way: Vec<usize>,
    has_weights: bool,
}

pub(super) fn read(text: &Text) -> Result<EdgeList, Fault> {
    let mut network = Network::default();
    let mut section = Section::Preamble;
    let mut is_aside = false;
    let mut notes = Vec::new();
    for line in content(text) {
        let Some(keyword) = keyword(line) else {
            if !is_aside {
                network.read_line(&mut section, line)?;
            }
            continue;
        };
        network.check_end(section)?;
        if is_about_vertices(&keyword) || is_aside && keyword == "vertices" {
            is_aside = true;
            continue;
        }
        if std::mem::take(&mut is_aside) && section != Section::Preamble && keyword == "network" {
            let line = text.line_of(line);
            notes.push(format!("only the first network is read, and line {line} starts another"));
            break;
        }
        section = match (keyword.as_str(), section) {
            ("network", Section::Preamble) => Section::Preamble,
            ("vertices", Section::Preamble) => network.declare(line)?,
            ("network" | "vertices", _) => {
                return Err(Fault::at(
                    line,
                    "there is a second network; save each in a file of its own",
                ));
            }
            (_, Section::Preamble) => return Err(Fault::at(line, "expected `*Vertices` first")),
            ("edges" | "arcs", _) => Section::Pairs { two_way: keyword == "edges" },
            ("edgeslist" | "arcslist", _) => Section::Lists { two_way: keyword == "edgeslist" },
            ("matrix", _) => Section::Matrix { row: 0 },
            _ => return Err(Fault::at(line, format!("the section {} is not read", quote(line)))),
        };
    }
    network.check_end(section)?;
    if section == Section::Preamble {
        return Err(Fault::new("this Pajek project has no network"));
    }
    Ok(EdgeList { notes, ..network.finish() })
}

impl Network {
    fn declare(&mut self, line: &str) -> Result<Section, Fault> {
        let words = first_words(line);
        self.vertices =
            count(words.get(1).unwrap_or(&&line[line.len()..]), "vertices", MAX_VERTICES)?;
        self.first_mode =
            words.get(2).map(|word| count(word, "vertices", self.vertices)).transpose()?;
        Ok(Section::Vertices)
    }

    fn check_end(&self, section: Section) -> Result<(), Fault> {
        let rows = self.first_mode.unwrap_or(self.vertices);
        match section {
            Section::Matrix { row } if row != rows => {
                Err(Fault::new(format!("the matrix has {row} rows, and needs {rows}")))
            }
            _ => Ok(()),
        }
    }

    fn read_line(&mut self, section: &mut Section, line: &str) -> Result<(), Fault> {
        let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let vertices = self.vertices;
        let vertex = |word| index(word, "vertex", vertices);
        let mut words = rest.split_whitespace();
        match section {
            Section::Preamble => return Err(Fault::at(line, "expected `*Vertices` first")),
            Section::Vertices => {
                let quoted =
                    rest.trim_start().strip_prefix('"').and_then(|open| open.split('"').next());
                let label = quoted.or(words.next()).unwrap_or(first);
                self.labels.push((vertex(first)?, label.into()));
            }
            Section::Pairs { two_way } => {
                let second =
                    words.next().ok_or_else(|| Fault::at(line, "an edge needs two ends"))?;
                // Drawing parameters start with a word.
                let weight = words.next().filter(|word| {
                    looks_numeric(word)
                        || is_infinite(word)
                        || !word.starts_with(char::is_alphabetic)
                });
                self.add(
                    [vertex(first)?, vertex(second)?],
                    weight.map(sheet::weight).transpose()?,
                    *two_way,
                );
            }
            Section::Lists { two_way } => {
                for word in words {
                    self.add([vertex(first)?, vertex(word)?], None, *two_way);
                }
            }
            Section::Matrix { row } => {
                let columns = self.first_mode.unwrap_or(0)..vertices;
                if line.split_whitespace().count() != columns.len() || *row >= vertices {
                    return Err(Fault::at(
                        line,
                        format!("the matrix needs {} numbers to a row", columns.len()),
                    ));
                }
                for (column, word) in columns.zip(line.split_whitespace()) {
                    let weight = sheet::weight(word)?;
                    if weight != Decimal::default() {
                        self.add(
                            [*row as u32, column as u32],
                            Some(weight),
                            self.first_mode.is_some(),
                        );
                    }
                }
                *row += 1;
            }
        }
        Ok(())
    }

    fn add(&mut self, ends: [u32; 2], weight: Option<Decimal>, two_way: bool) {
        if two_way {
            self.two_way.push(self.listing.edges.len());
        }
        self.has_weights |= weight.is_some();
        self.listing.push(ends, Some(weight.unwrap_or(Decimal::whole(1))));
    }

    fn finish(mut self) -> EdgeList {
        if !self.has_weights {
            self.listing.weights.clear();
        }
        let direction = self.listing.settle_direction(self.two_way, Direction::Undirected);
        // A vertex with no line goes by its number.
        let labels = (!self.labels.is_empty()).then(|| {
            let mut labels = Vec::from_iter((1..=self.vertices).map(|number| number.to_string()));
            for (vertex, label) in self.labels {
                labels[vertex as usize] = label;
            }
            labels
        });
        let reading = Reading { direction: Some(direction), ..Reading::of("Pajek") };
        EdgeList::new(
            self.vertices,
            Names::preferring(labels, Names::From(1)),
            self.listing,
            reading,
        )
    }
}
