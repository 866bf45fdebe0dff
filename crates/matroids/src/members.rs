//! A set that changes a little at a time, and questions about changes to it.

use bitvec::prelude::*;
use cmpopt_core::driver::{Edit, Edited};
use cmpopt_core::{Difference, Element, Question, Side};

/// A set in which a change takes time for its own size only.
#[derive(Default)]
pub(crate) struct Members(BitVec);

impl Members {
    pub fn contains(&self, element: Element) -> bool {
        self.0.get(element as usize).is_some_and(|bit| *bit)
    }

    /// The elements, ascending.
    pub fn to_vec(&self) -> Vec<Element> {
        self.0.iter_ones().map(|element| element as Element).collect()
    }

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
    pub fn compare<E>(&self, a: E, b: E) -> Changed<'_, E> {
        Changed { members: self, edits: [a, b] }
    }
}

/// A `path` that also adds and removes some more.
pub(crate) fn extended(path: &Edit, added: &[Element], removed: &[Element]) -> Edit {
    let mut longer = Edit::default();
    let lists =
        [(&mut longer.added, &path.added, added), (&mut longer.removed, &path.removed, removed)];
    for (list, start, end) in lists {
        list.reserve_exact(start.len() + end.len());
        list.extend_from_slice(start);
        list.extend_from_slice(end);
    }
    longer
}

/// See [`Members::compare`]. `E` is an [`Edit`] or a reference to one.
pub(crate) struct Changed<'m, E> {
    members: &'m Members,
    edits: [E; 2],
}

impl<E: std::borrow::Borrow<Edit> + Sync> Question for Changed<'_, E> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend(self.edits[side as usize].borrow().apply(&self.members.to_vec()));
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        let Edit { added, removed } = self.edits[side as usize].borrow();
        match self.members.contains(element) {
            true => !removed.contains(&element),
            false => added.contains(&element),
        }
    }

    fn difference(&self, out: &mut Difference) {
        // The difference is the same for any set that both changes fit.
        Edited { base: &[], edits: self.edits.each_ref().map(E::borrow) }.difference(out);
    }
}
