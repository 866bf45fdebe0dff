//! Which separator a file has. Its first lines decide, and a later row that disagrees is an error.

use super::numbers::{is_grouped, is_one_number, looks_numeric};
use super::quantities::Quantity;
use super::{Splitter, Tabs};
use crate::text::words::split_line;
use crate::{DecimalMark, Separator, Text};

const LINES: usize = 200;
/// A line is judged by this many bytes.
const LINE_BYTES: usize = 1 << 16;
/// A cell is less likely to hold an earlier one of these than a later one.
const CANDIDATES: [char; 4] = ['\t', ';', ',', '|'];

/// The separator that Excel's `sep=;` line declares, and the text without that line.
pub(super) fn declared(text: &Text) -> (Option<Separator>, &str) {
    let (_, rest) = split_line(&text.body);
    let line = text.body[..text.body.len() - rest.len()].trim_matches(['"', ' ', '\n']);
    match line.strip_prefix("sep=").map(str::as_bytes) {
        Some(&[separator]) => (Some(Separator::Byte(separator)), rest),
        _ => (None, &text.body),
    }
}

pub(super) fn infer(
    body: &str,
    splitter: &Splitter,
    tabs: Tabs,
    mark: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Separator {
    let mut lines: Vec<&str> = splitter.content(body).take(LINES).collect();
    if lines.is_empty() {
        // Names may all start like comments.
        lines.extend(body.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES));
    }
    for line in &mut lines {
        *line = line.char_indices().nth(LINE_BYTES).map_or(*line, |(end, _)| &line[..end]);
        if splitter.has_dictionaries {
            *line = line.split_once('{').map_or(*line, |(ends, _)| ends);
        }
    }
    // The later half is clear of titles and headers.
    let later = &lines[lines.len() / 2..];
    // NetworkX writes the vertices of a grid as tuples.
    if !lines.is_empty() && lines.iter().all(|line| line.starts_with('(') && line.contains(") (")) {
        return Separator::Blanks;
    }
    if is_one_grouped_column(later, &lines) {
        return Separator::Byte(b'\t');
    }
    let is_common = |mark: &char| {
        let having = lines.iter().filter(|line| occurrences(line, *mark) > 0).count();
        having > 0 && 2 * having >= lines.len()
    };
    let mut common = CANDIDATES.into_iter().filter(is_common);
    let Some(mut best) = common.next() else { return Separator::Blanks };
    let all_numbers = |line: &&str| line.split_whitespace().all(looks_numeric);
    // pandas leaves the cell above its index empty.
    let is_indented =
        |line: &str| body[..line.as_ptr().addr() - body.as_ptr().addr()].ends_with('\t');
    let has_corner = is_indented(lines[0]) && !is_indented(lines[lines.len() - 1]);
    let has_empty_cell = has_corner || ends_in_empty_cells(body, splitter);
    if best == '\t' && tabs == Tabs::Loose && !has_empty_cell && later.iter().all(all_numbers) {
        return Separator::Blanks;
    }
    for rival in common {
        best = better(best, rival, &lines, notes);
    }
    let is_one_decimal = |line: &str| mark == Some(DecimalMark::Comma) && is_one_number(line);
    let are_decimal = |line: &&str| has_decimal_commas(line) || is_one_decimal(line);
    let is_in_header = lines[0].contains(',') && !are_decimal(&lines[0]) && is_even(&lines, ',');
    if best == ',' && later.iter().all(are_decimal) && !is_in_header {
        return Separator::Blanks;
    }
    let separator = Separator::Byte(best as u8);
    let words = |line: &str| {
        line.split('"').step_by(2).flat_map(str::split_whitespace).count()
            + line.matches('"').count() / 2
    };
    if !lines[0].contains(best)
        && words(lines[0]) > 1
        && lines.iter().all(|line| words(line) == words(lines[0]))
    {
        notes.push(doubt(separator, Separator::Blanks));
    }
    separator
}

