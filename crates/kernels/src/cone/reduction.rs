//! The exact structure of a cone: its span, and the lines in it.
//!
//! Error bounds can only settle strict inequalities. So the equations are dealt with here, once
//! and exactly, which leaves floating point a cone that is full-dimensional and has no line.

use rug::Integer;

use super::exact::{self, ExactBasis, Scaled, Witness, primitive};
use super::whole::{dot, words};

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
    /// For generators of full rank, none of which is known to lie on a line.
    pub fn identity(dimension: usize, generators: &[Scaled]) -> Self {
        Self::with_map(dimension, Vec::new(), None, generators)
    }

    /// For any generators, of which those at `lines` are known to lie on lines.
    pub fn new(dimension: usize, generators: &[Scaled], lines: &[usize]) -> Self {
        let mut basis = ExactBasis::new(&vec![Integer::new(); dimension]);
        for &at in lines {
            basis.admit(at, &generators[at].entries);
        }
        let open = (0..dimension).filter(|&row| basis.members[row].is_none());
        let across_lines: Vec<_> =
            open.map(|row| (row, primitive(basis.row(row).to_vec()))).collect();
        for (at, generator) in generators.iter().enumerate() {
            basis.admit(at, &generator.entries);
        }

        let mut map = Vec::new();
        let mut normals = Vec::new();
        for (row, coordinate) in across_lines {
            match basis.members[row] {
                Some(_) => map.push(coordinate),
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
        let mut reduction = Self { normals, map, dimension, ..Self::default() };
        for (at, generator) in generators.iter().enumerate() {
            let image = reduction.image(&generator.entries);
            if image.iter().any(|entry| !entry.is_zero()) {
                reduction.kept.push(at);
                reduction.images.push(image);
            }
        }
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
    pub fn find_lines(&self) -> Vec<usize> {
        let lift = |image: &Vec<Integer>| [&image[..], &[1.into()]].concat();
        let lifted: Vec<_> = self.images.iter().map(lift).collect();
        match exact::witness(&lifted, &lift(&vec![Integer::new(); self.dimension]), &[]) {
            Witness::Inside(terms) => terms.into_iter().map(|(at, _)| self.kept[at]).collect(),
            Witness::Outside(_) => Vec::new(),
        }
    }
}
