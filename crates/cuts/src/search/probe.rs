//! The question "S or S + u?", described in constant space.

use std::cmp::Ordering;
use std::ops::Range;

use cmpopt_kernels::Backend;
use cmpopt_kernels::graph::count_below;
use cmpopt_oracle::{Difference, Question, Side};

use super::{Group, NONE, RankSet};

/// Compares the cut `S` (side A) with `S + vertex` (side B).
///
/// `S` is a prefix of the vertices, without `vertex`, in which a pivot, a group and a list have
/// changed sides. Those three are disjoint and avoid `vertex`, unless the list is one of members that
/// the group skips.
#[derive(Clone, Debug)]
pub(crate) struct Probe<'a> {
    vertices: u32,
    vertex: u32,
    prefix: u32,
    pivot: u32,
    mask: &'a [u64],
    span: Range<u32>,
    list: &'a [u32],
    /// 1, or -1 if the list undoes the group's move.
    list_sign: i8,
    /// The size of `S`.
    size: u32,
}

impl<'a> Probe<'a> {
    /// `S` is the vertices below `prefix`.
    #[inline]
    pub fn prefix(vertices: u32, vertex: u32, prefix: u32) -> Self {
        let size = prefix - u32::from(vertex < prefix);
        Self {
            vertices,
            vertex,
            prefix,
            pivot: NONE,
            mask: &[],
            span: 0..0,
            list: &[],
            list_sign: 1,
            size,
        }
    }

    /// Puts `pivot` in `S` or leaves it out.
    #[inline]
    pub fn placing(mut self, pivot: u32, inside: bool) -> Self {
        if pivot != NONE && (pivot < self.prefix) != inside {
            self.pivot = pivot;
            self.flip(pivot, 1);
        }
        self
    }

    /// Moves a group, which lies wholly inside or outside the prefix, to the other side.
    #[inline]
    pub fn moving(mut self, set: &'a RankSet, group: &Group) -> Self {
        self.mask = set.words();
        self.span = group.span.clone();
        self.flip(group.span.start, group.len());
        self
    }

    /// Makes the list that is given to [`flipping`](Self::flipping) one of members of the group, which
    /// then stay where they were.
    #[inline]
    pub fn skipping(self) -> Self {
        Self { list_sign: -1, ..self }
    }

    /// Moves each vertex of the ascending `list` to the other side.
    #[inline]
    pub fn flipping(mut self, list: &'a [u32]) -> Self {
        self.list = list;
        let inside = list.partition_point(|&vertex| vertex < self.prefix);
        let gain = list.len() as i32 - 2 * inside as i32;
        self.size = self.size.wrapping_add_signed(gain * i32::from(self.list_sign));
        self
    }

    /// The answer for a vertex that has edges, if one of the two cuts is trivial.
    #[inline]
    pub fn known_answer(&self) -> Option<Ordering> {
        match self.size {
            0 => Some(Ordering::Less),
            size if size + 1 == self.vertices => Some(Ordering::Greater),
            _ => None,
        }
    }

    #[inline]
    fn flip(&mut self, at: u32, count: u32) {
        // It is off by the skipped members until their list has come.
        self.size =
            if at < self.prefix { self.size.wrapping_sub(count) } else { self.size + count };
    }

    #[inline]
    fn in_group(&self, vertex: u32) -> bool {
        self.span.contains(&vertex) && self.mask[vertex as usize / 64] >> (vertex % 64) & 1 == 1
    }

    /// Word `index` of the prefix with the group moved.
    #[inline]
    fn word(&self, index: usize) -> u64 {
        let below = |end: u32| match (end as usize).saturating_sub(64 * index) {
            64.. => u64::MAX,
            bits => (1 << bits) - 1,
        };
        let span = below(self.span.end) & !below(self.span.start);
        below(self.prefix) ^ if span == 0 { 0 } else { self.mask[index] & span }
    }

    /// The vertices outside the group on which a side differs from the prefix.
    fn exceptions(&self, side: Side) -> impl Iterator<Item = u32> {
        let moved = ((self.vertex < self.prefix) != (side == Side::B)).then_some(self.vertex);
        self.list.iter().copied().chain(moved).chain((self.pivot != NONE).then_some(self.pivot))
    }
}

impl Question for Probe<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        let start = out.len();
        let end = self.prefix.max(self.span.end);
        for index in 0..end.div_ceil(64) {
            let mut word = self.word(index as usize);
            if word == u64::MAX {
                out.extend(index * 64..index * 64 + 64);
                continue;
            }
            while word != 0 {
                out.push(index * 64 + word.trailing_zeros());
                word &= word - 1;
            }
        }
        for vertex in self.exceptions(side) {
            match out[start..].binary_search(&vertex) {
                Ok(at) => drop(out.remove(start + at)),
                Err(at) => out.insert(start + at, vertex),
            }
        }
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        if vertex == self.vertex {
            return side == Side::B;
        }
        let is_listed = self.list.binary_search(&vertex).is_ok();
        (vertex < self.prefix) ^ (vertex == self.pivot) ^ self.in_group(vertex) ^ is_listed
    }

    #[inline]
    fn difference(&self, out: &mut Difference) {
        out.only_b.push(self.vertex);
    }

    fn swapped(&self) -> Option<[Option<u32>; 2]> {
        Some([None, Some(self.vertex)])
    }

    fn count_members(&self, side: Side, row: &[u32]) -> usize {
        let moved =
            if (self.vertex < self.prefix) != (side == Side::B) { self.vertex } else { NONE };
        let Range { start, end } = self.span;
        let past = |vertex: u32| vertex.saturating_add(1);
        let marks = [self.prefix, start, end, self.pivot, past(self.pivot), moved, past(moved)];
        let [in_prefix, first, last, to_pivot, past_pivot, to_moved, past_moved] =
            count_below(Backend::best(), row, marks).map(|count| count as i32);
        let sign = |vertex: u32| if vertex < self.prefix { -1 } else { 1 };
        let is_grouped = |&v: &u32| (self.mask[v as usize / 64] >> (v % 64)) as i32 & 1;
        let grouped: i32 = row[first as usize..last as usize].iter().map(is_grouped).sum();
        let mut count = in_prefix + sign(start) * grouped;
        count += sign(self.pivot) * (past_pivot - to_pivot);
        count += sign(moved) * (past_moved - to_moved);
        if !self.list.is_empty() {
            let (few, many) =
                if self.list.len() < row.len() { (self.list, row) } else { (row, self.list) };
            let shared = few.iter().filter(|vertex| many.binary_search(vertex).is_ok());
            count += i32::from(self.list_sign) * shared.map(|&vertex| sign(vertex)).sum::<i32>();
        }
        count as usize
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        let whole = self.prefix as usize / 64;
        words[..whole].fill(u64::MAX);
        words[whole..].fill(0);
        if whole < words.len() {
            words[whole] = self.word(whole);
        }
        if !self.span.is_empty() {
            let first = self.span.start as usize / 64;
            let last = (self.span.end as usize - 1) / 64;
            for (word, mask) in words.iter_mut().zip(self.mask).take(last).skip(first) {
                *word ^= mask;
            }
            (words[first], words[last]) = (self.word(first), self.word(last));
        }
        for v in self.exceptions(side) {
            words[v as usize / 64] ^= 1 << (v % 64);
        }
    }
}
