//! Holding an answer against a reference that sees the weights.

use std::collections::BTreeSet;

use cmpopt::cuts::NonTrivialCuts;
use cmpopt::instances::reference::cut_weight;
use cmpopt::matroids::{self, Bases, Graphic, Matchings};
use cmpopt::oracle::Feasible;
use cmpopt::paths::PerfectMatchings;
use cmpopt::subspace::separators::Subsets;

use super::solve::{Answer, walks};
use super::{Instance, Problem, Workload, reference};
use crate::StudyError;

fn agree<T: PartialEq + std::fmt::Debug>(found: T, expected: T) -> Result<(), String> {
    if found == expected {
        Ok(())
    } else {
        Err(format!("the solver found {found:?}, and the reference {expected:?}"))
    }
}

impl Workload {
    /// Checks that `answer` is feasible and as good as the reference's, or says why not.
    pub fn check(&self, answer: &Answer) -> Result<(), StudyError> {
        self.compare(answer).map_err(StudyError)
    }

    fn compare(&self, Answer(sets): &Answer) -> Result<(), String> {
        let (weights, set) = (self.weights.scaled(), sets.first().map_or(&[][..], Vec::as_slice));
        let total =
            |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i128>();
        let optimal = |family: &dyn Feasible, least: i128| {
            family.check(set).and_then(|()| agree(total(set), least))
        };
        match (&self.instance, self.cell.problem) {
            (Instance::Hidden(graph, _), Problem::Reconstruct) => {
                agree(set == graph.edges().as_flattened(), true)
            }
            (Instance::Hidden(graph, _), _) => {
                NonTrivialCuts::new(graph.vertices()).check(set)?;
                agree(
                    cut_weight(graph.vertices(), graph.edges(), None, set),
                    reference::min_cut(graph),
                )
            }
            (Instance::Graph(graph), Problem::Mst) => {
                let matroid = Graphic::new(graph.vertices(), graph.edges())
                    .map_err(|error| error.to_string())?;
                optimal(&Bases::new(&matroid), reference::spanning_forest(graph, weights))
            }
            (Instance::Graph(graph), Problem::Path) => {
                optimal(&walks(graph), reference::shortest_path(graph, weights))
            }
            (Instance::Graph(graph), _) => {
                optimal(&Matchings::new(graph.edges()), reference::largest_matching(graph, weights))
            }
            (Instance::Columns(matrix), _) => {
                let matroid = matroids::Linear::new(matrix);
                let (bases, [least, most]) = (
                    Bases::new(&matroid),
                    [1, -1].map(|sign| total(&reference::greedy(&matroid, weights, sign))),
                );
                sets.iter().try_for_each(|set| bases.check(set))?;
                let sums: Vec<i128> = sets.iter().map(|set| total(set)).collect();
                let last = if self.cell.method == "greedy" { least } else { most };
                agree(
                    (sums.first(), sums.last(), sums.is_sorted_by(|a, b| a < b)),
                    (Some(&least), Some(&last), true),
                )
            }
            (Instance::Points(points), _) => {
                optimal(&points, weights.iter().copied().min().unwrap_or(0))
            }
            (_, Problem::Assign) => optimal(
                &PerfectMatchings::new(self.side()),
                reference::assignment(self.side(), |row, column| {
                    weights[row * self.side() + column]
                }),
            ),
            (_, Problem::Sumset) => {
                let (first, second) = weights.split_at(self.halves()[0]);
                let expected: BTreeSet<i128> =
                    first.iter().flat_map(|a| second.iter().map(move |b| a + b)).collect();
                let mut sums: Vec<i128> = sets.iter().map(|class| total(&class[..2])).collect();
                let uniform = sets
                    .iter()
                    .zip(&sums)
                    .all(|(class, &sum)| class.chunks(2).all(|pair| total(pair) == sum));
                if self.cell.method.ends_with("equality") {
                    sums.sort_unstable();
                }
                agree(
                    (uniform, sums.iter().eq(&expected), sets.iter().map(Vec::len).sum()),
                    (true, true, 2 * first.len() * second.len()),
                )
            }
            (_, problem) => {
                let size = (problem == Problem::Ksum).then(|| self.k());
                if sets.is_empty() {
                    return agree(
                        false,
                        reference::sums(weights, size)
                            .into_iter()
                            .any(|sum| self.weights.unscale(sum) == self.target()),
                    );
                }
                size.map_or(Subsets::all(weights.len()), |k| Subsets::of_size(weights.len(), k))
                    .check(set)?;
                agree(self.weights.total(set), self.target())
            }
        }
    }
}
