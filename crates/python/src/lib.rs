//! The native half of the Python package. Its Python half converts arguments and names results.

mod arguments;
mod arrays;
mod hidden;
mod judge;
mod kernels;
mod matroid;
mod solvers;
mod source;

use pyo3::prelude::*;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<hidden::Hidden>()?;
    module.add_class::<judge::Judge>()?;
    module.add_class::<matroid::MatroidHandle>()?;
    module.add("Stopped", module.py().get_type::<judge::Stopped>())?;
    solvers::register(module)?;
    kernels::register(module)
}
