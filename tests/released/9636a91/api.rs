//! A program written against the Rust API of commit 9636a91. It is never edited to suit a later one.
//!
//! `make api` compares the whole of each crate's API with that commit's. This covers what that
//! cannot: paths through the facade, type inference, and traits that a program implements.

use std::cmp::Ordering;
use std::convert::Infallible;
use std::path::Path;

use cmpopt::conic::ellipsoid::{Certifier, Proof, Refuted, dual_ellipsoid};
use cmpopt::conic::{self, Certificate, ChooseMethod, ChooseOptions, Points, Preference};
use cmpopt::cuts::{self, Constants, KnownGraph, MinCutMethod, MinCutOptions, heavy, weighted};
use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::matrix::Matrix;
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::instances::table::Table;
use cmpopt::instances::{Decimal, Text, Values, Weights, generate, reference};
use cmpopt::kernels::cone::{Cone, Rows, Witness};
use cmpopt::kernels::cut::{CutGraph, Layout, VertexSet};
use cmpopt::kernels::modular::{CauchyBinet, Determinants, Prime};
use cmpopt::kernels::rug::Rational;
use cmpopt::kernels::{Backend, smith};
use cmpopt::matroids::{self, Goal, IntersectionOptions, Matroid};
use cmpopt::oracle::{
    self, Budget, Checked, Counting, Dialogue, Difference, Noisy, Question, Recorded, Reversed,
    Transcript, Voting,
};
use cmpopt::paths::{self, AssignMethod, AssignOptions, Route, Walks};
use cmpopt::subspace::separators::{BasesOptions, LinearBases, Listed};
use cmpopt::subspace::{self, LearnMethod, LearnOptions};
use cmpopt::{Element, Error, Failure, Guarantee, Optimum, Oracle, from_fn, try_from_fn};

type Outcome = Result<(), Box<dyn std::error::Error>>;

const EDGES: [[u32; 2]; 7] = [[0, 1], [1, 2], [0, 2], [2, 3], [3, 4], [4, 5], [3, 5]];
const LENGTHS: [i64; 7] = [7, 12, 20, 3, 9, 14, 31];

fn cut(side: &[Element]) -> i128 {
    reference::cut_weight(6, &EDGES, None, side)
}

fn length(edges: &[Element]) -> i64 {
    edges.iter().map(|&edge| LENGTHS[edge as usize]).sum()
}

/// An oracle with only the methods that the release requires.
struct ByLength(Difference);

impl Oracle for ByLength {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        self.0.read(question);
        let Difference { only_a, only_b }: &Difference = &self.0;
        let (only_a, only_b): (&Vec<u32>, &Vec<u32>) = (only_a, only_b);
        Ok(length(only_a).cmp(&length(only_b)))
    }
}

fn by_length() -> ByLength {
    ByLength(Difference { only_a: Vec::new(), only_b: Vec::new() })
}

struct AnyTwo;

impl Matroid for AnyTwo {
    fn elements(&self) -> usize {
        7
    }

    fn is_independent(&self, set: &[Element]) -> bool {
        set.len() <= 2
    }
}

/// One element of seven.
struct AnyOne;

impl Certifier for AnyOne {
    fn dimension(&self) -> usize {
        7
    }

    fn certify(&self, weights: &[Rational], proof: &mut Proof<'_>) -> Result<Vec<u32>, Refuted> {
        let best = (0..7).min_by_key(|&element| &weights[element as usize]).unwrap();
        (0..7).try_for_each(|other| proof.claim(&[best], &[other]))?;
        Ok(vec![best])
    }
}

#[test]
fn cuts() -> Outcome {
    let graph = CutGraph::new(6, &EDGES)?;
    let judge = || KnownGraph::new(&graph);
    for &method in MinCutMethod::ALL {
        let options = MinCutOptions::default().method(method).constants(Constants::Proven).seed(1);
        let found: cuts::MinCut = cuts::min_cut(6, judge(), &options)?;
        assert_eq!((cut(&found.side), found.guarantee), (1, Guarantee::Exact));
        assert_eq!(method.name().parse::<MinCutMethod>()?, method);
    }
    assert_eq!(cuts::reconstruct(6, judge())?.edges.len(), 7);
    let draw = cuts::DrawOptions::default();
    assert_eq!(cuts::sample_edges(6, 3, judge(), &draw)?.edges.len(), 3);
    assert_eq!(cuts::percolate(&[Some(0); 6], 1.0, judge(), &draw)?.edges.len(), 0);
    let sampling = cuts::SamplingOptions::default().epsilon(0.5);
    assert_eq!(cuts::sparsify(6, judge(), &sampling)?.edges[0], ([0, 1], 1));
    assert_eq!(heavy::densest_subgraph(6, judge(), &sampling)?.solution.len(), 6);
    assert_eq!(heavy::densest_bipartite_subgraph(6, judge(), &sampling)?.sampled_edges, 7);
    assert_eq!(heavy::max_cut(6, 2, judge(), &sampling)?.solution.len(), 6);
    assert_eq!(heavy::on_sample(6, judge(), &sampling, |edges| (edges.len(), 1.0))?.solution, 7);
    assert!(!cuts::primitives::Neighbourhood::new(6, 0, judge())?.is_isolated());

    let weights: Weights = LENGTHS.into_iter().collect();
    let judge = || WeightedCuts::new(6, &EDGES, &weights);
    for found in [
        weighted::by_marginals(6, judge())?,
        weighted::minimise_symmetric_submodular(6, judge())?,
        weighted::by_subsets(6, &EDGES, by_length())?,
        weighted::by_classes(6, 31, judge())?,
        weighted::by_cone(6, judge(), &weighted::ConeOptions::default().seed(1))?,
    ] {
        assert_eq!(cut(&found.side), 1);
    }
    Ok(())
}

