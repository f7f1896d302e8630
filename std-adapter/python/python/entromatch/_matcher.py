"""The matcher for graphs that change."""

from collections.abc import Hashable, Iterable, Iterator, KeysView
from contextlib import contextmanager
from typing import Generic, Literal, NamedTuple, NoReturn, TypeVar

import numpy as np

from . import _native
from ._certificate import Certificate
from ._graph import edge_rows
from ._weights import check_objective

Vertex = TypeVar("Vertex", bound=Hashable)

# The native matcher never has a vertex of this number.
_UNKNOWN = 0


class Change(NamedTuple, Generic[Vertex]):
    """A pair that was made or broken."""

    kind: Literal["made", "broken"]
    u: Vertex
    v: Vertex


class Matcher(Generic[Vertex]):
    """Keeps the best matching of a graph while its edges and vertices come and go.

    Vertices are any hashable values. After each update, or each batch, the matching is within `epsilon` of a
    proven bound, and no edge joins two unmatched vertices. An update that is refused changes nothing. One that is
    stopped by Ctrl-C stands, and the next call finishes its repair. Threads that share a matcher need a lock.

    Args:
        edges: The starting edges, each `(u, v, weight)` or `(u, v)`.
        objective: "max-weight" for the greatest total, of weights above 0. "most-pairs" for the most pairs, and then
            the greatest total. "min-cost" for the most pairs, and then the least total. Under the last two,
            weights have any sign, and an infinite one forbids its pair.
        epsilon: Under "max-weight", the share of the optimum that the matching may lack, from 0 to under 1. With
            even 0.01, updates of a large graph are faster and change fewer pairs.
    """

    def __init__(
        self,
        edges: Iterable[tuple[Vertex, Vertex, float] | tuple[Vertex, Vertex]] = (),
        *,
        objective: Literal["max-weight", "most-pairs", "min-cost"] = "max-weight",
        epsilon: float = 0.0,
    ) -> None:
        check_objective(objective)
        if str(objective) == "min-cost-perfect":
            raise ValueError("a changing graph may have no perfect matching; 'min-cost' finds one whenever it has")
        self._native = _native.Matcher(objective, epsilon)
        # Numbers are never used twice, so a change cannot name the wrong vertex.
        self._numbers: dict[Vertex, int] = {}
        self._vertices: dict[int, Vertex] = {}
        self._last_number = _UNKNOWN
        # The pairs as `drain_changes` has reported them. Their vertices may be gone when they are reported broken.
        self._reported: dict[int, Vertex] = {}
        self._open_batches = 0
        with self.batch():
            for edge in edge_rows(edges):
                self.insert(*edge)

    def __repr__(self) -> str:
        return f"<Matcher of {len(self._numbers)} vertices and {self.edge_count} edges>"

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Matcher cannot be copied or pickled; make a new one from its edges()")

    def __contains__(self, v: object) -> bool:
        return v in self._numbers

    def _repaired(self) -> _native.Matcher:
        if not self._open_batches:
            self._native.repair()
        return self._native

    def _number(self, v: Vertex) -> int:
        """The number of `v`, or a fresh one."""
        number = self._numbers.get(v)
        if number is None:
            number = self._last_number = self._last_number + 1
        return number

    def _ends(self, u: Vertex, v: Vertex) -> tuple[int, int]:
        return self._numbers.get(u, _UNKNOWN), self._numbers.get(v, _UNKNOWN)

    def _register(self, v: Vertex, number: int) -> None:
        if number not in self._vertices:
            self._vertices[number], self._numbers[v] = v, number

    @contextmanager
    def batch(self) -> Iterator[None]:
        """Gathers the updates of a `with` block, and repairs the matching once, at its end.

        Inside the block the matching is valid, but may be poor. If the block raises, the updates that it has made
        stand. Blocks may nest.
        """
        self._open_batches += 1
        try:
            yield
        finally:
            self._open_batches -= 1
        self._repaired()

    def add_vertex(self, v: Vertex) -> None:
        """Adds a vertex with no edges, unless it is there."""
        number = self._number(v)
        self._native.add_vertex(number)
        self._register(v, number)

    def remove_vertex(self, v: Vertex) -> None:
        """Removes a vertex and its edges. Raises KeyError if there is none."""
        if v not in self._numbers:
            raise KeyError(f"there is no vertex {v!r}")
        self._native.remove_vertex(self._numbers[v])
        del self._vertices[self._numbers.pop(v)]
        self._repaired()

    def insert(self, u: Vertex, v: Vertex, weight: float = 1.0) -> None:
        """Adds an edge, and its ends if they are new.

        Raises:
            ValueError: The edge is there already, its ends are the same, or the objective has no such weight.
        """
        first = self._number(u)
        second = first if v in {u} else self._number(v)
        try:
            self._native.insert(first, second, weight)
        except ValueError as error:
            raise _naming(error, u, v) from None
        self._register(u, first)
        self._register(v, second)
        self._repaired()

    def set_weight(self, u: Vertex, v: Vertex, weight: float) -> None:
        """Changes the weight of an edge. Raises KeyError if there is none, and ValueError for a bad weight."""
        self.edge_weight(u, v)
        try:
            self._native.set_weight(*self._ends(u, v), weight)
        except ValueError as error:
            raise _naming(error, u, v) from None
        self._repaired()

    def delete(self, u: Vertex, v: Vertex) -> None:
        """Deletes an edge, and keeps its ends. Raises KeyError if there is none."""
        try:
            self._native.delete(*self._ends(u, v))
        except KeyError as error:
            raise _naming(error, u, v) from None
        self._repaired()

    def mate(self, v: Vertex) -> Vertex | None:
        """The vertex that `v` is matched to, or None. Raises KeyError if `v` is not a vertex."""
        if v not in self._numbers:
            raise KeyError(f"there is no vertex {v!r}")
        mate = self._repaired().mate(self._numbers[v])
        return None if mate is None else self._vertices[mate]

    def pairs(self) -> list[tuple[Vertex, Vertex]]:
        """The matched pairs."""
        return [(self._vertices[u], self._vertices[v]) for u, v in self._repaired().pairs()]

    def drain_changes(self) -> list[Change[Vertex]]:
        """The net changes to the matching since the last call, or since it was empty: pairs broken, then made."""
        changes: list[Change[Vertex]] = []
        for made, u, v in self._repaired().drain_changes():
            if made:
                self._reported[u], self._reported[v] = self._vertices[u], self._vertices[v]
                changes.append(Change("made", self._vertices[u], self._vertices[v]))
            else:
                changes.append(Change("broken", self._reported.pop(u), self._reported.pop(v)))
        return changes

    @property
    def weight(self) -> float:
        """The total weight, or cost, of the pairs."""
        return self._repaired().totals()[0]

    @property
    def lower_bound(self) -> float:
        """The optimum is no lower than this."""
        return self._repaired().totals()[1]

    @property
    def upper_bound(self) -> float:
        """The optimum is no higher than this."""
        return self._repaired().totals()[2]

    def certificate(self) -> Certificate:
        """The proof of the present bounds: `certificate().verify(edges(), pairs())` checks them."""
        proof, numbered = self._repaired().certificate()
        labels = np.fromiter((self._vertices[key] for key, _ in numbered), object, len(numbered))
        return Certificate(proof, (labels,), [number for _, number in numbered])

    def vertices(self) -> KeysView[Vertex]:
        """A live view of the vertices, oldest first."""
        return self._numbers.keys()

    def edges(self) -> list[tuple[Vertex, Vertex, float]]:
        """The edges and their weights, without forbidden pairs."""
        return [(self._vertices[u], self._vertices[v], weight) for u, v, weight in self._native.edges()]

    @property
    def edge_count(self) -> int:
        """The number of edges, without forbidden pairs."""
        return self._native.edge_count()

    def has_edge(self, u: Vertex, v: Vertex) -> bool:
        """Whether the edge is there, in either direction."""
        return self._native.edge_weight(*self._ends(u, v)) is not None

    def edge_weight(self, u: Vertex, v: Vertex) -> float:
        """The weight of an edge. Raises KeyError if there is none."""
        weight = self._native.edge_weight(*self._ends(u, v))
        if weight is None:
            raise _naming(KeyError("there is no such edge"), u, v)
        return weight


def _naming(error: Exception, u: object, v: object) -> Exception:
    return type(error)(f"({u!r}, {v!r}): {error.args[0]}")
