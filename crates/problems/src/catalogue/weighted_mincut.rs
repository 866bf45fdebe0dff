//! Minimum cut under non-negative weights. Its command is `mincut --weighted`.

use std::path::Path;

use cmpopt::Guarantee;
use cmpopt::cuts::NonTrivialCuts;
use cmpopt::cuts::weighted::{
    BalanceOptions, ConeOptions, CutBound, MAX_MARGINALS_VERTICES, by_balance_into, by_classes,
    by_cone, by_marginals, by_subsets, minimise_symmetric_submodular,
};
use cmpopt::instances::Decimal;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::kernels::cut::VertexSet;
use cmpopt::subspace::separators::Subsets;

use super::balanced_cut::{self, Case};
use super::prelude::*;
use crate::Numbers;
use crate::command::hidden_graph::{CutFlags, HiddenGraph};
use crate::command::number;
use crate::command::shape::Weighing;
use crate::study::Truth;

/// With no edge list, every pair of vertices is an element of the subsets method.
const MAX_COMPLETE_VERTICES: usize = 2000;

cmpopt::oracle::methods! {
    /// Which of the solvers in `cmpopt::cuts::weighted` runs.
    WeightedMethod {
        /// `by_marginals`.
        Marginals = "marginals": "Weighted; the judge compares differences of cuts",
        /// `by_subsets`.
        Subsets = "subsets": "Weighted; the judge compares any two sets of edges",
        /// `by_classes`.
        Classes = "classes": "Weighted, with plain cuts; few distinct degrees, whole weights, up to 32 vertices",
        /// `by_cone`.
        Cone = "cone": "Weighted, with plain cuts; any weights, up to 18 vertices",
        /// `by_balance`.
        Balance = "balance": "Weighted, with plain cuts; any weights and any size, with the edges known or hidden",
    }
}

impl WeightedMethod {
    /// What the judge must be able to compare.
    fn oracle(self) -> &'static str {
        match self {
            Self::Marginals => "differences of cuts",
            Self::Subsets => "any sets of edges",
            Self::Classes | Self::Cone | Self::Balance => "cuts",
        }
    }

    /// Whether questions hold edges, and not vertices.
    fn is_about_edges(self) -> bool {
        self == Self::Subsets
    }
}

/// A lightest cut of a hidden weighted graph. The solution is one side.
pub struct WeightedMinCut {
    /// The number of vertices.
    pub vertices: usize,
    /// The algorithm.
    pub method: WeightedMethod,
    /// Whether `marginals` may take cost to be a graph's cut, and not just symmetric and submodular.
    pub is_graph: bool,
    /// The edges, for the methods that see them.
    pub edges: Vec<[u32; 2]>,
    /// Whether `balance` does without them.
    pub hides_edges: bool,
    /// The greatest weight, for the one method that needs it.
    pub bound: u32,
    /// Fixes every random choice.
    pub seed: u64,
}

impl WeightedMinCut {
    fn edges_for_balance(&self) -> Option<&[[u32; 2]]> {
        (!self.hides_edges).then_some(&self.edges)
    }
}

impl Problem for WeightedMinCut {
    type Solution = Vec<Element>;

    fn elements(&self) -> usize {
        if self.method.is_about_edges() { self.edges.len() } else { self.vertices }
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.method.name())
    }

    fn family(&self) -> impl Feasible {
        |set: &[Element]| match self.method.is_about_edges() {
            true => Subsets::all(self.edges.len()).check(set),
            false => NonTrivialCuts::new(self.vertices).check(set),
        }
    }

    fn assumptions(&self) -> Vec<Assumption> {
        use Assumption::{ExactArithmetic, Linear, NonNegativeWeights, Truthful, WeightedGraph};
        if self.method == WeightedMethod::Marginals && !self.is_graph {
            return vec![Truthful, Assumption::SymmetricSubmodular, ExactArithmetic];
        }
        let cost = if self.method == WeightedMethod::Subsets { Linear } else { WeightedGraph };
        vec![Truthful, cost, NonNegativeWeights, ExactArithmetic]
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        Some(balanced_cut::brief(self.vertices, self.edges_for_balance()))
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        let n = self.vertices;
        let found = match self.method {
            WeightedMethod::Marginals if self.is_graph => by_marginals(n, judge)?,
            WeightedMethod::Marginals => minimise_symmetric_submodular(n, judge)?,
            WeightedMethod::Subsets => by_subsets(n, &self.edges, judge)?,
            WeightedMethod::Classes => by_classes(n, self.bound, judge)?,
            WeightedMethod::Cone => by_cone(n, judge, &ConeOptions::default().seed(self.seed))?,
            WeightedMethod::Balance => {
                let options = BalanceOptions::default().seed(self.seed);
                by_balance_into(
                    n,
                    self.edges_for_balance(),
                    judge,
                    &options,
                    &mut CutBound::default(),
                )?
            }
        };
        Ok(solved!(found, found.side, found.phases))
    }
}

