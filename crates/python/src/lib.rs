//! The native half of the Python package. Its Python half converts arguments and names results.

mod arguments;
mod arrays;
mod balance;
mod callable;
mod criteria;
mod hidden;
mod instances;
mod judge;
mod kernels;
mod long_call;
mod matroid;
mod progress;
mod solvers;
mod source;
mod sparse;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<hidden::Hidden>()?;
    module.add_class::<judge::Judge>()?;
    module.add_class::<matroid::MatroidHandle>()?;
    module.add("Stopped", module.py().get_type::<judge::Stopped>())?;
    module.add_function(wrap_pyfunction!(balance::balanced_cut, module)?)?;
    module.add_function(wrap_pyfunction!(balance::verify_cut, module)?)?;
    module.add_function(wrap_pyfunction!(criteria::optimize, module)?)?;
    module.add_function(wrap_pyfunction!(criteria::verify_search, module)?)?;
    module.add_function(wrap_pyfunction!(sparse::sparse_edges, module)?)?;
    module.add_function(wrap_pyfunction!(sparse::has_lower_half, module)?)?;
    instances::register(module)?;
    solvers::register(module)?;
    kernels::register(module)
}
