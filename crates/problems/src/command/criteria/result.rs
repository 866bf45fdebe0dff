//! The keys that a search over criteria adds to a result.

use cmpopt::criteria::{Answer, Estimate, Leader, Solution, decimal};
use serde_json::{Value, json};

use crate::WeightedTotals;
use crate::command::{Outcome, number, robust};

/// Adds the solution's totals, and its value if the `judge` is simulated.
pub(super) fn with_totals(
    mut outcome: Outcome,
    names: &[String],
    solution: &Solution,
    judge: Option<&WeightedTotals>,
) -> Outcome {
    let value = judge.map(|judge| judge.cost(solution.totals.iter().cloned()));
    outcome.solution.value = value.map(|value| number(decimal(&value))).into();
    if let Some(label) = &solution.label {
        outcome = outcome.with("label", label.as_str());
    }
    let totals = solution.totals.iter().map(|total| number(decimal(total)));
    outcome.with("criteria", names).with("totals", totals.collect::<Value>())
}

/// Adds what the answers show, and what it took.
pub(super) fn with_standing(outcome: Outcome, names: &[String], leader: &Leader) -> Outcome {
    let mut ranges = Vec::new();
    let mut phrases = Vec::new();
    for (criterion, name) in names.iter().enumerate() {
        for (unit, unit_name) in names[..criterion].iter().enumerate() {
            let Some(range) = leader.trade_off(criterion, unit) else { continue };
            let (low, high) = range.into_inner();
            // JSON has null for an infinite end.
            ranges.push(json!({ "criterion": name, "unit": unit_name, "low": low, "high": high }));
            let span = match (low.is_finite(), high.is_finite()) {
                (true, true) => format!("{} to {}", rounded(low), rounded(high)),
                (true, false) => format!("at least {}", rounded(low)),
                (false, true) => format!("at most {}", rounded(high)),
                (false, false) => "any".into(),
            };
            phrases.push(format!("{span} {unit_name} per {name}"));
        }
    }
    outcome
        .with("gap", leader.gap)
        .with("gap_labels", leader.gap.map(rounded))
        .with("trade_offs", ranges)
        .with("trade_offs_labels", phrases)
        .with("optimizer_calls", leader.optimizer_calls)
        .with("rays", leader.rays.as_ref().map(Vec::len))
}

/// Adds what `robust` makes of the answers. A solution is named by its label, or else by its totals.
pub(super) fn with_estimate(
    outcome: Outcome,
    confidence: Option<f64>,
    estimate: Option<Estimate<Solution, Answer>>,
) -> Outcome {
    let estimate = estimate.map(|all| all.map(|own| own, |said| [said.better, said.worse]));
    robust::with_estimate(outcome, confidence, estimate, |solution| {
        let totals = Vec::from_iter(solution.totals.iter().map(decimal));
        let name = solution.label.clone().unwrap_or_else(|| format!("[{}]", totals.join(" ")));
        (
            json!({ "elements": solution.elements, "totals": Vec::from_iter(totals.iter().map(number)) }),
            name,
        )
    })
}

/// Three significant digits.
fn rounded(number: f64) -> f64 {
    format!("{number:.2e}").parse().unwrap_or(number)
}
