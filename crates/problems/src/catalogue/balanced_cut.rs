//! Minimum cut under hidden weights from plain comparisons. Its command is `mincut --weighted --method balance`.

use std::path::Path;
use std::sync::Mutex;

use cmpopt::Error;
use cmpopt::cuts::NonTrivialCuts;
use cmpopt::cuts::weighted::{
    BalanceOptions, CutBound, CutCertificate, ProvedCut, by_balance_into,
};
use cmpopt::instances::graph::EdgeList;
use serde_json::Value;

use super::prelude::*;
use crate::command::graph::GraphFlags;
use crate::command::hidden_graph::{CutFlags, HiddenGraph, certified_shape};
use crate::command::{CertifiedFlags, Output, certificates};

/// A lightest cut, with what is proved of it.
pub struct BalancedCut {
    vertices: usize,
    edges: Option<Vec<[u32; 2]>>,
    options: BalanceOptions,
    /// What the latest run has proved, even if it stopped early.
    bound: Mutex<CutBound>,
}

impl BalancedCut {
    /// A graph with these `edges`, unless they are hidden too.
    pub fn new(vertices: usize, edges: Option<Vec<[u32; 2]>>, options: BalanceOptions) -> Self {
        Self { vertices, edges, options, bound: Mutex::default() }
    }

    /// What the run that has just ended proved.
    pub fn take_bound(&self) -> CutBound {
        std::mem::take(&mut self.bound.lock().expect("no run has panicked"))
    }
}

/// An outside solver of weighted cuts knows what `balance` does.
pub(super) fn brief(vertices: usize, edges: Option<&[[u32; 2]]>) -> Brief<Vec<Element>> {
    let mut facts = json!({"problem": "weighted-mincut", "vertices": vertices});
    if let Some(edges) = edges {
        facts["edges"] = json!(edges);
    }
    Brief::of_sets(facts)
}

impl Problem for BalancedCut {
    type Solution = Vec<Element>;

    fn elements(&self) -> usize {
        self.vertices
    }

    fn method(&self) -> Option<&'static str> {
        Some("balance")
    }

    fn family(&self) -> impl Feasible {
        NonTrivialCuts::new(self.vertices)
    }

    fn assumptions(&self) -> Vec<Assumption> {
        use Assumption::{
            ExactArithmetic, ListedEdges, NonNegativeWeights, Truthful, WeightedGraph,
        };
        let mut all =
            vec![Truthful, WeightedGraph, ListedEdges, NonNegativeWeights, ExactArithmetic];
        all.retain(|assumption| self.edges.is_some() || !matches!(assumption, ListedEdges));
        all
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        Some(brief(self.vertices, self.edges.as_deref()))
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Vec<Element>>, Failure<E>> {
        let mut bound = CutBound::default();
        let found =
            by_balance_into(self.vertices, self.edges.as_deref(), judge, &self.options, &mut bound);
        *self.bound.lock().expect("no run has panicked") = bound;
        found.map(|found| solved!(found, found.side, found.phases))
    }
}

/// A graph that has been read with these `flags`, ready to be put to a judge.
pub(super) struct Case<'a> {
    pub graph: &'a HiddenGraph,
    pub flags: &'a CutFlags,
    pub hides_edges: bool,
    pub setup: Setup<'a>,
    pub show: &'a dyn Fn(&[Element]) -> Outcome,
}

/// Solves it, and writes a `certificate` of any ratio that is proved, even if the run stops early.
pub(super) fn run<R: Runner>(
    case: Case<'_>,
    certificate: Option<(&Path, bool)>,
    context: &Context,
    runner: R,
) -> Result<R::Ending, Refusal> {
    let Case { graph, flags, hides_edges, setup, show } = case;
    let edges =
        graph.listed.as_ref().filter(|_| !hides_edges).map(|listed| listed.edges().to_vec());
    let options = BalanceOptions::default().seed(context.seed).certify(certificate.is_some());
    let problem = BalancedCut::new(graph.vertices, edges, options);
    let show = |side: &[Element]| {
        let bound = problem.take_bound();
        let mut outcome = show(side).with("ratio", bound.ratio);
        outcome.proved = Some(bound.guarantee());
        if let Some(mut certificate) = bound.certificate {
            if graph.listed.is_some() {
                certificate.graph = flags.notes(context);
            }
            if !certificate.needs_edges() {
                certificate.labels = side.iter().map(|&vertex| graph.name(vertex)).collect();
            }
            outcome.certify(certificate.to_json());
        }
        outcome
    };
    let setup = Setup {
        output: certificate.map(|(path, force)| Output::File {
            path,
            input: flags.graph.source.graph.as_deref(),
            kind: certificates::OF_CUT,
            force,
        }),
        show_best: Box::new(show),
        ..setup
    };
    Ok(runner.solve(&problem, setup, |side| show(&side)))
}

/// The keys of a valid certificate's result, or why it is rejected.
type Verdict = Result<Vec<(&'static str, Value)>, Error>;

/// `cmpopt verify`: checks `certificate`, against the edges of the user's `input` if it needs any.
pub fn verify(
    certificate: &CutCertificate,
    mut context: Context,
    input: Option<&Path>,
    reading: &CertifiedFlags,
) -> Result<Verdict, Refusal> {
    if !certificate.needs_edges() {
        if input.is_some() {
            let why =
                "the edges were hidden, so the certificate says nothing about any file: give none";
            return Err(why.into());
        }
        let proved = certificate.verify_hidden();
        return Ok(proved.map(|proved| keys(certificate, &proved, None, Vec::new())));
    }
    let flags = GraphFlags::from_notes(&certificate.graph, input, reading, &mut context)?;
    let own = certificate.vertices();
    if let Some(generated) = flags.admit_generator(0)?.filter(|&generated| generated != own) {
        return Ok(Err(Error::Invalid(format!(
            "it is about {own} vertices, and the graph has {generated}"
        ))));
    }
    let shape = certified_shape(&certificate.graph);
    let listed =
        flags.load_with(&context, shape, &flags.options(shape).capacities(true))?.into_simple();
    let proved = certificate.verify(listed.vertices(), listed.edges());
    Ok(proved.map(|proved| keys(certificate, &proved, Some(&listed), context.inputs.take())))
}

fn keys(
    certificate: &CutCertificate,
    proved: &ProvedCut,
    listed: Option<&EdgeList>,
    inputs: Vec<Value>,
) -> Vec<(&'static str, Value)> {
    let labels = match listed {
        Some(listed) => proved.side.iter().map(|&vertex| listed.name(vertex)).collect(),
        None if certificate.labels.len() == proved.side.len() => json!(certificate.labels),
        None => Value::Null,
    };
    vec![
        ("guarantee", json!(proved.guarantee().to_string())),
        ("input", (!inputs.is_empty()).then_some(inputs).into()),
        ("graph", (!certificate.graph.is_empty()).then(|| json!(certificate.graph)).into()),
        ("vertices", json!(certificate.vertices())),
        ("edges", json!(listed.map(|listed| listed.edges().len()))),
        ("answers", json!(certificate.answers())),
        ("solution", json!(proved.side)),
        ("labels", labels),
        ("ratio", json!(proved.ratio)),
    ]
}
