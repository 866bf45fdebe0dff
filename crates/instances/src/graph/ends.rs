//! Which two columns of an edge list hold the ends, if the user does not say.

use ahash::{AHashMap, AHashSet};

use crate::choice::{Choice, flag};
use crate::sheet::{Sheet, names};
use crate::text::words::is_digits;
use crate::text::{Fault, quote, quote_all, spelling};

type Pair = [usize; 2];

/// Columns with the usual names are declared. Otherwise the first two are a candidate, and so is any pair whose names
/// or cells speak for it. For a caller to whom the graph `is_undirected`, the order of the two does not matter.
pub(super) fn choose(sheet: &Sheet<'_>, width: usize, is_undirected: bool) -> Result<Pair, Fault> {
    let header = sheet.header.as_deref().unwrap_or_default();
    let is_arrow = |cell: &str| !cell.is_empty() && cell.chars().all(|c| "<->=–—→↔".contains(c));
    if header.is_empty() && width > 2 && sheet.sampled(1).all(is_arrow) {
        let sign = quote(sheet.sample[0].cell(1));
        let cause = format!("{sign} seems to be no vertex; if it joins two, give --ends 1,3");
        return Err(Fault::ambiguous(cause));
    }
    let mut candidates = match names::named_ends(header) {
        Some(named) => with_rivals(sheet, header, named, is_undirected),
        None if header.is_empty() && width > 4 => {
            let cause = format!(
                "{width} columns are too many for an edge list with no header, unless you give --ends"
            );
            return Err(Fault::at(sheet.body, cause));
        }
        None => by_longer_names(sheet, header).unwrap_or_else(|| by_place(sheet, header, width)),
    };
    if candidates == [[0, 1]] && width > 2 && names::start_with_one_end(header) {
        return Err(Fault::ambiguous(format!(
            "{} are about one end; choose two with --ends",
            quote_all(&header[..2])
        )));
    }
    // A header that is one name short may lack that of an index.
    if header.len() > 2
        && header.len() + 1 == width
        && sheet.sample.len() > 2
        && sheet.has_distinct_integers(0)
    {
        candidates.push(candidates[0].map(|column| column + 1));
    }
    let choice = candidates.into_iter().fold(Choice::of("the ends"), |choice, pair| {
        let [tail, head] = pair.map(|column| sheet.column_name(column));
        choice.or(
            true,
            format!("columns {} and {}", quote(&tail), quote(&head)),
            flag("--ends", &format!("{tail},{head}")),
            pair,
        )
    });
    choice.settle_by(|&a, &b| are_one_graph(sheet, a, b))
}

/// `start` and `end` may be times, and `head` is where a fact starts but where an arc ends.
fn with_rivals(
    sheet: &Sheet<'_>,
    header: &[String],
    named: Pair,
    is_undirected: bool,
) -> Vec<Pair> {
    let [tail, head] = named;
    let mut candidates = vec![named];
    if names::is_vague_end(&header[tail]) {
        let others =
            names::twins(header).map(|first| [first, first + 1]).chain(names::end_pairs(header));
        candidates.extend(others.filter(|&pair| pair != named && overlap(sheet, pair) > 0.0));
    }
    if names::key(&header[head]).starts_with("head") && head < tail && !is_undirected {
        candidates.push([head, tail]);
    }
    candidates
}

/// Those with names such as `origin_city` and `dest_city`, and the first two if they share vertices.
fn by_longer_names(sheet: &Sheet<'_>, header: &[String]) -> Option<Vec<Pair>> {
    let is_fraction = |cell: &str| spelling::value(cell).is_some_and(|value| value.parts().1 < 0);
    let mut pairs = names::end_pairs(header);
    pairs.retain(|&[tail, _]| !sheet.sampled(tail).any(is_fraction) && !has_times(sheet, tail));
    if pairs.as_flattened().iter().all(|&column| column >= 2) && overlap(sheet, [0, 1]) > 0.0 {
        pairs.retain(|&pair| overlap(sheet, pair) > 0.0);
        pairs.splice(..0, (!pairs.is_empty()).then_some([0, 1]));
    }
    (!pairs.is_empty()).then_some(pairs)
}

