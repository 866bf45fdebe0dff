//! The exchange graph, whose nodes are the elements.
//!
//! A path starts at an element that the first matroid has room for. From an element it goes to a member of
//! its circuit in the second matroid, and from a member to an element that has it in its circuit in the
//! first. A member's path ends by removing it. Another element's path stops just before adding it.

use cmpopt_core::driver::Base;
use cmpopt_core::{Element, NONE};

use super::circuits::Circuits;
use crate::members::Members;
use crate::repair::{Arc, Network, PathView, Step};

/// An arc is named by its tail, and that which starts a path by this.
pub(super) const START: u32 = NONE - 1;

pub(super) struct Exchange<'e> {
    first: &'e Circuits<'e>,
    second: &'e Circuits<'e>,
    set: &'e Members,
    /// The same set, ascending.
    listed: &'e [Element],
    /// The elements for which the second matroid had room until `last_added` took it, ascending.
    crowded_out: &'e [Element],
    last_added: Element,
}

impl<'e> Exchange<'e> {
    pub fn new(
        [first, second]: &'e [Circuits<'e>; 2],
        set: &'e Members,
        listed: &'e [Element],
        crowded_out: &'e [Element],
        last_added: Element,
    ) -> Self {
        Self { first, second, set, listed, crowded_out, last_added }
    }

    /// An element that ended augmenting paths had no arcs, so those that it gains were never priced. That
    /// to `last_added` is the exception, since it lost to that one.
    fn arc(&self, tail: Element, head: Element) -> Arc {
        let is_new = head != self.last_added && self.crowded_out.binary_search(&tail).is_ok();
        Arc { head, name: tail, tail, is_new }
    }

    pub fn new_arcs(&self) -> impl Iterator<Item = Arc> {
        self.crowded_out.iter().flat_map(|&tail| self.arcs_from(tail)).filter(|arc| arc.is_new)
    }
}

impl Network for Exchange<'_> {
    fn arcs_into(&self, head: Element) -> impl Iterator<Item = Arc> {
        let is_member = self.set.contains(head);
        let tails = if is_member { self.second.replacing(head) } else { self.first.of(head) };
        let is_start = !is_member && self.first.has_room_for(head);
        let start = is_start.then_some(Arc { head, name: START, tail: NONE, is_new: false });
        tails.iter().map(move |&tail| self.arc(tail, head)).chain(start)
    }

    fn arcs_from(&self, tail: Element) -> impl Iterator<Item = Arc> {
        let is_member = self.set.contains(tail);
        let heads = if is_member { self.first.replacing(tail) } else { self.second.of(tail) };
        heads.iter().map(move |&head| self.arc(tail, head))
    }

    fn step(&self, path: PathView<'_>, arc: Arc) -> Option<Step> {
        if self.set.contains(arc.head) {
            let is_allowed = self.second.allows(self.listed, path, [arc.tail, arc.head]);
            is_allowed.then_some(Step { added: arc.tail, removed: arc.head })
        } else {
            let is_allowed =
                arc.name == START || self.first.allows(self.listed, path, [arc.head, arc.tail]);
            is_allowed.then_some(Step::STAY)
        }
    }
}
