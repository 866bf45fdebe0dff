use std::cell::RefCell;
use std::path::PathBuf;

use cmpopt::conic::{
    Audit, Choice, ChooseMethod, ChooseOptions, Contenders, Preference, audit, choose,
};
use cmpopt::instances::Decimal;
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::table::Table;
use cmpopt::oracle::Reversed;
use serde_json::json;

use crate::destination::Destination;
use crate::exit::Exit;
use crate::judge::RunArgs;
use crate::report::{Report, Solution, Solved};
use crate::table_input::{Options, Watched};

/// Pick the best row of a table by comparing rows
///
/// The judge's cost must be a weighted sum of the chosen columns; the weights stay hidden.
#[derive(clap::Args)]
pub struct Args {
    /// A CSV or TSV file with a header, gzipped or not; - is standard input
    table: PathBuf,

    /// The columns that the cost depends on [default: those that other flags name]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,

    /// Weights for the simulated judge; other chosen columns weigh zero
    #[arg(long, value_name = "A=1,B=-2", value_delimiter = ',', value_parser = weight)]
    weights: Vec<(String, Decimal)>,

    /// Columns in which, all else equal, less is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    lower: Vec<String>,

    /// Columns in which, all else equal, more is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    higher: Vec<String>,

    /// The algorithm [default: guided, or sieve with --epsilon]
    #[arg(long)]
    method: Option<Method>,

    /// Let the sieve accept a row within E times the length of the weight vector of the best
    #[arg(long, value_name = "E", conflicts_with_all = ["certificate", "audit"])]
    epsilon: Option<f64>,

    /// Find the row of greatest cost
    #[arg(long)]
    maximize: bool,

    /// Store the answers that prove the winner, for `cmpopt verify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,

