"""Weighted matching in general graphs, with a proof.

A matching is a set of edges of which no two share a vertex.

- `max_weight_matching` and `min_weight_matching` stand in for NetworkX's, and `linear_sum_assignment` for SciPy's.
- `solve` takes NumPy edge arrays, SciPy sparse matrices and pandas frames, and returns a `Solution`.
- `Matcher` keeps a matching while the graph changes.

Bad input raises ValueError or KeyError, and changes nothing. A long solve releases the GIL, and stops on Ctrl-C.
"""

from . import _native
from ._assignment import linear_sum_assignment
from ._certificate import Certificate, Verdict
from ._matcher import Change, Matcher
from ._networkx import max_weight_matching, min_weight_matching
from ._solve import Solution, solve

__version__: str = _native.VERSION
__all__ = [
    "Certificate",
    "Change",
    "Matcher",
    "Solution",
    "Verdict",
    "linear_sum_assignment",
    "max_weight_matching",
    "min_weight_matching",
    "solve",
]
