//! Which separator a file has. Its first lines decide, and a later row that disagrees is an error.

use super::numbers::{is_grouped, is_one_number, looks_numeric};
use super::quantities::Quantity;
use super::{Splitter, Tabs};
use crate::choice::Choice;
use crate::text::Fault;
use crate::text::words::split_line;
use crate::{Separator, Text};

const LINES: usize = 200;
/// A line is judged by this many bytes.
const LINE_BYTES: usize = 1 << 16;
const MARKS: [char; 4] = ['\t', ';', ',', '|'];

/// The separator that Excel's `sep=;` line declares, and the text without that line.
pub(super) fn declared(text: &Text) -> (Option<Separator>, &str) {
    let (_, rest) = split_line(&text.body);
    let line = text.body[..text.body.len() - rest.len()].trim_matches(['"', ' ', '\n']);
    match line.strip_prefix("sep=").map(str::as_bytes) {
        Some(&[separator]) => (Some(Separator::Byte(separator)), rest),
        _ => (None, &text.body),
    }
}

/// Each mark that most lines have is a candidate. One falls if another gives even rows where it does not, or gives
/// more numbers.
pub(super) fn choose(body: &str, splitter: &Splitter, tabs: Tabs) -> Result<Separator, Fault> {
    let lines = first_lines(body, splitter);
    // The later half is clear of titles and headers.
    let later = &lines[lines.len() / 2..];
    // NetworkX writes the vertices of a grid as tuples.
    if lines.iter().all(|line| line.starts_with('(') && line.contains(") (")) {
        return Ok(Separator::Blanks);
    }
    if is_one_grouped_column(later, &lines) {
        return Ok(Separator::Byte(b'\t'));
    }
    let is_common = |&mark: &char| {
        2 * lines.iter().filter(|line| occurrences(line, mark) > 0).count() >= lines.len()
    };
    let mut marks = Vec::from_iter(MARKS.into_iter().filter(is_common));
    let all_numbers = |line: &&str| line.split_whitespace().all(looks_numeric);
    if marks.contains(&'\t')
        && tabs == Tabs::Loose
        && later.iter().all(all_numbers)
        && !has_empty_cells(body, splitter)
    {
        return Ok(Separator::Blanks);
    }
    let cells = |mark| later.iter().flat_map(move |line| line.split(mark)).map(str::trim);
    let is_number =
        |cell: &str| Quantity::of(cell).is_some_and(|quantity| is_one_number(quantity.number));
    let has_commas_in_numbers = |&mark: &char| {
        mark != ',' && cells(mark).all(|cell| !cell.contains(',') || is_number(cell))
    };
    let is_in_header =
        lines[0].contains(',') && !has_decimal_commas(lines[0]) && is_even(&lines, ',');
    if marks.iter().any(has_commas_in_numbers)
        || later.iter().all(|line| has_decimal_commas(line)) && !is_in_header
    {
        marks.retain(|&mark| mark != ',');
    }
    // No cell holds a tab.
    let fit = |mark| {
        (is_even(&lines, mark), cells(mark).filter(|cell| is_number(cell)).count(), mark == '\t')
    };
    let best = marks.iter().map(|&mark| fit(mark)).max();
    // A header that lacks the marks, and has as many words as each row, speaks for blanks.
    let is_of_words = !lines[0].contains(&marks[..])
        && words(lines[0]) > 1
        && lines.iter().all(|line| words(line) == words(lines[0]));
    let mut choice = Choice::of("the separator").or(
        marks.is_empty() || is_of_words,
        "blanks",
        "--separator blanks",
        Separator::Blanks,
    );
    for mark in marks {
        let separator = Separator::Byte(mark as u8);
        choice = choice.or(
            Some(fit(mark)) == best,
            separator,
            format!("--separator {separator}"),
            separator,
        );
    }
    choice.settle()
}

/// Their starts, without any dictionary.
fn first_lines<'t>(body: &'t str, splitter: &Splitter) -> Vec<&'t str> {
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
    lines
}

/// Whether all lines have equally many tabs, though only some start or end with one.
fn has_empty_cells(body: &str, splitter: &Splitter) -> bool {
    let is_content = |line: &&str| !line.trim().is_empty() && !splitter.is_comment(line.trim());
    let lines: Vec<&str> = body.lines().filter(is_content).take(LINES).collect();
    let tabs = |line: &str| line.matches('\t').count();
    let is_aligned = |line: &&str| {
        line.contains(' ') && line.split_whitespace().all(looks_numeric)
            || line.trim_end().contains("\t\t")
    };
    let open = lines.iter().filter(|line| line.starts_with('\t') || line.ends_with('\t')).count();
    (1..lines.len()).contains(&open)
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

/// How often `mark` stands outside quotes.
fn occurrences(line: &str, mark: char) -> usize {
    line.split('"').step_by(2).map(|part| part.matches(mark).count()).sum()
}

/// How many words a line has, where all between two quotes is one.
fn words(line: &str) -> usize {
    line.split('"').step_by(2).flat_map(str::split_whitespace).count()
        + line.matches('"').count() / 2
}

/// Whether every line below the titles has `mark` equally often.
fn is_even(lines: &[&str], mark: char) -> bool {
    let wanted = occurrences(lines[lines.len() - 1], mark);
    let mut table = lines.iter().skip_while(|line| !line.contains(MARKS));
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
