//! `--criteria`: the flags of a search over criteria, for every command that has one.

mod check;
mod network;
mod program;
mod result;

use std::path::{Path, PathBuf};

use cmpopt::Element;
use cmpopt::criteria::{Criterion, Rational, SearchMethod, SearchOptions, Sign, parse_number};
use cmpopt::instances::Decimal;

use super::certificates::Notes;
use super::graph::GraphFlags;
use super::hidden_graph::cut_note;
use super::shape::Shape;
use super::{
    Context, Fallibility, Outcome, Output, Runner, Setup, certificates, column_weight, method,
};
use crate::search::{Optimize, Source};
use crate::{Refusal, Simulated, WeightedTotals};
pub use check::verify;
use network::Network;
pub(crate) use network::Sought;
pub use program::ProgramFlags;

const HEADING: &str =
    "Criteria (tens of questions, if cost is a weighted sum of a few known columns)";

#[derive(clap::Args)]
pub(crate) struct CriteriaFlags {
    /// The columns that cost depends on. Less of each is no worse, unless another flag names it
    #[arg(long, value_name = "A,B", value_delimiter = ',', help_heading = HEADING)]
    criteria: Vec<String>,

    /// Criteria of which, all else equal, more is no worse
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "criteria", help_heading = HEADING)]
    higher: Vec<String>,

    /// Criteria of which more may be better or worse
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "criteria", help_heading = HEADING)]
    either: Vec<String>,

    /// Weights for the simulated judge; other criteria weigh zero
    #[arg(long, value_name = "A=1,B=-2", value_delimiter = ',', value_parser = column_weight, requires = "criteria", help_heading = HEADING)]
    weights: Vec<(String, Decimal)>,

    /// Stop once no solution can be better by more than this share of the leader's cost
    #[arg(long, value_name = "E", default_value_t = 0.0, requires = "criteria", help_heading = HEADING)]
    epsilon: f64,

    /// Store the answers that prove the result under what it assumes of the judge, for `cmpopt verify`
    #[arg(long, value_name = "FILE", requires = "criteria", help_heading = HEADING)]
    certificate: Option<PathBuf>,

    /// Replace that file even if it is no earlier certificate
    #[arg(long, requires = "certificate")]
    force: bool,

    /// Give up the proof, and end by sampling, past this many extreme rays
    #[arg(long, value_name = "N", default_value_t = SearchOptions::default().max_rays, requires = "criteria", help_heading = HEADING)]
    max_rays: usize,

    /// Optimise at up to N likely weights before each question; fewer suit a slow optimiser
    #[arg(long, value_name = "N", default_value_t = SearchOptions::default().explore, requires = "criteria", help_heading = HEADING)]
    explore: usize,
}

/// `--method`, for a command that has no other use for it.
#[derive(clap::Args)]
pub(crate) struct MethodFlag {
    /// The algorithm [default: robust with --ask or --oracle-cmd, unless a proof is wanted; else guided]
    #[arg(long, value_parser = method::parser::<SearchMethod>(), requires = "criteria", help_heading = HEADING)]
    pub method: Option<SearchMethod>,
}

/// A family, as the command presents it.
pub(crate) struct Case<'a> {
    pub source: Source,
    pub setup: Setup<'a>,
    pub show: &'a dyn Fn(&[Element]) -> Outcome,
    pub notes: Notes,
    /// The file that was read.
    pub input: Option<&'a Path>,
}

impl CriteriaFlags {
    pub fn are_given(&self) -> bool {
        !self.criteria.is_empty()
    }

    /// The certificate's file, and whether it may replace any other.
    pub fn certificate(&self) -> Option<(&Path, bool)> {
        Some((self.certificate.as_deref()?, self.force))
    }

    /// The criteria with their signs.
    pub fn named(&self) -> Result<Vec<Criterion>, Refusal> {
        self.positions(&self.criteria)?;
        let mut named: Vec<Criterion> = self.criteria.iter().map(Criterion::lower).collect();
        let signed = self.positions(self.higher.iter().chain(&self.either))?;
        for (count, position) in signed.into_iter().enumerate() {
            named[position].sign =
                if count < self.higher.len() { Sign::Higher } else { Sign::Either };
        }
        Ok(named)
    }

