//! `cmpopt verify`, for a certificate of a search over criteria.

use std::path::Path;

use cmpopt::criteria::Certificate;
use cmpopt::{Error, Guarantee};
use serde_json::{Value, json};

use super::network::{Network, Sought};
use super::{ProgramFlags, result};
use crate::Refusal;
use crate::command::graph::GraphFlags;
use crate::command::{CertifiedFlags, Context, Outcome, Shown};

/// The keys of a valid certificate's result, or why it is rejected.
type Verdict = Result<Vec<(&'static str, Value)>, Error>;

/// Sets up the family from the user's `input` or `program`, and checks `certificate` against it. No
/// command is ever taken from a certificate.
pub fn verify(
    certificate: &Certificate,
    mut context: Context,
    input: Option<&Path>,
    reading: &CertifiedFlags,
    program: &ProgramFlags,
) -> Result<Verdict, Refusal> {
    let Certificate { family: notes, criteria, winner, .. } = certificate;
    let (verified, outcome) = match Sought::from_notes(notes) {
        Some(sought) if program.optimizer_cmd.is_none() => {
            let flags = GraphFlags::from_notes(notes, input, reading, &mut context)?;
            flags.admit_generator(criteria.len())?;
            let (network, family) = Network::load(&context, &flags, &sought, criteria.clone())?;
            let verified = certificate.verify(&family);
            // Only a valid winner is sure to have names.
            let outcome = verified.is_ok().then(|| network.show(&winner.elements));
            (verified, outcome.unwrap_or_default())
        }
        _ => {
            let program = program.start(&context, criteria.clone(), certificate.tolerance)?;
            let shown = Shown { elements: json!(winner.elements), ..Shown::default() };
            (certificate.verify(program), shown.into())
        }
    };
    Ok(verified.map(|verified| {
        let names: Vec<String> = criteria.iter().map(|criterion| criterion.name.clone()).collect();
        let assumed = criteria.iter().map(|criterion| {
            format!("{} {}", json!(criterion.sign).as_str().unwrap_or_default(), criterion.name)
        });
        let Outcome { solution, extra, .. } = result::with_totals(outcome, &names, winner, None);
        let inputs = context.inputs.take();
        let mut fields = vec![
            ("guarantee", json!(Guarantee::within(verified.gap).to_string())),
            ("input", (!inputs.is_empty()).then_some(inputs).into()),
            ("family", json!(notes)),
            ("answers", json!(certificate.answers.len())),
            ("rays", json!(verified.rays)),
            ("preferences", assumed.collect()),
            ("solution", solution.elements),
            ("labels", solution.labels),
        ];
        fields.extend(extra);
        fields
    }))
}
