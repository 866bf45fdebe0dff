//! Minimum cut of a simple graph.

use clap::builder::Resettable;
use cmpopt::Oracle;
use cmpopt::cuts::{Constants, MinCutMethod, MinCutOptions, NonTrivialCuts, min_cut};
use cmpopt::instances::reference::cut_weight;
use cmpopt::oracle::Reversed;
use cmpopt::oracle::driver::Method;

use super::prelude::*;
use super::weighted_mincut::{NO_CERTIFICATE, WeightedFlags, WeightedMethod, usual_method};
use crate::command::criteria::{CriteriaFlags, Sought};
use crate::command::hidden_graph::{ConstantsFlag, CutFlags, UNEQUAL};
use crate::command::method::{self, Either, OrSearch};
use crate::command::shape::refuse;
use crate::command::shape::{Shape, Weighing};
use crate::{Simulated, Watch, Watched};

const NAME: &str = "mincut";

/// A lightest cut of a hidden simple graph. The solution is one side.
pub struct MinCut {
    /// The number of vertices.
    pub vertices: usize,
    /// The algorithm.
    pub method: MinCutMethod,
    /// The constants of the sparsifier method.
    pub constants: Constants,
    /// Fixes every random choice.
    pub seed: u64,
}

impl Problem for MinCut {
    type Solution = Vec<Element>;

    fn elements(&self) -> usize {
        self.vertices
    }

    fn method(&self) -> Option<&'static str> {
        Some(self.method.name())
    }

    fn family(&self) -> impl Feasible {
        NonTrivialCuts::new(self.vertices)
    }

    fn assumptions(&self) -> Vec<Assumption> {
        Assumption::of_cuts()
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        Some(Brief::of_sets(json!({"problem": NAME, "vertices": self.vertices})))
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Self::Solution>, Failure<E>> {
        self.ask(judge)
    }

    /// The searches are compiled for the judge's own type, so that it is inlined.
    fn solve_simulated(
        &self,
        judge: Simulated<'_>,
        maximize: bool,
        watch: &mut dyn Watch,
    ) -> Result<Solved<Self::Solution>, Failure> {
        match judge {
            Simulated::Graph(graph) if !maximize => self.ask(Watched::new(graph, watch)),
            other => self.ask(Reversed::when(maximize, Watched::new(other, watch))),
        }
    }
}

impl MinCut {
    fn ask<O: Oracle>(&self, judge: O) -> Result<Solved<Vec<Element>>, Failure<O::Error>> {
        let options =
            MinCutOptions::default().method(self.method).constants(self.constants).seed(self.seed);
        let found = min_cut(self.vertices, judge, &options)?;
        Ok(solved!(found, found.side, found.phases))
    }
}

/// Find a minimum cut by comparing cuts
///
/// A file's weights and declared parallel edges count, unless --unweighted is given.
#[derive(clap::Args)]
#[command(mut_arg("certificate", |flag| flag.requires(Resettable::Reset).help_heading(None)))]
pub struct Flags {
    #[command(flatten)]
    input: CutFlags,

    /// The algorithm [default: flow; under weights marginals, or balance with an outside judge; guided or robust with --criteria]
    #[arg(long, value_parser = method::parser::<OrSearch<AnyMethod>>())]
    method: Option<OrSearch<AnyMethod>>,

    /// The constants of the sparsifier method
    #[arg(long, default_value = "practical")]
    constants: ConstantsFlag,

    #[command(flatten)]
    weights: WeightedFlags,

    #[command(flatten)]
    criteria: CriteriaFlags,

    #[command(flatten)]
    solver: SolverFlags,
}

