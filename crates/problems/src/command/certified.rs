//! The flags for reading what a certificate is about.

use std::path::Path;

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Context;
use super::certificates::Notes;
use super::graph::{EdgeFlags, FormatFlag, GraphFlags, two_columns};
use super::input::{HEADING, TableFlags, TableFormatFlag, TextFlags};
use super::resolved::overlay;
use crate::Refusal;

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

impl GraphFlags {
    /// The flags that gave these `notes`, and for the rest those of `reading`. Their seed goes into the `context`.
    pub fn from_notes(
        notes: &Notes,
        graph: Option<&Path>,
        reading: &CertifiedFlags,
        context: &mut Context,
    ) -> Result<Self, Refusal> {
        if graph.is_none() && !notes.contains_key("generate") {
            return Err("give the file that the certificate is about".into());
        }
        context.seed = notes.get("seed").map_or(Ok(0), |seed| seed.parse())?;
        let given = reading.edges.clone();
        let format = notes.get("format").or(reading.format.as_ref());
        Ok(Self {
            graph: graph.map(Into::into),
            generate: notes.get("generate").cloned(),
            core: notes.get("core").map(|core| core.parse()).transpose()?,
            format: format.map(|name| FormatFlag::from_str(name, false)).transpose()?,
            edges: EdgeFlags {
                ends: notes.get("ends").map(|ends| two_columns(ends)).transpose()?.or(given.ends),
                weight: notes.get("weight").cloned().or(given.weight),
                direction: notes.get("direction").cloned().or(given.direction),
                ..given
            },
            text: reading.text.clone(),
        })
    }
}
