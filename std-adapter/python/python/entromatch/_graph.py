"""Reading arrays, sparse matrices, frames and lists as one numbered graph.

SciPy and pandas are never imported here: whoever has one of their objects has imported them already.
"""

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._weights import Floats, as_floats

Numbers: TypeAlias = NDArray[np.uint32]
Labels: TypeAlias = NDArray[Any]

# The names that NetworkX gives the columns of an edge list.
_USUAL_COLUMNS = ["source", "target", "weight"]
_DENSE_HINT = "give an adjacency matrix as scipy.sparse.coo_array(matrix)"
_MAX_VERTICES = 2**28
# Below this, every whole number is a float, so a float cannot be a vertex number that was rounded.
_WHOLE_FLOATS = 2**53


@dataclass(frozen=True)
class Graph:
    """Edges between numbered vertices. The numbers run through the labels of each side in turn."""

    sides: tuple[Labels, ...]
    first: Numbers
    second: Numbers
    weights: Floats
    is_matrix: bool = False

    @property
    def vertices(self) -> int:
        return sum(map(len, self.sides))

    def ends(self, positions: NDArray[np.intp]) -> Labels:
        """The labels of these edges, as two columns."""
        offset = self.vertices - len(self.sides[-1])
        first, second = self.sides[0][self.first[positions]], self.sides[-1][self.second[positions] - offset]
        return np.stack([first, second], axis=1, dtype=first.dtype if first.dtype == second.dtype else object)


def read(
    data: Any, weights: ArrayLike | None, columns: Sequence[Hashable] | None, bipartite: bool, objective: str
) -> Graph:
    """Reads any graph that `solve` takes."""
    pandas, sparse = sys.modules.get("pandas"), sys.modules.get("scipy.sparse")
    is_frame = pandas is not None and isinstance(data, pandas.DataFrame)
    is_records = isinstance(data, np.ndarray) and data.ndim == 1 and data.dtype.names is not None
    if columns is not None and not is_frame and not is_records:
        raise ValueError("columns= names the columns of a pandas frame or a structured array, and this is neither")
    if sparse is not None and sparse.issparse(data):
        if weights is not None:
            raise ValueError("a sparse matrix holds its own weights, so weights= cannot be given")
        return _read_sparse(data, bipartite, objective)
    if isinstance(data, np.ma.MaskedArray) or isinstance(weights, np.ma.MaskedArray):
        raise ValueError("a masked array would lose its mask; pass only the rows that count")

    if is_frame or is_records:
        table = [data[name] for name in _choose_columns(list(data.columns if is_frame else data.dtype.names), columns)]
    else:
        table = _split_array(np.asarray(data)) if isinstance(data, np.ndarray) else _split_rows(data)
    _refuse_adjacency(table)
    first, second, own = *table[:2], [np.asarray(column) for column in table[2:]]
    if weights is not None:
        if own:
            raise ValueError("the edges have a column of weights, so weights= cannot be given")
        if is_frame and hasattr(weights, "iloc") and not data.index.equals(getattr(weights, "index", None)):
            raise ValueError("the weights do not have the frame's index; make them a column of it")
        own = [np.asarray(weights)]
        if own[0].shape != (len(first),):
            raise ValueError(f"there are {len(first)} edges, but the weights have the shape {own[0].shape}")
    floats = as_floats(own[0], objective, "edge {}".format) if own else np.ones(len(first))

    if bipartite:
        (left, [u]), (right, [v]) = _number([first]), _number([second])
        return Graph((left, right), u, v + np.uint32(len(left)), floats)
    labels, [u, v] = _number([first, second])
    return Graph((labels,), u, v, floats)


def _choose_columns(present: list[Hashable], columns: Sequence[Hashable] | None) -> list[Hashable]:
    if columns is not None:
        chosen = list(columns)
    elif set(_USUAL_COLUMNS) <= set(present):
        chosen = [*_USUAL_COLUMNS]
    elif len(present) > 3:
        raise ValueError(f"say which of {present} hold the edges, with columns=(first, second, weight)")
    else:
        # Each of the usual names goes to its place, and the other columns keep their order.
        others = (name for name in present if name not in _USUAL_COLUMNS)
        chosen = [name if name in present else next(others, None) for name in _USUAL_COLUMNS[: len(present)]]
    if isinstance(columns, str) or len(chosen) not in (2, 3) or None in chosen:
        raise ValueError(f"the edges need two columns of vertices and at most one of weights, not {columns or present}")
    for name in chosen:
        if name not in present:
            raise KeyError(f"there is no column {name!r}, only {present}")
        if present.count(name) > 1 or chosen.count(name) > 1:
            raise ValueError(f"the column {name!r} is there twice")
    return chosen


def _split_array(edges: NDArray[Any]) -> list[Any]:
    if edges.shape == (0,):
        return [edges, edges]
    if edges.ndim != 2 or edges.shape[1] not in (2, 3):
        raise ValueError(
            f"an edge array has a row (u, v) or (u, v, weight) for each edge, not the shape {edges.shape}; "
            + _DENSE_HINT
        )
    return list(edges.T)


def edge_rows(edges: Any) -> Iterator[Any]:
    """The rows of a list of edges. What would lose its weights by being iterated over is refused."""
    if hasattr(edges, "items") or hasattr(edges, "adjacency") or not isinstance(edges, Iterable):
        raise ValueError(
            f"cannot read edges from {type(edges).__name__}; give rows of (u, v, weight), "
            "such as a NetworkX graph's edges(data='weight', default=1)"
        )
    for position, row in enumerate(edges):
        if not isinstance(row, tuple | list | np.ndarray) or len(row) not in (2, 3):
            raise ValueError(f"edge {position} is {row!r}, and not (u, v) or (u, v, weight)")
        yield row


