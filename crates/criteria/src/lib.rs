//! The best solution of a family that is too large to list, when cost is a hidden weighted sum of a
//! few known criteria. The number of questions then depends on the criteria and hardly on the family.
//!
//! An [`Optimizer`] returns the best solution for any weights that it is given. The weights that fit
//! the answers form a cone. A solution that is optimal at each extreme ray of that cone is optimal on
//! all of it, which is the proof.
//!
//! ```
//! use cmpopt_criteria::{Criteria, Criterion, Family, search};
//!
//! // Three roads from 0 to 1, by their minutes and their toll.
//! let named = vec![Criterion::lower("minutes"), Criterion::lower("toll")];
//! let criteria = Criteria::integer(named, [20, 9, 30, 2, 55, 0])?;
//! let routes = Family::paths(2, &[[0, 1]; 3], [0, 1], criteria)?;
//!
//! let cost = |totals: &[f64]| totals[0] + 4.0 * totals[1];
//! let judge = cmpopt_core::from_totals_fn(|a, b| cost(a).total_cmp(&cost(b)));
//! let found = search(&routes, judge, &Default::default())?;
//! assert_eq!(found.leader.solution.elements, [1]);
//! found.certificate.unwrap().verify(&routes)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod family;
mod guide;
mod guided;
mod optimizer;
mod outcome;
mod pool;
mod proof;
mod rays;
mod robust;
mod search;
mod solution;
mod units;
mod weighting;

pub use certificate::{Answer, Certificate, Verified};
pub use cmpopt_conic::Estimate;
pub use cmpopt_kernels::rug::{Integer, Rational};
pub use family::{Criteria, Family};
pub use optimizer::{Criterion, Optimizer, Sign, optimizer_from_fn};
pub use outcome::{Found, Leader, Stopped};
pub use search::{SearchMethod, SearchOptions, search};
pub use solution::Solution;
#[doc(hidden)]
pub use solution::{decimal, parse_number};

/// The most criteria that a search may have.
pub const MAX_CRITERIA: usize = 256;
