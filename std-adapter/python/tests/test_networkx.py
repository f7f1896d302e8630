"""The two NetworkX calls and the backend, against NetworkX's own code."""

import math
import pickle
import random
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import entromatch

WEIGHTS = {
    "ties": lambda rng: rng.randint(1, 3),
    "signed": lambda rng: rng.randint(-5, 5),
    "not positive": lambda rng: rng.randint(-1, 0),
    "floats": lambda rng: rng.gauss(0, 1),
    "penalties": lambda rng: rng.choice([rng.random(), rng.random(), 1e7]),
    "long ints": lambda rng: 2**52 + rng.randint(0, 9),
    "huge multiples": lambda rng: 10**400 * rng.randint(1, 9),
    "fractions": lambda rng: Fraction(rng.randint(1, 20), 7),
    "numpy": lambda rng: np.int16(rng.randint(1, 99)),
}
CALLS = [
    ("max_weight_matching", {}),
    ("max_weight_matching", {"maxcardinality": True}),
    ("min_weight_matching", {}),
]


def random_graph(seed, draw):
    """Nodes of mixed types, with self-loops and isolated nodes."""
    rng = random.Random(seed)
    nodes = [rng.choice([i, str(i), (i, i), frozenset([i])]) for i in range(rng.randint(1, 14))]
    graph = nx.empty_graph(nodes)
    for _ in range(rng.randint(0, 3 * len(nodes))):
        graph.add_edge(rng.choice(nodes), rng.choice(nodes), weight=draw(rng))
    return graph


def total(graph, pairs, key="weight"):
    return sum(graph.edges[pair].get(key, 1) for pair in pairs)


def path(*weights):
    graph = nx.Graph()
    graph.add_weighted_edges_from((i, i + 1, weight) for i, weight in enumerate(weights))
    return graph


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize(("name", "options"), CALLS)
def test_agrees_with_networkx(name, options, kind):
    for seed in range(60):
        graph = random_graph(seed, WEIGHTS[kind])
        ours = getattr(entromatch, name)(graph, **options)
        if kind == "huge multiples":
            graph = random_graph(seed, lambda rng: rng.randint(1, 9))
        theirs = getattr(nx, name)(graph, **options)
        assert isinstance(ours, set) and nx.is_matching(graph, ours), seed
        slack = 1e-7 if kind in ("floats", "penalties") else 0
        assert abs(total(graph, ours) - total(graph, theirs)) <= slack, seed
        if options or name.startswith("min") or kind == "not positive":
            assert len(ours) == len(theirs), seed


def test_the_weight_is_any_attribute_and_1_where_missing():
    graph = path(1, 9, 1)
    graph.edges[0, 1]["price"] = 0.25
    graph.edges[1, 2]["price"] = 1.5
    assert entromatch.max_weight_matching(graph, weight="price") == {(1, 2)}
    assert entromatch.max_weight_matching(graph, False, None) == {(0, 1), (2, 3)}
    assert entromatch.max_weight_matching(path(Decimal("0.1"), Decimal("0.3"), True)) == {(0, 1), (2, 3)}


def test_views_are_read():
    assert entromatch.max_weight_matching(path(5, 8, 5).subgraph([0, 1, 2])) == {(1, 2)}
    assert entromatch.max_weight_matching(nx.DiGraph(path(1, 8, 1)).to_undirected(as_view=True)) == {(1, 2)}


def test_epsilon_bounds_the_loss():
    graph = nx.gnm_random_graph(300, 1500, seed=1)
    nx.set_edge_attributes(graph, {(u, v): 1 + u * v % 97 for u, v in graph.edges}, "weight")
    near = nx.max_weight_matching(graph, backend="entromatch", epsilon=0.1)
    assert total(graph, near) >= 0.9 * total(graph, nx.max_weight_matching(graph))


@pytest.mark.parametrize("epsilon", [-0.1, 1, math.nan, "0.1"])
@pytest.mark.parametrize(("name", "options"), CALLS)
def test_a_bad_epsilon_is_refused(name, options, epsilon):
    with pytest.raises(ValueError, match=r"epsilon|not a number"):
        getattr(entromatch, name)(path(1), **options, epsilon=epsilon)


@pytest.mark.parametrize("weight", [math.nan, None, "3", 1j, [1]])
@pytest.mark.parametrize(("name", "options"), CALLS)
def test_a_bad_weight_is_named_by_its_edge(name, options, weight):
    with pytest.raises(ValueError, match=r"the edge \(1, 2\) has the weight"):
        getattr(entromatch, name)(path(1, weight, 1), **options)


def test_infinity_forbids_a_pair_or_is_refused():
    assert entromatch.min_weight_matching(path(math.inf, 5, 7)) == {(1, 2)}
    for most in False, True:
        assert entromatch.max_weight_matching(path(-math.inf, 5, 7), most) == {(2, 3)}
        with pytest.raises(ValueError, match="inf"):
            entromatch.max_weight_matching(path(math.inf, 5), most)


@pytest.mark.parametrize("big", [2**53, 2**64, 10**30, 10**400])
def test_ints_too_long_to_solve_exactly_are_refused_or_left_to_networkx(big):
    graph = path(big, big + 1)
    with pytest.raises(ValueError, match="solved exactly up to"):
        entromatch.max_weight_matching(graph)
    if big < 1e300:
        assert len(entromatch.max_weight_matching(graph, epsilon=0.01)) == 1
        with nx.config(backend_priority=["entromatch"]):
            assert total(graph, nx.max_weight_matching(graph)) == big + 1


def test_a_huge_int_that_the_answer_avoids_does_no_harm():
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, {(0, 1): 3, (1, 2): 1, (2, 3): 4, (3, 0): 10**30}, "weight")
    assert entromatch.min_weight_matching(graph) == {(0, 1), (2, 3)}
    assert entromatch.max_weight_matching(path(-(10**400), 1)) == {(1, 2)}
    assert entromatch.max_weight_matching(path(-(10**400), -1)) == set()
    assert entromatch.min_weight_matching(path(10**400 + 1, 10**400)) == {(1, 2)}


def test_what_would_give_the_wrong_problem_is_refused():
    with pytest.raises(ValueError, match="function"):
        entromatch.max_weight_matching(path(1), weight=lambda u, v, data: 2)
    with pytest.raises(ValueError, match="NetworkX graph"):
        entromatch.max_weight_matching([(0, 1)])


@pytest.mark.parametrize("kind", [nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(("name", "options"), CALLS)
def test_refuses_the_graphs_that_networkx_refuses(name, options, kind):
    with pytest.raises(nx.NetworkXNotImplemented) as theirs:
        getattr(nx, name)(kind(), **options)
    with pytest.raises(nx.NetworkXNotImplemented, match=str(theirs.value)):
        getattr(entromatch, name)(kind(), **options)


def test_the_backend_sees_every_change_and_never_warns():
    graph = path(5, 8, 5)
    assert nx.max_weight_matching(G=graph, backend="entromatch") == {(0, 1), (2, 3)}
    graph.edges[1, 2]["weight"] = 11
    assert nx.max_weight_matching(graph, backend="entromatch") == {(1, 2)}
    assert nx.min_weight_matching(pickle.loads(pickle.dumps(graph)), backend="entromatch") == {(0, 1), (2, 3)}
