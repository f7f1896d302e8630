"""`Matcher` under random updates, against NetworkX."""

import math
import random

import networkx as nx
import pytest

from entromatch import Change, Matcher

NAMES = [*range(4), "a", "b", (1, 2), frozenset(), 2.5, b"x"]


def best_weight(graph, objective):
    most = objective == "most-pairs"
    pairs = nx.min_weight_matching(graph) if objective == "min-cost" else nx.max_weight_matching(graph, most)
    return sum(graph.edges[pair]["weight"] for pair in pairs)


def update(rng, matcher, graph, lowest):
    u, v = rng.sample(NAMES, 2)
    weight = rng.choice([rng.randint(lowest, 9), rng.uniform(lowest, 9)])
    if u in graph and rng.random() < 0.1:
        matcher.remove_vertex(u)
        graph.remove_node(u)
    elif rng.random() < 0.1:
        matcher.add_vertex(u)
        graph.add_node(u)
    elif graph.has_edge(u, v) and rng.random() < 0.5:
        matcher.delete(u, v)
        graph.remove_edge(u, v)
    else:
        (matcher.set_weight if graph.has_edge(u, v) else matcher.insert)(u, v, weight)
        graph.add_edge(u, v, weight=weight)


def unordered(pairs):
    return {frozenset(pair[:2]) for pair in pairs}


@pytest.mark.parametrize(
    ("objective", "epsilon"), [("max-weight", 0), ("max-weight", 0.2), ("most-pairs", 0), ("min-cost", 0)]
)
@pytest.mark.parametrize("seed", range(3))
def test_random_updates_and_batches(objective, epsilon, seed):
    rng, graph, told = random.Random(seed), nx.Graph(), set()
    matcher = Matcher(objective=objective, epsilon=epsilon)
    lowest = 1 if objective == "max-weight" else -3
    for _ in range(150):
        if rng.random() < 0.3:
            with matcher.batch():
                for _ in range(5):
                    update(rng, matcher, graph, lowest)
                assert nx.is_matching(graph, set(matcher.pairs()))
        else:
            update(rng, matcher, graph, lowest)

        pairs, best = matcher.pairs(), best_weight(graph, objective)
        assert nx.is_maximal_matching(graph, set(pairs))
        assert all(matcher.mate(u) == v and matcher.mate(v) == u for u, v in pairs)
        assert matcher.weight == pytest.approx(sum(matcher.edge_weight(*pair) for pair in pairs))
        assert matcher.weight == pytest.approx(best, rel=epsilon, abs=1e-8)
        assert matcher.lower_bound - 1e-12 <= best <= matcher.upper_bound + 1e-12
        assert matcher.vertices() == set(graph) and matcher.edge_count == len(graph.edges)
        assert unordered(matcher.edges()) == unordered(graph.edges)
        verdict = matcher.certificate().verify(graph.edges(data="weight"), pairs)
        assert verdict.upper_bound - verdict.lower_bound <= epsilon * verdict.upper_bound + 1e-8
        if rng.random() < 0.4:
            for kind, u, v in matcher.drain_changes():
                assert (frozenset([u, v]) in told) == (kind == "broken")
                told ^= {frozenset([u, v])}
            assert told == unordered(pairs)


@pytest.mark.parametrize(
    ("call", "arguments", "error", "cause"),
    [
        ("insert", ("b", "a", 1), ValueError, "there already"),
        ("insert", ("new", "new", 1), ValueError, "itself"),
        ("insert", (math.nan, math.nan, 1), ValueError, "itself"),
        ("insert", ("new", "newer", 0), ValueError, r"\('new', 'newer'\).*above 0"),
        ("insert", ("a", "new", math.nan), ValueError, "not a number"),
        ("insert", ("a", "new", "3"), ValueError, "not a number"),
        ("insert", ("a", "new", 10**400), ValueError, "not a number"),
        ("insert", ("new", [], 1), TypeError, "unhashable"),
        ("set_weight", ("a", "b", math.inf), ValueError, "limit"),
        ("set_weight", ("a", "c", 1), KeyError, "no such edge"),
        ("set_weight", ("x", "y", 1), KeyError, "no such edge"),
        ("delete", ("a", "c"), KeyError, "no such edge"),
        ("delete", ("x", "y"), KeyError, "no such edge"),
        ("edge_weight", ("a", "a"), KeyError, "no such edge"),
        ("remove_vertex", ("x",), KeyError, "'x'"),
        ("mate", ("x",), KeyError, "'x'"),
    ],
)
def test_a_refusal_changes_nothing(call, arguments, error, cause):
    matcher = Matcher([("a", "b", 2), ("b", "c")])
    assert matcher.drain_changes() == [Change("made", "a", "b")]
    with pytest.raises(error, match=cause):
        getattr(matcher, call)(*arguments)
    assert list(matcher.vertices()) == ["a", "b", "c"] and "new" not in matcher
    assert sorted(matcher.edges()) == [("a", "b", 2), ("b", "c", 1)] and matcher.drain_changes() == []


@pytest.mark.parametrize(
    "options",
    [
        {"edges": ["ab"]},
        {"edges": [5]},
        {"edges": {(0, 1): 5}},
        {"edges": nx.grid_2d_graph(2, 2)},
        {"epsilon": 2},
        {"objective": "min-cost-perfect"},
        {"objective": ""},
    ],
)
def test_a_bad_start_is_refused(options):
    with pytest.raises(ValueError, match=r"u, v, weight|epsilon|min-cost"):
        Matcher(**options)


def test_a_batch_that_raises_keeps_its_updates_and_is_repaired():
    matcher = Matcher([(1, 2, 8)])
    with pytest.raises(KeyError), matcher.batch(), matcher.batch():
        matcher.insert(0, 1, 5)
        matcher.insert(2, 3, 5)
        matcher.delete(0, 3)
    assert matcher.weight == 10


def test_an_infinite_cost_forbids_a_pair_until_it_changes():
    matcher = Matcher([(0, 1, math.inf)], objective="min-cost")
    assert matcher.pairs() == [] and matcher.has_edge(1, 0)
    matcher.set_weight(0, 1, 0)
    assert matcher.pairs() == [(0, 1)]
