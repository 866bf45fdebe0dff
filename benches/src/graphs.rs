//! Graphs.

use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::{Decimal, generate};
use delaunator::{Point, triangulate};

use crate::{number, open, seeded, words};

/// A file, a specification of `cmpopt generate`, `delaunay N`, `geometric N DEGREE`, `torus SIDE`, `paley PRIME`,
/// `chords N`, `windmill N` or `clusters N SIZE`. After it may come `core K` for the largest component of the k-core, `twice K`
/// for two copies with so many edges between them, and `shuffled`.
pub fn graph(workload: &str) -> EdgeList {
    build(&words(workload))
}

/// The same without weights, loops and repeated edges.
pub fn simple_graph(workload: &str) -> EdgeList {
    graph(workload).into_simple()
}

pub(crate) fn build(words: &[&str]) -> EdgeList {
    match words {
        [source @ .., "shuffled"] => shuffled(&build(source)),
        [source @ .., "core", k] => build(source).into_core(number(k)),
        [source @ .., "twice", links] => twice(&build(source), number(links)),
        ["chords", n] => chords(number(n)),
        ["windmill", n] => windmill(number(n)),
        ["clusters", n, size] => clusters(number(n), number(size)),
        ["delaunay", n] => delaunay(number(n)),
        ["geometric", n, degree] => geometric(number(n), number(degree)),
        ["torus", side] => torus(number(side)),
        ["paley", prime] => paley(number(prime)),
        [file] if file.contains('/') => EdgeList::read(&open(file), &Default::default()).unwrap(),
        [spec] => generate::graph(spec, 0).unwrap(),
        _ => panic!("no graph is named {words:?}"),
    }
}

fn unweighted(vertices: usize, edges: impl IntoIterator<Item = [usize; 2]>) -> EdgeList {
    let edge = |[u, v]: [usize; 2]| ([u as u32, v as u32], Decimal::new(1, 0));
    EdgeList::weighted(vertices, edges.into_iter().map(edge)).unwrap().into_simple()
}

/// Neither the numbers of the vertices nor the order of the edges says anything of the shape.
fn shuffled(graph: &EdgeList) -> EdgeList {
    let mut rng = seeded();
    let mut numbers = Vec::from_iter(0..graph.vertices() as u32);
    rng.shuffle(&mut numbers);
    let mut edges = Vec::new();
    for (at, ends) in graph.edges().iter().enumerate() {
        let weight = graph.weights().map_or(Decimal::new(1, 0), |weights| weights[at]);
        edges.push((ends.map(|end| numbers[end as usize]), weight));
    }
    rng.shuffle(&mut edges);
    EdgeList::weighted(graph.vertices(), edges).unwrap()
}

/// Uniform points in the unit square, from left to right.
fn points(count: usize) -> Vec<Point> {
    let mut rng = seeded();
    let mut points = Vec::from_iter((0..count).map(|_| Point { x: rng.f64(), y: rng.f64() }));
    points.sort_by(|a, b| a.x.total_cmp(&b.x));
    points
}

fn delaunay(vertices: usize) -> EdgeList {
    let corners = triangulate(&points(vertices)).triangles;
    let (triangles, _) = corners.as_chunks();
    unweighted(vertices, triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]))
}

/// Joins the points within the distance that gives this mean `degree`.
fn geometric(vertices: usize, degree: f64) -> EdgeList {
    let points = points(vertices);
    let radius = (degree / vertices as f64 / std::f64::consts::PI).sqrt();
    let mut edges = Vec::new();
    for (u, a) in points.iter().enumerate() {
        for (v, b) in (u + 1..).zip(&points[u + 1..]).take_while(|(_, b)| b.x - a.x <= radius) {
            if (a.x - b.x).powi(2) + (a.y - b.y).powi(2) <= radius * radius {
                edges.push([u, v]);
            }
        }
    }
    unweighted(vertices, edges)
}

fn torus(side: usize) -> EdgeList {
    let vertices = side * side;
    let right = |v: usize| v / side * side + (v + 1) % side;
    let below = |v: usize| (v + side) % vertices;
    unweighted(vertices, (0..vertices).flat_map(|v| [[v, right(v)], [v, below(v)]]))
}

/// Joins two residues if they differ by a square.
fn paley(prime: usize) -> EdgeList {
    let edges = (0..prime).flat_map(|u| (1..prime).map(move |x| [u, (u + x * x) % prime]));
    unweighted(prime, edges)
}

fn twice(graph: &EdgeList, links: usize) -> EdgeList {
    let n = graph.vertices();
    let mut rng = seeded();
    let copy =
        |first: usize| graph.edges().iter().map(move |ends| ends.map(|end| first + end as usize));
    let between = (0..links).map(|_| [rng.usize(..n), rng.usize(n..2 * n)]);
    unweighted(2 * n, copy(0).chain(copy(n)).chain(between))
}

/// A cycle with a short chord every ten vertices. Each vertex's second path goes all the way round.
fn chords(n: usize) -> EdgeList {
    let cycle = (0..n).map(|v| [v, (v + 1) % n]);
    unweighted(n, cycle.chain((0..n).step_by(10).map(|v| [v, (v + 3) % n])))
}

fn pairs(first: usize, size: usize) -> impl Iterator<Item = [usize; 2]> {
    (first..first + size).flat_map(move |v| (first..v).map(move |u| [u, v]))
}

/// Cliques of five, which all share one more vertex.
fn windmill(n: usize) -> EdgeList {
    let cliques = (0..n).step_by(5).flat_map(|first| pairs(first, 5));
    unweighted(n + 1, cliques.chain((0..n).map(|v| [v, n])))
}

/// A random tree of clusters, each of which has half of all possible edges, and `size / 4` to its parent.
fn clusters(n: usize, size: usize) -> EdgeList {
    let mut rng = seeded();
    let mut edges = Vec::new();
    for first in (0..n).step_by(size) {
        edges.extend(pairs(first, size).filter(|_| rng.bool()));
        let parent = rng.usize(..first.max(1)) / size * size;
        edges
            .extend((0..size / 4).map(|_| [first + rng.usize(..size), parent + rng.usize(..size)]));
    }
    unweighted(n, edges)
}
