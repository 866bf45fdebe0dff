//! The Matrix Market format, which holds graphs and matrices alike.

use crate::text::words::{count, first_words, index};
use crate::text::{Fault, quote};
use crate::{MAX_EDGES, MAX_VERTICES, Text};

/// How the entries that are not listed follow from those that are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Symmetry {
    General,
    Symmetric,
    Skew,
}

/// What an entry holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum EntryType {
    Pattern,
    Real,
    Complex,
}

impl EntryType {
    /// How many numbers that is.
    pub fn words(self) -> usize {
        self as usize
    }
}

/// A file whose header has been read.
pub(crate) struct Market<'t> {
    pub rows: usize,
    pub columns: usize,
    pub symmetry: Symmetry,
    pub field: EntryType,
    /// Whether zeros are listed too, and positions are not.
    pub is_dense: bool,
    /// The entries.
    pub body: &'t str,
    sizes: &'t str,
    promised: usize,
}

impl<'t> Market<'t> {
    pub fn has_banner(text: &Text) -> bool {
        let start = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix('%')?.trim_start_matches('%').get(..12));
        start.is_some_and(|word| word.eq_ignore_ascii_case("matrixmarket"))
    }

    pub fn is_content(line: &str) -> bool {
        !line.is_empty() && !line.starts_with(['%', '#'])
    }

    pub fn open(text: &'t Text) -> Result<Self, Fault> {
        let banner = text.lines().next().unwrap_or(&text.body);
        let unknown = || {
            Fault::at(banner, format!("expected a %%MatrixMarket banner, found {}", quote(banner)))
        };
        let words: Vec<String> =
            first_words(banner).iter().map(|word| word.to_lowercase()).collect();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        let ([_, "matrix", layout @ ("coordinate" | "array"), field, symmetry], true) =
            (&words[..], Self::has_banner(text))
        else {
            return Err(unknown());
        };
        let is_dense = *layout == "array";
        let field = match *field {
            "pattern" if !is_dense => EntryType::Pattern,
            "real" | "double" | "integer" | "unsigned-integer" => EntryType::Real,
            "complex" if !is_dense => EntryType::Complex,
            _ => return Err(unknown()),
        };
        let symmetry = match *symmetry {
            "general" => Symmetry::General,
            "symmetric" | "hermitian" => Symmetry::Symmetric,
            "skew-symmetric" => Symmetry::Skew,
            _ => return Err(unknown()),
        };

        let sizes = text.lines().find(|line| Self::is_content(line));
        let sizes = sizes.ok_or_else(|| Fault::new("there is no line of sizes"))?;
        let words = first_words(sizes);
        if words.len() != if is_dense { 2 } else { 3 } {
            return Err(Fault::at(
                sizes,
                format!("expected the matrix's sizes, found {}", quote(sizes)),
            ));
        }
        let rows = count(words[0], "rows", MAX_VERTICES)?;
        let columns = count(words[1], "columns", MAX_VERTICES)?;
        if symmetry != Symmetry::General && rows != columns {
            return Err(Fault::at(
                sizes,
                format!("a symmetric matrix cannot be {rows} by {columns}"),
            ));
        }
        let promised = match (words.get(2), symmetry) {
            (Some(word), _) => count(word, "entries", MAX_EDGES)?,
            (None, Symmetry::General) => rows.saturating_mul(columns),
            (None, Symmetry::Symmetric) => rows.saturating_mul(rows + 1) / 2,
            (None, Symmetry::Skew) => rows.saturating_mul(rows.saturating_sub(1)) / 2,
        };
        Ok(Self {
            rows,
            columns,
            symmetry,
            field,
            is_dense,
            body: text.after(sizes),
            sizes,
            promised,
        })
    }

    /// Shows `visit` the line, position and value of each listed entry. A pattern has no values.
    pub fn visit(
        &self,
        mut visit: impl FnMut(&'t str, [u32; 2], Option<&'t str>) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let lines = self.body.lines().map(str::trim).filter(|line| Self::is_content(line));
        self.check_count(lines.clone().count())?;
        let top = |column: usize| match self.symmetry {
            Symmetry::General => 0,
            Symmetry::Symmetric => column,
            Symmetry::Skew => column + 1,
        };
        let mut places = (0..self.columns).flat_map(|column| {
            (top(column)..self.rows).map(move |row| [row as u32, column as u32])
        });
        for line in lines {
            let (place, value) = match self.is_dense {
                false => self.sparse_entry(line)?,
                true if line.contains(char::is_whitespace) => return Err(misfit(line)),
                true => (places.next().expect("the lines were counted"), Some(line)),
            };
            visit(line, place, value)?;
        }
        Ok(())
    }

    /// The position on a line of a sparse matrix, and the first number after it.
    pub fn sparse_entry(&self, line: &'t str) -> Result<([u32; 2], Option<&'t str>), Fault> {
        let mut words = line.split_whitespace();
        let all = [(); 5].map(|()| words.next());
        let ([Some(row), Some(column), value, ..], true) =
            (all, all.iter().flatten().count() == 2 + self.field.words())
        else {
            return Err(misfit(line));
        };
        Ok(([index(row, "row", self.rows)?, index(column, "column", self.columns)?], value))
    }

    pub fn check_count(&self, found: usize) -> Result<(), Fault> {
        if found == self.promised {
            return Ok(());
        }
        Err(Fault::at(self.sizes, format!("{} entries promised, {found} found", self.promised)))
    }
}

fn misfit(line: &str) -> Fault {
    Fault::at(line, format!("{} is not an entry of this kind of matrix", quote(line)))
}
