//! METIS: a header, then one line of neighbours per vertex. A blank line is an isolated vertex.

use ahash::AHashMap;

use super::listing::{Listing, imbalance};
use super::names::Names;
use super::{EdgeList, counts};
use crate::sheet;
use crate::text::words::{count, first_words, index, plain_integer, split_line};
use crate::text::{Fault, chunks, quote};
use crate::{Decimal, Dialect, Direction, MAX_EDGES, MAX_VERTICES, Reading, Text};

/// How many vertices are searched for an arc that has no reverse.
const SUSPECTS: usize = 10_000;

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['%', '#'])
}

fn header(text: &Text) -> Option<&str> {
    text.lines().find(|line| !is_comment(line))
}

/// The number of vertices, if the first line can be a header.
fn promised_vertices(text: &Text) -> Option<u64> {
    let numbers: Option<Vec<u64>> =
        first_words(header(text)?).iter().map(|word| word.parse().ok()).collect();
    numbers.filter(|all| (2..=4).contains(&all.len())).map(|all| all[0])
}

pub(super) fn has_header(text: &Text) -> bool {
    promised_vertices(text).is_some()
}

/// Whether the number of lines fits the header.
pub(super) fn has_shape(text: &Text) -> bool {
    let (Some(header), Some(vertices @ 1..)) = (header(text), promised_vertices(text)) else {
        return false;
    };
    let mut lines =
        text.after(header).lines().filter(|line| !is_comment(line)).skip(vertices as usize - 1);
    lines.next().is_some() && lines.all(|line| line.trim().is_empty())
}

#[derive(Clone, Copy)]
struct Layout {
    vertices: usize,
    /// How many numbers on each line are about the vertex itself.
    leading: usize,
    is_weighted: bool,
    /// Whether the header may count each neighbour that is listed, and not each edge.
    is_multigraph: bool,
}

/// Some whole lines, and the vertex of the first.
#[derive(Clone, Copy)]
struct Part<'t> {
    text: &'t str,
    first_vertex: usize,
}

pub(super) fn read(text: &Text, dialect: &Dialect) -> Result<EdgeList, Fault> {
    let header = header(text).ok_or_else(|| Fault::new("there is no header"))?;
    let (layout, promised) = Layout::read(header)?;
    let as_metis = read_as(layout, promised, text, header, dialect);
    if as_metis.is_ok() || first_words(header)[2..] != ["100"] {
        return as_metis;
    }
    // DIMACS10 gives this FMT to multigraphs, where METIS has a size before each vertex's neighbours.
    let multigraph = Layout { leading: 0, is_multigraph: true, ..layout };
    let mut graph = read_as(multigraph, promised, text, header, dialect).map_err(|mut fault| {
        let other = as_metis.err().map(|fault| fault.cause).unwrap_or_default();
        fault.cause = format!(
            "FMT 100 fits neither a multigraph of DIMACS10 ({}) nor METIS's vertex sizes ({other})",
            fault.cause
        );
        fault
    })?;
    graph.kinds = vec![super::Kind::Edge; graph.edges.len()];
    graph.notes.push("FMT 100 is taken as a multigraph, as DIMACS10 writes it".into());
    Ok(graph)
}

