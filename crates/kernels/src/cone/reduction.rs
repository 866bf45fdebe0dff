//! The exact structure of a cone: its span, and the lines in it.
//!
//! Error bounds can only settle strict inequalities. So the equations are dealt with here, once
//! and exactly, which leaves floating point a cone that is full-dimensional and has no line.

use cmpopt_cancel::checkpoint;
use rug::Integer;

use super::exact::{self, ExactBasis, Scaled, Witness, primitive};
use super::whole::{dot, words};

/// An exact elimination of the generators, those on lines first. More can follow at one pivot each.
#[derive(Clone, Debug)]
pub(super) struct Elimination {
    basis: ExactBasis<Integer>,
    /// The rows that the lines left open, as they were then.
    across_lines: Vec<(usize, Vec<Integer>)>,
    /// How many generators it has taken.
    taken: usize,
}

impl Elimination {
    /// Takes only the generators at `lines`, which are known to lie on lines.
    pub fn new(dimension: usize, generators: &[Scaled], lines: &[usize]) -> Self {
        let mut basis = ExactBasis::new(&vec![Integer::new(); dimension]);
        for &at in lines {
            basis.admit(at, &generators[at].entries);
        }
        let open = (0..dimension).filter(|&row| basis.members[row].is_none());
        let across_lines = open.map(|row| (row, primitive(basis.row(row).to_vec()))).collect();
        Self { basis, across_lines, taken: 0 }
    }

    /// Takes the rest of `generators`.
    pub fn catch_up(&mut self, generators: &[Scaled]) {
        for (at, generator) in generators.iter().enumerate().skip(self.taken) {
            self.basis.admit(at, &generator.entries);
        }
        self.taken = generators.len();
    }
}

#[derive(Clone, Debug, Default)]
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

impl Reduction {
    /// For generators of full rank, none of which is known to lie on a line. The `earlier` reduction is of
    /// the first of them.
    pub fn identity(dimension: usize, generators: &[Scaled], earlier: Self) -> Self {
        if earlier.map.is_none() && earlier.dimension == dimension {
            return earlier.with_images(generators);
        }
        Self::with_map(dimension, Vec::new(), None, generators)
    }

    /// For any generators, all of which `elimination` has taken.
    pub fn new(dimension: usize, generators: &[Scaled], elimination: &Elimination) -> Self {
        let Elimination { basis, across_lines, .. } = elimination;
        let mut map = Vec::new();
        let mut normals = Vec::new();
        for &(row, ref coordinate) in across_lines {
            match basis.members[row] {
                Some(_) => map.push(coordinate.clone()),
                None => normals.push(primitive(basis.row(row).to_vec())),
            }
        }
        Self::with_map(dimension, normals, Some(map), generators)
    }

    /// For a cone that has turned out to fill its span, which leaves no coordinate.
    pub fn into_subspace(self) -> Self {
        Self::with_map(0, self.normals, Some(Vec::new()), &[])
    }

    fn with_map(
        dimension: usize,
        normals: Vec<Vec<Integer>>,
        map: Option<Vec<Vec<Integer>>>,
        generators: &[Scaled],
    ) -> Self {
        let dimension = map.as_ref().map_or(dimension, Vec::len);
        let word_images = Some(Vec::new());
        Self { normals, map, dimension, word_images, ..Self::default() }.with_images(generators)
    }

    /// Adds the images of the generators past the last one that is kept.
    fn with_images(mut self, generators: &[Scaled]) -> Self {
        let first = self.kept.last().map_or(0, |last| last + 1);
        for (at, generator) in generators.iter().enumerate().skip(first) {
            checkpoint();
            let image = self.image(&generator.entries);
            if image.iter().all(Integer::is_zero) {
                continue;
            }
            match (&mut self.word_images, words(&image)) {
                (Some(all), Some(own)) => all.push(own),
                _ => self.word_images = None,
            }
            self.kept.push(at);
            self.images.push(image);
        }
        self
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
    pub fn find_lines(&self) -> Vec<usize> {
        let lift = |image: &Vec<Integer>| [&image[..], &[1.into()]].concat();
        let lifted: Vec<_> = self.images.iter().map(lift).collect();
        match exact::witness(&lifted, &lift(&vec![Integer::new(); self.dimension]), &[]) {
            Witness::Inside(terms) => terms.into_iter().map(|(at, _)| self.kept[at]).collect(),
            Witness::Outside(_) => Vec::new(),
        }
    }
}