/// The first two columns, or the next two if the first holds ids, or any that share vertices where those do not.
fn by_place(sheet: &Sheet<'_>, header: &[String], width: usize) -> Vec<Pair> {
    let is_weight = |column: usize| header.get(column).is_some_and(|name| names::is_weight(name));
    if width < 3 || sheet.splitter.has_dictionaries && width == 3 {
        return vec![[0, 1]];
    }
    let is_distinct = sheet.sampled(0).collect::<AHashSet<_>>().len() == sheet.sample.len();
    let is_called_id = header.first().is_some_and(|name| names::is_row_id(name)) && is_distinct;
    let may_be_ids = !is_weight(2) && (is_called_id || sheet.counts_rows(0));
    let [own, next] = [[0, 1], [1, 2]].map(|pair| overlap(sheet, pair));
    let are_words = |pair: Pair| pair.iter().all(|&column| !sheet.is_numeric(column));
    let are_twins = names::twins(header).any(|first| first == 1);
    if header.first().is_some_and(String::is_empty)
        || may_be_ids && (are_twins || is_called_id && own == 0.0 && are_words([1, 2]))
    {
        return vec![[1, 2]];
    }
    // A column that counts the rows may still hold ends, as in a path or a list of parents.
    let are_whole = [1, 2].iter().all(|&column| sheet.sampled(column).all(is_digits));
    let has_loop = |[u, v]: Pair| sheet.sample.iter().any(|row| row.cell(u) == row.cell(v));
    let fit_better = own == 0.0 && next >= 0.5 || has_loop([0, 1]) && !has_loop([1, 2]);
    let is_more_than_chance =
        is_called_id || width > 3 || !header.is_empty() && next > own || fit_better;
    let follow_ids =
        are_words([1, 2]) && own == 0.0 || are_whole && next > 0.0 && is_more_than_chance;
    let mut candidates = vec![[0, 1]];
    candidates.extend((may_be_ids && follow_ids).then_some([1, 2]));
    if own == 0.0 {
        // Each end may have details beside it, as in `city, state, other city, other state`.
        let pairs =
            (2..header.len().min(16)).flat_map(|second| [[second - 1, second], [0, second]]);
        let is_filled = |column: usize| {
            !is_weight(column) && sheet.sampled(column).all(|cell| !cell.is_empty())
        };
        let is_possible =
            |&pair: &Pair| (pair == [1, 2] || are_words(pair)) && pair.into_iter().all(is_filled);
        candidates.extend(pairs.filter(is_possible).filter(|&pair| overlap(sheet, pair) >= 0.5));
    }
    candidates
}

/// The share of the second column's values that the first has too. Ends share vertices.
fn overlap(sheet: &Sheet<'_>, columns: Pair) -> f64 {
    let [first, second] = columns.map(|column| sheet.sampled(column).collect::<AHashSet<_>>());
    second.intersection(&first).count() as f64 / second.len().max(1) as f64
}

/// Whether a column holds times of day, as `2021-05-31T23:57` and `8:10` are.
fn has_times(sheet: &Sheet<'_>, column: usize) -> bool {
    let is_time = |cell: &str| {
        let digits = |part: &str| part.get(..2).is_some_and(is_digits);
        cell.starts_with(|c: char| c.is_ascii_digit())
            && cell.split_once(':').is_some_and(|(_, minutes)| digits(minutes))
    };
    sheet.sampled(column).all(is_time)
}

/// Whether two pairs with no column in common name the same vertices, as ids and names do.
fn are_one_graph(sheet: &Sheet<'_>, a: Pair, b: Pair) -> bool {
    let mut vertices = [AHashMap::new(), AHashMap::new()];
    let mut vertex = |side: usize, name: Option<String>| {
        let next = vertices[side].len();
        *vertices[side].entry(name).or_insert(next)
    };
    a == b
        || !a.iter().any(|column| b.contains(column))
            && sheet.all_rows(|_, cells| {
                let name = |column: usize| cells.get(column).map(|cell| cell.to_string());
                (0..2).all(|end| vertex(0, name(a[end])) == vertex(1, name(b[end])))
            })
}
