// LEMON's minimum cut, spanning forest, shortest paths and matching. The protocol is in races.toml.
#include <lemon/config.h>
#include <lemon/dijkstra.h>
#include <lemon/hao_orlin.h>
#include <lemon/kruskal.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <array>
#include <functional>
#include <string>
#include <vector>

#include "peer.h"

using Graph = lemon::SmartGraph;
using Digraph = lemon::StaticDigraph;
// Two ends and a weight.
using Edges = std::vector<std::array<int, 3>>;
using Answer = std::vector<long>;

static void repeat(int runs, const std::function<Answer()> &solve) {
    for (; runs > 0; runs--) {
        double start = now();
        Answer answer = solve();
        printf("time=%.9f answer=", now() - start);
        for (long number : answer) printf("%ld,", number);
        end_line();
    }
}

struct Network {
    Digraph graph;
    Digraph::ArcMap<int> weights{graph};

    Network(int vertices, Edges arcs) {
        std::sort(arcs.begin(), arcs.end());
        std::vector<std::pair<int, int>> ends;
        for (auto [tail, head, weight] : arcs) ends.emplace_back(tail, head);
        graph.build(vertices, ends.begin(), ends.end());
        for (size_t arc = 0; arc < arcs.size(); arc++) weights[graph.arc(arc)] = arcs[arc][2];
    }
};

static Edges both_ways(const Edges &edges) {
    Edges arcs = edges;
    for (auto [u, v, weight] : edges) arcs.push_back({v, u, weight});
    return arcs;
}

static void undirected(const std::string &task, int vertices, const Edges &edges, int runs) {
    Graph graph;
    Graph::EdgeMap<int> weights(graph);
    for (int vertex = 0; vertex < vertices; vertex++) graph.addNode();
    for (auto [u, v, weight] : edges) weights[graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v))] = weight;
    repeat(runs, [&]() -> Answer {
        if (task == "forest") {
            Graph::EdgeMap<bool> forest(graph);
            return {lemon::kruskal(graph, weights, forest)};
        }
        lemon::NagamochiIbaraki<Graph> solver(graph, weights);
        solver.run();
        return {solver.minCutValue()};
    });
}

// In an undirected graph the first of its two phases is enough.
static void hao_orlin(int vertices, const Edges &edges, int runs) {
    Network network(vertices, both_ways(edges));
    repeat(runs, [&]() -> Answer {
        lemon::HaoOrlin<Digraph> solver(network.graph, network.weights);
        solver.init();
        solver.calculateOut();
        return {solver.minCutValue()};
    });
}

static void paths(int vertices, const Edges &edges, int runs) {
    Network network(vertices, both_ways(edges));
    std::vector<Digraph::Node> ends(2 * next());
    for (auto &end : ends) end = network.graph.node(next());
    repeat(runs, [&] {
        Answer lengths;
        lemon::Dijkstra<Digraph> solver(network.graph, network.weights);
        for (size_t at = 0; at < ends.size(); at += 2) {
            solver.run(ends[at], ends[at + 1]);
            lengths.push_back(solver.dist(ends[at + 1]));
        }
        return lengths;
    });
}

// Each left vertex sends one unit to a sink, through a right vertex or else by an arc that costs more than any path saves.
static void matching(int side, const Edges &edges, int runs) {
    int sink = 2 * side, heaviest = 0;
    Edges arcs;
    for (auto [left, right, weight] : edges) {
        arcs.push_back({left, side + right, weight});
        heaviest = std::max(heaviest, std::abs(weight));
    }
    int unmatched = 2 * side * (heaviest + 1);
    for (int vertex = 0; vertex < sink; vertex++) arcs.push_back({vertex, sink, vertex < side ? unmatched : 0});
    Network network(sink + 1, arcs);
    Digraph::NodeMap<int> supplies(network.graph, 0);
    for (int left = 0; left < side; left++) supplies[network.graph.node(left)] = 1;
    supplies[network.graph.node(sink)] = -side;
    repeat(runs, [&]() -> Answer {
        lemon::NetworkSimplex<Digraph, int, long> solver(network.graph);
        solver.costMap(network.weights).upperMap(lemon::constMap<Digraph::Arc>(1)).supplyMap(supplies).run();
        long size = side;
        for (Digraph::InArcIt arc(network.graph, network.graph.node(sink)); arc != lemon::INVALID; ++arc) {
            if (network.weights[arc] == unmatched) size -= solver.flow(arc);
        }
        return {size, solver.totalCost() - (side - size) * unmatched};
    });
}

int main(int count, char **arguments) {
    std::string task = arguments[1];
    if (task == "version") return puts(LEMON_VERSION) < 0;
    int runs = atoi(arguments[2]), vertices = next();
    Edges edges(next());
    for (auto &edge : edges) {
        for (int &number : edge) number = next();
    }
    if (count > 3) hao_orlin(vertices, edges, runs);
    else if (task == "path") paths(vertices, edges, runs);
    else if (task == "matching" || task == "intersect") matching(vertices, edges, runs);
    else undirected(task, vertices, edges, runs);
}
