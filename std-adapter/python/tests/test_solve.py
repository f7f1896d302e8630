"""`solve` on each kind of input, and its certificates."""

import itertools
import math
import pickle
import tracemalloc

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from entromatch import solve

PATH = [(0, 1, 5.0), (2, 1, 8.0), (3, 2, 5.0)]
OBJECTIVES = ["max-weight", "most-pairs", "min-cost"]


def frame(edges, columns=("a", "b", "score")):
    return pd.DataFrame(list(edges), columns=list(columns))


def matrix(edges, size=4):
    u, v, weights = zip(*edges, strict=True)
    return scipy.sparse.coo_array((weights, (u, v)), shape=(size, size))


def brute_force(edges, objective):
    """The weight and the size of the best matching."""
    subsets = itertools.chain.from_iterable(itertools.combinations(edges, size) for size in range(4))
    found = [(sum(e[2] for e in s), len(s)) for s in subsets if len({v for e in s for v in e[:2]}) == 2 * len(s)]
    sign = -1 if objective == "min-cost" else 1
    return max(found, key=lambda best: (objective != "max-weight" and best[1], sign * best[0]))


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("form", [list, np.array, frame])
def test_agrees_with_brute_force_with_loops_and_repeats(form, objective):
    for seed in range(60):
        rng = np.random.default_rng(seed)
        labels = rng.choice([9, 1000, 10**12][seed % 3], 7, replace=False) - 3
        edges = [(*rng.choice(labels, 2).tolist(), rng.integers(-8, 20) / 4) for _ in range(rng.integers(1, 14))]
        solution = solve(form(edges), objective=objective)
        weight, size = brute_force(edges, objective)
        assert solution.weight == solution.lower_bound == solution.upper_bound == weight, seed
        assert objective == "max-weight" or len(solution.pairs) == size, seed
        assert solution.pairs.tolist() == [list(edges[at][:2]) for at in solution.index], seed
        assert sum(edges[at][2] for at in solution.index) == weight, seed
        assert solution.certificate.verify(edges[::-1], solution.pairs) == (weight, weight, weight), seed


@pytest.mark.parametrize(
    ("graph", "options"),
    [
        (iter(PATH), {}),
        (np.array(PATH, np.uint8), {}),
        (np.asfortranarray(np.array(PATH, ">f4")), {}),
        (np.array(PATH, object), {}),
        (np.array(PATH, "i4,u8,f8"), {}),
        (np.array([edge[::-1] for edge in PATH], [("weight", "f8"), ("target", "i8"), ("source", "i8")]), {}),
        (np.array(PATH, int)[:, :2], {"weights": [5, 8, 5]}),
        (frame(PATH), {}),
        (frame(PATH).convert_dtypes(), {}),
        (frame(PATH).astype({"a": "category", "b": "category"}), {}),
        (frame(PATH).set_axis([7, 7, 1]), {}),
        (frame(PATH)[["a", "b"]], {"weights": frame(PATH)["score"]}),
        (frame(PATH, ["u", "v", "weight"])[["weight", "u", "v"]], {}),
        (frame(PATH, ["source", "target", "cost"])[["cost", "target", "source"]], {}),
        (frame(PATH, ["source", "target", "weight"]).assign(note="x").iloc[:, ::-1], {}),
        (frame(PATH).assign(note="x").iloc[:, ::-1], {"columns": ("a", "b", "score")}),
        (matrix(PATH), {}),
        (matrix([*PATH[:2], (3, 2, 1.0), (3, 2, 4.0), (1, 1, math.nan)]), {}),
        *[(scipy.sparse.csr_matrix(matrix(PATH)).asformat(form), {}) for form in ("csr", "csc", "lil", "dok")],
    ],
)
def test_every_form_of_one_graph(graph, options):
    solution = solve(graph, **options)
    assert (solution.pairs.tolist(), solution.weight) == ([[0, 1], [3, 2]], 10)


