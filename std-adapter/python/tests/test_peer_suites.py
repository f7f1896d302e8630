"""Runs the tests that NetworkX and SciPy install, with our functions in place of theirs."""

import subprocess
import sys

import pytest

# Each prelude puts a counting wrapper of ours in place, so that a suite cannot pass on the peer's own code.
NETWORKX = """
import networkx
from entromatch import _backend
networkx.config.backend_priority = ["entromatch"]
for name in "max_weight_matching", "min_weight_matching":
    setattr(_backend, name, counted(getattr(_backend, name)))
    getattr(networkx.algorithms.matching, name).__wrapped__.orig_func = None
"""
SCIPY = """
import entromatch, scipy.optimize
scipy.optimize.linear_sum_assignment = counted(entromatch.linear_sum_assignment)
"""
RUNNER = """
import sys, pytest
calls = []
def counted(function):
    return lambda *args, **options: calls.append(1) or function(*args, **options)
{prelude}
status = pytest.main(["-q", "--noconftest", "-p", "no:cacheprovider", "--pyargs", "{module}"])
print(len(calls), "calls reached entromatch")
sys.exit(status or len(calls) < 30)
"""


@pytest.mark.parametrize(
    ("prelude", "module"),
    [(NETWORKX, "networkx.algorithms.tests.test_matching"), (SCIPY, "scipy.optimize.tests.test_linear_assignment")],
    ids=["networkx", "scipy"],
)
def test_suite(prelude, module, tmp_path):
    subprocess.run([sys.executable, "-c", RUNNER.format(prelude=prelude, module=module)], cwd=tmp_path, check=True)
