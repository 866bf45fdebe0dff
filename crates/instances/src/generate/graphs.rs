//! Families of simple graphs.

use ahash::{AHashMap, AHashSet};
use cmpopt_cancel::checkpoint;
use fastrand::Rng;

use super::shuffle;
use super::spec::Spec;
use crate::graph::EdgeList;
use crate::{Decimal, InputError, MAX_EDGES, MAX_VERTICES, memory};

pub(super) const FAMILIES: &[(&str, &[&str])] = &[
    ("gnp", &["n", "p", "degree"]),
    ("regular", &["n", "degree"]),
    ("planted", &["n", "p", "degree", "cut"]),
    ("ring", &["cliques", "size", "links"]),
    ("bipartite", &["left", "right", "p", "degree"]),
    ("grid", &["rows", "columns"]),
    ("hypercube", &["dimension"]),
    ("powerlaw", &["n", "links"]),
];

type Edges = Vec<[u32; 2]>;

/// The simple graph that `spec` describes.
///
/// | specification | graph |
/// |---|---|
/// | `gnp:n=N,p=P` | each pair is an edge with probability P |
/// | `regular:n=N,degree=D` | random and D-regular |
/// | `planted:n=N,p=P,cut=C` | two halves as in `gnp`, with exactly C edges between them |
/// | `ring:cliques=K,size=S,links=L` | K cliques in a ring, L edges between neighbouring ones |
/// | `bipartite:left=A,right=B,p=P` | each left and right vertex are joined with probability P, which is 1 unless given |
/// | `grid:rows=R,columns=C` | a rectangular grid |
/// | `hypercube:dimension=D` | 2^D vertices |
/// | `powerlaw:n=N,links=L` | preferential attachment, L edges for each new vertex |
///
/// `degree=D` may replace `p`, `seed=S` overrides `seed`, and `weights=W` gives each edge a random
/// whole weight from 1 to W. The vertices of `planted` and `ring`
/// are shuffled, so their numbers do not give the cut away.
pub fn graph(spec: &str, seed: u64) -> Result<EdgeList, InputError> {
    weighted_graph(spec, seed, 0)
}

/// Like [`graph`], with `weights=heaviest` unless the specification has its own.
pub fn weighted_graph(spec: &str, seed: u64, heaviest: u64) -> Result<EdgeList, InputError> {
    let built = Spec::parse(spec, FAMILIES).and_then(|spec| {
        let mut rng = spec.rng(seed)?;
        let heaviest = spec.whole_or("weights", 1..=1 << 60, heaviest)?;
        let plan = plan(&spec)?;
        let vertices = plan.vertices;
        let edges = plan.build(heaviest > 0, &mut rng)?;
        let weights = (heaviest > 0)
            .then(|| edges.iter().map(|_| Decimal::new(rng.u64(1..=heaviest).into(), 0)).collect());
        Ok(EdgeList {
            vertices: vertices as usize,
            edges,
            weights,
            undirected: true,
            ..EdgeList::default()
        })
    });
    built.map_err(|error| error.within(spec))
}

/// The vertices of the graph that `spec` describes, and about how many edges it has. Nothing is generated.
pub fn graph_size(spec: &str) -> Result<[usize; 2], InputError> {
    let planned = Spec::parse(spec, FAMILIES).and_then(|spec| plan(&spec));
    let Plan { vertices, edges, .. } = planned.map_err(|error| error.within(spec))?;
    Ok([vertices as usize, edges as usize])
}

/// A graph whose size is known before anything of that size is made.
struct Plan {
    vertices: u32,
    /// The expected number.
    edges: f64,
    /// The bytes of scratch memory that the drawing takes.
    scratch: f64,
    draw: Box<Draw>,
}

/// Adds the edges of a graph with so many vertices.
type Draw = dyn FnOnce(u32, &mut Edges, &mut Rng);

/// What a hash table of distinct edges takes for each.
const HASHED_BYTES: f64 = 48.0;

impl Plan {
    fn new(
        vertices: u64,
        edges: f64,
        draw: impl FnOnce(u32, &mut Edges, &mut Rng) + 'static,
    ) -> Result<Self, InputError> {
        if vertices > MAX_VERTICES as u64 || edges > MAX_EDGES as f64 {
            return Err(InputError::new(format!(
                "{vertices} vertices and {edges:.0} edges are past the limit of {MAX_VERTICES} and {MAX_EDGES}"
            )));
        }
        Ok(Self { vertices: vertices as u32, edges, scratch: 0.0, draw: Box::new(draw) })
    }

    fn build(self, is_weighted: bool, rng: &mut Rng) -> Result<Edges, InputError> {
        let weight = if is_weighted { size_of::<Decimal>() } else { 0 };
        let scratch = (self.scratch / self.edges.max(1.0)) as usize;
        memory::ensure(self.edges as usize, size_of::<[u32; 2]>() + weight + scratch, "edges")?;
        let mut edges = Vec::with_capacity((self.edges + 6.0 * self.edges.sqrt()) as usize);
        (self.draw)(self.vertices, &mut edges, rng);
        Ok(edges)
    }
}

