//! Seeded random instances. A specification and a seed give the same instance on every machine.
//!
//! ```
//! let ring = cmpopt_instances::generate::graph("ring:cliques=3,size=4,links=1", 0)?;
//! assert_eq!((ring.vertices(), ring.edges().len()), (12, 21));
//! # Ok::<(), cmpopt_instances::InputError>(())
//! ```

mod graphs;
mod numbers;
mod spec;

pub use graphs::{HELP, graph, graph_size, is_numbered_at_random, twice, weighted_graph};
pub use numbers::{Weighted, boolean_points, columns, normal, values};

/// What a specification makes: `graph`, `values`, `boolean` or `columns`. It checks the family's
/// name and keys, and generates nothing.
#[doc(hidden)]
pub fn kind(spec: &str) -> Result<&str, crate::InputError> {
    let others = numbers::FAMILIES.map(|(name, keys)| (name, keys.to_vec()));
    let family = spec::Spec::parse(spec, &[&graphs::keys()[..], &others].concat())?.family;
    Ok(if others.iter().any(|other| other.0 == family) { family } else { "graph" })
}

/// Forked, so that an instance shares no random numbers with a solver that is given the same seed.
fn stream(seed: u64) -> fastrand::Rng {
    fastrand::Rng::with_seed(seed).fork()
}

/// Shuffles alike on 32-bit and 64-bit machines.
fn shuffle<T>(items: &mut [T], rng: &mut fastrand::Rng) {
    for at in 1..items.len() {
        items.swap(at, rng.u64(..=at as u64) as usize);
    }
}
