//! One function per solver. Each gives a solution or `None`, the comparisons and the guarantee.

/// A solver's result as a tuple, with `$solution` made from it.
macro_rules! found {
    ($result:expr, |$found:ident| $solution:expr) => {
        $result.map(|$found| {
            let (comparisons, guarantee) = ($found.comparisons, $found.guarantee);
            ($solution, comparisons, guarantee)
        })
    };
}

mod choices;
mod cuts;
mod networks;
mod sums;

use pyo3::prelude::*;

use crate::judge::Found;

type Solved<T> = PyResult<Found<Option<T>>>;
type Set = Vec<u32>;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    [choices::register, cuts::register, networks::register, sums::register]
        .iter()
        .try_for_each(|add| add(module))
}
