//! The feasible family of cut problems.

use cmpopt_core::{Element, Feasible};

/// Vertex sets that are neither empty nor the whole graph, for [`cmpopt_core::Checked`].
#[derive(Clone, Copy, Debug)]
pub struct NonTrivialCuts {
    vertices: usize,
}

impl NonTrivialCuts {
    /// The cuts of a graph with this many vertices.
    pub fn new(vertices: usize) -> Self {
        Self { vertices }
    }
}

impl Feasible for NonTrivialCuts {
    fn check(&self, side: &[Element]) -> Result<(), String> {
        match side.last() {
            None => Err("one side of a cut is empty".into()),
            Some(_) if !side.is_sorted_by(|a, b| a < b) => Err("vertices out of order".into()),
            Some(&last) if last as usize >= self.vertices => Err(format!("no vertex {last}")),
            Some(_) if side.len() == self.vertices => Err("one side holds every vertex".into()),
            Some(_) => Ok(()),
        }
    }
}
