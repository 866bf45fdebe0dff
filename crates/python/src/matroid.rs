//! Matroids of every kind behind one Python class.

use std::sync::Mutex;

use cmpopt::matroids::{Graphic, Linear, Matroid, Partition, Uniform};
use cmpopt_problems::AnyMatroid;
use pyo3::prelude::*;

use crate::arrays::{self, invalid};
use crate::long_call::long_call;

#[pyclass(frozen, name = "Matroid", module = "cmpopt._native")]
pub struct MatroidHandle(Kind);

enum Kind {
    Graphic(usize, Vec<[u32; 2]>),
    Linear(Linear),
    Partition(Partition),
    Uniform(Uniform),
    Tested(usize, Py<PyAny>),
}

#[pymethods]
impl MatroidHandle {
    #[staticmethod]
    fn graphic(vertices: usize, edges: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(Kind::Graphic(vertices, arrays::pairs(edges)?)))
    }

    #[staticmethod]
    fn linear(matrix: &Bound<'_, PyAny>) -> PyResult<Self> {
        let entries = arrays::matrix(matrix)?;
        long_call(matrix.py(), || Self(Kind::Linear(Linear::new(&entries))))
    }

    #[staticmethod]
    fn partition(parts: Vec<u32>, capacities: Vec<usize>) -> PyResult<Self> {
        Ok(Self(Kind::Partition(Partition::new(parts, capacities).map_err(invalid)?)))
    }

    #[staticmethod]
    fn uniform(elements: usize, rank: usize) -> Self {
        Self(Kind::Uniform(Uniform::new(elements, rank)))
    }

    #[staticmethod]
    fn tested(elements: usize, is_independent: Py<PyAny>) -> Self {
        Self(Kind::Tested(elements, is_independent))
    }
}

impl MatroidHandle {
    /// The matroid for one run. An exception in its test is left in `error`.
    pub fn matroid<'a>(&'a self, error: &'a Mutex<Option<PyErr>>) -> PyResult<AnyMatroid<'a>> {
        Ok(match &self.0 {
            Kind::Graphic(vertices, edges) => {
                Box::new(Graphic::new(*vertices, edges).map_err(invalid)?)
            }
            Kind::Linear(matroid) => Box::new(matroid.clone()),
            Kind::Partition(matroid) => Box::new(matroid.clone()),
            Kind::Uniform(matroid) => Box::new(*matroid),
            Kind::Tested(elements, test) => Box::new(Tested { elements: *elements, test, error }),
        })
    }
}

struct Tested<'a> {
    elements: usize,
    test: &'a Py<PyAny>,
    /// After an exception every set counts as dependent, which soon ends the run.
    error: &'a Mutex<Option<PyErr>>,
}

impl Matroid for Tested<'_> {
    fn elements(&self) -> usize {
        self.elements
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        let Ok(mut error) = self.error.lock() else { return false };
        if error.is_some() {
            return false;
        }
        let verdict = Python::attach(|py| self.test.bind(py).call1((set.to_vec(),))?.is_truthy());
        verdict.unwrap_or_else(|raised| {
            *error = Some(raised);
            false
        })
    }
}
