//! The question "S, or S with one more vertex?", described in constant space.

use std::cmp::Ordering;
use std::hint::select_unpredictable;
use std::ops::Range;

use crate::{Difference, NONE, Question, Side};

/// Compares the cut `S + rival` (side A) with `S + vertex` (side B).
///
/// `S` is a prefix of the vertices in which a pivot, a group and a list have changed sides, less `vertex`.
/// Those three are disjoint, unless the list is one of members that the group skips. [`covers`](Self::covers) says
/// whether they leave a vertex inside, so a judge needs no more than to go through the edges of `vertex` and `rival`.
#[derive(Clone, Debug)]
pub struct Probe<'a> {
    /// The vertex that side B adds.
    pub vertex: u32,
    /// The vertex that side A adds, which is outside `S`. Mostly [`NONE`].
    pub rival: u32,
    /// The vertices below this are in `S`, unless they have changed sides.
    pub prefix: u32,
    /// A vertex that has changed sides, or [`NONE`].
    pub pivot: u32,
    /// A bit set. Its members within `span` are the group.
    pub mask: &'a [u64],
    /// It lies wholly inside or outside the prefix.
    pub span: Range<u32>,
    /// The size of the group.
    pub count: u32,
    /// What `S` gains for each member of the group: 1 or -1.
    pub group_sign: i32,
    /// Ascending vertices that have changed sides.
    pub list: &'a [u32],
    /// 1, or -1 if the list undoes the group's move.
    pub list_sign: i32,
    /// The size of `S`, had the group not moved.
    size: u32,
    vertices: u32,
}

impl<'a> Probe<'a> {
    /// `S` is the vertices below `prefix`.
    #[inline]
    pub fn prefix(vertices: u32, vertex: u32, prefix: u32) -> Self {
        Self {
            vertex,
            rival: NONE,
            prefix,
            pivot: NONE,
            mask: &[],
            span: 0..0,
            count: 0,
            group_sign: 1,
            list: &[],
            list_sign: 1,
            size: prefix - u32::from(vertex < prefix),
            vertices,
        }
    }

    /// `S` is the bit set `mask`, which has so many `members`.
    #[inline]
    pub fn set(vertices: u32, vertex: u32, rival: u32, mask: &'a [u64], members: u32) -> Self {
        let mut probe = Self::prefix(vertices, vertex, 0).moving(mask, 0..vertices, members);
        probe.rival = rival;
        probe.grow(-i32::from(probe.in_group(vertex)));
        probe
    }

    /// Puts `pivot` in `S` or leaves it out.
    #[inline]
    pub fn placing(mut self, pivot: u32, inside: bool) -> Self {
        let moves = (pivot != NONE) & ((pivot < self.prefix) != inside);
        self.pivot = select_unpredictable(moves, pivot, self.pivot);
        self.grow(i32::from(moves) * self.sign(pivot));
        self
    }

    /// Moves the `count` members of `mask` within `span` to the other side.
    #[inline]
    pub fn moving(mut self, mask: &'a [u64], span: Range<u32>, count: u32) -> Self {
        self.mask = mask;
        self.group_sign = self.sign(span.start);
        self.narrowed(span, count)
    }

    /// Moves only a part of the group: its `count` members within `span`.
    #[inline]
    pub fn narrowed(mut self, span: Range<u32>, count: u32) -> Self {
        self.span = span;
        self.count = count;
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
        self.grow(self.list_sign * (list.len() as i32 - 2 * inside as i32));
        self
    }

    /// The answer for a vertex that has edges, if one of the two cuts is trivial.
    #[inline]
    pub fn known_answer(&self) -> Option<Ordering> {
        match self.members() {
            0 if self.rival == NONE => Some(Ordering::Less),
            size if size + 1 == self.vertices => Some(Ordering::Greater),
            _ => None,
        }
    }

    /// Whether `S` has some of the other vertices and lacks some. No answer is then known.
    #[inline]
    pub fn is_proper(&self) -> bool {
        self.members().wrapping_sub(1) < self.vertices.wrapping_sub(2)
    }

    /// The size of `S`.
    #[inline]
    pub fn members(&self) -> u32 {
        self.size.wrapping_add_signed(self.group_sign.wrapping_mul(self.count as i32))
    }

    /// What `S` gains when `vertex` changes sides.
    #[inline]
    pub fn sign(&self, vertex: u32) -> i32 {
        if vertex < self.prefix { -1 } else { 1 }
    }

    /// Whether the prefix, the pivot, the group and the list leave `vertex` inside.
    #[inline]
    pub fn covers(&self, vertex: u32) -> bool {
        let is_listed = self.list.binary_search(&vertex).is_ok();
        (vertex < self.prefix) ^ (vertex == self.pivot) ^ self.in_group(vertex) ^ is_listed
    }

    #[inline]
    fn grow(&mut self, change: i32) {
        self.size = self.size.wrapping_add_signed(change);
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

    /// The vertices on which a side differs from the prefix with the group moved.
    fn exceptions(&self, side: Side) -> impl Iterator<Item = u32> {
        let vertex = if self.covers(self.vertex) == (side == Side::B) { NONE } else { self.vertex };
        let rival = if side == Side::A { self.rival } else { NONE };
        self.list.iter().copied().chain([vertex, rival, self.pivot]).filter(|&it| it != NONE)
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

    #[inline]
    fn contains(&self, side: Side, vertex: u32) -> bool {
        match vertex {
            _ if vertex == self.vertex => side == Side::B,
            _ if vertex == self.rival => side == Side::A,
            _ => self.covers(vertex),
        }
    }

    #[inline]
    fn difference(&self, out: &mut Difference) {
        out.only_b.push(self.vertex);
        if self.rival != NONE {
            out.only_a.push(self.rival);
        }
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
            words[first] = self.word(first);
            words[last] = self.word(last);
        }
        for v in self.exceptions(side) {
            words[v as usize / 64] ^= 1 << (v % 64);
        }
    }

    #[inline]
    fn probe(&self) -> Option<Probe<'_>> {
        Some(self.clone())
    }
}
