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
    pub(super) vertices: usize,
    #[cfg_attr(feature = "json", serde(flatten))]
    pub(super) proof: Proof,
}

impl CutCertificate {
    /// The size of the graph that it is about.
    pub fn vertices(&self) -> usize {
        self.vertices
    }

    /// How many answers it has.
    pub fn answers(&self) -> usize {
        self.proof.answers.len()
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
        verify::verify(&self.proof, vertices, edges).map_err(Error::Invalid)
    }
}
