//! A matrix as the costs of an assignment.

use bitvec::prelude::*;

use super::{Entry, Matrix, or_library};
use crate::choice::Choice;
use crate::sheet::{is_infinite, names};
use crate::text::{plural, quote};
use crate::{Decimal, InputError, Weights, memory};

/// The most rows or columns of costs, each cell of which is an element.
pub(super) const MAX_COST_SIDE: usize = 10_000;

/// What a cell means that a file leaves out or empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Absent {
    /// It costs nothing.
    Zero,
    /// It may not be used.
    Forbidden,
}

cmpopt_core::options! {
    /// Options of [`Costs::new`].
    CostOptions {
        /// Without it, a cell is forbidden if OR-Library's sparse format leaves it out. Any other
        /// absent or empty cell is then an error.
        absent: Option<Absent> = None,
        /// Whether the greatest total is sought, so that `-inf` forbids a cell too.
        maximize: bool = false,
        /// Whether a judge holds the costs, so that cells need no numbers.
        names_only: bool = false,
    }
}

/// The costs of a matrix of any shape, in which `inf` forbids a cell. Cells are numbered
/// `row * columns + column`.
#[derive(Clone, Debug)]
pub struct Costs<'m> {
    matrix: &'m Matrix,
    /// The cells that cost something, in order.
    listed: Vec<(u32, Decimal)>,
    forbidden: BitVec,
    notes: Vec<String>,
}

impl<'m> Costs<'m> {
    /// Reads the entries of `matrix`.
    pub fn new(matrix: &'m Matrix, options: &CostOptions) -> Result<Self, InputError> {
        let cells = matrix.count_costs()?;
        let is_or_library = matrix.reading.format == or_library::SPARSE;
        let absent = options.absent.or(is_or_library.then_some(Absent::Forbidden));
        let forbids_absent = absent == Some(Absent::Forbidden);
        let mut forbidden = BitVec::repeat(matrix.is_sparse && forbids_absent, cells);
        let mut listed = Vec::new();
        let mut unread = 0;
        for entry in matrix.entries() {
            let cell = matrix.cell(&entry);
            let is_missing = names::is_missing(entry.text);
            forbidden.set(cell, is_infinite(entry.text) || is_missing && forbids_absent);
            if is_infinite(entry.text) && entry.text.starts_with(['-', '−']) && !options.maximize
            {
                return Err(entry.error("a cost of -inf leaves no least total; inf forbids a cell"));
            }
            match entry.decimal() {
                Ok(cost) => {
                    memory::reserve(&mut listed, 1, "costs")?;
                    listed.push((cell as u32, cost));
                }
                Err(_) if forbidden[cell] || is_missing && absent.is_some() => {}
                Err(_) if options.names_only => unread += usize::from(!entry.text.is_empty()),
                Err(_) if is_missing => {
                    return Err(entry.error(
                        "a cell has no cost; give --absent zero or forbidden, or bring a judge that holds the costs",
                    ));
                }
                Err(error) => return Err(error),
            }
        }

        let mut notes = Vec::new();
        let left_out = cells - matrix.entries.len();
        if matrix.is_sparse && absent.is_none() && left_out > 0 {
            let meaning = if options.names_only { "allowed" } else { "free" };
            let choice = Choice::of(plural(left_out, "absent cell"))
                .or(true, meaning, "--absent zero", Absent::Zero)
                .or(true, "forbidden", "--absent forbidden", Absent::Forbidden);
            choice.settle().map_err(|fault| InputError::new(fault.cause).within(&matrix.origin))?;
        }
        if unread > 0 {
            notes.push(format!(
                "{} with no number allowed; inf forbids a cell",
                plural(unread, "cell")
            ));
        }
        Ok(Self { matrix, listed, forbidden, notes })
    }

    /// The cells that may not be used.
    pub fn forbidden(&self) -> impl Iterator<Item = usize> {
        self.forbidden.iter_ones()
    }

    /// Every cell's cost, which is zero where there is none.
    pub fn numbers(&self) -> impl Iterator<Item = Decimal> {
        let mut listed = self.listed.iter().peekable();
        (0..self.forbidden.len() as u32).map(move |cell| {
            listed.next_if(|next| next.0 == cell).map_or_else(Decimal::default, |next| next.1)
        })
    }

    /// The costs as weights, or their absolute values.
    pub fn weights(&self, abs: bool) -> Result<Weights, InputError> {
        let numbers = self
            .listed
            .iter()
            .map(|&(cell, cost)| (cell as usize, if abs { cost.abs() } else { cost }));
        let weights = Weights::scattered(self.forbidden.len(), numbers);
        weights
            .map_err(|error| error.within(&self.matrix.origin))?
            .ok_or_else(|| self.blame_outlier())
    }

    /// All [`numbers`](Self::numbers) in a list, if there is memory for that.
    #[doc(hidden)]
    pub fn list(&self) -> Result<Vec<Decimal>, InputError> {
        memory::ensure(self.forbidden.len(), size_of::<Decimal>(), "costs")
            .map_err(|error| error.within(&self.matrix.origin))?;
        Ok(self.numbers().collect())
    }

    /// What was assumed, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Names the first of the costs whose digits reach furthest from the decimal point.
    fn blame_outlier(&self) -> InputError {
        let reach = |entry: &Entry<'_>| {
            let (digits, exponent) = entry.decimal().unwrap_or_default().parts();
            let length = digits.unsigned_abs().checked_ilog10().unwrap_or(0) as i32;
            std::cmp::Reverse((exponent + length).max(-exponent))
        };
        let outlier = self.matrix.entries().min_by_key(reach).expect("some cost is at fault");
        outlier.error(format!(
            "with {}, the costs span more than the limit of 36 digits; to forbid a cell, write inf",
            quote(outlier.text)
        ))
    }
}

impl Matrix {
    /// Every cell, row by row. A message about memory calls them `what`.
    pub(crate) fn decimals(&self, what: &str) -> Result<Vec<Decimal>, InputError> {
        let count = self.rows.saturating_mul(self.columns);
        memory::ensure(count, size_of::<Decimal>(), what)
            .map_err(|error| error.within(&self.origin))?;
        let mut cells = vec![Decimal::default(); count];
        for entry in self.entries() {
            cells[self.cell(&entry)] = entry.decimal()?;
        }
        Ok(cells)
    }

    fn count_costs(&self) -> Result<usize, InputError> {
        let Self { rows, columns, .. } = *self;
        if rows.max(columns) > MAX_COST_SIDE {
            let cause =
                format!("{rows} by {columns} costs are past the limit of {MAX_COST_SIDE} a side");
            return Err(InputError::new(cause).within(&self.origin));
        }
        Ok(rows * columns)
    }

    fn cell(&self, entry: &Entry<'_>) -> usize {
        entry.place[0] as usize * self.columns + entry.place[1] as usize
    }
}
