//! Problem instances with their hidden parts in plain sight: file readers, seeded generators, and
//! references that solve with full information. No solver crate depends on this one.
#![cfg_attr(docsrs, feature(doc_cfg))]

mod choice;
mod decimal;
mod doubles;
mod error;
pub mod generate;
pub mod graph;
mod market;
pub mod matrix;
mod memory;
mod reading;
pub mod reference;
mod sheet;
pub mod simulated;
pub mod table;
mod text;
mod tsplib;
mod values;
mod weights;

pub use decimal::Decimal;
pub use error::InputError;
#[doc(hidden)]
pub use memory::ensure as ensure_memory;
pub use reading::{DecimalMark, Dialect, Direction, Reading, Separator, Spelling};
pub use text::Text;
pub use values::{Values, ValuesOptions};
pub use weights::Weights;

/// The most vertices, rows or columns that a file or a generator may declare.
pub const MAX_VERTICES: usize = 50_000_000;
/// The most edges or entries that a file or a generator may declare.
pub const MAX_EDGES: usize = 500_000_000;
