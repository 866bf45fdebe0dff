//! Matroids of every kind behind one Python class.

use std::sync::Mutex;

use cmpopt::matroids::{Graphic, Linear, Matroid, Partition, Uniform};
use pyo3::prelude::*;

use crate::arrays::{self, invalid};

#[pyclass(frozen, name = "Matroid", module = "cmpopt._native")]
pub struct AnyMatroid(Kind);

enum Kind {
    Owned(Box<dyn Matroid + Send>),
    Graphic(usize, Vec<[u32; 2]>),
    Tested(usize, Py<PyAny>),
}

#[pymethods]
impl AnyMatroid {
    #[staticmethod]
    fn graphic(vertices: usize, edges: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self(Kind::Graphic(vertices, arrays::pairs(edges)?)))
    }

    #[staticmethod]
    fn linear(columns: usize, rows: Vec<Vec<String>>) -> PyResult<Self> {
        Ok(Self(Kind::Owned(Box::new(Linear::new(&arrays::matrix(columns, &rows)?)))))
    }

    #[staticmethod]
    fn partition(parts: Vec<u32>, capacities: Vec<usize>) -> PyResult<Self> {
        Ok(Self(Kind::Owned(Box::new(Partition::new(parts, capacities).map_err(invalid)?))))
    }

    #[staticmethod]
    fn uniform(elements: usize, rank: usize) -> Self {
        Self(Kind::Owned(Box::new(Uniform::new(elements, rank))))
    }

    #[staticmethod]
    fn tested(elements: usize, is_independent: Py<PyAny>) -> Self {
        Self(Kind::Tested(elements, is_independent))
    }
}

impl AnyMatroid {
    /// Lends the matroid to `body`. An exception in its test replaces whatever `body` returns.
    pub fn lend<T>(&self, body: impl FnOnce(&dyn Matroid) -> PyResult<T>) -> PyResult<T> {
        match &self.0 {
            Kind::Owned(matroid) => body(&**matroid),
            Kind::Graphic(vertices, edges) => {
                body(&Graphic::new(*vertices, edges).map_err(invalid)?)
            }
            Kind::Tested(elements, test) => {
                let tested = Tested { elements: *elements, test, error: Mutex::new(None) };
                let result = body(&tested);
                tested.error.into_inner().ok().flatten().map_or(result, Err)
            }
        }
    }
}

struct Tested<'a> {
    elements: usize,
    test: &'a Py<PyAny>,
    /// After an exception every set counts as dependent, which soon ends the run.
    error: Mutex<Option<PyErr>>,
}

impl Matroid for Tested<'_> {
    fn elements(&self) -> usize {
        self.elements
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        let Ok(mut error) = self.error.lock() else { return false };
        error.is_none()
            && Python::attach(|py| self.test.bind(py).call1((set.to_vec(),))?.is_truthy())
                .map_err(|raised| *error = Some(raised))
                == Ok(true)
    }
}
