//! The exact structure of a cone: its span, and the lines in it.
//!
//! Error bounds can only settle strict inequalities. So the equations are dealt with here, once
//! and exactly, which leaves floating point a cone that is full-dimensional and has no line.

use std::collections::HashSet;

use rug::Integer;

use super::exact::{self, ExactBasis, Scaled, primitive};
use super::frame::Frame;
use super::whole::{dot, words};
use super::{Witness, solver};
use crate::Backend;

#[derive(Clone, Debug)]
pub(super) struct Reduction {
    /// A vector is in the span of the generators if it is orthogonal to these.
    pub normals: Vec<Vec<Integer>>,
    /// Coordinates on that span which vanish on the cone's lines. `None` is the identity.
    pub map: Option<Vec<Vec<Integer>>>,
    /// The number of those coordinates.
    pub dimension: usize,
    /// The positions of the generators that the map does not send to zero.
    pub kept: Vec<usize>,
    /// Their images.
    images: Vec<Vec<Integer>>,
    /// The same in machine words, if they fit.
    word_images: Option<Vec<Vec<i64>>>,
}

/// Reduces a cone until it is pointed, and sets up floating point for what is left.
pub(super) fn analyse(
    dimension: usize,
    generators: &[Scaled],
    rounded: &[f64],
    backend: Backend,
) -> (Reduction, Option<Frame>) {
    let mut lines = opposed(generators);
    // A frame proves that the generators have full rank, so exact elimination is seldom needed.
    let mut assume_full = lines.is_empty() && generators.len() >= dimension;
    loop {
        let mut reduction = if assume_full {
            Reduction::with_map(dimension, Vec::new(), None, generators)
        } else {
            Reduction::new(dimension, generators, &lines)
        };
        let frame = Frame::new(dimension, rounded, &reduction);
        match &frame {
            None if std::mem::take(&mut assume_full) => continue,
            Some(frame) if frame.is_pointed() => {}
            Some(frame) if solver::fills_space(frame, backend) => {
                reduction =
                    Reduction::with_map(dimension, reduction.normals, Some(Vec::new()), generators);
                return (reduction, None);
            }
            _ => {
                let found = reduction.find_lines();
                if !found.is_empty() {
                    lines.extend(found);
                    assume_full = false;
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

impl Reduction {
    fn new(dimension: usize, generators: &[Scaled], lines: &[usize]) -> Self {
        let mut basis = ExactBasis::new(&vec![Integer::new(); dimension]);
        lines.iter().for_each(|&at| _ = basis.admit(at, &generators[at].entries));
        let open = (0..dimension).filter(|&row| basis.members[row].is_none());
        let across_lines: Vec<_> =
            open.map(|row| (row, primitive(basis.row(row).to_vec()))).collect();
        generators
            .iter()
            .enumerate()
            .for_each(|(at, generator)| _ = basis.admit(at, &generator.entries));

        let (mut map, mut normals) = (Vec::new(), Vec::new());
        for (row, coordinate) in across_lines {
            match basis.members[row] {
                Some(_) => map.push(coordinate),
                None => normals.push(primitive(basis.row(row).to_vec())),
            }
        }
        Self::with_map(dimension, normals, Some(map), generators)
    }

    fn with_map(
        dimension: usize,
        normals: Vec<Vec<Integer>>,
        map: Option<Vec<Vec<Integer>>>,
        generators: &[Scaled],
    ) -> Self {
        let dimension = map.as_ref().map_or(dimension, Vec::len);
        let (kept, images, word_images) = Default::default();
        let mut reduction = Self { normals, map, dimension, kept, images, word_images };
        let images =
            generators.iter().map(|generator| reduction.image(&generator.entries)).enumerate();
        (reduction.kept, reduction.images) =
            images.filter(|(_, image)| image.iter().any(|e| !e.is_zero())).unzip();
        reduction.word_images = reduction.images.iter().map(|image| words(image)).collect();
        reduction
    }

    pub fn spans(&self, vector: &[Integer]) -> bool {
        self.normals.iter().all(|normal| dot(normal, vector).is_zero())
    }

    /// The exact verdict. `hint` counts within `kept`.
    pub fn contains(&self, vector: &[Integer], hint: &[usize]) -> bool {
        self.spans(vector) && {
            let image = self.image(vector);
            let in_words = || exact::contains(self.word_images.as_ref()?, &words(&image)?, hint);
            in_words().or_else(|| exact::contains(&self.images, &image, hint)) == Some(true)
        }
    }

    /// If the basis in `hint` shows a facet whose plane holds `vector`: the generators off it.
    pub fn off_facet(&self, vector: &[Integer], hint: &[usize]) -> Option<Vec<usize>> {
        let mut basis = ExactBasis::new(&self.image(vector));
        hint.iter().try_for_each(|&at| basis.admit(at, &self.images[at]))?;
        let mut planes = (0..self.dimension)
            .filter(|&row| basis.members[row].is_some() && basis.value(row).is_zero());
        planes.find_map(|row| {
            let sides: Vec<_> =
                self.images.iter().map(|image| dot(basis.row(row), image).cmp0()).collect();
            let above = self.kept.iter().zip(&sides).filter(|(_, side)| side.is_gt());
            sides.iter().all(|side| side.is_ge()).then(|| above.map(|(&at, _)| at).collect())
        })
    }

    fn image(&self, vector: &[Integer]) -> Vec<Integer> {
        match &self.map {
            Some(map) => map.iter().map(|row| dot(row, vector)).collect(),
            None => vector.to_vec(),
        }
    }

    /// Generators whose images have a convex combination of zero. Each of them lies on a line.
    fn find_lines(&self) -> Vec<usize> {
        let lift = |image: &Vec<Integer>| [&image[..], &[1.into()]].concat();
        let lifted: Vec<_> = self.images.iter().map(lift).collect();
        match exact::witness(&lifted, &lift(&vec![Integer::new(); self.dimension]), &[]) {
            Witness::Inside(terms) => terms.into_iter().map(|(at, _)| self.kept[at]).collect(),
            Witness::Outside(_) => Vec::new(),
        }
    }
}
