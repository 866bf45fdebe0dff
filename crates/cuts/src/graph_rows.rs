//! The forms of a simple graph that a judge of cuts can read.

use cmpopt_core::{Difference, Error};
use cmpopt_kernels::cut::{CutGraph, Layout, Row, VertexSet};

/// A handle on a simple graph. [`CutGraph`] and [`Lists`] are the two kinds.
pub trait Rows<'g>: Copy + Send + Sync {
    /// The number of vertices.
    fn vertices(self) -> usize;

    /// The neighbours of `vertex`, and how many they are.
    fn row(self, vertex: u32) -> (Row<'g>, u32);

    /// Whether each row is a list, which is quicker to go through than a side is to write out.
    fn has_lists(self) -> bool {
        true
    }

    /// The cut of `a` less that of `b`, which differ by this `difference`.
    fn cut_difference(self, a: &VertexSet, b: &VertexSet, difference: &Difference) -> i64 {
        let gain = |&vertex: &u32| {
            let (mut row, degree) = self.row(vertex);
            let inside = [a, b].map(|side| row.within(0..self.vertices() as u32, side.words()));
            i64::from(degree) - i64::from(inside[0] + inside[1])
        };
        difference.only_a.iter().map(gain).sum::<i64>()
            - difference.only_b.iter().map(gain).sum::<i64>()
    }
}

impl<'g> Rows<'g> for &'g CutGraph {
    #[inline(always)]
    fn vertices(self) -> usize {
        CutGraph::vertices(self)
    }

    #[inline(always)]
    fn row(self, vertex: u32) -> (Row<'g>, u32) {
        (CutGraph::row(self, vertex), self.degree(vertex) as u32)
    }

    fn has_lists(self) -> bool {
        self.layout() == Layout::CompressedRows
    }

    fn cut_difference(self, a: &VertexSet, b: &VertexSet, _: &Difference) -> i64 {
        CutGraph::cut_difference(self, a, b)
    }
}

/// A graph as a function from a vertex to its ascending neighbours.
#[derive(Clone, Copy, Debug)]
pub struct Lists<F> {
    vertices: u32,
    neighbours: F,
}

impl<'g, F: Fn(u32) -> &'g [u32]> Lists<F> {
    /// Fails unless the lists are those of a simple graph.
    pub(crate) fn new(vertices: usize, neighbours: F) -> Result<Self, Error> {
        let vertices = u32::try_from(vertices)
            .map_err(|_| Error::Invalid("there are too many vertices".into()))?;
        // Each vertex must be next among the neighbours of each of its later ones.
        let mut seen = vec![0u32; vertices as usize];
        for vertex in 0..vertices {
            let list = neighbours(vertex);
            let fault =
                |why: &str| Err(Error::Invalid(format!("the neighbours of vertex {vertex} {why}")));
            if !list.is_sorted_by(|a, b| a < b) || list.last().is_some_and(|&last| last >= vertices)
            {
                return fault("must ascend with no repeat, and be vertices of the graph");
            }
            for &later in &list[seen[vertex as usize] as usize..] {
                let place = &mut seen[later as usize];
                if later <= vertex || neighbours(later).get(*place as usize) != Some(&vertex) {
                    return fault(&format!(
                        "have {later}, which is a loop or is not listed from both ends"
                    ));
                }
                *place += 1;
            }
        }
        Ok(Self { vertices, neighbours })
    }
}

impl<'g, F: Fn(u32) -> &'g [u32] + Copy + Send + Sync> Rows<'g> for Lists<F> {
    #[inline(always)]
    fn vertices(self) -> usize {
        self.vertices as usize
    }

    #[inline(always)]
    fn row(self, vertex: u32) -> (Row<'g>, u32) {
        let list = (self.neighbours)(vertex);
        (Row::of_list(list, self.vertices), list.len() as u32)
    }
}
