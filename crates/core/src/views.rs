//! The test that a question's views agree.

use std::collections::BTreeMap;

use bitvec::field::BitField;
use bitvec::prelude::*;

use crate::{Difference, Element, Fork, NONE, Question, Side};

const SIDES: [Side; 2] = [Side::A, Side::B];

/// Tests that all views of `question`, over a ground set of `size` elements, agree with the two
/// solutions that it writes out. The error names the view that does not.
pub fn check_views(question: &dyn Question, size: usize) -> Result<(), &'static str> {
    let require = |holds: bool, view| if holds { Ok(()) } else { Err(view) };
    let written = SIDES.map(|side| written(question, side));
    for (side, elements) in SIDES.into_iter().zip(&written) {
        require(elements.iter().all(|&element| (element as usize) < size), "write")?;
        let mut bits = bitvec![0; size.next_multiple_of(64)];
        elements.iter().for_each(|&element| bits.set(element as usize, true));
        let agrees = |element| question.contains(side, element as Element) == bits[element];
        require((0..size).all(agrees), "contains")?;
        let mut words = vec![u64::MAX; bits.len() / 64];
        question.write_bits(side, &mut words);
        require(words.into_iter().eq(bits.chunks(64).map(BitField::load_le::<u64>)), "write_bits")?;
    }

    let expected = surplus(&written[0], &written[1]);
    let mut difference = Difference::default();
    difference.read(question);
    require(surplus(&difference.only_a, &difference.only_b) == expected, "difference")?;
    require(question.fork().is_none_or(|fork| fork_surplus(fork) == expected), "fork")?;
    let is_same = |probe| SIDES.map(|side| self::written(&probe, side)) == written;
    require(question.probe().is_none_or(is_same), "probe")
}

fn written(question: &dyn Question, side: Side) -> Vec<Element> {
    let mut elements = Vec::new();
    question.write(side, &mut elements);
    elements
}

/// How much more often `a` has each element than `b` does, where that is not zero.
fn surplus(a: &[Element], b: &[Element]) -> BTreeMap<Element, i64> {
    let mut counts = BTreeMap::new();
    for (elements, sign) in [(a, 1), (b, -1)] {
        elements.iter().for_each(|&element| *counts.entry(element).or_default() += sign);
    }
    counts.retain(|&element, count| element != NONE && *count != 0);
    counts
}

fn fork_surplus(fork: Fork<'_>) -> BTreeMap<Element, i64> {
    let mut terms = fork.sides.map(|(_, element)| vec![element]);
    for (own, (chain, _)) in fork.sides.into_iter().enumerate() {
        for link in fork.chains.backward(chain) {
            terms[own].push(link.added);
            terms[1 - own].push(link.removed);
        }
    }
    surplus(&terms[0], &terms[1])
}
