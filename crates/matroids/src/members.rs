//! A set that changes a little at a time, and questions about changes to it.

use bitvec::prelude::*;
use cmpopt_core::Element;
use cmpopt_core::driver::{Base, Changed, Edit};

/// A set in which a change takes time for its own size only.
#[derive(Default)]
pub(crate) struct Members(BitVec);

impl Base for Members {
    #[inline]
    fn contains(&self, element: Element) -> bool {
        self.0.get(element as usize).is_some_and(|bit| *bit)
    }

    /// The elements, ascending.
    fn to_vec(&self) -> Vec<Element> {
        self.0.iter_ones().map(|element| element as Element).collect()
    }
}

impl Members {
    pub fn apply(&mut self, edit: &Edit) {
        for &element in &edit.removed {
            self.0.set(element as usize, false);
        }
        for &element in &edit.added {
            self.0.resize(self.0.len().max(element as usize + 1), false);
            self.0.set(element as usize, true);
        }
    }

    /// Compares the set under one change with the set under another.
    pub fn compare(&self, a: Edit, b: Edit) -> Changed<'_, Self> {
        Changed { base: self, edits: [a, b] }
    }
}
