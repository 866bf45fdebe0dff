//! The best row of a table.

mod problem;
mod supervised;

use std::path::PathBuf;

use cmpopt::conic::{Choice, ChooseMethod, Points, Preference};
use cmpopt::instances::{Decimal, generate};

use super::prelude::*;
use crate::Numbers;
use crate::command::robust::with_estimate;
use crate::command::{
    Fallibility, JudgeKind, Options, Output, TableFlags, certificates, column_weight, method,
};
pub use problem::Choose;
use supervised::{Audited, Supervised, with_audit};

const NAME: &str = "choose";

/// Pick the best row of a table by comparing rows
///
/// A person or a program may err, and may prefer a compromise. A proof holds only if the judge's cost is a weighted
/// sum of the chosen columns.
#[derive(clap::Args)]
pub struct Flags {
    /// A CSV or TSV file with a header, compressed or not; - is standard input
    table: PathBuf,

    /// The columns that the cost depends on [default: those that other flags name]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,

    /// More such columns, in which each level has a weight of its own, called COLUMN=LEVEL
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    categorical: Vec<String>,

    /// The column of the rows' names [default: the text column that best tells them apart]
    #[arg(long, value_name = "COLUMN")]
    label: Option<String>,

    /// Further columns that the judge may see. It gets only the chosen ones and the row's name
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    send: Vec<String>,

    /// Weights for the simulated judge; other chosen columns weigh zero
    #[arg(long, value_name = "A=1,B=-2", value_delimiter = ',', value_parser = column_weight)]
    weights: Vec<(String, Decimal)>,

    /// Columns in which, all else equal, less is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    lower: Vec<String>,

    /// Columns in which, all else equal, more is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    higher: Vec<String>,

    /// The algorithm [default: robust with --ask or --oracle-cmd, unless a proof is wanted; sieve with --epsilon; else guided]
    #[arg(long, value_parser = method::parser::<ChooseMethod>())]
    method: Option<ChooseMethod>,

    /// Let the sieve accept a row within E times the length of the weight vector of the best
    #[arg(long, value_name = "E", conflicts_with_all = ["certificate", "audit"])]
    epsilon: Option<f64>,

    /// Find the row of greatest cost
    #[arg(long)]
    maximize: bool,

    /// Store the answers that prove the winner if the judge is linear, for `cmpopt verify`
    #[arg(long, value_name = "FILE")]
    certificate: Option<PathBuf>,

    /// Replace that file even if it is no earlier certificate
    #[arg(long, requires = "certificate")]
    force: bool,

    /// Then ask K questions whose answers are implied, to test that the judge is linear
    #[arg(long, value_name = "K")]
    audit: Option<usize>,

    #[command(flatten)]
    reading: TableFlags,
}

impl Flags {
    fn load(&self, context: &Context) -> Result<Options, Refusal> {
        let mut table = self.reading.read(context.open, &self.table)?;
        let mut levels = Vec::new();
        for name in &self.categorical {
            levels.extend(table.categorical(table.column(name)?)?);
        }
        let mut wanted: Vec<&String> = self.columns.iter().collect();
        if wanted.is_empty() {
            wanted.extend(self.weighted_columns().chain(&self.lower).chain(&self.higher));
        }
        let mut columns =
            wanted.into_iter().map(|name| table.column(name)).collect::<Result<Vec<_>, _>>()?;
        // A categorical column counts through its levels, however else it is named.
        columns.retain(|&column| {
            levels.iter().all(|&level| level != column && table.source(level) != column)
        });
        let mut names = Vec::new();
        for name in columns.into_iter().chain(levels).map(|column| &table.header()[column]) {
            if !names.contains(name) {
                names.push(name.clone());
            }
        }
        if names.is_empty() {
            let all = table.header().join(", ");
            return Err(format!("say which columns matter with --columns; there are {all}").into());
        }
        let mut options = Options::new(table, &names, self.label.as_deref())?;
        options.send(&self.send)?;
        context.tell(&self.table, &options.numeric.reading, &options.notes());
        context.resolve(&options.numeric.reading, &[json!(self.reading.text)]);
        Ok(options)
    }

    fn method(&self, context: &Context) -> Result<ChooseMethod, Refusal> {
        let wants_proof = self.certificate.is_some() || self.audit.is_some();
        Ok(match self.method {
            Some(ChooseMethod::Robust) if wants_proof => {
                return Err("robust proves nothing, so it has no --certificate or --audit".into());
            }
            Some(method) => method,
            None if self.epsilon.is_some() => ChooseMethod::Sieve,
            None if context.prefers_robust() && !wants_proof => ChooseMethod::Robust,
            None => ChooseMethod::Guided,
        })
    }

    fn weighted_columns(&self) -> impl Iterator<Item = &String> {
        self.weights.iter().map(|(column, _)| column)
    }

