//! One matroid's half of the exchange graph.

use cmpopt_core::Element;

use crate::Matroid;
use crate::repair::{PathView, Step};

/// The fundamental circuits of an independent set.
pub(super) struct Circuits<'m> {
    matroid: &'m dyn Matroid,
    circuits: Vec<Option<Vec<Element>>>,
    with_circuit: usize,
    /// Whether it finds its circuits locally. Only this crate's kinds do, and they need no test of being matroids.
    pub is_trusted: bool,
    /// For each member, the elements that can replace it, ascending.
    replacements: Vec<Vec<Element>>,
    /// Counts the moves. For each element, the last that changed its circuit, and one that it is in.
    moves: u32,
    changed_at: Vec<u32>,
    listed_at: Vec<u32>,
}

/// The elements whose circuits have changed, ascending.
#[derive(Default)]
pub(super) struct Changes {
    pub changed: Vec<Element>,
    /// Those of them that had none.
    pub crowded_out: Vec<Element>,
    /// What their circuits held before, or hold now.
    pub members: Vec<Element>,
}

impl<'m> Circuits<'m> {
    /// Knows no circuit until it is [moved](Self::move_to).
    pub fn new(matroid: &'m dyn Matroid) -> Self {
        let elements = matroid.elements();
        Self {
            matroid,
            circuits: vec![None; elements],
            with_circuit: 0,
            is_trusted: false,
            replacements: vec![Vec::new(); elements],
            moves: 0,
            changed_at: vec![0; elements],
            listed_at: vec![0; elements],
        }
    }

    /// How many elements are members, or can simply be added.
    pub fn without_circuit(&self) -> usize {
        self.circuits.len() - self.with_circuit
    }

    /// Takes the circuits of another `set`, which differs from the last in `moved`. The first is the empty set.
    pub fn move_to(&mut self, set: &[Element], moved: &[Element]) -> Changes {
        let near = if moved.is_empty() { None } else { self.matroid.exchanges_near(set, moved) };
        self.is_trusted = near.is_some();
        let circuits = near.unwrap_or_else(|| (0..).zip(self.matroid.exchanges(set)).collect());
        let mut changes = Changes::default();
        self.moves += 1;
        for (element, circuit) in circuits {
            let own = &mut self.circuits[element as usize];
            if *own == circuit {
                continue;
            }
            changes.changed.push(element);
            self.changed_at[element as usize] = self.moves;
            if own.is_none() {
                changes.crowded_out.push(element);
            }
            for &member in own.iter().chain(&circuit).flatten() {
                if std::mem::replace(&mut self.listed_at[member as usize], self.moves) != self.moves
                {
                    changes.members.push(member);
                }
            }
            self.with_circuit += usize::from(circuit.is_some());
            self.with_circuit -= usize::from(own.is_some());
            *own = circuit;
        }
        changes.members.sort_unstable();

        for &member in &changes.members {
            self.replacements[member as usize]
                .retain(|&element| self.changed_at[element as usize] != self.moves);
        }
        for &element in &changes.changed {
            for &member in self.circuits[element as usize].iter().flatten() {
                self.replacements[member as usize].push(element);
            }
        }
        for &member in &changes.members {
            self.replacements[member as usize].sort();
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

    /// The elements that can replace `member`.
    pub fn replacing(&self, member: Element) -> &[Element] {
        &self.replacements[member as usize]
    }

    /// Whether `set` stays independent if `entering` replaces `leaving` after the other exchanges of
    /// `path`, given that it does under either alone. The path may have removed `leaving` already.
    pub fn allows(
        &self,
        set: &[Element],
        path: PathView<'_>,
        [entering, leaving]: [Element; 2],
    ) -> bool {
        // Either of the first two tests shows that this exchange does not depend on the others.
        if self.of(entering).iter().all(|&member| member == leaving || !path.passes(member)) {
            return true;
        }
        let edit = path.edit(Step { added: entering, removed: leaving });
        let earlier = &edit.added[..edit.added.len() - 1];
        earlier.iter().all(|&element| !self.of(element).contains(&leaving))
            || self.is_independent(&edit.apply(set))
    }

    pub fn is_independent(&self, set: &[Element]) -> bool {
        self.matroid.is_independent(set)
    }
}
