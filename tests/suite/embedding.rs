//! What an embedder relies on: calls that stop when told, and judges that are refused when they do not fit.

use std::cell::Cell;
use std::fmt::{Debug, Display};

use cmpopt::conic::{Points, choose};
use cmpopt::cuts::weighted::{by_classes, by_cone, by_marginals, by_subsets};
use cmpopt::cuts::{self, KnownGraph, heavy};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::{Weights, generate};
use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt::kernels::cut::{CutGraph, VertexSet};
use cmpopt::kernels::modular::{Determinants, Prime};
use cmpopt::kernels::smith::{IntMatrix, decompose, invariant_factors_of_each};
use cmpopt::matroids::{Uniform, bipartite_matching, intersect, min_basis, spanning_forest};
use cmpopt::oracle::{Batched, Budget, Counting, Recorded, Reversed, Transcript};
use cmpopt::paths::{Walks, assign, shortest_walk};
use cmpopt::subspace::{subset_sum, subset_sum_by_equality, sumset};
use cmpopt::{Cancel, Cancelled, from_fn};

const SQUARE: [[u32; 2]; 4] = [[0, 1], [1, 2], [2, 3], [3, 0]];

#[test]
fn a_cancelled_solver_asks_no_further_question() {
    let weights = generate::values("values:n=400,bound=99", 0).unwrap();
    let cancel = Cancel::new();
    let asked = Cell::new(0);
    let judge = from_fn(|a, b| {
        asked.set(asked.get() + 1);
        if asked.get() == 100 {
            cancel.cancel();
        }
        weights.total(a).cmp(&weights.total(b))
    });
    assert_eq!(cancel.run(|| assign(20, judge, &Default::default())), Err(Cancelled));
    assert_eq!(asked.get(), 100);
    assert!(assign(20, Linear::new(&weights), &Default::default()).is_ok());
}

#[test]
fn nor_does_one_in_the_middle_of_a_batch() {
    let cancel = Cancel::new();
    let asked = Cell::new(0);
    let judge = from_fn(|a, b| {
        asked.set(asked.get() + 1);
        cancel.cancel();
        a.cmp(b)
    });
    let wide = Batched::optional(judge, Some(64));
    assert_eq!(cancel.run(|| cuts::min_cut(99, wide, &Default::default())), Err(Cancelled));
    assert_eq!(asked.get(), 1);
}

#[test]
fn each_kernel_notices_a_cancellation() {
    let matrix = IntMatrix::from_rows(2, [[6, 4], [9, 8]]).unwrap();
    let cone = Cone::new(&Rows::new(1, &[1.0]).unwrap());
    let graph = CutGraph::new(4, &SQUARE).unwrap();
    let calls: [&dyn Fn(); 5] = [
        &|| drop(decompose(&matrix)),
        &|| drop(invariant_factors_of_each(&[matrix.clone(), matrix.clone()])),
        &|| drop(cone.contains(&Rows::new(1, &[1.0; 999]).unwrap())),
        &|| drop(Determinants::new(Prime::new(7).unwrap(), 2).of(&[1; 8])),
        &|| drop(graph.cut_values(&[VertexSet::new(4)])),
    ];
    for call in calls {
        let cancel = Cancel::new();
        let cancelled_call = || {
            cancel.cancel();
            call();
        };
        assert_eq!(cancel.run(cancelled_call), Err(Cancelled));
    }
}

#[track_caller]
fn refused(why: &str, outcome: Result<impl Debug, impl Display>) {
    let said = outcome.map_err(|failure| failure.to_string()).unwrap_err();
    assert!(said.contains(why), "{said}");
}

fn square(weights: [i64; 4]) -> WeightedCuts {
    WeightedCuts::new(4, &SQUARE, &Weights::from_iter(weights))
}

