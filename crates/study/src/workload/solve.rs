//! Running a workload's solver, and the bounds that its count is held against.

use std::time::{Duration, Instant};

use cmpopt::conic::{ChooseOptions, choose};
use cmpopt::cuts::{KnownGraph, MinCutOptions, min_cut, reconstruct};
use cmpopt::instances::simulated::Linear;
use cmpopt::matroids::{self, Goal, IntersectionOptions, Partition};
use cmpopt::oracle::Counting;
use cmpopt::paths::{AssignOptions, Route, Walks, assign, shortest_walk};
use cmpopt::subspace::separators::{BasesOptions, LinearBases};
use cmpopt::subspace::{self, LearnOptions};

use super::timed::{Timed, peak_bytes};
use super::{Instance, Problem, Workload};
use crate::{Measurement, StudyError};

/// A solver's result as lists of elements: one for a solution, none if it found that there is no
/// solution, or one for each class.
pub struct Answer(pub(super) Vec<Vec<u32>>);

type Outcome = Result<Vec<Vec<u32>>, Box<dyn std::error::Error>>;

impl Workload {
    /// Solves against the simulated oracle, and measures that.
    pub fn solve(&self) -> Result<(Measurement, Answer), StudyError> {
        let (start, mut in_oracle) = (Instant::now(), Duration::ZERO);
        let (outcome, comparisons) = if let Instance::Hidden(_, graph) = &self.instance {
            let mut oracle = Counting::new(Timed::new(KnownGraph::new(graph), &mut in_oracle));
            (self.solve_cuts(graph.vertices(), &mut oracle), oracle.count())
        } else {
            let mut oracle = Counting::new(Timed::new(
                Linear::new(&self.weights).target(self.target()),
                &mut in_oracle,
            ));
            (self.solve_linear(&mut oracle), oracle.count())
        };
        let (seconds, answer) = (
            start.elapsed().as_secs_f64(),
            Answer(outcome.map_err(|error| StudyError(error.to_string()))?),
        );
        let oracle_seconds = in_oracle.as_secs_f64().min(seconds);
        let timed = Measurement {
            comparisons,
            solver_seconds: seconds - oracle_seconds,
            oracle_seconds,
            peak_bytes: peak_bytes(),
            ..self.bounds(&answer)
        };
        Ok((timed, answer))
    }

    fn solve_cuts(
        &self,
        vertices: usize,
        oracle: &mut Counting<Timed<'_, KnownGraph<'_>>>,
    ) -> Outcome {
        if self.cell.problem == Problem::Reconstruct {
            return Ok(vec![reconstruct(vertices, oracle)?.edges.into_flattened()]);
        }
        let options =
            MinCutOptions::default().method(self.cell.method.parse()?).seed(self.cell.seed);
        Ok(vec![min_cut(vertices, oracle, &options)?.side])
    }

