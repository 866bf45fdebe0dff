use std::path::PathBuf;

use cmpopt::conic::{Certificate, CertificateError, Preference};
use cmpopt_problems::command::{Options, TableFlags, account};
use serde_json::json;

use crate::exit::Exit;
use crate::report::{self, Layout};
use crate::terminal;

/// Check a certificate from `cmpopt choose` in exact arithmetic, with no judge
#[derive(clap::Args)]
pub struct Args {
    /// The certificate
    certificate: PathBuf,

    /// The table that it is about
    table: PathBuf,

    /// Print one JSON object instead of a summary
    #[arg(long)]
    json: bool,

    /// The column of the rows' names
    #[arg(long, value_name = "COLUMN")]
    label: Option<String>,

    #[command(flatten)]
    reading: TableFlags,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let reject = |error: CertificateError| {
        let reason = ("reason", json!(error.to_string()));
        let fields = [("problem", json!("verify")), ("valid", json!(false)), reason];
        let unwritten = args.json.then(|| report::emit(Layout::Json, fields).err()).flatten();
        unwritten
            .unwrap_or(Exit::usage(format!("{}: rejected: {error}", args.certificate.display())))
    };
    let text = terminal::open(&args.certificate, None)?;
    let columns = Certificate::from_json(text.as_str()).map_err(reject)?.columns;
    let table = args.reading.read(terminal::open, &args.table)?;
    let options = Options::new(table, &columns, args.label.as_deref()).map_err(Exit::usage)?;
    terminal::note(&options.numeric.notes);
    let points = options.points().map_err(Exit::usage)?;
    let certificate = Certificate::verify_json(text.as_str(), &points).map_err(reject)?;
    let assumed = certificate.preferences.iter().map(|preference| {
        let way = if matches!(preference, Preference::Lower(_)) { "lower" } else { "higher" };
        format!("{way} {}", columns[preference.coordinate()])
    });
    let fields = [
        ("problem", json!("verify")),
        ("valid", json!(true)),
        ("input", json!([account(&args.table, &options.numeric.reading)])),
        ("rows", json!(options.table.rows())),
        ("answers", json!(certificate.answers.len())),
        ("preferences", assumed.collect()),
        ("solution", json!([certificate.winner])),
        ("labels", json!([options.name(certificate.winner)])),
        ("cells", options.cells(certificate.winner)),
    ];
    report::emit(Layout::json_if(args.json), fields)
}