fn plan(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let size = |key| spec.whole(key, 1..=MAX_VERTICES as u64);
    // The probability of an edge, for a vertex that has so many possible neighbours.
    let probability = |others: u64| match (spec.has("p"), spec.has("degree")) {
        (true, true) => Err(InputError::new("give p or degree, not both")),
        (false, true) => Ok(spec.real("degree", others as f64)? / others.max(1) as f64),
        _ => spec.real("p", 1.0),
    };
    let pairs = |n: u64| (n * (n - 1) / 2) as f64;
    match spec.family {
        "gnp" => {
            let n = size("n")?;
            let p = probability(n - 1)?;
            Plan::new(n, p * pairs(n), move |n, edges, rng| add_random(edges, 0..n, p, rng))
        }
        "regular" => {
            let n = size("n")?;
            let degree = spec.whole("degree", 0..=n - 1)?;
            let plan = Plan::new(n, (n * degree / 2) as f64, move |n, edges, rng| {
                *edges = regular(n, degree as u32, rng)
            })?;
            if n * degree % 2 == 1 {
                return Err(InputError::new("n times degree must be even"));
            }
            Ok(Plan { scratch: HASHED_BYTES * plan.edges, ..plan })
        }
        "planted" => {
            let n = spec.whole("n", 2..=MAX_VERTICES as u64)?;
            let half = n / 2;
            let p = probability(half - 1)?;
            let cut = spec.whole("cut", 0..=half * (n - half))?;
            let plan =
                Plan::new(n, 2.0 * p * pairs(n - half) + cut as f64, move |n, edges, rng| {
                    let half = n / 2;
                    add_random(edges, 0..half, p, rng);
                    add_random(edges, half..n, p, rng);
                    add_links(edges, 0..half, half..n, cut, rng);
                    relabel(edges, n, rng);
                })?;
            Ok(Plan { scratch: HASHED_BYTES * cut as f64, ..plan })
        }
        "ring" => {
            let cliques = spec.whole("cliques", 3..=MAX_VERTICES as u64)?;
            let size = size("size")?;
            let links = spec.whole_or("links", 0..=size * size, 1)?;
            Plan::new(
                cliques * size,
                cliques as f64 * (pairs(size) + links as f64),
                move |n, edges, rng| {
                    let clique = |start: u32| start % n..start % n + size as u32;
                    for start in (0..n).step_by(size as usize) {
                        add_random(edges, clique(start), 1.0, rng);
                        add_links(edges, clique(start), clique(start + size as u32), links, rng);
                    }
                    relabel(edges, n, rng);
                },
            )
        }
        "bipartite" => {
            let left = size("left")?;
            let right = size("right")?;
            let p = if spec.has("p") || spec.has("degree") { probability(right)? } else { 1.0 };
            Plan::new(left + right, p * (left * right) as f64, move |n, edges, rng| {
                add_bipartite(edges, left as u32, n, p, rng)
            })
        }
        "grid" => {
            let columns = size("columns")?;
            let cells = size("rows")? * columns;
            Plan::new(cells, 2.0 * cells as f64, move |n, edges, _| {
                let columns = columns as u32;
                for v in 0..n {
                    edges.extend(((v + 1) % columns != 0).then_some([v, v + 1]));
                    edges.extend((v + columns < n).then_some([v, v + columns]));
                }
            })
        }
        "hypercube" => {
            let dimension = spec.whole("dimension", 0..=25)?;
            Plan::new(1 << dimension, (dimension << dimension) as f64 / 2.0, move |n, edges, _| {
                let corners = (0..n).flat_map(|v| (0..dimension).map(move |bit| [v, v | 1 << bit]));
                edges.extend(corners.filter(|[u, v]| u != v));
            })
        }
        _ => {
            let n = size("n")?;
            let links = spec.whole("links", 1..=n - 1)?;
            Plan::new(n, (n * links) as f64, move |n, edges, rng| {
                add_preferential(edges, n, links as u32, rng)
            })
        }
    }
}

/// How many pairs stay apart before the next edge, if each does with a probability of this logarithm.
fn gap(log_miss: f64, rng: &mut Rng) -> u64 {
    (libm::log1p(-rng.f64()) / log_miss).min(1e18) as u64
}

/// Joins each of the first `left` of `n` vertices to each of the others with probability `p`.
fn add_bipartite(edges: &mut Edges, left: u32, n: u32, p: f64, rng: &mut Rng) {
    let log_miss = libm::log1p(-p);
    let right = u64::from(n - left);
    let mut next_gap = || match p {
        0.0 => u64::MAX / 2,
        1.0 => 0,
        _ => gap(log_miss, rng),
    };
    let mut pair = next_gap();
    while pair < u64::from(left) * right {
        checkpoint();
        edges.push([(pair / right) as u32, left + (pair % right) as u32]);
        pair += 1 + next_gap();
    }
}

/// Joins each pair of `vertices` with probability `p`, jumping over the pairs that stay apart.
fn add_random(edges: &mut Edges, vertices: std::ops::Range<u32>, p: f64, rng: &mut Rng) {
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
fn add_links(
    edges: &mut Edges,
    a: std::ops::Range<u32>,
    b: std::ops::Range<u32>,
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

fn relabel(edges: &mut Edges, n: u32, rng: &mut Rng) {
    let mut labels: Vec<u32> = (0..n).collect();
    shuffle(&mut labels, rng);
    for v in edges.as_flattened_mut().iter_mut() {
        *v = labels[*v as usize];
    }
}

/// Pairs up stubs at random, then switches each loop or repeat with a random other edge.
fn regular(n: u32, degree: u32, rng: &mut Rng) -> Edges {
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
fn add_preferential(edges: &mut Edges, n: u32, links: u32, rng: &mut Rng) {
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
