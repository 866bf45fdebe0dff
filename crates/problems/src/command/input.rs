//! The flags that say how a file is written, and the account of how it was read.

use std::borrow::Cow;
use std::path::Path;

use clap::builder::BoolishValueParser;
use cmpopt::instances::matrix::{Matrix, MatrixFormat, MatrixOptions};
use cmpopt::instances::table::{Table, TableOptions};
use cmpopt::instances::{
    DecimalMark, Dialect, InputError, Separator, Spelling, Text, Values, ValuesOptions,
};
use serde::{Deserialize, Serialize};

use super::context::{Context, Open};

/// Where the help lists these flags.
pub(crate) const HEADING: &str = "Reading files (by default each is told from the file)";

#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(crate) struct TextFlags {
    /// Whether the first row is a header, or gives the sizes
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    pub header: Option<bool>,

    /// What separates cells: comma, semicolon, tab, bar, blanks, or a character
    #[arg(long, value_name = "SIGN", value_parser = separator, help_heading = HEADING)]
    separator: Option<char>,

    /// What starts a comment line, or none
    #[arg(long, value_name = "SIGN", allow_hyphen_values = true, help_heading = HEADING)]
    comment: Option<String>,

    /// Whether 1.250 is one and a quarter (point) or 1250 (comma)
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    decimal_mark: Option<MarkFlag>,

    /// The code page of a file that is not Unicode, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    encoding: Option<String>,

    /// When two names of vertices or levels are one
    #[arg(long, value_name = "RULE", help_heading = HEADING)]
    names: Option<NamesFlag>,

    /// Whether a graph is held to the counts of vertices and edges that it states
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    counts: Option<bool>,

    /// Whether a last row or column holds totals, and is left out
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    totals: Option<bool>,

    /// What the word none means among a table's numbers
    #[arg(long, value_name = "MEANING", value_parser = ["zero", "missing"], help_heading = HEADING)]
    none: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum NamesFlag {
    /// Only when they are the same
    Exact,
    /// Also when they write a number or a space differently
    Cased,
    /// Also when they differ in case
    Caseless,
}

#[derive(Clone, Copy, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum MarkFlag {
    Comma,
    Point,
}

/// A space stands for any blanks.
fn separator(name: &str) -> Result<char, &'static str> {
    Ok(match (name, name.as_bytes()) {
        ("blanks" | "space", _) => ' ',
        ("comma", _) => ',',
        ("semicolon", _) => ';',
        ("tab" | "\\t", _) => '\t',
        ("bar", _) => '|',
        (_, &[byte]) => byte.into(),
        _ => return Err("expected comma, semicolon, tab, bar, blanks, or one ASCII character"),
    })
}

impl TextFlags {
    pub fn open(&self, open: Open, path: &Path) -> Result<Cow<'static, Text>, InputError> {
        open(path, self.encoding.as_deref())
    }

    pub fn dialect(&self) -> Dialect {
        let comment = self.comment.as_deref().map(|sign| if sign == "none" { "" } else { sign });
        let mark = self.decimal_mark.map(|mark| match mark {
            MarkFlag::Comma => DecimalMark::Comma,
            MarkFlag::Point => DecimalMark::Point,
        });
        let separator =
            |sign: char| if sign == ' ' { Separator::Blanks } else { Separator::Byte(sign as u8) };
        let names = self.names.map(|rule| match rule {
            NamesFlag::Exact => Spelling::Exact,
            NamesFlag::Cased => Spelling::Cased,
            NamesFlag::Caseless => Spelling::Caseless,
        });
        Dialect::default()
            .separator(self.separator.map(separator))
            .names(names)
            .counts(self.counts != Some(false))
            .totals(self.totals)
            .none_is_zero(self.none.as_ref().map(|meaning| meaning == "zero"))
            .comment(comment.map(String::from))
            .decimal_mark(mark)
    }

    /// What holds for a command's other files too: the encoding and the decimal mark.
    pub fn general(&self) -> Self {
        Self { decimal_mark: self.decimal_mark, encoding: self.encoding.clone(), ..Self::default() }
    }
}

/// The flags of a command that reads matrices.
#[derive(clap::Args)]
pub struct MatrixFlags {
    /// The file's format
    #[arg(long, help_heading = HEADING)]
    format: Option<MatrixFormatFlag>,

