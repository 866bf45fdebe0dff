//! Items whose weights the ties fix, up to one unknown unit.

use std::collections::BTreeMap;

use bitvec::prelude::*;
use cmpopt_core::Element;
use cmpopt_kernels::rug::Integer;
use cmpopt_kernels::smith::IntMatrix;

use super::Item;

/// With more free directions than this among the seen items, no line is sought.
const MAX_DIRECTIONS: usize = 8;
/// Entries up to this many bits add up in `i64`.
const MAX_BITS: usize = 40;
/// How many items are tried as a line's origin.
const ORIGINS: usize = 3;

/// Over three quarters of the seen items, if their vector costs lie on one line. The unit may be negative. If
/// all sets have `one_size`, a common shift does not matter, and the line need not pass through zero.
pub(super) fn values(vectors: &IntMatrix, is_seen: &BitSlice, one_size: bool) -> Option<Vec<Item>> {
    let directions = vectors.rows().checked_sub(is_seen.count_zeros())?;
    if directions > MAX_DIRECTIONS || vectors.max_bits() > MAX_BITS {
        return None;
    }
    let seen = Vec::from_iter(is_seen.iter_ones());
    let mut points = vec![vec![0; directions]; seen.len()];
    let is_of_seen = |&row: &usize| vectors.word_entries(row).any(|(column, _)| is_seen[column]);
    for (direction, row) in (0..vectors.rows()).filter(is_of_seen).enumerate() {
        for (column, entry) in vectors.word_entries(row) {
            *points[seen.binary_search(&column).ok()?].get_mut(direction)? = entry?;
        }
    }
    let zero = [vec![0; directions]];
    let origins = if one_size { &points[..] } else { &zero[..] };
    origins.iter().take(ORIGINS).find_map(|origin| {
        let line = fullest_line(&seen, &points, origin)?;
        (4 * line.len() > 3 * seen.len()).then_some(line)
    })
}

/// The most items that lie on one line through `origin`, at their positions along it.
fn fullest_line(items: &[usize], points: &[Vec<i64>], origin: &[i64]) -> Option<Vec<Item>> {
    let mut at_origin = Vec::new();
    let mut lines = BTreeMap::<Vec<i64>, Vec<Item>>::new();
    for (&item, point) in items.iter().zip(points) {
        let offset = Vec::from_iter(point.iter().zip(origin).map(|(a, b)| a - b));
        let Some(leading) = offset.iter().find(|&&entry| entry != 0) else {
            at_origin.push((item as Element, 0));
            continue;
        };
        let position = leading.signum() * gcd(offset.iter().copied());
        let direction = offset.iter().map(|entry| entry / position).collect();
        lines.entry(direction).or_default().push((item as Element, position));
    }
    let mut line = lines.into_values().max_by_key(Vec::len)?;
    let unit = gcd(line.iter().map(|item| item.1));
    for item in line.iter_mut() {
        item.1 /= unit;
    }
    line.extend(at_origin);
    Some(line)
}

fn gcd(numbers: impl Iterator<Item = i64>) -> i64 {
    numbers.fold(Integer::new(), |gcd, number| gcd.gcd(&number.into())).to_i64_wrapping()
}