    fn preferences(&self, options: &Options) -> Result<Vec<Preference>, Refusal> {
        let named = options.coordinates(self.lower.iter().chain(&self.higher))?;
        let (lower, higher) = named.split_at(self.lower.len());
        let lower = lower.iter().copied().map(Preference::Lower);
        Ok(lower.chain(higher.iter().copied().map(Preference::Higher)).collect())
    }

    /// The cost of each row, if the judge is simulated.
    fn costs(
        &self,
        context: &Context,
        options: &Options,
        preferences: &[Preference],
    ) -> Result<Option<Numbers>, Refusal> {
        if self.weights.is_empty() {
            return Ok(None);
        }
        let mut weights = vec![Decimal::default(); options.columns.len()];
        let coordinates = options.coordinates(self.weighted_columns())?;
        for (coordinate, (_, weight)) in coordinates.into_iter().zip(&self.weights) {
            weights[coordinate] = *weight;
        }
        context.pass_over("--weights");
        if !context.is_simulated() {
            return Ok(None);
        }
        // A preference is trusted, so one that the weights belie would give a wrong result.
        for preference in preferences {
            let sign = weights[preference.coordinate()].cmp(&Decimal::default());
            let less_is_better = sign.is_gt() != self.maximize;
            if sign.is_ne() && less_is_better != matches!(preference, Preference::Lower(_)) {
                let name = options.column_name(preference.coordinate());
                let fault = "goes against its --lower or --higher";
                return Err(format!("the weight of column {name:?} {fault}").into());
            }
        }
        Ok(Some(options.costs(&weights)))
    }
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let options = self.load(context)?;
        let problem = Choose {
            points: options.points()?,
            method: self.method(context)?,
            preferences: self.preferences(&options)?,
            epsilon: self.epsilon,
            confidence: context.confidence,
            error_rate: context.error_rate,
            seed: context.seed,
        };
        let costs = self.costs(context, &options, &problem.preferences)?;
        let show = |row: &[Element]| Shown::sum(row, costs.as_ref(), |row| options.name(row));
        let mut setup = options
            .setup(context)
            .weight_facts(costs.as_ref())
            .judged_by(costs.as_ref().map(|costs| costs.judge(Decimal::default())))
            .if_stopped(show);
        setup.maximize = self.maximize;
        setup.output = self.certificate.as_deref().map(|path| Output::File {
            path,
            input: Some(&self.table),
            kind: certificates::OF_CHOICE,
            force: self.force,
        });
        let mut supervised = Supervised::new(&problem, self.audit);
        setup.fallibility =
            Fallibility::Advice("--audit K tests the judge, and --method robust allows for errors");
        if problem.method == ChooseMethod::Robust {
            setup.fallibility = Fallibility::Modelled;
        } else if context.judge == JudgeKind::Person {
            setup.wording.status = supervised.count_contenders();
        }
        Ok(runner.solve(&supervised, setup, |Audited { choice, audit }| {
            let outcome = Outcome::from(show(&[choice.best]));
            let outcome = with_audit(outcome.with("cells", options.cells(choice.best)), audit);
            let estimate =
                choice.estimate.map(|all| all.map(|row| row, |said| [said.better, said.worse]));
            let wanted =
                (problem.method == ChooseMethod::Robust).then_some(problem.options().confidence);
            let mut outcome =
                with_estimate(outcome, wanted, estimate, |&row| (json!([row]), options.name(row)));
            if let Some(mut certificate) = choice.certificate.filter(|_| self.certificate.is_some())
            {
                let names = (0..options.columns.len()).map(|at| options.column_name(at).into());
                certificate.columns = names.collect();
                outcome.certify(certificate.to_json(&problem.points));
            }
            outcome
        }))
    }
}

impl Studied for Choose {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Boolean;
    type Truth = Weights;

    fn methods() -> Vec<String> {
        names::<ChooseMethod>()
    }

    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let masks = generate::boolean_points(recipe.generator, recipe.seed)?;
        let members = |&mask: &u64| (0..64).filter(move |bit| mask >> bit & 1 == 1);
        let problem = Self {
            points: Points::boolean(masks.dimension, masks.vectors.iter().map(members))?,
            method: recipe.method.parse()?,
            preferences: Vec::new(),
            epsilon: None,
            confidence: None,
            error_rate: None,
            seed: recipe.seed,
        };
        Ok((problem, masks.weights))
    }

    fn verify(&self, costs: &Weights, found: &Solved<Choice>) -> Result<(), String> {
        let least = costs.scaled().iter().copied().min().unwrap_or(0);
        reference::is_optimal(self.family(), costs, &[found.solution.best], least)
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "d log² d log n", formula: |s| s.m * log(s.m).powi(2) * log(s.n) }
    }

    fn scale(&self, _: &Weights, _: &Choice) -> Scale {
        let n = self.points.len() as f64;
        Scale { n, m: self.points.dimension() as f64, ln_results: n.ln(), ..Scale::default() }
    }

    fn figures(&self, costs: &Weights, found: &Self::Solution) -> Figures {
        Figures::of_sum(costs, &[found.best])
    }
}
