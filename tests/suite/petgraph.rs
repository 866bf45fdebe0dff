//! The petgraph adapter against petgraph's own algorithms.

use std::collections::HashSet;

use cmpopt::cuts::{KnownGraph, MinCutOptions};
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::matroids::{Goal, IntersectionOptions};
use cmpopt::petgraph::{Network, Route};
use cmpopt::{Error, Failure};
use fastrand::Rng;
use petgraph::algo::{dijkstra, ford_fulkerson, maximum_matching, min_spanning_tree};
use petgraph::data::Element;
use petgraph::prelude::*;
use petgraph::visit::IntoEdgeReferences;
use petgraph::{EdgeType, Graph};

type Holed<D> = StableGraph<(String, bool), i64, D>;

/// A multigraph from which nodes and edges have been removed. Each node has a name and a side.
fn holed<D: EdgeType>(seed: u64) -> Holed<D> {
    let mut rng = Rng::with_seed(seed);
    let mut graph = Holed::default();
    let nodes = Vec::from_iter((0..12).map(|at| graph.add_node((format!("n{at}"), at % 2 == 0))));
    for _ in 0..rng.usize(..90) {
        graph.add_edge(nodes[rng.usize(..12)], nodes[rng.usize(..12)], rng.i64(0..9));
    }
    graph.retain_nodes(|_, node| node.index() % 5 != 0);
    graph.retain_edges(|_, _| rng.u8(..6) > 0);
    graph
}

fn weight<D: EdgeType>(graph: &Holed<D>, edges: &[EdgeIndex]) -> i64 {
    edges.iter().map(|&edge| graph[edge]).sum()
}

fn cut(graph: &Holed<Undirected>, side: &[NodeIndex]) -> i64 {
    let edges = graph.edge_references();
    let cut = edges.filter(|edge| side.contains(&edge.source()) != side.contains(&edge.target()));
    cut.map(|edge| edge.weight()).sum()
}

fn least_cut(graph: &Holed<Undirected>) -> i64 {
    let mut arcs = DiGraph::<(), u64>::new();
    let compact = Graph::from(graph.clone());
    let nodes = Vec::from_iter(compact.node_indices().map(|_| arcs.add_node(())));
    for edge in compact.edge_references() {
        arcs.add_edge(edge.source(), edge.target(), *edge.weight() as u64);
        arcs.add_edge(edge.target(), edge.source(), *edge.weight() as u64);
    }
    nodes[1..].iter().map(|&sink| ford_fulkerson(&arcs, nodes[0], sink).0).min().unwrap() as i64
}

#[test]
fn cuts_agree_with_maximum_flows() {
    for seed in 0..60 {
        let mut graph = holed::<Undirected>(seed);
        let network = Network::new(&graph);
        let weights = network.weights(|edge| *edge.weight());
        let judge = WeightedCuts::new(network.vertices(), network.ends(), &weights);
        assert_eq!(
            cut(&graph, &network.weighted_min_cut(judge).unwrap().solution),
            least_cut(&graph)
        );

        let mut pairs = HashSet::new();
        graph.retain_edges(|graph, edge| {
            let (u, v) = graph.edge_endpoints(edge).unwrap();
            u != v && pairs.insert([u.min(v), u.max(v)])
        });
        for weight in graph.edge_weights_mut() {
            *weight = 1;
        }
        let network = Network::new(&graph);
        let judge = network.cut_judge(|a, b| cut(&graph, a).cmp(&cut(&graph, b)));
        let found = network.min_cut(judge, &MinCutOptions::default()).unwrap();
        assert_eq!(cut(&graph, &found.solution), least_cut(&graph));
        let found = network.reconstruct(KnownGraph::new(&network.simple_graph())).unwrap();
        assert_eq!(HashSet::from_iter(found.solution), pairs);
    }
}

#[test]
fn forests_and_matchings_agree_with_petgraph() {
    for seed in 0..60 {
        let mut graph = holed::<Undirected>(seed);
        let network = Network::new(&graph);
        let judge = network.edge_judge(|a, b| weight(&graph, a).cmp(&weight(&graph, b)));
        let own = |part| if let Element::Edge { weight, .. } = part { weight } else { 0 };
        let least: i64 = min_spanning_tree(&graph).map(own).sum();
        assert_eq!(weight(&graph, &network.spanning_forest(judge).unwrap().solution), least);

        graph.retain_edges(|graph, edge| {
            graph.edge_endpoints(edge).is_some_and(|(u, v)| graph[u].1 != graph[v].1)
        });
        let network = Network::new(&graph);
        let weights = network.weights(|edge| *edge.weight());
        let largest = IntersectionOptions::default().goal(Goal::Largest);
        let found =
            network.bipartite_matching(|node| graph[node].1, Linear::new(&weights), &largest);
        let ends =
            found.unwrap().solution.into_iter().map(|edge| graph.edge_endpoints(edge).unwrap());
        let covered: HashSet<_> = ends.flat_map(|(u, v)| [u, v]).collect();
        assert_eq!(covered.len(), 2 * maximum_matching(&Graph::from(graph.clone())).len());
    }
}

fn walks_agree_with_dijkstra<D: EdgeType>(seed: u64) {
    let graph = holed::<D>(seed);
    let network = Network::new(&graph);
    let [source, target] = [1, 11].map(NodeIndex::new);
    let judge = || network.edge_judge(|a, b| weight(&graph, a).cmp(&weight(&graph, b)));
    let least = dijkstra(&graph, source, None, |edge| *edge.weight()).get(&target).copied();
    match network.shortest_walk(source, target, judge()).map(|found| found.solution) {
        Ok(Route::Path(path)) => assert_eq!(Some(weight(&graph, &path)), least),
        Err(Failure { cause: Error::NoSolution(_), .. }) => assert_eq!(least, None),
        other => panic!("{other:?}"),
    }
    let hole = network.shortest_walk(source, NodeIndex::new(5), judge()).unwrap_err();
    assert_eq!(hole.to_string(), "the graph lacks the target");
}

#[test]
fn walks_follow_the_direction_if_there_is_one() {
    (0..60).for_each(walks_agree_with_dijkstra::<Directed>);
    (0..60).for_each(walks_agree_with_dijkstra::<Undirected>);
}

#[test]
fn a_graph_map_keeps_its_names() {
    let [a, b, c] = [("a", 1), ("b", 2), ("c", 3)];
    let graph = UnGraphMap::<_, i64>::from_edges([(a, b, 4), (b, c, 1), (a, c, 7)]);
    let network = Network::new(&graph);
    let weights = network.weights(|edge| *edge.weight());
    assert_eq!(network.spanning_forest(Linear::new(&weights)).unwrap().solution, [(a, b), (b, c)]);
    let refused =
        network.bipartite_matching(|node| node == a, Linear::new(&weights), &Default::default());
    assert!(refused.unwrap_err().to_string().contains("both ends on one side"));
}

#[test]
fn a_cut_of_one_way_arcs_is_refused() {
    let ring = petgraph::graph::DiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]);
    let network = Network::new(&ring);
    let judge = network.cut_judge(|a, b| a.len().cmp(&b.len()));
    assert!(
        network.min_cut(judge, &Default::default()).unwrap_err().to_string().contains("one-way")
    );
}
