//! Questions about unions of groups, described in constant space.

use cmpopt_core::{Difference, Pair, Question, Side};
use cmpopt_kernels::cut::VertexSet;

use super::groups::Groups;

/// What both sides of a question hold.
#[derive(Clone, Copy)]
pub(super) enum Shared<'a> {
    Nothing,
    Group(u32),
    /// These elements, which make up whole groups.
    Placed(&'a VertexSet),
}

/// Two unions of groups: what they share, and on each side up to one more.
#[derive(Clone, Copy)]
pub(super) struct Unions<'a> {
    pub groups: &'a Groups,
    pub shared: Shared<'a>,
    pub own: [Option<u32>; 2],
}

impl Groups {
    pub fn unions<'a>(&'a self, shared: Shared<'a>, own: [Option<u32>; 2]) -> Unions<'a> {
        Unions { groups: self, shared, own }
    }
}

impl Unions<'_> {
    fn own(&self, side: Side) -> &[u32] {
        self.own[side as usize].map_or(&[], |group| self.groups.members(group))
    }
}

impl Question for Unions<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        out.extend((0..self.groups.elements()).filter(|&element| self.contains(side, element)));
    }

    fn contains(&self, side: Side, element: u32) -> bool {
        let group = self.groups.of(element);
        self.own[side as usize] == Some(group)
            || match self.shared {
                Shared::Nothing => false,
                Shared::Group(shared) => shared == group,
                Shared::Placed(placed) => placed.contains(element),
            }
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.extend(self.own(Side::A));
        out.only_b.extend(self.own(Side::B));
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        words.fill(0);
        let shared = match self.shared {
            Shared::Nothing => &[],
            Shared::Group(group) => self.groups.members(group),
            Shared::Placed(placed) => {
                for (word, placed) in words.iter_mut().zip(placed.words()) {
                    *word = *placed;
                }
                &[]
            }
        };
        for &element in shared.iter().chain(self.own(side)) {
            words[element as usize / 64] |= 1 << (element % 64);
        }
    }
}

/// A plain comparison: the difference of the two sides, against a difference of zero.
pub(super) fn plain<Q>(question: Q) -> (Q, Pair<'static>) {
    (question, Pair::new(&[0], &[0]))
}
