//! How a file was read, as results and certificates keep it.
//!
//! A certificate has a JSON object of flags by their names, so that its check decides nothing again.

use std::path::Path;

use cmpopt::instances::{Reading, Separator};
use serde_json::{Map, Value, json};

/// The flags that give `reading`: those that were `given`, and what the file itself settled.
pub(super) fn resolved(reading: &Reading, given: &[Value]) -> Map<String, Value> {
    let sign = |separator| match separator {
        Separator::Byte(byte) => char::from(byte),
        _ => ' ',
    };
    let settled = json!({
        "format": reading.format_flag,
        "encoding": reading.encoding,
        "separator": reading.separator.map(sign),
        "header": reading.first_row_is_header,
        "decimal-mark": reading.decimal_mark.map(|mark| mark.to_string()),
        "ends": reading.ends,
        "direction": reading.direction_columns.first().filter(|_| reading.direction_columns.len() == 1),
    });
    overlay([&settled].into_iter().chain(given))
}

/// The flags of all `layers`, where a later one wins.
pub(super) fn overlay<'a>(layers: impl Iterator<Item = &'a Value>) -> Map<String, Value> {
    let flags = layers.filter_map(Value::as_object).flatten();
    flags
        .filter(|(_, value)| !value.is_null())
        .map(|(flag, value)| (flag.clone(), value.clone()))
        .collect()
}

/// A member of a result's `input`. It has only the keys that apply.
pub fn account(path: &Path, reading: &Reading) -> Value {
    let fields = [
        ("file", json!(path.to_string_lossy())),
        ("format", json!(reading.format)),
        ("separator", json!(reading.separator.map(|separator| separator.to_string()))),
        ("header", json!(reading.header)),
        ("decimal_mark", json!(reading.decimal_mark.map(|mark| mark.to_string()))),
        ("ends", json!(reading.ends)),
        ("columns", json!(Some(&reading.columns).filter(|columns| !columns.is_empty()))),
        ("direction", json!(reading.direction.map(|direction| direction.to_string()))),
        ("direction_from", json!(Some(&reading.direction_columns).filter(|all| !all.is_empty()))),
    ];
    let present = fields.into_iter().filter(|(_, value)| !value.is_null());
    present.map(|(key, value)| (key.to_owned(), value)).collect::<Map<_, _>>().into()
}
