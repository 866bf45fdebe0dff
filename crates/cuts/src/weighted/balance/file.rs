//! A certificate as a file, which docs/formats.md describes.

use cmpopt_core::Error;
use cmpopt_core::certificate_file::Format;
use sha2::{Digest, Sha256};

use super::CutCertificate;

const FORMAT: Format = Format { name: "cmpopt-cut-certificate", version: 1 };

impl CutCertificate {
    /// The file form: versioned JSON with a checksum.
    pub fn to_json(&self) -> String {
        FORMAT.write(self, self.checksum())
    }

    /// Whether `text` calls itself a certificate of this kind.
    pub fn is_json(text: &str) -> bool {
        FORMAT.is_named_in(text)
    }

    /// Reads the file form, and checks its checksum but not its proof.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        FORMAT.read_intact(text, Self::checksum)
    }

    /// That of its own keys as compact JSON, in the order of the fields here.
    fn checksum(&self) -> String {
        format!("{:x}", Sha256::digest(serde_json::to_vec(self).expect("plain data")))
    }
}
