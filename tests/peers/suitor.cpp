// NetworKit's dynamic Suitor with one mate a vertex, for tests/benches/peers.
#include <networkit/matching/DynamicBSuitorMatcher.hpp>

#include <span>
#include <vector>

#include "edge.h"

namespace nk = NetworKit;

namespace {

nk::Graph weighted_graph(std::uint32_t vertices, std::span<const Edge> edges) {
    nk::Graph graph(vertices, /*weighted=*/true);
    for (const Edge &edge : edges) graph.addEdge(edge.u, edge.v, edge.weight);
    return graph;
}

// The public interface copies out the whole matching, too slow for an adversary that looks after every
// update. A derived class may name the protected member. No timed call uses this.
struct Members : nk::BSuitorMatcher {
    static constexpr auto suitor_lists = &Members::suitors;
};

}  // namespace

struct Suitor {
    nk::Graph graph;
    nk::DynamicBSuitorMatcher algorithm;

    Suitor(std::uint32_t vertices, std::span<const Edge> edges)
        : graph(weighted_graph(vertices, edges)), algorithm(graph, 1) {
        algorithm.run();
    }
};

extern "C" {

Suitor *suitor_new(std::uint32_t vertices, const Edge *edges, std::size_t count) noexcept {
    return new Suitor(vertices, {edges, count});
}

void suitor_free(Suitor *suitor) noexcept { delete suitor; }

void suitor_insert(Suitor *suitor, std::uint32_t u, std::uint32_t v, std::uint64_t weight) noexcept {
    const nk::GraphEvent event(nk::GraphEvent::EDGE_ADDITION, u, v, weight);
    suitor->graph.addEdge(event.u, event.v, event.w);
    suitor->algorithm.update(event);
}

void suitor_delete(Suitor *suitor, std::uint32_t u, std::uint32_t v) noexcept {
    const nk::GraphEvent event(nk::GraphEvent::EDGE_REMOVAL, u, v);
    suitor->graph.removeEdge(event.u, event.v);
    suitor->algorithm.update(event);
}

// The mate of `v`, or -1.
std::int64_t suitor_mate(const Suitor *suitor, std::uint32_t v) noexcept {
    for (const auto &partner : (suitor->algorithm.*Members::suitor_lists).at(v).partners) return partner.id;
    return -1;
}

void suitor_remove_vertex(Suitor *suitor, std::uint32_t u) noexcept {
    std::vector<nk::node> neighbours;
    suitor->graph.forNeighborsOf(u, [&](nk::node v) { neighbours.push_back(v); });
    // The matched edge goes last, so that the vertex does not find a new mate after each deletion.
    const std::int64_t mate = suitor_mate(suitor, u);
    for (const nk::node v : neighbours)
        if (std::int64_t(v) != mate) suitor_delete(suitor, u, v);
    if (mate >= 0) suitor_delete(suitor, u, mate);
}
}