    /// Then ask K questions whose answers are implied, to test that the judge is linear
    #[arg(long, value_name = "K")]
    audit: Option<usize>,

    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Method {
    /// Ask what a model of the weights expects most of
    Guided,
    /// The paper's iterative sieve
    Sieve,
    /// The paper's dual ellipsoid algorithm
    Ellipsoid,
}

fn weight(text: &str) -> Result<(String, Decimal), String> {
    let (column, number) = text.rsplit_once('=').ok_or("expected COLUMN=NUMBER")?;
    Ok((column.into(), number.trim().parse::<Decimal>().map_err(|error| error.to_string())?))
}

impl Args {
    fn load(&self) -> Result<Options, Exit> {
        let table = Table::read(&*crate::terminal::open(&self.table)?)?;
        let named =
            self.weights.iter().map(|weight| &weight.0).chain(&self.lower).chain(&self.higher);
        let mut names = Vec::new();
        for name in
            if self.columns.is_empty() { named.collect() } else { Vec::from_iter(&self.columns) }
        {
            let name = &table.header()[table.column(name)?];
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        if names.is_empty() {
            return Err(Exit::usage(format!(
                "say which columns matter with --columns; there are {}",
                table.header().join(", ")
            )));
        }
        Options::new(table, &names)
    }
}

/// The positions of `names` among the chosen columns, each of which may be named once.
fn coordinates<'a>(
    options: &Options,
    names: impl Iterator<Item = &'a String>,
) -> Result<Vec<usize>, Exit> {
    let mut found = Vec::new();
    for name in names {
        let column = options.table.column(name)?;
        match options.columns.iter().position(|&chosen| chosen == column) {
            Some(at) if found.contains(&at) => {
                return Err(Exit::usage(format!("column {name:?} is given twice")));
            }
            Some(at) => found.push(at),
            None => return Err(Exit::usage(format!("column {name:?} is not among --columns"))),
        }
    }
    Ok(found)
}

/// A hint is trusted, so one that the simulated judge's weights belie would give a wrong result.
fn check_hints(
    options: &Options,
    hints: &[Preference],
    weights: &[Decimal],
    maximize: bool,
) -> Result<(), Exit> {
    let belied = hints.iter().find(|hint| {
        let sign = weights[hint.coordinate()].cmp(&Decimal::default());
        sign.is_ne() && (sign.is_gt() != maximize) != matches!(hint, Preference::Lower(_))
    });
    belied.map_or(Ok(()), |hint| {
        let name = &options.table.header()[options.columns[hint.coordinate()]];
        Err(Exit::usage(format!(
            "the weight of column {name:?} goes against its --lower or --higher"
        )))
    })
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let table = args.load()?;
    let mut weights = vec![Decimal::default(); table.columns.len()];
    for (at, weight) in coordinates(&table, args.weights.iter().map(|weight| &weight.0))?
        .into_iter()
        .zip(&args.weights)
    {
        weights[at] = weight.1;
    }
    args.run.pass_over("--weights", !args.weights.is_empty());
    let costs = (!args.weights.is_empty() && !args.run.is_outside())
        .then(|| table.numeric.costs(&weights))
        .transpose()?;
    let preferred =
        coordinates(&table, args.lower.iter().chain(&args.higher))?.into_iter().enumerate();
    let preferences = preferred.map(|(nth, at)| {
        if nth < args.lower.len() { Preference::Lower(at) } else { Preference::Higher(at) }
    });
    let method = match (args.method, args.epsilon) {
        (Some(Method::Guided), _) | (None, None) => ChooseMethod::Guided,
        (Some(Method::Sieve), _) | (None, Some(_)) => ChooseMethod::Sieve,
        (Some(Method::Ellipsoid), _) => ChooseMethod::Ellipsoid,
    };
    let options = ChooseOptions::default()
        .method(method)
        .seed(args.run.seed)
        .epsilon(args.epsilon)
        .preferences(preferences.collect());

    if costs.is_some() {
        check_hints(&table, &options.preferences, &weights, args.maximize)?;
    }

    let destination = args
        .certificate
        .as_deref()
        .map(|path| Destination::new(path, [Some(&args.table), args.run.transcript()]))
        .transpose()?;
    let contenders = args
        .run
        .is_asking()
        .then(|| RefCell::new(Contenders::new(&table.points, &options.preferences)));
    let running = || {
        contenders.as_ref().map(|contenders| {
            format!(
                "{} of {} still in the running",
                contenders.borrow_mut().count(),
                table.points.len()
            )
        })
    };
    let subject = table
        .subject(&args.run)
        .weights(costs.as_ref())
        .asking("do you prefer", args.maximize)
        .status(running);
    let judge = Reversed::when(
        args.maximize,
        args.run.judge(costs.as_ref().map(Linear::new), &table.points, subject)?,
    );
    let mut judge = Watched { judge, contenders: contenders.as_ref() };
    let describe = |row: &[u32]| Solution {
        elements: json!(row),
        labels: table.labels(row[0]),
        value: costs.as_ref().map(|costs| costs.total(row).to_string()),
    };
    let report = Report::new("choose", &args.run).method(method).size("rows", table.table.rows());
    report.size("rows_skipped", table.table.rows() - table.points.len()).run(
        || {
            let choice = choose(&table.points, &mut judge, &options)?;
            let audited = args.audit.zip(choice.certificate.as_ref());
            let audit = audited.map(|(questions, certificate)| {
                audit(&table.points, certificate, questions, args.run.seed, judge)
            });
            Ok((choice, audit))
        },
        |(Choice { best, comparisons, guarantee, certificate, .. }, audit)| {
            let mut solved = Solved::new(describe(&[best]), comparisons, guarantee)
                .with("cells", table.cells(best));
            match audit {
                Some(Ok(audit)) => report_audit(&audit, &mut solved),
                Some(Err(failure)) => solved.trouble = Some(failure.cause.into()),
                None => {}
            }
            if let (Some(destination), Some(mut certificate), Some(_)) =
                (destination, certificate, solved.guarantee)
            {
                certificate.columns = table
                    .columns
                    .iter()
                    .map(|&column| table.table.header()[column].clone())
                    .collect();
                solved.trouble = destination
                    .write(|out| out.write_all(certificate.to_json(&table.points).as_bytes()))
                    .err()
                    .or(solved.trouble);
            }
            solved
        },
        describe,
    )
}

fn report_audit(audit: &Audit, solved: &mut Solved) {
    let (asked, wrong) = (audit.asked, audit.violations.len());
    solved
        .extra
        .push(("audit", json!({ "asked": asked, "violations": wrong, "linear": wrong == 0 })));
    if wrong > 0 {
        let why = format!(
            "{wrong} of {asked} audit answers break what the earlier ones imply, so the judge is not linear in these columns"
        );
        (solved.guarantee, solved.trouble) =
            (None, Some(<cmpopt::Error>::Contradiction(why).into()));
    }
}
