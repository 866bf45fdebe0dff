//! The best row of a table.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};

use cmpopt::conic::{
    Answer, Audit, Choice, ChooseMethod, ChooseOptions, Contenders, Points, Preference, audit,
    choose,
};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::{Decimal, generate};
use cmpopt::oracle::{Difference, Question};
use cmpopt::{Error, Oracle};
use serde_json::json;

use super::prelude::*;
use crate::command::{JudgeKind, Options, Output, TableFlags, column_weight, method};

const NAME: &str = "choose";

/// The point of least cost, where cost is a hidden weighted sum of the coordinates.
pub struct Choose {
    /// The options.
    pub points: Points,
    /// The algorithm.
    pub method: ChooseMethod,
    /// What is known in advance.
    pub preferences: Vec<Preference>,
    /// The error that the sieve may accept.
    pub epsilon: Option<f64>,
    /// Fixes every random choice.
    pub seed: u64,
}

impl Choose {
    fn run<O: Oracle>(&self, judge: O) -> Result<Choice, Failure<O::Error>> {
        let options = ChooseOptions::default()
            .method(self.method)
            .preferences(self.preferences.clone())
            .epsilon(self.epsilon)
            .seed(self.seed);
        choose(&self.points, judge, &options)
    }
}

impl Problem for Choose {
    type Solution = Choice;

    fn elements(&self) -> usize {
        self.points.len()
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.method.name())
    }

    fn family(&self) -> impl Feasible {
        &self.points
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Choice>, Failure<E>> {
        let found = self.run(judge)?;
        Ok(solved!(found, found))
    }
}

/// Pick the best row of a table by comparing rows
///
/// The judge's cost must be a weighted sum of the chosen columns; the weights stay hidden.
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

    /// Weights for the simulated judge; other chosen columns weigh zero
    #[arg(long, value_name = "A=1,B=-2", value_delimiter = ',', value_parser = column_weight)]
    weights: Vec<(String, Decimal)>,

    /// Columns in which, all else equal, less is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    lower: Vec<String>,

    /// Columns in which, all else equal, more is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    higher: Vec<String>,

    /// The algorithm [default: guided, or sieve with --epsilon]
    #[arg(long, value_parser = method::parser::<ChooseMethod>())]
    method: Option<ChooseMethod>,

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
        let options = Options::new(table, &names, self.label.as_deref())?;
        context.tell(&self.table, &options.numeric.reading, &options.numeric.notes);
        Ok(options)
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
    ) -> Result<Option<Weights>, Refusal> {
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
        Ok(Some(options.numeric.costs(&weights)?))
    }
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let options = self.load(context)?;
        let usual = if self.epsilon.is_some() { ChooseMethod::Sieve } else { ChooseMethod::Guided };
        let problem = Choose {
            points: options.points()?,
            method: self.method.unwrap_or(usual),
            preferences: self.preferences(&options)?,
            epsilon: self.epsilon,
            seed: context.seed,
        };
        let costs = self.costs(context, &options, &problem.preferences)?;
        let show = |row: &[Element]| Shown::sum(row, costs.as_ref(), |row| options.name(row));
        let mut posed = options
            .pose(context)
            .weight_facts(costs.as_ref())
            .judged_by(costs.as_ref().map(Linear::new).map(Simulated::Weights))
            .if_stopped(show);
        posed.maximize = self.maximize;
        posed.output =
            self.certificate.as_deref().map(|path| Output::File { path, input: Some(&self.table) });
        let mut supervised = Supervised { problem: &problem, audit: self.audit, answers: None };
        if context.judge == JudgeKind::Person {
            posed.wording.status = supervised.count_contenders();
        }
        Ok(runner.solve(&supervised, posed, |Audited { choice, audit }| {
            let outcome = Outcome::from(show(&[choice.best]));
            let mut outcome = with_audit(outcome.with("cells", options.cells(choice.best)), audit);
            if let Some(mut certificate) = choice.certificate.filter(|_| self.certificate.is_some())
            {
                let names = (0..options.columns.len()).map(|at| options.column_name(at).into());
                certificate.columns = names.collect();
                outcome.file = Some(certificate.to_json(&problem.points).into());
            }
            outcome
        }))
    }
}

