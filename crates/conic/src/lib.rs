//! The best of a set of points under a hidden linear objective, with a proof.
//!
//! Each answer says that a difference of two points costs at least zero, and so does every
//! non-negative combination of such differences. Once their cone holds the difference between each
//! point and one of them, that one is the best.
//!
//! ```
//! use cmpopt_conic::{ChooseOptions, Points, choose};
//!
//! let offers = [[9, 1], [4, 4], [1, 8], [5, 6]];
//! let points = Points::integer(2, offers.concat())?;
//! let cost = |row: &[u32]| 3 * offers[row[0] as usize][0] + 2 * offers[row[0] as usize][1];
//! let judge = cmpopt_core::from_fn(|a, b| cost(a).cmp(&cost(b)));
//! let choice = choose(&points, judge, &ChooseOptions::default())?;
//! assert_eq!(choice.best, 2);
//! choice.certificate.unwrap().verify(&points)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod audit;
mod certificate;
mod choose;
mod contenders;
pub mod ellipsoid;
pub mod envelope;
mod estimate;
mod guided;
mod knowledge;
#[doc(hidden)]
pub mod model;
mod points;
#[doc(hidden)]
pub mod robust;
mod scaled;
mod sieve;

pub use audit::{Audit, audit};
pub use certificate::{Answer, Certificate, CertificateError};
pub use choose::{Choice, ChooseMethod, ChooseOptions, Preference, choose};
pub use contenders::Contenders;
pub use estimate::Estimate;
#[doc(hidden)]
pub use guided::{ConeCall, cone_calls};
pub use points::{MAX_DIMENSION, Points};
