//! The usual kinds of matroid.

mod graphic;
#[cfg(feature = "gmp")]
mod linear;
mod partition;

pub use graphic::Graphic;
pub(crate) use graphic::{Incidence, check_ends};
#[cfg(feature = "gmp")]
pub use linear::Linear;
pub use partition::{Partition, Uniform};
