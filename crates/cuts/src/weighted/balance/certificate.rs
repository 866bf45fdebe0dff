//! A proof as users hold it.

use std::collections::BTreeMap;

use cmpopt_core::Error;

use super::proof::{Proof, ProvedCut};
use super::verify;

/// A proof that a cut is a minimum one, or within a ratio of it, under all weights that give its answers.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "json", derive(serde::Serialize, serde::Deserialize))]
pub struct CutCertificate {
    /// Notes on how to set up the graph, such as its k-core, for the command to follow and show.
    pub graph: BTreeMap<String, String>,
    /// The names of the vertices on the cut's smaller side, for the command to show where it reads no graph.
    pub labels: Vec<String>,
    pub(super) vertices: usize,
    pub(super) proof: Proof,
}

impl CutCertificate {
    /// The size of the graph that it is about.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// How many answers it has.
    pub fn answers(&self) -> usize {
        let weighings: usize = self.proof.scales.iter().map(|scale| scale.answers.len()).sum();
        self.proof.answers.len() + weighings
    }

    /// Whether the proof rests on the graph's edges. It does not if they were hidden.
    pub fn needs_edges(&self) -> bool {
        !self.proof.edges_hidden
    }

    /// Checks the proof against a graph's edges, in integers and with no judge.
    ///
    /// # Errors
    /// [`Error::Invalid`] names the first step that does not hold.
    pub fn verify(&self, vertices: usize, edges: &[[u32; 2]]) -> Result<ProvedCut, Error> {
        if vertices != self.vertices {
            let own = self.vertices;
            return Err(Error::Invalid(format!(
                "it is about {own} vertices, and the graph has {vertices}"
            )));
        }
        let edges = self.needs_edges().then_some(edges);
        verify::verify(&self.proof, vertices, edges).map_err(Error::Invalid)
    }

    /// Checks a proof that needs no graph. It assumes only that no weight is negative.
    ///
    /// # Errors
    /// [`Error::Invalid`] names the first step that does not hold, or says that the proof needs the edges.
    pub fn verify_hidden(&self) -> Result<ProvedCut, Error> {
        if self.needs_edges() {
            return Err(Error::Invalid("it rests on the graph's edges, so it needs them".into()));
        }
        verify::verify(&self.proof, self.vertices, None).map_err(Error::Invalid)
    }
}
