"""SciPy's assignment problem."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._weights import plain_floats

# Multiplying by this brings any float within the solver's limit, and changes no digit of a cost that matters.
_SHRINK = 2.0**-48


def linear_sum_assignment(cost_matrix: ArrayLike, maximize: bool = False) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """Pairs rows with columns at the least total cost, as `scipy.optimize.linear_sum_assignment` does.

    Every row gets a column, or if there are fewer columns, every column a row.

    Args:
        cost_matrix: The cost of each pair. `inf` forbids the pair, or with `maximize`, `-inf`.
        maximize: Find the greatest total.

    Returns:
        The rows in rising order, and their columns. `cost_matrix[rows, columns].sum()` is the total.

    Raises:
        ValueError: It is no matrix, an entry is NaN or infinitely good, or the forbidden pairs leave no assignment.
        TypeError: It is an array of a type that does not convert safely to float64.
    """
    if isinstance(cost_matrix, np.ndarray):
        costs = np.asarray(cost_matrix).astype(np.float64, casting="safe", copy=False)
    else:
        costs = np.asarray(cost_matrix, np.float64)
    if costs.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {costs.ndim} array")
    if costs.size == 0:
        return np.empty(0, np.intp), np.empty(0, np.intp)

    tall = costs.shape[0] > costs.shape[1]
    costs = costs.T if tall else costs
    costs = plain_floats(np.negative(costs, order="C") if maximize else costs)
    low, high = costs.min(), costs.max()
    if not low > -np.inf:
        raise ValueError("matrix contains invalid numeric entries")
    if high == np.inf:
        high = costs.max(where=costs < np.inf, initial=0)
    if max(-low, high) > _native.MAX_WEIGHT:
        costs = costs * _SHRINK

    found = _native.assign(costs)
    if found is None:
        raise ValueError("cost matrix is infeasible")
    rows, columns = np.arange(len(costs)), np.frombuffer(found, np.intp)
    if (costs.diagonal() == costs[rows, columns]).all():
        # Of tied answers SciPy's callers count on this one: a constant matrix gives the identity.
        return rows, rows.copy()
    if tall:
        order = np.argsort(columns)
        return columns[order], order
    return rows, columns
