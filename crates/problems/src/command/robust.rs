//! What the commands with `--method robust` share.

use cmpopt::conic::Estimate;
use serde_json::{Value, json};

use super::Outcome;

/// Adds the estimates to a result, if the search had a `confidence` to reach. `option` gives a solution as data, and by name.
pub(crate) fn with_estimate<S>(
    mut outcome: Outcome,
    confidence: Option<f64>,
    estimate: Option<Estimate<S, [S; 2]>>,
    option: impl Fn(&S) -> (Value, String),
) -> Outcome {
    let Some(confidence) = confidence else { return outcome };
    let Some(Estimate { probability, runners_up, doubted, .. }) = estimate else {
        return outcome
            .with("reason", "the judge preferred no option to another, so this one is arbitrary");
    };
    let runner_up = |(solution, probability): &(S, f64)| {
        let (solution, name) = option(solution);
        let data = json!({ "solution": solution, "probability": rounded(*probability) });
        (data, format!("{name} ({})", rounded(*probability)))
    };
    let doubt = |(sides, probability): &([S; 2], f64)| {
        let [(better, first), (worse, second)] = sides.each_ref().map(&option);
        let data =
            json!({ "better": better, "worse": worse, "probability": rounded(*probability) });
        (data, format!("{first} over {second} (false with probability {})", rounded(*probability)))
    };
    let is_outdone = runners_up.first().is_some_and(|&(_, other)| other > probability);
    let (runners_up, runners_up_labels): (Vec<_>, Vec<_>) =
        runners_up.iter().map(runner_up).unzip();
    let (doubted, doubted_labels): (Vec<_>, Vec<_>) = doubted.iter().map(doubt).unzip();
    if is_outdone {
        outcome =
            outcome.with("reason", "the answers conflict: a likelier option has lost a match");
    } else if probability < confidence {
        outcome =
            outcome.with("reason", "short of the confidence, as more questions would hardly help");
    }
    outcome
        .with("probability", rounded(probability))
        .with("runners_up", runners_up)
        .with("runners_up_labels", runners_up_labels)
        .with("doubted", doubted)
        .with("doubted_labels", doubted_labels)
}

fn rounded(probability: f64) -> f64 {
    (probability * 1e3).round() / 1e3
}
