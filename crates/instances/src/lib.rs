//! Problem instances with their hidden parts in plain sight: file readers, seeded generators, and
//! references that solve with full information. No solver crate depends on this one.

mod decimal;
mod error;
pub mod generate;
pub mod graph;
pub mod matrix;
pub mod reference;
pub mod simulated;
pub mod table;
mod text;
mod values;

pub use decimal::{Decimal, Weights};
pub use error::InputError;
pub use text::Text;
pub use values::Values;

/// The most vertices, rows or columns that a file or a generator may declare.
pub const MAX_VERTICES: usize = 50_000_000;
/// The most edges or entries that a file or a generator may declare.
pub const MAX_EDGES: usize = 500_000_000;