fn with_audit(mut outcome: Outcome, audit: Option<Result<Audit, Error<String>>>) -> Outcome {
    let Audit { asked, violations, .. } = match audit {
        None => return outcome,
        Some(Err(cause)) => return Outcome { trouble: Some(cause), ..outcome },
        Some(Ok(audit)) => audit,
    };
    let wrong = violations.len();
    if wrong > 0 {
        outcome.trouble = Some(Error::Contradiction(format!(
            "{wrong} of {asked} audit answers break what the earlier ones imply, \
             so the judge is not linear in these columns"
        )));
    }
    outcome.with("audit", json!({ "asked": asked, "violations": wrong, "linear": wrong == 0 }))
}

/// The command's form of the problem, which can follow the answers and audit the judge.
struct Supervised<'a> {
    problem: &'a Choose,
    audit: Option<usize>,
    /// Hears every answer, those from a transcript included.
    answers: Option<Sender<Answer>>,
}

struct Audited {
    choice: Choice,
    audit: Option<Result<Audit, Error<String>>>,
}

impl<'a> Supervised<'a> {
    /// A status line that says how many rows the answers so far leave a chance.
    fn count_contenders(&mut self) -> Box<dyn Fn() -> Option<String> + 'a> {
        let (sender, answers) = channel();
        self.answers = Some(sender);
        let Choose { points, preferences, .. } = self.problem;
        let contenders = RefCell::new(Contenders::new(points, preferences));
        Box::new(move || {
            let mut contenders = contenders.borrow_mut();
            for answer in answers.try_iter() {
                contenders.learn(answer);
            }
            Some(format!("{} of {} still in the running", contenders.count(), points.len()))
        })
    }
}

impl Problem for Supervised<'_> {
    type Solution = Audited;

    fn elements(&self) -> usize {
        self.problem.elements()
    }

    fn method(&self) -> Option<&'static str> {
        self.problem.method()
    }

    fn family(&self) -> impl Feasible {
        self.problem.family()
    }

    fn solve<E: Display>(&self, judge: impl Judge<E>) -> Result<Solved<Audited>, Failure<E>> {
        let mut judge = Overheard { judge, answers: self.answers.as_ref() };
        let choice = self.problem.run(&mut judge)?;
        let audit = self.audit.zip(choice.certificate.as_ref()).map(|(questions, certificate)| {
            audit(&self.problem.points, certificate, questions, self.problem.seed, judge)
                .map_err(|failure| failure.cause.map_judge(|error| error.to_string()))
        });
        Ok(solved!(choice, Audited { choice, audit }))
    }
}

struct Overheard<'a, O> {
    judge: O,
    answers: Option<&'a Sender<Answer>>,
}

impl<O: Oracle> Oracle for Overheard<'_, O> {
    type Error = O::Error;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<O::Error>> {
        self.judge.ask(question).inspect(|&answer| pass_on(self.answers, question, answer))
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(Ordering),
    ) -> Result<(), Error<O::Error>> {
        let mut asked = questions.iter();
        self.judge.ask_batch(questions, &mut |answer| {
            if let Some(&question) = asked.next() {
                pass_on(self.answers, question, answer);
            }
            deliver(answer);
        })
    }

    fn batch_width(&self) -> usize {
        self.judge.batch_width()
    }
}

fn pass_on(answers: Option<&Sender<Answer>>, question: &dyn Question, answer: Ordering) {
    let Some(answers) = answers else { return };
    let mut rows = Difference::default();
    rows.read(question);
    if let (&[a], &[b]) = (&rows.only_a[..], &rows.only_b[..]) {
        // Nobody is left to tell once the display has gone.
        let _ = answers.send(Answer::new(a, b, answer));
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
}
