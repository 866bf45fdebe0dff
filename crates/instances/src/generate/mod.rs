//! Seeded random instances. A specification and a seed give the same instance on every machine.
//!
//! ```
//! let ring = cmpopt_instances::generate::graph("ring:cliques=3,size=4,links=1", 0)?;
//! assert_eq!((ring.vertices(), ring.edges().len()), (12, 21));
//! # Ok::<(), cmpopt_instances::InputError>(())
//! ```

mod graphs;
mod spec;

pub use graphs::{graph, weighted_graph};

/// Shuffles alike on 32-bit and 64-bit machines.
fn shuffle<T>(items: &mut [T], rng: &mut fastrand::Rng) {
    (1..items.len()).for_each(|at| items.swap(at, rng.u64(..=at as u64) as usize));
}
