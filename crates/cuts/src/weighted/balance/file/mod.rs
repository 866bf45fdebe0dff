//! A certificate as a file, which docs/formats.md describes.

mod version_1;

use cmpopt_core::Error;
use cmpopt_core::certificate_file::Format;
use serde::Serialize;
use sha2::{Digest, Sha256};

use super::CutCertificate;

const FORMAT: Format = Format { name: "cmpopt-cut-certificate", version: 2 };

impl CutCertificate {
    /// The file form: versioned JSON with a checksum.
    pub fn to_json(&self) -> String {
        FORMAT.write(self, checksum(self))
    }

    /// Whether `text` calls itself a certificate of this kind.
    pub fn is_json(text: &str) -> bool {
        FORMAT.version_in(text).is_some()
    }

    /// Reads the file form of any release, and checks its checksum but not its proof.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        if FORMAT.version_in(text) == Some(1) {
            let format = Format { version: 1, ..FORMAT };
            return format.read_intact::<version_1::Certificate>(text, checksum).map(Self::from);
        }
        FORMAT.read_intact(text, checksum)
    }
}

/// That of a certificate's own keys as compact JSON, in the order of its fields.
fn checksum(certificate: &impl Serialize) -> String {
    format!("{:x}", Sha256::digest(serde_json::to_vec(certificate).expect("plain data")))
}
