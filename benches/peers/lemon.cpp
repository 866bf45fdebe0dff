// Times LEMON's NagamochiIbaraki on a DIMACS graph from standard input.
// Prints the cut's value and the seconds that the solve took, reading excluded.
#include <lemon/maps.h>
#include <lemon/nagamochi_ibaraki.h>
#include <lemon/smart_graph.h>

#include <chrono>
#include <cstdio>

int main() {
    using Graph = lemon::SmartGraph;
    Graph graph;
    int n, m, u, v;
    if (std::scanf(" p edge %d %d", &n, &m) != 2) return 1;
    graph.reserveNode(n);
    graph.reserveEdge(m);
    while (n--) graph.addNode();
    while (std::scanf(" e %d %d", &u, &v) == 2) graph.addEdge(graph.nodeFromId(u - 1), graph.nodeFromId(v - 1));

    Graph::EdgeMap<int> capacity(graph, 1);
    auto start = std::chrono::steady_clock::now();
    lemon::NagamochiIbaraki<Graph> solver(graph, capacity);
    solver.run();
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    std::printf("{\"value\":%d,\"seconds\":%f}\n", solver.minCutValue(), took.count());
}
