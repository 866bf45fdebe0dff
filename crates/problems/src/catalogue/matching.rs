//! Bipartite matching.

use cmpopt::matroids::{Goal, IntersectionOptions, Matchings, bipartite_matching};

use super::prelude::*;
use crate::command::criteria::{CriteriaFlags, MethodFlag, Sought};
use crate::command::graph::GraphFlags;
use crate::command::linear::{GoalFlags, LinearFlags, WeightedGraph};
use crate::command::shape::Shape;
use crate::command::shape::refuse;

const NAME: &str = "matching";

/// A lightest matching of a known bipartite graph.
pub struct Matching {
    /// The numbers of left and of right vertices.
    pub sides: [usize; 2],
    /// Each edge's left and right vertex.
    pub edges: Vec<[u32; 2]>,
    /// Which sizes are wanted.
    pub goal: Goal,
}

impl Problem for Matching {
    type Solution = BestSets;

    fn elements(&self) -> usize {
        self.edges.len()
    }

    fn family(&self) -> impl Feasible {
        Matchings::new(&self.edges)
    }

    fn brief(&self) -> Option<Brief<Self::Solution>> {
        let largest = self.goal == Goal::Largest;
        // The graph may number both sides together.
        let ends = [0, 1].map(|side| {
            let mut ends = Vec::from_iter(self.edges.iter().map(|edge| edge[side]));
            ends.sort_unstable();
            ends.dedup();
            ends
        });
        let within_sides = |edge: &[u32; 2]| {
            [0, 1].map(|side| ends[side].partition_point(|&end| end < edge[side]))
        };
        let edges = Vec::from_iter(self.edges.iter().map(within_sides));
        let [left, right] = ends.map(|ends| ends.len());
        (largest || self.goal == Goal::Lightest).then(|| Brief {
            facts: json!({"problem": NAME, "left": left, "right": right, "edges": edges, "largest": largest}),
            is_walk: false, prefers_larger: largest,
            from_elements: |solution| BestSets { solution, by_size: Vec::new() },
            elements: |found| Ok(&found.solution),
        })
    }

    fn solve<E>(&self, judge: impl Judge<E>) -> Result<Solved<BestSets>, Failure<E>> {
        let options = IntersectionOptions::default().goal(self.goal);
        let found = bipartite_matching(self.sides, &self.edges, judge, &options)?;
        Ok(solved!(found, BestSets { solution: found.solution, by_size: found.by_size }))
    }
}

/// Find a lightest bipartite matching, by comparing matchings
///
/// Each edge is `left right weight`; the two sides are different vertices even where names repeat.
/// A graph that is declared undirected is two-coloured instead, and must be bipartite.
/// If all weights are positive the lightest matching is empty: see --max-size and --maximize.
#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    graph: GraphFlags,

    /// Either end of an edge may come first, and each name is one vertex
    #[arg(long)]
    undirected: bool,

    /// First and second ends are two sides, even where a name is in both
    #[arg(long, conflicts_with = "undirected")]
    two_sided: bool,

    #[command(flatten)]
    goal: GoalFlags,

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
            refuse("--each-size", self.goal.each_size)?;
            let sought = Sought::Matching {
                largest: self.goal.max_size,
                two_sided: self.two_sided,
                undirected: self.undirected,
            };
            return self.criteria.run(context, runner, self.method.method, &self.graph, &sought);
        }
        if self.goal.each_size && self.solver.are_given() {
            return Err("--each-size cannot be used with --solver-cmd".into());
        }
        let graph = WeightedGraph::load(
            context,
            &self.graph,
            &self.linear,
            Shape::of_matchings(self.undirected),
        )?;
        if !self.two_sided {
            graph.listed.settle_sides()?;
        }
        let problem = Matching {
            sides: [graph.listed.vertices(); 2],
            edges: graph.listed.edges().to_vec(),
            goal: self.goal.goal(),
        };
        let setup = self.linear.hide(graph.weights.as_ref(), graph.setup(context, "matching"));
        Ok(runner.solve(&problem, setup, |found| self.goal.outcome(&found, |set| graph.show(set))))
    }
}

impl Studied for Matching {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const STAND_IN: Option<&'static str> = Some("default");
    type Truth = Weights;

    /// The lightest largest matching between the edges' tails and their heads.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, Weights), Refusal> {
        let (graph, weights) = recipe.weighted_graph(Shape::TwoSided)?;
        let edges = graph.edges().to_vec();
        Ok((Self { sides: [graph.vertices(); 2], edges, goal: Goal::Largest }, weights))
    }

    fn verify(&self, weights: &Weights, found: &Solved<BestSets>) -> Result<(), String> {
        let side = self.sides[0].max(self.sides[1]);
        let least = reference::largest_matching(side, &self.edges, weights.scaled());
        reference::is_optimal(self.family(), weights, &found.solution.solution, least)
    }

    fn bound(_: &str) -> Bound {
        bounds::INTERSECTION
    }

    fn scale(&self, _: &Weights, found: &BestSets) -> Scale {
        Scale::of_edges(self.sides[0], self.edges.len(), found.solution.len())
    }

    fn figures(&self, weights: &Weights, found: &Self::Solution) -> Figures {
        Figures::of_sum(weights, &found.solution)
    }
}