    fn solve_linear(&self, oracle: &mut Counting<Timed<'_, Linear<'_>>>) -> Outcome {
        let (method, seed, n) =
            (self.cell.method.as_str(), self.cell.seed, self.weights.scaled().len());
        let (largest, base) =
            (IntersectionOptions::default().goal(Goal::Largest), method.strip_suffix("-equality"));
        let (learning, by_equality) = (LearnOptions::default().seed(seed), base.is_some());
        Ok(match (&self.instance, self.cell.problem) {
            (Instance::Graph(graph), Problem::Mst) => {
                vec![matroids::spanning_forest(graph.vertices(), graph.edges(), oracle)?.solution]
            }
            (Instance::Graph(graph), Problem::Path) => {
                match shortest_walk(&walks(graph), oracle)?.route {
                    Route::Path(path) => vec![path],
                    Route::NegativeCycle(_) => return Err("the graph has a negative cycle".into()),
                }
            }
            (Instance::Graph(graph), Problem::Matching) => vec![
                matroids::bipartite_matching(
                    [graph.vertices(); 2],
                    graph.edges(),
                    oracle,
                    &largest,
                )?
                .solution,
            ],
            (Instance::Graph(graph), _) => {
                let [tails, heads] = [0, 1].map(|end| {
                    Partition::new(
                        graph.edges().iter().map(|edge| edge[end]).collect(),
                        vec![1; graph.vertices()],
                    )
                });
                vec![matroids::intersect(&tails?, &heads?, oracle, &largest)?.solution]
            }
            (Instance::Columns(matrix), _) if method == "greedy" => {
                vec![matroids::min_basis(&matroids::Linear::new(matrix), oracle)?.solution]
            }
            (Instance::Columns(matrix), _) => {
                let ranking = subspace::learn(
                    &mut LinearBases::new(matrix, &BasesOptions::default().seed(seed)),
                    oracle,
                    &learning,
                )?;
                ranking.classes().map(<[u32]>::to_vec).collect()
            }
            (Instance::Points(points), _) => {
                let options = ChooseOptions::default().method(method.parse()?).seed(seed);
                vec![vec![choose(points, oracle, &options)?.best]]
            }
            (_, Problem::Assign) => {
                let options = AssignOptions::default().method(method.parse()?);
                vec![assign(self.side(), oracle, &options)?.solution]
            }
            (_, Problem::Sumset) => {
                let learning = learning.method(base.unwrap_or(method).parse()?);
                let sorted = if by_equality {
                    subspace::sumset_by_equality(self.halves(), oracle, &learning)
                } else {
                    subspace::sumset(self.halves(), oracle, &learning)
                };
                sorted?.classes.into_iter().map(Vec::into_flattened).collect()
            }
            (_, problem) => {
                let learning = learning.method(base.unwrap_or(method).parse()?);
                let found = match (problem == Problem::Ksum, by_equality) {
                    (false, false) => subspace::subset_sum(n, oracle, &learning),
                    (false, true) => subspace::subset_sum_by_equality(n, oracle, &learning),
                    (true, false) => subspace::k_sum(n, self.k(), oracle, &learning),
                    (true, true) => subspace::k_sum_by_equality(n, self.k(), oracle, &learning),
                };
                Vec::from_iter(found?.witness)
            }
        })
    }

    /// The size and both bounds. The count of possible results is a simple upper estimate where
    /// the exact one is hard, as for trees and paths.
    fn bounds(&self, answer: &Answer) -> Measurement {
        let choose = |from: usize, chosen: usize| {
            (0..chosen.min(from)).map(|at| ((from - at) as f64 / (at + 1) as f64).ln()).sum::<f64>()
        };
        let (count, chosen) = (self.weights.scaled().len(), answer.0.first().map_or(0, Vec::len));
        let bound = self
            .weights
            .scaled()
            .iter()
            .map(|weight| weight.unsigned_abs())
            .max()
            .unwrap_or(0)
            .max(1) as f64;
        let all_weights = count as f64 * (2.0 * bound + 1.0).ln();
        let (size, second, results) = match (&self.instance, self.cell.problem) {
            (Instance::Hidden(graph, _), problem) => {
                let (n, m) = (graph.vertices(), graph.edges().len());
                (
                    n,
                    m,
                    if problem == Problem::Mincut {
                        (n - 1) as f64 * 2f64.ln()
                    } else {
                        choose(n * (n - 1) / 2, m)
                    },
                )
            }
            (Instance::Graph(graph), _) => (graph.vertices(), count, choose(count, chosen)),
            (Instance::Columns(_), _) if self.cell.method == "greedy" => {
                (count, 0, choose(count, chosen))
            }
            (Instance::Points(points), _) => (count, points.dimension(), (count as f64).ln()),
            (_, Problem::Assign) => {
                (self.side(), 0, (1..=self.side()).map(|row| (row as f64).ln()).sum())
            }
            _ => (count, self.k(), all_weights),
        };
        let paper_bound =
            self.cell.problem.paper_bound(&self.cell.method).1(size as f64, second as f64, bound);
        Measurement {
            size,
            paper_bound,
            information_bound: results / 3f64.ln(),
            ..Measurement::default()
        }
    }
}

pub(super) fn walks(graph: &cmpopt::instances::graph::EdgeList) -> Walks<'_> {
    let kind = if graph.is_undirected() { Walks::undirected } else { Walks::directed };
    kind(graph.vertices(), graph.edges(), 0, graph.vertices() as u32 - 1)
}
