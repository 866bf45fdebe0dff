//! Results as JSON, or as a summary for people.

use std::io::{self, Write};
use std::time::Duration;

use cmpopt_problems::command::printable;
use serde_json::{Map, Value, json};

use crate::exit::Exit;
use crate::terminal;

/// A summary shows this many members of a list.
const SHOWN: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Json,
    Summary,
    /// A summary in comment lines, for a command that prints data below it.
    Comment,
}

impl Layout {
    pub fn json_if(json: bool) -> Self {
        if json { Self::Json } else { Self::Summary }
    }
}

/// A time to the microsecond.
pub fn seconds(elapsed: Duration) -> Value {
    json!(elapsed.as_micros() as f64 / 1e6)
}

/// Prints `fields` to standard output.
pub fn emit(
    layout: Layout,
    fields: impl IntoIterator<Item = (&'static str, Value)>,
) -> Result<(), Exit> {
    let mut object: Map<String, Value> =
        fields.into_iter().map(|(key, value)| (key.into(), value)).collect();
    // A person has seen them on standard error, which a script may well throw away.
    if layout == Layout::Json {
        object.insert("notices".into(), json!(terminal::notices()));
    }
    Ok(terminal::output(|out| match layout {
        Layout::Json => {
            serde_json::to_writer(&mut *out, &object)?;
            writeln!(out)
        }
        Layout::Summary => summarise(&object, "", out),
        Layout::Comment => summarise(&object, "# ", out),
    })?)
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
            Value::Array(none) if none.is_empty() && labels.is_some() && key != "solution" => {
                "none".into()
            }
            Value::Array(files) if key == "input" => {
                files.iter().map(describe).collect::<Vec<_>>().join("; ")
            }
            _ => brief(labels.filter(|labels| !labels.is_null()).unwrap_or(value), true),
        };
        writeln!(out, "{margin}{:width$}  {}", key.replace('_', " "), printable(&shown))?;
    }
    Ok(())
}

/// How a file was read, in words.
fn describe(file: &Value) -> String {
    let phrase = |(key, value): (&String, &Value)| match (key.as_str(), value) {
        ("file", _) | ("header", Value::Bool(false)) => None,
        ("header", _) => Some(key.clone()),
        ("format", _) => Some(brief(value, true)),
        ("direction_from", _) => Some(format!("direction from {}", brief(value, true))),
        (_, Value::Array(names)) if names.len() == 1 => {
            Some(format!("column {}", brief(value, true)))
        }
        _ => Some(format!("{} {}", key.replace('_', " "), brief(value, false))),
    };
    let phrases: Vec<String> = file.as_object().into_iter().flatten().filter_map(phrase).collect();
    phrases.join(", ")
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
