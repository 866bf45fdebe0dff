//! Matrices as programs print them: `[[1, 2], [3, 4]]`, `{{1, 2}, {3, 4}}` and `[1 2; 3 4]`.

use super::Matrix;
use crate::sheet::is_entry;
use crate::text::{Fault, LineCounter, plural, quote};
use crate::{Reading, Text};

const OPENERS: [char; 2] = ['[', '{'];
const CLOSERS: [char; 2] = [']', '}'];

fn is_punctuation(c: char) -> bool {
    c.is_whitespace() || "[]{},;".contains(c)
}

/// From the first bracket to the last, if nothing but the like of `A = array(` and `)` is outside.
pub(super) fn inside(text: &Text) -> Option<&str> {
    let whole = text.from(text.lines().find(|line| !line.starts_with(['#', '%']))?);
    let body = whole.trim_start_matches(|c: char| c.is_alphanumeric() || " ._=:(".contains(c));
    let before = whole[..whole.len() - body.len()].trim_end();
    let is_introduced = before.is_empty() || before.ends_with(['(', '=']);
    if !is_introduced || !body.starts_with(OPENERS) {
        return None;
    }
    let (body, after) = body.split_at(body.rfind(CLOSERS)? + 1);
    let after = after.trim_matches(|c: char| c.is_whitespace() || "),;".contains(c));
    let first = body.split(is_punctuation).find(|word| !word.is_empty());
    let is_closed = after.is_empty() || after.starts_with("dtype=") && !after.contains('\n');
    (is_closed && first.is_none_or(is_entry)).then_some(body)
}

pub(super) fn read(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    let body = inside(text).ok_or_else(|| Fault::new("there is no matrix in brackets"))?;
    check_nesting(body)?;
    matrix.reading = Reading::of("brackets");
    // Within brackets of its own, a row may run over several lines.
    let is_nested = body[1..].contains(OPENERS);
    let ends_row = |c: char| CLOSERS.contains(&c) || c == ';' || c == '\n' && !is_nested;
    let mut lines = LineCounter::new(text);
    for row in body.split(ends_row) {
        let words = row.split(is_punctuation).filter(|word| !word.is_empty());
        let Some(first) = words.clone().next() else { continue };
        let width = words.clone().count();
        if matrix.rows > 0 && width != matrix.columns {
            let cause =
                format!("{} where the first row has {}", plural(width, "number"), matrix.columns);
            return Err(Fault::at(first, cause));
        }
        matrix.columns = width;
        for (column, word) in (0..).zip(words).filter(|(_, word)| *word != "0") {
            if word == "..." {
                return Err(Fault::at(
                    word,
                    "the matrix was printed with a part left out; print all of it",
                ));
            }
            matrix.push(lines.line_of(word), [matrix.rows as u32, column], word)?;
        }
        matrix.rows += 1;
    }
    Ok(())
}

/// Brackets must balance, and go two deep at most.
fn check_nesting(body: &str) -> Result<(), Fault> {
    let mut depth = 0;
    for (at, bracket) in body.match_indices(['[', '{', ']', '}']) {
        depth += if bracket.starts_with(OPENERS) { 1 } else { -1 };
        if !(0..=2).contains(&depth) {
            return Err(Fault::at(
                bracket,
                format!("a matrix has no bracket at {}", quote(&body[at..])),
            ));
        }
    }
    if depth == 0 { Ok(()) } else { Err(Fault::at(body, "a bracket is opened and never closed")) }
}
