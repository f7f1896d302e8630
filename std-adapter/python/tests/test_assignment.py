"""`linear_sum_assignment` against SciPy's."""

import math
import sys
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.sparse
from scipy.spatial.distance import cdist

from entromatch import linear_sum_assignment


def distances(rng, shape):
    return cdist(rng.random((shape[0], 2)), rng.random((shape[1], 2)))


def mixed(rng, shape, share, value):
    return np.where(rng.random(shape) < share, value, rng.random(shape))


COSTS = {
    "uniform": lambda rng, shape: rng.random(shape),
    "signed": lambda rng, shape: rng.normal(size=shape),
    "ties": lambda rng, shape: rng.integers(0, 3, shape),
    "long ints": lambda rng, shape: 10**13 + rng.integers(0, 1000, shape),
    "cents": lambda rng, shape: rng.integers(0, 500, shape) / 100,
    "whole and not": lambda rng, shape: np.where(rng.random(shape) < 0.2, rng.integers(0, 3, shape), 3.5),
    "distances": distances,
    "far apart": lambda rng, shape: -distances(rng, shape),
    "products": lambda rng, shape: np.outer(rng.random(shape[0]), rng.random(shape[1])),
    "sums": lambda rng, shape: np.add.outer(rng.random(shape[0]), rng.random(shape[1])),
    "dear columns": lambda rng, shape: rng.random(shape) + 100 * rng.random(shape[1]),
    "gated": lambda rng, shape: np.where((near := distances(rng, shape)) < 0.2, near, np.inf),
    "forbidden": lambda rng, shape: mixed(rng, shape, 0.9, np.inf),
    "penalties": lambda rng, shape: mixed(rng, shape, 0.97, 1e5),
    "huge penalties": lambda rng, shape: mixed(rng, shape, 0.8, 1e30),
    "rewards": lambda rng, shape: mixed(rng, shape, 0.01, -1e9),
    "tiny": lambda rng, shape: 1e-300 * rng.random(shape),
    "vast": lambda rng, shape: 1e300 * rng.random(shape),
}


def outcome(solver, *args, **options):
    try:
        return solver(*args, **options)
    except (ValueError, TypeError) as error:
        return error


@pytest.mark.parametrize("kind", COSTS)
@pytest.mark.parametrize("shape", [(1, 1), (1, 50), (7, 7), (9, 4), (70, 70), (150, 150), (90, 130), (121, 120)])
def test_agrees_with_scipy(kind, shape):
    for seed in range(4):
        maximize = seed % 2 == 1
        costs = COSTS[kind](np.random.default_rng(seed), shape) * (-1 if maximize else 1)
        before = costs.copy()
        theirs = outcome(scipy.optimize.linear_sum_assignment, costs, maximize)
        ours = outcome(linear_sum_assignment, costs, maximize)
        assert np.array_equal(costs, before)
        if isinstance(theirs, Exception):
            assert repr(ours) == repr(theirs), seed
            continue
        rows, columns = ours
        assert rows.dtype == columns.dtype == theirs[0].dtype
        assert (np.diff(rows) > 0).all() and len(set(columns)) == len(rows) == min(shape), seed
        # SciPy's own sums lose the small costs beside a huge one, so ours may be the better.
        loss = math.fsum([*costs[ours], *-costs[theirs]]) * (-1 if maximize else 1)
        assert loss <= (0 if costs.dtype.kind == "i" else 1e-11 * np.abs(costs[theirs]).sum()), seed


@pytest.mark.parametrize(
    "costs",
    [
        [],
        [[]],
        np.empty((0, 3)),
        5,
        np.ones((2, 2, 2)),
        [[1, 2], [3]],
        [["4", "1"], ["2", "9"]],
        [["a"]],
        [[None]],
        [[1j]],
        [[2**70, 1], [Fraction(1, 2), 2**70]],
        np.ones((2, 2), complex),
        np.ones((2, 2), object),
        np.ones((2, 2), np.longdouble),
        np.array([[3, 1], [2, 9]], ">f4"),
        np.array([[3, 1], [2, 9]], np.dtype(float).newbyteorder("<")),
        np.array([[3, 1], [2, 9]], np.uint64),
        np.array([[3, 1], [2, 9]], np.float16),
        np.frombuffer(b"." + np.array([3.0, 1, 2, 9]).tobytes(), offset=1).reshape(2, 2),
        np.asfortranarray([[3.0, 1, 7], [2, 9, 0]]),
        (np.arange(36.0).reshape(6, 6) ** 2)[::2, ::-2],
        np.broadcast_to(1.0, (3, 5)),
        np.ones((5, 3)),
        pd.DataFrame([[3, 1], [2, 9]]),
        scipy.sparse.eye_array(2),
        [[math.inf, 1], [math.inf, 2]],
        [[math.inf, 1], [2, -math.inf]],
        [[math.inf, 1], [2, math.nan]],
        [[sys.float_info.max, 1], [sys.float_info.max, 2e307]],
    ],
    ids=lambda costs: " ".join(repr(costs).split())[:40],
)
@pytest.mark.parametrize("maximize", [False, True])
def test_takes_and_refuses_what_scipy_does(costs, maximize):
    theirs = outcome(scipy.optimize.linear_sum_assignment, cost_matrix=costs, maximize=maximize)
    ours = outcome(linear_sum_assignment, cost_matrix=costs, maximize=maximize)
    assert repr(ours) == repr(theirs)
