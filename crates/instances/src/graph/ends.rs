//! Which two columns of an edge list hold the ends, if the user does not say.

use std::cmp::Reverse;

use ahash::{AHashMap, AHashSet};

use crate::sheet::{Sheet, names};
use crate::text::words::is_digits;
use crate::text::{Fault, quote, quote_all, spelling};

/// The share of the second column's values that the first has too. Ends share vertices.
fn overlap(sheet: &Sheet<'_>, columns: [usize; 2]) -> f64 {
    let [first, second] = columns.map(|column| sheet.sampled(column).collect::<AHashSet<_>>());
    second.intersection(&first).count() as f64 / second.len().max(1) as f64
}

fn two_readings(sheet: &Sheet<'_>, pairs: [[usize; 2]; 2]) -> String {
    let [usual, other] =
        pairs.map(|pair| pair.map(|at| quote(&sheet.column_name(at))).join(" and "));
    format!("the ends could be columns {usual}, or {other}")
}

pub(super) fn infer(sheet: &mut Sheet<'_>, width: usize) -> Result<[usize; 2], Fault> {
    let header = sheet.header.clone().unwrap_or_default();
    let pairs = candidate_pairs(sheet, &header);
    let are_named = names::named_ends(&header).is_some();
    let paired = if are_named { None } else { best_pair(sheet, &pairs) };
    let ends = match paired {
        Some(ends) => ends,
        None if !are_named && width > 2 && names::start_with_one_end(&header) => {
            let both = quote_all(&header[..2]);
            return Err(Fault::new(format!("{both} are about one end; choose two with --ends")));
        }
        None => by_names_or_place(sheet, &header, &pairs, width)?,
    };
    let Some(&other) = pairs.iter().find(|&&pair| pair != ends) else { return Ok(ends) };
    if paired.is_some() {
        note_rival(sheet, [ends, other]);
    }
    if paired.is_some() || are_named {
        sheet.notes.extend(namesake(sheet, ends, other));
    }
    Ok(ends)
}

/// The columns with names such as `origin_city` and `dest_city` that could hold vertices. Those that tell
/// more places apart come first, as a city does before its state.
fn candidate_pairs(sheet: &Sheet<'_>, header: &[String]) -> Vec<[usize; 2]> {
    let is_fraction = |cell: &str| spelling::value(cell).is_some_and(|value| value.parts().1 < 0);
    let mut pairs = names::end_pairs(header);
    pairs.retain(|&[tail, _]| !sheet.sampled(tail).any(is_fraction) && !has_times(sheet, tail));
    pairs.sort_by_cached_key(|pair| Reverse(variety(sheet, *pair)));
    pairs
}

/// The one of `pairs` to take, unless the first two columns may well be the ends.
fn best_pair(sheet: &Sheet<'_>, pairs: &[[usize; 2]]) -> Option<[usize; 2]> {
    let has_first_columns = pairs.as_flattened().iter().any(|&column| column < 2);
    let is_likelier = |pair| overlap(sheet, pair) > 0.0 && overlap(sheet, [0, 1]) == 0.0;
    let first = pairs.iter().copied().find(|&pair| has_first_columns || is_likelier(pair))?;
    // The first rows may all be about one city of each state.
    let is_finer = |&other: &[usize; 2]| {
        namesake(sheet, first, other).is_some() && namesake(sheet, other, first).is_none()
    };
    Some(pairs.iter().copied().find(|&pair| pair != first).filter(is_finer).unwrap_or(first))
}

/// How many different names two columns have in the first rows.
fn variety(sheet: &Sheet<'_>, columns: [usize; 2]) -> usize {
    columns.iter().flat_map(|&column| sheet.sampled(column)).collect::<AHashSet<_>>().len()
}

