//! Alternating paths, each kept as a list and as a chain. With the chain, a simulated judge answers in
//! constant time.

use cmpopt_core::driver::Edit;
use cmpopt_core::{Chains, Difference, Element, Fork, Link, NONE, Question, Side};

use crate::members::{Changed, Members, extended};

#[derive(Clone, Default)]
pub(crate) struct Path {
    pub edit: Edit,
    chain: u32,
}

/// What one more arc does to a path. Either element may be [`NONE`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    pub added: Element,
    pub removed: Element,
}

impl Step {
    pub const STAY: Self = Self { added: NONE, removed: NONE };
}

/// A path and a step, not yet written out together.
#[derive(Clone, Copy)]
pub(crate) struct Extension<'p> {
    pub start: &'p Path,
    pub step: Step,
}

impl Path {
    pub fn then(&self, step: Step) -> Extension<'_> {
        Extension { start: self, step }
    }

    /// Lists the path among new `chains`.
    pub fn relist(&mut self, chains: &mut Chains) {
        self.chain = 0;
        // A path adds at least as many as it removes.
        for (at, &added) in self.edit.added.iter().enumerate() {
            let removed = self.edit.removed.get(at).copied().unwrap_or(NONE);
            self.chain = chains.push(Link { previous: self.chain, added, removed });
        }
    }
}

impl Extension<'_> {
    pub fn edit(self) -> Edit {
        let [added, removed] = [self.step.added, self.step.removed]
            .map(|element| Some(element).filter(|&element| element != NONE));
        extended(&self.start.edit, added.as_slice(), removed.as_slice())
    }

    /// Its chain, which is added to `chains` if it is new.
    pub fn chain(self, chains: &mut Chains) -> u32 {
        let Step { added, removed } = self.step;
        match self.step {
            Step::STAY => self.start.chain,
            _ => chains.push(Link { previous: self.start.chain, added, removed }),
        }
    }

    /// Writes it out, given its [`chain`](Self::chain).
    pub fn to_path(self, chain: u32) -> Path {
        Path { edit: self.edit(), chain }
    }

    /// Its chain and one more element. It must remove nothing.
    pub fn open_chain(self) -> (u32, Element) {
        (self.start.chain, self.step.added)
    }
}

/// Compares a set under two paths.
pub(crate) struct PathQuestion<'p> {
    pub set: &'p Members,
    pub paths: [Extension<'p>; 2],
    pub fork: Fork<'p>,
}

impl PathQuestion<'_> {
    fn written(&self) -> Changed<'_, Edit> {
        self.set.compare(self.paths[0].edit(), self.paths[1].edit())
    }
}

impl Question for PathQuestion<'_> {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        self.written().write(side, out);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.written().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.written().difference(out);
    }

    fn fork(&self) -> Option<Fork<'_>> {
        Some(self.fork)
    }
}
