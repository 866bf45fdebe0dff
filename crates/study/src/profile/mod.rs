//! Profiles: which cells a study has.

mod keys;
mod solvers;
mod sources;
mod sweep;
mod template;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cmpopt::instances::Text;

use crate::{Cell, StudyError};
use keys::Keys;
pub(crate) use sweep::Sweep;

const MAX_CELLS: usize = 1_000_000;

/// Cells that share their plots.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// As the table of results has it.
    pub title: String,
    /// As the report shows it.
    pub heading: String,
    pub time_limit: Duration,
    /// What each of its sizes or files is called.
    pub sources: Vec<String>,
    pub sweep: Option<Sweep>,
    pub cells: Vec<Cell>,
    /// One for each cell.
    pub places: Vec<Place>,
}

/// Where a cell stands in its series.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// A position among the sizes or files.
    pub source: usize,
    /// A position among the sweep's values.
    pub step: usize,
}

/// A named set of workloads, read from TOML.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(crate) title: String,
    pub(crate) series: Vec<Series>,
    folder: PathBuf,
}

/// Where a mistake is, its key, and what is wrong.
type Fault = (Range<usize>, &'static str, String);

impl Profile {
    /// Reads a profile. The files that it names are relative to its folder.
    pub fn open(path: &Path) -> Result<Self, StudyError> {
        Self::open_with(path, None)
    }

    /// The same with the command of one more `solver`, called `outside`, in each series that can take one.
    pub fn open_with(path: &Path, solver: Option<&str>) -> Result<Self, StudyError> {
        let text = Text::open(path).map_err(|error| StudyError(error.to_string()))?;
        let profile = Self::read(text.as_str(), path, solver)?;
        let is_added = |cell: &Cell| cell.solver.as_ref().is_some_and(|it| !it.is_beside_profile);
        if solver.is_some() && !profile.cells().any(is_added) {
            return Err(StudyError::at(path, "none of its problems takes an outside solver"));
        }
        Ok(profile)
    }

    /// Reads `text` as if it were the file at `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self, StudyError> {
        Self::read(text, path, None)
    }

    fn read(text: &str, path: &Path, solver: Option<&str>) -> Result<Self, StudyError> {
        let line_of = |span: &Range<usize>| {
            text.as_bytes()[..span.start.min(text.len())]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count()
        };
        let keys: Keys = toml::from_str(text).map_err(|error| {
            let line = line_of(&error.span().unwrap_or(0..0));
            let start =
                text.lines().nth(line).and_then(|line| line.split('=').next()).unwrap_or_default();
            StudyError::at(
                path,
                format_args!("line {}: `{}`: {}", line + 1, start.trim(), error.message()),
            )
        })?;
        let fault = |(span, key, cause): Fault| {
            StudyError::at(path, format_args!("line {}: `{key}` {cause}", line_of(&span) + 1))
        };
        if let Some(version) = keys.version.as_ref().filter(|version| *version.get_ref() != 1) {
            return Err(fault((version.span(), "version", "must be 1 for this release".into())));
        }
        let folder = path.parent().unwrap_or(path);
        let mut room = MAX_CELLS;
        let mut series = Vec::new();
        if keys.series.is_empty() {
            series.push(keys.expand(&keys, 0..0, folder, solver, room).map_err(fault)?);
        }
        for listed in &keys.series {
            let expanded = listed
                .get_ref()
                .expand(&keys, listed.span(), folder, solver, room)
                .map_err(fault)?;
            room -= expanded.cells.len();
            series.push(expanded);
        }
        let title = keys
            .title
            .unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        Ok(Self { title, series, folder: folder.into() })
    }

    /// Every cell, in order.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.series.iter().flat_map(|series| &series.cells)
    }

    /// The folder that the cells' files are relative to.
    pub fn folder(&self) -> &Path {
        &self.folder
    }
}