/// Whether all lines have equally many tabs, though only some end in one.
fn ends_in_empty_cells(body: &str, splitter: &Splitter) -> bool {
    let is_content = |line: &&str| !line.trim().is_empty() && !splitter.is_comment(line.trim());
    let lines: Vec<&str> = body.lines().filter(is_content).take(LINES).collect();
    let tabs = |line: &str| line.matches('\t').count();
    let is_aligned = |line: &&str| line.contains(' ') || line.trim_end().contains("\t\t");
    let ending = lines.iter().filter(|line| line.ends_with('\t')).count();
    (1..lines.len()).contains(&ending)
        && lines.iter().all(|line| tabs(line) == tabs(lines[0]))
        && !lines.iter().any(is_aligned)
}

/// Whether each line is one number, with thousands set off by no-break spaces. If every line has the
/// wide one, that may as well stand between two numbers.
fn is_one_grouped_column(later: &[&str], lines: &[&str]) -> bool {
    const NO_BREAK: [char; 2] = ['\u{a0}', '\u{202f}'];
    let numbers = || lines.iter().filter(|line| is_one_number(line) && !line.contains(' '));
    let is_whole_grouped =
        |line: &&str| is_grouped(line.split([',', '.']).next().unwrap_or_default(), &NO_BREAK);
    later.iter().all(|line| is_one_number(line) && !line.contains(' '))
        && numbers().any(|line| line.contains(NO_BREAK))
        && numbers().any(|line| !line.contains(NO_BREAK[0]))
        && numbers().filter(|line| line.contains(NO_BREAK)).all(is_whole_grouped)
}

fn doubt(usual: Separator, rival: Separator) -> String {
    format!(
        "the separator could be {usual} or {rival}; the first is taken unless you give --separator {rival}"
    )
}

/// How often `mark` stands outside quotes.
fn occurrences(line: &str, mark: char) -> usize {
    line.split('"').step_by(2).map(|part| part.matches(mark).count()).sum()
}

/// Whether every line below the titles has `mark` equally often.
fn is_even(lines: &[&str], mark: char) -> bool {
    let wanted = occurrences(lines[lines.len() - 1], mark);
    let mut table = lines.iter().skip_while(|line| !line.contains(CANDIDATES));
    wanted > 0 && table.all(|line| occurrences(line, mark) == wanted)
}

/// In `a b 0,5` the comma is a decimal one, but in `1, 2` and `a b,c d` it separates.
fn has_decimal_commas(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_decimal =
        |word: &str| Quantity::of(word).is_some() && !word.starts_with(',') && !word.ends_with(',');
    let is_a_row =
        words.len() > 2 || words.len() == 2 && words.iter().all(|word| looks_numeric(word));
    is_a_row && words.iter().all(|word| !word.contains(',') || is_decimal(word))
}

/// Of two marks that most lines have, the one that separates. The other is then text.
fn better(usual: char, rival: char, lines: &[&str], notes: &mut Vec<String>) -> char {
    let later = &lines[lines.len() / 2..];
    let cells = |mark| later.iter().flat_map(move |line| line.split(mark)).map(str::trim);
    let is_number =
        |cell: &str| Quantity::of(cell).is_some_and(|quantity| is_one_number(quantity.number));
    let holds_within_numbers =
        |outer, inner| cells(outer).all(|cell| !cell.contains(inner) || is_number(cell));
    if holds_within_numbers(usual, rival) || !is_even(lines, rival) {
        return usual;
    }
    let numbers = |mark| cells(mark).filter(|cell| is_number(cell)).count();
    if numbers(rival) > numbers(usual)
        || !is_even(lines, usual)
        || usual == ',' && holds_within_numbers(rival, usual)
    {
        return rival;
    }
    if numbers(rival) == numbers(usual) {
        let [usual, rival] = [usual, rival].map(|mark| Separator::Byte(mark as u8));
        notes.push(doubt(usual, rival));
    }
    usual
}
