//! Edges that are drawn pair by pair, from stubs, or by preferential attachment.
//!
//! Stored studies name their instances by specification and seed, so these streams can never change.

use std::ops::Range;

use ahash::{AHashMap, AHashSet};
use cmpopt_cancel::checkpoint;
use fastrand::Rng;

use super::{Edges, clique, simplify};
use crate::generate::shuffle;

/// How many pairs stay apart before the next edge, if each does with a probability of this logarithm.
fn gap(log_miss: f64, rng: &mut Rng) -> u64 {
    (libm::log1p(-rng.f64()) / log_miss).min(1e18) as u64
}

/// Joins each vertex of `left` to each of `right` with probability `p`.
pub(super) fn add_bipartite(
    edges: &mut Edges,
    left: Range<u32>,
    right: Range<u32>,
    p: f64,
    rng: &mut Rng,
) {
    let log_miss = libm::log1p(-p);
    let width = right.len() as u64;
    let mut next_gap = || match p {
        0.0 => u64::MAX / 2,
        1.0 => 0,
        _ => gap(log_miss, rng),
    };
    let mut pair = next_gap();
    while pair < left.len() as u64 * width {
        checkpoint();
        edges.push([left.start + (pair / width) as u32, right.start + (pair % width) as u32]);
        pair += 1 + next_gap();
    }
}

/// Joins each pair of `vertices` with probability `p`, jumping over the pairs that stay apart.
pub(super) fn add_random(edges: &mut Edges, vertices: Range<u32>, p: f64, rng: &mut Rng) {
    let log_miss = libm::log1p(-p);
    let n = u64::from(vertices.end - vertices.start);
    let mut row = 1u64;
    let mut column = 0u64;
    while p > 0.0 && row < n {
        checkpoint();
        column += gap(log_miss, rng);
        while column >= row && row < n {
            column -= row;
            row += 1;
        }
        if row < n {
            edges.push([column, row].map(|v| vertices.start + v as u32));
        }
        column += 1;
    }
}

/// Adds `count` distinct random edges between two disjoint ranges, by Floyd's sampling.
pub(super) fn add_links(
    edges: &mut Edges,
    a: Range<u32>,
    b: Range<u32>,
    count: u64,
    rng: &mut Rng,
) {
    let width = b.len() as u64;
    let total = a.len() as u64 * width;
    let mut taken = AHashSet::new();
    for last in total - count..total {
        checkpoint();
        let pair = Some(rng.u64(..=last)).filter(|pair| !taken.contains(pair)).unwrap_or(last);
        taken.insert(pair);
        edges.push([a.start + (pair / width) as u32, b.start + (pair % width) as u32]);
    }
}

pub(super) fn relabel(edges: &mut Edges, n: u32, rng: &mut Rng) {
    let mut labels: Vec<u32> = (0..n).collect();
    shuffle(&mut labels, rng);
    for v in edges.as_flattened_mut().iter_mut() {
        *v = labels[*v as usize];
    }
}

/// Pairs up stubs at random, then switches each loop or repeat with a random other edge.
pub(super) fn regular(n: u32, degree: u32, rng: &mut Rng) -> Edges {
    let ordered = |u: u32, v: u32| [u.min(v), u.max(v)];
    if 2 * degree >= n {
        let absent: AHashSet<_> = regular(n, n - 1 - degree, rng).into_iter().collect();
        return (0..n)
            .flat_map(|v| (0..v).map(move |u| [u, v]))
            .filter(|e| !absent.contains(e))
            .collect();
    }
    'afresh: loop {
        let mut stubs: Vec<u32> = (0..n).flat_map(|v| (0..degree).map(move |_| v)).collect();
        shuffle(&mut stubs, rng);
        let mut edges: Edges =
            stubs.chunks_exact(2).map(|pair| ordered(pair[0], pair[1])).collect();
        let mut copies = AHashMap::<[u32; 2], u32>::with_capacity(edges.len());
        for &edge in &edges {
            checkpoint();
            *copies.entry(edge).or_default() += 1;
        }
        for at in 0..edges.len() {
            checkpoint();
            let [u, v] = edges[at];
            if u != v && copies[&[u, v]] == 1 {
                continue;
            }
            let switch = (0..1000).find_map(|_| {
                let other = rng.u64(..edges.len() as u64) as usize;
                let end = usize::from(rng.bool());
                let new = [ordered(u, edges[other][end]), ordered(v, edges[other][1 - end])];
                let fresh = |edge: &[u32; 2]| {
                    edge[0] != edge[1] && copies.get(edge).is_none_or(|&c| c == 0)
                };
                (new[0] != new[1] && new.iter().all(fresh))
                    .then_some([(at, new[0]), (other, new[1])])
            });
            let Some(switch) = switch else { continue 'afresh };
            for (at, edge) in switch {
                *copies.entry(std::mem::replace(&mut edges[at], edge)).or_default() -= 1;
                copies.insert(edge, 1);
            }
        }
        return edges;
    }
}

/// Barabási and Albert's model, grown from a clique.
pub(super) fn add_preferential(edges: &mut Edges, n: u32, links: u32, rng: &mut Rng) {
    add_random(edges, 0..links + 1, 1.0, rng);
    let mut chosen_by = vec![0; n as usize];
    for vertex in links + 1..n {
        checkpoint();
        let before = edges.len();
        while edges.len() < before + links as usize {
            let other = edges.as_flattened()[rng.u64(..2 * before as u64) as usize];
            if std::mem::replace(&mut chosen_by[other as usize], vertex) != vertex {
                edges.push([other, vertex]);
            }
        }
    }
}

/// A random tree of `count` clusters. Each has half of all possible edges, and about `size / 4` to its parent.
pub(super) fn add_clusters(edges: &mut Edges, count: u32, size: u32, rng: &mut Rng) {
    let below = |limit: u32, rng: &mut Rng| rng.u64(..u64::from(limit)) as u32;
    for first in (0..count).map(|cluster| cluster * size) {
        checkpoint();
        edges.extend(clique(first..first + size).filter(|_| rng.bool()));
        let parent = below(first.max(1), rng) / size * size;
        edges.extend((0..size / 4).map(|_| [first + below(size, rng), parent + below(size, rng)]));
    }
    simplify(edges, count * size);
}

/// Adds a second copy of the graph on `n` vertices, and so many distinct `links` between the two.
pub(super) fn add_copy(edges: &mut Edges, n: u32, links: u64, rng: &mut Rng) {
    let own = edges.len();
    edges.extend_from_within(..);
    edges[own..].as_flattened_mut().iter_mut().for_each(|end| *end += n);
    let mut taken = AHashSet::new();
    while (taken.len() as u64) < links {
        let link = [0, n].map(|first| first + rng.u64(..u64::from(n)) as u32);
        edges.extend(taken.insert(link).then_some(link));
    }
}
