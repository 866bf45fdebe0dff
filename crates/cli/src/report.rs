//! A run's result, as JSON or as a summary for people.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use cmpopt::{Error, Failure, Guarantee, Optimum};
use serde_json::{Map, Value, json};

use crate::exit::Exit;
use crate::judge::RunArgs;
use crate::terminal::{self, printable};

/// A summary shows this many members of a list.
const SHOWN: usize = 12;

/// A solution as the output shows it.
#[derive(Default)]
pub struct Solution {
    /// In element numbers.
    pub elements: Value,
    /// The same in the file's own names.
    pub labels: Value,
    /// Worked out from the hidden weights, unless an outside judge holds them.
    pub value: Option<String>,
}

/// What a solver returned.
pub struct Solved {
    pub solution: Solution,
    pub comparisons: u64,
    pub guarantee: Option<Guarantee>,
    /// Further keys of this command.
    pub extra: Vec<(&'static str, Value)>,
    /// What went wrong after the solve. The result is printed all the same.
    pub trouble: Option<Exit>,
}

impl Solved {
    pub fn new(solution: Solution, comparisons: u64, guarantee: Guarantee) -> Self {
        Self { solution, comparisons, guarantee: Some(guarantee), extra: Vec::new(), trouble: None }
    }

    pub fn with(mut self, key: &'static str, value: impl Into<Value>) -> Self {
        self.extra.push((key, value.into()));
        self
    }

    /// Adds a list of further solutions, by number and by name.
    pub fn with_sets(self, keys: [&'static str; 2], sets: impl Iterator<Item = Solution>) -> Self {
        let (elements, labels): (Vec<_>, Vec<_>) =
            sets.map(|set| (set.elements, set.labels)).unzip();
        self.with(keys[0], elements).with(keys[1], labels)
    }
}

pub struct Report<'a> {
    run: &'a RunArgs,
    problem: &'static str,
    method: Option<String>,
    sizes: Vec<(&'static str, Option<usize>)>,
    elapsed: Duration,
    /// What starts each line of a summary.
    margin: &'static str,
}

impl<'a> Report<'a> {
    pub fn new(problem: &'static str, run: &'a RunArgs) -> Self {
        Self { run, problem, method: None, sizes: Vec::new(), elapsed: Duration::ZERO, margin: "" }
    }

    pub fn method(self, method: impl Display) -> Self {
        Self { method: Some(method.to_string()), ..self }
    }

    /// Makes the summary a comment, for a command that prints data below it.
    pub fn commented(self, commented: bool) -> Self {
        Self { margin: if commented { "# " } else { "" }, ..self }
    }

    /// Adds one of the instance's sizes, which may be the judge's secret.
    pub fn size(mut self, key: &'static str, size: impl Into<Option<usize>>) -> Self {
        self.sizes.push((key, size.into()));
        self
    }

    /// Times `solve`, and prints its result through `solved`, or the best solution of a run that
    /// stopped through `describe`.
    pub fn run<T, E: Display>(
        mut self,
        solve: impl FnOnce() -> Result<T, Failure<E>>,
        solved: impl FnOnce(T) -> Solved,
        describe: impl FnOnce(&[u32]) -> Solution,
    ) -> Result<(), Exit> {
        let start = Instant::now();
        let result = solve();
        self.elapsed = start.elapsed();
        if self.run.take_undo() {
            return Err(Exit::restart());
        }
        let Failure { cause, best, comparisons, .. } = match result.map(solved) {
            Ok(Solved { solution, comparisons, guarantee, extra, trouble }) => {
                return self
                    .print(guarantee, comparisons, solution, extra)
                    .and(trouble.map_or(Ok(()), Err));
            }
            Err(failure) => failure,
        };
        let solution = best.map(|best| describe(&best)).unwrap_or_default();
        let reason = vec![("reason", json!(cause.to_string()))];
        match cause {
            Error::NoSolution(_) => {
                self.print(Some(Guarantee::Exact), comparisons, solution, reason)
            }
            Error::Invalid(_) => Err(cause.into()),
            _ => self.print(None, comparisons, solution, reason).and(Err(cause.into())),
        }
    }

