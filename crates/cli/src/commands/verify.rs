use std::fmt::Display;
use std::path::PathBuf;

use cmpopt::conic::{Certificate, CertificateError, Preference};
use cmpopt::cuts::weighted::CutCertificate;
use cmpopt::oracle::certificate_file::Votes;
use cmpopt::{Error, criteria};
use cmpopt_problems::catalogue::balanced_cut;
use cmpopt_problems::command::{CertifiedFlags, Options, ProgramFlags, account, verify_criteria};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::report::{self, Layout};
use crate::run::plain_context;
use crate::terminal;

/// Check a certificate from `cmpopt choose`, --criteria or --method balance in exact arithmetic, with no judge
#[derive(clap::Args)]
pub struct Args {
    /// The certificate
    certificate: PathBuf,

    /// The table or graph that it is about
    #[arg(value_name = "INPUT")]
    table: Option<PathBuf>,

    /// Print one JSON object instead of a summary
    #[arg(long)]
    json: bool,

    /// The column of the rows' names
    #[arg(long, value_name = "COLUMN")]
    label: Option<String>,

    #[command(flatten)]
    program: ProgramFlags,

    #[command(flatten)]
    reading: CertifiedFlags,
}

impl Args {
    fn reject(&self, why: impl Display) -> Exit {
        let reason = ("reason", json!(why.to_string()));
        let fields = [("problem", json!("verify")), ("valid", json!(false)), reason];
        let unwritten = self.json.then(|| report::emit(Layout::Json, fields).err()).flatten();
        unwritten.unwrap_or(Exit::usage(format!("{}: rejected: {why}", self.certificate.display())))
    }
}

type Fields = Vec<(&'static str, Value)>;

pub fn run(args: &Args) -> Result<(), Exit> {
    let text = terminal::open(&args.certificate, None)?;
    let check = match text.as_str() {
        text if CutCertificate::is_json(text) => of_cut,
        text if criteria::Certificate::is_json(text) => of_search,
        _ => of_table,
    };
    let mut fields = vec![("problem", json!("verify")), ("valid", json!(true))];
    let reading = args.reading.over(text.as_str()).map_err(|why| args.reject(why))?;
    fields.extend(check(args, text.as_str(), &reading)?);
    if !CutCertificate::is_json(text.as_str()) {
        fields.push(("valid_labels", json!("true, if the judge is linear and was never wrong")));
    }
    if let Some(votes) = Votes::stated_in(text.as_str()).map_err(|why| args.reject(why))? {
        let Votes { error_rate, confidence } = votes;
        terminal::note(&[format!(
            "the answers were votes, so the proof holds with probability {confidence}"
        )]);
        fields.push(("votes", json!({ "error_rate": error_rate, "confidence": confidence })));
    }
    report::emit(Layout::json_if(args.json), fields)
}

fn of_cut(args: &Args, text: &str, reading: &CertifiedFlags) -> Result<Fields, Exit> {
    let certificate = CutCertificate::from_json(text).map_err(|why| args.reject(why))?;
    let verdict =
        balanced_cut::verify(&certificate, plain_context(), args.table.as_deref(), reading);
    verdict.map_err(Exit::usage)?.map_err(|why| args.reject(why))
}

fn of_search(args: &Args, text: &str, reading: &CertifiedFlags) -> Result<Fields, Exit> {
    let certificate = criteria::Certificate::from_json(text).map_err(|why| args.reject(why))?;
    let input = args.table.as_deref();
    let verdict = verify_criteria(&certificate, plain_context(), input, reading, &args.program);
    verdict.map_err(Exit::usage)?.map_err(|error| match error {
        Error::Invalid(why) | Error::NoSolution(why) => args.reject(why),
        other => other.into(),
    })
}

fn of_table(args: &Args, text: &str, reading: &CertifiedFlags) -> Result<Fields, Exit> {
    let reject = |error: CertificateError| args.reject(error);
    let columns = Certificate::from_json(text).map_err(reject)?.columns;
    let path = args.table.as_ref().ok_or(Exit::usage("give the table that it is about"))?;
    let table = reading.of_table().map_err(Exit::usage)?.read(terminal::open, path)?;
    let options = Options::new(table, &columns, args.label.as_deref()).map_err(Exit::usage)?;
    terminal::note(&options.notes());
    let points = options.points().map_err(Exit::usage)?;
    let certificate = Certificate::verify_json(text, &points).map_err(reject)?;
    let assumed = certificate.preferences.iter().map(|preference| {
        let way = if matches!(preference, Preference::Lower(_)) { "lower" } else { "higher" };
        format!("{way} {}", columns[preference.coordinate()])
    });
    Ok(vec![
        ("input", json!([account(path, &options.numeric.reading)])),
        ("rows", json!(options.table.rows())),
        ("answers", json!(certificate.answers.len())),
        ("preferences", assumed.collect()),
        ("solution", json!([certificate.winner])),
        ("labels", json!([options.name(certificate.winner)])),
        ("cells", options.cells(certificate.winner)),
    ])
}