#[test]
fn solvers_for_simple_graphs_refuse_unequal_weights() {
    let judge = || square([1, 2, 1, 2]);
    let wrapped = Budget::new(Counting::new(Batched::optional(judge(), Some(8))), 99);
    refused(
        "unequal",
        cuts::min_cut(4, Recorded::optional(wrapped, None::<&mut Transcript>), &Default::default()),
    );
    refused("unequal", cuts::reconstruct(4, &mut judge()));
    refused("unequal", cuts::sample_edges(4, 1, judge(), &Default::default()));
    refused("unequal", cuts::sparsify(4, judge(), &Default::default()));
    refused("unequal", heavy::densest_subgraph(4, judge(), &Default::default()));

    let doubled = WeightedCuts::new(4, &[[0, 1], [1, 0], [2, 3]], &Weights::from_iter([1; 3]));
    refused("unequal", cuts::min_cut(4, doubled, &Default::default()));
    assert_eq!(cuts::reconstruct(4, square([7, 7, 0, 7])).unwrap().edges, [[0, 1], [0, 3], [1, 2]]);
}

#[test]
fn cut_solvers_refuse_sums_negative_weights_and_other_sizes() {
    let weights = Weights::from_iter([1; 4]);
    refused("needs cuts", cuts::min_cut(4, Linear::new(&weights), &Default::default()));
    refused("knows 4 vertices", cuts::min_cut(5, square([1; 4]), &Default::default()));
    refused("negative", cuts::min_cut(4, Reversed::new(square([1; 4])), &Default::default()));
    refused("negative", by_marginals(4, square([1, -1, 1, 1])));
    refused("negative", by_cone(4, square([1, -1, 1, 1]), &Default::default()));
    let signed = Weights::from_iter([1, -1, 1, 1]);
    refused("negative", by_subsets(4, &SQUARE, Linear::new(&signed)));
    assert!(
        cuts::min_cut(4, Reversed::new(Reversed::new(square([1; 4]))), &Default::default()).is_ok()
    );
    refused("bound of 3", by_classes(4, 3, square([1, 4, 1, 1])));
    assert!(by_classes(4, 3, square([10, 30, 20, 10])).is_ok());
}

#[test]
fn solvers_for_sums_refuse_cuts_and_too_few_weights() {
    let graph = CutGraph::new(4, &SQUARE).unwrap();
    let judge = || KnownGraph::new(&graph);
    let any_two = Uniform::new(4, 2);
    let points = Points::integer(1, [1, 2, 3, 4]).unwrap();
    refused("needs sums", spanning_forest(4, &SQUARE, judge()));
    refused("needs sums", min_basis(&any_two, judge()));
    refused("needs sums", intersect(&any_two, &any_two, judge(), &Default::default()));
    refused("needs sums", bipartite_matching([4, 4], &SQUARE, judge(), &Default::default()));
    refused("needs sums", assign(2, judge(), &Default::default()));
    refused("needs sums", shortest_walk(&Walks::directed(4, &SQUARE, 0, 2), judge()));
    refused("needs sums", choose(&points, judge(), &Default::default()));
    refused("needs sums", sumset([2, 2], judge(), &Default::default()));
    refused("needs sums", by_subsets(4, &SQUARE, judge()));

    let few = Weights::from_iter([1; 3]);
    refused("knows 3 elements", spanning_forest(4, &SQUARE, Linear::new(&few)));
    refused("knows 3 elements", subset_sum(4, Linear::new(&few), &Default::default()));
    refused("knows 3 elements", subset_sum_by_equality(4, Linear::new(&few), &Default::default()));
}

#[test]
fn a_judge_of_differences_is_refused_for_cuts() {
    let judge = || cmpopt::oracle::from_difference_fn(|a, b| a.len().cmp(&b.len()));
    let refusal = cmpopt::cuts::min_cut(4, judge(), &Default::default()).unwrap_err();
    assert!(refusal.to_string().contains("this solver needs cuts"), "{refusal}");
    let edges = [[0, 1], [1, 2]];
    assert!(cmpopt::cuts::weighted::by_balance(3, &edges, judge(), &Default::default()).is_err());
    assert!(cmpopt::matroids::spanning_forest(3, &edges, judge()).is_ok());
}