/// A weighted graph, with a judge of the kind that its method needs.
pub struct WeightedTruth {
    listed: EdgeList,
    weights: Numbers,
    method: WeightedMethod,
}

impl WeightedTruth {
    /// Refuses negative weights, and with a `bound` all but the whole numbers up to it.
    fn new(
        listed: EdgeList,
        weights: Numbers,
        method: WeightedMethod,
        bound: Option<u32>,
    ) -> Result<Self, Refusal> {
        let numbers = listed.weights().unwrap_or_default();
        for (ends, weight) in listed.edges().iter().zip(numbers) {
            let is_whole = weight.parts().1 >= 0;
            let fault = match bound {
                _ if *weight < Decimal::default() => {
                    "is negative; see --abs and --unweighted".to_owned()
                }
                Some(bound) if !is_whole || *weight > Decimal::new(bound.into(), 0) => {
                    format!("is not a whole number up to {bound}")
                }
                _ => continue,
            };
            let [u, v] = ends.map(|end| listed.name(end));
            return Err(format!("the weight {weight} between {u:?} and {v:?} {fault}").into());
        }
        Ok(Self { listed, weights, method })
    }

    /// The weight of the edges that leave `side`, in decimals.
    fn cut(&self, side: &[Element]) -> String {
        let inside = VertexSet::from_members(self.listed.vertices(), side.iter().copied());
        let edges = (0..).zip(self.listed.edges());
        let leaving = edges.filter(|&(_, &[u, v])| inside.contains(u) != inside.contains(v));
        self.weights.total(&Vec::from_iter(leaving.map(|(edge, _)| edge)))
    }
}

impl Truth for WeightedTruth {
    fn judge(&self) -> Simulated<'_> {
        match self.method.is_about_edges() {
            true => self.weights.judge(Decimal::default()),
            false => self.weights.cut_judge(self.listed.vertices(), self.listed.edges()),
        }
    }
}

#[derive(clap::Args)]
pub(super) struct WeightedFlags {
    /// The edges have weights even if no file shows them: a generator or an outside judge holds them
    #[arg(long, conflicts_with = "unweighted")]
    weighted: bool,

    /// Tell the balance method no edges, so that only the judge sees them; implies --weighted
    #[arg(long, conflicts_with_all = ["unweighted", "criteria"])]
    pub hide_edges: bool,

    /// Take the weights' absolute values
    #[arg(long, conflicts_with = "unweighted")]
    pub abs: bool,

    /// The greatest weight, for the classes method
    #[arg(long, value_name = "B", required_if_eq("method", WeightedMethod::Classes.name()))]
    pub bound: Option<u32>,
}

pub(super) const NO_CERTIFICATE: &str =
    "--certificate is for --criteria, or for --weighted --method balance";

/// The method for a weighted `graph`, where none is named. Only `balance` asks plain comparisons at any size, and an
/// outside judge cannot be taken to understand more.
pub(super) fn usual_method(
    graph: &HiddenGraph,
    needs_balance: bool,
    context: &Context,
) -> WeightedMethod {
    let suits_marginals = context.is_simulated() && graph.vertices <= MAX_MARGINALS_VERTICES;
    if suits_marginals && !needs_balance {
        WeightedMethod::Marginals
    } else {
        WeightedMethod::Balance
    }
}

impl WeightedFlags {
    pub fn declare_weights(&self) -> bool {
        self.weighted || self.hide_edges
    }

    pub fn weighing(&self) -> Weighing {
        let abs = self.abs;
        if self.declare_weights() {
            Weighing::Weighted { abs }
        } else {
            Weighing::AsDeclared { abs }
        }
    }

    pub fn run<R: Runner>(
        &self,
        input: &CutFlags,
        graph: &HiddenGraph,
        method: WeightedMethod,
        certificate: Option<(&Path, bool)>,
        context: &Context,
        runner: R,
    ) -> Result<R::Ending, Refusal> {
        if certificate.is_some() && method != WeightedMethod::Balance {
            return Err(NO_CERTIFICATE.into());
        }
        let hide = |listed: &EdgeList| {
            let weights = Numbers::new(listed.weights().unwrap_or_default())?;
            WeightedTruth::new(listed.clone(), weights, method, self.bound)
        };
        let truth = graph.hidden_edges(context).map(hide).transpose()?;
        let problem = WeightedMinCut {
            vertices: graph.vertices,
            method,
            is_graph: true,
            edges: if method.is_about_edges() { possible_edges(graph)? } else { Vec::new() },
            hides_edges: self.hide_edges,
            bound: self.bound.unwrap_or_default(),
            seed: context.seed,
        };
        let setup = if method.is_about_edges() {
            let ends = |edge: Element| problem.edges[edge as usize].map(|end| graph.name(end));
            let setup = Setup::new(context, "set of edges").facts(problem.edges.as_flattened());
            graph.with_sizes(context, setup).named(move |edge| ends(edge).join(" – "))
        } else if method == WeightedMethod::Marginals {
            Setup { cost: Cost::Other, ..graph.setup(context) }
        } else {
            graph.setup(context)
        };
        let show = |side: &[Element]| {
            let value = truth.as_ref().map(|truth| number(truth.cut(side)));
            Outcome::from(graph.show_vertices(side, value)).with("oracle", method.oracle())
        };
        let setup = setup
            .weight_facts(truth.as_ref().map(|truth| &truth.weights))
            .judged_by(truth.as_ref().map(Truth::judge));
        if method == WeightedMethod::Balance {
            let case =
                Case { graph, flags: input, hides_edges: self.hide_edges, setup, show: &show };
            return balanced_cut::run(case, certificate, context, runner);
        }
        let setup = setup.if_stopped(|side| show(side).solution);
        Ok(runner.solve(&problem, setup, |side| show(&side)))
    }
}

