//! Sets of vertices, aligned for vector loads.

use bitvec::prelude::*;
use bytemuck::{Pod, Zeroable};

// Blocks are viewed as words of 64 bits and as a bit slice over `usize`, and the two must agree.
const _: () = assert!(cfg!(target_endian = "little") || usize::BITS == 64);

/// One cache line of bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(64))]
pub(super) struct Block(pub [u64; 8]);

// SAFETY: zeros are valid words.
unsafe impl Zeroable for Block {}
// SAFETY: any bits are valid words, and eight of them fill the alignment, so there is no padding.
unsafe impl Pod for Block {}

impl Block {
    pub const BITS: usize = 512;
}

/// A set of vertices, one bit each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VertexSet {
    blocks: Vec<Block>,
    universe: usize,
}

impl VertexSet {
    /// The empty set, in a graph of `vertices` vertices.
    pub fn new(vertices: usize) -> Self {
        Self { blocks: vec![Block::zeroed(); vertices.div_ceil(Block::BITS)], universe: vertices }
    }

    /// The set of `members`. Panics if one is out of range.
    pub fn from_members(vertices: usize, members: impl IntoIterator<Item = u32>) -> Self {
        let mut set = Self::new(vertices);
        let bits = set.bits_mut();
        for vertex in members {
            assert!((vertex as usize) < vertices, "vertex {vertex} is out of range");
            bits.set(vertex as usize, true);
        }
        set
    }

    /// The set that has vertex `v` if bit `v` is set, in a graph of one vertex for each bit.
    pub fn from_bits<T: BitStore>(bits: &BitSlice<T>) -> Self {
        let mut set = Self::new(bits.len());
        set.edit(|words| {
            for (word, chunk) in words.iter_mut().zip(bits.chunks(64)) {
                *word = chunk.load_le();
            }
        });
        set
    }

    /// One bit for each vertex.
    #[inline]
    pub fn bits(&self) -> &BitSlice {
        &bytemuck::cast_slice::<_, usize>(&self.blocks).view_bits()[..self.universe]
    }

    #[inline]
    fn bits_mut(&mut self) -> &mut BitSlice {
        &mut bytemuck::cast_slice_mut::<_, usize>(&mut self.blocks).view_bits_mut()[..self.universe]
    }

    /// Lets `change` write the bits: vertex `v` is bit `v % 64` of word `v / 64`. Bits past the
    /// last vertex are cleared afterwards.
    #[inline]
    pub fn edit(&mut self, change: impl FnOnce(&mut [u64])) {
        let words = &mut bytemuck::cast_slice_mut(&mut self.blocks)[..self.universe.div_ceil(64)];
        change(words);
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> (self.universe.wrapping_neg() % 64);
        }
    }

    /// Whether `vertex` is a member.
    #[inline]
    pub fn contains(&self, vertex: u32) -> bool {
        self.words().get(vertex as usize / 64).is_some_and(|word| word >> (vertex % 64) & 1 == 1)
    }

    /// Adds `vertex`. Panics if it is out of range.
    #[inline]
    pub fn insert(&mut self, vertex: u32) {
        self.bits_mut().set(vertex as usize, true);
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.bits().not_any()
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        ones(self.words().iter().copied())
    }

    pub(super) fn complement(&self) -> Self {
        let mut others = self.clone();
        others.edit(|words| words.iter_mut().for_each(|word| *word = !*word));
        others
    }

    /// Like [`iter`](Self::iter), with one unpredictable branch to a word.
    pub(super) fn list(&self) -> Vec<u32> {
        let mut list = Vec::with_capacity(self.len());
        for (first, mut word) in (0..).step_by(64).zip(self.words().iter().copied()) {
            list.extend((0..word.count_ones()).map(|_| {
                let bit = word.trailing_zeros();
                word &= word - 1;
                first + bit
            }));
        }
        list
    }

    pub(super) fn symmetric_difference(&self, other: &Self) -> impl Iterator<Item = u32> {
        ones(self.words().iter().zip(other.words()).map(|(a, b)| a ^ b))
    }

    pub(super) fn universe(&self) -> usize {
        self.universe
    }

    pub(super) fn blocks(&self) -> &[Block] {
        &self.blocks
    }

    /// Vertex `v` is bit `v % 64` of word `v / 64`. Words of zeros may follow the last vertex.
    #[inline]
    pub fn words(&self) -> &[u64] {
        bytemuck::cast_slice(&self.blocks)
    }
}

/// The positions of the set bits in a sequence of words.
#[inline]
fn ones(words: impl Iterator<Item = u64>) -> impl Iterator<Item = u32> {
    let mut words = words.enumerate();
    let mut index = 0;
    let mut word = 0u64;
    std::iter::from_fn(move || {
        while word == 0 {
            (index, word) = words.next()?;
        }
        let bit = word.trailing_zeros();
        word &= word - 1;
        Some(index as u32 * 64 + bit)
    })
}
