//! The matroid trait, and the feasible families that it gives.

use cmpopt_core::{Element, Feasible};

/// A matroid on the elements `0..elements()`. An independence test is all that it needs; the other
/// methods are hooks for kinds that can do better. Sets are strictly ascending.
pub trait Matroid: Sync {
    /// The size of the ground set.
    fn elements(&self) -> usize;

    /// Whether `set` is independent.
    fn is_independent(&self, set: &[Element]) -> bool;

    /// The members of `independent` that `element`, which is not one of them, can replace: its
    /// fundamental circuit without itself. `None` if it can simply be added.
    fn circuit(&self, independent: &[Element], element: Element) -> Option<Vec<Element>> {
        let joined = with(independent, element);
        let replaceable = |&member: &Element| {
            self.is_independent(
                &joined.iter().copied().filter(|&e| e != member).collect::<Vec<_>>(),
            )
        };
        (!self.is_independent(&joined))
            .then(|| independent.iter().copied().filter(replaceable).collect())
    }

    /// The [`circuit`](Self::circuit) of every element, with `None` for the members themselves.
    fn exchanges(&self, independent: &[Element]) -> Vec<Option<Vec<Element>>> {
        let circuit = |element| {
            independent
                .binary_search(&element)
                .err()
                .and_then(|_| self.circuit(independent, element))
        };
        (0..self.elements() as Element).map(circuit).collect()
    }

    /// The same for those elements alone whose circuits may have changed since `moved` came or went, in
    /// ascending order. `None` if it cannot tell which.
    #[doc(hidden)]
    fn exchanges_near(&self, _independent: &[Element], _moved: &[Element]) -> Option<Vec<Circuit>> {
        None
    }

    /// Any basis.
    fn basis(&self) -> Vec<Element> {
        let mut basis = Vec::new();
        for element in 0..self.elements() as Element {
            basis.push(element);
            if !self.is_independent(&basis) {
                basis.pop();
            }
        }
        basis
    }
}

/// An element with its [`circuit`](Matroid::circuit).
pub(crate) type Circuit = (Element, Option<Vec<Element>>);

/// An ascending set with one more element.
pub(crate) fn with(set: &[Element], element: Element) -> Vec<Element> {
    let (below, above) = set.split_at(set.partition_point(|&member| member < element));
    [below, &[element], above].concat()
}

pub(crate) fn not_a_matroid(why: &str) -> cmpopt_core::driver::Halt {
    cmpopt_core::driver::Halt::invalid(format!(
        "the independence test is not that of a matroid: {why}"
    ))
}

pub(crate) fn check_independent(matroid: &dyn Matroid, set: &[Element]) -> Result<(), String> {
    if !set.is_sorted_by(|a, b| a < b)
        || set.last().is_some_and(|&last| last as usize >= matroid.elements())
    {
        return Err("elements out of order or out of range".into());
    }
    if matroid.is_independent(set) { Ok(()) } else { Err("the set is not independent".into()) }
}

/// The bases of a matroid, for [`cmpopt_core::Checked`].
#[derive(Clone, Copy)]
pub struct Bases<'m> {
    matroid: &'m dyn Matroid,
    rank: usize,
}

impl<'m> Bases<'m> {
    /// Finds the rank, against which sets are then checked.
    pub fn new(matroid: &'m dyn Matroid) -> Self {
        Self { matroid, rank: matroid.basis().len() }
    }
}

impl Feasible for Bases<'_> {
    fn check(&self, set: &[Element]) -> Result<(), String> {
        if set.len() != self.rank {
            return Err(format!("{} elements, where a basis has {}", set.len(), self.rank));
        }
        check_independent(self.matroid, set)
    }
}

/// The sets that are independent in both of two matroids, for [`cmpopt_core::Checked`].
#[derive(Clone, Copy)]
pub struct CommonIndependentSets<'m>([&'m dyn Matroid; 2]);

impl<'m> CommonIndependentSets<'m> {
    /// The matroids share one ground set.
    pub fn new(first: &'m dyn Matroid, second: &'m dyn Matroid) -> Self {
        Self([first, second])
    }
}

impl Feasible for CommonIndependentSets<'_> {
    fn check(&self, set: &[Element]) -> Result<(), String> {
        self.0.iter().try_for_each(|&matroid| check_independent(matroid, set))
    }
}
