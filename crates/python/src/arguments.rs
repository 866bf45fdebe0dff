//! The fields of a problem's description, read from keyword arguments.

use std::sync::Mutex;

use cmpopt::conic::{ChooseMethod, Points, Preference};
use cmpopt::cuts::{Constants, MinCutMethod, SamplingOptions};
use cmpopt::kernels::smith::IntMatrix;
use cmpopt::matroids::Goal;
use cmpopt::paths::{AssignMethod, Assignments};
use cmpopt::subspace::{LearnMethod, LearnOptions};
use cmpopt_problems::AnyMatroid;
use cmpopt_problems::catalogue::weighted_mincut::WeightedMethod;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::arrays::{self, invalid};
use crate::matroid::MatroidHandle;

/// One call of a solver.
pub struct Call<'py> {
    keywords: Vec<(Bound<'py, PyAny>, Bound<'py, PyAny>)>,
    /// An exception from an argument's own code, such as a matroid's test.
    held_error: Mutex<Option<PyErr>>,
}

impl<'py> Call<'py> {
    pub fn new(keywords: Option<&Bound<'py, PyDict>>) -> Self {
        let keywords = keywords.into_iter().flatten().collect();
        Self { keywords, held_error: Mutex::new(None) }
    }

    pub fn raise_held_error(&self) -> PyResult<()> {
        self.held_error.lock().ok().and_then(|mut held| held.take()).map_or(Ok(()), Err)
    }

    fn get(&self, name: &str) -> PyResult<&Bound<'py, PyAny>> {
        let named = self.keywords.iter().find(|(key, _)| key.eq(name).is_ok_and(|same| same));
        named
            .map(|(_, value)| value)
            .ok_or_else(|| PyTypeError::new_err(format!("{name} is missing")))
    }

    fn read<'a, T: Argument<'a>>(&'a self, name: &str) -> PyResult<T> {
        T::read(self, name)
    }
}

/// A type of field.
pub trait Argument<'a>: Sized {
    /// Reads the keyword `name`. A set of options reads the keywords of its members instead.
    fn read(call: &'a Call<'_>, name: &str) -> PyResult<Self>;
}

macro_rules! arguments {
    ($($($type:ty),+ => |$call:ident, $name:pat_param| $read:expr;)*) => {$($(
        impl<'a> Argument<'a> for $type {
            fn read($call: &'a Call<'_>, $name: &str) -> PyResult<Self> {
                $read
            }
        }
    )+)*};
}

arguments! {
    bool, u32, u64, usize, f64, Option<f64>, Option<usize>, [usize; 2], Vec<usize>, Vec<Option<u32>>, Vec<Vec<u32>>
        => |call, name| call.get(name)?.extract();
    MinCutMethod, WeightedMethod, ChooseMethod, AssignMethod, LearnMethod
        => |call, name| call.get(name)?.extract::<String>()?.parse().map_err(invalid);
    Vec<[u32; 2]> => |call, name| arrays::pairs(call.get(name)?);
    Points => |call, name| arrays::points(call.get(name)?);
    IntMatrix => |call, name| arrays::matrix(call.get(name)?);
    Assignments => |call, _| {
        let [rows, columns]: [usize; 2] = call.read("shape")?;
        let mut forbidden = Vec::new();
        for [row, column] in call.read::<Vec<[u32; 2]>>("forbidden")? {
            let is_inside = (row as usize) < rows && (column as usize) < columns;
            let cell = (row as usize).saturating_mul(columns).saturating_add(column as usize);
            let cell = u32::try_from(cell).ok().filter(|_| is_inside);
            forbidden.push(cell.ok_or_else(|| invalid(format!("there is no cell ({row}, {column}) to forbid")))?);
        }
        Ok(Self::new(rows, columns).forbid(forbidden))
    };
    Goal => |call, _| Ok(Goal::new(call.read("max_size")?, call.read("each_size")?));
    Constants => |call, _| Ok(if call.read("proven")? { Self::Proven } else { Self::Practical });
    SamplingOptions => |call, _| {
        let options = Self::default().epsilon(call.read("epsilon")?).seed(call.read("seed")?);
        Ok(options.constants(call.read("proven")?))
    };
    LearnOptions => |call, _| {
        let usual = Self::default().method(call.read("method")?).seed(call.read("seed")?);
        let limit = call.read::<Option<usize>>("max_classes")?.unwrap_or(usual.max_classes);
        Ok(usual.max_classes(limit))
    };
    Vec<Preference> => |call, _| {
        let lower = call.read::<Vec<usize>>("lower")?.into_iter().map(Preference::Lower);
        let higher = call.read::<Vec<usize>>("higher")?.into_iter().map(Preference::Higher);
        Ok(lower.chain(higher).collect())
    };
}

impl<'a> Argument<'a> for AnyMatroid<'a> {
    fn read(call: &'a Call<'_>, name: &str) -> PyResult<Self> {
        call.get(name)?.cast::<MatroidHandle>()?.get().matroid(&call.held_error)
    }
}