#[test]
fn matroids_and_paths() -> Outcome {
    let Optimum { solution, guarantee, .. } = matroids::spanning_forest(6, &EDGES, by_length())?;
    assert_eq!((length(&solution), guarantee.to_string().as_str()), (45, "exact"));
    assert_eq!(matroids::min_basis(&AnyTwo, Reversed::new(by_length()))?.solution, [2, 6]);
    let largest = IntersectionOptions::default().goal(Goal::new(true, true));
    let graphic = matroids::Graphic::new(6, &EDGES)?;
    assert_eq!(matroids::intersect(&AnyTwo, &graphic, by_length(), &largest)?.by_size[2], [0, 3]);
    assert_eq!(
        matroids::bipartite_matching([6, 6], &EDGES, by_length(), &largest)?.solution.len(),
        5
    );

    match paths::shortest_walk(&Walks::undirected(6, &EDGES, 5, 0), by_length())?.route {
        Route::Path(arcs) => assert_eq!(length(&arcs), 45),
        Route::NegativeCycle(_) => unreachable!(),
    }
    let options = AssignOptions::default().method(AssignMethod::Ellipsoid);
    let judge = Checked::new(by_length(), paths::PerfectMatchings::new(2));
    assert_eq!(paths::assign(2, judge, &options)?.solution, [0, 3]);
    Ok(())
}

#[test]
fn points_and_sums() -> Outcome {
    let points = Points::integer(1, LENGTHS)?;
    let options = ChooseOptions::default()
        .method(ChooseMethod::Sieve)
        .preferences(vec![Preference::Lower(0)]);
    let choice = conic::choose(&points, by_length(), &options)?;
    let certificate =
        Certificate::verify_json(&choice.certificate.unwrap().to_json(&points), &points)?;
    assert_eq!((choice.best, certificate.winner), (3, 3));
    assert!(conic::audit(&points, &certificate, 2, 0, by_length())?.violations.is_empty());
    assert!(conic::envelope::is_conically_independent(&points, &[3, 0])?);
    let found: Optimum = dual_ellipsoid(&AnyOne, by_length())?;
    assert_eq!((found.solution, found.guarantee), (vec![3], Guarantee::Exact));

    let weights: Weights = LENGTHS.into_iter().collect();
    let judge = || Linear::new(&weights).target(Decimal::new(10, 0));
    let options = LearnOptions::default().method(LearnMethod::Paper).max_classes(1000);
    for found in [
        subspace::subset_sum(7, judge(), &options)?,
        subspace::subset_sum_by_equality(7, judge(), &options)?,
        subspace::k_sum(7, 2, judge(), &options)?,
        subspace::k_sum_by_equality(7, 2, judge(), &options)?,
    ] {
        assert_eq!(found.witness, Some(vec![0, 3]));
    }
    assert_eq!(subspace::sumset([1, 6], judge(), &options)?.classes[0], [[0, 3]]);
    assert_eq!(subspace::sumset_by_equality([1, 6], judge(), &options)?.classes.len(), 6);
    let mut listed = Listed::new(7, vec![vec![0], vec![3]]);
    assert_eq!(subspace::learn(&mut listed, judge(), &options)?.rank(&[0]), Some(1));
    let mut bases =
        LinearBases::new(&smith::IntMatrix::from_rows(7, [[1; 7]])?, &BasesOptions::default());
    assert_eq!(subspace::learn_by_equality(&mut bases, judge(), &options)?.classes().len(), 7);
    Ok(())
}

