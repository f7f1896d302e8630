"""A long solve lets other threads run, and stops on Ctrl-C.

Nothing is timed. A second thread waits until the main one is inside the native call, which it can see only if that
has released the GIL, and sends the signal. Had the call run to its end, the profiler would have seen it return.
"""

import signal
import sys
import threading

import numpy as np
import pytest

import entromatch


def interrupt(call, native_name):
    inside, events = threading.Event(), []

    def watch(_frame, event, function):
        if event.startswith("c_") and function.__name__ == native_name:
            events.append(event)
            inside.set()

    def press():
        inside.wait()
        signal.raise_signal(signal.SIGINT)

    thread = threading.Thread(target=press, daemon=True)
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    interval = sys.getswitchinterval()
    # The other thread now runs only when this one gives the GIL up.
    sys.setswitchinterval(1000)
    thread.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            sys.setprofile(watch)
            call()
    finally:
        sys.setprofile(None)
        sys.setswitchinterval(interval)
        signal.signal(signal.SIGINT, handler)
    assert events == ["c_call", "c_exception"]


def random_edges(vertices):
    return np.random.default_rng(1).integers(0, vertices, (4 * vertices, 3))


def test_solve():
    edges = random_edges(100_000)
    interrupt(lambda: entromatch.solve(edges, objective="min-cost"), "solve")


def test_assignment():
    costs = np.outer(np.arange(1500), np.arange(1500))
    interrupt(lambda: entromatch.linear_sum_assignment(costs), "assign")


def test_a_matcher_goes_on_after_it():
    edges = random_edges(40_000)
    matcher = entromatch.Matcher(objective="min-cost")

    def load():
        with matcher.batch():
            for u, v, weight in edges.tolist():
                if u != v and not matcher.has_edge(u, v):
                    matcher.insert(u, v, weight)

    interrupt(load, "repair")
    assert matcher.weight == entromatch.solve(matcher.edges(), objective="min-cost").weight