def _split_rows(edges: Any) -> list[Any]:
    rows = list(edge_rows(edges))
    for position, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(f"edge {position} is {row!r}, but all edges must have a weight, or none")
    return [_objects([row[at] for row in rows]) for at in range(len(rows[0]) if rows else 2)]


def _refuse_adjacency(table: list[Any]) -> None:
    """An adjacency matrix of three vertices has the shape of three edges."""
    if len(table) == len(table[0]) == 3 and all(column.dtype.kind in "iuf" for column in table):
        square = np.array([np.asarray(column) for column in table])
        if (square == square.T).all() and not square.diagonal().any():
            raise ValueError(f"these three edges look like an adjacency matrix; {_DENSE_HINT}")


def _objects(items: Sequence[Any]) -> Labels:
    """An array of the items themselves, even if they are tuples."""
    return np.fromiter(items, object, len(items))


def _number(columns: list[Any]) -> tuple[Labels, list[Numbers]]:
    """The different labels in these columns, and each column as positions among those."""
    length, kinds = len(columns[0]), {column.dtype.kind for column in columns}
    if length == 0:
        return np.empty(0, np.intp), [np.empty(0, np.uint32) for _ in columns]
    if kinds <= set("iuf") and all(isinstance(column.dtype, np.dtype) for column in columns):
        labels, numbers = _number_ints(np.concatenate([_whole(np.asarray(column)) for column in columns]))
    elif not isinstance(columns[0], np.ndarray):
        pandas = sys.modules["pandas"]
        numbers, labels = pandas.factorize(pandas.concat(columns))
        if numbers.min() < 0:
            raise ValueError(f"edge {numbers.argmin() % length} lacks a vertex")
    elif len(kinds) == 1 and kinds != {"O"}:
        labels, numbers = np.unique(np.concatenate(columns), return_inverse=True)
    else:
        seen: dict[Hashable, int] = {}
        numbers = np.array([seen.setdefault(label, len(seen)) for column in columns for label in column])
        labels = _objects(list(seen))
        for number, label in enumerate(labels):
            if label is None or (isinstance(label, float) and np.isnan(label)):
                raise ValueError(f"edge {np.argmax(numbers == number) % length} lacks a vertex")
    return np.asarray(labels), np.split(numbers.astype(np.uint32), len(columns))


def _whole(column: NDArray[Any]) -> NDArray[np.int64]:
    """A column of vertex numbers as int64."""
    if column.dtype.kind == "f":
        limit = min(_WHOLE_FLOATS, 2 ** (np.finfo(column.dtype).nmant + 1))
        good = (np.abs(column) < limit) & (column == np.floor(column))
    else:
        limit = 2**63
        good = column <= min(limit - 1, np.iinfo(column.dtype).max)
    if not good.all():
        at = good.argmin()
        if np.isnan(column[at]):
            raise ValueError(f"edge {at} lacks a vertex")
        raise ValueError(
            f"edge {at} has the vertex {column[at]}, which is not a whole number under {limit}; "
            "the vertices come first, and the weight last"
        )
    return column.astype(np.int64, copy=False)


def _number_ints(ends: NDArray[np.int64]) -> tuple[Labels, NDArray[Any]]:
    low, high = int(ends.min()), int(ends.max())
    if high - low > 4 * len(ends):
        return np.unique(ends, return_inverse=True)
    # A table is several times faster than sorting.
    ends -= low
    present = np.zeros(high - low + 1, np.bool_)
    present[ends] = True
    return np.flatnonzero(present) + low, (np.cumsum(present, dtype=np.uint32) - np.uint32(1))[ends]


def _read_sparse(matrix: Any, bipartite: bool, objective: str) -> Graph:
    if matrix.ndim != 2:
        raise ValueError(f"expected a matrix, not the shape {matrix.shape}")
    rows, columns = matrix.shape
    bipartite = bipartite or rows != columns
    if rows + bipartite * columns > _MAX_VERTICES:
        raise ValueError(f"a matrix of the shape {matrix.shape} is past the limit of {_MAX_VERTICES} vertices")
    matrix = matrix.tocsr(copy=True)
    matrix.sum_duplicates()
    entries = matrix.tocoo(copy=False)
    u, v = entries.row.astype(np.uint32), entries.col.astype(np.uint32)
    values = entries.data if bipartite else np.where(u == v, 0, entries.data)
    weights = as_floats(values, objective, lambda at: f"the entry ({u[at]}, {v[at]})")
    if bipartite:
        return Graph((np.arange(rows), np.arange(columns)), u, v + np.uint32(rows), weights, is_matrix=True)

    # Each stored entry's mirror image, as its position plus 1, or 0 if that is not stored.
    matrix.data = np.arange(1, len(u) + 1)
    mirror = np.asarray(matrix[entries.col, entries.row]).ravel() if len(u) else matrix.data
    differs = (mirror > 0) & ~np.isclose(weights, weights[mirror - 1], rtol=1e-9, atol=0)
    if differs.any():
        at = differs.argmax()
        raise ValueError(
            f"the entries ({u[at]}, {v[at]}) and ({v[at]}, {u[at]}) differ; "
            "if rows and columns are different things, pass bipartite=True"
        )
    kept = (u < v) | (mirror == 0)
    return Graph((np.arange(rows),), u[kept], v[kept], weights[kept], is_matrix=True)
