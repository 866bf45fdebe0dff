//! Families that can produce a set whose class is not yet known.

mod linear_bases;
mod listed;
mod subsets;

use cmpopt_core::{Element, Error};

use crate::Known;
pub use linear_bases::{BasesOptions, LinearBases};
pub use listed::{Listed, Pairs};
pub use subsets::Subsets;

/// A family of feasible sets, as the paper's separation problem needs it.
///
/// A value serves one run. It may remember what it has passed: the class of a set, once known,
/// stays known, and each set that it returns has a known class by the next call.
pub trait Separator {
    /// The size of the ground set.
    fn elements(&self) -> usize;

    /// A feasible set, ascending, whose key belongs to no class; `None` if there is none.
    fn separate(&mut self, known: &Known) -> Result<Option<Vec<Element>>, Error>;

    /// A feasible set, ascending, that is like `typical` but for an element that no set has had yet.
    ///
    /// Such sets tend to tie with a class, which settles the element. A wide oracle places several at once.
    fn look_ahead(&mut self, _typical: &[Element]) -> Option<Vec<Element>> {
        None
    }

    /// The chance that the final `None` was wrong, for a separator that draws random numbers.
    fn failure_probability(&self) -> f64 {
        0.0
    }
}
