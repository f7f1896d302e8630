"""The proof of a matching's bounds."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _graph, _native


class Verdict(NamedTuple):
    """What a certificate proves: the pairs weigh `weight`, and `lower_bound <= optimum <= upper_bound`."""

    weight: float
    lower_bound: float
    upper_bound: float


class Certificate:
    """A proof of how good a matching is, from `solve` or `Matcher.certificate`. It can be pickled."""

    def __init__(
        self, proof: _native.Certificate, sides: tuple[_graph.Labels, ...], numbers: list[int] | None = None
    ) -> None:
        self._proof = proof
        self._sides = sides
        # The number of each label in the proof, if that is not its position.
        self._numbers = numbers

    def __repr__(self) -> str:
        return f"<Certificate for {self._proof.objective} on {sum(map(len, self._sides))} vertices>"

    def verify(
        self,
        graph: Any,
        pairs: Iterable[Iterable[Hashable]],
        *,
        weights: ArrayLike | None = None,
        columns: Sequence[Hashable] | None = None,
    ) -> Verdict:
        """Checks that `pairs` are a matching of `graph`, and finds the bounds that this proves on the optimum.

        The check takes one pass over the edges, in exact integers, and shares no logic with the solver.

        Args:
            graph: The edges, in any order and any form that `solve` takes, as are `weights` and `columns`.
            pairs: The matching. In a bipartite graph each pair has its first side first.

        Raises:
            ValueError: The pairs are no matching of the graph, or the proof does not hold for it.
        """
        objective = self._proof.objective
        given = _graph.read(graph, weights, columns, len(self._sides) == 2, objective)
        if len(given.sides) != len(self._sides):
            raise ValueError("the certificate is not for a bipartite graph")
        numbers = iter(self._numbers or range(sum(map(len, self._sides))))
        known = [dict(zip(side.tolist(), numbers, strict=False)) for side in self._sides]
        try:
            labels = [side[label] for side, own in zip(known, given.sides, strict=True) for label in own.tolist()]
            rows = pairs.tolist() if isinstance(pairs, np.ndarray) else pairs
            ends = np.array([(known[0][u], known[-1][v]) for u, v in rows], np.uint32)
        except KeyError as error:
            raise ValueError(f"the certificate does not have the vertex {error}") from None
        except (TypeError, ValueError) as error:
            raise ValueError(f"each pair must be two vertices: {error}") from None
        renumber = np.array(labels, np.uint32)
        totals = self._proof.verify((renumber[given.first], renumber[given.second], given.weights), ends)
        check_perfect(objective, given.vertices, len(ends))
        return Verdict(*totals)


def check_perfect(objective: str, vertices: int, pairs: int) -> None:
    """Refuses a largest matching that leaves vertices out, if the objective asks for a perfect one."""
    if objective == "min-cost-perfect" and 2 * pairs < vertices:
        raise ValueError(
            f"no perfect matching exists: every matching leaves out at least {vertices - 2 * pairs} of the "
            "vertices; the objective 'min-cost' pairs as many as it can"
        )
