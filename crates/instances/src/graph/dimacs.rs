//! DIMACS: a `p` line, then `e` lines for edges or `a` lines for arcs. PACE leaves the letter out.

use super::listing::{Kind, Listing, is_symmetric};
use super::names::Names;
use super::{EdgeList, counts};
use crate::sheet;
use crate::text::words::{BLANKS, count, first_words, index, plain_line, split_line};
use crate::text::{Fault, chunks, quote};
use crate::{Decimal, Dialect, Direction, MAX_EDGES, MAX_VERTICES, Reading, Text};

fn is_comment(line: &str) -> bool {
    line.starts_with(['c', 'C', '#', '%'])
}

fn content(text: &Text) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !is_comment(line))
}

pub(super) fn has_header(text: &Text) -> bool {
    let words = first_words(content(text).next().unwrap_or_default());
    matches!(words[..], ["p" | "P", kind, vertices, _]
        if kind.starts_with(char::is_alphabetic) && vertices.starts_with(|c: char| c.is_ascii_digit()))
}

/// What the first edge says of all of them.
#[derive(Clone, Copy)]
struct Layout {
    vertices: usize,
    is_bare: bool,
    is_weighted: bool,
}

pub(super) fn read(text: &Text, dialect: &Dialect) -> Result<EdgeList, Fault> {
    let mut lines = content(text);
    let problem = lines.next().ok_or_else(|| Fault::new("there is no `p` line"))?;
    let ["p" | "P", kind, vertices, edges] = first_words(problem)[..] else {
        let cause = format!("expected `p KIND VERTICES EDGES`, found {}", quote(problem));
        return Err(Fault::at(problem, cause));
    };
    let vertices = count(vertices, "vertices", MAX_VERTICES)?;
    let promised = count(edges, "edges", MAX_EDGES)?;
    let first = first_words(lines.find(|line| !is_about_a_vertex(line)).unwrap_or_default());
    let is_bare = first.first().is_some_and(|word| word.starts_with(|c: char| c.is_ascii_digit()));
    let layout = Layout { vertices, is_bare, is_weighted: first.len() + usize::from(is_bare) > 3 };

    let body = text.after(problem);
    let mut listing = Listing::for_lines(body, layout.is_weighted)?;
    let mut has_arcs = false;
    chunks::stream(
        &chunks::split(body),
        |chunk| layout.parse(chunk),
        |(part, arcs)| {
            has_arcs |= arcs;
            listing.append(&part)
        },
    )?;

    // Published files list or count each edge once or twice, in every combination.
    let found = listing.edges.len();
    let is_counted_twice = !has_arcs && 2 * found == promised;
    let is_listed_twice = found == 2 * promised && is_symmetric(&listing.edges);
    if !is_counted_twice && !is_listed_twice {
        counts::check(problem, "edges", [promised, found], dialect)?;
    }
    // The generators for global minimum cuts write each undirected edge as one `a` line.
    let are_edges = kind.eq_ignore_ascii_case("cut");
    if are_edges {
        listing.kinds = vec![Kind::Edge; found];
    }
    let direction =
        Some(if has_arcs && !are_edges { Direction::Directed } else { Direction::Undirected });
    let reading = Reading { direction, ..Reading::of(if is_bare { "PACE" } else { "DIMACS" }) };
    let has_terminals =
        content(text).skip(1).take_while(|line| is_about_a_vertex(line)).any(names_a_terminal)
            || kind.eq_ignore_ascii_case("max") && content(text).any(names_a_terminal);
    Ok(EdgeList { has_terminals, ..EdgeList::new(vertices, Names::From(1), listing, reading) })
}

fn names_a_terminal(line: &str) -> bool {
    matches!(first_words(line)[..], ["n", _, "s" | "t"])
}

/// Vertex weights, terminals and coordinates say nothing about edges.
fn is_about_a_vertex(line: &str) -> bool {
    matches!(line.split_whitespace().next(), Some("n" | "v" | "d" | "x"))
}

impl Layout {
    /// The edges of one chunk, and whether any is an arc.
    fn parse(self, mut chunk: &str) -> Result<(Listing, bool), Fault> {
        let mut listing = Listing::for_lines(chunk, self.is_weighted)?;
        let mut has_arcs = false;
        loop {
            chunk = self.take_plain_lines(chunk, &mut listing, &mut has_arcs);
            if chunk.is_empty() {
                return Ok((listing, has_arcs));
            }
            let line;
            (line, chunk) = split_line(chunk);
            if line.is_empty() || is_comment(line) || is_about_a_vertex(line) {
                continue;
            }
            let mut words = line.split_whitespace();
            let tag = if self.is_bare { Some("e") } else { words.next() };
            let rest = [(); 4].map(|()| words.next());
            let (Some("e" | "E" | "a" | "A"), [Some(u), Some(v), weight, None]) = (tag, rest)
            else {
                let expected = if self.is_bare { "`U V`" } else { "`e U V` or `a U V WEIGHT`" };
                return Err(Fault::at(line, format!("expected {expected}, found {}", quote(line))));
            };
            has_arcs |= matches!(tag, Some("a" | "A"));
            let ends = [index(u, "vertex", self.vertices)?, index(v, "vertex", self.vertices)?];
            if weight.is_some() != self.is_weighted {
                return Err(Fault::at(line, "some edges have a weight and some have none"));
            }
            listing.push(ends, weight.map(sheet::weight).transpose()?);
        }
    }

    /// Reads lines of plain integers in range for as long as they come, and returns the rest of `text`.
    fn take_plain_lines<'t>(
        self,
        text: &'t str,
        listing: &mut Listing,
        has_arcs: &mut bool,
    ) -> &'t str {
        let bytes = text.as_bytes();
        let mut cells = [0; 3];
        let width = 2 + usize::from(self.is_weighted);
        let mut at = 0;
        loop {
            let start = match bytes[at..] {
                _ if self.is_bare => at,
                [b'e' | b'a', b' ', ..] => at + 2,
                _ => break,
            };
            let Some(next) = plain_line(bytes, start, BLANKS, &mut cells[..width]) else { break };
            let ends = [cells[0].wrapping_sub(1), cells[1].wrapping_sub(1)];
            if ends[0].max(ends[1]) as usize >= self.vertices {
                break;
            }
            *has_arcs |= bytes[at] == b'a';
            listing.push(ends, self.is_weighted.then(|| Decimal::whole(cells[2])));
            at = next;
        }
        &text[at..]
    }
}
