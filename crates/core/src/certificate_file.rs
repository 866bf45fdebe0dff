//! The file form of every kind of certificate: one JSON object, which has the name and version of its
//! format, the certificate's own keys, and a checksum.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Error;

/// A kind of certificate.
pub struct Format {
    /// The value of the key `format`.
    pub name: &'static str,
    /// The version that is written, and the only one that is read.
    pub version: u64,
}

/// Why a text cannot be read.
pub enum Unreadable {
    /// It is no certificate of this kind.
    Malformed(String),
    /// It has this other version.
    Version(u64),
}

#[derive(Serialize)]
struct File<'a, T> {
    format: &'static str,
    version: u64,
    #[serde(flatten)]
    certificate: &'a T,
    sha256: String,
}

/// The keys that every kind has. To skip the others takes a fraction of the time to read them.
#[derive(Deserialize)]
struct Head {
    format: Option<String>,
    version: Option<u64>,
    sha256: Option<String>,
}

impl Format {
    /// The file, which is one line.
    pub fn write(&self, certificate: &impl Serialize, sha256: String) -> String {
        let file = File { format: self.name, version: self.version, certificate, sha256 };
        serde_json::to_string(&file).expect("plain data") + "\n"
    }

    /// The version that `text` states, if it calls itself a certificate of this kind.
    pub fn version_in(&self, text: &str) -> Option<u64> {
        let head: Head = serde_json::from_str(text).ok()?;
        (head.format? == self.name).then(|| head.version.unwrap_or(0))
    }

    /// The certificate, if its file states its `checksum`.
    pub fn read_intact<T: DeserializeOwned>(
        &self,
        text: &str,
        checksum: impl Fn(&T) -> String,
    ) -> Result<T, Error> {
        let why = match self.read(text) {
            Ok((certificate, stated)) if checksum(&certificate) == stated => {
                return Ok(certificate);
            }
            Ok(_) => "the checksum does not match: the certificate was changed".into(),
            Err(Unreadable::Malformed(why)) => format!("not a certificate: {why}"),
            Err(Unreadable::Version(version)) => format!(
                "the certificate has format version {version}, and this release reads version {}",
                self.version
            ),
        };
        Err(Error::Invalid(why))
    }

    /// The certificate, and the checksum that its file states.
    pub fn read<T: DeserializeOwned>(&self, text: &str) -> Result<(T, String), Unreadable> {
        let malformed = |error: serde_json::Error| Unreadable::Malformed(error.to_string());
        let head: Head = serde_json::from_str(text).map_err(malformed)?;
        let missing = || Unreadable::Malformed("its format, version or sha256 is missing".into());
        let name = head.format.ok_or_else(missing)?;
        if name != self.name {
            return Err(Unreadable::Malformed(format!(
                "its format is {name:?}, not {}",
                self.name
            )));
        }
        let version = head.version.ok_or_else(missing)?;
        if version != self.version {
            return Err(Unreadable::Version(version));
        }
        let checksum = head.sha256.ok_or_else(missing)?;
        Ok((serde_json::from_str(text).map_err(malformed)?, checksum))
    }
}

/// The certificate `file` with one more key, which no checksum covers.
pub fn with_key(file: &str, key: &str, value: &impl Serialize) -> String {
    let members = file.trim_end().strip_suffix('}').expect("a certificate is an object");
    format!("{members},\"{key}\":{}}}\n", serde_json::to_string(value).expect("plain data"))
}

/// How the answers in a certificate were voted on. A file of any kind then has this as its key `votes`.
/// It is about the judge, as the answers' truth is, so no proof and no checksum depends on it.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Votes {
    /// How often the judge was said to err.
    pub error_rate: f64,
    /// The probability that all votes came out right.
    pub confidence: f64,
}

impl Votes {
    /// The certificate `file` with these votes.
    pub fn added_to(self, file: &str) -> String {
        with_key(file, "votes", &self)
    }

    /// Those that a certificate `file` states.
    pub fn stated_in(file: &str) -> Result<Option<Self>, Error> {
        #[derive(Deserialize)]
        struct Stated {
            votes: Option<Votes>,
        }
        let stated: Stated = serde_json::from_str(file)
            .map_err(|why| Error::Invalid(format!("its votes cannot be read: {why}")))?;
        match stated.votes {
            Some(votes) if !(0.0..=1.0).contains(&votes.confidence) => {
                Err(Error::Invalid("the confidence of its votes is no probability".into()))
            }
            votes => Ok(votes),
        }
    }
}
