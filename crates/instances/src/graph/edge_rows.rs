//! The rows of an edge list, parsed on all cores.

use std::borrow::Cow;

use super::columns::{Columns, Weight};
use super::dictionary;
use super::listing::Listing;
use super::names::{NameTable, plain_number};
use super::way_columns::WayColumns;
use super::ways::{Way, Ways};
use crate::Decimal;
use crate::sheet::{Cells, Sheet, Style, names};
use crate::text::words::{plain_line, plain_line_with_decimals};
use crate::text::{Fault, chunks, plural, quote};

/// An end with this bit set is a position among a chunk's words. Any other is a plain integer.
const WORD: u32 = 1 << 31;
/// Rows of more cells never take the fast path.
const PLAIN_WIDTH: usize = 16;

/// Some rows, or all of them.
#[derive(Default)]
pub(super) struct Rows {
    pub listing: Listing,
    /// Empty unless some column tells of them.
    pub ways: Ways,
    /// The first weight that is missing, where only some problems mind.
    pub gap: Option<Fault>,
}

pub(super) struct Parser<'s, 't> {
    pub sheet: &'s Sheet<'t>,
    pub columns: &'s Columns,
    /// Whether the caller takes every edge both ways.
    pub is_undirected: bool,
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
            all.ways.append(&rows.ways);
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
            self.check_shape(raw, &cells)?;
            let way = self.way(&cells).map_err(|why| Fault::at(raw, why))?;
            rows.ways.each.extend(way);
            // The price of a way that is shut may be anything.
            let is_used = |shut| {
                self.columns.back_weight.is_none()
                    || !matches!(way, Some(Way::Closed)) && way != Some(shut)
            };
            let weight = match is_used(Way::Backward) {
                true => self.weight(raw, &cells, &mut rows.gap)?,
                false => Some(Decimal::default()),
            };
            if let Some(column) = self.columns.back_weight.filter(|_| way.is_some()) {
                let back = self.columns.style.weight(cell(&cells, column), self.columns.numbers);
                let back = if is_used(Way::Forward) { back } else { Ok(Decimal::default()) };
                rows.ways.back_weights.push(back.map_err(|why| Fault::at(raw, why))?);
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
        let Columns { ends: [tail, head], ref weight, ref style, ways, width, .. } = *self.columns;
        let is_plain = ways.columns().is_empty() && *style == Style::Plain;
        if width > PLAIN_WIDTH || !is_plain || self.sheet.splitter.has_dictionaries {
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
        let has_point =
            self.columns.numbers.mark() == Some(crate::DecimalMark::Point) && gaps[0] != b'.';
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

    fn check_shape(&self, raw: &str, cells: &Cells<'_>) -> Result<(), Fault> {
        let Columns { ends, width, .. } = *self.columns;
        // The splitter drops empty cells at the end of a row. Under a header they may be left off too.
        let is_long_enough = cells.len() == width
            || self.sheet.header.is_some() && cells.len() > ends[0].max(ends[1])
            || self.sheet.full_width(raw, cells.len()) >= width;
        // With no header, the first rows may all have left a last column empty.
        let is_short_enough = cells.len() <= width
            || self.sheet.header.is_none()
                && width > 2
                && self
                    .sheet
                    .sample
                    .iter()
                    .all(|row| self.sheet.full_width(row.raw, row.cells.len()) >= cells.len());
        if !is_long_enough || !is_short_enough {
            let shown = quote(&cells[..cells.len().min(48)].join(" "));
            let found = plural(cells.len(), "cell");
            return Err(Fault::at(
                raw,
                format!("{shown} has {found} where other rows have {width}"),
            ));
        }
        if ends.iter().any(|&column| cell(cells, column).is_empty()) {
            return Err(Fault::at(raw, "an end of the edge is empty"));
        }
        let is_repeated =
            |header: &Vec<String>| cells == header && names::named_ends(header).is_some();
        if self.sheet.header.as_ref().is_some_and(is_repeated) {
            return Err(Fault::at(raw, "the header is repeated here, as when files are joined"));
        }
        Ok(())
    }

    fn way(&self, cells: &Cells<'_>) -> Result<Option<Way>, String> {
        let cost = |column| match cell(cells, column) {
            gap if names::is_missing(gap) => Ok(-Decimal::whole(1)),
            cost => Style::Plain.weight(cost, self.columns.numbers),
        };
        Ok(Some(match self.columns.ways {
            WayColumns::None => return Ok(None),
            WayColumns::Marks(column, marks) => marks.parse(cell(cells, column))?,
            WayColumns::Costs([there, back]) => {
                let costs = [cost(there)?, cost(back)?];
                match Way::of_costs(costs) {
                    Way::Both if self.is_undirected && costs[0] == costs[1] => Way::Forward,
                    way => way,
                }
            }
        }))
    }

    /// A weight that is missing, or that a guessed column lacks, leaves a `gap`.
    fn weight(
        &self,
        raw: &str,
        cells: &Cells<'_>,
        gap: &mut Option<Fault>,
    ) -> Result<Option<Decimal>, Fault> {
        let parse = |cell| self.columns.style.weight(cell, self.columns.numbers);
        let lacking = |name: &str| Err(format!("this edge has no {}", quote(name)));
        let read = match &self.columns.weight {
            Weight::None | Weight::Doubt(_) | Weight::Unfit(_) => return Ok(None),
            Weight::Column(column) if !cell(cells, *column).is_empty() => {
                return parse(cell(cells, *column)).map(Some).map_err(|why| Fault::at(raw, why));
            }
            _ if gap.is_some() => return Ok(None),
            Weight::Column(_) if self.sheet.header.is_none() => {
                Err("this edge has no weight".into())
            }
            Weight::Column(column) => lacking(&self.sheet.column_name(*column)),
            Weight::Guessed(column) => parse(cell(cells, *column)),
            Weight::Attribute(column, key) => {
                dictionary::get(cell(cells, *column), key).map_or_else(|| lacking(key), parse)
            }
        };
        Ok(read.map_err(|why| *gap = Some(Fault::at(raw, why))).ok())
    }
}

fn cell<'c>(cells: &'c Cells<'_>, column: usize) -> &'c str {
    cells.get(column).map_or("", |cell| cell)
}
