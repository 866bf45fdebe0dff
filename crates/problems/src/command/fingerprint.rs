//! What tells one instance's transcript from another's.

use std::fmt::Display;
use std::io::{BufWriter, Write};

use sha2::{Digest, Sha256};

/// A hash over lists of facts. Stored transcripts depend on each command giving the same facts, in
/// the same order, for ever.
pub struct Fingerprint {
    /// Absent without a transcript, since hashing a large graph takes a while.
    hash: Option<Sha256>,
}

impl Fingerprint {
    pub(super) fn new(is_needed: bool) -> Self {
        Self { hash: is_needed.then(Sha256::new) }
    }

    /// Adds one list.
    pub fn add(&mut self, facts: impl IntoIterator<Item = impl Display>) {
        let Some(hash) = &mut self.hash else { return };
        let mut out = BufWriter::new(hash);
        for fact in facts {
            write!(out, "{fact}\0").expect("a hash takes any bytes");
        }
        out.write_all(b"\0\n").expect("a hash takes any bytes");
    }

    /// The hash in hexadecimal.
    pub fn finish(self) -> String {
        format!("{:x}", self.hash.unwrap_or_default().finalize())
    }
}
