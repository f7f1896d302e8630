"""NetworkX's two weighted matchings. NetworkX itself is imported only to raise its error."""

import math
from collections.abc import Hashable, Iterator, Mapping
from typing import Any, Protocol, TypeVar

import numpy as np

from . import _native
from ._weights import Objective, as_floats

Node = TypeVar("Node", bound=Hashable)


class Graph(Protocol[Node]):
    """What is used of a `networkx.Graph`."""

    def __iter__(self) -> Iterator[Node]: ...
    def adjacency(self) -> Iterator[tuple[Node, Mapping[Node, Mapping[Any, Any]]]]: ...
    def is_directed(self) -> bool: ...
    def is_multigraph(self) -> bool: ...


class InexactError(ValueError):
    """Whole weights have more digits than can be solved exactly."""


def max_weight_matching(
    G: Graph[Node], maxcardinality: bool = False, weight: Hashable = "weight", *, epsilon: float = 0.0
) -> set[tuple[Node, Node]]:
    """Finds a matching of the greatest weight, as `networkx.max_weight_matching` does.

    Args:
        G: An undirected NetworkX graph. Self-loops are ignored.
        maxcardinality: Consider only the matchings that have the most pairs.
        weight: The edge attribute that holds the weight. An edge without it weighs 1.
        epsilon: The share of the optimum that the result may lack, from 0 to under 1. With `maxcardinality` the
            result is exact whatever it is.

    Returns:
        The matched pairs of nodes, each in one order.

    Raises:
        networkx.NetworkXNotImplemented: `G` is directed, or a multigraph.
        ValueError: A weight is NaN, +inf or no number, or all are ints and have too many digits for an exact answer.
    """
    return _match(G, weight, "most-pairs" if maxcardinality else "max-weight", epsilon)


def min_weight_matching(G: Graph[Node], weight: Hashable = "weight", *, epsilon: float = 0.0) -> set[tuple[Node, Node]]:
    """Finds the lightest of the matchings that have the most pairs, as `networkx.min_weight_matching` does.

    The arguments and errors are those of `max_weight_matching` with `maxcardinality`, but here a weight of +inf
    forbids its pair, and -inf is refused.
    """
    return _match(G, weight, "min-cost", epsilon)


def _match(graph: Graph[Node], key: Hashable, objective: Objective, epsilon: float) -> set[tuple[Node, Node]]:
    if not hasattr(graph, "adjacency"):
        raise ValueError(f"expected a NetworkX graph, not {type(graph).__name__}; solve() takes other forms")
    if callable(key):
        raise ValueError("weight= names an edge attribute, and cannot be a function")
    if graph.is_multigraph() or graph.is_directed():
        import networkx

        kind = "directed" if graph.is_directed() else "multigraph"
        raise networkx.NetworkXNotImplemented(f"not implemented for {kind} type")

    nodes = list(graph)
    numbers = {node: number for number, node in enumerate(nodes)}
    first, second, weights = [], [], []
    for node, neighbours in graph.adjacency():
        u = numbers[node]
        for neighbour, attributes in neighbours.items():
            v = numbers[neighbour]
            if u < v:
                first.append(u)
                second.append(v)
                weights.append(attributes.get(key, 1))

    def ends(position: int) -> tuple[Node, Node]:
        return nodes[first[position]], nodes[second[position]]

    span = _native.exact_span(len(nodes), objective)
    too_long = (epsilon == 0 or objective != "max-weight") and _are_long_ints(weights, span)
    if too_long:
        weights = _shortened(list(map(int, weights)), objective)
        too_long = _are_long_ints(weights, span)
        if max(map(abs, weights)) > _native.MAX_WEIGHT:
            raise _inexact(span)

    floats = as_floats(weights, objective, lambda position: f"the edge {ends(position)!r}")
    if objective == "max-weight" and floats.max(initial=-1) == 0:
        # Every choice among the edges of weight 0 is best, and NetworkX's is the largest.
        floats, too_long = (floats == 0).astype(np.float64), False
    edges = np.array(first, np.uint32), np.array(second, np.uint32), floats
    found, (_, lower, upper), _ = _native.solve(len(nodes), edges, objective, epsilon)
    matched = np.frombuffer(found, np.intp).tolist()
    if too_long:
        total = sum(weights[position] for position in matched)
        if not (total - 1 < lower if objective == "min-cost" else total + 1 > upper):
            raise _inexact(span)
    return set(map(ends, matched))


def _are_long_ints(weights: list[Any], span: int) -> bool:
    """Whether NetworkX would solve these weights exactly, and rounding them might change the answer."""
    if not weights or not all(issubclass(kind, int | np.integer) for kind in set(map(type, weights))):
        return False
    return max(int(max(weights)), 0) - min(int(min(weights)), 0) > span


def _shortened(weights: list[int], objective: Objective) -> list[int]:
    """Smaller weights that have the same best matchings."""
    # Where the number of pairs comes first, only differences count. Where not, no negative edge is used.
    base = 0 if objective == "max-weight" else min(weights)
    divisor = math.gcd(*(weight - base for weight in weights if weight > base)) or 1
    return [(weight - base) // divisor if weight >= base else -1 for weight in weights]


def _inexact(span: int) -> InexactError:
    return InexactError(
        f"on this many nodes, int weights are solved exactly up to {span}, and these are larger; "
        "make them smaller, or make them floats to accept an answer within 1e-9 of the best"
    )
