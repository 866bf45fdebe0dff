//! Alternating paths as chains, which share their beginnings. One is written out only for a judge that wants it.

use cmpopt_core::driver::{Deferred, Edit};
use cmpopt_core::{Chains, Element, Fork, Link, NONE, Question};

use crate::members::Members;

/// What one more arc does to a path. Either element may be [`NONE`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Step {
    pub added: Element,
    pub removed: Element,
}

impl Step {
    pub const STAY: Self = Self { added: NONE, removed: NONE };
}

/// Where a chain stands among the others.
#[derive(Clone, Copy)]
struct Place {
    /// How many arcs it has, and a beginning of it. With these skew-binary jumps, any beginning is found in
    /// logarithmic time.
    depth: u32,
    jump: u32,
    /// An earlier path of its last node that others may still start with, or [`NONE`].
    replaced: u32,
    /// At least the number of paths in use that go on from it, and one more while its node has it.
    uses: u32,
}

/// All paths that the nodes have had. Each is known by its chain.
pub(super) struct Paths {
    chains: Chains,
    places: Vec<Place>,
}

impl Paths {
    pub fn new() -> Self {
        Self {
            chains: Chains::default(),
            places: vec![Place { depth: 0, jump: 0, replaced: NONE, uses: 1 }],
        }
    }

    pub fn count(&self) -> usize {
        self.places.len()
    }

    /// Keeps `path` in use for one more that is to go on from it.
    #[inline]
    pub fn hold(&mut self, path: u32) {
        self.places[path as usize].uses += 1;
    }

    /// Adds the path that takes one more `step` after `previous`, which is held for it. It takes the place of `replaced`.
    #[inline]
    pub fn push(&mut self, previous: u32, step: Step, replaced: u32) -> u32 {
        self.place(previous, replaced);
        let path = self.chains.push(Link { previous, added: step.added, removed: step.removed });
        if replaced != NONE {
            self.release(replaced);
            self.skip_unused(path);
        }
        path
    }

    fn release(&mut self, mut path: u32) {
        loop {
            self.places[path as usize].uses -= 1;
            if self.places[path as usize].uses > 0 {
                return;
            }
            path = self.chains.links()[path as usize].previous;
        }
    }

    /// Shortens the list of the paths that `path` has replaced to those in use.
    fn skip_unused(&mut self, mut path: u32) {
        while let Some(&earlier) = self.places.get(self.places[path as usize].replaced as usize) {
            match earlier.uses {
                0 => self.places[path as usize].replaced = earlier.replaced,
                _ => path = self.places[path as usize].replaced,
            }
        }
    }

    #[inline]
    fn place(&mut self, previous: u32, replaced: u32) {
        let parent = self.places[previous as usize];
        let near = self.places[parent.jump as usize];
        let are_alike =
            parent.depth - near.depth == near.depth - self.places[near.jump as usize].depth;
        let jump = if are_alike { near.jump } else { previous };
        self.places.push(Place { depth: parent.depth + 1, jump, replaced, uses: 1 });
    }

    /// Says that no path starts with one that `path` has replaced.
    pub fn forget_replaced(&mut self, path: u32) {
        if let Some(place) = self.places.get_mut(path as usize) {
            place.replaced = NONE;
        }
    }

    /// Keeps only the `needed` paths, and gives the new number of each old one.
    pub fn compact(&mut self, needed: impl Iterator<Item = u32>) -> Vec<u32> {
        let (chains, numbers) = self.chains.compacted(needed);
        self.places.truncate(1);
        for link in &chains.links()[1..] {
            self.hold(link.previous);
            self.place(link.previous, NONE);
        }
        self.chains = chains;
        numbers
    }

    /// Whether `path` passes the node whose path is now `other`, or [`NONE`].
    #[inline]
    pub fn passes(&self, path: u32, mut other: u32) -> bool {
        let mut beginning = path;
        while let Some(place) = self.places.get(other as usize) {
            // A chain comes after all of its beginnings, and `other` after those that it has replaced.
            while beginning > other {
                let jump = self.places[beginning as usize].jump;
                beginning = if jump >= other {
                    jump
                } else {
                    self.chains.links()[beginning as usize].previous
                };
            }
            if beginning == other {
                return true;
            }
            other = place.replaced;
        }
        false
    }

    /// `path` without its last step, and what that step adds.
    #[inline]
    pub fn split_last(&self, path: u32) -> (u32, Element) {
        let link = self.chains.links()[path as usize];
        (link.previous, link.added)
    }

    /// The change that `path` and one `more` step make, in the order of travel.
    pub fn edit(&self, path: u32, more: Step) -> Edit {
        let mut edit = Edit::default();
        let earlier = self
            .chains
            .backward(path)
            .map(|link| Step { added: link.added, removed: link.removed });
        for step in [more].into_iter().chain(earlier) {
            edit.added.extend((step.added != NONE).then_some(step.added));
            edit.removed.extend((step.removed != NONE).then_some(step.removed));
        }
        edit.added.reverse();
        edit.removed.reverse();
        edit
    }

    /// Compares `set` under two paths with one more element each, where both also lose `removed`.
    #[inline]
    pub fn question<'p>(
        &'p self,
        set: &'p Members,
        sides: [(u32, Element); 2],
        removed: Element,
    ) -> impl Question + 'p {
        Deferred::new(Fork { chains: &self.chains, sides }, move || {
            let [a, b] = sides.map(|(path, added)| self.edit(path, Step { added, removed }));
            set.compare(a, b)
        })
    }
}
