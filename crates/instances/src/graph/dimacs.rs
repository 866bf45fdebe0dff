//! DIMACS: a `p` line, then `e` lines for edges or `a` lines for arcs.

use super::{EdgeList, Names};
use crate::text::{Numbers, count, index, quote};
use crate::{InputError, MAX_EDGES, MAX_VERTICES, Text};

pub(super) fn is_comment(line: &str) -> bool {
    line.starts_with(['c', 'C', '#', '%'])
}

pub(super) fn read(text: &Text) -> Result<EdgeList, InputError> {
    let mut lines = text.lines().filter(|(_, line)| !line.is_empty() && !is_comment(line));
    let (header, problem) = lines.next().ok_or_else(|| InputError::new("there is no `p` line"))?;
    let ["p" | "P", _, vertices, edges] = problem.split_whitespace().collect::<Vec<_>>()[..] else {
        let cause = format!("expected `p KIND VERTICES EDGES`, found {}", quote(problem));
        return Err(InputError::at(header, cause));
    };
    let vertices = count(vertices, "vertices", MAX_VERTICES, header)?;
    let promised = count(edges, "edges", MAX_EDGES, header)?;

    let (mut edges, mut weights, mut undirected) = (Vec::new(), Vec::new(), true);
    let mut words = Vec::new();
    for (line, content) in lines {
        words.clear();
        words.extend(content.split_whitespace());
        match words[..] {
            [tag @ ("e" | "a" | "E" | "A"), u, v, ref weight @ ..] if weight.len() < 2 => {
                undirected &= tag.eq_ignore_ascii_case("e");
                edges.push([
                    index(u, "vertex", vertices, line)?,
                    index(v, "vertex", vertices, line)?,
                ]);
                if let [weight] = weight {
                    weights.push(Numbers::default().parse(weight, line)?);
                }
                if weights.len() != if weight.is_empty() { 0 } else { edges.len() } {
                    return Err(InputError::at(
                        line,
                        "some edges have a weight and some have none",
                    ));
                }
            }
            // Vertex weights, terminals and coordinates say nothing about edges.
            ["n" | "v" | "d" | "x", ..] => {}
            _ => {
                let cause = format!("expected `e U V` or `a U V WEIGHT`, found {}", quote(content));
                return Err(InputError::at(line, cause));
            }
        }
    }
    // Published files list or count each edge once or twice, in every combination.
    let found = edges.len();
    let doubled = || found == 2 * promised && is_mirrored(&edges);
    let mut notes = Vec::new();
    if undirected && found > 0 && 2 * found == promised {
        notes.push(format!("the header counts {promised} edges, twice the {found} listed"));
    } else if found != promised && !doubled() {
        return Err(InputError::at(header, format!("{promised} edges promised, {found} found")));
    }
    let weights = (!weights.is_empty()).then_some(weights);
    Ok(EdgeList { vertices, names: Names::From(1), edges, weights, undirected, notes })
}

fn is_mirrored(edges: &[[u32; 2]]) -> bool {
    let all: ahash::AHashSet<_> = edges.iter().collect();
    edges.iter().all(|&[u, v]| all.contains(&[v, u]))
}