    /// Whether the first column names the rows
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true, help_heading = HEADING)]
    row_names: Option<bool>,

    #[command(flatten)]
    pub(crate) text: TextFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MatrixFormatFlag {
    #[value(alias = "csv", alias = "tsv", alias = "plain")]
    Rows,
    Brackets,
    #[value(alias = "matrix-market")]
    Mtx,
    Sms,
    OrLibrary,
    OrLibrarySparse,
    Printed,
    #[value(alias = "tsp", alias = "atsp")]
    Tsplib,
}

impl MatrixFlags {
    /// Whether a flag is given that a list of cells has no use for.
    pub(crate) fn describes_a_matrix(&self) -> bool {
        self.row_names.is_some() || !matches!(self.format, None | Some(MatrixFormatFlag::Rows))
    }

    /// Reads a matrix, which may hold the `costs` of an assignment.
    pub fn read(&self, open: Open, path: &Path, costs: bool) -> Result<Matrix, InputError> {
        let format = self.format.map(|format| match format {
            MatrixFormatFlag::Rows => MatrixFormat::Rows,
            MatrixFormatFlag::Brackets => MatrixFormat::Brackets,
            MatrixFormatFlag::Mtx => MatrixFormat::MatrixMarket,
            MatrixFormatFlag::Sms => MatrixFormat::Sms,
            MatrixFormatFlag::OrLibrary => MatrixFormat::OrLibrary,
            MatrixFormatFlag::OrLibrarySparse => MatrixFormat::OrLibrarySparse,
            MatrixFormatFlag::Printed => MatrixFormat::Printed,
            MatrixFormatFlag::Tsplib => MatrixFormat::Tsplib,
        });
        let options = MatrixOptions::default()
            .format(format)
            .header(self.text.header)
            .row_names(self.row_names)
            .dialect(self.text.dialect())
            .costs(costs);
        Matrix::read(&*self.text.open(open, path)?, &options)
    }

    pub(crate) fn load(
        &self,
        context: &Context,
        path: &Path,
        costs: bool,
    ) -> Result<Matrix, InputError> {
        let matrix = self.read(context.open, path, costs)?;
        context.tell(path, matrix.reading(), matrix.notes());
        Ok(matrix)
    }
}

/// The flags of a command that reads a table.
#[derive(clap::Args)]
pub struct TableFlags {
    /// The file's format, which stands for a separator
    #[arg(long, conflicts_with = "separator", help_heading = HEADING)]
    pub(super) format: Option<TableFormatFlag>,

    #[command(flatten)]
    pub(crate) text: TextFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub(super) enum TableFormatFlag {
    Csv,
    Tsv,
    #[value(alias = "plain")]
    Blanks,
}

impl TableFlags {
    /// Reads a table.
    pub fn read(&self, open: Open, path: &Path) -> Result<Table, InputError> {
        let mut dialect = self.text.dialect();
        dialect.separator = dialect.separator.or(self.format.map(|format| match format {
            TableFormatFlag::Csv => Separator::Byte(b','),
            TableFormatFlag::Tsv => Separator::Byte(b'\t'),
            TableFormatFlag::Blanks => Separator::Blanks,
        }));
        let options = TableOptions::default().header(self.text.header).dialect(dialect);
        Table::read(&*self.text.open(open, path)?, &options)
    }
}

#[derive(clap::Args)]
pub(crate) struct ValuesFlags {
    /// Whether every number is a value, or one column holds them
    #[arg(long, help_heading = HEADING)]
    pub format: Option<ValuesFormatFlag>,

    /// The column that holds the values, by name or by number from 1
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    pub weight: Option<String>,

    #[command(flatten)]
    pub text: TextFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum ValuesFormatFlag {
    List,
    #[value(alias = "csv", alias = "tsv")]
    Table,
}

impl ValuesFlags {
    pub fn load(&self, context: &Context, path: &Path) -> Result<Values, InputError> {
        let values = self.read(context.open, path)?;
        context.tell(path, &values.reading, &values.notes);
        Ok(values)
    }

    pub fn read(&self, open: Open, path: &Path) -> Result<Values, InputError> {
        let options = ValuesOptions::default()
            .table(self.format.map(|format| format == ValuesFormatFlag::Table))
            .column(self.weight.clone())
            .header(self.text.header)
            .dialect(self.text.dialect());
        Values::read(&*self.text.open(open, path)?, &options)
    }
}
