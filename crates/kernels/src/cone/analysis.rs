//! Reducing a cone until it is pointed, and setting up floating point for what is left.

use std::collections::HashSet;

use rug::Integer;

use super::exact::{Scaled, primitive};
use super::frame::Frame;
use super::reduction::{Elimination, Reduction};
use super::solver;
use crate::Backend;

/// The exact work that stays valid when a cone gains generators.
#[derive(Clone, Debug, Default)]
pub(super) struct Analysis {
    /// Generators that are known to lie on lines.
    lines: Vec<usize>,
    /// The opposite of each generator's direction, and how many generators those are from.
    opposites: HashSet<Vec<Integer>>,
    examined: usize,
    elimination: Option<Elimination>,
    /// The generators that fixed the last frame's axis. Most of them fix the next one too.
    support: Vec<usize>,
}

impl Analysis {
    /// `generators` must start with those of the last call, which gave `earlier`. The frame is absent if nothing
    /// is left, or if that is too ill-conditioned for floating point.
    pub fn update(
        &mut self,
        dimension: usize,
        generators: &[Scaled],
        rounded: &[f64],
        backend: Backend,
        mut earlier: Reduction,
    ) -> (Reduction, Option<Frame>) {
        self.find_opposed(generators);
        // A frame proves that the generators have full rank, so exact elimination is seldom needed.
        let mut assume_full_rank = self.lines.is_empty() && generators.len() >= dimension;
        loop {
            let is_assumed = std::mem::take(&mut assume_full_rank);
            let reduction = if is_assumed {
                Reduction::identity(dimension, generators, std::mem::take(&mut earlier))
            } else {
                let start = || Elimination::new(dimension, generators, &self.lines);
                let elimination = self.elimination.get_or_insert_with(start);
                elimination.catch_up(generators);
                Reduction::new(dimension, generators, elimination)
            };
            let frame = Frame::new(dimension, rounded, &reduction, &mut self.support);
            match &frame {
                None if is_assumed => continue,
                Some(frame) if frame.is_pointed() => {}
                Some(frame) if solver::fills_space(frame, backend) => {
                    return (reduction.into_subspace(), None);
                }
                _ => {
                    let found = reduction.find_lines();
                    if !found.is_empty() {
                        for at in found {
                            self.add_line(at);
                        }
                        continue;
                    }
                }
            }
            return (reduction, frame);
        }
    }

    /// Notes the new generators that another one is exactly opposite to, which is how a tie arrives.
    fn find_opposed(&mut self, generators: &[Scaled]) {
        for (at, generator) in generators.iter().enumerate().skip(self.examined) {
            let direction = primitive(generator.entries.clone());
            if self.opposites.contains(&direction) {
                self.add_line(at);
            }
            self.opposites.insert(direction.into_iter().map(|entry| -entry).collect());
        }
        self.examined = generators.len();
    }

    fn add_line(&mut self, generator: usize) {
        self.lines.push(generator);
        self.elimination = None;
    }
}
