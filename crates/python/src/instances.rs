//! The file readers and the generators.

use std::path::PathBuf;

use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::matrix::{Absent, CostOptions, Costs};
use cmpopt::instances::{Decimal, Direction, Weights, generate};
use cmpopt_problems::Refusal;
use cmpopt_problems::command::files;
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arrays::invalid;
use crate::kernels::{Text, rows};
use crate::long_call::long_call;

/// A matrix comes back with every cell.
const MAX_CELLS: usize = 100_000_000;

/// Numbers in the plainest form that holds them exactly.
enum Exact {
    Whole(Vec<i64>),
    /// Each prints as the number.
    Real(Vec<f64>),
    Text(Vec<String>),
}

impl Exact {
    fn new(numbers: &[Decimal]) -> Self {
        let whole = |number: &Decimal| {
            let (digits, exponent) = number.parts();
            i64::try_from(digits).ok()?.checked_mul(10i64.checked_pow(exponent.try_into().ok()?)?)
        };
        let real = |number: &Decimal| {
            let (digits, exponent) = number.parts();
            let real: f64 = format!("{digits}e{exponent}").parse().ok()?;
            (format!("{real:e}").parse().ok() == Some(*number)).then_some(real)
        };
        if let Some(all) = numbers.iter().map(whole).collect() {
            return Self::Whole(all);
        }
        let texts = || Self::Text(numbers.iter().map(Decimal::to_string).collect());
        numbers.iter().map(real).collect::<Option<_>>().map_or_else(texts, Self::Real)
    }

    fn of_weights(weights: &Weights) -> Self {
        Self::new(&Vec::from_iter(weights.scaled().iter().map(|&own| weights.unscale(own))))
    }
}

impl<'py> IntoPyObject<'py> for Exact {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self {
            Self::Whole(numbers) => PyArray1::from_vec(py, numbers).into_bound_py_any(py),
            Self::Real(numbers) => PyArray1::from_vec(py, numbers).into_bound_py_any(py),
            Self::Text(texts) => texts.into_bound_py_any(py),
        }
    }
}

fn load<T: Send>(py: Python<'_>, work: impl FnOnce() -> Result<T, Refusal> + Send) -> PyResult<T> {
    long_call(py, || work().map_err(invalid))?
}

#[derive(IntoPyObject)]
struct Graph {
    vertices: usize,
    edges: Exact,
    weights: Option<Exact>,
    labels: Option<Vec<String>>,
    directed: Option<bool>,
    notes: Vec<String>,
}

impl Graph {
    fn new(graph: &EdgeList, is_named: bool) -> Self {
        let mut notes = graph.notes().to_vec();
        notes.extend(graph.certain_weights().err().map(|doubt| format!("no weights: {doubt}")));
        let name = |vertex| graph.name(vertex).into_owned();
        let is_directed =
            matches!(graph.reading().direction, Some(Direction::Directed | Direction::Mixed));
        Self {
            vertices: graph.vertices(),
            edges: Exact::Whole(
                graph.edges().as_flattened().iter().map(|&end| end.into()).collect(),
            ),
            weights: graph.certain_weights().ok().flatten().map(Exact::new),
            labels: is_named.then(|| (0..graph.vertices() as u32).map(name).collect()),
            directed: (is_directed || graph.is_undirected()).then_some(is_directed),
            notes,
        }
    }
}

#[pyfunction]
fn read_graph(py: Python<'_>, path: PathBuf, flags: Vec<String>) -> PyResult<Graph> {
    load(py, || Ok(Graph::new(&files::graph(&path, &flags)?, true)))
}

#[pyfunction]
fn read_matrix(
    py: Python<'_>,
    path: PathBuf,
    flags: Vec<String>,
    scale_rows: bool,
) -> PyResult<(Text, usize, Vec<String>)> {
    let (entries, notes) = load(py, || {
        let matrix = files::matrix(&path, &flags, false)?;
        if matrix.rows().saturating_mul(matrix.columns()) > MAX_CELLS {
            return Err(format!("{}: past the limit of {MAX_CELLS} cells", path.display()).into());
        }
        let entries = if scale_rows { matrix.scaled_rows() } else { matrix.integers() };
        Ok((entries?, matrix.notes().to_vec()))
    })?;
    Ok((rows(py, &entries)?, entries.columns(), notes))
}

#[derive(IntoPyObject)]
struct Table {
    values: Exact,
    rows: Vec<String>,
    columns: Vec<String>,
    forbidden: Vec<usize>,
    notes: Vec<String>,
}

