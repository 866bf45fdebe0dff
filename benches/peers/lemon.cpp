// LEMON's minimum cut, spanning forest and shortest path. The protocol is in races.toml.
#include <lemon/config.h>
#include <lemon/dijkstra.h>
#include <lemon/kruskal.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/smart_graph.h>

#include <string>

#include "peer.h"

using Graph = lemon::SmartGraph;
using Weights = Graph::EdgeMap<int>;

static long solve(const std::string &task, const Graph &graph, const Weights &weights) {
    if (task == "mincut") {
        lemon::NagamochiIbaraki<Graph> solver(graph, weights);
        solver.run();
        return solver.minCutValue();
    }
    if (task == "forest") {
        Graph::EdgeMap<bool> forest(graph);
        return lemon::kruskal(graph, weights, forest);
    }
    lemon::Dijkstra<Graph, Weights> solver(graph, weights);
    Graph::Node last = graph.nodeFromId(graph.maxNodeId());
    solver.run(graph.nodeFromId(0), last);
    return solver.dist(last);
}

int main(int, char **arguments) {
    std::string task = arguments[1];
    if (task == "version") return puts(LEMON_VERSION) < 0;
    Graph graph;
    Weights weights(graph);
    for (long vertices = next(); vertices > 0; vertices--) graph.addNode();
    for (long edges = next(); edges > 0; edges--) {
        Graph::Node u = graph.nodeFromId(next());
        Graph::Node v = graph.nodeFromId(next());
        Graph::Edge edge = graph.addEdge(u, v);
        weights[edge] = next();
    }
    for (int runs = atoi(arguments[2]); runs > 0; runs--) {
        double start = now();
        long answer = solve(task, graph, weights);
        printf("time=%.9f answer=%ld", now() - start, answer);
        end_line();
    }
}
