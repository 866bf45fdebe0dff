//! Shortest walks.

use std::cmp::Ordering;

use cmpopt::instances::Direction;
use cmpopt::instances::graph::EdgeList;
use cmpopt::paths::{Route, Walks, shortest_walk};
use petgraph::algo::{dijkstra, spfa};

use super::prelude::*;
use crate::command::JudgeKind;
use crate::command::criteria::{CriteriaFlags, MethodFlag, Sought};
use crate::command::graph::{GraphFlags, vertex};
use crate::command::linear::{LinearFlags, WeightedGraph};
use crate::command::shape::Shape;

const NAME: &str = "path";

/// A shortest walk in a known graph, or a negative cycle on the way.
pub struct ShortestWalk {
    /// The number of vertices.
    pub vertices: usize,
    /// The arcs, each from its first vertex to its second.
    pub arcs: Vec<[u32; 2]>,
    /// Where the walk starts.
    pub source: u32,
    /// Where it ends.
    pub target: u32,
    /// Whether arcs may be walked backward too.
    pub undirected: bool,
    /// Whether no length is negative.
    pub non_negative: bool,
}

impl ShortestWalk {
    /// From the first vertex to the last.
    pub fn across(graph: &EdgeList) -> Self {
        Self {
            vertices: graph.vertices(),
            arcs: graph.edges().to_vec(),
            source: 0,
            target: graph.vertices() as u32 - 1,
            undirected: graph.is_undirected(),
            non_negative: false,
        }
    }

    /// The length of a shortest path, by a reference that sees the `weights`.
    pub fn least(&self, weights: &Weights) -> Result<i128, &'static str> {
        let lengths = weights.scaled().iter().copied();
        let arcs = self.arcs.iter().copied().zip(lengths.clone());
        let graph = reference::digraph(self.vertices, arcs, self.undirected);
        let [source, target] = [self.source.into(), self.target.into()];
        let least = if lengths.min() >= Some(0) {
            dijkstra(&graph, source, Some(target), |arc| *arc.weight()).get(&target).copied()
        } else {
            let paths = spfa(&graph, source, |arc| *arc.weight());
            paths.ok().map(|paths| paths.distances[target.index()])
        };
        least.ok_or("the reference finds no shortest path")
    }

    fn walks(&self) -> Walks<'_> {
        let walks = if self.undirected { Walks::undirected } else { Walks::directed };
        walks(self.vertices, &self.arcs, self.source, self.target).non_negative(self.non_negative)
    }
}

impl Problem for ShortestWalk {
    type Solution = Route;

    fn elements(&self) -> usize {
        self.arcs.len()
    }

    fn family(&self) -> impl Feasible {
        self.walks()
    }

    fn assumptions(&self) -> Vec<Assumption> {
        let mut all = Assumption::of_sums();
        all.extend(self.non_negative.then_some(Assumption::NonNegativeWeights));
        all
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        let facts = json!({
            "problem": NAME,
            "vertices": self.vertices,
            "edges": self.arcs,
            "source": self.source,
            "target": self.target,
            "undirected": self.undirected,
            "non_negative": self.non_negative,
        });
        Some(Brief {
            facts,
            is_walk: true,
            prefers_larger: false,
            from_elements: Route::Path,
            elements: path_of,
        })
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<Route>, Failure<E>> {
        let found = shortest_walk(&self.walks(), judge)?;
        Ok(solved!(found, found.route))
    }
}

/// Find a shortest path, or a negative cycle on the way, by comparing walks
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    graph: GraphFlags,

    /// The source, by its name in the file
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    from: String,

    /// The target, by its name in the file
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    to: String,

    /// Let edges be walked both ways, as in formats that have no direction. A negative edge is
    /// then a negative cycle: there and back again
    #[arg(long)]
    undirected: bool,

    /// No length is negative, so never ask whether a loop or a step there and back would help
    #[arg(long, conflicts_with = "criteria")]
    non_negative: bool,

    #[command(flatten)]
    linear: LinearFlags,

    #[command(flatten)]
    method: MethodFlag,

    #[command(flatten)]
    criteria: CriteriaFlags,

    #[command(flatten)]
    solver: SolverFlags,
}

impl Command for Flags {
    const NAME: &'static str = NAME;

