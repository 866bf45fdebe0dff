//! The elements of a component from the lightest up, sorted no further than they are needed.

use cmpopt_core::Element;
use cmpopt_core::driver::Halt;
use cmpopt_core::order::Tournament;

use crate::swap::Scales;

pub(crate) enum Ascending<'c> {
    /// The fewest comparisons, one at a time.
    Tournament {
        elements: &'c [Element],
        queue: Tournament,
        /// The winner that was handed out last, and is still in the queue.
        taken: Option<usize>,
    },
    /// Quicksort, whose partitions fill a wide batch. Each part is lighter than those before it.
    Parts(Vec<Vec<Element>>),
}

impl<'c> Ascending<'c> {
    pub fn new(elements: &'c [Element], scales: &mut Scales<'_>) -> Result<Self, Halt> {
        if scales.oracle.width() > 1 {
            // An order that owes nothing to the weights makes any element a fair pivot.
            let mut scrambled = elements.to_vec();
            scrambled.sort_by_key(|element| element.wrapping_mul(0x9e37_79b9));
            return Ok(Self::Parts(vec![scrambled]));
        }
        let mut lighter = |a: usize, b: usize| scales.is_lighter(elements[a], elements[b]);
        let queue = Tournament::new(elements.len(), |_| true, &mut lighter)?;
        Ok(Self::Tournament { elements, queue, taken: None })
    }

    /// The lightest that is left. At least `wanted` are still to be taken.
    pub fn next(
        &mut self,
        scales: &mut Scales<'_>,
        wanted: usize,
    ) -> Result<Option<Element>, Halt> {
        match self {
            Self::Tournament { elements, queue, taken } => {
                if let Some(taken) = *taken {
                    queue.remove(taken, &mut |a, b| scales.is_lighter(elements[a], elements[b]))?;
                }
                *taken = queue.winner();
                Ok(taken.map(|winner| elements[winner]))
            }
            Self::Parts(parts) => {
                while parts.last().is_some_and(|part| part.len() > 1) {
                    split_lightest(parts, scales, wanted)?;
                }
                Ok(parts.pop().map(|part| part[0]))
            }
        }
    }
}

/// Splits each part that holds any of the `wanted` lightest elements.
fn split_lightest(
    parts: &mut Vec<Vec<Element>>,
    scales: &mut Scales<'_>,
    wanted: usize,
) -> Result<(), Halt> {
    let mut pivoted = Vec::new();
    let mut pairs = Vec::new();
    let mut passed = 0;
    while let Some(mut part) = parts.pop_if(|_| passed < wanted) {
        passed += part.len();
        // A part that is mostly not wanted is worth a light pivot.
        let rank = wanted.max(16);
        let pivot = if part.len() > 4 * rank { scales.pivot(&part, rank)? } else { part[0] };
        part.retain(|&element| element != pivot);
        pairs.extend(part.iter().map(|&element| [element, pivot]));
        pivoted.push((pivot, part));
    }
    let mut is_lighter = scales.are_lighter(&pairs)?.into_iter();
    let mut split = Vec::new();
    for (pivot, part) in pivoted {
        let (lighter, heavier) = part.into_iter().partition(|_| is_lighter.next() == Some(true));
        split.extend([lighter, vec![pivot], heavier]);
    }
    parts.extend(split.into_iter().rev().filter(|part| !part.is_empty()));
    Ok(())
}
