//! The types that adapters add up.

use std::cmp::Ordering;
use std::ops::Add;

use crate::Error;

/// Anything that adds and compares, and whose default is zero: integers, fractions, or a type of your own.
///
/// Floats are not [`Ord`], which keeps them out: their sums round, and so give wrong ties. Scale them to integers.
///
/// ```compile_fail
/// cmpopt_core::from_costs(|element| 0.1 * f64::from(element));
/// ```
#[diagnostic::on_unimplemented(
    note = "sums of floats round: multiply them by a power of ten, and round them to `i64`"
)]
pub trait Cost: Clone + Ord + Default + Add<Output = Self> + Send + Sync {}

impl<C: Clone + Ord + Default + Add<Output = C> + Send + Sync> Cost for C {}

/// A total that notices if it has wrapped round, which moves it the wrong way.
#[derive(Clone, Debug, Default)]
pub struct Guarded<C> {
    value: C,
    pub(crate) has_overflowed: bool,
}

pub(crate) fn overflow() -> Error {
    Error::Invalid(
        "a total has overflowed the type of the judge's costs: use a wider one, such as i128"
            .into(),
    )
}

impl<C> From<C> for Guarded<C> {
    #[inline(always)]
    fn from(value: C) -> Self {
        Self { value, has_overflowed: false }
    }
}

impl<C: Cost> Add for Guarded<C> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let is_to_fall = other.value < C::default();
        let value = self.value.clone() + other.value;
        let has_wrapped = (value < self.value) != is_to_fall;
        Self { value, has_overflowed: self.has_overflowed | other.has_overflowed | has_wrapped }
    }
}

impl<C: Ord> Ord for Guarded<C> {
    #[inline(always)]
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<C: Ord> PartialOrd for Guarded<C> {
    #[inline(always)]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<C: Ord> PartialEq for Guarded<C> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<C: Ord> Eq for Guarded<C> {}
