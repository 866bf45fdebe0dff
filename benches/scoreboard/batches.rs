//! Rounds at a batch width of 64, and judges outside the solver.

use std::io::Write;
use std::process::Command;
use std::time::Duration;

use cmpopt::cuts::{KnownGraph, min_cut};
use cmpopt::instances::Weights;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::min_cut_weight;
use cmpopt::instances::simulated::Linear;
use cmpopt::kernels::cut::VertexSet;
use cmpopt::matroids::spanning_forest;
use cmpopt::oracle::{Batched, Jobs, Process, View, from_difference_fn};
use cmpopt_benches::cut_graph;
use cmpopt_problems::catalogue::assign::Assign;
use cmpopt_problems::catalogue::basis::Basis;
use cmpopt_problems::catalogue::choose::Choose;
use cmpopt_problems::catalogue::intersect::Intersect;
use cmpopt_problems::catalogue::matching::Matching;
use cmpopt_problems::catalogue::mincut::MinCut;
use cmpopt_problems::catalogue::mst::SpanningForest;
use cmpopt_problems::catalogue::path::ShortestWalk;
use cmpopt_problems::catalogue::reconstruct::Reconstruct;
use cmpopt_problems::catalogue::subset_sum::SubsetSum;
use cmpopt_problems::catalogue::sumset::Sumset;
use cmpopt_problems::catalogue::weighted_mincut::WeightedMinCut;
use cmpopt_problems::study::reference::total;
use cmpopt_problems::study::{Recipe, Studied};

use crate::board::Target::{self, AtLeast, AtMost, Report};
use crate::board::{PYTHON, figure, generated, peer, row, seconds, solve, time};
use crate::public;

/// The argument that makes this program a slow judge of [`SLOW_GRAPH`].
pub const SLEEPER: &str = "--sleeping-judge";
const SLOW_GRAPH: &str = "gnp:n=200,p=0.5";

/// `instance` is a generator's specification or a public file.
fn saving<P: Studied>(instance: &str, target: Target) {
    let recipe = || {
        if instance.contains(':') { Some(generated(instance)) } else { public::recipe(instance) }
    };
    let at = |width| Some(solve::<P>(Recipe { batch: Some(width), ..recipe()? }).found);
    let Some((alone, wide)) = at(1).and_then(|alone| Some((alone, at(64)?))) else { return };
    let price = figure(wide.comparisons as f64 / alone.comparisons as f64);
    let from = format!("{} rounds; {price} times the comparisons", wide.rounds);
    row(
        format!("`{}`, {instance}", P::NAME),
        target,
        alone.rounds as f64 / wide.rounds as f64,
        from,
    );
}

pub fn rounds() {
    for instance in ["paths/DE.gr.gz", "criteria/kroA100.tsp", "gnp:n=500,p=0.5"] {
        saving::<SpanningForest>(instance, AtLeast(30.0));
    }
    for instance in
        ["gnp:n=2000,p=0.01", "gnp:n=2000,p=0.9", "graphs/4elt.graph.gz", "grid:rows=60,columns=60"]
    {
        saving::<Reconstruct>(instance, AtLeast(30.0));
    }
    for instance in ["gnp:n=4096,p=0.5", "planted:n=4096,p=0.5,cut=200"] {
        saving::<MinCut>(instance, AtLeast(30.0));
    }
    for (file, _) in public::GRAPHS {
        saving::<MinCut>(file, AtLeast(10.0));
    }
    saving::<ShortestWalk>("paths/DE.gr.gz", AtLeast(10.0));
    saving::<Assign>("assignment/assign100.txt", AtLeast(10.0));
    saving::<Choose>("boolean:n=10000,dimension=10", AtLeast(3.0));
    saving::<Matching>("gnp:n=200,degree=10", Report);
    saving::<Intersect<'_>>("gnp:n=60,degree=6", Report);
    saving::<Basis<'_>>("columns:n=1000,rank=20,bound=1000000", Report);
    saving::<SubsetSum>("values:n=100,bound=1000", Report);
    saving::<Sumset>("values:n=1000,bound=1000", Report);
    saving::<WeightedMinCut>("gnp:n=2000,degree=16,weights=100", Report);
}

