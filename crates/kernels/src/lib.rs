//! Numbers in, numbers out: the fast kernels that cmpopt's solvers and simulated oracles compose.
//!
//! All of the workspace's SIMD and `unsafe` code is here. Instructions are chosen at run time
//! (see [`Backend`]), every back end gives the same results, and batches run in the caller's rayon
//! pool.
#![cfg_attr(docsrs, feature(doc_cfg))]
#![allow(unsafe_code)]

mod backend;
#[cfg(feature = "gmp")]
pub mod cone;
pub mod cut;
#[doc(hidden)]
pub mod dense;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod floats;
#[doc(hidden)]
pub mod graph;
pub mod modular;
#[cfg(feature = "gmp")]
pub mod smith;

pub use backend::Backend;
/// The crate whose bit slices the cut kernel accepts.
pub use bitvec;
/// The big-number crate whose types appear in the exact kernels' signatures.
#[cfg(feature = "gmp")]
pub use rug;