#[test]
fn oracles() -> Outcome {
    let options = MinCutOptions::default();
    let mut transcript = Transcript::in_memory();
    let mut counted = Counting::new(from_fn(|a, b| cut(a).cmp(&cut(b))));
    let recorded = Recorded::new(Noisy::new(&mut counted, 0.0, 1), &mut transcript);
    let found = cuts::min_cut(6, Voting::new(recorded, 0.0, 0.999)?, &options)?;
    assert_eq!(found.comparisons, counted.count() + transcript.replayed());

    let stopped: Failure = cuts::min_cut(6, Budget::new(counted, 1), &options).unwrap_err();
    assert!(matches!(
        stopped,
        Failure { cause: Error::Budget(1), best: Some(_), comparisons: 1, .. }
    ));
    let failed = cuts::min_cut(6, try_from_fn(|_, _| Err("mine")), &options).unwrap_err();
    assert_eq!(failed.cause, Error::Judge("mine"));
    let mut process = oracle::Process::shell("while read -r _; do echo '<'; done")?.timeout(None);
    assert!(
        Oracle::<oracle::Comparison>::ask(&mut process, &oracle::Pair::new(&[0], &[1]))?.is_lt()
    );

    let mut dialogue = Dialogue::start(move |judge| cuts::min_cut(6, judge, &options));
    while let Some(prompt) = dialogue.ask().first().cloned() {
        dialogue.tell(prompt.id, cut(&prompt.sets[0]).cmp(&cut(&prompt.sets[1])))?;
    }
    assert_eq!(cut(&dialogue.finish()?.side), 1);
    Ok(())
}

#[test]
fn kernels() -> Outcome {
    let graph = CutGraph::with_layout(6, &EDGES, Layout::BitMatrix(Backend::best()))?;
    let sides = [VertexSet::from_members(6, [0, 1, 2]), VertexSet::from_members(6, [0])];
    assert_eq!(graph.cut_values(&sides), [graph.cut_value(&Box::new(sides[0].clone())), 2]);
    assert_eq!(graph.cut_difference(&sides[0], &sides[1]), -1);

    let cone = Cone::with_backend(&Rows::new(2, &[1.0, 0.0])?, Backend::PORTABLE);
    let points = Rows::new(2, &[2.0, 0.0, 0.0, 1.0])?;
    assert_eq!(cone.contains(&points), [true, false]);
    assert!(matches!(cone.witness(&points, 1), Witness::Outside(_)));

    let prime = Prime::new(5).unwrap();
    assert_eq!(Determinants::new(prime, 2).of(&[2, 1, 1, 4]), [2]);
    let polynomial = CauchyBinet::new(prime, 2, 1, &[vec![1], vec![1]]).unwrap();
    assert_eq!(polynomial.coefficients(&[1, 1], &[0, 1]), [1, 1]);

    let matrix = smith::IntMatrix::from_rows(2, [[2, 4]])?;
    assert_eq!(smith::invariant_factors(&matrix), smith::decompose(&matrix).factors);
    assert_eq!(smith::NullSpace::of(&matrix).basis().rows(), 1);
    Ok(())
}

#[test]
fn instances_and_studies() -> Outcome {
    let text = |body: &str| Text::read("input", body.as_bytes());
    let options = ReadOptions::default().format(Some(Format::EdgeList)).header(Some(false));
    let graph = EdgeList::read(&text("a b 1.5\nb c 2\n")?, &options)?;
    let weights: &[Decimal] = graph.weights().unwrap();
    assert_eq!(Weights::new(weights)?.total(&[0, 1]).to_string(), "3.5");
    assert_eq!((graph.vertex("c"), &*graph.name(0), graph.notes()), (Some(2), "a", &[][..]));
    assert_eq!(graph.into_simple().into_core(1).edges(), [[0, 1], [1, 2]]);
    assert_eq!(Matrix::read_costs(&text("1 2\n3 4\n")?)?.costs()?[3], "4".parse()?);
    assert_eq!(Matrix::read(&text("1 2\n3 4\n")?)?.integers()?.rows(), 2);
    assert_eq!(Values::read(&text("1\n2\n")?)?.numbers.len(), 2);
    let table = Table::read(&text("name,price\na,1\nb,2\n")?)?;
    assert_eq!(table.numeric(&[table.column("price")?])?.rows, [0, 1]);
    assert_eq!(generate::graph("grid:rows=2,columns=2", 0)?.edges().len(), 4);
    assert_eq!(
        generate::boolean_points("boolean:n=1,dimension=4", 0)?.weights.scaled(),
        [-1_707_889_743_481]
    );

    let profile = "problem = \"subset-sum\"\ngenerator = \"values:n=6,bound=9\"";
    let profile = cmpopt_study::Profile::parse(profile, Path::new("profile.toml"))?;
    let cell = profile.cells().next().unwrap();
    assert_eq!(cell.problem, cmpopt_study::Problem::SubsetSum);
    let methods: &'static [&'static str] = cell.problem.methods();
    assert_eq!(methods[0], cell.method);
    let workload = cmpopt_study::Workload::new(cell, profile.folder())?;
    let (measurement, answer): (cmpopt_study::Measurement, cmpopt_study::Answer) =
        workload.solve()?;
    assert_eq!((measurement.size, workload.check(&answer)), (6, Ok(())));
    Ok(())
}
