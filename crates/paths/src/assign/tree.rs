//! A perfect matching with a tree of alternating paths: a basis of the network simplex method.
//!
//! An arc from one row to another means that the first takes the second's column. A path from the
//! root closes into a perfect matching when its last row takes the root's column, so two paths to
//! one row can be compared. If no cell shortens a path or closes a negative cycle, the paths'
//! lengths are dual potentials, and the matching is optimal.

use cmpopt_oracle::Element;
use cmpopt_oracle::driver::{Ask, Edit, Edited, Halt};

pub(super) struct Tree {
    /// The cell of each row.
    pub matching: Vec<Element>,
    column: Vec<usize>,
    holder: Vec<usize>,
    /// The root is its own parent.
    parent: Vec<usize>,
    edits: [Edit; 2],
}

/// What a cell would do if it entered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Change {
    Path,
    Cycle,
}

impl Tree {
    /// The diagonal, with every row below the first.
    pub fn new(size: usize) -> Self {
        let (matching, column) =
            ((0..size).map(|row| (row * size + row) as Element).collect(), Vec::from_iter(0..size));
        Self {
            matching,
            holder: column.clone(),
            column,
            parent: vec![0; size],
            edits: Default::default(),
        }
    }

    pub fn size(&self) -> usize {
        self.parent.len()
    }

    /// Hangs every row directly below `root`.
    pub fn replant(&mut self, root: usize) {
        self.parent.fill(root);
    }

    /// The two matchings that price a cell, the one that uses it first. `None` if the cell is in
    /// the matching or the tree.
    pub fn question(&mut self, row: usize, column: usize) -> Option<(Change, Edited<'_>)> {
        let other = self.holder[column];
        if other == row || self.parent[other] == row {
            return None;
        }
        let [mut new, mut old] = std::mem::take(&mut self.edits);
        new.clear();
        old.clear();
        // Each row on the way up hands its column to its parent, and takes the one handed to it.
        let climb = |edit: &mut Edit, mut row: usize, mut takes: usize, stop: usize| loop {
            edit.removed.push(self.matching[row]);
            edit.added.push((row * self.size() + takes) as Element);
            if row == stop || self.parent[row] == row {
                return row;
            }
            (row, takes) = (self.parent[row], self.column[row]);
        };
        let top = climb(&mut new, row, column, other);
        if top != other {
            climb(&mut old, other, self.column[top], top);
            new.removed.insert(0, old.removed[0]);
            new.added.insert(0, old.added[0]);
        }
        self.edits = [new, old];
        Some((
            if top == other { Change::Cycle } else { Change::Path },
            Edited { base: &self.matching, edits: self.edits.each_ref() },
        ))
    }

    /// Lets a cell enter if that is an improvement, and says whether it was. Unless `cycles` is
    /// set, the matching is left alone.
    pub fn offer(
        &mut self,
        oracle: &mut dyn Ask,
        row: usize,
        column: usize,
        cycles: bool,
    ) -> Result<bool, Halt> {
        let Some((change, question)) = self.question(row, column) else { return Ok(false) };
        let improves = (cycles || change == Change::Path) && oracle.ask(&question)?.is_lt();
        match change {
            Change::Path if improves => self.parent[self.holder[column]] = row,
            Change::Cycle if improves => self.rotate(row, self.holder[column]),
            _ => {}
        }
        Ok(improves)
    }

    /// The matching that closes the path to `row`, as an edit.
    pub fn closed(&mut self, row: usize, root: usize) -> Edit {
        self.question(row, self.column[root])
            .map_or_else(Edit::default, |(_, question)| question.edits[0].clone())
    }

    /// Moves the columns round the cycle from `top` down to `row`, and turns that path upside down.
    pub fn rotate(&mut self, mut row: usize, top: usize) {
        let (mut takes, mut above) =
            (self.column[top], if self.parent[top] == top { row } else { self.parent[top] });
        loop {
            let (hands_on, parent) = (
                std::mem::replace(&mut self.column[row], takes),
                std::mem::replace(&mut self.parent[row], above),
            );
            (self.holder[takes], self.matching[row]) =
                (row, (row * self.size() + takes) as Element);
            if row == top {
                return;
            }
            (takes, above, row) = (hands_on, row, parent);
        }
    }
}
