//! Which rows are titles, and which is the header. The evidence differs with what the file holds.

use super::records::USUAL_SIGNS;
use super::{Cells, Record, Sheet, is_infinite, looks_numeric, names};
use crate::text::Fault;

/// How many rows may stand above the header as a title.
const TITLES: usize = 8;
/// How many rows tell an edge list's header from an edge.
const EDGE_ROWS: usize = 64;

/// Whether a cell can be an entry of a matrix: a number, a fraction, or infinity.
pub(crate) fn is_entry(cell: &str) -> bool {
    let is_fraction = |(above, below)| looks_numeric(above) && looks_numeric(below);
    looks_numeric(cell) || cell.split_once('/').is_some_and(is_fraction) || is_infinite(cell)
}

impl<'t> Sheet<'t> {
    /// The number of cells that most rows have.
    pub fn usual_width(&self) -> usize {
        let rows = &self.sample[..self.sample.len().min(EDGE_ROWS)];
        let later = &rows[rows.len() / 2..];
        let votes =
            |rows: &[Record<'_>], width| rows.iter().filter(|row| row.cells.len() == width).count();
        let widths = later.iter().rev().map(|row| row.cells.len());
        widths.max_by_key(|&width| (votes(later, width), votes(rows, width))).unwrap_or(0)
    }

    /// A table has a header, unless it is `declared` not to. Rows above that are under half its
    /// width are a title.
    pub fn find_table_header(&mut self, declared: Option<bool>) -> Result<(), Fault> {
        let widths = self.sample.iter().take(4 * TITLES).map(|row| row.cells.len());
        let width = widths.max().ok_or_else(|| Fault::new("the input is empty"))?;
        if declared == Some(false) {
            return Ok(());
        }
        if self.take_short_header() {
            return Ok(());
        }
        let is_title =
            |row: &Record<'_>| row.cells.len() == 1 && width > 1 || 2 * row.cells.len() < width;
        self.skip_titles(
            self.sample.iter().take(TITLES).position(|row| !is_title(row)).unwrap_or(0),
        );
        // The first row is data if it has numbers wherever the last has, and a comment has words there.
        let last = &self.sample[self.sample.len() - 1];
        let numeric: Vec<usize> = (0..width).filter(|&at| looks_numeric(last.cell(at))).collect();
        let is_data = |row: &Record<'_>| numeric.iter().all(|&at| looks_numeric(row.cell(at)));
        let has_words = |names: &Vec<String>| numeric.iter().all(|&at| !looks_numeric(&names[at]));
        let commented = self.commented_header(width).filter(has_words);
        match commented.filter(|_| !numeric.is_empty() && is_data(&self.sample[0])) {
            Some(names) => self.adopt_header(names),
            None if self.take_short_header() => {}
            None => self.take_header(),
        }
        Ok(())
    }

    /// Words above a column of numbers are a header, and so are the usual names of an edge's ends.
    /// So is a row with the names that are `wanted`.
    pub fn find_edge_header(&mut self, declared: Option<bool>, wanted: &[&str]) {
        let width = self.usual_width();
        let rows = &self.sample[..self.sample.len().min(EDGE_ROWS)];
        let later = &rows[rows.len() / 2..];
        let is_numeric = |at: usize| later.iter().all(|row| looks_numeric(row.cell(at)));
        let is_numbered = is_numeric(0) && is_numeric(1);
        let is_named = |cells: &[_]| names::named_ends(cells).is_some();
        let has_end_pair = |cells: &[_]| !names::end_pairs(cells).is_empty();
        let has_wanted = |cells: &[_]| {
            let mut by_name = wanted.iter().filter(|name| !looks_numeric(name)).peekable();
            by_name.peek().is_some() && by_name.all(|name| names::find(cells, name).is_ok())
        };
        let recurs = |at: usize| {
            // Files that were joined repeat their header whole.
            let others = rows[at + 1..].iter().filter(|row| row.cells != rows[at].cells);
            let mut later_ends = others.flat_map(|row| row.cells.iter().take(2));
            later_ends.any(|end| rows[at].cells.iter().take(2).any(|own| own == end))
        };
        let is_header = |at: usize| {
            let cells = &rows[at].cells[..];
            let is_word =
                |column: usize| cells.get(column).is_some_and(|cell| !looks_numeric(cell));
            let is_telling = is_numbered && is_word(0) && is_word(1)
                || (2..width).any(|column| is_numeric(column) && is_word(column))
                || is_numeric(0) && cells.len() > 2 && names::is_row_id(&cells[0])
                || is_named(cells)
                || rows
                    .get(at + 1)
                    .is_some_and(|next| has_end_pair(cells) && !has_end_pair(&next.cells));
            // pandas leaves the corner empty, and numbers the columns that have no names.
            let is_of_pandas = is_numeric(0) && width > 2 && cells[0].is_empty()
                || self.splitter.separator != crate::Separator::Blanks
                    && counts_from(0, cells)
                    && later
                        .iter()
                        .all(|row| !looks_numeric(row.cell(0)) && !looks_numeric(row.cell(1)));
            // A row with a number wherever the others have one is an edge, whatever its ends are called.
            let is_edge = (2..width).any(is_numeric)
                && (0..width).all(|column| {
                    !is_numeric(column) || cells.get(column).is_some_and(|cell| looks_numeric(cell))
                });
            cells.len() >= 2
                && (is_telling && !is_edge && !recurs(at) || is_of_pandas || has_wanted(cells))
        };
        let is_title = |at: usize| {
            let cells = &rows[at].cells[..];
            let is_above_header = is_header(at + 1) && !recurs(at) && !is_named(cells);
            let is_unlike = cells.len() != width || cells[0].ends_with(':');
            let is_misfit = cells.len() == 1 || is_unlike && is_numbered && !is_named(cells);
            !looks_numeric(&cells[0]) && !has_wanted(cells) && (is_above_header || is_misfit)
        };

        if declared == Some(false) || rows.is_empty() {
            return;
        }
        let titles = (0..TITLES.min(rows.len() - 1)).take_while(|&at| is_title(at)).count();
        let has_header = declared.unwrap_or_else(|| is_header(titles));
        let is_of_use = |names: &Vec<String>| {
            let cells: Cells<'_> = names.iter().map(|name| name.clone().into()).collect();
            is_named(&cells) || has_wanted(&cells)
        };
        let commented = self.commented_header(width).filter(is_of_use);
        if self.has_quoted_row_names() && self.take_short_header() {
            return;
        }
        self.skip_titles(titles);
        if has_header {
            self.take_header();
        } else if let Some(names) = commented {
            self.adopt_header(names);
        }
        if self.has_row_names_beside_edges() {
            self.head_row_names();
        }
    }

    /// Rows with no number are headings, and so is one that starts with the empty corner above the
    /// rows' names, or with the one word above a column of numbers. The last heading that is wide
    /// enough is the header.
    pub fn find_matrix_header(&mut self, declared: Option<bool>) {
        if declared == Some(false)
            || self.sample.is_empty()
            || self.has_quoted_row_names() && self.take_short_header()
        {
            return;
        }
        let has_no_entry = |row: &Record<'_>| !row.cells.iter().any(|cell| is_entry(cell));
        let mut headings = self
            .sample
            .iter()
            .take_while(|row| has_no_entry(row) || row.cells[0].is_empty())
            .count();
        let is_wide = |row: &Record<'_>| row.cells.len() > 1;
        if headings == self.sample.len() {
            // A grid of names.
            headings = self.sample.iter().position(is_wide).map_or(0, |at| at + 1);
        } else if let Some(last_wide) = self.sample[..headings].iter().rposition(is_wide) {
            // Below a header, a name with nothing but separators after it is a row.
            let below = &self.sample[last_wide + 1..headings];
            let is_named_row = |row: &Record<'_>| !is_entry(&row.cells[0]);
            let has_empty_cells = |row: &Record<'_>| self.ends_in_empty_cell(row.raw);
            if below.iter().all(has_empty_cells) && is_named_row(&self.sample[headings]) {
                headings = last_wide + 1;
            }
        }
        let Some((first, others)) = self.sample[headings..].split_first() else { return };
        let has_corner = !is_entry(&first.cells[0])
            && !names::is_missing(&first.cells[0])
            && !first.cells[0].starts_with('#')
            && !others.is_empty()
            && (others.iter().all(|row| is_entry(&row.cells[0]))
                || names::is_row_label(&first.cells[0])
                || counts_columns(&first.cells[1..]))
            && first.cells[1..].iter().all(|cell| crate::text::words::is_digits(cell))
            && ascend(&first.cells[1..]);
        let is_headed = self.sample[..headings].last().is_some_and(is_wide);
        let is_one_short = |row: &Record<'_>| row.cells.len() == first.cells.len() + 1;
        let numbers_columns = (counts_from(0, &first.cells) || counts_from(1, &first.cells))
            && !others.is_empty()
            && others.iter().all(is_one_short);
        if !is_headed && (has_corner || numbers_columns || declared == Some(true)) {
            headings += 1;
        }
        let Some(titles) = headings.checked_sub(1) else { return };
        let width = self.sample[headings..].iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let header = &self.sample[titles];
        let is_named = self.sample.get(headings).is_some_and(|row| !is_entry(&row.cells[0]));
        let fits = header.cells.len() == width || is_named && header.cells.len() + 1 >= width;
        // A printed table has an index with no name, and its header is indented to end with its rows.
        let indent = |row: &Record<'_>| {
            self.text.before(row.raw).bytes().rev().take_while(|&byte| byte == b' ').count()
        };
        let end = |row: &Record<'_>| indent(row) + row.raw.chars().count();
        let is_indented =
            indent(header) > 0 && self.sample[headings..].iter().all(|row| end(row) == end(header));
        // R numbers the rows of a data frame from 1, and by default calls its columns V1, V2 and so on.
        let is_of_r = || {
            let rows = &self.sample[headings..];
            let row_names = Vec::from_iter(rows.iter().map(|row| row.cell(0)));
            let endings =
                header.cells.iter().map(|name| name.trim_start_matches(char::is_alphabetic));
            let is_no_title = self.splitter.separator != crate::Separator::Blanks
                || counts_from(1, &Vec::from_iter(endings))
                || rows.len().min(header.cells.len()) >= 3;
            header.cells.len() > 1 && counts_from(1, &row_names) && is_no_title
        };
        let lacks_corner = header.cells.len() + 1 == width
            && (is_indented || numbers_columns || is_of_r() || declared == Some(true));
        if fits || lacks_corner {
            self.skip_titles(titles);
            self.take_header();
            if !fits {
                self.head_row_names();
            }
        } else {
            self.skip_titles(headings);
        }
    }

