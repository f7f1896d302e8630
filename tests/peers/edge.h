#pragma once
#include <cstdint>

// The layout of entromatch::Edge.
struct Edge {
    std::uint32_t u, v;
    std::uint64_t weight;
};
