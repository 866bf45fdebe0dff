//! Whether a line that starts with `#`, `%` or `//` is a comment, or has a name that starts so.

use super::records::USUAL_SIGNS;
use super::{Cells, Record, Splitter, looks_numeric};
use crate::text::Fault;
use crate::text::words::split_line;
use crate::{Separator, Text};

/// Marks the signs that `body` uses to start names.
pub(super) fn tell_from_names(
    text: &Text,
    body: &str,
    splitter: &mut Splitter,
    notes: &mut Vec<String>,
) -> Result<(), Fault> {
    let first = splitter.records(body).take_sample()?;
    let typical = first.get(first.len() / 2);
    for (at, sign) in USUAL_SIGNS.into_iter().enumerate() {
        let Some(usage) = Usage::of(sign, body, splitter, typical) else { continue };
        let is_below_first_row =
            first.first().is_some_and(|row| row.raw.as_ptr() < usage.last_row.as_ptr());
        // Delimited files have no comments by custom, except above their first row.
        if usage.starts_later_cell || is_below_first_row && splitter.separator != Separator::Blanks
        {
            splitter.signs[at].starts_names = true;
        } else {
            notes.push(format!(
                "line {} could be a comment, or start with a name; it is skipped unless you give \
                 --comment none, for which {sign} is ordinary text",
                text.line_of(usage.last_row)
            ));
        }
    }
    Ok(())
}

/// How the whole file uses a sign that starts some line with the shape of a row.
struct Usage<'t> {
    last_row: &'t str,
    /// Whether it also starts a cell that is not the first of its row.
    starts_later_cell: bool,
}

impl<'t> Usage<'t> {
    fn of(
        sign: &str,
        body: &'t str,
        splitter: &Splitter,
        typical: Option<&Record<'_>>,
    ) -> Option<Self> {
        // Above numbers, `#12` is a row that was commented out.
        if typical.is_some_and(|row| looks_numeric(&row.cells[0])) {
            return None;
        }
        let mut last_row = None;
        let mut starts_later_cell = false;
        let mut cells = Cells::new();
        let mut rest = body;
        while let Some(found) = memchr::memmem::find(rest.as_bytes(), sign.as_bytes()) {
            let start = rest[..found].rfind('\n').map_or(0, |end| end + 1);
            let line;
            (line, rest) = split_line(&rest[start..]);
            let is_name = |cell: &str| {
                cell.strip_prefix(sign).is_some_and(|name| name.starts_with(char::is_alphanumeric))
            };
            if splitter.split(line, &mut cells).is_err() || !has_shape(&cells, typical, splitter) {
                continue;
            }
            if splitter.is_comment(line) && is_name(&cells[0]) {
                last_row = Some(line);
            } else if splitter.is_comment(line) {
                continue;
            }
            starts_later_cell |= cells[1..].iter().any(|cell| is_name(cell));
        }
        Some(Self { last_row: last_row?, starts_later_cell })
    }
}

/// Whether `cells` are about as many as a typical row's, with numbers where that has them.
fn has_shape(cells: &Cells<'_>, typical: Option<&Record<'_>>, splitter: &Splitter) -> bool {
    let Some(typical) = typical else { return cells.len() > 1 };
    let may_be_ragged = splitter.separator != Separator::Blanks;
    let mut pairs = typical.cells.iter().zip(cells);
    let number_is_kept =
        |(usual, own): (&std::borrow::Cow<'_, str>, &std::borrow::Cow<'_, str>)| {
            !looks_numeric(usual) || looks_numeric(own) || super::names::is_missing(own)
        };
    cells.len() > 1
        && (may_be_ragged || cells.len() == typical.cells.len())
        && pairs.all(number_is_kept)
}
