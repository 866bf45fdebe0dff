//! What an instance is, for a transcript, and what its solutions look like, for a person.

use std::fmt::Display;
use std::io::Write;

use sha2::{Digest, Sha256};

type Lines<'a> = Box<dyn Fn(&[u32]) -> Vec<String> + 'a>;

pub struct Subject<'a> {
    pub(super) noun: &'static str,
    /// What is asked of two solutions, when `Less` is the answer for the left.
    pub(super) ask_for: &'static str,
    /// Whether the question asks for the greater instead.
    pub(super) greater: bool,
    pub(super) lines: Lines<'a>,
    pub(super) status: Box<dyn Fn() -> Option<String> + 'a>,
    /// Only a transcript needs it, and hashing a large graph takes a while.
    hash: Option<Sha256>,
}

impl<'a> Subject<'a> {
    pub(super) fn new(noun: &'static str, fingerprinted: bool) -> Self {
        let (lines, status) =
            (Box::new(|set: &[u32]| set.iter().map(u32::to_string).collect()), Box::new(|| None));
        Self {
            noun,
            ask_for: "costs less",
            greater: false,
            lines,
            status,
            hash: fingerprinted.then(Sha256::new),
        }
        .facts([noun])
    }

    /// Adds a list to what identifies the instance. Stored transcripts depend on every command's
    /// noun and facts staying as they are.
    pub fn facts(mut self, facts: impl IntoIterator<Item = impl Display>) -> Self {
        if let Some(hash) = &mut self.hash {
            let mut out = std::io::BufWriter::new(hash);
            let written = facts.into_iter().try_for_each(|fact| write!(out, "{fact}\0"));
            written.and_then(|()| out.write_all(b"\0\n")).expect("a hash takes any bytes");
        }
        self
    }

    /// Adds the hidden weights, if they are at hand.
    pub fn weights(self, weights: Option<&cmpopt::instances::Weights>) -> Self {
        self.facts(
            weights
                .into_iter()
                .flat_map(|weights| weights.scaled().iter().map(|&weight| weights.unscale(weight))),
        )
    }

    /// Shows a solution as the name of each element.
    pub fn named(self, name: impl Fn(u32) -> String + 'a) -> Self {
        self.shown(move |set| set.iter().map(|&element| name(element)).collect())
    }

    pub fn shown(self, lines: impl Fn(&[u32]) -> Vec<String> + 'a) -> Self {
        Self { lines: Box::new(lines), ..self }
    }

    /// Finishes the question "Which ...?", which with `greater` asks for the greater cost.
    pub fn asking(self, ask_for: &'static str, greater: bool) -> Self {
        Self { ask_for, greater, ..self }
    }

    pub fn status(self, status: impl Fn() -> Option<String> + 'a) -> Self {
        Self { status: Box::new(status), ..self }
    }

    pub(super) fn fingerprint(&self) -> String {
        self.hash
            .clone()
            .unwrap_or_default()
            .finalize()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect()
    }
}