    fn solver(&self) -> Option<&SolverFlags> {
        Some(&self.solver)
    }

    fn run<R: Runner>(&self, context: &Context, runner: R) -> Result<R::Ending, Refusal> {
        if self.criteria.are_given() {
            self.linear.refuse_with_criteria()?;
            let sought = Sought::Path {
                ends: [self.from.clone(), self.to.clone()],
                undirected: self.undirected,
            };
            return self.criteria.run(context, runner, self.method.method, &self.graph, &sought);
        }
        let graph = WeightedGraph::load(
            context,
            &self.graph,
            &self.linear,
            Shape::of_walks(self.undirected),
        )?;
        let listed = &graph.listed;
        let problem = ShortestWalk {
            vertices: listed.vertices(),
            arcs: listed.edges().to_vec(),
            source: vertex(listed, &self.from)?,
            target: vertex(listed, &self.to)?,
            undirected: self.undirected || listed.is_undirected(),
            non_negative: self.non_negative,
        };
        // The flag is trusted, so weights that belie it would give a wrong result.
        let sign = if self.linear.maximize { Ordering::Greater } else { Ordering::Less };
        let trusted = graph.weights.as_ref().filter(|_| self.non_negative);
        if let Some(edge) = trusted.and_then(|weights| weights.first_with_sign(sign)) {
            return Err(format!("edge {edge} makes a walk better, against --non-negative").into());
        }
        if context.judge == JudgeKind::Person && !self.non_negative {
            (context.note)(&["if no leg can make a route better, --non-negative spares the questions about loops".into()]);
        }
        let show = |walk: &[Element]| graph.show_walk(problem.source, walk);
        let setup = graph
            .setup(context, "walk")
            .facts([problem.source, problem.target])
            .facts([problem.undirected])
            .routed(|walk| graph.stops(problem.source, walk, problem.undirected))
            .if_stopped(show);
        let mut setup = self.linear.hide(graph.weights.as_ref(), setup);
        if !problem.undirected && listed.reading().direction == Some(Direction::Unstated) {
            setup.hint = Some(
                "each edge leads from its first end to its second; --undirected lets it lead both ways",
            );
        }
        Ok(runner.solve(&problem, setup, |route| match route {
            Route::Path(path) => show(&path).into(),
            Route::NegativeCycle(cycle) => show_cycle(&graph, &cycle),
        }))
    }
}

fn show_cycle(graph: &WeightedGraph, cycle: &[Element]) -> Outcome {
    let cause = match cycle {
        [there, back] if there == back => {
            "an undirected edge improves the walk each time it is walked there and back"
        }
        _ => "a cycle on the way improves the walk each time round",
    };
    let Shown { elements, labels, value } = graph.show(cycle);
    Outcome::default()
        .with("reason", format!("{cause}, so no walk is best"))
        .with("negative_cycle", elements)
        .with("negative_cycle_labels", labels)
        .with("negative_cycle_value", value)
}

impl Studied for ShortestWalk {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const STAND_IN: Option<&'static str> = Some("default");
    type Truth = Weights;

    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let (graph, weights) = recipe.weighted_graph(Shape::Arcs)?;
        Ok((Self::across(&graph), weights))
    }

    fn accept(route: &Route) -> Result<(), &'static str> {
        path_of(route).map(drop)
    }

    fn verify(&self, weights: &Weights, found: &Solved<Route>) -> Result<(), String> {
        let least = self.least(weights)?;
        reference::is_optimal(self.family(), weights, arcs_of(&found.solution), least)
    }

    fn bound(_: &str) -> Bound {
        Bound { text: "n³", formula: |s| s.n.powi(3) }
    }

    fn scale(&self, _: &Weights, route: &Route) -> Scale {
        Scale::of_edges(self.vertices, self.arcs.len(), arcs_of(route).len())
    }

    fn figures(&self, weights: &Weights, route: &Self::Solution) -> Figures {
        Figures::of_sum(weights, arcs_of(route))
    }
}

fn arcs_of((Route::Path(arcs) | Route::NegativeCycle(arcs)): &Route) -> &[Element] {
    arcs
}

fn path_of(route: &Route) -> Result<&[Element], &'static str> {
    match route {
        Route::Path(arcs) => Ok(arcs),
        Route::NegativeCycle(_) => Err("the graph has a negative cycle"),
    }
}
