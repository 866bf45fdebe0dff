//! Simple graphs: a family's edges, then their weights and their numbering.

mod families;
mod hyperbolic;
mod plane;
mod random;
mod rmat;
mod shapes;
mod weighting;

use std::ops::Range;

use cmpopt_kernels::graph::SortedRows;
use fastrand::Rng;

use super::shuffle;
use super::spec::Spec;
use crate::graph::EdgeList;
use crate::{Decimal, InputError, MAX_EDGES, MAX_VERTICES, memory};
use families::{FAMILIES, Family, Numbering};
use weighting::Weighting;

/// The families and their keys, as `cmpopt help generate` lists them.
#[doc(hidden)]
pub const HELP: &str = include_str!("help.txt");

/// The keys that every family takes.
const COMMON_KEYS: &[&str] = &["shuffle", "twice", "weights", "sigma"];

type Edges = Vec<[u32; 2]>;

/// The simple graph that `spec` describes. Time: near-linear in its size.
///
#[doc = concat!("```text\n", include_str!("help.txt"), "```")]
pub fn graph(spec: &str, seed: u64) -> Result<EdgeList, InputError> {
    weighted_graph(spec, seed, 0)
}

/// Like [`graph`], with `weights=heaviest` unless the specification has its own.
pub fn weighted_graph(spec: &str, seed: u64, heaviest: u64) -> Result<EdgeList, InputError> {
    Request::new(spec, heaviest)
        .and_then(|request| request.build(seed))
        .map_err(|error| error.within(spec))
}

/// The vertices of the graph that `spec` describes, and about how many edges it has. Nothing is generated.
pub fn graph_size(spec: &str) -> Result<[usize; 2], InputError> {
    let [vertices, edges] = Request::new(spec, 0).map_err(|error| error.within(spec))?.size();
    Ok([vertices as usize, edges as usize])
}

/// Whether the vertices' numbers say nothing about the graph that `spec` describes. `None` if it describes none.
pub fn is_numbered_at_random(spec: &str) -> Option<bool> {
    let request = Request::new(spec, 0).ok()?;
    let is_copied = request.links.is_some();
    Some(
        request.is_shuffled
            || !is_copied
                && match request.family.numbering {
                    Numbering::Random => true,
                    Numbering::Relabelled => request.spec.is_on("shuffle", true).ok()?,
                    Numbering::Shuffled | Numbering::Own => false,
                },
    )
}

/// Two copies of the edges of `graph`, with so many `links` between them. The key `twice` does the same to a family.
pub fn twice(graph: &EdgeList, links: usize, seed: u64) -> Result<EdgeList, InputError> {
    let n = graph.vertices();
    admit(2 * n as u64, 2.0 * graph.edges().len() as f64)?;
    if links > n {
        return Err(InputError::new(format!(
            "{links} links are past the limit of one for each vertex"
        )));
    }
    let mut edges = graph.edges().to_vec();
    random::add_copy(&mut edges, n as u32, links as u64, &mut super::stream(seed));
    Ok(EdgeList { vertices: 2 * n, edges, undirected: true, ..EdgeList::default() })
}

/// Each family's name, with all of its keys.
pub(super) fn keys() -> Vec<(&'static str, Vec<&'static str>)> {
    FAMILIES.iter().map(|family| (family.name, [family.keys, COMMON_KEYS].concat())).collect()
}

/// A specification that has been read and checked.
struct Request<'a> {
    spec: Spec<'a>,
    family: &'static Family,
    plan: Plan,
    /// The edges to a second copy, if there is one.
    links: Option<u64>,
    weighting: Option<Weighting>,
    is_shuffled: bool,
}