def test_a_symmetric_matrix_has_each_edge_once_and_is_left_alone():
    graph = nx.gnm_random_graph(60, 200, seed=1)
    nx.set_edge_attributes(graph, {(u, v): (u * v) % 17 for u, v in graph.edges}, "weight")
    adjacency = nx.to_scipy_sparse_array(graph)
    before = adjacency.copy()
    solution = solve(adjacency, objective="min-cost")
    assert solution.weight == sum(graph.edges[pair]["weight"] for pair in nx.min_weight_matching(graph))
    assert solution.index is None and (adjacency != before).nnz == 0
    assert solution.certificate.verify(scipy.sparse.tril(adjacency), solution.pairs).weight == solution.weight


@pytest.mark.parametrize("form", [list, frame, lambda edges: np.array(edges, "U3,U3,f8")])
def test_names(form):
    edges = [("ann", "bob", 5), ("cy", "bob", 8), ("dee", "cy", 5)]
    solution = solve(form(edges))
    assert solution.pairs.tolist() == [["ann", "bob"], ["dee", "cy"]]
    assert solution.certificate.verify(edges, [("cy", "dee")]) == (5, 5, 10)


def test_vertices_may_be_tuples():
    solution = solve(list(nx.grid_2d_graph(2, 3).edges))
    assert solution.pairs.shape == (3, 2) and isinstance(solution.pairs[0, 0], tuple)


@pytest.mark.parametrize("form", [list, np.array, frame, lambda edges: matrix(edges, 2)])
def test_two_sides_may_share_names(form):
    graph = form([(0, 0, 4), (0, 1, 3), (1, 0, 2), (1, 1, 9)])
    solution = solve(graph, objective="min-cost-perfect", bipartite=True)
    assert (solution.pairs.tolist(), solution.weight) == ([[0, 1], [1, 0]], 5)
    assert solution.certificate.verify(graph, solution.pairs).lower_bound == 5


def test_two_sides_keep_their_types():
    assert solve(frame([(1, "x", 2), (2, "x", 3)]), bipartite=True).pairs.tolist() == [[2, "x"]]
    assert solve(scipy.sparse.csr_array([[1, 2, 9], [0, 0, 5]])).pairs.tolist() == [[0, 2]]


@pytest.mark.parametrize("graph", [[], np.array([]), np.empty((0, 3)), frame([]), scipy.sparse.csr_array((3, 3))])
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_edges(graph, objective):
    solution = solve(graph, objective=objective)
    assert (solution.pairs.shape, solution.weight) == ((0, 2), 0)
    assert solution.certificate.verify(graph, solution.pairs) == (0, 0, 0)


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        (None, {}, "from NoneType"),
        ({(0, 1): 5}, {}, "from dict"),
        (nx.path_graph(3).edges, {}, "data='weight'"),
        (np.ma.masked_equal(PATH, 8), {}, "mask"),
        (np.array([[0, 5, 0], [5, 0, 9], [0, 9, 0]]), {}, "adjacency matrix"),
        (pd.DataFrame([[0, 5, 0], [5, 0, 9], [0, 9, 0]]), {}, "adjacency matrix"),
        (frame(PATH)[["a", "b"]], {"weights": frame(PATH)["score"][::-1]}, "index"),
        (frame([(1, 2, 1), (1, None, 1)]), {}, "edge 1 lacks a vertex"),
        (["ab", "cd"], {}, "edge 0 is 'ab'"),
        (nx.path_graph(3), {}, "NetworkX"),
        ([(0, 1, 2), (1, 2)], {}, "edge 1"),
        ([(0, 1, 2), (1, 2, "3")], {}, "edge 1 has the weight '3'"),
        ([(0, None, 2)], {}, "edge 0 lacks a vertex"),
        (np.ones((4, 4)), {}, "adjacency matrix"),
        (np.array([[0, 1, 2], [0.5, 1, 2]]), {}, "edge 1 has the vertex 0.5"),
        (np.array([[0, 2.0**53, 1]]), {}, "not a whole number under"),
        (np.array([[0, 2**24, 1]], np.float32), {}, "not a whole number under"),
        (np.array([[0, 2**63]], np.uint64), {}, "not a whole number under"),
        (np.array([[0, 1, math.nan]]), {}, "not a number"),
        (np.array([[0, 1, math.inf]]), {}, "further from 0"),
        (np.array([[0, 1, -math.inf]]), {"objective": "min-cost"}, "further from 0"),
        (np.array([["a", "b", "1"]]), {}, "real numbers"),
        (PATH, {"weights": [1, 2, 3]}, "a column of weights"),
        ([(0, 1)], {"weights": [1, 2]}, "shape"),
        (PATH, {"columns": "ab"}, "pandas"),
        (PATH, {"objective": "best"}, "most-pairs"),
        (PATH, {"epsilon": 1}, "epsilon"),
        (PATH[:2], {"objective": "min-cost-perfect"}, "leaves out at least 1"),
        (matrix(PATH, 6), {"objective": "min-cost-perfect"}, "leaves out at least 2"),
        (frame(PATH).assign(more=1), {}, "columns="),
        (frame(PATH)[["a"]], {}, "two columns"),
        (frame(PATH, ["a", "b", "weight"])[["a", "weight"]], {}, "two columns"),
        (frame(PATH), {"columns": ["a", "a"]}, "twice"),
        (frame([("x", "y", 1), ("x", None, 1)]), {}, "edge 1 lacks a vertex"),
        (frame([(1, 2, 1), (1, 3, None)]).convert_dtypes(), {}, "edge 1 has the weight"),
        (matrix([(0, 1, 1), (1, 0, 2)]), {}, "bipartite=True"),
        (matrix([(0, 1, 1j)]), {}, "real numbers"),
        (scipy.sparse.coo_array((2**31, 2**31)), {}, "limit"),
    ],
)
def test_bad_input_is_refused_with_its_cause(graph, options, cause):
    with pytest.raises(ValueError, match=cause):
        solve(graph, **options)