/// One command serves this problem and the weighted one.
type AnyMethod = Either<MinCutMethod, WeightedMethod>;

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn solver(&self) -> Option<&SolverFlags> {
        Some(&self.solver)
    }

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        let (own, search) = method::split(self.method, self.criteria.are_given())?;
        let classes: AnyMethod = Either::Second(WeightedMethod::Classes);
        if self.weights.bound.is_some() && own != Some(classes) {
            return Err(format!("--bound is for --method {}", classes.name()).into());
        }
        let balance: AnyMethod = Either::Second(WeightedMethod::Balance);
        if self.weights.hide_edges && own.is_some_and(|own| own != balance) {
            return Err(format!("--hide-edges is for --method {}", balance.name()).into());
        }
        let sparsifier: AnyMethod = Either::First(MinCutMethod::Sparsifier);
        if self.constants == ConstantsFlag::Proven && own != Some(sparsifier) {
            return Err(format!("--constants is for --method {}", sparsifier.name()).into());
        }
        if self.criteria.are_given() {
            refuse("--abs", self.weights.abs)?;
            refuse("--unweighted", self.input.unweighted)?;
            refuse("--vertices", self.input.graph.vertices.is_some())?;
            let shape =
                Shape::Cut { weighing: Weighing::ByCriteria, undirected: self.input.undirected };
            return self.criteria.run(
                context,
                runner,
                search,
                &self.input.graph.source,
                &Sought::Cut(shape),
            );
        }
        let graph = self.input.load(context, self.weights.weighing())?;
        let certificate = self.criteria.certificate();
        let method = match (own, self.weights.declare_weights() || graph.is_weighted()) {
            (None, false) => MinCutMethod::default(),
            (Some(Either::First(method)), false) => method,
            (None, true) => {
                let needs_balance =
                    certificate.is_some() || self.solver.are_given() || self.weights.hide_edges;
                let method = usual_method(&graph, needs_balance, context);
                return self.weights.run(&self.input, &graph, method, certificate, context, runner);
            }
            // A file whose weights happen to be equal must not fail where others work.
            (Some(Either::Second(method)), is_weighted) if is_weighted || graph.has_weights() => {
                return self.weights.run(&self.input, &graph, method, certificate, context, runner);
            }
            (Some(Either::Second(method)), _) => {
                return Err(format!("{method} needs --weighted").into());
            }
            (Some(Either::First(method)), true) if self.weights.declare_weights() => {
                let others = names::<WeightedMethod>().join(", ");
                let advice = format!("with --weighted use one of {others}");
                return Err(format!("{method} is for unweighted graphs; {advice}").into());
            }
            (Some(Either::First(method)), true) => {
                let advice = "leave out --method, or pass them over with --unweighted";
                return Err(format!("{UNEQUAL}, which {method} cannot use; {advice}").into());
            }
        };
        if certificate.is_some() {
            return Err(NO_CERTIFICATE.into());
        }
        let graph = graph.with_kernel(context)?;
        let constants = self.constants.into();
        let problem = MinCut { vertices: graph.vertices, method, constants, seed: context.seed };
        let setup = graph.setup(context).if_stopped(|side| graph.show_cut(side));
        Ok(runner.solve(&problem, setup, |side| graph.show_cut(&side).into()))
    }
}

impl Studied for MinCut {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] =
        &[Setting::Constants, Setting::Unweighted, Setting::Undirected];
    const STAND_IN: Option<&'static str> = Some("flow");
    type Truth = SimpleGraph;

    fn methods() -> Vec<String> {
        names::<MinCutMethod>()
    }

    fn make(recipe: &Recipe<'_>) -> Result<(Self, SimpleGraph), Refusal> {
        let graph = recipe.simple_graph()?;
        let problem = Self {
            vertices: graph.vertices(),
            method: recipe.method.parse()?,
            constants: recipe.constants,
            seed: recipe.seed,
        };
        Ok((problem, graph))
    }

    fn verify(&self, graph: &SimpleGraph, found: &Solved<Vec<Element>>) -> Result<(), String> {
        self.family().check(&found.solution)?;
        let weight = cut_weight(self.vertices, graph.edges(), None, &found.solution);
        agree(weight, reference::min_cut(graph, &found.solution, weight))
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "n log³ n", formula: |s| s.n * log(s.n).powi(3) }
    }

    fn scale(&self, graph: &SimpleGraph, _: &Vec<Element>) -> Scale {
        Scale::of_cuts(self.vertices, graph.edges().len())
    }

    fn figures(&self, graph: &SimpleGraph, side: &Self::Solution) -> Figures {
        Figures::of_cut(self.vertices, side, cut_weight(self.vertices, graph.edges(), None, side))
    }
}
