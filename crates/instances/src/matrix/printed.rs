//! Matrices as R prints them: a line of headings such as `[,1]`, and rows with labels such as `[1,]`.
//! Columns that do not fit the screen follow in further blocks, which repeat the rows' labels.

use super::Matrix;
use crate::text::words::is_digits;
use crate::text::{Fault, LineCounter, plural};
use crate::{Reading, Text};

fn is_column_mark(word: &str) -> bool {
    word.strip_prefix("[,").and_then(|rest| rest.strip_suffix(']')).is_some_and(is_digits)
}

fn is_row_mark(word: &str) -> bool {
    word.strip_prefix('[').and_then(|rest| rest.strip_suffix(",]")).is_some_and(is_digits)
}

/// Without a prompt's line, and with their indents.
fn lines(text: &Text) -> impl Iterator<Item = &str> + Clone {
    text.as_str().lines().filter(|line| !line.trim().is_empty() && !line.starts_with(['>', '#']))
}

fn first_word(line: &str) -> &str {
    line.split_whitespace().next().unwrap_or_default()
}

/// Headings are indented by the labels' width. Only marks of rows are indented too.
fn is_heading(line: &str) -> bool {
    is_column_mark(first_word(line)) || line.starts_with(' ') && !is_row_mark(first_word(line))
}

pub(super) fn has_marks(text: &Text) -> bool {
    let mut words = lines(text).map(first_word);
    words.next().is_some_and(is_column_mark) || words.next().is_some_and(is_row_mark)
}

/// Whether a second block repeats the first one's labels. With names on both sides, nothing else shows.
pub(super) fn has_blocks(text: &Text) -> bool {
    let mut lines = lines(text);
    if !lines.next().is_some_and(is_heading) {
        return false;
    }
    let first = Vec::from_iter(lines.by_ref().take_while(|line| !is_heading(line)).map(first_word));
    first.len() > 1 && lines.take_while(|line| !is_heading(line)).map(first_word).eq(first)
}

pub(super) fn read(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    let all = Vec::from_iter(lines(text));
    if let Some(line) = all.iter().find(|line| line.contains("max.print")) {
        return Err(Fault::at(
            line,
            "the matrix was printed with a part left out; print all of it",
        ));
    }
    let mut counter = LineCounter::new(text);
    let mut headings = Vec::new();
    let mut labels = Vec::new();
    for block in all.chunk_by(|_, next| !is_heading(next)) {
        let before = headings.len();
        headings.extend(block[0].split_whitespace().map(String::from));
        let width = headings.len() - before;
        let mut own_labels = Vec::new();
        for (row, line) in (0..).zip(&block[1..]) {
            let words = Vec::from_iter(line.split_whitespace());
            let (label, entries) = words.split_at(words.len().saturating_sub(width));
            if label.is_empty() || is_row_mark(label[0]) && label.len() > 1 {
                let cause = format!("expected a row's label and {}", plural(width, "number"));
                return Err(Fault::at(line, cause));
            }
            own_labels.push(label.join(" "));
            let number = counter.line_of(line);
            for (column, entry) in
                (before as u32..).zip(entries).filter(|(_, entry)| **entry != "0")
            {
                matrix.push(number, [row, column], entry)?;
            }
        }
        if before > 0 && own_labels != labels {
            return Err(Fault::at(block[0], "the rows below are not those of the first block"));
        }
        labels = own_labels;
    }
    matrix.rows = labels.len();
    matrix.columns = headings.len();
    matrix.row_names = Some(labels).filter(|all| !all.iter().all(|label| is_row_mark(label)));
    matrix.column_names = Some(headings).filter(|all| !all.iter().all(|name| is_column_mark(name)));
    matrix.reading = Reading::of("printed by R");
    Ok(())
}
