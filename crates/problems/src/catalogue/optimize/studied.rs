//! Searches over criteria in studies. A method names the family, and `k` the number of criteria.

use cmpopt::criteria::{Criteria, Criterion, Family, Found, SearchOptions};
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::{cut_weight, min_cut_weight};
use cmpopt::instances::simulated::WeightedCuts;

use super::{NAME, Optimize, Source};
use crate::catalogue::mst::SpanningForest;
use crate::catalogue::path::ShortestWalk;
use crate::catalogue::prelude::*;
use crate::command::shape::seeded_column;
use crate::command::shape::{Shape, Weighing};
use crate::study::Truth;

const FAMILIES: [&str; 4] = ["path", "mst", "matching", "mincut"];
const USUAL_CRITERIA: usize = 3;

/// A graph, and each edge's cost under the hidden weights.
pub struct EdgeCosts {
    family: String,
    criteria: usize,
    graph: EdgeList,
    costs: Weights,
}

impl Truth for EdgeCosts {
    fn judge(&self) -> Simulated<'_> {
        let Self { graph, costs, .. } = self;
        match self.family.as_str() {
            "mincut" => {
                Simulated::WeightedGraph(WeightedCuts::new(graph.vertices(), graph.edges(), costs))
            }
            _ => costs.judge(),
        }
    }
}

impl Studied for Optimize {
    const NAME: &'static str = NAME;
    const INPUT: Input = Input::Graph;
    const SETTINGS: &'static [Setting] = &[Setting::K, Setting::Undirected];
    type Truth = EdgeCosts;

    fn methods() -> Vec<String> {
        FAMILIES.map(String::from).into()
    }

    /// The first criterion is the graph's weight. The others, and the hidden weights, are seeded.
    fn make(recipe: &Recipe<'_>) -> Result<(Self, EdgeCosts), Refusal> {
        let shape = match recipe.method {
            "mincut" => {
                Shape::Cut { weighing: Weighing::ByCriteria, undirected: recipe.undirected }
            }
            "matching" => Shape::TwoSided,
            "path" => Shape::Arcs,
            _ => Shape::Listed,
        };
        let (graph, lengths) = recipe.weighted_graph(shape)?;
        let vertices = graph.vertices();
        let edges = graph.edges();
        let count = recipe.k.unwrap_or(USUAL_CRITERIA);
        if !(1..=cmpopt::criteria::MAX_CRITERIA).contains(&count) {
            return Err(format!("{count} criteria are too few or too many").into());
        }
        let seeded = (1..count).map(|column| seeded_column(edges.len(), column, recipe.seed));
        let columns: Vec<Weights> = [lengths].into_iter().chain(seeded).collect();
        let amounts = |edge: usize| columns.iter().map(move |column| column.scaled()[edge]);
        let named = (0..count).map(|column| Criterion::lower(column.to_string())).collect();
        let digits: Vec<_> = columns.iter().map(|column| (column.scaled(), 0)).collect();
        let criteria = Criteria::from_columns(named, &digits)?;

        let hidden = seeded_column(count, 0, !recipe.seed);
        let cost = |edge| {
            let terms = amounts(edge).zip(hidden.scaled());
            let sum = terms.fold(0i128, |sum, (amount, &weight)| {
                sum.saturating_add(amount.saturating_mul(weight))
            });
            i64::try_from(sum).map_err(|_| "the graph's weights have too many digits")
        };
        let costs = (0..edges.len()).map(cost).collect::<Result<_, _>>()?;
        let ends = [0, vertices as u32 - 1];
        let family = match recipe.method {
            "path" if graph.is_undirected() => {
                Family::undirected_paths(vertices, edges, ends, criteria)
            }
            "path" => Family::paths(vertices, edges, ends, criteria),
            "mst" => Family::forests(vertices, edges, criteria),
            "matching" => Family::largest_matchings(vertices, edges, criteria),
            _ => Family::cuts(vertices, edges, criteria),
        };
        let problem =
            Self::new(Source::Known(family?.into()), SearchOptions::default().seed(recipe.seed));
        Ok((problem, EdgeCosts { family: recipe.method.into(), criteria: count, graph, costs }))
    }

    fn verify(&self, truth: &EdgeCosts, found: &Solved<Found>) -> Result<(), String> {
        let EdgeCosts { graph, costs, .. } = truth;
        let vertices = graph.vertices();
        let edges = graph.edges();
        let elements = &found.solution.leader.solution.elements;
        let least = match truth.family.as_str() {
            "path" => ShortestWalk::across(graph).least(costs)?,
            "mst" => SpanningForest { vertices, edges: edges.to_vec() }.least(costs),
            "matching" => reference::largest_matching(vertices, edges, costs.scaled()),
            _ => {
                self.family().check(elements)?;
                let weight = cut_weight(vertices, edges, Some(costs.scaled()), elements);
                return agree(Some(weight), min_cut_weight(vertices, edges, Some(costs.scaled())));
            }
        };
        reference::is_optimal(self.family(), costs, elements, least)
    }

    /// The paper's bound for any family in d dimensions, which has at most 2^n members here.
    fn bound(_: &str) -> Bound {
        Bound { text: "d log² d · n", formula: |s| s.m * log(s.m).powi(2) * s.n }
    }

    /// The optimum is taken to change about n times along each of the d − 1 ratios of the weights.
    fn scale(&self, truth: &EdgeCosts, _: &Found) -> Scale {
        let n = truth.graph.vertices() as f64;
        let d = truth.criteria as f64;
        Scale { n, m: d, ln_results: (d - 1.0) * n.ln(), ..Scale::default() }
    }

    fn figures(&self, truth: &EdgeCosts, found: &Self::Solution) -> Figures {
        let EdgeCosts { graph, costs, .. } = truth;
        let elements = &found.leader.solution.elements;
        if truth.family != "mincut" {
            return Figures::of_sum(costs, elements);
        }
        let weight = cut_weight(graph.vertices(), graph.edges(), Some(costs.scaled()), elements);
        Figures::of_cut(graph.vertices(), elements, weight)
    }
}