fn note_rival(sheet: &mut Sheet<'_>, pairs: [[usize; 2]; 2]) {
    let doubt = two_readings(sheet, pairs);
    sheet.notes.push(format!("{doubt}; the first are taken unless you give --ends"));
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

/// A note on a name that the `other` pair shows to be that of two places, such as a city in two states.
fn namesake(sheet: &Sheet<'_>, ends: [usize; 2], other: [usize; 2]) -> Option<String> {
    if sheet.is_numeric(ends[0]) {
        return None;
    }
    let mut seen = AHashMap::new();
    let mut note = None;
    sheet.all_rows(|_, cells| {
        for (end, beside) in ends.into_iter().zip(other) {
            let (Some(name), Some(detail)) = (cells.get(end), cells.get(beside)) else { continue };
            if detail.is_empty() {
                continue;
            }
            let earlier = seen.entry(name.clone()).or_insert_with(|| detail.clone());
            if earlier != detail {
                let [name, earlier, detail] = [name, earlier, detail].map(|cell| quote(cell));
                note = Some(format!(
                    "{name} stands beside both {earlier} and {detail}, and is one vertex; \
                     if it is two, give --ends columns that tell them apart"
                ));
            }
        }
        note.is_none()
    });
    note
}

/// The columns with the usual names, or else the first two that are no ids. The `pairs` are rivals.
fn by_names_or_place(
    sheet: &mut Sheet<'_>,
    header: &[String],
    pairs: &[[usize; 2]],
    width: usize,
) -> Result<[usize; 2], Fault> {
    let (usual, rival, is_plausible) = match names::named_ends(header) {
        Some(named) => {
            let twins = names::twins(header).map(|first| [first, first + 1]);
            let others = twins.chain(pairs.iter().copied()).filter(|&pair| pair != named.columns);
            let mut rivals = others.filter(|&pair| named.is_vague && overlap(sheet, pair) > 0.0);
            (named.columns, rivals.next(), overlap(sheet, named.columns) > 0.0)
        }
        None => match first_column(sheet, width) {
            FirstColumn::Ends => ([0, 1], None, true),
            FirstColumn::PerhapsIds => ([0, 1], Some([1, 2]), true),
            FirstColumn::LikelyIds => ([0, 1], Some([1, 2]), false),
            FirstColumn::Ids => ([1, 2], None, true),
        },
    };
    // A header that is one name short may lack that of an index.
    let is_short =
        header.len() + 1 == width && sheet.has_distinct_integers(0) && sheet.sample.len() > 2;
    let (rival, is_plausible) = match rival {
        None if is_short && !header.is_empty() => {
            (Some(usual.map(|column| column + 1)), header.len() == 2)
        }
        None if usual == [0, 1] && names::named_ends(header).is_none() => {
            likelier_ends(sheet, header, pairs)
        }
        _ => (rival, is_plausible),
    };
    if let Some(rival) = rival {
        if !is_plausible {
            let doubt = two_readings(sheet, [usual, rival]);
            return Err(Fault::new(format!("{doubt}; choose with --ends")));
        }
        note_rival(sheet, [usual, rival]);
    } else if sheet.header.is_none() && width > 4 {
        let cause = format!(
            "{width} columns are too many for an edge list with no header; give --ends, or --format"
        );
        return Err(Fault::at(sheet.body, cause));
    }
    Ok(usual)
}

/// Two other columns that share vertices, if the first two share none. It also says whether the first
/// two stay plausible, as the sides of a bipartite graph.
fn likelier_ends(
    sheet: &Sheet<'_>,
    header: &[String],
    pairs: &[[usize; 2]],
) -> (Option<[usize; 2]>, bool) {
    if header.is_empty() || overlap(sheet, [0, 1]) > 0.0 {
        return (pairs.first().copied(), true);
    }
    let shares_vertices = |pair: &[usize; 2]| {
        pair.iter().all(|&column| {
            !names::is_weight(&header[column]) && sheet.sampled(column).all(|cell| !cell.is_empty())
        }) && overlap(sheet, *pair) >= 0.5
    };
    let later = 2..header.len().min(16);
    let neighbours = later.clone().map(|second| [second - 1, second]);
    // Each end may have details beside it, as in `city, state, other city, other state`.
    let apart = later.filter(|_| !sheet.is_numeric(0)).map(|second| [0, second]);
    let rival = neighbours.chain(apart).find(shares_vertices).or(pairs.first().copied());
    let is_telling = |[first, second]: [usize; 2]| match first {
        0 => overlap(sheet, [1, second + 1]) >= 0.5,
        1 => !sheet.is_numeric(1) || names::twins(header).any(|twin| twin == 1),
        _ => false,
    };
    let is_when = |column: usize| names::is_date(&header[column]) || has_times(sheet, column);
    let are_times = header.len() > 1 && is_when(0) && is_when(1);
    (rival, !are_times && !rival.is_some_and(is_telling))
}

enum FirstColumn {
    Ends,
    PerhapsIds,
    LikelyIds,
    Ids,
}

/// A column that counts the rows may still hold ends, as in a path or a list of parents.
fn first_column(sheet: &Sheet<'_>, width: usize) -> FirstColumn {
    let header = sheet.header.as_deref().unwrap_or_default();
    if width < 3 || sheet.splitter.has_dictionaries && width == 3 {
        return FirstColumn::Ends;
    }
    if header.first().is_some_and(String::is_empty) {
        return FirstColumn::Ids;
    }
    let is_distinct = sheet.sampled(0).collect::<AHashSet<_>>().len() == sheet.sample.len();
    let is_called_id = header.first().is_some_and(|name| names::is_row_id(name)) && is_distinct;
    let third_is_weight = header.get(2).is_some_and(|name| names::is_weight(name));
    if third_is_weight || !is_called_id && !sheet.counts_rows(0) {
        return FirstColumn::Ends;
    }
    let shared = overlap(sheet, [1, 2]);
    let are_words = !sheet.is_numeric(1) && !sheet.is_numeric(2) && overlap(sheet, [0, 1]) == 0.0;
    let are_whole = [1, 2].iter().all(|&column| sheet.sampled(column).all(is_digits));
    let has_loop = sheet.sampled(0).zip(sheet.sampled(1)).any(|(tail, head)| tail == head);
    let is_ring = overlap(sheet, [0, 1]) > shared.max(0.5) && !has_loop;
    let are_alike = are_words || are_whole && shared > 0.0;
    if names::twins(header).any(|first| first == 1) || is_called_id && are_words {
        FirstColumn::Ids
    } else if are_alike && (are_words || is_called_id || width > 3 && !is_ring) {
        FirstColumn::LikelyIds
    } else if !header.is_empty() || are_whole && (shared > 0.5 || are_alike && width > 3) {
        FirstColumn::PerhapsIds
    } else {
        FirstColumn::Ends
    }
}
