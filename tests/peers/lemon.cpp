// LEMON's exact solvers, for tests/benches/peers.
#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <chrono>

#include "edge.h"

struct Solution {
    std::uint64_t weight;
    std::uint64_t pairs;
    double seconds;  // to build the graph and solve, but not to free them
};

enum class Algorithm : std::uint32_t { by_size, by_weight, perfect };

// Each edge weighs `offset + sign * weight` for LEMON. The solution has the edges' own weights.
extern "C" Solution lemon_solve(std::uint32_t vertices, const Edge *edges, std::size_t count, Algorithm algorithm,
                                std::int64_t offset, std::int64_t sign) noexcept {
    using Graph = lemon::SmartGraph;
    using Weights = Graph::EdgeMap<std::int64_t>;
    using Clock = std::chrono::steady_clock;
    const auto start = Clock::now();
    const auto finish = [&](const auto &solver) {
        Solution solution{0, 0, std::chrono::duration<double>(Clock::now() - start).count()};
        for (std::size_t id = 0; id < count; id++) {
            if (!solver.matching(Graph::edgeFromId(id))) continue;
            solution.weight += edges[id].weight;
            solution.pairs++;
        }
        return solution;
    };

    Graph graph;
    graph.reserveNode(vertices);
    graph.reserveEdge(count);
    while (vertices-- > 0) graph.addNode();
    for (std::size_t id = 0; id < count; id++)
        graph.addEdge(Graph::nodeFromId(edges[id].u), Graph::nodeFromId(edges[id].v));
    if (algorithm == Algorithm::by_size) {
        lemon::MaxMatching<Graph> solver(graph);
        solver.run();
        return finish(solver);
    }
    Weights weights(graph);
    for (std::size_t id = 0; id < count; id++)
        weights[Graph::edgeFromId(id)] = offset + sign * std::int64_t(edges[id].weight);
    if (algorithm == Algorithm::perfect) {
        lemon::MaxWeightedPerfectMatching<Graph, Weights> solver(graph, weights);
        return solver.run() ? finish(solver) : Solution{};
    }
    lemon::MaxWeightedMatching<Graph, Weights> solver(graph, weights);
    solver.run();
    return finish(solver);
}
