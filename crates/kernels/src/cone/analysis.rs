//! Reducing a cone until it is pointed, and setting up floating point for what is left.

use std::collections::HashSet;

use super::exact::{Scaled, primitive};
use super::frame::Frame;
use super::reduction::Reduction;
use super::solver;
use crate::Backend;

/// The frame is absent if nothing is left, or if that is too ill-conditioned for floating point.
pub(super) fn analyse(
    dimension: usize,
    generators: &[Scaled],
    rounded: &[f64],
    backend: Backend,
) -> (Reduction, Option<Frame>) {
    let mut lines = opposed(generators);
    // A frame proves that the generators have full rank, so exact elimination is seldom needed.
    let mut assume_full_rank = lines.is_empty() && generators.len() >= dimension;
    loop {
        let is_assumed = std::mem::take(&mut assume_full_rank);
        let reduction = if is_assumed {
            Reduction::identity(dimension, generators)
        } else {
            Reduction::new(dimension, generators, &lines)
        };
        let frame = Frame::new(dimension, rounded, &reduction);
        match &frame {
            None if is_assumed => continue,
            Some(frame) if frame.is_pointed() => {}
            Some(frame) if solver::fills_space(frame, backend) => {
                return (reduction.into_subspace(), None);
            }
            _ => {
                let found = reduction.find_lines();
                if !found.is_empty() {
                    lines.extend(found);
                    continue;
                }
            }
        }
        return (reduction, frame);
    }
}

/// The generators that another one is exactly opposite to, which is how a tie arrives.
fn opposed(generators: &[Scaled]) -> Vec<usize> {
    let mut negated = HashSet::new();
    let is_opposed = |&at: &usize| {
        let direction = primitive(generators[at].entries.clone());
        let opposed = negated.contains(&direction);
        negated.insert(direction.into_iter().map(|entry| -entry).collect::<Vec<_>>());
        opposed
    };
    (0..generators.len()).filter(is_opposed).collect()
}