impl<'a> Request<'a> {
    fn new(text: &'a str, heaviest: u64) -> Result<Self, InputError> {
        let spec = Spec::parse(text, &keys())?;
        let family =
            FAMILIES.iter().find(|family| family.name == spec.family).expect("it was parsed");
        let weighting = Weighting::of(&spec, heaviest)?;
        let plan = (family.plan)(&spec)?;
        let links =
            spec.has("twice").then(|| spec.whole("twice", 0..=plan.vertices.into())).transpose()?;
        let hides_itself = family.numbering != Numbering::Own && links.is_some();
        let is_shuffled =
            spec.is_on("shuffle", family.numbering == Numbering::Shuffled || hides_itself)?;
        let request = Self { spec, family, plan, links, weighting, is_shuffled };
        let [vertices, edges] = request.size();
        admit(vertices as u64, edges)?;
        Ok(request)
    }

    /// The vertices, and the expected edges.
    fn size(&self) -> [f64; 2] {
        let own = [f64::from(self.plan.vertices), self.plan.edges];
        self.links.map_or(own, |links| [2.0 * own[0], 2.0 * own[1] + links as f64])
    }

    fn build(self, seed: u64) -> Result<EdgeList, InputError> {
        let rng = &mut self.spec.rng(seed)?;
        let [vertices, expected] = self.size();
        let weight = if self.weighting.is_some() { size_of::<Decimal>() } else { 0 };
        let scratch = (self.plan.scratch / expected.max(1.0)) as usize;
        memory::ensure(expected as usize, size_of::<[u32; 2]>() + weight + scratch, "edges")?;

        let mut edges = Vec::with_capacity((expected + 6.0 * expected.sqrt()) as usize);
        (self.plan.draw)(self.plan.vertices, &mut edges, rng);
        if let Some(links) = self.links {
            random::add_copy(&mut edges, self.plan.vertices, links, rng);
        }
        let mut weights: Option<Vec<Decimal>> =
            self.weighting.map(|weighting| edges.iter().map(|_| weighting.draw(rng)).collect());
        // It comes last, so that a shuffled graph is the same graph.
        if self.is_shuffled {
            random::relabel(&mut edges, vertices as u32, rng);
            if let Some(weights) = &mut weights {
                shuffle(weights, &mut rng.clone());
            }
            shuffle(&mut edges, rng);
        }
        Ok(EdgeList {
            vertices: vertices as usize,
            edges,
            weights,
            undirected: true,
            ..EdgeList::default()
        })
    }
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

impl Plan {
    fn new(
        vertices: u64,
        edges: f64,
        draw: impl FnOnce(u32, &mut Edges, &mut Rng) + 'static,
    ) -> Result<Self, InputError> {
        admit(vertices, edges)?;
        Ok(Self { vertices: vertices as u32, edges, scratch: 0.0, draw: Box::new(draw) })
    }

    fn with_scratch(self, scratch: f64) -> Self {
        Self { scratch, ..self }
    }
}

fn admit(vertices: u64, edges: f64) -> Result<(), InputError> {
    if vertices > MAX_VERTICES as u64 || edges > MAX_EDGES as f64 {
        return Err(InputError::new(format!(
            "{vertices} vertices and {edges:.0} edges are past the limit of {MAX_VERTICES} and {MAX_EDGES}"
        )));
    }
    Ok(())
}

/// Drops loops and repeats, and sorts the rest.
fn simplify(edges: &mut Edges, vertices: u32) {
    SortedRows::upper(vertices as usize, edges).write_pairs(edges);
}

/// Every pair of `vertices`.
fn clique(vertices: Range<u32>) -> impl Iterator<Item = [u32; 2]> {
    vertices.clone().flat_map(move |v| (vertices.start..v).map(move |u| [u, v]))
}

/// The point of `range` at which the rising function `mean` comes to `wanted`.
fn solve(mean: impl Fn(f64) -> f64, wanted: f64, mut range: Range<f64>) -> f64 {
    for _ in 0..32 {
        let middle = range.start.midpoint(range.end);
        range = if mean(middle) < wanted { middle..range.end } else { range.start..middle };
    }
    range.start
}