    /// The positions of `names` among the criteria, each of which may be named once.
    fn positions<'a>(
        &self,
        names: impl IntoIterator<Item = &'a String>,
    ) -> Result<Vec<usize>, Refusal> {
        let mut found = Vec::new();
        for name in names {
            match self.criteria.iter().position(|criterion| criterion == name) {
                None => return Err(format!("{name:?} is not among --criteria").into()),
                Some(at) if found.contains(&at) => {
                    return Err(format!("criterion {name:?} is given twice").into());
                }
                Some(at) => found.push(at),
            }
        }
        Ok(found)
    }

    /// The simulated judge's weights, unless an outside judge has its own.
    fn hidden(&self, context: &Context) -> Result<Option<Vec<Rational>>, Refusal> {
        if !context.is_simulated() {
            if !self.weights.is_empty() {
                context.pass_over("--weights");
            }
            return Ok(None);
        }
        if self.weights.is_empty() {
            return Err(
                "nothing can answer the questions: give --weights, --oracle-cmd or --ask".into()
            );
        }
        let named = self.named()?;
        let mut weights = vec![Rational::new(); named.len()];
        let positions = self.positions(self.weights.iter().map(|(name, _)| name))?;
        for (at, (name, weight)) in positions.into_iter().zip(&self.weights) {
            weights[at] = parse_number(&weight.to_string()).ok_or("a weight is no number")?;
            // A sign is trusted, so one that the weights belie would give a wrong result.
            let advice = match named[at].sign {
                Sign::Lower if weights[at] < 0 => "is negative, so name it in --higher or --either",
                Sign::Higher if weights[at] > 0 => {
                    "must be negative, as --higher makes it lower the cost"
                }
                _ => continue,
            };
            return Err(format!("the weight of {name:?} {advice}").into());
        }
        Ok(Some(weights))
    }

    /// Searches the graph's family.
    pub fn run<R: Runner>(
        &self,
        context: &Context,
        runner: R,
        method: Option<SearchMethod>,
        graph: &GraphFlags,
        sought: &Sought,
    ) -> Result<R::Ending, Refusal> {
        let (network, family) = Network::load(context, graph, sought, self.named()?)?;
        let mut notes = graph.notes(context);
        notes.extend(sought.notes());
        if let Sought::Cut(Shape::Cut { undirected, .. }) = *sought {
            notes.extend(cut_note(graph, undirected));
        }
        let case = Case {
            source: Source::Known(family.into()),
            setup: network.setup(context),
            show: &|elements| network.show(elements),
            notes,
            input: graph.graph.as_deref(),
        };
        self.solve(context, runner, method, case)
    }

    /// Searches any family.
    pub fn solve<R: Runner>(
        &self,
        context: &Context,
        runner: R,
        method: Option<SearchMethod>,
        case: Case<'_>,
    ) -> Result<R::Ending, Refusal> {
        let Case { source, setup, show, notes, input } = case;
        let method = match (method, &self.certificate) {
            (Some(SearchMethod::Robust), Some(_)) => {
                return Err("robust proves nothing, so it has no --certificate".into());
            }
            (None, None) if context.prefers_robust() => SearchMethod::Robust,
            _ => method.unwrap_or_default(),
        };
        let usual = SearchOptions::default();
        let options = SearchOptions::default()
            .method(method)
            .confidence(context.confidence.unwrap_or(usual.confidence))
            .error_rate(context.error_rate.unwrap_or(usual.error_rate))
            .seed(context.seed)
            .epsilon(self.epsilon)
            .max_rays(self.max_rays)
            .explore(self.explore);
        let confidence = (method == SearchMethod::Robust).then_some(options.confidence);
        let problem = Optimize::new(source, options);
        let hidden = self.hidden(context)?;
        let judge = hidden.clone().map(WeightedTotals);
        let show = |leader: &cmpopt::criteria::Leader| {
            let outcome = result::with_totals(
                show(&leader.solution.elements),
                &self.criteria,
                &leader.solution,
                judge.as_ref(),
            );
            result::with_standing(outcome, &self.criteria, leader)
        };

        let mut setup = setup
            .facts(&self.criteria)
            .facts(hidden.iter().flatten())
            .asking("do you prefer")
            .judged_by(hidden.clone().map(WeightedTotals).map(Simulated::Totals));
        setup.fallibility = match method {
            SearchMethod::Robust => Fallibility::Modelled,
            _ => Fallibility::Advice("--method robust allows for errors"),
        };
        setup.wording.criteria.clone_from(&self.criteria);
        setup.output = self.certificate().map(|(path, force)| Output::File {
            path,
            input,
            kind: certificates::OF_SEARCH,
            force,
        });
        let setup = Setup {
            show_best: Box::new(|_| {
                problem.take_leader().map(|leader| show(&leader)).unwrap_or_default()
            }),
            ..setup
        };
        Ok(runner.solve(&problem, setup, |found| {
            let mut outcome =
                result::with_estimate(show(&found.leader), confidence, found.estimate);
            if let Some(mut certificate) = found.certificate.filter(|_| self.certificate.is_some())
            {
                certificate.family = notes;
                outcome.certify(certificate.to_json());
            }
            outcome
        }))
    }
}