def test_a_missing_column_is_a_key_error():
    with pytest.raises(KeyError, match="no column 'cost'"):
        solve(frame(PATH), columns=["a", "b", "cost"])


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("middle", [11, 11.25, 11 + math.pi])
def test_a_pickled_certificate_holds_and_rejects_what_is_wrong(objective, middle):
    edges = [(0, 1, 5), (1, 2, middle), (2, 3, 5), (3, 0, 5)]
    solution = pickle.loads(pickle.dumps(solve(edges, objective=objective)))
    verify = solution.certificate.verify
    assert verify(edges, solution.pairs) == (solution.weight, solution.lower_bound, solution.upper_bound)
    better = (0, 1, -100 if objective == "min-cost" else 100)
    for wrong_edges, wrong_pairs in [(edges, [(0, 2)]), (edges, [(0, 1), (1, 2)]), ([*edges, (3, 4, 1)], [])]:
        with pytest.raises(ValueError, match="certificate"):
            verify(wrong_edges, wrong_pairs)
    try:
        verdict = verify([*edges, better], solution.pairs)
    except ValueError:
        return
    assert verdict.lower_bound <= brute_force([*edges, better], objective)[0] <= verdict.upper_bound


@pytest.mark.parametrize("form", ["array", "frame", "matrix"])
def test_no_object_is_made_for_an_edge(form):
    """An object and a pointer to it would add 32 bytes or more to each of an edge's three numbers."""
    u, v = np.triu_indices(500, 1)
    weights = np.random.default_rng(1).random(len(u))
    graph = {
        "array": np.column_stack([u + 1000, v + 1000, weights]),
        "frame": pd.DataFrame({"u": u + 1000, "v": v + 1000, "weight": weights}),
        "matrix": scipy.sparse.csr_array((weights, (u, v)), shape=(500, 500)),
    }[form]
    tracemalloc.start()
    solution = solve(graph, epsilon=0.05)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 96 * len(u)
    verdict = solution.certificate.verify(graph, solution.pairs)
    assert verdict.weight == pytest.approx(solution.weight) and verdict.weight >= 0.95 * verdict.upper_bound
