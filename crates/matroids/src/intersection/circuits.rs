//! One matroid's half of the exchange graph.

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::Element;
use cmpopt_oracle::driver::Edit;

use crate::Matroid;
use crate::members::extended;

/// The fundamental circuits of an independent set.
pub(super) struct Circuits<'m> {
    matroid: &'m dyn Matroid,
    circuits: Vec<Option<Vec<Element>>>,
}

/// The elements whose circuits have changed, ascending.
#[derive(Default)]
pub(super) struct Changes {
    pub changed: Vec<Element>,
    /// Those of them that had none.
    pub crowded_out: Vec<Element>,
}

impl<'m> Circuits<'m> {
    /// Knows no circuit until it is [moved](Self::move_to).
    pub fn new(matroid: &'m dyn Matroid) -> Self {
        Self { matroid, circuits: vec![None; matroid.elements()] }
    }

    pub fn elements(&self) -> Element {
        self.circuits.len() as Element
    }

    /// Takes the circuits of another `set`.
    pub fn move_to(&mut self, set: &[Element]) -> Changes {
        let former = std::mem::replace(&mut self.circuits, self.matroid.exchanges(set));
        let mut changes = Changes::default();
        for (element, (former, present)) in (0..).zip(former.iter().zip(&self.circuits)) {
            if former != present {
                changes.changed.push(element);
                changes.crowded_out.extend(former.is_none().then_some(element));
            }
        }
        changes
    }

    /// Whether an element that is no member can simply be added.
    pub fn has_room_for(&self, element: Element) -> bool {
        self.circuits[element as usize].is_none()
    }

    /// The members that `element` can replace.
    pub fn of(&self, element: Element) -> &[Element] {
        self.circuits[element as usize].as_deref().unwrap_or_default()
    }

    /// For each member, the elements that can replace it.
    pub fn replacements(&self) -> Buckets<Element> {
        let arcs = (0..self.elements())
            .flat_map(|element| self.of(element).iter().map(move |&member| (member, element)));
        Buckets::new(self.circuits.len(), arcs)
    }

    /// Whether `set` stays independent if `entering` replaces `leaving` after the other exchanges of
    /// `path`, given that it does under either alone. The path may have removed `leaving` already.
    pub fn allows(&self, set: &[Element], path: &Edit, [entering, leaving]: [Element; 2]) -> bool {
        let left = path.removed.strip_suffix(&[leaving]).unwrap_or(&path.removed);
        // Either of the first two shows that this exchange does not depend on the others.
        self.of(entering).iter().all(|member| *member == leaving || !left.contains(member))
            || path.added.iter().all(|&element| !self.of(element).contains(&leaving))
            || self.is_independent(&extended(path, &[entering], &[leaving]).apply(set))
    }

    pub fn is_independent(&self, set: &[Element]) -> bool {
        self.matroid.is_independent(set)
    }
}
