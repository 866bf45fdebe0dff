//! METIS: a header, then one line of neighbours per vertex. A blank line is an isolated vertex.

use super::{EdgeList, Names};
use crate::text::{Numbers, count, index, quote};
use crate::{Decimal, InputError, MAX_EDGES, MAX_VERTICES, Text};

fn content(text: &Text) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().filter(|(_, line)| !line.starts_with(['%', '#']));
    lines.skip_while(|(_, line)| line.is_empty())
}

fn header_numbers(text: &Text) -> Option<Vec<u64>> {
    let words = content(text).next()?.1.split_whitespace();
    words
        .map(|word| word.parse().ok())
        .collect::<Option<Vec<_>>>()
        .filter(|all| (2..=4).contains(&all.len()))
}

pub(super) fn has_header(text: &Text) -> bool {
    header_numbers(text).is_some()
}

/// Whether the number of lines fits the header.
pub(super) fn has_shape(text: &Text) -> bool {
    let Some(&[vertices @ (1..), ..]) = header_numbers(text).as_deref() else { return false };
    let mut lines = content(text).skip(vertices as usize);
    lines.next().is_some() && lines.all(|(_, line)| line.is_empty())
}

pub(super) fn read(text: &Text) -> Result<EdgeList, InputError> {
    let mut lines = content(text);
    let (header, first) = lines.next().ok_or_else(|| InputError::new("there is no header"))?;
    let words: Vec<&str> = first.split_whitespace().collect();
    let flags = words.get(2).copied().unwrap_or("0");
    if !(2..=4).contains(&words.len())
        || flags.len() > 3
        || flags.contains(|c| c != '0' && c != '1')
    {
        let cause = format!("expected `VERTICES EDGES [FMT [NCON]]`, found {}", quote(first));
        return Err(InputError::at(header, cause));
    }
    let vertices = count(words[0], "vertices", MAX_VERTICES, header)?;
    let promised = count(words[1], "edges", MAX_EDGES, header)?;
    let flag = |place| flags.bytes().rev().nth(place) == Some(b'1');
    let constraints =
        words.get(3).map_or(Ok(1), |word| count(word, "vertex weights", 1000, header))?;
    let (weighted, leading) = (flag(0), usize::from(flag(2)) + usize::from(flag(1)) * constraints);

    let (mut arcs, mut weights, mut line_of) = (Vec::new(), Vec::new(), Vec::new());
    for (line, content) in lines {
        if line_of.len() == vertices {
            if content.is_empty() {
                continue;
            }
            return Err(InputError::at(
                line,
                format!("more lines than the {vertices} vertices promised"),
            ));
        }
        let mut words = content.split_whitespace().skip(leading);
        while let Some(word) = words.next() {
            arcs.push([line_of.len() as u32, index(word, "vertex", vertices, line)?]);
            if weighted {
                let weight = words
                    .next()
                    .ok_or_else(|| InputError::at(line, "the last neighbour has no weight"))?;
                weights.push(Numbers::default().parse(weight, line)?);
            }
        }
        line_of.push(line);
    }
    // An editor may have dropped the final line end, and with it one isolated vertex's line.
    if line_of.len() + usize::from(text.body.ends_with('\n')) < vertices {
        let cause = format!("{vertices} vertices promised, {} found", line_of.len());
        return Err(InputError::at(header, cause));
    }
    check_symmetry(&arcs, &weights, &line_of)?;

    let forward = |at: &usize| arcs[*at][0] <= arcs[*at][1];
    let edges: Vec<_> = (0..arcs.len()).filter(forward).map(|at| arcs[at]).collect();
    let proper = edges.iter().filter(|[u, v]| u != v).count();
    if !(proper..=edges.len()).contains(&promised) {
        return Err(InputError::at(
            header,
            format!("{promised} edges promised, {} found", edges.len()),
        ));
    }
    let weights = weighted.then(|| (0..arcs.len()).filter(forward).map(|at| weights[at]).collect());
    Ok(EdgeList {
        vertices,
        names: Names::From(1),
        edges,
        weights,
        undirected: true,
        notes: Vec::new(),
    })
}

fn check_symmetry(
    arcs: &[[u32; 2]],
    weights: &[Decimal],
    line_of: &[usize],
) -> Result<(), InputError> {
    let mut order: Vec<u32> = (0..arcs.len() as u32).collect();
    order.sort_by_key(|&at| arcs[at as usize]);
    for (at, &[u, v]) in arcs.iter().enumerate() {
        let start = order.partition_point(|&other| arcs[other as usize] < [v, u]);
        let mut back =
            order[start..].iter().take_while(|&&other| arcs[other as usize] == [v, u]).peekable();
        let fault = if back.peek().is_none() {
            "which does not list it back"
        } else if !back.any(|&other| weights.get(other as usize) == weights.get(at)) {
            "which lists it back with another weight"
        } else {
            continue;
        };
        let cause = format!("vertex {} lists vertex {}, {fault}", u + 1, v + 1);
        return Err(InputError::at(line_of[u as usize], cause));
    }
    Ok(())
}
