"""One solve of a graph held in arrays."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _graph, _native
from ._certificate import Certificate, check_perfect
from ._weights import Objective, check_objective


@dataclass(frozen=True, eq=False)
class Solution:
    """A matching, and proven bounds on the best: `lower_bound <= optimum <= upper_bound`.

    Attributes:
        pairs: A row of two vertices for each matched edge. Rows and ends keep the order of the input.
        weight: The total weight, or cost. It is the lower bound for weights, and the upper one for costs.
        index: Where each pair stands among the edges, for `array[index]` or `frame.iloc[index]`. None for a matrix.
        certificate: The proof of the bounds.
    """

    pairs: NDArray[Any]
    weight: float
    lower_bound: float
    upper_bound: float
    index: NDArray[np.intp] | None = field(repr=False)
    certificate: Certificate = field(repr=False)


def solve(
    graph: Any,
    *,
    objective: Objective = "max-weight",
    epsilon: float = 0.0,
    bipartite: bool = False,
    weights: ArrayLike | None = None,
    columns: Sequence[Hashable] | None = None,
) -> Solution:
    """Finds the best matching of a graph, with a proof.

    Self-loops are ignored, and of repeated pairs the best counts. A weight of -inf, or a cost of inf, forbids its pair.

    Args:
        graph: One of these. Edges without weights weigh 1.
            A NumPy array or a list with a row `(u, v)` or `(u, v, weight)` for each edge.
            A pandas frame with two or three such columns, or with "source", "target" and "weight" among more.
            A SciPy sparse matrix. Each stored entry, even a 0, is an edge from its row to its column.
        objective: "max-weight" for the greatest total. "most-pairs" for the most pairs, and then the greatest total.
            "min-cost" for the most pairs, and then the least total. "min-cost-perfect" to insist on every vertex.
        epsilon: Under "max-weight", the share of the optimum that the result may lack, from 0 to under 1.
        bipartite: The two columns, or rows and columns, name different things. A matrix that is not square implies it.
        weights: The weights of edges that have only two columns.
        columns: The names of a frame's two or three columns.

    Raises:
        ValueError: The graph or a setting is invalid, or a perfect matching is asked for and there is none.
        KeyError: The frame lacks one of the `columns`.
    """
    check_objective(objective)
    given = _graph.read(graph, weights, columns, bipartite, objective)
    edges = given.first, given.second, given.weights
    found, totals, proof = _native.solve(given.vertices, edges, objective, epsilon)
    index = np.frombuffer(found, np.intp)
    check_perfect(objective, given.vertices, len(index))
    return Solution(given.ends(index), *totals, None if given.is_matrix else index, Certificate(proof, given.sides))