#[pyfunction]
fn read_costs(
    py: Python<'_>,
    path: PathBuf,
    flags: Vec<String>,
    is_forbidden: Option<bool>,
) -> PyResult<Table> {
    let absent = is_forbidden.map(|is| if is { Absent::Forbidden } else { Absent::Zero });
    load(py, || {
        let matrix = files::matrix(&path, &flags, true)?;
        let costs = Costs::new(&matrix, &CostOptions::default().absent(absent))?;
        Ok(Table {
            values: Exact::new(&Vec::from_iter(costs.numbers())),
            rows: (0..matrix.rows()).map(|row| matrix.row_name(row)).collect(),
            columns: (0..matrix.columns()).map(|column| matrix.column_name(column)).collect(),
            forbidden: costs.forbidden().collect(),
            notes: [matrix.notes(), costs.notes()].concat(),
        })
    })
}

#[pyfunction]
fn read_table(
    py: Python<'_>,
    path: PathBuf,
    flags: Vec<String>,
    columns: Vec<String>,
    label: Option<String>,
) -> PyResult<Table> {
    load(py, || {
        let table = files::table(&path, &flags, &columns, label.as_deref())?;
        let numeric = &table.numeric;
        let row = |at: usize| numeric.columns.iter().map(move |own| own[at]);
        Ok(Table {
            values: Exact::new(&Vec::from_iter((0..numeric.rows.len()).flat_map(row))),
            rows: numeric.rows.iter().map(|&row| table.name(row)).collect(),
            columns,
            forbidden: Vec::new(),
            notes: numeric.notes.clone(),
        })
    })
}

/// Each column's name and cells, and the notes. A column of numbers has them as plain decimals.
type Columns = (Vec<(String, Vec<String>)>, Vec<String>);

#[pyfunction]
fn read_columns(py: Python<'_>, path: PathBuf, flags: Vec<String>) -> PyResult<Columns> {
    load(py, || {
        let table = files::whole_table(&path, &flags)?;
        let mut columns = Vec::new();
        let mut notes = table.numeric(&[])?.notes;
        for (column, name) in table.header().iter().enumerate() {
            let rows = 0..table.rows() as u32;
            let mut cells = Vec::from_iter(rows.map(|row| table.cell(row, column).to_owned()));
            // The first has names, however they look.
            if let Some(numeric) = table.numeric(&[column]).ok().filter(|_| column > 0) {
                for (&number, &row) in numeric.columns[0].iter().zip(&numeric.rows) {
                    let cell = &mut cells[row as usize];
                    if !cell.parse::<Decimal>().is_ok_and(|own| own == number) {
                        *cell = number.to_string();
                    }
                }
                let is_new =
                    |note: &String| !notes.contains(note) && !note.contains("skipped (line");
                notes.extend(Vec::from_iter(numeric.notes.into_iter().filter(is_new)));
            }
            columns.push((name.clone(), cells));
        }
        Ok((columns, notes))
    })
}

#[pyfunction]
fn read_values(
    py: Python<'_>,
    path: PathBuf,
    flags: Vec<String>,
) -> PyResult<(Exact, Vec<String>)> {
    load(py, || files::values(&path, &flags).map(|read| (Exact::new(&read.numbers), read.notes)))
}

#[pyfunction]
fn generate_graph(py: Python<'_>, spec: &str, seed: u64) -> PyResult<Graph> {
    load(py, || Ok(Graph::new(&generate::graph(spec, seed)?, false)))
}

#[pyfunction]
fn generate_values(py: Python<'_>, spec: &str, seed: u64) -> PyResult<Exact> {
    load(py, || Ok(Exact::of_weights(&generate::values(spec, seed)?)))
}

/// The dimension, the vectors one after another, and their weights.
#[pyfunction]
fn generate_vectors(py: Python<'_>, spec: &str, seed: u64) -> PyResult<(usize, Exact, Exact)> {
    load(py, || {
        let (dimension, entries, weights) = if generate::kind(spec)? == "columns" {
            let made = generate::columns(spec, seed)?;
            let entries = made.vectors.concat().into_iter().map(i64::from);
            (made.dimension, entries.collect(), made.weights)
        } else {
            let made = generate::boolean_points(spec, seed)?;
            let bits = |&mask: &u64| (0..made.dimension).map(move |bit| (mask >> bit & 1) as i64);
            (made.dimension, made.vectors.iter().flat_map(bits).collect(), made.weights)
        };
        Ok((dimension, Exact::Whole(entries), Exact::of_weights(&weights)))
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(read_graph, module)?)?;
    module.add_function(wrap_pyfunction!(read_matrix, module)?)?;
    module.add_function(wrap_pyfunction!(read_costs, module)?)?;
    module.add_function(wrap_pyfunction!(read_table, module)?)?;
    module.add_function(wrap_pyfunction!(read_columns, module)?)?;
    module.add_function(wrap_pyfunction!(read_values, module)?)?;
    module.add_function(wrap_pyfunction!(generate_graph, module)?)?;
    module.add_function(wrap_pyfunction!(generate_values, module)?)?;
    module.add_function(wrap_pyfunction!(generate_vectors, module)?)
}