    /// [`run`](Self::run) for a solver whose result is a plain set.
    pub fn optimise<E: Display>(
        self,
        solve: impl FnOnce() -> Result<Optimum, Failure<E>>,
        describe: impl Fn(&[u32]) -> Solution,
    ) -> Result<(), Exit> {
        self.run(
            solve,
            |found| Solved::new(describe(&found.solution), found.comparisons, found.guarantee),
            &describe,
        )
    }

    fn print(
        &self,
        guarantee: Option<Guarantee>,
        comparisons: u64,
        solution: Solution,
        extra: Vec<(&'static str, Value)>,
    ) -> Result<(), Exit> {
        let guarantee =
            guarantee.zip(self.run.doubt()).map(|(guarantee, doubt)| guarantee.doubted(doubt));
        let head = [
            ("problem", json!(self.problem)),
            ("method", json!(self.method)),
            ("seed", json!(self.run.seed)),
            (
                "guarantee",
                json!(guarantee.map_or("none".into(), |guarantee| guarantee.to_string())),
            ),
            ("comparisons", json!(comparisons)),
            ("seconds", seconds(self.elapsed)),
        ];
        let sizes = self.sizes.iter().map(|&(key, size)| (key, json!(size)));
        let value = solution.value.map_or(Value::Null, |value| number(&value));
        let body = [("solution", solution.elements), ("labels", solution.labels), ("value", value)];
        let fields = head
            .into_iter()
            .chain(self.run.tallies().into_iter().map(|(key, count)| (key, json!(count))))
            .chain(sizes)
            .chain(body)
            .chain(extra);
        emit_with_margin(self.run.json, self.margin, fields)
    }
}

/// A time to the microsecond.
pub fn seconds(elapsed: Duration) -> Value {
    json!(elapsed.as_micros() as f64 / 1e6)
}

/// A decimal as a JSON number with all of its digits.
pub fn number(decimal: &str) -> Value {
    Value::Number(decimal.parse().expect("a decimal is a JSON number"))
}

/// Prints `fields` as one JSON object, or as a summary.
pub fn emit(
    json: bool,
    fields: impl IntoIterator<Item = (&'static str, Value)>,
) -> Result<(), Exit> {
    emit_with_margin(json, "", fields)
}

fn emit_with_margin(
    json: bool,
    margin: &str,
    fields: impl IntoIterator<Item = (&'static str, Value)>,
) -> Result<(), Exit> {
    let object: Map<String, Value> =
        fields.into_iter().map(|(key, value)| (key.into(), value)).collect();
    terminal::output(|out| {
        if json {
            serde_json::to_writer(&mut *out, &object)?;
            writeln!(out)
        } else {
            summarise(&object, margin, out)
        }
    })
}

fn summarise(object: &Map<String, Value>, margin: &str, out: &mut dyn Write) -> io::Result<()> {
    let is_shown = |key: &&String| *key != "seed" && !key.ends_with("labels");
    let width = object.keys().filter(is_shown).map(String::len).max().unwrap_or(0);
    for (key, value) in object.iter().filter(|(key, _)| is_shown(key)) {
        // People see names, where there are any, in place of numbers.
        let labels = object.get(&format!("{key}_labels").replace("solution_", ""));
        let shown = match value {
            Value::Null if key == "solution" => "none".into(),
            Value::Null => continue,
            _ => brief(labels.filter(|labels| !labels.is_null()).unwrap_or(value), true),
        };
        writeln!(out, "{margin}{:width$}  {}", key.replace('_', " "), printable(&shown))?;
    }
    Ok(())
}

fn brief(value: &Value, outermost: bool) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let shown: Vec<String> =
                items.iter().take(SHOWN).map(|item| brief(item, false)).collect();
            match (shown.join(", "), items.len() > SHOWN, outermost) {
                (list, true, true) => {
                    format!("{list}, ... ({} in all; --json lists them)", items.len())
                }
                (list, true, false) => format!("({list}, ...)"),
                (list, false, true) if !items.is_empty() => list,
                (list, false, _) => format!("({list})"),
            }
        }
        Value::Object(fields) => {
            let shown: Vec<String> = fields
                .iter()
                .map(|(key, value)| format!("{key}={}", brief(value, false)))
                .collect();
            shown.join(", ")
        }
        other => other.to_string(),
    }
}
