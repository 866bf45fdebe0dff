//! The graphs on which the solver is exact, and how much it asks there.

use cmpopt::instances::Text;
use cmpopt::instances::graph::{EdgeList, ReadOptions};
use cmpopt_tests::shared;
use rayon::prelude::*;

use super::graphs::Edges::{Hidden, Known};
use super::graphs::{BOTH, EQUAL, Graph, LOGNORMAL, NEARLY_EQUAL, UNIFORM, torus};

/// Each graph has the most comparisons for a vertex or an edge, with the edges known and with them hidden.
fn assert_within(cases: &[(Graph, [f64; 2])]) {
    cases.par_iter().for_each(|(graph, limits)| {
        for (edges, &most) in BOTH.into_iter().zip(limits) {
            let [comparisons, _] = graph.assert_exact(edges, 1);
            assert!(comparisons <= most, "{} vertices, {edges:?}: {comparisons}", graph.n);
        }
    });
}

#[test]
fn generated_networks_take_a_few_comparisons_an_edge() {
    let planted = "planted:n=2000,degree=16,cut=5";
    assert_within(&[
        (Graph::generated(planted, UNIFORM), [6.0, 30.0]),
        (Graph::generated(planted, LOGNORMAL), [6.0, 30.0]),
        (Graph::generated("grid:rows=100,columns=100", UNIFORM), [6.0, 30.0]),
        (Graph::generated("ring:cliques=100,size=10,links=2", EQUAL), [6.0, 30.0]),
        (Graph::generated("gnp:n=60,p=0.5", UNIFORM), [15.0, 60.0]),
        (Graph::generated("gnp:n=14,p=1", UNIFORM), [40.0, 60.0]),
    ]);
}

#[test]
fn a_wide_judge_is_waited_for_seldom() {
    let [comparisons, rounds] = torus(44).assert_exact(Known, 64);
    assert!(comparisons <= 10.0 && rounds <= comparisons / 32.0, "{comparisons} in {rounds}");
    let [comparisons, rounds] =
        Graph::generated("torus:rows=44,columns=44", UNIFORM).assert_exact(Hidden, 64);
    assert!(comparisons <= 30.0 && rounds <= comparisons / 32.0, "{comparisons} in {rounds}");
}

#[test]
fn hubs_and_complete_graphs_with_like_weights_are_proved() {
    let cases = [
        ("wheel:n=300", NEARLY_EQUAL, Known),
        ("wheel:n=300", EQUAL, Hidden),
        ("windmill:blades=50,size=4", EQUAL, Known),
        ("bipartite:left=3,right=500", EQUAL, Known),
        ("bipartite:left=5,right=200", UNIFORM, Known),
        ("gnp:n=50,p=1", NEARLY_EQUAL, Known),
        ("gnp:n=50,p=1", EQUAL, Hidden),
    ];
    cases.into_par_iter().for_each(|(spec, draw, edges)| {
        let [comparisons, _] = Graph::generated(spec, draw).assert_exact(edges, 1);
        assert!(comparisons <= 30.0, "{spec}: {comparisons}");
    });
}

#[test]
fn a_bridge_between_hubs_is_found() {
    let graph = Graph::generated("bipartite:left=3,right=17,twice=1", EQUAL);
    assert_eq!(graph.least(), 1);
    assert_within(&[(graph, [60.0, 60.0])]);
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn real_networks_take_a_few_comparisons_an_edge() {
    let read = |name: &str| {
        let text = Text::open(shared(&format!("data/graphs/{name}"))).unwrap();
        EdgeList::read(&text, &ReadOptions::default()).unwrap().into_weighted(true).unwrap()
    };
    let graphs = [
        Graph::listed(&read("lesmis.graph")),
        Graph::listed(&read("lesmis.graph").into_core(3)),
        Graph::listed(&read("494_bus.mtx")),
        Graph::listed(&read("1138_bus.mtx")),
        Graph::reweighted(&read("ca-GrQc.txt.gz").into_core(9), EQUAL),
    ];
    assert_within(&graphs.map(|graph| (graph, [6.0, 30.0])));
}
