//! Each family's keys, and the plan that they give.

use super::random::{
    add_bipartite, add_clusters, add_links, add_preferential, add_random, regular, relabel,
};
use super::{Plan, hyperbolic, plane, rmat, shapes};
use crate::generate::spec::Spec;
use crate::{InputError, MAX_VERTICES};

/// What a hash table of distinct edges takes for each.
const HASHED_BYTES: f64 = 48.0;

pub(super) struct Family {
    pub name: &'static str,
    pub keys: &'static [&'static str],
    pub numbering: Numbering,
    pub plan: fn(&Spec<'_>) -> Result<Plan, InputError>,
}

/// How a family's vertices are numbered where the specification does not say.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Numbering {
    /// By its structure.
    Own,
    /// No vertex differs from another before the edges are drawn.
    Random,
    /// The plan itself numbers them at random.
    Relabelled,
    /// As with `shuffle=yes`.
    Shuffled,
}

macro_rules! families {
    ($($name:literal [$($key:ident),*] $numbering:ident => $plan:expr;)*) => {
        &[$(Family { name: $name, keys: &[$(stringify!($key)),*], numbering: Numbering::$numbering, plan: $plan }),*]
    };
}

pub(super) const FAMILIES: &[Family] = families! {
    "gnp" [n, p, degree] Random => gnp;
    "regular" [n, degree] Random => regular_graph;
    "bipartite" [left, right, p, degree] Own => bipartite;
    "powerlaw" [n, links] Own => power_law;
    "rmat" [scale, degree] Shuffled => rmat::plan;
    "hyperbolic" [n, degree, exponent] Shuffled => hyperbolic::plan;
    "geometric" [n, degree, radius] Shuffled => plane::geometric;
    "delaunay" [n] Shuffled => plane::delaunay;
    "planted" [n, p, degree, cut, halves] Relabelled => planted;
    "blocks" [n, count, degree, mixing] Shuffled => blocks;
    "ring" [cliques, size, links] Relabelled => ring;
    "clusters" [count, size] Shuffled => clusters;
    "grid" [rows, columns] Own => shapes::grid;
    "torus" [rows, columns] Own => shapes::torus;
    "hypercube" [dimension] Own => shapes::hypercube;
    "chords" [n] Own => shapes::chords;
    "wheel" [n] Own => shapes::wheel;
    "windmill" [blades, size] Own => shapes::windmill;
    "paley" [n] Own => shapes::paley;
};

/// A number of vertices, rows or parts, from `least` on.
pub(super) fn size(spec: &Spec<'_>, key: &str, least: u64) -> Result<u64, InputError> {
    spec.whole(key, least..=MAX_VERTICES as u64)
}

pub(super) fn pairs(n: u64) -> f64 {
    (n * (n - 1) / 2) as f64
}

/// The probability of an edge, for a vertex that has so many possible neighbours.
fn probability(spec: &Spec<'_>, others: u64) -> Result<f64, InputError> {
    match (spec.has("p"), spec.has("degree")) {
        (true, true) => Err(InputError::new("give p or degree, not both")),
        (false, true) => Ok(spec.real("degree", 0.0..=others as f64)? / others.max(1) as f64),
        _ => spec.real("p", 0.0..=1.0),
    }
}

fn gnp(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 1)?;
    let p = probability(spec, n - 1)?;
    Plan::new(n, p * pairs(n), move |n, edges, rng| add_random(edges, 0..n, p, rng))
}

fn regular_graph(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 1)?;
    let degree = spec.whole("degree", 0..=n - 1)?;
    let count = (n * degree / 2) as f64;
    let plan = Plan::new(n, count, move |n, edges, rng| *edges = regular(n, degree as u32, rng))?;
    if n * degree % 2 == 1 {
        return Err(InputError::new("n times degree must be even"));
    }
    Ok(plan.with_scratch(HASHED_BYTES * count))
}

fn bipartite(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let left = size(spec, "left", 1)?;
    let right = size(spec, "right", 1)?;
    let p = if spec.has("p") || spec.has("degree") { probability(spec, right)? } else { 1.0 };
    Plan::new(left + right, p * (left * right) as f64, move |n, edges, rng| {
        add_bipartite(edges, 0..left as u32, left as u32..n, p, rng)
    })
}

