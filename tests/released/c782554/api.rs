//! A program written against what commit c782554 added to the Rust API. It is never edited to suit a
//! later one.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt::conic::{self, ChooseMethod, ChooseOptions, Estimate, Points};
use cmpopt::criteria::{
    self, Certificate, Criteria, Criterion, Family, Found, Integer, Optimizer, SearchOptions, Sign,
    Solution, Stopped,
};
use cmpopt::cuts::{self, KnownGraph};
use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::kernels::cone::{Cone, Rows};
use cmpopt::oracle::{
    Batched, Budget, Candidate, Checked, Jobs, Question, from_difference_fn, from_totals_fn,
};
use cmpopt::paths::{self, Assignments, Route, Walks};
use cmpopt::petgraph::Network;
use cmpopt::{Cancel, Cancelled, Error, Guarantee, Oracle, matroids};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const EDGES: [[u32; 2]; 7] = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]];
const LENGTHS: [i64; 7] = [7, 12, 20, 3, 9, 14, 31];
const OFFERS: [[i64; 2]; 3] = [[20, 9], [30, 2], [55, 0]];

fn length(edges: &[u32]) -> i64 {
    edges.iter().map(|&edge| LENGTHS[edge as usize]).sum()
}

fn by_totals() -> impl Oracle<Error = Infallible> {
    from_totals_fn(|a, b| (a[0] + 4.0 * a[1]).total_cmp(&(b[0] + 4.0 * b[1])))
}

/// A wrapper with every method that the release documents.
struct Wrapper<O>(O);

impl<O: Oracle> Oracle for Wrapper<O> {
    type Error = O::Error;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<O::Error>> {
        self.0.ask(question)
    }

    fn ask_unordered(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(usize, Ordering),
    ) -> Result<(), Error<O::Error>> {
        self.0.ask_unordered(questions, deliver)
    }

    fn batch_width(&self) -> usize {
        self.0.batch_width()
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        self.0.recorded()
    }
}

/// An optimiser with only the methods that the release requires.
struct Offers(Vec<Criterion>);

impl Optimizer for Offers {
    fn criteria(&self) -> &[Criterion] {
        &self.0
    }

    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        let cost = |[a, b]: [i64; 2]| weights[0].clone() * a + weights[1].clone() * b;
        let best = (0..3).min_by_key(|&at| cost(OFFERS[at])).unwrap();
        Ok(Solution::new(vec![best as u32], OFFERS[best]).label(Some("offer".into())))
    }
}

#[test]
fn criteria() -> Outcome {
    let names = || vec![Criterion::lower("minutes"), Criterion::new("toll", Sign::Lower)];
    let options = SearchOptions::default().seed(1).epsilon(0.0).max_rays(100).explore(8);
    let Found { leader, guarantee, certificate, .. } =
        criteria::search(Offers(names()), by_totals(), &options)?;
    assert_eq!((leader.gap, guarantee), (Some(0.0), Guarantee::Exact));
    assert!(leader.trade_off(1, 0).unwrap().contains(&4.0));
    Certificate::from_json(&certificate.unwrap().to_json())?.verify(Offers(names()))?;

    let routes =
        Family::paths(2, &[[0, 1]; 3], [0, 1], Criteria::integer(names(), OFFERS.concat())?)?;
    assert_eq!(criteria::search(&routes, by_totals(), &options)?.leader.solution.elements, [1]);
    let Stopped { failure, leader, .. } =
        criteria::search(&routes, Budget::new(by_totals(), 0), &options).unwrap_err();
    assert!(failure.cause == Error::Budget(0) && leader.is_some());
    Ok(())
}

#[test]
fn robust_choices() -> Outcome {
    let weights: Weights = LENGTHS.into_iter().collect();
    assert_eq!("robust".parse::<ChooseMethod>()?, ChooseMethod::Robust);
    let options =
        ChooseOptions::default().method(ChooseMethod::Robust).confidence(0.9).error_rate(0.01);
    let choice = conic::choose(&Points::integer(1, LENGTHS)?, Linear::new(&weights), &options)?;
    let Estimate { probability, .. } = choice.estimate.unwrap();
    assert_eq!((choice.best, choice.guarantee), (3, Guarantee::Probable(probability)));
    assert!(choice.certificate.is_none());
    Ok(())
}

#[test]
fn batches_and_forbidden_cells() -> Outcome {
    let by_length = || from_difference_fn(|a, b| length(a).cmp(&length(b)));
    let jobs =
        Wrapper(Jobs::new(vec![Batched::new(by_length(), 2), Batched::new(by_length(), 2)])?);
    let forest = matroids::spanning_forest(6, &EDGES, jobs)?;
    assert!(length(&forest.solution) == 45 && forest.rounds <= forest.comparisons);

    let family = Assignments::new(2, 3).forbid([3]);
    let judge = Checked::new(by_length(), &family);
    assert_eq!(paths::assign_among(&family, judge, &Default::default())?.solution, [0, 4]);
    let walks = Walks::directed(6, &EDGES, 0, 2).non_negative(true);
    assert_eq!(paths::shortest_walk(&walks, by_length())?.route, Route::Path(vec![0, 1]));
    Ok(())
}

#[test]
fn petgraph_cancelling_and_growing_cones() -> Outcome {
    let graph = petgraph::graph::UnGraph::<(), ()>::from_edges(EDGES.map(|[u, v]| (u, v)));
    let network = Network::new(&graph);
    let hidden = network.simple_graph();
    assert_eq!(network.min_cut(KnownGraph::new(&hidden), &Default::default())?.solution.len(), 3);

    let cancel = Cancel::new();
    cancel.cancel();
    let stopped = cancel.run(|| cuts::reconstruct(6, KnownGraph::new(&hidden)).is_ok());
    assert_eq!(stopped, Err(Cancelled));

    let mut cone = Cone::new(&Rows::new(2, &[1.0, 0.0])?);
    cone.extend(&Rows::new(2, &[0.0, 1.0])?);
    assert_eq!(cone.contains(&Rows::new(2, &[1.0, 1.0])?), [true]);
    Ok(())
}
