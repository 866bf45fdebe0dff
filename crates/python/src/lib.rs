//! The native half of the Python package. Its Python half converts arguments and names results.

mod arrays;
mod judge;
mod kernels;
mod matroid;
mod solvers;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<judge::Hidden>()?;
    module.add_class::<judge::Judge>()?;
    module.add_class::<matroid::AnyMatroid>()?;
    module.add("Stopped", module.py().get_type::<judge::Stopped>())?;
    solvers::register(module)?;
    kernels::register(module)
}
