//! Matroids that only count.

use cmpopt_core::{Element, Error};
use cmpopt_kernels::graph::Buckets;

use crate::Matroid;
use crate::matroid::Circuit;

/// A set is independent if it has at most `rank` elements.
#[derive(Clone, Copy, Debug)]
pub struct Uniform {
    elements: usize,
    rank: usize,
}

impl Uniform {
    /// Up to `rank` of `elements` elements.
    pub fn new(elements: usize, rank: usize) -> Self {
        Self { elements, rank }
    }
}

impl Matroid for Uniform {
    fn elements(&self) -> usize {
        self.elements
    }

    fn is_independent(&self, set: &[Element]) -> bool {
        set.len() <= self.rank
    }

    fn circuit(&self, independent: &[Element], _: Element) -> Option<Vec<Element>> {
        (independent.len() >= self.rank).then(|| independent.to_vec())
    }
}

/// A set is independent if it takes no more of each part than the part's capacity.
#[derive(Clone, Debug)]
pub struct Partition {
    parts: Vec<u32>,
    capacities: Vec<usize>,
    /// The elements of each part.
    contents: Buckets<Element>,
}

impl Partition {
    /// Element `e` is in part `parts[e]`, which must have a capacity.
    pub fn new(parts: Vec<u32>, capacities: Vec<usize>) -> Result<Self, Error> {
        match parts.iter().find(|&&part| part as usize >= capacities.len()) {
            Some(part) => Err(Error::Invalid(format!("part {part} has no capacity"))),
            None => {
                let contents = Buckets::new(capacities.len(), parts.iter().copied().zip(0..));
                Ok(Self { parts, capacities, contents })
            }
        }
    }
}

impl Matroid for Partition {
    fn elements(&self) -> usize {
        self.parts.len()
    }

    fn is_independent(&self, set: &[Element]) -> bool {
        let mut taken = vec![0; self.capacities.len()];
        for &element in set.iter() {
            taken[self.parts[element as usize] as usize] += 1;
        }
        taken.iter().zip(&self.capacities).all(|(taken, capacity)| taken <= capacity)
    }

    fn circuit(&self, independent: &[Element], element: Element) -> Option<Vec<Element>> {
        let part = self.parts[element as usize];
        let mates: Vec<Element> = independent
            .iter()
            .copied()
            .filter(|&member| self.parts[member as usize] == part)
            .collect();
        (mates.len() >= self.capacities[part as usize]).then_some(mates)
    }

    fn exchanges(&self, independent: &[Element]) -> Vec<Option<Vec<Element>>> {
        let members = independent.iter().map(|&member| (self.parts[member as usize], member));
        let members = Buckets::new(self.capacities.len(), members);
        let circuit = |(element, &part): (Element, &u32)| {
            let mates = members.get(part);
            let is_full = mates.len() >= self.capacities[part as usize];
            (is_full && mates.binary_search(&element).is_err()).then(|| mates.to_vec())
        };
        (0..).zip(&self.parts).map(circuit).collect()
    }

    fn basis(&self) -> Vec<Element> {
        let taken = (0..)
            .zip(&self.capacities)
            .flat_map(|(part, &capacity)| self.contents.get(part).iter().take(capacity));
        let mut basis = Vec::from_iter(taken.copied());
        basis.sort_unstable();
        basis
    }

    fn exchanges_near(&self, independent: &[Element], moved: &[Element]) -> Option<Vec<Circuit>> {
        let mut parts = Vec::from_iter(moved.iter().map(|&element| self.parts[element as usize]));
        parts.sort_unstable();
        parts.dedup();
        let mut circuits = Vec::new();
        for part in parts {
            let elements = self.contents.get(part).iter().copied();
            let (mates, others): (Vec<_>, Vec<_>) =
                elements.partition(|element| independent.binary_search(element).is_ok());
            let is_full = mates.len() >= self.capacities[part as usize];
            circuits
                .extend(others.into_iter().map(|other| (other, is_full.then(|| mates.clone()))));
            circuits.extend(mates.into_iter().map(|mate| (mate, None)));
        }
        circuits.sort_unstable_by_key(|&(element, _)| element);
        Some(circuits)
    }
}