fn read_as(
    layout: Layout,
    promised: usize,
    text: &Text,
    header: &str,
    dialect: &Dialect,
) -> Result<EdgeList, Fault> {
    let body = text.after(header);
    let (parts, lines) = split(body)?;
    // An editor may have dropped the final line end, and with it one isolated vertex's line.
    if lines + usize::from(text.body.ends_with('\n')) < layout.vertices {
        return Err(Fault::at(
            header,
            format!("{} vertices promised, {lines} found", layout.vertices),
        ));
    }

    let mut listing = Listing::with_room(promised.min(body.len() / 4), layout.is_weighted)?;
    let mut balance = 0u64;
    chunks::stream(
        &parts,
        |part| layout.parse(part),
        |(edges, own_balance)| {
            balance = balance.wrapping_add(own_balance);
            listing.append(&edges)
        },
    )?;
    if balance != 0 {
        layout.find_one_way_arc(Part { text: body, first_vertex: 0 })?;
    }
    let found = listing.edges.len();
    let is_counted = || {
        let proper = listing.edges.iter().filter(|[u, v]| u != v).count();
        (proper..found).contains(&promised) || layout.is_multigraph && promised == found + proper
    };
    if promised != found && !is_counted() {
        counts::check(header, "edges", [promised, found], dialect)?;
    }
    let reading = Reading { direction: Some(Direction::Undirected), ..Reading::of("METIS") };
    let mut graph = EdgeList::new(layout.vertices, Names::From(1), listing, reading);
    graph.weights = graph.weights.or(layout.is_weighted.then(Vec::new));
    Ok(graph)
}

/// The parts of `body`, and the number of its lines that are no comments.
fn split(body: &str) -> Result<(Vec<Part<'_>>, usize), Fault> {
    let count = |chunk: &str| match memchr::memchr2(b'%', b'#', chunk.as_bytes()) {
        None => Ok(chunks::count_lines(chunk)),
        Some(_) => Ok(chunk.lines().filter(|line| !is_comment(line)).count()),
    };
    let chunks = chunks::split(body);
    let mut parts = Vec::new();
    let mut lines = 0;
    for (text, own_lines) in chunks.iter().zip(chunks::try_map(chunks.clone(), count)?) {
        parts.push(Part { text, first_vertex: lines });
        lines += own_lines;
    }
    Ok((parts, lines))
}

impl Layout {
    /// The layout, and the number of edges.
    fn read(header: &str) -> Result<(Self, usize), Fault> {
        let words = first_words(header);
        let flags = words.get(2).copied().unwrap_or("0");
        if !(2..=4).contains(&words.len())
            || flags.len() > 3
            || flags.contains(|c| c != '0' && c != '1')
        {
            let cause = format!("expected `VERTICES EDGES [FMT [NCON]]`, found {}", quote(header));
            return Err(Fault::at(header, cause));
        }
        let vertices = count(words[0], "vertices", MAX_VERTICES)?;
        let edges = count(words[1], "edges", MAX_EDGES)?;
        let flag = |place| flags.bytes().rev().nth(place) == Some(b'1');
        // METIS itself reads zero as one.
        let vertex_weights =
            words.get(3).map_or(Ok(1), |word| count(word, "vertex weights", 1000))?.max(1);
        let leading = usize::from(flag(2)) + usize::from(flag(1)) * vertex_weights;
        Ok((Self { vertices, leading, is_weighted: flag(0), is_multigraph: false }, edges))
    }

    /// Each edge of a part from its lower end, and the sum of all arcs' [`imbalance`].
    fn parse(self, part: Part<'_>) -> Result<(Listing, u64), Fault> {
        let mut listing = Listing::with_room(part.text.len() / 8, self.is_weighted)?;
        let mut balance = 0u64;
        self.visit(part, |_, [u, v], weight| {
            balance = balance.wrapping_add(imbalance([u, v], weight));
            if u <= v {
                listing.push([u, v], weight);
            }
        })?;
        Ok((listing, balance))
    }

