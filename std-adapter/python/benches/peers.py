"""Times entromatch beside NetworkX, rustworkx and SciPy, from the caller's own objects to the result.

Usage: python std-adapter/python/benches/peers.py [WORD]    With a word, only the rows whose name has it.

It takes under a minute, and fails if an answer differs from the peer's.
"""

import math
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import networkx
import numpy as np
import rustworkx
import scipy.optimize
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

import entromatch

SIZE = 2000
# A solver is rerun until it has had this many seconds or runs, and its best time counts.
SECONDS, RUNS = 1.0, 50


class Row(NamedTuple):
    name: str
    peer: str
    theirs: Callable[[], Any]
    ours: Callable[[], Any]
    value: Callable[[Any], float]


def total_weight(graph: Any, pairs: set[tuple[int, int]]) -> float:
    return float(sum(graph.edges[pair]["weight"] for pair in pairs))


def graph_rows() -> Iterator[Row]:
    graph = networkx.gnm_random_graph(SIZE, 4 * SIZE, seed=1)
    weights = np.random.default_rng(1).integers(1, 1000, 4 * SIZE).tolist()
    networkx.set_edge_attributes(graph, dict(zip(graph.edges, weights, strict=True)), "weight")
    # rustworkx starts from a graph of its own, whose making is not timed.
    native = rustworkx.PyGraph()
    native.extend_from_weighted_edge_list(list(graph.edges(data="weight")))
    name, value = f"graph, {SIZE} vertices of degree 8", partial(total_weight, graph)
    ours = partial(entromatch.max_weight_matching, graph)
    yield Row(name, "NetworkX", partial(networkx.max_weight_matching, graph), ours, value)
    yield Row(name, "rustworkx", partial(rustworkx.max_weight_matching, native, weight_fn=int), ours, value)


def assignment_row(name: str, costs: NDArray[np.float64]) -> Row:
    theirs, ours = scipy.optimize.linear_sum_assignment, entromatch.linear_sum_assignment
    name = f"assignment, {len(costs)} x {costs.shape[1]}, {name}"
    return Row(name, "SciPy", partial(theirs, costs), partial(ours, costs), lambda found: costs[found].sum())


def assignment_rows() -> Iterator[Row]:
    random = np.random.default_rng(1)
    yield assignment_row("uniform", random.random((SIZE, SIZE)))
    yield assignment_row("geometric", cdist(random.random((SIZE, 2)), random.random((SIZE, 2))))
    yield assignment_row("uniform", random.random((SIZE // 2, SIZE)))
    yield assignment_row("products", np.outer(random.random(SIZE // 2), random.random(SIZE // 2)))
    yield assignment_row("on a line", cdist(random.random((SIZE // 2, 1)), random.random((SIZE // 2, 1))))
    near = cdist(random.random((SIZE // 2, 2)), random.random((SIZE // 2, 2)))
    yield assignment_row("gated", np.where(near < 0.05, near, 1e5))
    for size in 200, 20:
        yield assignment_row("uniform", random.random((size, size)))


def best_time(solver: Callable[[], Any]) -> tuple[float, Any]:
    times: list[float] = []
    while sum(times) < SECONDS and len(times) < RUNS:
        start = time.perf_counter()
        result = solver()
        times.append(time.perf_counter() - start)
    return min(times), result


def main() -> None:
    print("| Input | Peer | Its time | Ours | Times as fast |\n|---|---|---|---|---|")
    for row in *graph_rows(), *assignment_rows():
        if all(word in row.name for word in sys.argv[1:]):
            (theirs, expected), (ours, found) = best_time(row.theirs), best_time(row.ours)
            if not math.isclose(row.value(found), row.value(expected), rel_tol=1e-9):
                sys.exit(f"{row.name}: {row.value(found)} is not {row.peer}'s {row.value(expected)}")
            times = " | ".join(f"{float(f'{1000 * time:.3g}'):,g} ms" for time in (theirs, ours))
            print(f"| {row.name} | {row.peer} | {times} | {float(f'{theirs / ours:.2g}'):,g} |", flush=True)


if __name__ == "__main__":
    main()
