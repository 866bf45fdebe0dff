//! The reading that a certificate stores, so that its check decides nothing again.
//!
//! It is a JSON object of flags by their names.

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use cmpopt::instances::{Reading, Separator};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::graph::{EdgeFlags, FormatFlag};
use super::input::{HEADING, TableFlags, TableFormatFlag, TextFlags};
use crate::Refusal;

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
fn overlay<'a>(layers: impl Iterator<Item = &'a Value>) -> Map<String, Value> {
    let flags = layers.filter_map(Value::as_object).flatten();
    flags
        .filter(|(_, value)| !value.is_null())
        .map(|(flag, value)| (flag.clone(), value.clone()))
        .collect()
}

fn formats() -> PossibleValuesParser {
    let of_tables =
        TableFormatFlag::value_variants().iter().filter_map(ValueEnum::to_possible_value);
    PossibleValuesParser::new(
        of_tables
            .chain(FormatFlag::value_variants().iter().filter_map(ValueEnum::to_possible_value)),
    )
}

/// The flags for reading the table or graph that a certificate is about.
#[derive(clap::Args, Serialize, Deserialize)]
pub struct CertifiedFlags {
    /// The file's format
    #[arg(long, value_parser = formats(), help_heading = HEADING)]
    pub(super) format: Option<String>,

    #[command(flatten)]
    #[serde(flatten)]
    pub(super) edges: EdgeFlags,

    #[command(flatten)]
    #[serde(flatten)]
    pub(super) text: TextFlags,
}

impl CertifiedFlags {
    /// These flags, and where they are silent those that a `certificate` stores.
    pub fn over(&self, certificate: &str) -> Result<Self, Refusal> {
        #[derive(Deserialize)]
        struct File {
            #[serde(default)]
            reading: Value,
        }
        let mut stored =
            serde_json::from_str(certificate).map_or(Value::Null, |file: File| file.reading);
        if let (Some(_), Some(stored)) = (&self.format, stored.as_object_mut()) {
            stored.remove("separator");
        }
        let all = overlay([&stored, &json!(self)].into_iter());
        serde_json::from_value(all.into())
            .map_err(|error| format!("the certificate's reading is damaged: {error}").into())
    }

    /// As the flags of a table.
    pub fn of_table(&self) -> Result<TableFlags, Refusal> {
        let format = self.format.as_ref().map(|name| TableFormatFlag::from_str(name, false));
        Ok(TableFlags { format: format.transpose()?, text: self.text.clone() })
    }
}
