//! The forests of a graph.

use cmpopt_core::{Element, Error};
use cmpopt_kernels::graph::{Buckets, Components};

use crate::Matroid;

/// A set of edges is independent if it has no cycle. Loops and parallel edges are allowed.
#[derive(Clone, Copy, Debug)]
pub struct Graphic<'g> {
    vertices: usize,
    edges: &'g [[u32; 2]],
}

pub(crate) fn check_ends(vertices: [usize; 2], edges: &[[u32; 2]]) -> Result<(), Error> {
    if vertices[0].max(vertices[1]).max(2 * edges.len()) >= u32::MAX as usize {
        return Err(Error::Invalid(
            "the graph is past the limit of 2^32 vertices or 2^31 edges".into(),
        ));
    }
    match edges.iter().position(|&[u, v]| u as usize >= vertices[0] || v as usize >= vertices[1]) {
        Some(edge) => {
            Err(Error::Invalid(format!("edge {edge} ends at a vertex that the graph lacks")))
        }
        None => Ok(()),
    }
}

impl<'g> Graphic<'g> {
    /// Element `e` is `edges[e]`.
    pub fn new(vertices: usize, edges: &'g [[u32; 2]]) -> Result<Self, Error> {
        check_ends([vertices; 2], edges).map(|()| Self { vertices, edges })
    }
}

impl Matroid for Graphic<'_> {
    fn elements(&self) -> usize {
        self.edges.len()
    }

    fn is_independent(&self, set: &[Element]) -> bool {
        let mut components = Components::new(self.vertices);
        set.iter().all(|&edge| components.join(self.edges[edge as usize]))
    }

    fn exchanges(&self, independent: &[Element]) -> Vec<Option<Vec<Element>>> {
        let forest = Incidence::new(
            self.vertices,
            independent.iter().map(|&edge| (self.edges[edge as usize], edge)),
        );
        // Each vertex's root, depth, parent and edge to the parent.
        let mut places = vec![None; self.vertices];
        for root in 0..self.vertices as u32 {
            let mut stack = vec![(root, (root, 0, root, 0))];
            while let Some((vertex, place)) = stack.pop() {
                if places[vertex as usize].is_none() {
                    places[vertex as usize] = Some(place);
                    stack.extend(
                        forest
                            .at(vertex)
                            .iter()
                            .map(|&(next, edge)| (next, (root, place.1 + 1, vertex, edge))),
                    );
                }
            }
        }
        let place = |vertex: u32| places[vertex as usize].expect("every vertex is placed");
        let circuit = |(edge, &[mut u, mut v]): (Element, &[u32; 2])| {
            if !(independent.binary_search(&edge).is_err() && place(u).0 == place(v).0) {
                return None;
            }
            let mut path = Vec::new();
            while u != v {
                let deeper = if place(u).1 >= place(v).1 { &mut u } else { &mut v };
                path.push(place(*deeper).3);
                *deeper = place(*deeper).2;
            }
            path.sort_unstable();
            Some(path)
        };
        (0..).zip(self.edges).map(circuit).collect()
    }

    fn basis(&self) -> Vec<Element> {
        let mut components = Components::new(self.vertices);
        (0..self.edges.len() as Element)
            .filter(|&edge| components.join(self.edges[edge as usize]))
            .collect()
    }
}

/// The far end and the number of each edge at each vertex.
pub(crate) struct Incidence(Buckets<(u32, Element)>);

impl Incidence {
    pub fn new(vertices: usize, edges: impl Iterator<Item = ([u32; 2], Element)> + Clone) -> Self {
        Self(Buckets::new(
            vertices,
            edges.flat_map(|([u, v], edge)| [(u, (v, edge)), (v, (u, edge))]),
        ))
    }

    pub fn at(&self, vertex: u32) -> &[(u32, Element)] {
        self.0.get(vertex)
    }
}
