//! Sets of cells, as bits.

use cmpopt_core::order::ones;

/// An arc: `node` takes `task` from its holder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub node: usize,
    pub task: usize,
}

/// A row of words for each node, with a bit for each task.
#[derive(Clone)]
pub(super) struct Cells {
    pub words: Vec<u64>,
    /// The words in a row.
    pub width: usize,
}

impl Cells {
    pub fn all(nodes: usize, tasks: usize) -> Self {
        let mut row = vec![u64::MAX; tasks / 64];
        row.extend((tasks == 0 || !tasks.is_multiple_of(64)).then_some((1 << (tasks % 64)) - 1));
        Self { words: row.repeat(nodes), width: row.len() }
    }

    /// No cell, in a matrix of the same shape.
    pub fn none(&self) -> Self {
        Self { words: vec![0; self.words.len()], width: self.width }
    }

    #[inline]
    pub fn row(&self, node: usize) -> &[u64] {
        &self.words[node * self.width..][..self.width]
    }

    pub fn row_mut(&mut self, node: usize) -> &mut [u64] {
        &mut self.words[node * self.width..][..self.width]
    }

    #[inline]
    pub fn contains(&self, step: Step) -> bool {
        self.words[step.node * self.width + step.task / 64] >> (step.task % 64) & 1 == 1
    }

    /// Says whether that changed the set.
    #[inline]
    pub fn set(&mut self, step: Step, is_member: bool) -> bool {
        let changes = self.contains(step) != is_member;
        self.row_mut(step.node)[step.task / 64] ^= u64::from(changes) << (step.task % 64);
        changes
    }

    /// The set with `combine` of each word and that of `other`.
    pub fn with(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let words = self.words.iter().zip(&other.words).map(|(&own, &its)| combine(own, its));
        Self { words: words.collect(), width: self.width }
    }

    pub fn count(&self) -> usize {
        self.words.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let rows = self.words.chunks(self.width).enumerate();
        rows.flat_map(|(node, row)| ones(row).map(move |task| Step { node, task }))
    }
}