/// The listed edges, or else every pair of vertices.
fn possible_edges(graph: &HiddenGraph) -> Result<Vec<[u32; 2]>, Refusal> {
    if let Some(listed) = &graph.listed {
        return Ok(listed.edges().to_vec());
    }
    if graph.vertices > MAX_COMPLETE_VERTICES {
        let limit = format!("has a limit of {MAX_COMPLETE_VERTICES} vertices");
        return Err(format!("without an edge list, {} {limit}", WeightedMethod::Subsets).into());
    }
    let n = graph.vertices as u32;
    Ok((0..n).flat_map(|u| (u + 1..n).map(move |v| [u, v])).collect())
}

impl Studied for WeightedMinCut {
    const NAME: &'static str = "weighted-mincut";
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] = &[Setting::Undirected, Setting::HideEdges];
    const STAND_IN: Option<&'static str> = Some("balance");
    type Truth = WeightedTruth;

    fn methods() -> Vec<String> {
        names::<WeightedMethod>()
    }

    /// The classes method is told the greatest weight.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, WeightedTruth), Refusal> {
        let method: WeightedMethod = recipe.method.parse()?;
        let listed = recipe.graph_to_cut(Weighing::Weighted { abs: false })?;
        let heaviest = listed.weights().into_iter().flatten().max().copied().unwrap_or_default();
        let bound = heaviest.to_string().parse().unwrap_or(u32::MAX);
        if recipe.hide_edges && method.is_about_edges() {
            return Err(
                format!("{method} needs the edges, which `hide_edges` keeps from it").into()
            );
        }
        let sees_edges =
            method.is_about_edges() || method == WeightedMethod::Balance && !recipe.hide_edges;
        let edges = if sees_edges { listed.edges().to_vec() } else { Vec::new() };
        let problem = Self {
            vertices: listed.vertices(),
            method,
            is_graph: true,
            edges,
            hides_edges: recipe.hide_edges,
            bound,
            seed: recipe.seed,
        };
        let promised = (method == WeightedMethod::Classes).then_some(bound);
        let weights = Numbers::Narrow(recipe.rounded(listed.weights().unwrap_or_default())?);
        Ok((problem, WeightedTruth::new(listed, weights, method, promised)?))
    }

    fn verify(&self, truth: &WeightedTruth, found: &Solved<Vec<Element>>) -> Result<(), String> {
        NonTrivialCuts::new(self.vertices).check(&found.solution)?;
        let Numbers::Narrow(weights) = &truth.weights else {
            return Err("the reference needs weights that fit machine words".into());
        };
        let edges = truth.listed.edges();
        let least = min_cut_weight(self.vertices, edges, Some(weights.scaled()));
        let weight = cut_weight(self.vertices, edges, Some(weights.scaled()), &found.solution);
        match found.guarantee {
            Guarantee::Approximate { error, .. }
                if weight as f64 <= (1.0 + error) * least.unwrap_or(0) as f64 =>
            {
                Ok(())
            }
            // A study counts an unproved cut as right only if it is.
            _ => agree(Some(weight), least),
        }
    }

    fn bound(method: &str) -> Bound {
        match method.parse().unwrap_or_default() {
            WeightedMethod::Marginals | WeightedMethod::Subsets => {
                Bound { text: "n³", formula: |s| s.n.powi(3) }
            }
            WeightedMethod::Balance => Bound { text: "n + m", formula: |s| s.n + s.m },
            // The paper's bound for plain cuts is that for any family of sets of n² pairs.
            WeightedMethod::Classes | WeightedMethod::Cone => {
                Bound { text: "n³ log² n", formula: |s| s.n.powi(3) * log(s.n).powi(2) }
            }
        }
    }

    fn is_bound_the_papers(method: &str) -> bool {
        method != WeightedMethod::Balance.name()
    }

    fn scale(&self, truth: &WeightedTruth, _: &Vec<Element>) -> Scale {
        Scale::of_cuts(self.vertices, truth.listed.edges().len())
    }

    fn figures(&self, truth: &WeightedTruth, side: &Self::Solution) -> Figures {
        Figures::of_cut(self.vertices, side, truth.cut(side))
    }
}