    /// Shows `visit` the line, ends and weight of each arc.
    #[inline]
    fn visit<'t>(
        self,
        part: Part<'t>,
        mut visit: impl FnMut(&'t str, [u32; 2], Option<Decimal>),
    ) -> Result<(), Fault> {
        let mut rest = part.text;
        let mut vertex = part.first_vertex;
        while !rest.is_empty() {
            let (line, later) = split_line(rest);
            let indent = line.as_ptr().addr() - rest.as_ptr().addr();
            let mut words = Words { line, from_line_on: &rest.as_bytes()[indent..], at: 0 };
            rest = later;
            if is_comment(line) || vertex >= self.vertices && line.is_empty() {
                continue;
            }
            if vertex >= self.vertices {
                return Err(Fault::at(
                    line,
                    format!("more lines than the {} vertices promised", self.vertices),
                ));
            }
            for _ in 0..self.leading {
                words.next();
            }
            while let Some(word) = words.next() {
                let neighbour = match word {
                    Word::Plain(number @ 1..) if number as usize <= self.vertices => number - 1,
                    Word::Plain(number) => {
                        let cause =
                            format!("\"{number}\" is not a vertex from 1 to {}", self.vertices);
                        return Err(Fault::at(line, cause));
                    }
                    Word::Other(word) => index(word, "vertex", self.vertices)?,
                };
                let weight = match self.is_weighted.then(|| words.next()) {
                    None => None,
                    Some(Some(Word::Plain(weight))) => Some(Decimal::whole(weight)),
                    Some(Some(Word::Other(word))) => Some(sheet::weight(word)?),
                    Some(None) => return Err(Fault::at(line, "the last neighbour has no weight")),
                };
                visit(line, [vertex as u32, neighbour], weight);
            }
            vertex += 1;
        }
        Ok(())
    }

    /// Fails with the first arc that has no reverse. There may be none, if an edge is only repeated
    /// more often at one end than at the other.
    fn find_one_way_arc(self, whole: Part<'_>) -> Result<(), Fault> {
        let mut balances = vec![0u64; self.vertices];
        self.visit(whole, |_, arc, weight| {
            for end in arc {
                balances[end as usize] =
                    balances[end as usize].wrapping_add(imbalance(arc, weight));
            }
        })?;
        // Both ends of such an arc are out of balance, so the arcs at the first few such vertices will do.
        let unbalanced = (0..).zip(&balances).filter(|(_, balance)| **balance != 0);
        let last_suspect = unbalanced.map(|(vertex, _)| vertex).take(SUSPECTS).last().unwrap_or(0);
        let mut suspects = Vec::new();
        let mut weights = AHashMap::<[u32; 2], Vec<Option<Decimal>>>::new();
        self.visit(whole, |line, arc @ [u, v], weight| {
            if u.min(v) <= last_suspect && balances[u as usize] != 0 && balances[v as usize] != 0 {
                suspects.push((line, arc, weight));
                weights.entry(arc).or_default().push(weight);
            }
        })?;
        for (line, [u, v], weight) in suspects {
            let fault = match weights.get(&[v, u]) {
                None => "which does not list it back",
                Some(back) if !back.contains(&weight) => "which lists it back with another weight",
                Some(_) => continue,
            };
            return Err(Fault::at(
                line,
                format!("vertex {} lists vertex {}, {fault}", u + 1, v + 1),
            ));
        }
        if balances[last_suspect as usize + 1..].iter().any(|&balance| balance != 0) {
            return Err(Fault::new(
                "many edges are listed more often at one end than at the other",
            ));
        }
        Ok(())
    }
}

/// The words of one trimmed line.
struct Words<'t> {
    line: &'t str,
    /// Reaches past the line, so that a number at its end can be read a word at a time.
    from_line_on: &'t [u8],
    at: usize,
}

enum Word<'t> {
    Plain(u32),
    Other(&'t str),
}

impl<'t> Words<'t> {
    #[inline(always)]
    fn next(&mut self) -> Option<Word<'t>> {
        if self.at >= self.line.len() {
            return None;
        }
        if let Some((number, end)) = plain_integer(self.from_line_on, self.at)
            && matches!(self.from_line_on[end], b' ' | b'\t' | b'\n')
        {
            self.at = end + 1;
            return Some(Word::Plain(number));
        }
        let rest = self.line[self.at..].trim_start();
        let word = rest.split(char::is_whitespace).next().unwrap_or(rest);
        self.at = self.line.len() - rest[word.len()..].trim_start().len();
        Some(Word::Other(word))
    }
}
