//! All that the command needs to know of an instance, besides what its solver sees.

use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use cmpopt::Element;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::{Decimal, Weights};
use cmpopt::kernels::smith::IntMatrix;

use super::{Context, Fingerprint, Outcome, Shown};
use crate::{Numbers, OutputKind, Simulated};

type Describe<'a, T> = Box<dyn Fn(&[Element]) -> T + 'a>;

/// An instance, ready to be put to a judge.
pub struct Setup<'a> {
    /// The judge, unless an outside one is to answer.
    pub simulated: Option<Simulated<'a>>,
    /// How the elements of a question make up its costs.
    pub cost: Cost,
    /// How the solver copes with wrong answers.
    pub fallibility: Fallibility,
    /// Whether the greatest cost is wanted.
    pub maximize: bool,
    /// What to tell the user if there is no solution.
    pub hint: Option<&'static str>,
    /// Identifies the instance in a transcript.
    pub fingerprint: Fingerprint,
    /// How questions look to a person.
    pub wording: Wording<'a>,
    /// The instance's sizes, by their keys in the result. `None` is the judge's secret.
    pub sizes: Vec<(&'static str, Option<usize>)>,
    /// How each file was read.
    pub inputs: Vec<serde_json::Value>,
    /// The coarsest step to which any numbers of those were rounded.
    pub rounding: Option<Decimal>,
    /// For a program that judges a table's rows: each row as a JSON object.
    pub rows: Option<Arc<[String]>>,
    /// Shows the best solution of a run that stopped early.
    pub show_best: Describe<'a, Outcome>,
    /// Where [`Outcome::file`] goes.
    pub output: Option<Output<'a>>,
}

/// How a solution's elements make up its cost, which decides the views that are enough for a judge.
#[derive(Clone, Copy)]
pub enum Cost {
    /// Each adds its own weight.
    Sum,
    /// They are one side of a cut.
    Cut {
        /// The size of the graph.
        vertices: usize,
    },
    /// In any other way.
    Other,
}

/// How a solver copes with wrong answers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fallibility {
    /// Only by votes.
    Votes,
    /// By votes, or as this advice says.
    Advice(&'static str),
    /// It allows for them itself, so `--error-rate` and `--confidence` are its own.
    Modelled,
}

/// How questions look to a person.
pub struct Wording<'a> {
    /// What a solution is called.
    pub noun: &'static str,
    /// Finishes the question "Which NOUN ...?".
    pub predicate: &'static str,
    /// A solution, as lines of text.
    pub lines: Describe<'a, Vec<String>>,
    /// Whether the lines are stops in the order of travel, and not a set.
    pub is_route: bool,
    /// The names of the totals, in a search over criteria.
    pub criteria: Vec<String>,
    /// How far the search has come, if that can be told.
    pub status: Box<dyn Fn() -> Option<String> + 'a>,
}

/// Where a command writes data that is no part of its summary.
#[derive(Clone, Copy)]
pub enum Output<'a> {
    /// A file, which must not be the `input`.
    File {
        /// The file to write.
        path: &'a Path,
        /// The file that was read.
        input: Option<&'a Path>,
        /// What it holds, and so what it may replace.
        kind: OutputKind,
        /// Whether it may replace any other file too.
        force: bool,
    },
    /// Standard output, below a summary in comment lines. JSON takes its place.
    BelowSummary,
}

impl<'a> Setup<'a> {
    /// An instance whose solutions are called `noun`, which is also its first fact.
    pub(crate) fn new(context: &Context, noun: &'static str) -> Self {
        let wording = Wording {
            noun,
            predicate: "costs less",
            lines: Box::new(|set| set.iter().map(Element::to_string).collect()),
            is_route: false,
            criteria: Vec::new(),
            status: Box::new(|| None),
        };
        let setup = Self {
            simulated: None,
            cost: Cost::Sum,
            fallibility: Fallibility::Votes,
            maximize: false,
            hint: None,
            fingerprint: Fingerprint::new(context.is_recorded),
            wording,
            sizes: Vec::new(),
            inputs: context.inputs.take(),
            rounding: None,
            rows: None,
            show_best: Box::new(|_| Outcome::default()),
            output: None,
        };
        setup.facts([noun])
    }

    pub(crate) fn judged_by(self, simulated: Option<Simulated<'a>>) -> Self {
        Self { simulated, ..self }
    }

    pub(crate) fn size(mut self, key: &'static str, size: impl Into<Option<usize>>) -> Self {
        self.sizes.push((key, size.into()));
        self
    }

    pub(crate) fn if_stopped(self, show_best: impl Fn(&[Element]) -> Shown + 'a) -> Self {
        Self { show_best: Box::new(move |best| show_best(best).into()), ..self }
    }

    pub(crate) fn asking(mut self, predicate: &'static str) -> Self {
        self.wording.predicate = predicate;
        self
    }

    /// Shows a person each element of a solution by its name.
    pub(crate) fn named(mut self, name: impl Fn(Element) -> String + 'a) -> Self {
        self.wording.lines = Box::new(move |set| set.iter().copied().map(&name).collect());
        self
    }

    /// Shows a person a walk by its `stops`.
    pub(crate) fn routed(mut self, stops: impl Fn(&[Element]) -> Vec<String> + 'a) -> Self {
        self.wording.lines = Box::new(stops);
        self.wording.is_route = true;
        self
    }

    /// Adds a list to the [`Fingerprint`].
    pub(crate) fn facts(mut self, facts: impl IntoIterator<Item = impl Display>) -> Self {
        self.fingerprint.add(facts);
        self
    }

    /// Adds the hidden weights as a list of facts, which is empty if they are not at hand.
    pub(crate) fn weight_facts(self, weights: Option<&Numbers>) -> Self {
        match weights {
            None => self.facts([""; 0]),
            Some(Numbers::Narrow(weights)) => self.narrow_facts(weights),
            Some(Numbers::Wide(scaled, exponent)) => self.facts(scaled).facts([exponent]),
        }
    }

    /// Adds a column of a table, which a solver takes as `kept`. Stored transcripts know a column of many digits by
    /// its rounded numbers.
    pub(crate) fn column_facts(self, column: &[Decimal], kept: &Numbers) -> Self {
        match kept.narrow().is_none().then(|| Weights::rounded(column)) {
            Some(Ok(rounded)) => {
                self.facts(rounded.scaled().iter().map(|&weight| rounded.unscale(weight)))
            }
            _ => self.weight_facts(Some(kept)),
        }
    }

    /// Adds a list of numbers, and takes note if they were rounded.
    fn narrow_facts(mut self, column: &Weights) -> Self {
        self.rounding = self.rounding.max(column.rounding());
        self.facts(column.scaled().iter().map(|&weight| column.unscale(weight)))
    }

    pub(crate) fn graph_facts(self, graph: &EdgeList) -> Self {
        let names = (0..graph.vertices() as u32).map(|vertex| graph.name(vertex));
        self.facts(names).facts(graph.edges().as_flattened())
    }

    pub(crate) fn matrix_facts(self, matrix: &IntMatrix) -> Self {
        let entries = (0..matrix.rows()).flat_map(|row| {
            matrix.entries(row).map(move |(column, entry)| format!("{row} {column} {entry}"))
        });
        self.facts([matrix.rows(), matrix.columns()]).facts(entries)
    }
}
