//! The answers that prove a choice, as a file that anyone can check.

use std::fmt::Write;

use cmpopt_core::Element;
use cmpopt_core::certificate_file::{Format, Unreadable};
use cmpopt_kernels::rug::Integer;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::knowledge::{Direction, Fact, above, implied, listed};
use crate::{Points, Preference};

const VERSION: u64 = 1;
const FORMAT: Format = Format { name: "cmpopt-certificate", version: VERSION };

/// One answered comparison, between the points with these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The point that costs less, or the same.
    pub better: Element,
    /// The other one.
    pub worse: Element,
    /// Whether they cost the same.
    pub tie: bool,
}

impl Answer {
    /// The answer that point `a` compares with point `b` in this way.
    pub fn new(a: Element, b: Element, ordering: std::cmp::Ordering) -> Self {
        let (better, worse) = if ordering.is_gt() { (b, a) } else { (a, b) };
        Self { better, worse, tie: ordering.is_eq() }
    }
}

/// A proof that no point beats the winner under any linear objective that gives these answers and
/// has these preferences.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Certificate {
    /// The number of the best point.
    pub winner: Element,
    /// The names of the coordinates, for whoever has to find the points again. May be empty.
    pub columns: Vec<String>,
    /// How many points there were.
    pub points: usize,
    /// What was assumed without asking.
    pub preferences: Vec<Preference>,
    /// What the judge said.
    pub answers: Vec<Answer>,
}

/// Why a certificate proves nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CertificateError {
    /// The text is no certificate.
    #[error("not a certificate: {0}")]
    Malformed(String),
    /// A later release wrote it.
    #[error("the certificate has format version {0}, and this release reads version {VERSION}")]
    Version(u64),
    /// The file or the points have changed since it was written.
    #[error("the checksum does not match: the certificate or the points were changed")]
    Checksum,
    /// It is about other points.
    #[error("the certificate is about other points: {0}")]
    OtherPoints(String),
    /// No linear objective gives its answers, so they would imply anything.
    #[error("the answers contradict each other")]
    Contradictory,
    /// The answers leave this point a chance.
    #[error("the answers do not show that point {0} is no better than the winner")]
    Unproved(Element),
}

impl Certificate {
    pub(crate) fn new(
        points: &Points,
        winner: u32,
        facts: &[Fact],
        preferences: &[Preference],
    ) -> Self {
        let answer = |fact: &Fact| Answer {
            better: points.number(fact.better),
            worse: points.number(fact.worse),
            tie: fact.tie,
        };
        Self {
            winner: points.number(winner),
            columns: Vec::new(),
            points: points.len(),
            preferences: preferences.to_vec(),
            answers: facts.iter().map(answer).collect(),
        }
    }

    /// Checks the proof in integer arithmetic, with no oracle. It cannot check that the judge
    /// really gave the answers.
    pub fn verify(&self, points: &Points) -> Result<(), CertificateError> {
        let (winner, facts) = self.locate(points)?;
        let cone = implied(points, &facts, &self.preferences);
        let reversed: Vec<_> = facts
            .iter()
            .filter(|fact| !fact.tie)
            .map(|fact| Direction::Between(fact.better, fact.worse))
            .collect();
        let reversed = listed(points, &reversed);
        if cone.contains(&reversed).contains(&true) {
            return Err(CertificateError::Contradictory);
        }
        let all: Vec<u32> = points.positions().collect();
        match cone.contains_exactly(&above(points, &all, winner)).iter().position(|inside| !inside)
        {
            Some(position) => Err(CertificateError::Unproved(points.number(position as u32))),
            None => Ok(()),
        }
    }

    /// The file form: versioned JSON, with a checksum over the certificate and `points`.
    pub fn to_json(&self, points: &Points) -> String {
        FORMAT.write(self, self.checksum(points))
    }

    /// Reads the file form without checking it, such as to learn its columns.
    pub fn from_json(text: &str) -> Result<Self, CertificateError> {
        Self::parse(text).map(|(certificate, _)| certificate)
    }

    /// Reads the file form, and checks both its checksum and its proof.
    pub fn verify_json(text: &str, points: &Points) -> Result<Self, CertificateError> {
        let (certificate, checksum) = Self::parse(text)?;
        certificate.verify(points)?;
        if checksum == certificate.checksum(points) {
            Ok(certificate)
        } else {
            Err(CertificateError::Checksum)
        }
    }

    fn parse(text: &str) -> Result<(Self, String), CertificateError> {
        FORMAT.read(text).map_err(|unreadable| match unreadable {
            Unreadable::Malformed(why) => CertificateError::Malformed(why),
            Unreadable::Version(version) => CertificateError::Version(version),
        })
    }

    pub(crate) fn locate(&self, points: &Points) -> Result<(u32, Vec<Fact>), CertificateError> {
        let other = CertificateError::OtherPoints;
        if self.points != points.len() {
            return Err(other(format!("{} of them, not {}", self.points, points.len())));
        }
        if let Some(stray) =
            self.preferences.iter().find(|preference| preference.coordinate() >= points.dimension())
        {
            return Err(other(format!("there is no coordinate {}", stray.coordinate())));
        }
        let find = |number| {
            points.position(number).ok_or_else(|| other(format!("there is no point {number}")))
        };
        let fact = |answer: &Answer| {
            Ok(Fact { better: find(answer.better)?, worse: find(answer.worse)?, tie: answer.tie })
        };
        Ok((find(self.winner)?, self.answers.iter().map(fact).collect::<Result<_, _>>()?))
    }

    /// Spelled out field by field, so that version 1 never depends on a serialiser's habits.
    fn checksum(&self, points: &Points) -> String {
        let mut hash = Sha256::new();
        let mut line = String::new();
        let mut add = |fields: std::fmt::Arguments<'_>| {
            line.clear();
            writeln!(line, "{fields}").expect("a string takes any text");
            hash.update(&line);
        };
        add(format_args!("winner {}", self.winner));
        for name in self.columns.iter() {
            add(format_args!("column {} {name}", name.len()));
        }
        for preference in &self.preferences {
            add(format_args!(
                "preference {} {}",
                preference.coordinate(),
                preference.entry(preference.coordinate())
            ));
        }
        for a in self.answers.iter() {
            add(format_args!("answer {} {} {}", a.better, a.worse, a.tie));
        }
        for exponent in points.exponents().iter() {
            add(format_args!("exponent {exponent}"));
        }
        for position in points.positions() {
            add(format_args!("point {}", points.number(position)));
            for at in 0..points.dimension() {
                let (numerator, denominator): (Integer, Integer) =
                    points.coordinate(position, at).into_numer_denom();
                add(format_args!("{numerator}/{denominator}"));
            }
        }
        hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
    }
}