pub fn be_sleeper() -> std::io::Result<()> {
    let graph = cut_graph(SLOW_GRAPH);
    for line in std::io::stdin().lines() {
        let question: serde_json::Value = serde_json::from_str(&line?)?;
        let [a, b] = ["a", "b"].map(|key| {
            let side: Vec<u32> = serde_json::from_value(question[key].clone()).unwrap();
            graph.cut_value(&VertexSet::from_members(graph.vertices(), side))
        });
        std::thread::sleep(Duration::from_millis(20));
        println!("{}", ["<", "=", ">"][(a.cmp(&b) as i8 + 1) as usize]);
    }
    Ok(())
}

fn sleepers() {
    let graph = cut_graph(SLOW_GRAPH);
    let value = |side: Vec<u32>| graph.cut_value(&VertexSet::from_members(200, side));
    let least = value(min_cut(200, KnownGraph::new(&graph), &Default::default()).unwrap().side);
    let [one, many] = [1, 32].map(|jobs| {
        let start = |_| {
            Process::spawn(Command::new(std::env::current_exe().unwrap()).arg(SLEEPER)).unwrap()
        };
        let solve = || {
            min_cut(200, Jobs::new((0..jobs).map(start).collect()).unwrap(), &Default::default())
        };
        let (found, took) = time(1, solve);
        assert_eq!(value(found.unwrap().side), least);
        took
    });
    let from = format!("{} against {}", seconds(many), seconds(one));
    row(
        "minimum cut of G(200, ½), answers of 20 ms: gain from 32 judges",
        AtLeast(10.0),
        one / many,
        from,
    );
}

fn forest() -> Option<()> {
    let graph = EdgeList::read(&public::open("paths/DE.gr.gz")?, &Default::default()).unwrap();
    let (n, edges) = (graph.vertices(), graph.edges());
    let weights = Weights::new(graph.weights()?).unwrap();
    let (best, simulated) = time(9, || spanning_forest(n, edges, Linear::new(&weights)).unwrap());
    let report = |judge: &str, most, (found, took): (cmpopt::Optimum, f64)| {
        assert_eq!(found.solution, best.solution);
        let from = format!("{} against {}", seconds(took), seconds(simulated));
        row(
            format!("Delaware's forest, {judge}: time / simulated"),
            AtMost(most),
            took / simulated,
            from,
        );
    };
    let closure = || from_difference_fn(|a, b| total(&weights, a).cmp(&total(&weights, b)));
    report(
        "a closure on differences",
        3.0,
        time(9, || spanning_forest(n, edges, closure()).unwrap()),
    );

    let mut listed = tempfile::NamedTempFile::new().unwrap();
    let lines: String = weights.scaled().iter().map(|weight| format!("{weight}\n")).collect();
    listed.write_all(lines.as_bytes()).unwrap();
    let python = || {
        let judge = Process::spawn(
            Command::new("python3").arg("benches/peers/differences.py").arg(listed.path()),
        );
        Batched::new(judge.unwrap().view(View::Difference), 1024)
    };
    report(
        "differences to Python, 1,024 a batch",
        100.0,
        time(3, || spanning_forest(n, edges, python()).unwrap()),
    );
    Some(())
}

fn numpy_judges() -> Option<()> {
    let text = public::open("graphs/facebook_combined.txt.gz")?;
    let graph = EdgeList::read(&text, &Default::default()).unwrap().into_simple();
    let timed = peer(&[PYTHON, "benches/peers/numpy_cut.py"], |out| {
        graph.edges().iter().try_for_each(|[u, v]| writeln!(out, "{u} {v}"))
    });
    let least = min_cut_weight(graph.vertices(), graph.edges(), None).unwrap() as u64;
    let [plain, masks] = ["plain", "masks"].map(|judge| {
        assert_eq!(timed[judge]["value"], least);
        timed[judge]["seconds"].as_f64().unwrap()
    });
    row(
        "minimum cut of facebook_combined in NumPy: gain from batches of masks",
        AtLeast(10.0),
        plain / masks,
        format!("{} against {}", seconds(masks), seconds(plain)),
    );
    Some(())
}

pub fn outside() {
    sleepers();
    forest();
    numpy_judges();
}