    pub fn skip_titles(&mut self, count: usize) {
        for _ in 0..count {
            let title = self.take_row();
            self.note(title.raw, "skipped as a title");
        }
    }

    pub(super) fn take_header(&mut self) {
        let is_first = self.first_row_is_header.is_some();
        self.header = Some(self.take_row().cells.into_iter().map(Into::into).collect());
        self.first_row_is_header = is_first.then_some(true);
    }

    /// Takes a header that is no row.
    fn adopt_header(&mut self, names: Vec<String>) {
        self.header = Some(names);
        self.first_row_is_header = None;
    }

    /// The comment just above the first row, if it has `width` cells. NumPy writes headers so.
    fn commented_header(&self, width: usize) -> Option<Vec<String>> {
        let above = self.text.before(self.sample.first()?.raw);
        let line = above.trim_end().lines().next_back()?.trim();
        let sign = USUAL_SIGNS.into_iter().find(|sign| line.starts_with(sign))?;
        let mut cells = Cells::new();
        // A name may well start with a per cent sign, which is kept if it is no cell of its own.
        let is_kept = sign == "%" && self.splitter.separator != crate::Separator::Blanks;
        let uncommented = super::Splitter { signs: Vec::new(), ..self.splitter.clone() };
        uncommented
            .records(if is_kept { line } else { &line[sign.len()..] })
            .next(&mut cells)
            .ok()?;
        (cells.len() == width).then(|| cells.into_iter().map(Into::into).collect())
    }
}

/// Whether three cells or more count from 0 or from 1.
pub(crate) fn counts_columns(cells: &[impl AsRef<str>]) -> bool {
    cells.len() >= 3 && (counts_from(0, cells) || counts_from(1, cells))
}

/// Whether two cells or more count upwards from `start`.
pub(crate) fn counts_from(start: usize, cells: &[impl AsRef<str>]) -> bool {
    cells.len() >= 2 && (start..).zip(cells).all(|(at, cell)| cell.as_ref().parse() == Ok(at))
}

/// Whether cells ascend as whole numbers do: by length, and then by their digits.
pub(crate) fn ascend(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().map(AsRef::as_ref).is_sorted_by(|a, b| (a.len(), a) < (b.len(), b))
}
