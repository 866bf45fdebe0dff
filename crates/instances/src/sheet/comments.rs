//! Whether a line that starts with `#`, `%` or `//` is a comment, or has a name that starts so.

use super::records::USUAL_SIGNS;
use super::{Cells, Record, Splitter, looks_numeric, names};
use crate::choice::Choice;
use crate::text::Fault;
use crate::text::words::split_line;

/// Marks the signs that `body` uses to start names.
pub(super) fn tell_from_names(body: &str, splitter: &mut Splitter) -> Result<(), Fault> {
    let rows = splitter.records(body).take_sample()?;
    // Above numbers, `#12` is a row that was commented out.
    if rows.last().is_some_and(|row| looks_numeric(&row.cells[0])) {
        return Ok(());
    }
    let uncommented = Splitter { signs: Vec::new(), ..splitter.clone() };
    let mut records = uncommented.records(body);
    let mut cells = Cells::new();
    for (at, sign) in USUAL_SIGNS.into_iter().enumerate() {
        let is_name = |cell: &str| {
            cell.strip_prefix(sign).is_some_and(|name| name.starts_with(char::is_alphanumeric))
        };
        let mut row_like: Option<&str> = None;
        let mut starts_later_cell = false;
        let mut rest = body;
        while let Some(found) = memchr::memmem::find(rest.as_bytes(), sign.as_bytes()) {
            let line;
            (line, rest) = split_line(&rest[rest[..found].rfind('\n').map_or(0, |end| end + 1)..]);
            records.rest = line;
            if !matches!(records.next(&mut cells), Ok(Some(_))) || !has_shape(&cells, rows.last()) {
                continue;
            }
            let is_among_rows = rows.first().is_some_and(|row| row.raw.as_ptr() < line.as_ptr());
            let has_number =
                cells[0].len() > sign.len() && cells.iter().any(|cell| looks_numeric(cell));
            if !splitter.is_comment(line) || is_name(&cells[0]) {
                starts_later_cell |= cells[1..].iter().any(|cell| is_name(cell));
            }
            if splitter.is_comment(line)
                && line.starts_with(sign)
                && (is_name(&cells[0]) || is_among_rows && has_number)
            {
                // One that may be a comment whatever else the file holds comes first.
                row_like = row_like.filter(|first| !is_name(first) || is_name(line)).or(Some(line));
            }
        }
        let Some(line) = row_like else { continue };
        let may_be_comment = !is_name(line) || !starts_later_cell && rows.len() > 1;
        splitter.signs[at].starts_names = Choice::of("this")
            .or(may_be_comment, "a comment", format!("--comment '{sign}'"), false)
            .or(true, "a row", "--comment none", true)
            .settle_at(line)?;
    }
    Ok(())
}

/// Whether `cells` are as many as a typical row's, with numbers where that has them, and are no header.
fn has_shape(cells: &Cells<'_>, typical: Option<&Record<'_>>) -> bool {
    let is_kept = |(usual, own): (&str, &str)| {
        !looks_numeric(usual) || looks_numeric(own) || names::is_missing(own)
    };
    let fits = |typical: &Record<'_>| {
        let mut pairs = typical.cells.iter().zip(cells).map(|(usual, own)| (&**usual, &**own));
        let has_numbers = cells.iter().any(|cell| looks_numeric(cell));
        (cells.len() == typical.cells.len() || has_numbers && !typical.raw.contains(' '))
            && pairs.all(is_kept)
    };
    cells.len() > 1 && typical.is_none_or(fits) && names::named_ends(cells).is_none()
}
