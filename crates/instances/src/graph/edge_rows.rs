//! The rows of an edge list, parsed on all cores.

use std::borrow::Cow;

use super::columns::{Columns, Weight, is_two_way};
use super::dictionary;
use super::listing::Listing;
use super::names::{NameTable, plain_number};
use crate::sheet::{Cells, Numbers, Sheet};
use crate::text::words::{plain_line, plain_line_with_decimals};
use crate::text::{Fault, chunks, plural, quote};
use crate::{Decimal, InputError};

/// An end with this bit set is a position among a chunk's words. Any other is a plain integer.
const WORD: u32 = 1 << 31;
/// Rows of more cells never take the fast path.
const PLAIN_WIDTH: usize = 16;

/// Some rows, or all of them.
#[derive(Default)]
pub(super) struct Rows {
    pub listing: Listing,
    /// The positions of the edges that the file calls undirected.
    pub two_way: Vec<usize>,
    /// The first weight that is missing, where only some problems mind.
    pub gap: Option<Fault>,
}

pub(super) struct Parser<'s, 't> {
    pub sheet: &'s Sheet<'t>,
    pub columns: &'s Columns,
    pub numbers: Numbers,
}

impl<'t> Parser<'_, 't> {
    /// Every row, with its ends numbered in order of first appearance.
    pub fn read(&self) -> Result<(Rows, NameTable<'t>), Fault> {
        let body = self.sheet.body;
        let chunks = chunks::split(body);
        match self.read_chunks(&chunks) {
            // A chunk may have ended inside quotes.
            Err(_) if chunks.len() > 1 && self.sheet.splitter.may_span_lines(body) => {
                self.read_chunks(&[body])
            }
            outcome => outcome,
        }
    }

    fn read_chunks(&self, chunks: &[&'t str]) -> Result<(Rows, NameTable<'t>), Fault> {
        let listing = Listing::for_lines(self.sheet.body, self.columns.weight.column().is_some())?;
        let mut all = Rows { listing, ..Rows::default() };
        let mut names = NameTable::new(self.sheet.body);
        let absorb = |(mut rows, mut words): (Rows, Vec<Cow<'t, str>>)| {
            let ends = rows.listing.edges.as_flattened_mut();
            let known = names.look_ahead(ends);
            for (end, known) in ends.iter_mut().zip(known) {
                *end = match end.checked_sub(WORD) {
                    _ if known > 0 => known - 1,
                    None => names.of_number(*end),
                    Some(at) => names.of_word(std::mem::take(&mut words[at as usize])),
                };
            }
            names.check_limit()?;
            let before = all.listing.edges.len();
            all.two_way.extend(rows.two_way.iter().map(|at| before + at));
            all.gap = all.gap.take().or(rows.gap);
            all.listing.append(&rows.listing)
        };
        chunks::stream(chunks, |chunk| self.parse(chunk), absorb)?;
        Ok((all, names))
    }

    /// The rows of one chunk, and the words among their ends.
    fn parse(&self, chunk: &'t str) -> Result<(Rows, Vec<Cow<'t, str>>), Fault> {
        let listing = Listing::for_lines(chunk, self.columns.weight.column().is_some())?;
        let mut rows = Rows { listing, ..Rows::default() };
        let mut words = Vec::new();
        let mut records = self.sheet.splitter.records(chunk);
        let mut cells = Cells::new();
        loop {
            records.rest = self.take_plain_lines(records.rest, &mut rows.listing);
            let Some(raw) = records.next(&mut cells)? else { return Ok((rows, words)) };
            self.check_width(raw, &cells)?;
            let weight = self.weight(raw, &cells, &mut rows.gap)?;
            if let Some(column) = self.columns.direction {
                let cell = cells.get(column).map_or("", |cell| cell);
                let unknown = || {
                    Fault::at(raw, format!("{} is neither Directed nor Undirected", quote(cell)))
                };
                if is_two_way(cell).ok_or_else(unknown)? {
                    rows.two_way.push(rows.listing.edges.len());
                }
            }
            let ends = self.columns.ends.map(|column| {
                plain_number(&cells[column]).unwrap_or_else(|| {
                    words.push(std::mem::take(&mut cells[column]));
                    WORD | (words.len() - 1) as u32
                })
            });
            rows.listing.push(ends, weight);
        }
    }

    /// Reads lines of plain integers for as long as they come, and returns the rest of `text`.
    fn take_plain_lines(&self, text: &'t str, listing: &mut Listing) -> &'t str {
        let Columns { ends: [tail, head], ref weight, direction, width } = *self.columns;
        if width > PLAIN_WIDTH || direction.is_some() || self.sheet.splitter.has_dictionaries {
            return text;
        }
        let gaps = self.sheet.splitter.gaps();
        let weight = weight.column();
        let mut cells = [0; PLAIN_WIDTH];
        let mut at = 0;
        // The commonest file has a loop of its own, in which the compiler knows the width.
        let mut pair = [0; 2];
        while (width, tail) == (2, 0)
            && let Some(next) = plain_line(text.as_bytes(), at, gaps, &mut pair)
        {
            listing.edges.push(pair);
            at = next;
        }
        let has_point = self.numbers.mark() == Some(crate::DecimalMark::Point) && gaps[0] != b'.';
        while has_point
            && weight == Some(width - 1)
            && let Some((weight, next)) =
                plain_line_with_decimals(text.as_bytes(), at, gaps, &mut cells[..width])
        {
            listing.push([cells[tail], cells[head]], Some(weight));
            at = next;
        }
        while let Some(next) = plain_line(text.as_bytes(), at, gaps, &mut cells[..width]) {
            let weight = weight.map(|column| Decimal::whole(cells[column]));
            listing.push([cells[tail], cells[head]], weight);
            at = next;
        }
        &text[at..]
    }

    fn check_width(&self, raw: &str, cells: &Cells<'_>) -> Result<(), Fault> {
        let Columns { ends, ref weight, width, .. } = *self.columns;
        // Under a header, unused cells at the end of a row may be empty.
        let last_needed = match weight {
            _ if self.sheet.header.is_none() => width - 1,
            Weight::Column(column) => ends[0].max(ends[1]).max(*column),
            _ => ends[0].max(ends[1]),
        };
        // The splitter drops empty cells at the end of a row.
        if let (Weight::Column(column), Some(_)) = (weight, &self.sheet.header)
            && (ends[0].max(ends[1]) + 1..=*column).contains(&cells.len())
        {
            return Err(Fault::at(
                raw,
                format!("this edge has no {}", quote(&self.sheet.column_name(*column))),
            ));
        }
        if !(last_needed + 1..=width).contains(&cells.len()) {
            let shown = quote(&cells[..cells.len().min(48)].join(" "));
            let found = plural(cells.len(), "cell");
            return Err(Fault::at(
                raw,
                format!("{shown} has {found} where other rows have {width}"),
            ));
        }
        if ends.iter().any(|&column| cells[column].is_empty()) {
            return Err(Fault::at(raw, "an end of the edge is empty"));
        }
        Ok(())
    }

    fn weight(
        &self,
        raw: &str,
        cells: &Cells<'_>,
        gap: &mut Option<Fault>,
    ) -> Result<Option<Decimal>, Fault> {
        let cell = |column: usize| cells.get(column).map_or("", |cell| cell);
        let read = match &self.columns.weight {
            Weight::None | Weight::Doubt(_) => return Ok(None),
            Weight::Column(column) => {
                return self
                    .numbers
                    .parse(cell(*column))
                    .map(Some)
                    .map_err(|why| Fault::at(raw, why));
            }
            _ if gap.is_some() => return Ok(None),
            Weight::Guessed(column) => self.numbers.parse(cell(*column)),
            Weight::Attribute(column, key) => {
                match dictionary::entries(cell(*column)).find(|(own, _)| own == key) {
                    Some((_, value)) => value.parse().map_err(|error: InputError| error.cause),
                    None => Err(format!("this edge has no {}", quote(key))),
                }
            }
        };
        Ok(read.map_err(|why| *gap = Some(Fault::at(raw, why))).ok())
    }
}