fn power_law(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 1)?;
    let links = spec.whole("links", 1..=n - 1)?;
    Plan::new(n, (n * links) as f64, move |n, edges, rng| {
        add_preferential(edges, n, links as u32, rng)
    })
}

fn planted(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 2)?;
    let half = n / 2;
    let p = probability(spec, half - 1)?;
    let cut = spec.whole("cut", 0..=half * (n - half))?;
    let is_regular = spec.word("halves", &["gnp", "regular"])? == Some("regular");
    if is_regular && spec.has("p") {
        return Err(InputError::new("regular halves need degree=D in place of p"));
    }
    let degree = is_regular.then(|| spec.whole("degree", 0..=half - 1)).transpose()?;
    if degree.is_some_and(|degree| degree % 2 == 1 && n % 4 != 0) {
        return Err(InputError::new(
            "regular halves of an odd degree need n to be a multiple of 4",
        ));
    }
    let is_relabelled = spec.is_on("shuffle", true)?;
    let within = p * pairs(n - half);
    let plan = Plan::new(n, 2.0 * within + cut as f64, move |n, edges, rng| {
        let halves = [0..n / 2, n / 2..n];
        for half in halves.clone() {
            match degree {
                Some(degree) => {
                    let own = regular(half.len() as u32, degree as u32, rng);
                    edges.extend(own.into_iter().map(|ends| ends.map(|end| half.start + end)));
                }
                None => add_random(edges, half, p, rng),
            }
        }
        let [first, second] = halves;
        add_links(edges, first, second, cut, rng);
        if is_relabelled {
            relabel(edges, n, rng);
        }
    })?;
    Ok(plan.with_scratch(HASHED_BYTES * (cut as f64).max(if is_regular { within } else { 0.0 })))
}

/// The planted partition model: one probability within the blocks, and another between them.
fn blocks(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let n = size(spec, "n", 4)?;
    let count = spec.whole("count", 2..=n / 2)?;
    let degree = spec.real("degree", 0.0..=(n - 1) as f64)?;
    let mixing = spec.real_or("mixing", 0.0..=1.0, 0.1)?;
    let (smaller, larger_blocks) = (n / count, n % count);
    let inner_pairs = count as f64 * pairs(smaller) + (larger_blocks * smaller) as f64;
    let expected = n as f64 * degree / 2.0;
    let within = (1.0 - mixing) * expected / inner_pairs;
    let between = mixing * expected / (pairs(n) - inner_pairs);
    if within.max(between) > 1.0 {
        return Err(InputError::new("the blocks have too few pairs for that degree and mixing"));
    }
    Plan::new(n, expected, move |n, edges, rng| {
        let start = |block: u64| (block * u64::from(n) / count) as u32;
        for block in (0..count).map(|block| start(block)..start(block + 1)) {
            add_random(edges, block.clone(), within, rng);
            add_bipartite(edges, block.clone(), block.end..n, between, rng);
        }
    })
}

fn ring(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let cliques = size(spec, "cliques", 3)?;
    let size = size(spec, "size", 1)?;
    let links = spec.whole_or("links", 0..=size * size, 1)?;
    let is_relabelled = spec.is_on("shuffle", true)?;
    let count = cliques as f64 * (pairs(size) + links as f64);
    Plan::new(cliques * size, count, move |n, edges, rng| {
        let clique = |start: u32| start % n..start % n + size as u32;
        for start in (0..n).step_by(size as usize) {
            add_random(edges, clique(start), 1.0, rng);
            add_links(edges, clique(start), clique(start + size as u32), links, rng);
        }
        if is_relabelled {
            relabel(edges, n, rng);
        }
    })
}

fn clusters(spec: &Spec<'_>) -> Result<Plan, InputError> {
    let count = size(spec, "count", 1)?;
    let size = size(spec, "size", 4)?;
    let expected = count as f64 * (pairs(size) / 2.0 + (size / 4) as f64);
    Plan::new(count * size, expected, move |_, edges, rng| {
        add_clusters(edges, count as u32, size as u32, rng)
    })
}
