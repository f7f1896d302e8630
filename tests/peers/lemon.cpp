// LEMON's exact solvers, for tests/benches/peers.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <algorithm>
#include <chrono>

#include "edge.h"

struct Solution {
    std::uint64_t weight;
    double seconds;  // to build the graph and solve, but not to free them
};

extern "C" Solution lemon_solve(std::uint32_t vertices, const Edge *edges, std::size_t count) noexcept {
    using Graph = lemon::SmartGraph;
    using Clock = std::chrono::steady_clock;
    const bool unweighted = std::all_of(edges, edges + count, [](const Edge &edge) { return edge.weight == 1; });
    const auto start = Clock::now();
    const auto finish = [start](std::uint64_t weight) {
        return Solution{weight, std::chrono::duration<double>(Clock::now() - start).count()};
    };

    Graph graph;
    graph.reserveNode(vertices);
    graph.reserveEdge(count);
    while (vertices-- > 0) graph.addNode();
    for (std::size_t id = 0; id < count; id++)
        graph.addEdge(Graph::nodeFromId(edges[id].u), Graph::nodeFromId(edges[id].v));
    if (unweighted) {
        lemon::MaxMatching<Graph> by_size(graph);
        by_size.run();
        return finish(by_size.matchingSize());
    }
    Graph::EdgeMap<std::int64_t> weights(graph);
    for (std::size_t id = 0; id < count; id++) weights[Graph::edgeFromId(id)] = edges[id].weight;
    lemon::MaxWeightedMatching<Graph, decltype(weights)> by_weight(graph, weights);
    by_weight.run();
    return finish(by_weight.matchingWeight());
}
